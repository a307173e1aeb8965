//! The comments that hold claims, `{-: ... -}`, and the extensions that a file asks for.

use super::group::Gathered;
use super::parse::{Parsed, descendants, fields, parts};
use super::text::Prepared;
use super::tree::{Claim, ClaimKind, Expr, Function};
use crate::diagnostic::Span;
use crate::front::haskell::error::{Problem, Result};
use std::ops::Range;
use tree_sitter::Node;

const OPENING: &str = "{-:";

const KEYWORDS: [(&str, &str, ClaimKind); 4] = [
    ("cost", "<=", ClaimKind::Cost),
    ("amortized", "<=", ClaimKind::Amortized),
    ("requires", "", ClaimKind::Requires),
    ("ensures", "", ClaimKind::Ensures),
];

/// Under these, code that we can read has another value or cost.
const MISLEADING: [&str; 20] = [
    "Strict",
    "StrictData",
    "RebindableSyntax",
    "OverloadedStrings",
    "OverloadedLists",
    "NegativeLiterals",
    "LexicalNegation",
    "NPlusKPatterns",
    "MonadComprehensions",
    "OverloadedRecordDot",
    "TemplateHaskell",
    "QuasiQuotes",
    "MagicHash",
    "UnboxedTuples",
    "ImplicitParams",
    "OverloadedLabels",
    "Arrows",
    "UnliftedNewtypes",
    "UnliftedDatatypes",
    "NoPatternGuards",
];

pub enum Pragma {
    Claim(Result<Claim>),
    Definitions(Result<Vec<Function>>),
}

impl Parsed<'_> {
    pub fn extensions(&self) -> Result<Vec<String>> {
        let mut extensions = Vec::new();
        for (node, _) in
            descendants(self.tree.root_node()).filter(|(node, _)| node.kind() == "pragma")
        {
            let mut words = self
                .text(node)
                .split(|character: char| !character.is_alphanumeric() && character != '_')
                .filter(|word| !word.is_empty());
            let prefix = match words.next().map(str::to_uppercase).as_deref() {
                Some("LANGUAGE") => "",
                Some("OPTIONS_GHC" | "OPTIONS") => "X",
                _ => continue,
            };
            for name in words.filter_map(|word| word.strip_prefix(prefix)) {
                if MISLEADING.contains(&name) {
                    return Err(Problem::Extension(name.to_owned()).at(self.span(node)));
                }
                extensions.push(name.to_owned());
            }
        }
        Ok(extensions)
    }

    /// In the order of the text.
    pub fn pragmas(&self) -> Vec<(Span, Pragma)> {
        let comments = descendants(self.tree.root_node())
            .map(|(node, _)| node)
            .filter(|node| node.kind() == "comment" && self.text(*node).starts_with(OPENING));
        comments
            .map(|node| (self.span(node), self.pragma(node)))
            .collect()
    }

    fn pragma(&self, node: Node) -> Pragma {
        let Some(inside) = self.text(node)[OPENING.len()..].strip_suffix("-}") else {
            return Pragma::Claim(Err(
                Problem::Syntax("close the comment with `-}`").at(self.start(node))
            ));
        };
        let (text, end) = (inside.trim_start(), node.end_byte() - "-}".len());
        let word = text
            .split(|character: char| !character.is_alphanumeric() && !"_'".contains(character))
            .next()
            .unwrap_or_default();
        let Some((_, sign, kind)) = KEYWORDS.into_iter().find(|(keyword, ..)| *keyword == word)
        else {
            return match text.trim_end() {
                "free" => Pragma::Claim(Ok(Claim::Free)),
                _ => Pragma::Definitions(self.definitions(node, end - inside.len()..end)),
            };
        };
        Pragma::Claim(match text[word.len()..].trim_start().strip_prefix(sign) {
            Some(rest) => expression(self.text, end - rest.len()..end, self.source)
                .map(|expr| Claim::Stated(kind, expr)),
            None => Err(
                Problem::Syntax("a bound reads `cost <= ...` or `amortized <= ...`")
                    .at(self.start(node)),
            ),
        })
    }

    fn definitions(&self, comment: Node, range: Range<usize>) -> Result<Vec<Function>> {
        let (span, mut text) = (self.span(comment), Prepared::new(self.span(comment).file));
        text.add(
            &format!("\n{}", " ".repeat(self.column(comment) + OPENING.len())),
            span.start as usize,
        );
        text.quote(self.text, range, "");
        text.add("\n", span.end as usize - "-}".len());
        let misread = || {
            Problem::Syntax("a comment that starts with `{-:` has `cost`, `requires`, `ensures`, `amortized` or `free`, or equations").at(self.start(comment))
        };
        let parsed = Parsed::new(&text, self.source)?;
        let mut gathered = Gathered::default();
        for node in fields(parsed.tree.root_node(), "declarations")
            .into_iter()
            .flat_map(parts)
        {
            parsed
                .gather(node, &mut gathered)
                .ok()
                .filter(|functions| !functions.is_empty())
                .ok_or_else(misread)?;
        }
        Some(gathered.group.functions)
            .filter(|functions| !functions.is_empty())
            .ok_or_else(misread)
    }
}

/// Reads a part of a text as the one node that stands between `before` and `after` in a declaration.
pub fn fragment<T>(
    outer: &Prepared,
    range: Range<usize>,
    source: &str,
    [before, after]: [&str; 2],
    read: impl Fn(&Parsed, Node) -> Result<T>,
) -> Result<T> {
    let span = outer.span(range.clone());
    let mut text = Prepared::new(span.file);
    text.add(before, span.start as usize);
    text.quote(outer, range, " ");
    text.add(after, span.end as usize);
    let parsed = Parsed::new(&text, source)?;
    let is_whole = |node: &Node| {
        node.kind() == "parens"
            && node.start_byte() == before.len() - 1
            && text.text[node.end_byte() - 1..] == after[after.find(')').unwrap_or(0)..]
    };
    let node = descendants(parsed.tree.root_node())
        .map(|(node, _)| node)
        .find(is_whole);
    read(
        &parsed,
        node.ok_or_else(|| Problem::Syntax("expected one expression").at(span))?,
    )
}

pub fn expression(outer: &Prepared, range: Range<usize>, source: &str) -> Result<Expr> {
    fragment(
        outer,
        range,
        source,
        ["it = (", "\n )\n"],
        |parsed, node| Ok(parsed.expr(node)),
    )
}
