//! `demandgen prove`: translates, compiles, and lists each theorem as proved or open.

use super::check::counterexamples;
use super::listing::{Entry, Listing, Status};
use super::outcome::{Failure, Outcome};
use super::reader::{Confirmation, Reader, TIMEOUT};
use super::{terminal, translate};
use crate::check::{self, Claim, Subject};
use crate::diagnostic::{Diagnostic, Sources};
use crate::project::{Kind, Listed, Module, Source};
use crate::toolchain::build::{self, Built, Plan};
use crate::toolchain::statements::statements;
use crate::toolchain::{Rejection, Rocq, Session, Workspace, audit, complaint};
use crate::translate::amortized;
use crate::typed::tree::Dialect;
use std::num::NonZero;
use std::path::Path;
use std::sync::OnceLock;
use std::thread;
use std::time::Duration;

pub const EXAMPLES: &str = "\
Examples:
  demandgen prove Sorts.v -o out
  demandgen prove --strict --json Sorts.v Queue.v -o out
  demandgen prove --link -Q theories My theories/Trees.v -o out

Environment:
  DEMANDGEN_CACHE  where the compiled library is kept [default: demandgen in the user's cache folder]";

#[derive(clap::Args)]
#[group(skip)]
pub struct Args {
    /// End with status 1 if a theorem is open
    #[arg(long)]
    strict: bool,
    /// Print the list of theorems as JSON
    #[arg(long)]
    json: bool,
    /// Stop Rocq when one file takes longer than this
    #[arg(long, value_name = "SECONDS", default_value_t = TIMEOUT, value_parser = clap::value_parser!(u32).range(1..))]
    timeout: u32,
    /// Compile this many files at once [default: the number of processors]
    #[arg(short, long, value_name = "N")]
    jobs: Option<NonZero<usize>>,
    #[command(flatten)]
    translate: translate::Args,
}

pub fn execute(args: &Args) -> Outcome {
    let timeout = Duration::from_secs(args.timeout.into());
    let mut reader = Reader::asking_rocq(&args.translate.source, timeout);
    let output = &args.translate.output;
    let root = std::path::absolute(output).map_err(|error| Failure::io("find", output, error))?;
    let jobs = args
        .jobs
        .or(thread::available_parallelism().ok())
        .map_or(1, NonZero::get);
    loop {
        let written = args.translate.write(&mut reader, jobs)?;
        let workspace = Workspace::new(root.clone(), &written.project);
        let compiled = compile(args, &mut reader, &written, workspace, jobs)?;
        let complaints = complaint::all(&written.project, output, &compiled.built);
        let ours = complaints.iter().filter(|complaint| complaint.is_ours);
        if !reader.exclude(&Vec::from_iter(
            ours.map(|complaint| complaint.error.clone()),
        )) {
            let errors = Vec::from_iter(complaints.into_iter().map(|complaint| complaint.error));
            return report(args, &mut reader, &written, compiled, &errors);
        }
    }
}

/// A folder after its build, and what was done alongside.
struct Compiled {
    workspace: Workspace,
    built: Built,
    /// A Rocq that has loaded the library, for the audit.
    session: Option<Session>,
    /// One for each module.
    tested: Vec<Tested>,
}

#[derive(Default)]
struct Tested {
    /// The warnings about claims that may say nothing.
    vacuous: Vec<Diagnostic>,
    /// The claims that have no proof to compile, and the reports on those that are false.
    claims: Vec<Claim>,
    counterexamples: Vec<String>,
}

impl Tested {
    fn new(args: &Args, module: &Module, program: &Source, sources: &Sources) -> Tested {
        let unproved = module
            .theorems
            .iter()
            .filter_map(|theorem| match theorem.kind {
                Kind::Obligation {
                    claim,
                    finished: false,
                    failures: Some(_),
                    ..
                } => claim,
                _ => None,
            });
        let (subject, claims) = (subject(program, sources), Vec::from_iter(unproved));
        Tested {
            vacuous: check::vacuous(subject),
            counterexamples: counterexamples(
                subject,
                &claims,
                &program.path,
                &args.translate.source,
            ),
            claims,
        }
    }
}

fn compile(
    args: &Args,
    reader: &mut Reader,
    written: &translate::Written,
    workspace: Workspace,
    jobs: usize,
) -> Outcome<Compiled> {
    let (rocq, sources) = reader.rocq()?;
    let session = OnceLock::new();
    let start_session = || {
        session.get_or_init(|| Session::start(rocq, &workspace).ok());
    };
    let plan = Plan {
        roots: written.project.roots(),
        jobs,
        staged: written.stage.as_ref().map(|stage| &stage.workspace),
        // If no file was written, the last audit is likely to stand.
        when_idle: (written.files > 0 && jobs > 1).then_some(&start_session),
    };
    let (built, tested) = thread::scope(|scope| {
        let building = scope.spawn(|| build::build(rocq, &workspace, &plan));
        let modules = written.project.modules.iter().zip(&written.programs);
        let tested = modules.map(|(module, program)| Tested::new(args, module, program, sources));
        let tested = tested.collect();
        (building.join(), tested)
    });
    Ok(Compiled {
        built: built.unwrap_or_else(|panic| std::panic::resume_unwind(panic))?,
        session: session.into_inner().flatten(),
        workspace,
        tested,
    })
}

fn subject<'a>(program: &'a Source, sources: &'a Sources) -> Subject<'a> {
    Subject {
        typed: &program.loaded.program,
        core: &program.core,
        sources,
    }
}

fn report(
    args: &Args,
    reader: &mut Reader,
    written: &translate::Written,
    mut compiled: Compiled,
    errors: &[Diagnostic],
) -> Outcome {
    let (rocq, sources) = reader.rocq()?;
    let mut errors = Vec::from_iter(errors.iter().map(|error| error.render(sources)));
    let (mut listing, mut notes) = (Listing::default(), Vec::new());
    let mut tested = std::mem::take(&mut compiled.tested).into_iter();
    let programs = written.programs.iter().zip(&written.confirmations);
    for (module, (program, confirmation)) in written.project.modules.iter().zip(programs) {
        let entries = examine(rocq, &mut compiled, module, &args.translate.output)?;
        let tested = tested.next().unwrap_or_default();
        // A claim that is proved needs no testing.
        let is_left = |claim: &Claim| {
            tested
                .claims
                .iter()
                .all(|other| other.function() != claim.function())
        };
        let unproved = module
            .theorems
            .iter()
            .zip(&entries)
            .filter_map(|(theorem, entry)| match theorem.kind {
                Kind::Obligation { claim, .. } if entry.status != Status::Proved => claim,
                _ => None,
            });
        let left = Vec::from_iter(unproved.filter(is_left));
        errors.extend(tested.counterexamples);
        errors.extend(counterexamples(
            subject(program, sources),
            &left,
            &program.path,
            &args.translate.source,
        ));
        let is_amortized =
            |entry: &Entry| entry.status == Status::Open && entry.name == amortized::THEOREM;
        if program.loaded.program.potential.is_none() && entries.iter().any(is_amortized) {
            notes.push(without_potential(program));
        }
        notes.extend(tested.vacuous);
        if let Confirmation::Unconfirmed(reason) = confirmation {
            notes.push(unconfirmed(program, reason));
        }
        listing.add(program, confirmation, entries);
    }
    let notes = Vec::from_iter(notes.iter().map(|note| note.render(sources)));
    terminal::out(if args.json {
        listing.json()
    } else {
        listing.text()
    })?;
    // After the list, which would otherwise push them off the screen.
    notes.iter().chain(&errors).for_each(terminal::err);
    match errors.is_empty() && (!args.strict || listing.is_all_proved()) {
        true => Ok(()),
        false => Err(Failure::Reported),
    }
}

/// Saves the user from trying to prove inequalities that hold only with a potential.
fn without_potential(program: &Source) -> Diagnostic {
    let path = program.path.display();
    let dialect = program.loaded.program.dialect;
    let form = if dialect == Dialect::Haskell {
        "potential q d = ..."
    } else {
        "potential (q : XA B) := ..."
    };
    let title =
        format!("{path} has no `potential`, so its inequalities take it to be 0 and may be false");
    Diagnostic::warning(title).hint(format!(
        "add `{}`, and `demandgen check` tests them",
        dialect.pragma(form)
    ))
}

fn unconfirmed(program: &Source, reason: &str) -> Diagnostic {
    let path = program.path.display();
    Diagnostic::warning(format!("Rocq cannot compile {path}, so the reading of it is unconfirmed:\n{reason}"))
        .hint("the theorems are about the definitions in Defs.v; compare those with yours, or make the file compile")
}

fn examine(
    rocq: &Rocq,
    folder: &mut Compiled,
    module: &Module,
    output: &Path,
) -> Outcome<Vec<Entry>> {
    let (workspace, built) = (&folder.workspace, &folder.built);
    let compiled = |theorem: &Listed| {
        let result = built.get(&format!("{}/{}.v", module.name, theorem.file))?;
        result.as_ref()?.as_deref().ok()
    };
    let pairs = module
        .theorems
        .iter()
        .filter_map(|theorem| Some((theorem, compiled(theorem)?)));
    let (theorems, digests): (Vec<_>, Vec<_>) = pairs.unzip();
    let failure = |rejection: Rejection| {
        Failure::Error(format!(
            "cannot check the theorems of {}: {rejection}",
            module.name
        ))
    };
    let assumptions = audit::assumptions(
        rocq,
        workspace,
        &module.name,
        (&theorems, &digests),
        &mut folder.session,
    );
    let mut assumptions = assumptions.map_err(failure)?.into_iter();

    let is_volunteered = |theorem: &Listed| matches!(theorem.kind, Kind::Volunteered);
    let volunteered = Vec::from_iter(
        theorems
            .iter()
            .copied()
            .filter(|theorem| is_volunteered(theorem)),
    );
    let own = built
        .keys()
        .filter_map(|file| file.split_once("/Proofs/")?.1.strip_suffix(".v"));
    let stated = statements(
        rocq,
        workspace,
        &module.name,
        &volunteered,
        &Vec::from_iter(own),
    );
    let mut stated = stated.map_err(failure)?.into_iter();

    let entry = |theorem: &Listed| {
        let assumed = compiled(theorem).and_then(|_| assumptions.next());
        let statement = assumed
            .as_ref()
            .filter(|_| is_volunteered(theorem))
            .and_then(|_| stated.next());
        Entry::new(&module.name, theorem, assumed, statement, output)
    };
    Ok(module.theorems.iter().map(entry).collect())
}
