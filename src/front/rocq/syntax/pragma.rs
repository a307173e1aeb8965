//! Parses the `(*@ ... *)` comments.

use super::error::{Problem, similar};
use super::parser::{Parser, Result, Rule, without_comments};
use super::token::Text;
use super::tree::{ClaimKind, Infix, Pragma, PragmaKind, StructureKind};

const WORDS: [&str; 9] = [
    "cost",
    "requires",
    "ensures",
    "amortized",
    "free",
    "potential",
    "invariant",
    "Definition",
    "Fixpoint",
];

/// `comment` includes its delimiters.
pub fn pragma(comment: Text, infixes: &[Infix]) -> Pragma {
    let inside = comment.part(comment.offset + "(*@".len()..comment.end() - "*)".len());
    let kind = without_comments(inside.file, inside.offset, inside.text).and_then(|code| {
        kind(
            comment,
            Text {
                text: &code,
                ..inside
            },
            infixes,
        )
    });
    Pragma {
        span: comment.span(),
        kind,
    }
}

fn kind(comment: Text, inside: Text, infixes: &[Infix]) -> Result<PragmaKind> {
    let Some(word) = inside.first() else {
        return Err(Problem::MalformedPragma("cost <= BOUND").at(comment.span()));
    };
    let rest = inside.after(word);
    let malformed = |form| Problem::MalformedPragma(form).at(comment.span());
    let claim = |kind, text| {
        Ok(PragmaKind::Claim(
            kind,
            Parser::with(text, infixes, |parser| parser.whole_term())?,
        ))
    };
    let bound = |kind, form| match rest.first() {
        Some(sign) if matches!(sign.text, "<=" | "≤") => claim(kind, rest.after(sign)),
        _ => Err(malformed(form)),
    };
    let structure = |kind, form| match rest.split_at(":=") {
        (header, Some(body)) if header.first().is_some() => {
            let parser = Parser::new(header);
            let (binders, _) = parser.signature(parser.one(Rule::whole_binders)?.into_inner())?;
            Ok(PragmaKind::Structure(
                kind,
                binders,
                Parser::with(body, infixes, |parser| parser.whole_term())?,
            ))
        }
        _ => Err(malformed(form)),
    };
    let helpers = |rule, is_fixpoint| {
        let text = rest.text.trim_end();
        let text = text.strip_suffix('.').unwrap_or(text);
        let members = Parser::with(Text { text, ..rest }, infixes, |parser| {
            parser
                .all(rule)?
                .map(|pair| parser.definition(pair))
                .collect::<Result<_>>()
        });
        Ok(PragmaKind::Helpers(members?, is_fixpoint))
    };
    match word.text {
        "Definition" => helpers(Rule::whole_definition, false),
        "Fixpoint" => helpers(Rule::whole_fixpoint, true),
        "free" if rest.first().is_none() => Ok(PragmaKind::Free),
        "free" => Err(malformed("free")),
        "requires" => claim(ClaimKind::Requires, rest),
        "ensures" => claim(ClaimKind::Ensures, rest),
        "cost" => bound(ClaimKind::Cost, "cost <= BOUND"),
        "amortized" => bound(ClaimKind::Amortized, "amortized <= BUDGET"),
        "potential" => structure(
            StructureKind::Potential,
            "potential (q : QueueA B) := NUMBER",
        ),
        "invariant" => structure(
            StructureKind::Invariant,
            "invariant (q : Queue A) := PROPOSITION",
        ),
        other => {
            let problem = Problem::UnknownPragma {
                word: other.to_owned(),
                similar: similar(other, &WORDS),
            };
            Err(problem.at(word.span()))
        }
    }
}
