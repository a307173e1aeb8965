//! Proves the goal at the end of a path.

use super::example::{Counterexample, Lesson};
use crate::reason::logic::law::Lemma;
use std::rc::Rc;

use super::context::{Failure, Proving, Search};
use super::gather::{Gathered, Known, Source};
use super::obstacle::Need;
use crate::reason::arith::problem::{Conjuncts, Formula, Problem};
use crate::reason::arith::solver::Stop;
use crate::reason::logic::sort::Sort;
use crate::reason::logic::term::{Symbol, Term};
use crate::reason::path::proof::{FactId, Head, Leaf, Proof, Step, Tree};
use crate::reason::path::state::State;
use crate::typed::tree::Logic;

/// What is tried when a goal does not follow, cheapest and likeliest first.
const MOVES: [Move; 17] = [
    Move::Split(Need::Certain),
    Move::Learn(Lesson::Transfer),
    Move::Learn(Lesson::Amortized),
    Move::Learn(Lesson::Tight),
    Move::Learn(Lesson::Linear),
    Move::Learn(Lesson::Slack),
    Move::Rewrite,
    Move::Split(Need::Match),
    Move::Learn(Lesson::Joint),
    Move::Learn(Lesson::ByOutcome),
    Move::Learn(Lesson::Products),
    Move::Learn(Lesson::Lower),
    Move::Learn(Lesson::Rare),
    Move::Learn(Lesson::ByInput),
    Move::Split(Need::Thunk),
    Move::Learn(Lesson::Shape),
    Move::Split(Need::Recursion),
];

#[derive(Clone, Copy)]
enum Move {
    Split(Need),
    Learn(Lesson),
    /// Evaluates by a known equation between values.
    Rewrite,
}

/// A part of a known proposition, with its proof and what the holes in that have to show.
struct Conjunct {
    statement: Term,
    proof: Proof,
    premises: Vec<Term>,
}

impl Search<'_, '_> {
    /// Takes a term apart and goes on in each case.
    pub fn cases<'t>(
        &mut self,
        state: &State<'t>,
        term: Term,
        names: &[&[Term]],
        go_on: &dyn Fn(&mut Self, &State<'t>) -> Proving,
    ) -> Proving {
        let (step, states) = state.split(term, names).ok_or(Failure::Stuck)?;
        let is_test = matches!(step, Step::Inspect(..)) && !self.terms.sort(term).has_parts();
        let mut next = Vec::new();
        for state in &states {
            next.push(match is_test.then(|| self.contradiction(state)).flatten() {
                Some(tree) => tree,
                None => go_on(self, state)?,
            });
        }
        Ok(Tree { step, next })
    }

    /// Ends a path that cannot be taken, going by its conditions alone.
    fn contradiction(&mut self, state: &State) -> Option<Tree> {
        let absurd = self.terms.logic(Logic::False, []);
        let (gathered, negated) = Gathered::of_conditions(state, absurd)?;
        let all = Vec::from_iter(0..gathered.known.len());
        let used = self.refute(&gathered, &all, &negated)?;
        Some(self.certify(&gathered, &used, absurd)?.after(ex_falso()))
    }

    pub fn close(&mut self, state: &State, goal: Term) -> Proving {
        let (terms, goal) = (self.terms, state.resolve(goal));
        self.has_work()?;
        if goal == terms.logic(Logic::True, []) {
            return Ok(Tree::last(Step::Refine(Proof::logic("I", []))));
        }
        if terms.is_stable(goal) {
            return self.decide(state, goal);
        }
        let refine = |proof: Proof, next: Vec<Tree>| Tree {
            step: Step::Refine(proof),
            next,
        };
        match terms.as_formula(goal) {
            Formula::And(a, b) => {
                let sides = vec![self.close(state, a)?, self.close(state, b)?];
                Ok(refine(
                    Proof::logic("conj", [Proof::Hole, Proof::Hole]),
                    sides,
                ))
            }
            Formula::Implies(premise, conclusion) => {
                let (name, mut state) = (state.hypothesis("Given"), state.clone());
                state.conditions.push((Proof::Term(name), premise));
                Ok(self.close(&state, conclusion)?.after(Step::Introduce(name)))
            }
            Formula::Or(a, b) => {
                let side = |search: &mut Self, name, side| {
                    Ok(refine(
                        Proof::logic(name, [Proof::Hole]),
                        vec![search.close(state, side)?],
                    ))
                };
                side(self, "or_introl", a).or_else(|_: Failure| side(self, "or_intror", b))
            }
            _ => self.close_opaque(state, goal),
        }
    }

    /// A goal that is not arithmetic has to be evaluated away, or to be known as it stands.
    fn close_opaque(&mut self, state: &State, goal: Term) -> Proving {
        let terms = self.terms;
        let by_iff = |iff: Proof, next: Tree| {
            let backwards = Head::Proof(Rc::new(Proof::logic("proj2", [iff])));
            next.after(Step::Refine(Proof::Apply(backwards, vec![Proof::Hole])))
        };
        let mut conditions = state.conditions.iter();
        if let Some(proof) =
            conditions.find_map(|(proof, condition)| state.conjunct(*condition, proof, goal))
        {
            return Ok(Tree::last(Step::Refine(proof)));
        }
        let sides = terms.args(goal);
        let is_equation = terms.symbol(goal) == Some(Symbol::Logic(Logic::Eq));
        if is_equation && *terms.sort(sides[0]) == Sort::BOOL {
            let same = terms.logic(
                Logic::Iff,
                [terms.is_true(sides[0]), terms.is_true(sides[1])],
            );
            let law = Proof::Apply(
                Head::Law(Lemma::Unary("Law.of_same")),
                sides.into_iter().map(Proof::Term).collect(),
            );
            return Ok(by_iff(law, self.close(state, same)?));
        }
        if let Some(proof) = is_equation
            .then(|| state.equality(sides[0], sides[1]))
            .flatten()
        {
            return Ok(Tree::last(Step::Refine(proof)));
        }
        let head = state.head(goal);
        if head.term != goal {
            return Ok(by_iff(
                Proof::step("Step.same_truth", [head.proof]),
                self.close(state, head.term)?,
            ));
        }
        self.decide(state, goal)
    }

    /// By arithmetic. A goal that is not stable follows only from a contradiction, or as a part of
    /// something known.
    fn decide(&mut self, state: &State, goal: Term) -> Proving {
        let terms = self.terms;
        let is_stable = terms.is_stable(goal);
        let target = if is_stable {
            goal
        } else {
            terms.logic(Logic::False, [])
        };
        let (mut gathered, negated) = Gathered::new(state, target).ok_or(Failure::Stuck)?;
        gathered.problem.read(terms, goal, true);
        'learning: loop {
            self.has_work()?;
            self.gather(state, &mut gathered);
            if let Some(tree) = (!is_stable)
                .then(|| self.extract(state, &gathered, goal))
                .flatten()
            {
                return Ok(tree);
            }
            let (outcome, solver) = gathered.solve(terms, &negated);
            let model = match outcome {
                Ok(solved) => {
                    let used = self.minimal(&gathered, solved.used, &negated);
                    let tree = self
                        .certify(&gathered, &used, target)
                        .ok_or(Failure::Stuck)?;
                    return Ok(if is_stable {
                        tree
                    } else {
                        tree.after(ex_falso())
                    });
                }
                Err(Stop::Model(model)) => Some(model),
                Err(Stop::Undecided) => None,
            };
            let mut multipliers = Vec::from_iter(
                solver
                    .nonlinear
                    .iter()
                    .flat_map(|monomial| monomial.factors()),
            );
            multipliers.sort_unstable();
            multipliers.dedup();
            let example = model.as_ref().map(|model| Counterexample {
                state,
                goal,
                gathered: &gathered,
                model,
                multipliers,
            });
            let obstacle = self.obstacle(state, &gathered.stuck);
            for next in MOVES {
                match (next, obstacle, &example) {
                    (Move::Split(wanted), Some((need, term)), _) if need <= wanted => {
                        return self
                            .cases(state, term, &[], &|search, state| search.close(state, goal));
                    }
                    (Move::Learn(lesson), _, Some(example))
                        if self.conjectures && self.learn(example, lesson) =>
                    {
                        continue 'learning;
                    }
                    (Move::Rewrite, ..) => {
                        if let Some(proving) = self.rewrite(state, &gathered, goal) {
                            return proving;
                        }
                    }
                    _ => {}
                }
            }
            return self.has_work().and(Err(Failure::Stuck));
        }
    }

    /// Which of these known propositions refute the negated goal.
    fn refute(
        &self,
        gathered: &Gathered,
        among: &[usize],
        negated: &Conjuncts,
    ) -> Option<Vec<usize>> {
        let all = Vec::from_iter(
            among
                .iter()
                .map(|position| &gathered.known[*position].conjuncts)
                .chain([negated]),
        );
        let used = gathered.problem.solve(self.terms, &all).0.ok()?.used;
        Some(
            used.into_iter()
                .filter_map(|position| among.get(position).copied())
                .collect(),
        )
    }

    /// Does without the conjectures that it can, the latest first, since each needs a proof.
    fn minimal(
        &self,
        gathered: &Gathered,
        mut used: Vec<usize>,
        negated: &Conjuncts,
    ) -> Vec<usize> {
        let mut allowed = Vec::from_iter(0..gathered.known.len());
        used.retain(|position| *position < allowed.len());
        let conjecture = |position: usize| match gathered.known[position].source {
            Source::Fact(fact, _) if !self.prover.fact(fact).is_claim && fact != self.goal => {
                Some(fact)
            }
            _ => None,
        };
        let fitted = Vec::from_iter(allowed.iter().filter_map(|position| conjecture(*position)));
        let order = |fact| {
            self.fitted[&self.prover.fact(fact).topic.subject]
                .iter()
                .position(|other| *other == fact)
        };
        let mut facts = Vec::from_iter(
            fitted
                .iter()
                .map(|fact| (self.doubt(*fact), order(*fact), *fact)),
        );
        facts.sort_by_key(|(doubt, order, _)| (*doubt, *order));
        let mut tried = Vec::new();
        for (.., fact) in facts.into_iter().rev() {
            if tried.contains(&fact) {
                continue;
            }
            tried.push(fact);
            let others = Vec::from_iter(
                allowed
                    .iter()
                    .copied()
                    .filter(|position| conjecture(*position) != Some(fact)),
            );
            if used.iter().all(|position| others.contains(position)) {
                allowed = others;
            } else if let Some(fewer) = self.refute(gathered, &others, negated) {
                (allowed, used) = (others, fewer);
            }
        }
        used
    }

    /// How unlikely a conjecture is to be proved cheaply.
    fn doubt(&self, fact: FactId) -> u64 {
        self.terms
            .size(self.prover.statement(fact), &mut Default::default())
    }

    /// Solves again with just these propositions, as Rocq will see them.
    fn certify(&self, gathered: &Gathered, used: &[usize], goal: Term) -> Option<Tree> {
        let terms = self.terms;
        let known = Vec::from_iter(used.iter().map(|position| &gathered.known[*position]));
        let formula = terms.implies(
            &Vec::from_iter(known.iter().map(|known| known.statement)),
            goal,
        );
        let mut problem = Problem::default();
        let negated = problem.read(terms, formula, false)?;
        Some(Tree::last(Step::Certified(Leaf {
            certificate: problem.solve(terms, &[&negated]).0.ok()?.certificate?,
            premises: known.iter().map(|known| known.proof.clone()).collect(),
            formula,
            unknowns: problem.unknowns.into_iter().collect(),
        })))
    }

    /// The conjuncts of what is known, under implications too.
    fn conjuncts(&self, known: &Known) -> Vec<Conjunct> {
        let mut waiting = vec![Conjunct {
            statement: known.statement,
            proof: known.proof.clone(),
            premises: Vec::new(),
        }];
        let mut found = Vec::new();
        while let Some(Conjunct {
            statement,
            proof,
            premises,
        }) = waiting.pop()
        {
            match self.terms.as_formula(statement) {
                Formula::And(a, b) => waiting.extend([("proj2", b), ("proj1", a)].map(
                    |(side, statement)| Conjunct {
                        statement,
                        proof: Proof::logic(side, [proof.clone()]),
                        premises: premises.clone(),
                    },
                )),
                Formula::Implies(premise, statement) => waiting.push(Conjunct {
                    statement,
                    proof: Proof::Apply(Head::Proof(Rc::new(proof)), vec![Proof::Hole]),
                    premises: [premises, vec![premise]].concat(),
                }),
                Formula::Opaque => found.push(Conjunct {
                    statement,
                    proof,
                    premises,
                }),
                _ => {}
            }
        }
        found
    }

    /// Proves a conjunct's premises. Nothing is extracted on the way to itself.
    fn detach(&mut self, state: &State, conjunct: Conjunct) -> Option<Tree> {
        if self.pursued.contains(&conjunct.statement) && !conjunct.premises.is_empty() {
            return None;
        }
        self.pursued.push(conjunct.statement);
        let next: Result<_, _> = conjunct
            .premises
            .iter()
            .map(|premise| self.close(state, *premise))
            .collect();
        self.pursued.pop();
        Some(Tree {
            step: Step::Refine(conjunct.proof),
            next: next.ok()?,
        })
    }

    fn extract(&mut self, state: &State, gathered: &Gathered, goal: Term) -> Option<Tree> {
        let conjuncts = gathered
            .known
            .iter()
            .flat_map(|known| self.conjuncts(known));
        let mut matching = Vec::from_iter(conjuncts.filter(|conjunct| conjunct.statement == goal));
        matching.sort_by_key(|conjunct| conjunct.premises.len());
        matching
            .into_iter()
            .find_map(|conjunct| self.detach(state, conjunct))
    }

    fn rewrite(&mut self, state: &State, gathered: &Gathered, goal: Term) -> Option<Proving> {
        let terms = self.terms;
        for conjunct in Vec::from_iter(
            gathered
                .known
                .iter()
                .flat_map(|known| self.conjuncts(known)),
        ) {
            let statement = conjunct.statement;
            let (Some(Symbol::Logic(Logic::Eq)), &[a, b]) =
                (terms.symbol(statement), &terms.args(statement)[..])
            else {
                continue;
            };
            // No chain of rewritings may come back to where it began.
            let is_open = |term: Term| state.head(term).blocker == Some(term);
            let is_fresh = |from: Term, to: Term| {
                !terms
                    .parts([to, state.evaluated(to, &mut Default::default())])
                    .contains(&from)
            };
            let is_usable = |from: Term, to: Term| {
                is_open(from) && is_fresh(from, to) && terms.sort(from).has_parts()
            };
            let name = state.hypothesis("Same");
            let known = match (is_usable(a, b), is_usable(b, a)) {
                (true, _) => (a, b, Proof::Term(name)),
                (_, true) => (b, a, Proof::Term(name).reversed()),
                _ => continue,
            };
            if let Some(first) = self.detach(state, conjunct) {
                let mut state = state.clone();
                state.known.push(known);
                let rest = self.close(&state, goal);
                return Some(rest.map(|rest| Tree {
                    step: Step::Assert(name, statement),
                    next: vec![first, rest],
                }));
            }
        }
        None
    }
}

fn ex_falso() -> Step {
    Step::Refine(Proof::logic("False_ind", [Proof::Hole, Proof::Hole]))
}
