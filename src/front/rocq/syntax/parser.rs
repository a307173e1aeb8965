//! Runs the grammar on a piece of a file, within the limits.

use super::error::{Error, Problem};
use super::mask::masked;
use super::split::{span, split};
use super::token::Text;
use super::tree::{Ident, Infix, Pattern, Term};
use crate::diagnostic::{FileId, Span};
use crate::typed::limits;
use pest::Parser as _;
use pest::error::{ErrorVariant, InputLocation};

#[derive(pest_derive::Parser)]
#[grammar = "front/rocq/syntax/grammar.pest"]
struct Grammar;

pub type Pair<'a> = pest::iterators::Pair<'a, Rule>;
pub type Result<T> = std::result::Result<T, Error>;

/// Builds the surface tree from the parse of one text.
#[derive(Clone, Copy)]
pub struct Parser<'a> {
    pub source: Text<'a>,
    /// A call or demand, whose lists may be as long as the text allows.
    pub is_value: bool,
    /// The user's infix notations that are in force, the latest last.
    pub infixes: &'a [Infix],
    /// A text around `source` as the user wrote it, without masks.
    pub written: Text<'a>,
}

/// A call such as `insert 2 [1; 3]`.
pub fn parse_call(file: FileId, text: &str) -> Result<Term> {
    value(file, text, |parser| parser.whole_term())
}

/// A value with `_` for what is not forced.
pub fn parse_demand(file: FileId, text: &str) -> Result<Pattern> {
    value(file, text, |parser| {
        parser.pattern(parser.one(Rule::whole_pattern)?)
    })
}

fn value<T>(file: FileId, text: &str, parse: impl Fn(Parser) -> Result<T>) -> Result<T> {
    let code = without_comments(file, 0, text)?;
    let text = code.trim_end();
    let text = text.strip_suffix('.').unwrap_or(text);
    parse(Parser {
        is_value: true,
        ..Parser::new(Text {
            file,
            offset: 0,
            text,
        })
    })
}

/// Blanks the comments of a text that need not be a sentence.
pub fn without_comments(file: FileId, offset: usize, text: &str) -> Result<String> {
    let split = split(file, text);
    match split.error {
        Some(Error { span: at, problem }) if !matches!(problem, Problem::NoFullStop) => {
            Err(problem.at(span(
                file,
                offset + at.start as usize..offset + at.end as usize,
            )))
        }
        _ => Ok(split.code),
    }
}

impl<'a> Parser<'a> {
    pub fn new(source: Text<'a>) -> Parser<'a> {
        Parser {
            source,
            written: source,
            is_value: false,
            infixes: &[],
        }
    }

    /// Parses a text in which these infixes are in force.
    pub fn with<T>(written: Text, infixes: &[Infix], parse: impl FnOnce(Parser) -> T) -> T {
        let text = masked(written, infixes);
        parse(Parser {
            source: Text {
                text: &text,
                ..written
            },
            written,
            is_value: false,
            infixes,
        })
    }

    /// The operator that the user wrote.
    pub fn symbol(self, pair: &Pair) -> &'a str {
        let Span { start, end, .. } = self.span(pair);
        self.written.part(start as usize..end as usize).text
    }

    pub fn all(self, rule: Rule) -> Result<impl Iterator<Item = Pair<'a>>> {
        self.check_size()?;
        let pairs = Grammar::parse(rule, self.source.text).map_err(|error| self.explain(&error))?;
        Ok(pairs.filter(|pair| pair.as_rule() != Rule::EOI))
    }

    pub fn one(self, rule: Rule) -> Result<Pair<'a>> {
        Ok(part(&mut self.all(rule)?))
    }

    pub fn whole_term(self) -> Result<Term> {
        self.term(self.one(Rule::whole_term)?)
    }

    pub fn span(self, pair: &Pair) -> Span {
        let start = self.source.offset + pair.as_span().start();
        span(
            self.source.file,
            start..start + pair.as_str().trim_end().len(),
        )
    }

    pub fn ident(self, pair: &Pair) -> Ident {
        Ident {
            text: pair.as_str().to_owned(),
            span: self.span(pair),
        }
    }

    /// The grammar recurses on brackets, so their depth is measured before it runs.
    fn check_size(self) -> Result<()> {
        if self.source.text.len() > limits::DEFINITION_SIZE {
            let start = self.source.first().unwrap_or(self.source).span();
            return Err(Problem::Limit("bytes in a definition", limits::DEFINITION_SIZE).at(start));
        }
        if self.source.text.len() > limits::TERM_DEPTH {
            let mut tokens = self.source.nested_tokens();
            if let Some((_, token)) = tokens.find(|(depth, _)| *depth > limits::TERM_DEPTH) {
                return Err(too_deep(token.span()));
            }
        }
        Ok(())
    }

    fn explain(self, error: &pest::error::Error<Rule>) -> Error {
        let (InputLocation::Pos(at) | InputLocation::Span((at, _))) = error.location;
        let source = self.source;
        let ErrorVariant::ParsingError { positives, .. } = &error.variant else {
            return too_deep(source.first().unwrap_or(source).span());
        };
        if let Some(token) = source.tokens().find(|token| token.text == "\u{FFFD}") {
            return Problem::NotUtf8.at(token.span());
        }
        let can_be = |rule| positives.contains(&rule);
        let expected = if can_be(Rule::term) || can_be(Rule::not) {
            Some("a term")
        } else if can_be(Rule::pattern) || can_be(Rule::row) || can_be(Rule::pattern_operand) {
            Some("a pattern")
        } else if can_be(Rule::round) {
            Some("a parameter, a type or the body")
        } else if can_be(Rule::name) {
            Some("a name")
        } else {
            None
        };
        let found = source.part(source.offset + at..source.end()).first();
        let end = source.offset + source.text.trim_end().len();
        let place = found.unwrap_or(source.part(end..end)).span();
        let found: Option<String> =
            found.map(|token| token.text.chars().take(40).map(printable).collect());
        let can_close = matches!(
            found.as_deref(),
            None | Some(")" | "]" | "}" | "end" | "in" | "else")
        );
        match source.part(source.offset..source.offset + at).unclosed() {
            Some((opener, closer))
                if expected.is_none() && can_close && found.as_deref() != Some(closer) =>
            {
                Problem::Unclosed {
                    found,
                    opener: opener.span(),
                    closer,
                }
                .at(place)
            }
            _ => Problem::Unexpected { found, expected }.at(place),
        }
    }
}

fn printable(c: char) -> String {
    if c.is_control() {
        c.escape_unicode().to_string()
    } else {
        c.to_string()
    }
}

pub fn too_deep(span: Span) -> Error {
    Problem::Limit("levels of nesting", limits::TERM_DEPTH).at(span)
}

/// The next child of a node, where the grammar says that there is one.
pub fn part<T>(parts: &mut impl Iterator<Item = T>) -> T {
    parts.next().expect("the grammar requires this part")
}

/// A numeral too large for 64 bits is read as the largest, which is over every limit.
pub fn number(pair: &Pair) -> u64 {
    let digits = pair.as_str().replace('_', "").to_ascii_lowercase();
    match digits.strip_prefix("0x") {
        Some(hex) => u64::from_str_radix(hex, 16),
        None => digits.parse(),
    }
    .unwrap_or(u64::MAX)
}

/// The name in a `qualified` or `explicit` node.
pub fn reference(pair: &Pair) -> super::tree::Reference {
    super::tree::Reference {
        name: pair.as_str().trim_start_matches('@').to_owned(),
        explicit: pair.as_rule() == Rule::explicit,
    }
}

/// The bytes between the quotes of a string.
pub fn text(pair: &Pair) -> Vec<u8> {
    let quoted = pair.as_str();
    quoted[1..quoted.len() - 1]
        .replace("\"\"", "\"")
        .into_bytes()
}
