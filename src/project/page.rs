//! Puts printed sentences into the skeleton of their file.

use super::file::{Existing, File, Role};
use super::source::Source;
use super::{stamp, templates};
use crate::diagnostic::Diagnostic;
use crate::gallina::Printer;
use crate::gallina::tree::Unit;
use crate::translate::context::{Context, DEFS};
use serde_json::{Value, json};

/// What the files of one module have in common.
pub struct Pages<'a> {
    cx: &'a Context<'a>,
    source: &'a Source,
    /// The module's logical name, in parts.
    pub folder: Vec<String>,
    common: Value,
}

impl<'a> Pages<'a> {
    pub fn new(cx: &'a Context<'a>, source: &'a Source, namespace: &str) -> Pages<'a> {
        let folder: Vec<_> = namespace
            .split('.')
            .chain([source.module.as_str()])
            .map(str::to_owned)
            .collect();
        let amortized = cx.typed.structure().is_some();
        let common = json!({ "source": shown_name(source), "folder": folder.join("."), "amortized": amortized, "linked": source.link.is_some() });
        Pages {
            cx,
            source,
            folder,
            common,
        }
    }

    pub fn module(&self) -> &str {
        &self.source.module
    }

    /// Warnings about where the module goes.
    pub fn notices(&self, existing: &Existing) -> Vec<Diagnostic> {
        let (name, module) = (shown_name(self.source), self.module());
        let mut notices = Vec::new();
        if self
            .source
            .path
            .file_stem()
            .is_none_or(|stem| stem != module)
        {
            notices.push(format!(
                "the module for {name} is called {module}, a name that suits Rocq and make"
            ));
        }
        let earlier = existing
            .get(&format!("{module}/{DEFS}.v"))
            .map(|bytes| String::from_utf8_lossy(bytes));
        let heading = earlier.as_deref().and_then(|text| {
            text.lines()
                .next()?
                .split_once(" from ")?
                .1
                .strip_suffix(". *)")
        });
        if let Some(earlier) = heading.filter(|earlier| *earlier != name) {
            notices.push(format!(
                "the module {module} came from {earlier}, and now comes from {name}"
            ));
        }
        notices.into_iter().map(Diagnostic::warning).collect()
    }

    pub fn printer(&self, file: &'static str) -> Printer<'_> {
        self.cx.printer(file).in_folder(&self.folder)
    }

    /// A template on the common values and the object `values`.
    pub fn render(&self, template: &str, mut values: Value) -> String {
        for (key, value) in self.common.as_object().into_iter().flatten() {
            values[key] = value.clone();
        }
        templates::render(template, values)
    }

    /// The file `name`: the template of that name, then the units.
    pub fn generated(
        &self,
        name: &'static str,
        units: impl IntoIterator<Item = Unit>,
        values: Value,
    ) -> File {
        self.generated_as(name, [name, name], units, values)
    }

    /// The same from another template, with names printed as they would be in the file `home`.
    pub fn generated_as(
        &self,
        file: &str,
        [template, home]: [&'static str; 2],
        units: impl IntoIterator<Item = Unit>,
        values: Value,
    ) -> File {
        let mut text = format!("{}\n", self.render(template, values).trim_end());
        let mut owners = Vec::new();
        let units = units
            .into_iter()
            .inspect(|unit| owners.push(unit.owner.clone()));
        let printed = self.printer(home).units(units);
        let first = text.lines().count() + 2;
        let owned = printed.lines.into_iter().zip(owners);
        let owners = owned
            .filter_map(|(lines, owner)| Some((lines.start + first..lines.end + first, owner?)));
        text.extend(["\n", &printed.text]);
        File {
            path: format!("{}/{file}.v", self.module()),
            text: stamp::seal(text),
            role: Role::Generated,
            owners: owners.collect(),
        }
    }
}

/// The source's file name, without anything that would open or close something in a comment.
fn shown_name(source: &Source) -> String {
    let name = source
        .path
        .file_name()
        .unwrap_or_default()
        .to_string_lossy();
    name.replace(|c: char| c.is_control() || c == '*' || c == '"', "?")
}
