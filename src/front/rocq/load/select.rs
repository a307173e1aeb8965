//! Decides what is to be translated and which failures matter.

use super::loader::Loader;
use super::needs::Needs;
use crate::diagnostic::most_similar;
use crate::diagnostic::{Diagnostic, Severity, Sources};
use crate::front::loaded::MOST_ERRORS;
use crate::front::loaded::{Loaded, Skipped};
use crate::front::rocq::construct;
use crate::front::rocq::scope::entity::Entity;
use crate::front::rocq::scope::env::{Env, Failure, Subject, Weight, qualified};
use crate::typed::instance::add_instances;
use crate::typed::structure;
use crate::typed::tree::Item;
use crate::typed::tree::{FunId, Program};
use crate::typed::types::{DataId, Origin};
use std::collections::BTreeSet;

pub fn select(loader: Loader) -> Result<Loaded, Vec<Diagnostic>> {
    let is_fatal = |failure: &&Failure| failure.weight == Weight::Fatal;
    if let Some(failure) = loader.env.failures.iter().find(is_fatal) {
        return Err(vec![failure.diagnostic.clone()]);
    }
    let mut development = loader.development();
    let Loader {
        options,
        mut program,
        mut env,
        sources,
        file,
        finished: mut items,
        mut warnings,
        ..
    } = loader;
    let own = items.len()..items.len() + file.items.len();
    items.extend(file.items);
    let (mut errors, mut chosen) = (Vec::new(), BTreeSet::new());
    let mut needs = Needs::new(&program, &items);
    if options.only.is_empty() {
        let is_root =
            |entity: Entity| !env.printed.contains(&entity) || env.roots.contains(&entity);
        let is_wanted = |item: &usize| match &items[*item] {
            Item::Functions(group) => group.iter().any(|id| is_root(Entity::Function(*id))),
            Item::Data(group) => group.iter().any(|id| is_root(Entity::Data(*id))),
            Item::Alias { .. } => true,
        };
        own.filter(is_wanted).for_each(|item| needs.item(item));
        program
            .helpers
            .iter()
            .flatten()
            .for_each(|id| needs.function(*id));
        needs.has_structure = true;
    }
    let mut requested = Vec::new();
    for name in &options.only {
        if let Some(Entity::Function(id)) = env.asked.get(name) {
            needs.function(*id);
            requested.push(*id);
            continue;
        }
        match (
            choose(name, &env, &mut needs, &mut chosen),
            env.scope.own(name),
        ) {
            (Err(_), Some(Entity::Function(id))) => {
                needs.function(id);
                requested.push(id);
            }
            (outcome, _) => errors.extend(outcome.err()),
        }
    }
    needs.close();
    let Needs {
        needed,
        has_structure,
        helpers,
        functions,
        ..
    } = needs;
    let is_needed = |id: &FunId| functions.get(id).is_some_and(|&item| needed[item]);
    let everything = options.only.is_empty() || env.is_exhausted();
    let matters = |(index, failure): &(usize, &Failure)| match &failure.subject {
        _ if chosen.contains(index) => true,
        _ if failure.weight == Weight::Silent => false,
        Subject::Claims(id) => is_needed(id),
        Subject::Structure => has_structure,
        Subject::Definitions(_) | Subject::Stray => everything,
    };
    let mut failures: BTreeSet<_> = env
        .failures
        .iter()
        .enumerate()
        .filter(matters)
        .map(|(index, _)| index)
        .collect();

    program.requested = requested;
    program.helpers.retain(|group| helpers.contains(&group[0]));
    program.items = items
        .into_iter()
        .zip(&needed)
        .filter_map(|(item, needed)| needed.then_some(item))
        .collect();
    if !has_structure {
        (program.potential, program.invariant) = (None, None);
    }
    let main = development.files.last().map(|file| file.text);
    add_instances(&mut program, |function| {
        function.name.origin == Origin::User
            && (Some(function.span.file) == main || function.claims.scope.is_some())
    });
    for (index, function) in program.functions.iter().enumerate() {
        let Some(instance) = &function.instance else {
            continue;
        };
        env.instances.insert(instance.of, FunId(index));
        let places = development.pragma_places.iter_mut();
        places
            .filter(|place| place.function == instance.of)
            .for_each(|place| place.function = FunId(index));
    }
    // A structure with parts missing would only give misleading errors.
    if (failures.is_empty() || options.keep_going)
        && let Err(error) = structure::check(&program)
    {
        failures.insert(env.failures.len());
        env.failures.push(Failure {
            subject: Subject::Structure,
            diagnostic: error.diagnostic(),
            root: None,
            weight: Weight::Error,
        });
        program
            .functions
            .iter_mut()
            .for_each(|function| function.claims.amortized = None);
    }

    let (mut skipped, mut notices) = (Vec::new(), Vec::new());
    let is_error = |index: &usize| {
        failures.contains(index)
            && (env.failures[*index].weight == Weight::Error || chosen.contains(index))
    };
    for index in &failures {
        let failure = &env.failures[*index];
        let reason = failure.diagnostic.clone();
        if options.keep_going && !env.is_exhausted() {
            let names = skipped_names(failure, &program, sources).into_iter();
            skipped.extend(names.map(|name| Skipped {
                name,
                reason: reason.clone(),
            }));
        } else if !is_error(index) {
            notices.push(Diagnostic {
                severity: Severity::Warning,
                title: format!("skipped: {}", reason.title),
                ..reason
            });
        } else if !failure.root.as_ref().is_some_and(is_error) {
            errors.push(reason);
        }
    }
    if errors.is_empty() {
        warnings.extend(notices);
        if options.is_linked && program.is_rearranged() {
            let warning = Diagnostic::warning(
                "not linked: theorems about your constants would rest on your `Parameter`s",
            );
            warnings.push(
                warning.hint(
                    "the output has a copy of the definitions, which takes them as arguments",
                ),
            );
        }
        return Ok(Loaded {
            program,
            development,
            warnings,
            skipped,
            scope: Box::new(env),
        });
    }
    errors.sort_by_key(|error| error.labels.first().map(|(span, _)| *span));
    errors.dedup();
    if errors.len() > MOST_ERRORS {
        // The last error says why reading stopped, if it did.
        let kept = errors.len() - usize::from(env.is_exhausted());
        let more = errors.drain(MOST_ERRORS.min(kept)..kept).count();
        errors.push(Diagnostic::error(format!(
            "{more} more errors are not shown"
        )));
    }
    // A file that was not found explains the names that were not.
    Err(warnings.into_iter().chain(errors).collect())
}

fn skipped_names(failure: &Failure, program: &Program, sources: &Sources) -> Vec<String> {
    match &failure.subject {
        Subject::Definitions(names) if !names.is_empty() => names.clone(),
        Subject::Claims(id) => vec![format!(
            "the claims of {}",
            qualified(&program.functions[id.0].name)
        )],
        Subject::Structure => vec!["the amortized structure".to_owned()],
        _ => failure
            .diagnostic
            .labels
            .iter()
            .take(1)
            .map(|(span, _)| format!("the text at {}", sources.position(*span)))
            .collect(),
    }
}

/// Marks what one name of `--only` means: what it is at the end of the file, or else whatever has
/// that name in some module.
fn choose(
    text: &str,
    env: &Env,
    needs: &mut Needs,
    failed: &mut BTreeSet<usize>,
) -> Result<(), Diagnostic> {
    let program = needs.program;
    let functions = program
        .functions
        .iter()
        .enumerate()
        .map(|(at, f)| (&f.name, Entity::Function(FunId(at))));
    let data = program
        .data
        .iter()
        .enumerate()
        .map(|(at, data)| (&data.name, Entity::Data(DataId(at))));
    let aliases = env
        .aliases
        .iter()
        .enumerate()
        .map(|(at, alias)| (&alias.name, Entity::Alias(at)));
    let own = functions
        .chain(data)
        .chain(aliases)
        .filter(|(name, _)| name.origin == Origin::User);
    let failures =
        env.failures
            .iter()
            .enumerate()
            .flat_map(|(at, failure)| match &failure.subject {
                Subject::Definitions(names) => names
                    .iter()
                    .map(|name| (name.clone(), Entity::Failed(at)))
                    .collect(),
                _ => Vec::new(),
            });
    let known: Vec<_> = own
        .map(|(name, entity)| (qualified(name), entity))
        .chain(failures)
        .collect();

    let visible = env.scope.lookup(text);
    let suffix = format!(".{text}");
    let meant: Vec<_> = match known.iter().find(|(_, entity)| Some(*entity) == visible) {
        Some(found) => vec![found],
        None => known
            .iter()
            .filter(|(name, _)| name == text || name.ends_with(&suffix))
            .collect(),
    };
    for (_, entity) in &meant {
        match *entity {
            Entity::Function(id) => needs.function(id),
            Entity::Data(data) => needs.data(data),
            Entity::Alias(alias) => needs.alias(&env.aliases[alias].name),
            Entity::Failed(failure) => drop(failed.insert(failure)),
            _ => {}
        }
    }
    match visible {
        _ if !meant.is_empty() => Ok(()),
        Some(Entity::Opaque(opaque)) => {
            let (what, way) = construct::describe_opaque(opaque);
            Err(Diagnostic::error(format!("`--only` names `{text}`, which is {what}")).hint(way))
        }
        _ => {
            let similar = most_similar(text, known.iter().map(|(name, _)| name.as_str()));
            let hint = similar.map_or(
                "name functions or types, with commas between them".to_owned(),
                |name| format!("did you mean `{name}`?"),
            );
            Err(Diagnostic::error(format!(
                "`--only` names `{text}`, which the file does not define"
            ))
            .hint(hint))
        }
    }
}
