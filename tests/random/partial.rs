//! Values with holes: inputs, results and demands, as the command line writes them.

use demandgen::typed::tree::{Dialect, Program};
use demandgen::typed::types::{CtorId, DataId, Passing, Type};
use fastrand::Rng;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Partial {
    Hole,
    Nat(u64),
    Con(CtorId, Vec<Partial>),
}

/// Whether a parameter or field declared with this type is suspended although no `T` says so.
pub fn lazy_by_default(program: &Program, declared: &Type) -> bool {
    program.dialect == Dialect::Rocq
        && !matches!(
            *declared,
            Type::Data(
                DataId::NAT
                    | DataId::BOOL
                    | DataId::Z
                    | DataId::N
                    | DataId::POSITIVE
                    | DataId::ASCII,
                _
            )
        )
}

/// The type of each field of a value of type `ty`, under `T` if it is suspended.
pub fn field_types(program: &Program, ctor: CtorId, ty: &Type) -> Vec<Type> {
    let Type::Data(_, args) = unthunked(ty) else {
        panic!("{ty:?} has no constructors");
    };
    let fields = program.data[ctor.data.0].ctors[ctor.index].fields.iter();
    fields
        .map(|field| passed_as(program, &field.ty, args))
        .collect()
}

/// A declared type at some type arguments, under `T` if it is suspended.
pub fn passed_as(program: &Program, declared: &Type, type_args: &[Type]) -> Type {
    let ty = declared.instantiate(type_args);
    if lazy_by_default(program, declared) {
        ty.thunk()
    } else {
        ty
    }
}

fn unthunked(ty: &Type) -> &Type {
    match ty {
        Type::Thunk(ty) => unthunked(ty),
        ty => ty,
    }
}

impl Partial {
    /// A whole value. Once `size` is used up it takes the constructors that end soonest.
    pub fn random(program: &Program, ty: &Type, size: usize, rng: &mut Rng) -> Partial {
        let data = match unthunked(ty) {
            Type::Data(DataId::NAT, _) => return Partial::Nat(rng.u64(0..4)),
            Type::Data(data, _) if data.given_index().is_some() => {
                return Partial::Nat(rng.u64(0..4));
            }
            Type::Data(data, _) => *data,
            other => panic!("no values of {other:?}"),
        };
        let count = program.data[data.0].ctors.len();
        let ctor = match data {
            DataId::LIST if size > 0 && rng.usize(0..5) > 0 => CtorId::CONS,
            DataId::LIST => CtorId::NIL,
            DataId::POSITIVE if size == 0 => data.ctor(2),
            _ if size > 0 => data.ctor(rng.usize(0..count).max(rng.usize(0..count))),
            _ if data <= DataId::OPTION => data.ctor(rng.usize(0..count)),
            _ => data.ctor(0),
        };
        let fields = field_types(program, ctor, ty).into_iter();
        let fields = fields.map(|ty| Partial::random(program, &ty, size.saturating_sub(1), rng));
        Partial::Con(ctor, fields.collect())
    }

    /// This value with each thunk left out at the given odds.
    pub fn pruned(&self, program: &Program, ty: &Type, odds: f64, rng: &mut Rng) -> Partial {
        match self {
            _ if ty.is_thunk() && rng.f64() < odds => Partial::Hole,
            Partial::Con(ctor, fields) => {
                let fields = fields.iter().zip(field_types(program, *ctor, ty));
                let fields = fields.map(|(field, ty)| field.pruned(program, &ty, odds, rng));
                Partial::Con(*ctor, fields.collect())
            }
            Partial::Hole | Partial::Nat(_) => self.clone(),
        }
    }

    /// The same value in another program, given pairs of types that correspond.
    pub fn retyped(&self, types: &[(DataId, DataId)]) -> Partial {
        let Partial::Con(ctor, fields) = self else {
            return self.clone();
        };
        let pair = types.iter().find(|(old, _)| *old == ctor.data);
        let ctor = pair.map_or(*ctor, |(_, new)| new.ctor(ctor.index));
        Partial::Con(
            ctor,
            fields.iter().map(|each| each.retyped(types)).collect(),
        )
    }

    pub fn is_below(&self, other: &Partial) -> bool {
        match (self, other) {
            (Partial::Hole, _) => true,
            (Partial::Con(a, xs), Partial::Con(b, ys)) => {
                a == b && xs.iter().zip(ys).all(|(x, y)| x.is_below(y))
            }
            _ => self == other,
        }
    }

    /// For two parts of one value.
    pub fn join(&self, other: &Partial) -> Partial {
        match (self, other) {
            (Partial::Hole, _) => other.clone(),
            (Partial::Con(ctor, xs), Partial::Con(_, ys)) => {
                Partial::Con(*ctor, xs.iter().zip(ys).map(|(x, y)| x.join(y)).collect())
            }
            _ => self.clone(),
        }
    }

    /// As an argument, so in parentheses unless it is one word.
    pub fn text(&self, program: &Program) -> String {
        let (ctor, fields) = match self {
            Partial::Hole => return "_".to_owned(),
            Partial::Nat(number) => return number.to_string(),
            Partial::Con(ctor, fields) => (*ctor, fields),
        };
        let mut words: Vec<_> = fields.iter().map(|field| field.text(program)).collect();
        let declared = &program.data[ctor.data.0].ctors[ctor.index];
        match ctor {
            CtorId::NIL => "[]".to_owned(),
            CtorId::CONS => format!("({})", words.join(" :: ")),
            CtorId::PAIR => format!("({})", words.join(", ")),
            _ => {
                let explicit = declared.passing.iter().filter(|p| **p == Passing::Explicit);
                let head = declared.name.base.clone() + &" _".repeat(explicit.count());
                if words.is_empty() && head == declared.name.base {
                    return head;
                }
                words.insert(0, head);
                format!("({})", words.join(" "))
            }
        }
    }
}
