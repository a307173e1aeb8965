//! What the tokens of a declaration say, whether or not it parses.

use super::token::Text;
use super::tree::{Ident, Outline};
use crate::diagnostic::FileId;

pub fn outline(text: Text, is_function: bool) -> Outline {
    let (header, body) = text.split_at(":=");
    let mut names: Vec<Ident> = header
        .tokens()
        .find(|token| token.is_name())
        .map(Text::ident)
        .into_iter()
        .collect();
    let mut members = Vec::new();
    // Elsewhere a brace opens a constructor's implicit binder.
    let is_record = body.is_some_and(|body| body.text.trim_end().ends_with('}'));
    let (mut previous, mut in_constructors) = ((0, ":="), !is_function);
    for (depth, token) in body.into_iter().flat_map(Text::nested_tokens) {
        match previous {
            _ if !token.is_name() => {}
            (0, "with") => names.push(token.ident()),
            (0, ":=" | "|") if in_constructors => members.push(token.ident()),
            (0, "{") | (1, ";") if in_constructors && is_record => members.push(token.ident()),
            _ => {}
        }
        previous = (depth, token.text);
        match previous {
            (0, "with" | "|") => in_constructors = !is_function && token.text == "|",
            (0, ":=") => in_constructors = !is_function,
            _ => {}
        }
    }
    let statement = header.split_at(":").1.or(body.filter(|_| is_function));
    let words = statement.into_iter().flat_map(Text::nested_tokens);
    Outline {
        names,
        members,
        statement: words
            .map(|(depth, token)| (depth, token.text.to_owned()))
            .collect(),
        has_body: body.is_some(),
    }
}

/// A `with` among its clauses begins no other function.
pub fn of_equations(text: Text) -> Outline {
    let name = text.outer_tokens().find(|token| token.is_name());
    Outline {
        names: Vec::from_iter(name.map(Text::ident)),
        ..outline(text, true)
    }
}

/// Whether a declaration has a binder such as `(A : Set)`, and not only the sort `Set` itself.
pub fn binds_set(code: &str) -> bool {
    let text = Text {
        file: FileId::default(),
        offset: 0,
        text: code,
    };
    let followers = || {
        text.tokens()
            .zip(text.tokens().skip(1).map(|next| next.text).chain([""]))
    };
    code.contains("Set")
        && followers().any(|(token, next)| {
            token.text == "Set" && matches!(next, ")" | "}" | "]" | "," | "=>" | "->" | "")
        })
}
