//! Sample values and demands. Facts are fitted to extremes, so most samples are regular in some
//! way: sorted, constant, leaning to one side, or of one constructor.

use fastrand::Rng;

use crate::eval::Value;
use crate::reason::logic::sort;
use crate::typed::types::{CtorId, DataDecl, DataId, Type};

/// The most constructors in one value.
const LARGEST_VALUE: usize = 300;
const WIDEST: usize = 12;
/// Equal, ascending and descending numbers, each with its own lean and constructor.
pub const REGULAR_STYLES: u8 = 3;

/// A type such as `Seq (A * A)` has elements of exponential size. Below this depth a number stands
/// for them, which the interpreter takes for a first constructor with itself in every field.
const DEEPEST_TYPE: usize = 4;

fn instance(declared: &Type, args: &[Type]) -> Type {
    fn pruned(ty: &Type, depth: usize) -> Type {
        match ty {
            Type::Thunk(inner) => pruned(inner, depth).thunk(),
            Type::Data(_, args) if depth == 0 && !args.is_empty() => Type::Var(0),
            Type::Data(data, args) => Type::Data(
                *data,
                args.iter().map(|arg| pruned(arg, depth - 1)).collect(),
            ),
            _ => ty.clone(),
        }
    }
    pruned(&declared.instantiate(args), DEEPEST_TYPE)
}

pub struct Generator<'a> {
    data: &'a [DataDecl],
    pub rng: Rng,
    /// The habits are those last adopted, and every demand is full.
    pub is_regular: bool,
    /// Each of these chooses one of a few habits, the last of which is to have none.
    order: u8,
    lean: u8,
    favourite: Option<usize>,
    /// The size of every element, as of the rows of a matrix.
    width: Option<usize>,
    count: u64,
    room: usize,
}

impl<'a> Generator<'a> {
    pub fn new(data: &'a [DataDecl]) -> Generator<'a> {
        Generator {
            data,
            rng: Rng::with_seed(0),
            is_regular: false,
            order: 0,
            lean: 0,
            favourite: None,
            width: None,
            count: 0,
            room: 0,
        }
    }

    /// Takes up other habits, for the values of one sample.
    pub fn restyle(&mut self) {
        self.order = self.rng.u8(..6);
        self.count = 0;
    }

    pub fn adopt(&mut self, style: u8) {
        (self.order, self.lean, self.count) = (style, style, 0);
        self.favourite = Some(style.into());
    }

    /// A value with about `size` constructors of its own type, or the number `size`. A type
    /// parameter stands for numbers.
    pub fn value(&mut self, ty: &Type, size: usize) -> Option<Value> {
        self.room = LARGEST_VALUE;
        if self.is_regular {
            let is_matrix = matches!(sort::erased(ty), Type::Data(DataId::LIST, args) if matches!(args[0], Type::Data(DataId::LIST, _)));
            self.width = Some(if is_matrix {
                2 * size
            } else {
                size.min(WIDEST / 2)
            });
            self.room += usize::from(is_matrix) * 2 * size * size;
        } else {
            self.lean = self.rng.u8(..5);
            self.favourite = self.rng.bool().then(|| self.rng.usize(..60));
            self.width = (self.rng.u8(..3) == 0).then(|| size.min(WIDEST));
            if self.rng.u8(..3) == 0 {
                self.restyle();
            }
        }
        match sort::erased(ty) {
            _ if *ty == Type::NAT => Some(Value::Nat(size as u64)),
            Type::Data(data, _) if data.is_binary() => Some(Value::spread(data, size as u64, 8)),
            _ => self.grow(ty, size, 0),
        }
    }

    /// The value with one part changed, repeated or left out.
    pub fn mutate(&mut self, value: &Value, ty: &Type) -> Option<Value> {
        let (Value::Con(ctor, fields), Some((_, _, args))) = (value, sort::head(ty)) else {
            let number = value.number();
            return Some(Value::Nat(*self.rng.choice(&[
                0,
                number.saturating_sub(1),
                number + 1,
                2 * number + 1,
                number / 2,
                50,
            ])?));
        };
        let types = Vec::from_iter(
            self.data[ctor.data.0].ctors[ctor.index]
                .fields
                .iter()
                .map(|field| instance(&field.ty, args)),
        );
        let is_alike = |field: &usize| sort::erased(&types[*field]) == sort::erased(ty);
        let alike = self
            .rng
            .choice(Vec::from_iter((0..fields.len()).filter(is_alike)));
        let mut fields = fields.to_vec();
        match (self.rng.u8(..10), alike) {
            (0, Some(field)) => return Some(fields.swap_remove(field)),
            (1 | 2, Some(field)) => fields[field] = value.clone(),
            (3, Some(_)) => (0..fields.len())
                .filter(is_alike)
                .for_each(|field| fields[field] = value.clone()),
            (4.., _) if !fields.is_empty() => {
                let field = alike
                    .filter(|_| self.rng.bool())
                    .unwrap_or_else(|| self.rng.usize(..fields.len()));
                fields[field] = self.mutate(&fields[field], &types[field])?;
            }
            _ => {
                let size = self.rng.usize(..4);
                return self.value(ty, size);
            }
        }
        Some(Value::con(*ctor, fields))
    }

    fn number(&mut self) -> u64 {
        self.count += 1;
        match self.order {
            0 => 0,
            1 => self.count,
            2 => 40u64.saturating_sub(self.count),
            3 => self.rng.u64(..2),
            4 => self.rng.u64(..4),
            _ => self.rng.u64(..12),
        }
    }

    fn grow(&mut self, ty: &Type, size: usize, idle: usize) -> Option<Value> {
        let Some((data, _, args)) = sort::head(ty)
            .filter(|(data, ..)| *data != DataId::NAT && data.given_index().is_none())
        else {
            return Some(Value::Nat(self.number()));
        };
        if data.is_binary() || data == DataId::ASCII {
            return Some(Value::spread(data, self.number(), 8));
        }
        self.room = self.room.checked_sub(1).filter(|_| idle < 12)?;
        let decl = &self.data[data.0];
        let is_member = |ty: &Type| matches!(ty, Type::Data(id, _) if decl.group.contains(id));
        let (all, is_recursive) = (self.data, sort::is_recursive(self.data, data));
        // Without recursion of its own, a type passes its size to each field.
        let recurs = |ctor: usize, field: usize| {
            let declared = &decl.ctors[ctor].fields[field].ty;
            let is_large = |ty: &Type| {
                sort::reaches(all, ty, &|id| !id.is_flat() && sort::is_recursive(all, id))
            };
            if is_recursive {
                declared.any(&is_member)
            } else {
                is_large(&instance(declared, args))
            }
        };
        let branches = |ctor: usize| {
            (0..decl.ctors[ctor].fields.len()).filter(move |field| recurs(ctor, *field))
        };
        let size = if self.room < LARGEST_VALUE / 3 {
            0
        } else {
            size
        };
        // A container of parts may be empty.
        let is_direct = |ctor: usize| {
            decl.ctors[ctor]
                .fields
                .iter()
                .any(|field| sort::head(&field.ty).is_some_and(|(id, ..)| decl.group.contains(&id)))
        };
        let suits = |ctor: &usize| {
            !is_recursive
                || if size > 0 {
                    branches(*ctor).count() > 0
                } else {
                    !is_direct(*ctor)
                }
        };
        let mut ctors = Vec::from_iter((0..decl.ctors.len()).filter(suits));
        if ctors.is_empty() {
            ctors.extend(0..decl.ctors.len());
        }
        let pick = self
            .favourite
            .filter(|_| idle < 3)
            .unwrap_or_else(|| self.rng.usize(..60));
        let ctor = *ctors.get(pick.checked_rem(ctors.len())?)?;
        // A container's elements may be what the size is meant for, as in a list of subtrees.
        let holds_self = |field: usize| {
            let ty = instance(&decl.ctors[ctor].fields[field].ty, args);
            !recurs(ctor, field)
                && sort::reaches(all, &ty, &|id| !id.is_flat() && sort::is_recursive(all, id))
        };
        let mut shares = self
            .shares(size.saturating_sub(1), branches(ctor).count())
            .into_iter();
        let mut fields = Vec::new();
        for (index, field) in decl.ctors[ctor].fields.iter().enumerate() {
            let width = self.width.take_if(|_| is_recursive && holds_self(index));
            let size = match is_recursive {
                false => {
                    if self.rng.bool() {
                        size
                    } else {
                        self.rng.usize(..=size)
                    }
                }
                true if recurs(ctor, index) => shares.next()?,
                true if holds_self(index) => {
                    width.unwrap_or_else(|| self.rng.usize(..=size.min(4)))
                }
                true => 0,
            };
            let idle = if size == 0 && is_recursive && recurs(ctor, index) {
                idle + 1
            } else {
                idle
            };
            fields.push(self.grow(&instance(&field.ty, args), size, idle)?);
            self.width = self.width.or(width);
        }
        Some(Value::con(data.ctor(ctor), fields))
    }

    fn shares(&mut self, total: usize, count: usize) -> Vec<usize> {
        let mut shares = vec![0; count];
        let drawn = self.rng.usize(..count.max(1));
        for unit in (0..total).filter(|_| count > 0) {
            let place = match self.lean {
                0 => 0,
                1 => count - 1,
                2 => unit % count,
                3 => drawn,
                _ => self.rng.usize(..count),
            };
            shares[place] += 1;
        }
        shares
    }

    /// An approximation of a value of the core type `ty`.
    pub fn demand(&mut self, value: &Value, ty: &Type) -> Value {
        let size = value.parts().filter(|part| part.ctor().is_some()).count();
        let (percent, mut thunks) = match self.rng.u8(..10) {
            _ if self.is_regular => (100, usize::MAX),
            0..3 => (100, usize::MAX),
            3 => (0, 0),
            4 => (100, self.rng.usize(..3)),
            5..8 => (100, self.rng.usize(..=size)),
            _ => (75, usize::MAX),
        };
        self.lean = self.rng.u8(..4);
        self.favourite = self.rng.bool().then_some(0);
        self.approximate(value, ty, percent, &mut thunks)
    }

    fn approximate(&mut self, value: &Value, ty: &Type, percent: u8, thunks: &mut usize) -> Value {
        match (ty, value) {
            (Type::Thunk(inner), _) => {
                let is_element = sort::head(inner).is_none_or(|(data, ..)| data.is_flat());
                let is_forced = match is_element {
                    true => {
                        percent > 0 && (self.favourite.is_some() || *thunks > LARGEST_VALUE * 100)
                    }
                    false => *thunks > 0 && self.rng.u8(..100) < percent,
                };
                if !is_forced {
                    return Value::UNDEFINED;
                }
                *thunks -= usize::from(!is_element);
                self.approximate(value, inner, percent, thunks).thunk()
            }
            (Type::Data(_, args), Value::Con(ctor, fields)) => {
                let CtorId { data, index } = *ctor;
                let declared = &self.data[data.0].ctors[index].fields;
                let mut order = Vec::from_iter(0..fields.len());
                match self.lean {
                    0 | 1 => {}
                    2 => order.reverse(),
                    _ => self.rng.shuffle(&mut order),
                }
                let mut demands = fields.to_vec();
                for field in order {
                    let ty = instance(&declared[field].ty, args);
                    demands[field] = self.approximate(&fields[field], &ty, percent, thunks);
                }
                Value::con(*ctor, demands)
            }
            _ => value.clone(),
        }
    }
}
