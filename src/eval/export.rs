//! Reads values and demands out of the evaluator, whole or abridged.

use super::demands::Demand;
use super::error::{Fuel, Stop};
use super::forward::{Cell, Evaluated, Evaluator};
use super::shape::Shape;
use super::sharing;
use super::value::{Layer, Value};
use crate::core::tree::CtorId;

/// How many constructors and numbers of one value a story shows.
const SHOWN_PARTS: usize = 21;

/// How long a story may compute to show an argument that the call itself did not need.
const STEPS_TO_SHOW: u64 = 20_000;

impl Evaluator<'_> {
    pub(super) fn export_inputs(
        &mut self,
        call: &Evaluated,
        demands: impl IntoIterator<Item = Demand>,
    ) -> Result<Vec<Value>, Stop> {
        let params = &self.program.function(call.frame.function).params;
        let inputs = params.iter().zip(demands);
        inputs
            .map(|(param, demand)| self.export(self.variable(call.frame, *param), demand))
            .collect()
    }

    /// A demand on `cell` as an approximation of its value.
    pub fn export(&mut self, cell: Cell, demand: Demand) -> Result<Value, Stop> {
        let mut parts = Vec::new();
        Value::try_unfold((cell, demand), |seed, seeds| {
            self.unfold_demanded(seed, &mut parts, seeds)
        })
    }

    /// The pure value of a cell down to `depth` constructors, with the numbers and booleans in
    /// those. What lies deeper is not computed, and is [`Value::ELIDED`].
    pub fn read_top(&mut self, cell: Cell, shape: Shape, depth: usize) -> Result<Value, Stop> {
        let mut parts = Vec::new();
        Value::try_unfold((cell, shape, depth), |(mut cell, shape, depth), seeds| {
            if depth == 0 && !self.shapes.data(shape).is_flat() {
                return Ok(Layer::Done(Value::ELIDED));
            }
            loop {
                parts.clear();
                match self.unfold(cell, &mut parts)? {
                    Layer::Con(CtorId::THUNK) => cell = parts[0],
                    Layer::Con(ctor) => {
                        let ctors = self.shapes.ctors(shape);
                        let fields = parts.iter().zip(&ctors[ctor.index]);
                        seeds.extend(fields.map(|(part, shape)| (*part, *shape, depth - 1)));
                        return Ok(Layer::Con(ctor));
                    }
                    done => return Ok(done),
                }
            }
        })
    }

    /// The pure value of a cell, all of which is computed for this. It shares the nodes that it has
    /// in common with itself and with the values read before, and only the others take steps.
    pub fn read_pure(&mut self, cell: Cell) -> Result<Value, Stop> {
        let mut known = std::mem::take(&mut self.values);
        let value = sharing::try_fold(
            cell,
            &mut known,
            |cell| cell.node(),
            |cell, parts| self.unfold(cell, parts),
            |layer, mut parts| match layer {
                Layer::Con(CtorId::THUNK) => parts.next().expect("a thunk holds a value"),
                _ => sharing::close(layer, parts),
            },
        );
        self.values = known;
        value
    }

    pub(super) fn unfold_demanded(
        &mut self,
        (cell, demand): (Cell, Demand),
        parts: &mut Vec<Cell>,
        seeds: &mut Vec<(Cell, Demand)>,
    ) -> Result<Layer, Stop> {
        if matches!(cell, Cell::Thunk(_)) && demand == Demand::LEAST {
            return Ok(Layer::Done(Value::UNDEFINED));
        }
        let layer = self.unfold(cell, parts)?;
        let parts = parts.drain(..).enumerate();
        seeds.extend(parts.map(|(position, part)| (part, self.demands.part(demand, position))));
        Ok(layer)
    }

    /// Runs `action` on steps of its own, so that telling a story cannot stop a run.
    pub(super) fn aside<R>(&mut self, action: impl FnOnce(&mut Self) -> R) -> R {
        let saved = std::mem::replace(&mut self.fuel, Fuel::new(STEPS_TO_SHOW));
        let heap = self.heap.len();
        let result = action(self);
        self.fuel = saved;
        // What stays in the heap counts, so that the step limit still bounds memory.
        _ = self.fuel.spend(self.heap.len() - heap);
        result
    }

    /// The start of a value, with `...` for what is too long or too slow to show.
    pub(super) fn glimpse<S>(
        &mut self,
        seed: S,
        mut grow: impl FnMut(&mut Self, S, &mut Vec<S>) -> Result<Layer, Stop>,
    ) -> Value {
        if self.fuel.spend(0).is_err() {
            return Value::ELIDED;
        }
        let mut shown = 0;
        self.aside(|this| {
            Value::unfold(seed, |seed, seeds| {
                let layer = (shown < SHOWN_PARTS).then(|| grow(this, seed, seeds));
                let layer = layer
                    .and_then(Result::ok)
                    .unwrap_or(Layer::Done(Value::ELIDED));
                shown += usize::from(!matches!(layer, Layer::Con(CtorId::THUNK)));
                layer
            })
        })
    }
}
