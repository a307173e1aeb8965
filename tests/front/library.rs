//! The table of Rocq's standard library, `src/front/rocq/scope/library.txt`.

use crate::common::{Run, Sandbox, repository};
use demandgen::diagnostic::FileId;
use demandgen::front::rocq::syntax::Sentences;
use demandgen::front::rocq::syntax::tree::{
    Command, Import, Locality, Opaque, ScopeChange, TermKind,
};
use std::collections::BTreeMap;
use std::path::Path;

const TABLE: &str = "src/front/rocq/scope/library.txt";

/// The words of each file and module. An export is still under the name that was written.
type Table = BTreeMap<String, Vec<String>>;

fn read_folder(folder: &Path, prefix: &str, table: &mut Table) {
    for entry in std::fs::read_dir(folder).unwrap() {
        let path = entry.unwrap().path();
        let name = format!("{prefix}{}", path.file_stem().unwrap().display());
        if path.is_dir() {
            read_folder(&path, &format!("{name}."), table);
        } else if path.extension().is_some_and(|extension| extension == "v") {
            read_file(name, std::fs::read_to_string(path).unwrap(), table);
        }
    }
}

fn read_file(file: String, text: String, table: &mut Table) {
    table.insert(file.clone(), Vec::new());
    // Each open block: its module, whether it is a section, and what its end exports.
    let mut open = vec![(file, false, None)];
    for sentence in Sentences::new(FileId(0), text) {
        let (here, is_section, _) = open.last().unwrap().clone();
        let mut words = Vec::new();
        match sentence.command {
            Command::Declaration(outline, _) => {
                let is_logic = |(depth, word): &(usize, String)| {
                    *depth == 0 && ["=", "==", "<->", "<", "<=", "Prop"].contains(&&**word)
                };
                if !outline.statement.iter().any(is_logic) {
                    words.extend(
                        outline
                            .names
                            .into_iter()
                            .chain(outline.members)
                            .map(|name| name.text),
                    );
                }
            }
            // A decision is a lemma that a program can use.
            Command::Opaque(names, Opaque::Proposition) => {
                words.extend(
                    names
                        .into_iter()
                        .map(|name| name.text)
                        .filter(|name| name.ends_with("_dec")),
                );
            }
            Command::Opaque(_, Opaque::SectionLet | Opaque::Class) => {}
            Command::Opaque(names, _) => words.extend(names.into_iter().map(|name| name.text)),
            Command::Coercion(name) => words.extend(name.map(|name| name.text)),
            Command::Abbreviation(name, term) if !is_section => {
                words.push(match term.map(|term| term.kind) {
                    Some(TermKind::Name(meaning)) => format!("{}={}", name.text, meaning.name),
                    _ => name.text,
                })
            }
            Command::Scope(ScopeChange::Open, scope) if !is_section => {
                words.push(format!("^{}", scope.text))
            }
            Command::Require {
                import: Some(Import::Export),
                names,
                ..
            }
            | Command::Import(Import::Export | Import::Include, names) => {
                words.extend(names.iter().map(|module| format!("+{}", module.name.text)));
            }
            Command::Section(_) => open.push((here.clone(), true, None)),
            Command::Module(module) => {
                let separator = if here.contains(':') { '.' } else { ':' };
                let path = format!("{here}{separator}{}", module.name.text);
                let parts = module
                    .parts
                    .iter()
                    .flatten()
                    .map(|part| format!("+{}", part.text));
                table.insert(path.clone(), parts.collect());
                let is_exported = matches!(module.import, Some((Import::Export, _)));
                let export = is_exported.then(|| format!("+{path}"));
                match module.parts {
                    Some(_) => words.extend(export),
                    None => open.push((path, false, export)),
                }
            }
            Command::End(_) => {
                let export = open.pop().unwrap().2;
                table
                    .get_mut(&open.last().unwrap().0)
                    .unwrap()
                    .extend(export);
            }
            _ => {}
        }
        if sentence.locality != Locality::Local {
            table.get_mut(&here).unwrap().extend(words);
        }
    }
}

/// Of the files and modules that `name` can mean in `here`, the nearest.
fn resolve<'t>(table: &'t Table, here: &str, name: &str) -> Option<&'t String> {
    let name = name
        .strip_prefix("Coq.")
        .or(name.strip_prefix("Stdlib."))
        .unwrap_or(name);
    let suffix = format!(".{}", name.replace(':', "."));
    let fits =
        |path: &&String| *path != here && format!(".{}", path.replace(':', ".")).ends_with(&suffix);
    let shared = |path: &&String| {
        path.bytes()
            .zip(here.bytes())
            .take_while(|(a, b)| a == b)
            .count()
    };
    table
        .keys()
        .filter(fits)
        .max_by_key(|path| (shared(path), usize::MAX - path.len()))
}

/// Most abbreviations are old names of lemmas, which mean nothing that the table defines.
fn is_of_use(table: &Table, word: &str) -> bool {
    let Some((_, meaning)) = word.split_once('=') else {
        return true;
    };
    let base = meaning.rsplit('.').next().unwrap();
    table.values().flatten().any(|other| other == base)
}

#[test]
#[ignore = "rewrites the table from the installed library"]
fn write_the_table() {
    let list = Sandbox::new().standard_library("Lists/List.v");
    let mut table = Table::new();
    demandgen::stack::on_large_stack(|| {
        read_folder(Path::new(&list).ancestors().nth(2).unwrap(), "", &mut table)
    });
    // Files that only earlier or later releases have.
    for (file, like) in [
        ("omega.Omega", "+ZArith.ZArith"),
        ("Lists.ListDef", "+Lists.List"),
    ] {
        table
            .entry(file.to_owned())
            .or_insert(vec![like.to_owned()]);
    }
    let mut text = String::new();
    for (path, words) in &table {
        let words = words
            .iter()
            .filter_map(|word| match word.strip_prefix('+') {
                Some(name) => Some(format!(" +{}", resolve(&table, path, name)?)),
                None => is_of_use(&table, word).then(|| format!(" {word}")),
            });
        text += &format!("{path}{}\n", words.collect::<String>());
    }
    assert!(text.contains("\nLists.List:ListNotations\n"), "{text}");
    std::fs::write(repository(TABLE), text).unwrap();
}

/// After each import, a name of the user's is refused or read as the library's if, and only if,
/// Rocq no longer means the user's by it.
#[test]
fn an_import_hides_the_names_that_it_hides_in_rocq() {
    let names = "rev length map leb eqb concat append remove merge sort fact max zerop pow add tl compose flip iter insert size le_dec";
    let names = Vec::from_iter(names.split(' '));
    let libraries = "Arith List Bool Lia String ZArith Streams Vector Mergesort Program Nat PeanoNat Permutation Recdef";
    let sandbox = Sandbox::new();
    let own: String = names
        .iter()
        .map(|name| format!("Definition {name} := tt.\n"))
        .collect();
    let mut script = own.clone();
    for library in libraries.split(' ') {
        script +=
            &format!("From Coq Require {library}.\nModule Try{library}.\nImport {library}.\n");
        for name in &names {
            script += &format!(
                "Goal True. tryif constr_eq (@{name}) (@Names.{name}) then idtac else idtac \"{library} hides {name}.\". Abort.\n"
            );
        }
        script += &format!("End Try{library}.\n");
    }
    sandbox.write("Names.v", script);
    let printed = Run::of(sandbox.coqc().arg("Names.v")).succeeds().stdout;
    assert!(printed.contains("String hides length."), "{printed}");
    for library in libraries.split(' ') {
        for name in &names {
            let source = format!(
                "{own}From Coq Require Import {library}.\nDefinition use : unit := {name}."
            );
            let is_hidden = crate::support::load(&source).result.is_err();
            assert_eq!(
                is_hidden,
                printed
                    .lines()
                    .any(|line| line == format!("{library} hides {name}.")),
                "{name} of {library}"
            );
        }
    }
}
