//! Phrases in Haskell's syntax. Its numbers can be negative, so a difference says where it stops.

use super::phrase::{Operator, Phrase};

const APPLICATION: u8 = 10;

/// With parentheses unless it binds at least as tightly as `level`.
pub fn text(phrase: &Phrase, level: u8) -> String {
    let (own, written) = match phrase {
        Phrase::Number(number) => return number.to_string(),
        Phrase::Apply(name, args) if args.is_empty() => return name.clone(),
        Phrase::Apply(name, args) => {
            let name = match name.as_str() {
                "Z.to_nat" => "max 0",
                "Nat.log2" => "log2",
                name => name,
            };
            (
                APPLICATION,
                args.iter().fold(name.to_owned(), |call, arg| {
                    format!("{call} {}", text(arg, APPLICATION + 1))
                }),
            )
        }
        Phrase::Infix(Operator::Minus, left, right) => (
            APPLICATION,
            format!("max 0 ({} - {})", text(left, 6), text(right, 7)),
        ),
        Phrase::Infix(operator, left, right) => {
            let (symbol, own, levels) = match operator {
                Operator::Power => ("^", 8, [9, 8]),
                Operator::Times => ("*", 7, [7, 8]),
                Operator::Over => ("`div`", 7, [7, 8]),
                Operator::Plus | Operator::Minus => ("+", 6, [6, 7]),
                Operator::Cons => (":", 5, [6, 5]),
                Operator::Equal => ("==", 4, [5, 5]),
                Operator::AtMost => ("<=", 4, [5, 5]),
                Operator::And => ("&&", 3, [4, 3]),
            };
            (
                own,
                format!(
                    "{} {symbol} {}",
                    text(left, levels[0]),
                    text(right, levels[1])
                ),
            )
        }
        Phrase::Match(scrutinees, rows) => {
            let rows = Vec::from_iter(
                rows.iter()
                    .map(|(patterns, body)| format!("{} -> {}", tuple(patterns), text(body, 0))),
            );
            (
                0,
                format!("case {} of {{ {} }}", tuple(scrutinees), rows.join("; ")),
            )
        }
    };
    if own < level {
        format!("({written})")
    } else {
        written
    }
}

fn tuple(parts: &[Phrase]) -> String {
    let joined = Vec::from_iter(parts.iter().map(|part| text(part, 0))).join(", ");
    if parts.len() == 1 {
        joined
    } else {
        format!("({joined})")
    }
}

/// A signature and equations, aligned for a comment that opens with `{-: `.
pub fn definition(name: &str, params: &[(Phrase, Phrase)], result: &str, body: &Phrase) -> String {
    let (names, types): (Vec<Phrase>, Vec<Phrase>) = params.iter().cloned().unzip();
    let rows = match body {
        Phrase::Match(scrutinees, rows) if *scrutinees == names => rows.clone(),
        _ => vec![(names, body.clone())],
    };
    let signature = format!(
        "{name} :: {}{result}",
        String::from_iter(types.iter().map(|ty| text(ty, 0) + " -> "))
    );
    let equations = rows.iter().map(|(patterns, body)| {
        format!(
            "\n    {} = {}",
            text(&Phrase::apply(name, patterns.clone()), 0),
            text(body, 0)
        )
    });
    signature + &String::from_iter(equations)
}
