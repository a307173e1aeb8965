//! The files made from one source.

use super::claims::Claims;
use super::names::module_name;
use super::page::{Pages, Passage};
use super::stub::qualified;
use super::{Existing, File, Kind, Listed};
use crate::core::tree as core;
use crate::diagnostic::{Diagnostic, Severity};
use crate::front::rocq::Loaded;
use crate::translate::context::{CORRECT, Context, DEFS};
use crate::translate::{definitions, proofs, theorems};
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
        warnings.extend(crate::elaborate::unspecialised(cx.typed));
        let mut module = Module {
            name: source.module.clone(),
            files: Vec::new(),
            theorems: Vec::new(),
        };

        let (program, core, folder) = (cx.typed, cx.core, &pages.folder);
        let (shared, all) = (shared_from(&cx), program.items.len());
        let later_proofs = || {
            let cx = Context::new(program, core);
            Passage::of(
                cx.printer(CORRECT).in_folder(folder),
                proofs(&cx, shared..all),
            )
        };
        std::thread::scope(|scope| {
            let second = (shared < all)
                .then(|| crate::stack::large_stack().spawn_scoped(scope, later_proofs));
            module
                .files
                .push(pages.generated(DEFS, definitions(&cx), json!({})));
            let earlier = Passage::of(pages.printer(CORRECT), proofs(&cx, 0..shared));
            module
                .theorems
                .extend(theorems(&cx).map(|(id, theorem)| Listed {
                    name: qualified(&theorem),
                    function: Some(core.function(id).name.base.clone()),
                    file: CORRECT.to_owned(),
                    kind: Kind::Correctness,
                }));
            Claims::new(&cx, &pages, existing).add_to(&mut module);
            let later = second.map(|thread| match thread {
                Ok(thread) => thread
                    .join()
                    .unwrap_or_else(|panic| std::panic::resume_unwind(panic)),
                Err(_) => later_proofs(),
            });
            module.files.insert(
                1,
                pages.assembled(CORRECT, [earlier].into_iter().chain(later), json!({})),
            );
        });
        warnings.extend(cx.warnings());
        module
    }
}

/// The item from which a second thread prints the proofs, which are most of the work: past the
/// last one, unless the program is large. It is not in the middle of a module.
fn shared_from(cx: &Context) -> usize {
    const LARGE: usize = 200;
    let all = cx.typed.items.len();
    let outermost = |item: usize| cx.item_modules(item).first();
    let is_boundary =
        |item: &usize| outermost(*item).is_none() || outermost(*item) != outermost(item - 1);
    if all < LARGE {
        all
    } else {
        (all / 3..all).find(is_boundary).unwrap_or(all)
    }
}
