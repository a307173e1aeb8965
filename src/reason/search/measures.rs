//! The measures that facts are fitted over: those that every type has, the user's own, and those
//! that the claim at hand mentions.

use crate::reason::arith::problem::Number;
use crate::reason::logic::code::Code;
use crate::reason::logic::sort::{self, Sort};
use crate::reason::logic::term::DefId;
use crate::reason::logic::term::{Definition, Gauge, Origin, Symbol, Term, Terms};
use crate::typed::tree::Prim;
use crate::typed::types::{CtorId, DataId, Type};

/// How far a fit goes beyond the usual measures.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Tier {
    Usual,
    /// Counts of constructors, depths and sums, and the claim's logarithms and powers.
    Rare,
    /// Products of the usual ones.
    Products,
}

/// How many types without recursion a measure looks through.
const WRAPPERS: usize = 3;

/// A number that depends on one variable.
struct Measure {
    variable: Term,
    body: Term,
    tier: Tier,
}

/// What is at the end of a path of constructors and fields into a value.
#[derive(Clone)]
struct Part {
    whole: Term,
    path: Vec<(CtorId, usize)>,
}

pub struct Measures<'a> {
    terms: &'a Terms<'a>,
    code: &'a Code,
    mentioned: Vec<Measure>,
    /// The measures of a value and a demand on it together.
    paired: Vec<DefId>,
    /// The operations beyond linear arithmetic that the claims mention.
    pub operations: Vec<Prim>,
    /// The numerals by which they divide a measure.
    pub divisors: Vec<Term>,
}

impl<'a> Measures<'a> {
    pub fn new(terms: &'a Terms<'a>, code: &'a Code) -> Measures<'a> {
        Measures {
            terms,
            code,
            mentioned: Vec::new(),
            paired: Vec::new(),
            operations: Vec::new(),
            divisors: Vec::new(),
        }
    }

    /// Adds the measures in a claim, and in the definitions of those. Tells whether any is new.
    /// `results` are the calls that it is about, which are no part of a measure.
    pub fn add(&mut self, claim: Term, results: &[Term]) -> bool {
        let (terms, before) = (self.terms, self.count());
        let is_measure = |definition: &Definition| {
            !definition.result.has_parts() || definition.origin == Origin::Match
        };
        let own = terms.parts([claim]);
        let parts = terms.reachable(&[claim], is_measure);
        // The whole body of a measure is that measure over again.
        let called = parts.iter().filter_map(|part| terms.called(*part));
        let plain =
            called.filter(|(_, called)| called.decreasing.is_none() && called.params.len() == 1);
        let bodies = Vec::from_iter(plain.flat_map(|(id, _)| terms.bodies(id)));
        for part in parts {
            if let (Type::Data(DataId::Z, _), Some((id, called))) =
                (terms.sort(part).ty(), terms.called(part))
                && called.origin != Origin::Match
                && !results.contains(&part)
                && matches!(called.params[..], [only] if terms.sort(only).has_parts())
            {
                self.add_whole(
                    terms.up(terms.call(
                        id,
                        &sort::variables(called.generics),
                        called.params.clone(),
                    )),
                    Tier::Usual,
                );
            }
            if *terms.sort(part) != Sort::NAT
                || bodies.contains(&part)
                    && terms.args(part).len() > 1
                    && terms.called(part).is_some()
            {
                continue;
            }
            match (terms.symbol(part), terms.as_number(part)) {
                (_, Number::Mul(a, b))
                    if terms.number(a).is_none() && terms.number(b).is_none() =>
                {
                    self.operations
                        .extend(own.contains(&part).then_some(Prim::Mul));
                }
                (Some(Symbol::Prim(prim @ (Prim::Log2 | Prim::Pow))), _) => {
                    self.operations.push(prim);
                    self.add_whole(part, Tier::Rare);
                }
                (_, Number::Result(Prim::Div, _, by))
                    if terms.number(by).is_some() && own.contains(&part) =>
                {
                    self.operations.push(Prim::Div);
                    self.divisors
                        .extend((!self.divisors.contains(&by)).then_some(by));
                }
                (Some(Symbol::Def(_)), _) => self.add_call(part, results),
                _ => {}
            }
        }
        self.operations.sort_unstable();
        self.operations.dedup();
        self.count() > before
    }

    fn count(&self) -> usize {
        self.mentioned.len() + self.paired.len() + self.operations.len()
    }

    /// Whether a measure only picks a number out of a value.
    pub fn is_pick(&self, measure: Term) -> bool {
        let is_match = |definition: &Definition| definition.origin == Origin::Match;
        let mut parts = self.terms.reachable(&[measure], is_match).into_iter();
        parts.all(|part| match self.terms.called(part) {
            Some((_, called)) => is_match(&called) || called.result.has_parts(),
            None => self.terms.number(part).is_none_or(|number| number == 0),
        })
    }

    /// A call is a measure of its only argument that is no numeral, or of the variable in that.
    fn add_call(&mut self, call: Term, results: &[Term]) {
        let terms = self.terms;
        let args = terms.args(call);
        if let (&[value, demand], Some((id, called))) = (&args[..], terms.called(call))
            && terms.sort(value).has_parts()
            && !terms.sort(value).is_demand()
            && terms.sort(demand).is_demand()
            && matches!(called.origin, Origin::Potential | Origin::Helper(_))
            && !self.paired.contains(&id)
        {
            self.paired.push(id);
        }
        let mut open = args
            .iter()
            .enumerate()
            .filter(|(_, arg)| terms.number(**arg).is_none());
        let (Some((position, arg)), None) = (open.next(), open.next()) else {
            return;
        };
        let Some((id, definition)) = terms.called(call).filter(|_| terms.sort(*arg).has_parts())
        else {
            return;
        };
        let mut args = args.clone();
        args[position] = definition.params[position];
        match definition.origin {
            Origin::Suspended(inner) => {
                args[position] = terms.definition(inner).params[position];
                let generic = sort::variables(definition.generics);
                self.add_call(terms.call(inner, &generic, args), results);
            }
            // A match on a value only picks a part, which has measures of its own.
            Origin::Match if !terms.sort(*arg).ty().is_thunk() => {}
            _ => self.add_whole(
                terms.call(id, &sort::variables(definition.generics), args),
                Tier::Usual,
            ),
        }
        let inner = terms.called(*arg).filter(|_| !results.contains(arg));
        if inner
            .is_some_and(|(_, inner)| inner.decreasing.is_some() && inner.origin != Origin::Match)
        {
            self.add_whole(call, Tier::Usual);
        }
    }

    fn add_whole(&mut self, body: Term, tier: Tier) {
        let terms = self.terms;
        let [variable] = terms.free_variables([body])[..] else {
            return;
        };
        let (mut own, mut all) = (Vec::new(), Vec::new());
        sort::parameters(terms.sort(variable).ty(), &mut own);
        for part in terms.parts([body]) {
            terms
                .type_args(part)
                .iter()
                .for_each(|ty| sort::parameters(ty, &mut all));
        }
        if all.iter().all(|param| own.contains(param)) {
            let types = sort::renumbering(&own);
            let renamed = terms.placeholder(0, "x", terms.sort(variable).instantiate(&types));
            let body = terms.instance(body, &[variable], &[renamed], &types);
            if self.mentioned.iter().all(|known| known.body != body) {
                self.mentioned.push(Measure {
                    variable: renamed,
                    body,
                    tier,
                });
            }
        }
    }

    /// `body` with the term for `variable`, if their sorts agree.
    fn applied(&self, variable: Term, body: Term, term: Term) -> Option<Term> {
        let (pattern, sort) = (self.terms.sort(variable), self.terms.sort(term));
        let mut generics = Vec::new();
        sort::parameters(pattern.ty(), &mut generics);
        let types = Type::matching(
            &[pattern.ty().clone()],
            &[sort.ty().clone()],
            generics.len(),
        )?;
        (pattern.is_demand() == sort.is_demand())
            .then(|| self.terms.instance(body, &[variable], &[term], &types))
    }

    /// The measures of a term, each once.
    pub fn of(&self, term: Term, tier: Tier) -> Vec<Term> {
        self.within(term, None, tier, WRAPPERS)
    }

    /// The same with those that also look at the value which the term is a demand on.
    pub fn of_demand(&self, term: Term, value: Term, tier: Tier) -> Vec<Term> {
        let part = Part {
            whole: value,
            path: Vec::new(),
        };
        self.within(term, Some(&part), tier, WRAPPERS)
    }

    fn of_pair(&self, demand: Term, value: &Part) -> Vec<Term> {
        let terms = self.terms;
        let applied = |id: &DefId| {
            terms.reach(&value.path, value.whole, terms.nat(0), &|value| {
                let is_suspended = |term: Term| terms.sort(term).ty().is_thunk();
                let demand =
                    match is_suspended(terms.definition(*id).params[1]) && !is_suspended(demand) {
                        true => terms.thunk(demand),
                        false => demand,
                    };
                let mut ty = terms.sort(demand).ty().clone();
                while terms
                    .types_for(*id, &[value, terms.placeholder(0, "x", Sort::demand(&ty))])
                    .is_none()
                {
                    let Type::Thunk(inner) = ty else { return None };
                    ty = *inner;
                }
                let heads = [terms.definition(*id).params[0], value]
                    .map(|term| sort::head(terms.sort(term).ty()).map(|(data, ..)| data));
                (heads[0] == heads[1]).then(|| terms.through_thunks(*id, vec![value, demand]))
            })
        };
        self.paired.iter().filter_map(applied).collect()
    }

    fn within(&self, term: Term, value: Option<&Part>, tier: Tier, wrappers: usize) -> Vec<Term> {
        let terms = self.terms;
        let sort = terms.sort(term);
        let mentioned = self.mentioned.iter().filter(|measure| measure.tier <= tier);
        let mut found =
            Vec::from_iter(mentioned.filter_map(|m| self.applied(m.variable, m.body, term)));
        let paired = value
            .filter(|_| sort.is_demand())
            .map_or_else(Vec::new, |value| self.of_pair(term, value));
        let value = value.filter(|_| paired.is_empty() && !self.paired.is_empty());
        found.extend(paired);
        match (&*sort, sort::head(sort.ty())) {
            (_, None) | (Sort::Prop, _) => {}
            (_, Some((DataId::NAT, 0, _))) => found.push(term),
            (_, Some((DataId::BOOL, 0, _))) => found.push(terms.indicator(term, CtorId::TRUE)),
            (_, Some((data, 0, _))) if data.is_binary() => {
                found.push(terms.up(term));
                // That a result is not negative often has to be shown.
                found.extend(
                    (data == DataId::Z && (tier > Tier::Usual || terms.called(term).is_some()))
                        .then(|| terms.down(term)),
                );
            }
            (_, Some((data, thunks, _))) if data.is_flat() => found.extend(
                (thunks > 0 && tier > Tier::Usual).then(|| terms.indicator(term, CtorId::THUNK)),
            ),
            (_, Some((data, 1.., _))) => {
                found.extend(self.inside(term, value, CtorId::THUNK, tier, wrappers));
                found.extend(
                    (!sort::is_recursive(terms.data, data))
                        .then(|| terms.indicator(term, CtorId::THUNK)),
                );
            }
            (_, Some((data, ..))) if sort::is_recursive(terms.data, data) => {
                self.of_recursive(term, data, tier, &mut found)
            }
            (_, Some((data, ..))) if wrappers > 0 => {
                let ctors = terms.constructors(&sort).unwrap_or_default();
                found.extend(self.of_users(term));
                found.extend(
                    ctors
                        .iter()
                        .flat_map(|ctor| self.inside(term, value, *ctor, tier, wrappers - 1)),
                );
                let told = ctors
                    .iter()
                    .skip(1)
                    .filter(|_| !sort.is_demand() && terms.data[data.0].ctors.len() <= 4);
                found.extend(told.map(|ctor| terms.indicator(term, *ctor)));
            }
            _ => {}
        }
        let mut distinct = Vec::new();
        for measure in found {
            distinct.extend((!distinct.contains(&measure)).then_some(measure));
        }
        distinct
    }

    fn of_users(&self, term: Term) -> Vec<Term> {
        let applied = |id: &_| {
            let definition = self.terms.definition(*id);
            let call = self.terms.call(
                *id,
                &sort::variables(definition.generics),
                definition.params.clone(),
            );
            self.applied(definition.params[0], call, term)
        };
        self.code
            .measures
            .iter()
            .filter_map(applied)
            .take(4)
            .collect()
    }

    fn of_recursive(&self, term: Term, data: DataId, tier: Tier, found: &mut Vec<Term>) {
        let (terms, sort) = (self.terms, self.terms.sort(term));
        let gauge = |gauge: Gauge| terms.gauge(gauge, term);
        match (sort.is_demand(), data) {
            (true, _) => found.extend(terms.spine(term)),
            (false, DataId::LIST) => found.push(terms.through_thunks(terms.length(), vec![term])),
            (false, _) => found.extend(self.of_users(term)),
        }
        if found.is_empty() || tier == Tier::Rare && data != DataId::LIST {
            found.extend(
                [Gauge::Constructors(data), Gauge::Depth(data)]
                    .into_iter()
                    .filter_map(gauge),
            );
        }
        if tier != Tier::Rare {
            return;
        }
        // The counts that tell more than the size does: of the constructors of which there is a choice.
        for (index, decl) in terms
            .data
            .iter()
            .enumerate()
            .filter(|(_, decl)| decl.approximates.is_none())
        {
            let id = DataId(index);
            let is_small = decl.ctors.len() <= 5 && id != DataId::NAT && id != DataId::T;
            if is_small && sort::reaches(terms.data, sort.ty(), &|other| other == id) {
                let is_nested = id != data && sort::is_recursive(terms.data, id);
                let counted = (0..decl.ctors.len())
                    .filter(|_| decl.ctors.len() > 2 || id != data && !is_nested);
                found.extend(counted.filter_map(|index| gauge(Gauge::Count(id.ctor(index)))));
                found.extend(is_nested.then(|| gauge(Gauge::Constructors(id))).flatten());
            }
        }
        match (sort.is_demand(), data) {
            (true, DataId::LIST) => found.push(terms.cells(terms.nat(0), term)),
            (true, _) => found.extend(self.evaluated_fields(term)),
            (false, _) => found.extend(gauge(Gauge::Sum)),
        }
        let holds_lists = |arg: &Type| sort::reaches(terms.data, arg, &|id| id == DataId::LIST);
        if matches!(sort.ty(), Type::Data(DataId::LIST, args) if holds_lists(&args[0])) {
            found.extend(gauge(Gauge::Count(CtorId::CONS)));
        }
    }

    /// For each constructor and each of its lazy fields with parts, whether that is left alone.
    fn evaluated_fields(&self, demand: Term) -> Vec<Term> {
        let (terms, sort) = (self.terms, self.terms.sort(demand));
        let mut found = Vec::new();
        for ctor in terms.constructors(&sort).unwrap_or_default() {
            for (index, field) in terms.fields(&sort, ctor).iter().enumerate() {
                if field.ty().is_thunk()
                    && sort::head(field.ty()).is_some_and(|(data, ..)| !data.is_flat())
                {
                    found.push(terms.by_cases(demand, Sort::NAT, |other, fields| {
                        match other == ctor {
                            true => terms.indicator(fields[index], CtorId::UNDEFINED),
                            false => terms.nat(0),
                        }
                    }));
                }
            }
        }
        found.truncate(4);
        found
    }

    /// The measures of the fields of one constructor, and 0 for any other.
    fn inside(
        &self,
        term: Term,
        value: Option<&Part>,
        ctor: CtorId,
        tier: Tier,
        wrappers: usize,
    ) -> Vec<Term> {
        let (terms, sort) = (self.terms, self.terms.sort(term));
        let fields = terms.field_variables(&sort, ctor);
        // A demand's flat fields are those of its value.
        let measured = fields
            .iter()
            .enumerate()
            .filter(|(_, field)| terms.sort(**field).is_demand() == sort.is_demand());
        let measures = measured.flat_map(|(index, field)| {
            let mut value = value.cloned();
            value
                .iter_mut()
                .filter(|_| ctor != CtorId::THUNK)
                .for_each(|value| value.path.push((ctor, index)));
            self.within(*field, value.as_ref(), tier, wrappers)
        });
        let outside =
            |measure: Term| match (terms.called(measure), terms.args(measure).split_last()) {
                (Some((id, _)), Some((last, numbers)))
                    if ctor == CtorId::THUNK && *last == fields[0] =>
                {
                    terms.through_thunks(id, [numbers, &[term]].concat())
                }
                _ => terms.by_cases(term, Sort::NAT, |other, own| match other == ctor {
                    true => terms.substitute(
                        measure,
                        &mut fields.iter().copied().zip(own.iter().copied()).collect(),
                        None,
                    ),
                    false => terms.nat(0),
                }),
            };
        measures.map(outside).collect()
    }
}
