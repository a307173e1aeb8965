//! Tells each sentence's command from its first words, and parses the declarations.

use super::error::{Error, Problem, similar};
use super::outline::{self, outline};
use super::parser::{Parser, Result, Rule};
use super::pragma::pragma;
use super::split::{Split, span, split};
use super::token::Text;
use super::tree::{Command, Declaration, Infix, Locality, Notation, Pragma, Refused, Sentence};
use super::{notation, vernacular};
use crate::diagnostic::{FileId, Span};
use crate::typed::limits;
use crate::typed::tree::Plugin;

const DECLARING: [&str; 4] = ["Definition", "Fixpoint", "Inductive", "Record"];

/// The sentences of a file, each parsed when it is asked for.
pub struct Sentences {
    file: FileId,
    text: String,
    split: Split,
    next: usize,
    next_pragma: usize,
    /// The infix notations in force at the next sentence.
    pub infixes: Vec<Infix>,
}

impl Sentences {
    pub fn new(file: FileId, text: String) -> Sentences {
        Sentences {
            file,
            split: split(file, &text),
            text,
            next: 0,
            next_pragma: 0,
            infixes: Vec::new(),
        }
    }

    /// The text up to the end of the next sentence, from that of the last.
    pub fn ahead(&self) -> &str {
        let end = |index: usize| {
            self.split
                .sentences
                .get(index)
                .map_or(self.text.len(), |range| range.end)
        };
        self.text
            .get(self.next.checked_sub(1).map_or(0, end)..end(self.next))
            .unwrap_or(&self.text)
    }

    /// The text of a sentence, with its comments blanked.
    pub fn code(&self, span: Span) -> &str {
        &self.split.code[span.start as usize..span.end as usize]
    }

    fn sentence(&self, index: usize) -> Option<Text<'_>> {
        let range = self.split.sentences.get(index)?.clone();
        Some(Text {
            file: self.file,
            offset: range.start,
            text: &self.split.code[range],
        })
    }

    /// Whether a proof script ends before the next declaration starts.
    fn script_follows(&self) -> bool {
        (self.next..)
            .map_while(|index| self.sentence(index))
            .filter_map(|sentence| strip_modifiers(sentence).0.first())
            .find_map(|word| match word.text {
                "Proof" | "Qed" | "Defined" | "Admitted" | "Abort" | "Save" => Some(true),
                word => form(word).map(|_| false),
            })
            .unwrap_or(false)
    }

    fn command(&self, text: Text, notations: &mut Vec<Notation>) -> Command {
        let Some(word) = text.first() else {
            return Command::Other(None);
        };
        let rest = text.after(word);
        let Some(form) = form(word.text) else {
            return match misplaced_definition(word, rest) {
                Some(error) => Command::Malformed(error),
                None if word.text == "Let"
                    && let Ok((name, value)) =
                        Parser::with(rest, &self.infixes, |parser| parser.section_let())
                    && !matches!(name.text.as_str(), "Fixpoint" | "CoFixpoint") =>
                {
                    Command::Let(name, value, rest.names())
                }
                None => vernacular::command(word, rest, notations),
            };
        };
        let (rest, clause) = if rest.text.contains("where") {
            rest.split_at("where")
        } else {
            (rest, None)
        };
        notations.extend(clause.into_iter().flat_map(notation::where_clause));
        let is_function = matches!(form, Form::Definition | Form::Fixpoint | Form::Function);
        let has_helper = clause.and_then(Text::first).is_some_and(Text::is_name);
        let own = notations.iter().filter(|notation| {
            notation
                .scope
                .as_ref()
                .is_none_or(|scope| scope == "nat_scope")
        });
        let infixes = Vec::from_iter(
            self.infixes
                .iter()
                .chain(own.flat_map(|notation| &notation.infix))
                .cloned(),
        );
        if is_function && rest.split_at(":=").1.is_none() && vernacular::is_decision(rest) {
            return Command::Decision(outline(rest, true));
        }
        let declaration = match Parser::with(rest, &infixes, |parser| declaration(form, parser)) {
            Err(_) if is_function && rest.split_at(":=").1.is_none() && self.script_follows() => {
                Ok(Declaration::Refused(Refused::Tactics))
            }
            _ if has_helper && matches!(form, Form::Equations) => {
                Ok(Declaration::Refused(Refused::Clauses))
            }
            parsed => parsed,
        };
        let outline = match form {
            Form::Equations => outline::of_equations(rest),
            _ => outline(rest, is_function),
        };
        Command::Declaration(outline, declaration)
    }
}

impl Iterator for Sentences {
    type Item = Sentence;

    /// After the last sentence comes one without text, for the pragmas or the error at the end.
    fn next(&mut self) -> Option<Sentence> {
        if self.next > self.split.sentences.len() {
            return None;
        }
        self.next += 1;
        let mut notations = Vec::new();
        let (span, locality, command, end) = match self.sentence(self.next - 1) {
            Some(text) => {
                let (rest, locality) = strip_modifiers(text);
                (
                    text.span(),
                    locality,
                    self.command(rest, &mut notations),
                    text.end(),
                )
            }
            None => {
                let error = self.split.error.clone();
                let command = error.map_or(Command::Other(None), Command::Malformed);
                let end = self.split.code.len();
                (span(self.file, end..end), Locality::Default, command, end)
            }
        };
        let whole = Text {
            file: self.file,
            offset: 0,
            text: &self.text,
        };
        let pending = self.split.pragmas[self.next_pragma..].iter();
        let comments: Vec<_> = pending
            .take_while(|range| range.start < end)
            .map(|range| whole.part(range.clone()))
            .collect();
        let pragmas = match comments.get(limits::WIDTH).map(|extra| extra.span()) {
            Some(span) => vec![Pragma {
                span,
                kind: Err(Problem::Limit("pragmas in a row", limits::WIDTH).at(span)),
            }],
            None => comments
                .iter()
                .map(|comment| pragma(*comment, &self.infixes))
                .collect(),
        };
        self.next_pragma += comments.len();
        Some(Sentence {
            span,
            locality,
            command,
            pragmas,
            notations,
        })
    }
}

/// Drops attributes and words such as `Program`, and gives the locality that they name.
fn strip_modifiers(mut text: Text) -> (Text, Locality) {
    let mut locality = Locality::Default;
    while let Some(word) = text.first() {
        let next = text.after(word).first();
        let last = match word.text {
            "#" => text.tokens().find(|token| token.text == "]"),
            "Local" | "Global" | "Program" | "Polymorphic" | "Monomorphic" | "Cumulative"
            | "NonCumulative" | "Private" | "Time" | "Instructions" => Some(word),
            "Export" if next.is_some_and(|next| matches!(next.text, "Set" | "Unset")) => Some(word),
            "Timeout" | "Redirect" => next,
            "Profile" => next
                .filter(|next| next.text.starts_with('"'))
                .or(Some(word)),
            _ => None,
        };
        let Some(last) = last else { break };
        for token in text.part(text.offset..last.end()).tokens() {
            match token.text {
                "Local" | "local" => locality = Locality::Local,
                "Global" | "global" | "Export" | "export" => locality = Locality::Exported,
                _ => {}
            }
        }
        text = text.after(last);
    }
    (text, locality)
}

#[derive(Clone, Copy)]
enum Form {
    Definition,
    Fixpoint,
    Function,
    Equations,
    Types { recursive: bool },
    Refused(Refused),
}

fn form(word: &str) -> Option<Form> {
    Some(match word {
        "Definition" => Form::Definition,
        "Fixpoint" => Form::Fixpoint,
        "Inductive" => Form::Types { recursive: true },
        "Record" | "Structure" | "Variant" => Form::Types { recursive: false },
        "CoInductive" | "CoFixpoint" => Form::Refused(Refused::Coinduction),
        "Function" => Form::Function,
        "Equations" => Form::Equations,
        _ => return None,
    })
}

fn declaration(form: Form, parser: Parser) -> Result<Declaration> {
    let group = |rule| {
        let members: Vec<_> = parser.all(rule)?.collect();
        match members.get(limits::WIDTH) {
            Some(extra) => Err(
                Problem::Limit("definitions joined by `with`", limits::WIDTH)
                    .at(parser.span(extra)),
            ),
            None => Ok(members.into_iter()),
        }
    };
    Ok(match form {
        Form::Definition => Declaration::Definition(Box::new(
            parser.definition(parser.one(Rule::whole_definition)?)?,
        )),
        Form::Fixpoint | Form::Function => {
            // A `Fixpoint` has a measure only under `Program`.
            let plugin = if matches!(form, Form::Function) {
                Plugin::Function
            } else {
                Plugin::Program
            };
            let members = group(Rule::whole_fixpoint)?
                .map(|pair| parser.with_measure(parser.definition(pair)?, plugin));
            Declaration::Fixpoint(members.collect::<Result<_>>()?)
        }
        Form::Equations => parser.equations()?,
        Form::Types { recursive } => {
            let types = group(Rule::whole_inductive)?.map(|pair| parser.inductive(pair));
            Declaration::Types {
                recursive,
                types: types.collect::<Result<_>>()?,
            }
        }
        Form::Refused(refused) => Declaration::Refused(refused),
    })
}

/// A sentence that would be skipped, although it was surely meant to define something.
fn misplaced_definition(word: Text, rest: Text) -> Option<Error> {
    if !rest.text.contains(":=")
        || matches!(
            word.text,
            "Fail" | "Succeed" | "Let" | "Canonical" | "Extract"
        )
    {
        return None;
    }
    // A word in lower case may be a tactic, as `induction` is.
    let is_meant = |command: &&str| {
        word.text.starts_with(char::is_uppercase) || command.eq_ignore_ascii_case(word.text)
    };
    if let similar @ Some(_) = similar(word.text, &DECLARING).filter(is_meant) {
        return Some(
            Problem::UnknownCommand {
                word: word.text.to_owned(),
                similar,
            }
            .at(word.span()),
        );
    }
    // A module type can be refined `with Definition ...`.
    let mut before_with = rest.tokens().take_while(|token| token.text != "with");
    let buried = before_with.find(|token| DECLARING.contains(&token.text))?;
    Some(match word.text {
        "\u{FFFD}" => Problem::NotUtf8.at(word.span()),
        _ => Problem::BuriedDefinition.at(buried.span()),
    })
}
