//! What is known of one value: which parameter it is a part of, or which parts it was built from.

use std::collections::BTreeMap;

use crate::typed::types::{CtorId, DataDecl, DataId, Type};

/// How many parts are followed into one value, and under how many constructors. Pairing a value
/// with itself doubles them.
const MOST_PARTS: usize = 64;

/// The constructors and fields that lead to a place in a value.
type Path = Vec<(CtorId, usize)>;

/// The parts in a value. Rocq reduces a `match` on a constructor, so `(n, l)` still has `n` and `l`.
#[derive(Clone, Default, PartialEq, Eq, Hash)]
pub struct Size(BTreeMap<Path, Part>);

/// A value that is a parameter or a part of one.
#[derive(Clone, PartialEq, Eq, Hash)]
struct Part {
    parameter: usize,
    is_proper: bool,
    nesting: Nesting,
}

/// For each type argument of a part's type, whether the parameter's type recurs through it. The
/// elements of a `list (list nat)` are no parts, but the children of a tree in a list are.
#[derive(Clone, Default, PartialEq, Eq, Hash)]
struct Nesting(Vec<Option<Nesting>>);

impl Size {
    fn of(part: Option<Part>) -> Size {
        Size(part.map(|part| (Path::new(), part)).into_iter().collect())
    }

    pub fn parameter(parameter: usize) -> Size {
        Size::of(Some(Part {
            parameter,
            is_proper: false,
            nesting: Nesting::default(),
        }))
    }

    pub fn built(ctor: CtorId, fields: impl Iterator<Item = Size>) -> Size {
        let parts = fields.enumerate().flat_map(|(index, Size(parts))| {
            let shallow = parts
                .into_iter()
                .filter(|(path, _)| path.len() < MOST_PARTS);
            shallow.map(move |(path, part)| ([&[(ctor, index)], &path[..]].concat(), part))
        });
        Size(parts.take(MOST_PARTS).collect())
    }

    fn whole(&self) -> Option<&Part> {
        self.0.get(&Path::new())
    }

    pub fn is_unknown(&self) -> bool {
        self.0.is_empty()
    }

    pub fn is_proper_part_of(&self, parameter: usize) -> bool {
        self.whole()
            .is_some_and(|part| part.is_proper && part.parameter == parameter)
    }

    /// What a `fix` keeps of its structural argument.
    pub fn without_constructors(&self) -> Size {
        Size::of(self.whole().cloned())
    }

    pub fn field(&self, ctor: CtorId, index: usize, data: &[DataDecl]) -> Size {
        let Some(whole) = self.whole() else {
            let inside = self.0.iter().filter_map(|(path, part)| {
                Some((path.strip_prefix(&[(ctor, index)])?.to_vec(), part.clone()))
            });
            return Size(inside.collect());
        };
        let data: &DataDecl = &data[ctor.data.0];
        let nesting: Option<Nesting> = whole
            .nesting
            .of(&data.ctors[ctor.index].fields[index].ty, &data.group);
        Size::of(nesting.map(|nesting| Part {
            parameter: whole.parameter,
            is_proper: true,
            nesting,
        }))
    }

    /// What holds of both.
    pub fn meet(mut self, other: &Size) -> Size {
        self.0.retain(|path, own| {
            other.0.get(path).is_some_and(|other| {
                own.is_proper &= other.is_proper;
                own.parameter == other.parameter && own.nesting == other.nesting
            })
        });
        self
    }
}

impl Nesting {
    /// The nesting of a field of type `ty` in a value of one of the types `group`.
    fn of(&self, ty: &Type, group: &[DataId]) -> Option<Nesting> {
        match ty {
            Type::Var(index) => self.0.get(*index)?.clone(),
            Type::Thunk(inner) => self.of(inner, group),
            Type::Data(data, _) if group.contains(data) => Some(self.clone()),
            Type::Data(_, args) => {
                let args: Vec<_> = args.iter().map(|arg| self.of(arg, group)).collect();
                args.iter().any(Option::is_some).then_some(Nesting(args))
            }
            _ => None,
        }
    }
}
