//! The commands around declarations. They are read from tokens, so that no variant of their syntax
//! is an error.

use super::outline::outline;
use super::parser::{Parser, Rule};
use super::token::Text;
use super::tree::{
    Arguments, Binder, Brackets, Command, Flag, Ident, Implicits, Import, Module, Notation, Opaque,
    Operator, ScopeChange,
};

pub fn command(word: Text, rest: Text, notations: &mut Vec<Notation>) -> Command {
    recognise(word, rest, notations).unwrap_or_else(|| Command::Other(Some(word.ident())))
}

fn recognise(word: Text, rest: Text, notations: &mut Vec<Notation>) -> Option<Command> {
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
    let scope = |change| Some(Command::Scope(change, after_second.first()?.ident()));
    Some(match (word.text, second.text) {
        (
            "Theorem" | "Lemma" | "Fact" | "Remark" | "Corollary" | "Proposition" | "Property"
            | "Example",
            _,
        ) => named(Opaque::Proposition),
        ("Instance", _) => named(Opaque::Class),
        ("Let", "Fixpoint") => {
            Command::Opaque(vec![after_second.first()?.ident()], Opaque::SectionLet)
        }
        ("Let", _) => named(Opaque::SectionLet),
        ("Class", _) => {
            let outline = outline(rest, false);
            Command::Opaque([outline.names, outline.members].concat(), Opaque::Class)
        }
        ("Axiom" | "Axioms" | "Parameter" | "Parameters" | "Conjecture", _) => {
            let is_prop = rest.tokens().last()?.text == "Prop";
            Command::Opaque(
                assumed(rest),
                if is_prop {
                    Opaque::Proposition
                } else {
                    Opaque::Axiom
                },
            )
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
        ("Export", "Set" | "Unset") => return recognise(second, after_second, notations),
        ("Import", _) => Command::Import(Import::Import, rest.names()),
        ("Export", _) => Command::Import(Import::Export, rest.names()),
        ("Include", _) => Command::Import(Import::Include, module_parts(rest)),
        ("Set" | "Unset", _) => Command::Flag(flag(rest)?, word.text == "Set"),
        ("Declare", "Scope") => scope(ScopeChange::Declare)?,
        ("Open", "Scope") => scope(ScopeChange::Open)?,
        ("Close", "Scope") => scope(ScopeChange::Close)?,
        ("Bind", "Scope")
            if rest
                .tokens()
                .any(|t| matches!(t.text, "nat" | "bool" | "list")) =>
        {
            scope(ScopeChange::Bind)?
        }
        ("Number" | "Numeral", "Notation") => {
            Command::Scope(ScopeChange::Numerals, rest.tokens().last()?.ident())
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
        names.truncate(crate::typed::limits::WIDTH);
        names.retain(|name| !is_class(name));
    }
    names
}

fn binders(text: Text) -> Vec<Binder> {
    let before_classes = text.tokens().find(|token| token.text == "`");
    let parser = Parser::new(before_classes.map_or(text, |token| text.before(token)));
    parser
        .one(Rule::whole_binders)
        .and_then(|pair| parser.open_binders(pair))
        .unwrap_or_default()
}

/// Takes a leading `Import` or `Export` off the text.
fn import(text: Text) -> (Option<Import>, Text) {
    match text.first() {
        Some(word) if word.text == "Import" => (Some(Import::Import), text.after(word)),
        Some(word) if word.text == "Export" => (Some(Import::Export), text.after(word)),
        _ => (None, text),
    }
}

fn require(from: Option<Ident>, text: Text) -> Command {
    let (import, names) = import(text);
    Command::Require {
        from,
        import,
        names: names.names(),
    }
}

fn module(text: Text) -> Option<Module> {
    let (import, mut text) = import(text);
    let mut opaque = None;
    if let Some(word) = text.first().filter(|word| word.text == "Type") {
        (opaque, text) = (Some(Opaque::Signature), text.after(word));
    }
    let name = text.first()?;
    let rest = text.after(name);
    if rest.first().is_some_and(|token| token.text == "(") {
        opaque = opaque.or(Some(Opaque::Functor));
    }
    // Each `with Definition t := u` of a signature has a `:=` of its own.
    let mut constraints = 0;
    let body = rest.outer_tokens().find(|token| {
        constraints += i32::from(token.text == "with") - i32::from(token.text == ":=");
        constraints < 0
    });
    let parts = body.map(|token| module_parts(rest.after(token)));
    Some(Module {
        name: name.ident(),
        import,
        opaque,
        parts,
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
    let (mut listed, mut scopes) = (Vec::new(), Vec::new());
    let (mut brackets, mut is_scope) = (Brackets::Round, false);
    for token in lists.split_at(",").0.tokens() {
        match token.text {
            "{" => brackets = Brackets::Curly,
            "[" => brackets = Brackets::Square,
            "}" | "]" => brackets = Brackets::Round,
            _ if is_scope => scopes.push(token.ident()),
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
        scopes,
    }
}

/// The meaning of a notation, without `(at level 50)` and the like after it.
fn without_options(body: Text) -> Text {
    let starts_options = |token: &Text| {
        let next = body.after(*token).first().map_or("", |next| next.text);
        let is_option = matches!(
            next,
            "at" | "only" | "format" | "in" | "no" | "left" | "right"
        );
        token.text == "(" && is_option && token.offset > body.first().map_or(0, |t| t.offset)
    };
    body.outer_tokens()
        .find(starts_options)
        .map_or(body, |token| body.before(token))
}

pub fn where_clause(text: Text) -> Vec<Notation> {
    let mut rest = Some(text);
    let mut notations = Vec::new();
    while let Some((first, others)) = rest.map(|text| text.split_at("and")) {
        notations.extend(notation(first, false));
        rest = others;
    }
    notations
}

fn notation(text: Text, is_infix: bool) -> Option<Notation> {
    let quoted = text.first()?;
    let written = quoted.text.strip_prefix('"')?.strip_suffix('"')?;
    let (body, scope) = text.split_at(":=").1?.split_at(":");
    let options = body.after(without_options(body)).text;
    if options.contains("only printing") || options.contains("in custom") {
        return None;
    }
    let is_variable =
        |word: &&str| !is_infix && word.starts_with(|c: char| c.is_alphabetic() || c == '_');
    let words: Vec<_> = written
        .split_whitespace()
        .filter(|word| *word != "..")
        .collect();
    let variables: Vec<_> = words.iter().copied().filter(is_variable).collect();
    let unquoted = |word: &str| {
        let inside = word
            .strip_prefix('\'')
            .and_then(|word| word.strip_suffix('\''));
        inside
            .filter(|inside| !inside.is_empty())
            .unwrap_or(word)
            .to_owned()
    };
    let mut terminals: Vec<_> = words
        .iter()
        .filter(|w| !is_variable(w))
        .map(|w| unquoted(w))
        .collect();
    terminals.dedup_by(|a, b| a == ";" && b == ";");
    let is_binary = is_infix || matches!(&words[..], [a, _, b] if is_variable(a) && is_variable(b));
    let operator = terminals
        .first()
        .filter(|_| is_binary)
        .and_then(|t| Operator::from_symbol(t));

    let sample = written.split_whitespace().map(|word| match word {
        word if word == ".." || is_variable(&word) => "x".to_owned(),
        word => unquoted(word),
    });
    let sample = sample.collect::<Vec<_>>().join(" ");
    let sample = if is_infix {
        format!("x {sample} x")
    } else {
        sample
    };
    let ambiguous = Parser::new(Text {
        text: &sample,
        ..text
    })
    .all(Rule::whole_term)
    .is_ok();

    let parts = without_options(body)
        .tokens()
        .filter(|t| !matches!(t.text, "(" | ")" | "."));
    let (used, names): (Vec<_>, Vec<_>) =
        parts.map(|t| t.text).partition(|t| variables.contains(t));
    Some(Notation {
        span: quoted.span(),
        text: written.to_owned(),
        terminals,
        operator,
        ambiguous,
        meaning: (used == variables).then(|| names.into_iter().map(str::to_owned).collect()),
        scope: scope
            .and_then(Text::first)
            .map(|scope| scope.text.to_owned()),
    })
}
