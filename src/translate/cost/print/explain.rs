//! Why a claim is open, in the user's terms.

use crate::reason::arith::problem::Number;
use serde::Serialize;

use super::sheet::Sheet;
use crate::gallina::tree::{self as rocq, Local};
use crate::reason::logic::sort::Sort;
use crate::reason::logic::term::{Symbol, Term, Terms};
use crate::reason::path::proof::{FactId, Gap};
use crate::translate::context::DEFS;
use crate::typed::tree::Logic;

/// A path through the source on which a claim did not follow.
#[derive(Clone, Debug, Serialize)]
pub struct Failure {
    /// What the arguments, the demands and the tests are on it.
    pub path: Vec<String>,
    /// The calls that run on it, and then the other things of which something is known.
    pub known: Vec<Knowledge>,
    pub goal: String,
    /// Values that meet what is known and not the goal.
    pub example: Vec<String>,
    pub ran_out_of_work: bool,
}

#[derive(Clone, Debug, Serialize)]
pub struct Knowledge {
    pub about: String,
    /// The name of its cost, if it is a call that runs.
    pub cost: Option<String>,
    pub facts: Vec<String>,
}

/// How many paths are shown as text. The stub has them all.
const MOST_SHOWN: usize = 3;

const NO_PATHS: &str = "the function or the claim is too large for the prover to follow every path, or the claim has a `foldr`";

impl Failure {
    /// The lines for the paths of one claim.
    pub fn report(all: &[Failure]) -> Vec<String> {
        if all.is_empty() {
            return vec![NO_PATHS.to_owned()];
        }
        let more = all.len().checked_sub(MOST_SHOWN).filter(|more| *more > 0);
        let more =
            more.map(|more| format!("and {more} more path{}", if more == 1 { "" } else { "s" }));
        all.iter()
            .take(MOST_SHOWN)
            .flat_map(Failure::lines)
            .chain(more)
            .collect()
    }

    pub fn lines(&self) -> Vec<String> {
        let mut lines = vec![match self.path.is_empty() {
            true => "on any input".to_owned(),
            false => format!("where {}", self.path.join(", ")),
        }];
        for Knowledge { about, cost, facts } in &self.known {
            let cost = cost
                .as_ref()
                .map_or(String::new(), |cost| format!(", which costs {cost}"));
            lines.push(format!(
                "  of {about}{cost}, {}",
                if facts.is_empty() {
                    "nothing is known"
                } else {
                    "it is known that"
                }
            ));
            lines.extend(facts.iter().map(|fact| format!("    {fact}")));
        }
        let verdict = if self.ran_out_of_work {
            "the work ran out before this followed"
        } else {
            "this does not follow"
        };
        lines.extend([format!("  {verdict}:"), format!("    {}", self.goal)]);
        lines.extend(
            (!self.example.is_empty())
                .then(|| format!("  what is known allows {}", self.example.join(", "))),
        );
        lines
    }
}

/// With the numerals of each sum added up and put last.
fn tidy(terms: &Terms, term: Term) -> Term {
    let (mut waiting, mut summands, mut constant) = (vec![term], Vec::new(), 0u64);
    while let Some(part) = waiting.pop() {
        match terms.as_number(part) {
            Number::Literal(number) => constant = constant.saturating_add(number),
            Number::Succ(less) => waiting.extend([terms.nat(1), less]),
            Number::Add(a, b) => waiting.extend([b, a]),
            _ => {
                let args = terms.args(part).into_iter().enumerate();
                summands.push(args.fold(part, |whole, (place, arg)| {
                    terms.with_arg(whole, place, tidy(terms, arg))
                }));
            }
        }
    }
    terms.sum(
        summands
            .into_iter()
            .chain((constant > 0).then(|| terms.nat(constant))),
    )
}

impl Sheet<'_> {
    pub fn explain(&self, claim: FactId, gap: &Gap) -> Failure {
        let (terms, topic) = (self.prover.terms, &self.prover.fact(claim).topic);
        let writer = self.writer(topic);
        // Each line is printed alone, so variables of one name are told apart here.
        let replaced = gap.shapes.iter().map(|(variable, _)| *variable);
        let mut taken = Vec::new();
        for variable in replaced.chain(gap.variables.iter().copied()) {
            let name = writer.local(variable).hint().to_owned();
            let is_cost = gap.calls.iter().any(|(_, cost, ..)| *cost == variable);
            let numbered = (1..).map(|number| format!("{name}{number}"));
            let name = (!is_cost)
                .then(|| name.clone())
                .into_iter()
                .chain(numbered)
                .find(|name| !taken.contains(name))
                .unwrap_or_default();
            writer.define(variable, Local::written(&name));
            taken.push(name);
        }
        let printer = self.cx.printer(DEFS);
        let print = |term: rocq::Term| {
            Vec::from_iter(printer.term(&[], &term).split_whitespace()).join(" ")
        };
        let text = |term: Term| print(writer.known(&[tidy(terms, term)]).remove(0));

        let shapes = gap
            .shapes
            .iter()
            .map(|(variable, shape)| text(terms.equal(*variable, *shape)));
        let is_idle = |statement: Term| {
            let sides = terms.args(statement);
            let is_equation = terms.symbol(statement) == Some(Symbol::Logic(Logic::Eq));
            is_equation
                && *terms.sort(sides[0]) == Sort::NAT
                && gap.variables.contains(&sides[0])
                && terms.name(sides[0]).is_some_and(|name| name.ends_with('D'))
        };
        let conditions = gap
            .premises
            .iter()
            .filter(|premise| premise.about.is_none() && !is_idle(premise.statement));
        let path = shapes
            .chain(conditions.map(|premise| text(premise.statement)))
            .collect();

        let mut known: Vec<(Term, Knowledge)> = Vec::new();
        for (call, cost, inputs, _) in &gap.calls {
            let (demand, args) = call
                .args
                .split_last()
                .expect("the last argument is the demand");
            let result = terms.call(call.function, &call.types, args);
            let under = terms
                .sort(*demand)
                .is_demand()
                .then(|| format!(" under the demand {}", text(*demand)));
            let demands = (!inputs.is_empty()).then(|| {
                format!(
                    " and demands {}",
                    Vec::from_iter(inputs.iter().map(|input| text(*input))).join(", ")
                )
            });
            let (about, cost) = (
                text(result) + &under.unwrap_or_default(),
                text(*cost) + &demands.unwrap_or_default(),
            );
            known.push((
                result,
                Knowledge {
                    about,
                    cost: Some(cost),
                    facts: Vec::new(),
                },
            ));
        }
        for premise in &gap.premises {
            let Some(about) = premise.about else { continue };
            let position = known
                .iter()
                .position(|(other, _)| *other == about)
                .unwrap_or_else(|| {
                    known.push((
                        about,
                        Knowledge {
                            about: text(about),
                            cost: None,
                            facts: Vec::new(),
                        },
                    ));
                    known.len() - 1
                });
            known[position].1.facts.push(text(premise.evaluated));
        }
        Failure {
            path,
            known: known.into_iter().map(|(_, knowledge)| knowledge).collect(),
            goal: text(gap.evaluated),
            example: gap
                .example
                .iter()
                .map(|(term, value)| text(terms.equal(*term, terms.nat(*value))))
                .collect(),
            ran_out_of_work: gap.is_cut_short,
        }
    }
}
