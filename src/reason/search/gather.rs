//! Collects all that is known at the end of a path: its conditions, the facts at each occurrence,
//! and the equation and the laws of each unknown.

use super::topic::Subject;
use super::topic::bound;
use rustc_hash::FxHashSet;

use super::context::Search;
use super::occurrence::Occurrence;
use crate::reason::arith::problem::{Conjuncts, Formula, Problem, Solved};
use crate::reason::arith::solver::{Solver, Stop};
use crate::reason::logic::build::TermSet;
use crate::reason::logic::sort::Sort;
use crate::reason::logic::term::{DefId, Symbol, Term, Terms};
use crate::reason::path::proof::{FactId, Head, Proof};
use crate::reason::path::state::State;
use crate::typed::tree::{Logic, Prim};

/// How many times in a row facts may give rise to occurrences for more facts.
const GENERATIONS: usize = 4;
const MOST_UNKNOWNS: usize = 400;

pub struct Known {
    pub proof: Proof,
    pub statement: Term,
    pub conjuncts: Conjuncts,
    pub source: Source,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Source {
    Condition,
    /// With the position of its occurrence.
    Fact(FactId, usize),
    /// An equation or a law.
    Unknown,
}

#[derive(Default)]
pub struct Gathered {
    pub problem: Problem,
    pub known: Vec<Known>,
    pub occurrences: Vec<Occurrence>,
    /// The unknowns that equal nothing simpler.
    pub stuck: Vec<Term>,
    /// The unknowns that the goal depends on other than through a test.
    pub numbers: TermSet,
    /// How many of the first of those are in the goal itself.
    pub in_goal: usize,
    parts: TermSet,
    examined: usize,
    cited: FxHashSet<(FactId, usize)>,
}

impl Gathered {
    /// Also gives the negated goal.
    pub fn new(state: &State, goal: Term) -> Option<(Gathered, Conjuncts)> {
        let mut gathered = Gathered::default();
        let negated = gathered.problem.read(state.terms, goal, false)?;
        gathered.numbers.extend(state.terms.arithmetic_parts(goal));
        gathered.in_goal = gathered.numbers.len();
        for (proof, condition) in &state.conditions {
            gathered.add(state, proof.clone(), *condition, Source::Condition);
        }
        for proof in state.conflicts() {
            let absurd = state.terms.equal(state.terms.nat(1), state.terms.nat(0));
            gathered.add(state, proof, absurd, Source::Unknown);
        }
        let runs = state.calls.iter().flat_map(|called| {
            [
                Occurrence::of_run(state, called),
                Occurrence::of_unused(state, called),
            ]
        });
        gathered.occurrences.extend(runs.flatten());
        Some((gathered, negated))
    }

    /// The same with the laws of the unknowns, and with no call.
    pub fn of_conditions(state: &State, goal: Term) -> Option<(Gathered, Conjuncts)> {
        let (mut gathered, negated) = Gathered::new(state, goal)?;
        gathered.examine(state);
        Some((gathered, negated))
    }

    /// Refutes the negated goal with all that is known.
    pub fn solve(&self, terms: &Terms, negated: &Conjuncts) -> (Result<Solved, Stop>, Solver) {
        let known = self.known.iter().map(|known| &known.conjuncts);
        self.problem
            .solve(terms, &Vec::from_iter(known.chain([negated])))
    }

    fn add(&mut self, state: &State, proof: Proof, statement: Term, source: Source) {
        if let Some(conjuncts) = self.problem.read(state.terms, statement, true) {
            let is_test = matches!(state.terms.as_formula(statement), Formula::Flag(..))
                || matches!(proof, Proof::Apply(Head::Law(_), _));
            self.numbers.extend(
                state
                    .terms
                    .arithmetic_parts(statement)
                    .into_iter()
                    .filter(|_| !is_test),
            );
            self.known.push(Known {
                proof,
                statement,
                conjuncts,
                source,
            });
        }
    }

    /// Adds the equations, the laws and the occurrences of the unknowns that are new.
    fn examine(&mut self, state: &State) {
        let terms = state.terms;
        while let Some(&unknown) = self
            .problem
            .unknowns
            .get_index(self.examined)
            .filter(|_| self.examined < MOST_UNKNOWNS)
        {
            let earlier = Vec::from_iter(self.problem.unknowns.iter().take(self.examined).copied());
            self.examined += 1;
            for (name, args, law) in terms.laws(unknown, earlier.into_iter()) {
                let proof =
                    Proof::Apply(Head::Law(name), args.into_iter().map(Proof::Term).collect());
                self.add(state, proof, terms.normal(law), Source::Unknown);
            }
            let mut head = state.head(unknown);
            let is_operation =
                matches!(terms.symbol(unknown), Some(Symbol::Prim(Prim::Library(_))));
            if head.term == unknown && (is_operation || terms.called(unknown).is_some()) {
                let deeper = state.with_evaluated_arguments(unknown);
                if let Some(proof) = state.equality(unknown, deeper) {
                    (head.term, head.proof) = (deeper, proof);
                }
            }
            // The equation of a case is among the conditions.
            if head.term != unknown && !matches!(head.proof, Proof::Term(_)) {
                let (proof, statement) = equation(state, unknown, head.term, head.proof);
                self.add(state, proof, statement, Source::Unknown);
            } else if head.term == unknown {
                self.stuck.push(unknown);
            }
            let before = self.parts.len();
            terms.add_parts(unknown, &mut self.parts);
            if terms.symbol(unknown) == Some(Symbol::Logic(Logic::Eq)) {
                let sides = terms.args(unknown);
                for (proof, statement) in state.about_equation(sides[0], sides[1]) {
                    self.add(state, proof, statement, Source::Unknown);
                }
                add_fields(state, sides, &mut self.parts);
            }
            for part in Vec::from_iter(self.parts.iter().skip(before).copied()) {
                for occurrence in Occurrence::of_term(state, part) {
                    let pairs = self
                        .occurrences
                        .iter()
                        .filter_map(|other| Occurrence::of_both(state, other, &occurrence));
                    self.occurrences
                        .extend(Vec::from_iter(pairs).into_iter().chain([occurrence]));
                }
            }
        }
    }
}

/// Adds what these values evaluate to, and their fields in turn.
fn add_fields(state: &State, values: Vec<Term>, parts: &mut TermSet) {
    for value in values {
        let head = state.head(value).term;
        state.terms.add_parts(head, parts);
        if let Some((_, fields)) = state
            .terms
            .constructed(head)
            .filter(|_| state.terms.sort(head).has_parts())
        {
            add_fields(state, fields, parts);
        }
    }
}

/// An equation in the form that the checker reads.
fn equation(state: &State, left: Term, right: Term, proof: Proof) -> (Proof, Term) {
    let terms = state.terms;
    let iff = |a: Term, b: Term| terms.logic(Logic::Iff, [a, b]);
    match *terms.sort(left) {
        Sort::Prop => (Proof::step("Step.same_truth", [proof]), iff(left, right)),
        ref sort if *sort == Sort::BOOL => (
            Proof::step("Step.same_flag", [proof]),
            iff(terms.is_true(left), terms.is_true(right)),
        ),
        _ => (proof, terms.equal(left, right)),
    }
}

impl Search<'_, '_> {
    /// Brings what is gathered up to date with the facts.
    pub fn gather(&mut self, state: &State, gathered: &mut Gathered) {
        gathered.examine(state);
        for _ in 0..GENERATIONS {
            let before = gathered.known.len();
            for position in 0..gathered.occurrences.len() {
                for fact in self.facts(&gathered.occurrences[position].subject) {
                    if gathered.cited.insert((fact, position)) {
                        self.cite(state, gathered, fact, position);
                    }
                }
            }
            self.terms.spend(10 * gathered.occurrences.len() as u64);
            gathered.examine(state);
            if gathered.known.len() == before {
                break;
            }
        }
        let is_plain = |id: &DefId| {
            self.code
                .functions
                .get(id)
                .is_some_and(|function| !function.is_recursive())
                && !(state.unfolds)(*id)
        };
        self.met.plain_call |= gathered
            .occurrences
            .iter()
            .any(|at| matches!(&at.subject, Subject::Call(id) if is_plain(id)));
        // A measure that the code computes has to be related to the others.
        let is_measure = |unknown: &&Term| {
            self.terms
                .called(**unknown)
                .is_some_and(|(id, _)| self.code.measures.contains(&id))
        };
        for unknown in Vec::from_iter(gathered.stuck.iter().filter(is_measure)) {
            let sort = self.terms.sort(self.terms.args(*unknown)[0]);
            let any = self.terms.placeholder(0, "x", (*sort).clone());
            self.add_measures(self.terms.with_arg(*unknown, 0, any), &[]);
        }
    }

    fn cite(&mut self, state: &State, gathered: &mut Gathered, fact: FactId, position: usize) {
        let (at, topic) = (
            &gathered.occurrences[position],
            self.prover.fact(fact).topic.clone(),
        );
        let may_wait = self.conjectures || fact == self.goal;
        // An open claim is assumed only in its own recursion.
        let is_withheld = self.is_lenient && fact == self.claim && self.goal != fact;
        let is_usable = self.prover.is_settled(fact)
            || may_wait && !is_withheld && self.may_assume(state, &topic, at);
        if let Some(types) = at.types_of(&topic).filter(|_| is_usable) {
            let is_hypothesis = topic.id == self.topic.id && !self.prover.is_settled(fact);
            let below = topic
                .below(self.terms, bound(self.terms))
                .filter(|_| is_hypothesis);
            let statement = self
                .terms
                .implies(below.as_slice(), self.prover.statement(fact));
            let statement = at.instance(state, &topic, &types, statement);
            let head = if below.is_some() {
                Head::Smaller
            } else {
                Head::Fact
            };
            gathered.add(
                state,
                at.cite(head(fact, types, at.args.clone())),
                statement,
                Source::Fact(fact, position),
            );
            self.measure(fact);
            if fact != self.claim && self.prover.fact(fact).is_claim {
                self.met.claims.insert(fact);
            }
        }
    }
}
