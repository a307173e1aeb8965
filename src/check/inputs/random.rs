//! Random values of any type. One [`Style`] governs a whole value, because worst cases are regular:
//! sorted, reversed, all equal, or leaning to one side.

use crate::check::lab::Lab;
use crate::eval::{Shape, Value};
use crate::typed::tree::FunId;
use crate::typed::types::DataId;
use crate::typed::types::Type;

/// The sequence of the numbers in a value.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Order {
    Ascending,
    Descending,
    Equal,
    /// Lowest, highest, second lowest, and so on.
    Zigzag,
    /// Ascending, but for one number in ten.
    NearlyAscending,
    /// Random numbers up to this one.
    UpTo(u64),
}

/// Which of a constructor's fields gets the size.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Lean {
    Even,
    First,
    Last,
    /// One field, chosen anew at each constructor.
    Wandering,
    Random,
}

#[derive(Clone, Copy, Debug)]
pub struct Style {
    /// About how many constructors a value has.
    pub size: usize,
    pub order: Order,
    lean: Lean,
    /// Number a tree as a search tree and not as a heap.
    in_order: bool,
    /// The size of the structures inside a structure.
    inner: usize,
    /// Build users' types with the file's own functions, which keep invariants that chance does not.
    by_functions: bool,
}

impl Style {
    /// `variant` goes through the leanings.
    pub fn regular(size: usize, order: Order, variant: usize) -> Style {
        Style {
            size,
            order,
            lean: [Lean::Last, Lean::First, Lean::Even][variant % 3],
            in_order: true,
            inner: 2,
            by_functions: false,
        }
    }

    pub fn random(lab: &mut Lab, size: usize) -> Style {
        use {Lean::*, Order::*};
        let top = size as u64;
        let orders = [
            Ascending,
            Ascending,
            Descending,
            Descending,
            Equal,
            Zigzag,
            NearlyAscending,
            UpTo(1),
            UpTo(3),
            UpTo(top),
            UpTo(top),
            UpTo(4 * top + 100),
        ];
        Style {
            size,
            order: orders[lab.rng.usize(..orders.len())],
            lean: [Even, First, Last, Wandering, Random][lab.rng.usize(..5)],
            in_order: lab.chance(65),
            inner: match lab.chance(15) {
                true => size,
                false => lab.scale(size.isqrt() + 2),
            },
            by_functions: lab.chance(40),
        }
    }
}

pub struct Generator {
    pub style: Style,
    /// Numbers that the program mentions, which random numbers would seldom hit.
    constants: Vec<u64>,
    /// What a regular sequence starts from.
    pub base: u64,
    count: u64,
    /// How many more parts the value may have. Nested types double in size at each level.
    room: usize,
}

impl Generator {
    pub fn new(style: Style, constants: &[u64]) -> Generator {
        Generator {
            style,
            constants: constants.to_vec(),
            base: 0,
            count: 0,
            room: 0,
        }
    }

    /// Starts the sequence of numbers again.
    pub fn restart(&mut self) {
        self.count = 0;
    }

    /// The next number of the sequence.
    pub fn number(&mut self, lab: &mut Lab) -> u64 {
        let (count, top) = (self.count, self.style.size as u64);
        self.count += 1;
        let number = match self.style.order {
            Order::NearlyAscending if lab.chance(10) => lab.rng.u64(..=top),
            Order::Ascending | Order::NearlyAscending => count,
            Order::Descending => top.saturating_sub(count),
            Order::Equal => 0,
            Order::Zigzag if count % 2 == 0 => count / 2,
            Order::Zigzag => top.saturating_sub(count / 2),
            Order::UpTo(most) => match lab.pick(&self.constants) {
                Some(constant) if lab.chance(15) => return constant,
                _ => lab.rng.u64(..=most),
            },
        };
        self.base.saturating_add(number)
    }

    /// A value of about `size`; `None` if the type is empty.
    pub fn value(&mut self, lab: &mut Lab, shape: Shape, mut size: usize) -> Option<Value> {
        let room = 24 * size + 400;
        if self.style.by_functions {
            self.room = room;
            if let Some(value) = self.build(lab, shape.bare(), size, room) {
                return Some(value);
            }
        }
        loop {
            self.room = room;
            let value = self.grow(lab, shape.bare(), size);
            if value.is_some() || size == 0 {
                return value;
            }
            size = lab.rng.usize(..size.min(10));
        }
    }

    fn grow(&mut self, lab: &mut Lab, shape: Shape, size: usize) -> Option<Value> {
        lab.count(4);
        self.room = self.room.checked_sub(1)?;
        if lab.space.is_number(shape) {
            return Some(Value::Nat(self.number(lab)));
        }
        let data = lab.shapes.data(shape);
        if data.is_binary() || data == DataId::ASCII {
            return Some(Value::spread(data, self.number(lab), self.style.size));
        }
        let index = choose_ctor(lab, shape, size)?;
        let ctors = lab.shapes.ctors(shape);
        let fields = &ctors[index];
        let recursive = lab.space.recursive_fields(shape, index);
        let sizes = self.share(lab, fields, &recursive, size.saturating_sub(1));

        let mut order: Vec<usize> = (0..fields.len()).collect();
        order.sort_by_key(|field| recursive[*field]);
        let branches = recursive.iter().filter(|recursive| **recursive).count();
        if self.style.in_order && branches > 1 {
            order[..=fields.len() - branches].rotate_right(1);
        }
        let mut values = vec![Value::UNDEFINED; fields.len()];
        for field in order {
            values[field] = self.grow(lab, fields[field].bare(), sizes[field])?;
        }
        Some(Value::con(lab.shapes.data(shape).ctor(index), values))
    }

    /// Divides `size` among fields: the recursive ones if there are any, else those that can grow.
    fn share(
        &self,
        lab: &mut Lab,
        fields: &[Shape],
        recursive: &[bool],
        mut size: usize,
    ) -> Vec<usize> {
        let mut sizes = vec![0; fields.len()];
        let mut main = Vec::new();
        for (position, field) in fields.iter().enumerate() {
            if recursive[position] || (!recursive.contains(&true) && lab.space.grows(*field)) {
                main.push(position);
            } else if lab.space.grows(*field) {
                sizes[position] = lab.rng.usize(..=self.style.inner.min(size));
                size -= sizes[position];
            }
        }
        match self.style.lean {
            Lean::Last => main.reverse(),
            Lean::Wandering | Lean::Random => lab.rng.shuffle(&mut main),
            Lean::Even | Lean::First => {}
        }
        for (done, field) in main.iter().enumerate() {
            sizes[*field] = match self.style.lean {
                Lean::Even => size.div_ceil(main.len() - done),
                Lean::Random if done + 1 < main.len() => lab.rng.usize(..=size),
                _ => size,
            };
            size -= sizes[*field];
        }
        sizes
    }

    /// Applies the file's functions that return this type, `size` times over.
    fn build(&mut self, lab: &mut Lab, shape: Shape, size: usize, room: usize) -> Option<Value> {
        let makers = lab.space.makers(shape).iter();
        let makers = makers.filter_map(|id| Some((*id, parameters(lab, *id, shape)?)));
        let (growers, starters): (Vec<_>, Vec<_>) = makers.partition(|(_, p)| p.contains(&shape));
        let favourite = lab.pick(&growers)?;
        let first = match lab.pick(&starters) {
            Some(starter) => self.apply(lab, &starter, shape, &[])?,
            None => self.grow(lab, shape, 0)?,
        };
        let mut made = vec![first];
        let varied = lab.chance(30);
        for _ in 0..size.min(200) {
            let maker = match varied && lab.chance(40) {
                true => lab.pick(&growers)?,
                false => favourite.clone(),
            };
            let value = self.apply(lab, &maker, shape, &made)?;
            let parts = value.parts().take(room).count();
            lab.count(parts / 4);
            if parts == room {
                break;
            }
            made.push(value);
        }
        made.pop()
    }

    /// The first parameter of type `shape` gets the latest value made, and others get any.
    fn apply(
        &mut self,
        lab: &mut Lab,
        (function, params): &(FunId, Vec<Shape>),
        shape: Shape,
        made: &[Value],
    ) -> Option<Value> {
        let mut latest = made.last().cloned();
        let mut args = Vec::new();
        for param in params {
            args.push(match *param == shape {
                true => latest.take().or_else(|| lab.pick(made))?,
                false => self.grow(lab, *param, self.style.inner.min(4))?,
            });
        }
        lab.interpreter.call(*function, &args).ok()
    }
}

/// A constructor that can use up `size`, or one that ends the recursion when none is left.
fn choose_ctor(lab: &mut Lab, shape: Shape, size: usize) -> Option<usize> {
    let mut choices = match size == 0 && lab.space.grows(shape) {
        true => lab.space.lowest_ctors(shape),
        false => lab.space.usable_ctors(shape),
    };
    if size > 0 {
        let ctors = lab.shapes.ctors(shape);
        let mut rank = |ctor: usize| {
            let recursive = lab.space.recursive_fields(shape, ctor).contains(&true);
            (
                recursive,
                ctors[ctor].iter().any(|field| lab.space.grows(*field)),
            )
        };
        let best = choices.iter().map(|ctor| rank(*ctor)).max()?;
        choices.retain(|ctor| rank(*ctor) == best);
    }
    lab.pick(&choices)
}

/// The parameters of a function at the type arguments that make it return `shape`, if any do.
fn parameters(lab: &Lab, function: FunId, shape: Shape) -> Option<Vec<Shape>> {
    let function = &lab.subject.typed.functions[function.0];
    let mut type_args = vec![Shape::NAT; function.type_params.len()];
    let result = &function.result;
    lab.shapes.bind(result, shape, &mut type_args);
    let of = |ty: &Type| lab.shapes.of(ty, &type_args).bare();
    let params = function
        .params
        .iter()
        .map(|param| of(&function.variables[param.0].ty));
    (of(result) == shape).then(|| params.collect())
}
