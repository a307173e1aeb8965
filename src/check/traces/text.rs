//! Traces as text: statements `let q1 := push q0 5 in`, where `let` and `in` are optional and a
//! line's end or `;` separates as well. `5 times (...)` repeats statements.

use crate::typed::surface::AMPLE_FUEL;
use std::collections::HashMap;

use super::operation::{Operation, Structure};
use super::step::{Arg, Step, Version};
use crate::core::tree::{DataId, Type};
use crate::diagnostic::{Diagnostic, FileId, Sources, Span};
use crate::eval::{Layer, Shape, Shapes, Stop, Value, qualified};
use crate::front::Loaded;
use crate::typed::tree::Pattern;

/// The most steps that a trace may have once its repetitions are written out.
const MAX_STEPS: usize = 1_000_000;
/// A repetition of more steps than this is not written out if its rounds must all cost the same.
const MAX_UNROLLED: usize = 1000;
/// The greatest count of a repetition.
pub(super) const MAX_ROUNDS: u64 = 1_000_000_000;
const MAX_NESTING: usize = 8;

#[derive(Clone, Debug)]
pub enum TraceError {
    NoOperations,
    Empty,
    Unclosed(Span),
    ExpectedCall(Span),
    Repetition(Span),
    TooLong(Span),
    UnknownOperation {
        span: Span,
        known: Vec<String>,
    },
    Arity {
        span: Span,
        expected: usize,
        found: usize,
    },
    Names {
        span: Span,
        expected: usize,
    },
    UnknownVersion(Span),
    /// The step that was to make the version gave `result`, which holds none.
    AbsentVersion {
        span: Span,
        result: String,
    },
    /// A plain argument is not a value of its type, for this reason.
    Argument {
        span: Span,
        reason: String,
    },
    Stopped(Stop),
}

impl From<Stop> for TraceError {
    fn from(stop: Stop) -> TraceError {
        TraceError::Stopped(stop)
    }
}

impl TraceError {
    pub fn diagnostic(&self) -> Diagnostic {
        let example = "a trace reads `q0 := empty; q1 := push q0 5; q2 := pop q1`";
        let error = Diagnostic::error;
        match self {
            TraceError::NoOperations => {
                error("the file has no operations to make a trace of".to_owned())
                    .hint("mark each operation with its budget, as in `(*@ amortized <= 3 *)`, or `{-: amortized <= 3 -}` in Haskell")
            }
            TraceError::Empty => error("the trace is empty".to_owned()).hint(example),
            TraceError::Unclosed(span) => error("this is never closed".to_owned()).label(*span, ""),
            TraceError::ExpectedCall(span) => error("expected an operation after this".to_owned())
                .label(*span, "")
                .hint(example),
            TraceError::Repetition(span) => error("expected statements in parentheses".to_owned())
                .label(*span, "after this")
                .hint("a repetition reads `100 times (q := push q 5; _ := pop q)`"),
            TraceError::TooLong(span) => error("the trace is too long".to_owned()).label(
                *span,
                "this repeats too often, or lies inside too many repetitions",
            ),
            TraceError::UnknownOperation { span, known } => error("unknown operation".to_owned())
                .label(*span, "no function of this name has an `amortized` claim")
                .hint(format!(
                    "the operations are {}; {example}",
                    known.join(", ")
                )),
            TraceError::Arity {
                span,
                expected,
                found,
            } => error("wrong number of arguments".to_owned()).label(
                *span,
                format!("this takes {expected}, and is given {found}"),
            ),
            TraceError::Names { span, expected } => error("wrong number of names".to_owned())
                .label(
                    *span,
                    format!("the number of versions that this makes is {expected}"),
                )
                .hint("name only the versions in a result, as in `q2 := pop q1`"),
            TraceError::UnknownVersion(span) => error("unknown version".to_owned())
                .label(*span, "expected a name that an earlier step gave"),
            TraceError::AbsentVersion { span, result } => {
                error("this version does not exist".to_owned())
                    .label(*span, format!("the step that names it gave `{result}`"))
            }
            TraceError::Argument { span, reason } => {
                error("expected a value of the parameter's type".to_owned()).label(*span, reason)
            }
            TraceError::Stopped(stop) => stop.diagnostic(),
        }
    }
}

/// A step as the user wrote it.
pub(super) struct Statement {
    pub step: Step,
    /// The call without the names.
    pub call: Span,
    pub args: Vec<Span>,
    /// One for each version that the operation can make.
    pub names: Vec<Option<String>>,
    /// How many steps of the same cost and budget this one stands for.
    pub times: u64,
}

/// A word, or a bracketed group.
#[derive(Clone, Copy)]
struct Token<'t> {
    text: &'t str,
    span: Span,
}

/// The tokens of each of some statements.
type Block<'t> = Vec<Vec<Token<'t>>>;

/// The length of the comment or bracketed group that `text` starts with.
fn group(text: &str) -> Option<usize> {
    let (open, close): (&[&str], &[&str]) = match text.starts_with("(*") {
        true => (&["(*"], &["*)"]),
        false => (&["(", "[", "{"], &[")", "]", "}"]),
    };
    let mut depth = 0usize;
    text.char_indices().find_map(|(at, _)| {
        depth += usize::from(open.iter().any(|mark| text[at..].starts_with(mark)));
        let mark = close.iter().find(|mark| text[at..].starts_with(**mark))?;
        depth -= 1;
        (depth == 0).then_some(at + mark.len())
    })
}

/// `text` starts at `offset` in `file`.
fn tokens(text: &str, file: FileId, offset: u32) -> Result<Block<'_>, TraceError> {
    let span = |start: usize, length: usize| Span {
        file,
        start: offset + start as u32,
        end: offset + (start + length) as u32,
    };
    let mut statements = Vec::new();
    let mut tokens = Vec::new();
    let mut at = 0;
    while let Some(first) = text[at..].chars().next() {
        let rest = &text[at..];
        let ends_word = |c: char| c.is_whitespace() || ";,([{:=".contains(c);
        let length = match first {
            '(' | '[' | '{' => group(rest).ok_or(TraceError::Unclosed(span(at, 1)))?,
            ':' if rest.starts_with(":=") => 2,
            _ if ends_word(first) => first.len_utf8(),
            _ => rest.find(ends_word).unwrap_or(rest.len()),
        };
        match &rest[..length] {
            "\n" | ";" | "in" => statements.push(std::mem::take(&mut tokens)),
            "let" | "'" | "," | "\u{feff}" => {}
            word if word.starts_with("(*") || first.is_whitespace() => {}
            word => tokens.push(Token {
                text: word,
                span: span(at, length),
            }),
        }
        at += length;
    }
    statements.push(tokens);
    statements.retain(|tokens| !matches!(tokens[..], [] | [Token { text: "tt", .. }]));
    Ok(statements)
}

/// The count and the statements of `N times (...)`; `None` for any other statement.
fn repetition<'t>(statement: &[Token<'t>]) -> Result<Option<(u64, Block<'t>)>, TraceError> {
    let [count, word, rest @ ..] = statement else {
        return Ok(None);
    };
    if word.text != "times" || !count.text.bytes().all(|byte| byte.is_ascii_digit()) {
        return Ok(None);
    }
    let body = match rest {
        [Token { text, span }] if text.starts_with('(') && text.ends_with(')') => {
            tokens(&text[1..text.len() - 1], span.file, span.start + 1)?
        }
        _ => Vec::new(),
    };
    match count.text.parse() {
        _ if body.is_empty() => Err(TraceError::Repetition(word.span)),
        Ok(rounds @ ..=MAX_ROUNDS) => Ok(Some((rounds, body))),
        _ => Err(TraceError::TooLong(count.span)),
    }
}

/// The statements so far, and what each name means after them.
#[derive(Default)]
struct Parsed {
    statements: Vec<Statement>,
    versions: HashMap<String, Version>,
}

impl Parsed {
    /// Whether the steps from `start` on are two rounds that begin with the same versions. The
    /// second then demands of those just what the first does, and so would any further one.
    fn has_equal_rounds(&self, start: usize) -> bool {
        let rounds = &self.statements[start..];
        let (first, second) = rounds.split_at(rounds.len() / 2);
        let mut pairs = first.iter().zip(second);
        pairs.all(|(a, b)| a.step.repeated(start, first.len()) == b.step)
    }
}

pub(super) struct Parser<'a, 'p> {
    pub loaded: &'a Loaded,
    pub structure: &'a Structure<'p>,
    pub shapes: &'a Shapes<'p>,
}

impl Parser<'_, '_> {
    pub fn parse(&self, text: &str, file: FileId) -> Result<Vec<Statement>, TraceError> {
        let mut parsed = Parsed::default();
        let all = tokens(text, file, 0)?;
        for (position, written) in all.iter().enumerate() {
            self.add(written, 0, position + 1 == all.len(), &mut parsed)?;
        }
        match parsed.statements.is_empty() {
            true => Err(TraceError::Empty),
            false => Ok(parsed.statements),
        }
    }

    /// Adds a statement that lies inside `nesting` repetitions.
    fn add(
        &self,
        written: &[Token],
        nesting: usize,
        ends_trace: bool,
        parsed: &mut Parsed,
    ) -> Result<(), TraceError> {
        let start = parsed.statements.len();
        let Some((rounds, body)) = repetition(written)? else {
            let statement = self.statement(written, &parsed.versions)?;
            for (output, name) in statement.names.iter().enumerate() {
                let version = Version {
                    step: start,
                    output,
                };
                parsed
                    .versions
                    .extend(name.clone().map(|name| (name, version)));
            }
            parsed.statements.push(statement);
            return Ok(());
        };
        for round in 1..=rounds {
            if nesting == MAX_NESTING || parsed.statements.len() >= MAX_STEPS {
                return Err(TraceError::TooLong(written[0].span));
            }
            for inner in &body {
                self.add(inner, nesting + 1, false, parsed)?;
            }
            let length = (parsed.statements.len() - start) / round as usize;
            let is_long = length as u64 * rounds > MAX_UNROLLED as u64;
            if length == 0 {
                break;
            } else if ends_trace && is_long && round == 2 && parsed.has_equal_rounds(start) {
                parsed.statements.truncate(start + length);
                for statement in &mut parsed.statements[start..] {
                    statement.times = rounds;
                }
                break;
            }
        }
        Ok(())
    }

    fn statement(
        &self,
        tokens: &[Token],
        versions: &HashMap<String, Version>,
    ) -> Result<Statement, TraceError> {
        let sign = tokens
            .iter()
            .position(|token| matches!(token.text, ":=" | "="));
        let (names, call) = sign.map_or((&[][..], tokens), |at| (&tokens[..at], &tokens[at + 1..]));
        let last = tokens[tokens.len() - 1].span;
        let (head, written) = call.split_first().ok_or(TraceError::ExpectedCall(last))?;
        let (index, operation) = self.operation(head)?;
        let (span, expected, found) = (head.span, operation.written, written.len());
        if found != expected {
            return Err(TraceError::Arity {
                span,
                expected,
                found,
            });
        }
        let mut args = Vec::new();
        for (position, token) in written.iter().enumerate() {
            args.push(match operation.inputs.contains(&position) {
                true => Arg::Version(
                    *versions
                        .get(token.text)
                        .ok_or(TraceError::UnknownVersion(token.span))?,
                ),
                false => Arg::Plain(self.value(token, operation.params[position])?),
            });
        }
        // Fuel and the value for `error` are numbers here.
        args.resize(operation.params.len(), Arg::Plain(Value::Nat(AMPLE_FUEL)));
        let words = names.iter().flat_map(|token| {
            token
                .text
                .split(|c: char| c.is_whitespace() || "(),".contains(c))
        });
        let names = words.filter(|word| !word.is_empty());
        let mut names = Vec::from_iter(names.map(|word| (word != "_").then(|| word.to_owned())));
        let expected = operation.outputs.len();
        if names.len() != expected && names.iter().any(Option::is_some) {
            return Err(TraceError::Names { span, expected });
        }
        names.resize(expected, None);
        Ok(Statement {
            step: Step {
                operation: index,
                args,
            },
            call: span.to(last),
            args: written.iter().map(|token| token.span).collect(),
            names,
            times: 1,
        })
    }

    fn operation(&self, head: &Token) -> Result<(usize, &Operation<'_>), TraceError> {
        let operations = &self.structure.operations;
        let known = Vec::from_iter(operations.iter().map(|o| qualified(&o.function.name)));
        let by_base = || {
            let surface = &self.loaded.program.surface;
            operations.iter().position(|o| {
                o.function.name.base == head.text
                    || surface.spelling(&o.function.name) == Some(head.text)
            })
        };
        match known
            .iter()
            .position(|name| name == head.text)
            .or_else(by_base)
        {
            Some(index) => Ok((index, &operations[index])),
            None => Err(TraceError::UnknownOperation {
                span: head.span,
                known,
            }),
        }
    }

    /// A value is read as a demand that leaves nothing out.
    fn value(&self, token: &Token, shape: Shape) -> Result<Value, TraceError> {
        let refuse = |reason: String| TraceError::Argument {
            span: token.span,
            reason,
        };
        let demand = self
            .loaded
            .demand(token.text, &self.type_of(shape), &mut Sources::default());
        let demand = demand.map_err(|error| refuse(error.title))?;
        Value::try_unfold(&demand.pattern, |pattern, seeds| match pattern {
            Pattern::Nat(n) => Ok(Layer::Done(Value::Nat(*n))),
            Pattern::Con(ctor, fields) if ctor.data != DataId::NAT => {
                seeds.extend(fields);
                Ok(Layer::Con(*ctor))
            }
            _ => Err(refuse(
                "write it out in full, with numerals for numbers".to_owned(),
            )),
        })
    }

    fn type_of(&self, shape: Shape) -> Type {
        let args = self
            .shapes
            .args(shape)
            .into_iter()
            .map(|arg| self.type_of(arg));
        Type::Data(self.shapes.data(shape), args.collect())
    }
}
