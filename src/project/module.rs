//! The files made from one source.

use super::claims::Claims;
use super::names::module_name;
use super::page::Pages;
use super::stub::qualified;
use super::{Existing, File, Kind, Listed};
use crate::core::tree as core;
use crate::diagnostic::{Diagnostic, Severity};
use crate::translate::context::{CORRECT, Context, DEFS};
use crate::typing::Loaded;
use serde_json::json;
use std::path::{Path, PathBuf};

/// A source file that has passed every check.
pub struct Source {
    pub path: PathBuf,
    pub module: String,
    pub loaded: Loaded,
    pub core: core::Program,
}

impl Source {
    pub fn new(path: &Path, loaded: Loaded) -> Result<Source, Vec<Diagnostic>> {
        let core = crate::elaborate::elaborate(&loaded.program)?;
        Ok(Source {
            path: path.to_owned(),
            module: module_name(path),
            loaded,
            core,
        })
    }
}

/// The warnings about a source, and one for each definition that was left out of it.
pub fn remarks(loaded: &Loaded) -> Vec<Diagnostic> {
    let skipped = loaded.skipped.iter().map(|skipped| Diagnostic {
        severity: Severity::Warning,
        title: format!("left out `{}`: {}", skipped.name, skipped.reason.title),
        ..skipped.reason.clone()
    });
    loaded.warnings.iter().cloned().chain(skipped).collect()
}

#[derive(Debug)]
pub struct Module {
    pub name: String,
    pub files: Vec<File>,
    pub theorems: Vec<Listed>,
}

impl Module {
    pub fn new(
        source: &Source,
        namespace: &str,
        existing: &Existing,
        warnings: &mut Vec<Diagnostic>,
    ) -> Module {
        let cx = Context::new(&source.loaded.program, &source.core);
        let pages = Pages::new(&cx, source, namespace);
        warnings.extend(pages.notices(existing));
        let mut module = Module {
            name: source.module.clone(),
            files: Vec::new(),
            theorems: Vec::new(),
        };

        let mut defs = Vec::new();
        let correct = crate::translate::translate(&cx).flat_map(|part| {
            defs.extend(part.defs);
            module
                .theorems
                .extend(part.theorems.iter().map(|(id, theorem)| Listed {
                    name: qualified(theorem),
                    function: Some(cx.core.function(*id).name.base.clone()),
                    file: CORRECT.to_owned(),
                    kind: Kind::Correctness,
                }));
            part.correct
        });
        let correct = pages.generated(CORRECT, correct, json!({}));
        module
            .files
            .extend([pages.generated(DEFS, defs, json!({})), correct]);
        Claims::new(&cx, &pages, existing).add_to(&mut module);
        warnings.extend(cx.warnings());
        module
    }
}
