//! The types and operations that are built in, and what is known about the rest of Rocq's library.

use super::entity::{Calculus, Decision, Entity};
use crate::front::rocq::scope::entity::Witness;
use crate::front::rocq::syntax::tree::Opaque;
use crate::typed::operation::Operation;
use crate::typed::tree::Prim;
use crate::typed::tree::Program;
use crate::typed::types::{CtorId, DataDecl, DataId, Type};

pub const PRELUDE: &str = include_str!("prelude.v");

/// The members of a module of the prelude that its text cannot define.
pub fn members<'d>(module: &str, data: &'d [DataDecl]) -> Vec<(&'d str, Entity)> {
    use Prim::*;
    let prims = |prims: &[(&'d str, Prim)]| -> Vec<(&'d str, Entity)> {
        let member = |&(name, prim): &(&'d str, Prim)| (name, Entity::Prim(prim));
        prims.iter().map(member).collect()
    };
    let decision = |module: &'static str, name: &'static str, prim: Prim| {
        let decision = Decision {
            prim,
            name: (module, name),
        };
        (name, Entity::Decision(decision))
    };
    let declared = |id: DataId| {
        let ctors = data[id.0].ctors.iter().enumerate();
        let ctors =
            ctors.map(move |(at, ctor)| (ctor.name.base.as_str(), Entity::Ctor(id.ctor(at))));
        ctors.chain([(data[id.0].name.base.as_str(), Entity::Data(id))])
    };
    let operations = || {
        Operation::all()
            .filter(|operation| operation.entry().module == module)
            .map(|operation| (operation.entry().name, Entity::Prim(Library(operation))))
    };
    let decisions =
        |module: &'static str, of: &str, all: &[(&'static str, &str)]| -> Vec<(&'d str, Entity)> {
            let known = all.iter().filter_map(|(name, test)| {
                Some(decision(module, name, Library(Operation::named(of, test)?)))
            });
            known.collect()
        };
    match module {
        "BinNums" => [DataId::POSITIVE, DataId::N, DataId::Z]
            .into_iter()
            .flat_map(declared)
            .collect(),
        "Z" => operations()
            .chain(decisions("Z", module, &[("eq_dec", "eqb")]))
            .collect(),
        "N" => operations()
            .chain(decisions("N", module, &[("eq_dec", "eqb")]))
            .collect(),
        "Pos" => operations()
            .chain(decisions("Pos", module, &[("eq_dec", "eqb")]))
            .collect(),
        "Ascii" => operations()
            .chain(declared(DataId::ASCII))
            .chain(decisions("Ascii", module, &[("ascii_dec", "eqb")]))
            .collect(),
        "String" => declared(DataId::STRING)
            .chain([("string_dec", Entity::Witness(Witness::Strings))])
            .collect(),
        "Specif" => [
            ("left", true),
            ("right", false),
            ("in_left", true),
            ("in_right", false),
        ]
        .map(|(name, side)| (name, Entity::Witness(Witness::Side(side))))
        .into(),
        "Sumbool" => vec![("sumbool_of_bool", Entity::Witness(Witness::OfBool))],
        "ZArith_dec" => decisions(
            "ZArith_dec",
            "Z",
            &[
                ("Z_lt_dec", "ltb"),
                ("Z_le_dec", "leb"),
                ("Z_gt_dec", "gtb"),
                ("Z_ge_dec", "geb"),
                ("Z_lt_ge_dec", "ltb"),
                ("Z_lt_le_dec", "ltb"),
                ("Z_le_gt_dec", "leb"),
                ("Z_gt_le_dec", "gtb"),
                ("Z_ge_lt_dec", "geb"),
            ],
        ),
        "Datatypes" => (0..DataId::T.0)
            .chain([DataId::COMPARISON.0])
            .flat_map(|index| declared(DataId(index)))
            .chain([
                ("fst", Entity::Field(CtorId::PAIR, 0)),
                ("snd", Entity::Field(CtorId::PAIR, 1)),
            ])
            .chain(prims(&[
                ("negb", Negb),
                ("andb", And),
                ("orb", Or),
                ("xorb", Xorb),
            ]))
            .collect(),
        "List" => declared(DataId::LIST).collect(),
        "Bool" => [
            prims(&[("eqb", BoolEqb)]),
            vec![decision("Bool", "bool_dec", BoolEqb)],
        ]
        .concat(),
        "Nat" => {
            let arithmetic = [
                ("add", Add),
                ("sub", Sub),
                ("mul", Mul),
                ("div", Div),
                ("modulo", Mod),
                ("pow", Pow),
                ("min", Min),
                ("max", Max),
                ("pred", Pred),
                ("double", Double),
                ("div2", Div2),
                ("log2", Log2),
                ("sqrt", Sqrt),
                ("gcd", Gcd),
                ("even", Even),
                ("odd", Odd),
                ("eqb", Eqb),
                ("leb", Leb),
                ("ltb", Ltb),
            ];
            [prims(&arithmetic), vec![decision("Nat", "eq_dec", Eqb)]].concat()
        }
        "Compare_dec" => vec![
            decision("Compare_dec", "le_dec", Leb),
            decision("Compare_dec", "le_lt_dec", Leb),
            decision("Compare_dec", "le_gt_dec", Leb),
            decision("Compare_dec", "lt_dec", Ltb),
            ("gt_dec", Entity::Witness(Witness::Flipped(Ltb))),
            ("ge_dec", Entity::Witness(Witness::Flipped(Leb))),
        ],
        _ => Vec::new(),
    }
}

pub fn prim_type(prim: Prim, program: &Program) -> (Vec<Type>, Type) {
    use Prim::*;
    match prim {
        Add | Sub | Mul | Div | Mod | Pow | Min | Max | Gcd => (vec![Type::NAT; 2], Type::NAT),
        Pred | Double | Div2 | Log2 | Sqrt => (vec![Type::NAT], Type::NAT),
        Even | Odd => (vec![Type::NAT], Type::BOOL),
        Eqb | Leb | Ltb => (vec![Type::NAT; 2], Type::BOOL),
        Negb => (vec![Type::BOOL], Type::BOOL),
        And | Or | Xorb | BoolEqb => (vec![Type::BOOL; 2], Type::BOOL),
        Library(operation) => {
            let entry = operation.entry();
            let result = if prim.is_ordering() {
                DataId::COMPARISON
            } else {
                entry.result
            };
            (
                vec![Type::Data(entry.operand, Vec::new()); entry.arity()],
                Type::Data(result, Vec::new()),
            )
        }
        Given(..) => {
            let operand = program
                .givens
                .operand(prim)
                .map_or(Type::NAT, |data| Type::Data(data, Vec::new()));
            (
                vec![operand; 2],
                if prim.is_ordering() {
                    Type::Data(DataId::COMPARISON, Vec::new())
                } else {
                    Type::BOOL
                },
            )
        }
    }
}

pub const CALCULUS: [(&str, Calculus); 5] = [
    ("T", Calculus::T),
    ("lazy", Calculus::Lazy),
    ("force", Calculus::Force),
    ("tick", Calculus::Tick),
    ("foldr", Calculus::Foldr),
];

/// Names in Rocq's library that are known only so that a use of them is understood.
pub fn opaque_names() -> impl Iterator<Item = (&'static str, Entity)> {
    let propositions = "True False I eq eq_refl eq_sym eq_trans f_equal le lt ge gt and or not iff ex conj \
        proj1 proj2 is_true Is_true In Forall Forall2 Exists NoDup incl Permutation Sorted \
        StronglySorted LocallySorted HdRel well_founded Acc relation Proper Reflexive Symmetric \
        Transitive Equivalence Ensemble decidable reflect";
    let types = "Q R string ascii byte int float sig sigT sumbool sumor Stream";
    let all = |names: &'static str, opaque| {
        names
            .split_whitespace()
            .map(move |name| (name, Entity::Opaque(opaque)))
    };
    all(propositions, Opaque::Proposition).chain(all(types, Opaque::Library))
}
