//! Finds and parses a source and the files of the user's that it imports.

use crate::diagnostic::{Diagnostic, Sources};
use crate::front::decode::decode;
use crate::front::development::SourceFile;
use crate::front::haskell::error::{Problem, over_limit};
use crate::front::haskell::syntax::{read_module, tree::Module};
use crate::front::options::{Options, Read};
use crate::typed::limits;
use std::path::{Path, PathBuf};

pub struct File {
    pub name: String,
    pub source: SourceFile,
    pub module: Module,
}

/// Each after those that it imports, so the source is last.
pub fn read_all(
    path: &Path,
    options: &Options,
    sources: &mut Sources,
    read: Read,
) -> Result<Vec<File>, Diagnostic> {
    let bytes = read(path)
        .map_err(|error| Diagnostic::error(format!("cannot read {}: {error}", path.display())))?;
    let mut finder = Finder {
        sources,
        read,
        roots: Vec::new(),
        open: Vec::new(),
        files: Vec::new(),
    };
    let main = finder.parse(path, &bytes, None)?;
    let directory = path.parent().unwrap_or(Path::new(""));
    let root = main
        .name
        .split('.')
        .skip(1)
        .fold(directory.to_owned(), |inner, _| match inner.file_name() {
            Some(_) => inner.parent().unwrap_or(&inner).to_owned(),
            None => inner.join(".."),
        });
    finder.roots = [root, directory.to_owned()]
        .into_iter()
        .chain(options.load_paths.iter().map(|path| path.directory.clone()))
        .collect();
    finder.follow(main)?;
    Ok(finder.files)
}

struct Finder<'a> {
    sources: &'a mut Sources,
    read: Read<'a>,
    roots: Vec<PathBuf>,
    open: Vec<String>,
    files: Vec<File>,
}

impl Finder<'_> {
    fn parse(&mut self, path: &Path, bytes: &[u8], name: Option<&str>) -> Result<File, Diagnostic> {
        let shown = path.display().to_string();
        let text = decode(&shown, bytes)?;
        let file = self.sources.add(shown, text);
        let is_literate = path
            .extension()
            .is_some_and(|extension| extension.eq_ignore_ascii_case("lhs"));
        let module = read_module(file, self.sources.text(file), is_literate)
            .map_err(|error| error.diagnostic())?;
        let name = name.or(module.name.as_deref()).unwrap_or("Main").to_owned();
        Ok(File {
            source: SourceFile {
                path: path.to_owned(),
                text: file,
                load_path: None,
                parts: vec![name.clone()],
            },
            name,
            module,
        })
    }

    fn follow(&mut self, file: File) -> Result<(), Diagnostic> {
        self.open.push(file.name.clone());
        for name in file.module.imports.iter().map(|import| &import.module) {
            if name.text == "Prelude" || self.files.iter().any(|known| known.name == name.text) {
                continue;
            }
            if self.open.contains(&name.text) {
                return Err(Problem::Cycle(name.text.clone()).at(name.span).diagnostic());
            }
            if self.open.len() > limits::BLOCK_DEPTH {
                return Err(over_limit(
                    "files that import each other",
                    limits::BLOCK_DEPTH,
                    name.span,
                )
                .diagnostic());
            }
            let mut places = self.roots.iter().flat_map(|root| {
                ["hs", "lhs"].map(|extension| {
                    root.join(format!("{}.{extension}", name.text.replace('.', "/")))
                })
            });
            if let Some((path, bytes)) =
                places.find_map(|path| (self.read)(&path).ok().map(|bytes| (path, bytes)))
            {
                let imported = self.parse(&path, &bytes, Some(&name.text))?;
                self.follow(imported)?;
            }
        }
        self.open.pop();
        self.files.push(file);
        Ok(())
    }
}
