//! The values of a type: whether there are any, whether they can be large, and all those of a size.

use std::collections::HashMap;
use std::rc::Rc;

use crate::check::subject::Subject;
use crate::core::tree::{DataDecl, DataId, Type};
use crate::eval::{Shape, Shapes, Value, translated};
use crate::typed::tree::FunId;

/// A type whose lowest value is higher than this counts as empty.
const MAX_HEIGHT: usize = 24;
/// Enumeration stops at a size with more values than this.
const MAX_VALUES: usize = 40_000;
/// Or at one that takes more pairs of a type and a size. A nested type can have twice as many at each size.
const MAX_SIZED: usize = 50_000;

/// What enumeration goes by: 1 for a constructor with fields, and `n` for the number `n`.
pub fn size(values: &[Value]) -> u64 {
    let weight = |part: &Value| match part {
        Value::Nat(n) => *n,
        Value::Con(_, fields) => u64::from(!fields.is_empty()),
    };
    let parts = values.iter().flat_map(Value::parts);
    parts.map(weight).fold(0, u64::saturating_add)
}

/// What users call the size of an input: the length of a list, the nodes of a tree, or a number.
pub fn length(data: &[DataDecl], value: &Value) -> u64 {
    let is_node = |part: &&Value| {
        part.ctor().is_some_and(|ctor| {
            let decl = &data[ctor.data.0];
            let mut fields = decl.ctors[ctor.index].fields.iter();
            !ctor.data.is_flat() && fields.any(|field| mentions_group(decl, &field.ty))
        })
    };
    match value {
        Value::Nat(n) => *n,
        Value::Con(ctor, _) if ctor.data.is_binary() => value.integer().map_or(u64::MAX, |n| {
            n.unsigned_abs().try_into().unwrap_or(u64::MAX)
        }),
        Value::Con(..) => value.parts().filter(is_node).count() as u64,
    }
}

fn mentions_group(decl: &DataDecl, ty: &Type) -> bool {
    ty.any(&|ty| matches!(ty, Type::Data(data, _) if decl.group.contains(data)))
}

pub struct Space<'p> {
    data: &'p [DataDecl],
    shapes: Rc<Shapes<'p>>,
    /// The file's first-order functions, by the type that they return.
    makers: HashMap<DataId, Vec<FunId>>,
    fits: HashMap<(Shape, usize), bool>,
    grows: HashMap<Shape, bool>,
    sized: HashMap<(Shape, u64), Option<Rc<[Value]>>>,
}

impl<'p> Space<'p> {
    pub fn new(subject: Subject<'p>, shapes: Rc<Shapes<'p>>) -> Space<'p> {
        let mut makers: HashMap<DataId, Vec<FunId>> = HashMap::new();
        for id in translated(subject.typed) {
            let function = &subject.typed.functions[id.0];
            let mut params = function.params.iter().map(|p| &function.variables[p.0].ty);
            let data = shapes.data(shapes.of(&function.result, &[]));
            if data > DataId::T && !data.is_flat() && !params.any(|ty| matches!(ty, Type::Fun(..)))
            {
                makers.entry(data).or_default().push(id);
            }
        }
        Space {
            data: &subject.core.data,
            shapes,
            makers,
            fits: HashMap::new(),
            grows: HashMap::new(),
            sized: HashMap::new(),
        }
    }

    /// The functions that return a user's type.
    pub fn makers(&self, shape: Shape) -> &[FunId] {
        let makers = self.makers.get(&self.shapes.data(shape));
        makers.map_or(&[], Vec::as_slice)
    }

    pub fn is_number(&self, shape: Shape) -> bool {
        self.shapes.data(shape) == DataId::NAT
    }

    /// For each field of a constructor, whether it leads back to the constructor's type.
    pub fn recursive_fields(&self, shape: Shape, ctor: usize) -> Vec<bool> {
        let decl = &self.data[self.shapes.data(shape).0];
        let fields = decl.ctors[ctor].fields.iter();
        fields
            .map(|field| mentions_group(decl, &field.ty))
            .collect()
    }

    /// Whether the type has values with any number of constructors.
    pub fn grows(&mut self, shape: Shape) -> bool {
        let shape = shape.bare();
        if let Some(known) = self.grows.get(&shape) {
            return *known;
        }
        let ctors = self.shapes.ctors(shape);
        let recursive = (0..ctors.len()).any(|c| self.recursive_fields(shape, c).contains(&true));
        let grows = !self.shapes.data(shape).is_flat()
            && (recursive || ctors.iter().flatten().any(|field| self.grows(*field)));
        self.grows.insert(shape, grows);
        grows
    }

    fn fits(&mut self, shape: Shape, height: usize) -> bool {
        let key = (shape.bare(), height);
        if let Some(known) = self.fits.get(&key) {
            return *known;
        }
        let fits = self.is_number(shape) || !self.ctors_within(shape, height).is_empty();
        self.fits.insert(key, fits);
        fits
    }

    fn ctors_within(&mut self, shape: Shape, height: usize) -> Vec<usize> {
        let ctors = self.shapes.ctors(shape);
        (0..ctors.len())
            .filter(|c| {
                ctors[*c]
                    .iter()
                    .all(|f| height > 0 && self.fits(*f, height - 1))
            })
            .collect()
    }

    pub fn is_inhabited(&mut self, shape: Shape) -> bool {
        (0..=MAX_HEIGHT).any(|height| self.fits(shape, height))
    }

    /// The constructors that can be given fields.
    pub fn usable_ctors(&mut self, shape: Shape) -> Vec<usize> {
        let ctors = self.shapes.ctors(shape);
        (0..ctors.len())
            .filter(|c| ctors[*c].iter().all(|field| self.is_inhabited(*field)))
            .collect()
    }

    /// The constructors that start the lowest values. Choosing these ends any recursion.
    pub fn lowest_ctors(&mut self, shape: Shape) -> Vec<usize> {
        let height = (0..=MAX_HEIGHT).find(|height| self.fits(shape, *height));
        height.map_or_else(Vec::new, |height| self.ctors_within(shape, height))
    }

    /// Every value of exactly this [`size`], with 0 for each element; `None` if they are too many.
    fn values(&mut self, shape: Shape, size: u64) -> Option<Rc<[Value]>> {
        if self.sized.len() > MAX_SIZED {
            self.sized.clear();
            return None;
        }
        let key = (shape.bare(), size);
        if !self.sized.contains_key(&key) {
            let values = self.enumerate(shape.bare(), size);
            self.sized.insert(key, values.map(Rc::from));
        }
        self.sized[&key].clone()
    }

    fn enumerate(&mut self, shape: Shape, size: u64) -> Option<Vec<Value>> {
        if self.is_number(shape) {
            let exists = shape != Shape::ELEMENT || size == 0;
            return Some(Vec::from_iter(exists.then_some(Value::Nat(size))));
        }
        let mut values = Vec::new();
        for (index, fields) in self.shapes.ctors(shape).iter().enumerate() {
            if let Some(rest) = size.checked_sub(u64::from(!fields.is_empty())) {
                let ctor = self.shapes.data(shape).ctor(index);
                let tuples = self.tuples(fields, rest)?.into_iter();
                values.extend(tuples.map(|fields| Value::con(ctor, fields)));
            }
        }
        (values.len() <= MAX_VALUES).then_some(values)
    }

    /// Every sequence of values of these types whose sizes add up to `size`.
    pub fn tuples(&mut self, shapes: &[Shape], size: u64) -> Option<Vec<Vec<Value>>> {
        let Some((last, others)) = shapes.split_last() else {
            return Some(Vec::from_iter((size == 0).then(Vec::new)));
        };
        let mut tuples = Vec::new();
        for share in if others.is_empty() { size } else { 0 }..=size {
            let values = self.values(*last, share)?;
            if values.is_empty() {
                continue;
            }
            let starts = self.tuples(others, size - share)?;
            if tuples.len() + starts.len() * values.len() > MAX_VALUES {
                return None;
            }
            for start in starts {
                let extend = |value: &Value| start.iter().chain([value]).cloned().collect();
                tuples.extend(values.iter().map(extend));
            }
        }
        Some(tuples)
    }

    /// The parts of a pure value with their types, in the order of [`Value::parts`].
    pub fn sites<'v>(&self, value: &'v Value, shape: Shape) -> Vec<(&'v Value, Shape)> {
        let mut sites = Vec::new();
        let mut waiting = vec![(value, shape.bare())];
        while let Some((value, shape)) = waiting.pop() {
            sites.push((value, shape));
            if let Value::Con(ctor, fields) = value {
                let ctors = self.shapes.ctors(shape);
                let typed = fields.iter().zip(&ctors[ctor.index]).rev();
                waiting.extend(typed.map(|(field, shape)| (field, shape.bare())));
            }
        }
        sites
    }

    /// The fields of a pure value that have its own type.
    pub fn children<'v>(&self, value: &'v Value, shape: Shape) -> Vec<&'v Value> {
        let Value::Con(ctor, fields) = value else {
            return Vec::new();
        };
        let ctors = self.shapes.ctors(shape.bare());
        let typed = fields.iter().zip(&ctors[ctor.index]);
        let alike = typed.filter(|(_, field)| field.bare() == shape.bare());
        alike.map(|(child, _)| child).collect()
    }

    /// Numbers the elements, so that a reader can tell them apart.
    pub fn label(&self, values: &[Value], shapes: &[Shape]) -> Vec<Value> {
        let mut labels = (0..).map(Value::Nat);
        let label = |(value, shape): (&Value, &Shape)| {
            let mut sites = self.sites(value, *shape).into_iter();
            value.rewrite(|_| {
                let (_, shape) = sites.next()?;
                (shape == Shape::ELEMENT).then(|| labels.next())?
            })
        };
        values.iter().zip(shapes).map(label).collect()
    }
}
