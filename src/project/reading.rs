//! The file that has Rocq confirm our reading of a source.

use super::file::Owner;
use super::source::Source;
use super::stub::qualified;
use super::{library, link, templates};
use crate::diagnostic::Span;
use crate::gallina::tree::Sentence;
use crate::gallina::tree::Unit;
use crate::translate::context::DEFS;
use crate::translate::context::{Context, Purpose};
use crate::translate::given;
use crate::translate::pure::reading::{self, READING};
use crate::typed::tree::{ExprKind, FunId, Item};
use crate::typed::types::DataId;
use crate::typed::types::{Name, Origin};
use crate::typed::visit::subterms;
use serde_json::json;

/// Any of the checks can follow a header, in any order.
pub struct Script {
    pub header: String,
    /// The header for the source with its seals taken off.
    pub unsealed_header: String,
    pub checks: Vec<Check>,
}

/// The sentences about one function or type.
pub struct Check {
    pub owner: Owner,
    pub text: String,
    /// It is in a sealed module, so Rocq shows it only if the seal is taken off.
    pub is_sealed: bool,
    /// That what it calls in sealed modules is not hidden from it.
    pub visibility: String,
}

pub fn script(source: &Source) -> Script {
    let (program, development) = (&source.loaded.program, &source.loaded.development);
    let link = link::names(source, None);
    let cx = Context::with(program, &source.core, Purpose::Reading(&link));
    let givens = cx
        .printer(DEFS)
        .units(given::definitions(&cx).filter(|_| {
            program
                .foreign
                .values()
                .any(|foreign| foreign.leading.is_none())
        }))
        .text;
    let print = |sentences: Vec<Sentence>| {
        cx.printer(READING)
            .units([Unit {
                modules: Vec::new(),
                owner: None,
                sentences,
            }])
            .text
    };
    let check =
        |name: &Name, span: Span, sentences: Vec<Sentence>, visibility: Vec<Sentence>| Check {
            owner: (name.base.clone(), span),
            text: print(sentences),
            is_sealed: development.is_sealed(span),
            visibility: print(visibility),
        };
    let of_function = |id: &FunId| {
        let function = &program.functions[id.0];
        let together = development.together.iter().find(|all| all.contains(id));
        let callees = subterms(&function.body).filter_map(|expr| match expr.kind {
            ExprKind::Call(callee, ..) => Some(callee),
            _ => None,
        });
        let sealed =
            callees.filter(|callee| development.is_sealed(program.functions[callee.0].span));
        let sentences = reading::function(
            &cx,
            *id,
            together.map_or(std::slice::from_ref(id), Vec::as_slice),
            development.compiled.contains(id),
        );
        check(
            &function.name,
            function.span,
            sentences,
            reading::visible(&cx, sealed),
        )
    };
    let mut checks = Vec::new();
    for item in &program.items {
        match item {
            Item::Functions(group) if program.functions[group[0].0].name.origin == Origin::User => {
                let own = group
                    .iter()
                    .filter(|id| program.functions[id.0].instance.is_none());
                checks.extend(own.map(of_function));
            }
            Item::Data(group) if program.data[group[0].0].name.origin == Origin::User => {
                // The functions on a type that takes a bundle confirm what they use of it.
                let is_plain = |id: &&DataId| {
                    program
                        .foreign
                        .get(&program.data[id.0].name)
                        .is_none_or(|foreign| foreign.leading.is_none())
                };
                for id in group.iter().filter(is_plain) {
                    let decl = &program.data[id.0];
                    checks.push(check(
                        &decl.name,
                        decl.span,
                        reading::data(&cx, *id),
                        Vec::new(),
                    ));
                }
            }
            _ => {}
        }
    }

    let has_measures = program
        .functions
        .iter()
        .any(|function| function.descent.is_some());
    let has_compiled = development
        .compiled
        .iter()
        .any(|id| program.functions[id.0].name.origin == Origin::User);
    let parts = [
        ("Base", true),
        ("Literals", program.has_foreign_types()),
        ("Settings", true),
        ("Heads", true),
        ("Unstick", true),
        ("Same", has_measures || has_compiled),
        ("Decision", has_compiled),
        (
            "BinaryDecision",
            has_compiled && program.has_foreign_types(),
        ),
        ("Statics", program.is_rearranged()),
        ("Congruent", has_measures),
        ("Plugin", has_measures),
    ];
    let library = Vec::from_iter(
        parts
            .iter()
            .filter(|(_, is_needed)| *is_needed)
            .map(|(file, _)| inlined(file)),
    );
    let header = |is_unsealed: bool| {
        let aliases = development
            .aliases
            .iter()
            .filter(|(_, span)| is_unsealed || !development.is_sealed(*span));
        let aliases = aliases.filter_map(|(name, span)| link.constant(name, *span));
        let values = json!({
            "required": link::required(source, &link),
            "library": library, "givens": givens,
            "aliases": Vec::from_iter(aliases.map(|alias| qualified(&alias))),
        });
        templates::render(READING, values)
    };
    Script {
        header: header(false),
        unsealed_header: header(true),
        checks,
    }
}

/// A file of the library, for one that has those before it and cannot require them.
fn inlined(file: &str) -> String {
    let lines = library::text(file).unwrap_or_default().lines();
    let kept = lines.filter(|line| !line.starts_with("From DemandGen"));
    kept.flat_map(|line| [line, "\n"]).collect()
}
