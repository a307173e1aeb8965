//! The commands that declare, require and import modules.

use super::token::Text;
use super::tree::{Command, Filter, Ident, Import, Imported, Module, Opaque, Seal};

/// Takes a leading `Import` or `Export` off the text.
fn import(text: Text) -> (Option<Import>, Text) {
    match text.first() {
        Some(word) if word.text == "Import" => (Some(Import::Import), text.after(word)),
        Some(word) if word.text == "Export" => (Some(Import::Export), text.after(word)),
        _ => (None, text),
    }
}

/// Takes leading brackets off the text, and gives what is inside them.
fn bracketed(text: Text) -> Option<(Text, Text)> {
    let open = text.first().filter(|token| token.text == "(")?;
    let mut tokens = text.nested_tokens();
    let (_, close) = tokens.find(|(depth, token)| *depth == 1 && token.text == ")")?;
    Some((text.part(open.end()..close.offset), text.after(close)))
}

/// Takes a leading `(notations, hints)` or `-(notations)` off the text.
fn categories(text: Text) -> (Filter, Text) {
    let minus = text.first().filter(|token| token.text == "-");
    let Some((listed, rest)) = bracketed(minus.map_or(text, |minus| text.after(minus))) else {
        return (Filter::ALL, text);
    };
    let has = |name: &str| listed.tokens().any(|token| token.text == name) != minus.is_some();
    let filter = Filter {
        names: minus.is_none().then(Vec::new),
        notations: has("notations"),
        flags: has("options"),
    };
    (filter, rest)
}

/// What follows `Import`: categories, then modules such as `M` and `N(f, t(..))`.
pub fn imported(text: Text) -> Vec<Imported> {
    let (common, mut rest) = categories(text);
    let mut modules = Vec::new();
    while let Some(name) = rest.first().filter(|name| name.is_name()) {
        rest = rest.after(name);
        let mut filter = common.clone();
        if let Some((listed, after)) = bracketed(rest) {
            let names = listed.outer_tokens().filter(|token| token.is_name());
            let entry = |name: Text| {
                (
                    name.text.to_owned(),
                    bracketed(listed.after(name)).is_some(),
                )
            };
            filter = Filter {
                names: Some(names.map(entry).collect()),
                notations: false,
                flags: false,
            };
            rest = after;
        }
        let name = name.ident();
        modules.push(Imported { name, filter });
    }
    modules
}

pub fn included(text: Text) -> Vec<Imported> {
    let filter = Filter::ALL;
    let whole = |name: Ident| Imported {
        name,
        filter: filter.clone(),
    };
    module_parts(text).into_iter().map(whole).collect()
}

pub fn require(from: Option<Ident>, text: Text) -> Command {
    let (import, names) = import(text);
    Command::Require {
        from,
        import,
        names: imported(names),
    }
}

pub fn module(text: Text) -> Option<Module> {
    let (import, text) = import(text);
    let (filter, mut text) = categories(text);
    let mut opaque = None;
    if let Some(word) = text.first().filter(|word| word.text == "Type") {
        (opaque, text) = (Some(Opaque::Signature), text.after(word));
    }
    let name = text.first()?;
    let rest = text.after(name);
    let next = rest.first();
    if next.is_some_and(|token| token.text == "(") {
        opaque = opaque.or(Some(Opaque::Functor));
    }
    let seal = rest
        .outer_tokens()
        .find(|token| token.text == ":")
        .and_then(|colon| {
            let signature = rest.after(colon).tokens().find(|token| token.is_name())?;
            Some(Seal {
                colon: colon.span(),
                signature: signature.ident(),
            })
        });
    // Each `with Definition t := u` of a signature has a `:=` of its own.
    let mut constraints = 0;
    let body = rest.outer_tokens().find(|token| {
        constraints += i32::from(token.text == "with") - i32::from(token.text == ":=");
        constraints < 0
    });
    Some(Module {
        name: name.ident(),
        import: import.map(|how| (how, filter)),
        opaque,
        seal,
        parts: body.map(|token| module_parts(rest.after(token))),
    })
}

/// `Declare Module M : S`, which has the members of its signature and no others.
pub fn declared_module(text: Text) -> Option<Module> {
    let module = module(text)?;
    Some(Module {
        parts: Some(vec![module.seal?.signature]),
        seal: None,
        ..module
    })
}

/// `F` and `G` in `F X <+ G Y`.
fn module_parts(text: Text) -> Vec<Ident> {
    let mut starts = true;
    let heads = text.outer_tokens().filter(|token| {
        let is_head = starts && token.is_name();
        starts = token.text == "<+" || starts && !is_head;
        is_head
    });
    heads.map(Text::ident).collect()
}
