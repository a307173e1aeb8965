//! The library's public interface.

use crate::diagnostic::{Diagnostic, Sources};
use crate::front;
use crate::project::{Existing, Project, Source, names};
use std::collections::BTreeMap;
use std::io::ErrorKind;
use std::path::Path;

/// What to translate, and under which name.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Options {
    /// The folder's logical name in Rocq; `Gen` if there is none.
    pub namespace: Option<String>,
    /// Take only these definitions and what they need; everything if it is empty.
    pub only: Vec<String>,
    /// Take what can be translated, with a warning for each definition that is left out.
    pub keep_going: bool,
}

/// A fresh output folder, which `coq_makefile -f _CoqProject` builds.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Folder {
    /// The text of each file, by its path within the folder.
    pub files: BTreeMap<String, String>,
    /// Each as the command line shows it.
    pub warnings: Vec<String>,
}

/// Why a source was refused. It displays as the command line shows it, with positions and excerpts.
#[derive(Clone, Debug)]
pub struct Error(String);

impl std::fmt::Display for Error {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        f.write_str(self.0.trim_end())
    }
}

impl std::error::Error for Error {}

/// Translates the text of one file. `name`, such as `Sorts.v` or `Append.lzy`, gives the language
/// and the module's name. No file is read, so the text can require only Rocq's standard library.
pub fn translate(name: &str, text: &str, options: &Options) -> Result<Folder, Error> {
    if let Some(Err(reason)) = options.namespace.as_deref().map(names::check_namespace) {
        return Err(Error(format!("error: invalid namespace: {reason}")));
    }
    crate::stack::on_large_stack(|| {
        let mut sources = Sources::default();
        let result = generate(Path::new(name), text, options, &mut sources);
        let render = |diagnostic: &Diagnostic| diagnostic.render(&sources);
        let (project, warnings) =
            result.map_err(|errors| Error(errors.iter().map(render).collect()))?;
        Ok(Folder {
            files: project
                .files()
                .map(|file| (file.path.clone(), file.text.clone()))
                .collect(),
            warnings: warnings
                .iter()
                .chain(&project.warnings)
                .map(render)
                .collect(),
        })
    })
}

fn generate(
    path: &Path,
    text: &str,
    options: &Options,
    sources: &mut Sources,
) -> Result<(Project, Vec<Diagnostic>), Vec<Diagnostic>> {
    let read = |wanted: &Path| match wanted == path {
        true => Ok(text.as_bytes().to_vec()),
        false => Err(ErrorKind::NotFound.into()),
    };
    let reading = front::Options {
        only: options.only.clone(),
        keep_going: options.keep_going,
        judge: Some(std::sync::Arc::new(
            crate::translate::judge::Measures::default(),
        )),
        ..Default::default()
    };
    let loaded = front::load(path, &reading, sources, &read)?;
    let warnings = crate::project::remarks(&loaded);
    let project = Project::new(
        &[Source::new(path, loaded)?],
        options.namespace.as_deref(),
        &Existing::new(),
        &|_, _| {},
    );
    Ok((project.map_err(|error| vec![error.diagnostic()])?, warnings))
}
