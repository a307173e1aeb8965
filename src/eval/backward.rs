//! Backward evaluation: the paper's demand equations, over the frames that the forward pass kept.

use super::demands::{Demand, Demands};
use super::error::Stop;
use super::error::Watch;
use super::forward::{Cell, Evaluated, Evaluator, Frame};
use super::layout::{LINK, SUSPENSION};
use super::recorder::Recorder;
use super::value::Value;
use crate::core::tree::{self as core, Arm, Block, Rhs, Step, Tail, VarId};

/// What a call costs under a demand, and what it demands of each parameter.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Outcome<D = Value> {
    pub cost: u64,
    pub inputs: Vec<D>,
}

/// A frame, and where the demands on its variables start in [`Pass::wanted`].
#[derive(Clone, Copy)]
struct Scope {
    frame: Frame,
    base: u32,
}

enum Task<'p> {
    /// The steps before what was just run backwards.
    Steps(&'p [Step]),
    /// The arm that was just run backwards, and the variable that chose it.
    Case(VarId, &'p Arm),
    /// The call whose body was just run backwards.
    Return(&'p core::Call),
}

/// A block to run backwards.
struct Goal<'p> {
    block: &'p Block,
    /// Where the frame of its tail call is recorded.
    link: u32,
    value: Cell,
    demand: Demand,
}

struct Pass<'e, 'p> {
    evaluator: &'e mut Evaluator<'p>,
    recorder: Option<&'e mut Recorder>,
    cost: u64,
    /// The demand so far on each variable of each call in progress.
    wanted: Vec<Demand>,
    tasks: Vec<(Scope, Task<'p>)>,
}

impl<'p> Evaluator<'p> {
    /// Runs a call backwards from an approximation of its result.
    pub fn demand(&mut self, call: &Evaluated, demand: &Value) -> Result<Outcome, Stop> {
        self.demand_recorded(call, demand, None)
    }

    pub(super) fn demand_recorded(
        &mut self,
        call: &Evaluated,
        demand: &Value,
        recorder: Option<&mut Recorder>,
    ) -> Result<Outcome, Stop> {
        self.demands.clear();
        let demand = self.demands.import(demand);
        let Outcome { cost, inputs } = Pass::run(self, call, demand, recorder)?;
        let inputs = self.export_inputs(call, inputs)?;
        Ok(Outcome { cost, inputs })
    }

    /// One step of running a sequence of calls backwards: the demands stay in the evaluator.
    pub fn backward(&mut self, call: &Evaluated, demand: Demand) -> Result<Outcome<Demand>, Stop> {
        Pass::run(self, call, demand, None)
    }

    pub fn demands(&mut self) -> &mut Demands {
        &mut self.demands
    }
}

impl<'e, 'p> Pass<'e, 'p> {
    fn run(
        evaluator: &'e mut Evaluator<'p>,
        call: &Evaluated,
        demand: Demand,
        recorder: Option<&'e mut Recorder>,
    ) -> Result<Outcome<Demand>, Stop> {
        let mut pass = Pass {
            evaluator,
            recorder,
            cost: 0,
            wanted: Vec::new(),
            tasks: Vec::new(),
        };
        let (root, goal) = pass.open(call.frame, call.result, demand);
        pass.descend(root, goal)?;
        while let Some((scope, task)) = pass.tasks.pop() {
            match task {
                Task::Steps(steps) => pass.step(scope, steps)?,
                Task::Case(scrutinee, arm) => pass.case(scope, scrutinee, arm),
                Task::Return(call) => pass.leave(scope, call),
            }
        }
        if let Some(recorder) = &mut pass.recorder {
            recorder.leave(pass.cost);
        }
        let params = &pass.evaluator.program.function(call.frame.function).params;
        let inputs = params.iter().map(|param| *pass.wanted(root, *param));
        Ok(Outcome {
            inputs: inputs.collect(),
            cost: pass.cost,
        })
    }

    fn wanted(&mut self, scope: Scope, var: VarId) -> &mut Demand {
        let offset = self.evaluator.layouts[scope.frame.function.0].offset(var);
        &mut self.wanted[(scope.base + offset) as usize]
    }

    fn join(&mut self, scope: Scope, var: VarId, demand: Demand) {
        let before = *self.wanted(scope, var);
        *self.wanted(scope, var) = self.evaluator.demands.lub(before, demand);
    }

    /// Starts on the body of a call, with nothing demanded of its variables yet.
    fn open(&mut self, frame: Frame, value: Cell, demand: Demand) -> (Scope, Goal<'p>) {
        if let Some(recorder) = &mut self.recorder {
            recorder.enter(self.evaluator, frame, (value, demand), self.cost);
        }
        let base = self.wanted.len();
        let size = self.evaluator.layouts[frame.function.0].size;
        self.wanted.resize(base + size, Demand::LEAST);
        self.evaluator.work += size as u64;
        let goal = Goal {
            block: &self.evaluator.program.function(frame.function).body,
            link: frame.address,
            value,
            demand,
        };
        let base = base as u32;
        (Scope { frame, base }, goal)
    }

    /// Starts on a call whose frame is recorded at `link`.
    fn enter(
        &mut self,
        caller: Scope,
        call: &'p core::Call,
        link: u32,
        (value, demand): (Cell, Demand),
    ) -> (Scope, Goal<'p>) {
        let Cell::Link(address) = self.evaluator.get(link) else {
            unreachable!("the forward pass made every call that a demand reaches");
        };
        self.tasks.push((caller, Task::Return(call)));
        let function = call.function;
        self.open(Frame { function, address }, value, demand)
    }

    /// Follows the forward pass to the value that ends a block, leaving tasks for the way back.
    fn descend(&mut self, mut scope: Scope, mut goal: Goal<'p>) -> Result<(), Stop> {
        loop {
            self.evaluator.watch_for(Watch::Demanded, scope.frame)?;
            if !goal.block.steps.is_empty() {
                self.tasks.push((scope, Task::Steps(&goal.block.steps)));
            }
            match &goal.block.tail {
                Tail::Value(value) => {
                    self.value(scope, value, goal.demand);
                    return Ok(());
                }
                Tail::Call(call) => {
                    (scope, goal) = self.enter(scope, call, goal.link, (goal.value, goal.demand));
                }
                Tail::Case(scrutinee, arms) => {
                    let (arm, _) = self.evaluator.choose(scope.frame, scrutinee, arms)?;
                    if let (core::Value::Var(var), false) = (scrutinee, arm.ctor.data.is_flat()) {
                        self.tasks.push((scope, Task::Case(*var, arm)));
                    }
                    goal.block = &arm.body;
                }
            }
        }
    }

    fn value(&mut self, scope: Scope, value: &core::Value, demand: Demand) {
        match value {
            _ if demand == Demand::LEAST => {}
            // D[x](a) = (0, {x ↦ a})
            core::Value::Var(var) => self.join(scope, *var, demand),
            // D[C M N](C a b) = D[M](a) ⊔ D[N](b)
            core::Value::Con(_, _, fields) => {
                for (position, field) in fields.iter().enumerate() {
                    self.value(scope, field, self.evaluator.demands.part(demand, position));
                }
            }
            // D[lazy M](thunk a) = D[M](a)
            core::Value::Thunk(inner) => {
                self.value(scope, inner, self.evaluator.demands.part(demand, 0));
            }
            // A number or a boolean has one approximation.
            core::Value::Nat(_) | core::Value::Prim(..) => {}
        }
    }

    /// Runs the last of `steps` backwards. In `let x := M in N`, all of `N` has been run by now,
    /// so the demand on `x` is complete, and is the demand on `M`.
    fn step(&mut self, scope: Scope, steps: &'p [Step]) -> Result<(), Stop> {
        let Some((last, earlier)) = steps.split_last() else {
            return Ok(());
        };
        if !earlier.is_empty() {
            self.tasks.push((scope, Task::Steps(earlier)));
        }
        // D[tick M](a) = (1, ⊥) ⊔ D[M](a)
        let Step::Let(var, rhs) = last else {
            self.cost += 1;
            return Ok(());
        };
        let demand = *self.wanted(scope, *var);
        let address = self.evaluator.address(scope.frame, *var);
        let value = self.evaluator.get(address);
        let link = address + LINK;
        match rhs {
            Rhs::Value(value) => self.value(scope, value, demand),
            // D[force M](a) = D[M](thunk a)
            Rhs::Force(thunk) => {
                let demand = self.evaluator.demands.around(demand, 0, 1);
                self.join(scope, *thunk, demand);
            }
            // D[lazy M](⊥) = (0, ⊥)
            Rhs::Lazy(_) if demand == Demand::LEAST => {
                if let Some(recorder) = &mut self.recorder {
                    recorder.idle(scope.frame, *var);
                }
            }
            // D[lazy M](thunk a) = D[M](a)
            Rhs::Lazy(block) => {
                let value = self.evaluator.get(address + SUSPENSION);
                let demand = self.evaluator.demands.part(demand, 0);
                self.descend(
                    scope,
                    Goal {
                        block,
                        link,
                        value,
                        demand,
                    },
                )?;
            }
            Rhs::Block(block) => self.descend(
                scope,
                Goal {
                    block,
                    link,
                    value,
                    demand,
                },
            )?,
            Rhs::Call(call) => {
                let (callee, goal) = self.enter(scope, call, link, (value, demand));
                self.descend(callee, goal)?;
            }
        }
        Ok(())
    }

    /// D[case x of C y z ⇒ M](a) = (c, d ⊔ {x ↦ C b b'}) where (c, {d, y ↦ b, z ↦ b'}) = D[M](a)
    fn case(&mut self, scope: Scope, scrutinee: VarId, arm: &Arm) {
        let layout = &self.evaluator.layouts[scope.frame.function.0];
        let wanted = |field: &VarId| self.wanted[(scope.base + layout.offset(*field)) as usize];
        let demand = self.evaluator.demands.node(arm.fields.iter().map(wanted));
        self.join(scope, scrutinee, demand);
    }

    /// D[f M](a) = (c, ⊥) ⊔ D[M](b) where (c, {x ↦ b}) = D[body of f](a)
    fn leave(&mut self, caller: Scope, call: &core::Call) {
        let base = self.wanted.len() - self.evaluator.layouts[call.function.0].size;
        let params = &self.evaluator.program.function(call.function).params;
        for (param, arg) in params.iter().zip(&call.args) {
            let offset = self.evaluator.layouts[call.function.0].offset(*param);
            self.value(caller, arg, self.wanted[base + offset as usize]);
        }
        self.wanted.truncate(base);
        if let Some(recorder) = &mut self.recorder {
            recorder.leave(self.cost);
        }
    }
}
