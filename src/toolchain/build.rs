//! Compiles the files that have changed: those of an output folder, going by their content, and
//! those of the user's that they require.

use super::error::{Error, Rejection};
use super::files::{modified, write_atomically};
use super::graph::{Graph, Node, Place, graph};
use super::process::Scratch;
use super::rocq::Rocq;
use super::workspace::Workspace;
use super::{cache, schedule};
use crate::project::{ORIGINALS, library, stamp::digest};
use crate::translate::context::DEFS;
use indexmap::IndexMap;
use std::path::{Path, PathBuf};
use std::{fs, io};

/// For each file, its fingerprint or why it has no `.vo`; `None` if it was not reached.
pub type Built = IndexMap<String, Option<Result<String, Rejection>>>;

/// What to build, and how.
pub struct Plan<'a> {
    pub roots: Vec<String>,
    /// How many files to compile at once.
    pub jobs: usize,
    /// A folder that has some of the files compiled already.
    pub staged: Option<&'a Workspace>,
    /// Called once the library and the definitions are compiled, when no file is waiting for a job.
    pub when_idle: Option<&'a (dyn Fn() + Sync)>,
}

/// Whether a file of the output folder is the one that all others of its module require.
fn is_definitions(file: &str) -> bool {
    Path::new(file).file_stem() == Some(DEFS.as_ref()) && file.matches('/').count() == 1
}

/// Compiles the roots and all the files that they require.
pub fn build(rocq: &Rocq, workspace: &Workspace, plan: &Plan) -> Result<Built, Error> {
    /// Starting Rocq takes about as long as checking this many bytes of a generated file.
    const START: usize = 10_000;

    let Graph { nodes, mut needs } = graph(workspace, &plan.roots)?;
    let mut lengths = Vec::from_iter(nodes.iter().map(|node| START + node.source.len()));
    // One more task stands for `when_idle`, and yields to every other.
    let is_first = |file: &str| library::holds(file) || is_definitions(file);
    needs.push(Vec::from_iter(
        (0..nodes.len()).filter(|&index| is_first(&nodes[index].file)),
    ));
    lengths.push(0);
    let results = schedule::run(
        &needs,
        &lengths,
        plan.jobs,
        |index, imports: Vec<String>| {
            let Some(node) = nodes.get(index) else {
                plan.when_idle.inspect(|work| work());
                return Ok(String::new());
            };
            let namespace = if library::holds(&node.file) {
                library::NAMESPACE
            } else {
                &workspace.namespace
            };
            let inputs = (
                &rocq.identity,
                namespace,
                &node.file,
                digest(&node.source),
                imports,
            );
            let job = Job {
                rocq,
                workspace,
                node,
                key: digest(format!("{inputs:?}")),
            };
            let sum = match node.place {
                Place::Inside => job.inside(plan.staged)?,
                Place::Outside => job.outside(needs[index].iter().map(|need| &nodes[*need]))?,
                Place::Fixed => digest(fs::read(job.compiled(node)).unwrap_or_default()),
            };
            // A `.vo` can stay the same when only a proof behind it changes, so the key is kept too.
            Ok(digest(job.key + &sum))
        },
    );
    Ok(nodes
        .into_iter()
        .map(|node| node.file)
        .zip(results)
        .collect())
}

/// Brings one file up to date. Its methods give the digest of the `.vo`.
struct Job<'a> {
    rocq: &'a Rocq,
    workspace: &'a Workspace,
    node: &'a Node,
    /// Stands for all that the compiled file depends on.
    key: String,
}

impl Job<'_> {
    fn compiled(&self, node: &Node) -> PathBuf {
        self.workspace.root.join(&node.file).with_extension("vo")
    }

    /// The digest of the `.vo`, and the key under which we last saw that very file.
    fn current(&self) -> Option<(String, Option<String>)> {
        let sum = digest(fs::read(self.compiled(self.node)).ok()?);
        let recorded =
            fs::read_to_string(self.workspace.record(&self.node.file)).unwrap_or_default();
        let key = recorded
            .strip_suffix(&sum)
            .map(|key| key.trim_end().to_owned());
        Some((sum, key))
    }

    fn remember(&self, sum: String) -> Result<String, Rejection> {
        let record = format!("{} {sum}", self.key);
        write_atomically(&self.workspace.record(&self.node.file), record.as_bytes())?;
        Ok(sum)
    }

    /// The digest of the `.vo`, if that is up to date.
    fn fresh(&self) -> Option<String> {
        let (sum, key) = self.current()?;
        (key? == self.key).then_some(sum)
    }

    /// The bytes of the `.vo` in another folder, if it was compiled there from the same files.
    fn twin(&self, workspace: &Workspace) -> Option<Vec<u8>> {
        let key = self.key.clone();
        let twin = Job {
            workspace,
            key,
            ..*self
        };
        twin.fresh()?;
        fs::read(twin.compiled(self.node)).ok()
    }

    fn inside(&self, staged: Option<&Workspace>) -> Result<String, Rejection> {
        if let Some(sum) = self.fresh() {
            return Ok(sum);
        }
        // If the file no longer compiles, nothing must be able to load what it used to say.
        let compiled = self.compiled(self.node);
        fs::remove_file(&compiled).ok();

        let entry = library::holds(&self.node.file)
            .then(|| cache::Entry::lock(&self.key))
            .flatten();
        let ready = staged.and_then(|staged| self.twin(staged));
        if let Some(bytes) = ready.or_else(|| entry.as_ref()?.read()) {
            write_atomically(&compiled, &bytes)?;
            return self.remember(digest(bytes));
        }
        let bytes = self.compile()?;
        if let Some(entry) = entry {
            entry.write(&bytes);
        }
        self.remember(digest(bytes))
    }

    /// The user's own build may have made the `.vo`, and other files of theirs rest on it. So it is
    /// kept, unless `make` would replace it or we know that its source has changed.
    fn outside<'n>(&self, needs: impl Iterator<Item = &'n Node>) -> Result<String, Rejection> {
        let (source, compiled) = (
            self.workspace.root.join(&self.node.file),
            self.compiled(self.node),
        );
        let mut inputs = needs
            .map(|need| self.compiled(need))
            .chain([source.clone()]);
        let is_writable = || {
            source
                .parent()
                .is_some_and(|folder| tempfile::tempfile_in(folder).is_ok())
        };
        match self.current() {
            Some((sum, Some(key))) if key == self.key => Ok(sum),
            Some((sum, None)) if inputs.all(|input| modified(&input) <= modified(&compiled)) => {
                self.remember(sum)
            }
            Some((sum, _)) if !is_writable() => {
                let file = &self.node.file;
                (self.rocq.progress)(format!(
                    "warning: {file} may have changed since it was compiled\n"
                ));
                Ok(sum)
            }
            _ => self.remember(digest(self.compile()?)),
        }
    }

    /// Gives the bytes of the `.vo`.
    fn compile(&self) -> Result<Vec<u8>, Rejection> {
        let Node {
            file,
            place,
            source,
        } = self.node;
        let (root, mut options) = (&self.workspace.root, self.workspace.options());
        (self.rocq.progress)(format!("compiling {file}\n"));
        if *place == Place::Outside || Path::new(file).starts_with(ORIGINALS) {
            options.extend(self.workspace.arguments.iter().map(Into::into));
            self.rocq
                .compile(Scratch::new()?.path(), &options, &root.join(file))?;
        } else {
            let printed = self.rocq.compile(root, &options, Path::new(file))?;
            // The rest is the chatter of tactics, such as that of an interrupted `nia`.
            if printed.contains("Warning") {
                (self.rocq.progress)(printed);
            }
        }
        if fs::read(root.join(file))? != *source {
            return Err(io::Error::other("it was changed while Rocq was reading it").into());
        }
        Ok(fs::read(self.compiled(self.node))?)
    }
}
