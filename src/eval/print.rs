//! Values and demands as users write them: without thunks, and with `_` for what is not forced.

use super::value::Value;
use crate::typed::numeral;
use crate::typed::types::{CtorId, DataDecl, DataId, Name, Origin};

/// How tightly the place of a value binds.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Place {
    Alone,
    /// Left of `::`.
    Head,
    Argument,
}

enum Piece<'v> {
    Text(&'static str),
    Value(&'v Value, Place),
}

/// A name as it is written outside the modules that hold it.
pub fn qualified(name: &Name) -> String {
    match name.origin {
        Origin::User if !name.modules.is_empty() => {
            format!("{}.{}", name.modules.join("."), name.base)
        }
        _ => name.base.clone(),
    }
}

#[derive(Clone, Copy)]
pub struct Printer<'p> {
    data: &'p [DataDecl],
}

impl<'p> Printer<'p> {
    pub fn new(data: &'p [DataDecl]) -> Printer<'p> {
        Printer { data }
    }

    pub fn show(&self, value: &Value) -> String {
        self.at(value, Place::Alone)
    }

    /// In parentheses if it would need them as an argument.
    pub fn argument(&self, value: &Value) -> String {
        self.at(value, Place::Argument)
    }

    pub fn call(&self, function: &Name, args: &[Value]) -> String {
        let args = args.iter().map(|arg| format!(" {}", self.argument(arg)));
        qualified(function) + &args.collect::<String>()
    }

    fn at(&self, value: &Value, place: Place) -> String {
        let mut text = String::new();
        let mut waiting = vec![Piece::Value(value, place)];
        while let Some(piece) = waiting.pop() {
            match piece {
                Piece::Text(piece) => text.push_str(piece),
                Piece::Value(value, place) => {
                    let before = waiting.len();
                    self.open(value, place, &mut text, &mut waiting);
                    waiting[before..].reverse();
                }
            }
        }
        text
    }

    /// Writes the start of a value, and lists the pieces that finish it.
    fn open<'v>(
        &self,
        value: &'v Value,
        place: Place,
        text: &mut String,
        rest: &mut Vec<Piece<'v>>,
    ) {
        if let Some(literal) = value.forced().and_then(|value| literal(value, place)) {
            return text.push_str(&literal);
        }
        match value.forced() {
            None => text.push('_'),
            Some(Value::Nat(n)) => text.push_str(&n.to_string()),
            Some(value) if value.ctor() == Value::ELIDED.ctor() => text.push_str("..."),
            Some(list @ Value::Con(CtorId::NIL | CtorId::CONS, _)) => open_list(list, place, rest),
            Some(Value::Con(CtorId::PAIR, fields)) => rest.extend([
                Piece::Text("("),
                Piece::Value(&fields[0], Place::Alone),
                Piece::Text(", "),
                Piece::Value(&fields[1], Place::Alone),
                Piece::Text(")"),
            ]),
            Some(Value::Con(ctor, fields)) => {
                let enclosed = place == Place::Argument && !fields.is_empty();
                text.extend(enclosed.then_some('('));
                text.push_str(&qualified(&self.data[ctor.data.0].ctors[ctor.index].name));
                for field in fields.iter() {
                    rest.extend([Piece::Text(" "), Piece::Value(field, Place::Argument)]);
                }
                rest.extend(enclosed.then_some(Piece::Text(")")));
            }
        }
    }
}

/// A binary number, a character, or a string all of which is known.
fn literal(value: &Value, place: Place) -> Option<String> {
    let data = value.ctor()?.data;
    numeral::scope_key(data)?;
    let text = if data == DataId::STRING {
        let (mut bytes, mut rest) = (Vec::new(), value);
        while let [first, others] = rest.fields() {
            bytes.push(first.integer()? as u8);
            rest = others.forced()?;
        }
        numeral::quoted(&bytes).filter(|_| rest.ctor() == Some(numeral::EMPTY_STRING))?
    } else {
        numeral::literal(data, value.integer()?)?
    };
    Some(match text.starts_with('-') && place > Place::Alone {
        true => format!("({text})"),
        false => text,
    })
}

/// A list whose end is known has brackets; any other is written with `::`.
fn open_list<'v>(list: &'v Value, place: Place, rest: &mut Vec<Piece<'v>>) {
    let mut elements = Vec::new();
    let mut end = list;
    while let Some(Value::Con(CtorId::CONS, fields)) = end.forced() {
        elements.push(&fields[0]);
        end = &fields[1];
    }
    if end.forced().and_then(Value::ctor) == Some(CtorId::NIL) {
        rest.push(Piece::Text("["));
        for (index, element) in elements.into_iter().enumerate() {
            rest.extend((index > 0).then_some(Piece::Text("; ")));
            rest.push(Piece::Value(element, Place::Alone));
        }
        rest.push(Piece::Text("]"));
    } else {
        let enclosed = place > Place::Alone;
        rest.extend(enclosed.then_some(Piece::Text("(")));
        for element in elements {
            rest.extend([Piece::Value(element, Place::Head), Piece::Text(" :: ")]);
        }
        rest.push(Piece::Value(end, Place::Alone));
        rest.extend(enclosed.then_some(Piece::Text(")")));
    }
}
