//! Forward evaluation. It computes values and keeps every frame for the backward pass; it counts
//! no ticks. A suspended value is computed when something first reads it, which only saves work.

use super::error::Watch;
use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::demands::Demands;
use super::error::{Fuel, Stop};
use super::layout::{LINK, Layout, SUSPENSION};
use super::operation::on_integers;
use super::prim::{self, Scalar};
use super::shape::{Shape, Shapes};
use super::value::{Layer, Value};
use crate::core::tree::{self as core, Arm, Block, CtorId, DataId, FunId, Rhs, Step, Tail, VarId};
use crate::typed::numeral;

/// What one part of a [`Value`] counts against the step limit, going by its size in memory.
pub(super) const STEPS_PER_PART: usize = 3;

/// A word of the evaluator's heap. Each `u32` that is not an identifier is an address.
#[derive(Clone, Copy, Debug)]
pub enum Cell {
    Unset,
    Nat(u64),
    /// A number too large to hold, which is an error only once something looks at it.
    Overflow(FunId),
    Con {
        data: u32,
        index: u32,
        fields: u32,
    },
    /// Points to the value, or to a `Suspended` cell until that is computed.
    Thunk(u32),
    Suspended {
        function: u32,
        var: u32,
        frame: u32,
    },
    /// The frame of a call that was made.
    Link(u32),
}

/// Names a constructor among those in the heap.
pub(super) type Node = [u32; 3];

impl Cell {
    pub(super) fn node(self) -> Option<Node> {
        match self {
            Cell::Con {
                data,
                index,
                fields,
            } => Some([data, index, fields]),
            _ => None,
        }
    }

    fn con(ctor: CtorId, fields: u32) -> Cell {
        Cell::Con {
            data: ctor.data.0 as u32,
            index: ctor.index as u32,
            fields,
        }
    }
}

/// The variables of one call.
#[derive(Clone, Copy, Debug)]
pub(super) struct Frame {
    pub function: FunId,
    pub address: u32,
}

/// A call that was evaluated forwards, and can be run backwards with any number of demands.
#[derive(Clone, Copy, Debug)]
pub struct Evaluated {
    pub(super) frame: Frame,
    pub result: Cell,
}

/// What is left of a block.
#[derive(Clone, Copy)]
struct Code<'p> {
    frame: Frame,
    steps: &'p [Step],
    tail: &'p Tail,
    /// Where the frame of a tail call is recorded.
    link: u32,
}

impl<'p> Code<'p> {
    fn new(frame: Frame, block: &'p Block, link: u32) -> Code<'p> {
        Code {
            frame,
            steps: &block.steps,
            tail: &block.tail,
            link,
        }
    }
}

/// What waits for the value of a block: an address to store it at, and the code that goes on.
type Waiting<'p> = (u32, Option<Code<'p>>);

/// The demand semantics of one core program.
pub struct Evaluator<'p> {
    pub program: &'p core::Program,
    pub shapes: Rc<Shapes<'p>>,
    pub watch: Watch,
    error: Option<FunId>,
    pub(super) layouts: Vec<Layout<'p>>,
    pub(super) heap: Vec<Cell>,
    pub(super) demands: Demands,
    pub(super) fuel: Fuel,
    pub(super) work: u64,
    /// The pure value of each constructor that has been read as one.
    pub(super) values: FxHashMap<Node, Value>,
}

impl<'p> Evaluator<'p> {
    pub fn new(program: &'p core::Program, max_steps: u64) -> Evaluator<'p> {
        Evaluator {
            program,
            shapes: Rc::new(Shapes::new(&program.data)),
            layouts: program.functions.iter().map(Layout::new).collect(),
            watch: Watch::Never,
            error: program
                .surface
                .error
                .and_then(|id| program.written(crate::typed::tree::FunId(id))),
            heap: Vec::new(),
            demands: Demands::default(),
            fuel: Fuel::new(max_steps),
            work: 0,
            values: FxHashMap::default(),
        }
    }

    /// Forgets every call and starts counting steps again.
    pub fn reset(&mut self) {
        self.heap.clear();
        if !self.values.is_empty() {
            self.values = FxHashMap::default();
        }
        self.demands.clear();
        self.refuel();
    }

    /// Starts counting steps again.
    pub fn refuel(&mut self) {
        self.fuel.refill();
    }

    /// Changes the step limit, and starts counting steps again.
    pub fn limit(&mut self, max_steps: u64) {
        self.fuel = Fuel::new(max_steps);
    }

    /// The steps of both passes since this evaluator was made.
    pub fn work(&self) -> u64 {
        self.work
    }

    /// Evaluates a call on pure values. A type parameter without an argument is `nat`.
    pub fn apply(
        &mut self,
        function: FunId,
        type_args: &[Shape],
        args: &[Value],
    ) -> Result<Evaluated, Stop> {
        let shapes = self
            .shapes
            .params(self.program.function(function), type_args);
        let cells = args
            .iter()
            .zip(shapes)
            .map(|(arg, shape)| self.load(arg, shape));
        let cells = cells.collect::<Result<Vec<_>, _>>()?;
        self.call(function, &cells)
    }

    /// Evaluates a call on values that are in the heap already.
    pub fn call(&mut self, function: FunId, args: &[Cell]) -> Result<Evaluated, Stop> {
        let code = self.open(function)?;
        for (param, arg) in self.program.function(function).params.iter().zip(args) {
            self.set(self.address(code.frame, *param), *arg);
        }
        Ok(Evaluated {
            frame: code.frame,
            result: self.run(code)?,
        })
    }

    /// Puts a pure value in the heap, where its shared nodes stay shared.
    pub fn load(&mut self, value: &Value, shape: Shape) -> Result<Cell, Stop> {
        let root = self.allocate(1)?;
        let mut waiting = vec![(root, value, shape)];
        let mut loaded = FxHashMap::default();
        while let Some((address, value, shape)) = waiting.pop() {
            let key = value.id().map(|id| (id, shape));
            let cell = match (value, key.and_then(|key| loaded.get(&key))) {
                (_, Some(cell)) => *cell,
                (Value::Nat(n), _) => Cell::Nat(*n),
                (Value::Con(ctor, fields), _) => {
                    let start = self.allocate(fields.len())?;
                    let ctors = self.shapes.ctors(shape);
                    let typed = (start..).zip(fields.iter()).zip(&ctors[ctor.index]);
                    waiting.extend(typed.map(|((at, field), shape)| (at, field, *shape)));
                    Cell::con(*ctor, start)
                }
            };
            if let Some(key) = key {
                loaded.insert(key, cell);
            }
            let cell = self.suspend(cell, shape.thunks)?;
            self.set(address, cell);
        }
        Ok(self.get(root))
    }

    /// A value under `thunks` evaluated thunks.
    pub fn suspend(&mut self, mut cell: Cell, thunks: u32) -> Result<Cell, Stop> {
        for _ in 0..thunks {
            let address = self.allocate(1)?;
            self.set(address, cell);
            cell = Cell::Thunk(address);
        }
        Ok(cell)
    }

    /// The exact approximation of a value, all of which is computed for this.
    pub fn read(&mut self, cell: Cell) -> Result<Value, Stop> {
        Value::try_unfold(cell, |cell, seeds| self.unfold(cell, seeds))
    }

    /// Computes the outermost layer of a value, and lists its parts.
    pub fn unfold(&mut self, cell: Cell, parts: &mut Vec<Cell>) -> Result<Layer, Stop> {
        self.spend(STEPS_PER_PART)?;
        Ok(match cell {
            Cell::Thunk(address) => {
                parts.push(self.force(address)?);
                Layer::Con(CtorId::THUNK)
            }
            Cell::Con {
                data,
                index,
                fields,
            } => {
                let ctor = DataId(data as usize).ctor(index as usize);
                let arity = self.program.ctor(ctor).fields.len();
                parts.extend(&self.heap[fields as usize..][..arity]);
                Layer::Con(ctor)
            }
            _ => Layer::Done(Value::Nat(self.number(cell)?)),
        })
    }

    fn force(&mut self, address: u32) -> Result<Cell, Stop> {
        if let Some(code) = self.pending(address) {
            let value = self.run(code)?;
            self.set(address, value);
        }
        Ok(self.get(address))
    }

    /// The code of the suspension at `address`, unless its value is known.
    fn pending(&self, address: u32) -> Option<Code<'p>> {
        let Cell::Suspended {
            function,
            var,
            frame,
        } = self.get(address)
        else {
            return None;
        };
        let block = self.layouts[function as usize].suspended(VarId(var as usize));
        let frame = Frame {
            function: FunId(function as usize),
            address: frame,
        };
        Some(Code::new(frame, block, address - SUSPENSION + LINK))
    }

    fn run(&mut self, mut code: Code<'p>) -> Result<Cell, Stop> {
        let mut stack: Vec<Waiting<'p>> = Vec::new();
        loop {
            if let Some((step, rest)) = code.steps.split_first() {
                code.steps = rest;
                if let Step::Let(var, rhs) = step {
                    code = self.bind(*var, rhs, code, &mut stack)?;
                }
                continue;
            }
            code = match code.tail {
                Tail::Call(call) => self.enter(code.frame, call, code.link)?,
                Tail::Case(scrutinee, arms) => {
                    let (arm, cell) = self.choose(code.frame, scrutinee, arms)?;
                    for (position, field) in (0..).zip(&arm.fields) {
                        let value = match cell {
                            Cell::Con { fields, .. } => self.get(fields + position),
                            _ => Cell::Nat(self.number(cell)? - 1),
                        };
                        self.set(self.address(code.frame, *field), value);
                    }
                    Code::new(code.frame, &arm.body, code.link)
                }
                Tail::Value(value) => {
                    let value = self.value(code.frame, value)?;
                    loop {
                        let Some((address, next)) = stack.pop() else {
                            return Ok(value);
                        };
                        self.set(address, value);
                        if let Some(next) = next {
                            break next;
                        }
                    }
                }
            };
        }
    }

    /// Starts on `let var := rhs in rest`, and returns the code to run next.
    fn bind(
        &mut self,
        var: VarId,
        rhs: &'p Rhs,
        rest: Code<'p>,
        stack: &mut Vec<Waiting<'p>>,
    ) -> Result<Code<'p>, Stop> {
        let frame = rest.frame;
        let address = self.address(frame, var);
        let value = match rhs {
            Rhs::Value(value) => self.value(frame, value)?,
            Rhs::Lazy(_) => {
                let suspension = Cell::Suspended {
                    function: frame.function.0 as u32,
                    var: var.0 as u32,
                    frame: frame.address,
                };
                self.set(address + SUSPENSION, suspension);
                Cell::Thunk(address + SUSPENSION)
            }
            Rhs::Force(thunk) => {
                let Cell::Thunk(target) = self.variable(frame, *thunk) else {
                    unreachable!("only a thunk is forced");
                };
                if let Some(code) = self.pending(target) {
                    stack.extend([(address, Some(rest)), (target, None)]);
                    return Ok(code);
                }
                self.get(target)
            }
            Rhs::Call(call) => {
                stack.push((address, Some(rest)));
                return self.enter(frame, call, address + LINK);
            }
            Rhs::Block(block) => {
                stack.push((address, Some(rest)));
                return Ok(Code::new(frame, block, address + LINK));
            }
        };
        self.set(address, value);
        Ok(rest)
    }

    /// The body of a function in a new frame.
    fn open(&mut self, function: FunId) -> Result<Code<'p>, Stop> {
        let address = self.allocate(self.layouts[function.0].size)?;
        let body = &self.program.function(function).body;
        Ok(Code::new(Frame { function, address }, body, address))
    }

    fn enter(&mut self, caller: Frame, call: &core::Call, link: u32) -> Result<Code<'p>, Stop> {
        let code = self.open(call.function)?;
        let params = &self.program.function(call.function).params;
        for (param, arg) in params.iter().zip(&call.args) {
            let value = self.value(caller, arg)?;
            self.set(self.address(code.frame, *param), value);
        }
        self.set(link, Cell::Link(code.frame.address));
        self.watch_for(Watch::Computed, code.frame)?;
        Ok(code)
    }

    /// Stops at a call of `error`, if this is the time to.
    pub(super) fn watch_for(&self, time: Watch, frame: Frame) -> Result<(), Stop> {
        if self.watch != time || self.error != Some(frame.function) {
            return Ok(());
        }
        let place = self.variable(frame, self.program.function(frame.function).params[0]);
        Err(Stop::Failed(
            self.program.surface.failures[self.number(place)? as usize],
        ))
    }

    /// The arm that a case takes, and the value of its scrutinee.
    pub(super) fn choose(
        &mut self,
        frame: Frame,
        scrutinee: &core::Value,
        arms: &'p [Arm],
    ) -> Result<(&'p Arm, Cell), Stop> {
        let cell = self.value(frame, scrutinee)?;
        let index = match cell {
            Cell::Con { index, .. } => index as usize,
            _ => usize::from(self.number(cell)? > 0),
        };
        Ok((&arms[index], cell))
    }

    pub(super) fn value(&mut self, frame: Frame, value: &core::Value) -> Result<Cell, Stop> {
        Ok(match value {
            core::Value::Var(var) => self.variable(frame, *var),
            core::Value::Nat(n) => Cell::Nat(*n),
            core::Value::Con(CtorId::ZERO, ..) => Cell::Nat(0),
            core::Value::Con(CtorId::SUCC, _, operand) => {
                self.compute(frame, core::Prim::Add, operand)?
            }
            core::Value::Con(ctor, _, fields) if fields.is_empty() => Cell::con(*ctor, 0),
            core::Value::Con(ctor, _, fields) => {
                let start = self.allocate(fields.len())?;
                for (address, field) in (start..).zip(fields) {
                    let field = self.value(frame, field)?;
                    self.set(address, field);
                }
                Cell::con(*ctor, start)
            }
            core::Value::Thunk(inner) => {
                let inner = self.value(frame, inner)?;
                self.suspend(inner, 1)?
            }
            core::Value::Prim(prim, operands) if prim.is_foreign() => {
                self.compute_foreign(frame, *prim, operands)?
            }
            core::Value::Prim(prim, operands) => self.compute(frame, *prim, operands)?,
        })
    }

    /// A missing second operand is 1, which makes the successor an addition.
    fn compute(
        &mut self,
        frame: Frame,
        prim: core::Prim,
        operands: &[core::Value],
    ) -> Result<Cell, Stop> {
        let mut numbers = [1; 2];
        for (number, operand) in numbers.iter_mut().zip(operands) {
            *number = match self.value(frame, operand)? {
                Cell::Nat(n) => n,
                Cell::Con { index, .. } => u64::from(index as usize == CtorId::TRUE.index),
                unknown => return Ok(unknown),
            };
        }
        Ok(match prim::apply(prim, numbers[0], numbers[1]) {
            Some(Scalar::Nat(n)) => Cell::Nat(n),
            Some(Scalar::Bool(true)) => Cell::con(CtorId::TRUE, 0),
            Some(Scalar::Bool(false)) => Cell::con(CtorId::FALSE, 0),
            None => Cell::Overflow(frame.function),
        })
    }

    fn compute_foreign(
        &mut self,
        frame: Frame,
        prim: core::Prim,
        operands: &[core::Value],
    ) -> Result<Cell, Stop> {
        let (mut numbers, program) = ([Some(0); 2], self.program);
        for (number, operand) in numbers.iter_mut().zip(operands) {
            let open = |heap: &[Cell], cell: Cell| {
                let [data, index, fields] = cell.node()?.map(|part| part as usize);
                let ctor = DataId(data).ctor(index);
                Some((
                    ctor,
                    heap[fields..][..program.ctor(ctor).fields.len()].to_vec(),
                ))
            };
            *number = match self.value(frame, operand)? {
                Cell::Nat(n) => Some(n.into()),
                tree => numeral::read(tree, &|cell| open(&self.heap, cell)),
            };
        }
        match numbers[0]
            .zip(numbers[1])
            .and_then(|(a, b)| on_integers(prim, a, b))
        {
            Some((data, value)) => self.load(
                &Value::numeral(data, value),
                self.shapes.instance(data, Vec::new()),
            ),
            None => Ok(Cell::Overflow(frame.function)),
        }
    }

    fn number(&self, cell: Cell) -> Result<u64, Stop> {
        match cell {
            Cell::Nat(n) => Ok(n),
            Cell::Overflow(function) => Err(Stop::Overflow(self.program.function(function).span)),
            _ => unreachable!("the core is well typed"),
        }
    }

    pub(super) fn address(&self, frame: Frame, var: VarId) -> u32 {
        frame.address + self.layouts[frame.function.0].offset(var)
    }

    pub(super) fn variable(&self, frame: Frame, var: VarId) -> Cell {
        self.get(self.address(frame, var))
    }

    pub(super) fn get(&self, address: u32) -> Cell {
        self.heap[address as usize]
    }

    fn set(&mut self, address: u32, cell: Cell) {
        self.heap[address as usize] = cell;
    }

    pub(super) fn spend(&mut self, steps: usize) -> Result<(), Stop> {
        self.work += steps as u64;
        self.fuel.spend(steps)
    }

    fn allocate(&mut self, cells: usize) -> Result<u32, Stop> {
        self.spend(cells)?;
        let start = self.heap.len();
        if self.heap.capacity() < start + cells {
            // Doubling would ask for far more memory than the step limit promises.
            let more = cells + start / 4 + 1024;
            self.heap
                .try_reserve_exact(more)
                .map_err(|_| Stop::OutOfMemory)?;
        }
        self.heap.resize(start + cells, Cell::Unset);
        u32::try_from(start + cells).map_err(|_| Stop::OutOfMemory)?;
        Ok(start as u32)
    }
}
