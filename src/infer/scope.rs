//! Which functions get bounds, and which are the operations of a structure.

use super::draft::{Addition, Reading};
use super::job::{Job, Refusal};
use crate::check::traces::makes_first_version;
use crate::diagnostic::{Diagnostic, most_similar};
use crate::eval::translated;
use crate::typed::tree::Dialect;
use crate::typed::tree::FunId;
use crate::typed::visit::reach;

fn is_named(reading: &Reading, id: FunId, text: &str) -> bool {
    let name = reading.name(id);
    let typed = &reading.typed;
    let written = typed.surface.spelling(&typed.functions[id.0].name);
    written.is_some_and(|written| written == text || written == format!("({text})"))
        || name
            .strip_suffix(text)
            .is_some_and(|rest| rest.is_empty() || rest.ends_with('.'))
}

/// The functions that are written in the source itself.
fn own(reading: &Reading) -> impl Iterator<Item = FunId> {
    translated(&reading.typed).filter(|id| reading.place(*id).is_some())
}

fn operation(reading: &Reading, text: &str) -> Result<FunId, Diagnostic> {
    let exact = own(reading).find(|id| reading.name(*id) == text);
    let meant = Vec::from_iter(
        own(reading).filter(|id| exact.map_or(is_named(reading, *id, text), |exact| exact == *id)),
    );
    let names = Vec::from_iter(own(reading).map(|id| reading.name(id)));
    match meant[..] {
        [id] => Ok(id),
        [] => {
            let similar = most_similar(text, names.iter().map(String::as_str));
            let hint = similar.map_or(
                "name functions, with commas between them".to_owned(),
                |name| format!("did you mean `{name}`?"),
            );
            Err(Diagnostic::error(format!(
                "`--operations` names `{text}`, which is no function of this file"
            ))
            .hint(hint))
        }
        _ => {
            let meant = Vec::from_iter(meant.iter().map(|id| reading.name(*id))).join(", ");
            Err(Diagnostic::error(format!(
                "`--operations` names `{text}`, which several modules or instances define"
            ))
            .hint(format!("write one of {meant}")))
        }
    }
}

/// The source with a budget for each of `--operations` that has none; `None` if all have.
pub fn with_operations(job: &Job, reading: &Reading) -> Result<Option<Reading>, Refusal> {
    let refuse = |error: Diagnostic| Refusal(error.render(&reading.sources));
    let mut additions: Vec<Addition> = Vec::new();
    for text in job.operations {
        let id = operation(reading, text).map_err(refuse)?;
        let place = reading
            .place(id)
            .filter(|_| reading.typed.functions[id.0].claims.amortized.is_none());
        let addition = place.map(|place| Addition {
            place,
            pragma: reading.typed.dialect.pragma("amortized <= 0"),
        });
        additions.extend(addition.filter(|addition| !additions.contains(addition)));
    }
    if additions.is_empty() {
        return Ok(None);
    }
    // On the line of its function, so that errors have the lines of the source.
    let mut text = reading.text().to_owned();
    additions.sort_by_key(|addition| std::cmp::Reverse(addition.place));
    additions
        .iter()
        .for_each(|addition| text.insert_str(addition.place, &addition.pragma));
    // In Haskell that would move the function out of its column.
    if reading.typed.dialect == Dialect::Haskell {
        text = reading.annotated(&additions);
    }
    let claimed = (job.reread)(&text, &[]).map_err(|Refusal(errors)| {
        let error = Diagnostic::error("these cannot be the operations of one structure; with a budget on each, the file would be refused:");
        Refusal(refuse(error).0 + &errors)
    })?;
    if !claimed
        .typed
        .operations()
        .iter()
        .any(|id| makes_first_version(&claimed.typed, *id))
    {
        let error = Diagnostic::error("none of the operations makes a first version");
        return Err(refuse(error.hint(
            "add to `--operations` one that takes no version and gives one, such as `empty`",
        )));
    }
    Ok(Some(claimed))
}

fn is_asked_for(job: &Job, reading: &Reading, id: FunId) -> bool {
    job.only.iter().any(|text| is_named(reading, id, text))
}

/// In the order of the source. Unless they are asked for by name, operations get no bound, and nor do
/// their helpers without recursion, through which the prover does better to look.
pub fn functions(job: &Job, reading: &Reading, operations: &[FunId]) -> Vec<FunId> {
    let helpers = reach(&reading.typed, operations);
    let is_helper =
        |id: FunId| helpers.contains(&id) && !reading.typed.functions[id.0].is_recursive();
    let is_wanted = |id: &FunId| match job.only.is_empty() && job.operations.is_empty() {
        true => !operations.contains(id) && !is_helper(*id),
        false => is_asked_for(job, reading, *id),
    };
    own(reading)
        .filter(is_wanted)
        .filter(|id| reading.core.written(*id).is_some())
        .collect()
}

pub fn has_structure(job: &Job, claimed: &Reading) -> bool {
    let mut operations = claimed.typed.operations().into_iter();
    operations.any(|id| {
        job.only.is_empty() || !job.operations.is_empty() || is_asked_for(job, claimed, id)
    })
}
