//! Asks Rocq what each theorem assumes.
//!
//! Every `Print Assumptions` walks through all the proofs behind its argument, the standard
//! library's included. So theorems are asked about together, and only a group that assumes
//! something is divided.

use super::error::Rejection;
use super::files::write_atomically;
use super::process::Scratch;
use super::rocq::Rocq;
use super::workspace::Workspace;
use crate::project::{self, Listed, stamp::digest};
use std::fs;

/// The assumptions of each theorem of one module, by the names that Rocq prints. `compiled` holds
/// the fingerprints of the theorems' files, under which the answer is remembered.
pub fn assumptions(
    rocq: &Rocq,
    workspace: &Workspace,
    module: &str,
    theorems: &[&Listed],
    compiled: &[&str],
) -> Result<Vec<Vec<String>>, Rejection> {
    let key = digest(format!(
        "{:?}",
        (
            &rocq.identity,
            theorems,
            compiled,
            workspace.outside_state()
        )
    ));
    let record = workspace.record(module);
    let remembered = fs::read(&record).ok();
    let remembered =
        remembered.and_then(|bytes| serde_json::from_slice::<(String, _)>(&bytes).ok());
    if let Some((_, answers)) = remembered.filter(|(recorded, _)| *recorded == key) {
        return Ok(answers);
    }

    let mut answers = vec![Vec::new(); theorems.len()];
    let mut groups: Vec<Vec<usize>> = vec![(0..theorems.len()).collect()];
    groups.retain(|group| !group.is_empty());
    if !groups.is_empty() {
        (rocq.progress)(format!("checking the assumptions of {module}\n"));
    }
    while !groups.is_empty() {
        let members = |group: &Vec<usize>| group.iter().map(|&index| theorems[index]).collect();
        let questions: Vec<Vec<&Listed>> = groups.iter().map(members).collect();
        let replies = ask(rocq, workspace, module, &questions)?;
        let mut next = Vec::new();
        for (group, assumed) in groups.into_iter().zip(replies) {
            if assumed.is_empty() {
                continue;
            }
            if let [only] = group[..] {
                answers[only] = assumed;
                continue;
            }
            // Only a theorem's own proof names its conjecture, so that settles the theorem.
            let mut rest = Vec::new();
            for &index in &group {
                match assumed
                    .iter()
                    .find(|name| theorems[index].is_conjecture(name))
                {
                    Some(name) => answers[index] = vec![name.clone()],
                    None => rest.push(index),
                }
            }
            let (likely, doubtful): (Vec<_>, Vec<_>) = rest
                .into_iter()
                .partition(|&index| theorems[index].is_likely_closed());
            next.extend(doubtful.into_iter().map(|index| vec![index]));
            let pieces = if likely.len() < group.len() { 1 } else { 4 };
            next.extend(
                likely
                    .chunks(likely.len().div_ceil(pieces).max(1))
                    .map(<[_]>::to_vec),
            );
        }
        groups = next;
    }
    write_atomically(
        &record,
        serde_json::json!([key, answers]).to_string().as_bytes(),
    )?;
    Ok(answers)
}

/// One run of Rocq, which gives the assumptions of each group.
fn ask(
    rocq: &Rocq,
    workspace: &Workspace,
    module: &str,
    groups: &[Vec<&Listed>],
) -> Result<Vec<Vec<String>>, Rejection> {
    let scratch = Scratch::new()?;
    let script = project::audit_script(&workspace.namespace, module, groups);
    fs::write(scratch.path().join("Audit.v"), script)?;
    rocq.compile(scratch.path(), &workspace.options(), "Audit.v".as_ref())?;
    let reply = |index| {
        let text = fs::read_to_string(scratch.path().join(format!("group_{index}.out")))?;
        assumed_names(&text).ok_or(Rejection::Error(text))
    };
    (0..groups.len()).map(reply).collect()
}

/// Reads the answer to `Print Assumptions`; `None` if it is of no form that we know.
fn assumed_names(reply: &str) -> Option<Vec<String>> {
    if reply.trim() == "Closed under the global context" {
        return Some(Vec::new());
    }
    let is_heading = |line: &str| ["Axioms:", "Theory:", "Section Variables:"].contains(&line);
    let entries = reply
        .lines()
        .filter(|line| !is_heading(line) && !line.starts_with([' ', ':']));
    let names: Vec<_> = entries
        .filter_map(|line| line.split_whitespace().next())
        .map(str::to_owned)
        .collect();
    (!names.is_empty()).then_some(names)
}

#[cfg(test)]
mod tests {
    use super::assumed_names;

    #[test]
    fn only_the_exact_reply_counts_as_closed() {
        assert_eq!(
            assumed_names("Closed under the global context\n"),
            Some(vec![])
        );
        assert_eq!(assumed_names(""), None);
        let reply =
            "Axioms:\nOpen.f\n  : forall n,\n    n = 0\nMine.loop is assumed to be guarded.\n";
        assert_eq!(assumed_names(reply).unwrap(), ["Open.f", "Mine.loop"]);
    }
}
