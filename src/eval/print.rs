//! Values and demands as users write them: without thunks, and with `_` for what is not forced.

use super::value::Value;
use crate::core::tree::{Program, Variable};
use crate::typed::numeral;
use crate::typed::tree::Dialect;
use crate::typed::types::{CtorId, DataId, Name, Origin};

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
    program: &'p Program,
}

impl<'p> Printer<'p> {
    pub fn new(program: &'p Program) -> Printer<'p> {
        Printer { program }
    }

    fn is_haskell(&self) -> bool {
        self.program.dialect == Dialect::Haskell
    }

    /// A name as the source has it.
    pub fn name(&self, name: &Name) -> String {
        self.program
            .surface
            .spelling(name)
            .map_or_else(|| qualified(name), str::to_owned)
    }

    pub fn show(&self, value: &Value) -> String {
        self.at(value, Place::Alone)
    }

    /// In parentheses if it would need them as an argument.
    pub fn argument(&self, value: &Value) -> String {
        self.at(value, Place::Argument)
    }

    pub fn call<'v>(
        &self,
        function: &Name,
        params: impl Iterator<Item = &'v Variable>,
        args: &[Value],
    ) -> String {
        let written = params
            .zip(args)
            .filter(|(param, _)| !param.is_added(self.program.dialect));
        let args = written.map(|(_, arg)| format!(" {}", self.argument(arg)));
        self.name(function) + &args.collect::<String>()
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
        if let Some(literal) = value.forced().and_then(|value| {
            self.is_haskell()
                .then(|| characters(value))
                .flatten()
                .or_else(|| literal(value, place))
        }) {
            return text.push_str(&literal);
        }
        match value.forced() {
            None => text.push('_'),
            Some(Value::Nat(n)) => text.push_str(&n.to_string()),
            Some(value) if value.ctor() == Value::ELIDED.ctor() => text.push_str("..."),
            Some(list @ Value::Con(CtorId::NIL | CtorId::CONS, _)) => open_list(
                list,
                place,
                if self.is_haskell() {
                    [",", " : "]
                } else {
                    ["; ", " :: "]
                },
                rest,
            ),
            Some(Value::Con(ctor, fields)) => {
                let name = self.name(&self.program.ctor(*ctor).name);
                if *ctor == CtorId::PAIR || name.starts_with("(,") {
                    let comma = if self.is_haskell() { "," } else { ", " };
                    for (index, field) in fields.iter().enumerate() {
                        rest.extend([
                            Piece::Text(if index == 0 { "(" } else { comma }),
                            Piece::Value(field, Place::Alone),
                        ]);
                    }
                    return rest.push(Piece::Text(")"));
                }
                let enclosed = place == Place::Argument && !fields.is_empty();
                text.extend(enclosed.then_some('('));
                text.push_str(&name);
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

/// A character, or a list of them all of which is known, as Haskell writes it.
fn characters(value: &Value) -> Option<String> {
    let code = |value: &Value| {
        value
            .forced()
            .filter(|value| value.ctor() == Some(numeral::ASCII))?
            .integer()
            .map(|code| code as u8)
    };
    let escaped = |code: u8, quote: u8| match code {
        b'\n' => "\\n".to_owned(),
        _ if code == quote || code == b'\\' => format!("\\{}", char::from(code)),
        b' '..=b'~' => char::from(code).to_string(),
        _ => format!("\\{code}"),
    };
    if let Some(code) = code(value) {
        return Some(format!("'{}'", escaped(code, b'\'')));
    }
    let (mut text, mut rest, mut was_number) = (String::new(), value, false);
    while let Value::Con(CtorId::CONS, fields) = rest {
        let code = code(&fields[0])?;
        let written = escaped(code, b'"');
        text.extend((was_number && code.is_ascii_digit()).then_some("\\&"));
        was_number = written.len() > 1 && written.ends_with(|last: char| last.is_ascii_digit());
        text += &written;
        rest = fields[1].forced()?;
    }
    (rest.ctor() == Some(CtorId::NIL) && !text.is_empty()).then(|| format!("\"{text}\""))
}

/// A list whose end is known has brackets; any other is written with `::`.
fn open_list<'v>(
    list: &'v Value,
    place: Place,
    [between, cons]: [&'static str; 2],
    rest: &mut Vec<Piece<'v>>,
) {
    let mut elements = Vec::new();
    let mut end = list;
    while let Some(Value::Con(CtorId::CONS, fields)) = end.forced() {
        elements.push(&fields[0]);
        end = &fields[1];
    }
    if end.forced().and_then(Value::ctor) == Some(CtorId::NIL) {
        rest.push(Piece::Text("["));
        for (index, element) in elements.into_iter().enumerate() {
            rest.extend((index > 0).then_some(Piece::Text(between)));
            rest.push(Piece::Value(element, Place::Alone));
        }
        rest.push(Piece::Text("]"));
    } else {
        let enclosed = place > Place::Alone;
        rest.extend(enclosed.then_some(Piece::Text("(")));
        for element in elements {
            rest.extend([Piece::Value(element, Place::Head), Piece::Text(cons)]);
        }
        rest.push(Piece::Value(end, Place::Alone));
        rest.extend(enclosed.then_some(Piece::Text(")")));
    }
}
