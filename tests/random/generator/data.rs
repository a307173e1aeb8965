//! Types: the built-in ones, and declarations that are plain, non-uniform, nested, mutual or records.

use demandgen::typed::types::{CtorId, DataId, Type};

use super::{
    CTOR_NAMES, FUNCTION_NAMES, Generator, TYPE_NAMES, TYPE_PARAM_NAMES, applied, list, option,
    pair,
};

#[derive(Clone)]
pub struct Data {
    pub name: String,
    pub arity: usize,
    /// The first of a user's type is not recursive.
    pub ctors: Vec<(String, Vec<Type>)>,
    /// Empty unless it is a record or a pair.
    pub projections: Vec<String>,
    /// The types declared with it; empty unless it is recursive.
    pub family: Vec<DataId>,
}

pub fn built_in(explicit: bool) -> Vec<Data> {
    let (a, b) = (Type::Var(0), Type::Var(1));
    let cell = [a.clone(), list(a.clone())].map(|ty| if explicit { ty.thunk() } else { ty });
    let data = |name: &str, arity, ctors: &[(&str, &[Type])], family: &[DataId]| Data {
        name: name.to_owned(),
        arity,
        ctors: ctors
            .iter()
            .map(|(name, fields)| (name.to_string(), fields.to_vec()))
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
            projections: vec!["fst".to_owned(), "snd".to_owned()],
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
            Type::Data(data, args) => applied(&self.data[data.0].name, &all(args)),
            Type::Fun(params, result) => {
                format!(
                    "({} -> {})",
                    all(params).join(" -> "),
                    self.type_text(result)
                )
            }
            Type::ApproxVar(_) | Type::Prop => unreachable!("programs have no claims"),
        }
    }

    /// A constructor in a term or a pattern.
    pub fn ctor_text(&self, ctor: CtorId, fields: &[String]) -> String {
        match ctor {
            CtorId::CONS => format!("({})", fields.join(" :: ")),
            CtorId::PAIR => format!("({})", fields.join(", ")),
            _ => applied(&self.data[ctor.data.0].ctors[ctor.index].0, fields),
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
        let args = (0..self.data[data.0].arity).map(|_| {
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
        let count = self.choices.pick(&[0, 0, 1, 1, 1, 2]);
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
        let members: Vec<_> = members.collect();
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
            self.text += &format!("\n{keyword} {}{binders} : Type :={body}", data.name);
        }
        self.text += ".\n";
        let implicit = self.type_params.join(" ");
        for data in members.iter().filter(|data| data.arity > 0) {
            for name in data
                .ctors
                .iter()
                .map(|ctor| &ctor.0)
                .chain(&data.projections)
            {
                self.text += &format!("Arguments {name} {{{implicit}}}.\n");
            }
        }
        let arity = std::mem::take(&mut self.type_params).len();
        let args = (0..arity)
            .map(|_| self.choices.pick(&self.favourites))
            .collect();
        self.favourites.push(Type::Data(ids[0], args));
    }

    fn declaration_body(&self, data: &Data) -> String {
        if data.projections.is_empty() {
            let ctors = data.ctors.iter().map(|(name, fields)| {
                let fields = fields
                    .iter()
                    .map(|ty| format!(" (_ : {})", self.type_text(ty)));
                format!("\n| {name}{}", fields.collect::<String>())
            });
            return ctors.collect();
        }
        let (name, types) = &data.ctors[0];
        let fields = data.projections.iter().zip(types);
        let fields = fields.map(|(name, ty)| format!("{name} : {}", self.type_text(ty)));
        format!(" {name} {{ {} }}", fields.collect::<Vec<_>>().join("; "))
    }

    fn plain_field(&mut self) -> Type {
        let ty = self.some_type();
        self.maybe_thunk(ty)
    }

    fn record(&mut self) -> Data {
        let fields: Vec<_> = (0..=self.choices.below(3))
            .map(|_| self.plain_field())
            .collect();
        Data {
            name: self.global_name(TYPE_NAMES),
            arity: self.type_params.len(),
            projections: fields
                .iter()
                .map(|_| self.global_name(FUNCTION_NAMES))
                .collect(),
            ctors: vec![(self.global_name(CTOR_NAMES), fields)],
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
            let fields = fields.collect();
            (self.global_name(CTOR_NAMES), fields)
        });
        Data {
            ctors: ctors.collect(),
            name: self.global_name(TYPE_NAMES),
            arity: self.type_params.len(),
            projections: Vec::new(),
            family: if recursive || group.len() > 1 {
                group.to_vec()
            } else {
                Vec::new()
            },
        }
    }

    fn recursive_field(&mut self, group: &[DataId]) -> Type {
        let mut args: Vec<_> = (0..self.type_params.len()).map(Type::Var).collect();
        if !args.is_empty() && self.choices.one_in(4) {
            args[0] = pair(Type::Var(0), Type::Var(args.len() - 1));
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
