//! The commands around declarations. They are read from tokens, so that no variant of their syntax
//! is an error.

use super::module::{declared_module, imported, included, module, require};
use super::notation::{notation, reserved, without_options};
use super::outline::outline;
use super::parser::{Parser, Rule};
use super::token::Text;
use super::tree::{
    Arguments, Binder, Brackets, Command, Flag, Ident, Implicits, Import, Notation, Opaque,
    ScopeChange,
};
use crate::typed::limits;

pub fn command(word: Text, rest: Text, notations: &mut Vec<Notation>) -> Command {
    recognise(word, rest, notations).unwrap_or_else(|| Command::Other(Some(word.ident())))
}

fn recognise(word: Text, rest: Text, notations: &mut Vec<Notation>) -> Option<Command> {
    if matches!(word.text, "Back" | "BackTo") {
        return Some(Command::Undo(word.ident()));
    }
    let second = rest.first()?;
    let after_second = rest.after(second);
    let named = |opaque| {
        Command::Opaque(
            second
                .is_name()
                .then(|| second.ident())
                .into_iter()
                .collect(),
            opaque,
        )
    };
    let has_body = || rest.split_at(":=").1.is_some();
    let third = |opaque| Some(Command::Opaque(vec![after_second.first()?.ident()], opaque));
    let scope = |change| Some(Command::Scope(change, after_second.first()?.ident()));
    Some(match (word.text, second.text) {
        (
            "Theorem" | "Lemma" | "Fact" | "Remark" | "Corollary" | "Proposition" | "Property"
            | "Example",
            _,
        ) => named(if is_decision(rest) {
            Opaque::Decision
        } else {
            Opaque::Proposition
        }),
        ("Instance", _) => named(Opaque::Class),
        ("Declare", "Instance") => third(Opaque::Class)?,
        ("Coercion", _) => Command::Coercion(has_body().then(|| second.ident())),
        ("Canonical", "Structure") | ("Functional", "Scheme") if has_body() => {
            third(Opaque::Command)?
        }
        ("Canonical" | "Scheme" | "Primitive" | "SubClass", _) if has_body() => {
            named(Opaque::Command)
        }
        ("Derive", _) => named(Opaque::Command),
        ("Let", "Fixpoint" | "CoFixpoint") => {
            Command::Opaque(outline(after_second, true).names, Opaque::SectionLet)
        }
        ("Let", _) => named(Opaque::SectionLet),
        ("Class", _) => {
            let outline = outline(rest, false);
            let parser = Parser::new(rest);
            let class = parser
                .one(Rule::whole_inductive)
                .and_then(|pair| parser.inductive(pair));
            Command::Class([outline.names, outline.members].concat(), class.ok())
        }
        ("Axiom" | "Axioms" | "Parameter" | "Parameters" | "Conjecture", _) => {
            match rest.tokens().last()?.text {
                "Prop" => Command::Opaque(assumed(rest), Opaque::Proposition),
                _ => Command::Parameters(assumed(rest), binders(rest)),
            }
        }
        ("Variable" | "Variables" | "Context" | "Hypothesis" | "Hypotheses", _) => {
            Command::Variables(assumed(rest), binders(rest))
        }
        ("Implicit", "Type" | "Types") => Command::ImplicitTypes(binders(after_second)),
        ("Section", _) => Command::Section(second.ident()),
        ("End", _) => Command::End(second.ident()),
        ("Module", _) => Command::Module(module(rest)?),
        ("Require", _) => require(None, rest),
        ("From", _) => require(
            Some(second.ident()),
            after_second.after(after_second.first()?),
        ),
        ("Declare", "Module") => Command::Module(declared_module(after_second)?),
        ("Import", _) => Command::Import(Import::Import, imported(rest)),
        ("Export", _) => Command::Import(Import::Export, imported(rest)),
        ("Include", _) => Command::Import(Import::Include, included(rest)),
        ("Load", _) => {
            let file = rest.tokens().last()?;
            Command::Load(Ident {
                text: file.text.trim_matches('"').to_owned(),
                span: file.span(),
            })
        }
        // `Reset Ltac Profile` and `Reset Extraction Inline` take nothing back.
        ("Reset", _) if after_second.first().is_none() => Command::Undo(word.ident()),
        ("Set" | "Unset", _) => Command::Flag(flag(rest)?, word.text == "Set"),
        ("Declare", "Scope") => scope(ScopeChange::Declare)?,
        ("Open", "Scope") => scope(ScopeChange::Open)?,
        ("Close", "Scope") => scope(ScopeChange::Close)?,
        ("Bind", "Scope") => {
            let types = after_second.split_at("with").1?.names();
            Command::Bind(after_second.first()?.ident(), types)
        }
        ("Delimit", "Scope") => {
            Command::Delimit(after_second.first()?.ident(), rest.tokens().last()?.ident())
        }
        ("Number" | "Numeral", "Notation") => {
            let of_nat = after_second.first()?.text.rsplit('.').next() == Some("nat");
            Command::Scope(
                ScopeChange::Numerals { of_nat },
                rest.tokens().last()?.ident(),
            )
        }
        ("Arguments", _) => Command::Arguments(arguments(second.ident(), after_second)),
        ("Notation" | "Abbreviation", _) if second.is_name() => {
            let (parameters, body) = after_second.split_at(":=");
            let body = body.filter(|_| parameters.first().is_none());
            let term = body.and_then(|body| Parser::new(without_options(body)).whole_term().ok());
            Command::Abbreviation(second.ident(), term)
        }
        ("Notation" | "Infix", _) => {
            notations.extend(notation(rest, word.text == "Infix"));
            Command::Other(None)
        }
        ("Reserved", "Notation" | "Infix") => {
            notations.extend(reserved(after_second, second.text == "Infix"));
            Command::Other(None)
        }
        _ => return None,
    })
}

/// The names of `x y : T` or of `(x : T) {y : U}`.
fn assumed(text: Text) -> Vec<Ident> {
    let (mut names, mut in_type) = (Vec::new(), false);
    for (depth, token) in text.split_at(":").0.nested_tokens() {
        in_type = depth > 0 && (in_type || token.text == ":");
        if !in_type && token.is_name() && depth <= 1 {
            names.push(token.ident());
        }
    }
    // The words of `{Eq A} are a class and its arguments, not new names.
    let is_class = |name: &Ident| {
        let (before, after) = (
            text.offset..name.span.start as usize,
            name.span.end as usize..text.end(),
        );
        let group = text.part(before).text.rfind(['(', '{']);
        group.is_some_and(|at| text.text[..at].ends_with('`'))
            && text.part(after).text.matches([':', ')', '}']).next() != Some(":")
    };
    if text.text.contains('`') {
        names.truncate(limits::WIDTH);
        names.retain(|name| !is_class(name));
    }
    names
}

fn binders(text: Text) -> Vec<Binder> {
    let parser = Parser::new(text);
    parser
        .one(Rule::whole_binders)
        .and_then(|pair| parser.open_binders(pair))
        .unwrap_or_default()
}

/// Whether a statement ends in `{P} + {Q}`.
pub fn is_decision(text: Text) -> bool {
    let squeezed = String::from_iter(text.tokens().map(|token| token.text));
    squeezed.contains("}+{") && squeezed.ends_with('}')
}

fn flag(text: Text) -> Option<Flag> {
    let words: Vec<_> = text.tokens().map(|token| token.text).collect();
    Some(match words[..] {
        ["Implicit", "Arguments"] => Flag::ImplicitArguments,
        ["Contextual", "Implicit"] => Flag::ContextualImplicit,
        ["Maximal", "Implicit", "Insertion"] => Flag::MaximalInsertion,
        ["Asymmetric", "Patterns"] => Flag::AsymmetricPatterns,
        ["Uniform", "Inductive", "Parameters"] => Flag::UniformParameters,
        _ => return None,
    })
}

fn arguments(name: Ident, text: Text) -> Arguments {
    let (lists, options) = text.split_at(":");
    let (mut listed, mut keys) = (Vec::new(), Vec::new());
    let (mut brackets, mut is_scope) = (Brackets::Round, false);
    for token in lists.split_at(",").0.tokens() {
        match token.text {
            "{" => brackets = Brackets::Curly,
            "[" => brackets = Brackets::Square,
            "}" | "]" => brackets = Brackets::Round,
            _ if is_scope => keys.push(token.ident()),
            text if text == "_" || token.is_name() => listed.push(brackets),
            _ => {}
        }
        is_scope = token.text == "%";
    }
    let has = |word| options.is_some_and(|options| options.tokens().any(|t| t.text == word));
    let implicits = if has("default") {
        Implicits::Automatic
    } else if has("clear") && has("implicits") || listed.iter().any(|&b| b != Brackets::Round) {
        Implicits::Listed(listed)
    } else {
        Implicits::Unchanged
    };
    Arguments {
        name,
        implicits,
        keys,
    }
}
