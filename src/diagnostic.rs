//! Source texts, positions in them, and the errors and warnings that point at those positions.

use codespan_reporting::diagnostic as report;
use codespan_reporting::files::SimpleFiles;
use codespan_reporting::term;

/// A file in [`Sources`].
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct FileId(pub u32);

/// A range of bytes in the decoded text of a file.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Span {
    pub file: FileId,
    pub start: u32,
    pub end: u32,
}

impl Span {
    /// From the start of this span to the end of `other`.
    pub fn to(self, other: Span) -> Span {
        Span {
            end: other.end.max(self.end),
            ..self
        }
    }

    pub fn contains(self, other: Span) -> bool {
        self.file == other.file && self.start <= other.start && other.end <= self.end
    }
}

/// Every text that a span can point into.
#[derive(Debug, Default)]
pub struct Sources {
    files: SimpleFiles<String, String>,
    count: u32,
}

impl Sources {
    /// Registers a text under the name that messages show.
    pub fn add(&mut self, name: impl Into<String>, text: impl Into<String>) -> FileId {
        self.count += 1;
        FileId(self.files.add(name.into(), text.into()) as u32)
    }

    /// How many texts there are.
    pub fn count(&self) -> u32 {
        self.count
    }

    pub fn name(&self, file: FileId) -> &str {
        self.files.get(file.0 as usize).map_or("", |f| f.name())
    }

    pub fn text(&self, file: FileId) -> &str {
        self.files.get(file.0 as usize).map_or("", |f| f.source())
    }

    pub fn excerpt(&self, span: Span) -> &str {
        self.text(span.file)
            .get(span.start as usize..span.end as usize)
            .unwrap_or("")
    }

    /// `FILE:LINE:COLUMN` of the start of a span.
    pub fn position(&self, span: Span) -> String {
        use codespan_reporting::files::Files;
        let name = self.name(span.file);
        match self
            .files
            .location(span.file.0 as usize, span.start as usize)
        {
            Ok(at) => format!("{name}:{}:{}", at.line_number, at.column_number),
            Err(_) => name.to_owned(),
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Severity {
    Error,
    Warning,
}

/// What each stage's own error enum renders to: a title, labelled spans and a hint.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Diagnostic {
    pub severity: Severity,
    pub title: String,
    /// The first label is the place of the mistake.
    pub labels: Vec<(Span, String)>,
    pub hint: Option<String>,
}

impl Diagnostic {
    pub fn error(title: impl Into<String>) -> Diagnostic {
        Diagnostic {
            severity: Severity::Error,
            title: title.into(),
            labels: Vec::new(),
            hint: None,
        }
    }

    pub fn warning(title: impl Into<String>) -> Diagnostic {
        Diagnostic {
            severity: Severity::Warning,
            ..Diagnostic::error(title)
        }
    }

    pub fn label(mut self, span: Span, text: impl Into<String>) -> Diagnostic {
        self.labels.push((span, text.into()));
        self
    }

    pub fn hint(mut self, text: impl Into<String>) -> Diagnostic {
        self.hint = Some(text.into());
        self
    }

    /// The message as the terminal shows it, with `FILE:LINE:COLUMN` and an excerpt.
    pub fn render(&self, sources: &Sources) -> String {
        let severity = match self.severity {
            Severity::Error => report::Severity::Error,
            Severity::Warning => report::Severity::Warning,
        };
        let labels = self.labels.iter().enumerate().map(|(index, (span, text))| {
            let style = if index == 0 {
                report::LabelStyle::Primary
            } else {
                report::LabelStyle::Secondary
            };
            report::Label::new(
                style,
                span.file.0 as usize,
                span.start as usize..span.end as usize,
            )
            .with_message(text)
        });
        let message = report::Diagnostic::new(severity)
            .with_message(&self.title)
            .with_labels(labels.collect())
            .with_notes(
                self.hint
                    .iter()
                    .map(|hint| format!("hint: {hint}"))
                    .collect(),
            );
        let config = term::Config {
            chars: term::Chars::ascii(),
            ..term::Config::default()
        };
        term::emit_into_string(&config, &sources.files, &message)
            .unwrap_or_else(|_| format!("error: {}\n", self.title))
    }
}

/// The candidate that `name` is most likely a misspelling of.
pub fn most_similar<'n>(name: &str, candidates: impl Iterator<Item = &'n str>) -> Option<String> {
    let near = (name.len() / 3).clamp(1, 3);
    let close =
        candidates.filter(|other| other.len().abs_diff(name.len()) <= near && other.len() < 100);
    let scored = close.map(|other| (strsim::osa_distance(name, other), other));
    let best = scored
        .filter(|&(distance, _)| distance <= near && distance < name.len())
        .min();
    best.map(|(_, other)| other.to_owned())
}
