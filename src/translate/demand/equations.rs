//! The demand equations of section 3 of the paper, run backwards along each path of a scope.
//!
//! An environment of demands is kept as the list of uses of each variable, so that no join with
//! bottom is ever written.

use std::collections::HashMap;

use super::derivation::{Bind, Demand, Derivation, Fact, Leaf, Move};
use crate::core::tree::{CtorId, Program, Type, Value, VarId};
use crate::gallina::tree::Local;
use crate::translate::shape::{Branch, End, Op, Path, Run, Scope, Shape, Work, forced};

/// The backward half of every path through `scope`, for the demand `given` on its result.
pub fn derive<'a>(
    program: &Program,
    shape: &Shape,
    scope: &'a Scope,
    given: &Demand,
) -> Derivation<'a> {
    Paths {
        program,
        shape,
        scope,
        given,
        trail: Vec::new(),
    }
    .follow(&scope.path)
}

/// What has happened on the way to a leaf.
#[derive(Clone, Copy)]
enum Event<'a> {
    Op(&'a Op),
    Matched(VarId, &'a Branch),
}

struct Paths<'p, 'a> {
    program: &'p Program,
    shape: &'p Shape,
    scope: &'a Scope,
    given: &'p Demand,
    trail: Vec<Event<'a>>,
}

impl<'a> Paths<'_, 'a> {
    fn follow(&mut self, path: &'a Path) -> Derivation<'a> {
        let start = self.trail.len();
        self.trail.extend(path.ops.iter().map(Event::Op));
        let derivation = match &path.end {
            End::Return(value) => Derivation::Leaf(Box::new(self.leaf(path, value))),
            End::Case(scrutinee, branches) => {
                let before = self.trail.len();
                let arms = branches.iter().map(|branch| {
                    self.trail.truncate(before);
                    if let (Value::Var(var), false) = (scrutinee, branch.ctor.data.is_flat()) {
                        self.trail.push(Event::Matched(*var, branch));
                    }
                    self.follow(&branch.path)
                });
                Derivation::Cases(arms.collect())
            }
        };
        self.trail.truncate(start);
        derivation
    }

    fn leaf(&self, path: &Path, value: &Value) -> Leaf<'a> {
        let leaf = Leaf {
            given: self.given.clone(),
            matched: None,
            binds: Vec::new(),
            forced: Vec::new(),
            result: Vec::new(),
            moves: Vec::new(),
        };
        let mut pass = Backward {
            program: self.program,
            shape: self.shape,
            uses: HashMap::new(),
            facts: 0,
            leaf,
        };
        pass.start(value, path.returned_run().is_some());
        let mut cases = self
            .trail
            .iter()
            .filter(|event| matches!(event, Event::Matched(..)))
            .count();
        for event in self.trail.iter().rev() {
            match *event {
                Event::Op(op) => pass.op(op),
                Event::Matched(var, branch) => {
                    cases -= 1;
                    pass.case(var, branch, cases);
                }
            }
        }
        let (result, facts) = self
            .scope
            .inputs
            .iter()
            .map(|var| pass.settle(*var))
            .unzip();
        pass.leaf.moves.push(Move::Finish(facts));
        Leaf {
            result,
            ..pass.leaf
        }
    }
}

struct Backward<'p, 'a> {
    program: &'p Program,
    shape: &'p Shape,
    uses: HashMap<VarId, Vec<(Demand, Fact)>>,
    facts: usize,
    leaf: Leaf<'a>,
}

impl<'a> Backward<'_, 'a> {
    fn fact(&mut self) -> Fact {
        self.facts += 1;
        self.facts - 1
    }

    /// Records a move that produces one new fact.
    fn step(&mut self, make: impl FnOnce(Fact) -> Move) -> Fact {
        let out = self.fact();
        self.leaf.moves.push(make(out));
        out
    }

    fn start(&mut self, value: &Value, is_run: bool) {
        let fact = self.step(Move::Start);
        let given = self.leaf.given.clone();
        match (value, &given) {
            // Even a flat result passes its demand on, which saves computing the value.
            (Value::Var(var), _) if is_run => {
                self.uses.entry(*var).or_default().push((given, fact))
            }
            // [[C M N]](C a b) = [[M]](a) + [[N]](b)
            (Value::Con(ctor, _, fields), Demand::Var(_)) if !self.shape.is_closed(value) => {
                let mut names = vec![None; fields.len()];
                for (index, out) in self.split(*ctor, fact) {
                    let field = self.program.ctor(*ctor).fields[index].name.as_deref();
                    let name = self.demand_name(&fields[index], field);
                    names[index] = Some(name.clone());
                    self.value(&fields[index], Demand::Var(name), out);
                }
                self.leaf.matched = Some((*ctor, names));
            }
            (Value::Con(ctor, _, fields), Demand::Con(known, _, demands)) if ctor == known => {
                for (index, out) in self.split(*ctor, fact) {
                    self.value(&fields[index], demands[index].clone(), out);
                }
            }
            _ => self.value(value, given, fact),
        }
    }

    /// [[let x = M in N]](d) = [[N]](d) without x, joined with [[M]](what N demands of x)
    fn op(&mut self, op: &'a Op) {
        match op {
            // [[tick M]](d) = 1 + [[M]](d), which the forward half pays.
            Op::Tick => {}
            Op::Value(var, _) if self.shape.ty(*var).is_flat() => {}
            Op::Value(var, value) => {
                let (demand, fact) = self.settle(*var);
                self.value(value, demand, fact);
            }
            // [[force M]](d) = [[M]](Thunk d)
            Op::Force(var, thunk) => {
                let (demand, fact) = self.settle(*var);
                let out = self.step(|out| Move::Link {
                    fact,
                    outs: vec![out],
                });
                self.leaf.forced.push((*var, demand.clone()));
                self.uses
                    .entry(*thunk)
                    .or_default()
                    .push((demand.thunk(), out));
            }
            Op::Run(run) => self.run(run),
        }
    }

    /// [[lazy M]](Undefined) = nothing, [[lazy M]](Thunk d) = [[M]](d), and
    /// [[f M N]](d) = let+ (a, b) := fD M N d in [[M]](a) + [[N]](b)
    fn run(&mut self, run: &'a Run) {
        let (mut demand, fact) = self.settle(run.var);
        let (operands, inner): (Vec<(Value, Local)>, _) = match &run.work {
            Work::Call(call) => {
                let callee = &self.program.functions[call.function.0];
                let params = callee.params.iter().map(|param| &callee.variables[param.0]);
                let tracked = params
                    .zip(&call.args)
                    .filter(|(param, _)| !param.ty.is_flat());
                let named = tracked.map(|(param, arg)| {
                    (arg.clone(), self.demand_name(arg, param.name.as_deref()))
                });
                (named.collect(), None)
            }
            Work::Scope(scope) => {
                let hint = self.demand_name(&Value::Var(run.var), None);
                let ty = self.shape.ty(run.var);
                let (binder, given) = match (run.suspended, demand) {
                    (false, whole) => {
                        demand = self.given(whole, hint, ty);
                        (None, demand.clone())
                    }
                    (true, Demand::Thunk(known)) => {
                        let known = self.given(*known, hint, forced(ty));
                        demand = known.clone().thunk();
                        (None, known)
                    }
                    (true, unknown) => {
                        demand = unknown;
                        (Some(hint.clone()), Demand::Var(hint))
                    }
                };
                let inputs = scope.inputs.iter().map(|var| Value::Var(*var));
                let named = inputs.map(|input| (input.clone(), self.demand_name(&input, None)));
                (
                    named.collect(),
                    Some((binder, derive(self.program, self.shape, scope, &given))),
                )
            }
        };
        let outs: Vec<Fact> = operands.iter().map(|_| self.fact()).collect();
        self.leaf.moves.push(Move::Link {
            fact,
            outs: outs.clone(),
        });
        let outputs = operands.iter().map(|(_, name)| name.clone()).collect();
        self.leaf.binds.push(Bind::Run {
            run,
            demand,
            outputs,
            inner,
        });
        for ((operand, name), out) in operands.into_iter().zip(outs) {
            self.value(&operand, Demand::Var(name), out);
        }
    }

    /// [[case x of C y z => N]](d) = [[N]](d) without y and z, with C (y's demand) (z's) on x
    fn case(&mut self, var: VarId, branch: &Branch, case: usize) {
        let ctor = branch.ctor;
        let mut facts = Vec::new();
        let mut fields = Vec::new();
        for (field, declared) in branch.fields.iter().zip(&self.program.ctor(ctor).fields) {
            if declared.ty.is_flat() {
                fields.push(Demand::Flat(*field));
            } else {
                let (demand, fact) = self.settle(*field);
                fields.push(demand);
                facts.push(fact);
            }
        }
        let out = self.step(|out| Move::Build {
            ctor,
            case,
            facts,
            out,
        });
        let Type::Data(_, type_args) = self.shape.ty(var) else {
            unreachable!("a case is on data")
        };
        self.uses
            .entry(var)
            .or_default()
            .push((Demand::Con(ctor, type_args.clone(), fields), out));
    }

    fn value(&mut self, value: &Value, demand: Demand, fact: Fact) {
        match (value, demand) {
            _ if self.shape.is_closed(value) => self.leaf.moves.push(Move::Drop(fact)),
            (_, Demand::Undefined) => self.leaf.moves.push(Move::Vacuous(fact)),
            // [[x]](d) = { x: d }
            (Value::Var(var), demand) => self.uses.entry(*var).or_default().push((demand, fact)),
            // [[lazy v]](Thunk d) = [[v]](d)
            (Value::Thunk(inner), Demand::Thunk(demand)) => {
                let out = self.step(|out| Move::Unwrap { fact, out });
                self.value(inner, *demand, out);
            }
            (Value::Thunk(inner), demand) => self.suspended(inner, demand, fact),
            (_, demand) => {
                let out = self.step(|out| Move::Wrap { fact, out });
                self.suspended(value, demand.thunk(), out);
            }
        }
    }

    /// [[lazy v]](t), by projections of t, which need no case on whether it is `Undefined`.
    fn suspended(&mut self, value: &Value, demand: Demand, fact: Fact) {
        match value {
            _ if self.shape.is_closed(value) => self.leaf.moves.push(Move::Drop(fact)),
            Value::Con(ctor, type_args, fields) => {
                let open = fields
                    .iter()
                    .filter(|field| !self.shape.is_closed(field))
                    .count();
                let ty = Type::Data(ctor.data, type_args.clone()).thunk();
                let demand = if open > 1 {
                    self.shared(demand, Local::new("zD"), &ty)
                } else {
                    demand
                };
                let parts = self.field_facts(*ctor);
                let outs = parts.iter().map(|(_, out)| *out).collect();
                self.leaf.moves.push(Move::Project {
                    ctor: *ctor,
                    fact,
                    outs,
                });
                for (index, out) in parts {
                    let part = Demand::Field(*ctor, index, Box::new(demand.clone()));
                    if self.program.ctor(*ctor).fields[index].ty.is_thunk() {
                        self.value(&fields[index], part, out);
                    } else {
                        self.suspended(&fields[index], part, out);
                    }
                }
            }
            _ => {
                let out = self.step(|out| Move::Strict {
                    value: value.clone(),
                    fact,
                    out,
                });
                self.value(value, Demand::Forced(value.clone(), Box::new(demand)), out);
            }
        }
    }

    /// The join of all uses of a variable, at its binder.
    fn settle(&mut self, var: VarId) -> (Demand, Fact) {
        let mut uses = self.uses.remove(&var).unwrap_or_default();
        let ty = self.shape.ty(var);
        let is_whole = |demand: &Demand| match demand {
            Demand::Thunk(inner) => {
                matches!(**inner, Demand::Flat(of) if self.shape.origin(of) == self.shape.origin(var))
            }
            _ => false,
        };
        if let Some(position) = uses.iter().position(|(demand, _)| is_whole(demand)) {
            let (whole, by) = uses.swap_remove(position);
            self.leaf.moves.extend(
                uses.into_iter()
                    .map(|(_, dropped)| Move::Absorb { dropped, by }),
            );
            return (whole, by);
        }
        // The uses were met last to first.
        let joined = uses.into_iter().rev().reduce(|(a, left), (b, right)| {
            let out = self.step(|out| Move::Join { left, right, out });
            (Demand::Lub(ty.clone(), Box::new(a), Box::new(b)), out)
        });
        match joined {
            Some(joined) => joined,
            None if ty.is_thunk() => (Demand::Undefined, self.step(Move::Nothing)),
            None if ty.is_flat() => (Demand::Flat(var), self.step(Move::Whole)),
            None => (Demand::Least(var), self.step(|out| Move::Least(var, out))),
        }
    }

    /// A new fact for each tracked field, with the field's position.
    fn field_facts(&mut self, ctor: CtorId) -> Vec<(usize, Fact)> {
        let fields = self.program.ctor(ctor).fields.iter().enumerate();
        fields
            .filter(|(_, field)| !field.ty.is_flat())
            .map(|(index, _)| (index, self.fact()))
            .collect()
    }

    fn split(&mut self, ctor: CtorId, fact: Fact) -> Vec<(usize, Fact)> {
        let parts = self.field_facts(ctor);
        let outs = parts.iter().map(|(_, out)| *out).collect();
        self.leaf.moves.push(Move::Split { ctor, fact, outs });
        parts
    }

    /// The demand on a scope, in a form that each of its paths can repeat. A constructor stays in
    /// sight, unless it has a flat field: only a match can tell that field from the path's own.
    fn given(&mut self, demand: Demand, name: Local, ty: &Type) -> Demand {
        match demand {
            Demand::Con(ctor, types, fields)
                if self
                    .program
                    .ctor(ctor)
                    .fields
                    .iter()
                    .all(|field| field.ty.is_thunk()) =>
            {
                let typed = fields
                    .into_iter()
                    .zip(self.program.field_types(ctor, &types));
                let fields = typed
                    .map(|(field, ty)| self.shared(field, Local::new(name.hint()), &ty))
                    .collect();
                Demand::Con(ctor, types, fields)
            }
            demand => self.shared(demand, name, ty),
        }
    }

    fn shared(&mut self, demand: Demand, name: Local, ty: &Type) -> Demand {
        if demand.is_small() {
            return demand;
        }
        self.leaf
            .binds
            .push(Bind::Name(name.clone(), ty.clone(), demand));
        Demand::Var(name)
    }

    /// `xsD` for the demand on `xs`; for an unnamed value, after the place that it fills.
    fn demand_name(&self, value: &Value, place: Option<&str>) -> Local {
        let name = match (value, place) {
            (Value::Thunk(inner), _) => return self.demand_name(inner, place),
            (Value::Var(var), _) if self.shape.is_named(*var) => self.shape.name(*var),
            (_, Some(place)) => place,
            (Value::Var(var), None) => self.shape.name(*var),
            (_, None) => "z",
        };
        Local::new(format!("{name}D"))
    }
}
