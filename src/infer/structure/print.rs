//! The pragmas for an invariant and a potential.

use super::amount::{Amount, Operation};
use super::invariant::Fact;
use super::layout::{Case, Layout};
use super::terms::Term;
use crate::infer::haskell;
use crate::infer::phrase::{Operator, Phrase};
use crate::typed::types::Type;

impl Layout<'_> {
    fn level_cases(&self, level: usize) -> impl Iterator<Item = (usize, &Case)> {
        self.cases
            .iter()
            .enumerate()
            .filter(move |(_, case)| case.level == level)
    }

    pub fn invariant(&self, facts: &[Fact]) -> String {
        let mut rows = Vec::new();
        for (index, case) in self.level_cases(0) {
            let own = facts.iter().filter(|fact| fact.case == index).map(|fact| {
                let relation = if fact.is_equation {
                    Operator::Equal
                } else {
                    Operator::AtMost
                };
                case.sizes[fact.left]
                    .phrase
                    .clone()
                    .infix(relation, self.amount(case, &fact.limit()))
            });
            let inner = case.fields.iter().filter(|field| field.level == Some(0));
            let inner = inner.map(|field| Phrase::apply("invariant", [field.value.clone()]));
            let body = own
                .chain(inner)
                .rev()
                .reduce(|rest, first| first.infix(Operator::And, rest));
            rows.extend(body.map(|body| (vec![self.binding(case, false, &body)], body)));
        }
        let body = self.matching(0, vec![self.version.clone()], rows, Phrase::name("True"));
        if self.words.is_haskell() {
            return self.in_haskell("invariant", 0, false, &body);
        }
        let head = format!(
            "invariant ({} : {})",
            self.version,
            self.type_phrase(&self.levels[0].ty(), false)
        );
        self.words.typed.dialect.pragma(body.defining(&head))
    }

    fn in_haskell(&self, name: &str, level: usize, is_potential: bool, body: &Phrase) -> String {
        let param = |name: &Phrase, is_demand: bool| {
            (
                name.clone(),
                self.type_phrase(&self.levels[level].ty(), is_demand),
            )
        };
        let params = Vec::from_iter(
            [param(&self.version, false)]
                .into_iter()
                .chain(is_potential.then(|| param(&self.demand, true))),
        );
        self.words.typed.dialect.pragma(haskell::definition(
            name,
            &params,
            if is_potential { "Int" } else { "Bool" },
            body,
        ))
    }

    fn matching(
        &self,
        level: usize,
        scrutinees: Vec<Phrase>,
        mut rows: Vec<(Vec<Phrase>, Phrase)>,
        otherwise: Phrase,
    ) -> Phrase {
        let count = self.level_cases(level).count();
        if rows.is_empty() || self.cases[self.levels[level].first].is_projected {
            return rows.pop().map_or(otherwise, |(_, body)| body);
        }
        if rows.len() < count || scrutinees.len() > 1 && count > 1 {
            rows.push((vec![Phrase::wildcard(); scrutinees.len()], otherwise));
        }
        Phrase::Match(scrutinees, rows)
    }

    /// The helpers that the potential calls, and then the potential.
    pub fn potential(&self, terms: &[Term]) -> Vec<String> {
        let mut pragmas = Vec::new();
        let mut names = vec![None; self.levels.len()];
        for level in (0..self.levels.len()).rev() {
            let holds_debits = |(index, case): (usize, &Case)| {
                terms.iter().any(|term| term.case == index)
                    || case
                        .fields
                        .iter()
                        .any(|field| field.level.is_some_and(|inner| names[inner].is_some()))
            };
            if level == 0 || self.level_cases(level).any(holds_debits) {
                let used = Vec::from_iter(names.iter().flatten().cloned());
                names[level] = Some(if level == 0 {
                    Phrase::name("potential")
                } else {
                    self.words.fresh("debits", &used)
                });
                pragmas.push(self.level_potential(level, terms, &names));
            }
        }
        pragmas
    }

    fn level_potential(&self, level: usize, terms: &[Term], names: &[Option<Phrase>]) -> String {
        let bodies = self.level_cases(level).map(|(index, case)| {
            let own = Vec::from_iter(
                terms
                    .iter()
                    .filter(|term| term.case == index)
                    .map(|term| &term.amount),
            );
            let inner = case
                .fields
                .iter()
                .filter(|_| !terms.is_empty())
                .filter_map(|field| {
                    let name = names[field.level?].as_ref()?.to_string();
                    let of = |demand: Phrase| Phrase::apply(name, [field.value.clone(), demand]);
                    // Only `potential` takes a demand under a thunk.
                    if !field.is_lazy || field.level == Some(0) {
                        return Some(of(field.demand.clone()));
                    }
                    let forced = self.words.fresh("forced", &[]);
                    let rows = [
                        (Phrase::apply("Thunk", [forced.clone()]), of(forced)),
                        (Phrase::wildcard(), Phrase::Number(0)),
                    ];
                    Some(Phrase::Match(
                        vec![field.demand.clone()],
                        rows.map(|(pattern, body)| (vec![pattern], body)).into(),
                    ))
                });
            (
                case,
                Phrase::sum([self.sum(case, &own)].into_iter().chain(inner)),
            )
        });
        let rows = bodies
            .filter(|(_, body)| *body != Phrase::Number(0))
            .map(|(case, body)| {
                (
                    vec![
                        self.binding(case, false, &body),
                        self.binding(case, true, &body),
                    ],
                    body,
                )
            });
        let body = self.matching(
            level,
            vec![self.version.clone(), self.demand.clone()],
            rows.collect(),
            Phrase::Number(0),
        );
        if let (true, Some(name)) = (self.words.is_haskell(), &names[level]) {
            return self.in_haskell(&name.to_string(), level, true, &body);
        }
        let ty = self.levels[level].ty();
        let version = format!("({} : {})", self.version, self.type_phrase(&ty, false));
        let head = match &names[level] {
            Some(name) if level > 0 => {
                let variables = (0..8).filter(|index| ty.any(&|part| *part == Type::Var(*index)));
                let binder = |index| {
                    format!(
                        " {{{} {}}}",
                        self.type_variable(index, false),
                        self.type_variable(index, true)
                    )
                };
                let variables = String::from_iter(variables.map(binder));
                format!(
                    "Fixpoint {name}{variables} {version} ({} : {}) : nat",
                    self.demand,
                    self.type_phrase(&ty, true)
                )
            }
            _ => format!(
                "potential {version} ({} : {})",
                self.demand,
                self.type_phrase(&ty, true)
            ),
        };
        self.words.typed.dialect.pragma(body.defining(&head))
    }

    /// Amounts that ask about the same field share one `match`.
    fn sum(&self, case: &Case, amounts: &[&Amount]) -> Phrase {
        let plain = amounts
            .iter()
            .filter(|amount| !matches!(amount, Amount::IfDigit(..) | Amount::IfDemanded(..)));
        let mut terms = Vec::from_iter(plain.map(|amount| self.amount(case, amount)));
        let otherwise = (vec![Phrase::wildcard()], Phrase::Number(0));
        for (index, field) in case.fields.iter().enumerate() {
            let rows = amounts.iter().filter_map(|amount| match amount {
                Amount::IfDigit(own, digit, inner) if *own == index => {
                    let ctor = field.digit?.ctor(*digit);
                    let arity = self.words.typed.data[ctor.data.0].ctors[*digit]
                        .fields
                        .len();
                    Some((
                        vec![self.words.pattern(ctor, vec![Phrase::wildcard(); arity])],
                        self.sum(case, &[inner]),
                    ))
                }
                _ => None,
            });
            let mut rows = Vec::from_iter(rows);
            if let Some(data) = field.digit.filter(|_| !rows.is_empty()) {
                rows.extend(
                    Some(otherwise.clone())
                        .filter(|_| rows.len() < self.words.typed.data[data.0].ctors.len()),
                );
                terms.push(Phrase::Match(vec![field.value.clone()], rows));
            }
            let deferred = Vec::from_iter(amounts.iter().filter_map(|amount| match amount {
                Amount::IfDemanded(own, inner) if *own == index => Some(&**inner),
                _ => None,
            }));
            if !deferred.is_empty() {
                let row = (
                    vec![Phrase::apply("Thunk", [Phrase::wildcard()])],
                    self.sum(case, &deferred),
                );
                terms.push(Phrase::Match(
                    vec![field.demand.clone()],
                    vec![row, otherwise.clone()],
                ));
            }
        }
        Phrase::sum(terms)
    }

    fn amount(&self, case: &Case, amount: &Amount) -> Phrase {
        match amount {
            Amount::Number(number) => Phrase::Number(*number),
            Amount::Size(size) => case.sizes[*size].phrase.clone(),
            Amount::Demanded(size) => case.demanded[*size].phrase.clone(),
            Amount::Times(factor, inner) => self.amount(case, inner).scaled(*factor),
            Amount::Binary(operation, left, right) => {
                let (left, right) = (self.amount(case, left), self.amount(case, right));
                match operation {
                    Operation::Plus => left.infix(Operator::Plus, right),
                    Operation::Minus => left.infix(Operator::Minus, right),
                    Operation::Min => self.words.standard("Nat", "min", [left, right]),
                    Operation::Max => self.words.standard("Nat", "max", [left, right]),
                }
            }
            Amount::IfDemanded(..) | Amount::IfDigit(..) => self.sum(case, &[amount]),
        }
    }
}
