//! Decides what is translated and which failures matter.

use super::error::{Construct, Error, Problem, Result};
use super::infer::world::{LIBRARY, Role, World};
use super::lower::lowerer::{Lowerer, State};
use super::lower::names::Owner;
use super::scope::table::{DataRef, DefId};
use crate::diagnostic::{Diagnostic, Severity, Sources, Span, most_similar};
use crate::front::development::{Development, PragmaPlace};
use crate::front::loaded::{Loaded, MOST_ERRORS, Skipped};
use crate::front::options::Options;
use crate::typed::instance::add_instances;
use crate::typed::structure;
use crate::typed::tree::{ExprKind, FunId, Measure};
use crate::typed::types::Origin;
use crate::typed::visit::{claims, subterms};

/// What could not be translated, and whether that is an error.
type Failure = (String, Diagnostic, bool);

struct Selection<'w> {
    lowerer: Lowerer<'w>,
    failures: Vec<Failure>,
    places: Vec<PragmaPlace>,
}

pub fn select(
    world: World,
    mut development: Development,
    options: &Options,
    sources: &Sources,
) -> std::result::Result<Loaded, Vec<Diagnostic>> {
    let mut selection = Selection {
        lowerer: Lowerer::new(&world, options.judge.as_deref()),
        failures: Vec::new(),
        places: Vec::new(),
    };
    for excluded in &options.excluded {
        let is_inside = |extent: Span| {
            sources.name(extent.file) == sources.name(excluded.place.file)
                && extent.contains(Span {
                    file: extent.file,
                    ..excluded.place
                })
        };
        let defs = world
            .defs
            .iter()
            .enumerate()
            .filter(|(_, def)| is_inside(def.extent) && !matches!(def.role, Role::Local(_)));
        selection.lowerer.excluded.extend(defs.map(|(id, _)| {
            (
                DefId(id),
                Problem::Found(excluded.reason.clone()).at(excluded.place),
            )
        }));
    }
    let roots = selection
        .roots(&options.only)
        .map_err(|error| vec![error])?;
    selection.definitions(&roots, !options.only.is_empty());
    selection.pragmas(options.only.is_empty());
    let Selection {
        mut lowerer,
        mut failures,
        places,
    } = selection;
    let mut warnings = std::mem::take(&mut lowerer.warnings);
    let mut program = lowerer.finish(&[]);
    add_instances(&mut program, |function| {
        function.name.origin == Origin::User
    });
    let instance = |id: FunId| {
        program
            .functions
            .iter()
            .position(|copy| {
                copy.instance
                    .as_ref()
                    .is_some_and(|instance| instance.of == id)
            })
            .map_or(id, FunId)
    };
    development.pragma_places = places
        .into_iter()
        .map(|place| PragmaPlace {
            function: instance(place.function),
            ..place
        })
        .collect();
    if (options.keep_going || failures.iter().all(|(.., is_error)| !is_error))
        && let Err(error) = structure::check(&program)
    {
        failures.push((
            "the amortized structure".to_owned(),
            error.diagnostic(),
            true,
        ));
        program
            .functions
            .iter_mut()
            .for_each(|function| function.claims.amortized = None);
    }
    failures.sort_by_key(|(_, reason, _)| reason.labels.first().map(|(span, _)| *span));
    let (mut skipped, mut errors) = (Vec::new(), Vec::new());
    for (name, reason, is_error) in failures {
        match (options.keep_going, is_error) {
            (true, _) => skipped.push(Skipped { name, reason }),
            (_, true) => errors.push(reason),
            _ => warnings.push(Diagnostic {
                severity: Severity::Warning,
                title: format!("skipped `{name}`: {}", reason.title),
                ..reason
            }),
        }
    }
    errors.dedup();
    if errors.len() > MOST_ERRORS {
        let more = errors.drain(MOST_ERRORS..).count();
        errors.push(Diagnostic::error(format!(
            "{more} more errors are not shown"
        )));
    }
    if errors.is_empty() {
        Ok(Loaded {
            program,
            development,
            warnings,
            skipped,
            scope: Box::new(world),
        })
    } else {
        Err(errors)
    }
}

impl Selection<'_> {
    fn note<T>(&mut self, name: &str, outcome: Result<T>, is_wanted: bool) -> Option<T> {
        outcome
            .map_err(|error: Box<Error>| {
                self.failures.push((
                    name.to_owned(),
                    error.diagnostic(),
                    is_wanted || !error.is_skipped(),
                ))
            })
            .ok()
    }

    /// The source's own types and functions, or those that `--only` names, in the order of the text.
    fn roots(&mut self, only: &[String]) -> std::result::Result<Vec<Owner>, Diagnostic> {
        let (world, main) = (self.lowerer.world, self.lowerer.world.modules.len() - 1);
        let is_taken = |module: usize| module == main || !only.is_empty() && module != LIBRARY;
        let data = world
            .data
            .iter()
            .enumerate()
            .filter(|(_, data)| is_taken(data.module))
            .map(|(at, data)| (&data.name, Owner::Data(DataRef(at))));
        let defs = world.defs.iter().enumerate().filter(|(_, def)| {
            is_taken(def.module) && matches!(def.role, Role::Top | Role::Method(_))
        });
        let mut all =
            Vec::from_iter(data.chain(defs.map(|(at, def)| (&def.name, Owner::Def(DefId(at))))));
        all.sort_by_key(|(name, _)| name.span);
        if only.is_empty() {
            return Ok(all.into_iter().map(|(_, owner)| owner).collect());
        }
        // On a copy, so that asking gives no name away.
        let mut names = self.lowerer.names.clone();
        let spelt = Vec::from_iter(
            all.iter()
                .map(|(name, owner)| ([name.text.clone(), names.of(world, *owner)], *owner)),
        );
        if let Some(text) = only
            .iter()
            .find(|text| spelt.iter().all(|(names, _)| !names.contains(text)))
        {
            let similar = most_similar(text, spelt.iter().map(|(names, _)| names[0].as_str()));
            let hint = similar.map_or(
                "name functions or types, with commas between them".to_owned(),
                |name| format!("did you mean `{name}`?"),
            );
            return Err(Diagnostic::error(format!(
                "`--only` names `{text}`, which the file does not define"
            ))
            .hint(hint));
        }
        Ok(spelt
            .into_iter()
            .filter(|(names, _)| names.iter().any(|name| only.contains(name)))
            .map(|(_, owner)| owner)
            .collect())
    }

    fn definitions(&mut self, roots: &[Owner], are_chosen: bool) {
        let world = self.lowerer.world;
        // Before any use of them, which would take a copy at a class's only instance for a special one.
        for (id, _) in world.defs.iter().enumerate().filter(|(_, def)| {
            def.module != LIBRARY && matches!(def.role, Role::Top | Role::Method(_))
        }) {
            _ = self.lowerer.root(DefId(id));
        }
        for root in roots {
            match *root {
                Owner::Def(id) => {
                    let (def, committed) = (
                        world.def(id),
                        self.lowerer
                            .root(id)
                            .and_then(|draft| self.lowerer.commit(draft)),
                    );
                    self.note(
                        &def.name.text,
                        committed,
                        are_chosen || def.claims.is_some(),
                    );
                }
                Owner::Data(data) | Owner::Ctor(data, _) => {
                    // One that takes a type constructor is declared where it is given one.
                    match self.lowerer.data_id(&world.general(data)) {
                        Err(error)
                            if !are_chosen
                                && matches!(
                                    error.problem,
                                    Problem::Construct(Construct::HigherKind)
                                ) => {}
                        declared => {
                            _ = self.note(&world.data[data.0].name.text, declared, are_chosen)
                        }
                    }
                }
            }
        }
        for (name, error) in world
            .modules
            .last()
            .iter()
            .flat_map(|main| &main.refused)
            .filter(|_| !are_chosen)
        {
            self.note::<()>(name, Err(error.clone()), false);
        }
    }

    fn pragmas(&mut self, is_whole: bool) {
        let (world, main) = (self.lowerer.world, self.lowerer.world.modules.len() - 1);
        let mut claimed = Vec::new();
        for (id, def) in world.defs.iter().enumerate().filter(|(_, def)| {
            def.module != LIBRARY && matches!(def.role, Role::Top | Role::Method(_) | Role::Default)
        }) {
            if def.role == Role::Default {
                let misplaced = def.claims.as_ref().map(|_| {
                    Problem::Claim(
                        "a default method cannot have claims",
                        "define the method in the instance",
                    )
                    .at(def.name.span)
                });
                self.note(&def.name.text, misplaced.map_or(Ok(()), Err), true);
            } else if let Ok(draft) = self.lowerer.root(DefId(id))
                && let State::Committed(committed) = &self.lowerer.drafts[draft].state
            {
                self.places.push(PragmaPlace {
                    function: committed.id,
                    span: def.extent,
                    section: Vec::new(),
                });
                claimed.extend(
                    def.claims
                        .as_ref()
                        .map(|claims| (def, draft, committed.clone(), claims)),
                );
            }
        }
        self.places.sort_by_key(|place| place.function);
        for (id, def) in world
            .defs
            .iter()
            .enumerate()
            .filter(|(_, def)| is_whole && def.module == main && def.role == Role::Helper)
        {
            let committed = self
                .lowerer
                .root(DefId(id))
                .and_then(|draft| self.lowerer.commit(draft));
            self.note(&def.name.text, committed, true);
        }
        let specs = [
            (
                Measure::Invariant,
                "the invariant",
                world.modules[main].invariant.as_ref(),
            ),
            (
                Measure::Potential,
                "the potential",
                world.modules[main].potential.as_ref(),
            ),
        ];
        for (measure, name, spec) in specs
            .into_iter()
            .filter(|_| is_whole || !claimed.is_empty())
        {
            let lowered = spec
                .map(|spec| {
                    self.lowerer
                        .spec(spec.as_ref().map_err(Clone::clone)?, measure)
                })
                .transpose();
            let lowered = self.note(name, lowered, true).flatten();
            *(if measure == Measure::Potential {
                &mut self.lowerer.program.potential
            } else {
                &mut self.lowerer.program.invariant
            }) = lowered;
        }
        for (def, draft, committed, written) in claimed {
            let outcome = written
                .as_ref()
                .map_err(Clone::clone)
                .and_then(|written| self.lowerer.claims(draft, &committed, written));
            // The structure of an imported module is its own affair, and so are the claims that name it.
            if def.module == main {
                self.note(&format!("the claims of {}", def.name.text), outcome, true);
            } else {
                self.lowerer.program.functions[committed.id.0]
                    .claims
                    .amortized = None;
            }
        }
        let program = &mut self.lowerer.program;
        let is_about_structure = |function: &crate::typed::tree::Function| {
            function.claims.amortized.is_some()
                || claims(function).flat_map(subterms).any(|part| {
                    matches!(
                        part.kind,
                        ExprKind::Measure(Measure::Potential | Measure::Invariant, _)
                    )
                })
        };
        if !is_whole && !program.functions.iter().any(is_about_structure) {
            (program.potential, program.invariant) = (None, None);
        }
    }
}
