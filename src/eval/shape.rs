//! Closed core types, interned, so that polymorphic recursion does not make them large.

use std::cell::RefCell;
use std::rc::Rc;

use indexmap::IndexMap;

use super::value::{Layer, Value};
use crate::core::tree::{CtorId, DataDecl, DataId, Function, Type};

/// A data type with its arguments, under some number of `T`s.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Shape {
    pub thunks: u32,
    instance: u32,
}

impl Shape {
    pub const NAT: Shape = Shape {
        thunks: 0,
        instance: 0,
    };

    /// Stands for a type parameter. Its values are numbers, which the program cannot look at.
    pub const ELEMENT: Shape = Shape {
        thunks: 0,
        instance: 1,
    };

    /// Without its outer `T`s.
    pub fn bare(self) -> Shape {
        Shape { thunks: 0, ..self }
    }

    /// Under `more` further `T`s.
    pub fn suspended(self, more: u32) -> Shape {
        Shape {
            thunks: self.thunks + more,
            ..self
        }
    }

    /// Without its outermost `T`, if it has one.
    pub fn forced(self) -> Option<Shape> {
        let thunks = self.thunks.checked_sub(1)?;
        Some(Shape { thunks, ..self })
    }
}

/// For each constructor, the shapes of its fields.
pub type Ctors = Rc<[Vec<Shape>]>;
type Instance = (DataId, Vec<Shape>);

pub struct Shapes<'p> {
    data: &'p [DataDecl],
    instances: RefCell<IndexMap<Instance, Option<Ctors>>>,
}

impl<'p> Shapes<'p> {
    /// `data` is a core program's, where lazy fields are under `T`.
    pub fn new(data: &'p [DataDecl]) -> Shapes<'p> {
        let nat = (DataId::NAT, Vec::new());
        let element = (DataId::NAT, vec![Shape::NAT]);
        let instances = IndexMap::from([(nat, None), (element, None)]);
        Shapes {
            data,
            instances: RefCell::new(instances),
        }
    }

    pub fn instance(&self, data: DataId, args: Vec<Shape>) -> Shape {
        let mut instances = self.instances.borrow_mut();
        let entry = instances.entry((data, args));
        let instance = entry.index() as u32;
        entry.or_default();
        Shape {
            thunks: 0,
            instance,
        }
    }

    /// `ty` at the type arguments `args`. A type variable without an argument is `nat`.
    pub fn of(&self, ty: &Type, args: &[Shape]) -> Shape {
        match ty {
            Type::Var(index) => args.get(*index).copied().unwrap_or(Shape::NAT),
            Type::Thunk(ty) => self.of(ty, args).suspended(1),
            Type::Data(data, _) if data.given_index().is_some() => Shape::NAT,
            Type::Data(data, types) => {
                self.instance(*data, types.iter().map(|ty| self.of(ty, args)).collect())
            }
            Type::Fun(..) | Type::ApproxVar(_) | Type::Prop => Shape::NAT,
        }
    }

    /// Sets the type arguments in `args` that make `ty` the same as `shape`, as far as any do.
    pub fn bind(&self, ty: &Type, shape: Shape, args: &mut [Shape]) {
        match ty {
            Type::Var(index) => args[*index] = shape,
            Type::Thunk(ty) => self.bind(ty, shape.forced().unwrap_or(shape), args),
            Type::Data(data, types) if *data == self.data(shape) => {
                for (ty, shape) in types.iter().zip(self.args(shape)) {
                    self.bind(ty, shape, args);
                }
            }
            _ => {}
        }
    }

    pub fn params(&self, function: &Function, args: &[Shape]) -> Vec<Shape> {
        let types = function.params.iter().map(|p| function.var_type(*p));
        types.map(|ty| self.of(ty, args)).collect()
    }

    pub fn data(&self, shape: Shape) -> DataId {
        self.instances.borrow().keys()[shape.instance as usize].0
    }

    pub fn args(&self, shape: Shape) -> Vec<Shape> {
        let instances = self.instances.borrow();
        instances.keys()[shape.instance as usize].1.clone()
    }

    pub fn ctors(&self, shape: Shape) -> Ctors {
        if let Some(known) = &self.instances.borrow()[shape.instance as usize] {
            return known.clone();
        }
        let args = self.args(shape);
        let ctors = self.data[self.data(shape).0].ctors.iter();
        let ctors: Ctors = ctors
            .map(|ctor| ctor.fields.iter().map(|f| self.of(&f.ty, &args)).collect())
            .collect();
        self.instances.borrow_mut()[shape.instance as usize] = Some(ctors.clone());
        ctors
    }

    /// The approximation of a pure value in which every thunk is evaluated.
    pub fn exact(&self, value: &Value, shape: Shape) -> Value {
        Value::unfold((value, shape), |(value, shape), seeds| {
            if let Some(inner) = shape.forced() {
                seeds.push((value, inner));
                return Layer::Con(CtorId::THUNK);
            }
            let Value::Con(ctor, fields) = value else {
                return Layer::Done(value.clone());
            };
            let ctors = self.ctors(shape);
            seeds.extend(fields.iter().zip(ctors[ctor.index].iter().copied()));
            Layer::Con(*ctor)
        })
    }
}
