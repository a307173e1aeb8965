//! The standard notations, and those of the user's that only repeat one.

use super::entity::Entity;
use super::names::Scope;
use crate::front::rocq::syntax::tree::{Notation, Operator};
use crate::typed::types::DataId;

/// The module and name of the function that an operator stands for.
pub fn meaning(operator: Operator) -> Option<(&'static str, &'static str)> {
    Some(match operator {
        Operator::Pow => ("Nat", "pow"),
        Operator::Mul => ("Nat", "mul"),
        Operator::Div => ("Nat", "div"),
        Operator::Mod => ("Nat", "modulo"),
        Operator::Add => ("Nat", "add"),
        Operator::Sub => ("Nat", "sub"),
        Operator::Eqb => ("Nat", "eqb"),
        Operator::Leb => ("Nat", "leb"),
        Operator::Ltb => ("Nat", "ltb"),
        Operator::Geb => ("Z", "geb"),
        Operator::Gtb => ("Z", "gtb"),
        Operator::Compare => ("Nat", "compare"),
        Operator::Andb => ("Datatypes", "andb"),
        Operator::Orb => ("Datatypes", "orb"),
        Operator::Cons => ("Datatypes", "cons"),
        Operator::Append => ("Datatypes", "app"),
        _ => return None,
    })
}

/// The module with a type's own meanings for the operators.
pub fn module_of(data: DataId) -> &'static str {
    match data {
        DataId::Z => "Z",
        DataId::N => "N",
        DataId::POSITIVE => "Pos",
        DataId::ASCII => "Ascii",
        DataId::STRING => "String",
        _ => "Nat",
    }
}

/// Whether a notation only repeats a standard one, as many files do for `[a; b]`.
pub fn is_standard(notation: &Notation, scope: &Scope) -> bool {
    let terminals: Vec<_> = notation
        .terminals
        .iter()
        .flatten()
        .map(String::as_str)
        .collect();
    let variables = notation.text.split_whitespace().count() - terminals.len();
    let (cons, nil) = (("Datatypes", "cons"), ("Datatypes", "nil"));
    let expected = match (notation.operator.and_then(meaning), &terminals[..]) {
        (Some(function), _) => vec![function],
        (_, ["[", "]"] | ["[]"]) if variables == 0 => vec![nil],
        (_, ["[", "]"] | ["[", ";", "]"]) => vec![cons, nil],
        _ => return false,
    };
    let Some(names) = &notation.meaning else {
        return false;
    };
    let mut found: Vec<Option<Entity>> = (names.iter().filter(|name| *name != "]"))
        .map(|name| {
            if name == "[" {
                scope.standard(nil.0, nil.1)
            } else {
                scope.lookup(name)
            }
        })
        .collect();
    found.dedup();
    found.into_iter().eq(expected
        .into_iter()
        .map(|(module, name)| scope.standard(module, name)))
}
