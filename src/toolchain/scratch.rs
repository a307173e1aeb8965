//! A copy of the user's files, compiled without their proofs in a folder of its own.

use super::error::{Located, Rejection};
use super::files::{modified, write_atomically};
use super::process::Scratch;
use super::rocq::{Rocq, mapping};
use crate::diagnostic::Sources;
use crate::front::rocq::syntax::without_comments;
use crate::front::{Development, LoadPath, SourceFile};
use crate::project::Source;
use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::{fs, io};

/// Where Rocq runs.
const HERE: &str = "here";

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Form {
    /// Required files that the user has compiled since their last change are taken as they are.
    Quick,
    /// Every file is compiled from its text.
    Whole,
    /// So it is here, but each signature only checks its module and hides nothing.
    Unsealed,
}

pub struct Copy {
    rocq: Rocq,
    scratch: Scratch,
    options: Vec<OsString>,
}

/// All that we know of on which Rocq's reading of the files depends.
pub fn fingerprint(rocq: &Rocq, development: &Development, sources: &Sources) -> String {
    let files = development
        .files
        .iter()
        .map(|file| file.text)
        .chain(development.loaded.iter().copied());
    let texts = Vec::from_iter(files.map(|file| without_comments(sources.text(file))));
    format!(
        "{:?}",
        (
            &rocq.identity,
            &development.load_paths,
            &development.arguments,
            texts
        )
    )
}

/// How many of the first files have been compiled since they, and those before them, changed.
pub fn compiled_already(development: &Development) -> usize {
    let mut newest = None;
    let is_fresh = |file: &&SourceFile| {
        newest = newest.max(modified(&file.path));
        file.load_path.is_some() && modified(&file.path.with_extension("vo")) >= newest
    };
    let required = development
        .files
        .split_last()
        .map_or(&[][..], |(_, required)| required);
    required.iter().take_while(is_fresh).count()
}

impl Copy {
    /// The error says why the files do not compile.
    pub fn new(
        rocq: &Rocq,
        development: &Development,
        sources: &Sources,
        form: Form,
    ) -> Result<Copy, String> {
        let copy = Copy::empty(rocq, development, sources).map_err(|error| error.to_string())?;
        copy.fill(development, sources, form)?;
        Ok(copy)
    }

    /// Compiles the files into a copy that is still empty.
    pub fn fill(
        &self,
        development: &Development,
        sources: &Sources,
        form: Form,
    ) -> Result<(), String> {
        let skipped = if form == Form::Quick {
            compiled_already(development)
        } else {
            0
        };
        for file in &development.files[skipped..] {
            let mut text = sources.text(file.text).to_owned();
            let colons = development.seals.iter().map(|seal| seal.colon);
            let mut colons = Vec::from_iter(
                colons.filter(|colon| colon.file == file.text && form == Form::Unsealed),
            );
            colons.sort();
            colons
                .iter()
                .rev()
                .for_each(|colon| text.insert_str(colon.start as usize, " <"));
            let path = self
                .place(file.load_path)
                .join(Source::parts(file).join("/") + ".v");
            self.compile(&path, &text, "-vos").map_err(|rejection| {
                let name = sources.name(file.text);
                match rejection.located() {
                    Some(Located {
                        line,
                        column,
                        message,
                    }) => format!("{name}:{line}:{column}: {message}"),
                    None => format!("{name}: {rejection}"),
                }
            })?;
        }
        Ok(())
    }

    pub fn empty(rocq: &Rocq, development: &Development, sources: &Sources) -> io::Result<Copy> {
        let mut copy = Copy {
            rocq: rocq.clone(),
            scratch: Scratch::new()?,
            options: Vec::new(),
        };
        let (here, working) = (copy.scratch.path().join(HERE), std::env::current_dir()?);
        fs::create_dir(&here)?;
        copy.options
            .extend(development.arguments.iter().map(Into::into));
        // The originals are there for what we have not read. The copies come later, and so win.
        for path in development
            .load_paths
            .iter()
            .filter(|path| path.directory.is_dir() || path.directory == Path::new(""))
        {
            copy.options.extend(mapping(&working, path));
        }
        let loose = LoadPath {
            directory: PathBuf::new(),
            prefix: String::new(),
            recursive: false,
        };
        let paths = development
            .load_paths
            .iter()
            .enumerate()
            .map(|(at, path)| (Some(at), path));
        for (position, path) in paths.chain([(None, &loose)]) {
            let directory = copy.place(position);
            fs::create_dir(&directory)?;
            copy.options.extend(mapping(
                &working,
                &LoadPath {
                    directory,
                    ..path.clone()
                },
            ));
        }

        // Rocq, run beside the source, would also find these.
        let beside = development
            .files
            .last()
            .and_then(|file| Some(working.join(file.path.parent()?)));
        let beside = beside.unwrap_or_default();
        for loaded in &development.loaded {
            let path = working.join(sources.name(*loaded));
            let name = path
                .strip_prefix(&beside)
                .ok()
                .filter(|name| name.iter().all(|part| part != ".."));
            let name = name.or(path.file_name().map(Path::new)).unwrap_or(&path);
            write_atomically(&here.join(name), sources.text(*loaded).as_bytes())?;
        }
        if development.has_unread {
            for path in fs::read_dir(&beside)?.flatten().map(|entry| entry.path()) {
                if path.extension() == Some("vo".as_ref()) && !path.with_extension("v").exists() {
                    fs::copy(&path, here.join(path.file_name().unwrap_or_default()))?;
                }
            }
        }
        Ok(copy)
    }

    /// The folder of the copies under a load path.
    fn place(&self, load_path: Option<usize>) -> PathBuf {
        self.scratch
            .path()
            .join(load_path.map_or("loose".to_owned(), |at| format!("path{at}")))
    }

    fn compile(&self, path: &Path, text: &str, mode: &str) -> Result<String, Rejection> {
        write_atomically(path, text.as_bytes())?;
        let options = [&self.options[..], &["-noglob".into(), mode.into()]].concat();
        self.rocq
            .compile(&self.scratch.path().join(HERE), &options, path)
    }

    /// A Rocq that reads commands, and can require the copies.
    pub fn toplevel(&self) -> Command {
        let mut command = self.rocq.toplevel();
        command
            .current_dir(self.scratch.path().join(HERE))
            .arg("-q")
            .args(&self.options);
        command
    }

    pub fn holds(&self, path: &Path) -> bool {
        path.starts_with(self.scratch.path())
    }

    /// Checks a file that requires the copies.
    pub fn check(&self, text: &str) -> Result<(), Rejection> {
        let path = self.scratch.path().join(HERE).join("DemandGenReading.v");
        self.compile(&path, text, "-vok").map(drop)
    }
}
