//! Types: the built-in ones, and declarations that are plain, non-uniform, nested, mutual or records.

use demandgen::typed::types::{CtorId, DataId, Type};

use super::implicits::Head;
use super::modules::base;
use super::{
    CTOR_NAMES, FUNCTION_NAMES, Generator, TYPE_NAMES, TYPE_PARAM_NAMES, applied, extended, list,
    option, pair,
};

#[derive(Clone)]
pub struct Data {
    pub head: Head,
    /// The first of a user's type is not recursive.
    pub ctors: Vec<(Head, Vec<Type>)>,
    /// Empty unless it is a record or a pair.
    pub projections: Vec<Head>,
    /// The types declared with it; empty unless it is recursive.
    pub family: Vec<DataId>,
}

pub fn built_in(explicit: bool) -> Vec<Data> {
    let (a, b) = (Type::Var(0), Type::Var(1));
    let cell = [a.clone(), list(a.clone())].map(|ty| if explicit { ty.thunk() } else { ty });
    let data = |name: &str, arity, ctors: &[(&str, &[Type])], family: &[DataId]| Data {
        head: Head::new(name, false, arity),
        ctors: ctors
            .iter()
            .map(|(name, fields)| (Head::new(name, true, arity), fields.to_vec()))
            .collect(),
        projections: Vec::new(),
        family: family.to_vec(),
    };
    vec![
        data("nat", 0, &[("0", &[]), ("S", &[Type::NAT])], &[DataId::NAT]),
        data("bool", 0, &[("true", &[]), ("false", &[])], &[]),
        data("unit", 0, &[("tt", &[])], &[]),
        data("list", 1, &[("[]", &[]), ("::", &cell)], &[DataId::LIST]),
        Data {
            projections: vec![Head::new("fst", true, 2), Head::new("snd", true, 2)],
            ..data("prod", 2, &[(",", &[a.clone(), b])], &[])
        },
        data("option", 1, &[("Some", &[a]), ("None", &[])], &[]),
    ]
}

impl Generator<'_> {
    pub fn type_text(&self, ty: &Type) -> String {
        let all = |types: &[Type]| {
            types
                .iter()
                .map(|ty| self.type_text(ty))
                .collect::<Vec<_>>()
        };
        match ty {
            Type::Var(index) => self.type_params[*index].to_owned(),
            Type::Thunk(ty) => format!("(T {})", self.type_text(ty)),
            Type::Data(DataId::PROD, args) => format!("({})%type", all(args).join(" * ")),
            Type::Data(data, args) => {
                let head: &Head = &self.data[data.0].head;
                let at: &str = if head.implicit.contains(&true) {
                    "@"
                } else {
                    ""
                };
                applied(
                    &format!("{at}{}", self.modules.spell(&head.path)),
                    &all(args),
                )
            }
            Type::Fun(params, result) => {
                format!(
                    "({} -> {})",
                    all(params).join(" -> "),
                    self.type_text(result)
                )
            }
            Type::ApproxVar(position) => self.sections.type_name(*position).to_owned(),
            Type::Prop => unreachable!("programs have no claims"),
        }
    }

    /// A constructor in a term, or in a pattern if it is given no types.
    pub fn ctor_text(&self, ctor: CtorId, types: &[Type], fields: &[String]) -> String {
        match ctor {
            CtorId::CONS => format!("({})", fields.join(" :: ")),
            CtorId::PAIR => format!("({})", fields.join(", ")),
            _ => {
                let head: &Head = &self.data[ctor.data.0].ctors[ctor.index].0;
                let types = types.iter().map(|ty| self.type_text(ty));
                let holes = std::iter::repeat("_".to_owned());
                extended(&self.with_types(head, types.chain(holes)), fields)
            }
        }
    }

    pub fn fields(&self, ctor: CtorId, type_args: &[Type]) -> Vec<Type> {
        let declared = self.data[ctor.data.0].ctors[ctor.index].1.iter();
        declared.map(|ty| ty.instantiate(type_args)).collect()
    }

    /// Mostly a type that is already in use. Never a thunk.
    pub fn some_type(&mut self) -> Type {
        match self.choices.below(8) {
            4..6 if !self.type_params.is_empty() => {
                let param = Type::Var(self.choices.below(self.type_params.len()));
                if self.choices.one_in(2) {
                    list(param)
                } else {
                    param
                }
            }
            6 => self.new_type(1),
            _ => self.choices.pick(&self.favourites),
        }
    }

    pub fn new_type(&mut self, depth: usize) -> Type {
        let data = DataId(self.choices.below(self.data.len()));
        let args = (0..self.data[data.0].head.arity()).map(|_| {
            let arg = if depth > 1 {
                self.new_type(depth - 1)
            } else {
                self.some_type()
            };
            match data {
                DataId::PROD | DataId::OPTION => self.maybe_thunk(arg),
                _ => arg,
            }
        });
        Type::Data(data, args.collect())
    }

    pub fn maybe_thunk(&mut self, ty: Type) -> Type {
        if self.explicit && self.choices.one_in(2) {
            ty.thunk()
        } else {
            ty
        }
    }

    pub fn choose_type_params(&mut self) {
        let count = self.choices.pick(&[0, 0, 1, 1, 1, 2, 2, 3]);
        self.type_params = &TYPE_PARAM_NAMES[self.choices.below(TYPE_PARAM_NAMES.len())][..count];
    }

    pub fn data_group(&mut self) {
        self.choose_type_params();
        let kind = self.choices.below(6);
        let count = if kind == 5 { 2 } else { 1 };
        let ids: Vec<_> = (self.data.len()..).take(count).map(DataId).collect();
        let members = ids.iter().map(|_| match kind {
            0 => self.record(),
            _ => self.variants(&ids),
        });
        let mut members: Vec<Data> = members.collect();
        let start: usize = self.text.len();
        self.data.extend(members.clone());
        let params = self.type_params.iter();
        let binders: String = params.map(|name| format!(" ({name} : Type)")).collect();
        for (index, data) in members.iter().enumerate() {
            let keyword = match (index, kind) {
                (0, 0) => "Record",
                (0, _) => "Inductive",
                _ => "with",
            };
            let body = self.declaration_body(data);
            self.text += &format!(
                "\n{keyword} {}{binders} : Type :={body}",
                base(&data.head.path)
            );
        }
        self.text += ".\n";
        let heads = members.iter().flat_map(|data| {
            let ctors = data.ctors.iter().map(|(head, _)| head);
            ctors.chain(&data.projections).chain([&data.head])
        });
        self.sections.declare(heads, &self.text[start..]);
        for (id, data) in ids.iter().zip(&mut members) {
            for (head, fields) in &mut data.ctors {
                self.maybe_arguments(head, fields);
            }
            for head in &mut data.projections {
                self.maybe_arguments(head, &[Type::Data(*id, self.own_params())]);
            }
            self.data[id.0] = data.clone();
        }
        let arity = std::mem::take(&mut self.type_params).len();
        let args = (0..arity)
            .map(|_| self.choices.pick(&self.favourites))
            .collect();
        self.favourites.push(Type::Data(ids[0], args));
    }

    fn own_params(&self) -> Vec<Type> {
        (0..self.type_params.len()).map(Type::Var).collect()
    }

    fn type_head(&mut self) -> Head {
        self.head(TYPE_NAMES, &[])
    }

    fn declaration_body(&self, data: &Data) -> String {
        if data.projections.is_empty() {
            let ctors = data.ctors.iter().map(|(head, fields)| {
                let fields = fields
                    .iter()
                    .map(|ty| format!(" (_ : {})", self.type_text(ty)));
                format!("\n| {}{}", base(&head.path), fields.collect::<String>())
            });
            return ctors.collect();
        }
        let (ctor, types) = &data.ctors[0];
        let fields = data.projections.iter().zip(types);
        let fields =
            fields.map(|(head, ty)| format!("{} : {}", base(&head.path), self.type_text(ty)));
        format!(
            " {} {{ {} }}",
            base(&ctor.path),
            fields.collect::<Vec<_>>().join("; ")
        )
    }

    pub fn plain_field(&mut self) -> Type {
        let ty = self.some_type();
        self.maybe_thunk(ty)
    }

    fn record(&mut self) -> Data {
        let fields: Vec<_> = (0..=self.choices.below(3))
            .map(|_| self.plain_field())
            .collect();
        Data {
            head: self.type_head(),
            projections: fields
                .iter()
                .map(|_| self.head(FUNCTION_NAMES, &self.own_params()))
                .collect(),
            ctors: vec![(self.head(CTOR_NAMES, &fields), fields)],
            family: Vec::new(),
        }
    }

    fn variants(&mut self, group: &[DataId]) -> Data {
        let mut recursive = false;
        let ctors = (0..self.choices.pick(&[1, 2, 2, 2, 3, 3])).map(|index| {
            let fields = (0..self.choices.below(3) + index.min(1)).map(|_| {
                if index > 0 && self.choices.one_in(2) {
                    recursive = true;
                    self.recursive_field(group)
                } else {
                    self.plain_field()
                }
            });
            let fields: Vec<Type> = fields.collect();
            (self.head(CTOR_NAMES, &fields), fields)
        });
        Data {
            ctors: ctors.collect(),
            head: self.type_head(),
            projections: Vec::new(),
            family: if recursive || group.len() > 1 {
                group.to_vec()
            } else {
                Vec::new()
            },
        }
    }

    fn recursive_field(&mut self, group: &[DataId]) -> Type {
        let params: Vec<Type> = self.own_params();
        let mut args: Vec<Type> = params.clone();
        if !params.is_empty() && self.choices.one_in(3) {
            let (at, other) = (
                self.choices.below(params.len()),
                self.choices.below(params.len()),
            );
            let (own, another) = (Type::Var(at), Type::Var(other));
            match self.choices.below(5) {
                0 => args[at] = pair(own, another),
                1 | 2 => args[at] = pair(another, own),
                3 => args[at] = option(another),
                _ => args.swap(at, other),
            }
        }
        let member = Type::Data(self.choices.pick(group), args);
        let ty = match self.choices.below(10) {
            6 | 7 => list(member),
            8 => option(member),
            9 => pair(Type::NAT, member),
            _ => member,
        };
        self.maybe_thunk(ty)
    }
}
