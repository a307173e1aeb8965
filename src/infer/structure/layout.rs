//! A data structure as levels of nodes: its own type, and the recursive types that its fields hold.

use crate::check::lab::Lab;
use crate::eval::Value;
use crate::infer::phrase::Phrase;
use crate::infer::size::{Gauge, Size, is_recursive};
use crate::infer::vocabulary::Vocabulary;
use crate::typed::types::{CtorId, DataId, Passing, Type};

/// The most constructors of a type whose values are told apart as digits.
const MOST_DIGITS: usize = 8;
const MOST_LEVELS: usize = 3;

pub struct Layout<'p> {
    pub words: Vocabulary<'p>,
    /// The first is the structure's own type.
    pub levels: Vec<Level>,
    pub cases: Vec<Case>,
    /// The names of a version and of the demand on it.
    pub version: Phrase,
    pub demand: Phrase,
}

pub struct Level {
    pub data: DataId,
    pub args: Vec<Type>,
    /// The position of its first constructor among the cases.
    pub first: usize,
}

/// The nodes of one level that have one constructor.
pub struct Case {
    pub level: usize,
    pub ctor: CtorId,
    /// Whether the fields are read by projections, with no `match`.
    pub is_projected: bool,
    pub fields: Vec<Field>,
    /// Of the fields, and of the demands on them.
    pub sizes: Vec<Size>,
    pub demanded: Vec<Size>,
}

pub struct Field {
    pub value: Phrase,
    pub demand: Phrase,
    pub is_lazy: bool,
    /// Its type, if that has a few constructors and no recursion.
    pub digit: Option<DataId>,
    /// The level of the node that it holds.
    pub level: Option<usize>,
}

impl<'p> Layout<'p> {
    pub fn new(words: Vocabulary<'p>, data: DataId) -> Layout<'p> {
        let (version, demand) = (words.fresh("q", &[]), words.fresh("d", &[]));
        let mut layout = Layout {
            words,
            levels: Vec::new(),
            cases: Vec::new(),
            version,
            demand,
        };
        layout
            .levels
            .push(layout.digits(data).unwrap_or_else(|| layout.generic(data)));
        let mut next = 0;
        while let Some(level) = layout.levels.get_mut(next) {
            level.first = layout.cases.len();
            let data = level.data;
            for index in 0..words.typed.data[data.0].ctors.len() {
                let case = layout.case(next, data.ctor(index));
                layout.cases.push(case);
            }
            next += 1;
        }
        layout
    }

    /// If the versions are lists of digits, their type with its variables in order.
    fn digits(&self, data: DataId) -> Option<Level> {
        let typed = self.words.typed;
        let functions = typed
            .operations()
            .into_iter()
            .map(|id| &typed.functions[id.0]);
        let mut types = functions.flat_map(|function| {
            function
                .params
                .iter()
                .map(move |param| (function, function.variables[param.0].ty.bare()))
        });
        let (function, element) = types.find_map(|(function, ty)| match ty {
            Type::Data(DataId::LIST, args) if data == DataId::LIST => {
                self.digit(&args[0]).map(|_| (function, &args[0]))
            }
            _ => None,
        })?;
        let is_used = |index: &usize| element.any(&|part| *part == Type::Var(*index));
        let numbers = (0..function.type_params.len())
            .map(|index| Type::Var((0..index).filter(is_used).count()));
        Some(Level {
            data,
            args: vec![element.instantiate(&Vec::from_iter(numbers))],
            first: 0,
        })
    }

    fn generic(&self, data: DataId) -> Level {
        let args = (0..self.words.typed.data[data.0].params.len()).map(Type::Var);
        Level {
            data,
            args: args.collect(),
            first: 0,
        }
    }

    fn digit(&self, ty: &Type) -> Option<DataId> {
        let Type::Data(data, _) = *ty.bare() else {
            return None;
        };
        let count = self.words.typed.data[data.0].ctors.len();
        (data != DataId::NAT
            && !data.is_binary()
            && (2..=MOST_DIGITS).contains(&count)
            && !is_recursive(self.words.typed, data))
        .then_some(data)
    }

    /// A plain list has no level, since its length says all.
    fn level_of(&mut self, ty: &Type, parent: usize) -> Option<usize> {
        let Type::Data(data, args) = ty.bare() else {
            return None;
        };
        if *data == self.levels[parent].data {
            return Some(parent);
        }
        let level = match *data {
            DataId::LIST => self.digit(&args[0]).map(|_| Level {
                data: *data,
                args: args.clone(),
                first: 0,
            })?,
            _ => is_recursive(self.words.typed, *data).then(|| self.generic(*data))?,
        };
        let known = self
            .levels
            .iter()
            .position(|own| own.data == level.data && own.args == level.args);
        if known.is_none() && self.levels.len() < MOST_LEVELS {
            self.levels.push(level);
            return Some(self.levels.len() - 1);
        }
        // A helper calls only itself and those that stand before it.
        known.filter(|level| *level > parent)
    }

    fn case(&mut self, level: usize, ctor: CtorId) -> Case {
        let words = self.words;
        let decl = &words.typed.data[ctor.data.0];
        let is_projected = level == 0
            && !words.is_haskell()
            && decl.is_record
            && !is_recursive(words.typed, ctor.data);
        let mut case = Case {
            level,
            ctor,
            is_projected,
            fields: Vec::new(),
            sizes: Vec::new(),
            demanded: Vec::new(),
        };
        let mut used = vec![self.version.clone(), self.demand.clone()];
        for (index, field) in decl.ctors[ctor.index].fields.iter().enumerate() {
            let ty = match ctor.data {
                DataId::LIST => field.ty.instantiate(&self.levels[level].args).thunk(),
                _ => words
                    .slot(field.ty.clone())
                    .instantiate(&self.levels[level].args),
            };
            let inner = self.level_of(&ty, level);
            let initial = field
                .name
                .iter()
                .flat_map(|name| name.chars())
                .find(char::is_ascii_lowercase);
            let binder = match initial {
                _ if inner == Some(level)
                    && decl.ctors[ctor.index]
                        .fields
                        .iter()
                        .filter(|other| other.ty == field.ty)
                        .count()
                        == 1 =>
                {
                    "rest".to_owned()
                }
                Some(initial) => initial.to_string(),
                None if matches!(ty.bare(), Type::Data(DataId::NAT | DataId::Z, _)) => {
                    "n".to_owned()
                }
                None if matches!(ty.bare(), Type::Data(DataId::LIST, _)) => ["xs", "ys", "zs"]
                    .into_iter()
                    .find(|name| !used.contains(&Phrase::name(*name)))
                    .unwrap_or("xs")
                    .to_owned(),
                None => "x".to_owned(),
            };
            let binder = words.fresh(&binder, &used);
            used.push(binder.clone());
            let projections = words
                .project(ctor, index, self.version.clone())
                .zip(words.project_demand(ctor, index, self.demand.clone()));
            let bound = (binder.clone(), Phrase::name(format!("{binder}D")));
            let (value, demand) = projections.filter(|_| is_projected).unwrap_or(bound);
            let mut sizes = words.sizes(&value, &ty, &[index]);
            sizes.retain(|size| {
                !matches!(
                    size.gauge,
                    Gauge::Constructors | Gauge::Depth | Gauge::Sum(_)
                )
            });
            // An equation about the number itself also says that it is not negative.
            for size in sizes
                .iter_mut()
                .filter(|size| words.is_haskell() && size.gauge == Gauge::Binary)
            {
                unclamp(&mut size.phrase);
            }
            case.sizes.extend(sizes);
            if inner != Some(level) {
                case.demanded
                    .extend(self.demanded(&demand, &ty, vec![index]));
            }
            case.fields.push(Field {
                value,
                demand,
                is_lazy: ty.is_thunk(),
                digit: self.digit(&ty),
                level: inner,
            });
        }
        case
    }

    /// How much of a field is demanded, or of each field of a record or a pair that it is.
    fn demanded(&self, demand: &Phrase, ty: &Type, path: Vec<usize>) -> Vec<Size> {
        let words = self.words;
        let wrapper = match ty.bare() {
            Type::Data(data, args) if !data.is_flat() => {
                words.wrapper(*data, &path).map(|ctor| (ctor, args))
            }
            _ => None,
        };
        let Some((ctor, args)) = wrapper else {
            return Vec::from_iter(words.demand_size(demand, ty, 0, path));
        };
        let mut sizes = Vec::new();
        for (index, field) in ctor.fields.iter().enumerate() {
            let part = words.fresh(&format!("field{}D", index + 1), &[]);
            let mut binders = vec![Phrase::wildcard(); ctor.fields.len()];
            binders[index] = part.clone();
            let opened = Phrase::apply(self.words.approximation(&ctor.name), binders);
            let rows = |size: Phrase| match ty.is_thunk() {
                true => vec![
                    (vec![Phrase::apply("Thunk", [opened.clone()])], size),
                    (vec![Phrase::wildcard()], Phrase::Number(0)),
                ],
                false => vec![(vec![opened.clone()], size)],
            };
            let inner = words.slot(field.ty.clone()).instantiate(args);
            let own = self.demanded(&part, &inner, [&path[..], &[index]].concat());
            sizes.extend(own.into_iter().map(|size| Size {
                phrase: Phrase::Match(vec![demand.clone()], rows(size.phrase)),
                ..size
            }));
        }
        sizes
    }

    /// Visits each node of a version that a demand evaluates, with its case, its fields and the
    /// demands on those. With no demand it visits every node.
    pub fn walk(
        &self,
        version: &Value,
        demand: Option<&Value>,
        mut visit: impl FnMut(usize, &[Value], &[Value]),
    ) {
        let mut waiting = vec![(0, version, demand)];
        while let Some((level, node, demand)) = waiting.pop() {
            let demands = demand.map(|demand| demand.forced().map(Value::fields));
            if let (Some(ctor), None | Some(Some(_))) = (node.ctor(), demands) {
                let (case, demands) = (self.levels[level].first + ctor.index, demands.flatten());
                visit(case, node.fields(), demands.unwrap_or_default());
                for (index, field) in self.cases[case].fields.iter().enumerate() {
                    waiting.extend(field.level.map(|level| {
                        (
                            level,
                            &node.fields()[index],
                            demands.map(|demands| &demands[index]),
                        )
                    }));
                }
            }
        }
    }

    /// The pattern of a case that binds what `body` uses.
    pub fn binding(&self, case: &Case, is_demand: bool, body: &Phrase) -> Phrase {
        let names = case.fields.iter().map(|field| {
            if is_demand {
                &field.demand
            } else {
                &field.value
            }
        });
        let binder = |name: &Phrase| {
            if body.mentions(name) {
                name.clone()
            } else {
                Phrase::wildcard()
            }
        };
        match is_demand {
            true => Phrase::apply(
                self.words.approximation(
                    &self.words.typed.data[case.ctor.data.0].ctors[case.ctor.index].name,
                ),
                names.map(binder),
            ),
            false => self.words.pattern(case.ctor, names.map(binder)),
        }
    }

    pub fn type_variable(&self, index: usize, is_demand: bool) -> Phrase {
        let letter =
            [["A", "B"], ["a", "b"]][usize::from(self.words.is_haskell())][usize::from(is_demand)];
        Phrase::name(if index == 0 {
            letter.to_owned()
        } else {
            format!("{letter}{}", index + 1)
        })
    }

    pub fn type_phrase(&self, ty: &Type, is_demand: bool) -> Phrase {
        match ty {
            Type::Var(index) => self.type_variable(*index, is_demand),
            Type::Thunk(inner) => Phrase::apply("T", [self.type_phrase(inner, is_demand)]),
            Type::Data(data, args) => {
                let decl = &self.words.typed.data[data.0];
                let has_implicit = !is_demand
                    && decl
                        .params
                        .iter()
                        .any(|param| param.passing != Passing::Explicit);
                let name = match is_demand && !data.is_flat() {
                    true => self.words.approximation(&decl.name),
                    false => {
                        String::from(if has_implicit { "@" } else { "" })
                            + &self.words.name(&decl.name)
                    }
                };
                let mut args =
                    Vec::from_iter(args.iter().map(|arg| self.type_phrase(arg, is_demand)));
                for given in self
                    .words
                    .typed
                    .surface
                    .given_types
                    .get(data)
                    .into_iter()
                    .flatten()
                {
                    let text = if is_demand {
                        &given.demand
                    } else {
                        &given.value
                    };
                    args.insert(given.position, Phrase::name(text));
                }
                Phrase::apply(name, args)
            }
            Type::Fun(..) | Type::ApproxVar(_) | Type::Prop => Phrase::wildcard(),
        }
    }
}

impl Level {
    pub fn ty(&self) -> Type {
        Type::Data(self.data, self.args.clone())
    }
}

/// Makes the size of a number the number itself.
fn unclamp(size: &mut Phrase) {
    match size {
        Phrase::Match(_, rows) => rows.iter_mut().for_each(|(_, body)| unclamp(body)),
        Phrase::Apply(_, number) => *size = number.remove(0),
        _ => {}
    }
}

/// A size that cannot be computed counts as 0. What rests on it then fails in the prover.
pub fn measure(lab: &mut Lab, sizes: &[Size], values: &[Value]) -> Vec<u64> {
    let one = |size: &Size| {
        let count = size.subject(values).filter(|_| size.gauge == Gauge::Binary);
        match count.and_then(Value::integer) {
            // No fact holds of a count that is negative.
            Some(..0) => u32::MAX.into(),
            _ => size.of(lab, values).unwrap_or(0).min(u32::MAX.into()),
        }
    };
    sizes.iter().map(one).collect()
}
