//! Follows every path through the subject of a goal.

use super::topic::bound;
use std::rc::Rc;

use super::context::{Failure, Proving, Search, Unfolding};
use super::topic::Subject;
use crate::reason::logic::build::TermMap;
use crate::reason::logic::code::Run;
use crate::reason::logic::sort::Sort;
use crate::reason::logic::term::{DefId, Term};
use crate::reason::path::proof::{Head, Invocation, Proof, Step, Tree};
use crate::reason::path::state::{Called, Lineage, Place, State};
use crate::typed::types::Type;

/// The values of a body's variables and type parameters.
#[derive(Clone)]
struct Frame {
    values: TermMap,
    types: Rc<[Type]>,
    /// The recursive functions whose bodies have been entered on the way here.
    entered: Vec<DefId>,
}

/// What becomes of the cost and the results of a run, as in the rules of `rocq/Steps.v`.
enum Next<'n> {
    Finish,
    Ticked(&'n Next<'n>),
    Bind(&'n [Term], &'n Run, &'n Frame, &'n Next<'n>),
    Add(Term, &'n Next<'n>),
}

impl Frame {
    fn with(&self, variables: &[Term], values: Vec<Term>) -> Frame {
        let mut frame = self.clone();
        frame.values.extend(variables.iter().copied().zip(values));
        frame
    }

    fn term(&self, state: &State, term: Term) -> Term {
        state.resolve(
            state
                .terms
                .substitute(term, &mut self.values.clone(), Some(&self.types)),
        )
    }
}

impl Search<'_, '_> {
    /// A proof of the goal, once its variables are introduced.
    pub fn prove_goal(&mut self) -> Proving {
        let (terms, code, topic, policy) = (self.terms, self.code, self.topic.clone(), self.policy);
        let claimed = Vec::from_iter(self.prover.claims.keys().filter_map(
            |subject| match subject {
                Subject::Call(id)
                    if code.functions.get(id).is_some_and(|f| !f.is_recursive())
                        && !self.claims(subject).is_empty() =>
                {
                    Some(*id)
                }
                _ => None,
            },
        ));
        let unfolds = |id: DefId| policy.unfolds(code, id, claimed.contains(&id));
        let mut state = State::new(terms, code, &unfolds);
        state.opened = topic.calls.iter().map(|call| terms.normal(*call)).collect();
        let function = topic
            .subject
            .function()
            .and_then(|id| code.functions.get(&id));
        let fixed = topic.nested.map_or(0, |nested| nested.fixed);
        for (position, var) in topic.vars.iter().enumerate() {
            if position < fixed || Some(position) == topic.decreasing {
                let is_rigid = position < fixed
                    || topic.nested.is_none() && function.is_some_and(|f| f.has_nested);
                state.lineage.insert(
                    *var,
                    Lineage {
                        origin: *var,
                        depth: 0,
                        place: Place::Spine,
                        is_rigid,
                    },
                );
            }
        }
        let mut names = Vec::new();
        for (demand, value) in &topic.fits {
            names.push(state.hypothesis("Fits"));
            state.add_fit(
                *demand,
                terms.normal(*value),
                Proof::Term(names[names.len() - 1]),
            );
        }
        let falls = topic
            .descent
            .map(|descent| (state.hypothesis("Falls"), terms.normal(descent.falls)));
        state
            .conditions
            .extend(falls.map(|(name, falls)| (Proof::Term(name), falls)));
        let below = topic.below(terms, terms.succ(bound(terms)));
        for premise in below
            .iter()
            .chain(self.prover.fact(self.goal).parts(terms).0)
        {
            names.push(state.hypothesis("Given"));
            state
                .conditions
                .push((Proof::Term(names[names.len() - 1]), terms.normal(*premise)));
        }
        let tree = match &topic.run {
            Some(run) => self.enter(&state, run.clone(), Vec::new(), &Next::Finish)?,
            None => self.open_up(&state)?,
        };
        let tree = falls.into_iter().fold(tree, |tree, (name, _)| {
            tree.having(name, Proof::Apply(Head::Falls(topic.calls[0]), Vec::new()))
        });
        let is_outside = |place: usize| place < topic.fits.len() || topic.run.is_none();
        let step = |(place, name)| {
            if is_outside(place) {
                Step::Introduce(name)
            } else {
                Step::Assume(name)
            }
        };
        Ok(names
            .into_iter()
            .enumerate()
            .map(step)
            .rfold(tree, Tree::after))
    }

    /// Takes apart the variables of a topic that has no run, until its calls have results.
    fn open_up(&mut self, state: &State) -> Proving {
        self.has_work()?;
        let (terms, topic) = (self.terms, self.topic.clone());
        let recursed = topic.decreasing.map(|position| &topic.vars[position]);
        let own = topic
            .fits
            .iter()
            .map(|fit| &fit.0)
            .chain(recursed.filter(|_| topic.nested.is_none()));
        let own = own.filter_map(|var| state.head(state.resolve(*var)).blocker);
        let waiting = state.opened.iter().filter_map(|call| {
            let head = state.head(*call);
            let is_near =
                |blocker: &Term| *blocker != head.term && state.lineage(*blocker).depth <= 4;
            head.blocker.filter(is_near)
        });
        match own.chain(waiting).next() {
            Some(term) => self.cases(state, term, &[], &|search, state| search.open_up(state)),
            None => self.finish(state, terms.nat(0), Vec::new()),
        }
    }

    fn enter(
        &mut self,
        state: &State,
        call: Invocation,
        entered: Vec<DefId>,
        next: &Next,
    ) -> Proving {
        let function = &self.code.functions[&call.function];
        let values = function
            .params
            .iter()
            .copied()
            .zip(call.args.iter().copied())
            .collect();
        let frame = Frame {
            values,
            types: call.types.clone().into(),
            entered,
        };
        let mut state = state.clone();
        state.opened.push(state.pure_call(&call));
        let tree = self.walk(
            &state,
            function.run.as_ref().ok_or(Failure::Stuck)?,
            &frame,
            next,
        )?;
        Ok(tree.after(Step::Enter(call)))
    }

    fn walk(&mut self, state: &State, run: &Run, frame: &Frame, next: &Next) -> Proving {
        self.has_work()?;
        let terms = self.terms;
        let all = |list: &[Term]| Vec::from_iter(list.iter().map(|term| frame.term(state, *term)));
        match run {
            Run::Tick(rest) => self.walk(state, rest, frame, &Next::Ticked(next)),
            Run::Return(results) => self.deliver(state, terms.nat(0), all(results), next),
            Run::Bind(first, outputs, rest) => {
                self.walk(state, first, frame, &Next::Bind(outputs, rest, frame, next))
            }
            Run::Case(scrutinee, arms) => {
                let head = state.head(frame.term(state, *scrutinee));
                let Some((ctor, values)) = terms.constructed(head.term) else {
                    let blocker = state
                        .choice(frame.term(state, *scrutinee))
                        .ok_or(Failure::Stuck)?;
                    let names = Vec::from_iter(
                        arms.iter()
                            .map(|(fields, _)| &fields[..])
                            .filter(|_| blocker == head.term),
                    );
                    return self.cases(state, blocker, &names, &|search, state| {
                        search.walk(state, run, frame, next)
                    });
                };
                let (fields, rest) = &arms[ctor.index];
                let tree = self.walk(state, rest, &frame.with(fields, values), next)?;
                Ok(tree.after(Step::Follow(head.proof.ending_in(head.term))))
            }
            Run::Call(function, types, args) => {
                let types = types
                    .iter()
                    .map(|ty| ty.instantiate(&frame.types))
                    .collect();
                let call = Invocation {
                    function: *function,
                    types,
                    args: all(args),
                };
                if let Some(entered) = self.enters(&call, frame) {
                    return self.enter(state, call, entered, next);
                }
                match state.fit(call.args[call.args.len() - 1], state.pure_call(&call)) {
                    Err(Some(blocker)) => self.cases(state, blocker, &[], &|search, state| {
                        search.walk(state, run, frame, next)
                    }),
                    fits => self.summarise(state, call, fits.ok(), next),
                }
            }
        }
    }

    /// If the call is replaced by its body, the recursive functions that have been entered then.
    fn enters(&self, call: &Invocation, frame: &Frame) -> Option<Vec<DefId>> {
        let (id, function) = (call.function, &self.code.functions[&call.function]);
        function.run.as_ref()?;
        if self
            .policy
            .unfolds(self.code, id, !self.claims(&Subject::Run(id)).is_empty())
        {
            return Some(frame.entered.clone());
        }
        // Only in the claim, and not again inside the body that it enters.
        let is_first = (frame.entered.is_empty()
            || function.nested.is_some() && frame.entered.len() == 1 && frame.entered[0] != id)
            && self.goal == self.claim
            && function.decreasing.is_some();
        let is_shaped = self.terms.symbol(call.args[call.args.len() - 1]).is_some()
            || self.topic.subject == Subject::Run(id);
        (self.policy.unfolding == Unfolding::Once && is_first && is_shaped)
            .then(|| [&frame.entered[..], &[id]].concat())
    }

    /// Names the results of a call, of which the facts then speak.
    fn summarise(
        &mut self,
        state: &State,
        call: Invocation,
        fits: Option<Proof>,
        next: &Next,
    ) -> Proving {
        let (terms, function) = (self.terms, &self.code.functions[&call.function]);
        self.met.plain_call |= !function.is_recursive();
        let mut state = state.clone();
        let [equation, fit, back] = ["Call", "Fits", "Inputs"].map(|name| state.hypothesis(name));
        let tracked = Vec::from_iter(function.tracked());
        let mut inputs = Vec::new();
        for (place, position) in tracked.iter().enumerate() {
            let value = call.args[*position];
            let name = terms
                .name(value)
                .or(terms.name(function.params[*position]))
                .unwrap_or_default();
            let sort = Sort::demand(&function.types[*position].instantiate(&call.types));
            inputs.push(terms.variable(&format!("{name}D"), sort));
            let prefix = (place + 1..tracked.len()).fold(Proof::Term(back), |all, _| {
                Proof::step("Step.left_fits", [all])
            });
            if fits.is_some() {
                state.add_fit(
                    inputs[place],
                    value,
                    if place > 0 {
                        Proof::step("Step.right_fits", [prefix])
                    } else {
                        prefix
                    },
                );
            }
        }
        let cost = terms.variable("cost", Sort::NAT);
        let outputs = [cost].into_iter().chain(inputs.iter().copied()).collect();
        state.calls.push(Called {
            invocation: call.clone(),
            outputs,
            equation,
            fits: fits.as_ref().map(|_| fit),
        });
        let mut tree = self.deliver(&state, cost, inputs.clone(), next)?;
        if let Some(fits) = fits {
            let approx = Proof::Apply(Head::Inputs(call), vec![Proof::Term(fit)]);
            tree = tree
                .having(
                    back,
                    Proof::step("Step.inputs_fit", [Proof::Term(equation), approx]),
                )
                .having(fit, fits);
        }
        Ok(tree.after(Step::Call(cost, inputs, equation)))
    }

    fn deliver(&mut self, state: &State, cost: Term, results: Vec<Term>, next: &Next) -> Proving {
        match next {
            Next::Finish => self.finish(state, cost, results),
            Next::Ticked(next) => self.deliver(state, self.terms.succ(cost), results, next),
            Next::Add(before, next) => {
                self.deliver(state, self.terms.add(*before, cost), results, next)
            }
            Next::Bind(outputs, rest, frame, next) => self.walk(
                state,
                rest,
                &frame.with(outputs, results),
                &Next::Add(cost, next),
            ),
        }
    }

    fn finish(&mut self, state: &State, cost: Term, results: Vec<Term>) -> Proving {
        let (terms, fact) = (self.terms, self.prover.fact(self.goal));
        let outputs = self
            .topic
            .outputs
            .iter()
            .copied()
            .zip([cost].into_iter().chain(results));
        let goal = terms.substitute(fact.parts(terms).1, &mut outputs.collect(), None);
        if !(self.is_lenient && self.goal == self.claim) {
            return self.close(state, goal);
        }
        self.close_or_leave_open(state, state.resolve(goal))
    }
}
