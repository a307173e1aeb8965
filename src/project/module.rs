//! The files made from one source.

use super::claims::Claims;
use super::descents::Descents;
use super::file::{Existing, File};
use super::link;
use super::page::Pages;
use super::source::Source;
use super::stub::qualified;
use super::theorem::{Kind, Listed};
use crate::diagnostic::Diagnostic;
use crate::elaborate::unspecialised;
use crate::translate::context::{CORRECT, Context, DEFS, Purpose};
use crate::translate::{definitions, proofs, theorems};
use serde_json::json;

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
        on_definitions: &dyn Fn(&str, &File),
    ) -> Module {
        let link = source
            .link
            .as_ref()
            .map(|_| link::names(source, Some(namespace)));
        let purpose = link.as_ref().map_or(Purpose::Alone, Purpose::Linked);
        let cx = Context::with(&source.loaded.program, &source.core, purpose);
        let pages = Pages::new(&cx, source, namespace);
        warnings.extend(pages.notices(existing));
        warnings.extend(unspecialised(cx.typed));

        let required = link.as_ref().map(|link| link::required(source, link));
        let measures = cx
            .core
            .functions
            .iter()
            .any(|function| function.descent.is_some());
        let values = json!({ "measures": measures, "required": required.unwrap_or_default(), "numbers": cx.typed.has_foreign_types(), "givens": cx.names.class().is_some() });
        let mut files = vec![pages.generated(DEFS, definitions(&cx), values)];
        on_definitions(namespace, &files[0]);
        let descents = Descents::new(&cx, &pages, existing);
        let values = json!({ "measures": measures, "required": descents.required });
        files.push(pages.generated(CORRECT, proofs(&cx, descents.sentences), values));
        cx.names.forget_private();
        files.extend(descents.stubs);
        let mut theorems = Vec::from_iter(theorems(&cx).map(|(id, theorem)| Listed {
            name: qualified(&theorem),
            function: Some(cx.core.function(id).name.base.clone()),
            file: CORRECT.to_owned(),
            kind: Kind::Correctness,
        }));
        theorems.extend(descents.listed);
        Claims::new(&cx, &pages, existing).add_to(&mut files, &mut theorems, descents.conjectures);
        warnings.extend(cx.warnings());
        Module {
            name: source.module.clone(),
            files,
            theorems,
        }
    }
}
