//! A `.v` source is valid Rocq. The generated Rocq compiles without a warning, its proofs close, and
//! each `fD` computes what the demand evaluator says.

use std::collections::BTreeMap;

use demandgen::eval::Value;
use demandgen::gallina::tree::Term;
use demandgen::translate::context::{Context, TypeScope};
use demandgen::typed::types::{CtorId, Type};
use fastrand::Rng;

use crate::common::{Run, Sandbox};
use crate::elaboration::chosen_programs;
use crate::generator::choices::Choices;
use crate::generator::{IMPORTS, Size, Source, generate};
use crate::partial::Partial;
use crate::properties::{Failure, NESTED_POLYMORPHISM, load};
use crate::search::{self, report, seeds, setting, shrunk};
use crate::subject::{Case, Subject, pure};

pub const SIZE: Size = Size {
    types: 2,
    functions: 3,
    nodes: 7,
    claims: 0,
};
/// Programs that share one run of Rocq.
const BATCH: usize = 5;
/// So that a sentence that hangs is reported with its place.
const TIME_LIMIT: &str = "Set Default Timeout 60.";

/// Gives a demand function its instances, which follow its types.
const WITH_INSTANCES: &str = "Ltac with_instances f := lazymatch type of f with
  | Lub _ -> _ => with_instances (f _) | Least _ _ -> _ => with_instances (f _) | _ => exact f end.";

/// An output folder whose library is compiled.
struct Folder(Sandbox);

impl Folder {
    fn new() -> Folder {
        let sandbox = Sandbox::with(
            "Empty.v",
            "Definition test (leb : nat -> nat -> bool) := leb 0 1.",
        );
        sandbox
            .demandgen(&["prove", "Empty.v", "-o", "out"])
            .succeeds();
        Folder(sandbox)
    }

    fn check(&self, source: &Source) -> Result<(), Failure> {
        let (Folder(sandbox), name) = (self, format!("Random.{}", source.extension));
        if source.extension == "v" {
            self.accepts(&source.text)?;
        }
        let subject = load(&name, &source.text)?;
        sandbox.write(&name, &source.text);
        // The two dialects write the same module.
        let _ = std::fs::remove_dir_all(sandbox.path("out/Random"));
        let run = sandbox.demandgen(&["translate", &name, "-o", "out"]);
        if run.status != 0 {
            return Err(Failure::new("translate fails", run.stderr));
        }
        for file in ["Random/Defs.v", "Random/Correct.v"] {
            let path = format!("out/{file}");
            let text = sandbox.read(&path);
            assert!(!text.contains("Admitted"));
            sandbox.write(&path, format!("{TIME_LIMIT} {text}"));
            self.quiet(file, sandbox.compile("out", file))?;
        }
        self.quiet("Script.v", sandbox.script("out", &equations(&subject)))
    }

    /// A source may get warnings, as for a `Fixpoint` that does not recurse.
    fn accepts(&self, text: &str) -> Result<(), Failure> {
        let text: String = format!("Set Warnings \"-all\". {TIME_LIMIT} {text}");
        self.0.write("out/Source.v", text);
        self.quiet("Source.v", self.0.compile("out", "Source.v"))
    }

    /// Any message from Rocq is a failure. It comes with the lines that it is about.
    fn quiet(&self, file: &str, run: Run) -> Result<(), Failure> {
        if run.status == 0 && run.stderr.is_empty() {
            return Ok(());
        }
        let line = run
            .stderr
            .split(", line ")
            .nth(1)
            .and_then(|rest| rest.split(',').next());
        let line: usize = line.and_then(|number| number.parse().ok()).unwrap_or(1);
        let text = self.0.read(&format!("out/{file}"));
        let excerpt: Vec<_> = text
            .lines()
            .take(line)
            .skip(line.saturating_sub(8))
            .collect();
        let message: Vec<_> = run.stderr.split_whitespace().skip(6).take(4).collect();
        let kind = format!("{file}: {}", message.join(" "));
        Err(Failure::new(
            &kind,
            format!("{}\n{}", excerpt.join("\n"), run.stderr),
        ))
    }
}

/// A script that has Rocq compute demand functions on random calls.
fn equations(subject: &Subject) -> String {
    let (program, mut rng) = (subject.program(), Rng::with_seed(0));
    let context = Context::new(program, &subject.core);
    let scope = context.type_scope::<&str>(&[]);
    let writer = Writer {
        subject,
        context,
        scope,
    };
    let mut script =
        format!("{TIME_LIMIT} From Gen.Random Require Import Defs.\n{WITH_INSTANCES}\n");
    // An instance computes only once it is given its comparisons, as its specialisations are.
    let cases = subject.cases(2, &mut rng).into_iter();
    for case in cases.filter(|case| program.functions[case.call.function.0].instance.is_none()) {
        let part = case
            .value
            .pruned(program, &case.call.result_type(program), 0.3, &mut rng);
        for demand in [&part, &case.value] {
            let goal = writer.equation(&case, demand);
            script += &format!("Goal {goal}.\nProof. vm_compute. reflexivity. Qed.\n");
        }
    }
    script
}

struct Writer<'a> {
    subject: &'a Subject,
    context: Context<'a>,
    scope: TypeScope,
}

impl Writer<'_> {
    /// `fD args demand = Tick.MkTick cost inputs`. The types are written out, since a member of a
    /// mutual `Fixpoint` takes the section types of the others and no argument shows those.
    fn equation(&self, Case { call, .. }: &Case, demand: &Partial) -> String {
        let program = self.subject.program();
        let (_, demand, outcome) = self.subject.run(call, demand).unwrap();
        let types = call.param_types(program);
        let args = call.args.iter().zip(&types).map(|(arg, ty)| {
            self.term(&pure(arg), ty, false)
                .cast(self.context.pure_type(&self.scope, ty))
        });
        let approximation = |value, ty| {
            self.term(value, ty, true)
                .cast(self.context.approx_type(&self.scope, ty))
        };
        let id = self.subject.core.written(call.function).unwrap();
        let function = self.subject.core.function(id);
        let inputs = outcome.inputs.iter().zip(&types).zip(&function.params);
        let inputs = inputs.filter(|(_, param)| !function.var_type(**param).is_flat());
        let inputs = Term::tuple(inputs.map(|((input, ty), _)| approximation(input, ty)));
        let result = call.result_type(program);
        let text = |term: Term| format!("({})", self.context.printer("Script").term(&[], &term));
        let types = call.type_args.iter();
        let head: Term = self
            .context
            .demand(id)
            .explicit()
            .app(
                types
                    .clone()
                    .map(|ty| self.context.pure_type(&self.scope, ty)),
            )
            .app(types.map(|ty| self.context.approx_type(&self.scope, ty)));
        let args: Vec<String> = args
            .chain([approximation(&demand, &result)])
            .map(text)
            .collect();
        let outcome: Term =
            Term::lib("Demand", "Tick.MkTick").app([Term::Nat(outcome.cost), inputs]);
        format!(
            "ltac:(with_instances {}) {} = {}",
            text(head),
            args.join(" "),
            text(outcome)
        )
    }

    fn term(&self, value: &Value, ty: &Type, approximate: bool) -> Term {
        match (value, ty) {
            (Value::Con(CtorId::UNDEFINED, _), _) => Term::undefined(),
            (Value::Con(CtorId::THUNK, content), Type::Thunk(ty)) => {
                Term::thunk(self.term(&content[0], ty, approximate))
            }
            (_, Type::Thunk(ty)) => self.term(value, ty, approximate),
            (Value::Nat(number), _) => Term::Nat(*number),
            (Value::Con(ctor, fields), Type::Data(_, args)) => {
                let fields = fields
                    .iter()
                    .zip(self.subject.core.field_types(*ctor, args));
                let fields = fields
                    .map(|(field, ty)| self.term(field, &ty, approximate))
                    .collect();
                match approximate {
                    true => self
                        .context
                        .approx_con(*ctor, self.scope.args(args), fields),
                    false => self.context.pure_con(*ctor, self.scope.args(args), fields),
                }
            }
            _ => panic!("{value:?} is not of type {ty:?}"),
        }
    }
}

/// Programs of one dialect as the modules of one file.
pub fn together(programs: &[(u64, Source)]) -> Source {
    let modules = programs.iter().map(|(seed, Source { text, .. })| {
        let body = text.strip_prefix(IMPORTS);
        let imports = body.map_or("", |_| IMPORTS);
        format!(
            "{imports}Module Seed{seed}.\n{}End Seed{seed}.\n",
            body.unwrap_or(text)
        )
    });
    Source {
        extension: programs[0].1.extension,
        text: modules.collect(),
    }
}

#[test]
fn rocq_accepts_the_sources_that_the_evaluators_get() {
    const SOURCES_PER_RUN: usize = 250;
    let folder: Folder = Folder::new();
    let seeds = seeds("DEMANDGEN_SOURCES", 100);
    let programs = seeds.map(|seed| (seed, generate(&mut Choices::random(seed), search::SIZE)));
    let programs: Vec<(u64, Source)> = programs.filter(|(_, s)| s.extension == "v").collect();
    for batch in programs.chunks(SOURCES_PER_RUN) {
        let Err(failure) = folder.accepts(&together(batch).text) else {
            continue;
        };
        // Rocq stops at the first fault, so the prefixes fail from that program on.
        let ends: Vec<usize> = (0..batch.len()).collect();
        let passes = |end: &usize| folder.accepts(&together(&batch[..=*end]).text).is_ok();
        let (seed, source) = &batch[ends.partition_point(passes)];
        panic!("{}", report(*seed, source, &failure));
    }
}

#[test]
fn rocq_proves_and_computes_random_programs() {
    demandgen::stack::on_large_stack(|| {
        let folder = Folder::new();
        let seeds = seeds("DEMANDGEN_ROCQ_PROGRAMS", 10);
        let programs = seeds.map(|seed| (seed, generate(&mut Choices::random(seed), SIZE)));
        let programs = programs.filter(|(_, Source { extension, text })| {
            let refusal = load(&format!("Random.{extension}"), text).err();
            refusal.is_none_or(|failure| !failure.kind.contains(NESTED_POLYMORPHISM))
        });
        let (lazy, explicit): (Vec<_>, Vec<_>) = programs.partition(|(_, s)| s.extension == "v");
        let mut batches: Vec<_> = lazy.chunks(BATCH).chain(explicit.chunks(BATCH)).collect();
        batches.sort_by_key(|batch| batch[0].0);
        let mut failures: BTreeMap<_, Vec<_>> = BTreeMap::new();
        for batch in batches {
            let seeds: Vec<_> = batch.iter().map(|(seed, _)| *seed).collect();
            let all = together(batch);
            let Err(failure) = folder.check(&all) else {
                eprintln!("seeds {seeds:?} pass");
                continue;
            };
            let mut alone = batch
                .iter()
                .filter_map(|(seed, source)| Some((*seed, source, folder.check(source).err()?)))
                .peekable();
            let batched = alone.peek().is_none().then_some((seeds[0], &all, failure));
            let shrinks = batched.is_none() && setting("DEMANDGEN_SHRINK", 0) > 0;
            for (seed, source, failure) in alone.chain(batched) {
                failures.entry(failure.kind.clone()).or_default().push(seed);
                match shrinks {
                    true => eprintln!("{}", shrunk(seed, SIZE, failure, |s| folder.check(s))),
                    false => eprintln!("{}", report(seed, source, &failure)),
                }
            }
        }
        assert!(failures.is_empty(), "the seeds that fail: {failures:#?}");
    });
}

#[test]
fn rocq_proves_and_computes_the_chosen_programs() {
    demandgen::stack::on_large_stack(|| {
        let folder = Folder::new();
        let failures = chosen_programs().into_iter().filter_map(|(name, text)| {
            let extension = if name.ends_with(".lzy") { "lzy" } else { "v" };
            let Failure { kind, detail } = folder.check(&Source { extension, text }).err()?;
            Some(format!("\n=== {name}: {kind}\n{detail}"))
        });
        let failures: String = failures.collect();
        assert!(failures.is_empty(), "{failures}");
    });
}
