//! The sizes that a pragma can name, and their values.

use super::phrase::{Phrase, relative};
use super::vocabulary::Vocabulary;
use crate::check::lab::Lab;
use crate::eval::{Value, measure};
use crate::reason::logic::sort;
use crate::typed::tree::{Expr, ExprKind, FunId, Function, Program};
use crate::typed::types::{Ctor, DataId, Type};

/// How far sizes are looked for inside records and pairs.
const DEEPEST_FIELD: usize = 2;

/// A number that is read off one of several values.
#[derive(Clone, Debug, PartialEq)]
pub struct Size {
    pub phrase: Phrase,
    /// Which value, and then which field of it, and so on.
    pub path: Vec<usize>,
    pub gauge: Gauge,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Gauge {
    Number,
    /// A binary number, or 0 if it is negative.
    Binary,
    /// How many bits a binary number has.
    Bits,
    Length,
    /// The lengths of a list's elements together.
    InnerLength,
    /// The sum of the numbers that are a list's elements, or that are in this field of them.
    Sum(Option<usize>),
    Function(FunId),
    Constructors,
    Depth,
    /// The evaluated cells of a list, and so many more for its end.
    Cells(u64),
    Spine,
}

impl Gauge {
    /// Whether it reads a number that the value holds.
    pub fn is_count(self) -> bool {
        matches!(self, Gauge::Number | Gauge::Binary | Gauge::Bits)
    }
}

impl Size {
    /// What it is the size of; `None` if that is inside a demand that is not evaluated.
    pub fn subject<'v>(&self, values: &'v [Value]) -> Option<&'v Value> {
        let mut fields = self.path[1..].iter();
        fields.try_fold(&values[self.path[0]], |value, field| {
            Some(&value.forced()?.fields()[*field])
        })
    }

    /// `None` if it is too dear to compute.
    pub fn of(&self, lab: &mut Lab, values: &[Value]) -> Option<u64> {
        let Some(value) = self.subject(values) else {
            return Some(0);
        };
        let data = &lab.subject.core.data;
        match self.gauge {
            Gauge::Number => Some(value.number()),
            Gauge::Binary => u32::try_from(value.integer()?.max(0)).ok().map(u64::from),
            Gauge::Bits => Some(
                value
                    .integer()?
                    .checked_ilog2()
                    .map_or(0, |log| log + 1)
                    .into(),
            ),
            Gauge::Length => Some(elements(value).count() as u64),
            Gauge::InnerLength => Some(elements(value).flat_map(elements).count() as u64),
            Gauge::Sum(field) => {
                let numbers = elements(value).map(|element| {
                    field
                        .map_or(element, |field| &element.fields()[field])
                        .number()
                });
                Some(numbers.fold(0, u64::saturating_add))
            }
            Gauge::Function(id) => {
                let result = lab.interpreter.call(id, std::slice::from_ref(value));
                result.ok()?.integer()?.max(0).try_into().ok()
            }
            Gauge::Constructors => Some(measure::constructors(data, value, &mut 0).0),
            Gauge::Depth => Some(measure::constructors(data, value, &mut 0).1),
            Gauge::Cells(end) => measure::size_x(end, value),
            Gauge::Spine => Some(measure::spine(data, value, &mut 0)),
        }
    }
}

fn elements(list: &Value) -> impl Iterator<Item = &Value> {
    let cells = std::iter::successors(Some(list), |cell| cell.fields().get(1));
    cells.filter_map(|cell| cell.fields().first())
}

/// Whether a value of this type can hold another of the same.
pub fn is_recursive(typed: &Program, data: DataId) -> bool {
    !data.is_flat() && sort::is_recursive(&typed.data, data)
}

impl<'p> Vocabulary<'p> {
    /// The sizes of the function's parameters.
    pub fn parameter_sizes(self) -> Vec<Size> {
        let function = self.function();
        let count = function.params.len();
        let sizes = function
            .params
            .iter()
            .enumerate()
            .filter_map(|(position, param)| {
                let name = function.param_name(position)?;
                let is_hidden =
                    (position + 1..count).any(|later| function.param_name(later) == Some(name));
                (!is_hidden && !function.variables[param.0].is_added(self.typed.dialect)).then(
                    || {
                        self.sizes(
                            &Phrase::name(name),
                            &function.variables[param.0].ty,
                            &[position],
                        )
                    },
                )
            });
        sizes.flatten().collect()
    }

    /// The sizes of a value, the more familiar first.
    pub fn sizes(self, value: &Phrase, ty: &Type, path: &[usize]) -> Vec<Size> {
        let size = |gauge: Gauge, phrase: Phrase| Size {
            phrase,
            path: path.to_vec(),
            gauge,
        };
        let Type::Data(data, args) = ty.bare() else {
            return Vec::new();
        };
        if data.is_flat() {
            let read = |gauge: Gauge, name: &str| size(gauge, Phrase::apply(name, [value.clone()]));
            return match *data {
                DataId::NAT => vec![size(Gauge::Number, value.clone())],
                DataId::Z => vec![read(Gauge::Binary, "Z.to_nat")],
                DataId::N => vec![
                    read(Gauge::Bits, "N.size_nat"),
                    read(Gauge::Binary, "N.to_nat"),
                ],
                DataId::POSITIVE => vec![
                    read(Gauge::Bits, "Pos.size_nat"),
                    read(Gauge::Binary, "Pos.to_nat"),
                ],
                _ => Vec::new(),
            };
        }
        let mut sizes = Vec::new();
        let length = |list: Phrase| self.standard("Datatypes", "length", [list]);
        if *data == DataId::LIST {
            sizes.push(size(Gauge::Length, length(value.clone())));
        }
        if let Some(ctor) = self.wrapper(*data, path) {
            for (index, field) in ctor.fields.iter().enumerate() {
                let (inner, ty) = ([path, &[index]].concat(), field.ty.instantiate(args));
                if let Some(part) = self.project(data.ctor(0), index, value.clone()) {
                    sizes.extend(self.sizes(&part, &ty, &inner));
                    continue;
                }
                let numbered = format!("field{}", index + 1);
                let part = self.fresh(field.name.as_deref().unwrap_or(&numbered), &[]);
                let binders = (0..ctor.fields.len()).map(|at| {
                    if at == index {
                        part.clone()
                    } else {
                        Phrase::wildcard()
                    }
                });
                let pattern = self.pattern(data.ctor(0), binders);
                sizes.extend(self.sizes(&part, &ty, &inner).into_iter().map(|size| Size {
                    phrase: Phrase::Match(
                        vec![value.clone()],
                        vec![(vec![pattern.clone()], size.phrase)],
                    ),
                    ..size
                }));
            }
        }
        for (id, function) in self
            .earlier()
            .filter(|(_, function)| self.measures(function, ty))
        {
            let implied = self
                .holes(
                    function.span,
                    &function.type_params,
                    function.type_params.iter().map(|param| param.passing),
                )
                .into_iter();
            let name = relative(&function.name, self.modules());
            sizes.push(size(
                Gauge::Function(id),
                Phrase::apply(name, implied.chain([value.clone()])),
            ));
        }
        if *data == DataId::LIST {
            if matches!(args[0].bare(), Type::Data(DataId::LIST, _)) {
                let joined = self.standard("List", "concat", [value.clone()]);
                sizes.push(size(Gauge::InnerLength, length(joined)));
            }
            let sum = |list: Phrase| self.standard("List", "list_sum", [list]);
            match args[0].bare() {
                Type::Data(DataId::NAT, _) => {
                    sizes.push(size(Gauge::Sum(None), sum(value.clone())))
                }
                Type::Data(DataId::PROD, parts) => {
                    for (field, name) in ["fst", "snd"]
                        .into_iter()
                        .enumerate()
                        .filter(|(field, _)| parts[*field] == Type::NAT)
                    {
                        let numbers = self.standard(
                            "List",
                            "map",
                            [self.standard("Datatypes", name, []), value.clone()],
                        );
                        sizes.push(size(Gauge::Sum(Some(field)), sum(numbers)));
                    }
                }
                _ => {}
            }
        } else if is_recursive(self.typed, *data) {
            for (gauge, name) in [
                (Gauge::Constructors, "constructors"),
                (Gauge::Depth, "depth"),
            ] {
                if !self.is_taken(name) {
                    sizes.push(size(gauge, Phrase::apply(name, [value.clone()])));
                }
            }
        }
        sizes
    }

    /// The only constructor of a type, if sizes are looked for inside it at the end of this path.
    pub fn wrapper(self, data: DataId, path: &[usize]) -> Option<&'p Ctor> {
        match &self.typed.data[data.0].ctors[..] {
            [only] if path.len() <= DEEPEST_FIELD && !is_recursive(self.typed, data) => Some(only),
            _ => None,
        }
    }

    /// The sizes of the demand on a result, which is the value at `position`.
    pub fn result_sizes(self, ty: &Type, position: usize) -> Vec<Size> {
        let whole = Phrase::name("outD");
        let mut sizes = Vec::from_iter(self.demand_size(&whole, ty, 1, vec![position]));
        if let Type::Data(data, args) = ty
            && let [ctor] = &self.typed.data[data.0].ctors[..]
            && sizes.is_empty()
        {
            for (index, field) in ctor.fields.iter().enumerate() {
                let part = self.project_demand(data.ctor(0), index, whole.clone());
                let ty = self.slot(field.ty.instantiate(args));
                sizes.extend(
                    part.and_then(|part| self.demand_size(&part, &ty, 1, vec![position, index])),
                );
            }
        }
        sizes
    }

    /// The type of a field, under a thunk if it is lazy.
    pub fn slot(self, ty: Type) -> Type {
        if self.typed.dialect.suspends(&ty) {
            ty.thunk()
        } else {
            ty
        }
    }

    /// How much of a recursive type is demanded. The end of a list counts `end`.
    pub fn demand_size(
        self,
        demand: &Phrase,
        ty: &Type,
        end: u64,
        path: Vec<usize>,
    ) -> Option<Size> {
        let Type::Data(data, _) = *ty.bare() else {
            return None;
        };
        let decl = &self.typed.data[data.0];
        let is_member =
            |ty: &Type| matches!(ty.bare(), Type::Data(id, _) if decl.group.contains(id));
        let mut fields = decl.ctors.iter().flat_map(|ctor| &ctor.fields);
        let is_nested = fields.any(|field| !is_member(&field.ty) && field.ty.any(&is_member));
        let (gauge, name) = match data {
            DataId::LIST if ty.is_thunk() => (Gauge::Cells(end), "sizeX"),
            DataId::LIST => (Gauge::Cells(end), "sizeX'"),
            _ if is_nested => (Gauge::Constructors, "constructors"),
            _ => (Gauge::Spine, "spine"),
        };
        let end = (data == DataId::LIST).then_some(Phrase::Number(end));
        let phrase = Phrase::apply(name, end.into_iter().chain([demand.clone()]));
        (is_recursive(self.typed, data) && !self.is_taken(name)).then_some(Size {
            phrase,
            path,
            gauge,
        })
    }

    /// Whether a function takes one value of this type and gives a number.
    fn measures(self, function: &Function, ty: &Type) -> bool {
        let [param] = function.params[..] else {
            return false;
        };
        *function.result.bare()
            == Type::Data(
                if self.is_haskell() {
                    DataId::Z
                } else {
                    DataId::NAT
                },
                Vec::new(),
            )
            && !self.is_parameter(&function.name.base)
            && !matches!(
                function.body,
                Expr {
                    kind: ExprKind::Project(..),
                    ..
                }
            )
            && !matches!(function.variables[param.0].ty.bare(), Type::Var(_))
            && generalises(&function.variables[param.0].ty, ty)
    }
}

fn generalises(general: &Type, ty: &Type) -> bool {
    match (general.bare(), ty.bare()) {
        (Type::Var(_), _) => true,
        (Type::Data(a, these), Type::Data(b, those)) => {
            a == b && these.iter().zip(those).all(|(a, b)| generalises(a, b))
        }
        _ => false,
    }
}
