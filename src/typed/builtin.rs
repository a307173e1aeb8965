//! The declarations of the built-in types.

use super::limits;
use super::tree::{Dialect, Program};
use super::types::{Ctor, DataDecl, DataId, Field, Name, Origin, Passing, Type, TypeParam};
use crate::diagnostic::Span;
use std::collections::HashMap;

fn name(base: &str) -> Name {
    Name {
        modules: vec!["Datatypes".to_owned()],
        base: base.to_owned(),
        origin: Origin::Rocq,
    }
}

fn declare(id: DataId, base: &str, params: &[&str], ctors: Vec<(&str, Vec<Type>)>) -> DataDecl {
    let passing = vec![Passing::Maximal; params.len()];
    let field = |ty| Field {
        name: None,
        ty,
        passing: passing.clone(),
    };
    let ctor = |(base, fields): (&str, Vec<Type>)| Ctor {
        name: name(base),
        passing: passing.clone(),
        fields: fields.into_iter().map(field).collect(),
    };
    let param = |name: &&str| TypeParam {
        name: (*name).to_owned(),
        passing: Passing::Explicit,
    };
    DataDecl {
        name: name(base),
        span: Span::default(),
        params: params.iter().map(param).collect(),
        ctors: ctors.into_iter().map(ctor).collect(),
        is_record: false,
        group: vec![id],
        approximates: None,
    }
}

/// The declarations at the indices that [`DataId`] names.
fn data(dialect: Dialect) -> Vec<DataDecl> {
    let (a, b) = (|| Type::Var(0), || Type::Var(1));
    let cell = |ty: Type| {
        if dialect == Dialect::Explicit {
            ty.thunk()
        } else {
            ty
        }
    };
    let cons = vec![cell(a()), cell(list(a()))];
    let mut thunk = declare(
        DataId::T,
        "T",
        &["A"],
        vec![("Thunk", vec![a()]), ("Undefined", vec![])],
    );
    for name in thunk
        .ctors
        .iter_mut()
        .map(|ctor| &mut ctor.name)
        .chain([&mut thunk.name])
    {
        (name.modules, name.origin) = (Vec::new(), Origin::Derived);
    }
    let mut all = vec![
        declare(
            DataId::NAT,
            "nat",
            &[],
            vec![("O", vec![]), ("S", vec![Type::NAT])],
        ),
        declare(
            DataId::BOOL,
            "bool",
            &[],
            vec![("true", vec![]), ("false", vec![])],
        ),
        declare(DataId::UNIT, "unit", &[], vec![("tt", vec![])]),
        declare(
            DataId::LIST,
            "list",
            &["A"],
            vec![("nil", vec![]), ("cons", cons)],
        ),
        declare(
            DataId::PROD,
            "prod",
            &["A", "B"],
            vec![("pair", vec![a(), b()])],
        ),
        declare(
            DataId::OPTION,
            "option",
            &["A"],
            vec![("Some", vec![a()]), ("None", vec![])],
        ),
        thunk,
    ];
    all.extend(foreign_data());
    all
}

/// Those from `comparison` on.
fn foreign_data() -> impl Iterator<Item = DataDecl> {
    let of = |data: DataId| Type::Data(data, Vec::new());
    let size = || vec![of(DataId::POSITIVE)];
    let orders = || vec![("Eq", vec![]), ("Lt", vec![]), ("Gt", vec![])];
    let text = vec![
        ("EmptyString", vec![]),
        ("String", vec![of(DataId::ASCII), of(DataId::STRING)]),
    ];
    let known = [
        (DataId::COMPARISON, "Datatypes", "comparison", orders()),
        (DataId::STRING, "String", "string", text),
        (
            DataId::POSITIVE,
            "BinNums",
            "positive",
            vec![("xI", size()), ("xO", size()), ("xH", vec![])],
        ),
        (
            DataId::N,
            "BinNums",
            "N",
            vec![("N0", vec![]), ("Npos", size())],
        ),
        (
            DataId::Z,
            "BinNums",
            "Z",
            vec![("Z0", vec![]), ("Zpos", size()), ("Zneg", size())],
        ),
        (
            DataId::ASCII,
            "Ascii",
            "ascii",
            vec![("Ascii", vec![Type::BOOL; 8])],
        ),
        (DataId::ORDERING, "Datatypes", "comparison", orders()),
    ];
    let given = (0..limits::GIVEN_TYPES)
        .map(|index| (DataId::given(index), "Datatypes", "unit", Vec::new()));
    known
        .into_iter()
        .chain(given)
        .map(|(id, module, base, ctors)| {
            let mut data = declare(id, base, &[], ctors);
            let names = data.ctors.iter_mut().map(|ctor| &mut ctor.name);
            names
                .chain([&mut data.name])
                .for_each(|name| name.modules = vec![module.to_owned()]);
            data
        })
}

pub fn list(element: Type) -> Type {
    Type::Data(DataId::LIST, vec![element])
}

impl Program {
    /// With the built-in types and nothing else.
    pub fn new(dialect: Dialect) -> Program {
        Program {
            dialect,
            data: data(dialect),
            surface: Default::default(),
            functions: Vec::new(),
            items: Vec::new(),
            requested: Vec::new(),
            helpers: Vec::new(),
            potential: None,
            invariant: None,
            givens: Default::default(),
            foreign: HashMap::new(),
        }
    }
}
