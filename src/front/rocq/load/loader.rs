//! Goes through a file sentence by sentence, and keeps going after a failure.

use super::library::Library;
use crate::diagnostic::{Diagnostic, FileId, Sources, Span};
use crate::front::development::Development;
use crate::front::options::Options;
use crate::front::rocq::claims::function::Claim;
use crate::front::rocq::error::{At, Error, NameProblem, Problem};
use crate::front::rocq::infer::checker::Mode;
use crate::front::rocq::printed::globals::Globals;
use crate::front::rocq::printed::importer::Printed;
use crate::front::rocq::scope::builtin;
use crate::front::rocq::scope::entity::Entity;
use crate::front::rocq::scope::env::{Env, Failure, Subject, Weight, entity_name};
use crate::front::rocq::scope::module::ModuleId;
use crate::front::rocq::scope::names::Block;
use crate::front::rocq::syntax::tree::Declaration;
use crate::front::rocq::syntax::tree::Refused;
use crate::front::rocq::syntax::tree::{
    Binder, Command, Definition, Ident, Locality, Sentence, StructureKind, Term,
};
use crate::front::rocq::syntax::tree::{Import, Outline, Pragma};
use crate::front::rocq::syntax::{self, Sentences};
use crate::typed::tree::{Dialect, FunId, Item, Program};
use crate::typed::types::{DataId, Name, Origin};
use std::cell::RefCell;
use std::collections::HashMap;
use std::path::{Path, PathBuf};

pub struct Loader<'a> {
    pub program: Program,
    pub env: Env,
    pub sources: &'a mut Sources,
    pub library: Library<'a>,
    pub options: &'a Options,
    pub development: Development,
    /// The file being read.
    pub file: File,
    /// The items of the prelude and of the required files that have been read to their end.
    pub finished: Vec<Item>,
    pub warnings: Vec<Diagnostic>,
    pub main: FileId,
    /// Where the source last imports another file, to which a library's functions are put down.
    pub last_import: Option<Span>,
    /// Set if Rocq is there to ask.
    pub printed: Option<Printed>,
    pub functors: Vec<Kept>,
    /// Whether a `Parameter` is read as a variable.
    pub takes_parameters: bool,
}

/// A sentence of a functor.
#[derive(Clone)]
pub struct Kept {
    pub functor: String,
    pub outline: Option<Outline>,
    pub span: Span,
    pub pragmas: Vec<Pragma>,
}

pub struct File {
    pub path: PathBuf,
    pub role: Role,
    pub items: Vec<Item>,
    pub deferred: Vec<Deferred>,
    /// The sentences at hand are those of a file that `Load` names.
    pub is_loading: bool,
    /// Why nothing further can be read: a `Load` whose file was not found.
    pub unloaded: Option<Diagnostic>,
}

/// A pragma that names something not yet defined.
pub struct Deferred {
    /// How many blocks were open around the pragma.
    pub depth: usize,
    pub pragma: Parsed,
}

pub enum Parsed {
    Claims(FunId, Vec<Claim>),
    Structure(StructureKind, Vec<Binder>, Term, Span),
    Helpers(Vec<Definition>, bool),
}

#[derive(Clone, PartialEq, Eq)]
pub enum Role {
    Prelude,
    /// With the module under which its definitions are inlined.
    Required(String),
    Main,
}

impl File {
    pub fn new(path: &Path, role: Role) -> File {
        File {
            path: path.to_owned(),
            role,
            items: Vec::new(),
            deferred: Vec::new(),
            is_loading: false,
            unloaded: None,
        }
    }
}

/// Imports, notations and failures count towards the limit on a program's size at these rates.
const WORK_PER_SUBTERM: usize = 32;
const SUBTERMS_PER_FAILURE: usize = 100;

/// The state after the prelude.
type Start = (Program, Env, Vec<Item>);

thread_local! {
    /// Reading the prelude takes longer than reading most files, and tests read many.
    static STARTS: RefCell<HashMap<(bool, FileId), Start>> = RefCell::default();
}

impl<'a> Loader<'a> {
    /// Reads the prelude and then the main file, whose names stay in scope.
    pub fn read(
        path: &Path,
        text: String,
        sources: &'a mut Sources,
        library: Library<'a>,
        options: &'a Options,
        takes_parameters: bool,
    ) -> Loader<'a> {
        let dialect = Dialect::of(path);
        // The user's file comes first, so that a default span points into it.
        let main = sources.add(path.display().to_string(), text.clone());
        let prelude = sources.add("<prelude>", builtin::PRELUDE);

        let mut loader = Loader {
            program: Program::new(dialect),
            env: Env::default(),
            sources,
            library,
            options,
            development: Development::default(),
            file: File::new(path, Role::Prelude),
            finished: Vec::new(),
            warnings: Vec::new(),
            main,
            last_import: None,
            printed: options
                .oracle
                .clone()
                .map(|oracle| Printed::new(Globals::new(oracle))),
            functors: Vec::new(),
            takes_parameters,
        };
        (loader.program, loader.env, loader.finished) = STARTS.with_borrow_mut(|starts| {
            starts
                .entry((dialect == Dialect::Explicit, prelude))
                .or_insert_with(|| loader.prelude(prelude))
                .clone()
        });
        loader.env.scope.is_confirmed = options.is_confirmed;
        loader.env.is_linked = options.is_linked;
        loader.file = File::new(path, Role::Main);
        loader.open_file(main);
        loader.whole_file(main, text);
        loader.ask_for_chosen();
        loader.env.section.clear();
        loader
    }

    fn prelude(&mut self, file: FileId) -> Start {
        for data in [DataId::LIST, DataId::PROD, DataId::OPTION] {
            crate::typed::standin::declare(&[data], &mut self.program, &mut self.env.standins);
        }
        for data in [DataId::COMPARISON, DataId::STRING] {
            crate::typed::standin::declare(&[data], &mut self.program, &mut self.env.standins);
            self.file.items.push(Item::Data(vec![data]));
        }
        self.open_file(file);
        for (name, entity) in builtin::opaque_names() {
            self.env.scope.show(name, entity);
        }
        self.whole_file(file, builtin::PRELUDE.to_owned());
        if self.program.dialect == Dialect::Explicit {
            for (name, word) in builtin::CALCULUS {
                self.env.scope.show(name, Entity::Calculus(word));
            }
        }
        self.env.scope.make_standard();
        self.env.reset_budget();
        (
            self.program.clone(),
            self.env.clone(),
            self.file.items.clone(),
        )
    }

    /// Reads a required file, apart from the blocks that are open in this one.
    pub fn required_file(&mut self, path: &Path, module: String, text: String) -> Option<ModuleId> {
        let outer = std::mem::replace(&mut self.file, File::new(path, Role::Required(module)));
        let frames = std::mem::take(&mut self.env.scope.frames);
        // `Parameter`s pass from file to file, unless a section is open.
        let is_in_section = frames
            .iter()
            .any(|frame| matches!(frame.block, Block::Section(_)));
        let section = is_in_section.then(|| std::mem::take(&mut self.env.section));
        let took_parameters = self.takes_parameters;
        self.takes_parameters &= !is_in_section;
        let file = self.sources.add(path.display().to_string(), text.clone());
        self.open_file(file);
        self.whole_file(file, text);
        let module = self.env.scope.close();
        (self.env.scope.frames, self.takes_parameters) = (frames, took_parameters);
        section
            .into_iter()
            .for_each(|section| self.env.section = section);
        self.finished
            .extend(std::mem::replace(&mut self.file, outer).items);
        module
    }

    fn open_file(&mut self, file: FileId) {
        let text = self
            .file
            .path
            .file_stem()
            .unwrap_or_default()
            .to_string_lossy()
            .into_owned();
        self.env.scope.open(
            Block::File,
            Ident {
                text,
                span: Span {
                    file,
                    start: 0,
                    end: 0,
                },
            },
        );
    }

    pub fn sentences(&mut self, file: FileId, text: String) {
        let mut sentences = Sentences::new(file, text);
        while !self.env.is_exhausted()
            && let Some(sentence) = sentences.next()
        {
            let code = sentences.code(sentence.span);
            self.sentence(sentence, code);
            sentences.infixes = self
                .env
                .scope
                .settings()
                .notations
                .infixes(sentences.ahead());
        }
    }

    fn whole_file(&mut self, file: FileId, text: String) {
        self.sentences(file, text);
        if self.env.scope.frames.len() > 1 && !self.env.is_exhausted() {
            let name = self.env.scope.top().name.clone();
            self.fail(
                Subject::Stray,
                &NameProblem::NeverEnded(name.text).at(name.span),
            );
        }
        while self.env.scope.frames.len() > 1 {
            self.close_block(Span::default());
        }
        self.retry_pragmas();
        if self.file.role != Role::Prelude {
            self.development
                .files
                .push(self.library.locate(&self.file.path, file));
        }
    }

    fn sentence(&mut self, sentence: Sentence, code: &str) {
        let Sentence {
            span,
            locality,
            command,
            pragmas,
            notations,
        } = sentence;
        let failures = self.env.failures.len();
        if matches!(
            command,
            Command::Declaration(..)
                | Command::Variables(..)
                | Command::Parameters(..)
                | Command::Class(..)
        ) {
            self.development.has_set_parameters |= syntax::binds_set(code);
        }
        let mut pragmas = if self.file.is_loading {
            Vec::new()
        } else {
            pragmas
        };
        match &command {
            Command::Declaration(outline, _) => {
                self.keep_for_instances(Some(outline), span, &mut pragmas)
            }
            _ if !pragmas.is_empty() => self.keep_for_instances(None, span, &mut pragmas),
            _ => {}
        }
        let is_import = matches!(
            command,
            Command::Require { .. } | Command::Import(Import::Import | Import::Export, _)
        );
        if is_import && self.file.role == Role::Main && self.env.scope.frames.len() == 1 {
            self.development.imports.push(format!("{code}."));
            self.last_import = Some(span);
        }
        let mut pragmas = self.take_structure_pragmas(pragmas);
        notations
            .into_iter()
            .for_each(|notation| self.notation(notation, locality));
        match command {
            Command::Declaration(outline, declaration) => {
                self.env.scope.count_passes(4 + code.len() / 32);
                self.declaration(&outline, declaration, (code, span), &mut pragmas);
                self.keep_local(&outline.names, locality);
            }
            Command::Decision(outline)
                if self.options.is_linked && self.env.scope.opaque().is_none() =>
            {
                self.declaration(
                    &outline,
                    Ok(Declaration::Refused(Refused::Tactics)),
                    (code, span),
                    &mut pragmas,
                );
            }
            Command::Other(Some(word))
                if self.program.dialect == Dialect::Explicit && self.file.role != Role::Prelude =>
            {
                let problem = syntax::Problem::UnknownCommand {
                    word: word.text,
                    similar: None,
                };
                self.fail(Subject::Stray, &Box::<Error>::from(problem.at(word.span)));
            }
            command => {
                if let Err(error) = self.vernacular(command, locality, span) {
                    self.fail(Subject::Stray, &error);
                }
            }
        }
        self.refuse_dangling(pragmas);
        let work = self.env.scope.take_work() / WORK_PER_SUBTERM
            + (self.env.failures.len() - failures) * SUBTERMS_PER_FAILURE;
        if !self.env.is_exhausted()
            && let Err(error) = self.env.spend(
                work,
                Span {
                    end: span.start,
                    ..span
                },
            )
        {
            self.fail(Subject::Stray, &error);
        }
    }

    /// A `Local` definition does not come with an import of its module.
    pub fn keep_local(&mut self, names: &[Ident], locality: Locality) {
        for name in names.iter().filter(|_| locality == Locality::Local) {
            self.env.scope.hide(&name.text);
        }
    }

    /// What has been learnt of the user's files.
    pub fn development(&self) -> Development {
        let aliases = self.env.aliases.iter();
        let names = self
            .env
            .unsettled
            .iter()
            .filter_map(|entity| entity_name(*entity, &self.program));
        Development {
            load_paths: self.library.load_paths().cloned().collect(),
            arguments: self.library.project().arguments.clone(),
            aliases: aliases
                .filter_map(|alias| Some((alias.name.clone(), alias.span?)))
                .collect(),
            unsettled: names.collect(),
            ..self.development.clone()
        }
    }

    pub fn mode(&self) -> Mode {
        if self.file.role == Role::Prelude {
            Mode::Prelude
        } else {
            Mode::Code
        }
    }

    /// The full name of something defined here.
    pub fn name(&self, base: &Ident) -> Name {
        let (file, origin) = match &self.file.role {
            Role::Prelude => (None, Origin::Rocq),
            Role::Required(module) => (Some(module.clone()), Origin::User),
            Role::Main => (None, Origin::User),
        };
        let modules = file
            .into_iter()
            .chain(self.env.scope.module_path())
            .collect();
        Name {
            modules,
            base: base.text.clone(),
            origin,
        }
    }

    pub fn fail_with(&mut self, subject: Subject, error: &Error, weight: Weight) -> Entity {
        let failed = self.fail(subject, error);
        if let Some(failure) = self.env.failures.last_mut() {
            failure.weight = weight;
        }
        failed
    }

    /// Whether there are notations, scopes or libraries that may explain what we cannot read.
    fn is_extended(&self) -> bool {
        self.development.has_unread
            || self
                .env
                .scope
                .frames
                .last()
                .is_some_and(|frame| frame.settings.is_extended())
    }

    /// Records a failure, and returns what its names now stand for.
    pub fn fail(&mut self, subject: Subject, error: &Error) -> Entity {
        let root = match error.problem {
            Problem::Name(NameProblem::Failed { root, .. }) => Some(root),
            _ => None,
        };
        let is_silent = matches!(self.file.role, Role::Required(_)) && !self.env.is_exhausted();
        let weight = if is_silent {
            Weight::Silent
        } else {
            Weight::Error
        };
        let mut diagnostic = error.diagnostic();
        let is_declaration =
            matches!(subject, Subject::Definitions(_)) && self.program.dialect == Dialect::Rocq;
        if is_declaration && !self.options.is_linked && error.is_of_the_text(self.is_extended()) {
            let hint = diagnostic
                .hint
                .take()
                .filter(|hint| !hint.contains("--link"));
            diagnostic.hint = hint
                .map(|hint| format!("{hint}; or have Rocq read it, with `--link`"))
                .or(error.diagnostic().hint);
        }
        self.env.failures.push(Failure {
            subject,
            diagnostic,
            root,
            weight,
        });
        Entity::Failed(self.env.failures.len() - 1)
    }
}
