//! Asks Rocq what each theorem assumes.
//!
//! Every `Print Assumptions` walks through all the proofs behind its argument, the standard
//! library's included. So theorems are asked about together, and only a group that assumes
//! something is divided.

use super::error::Rejection;
use super::files::write_atomically;
use super::process::Scratch;
use super::rocq::Rocq;
use super::session::Session;
use super::workspace::Workspace;
use crate::project::{self, Listed, stamp::digest};
use indexmap::IndexMap;
use std::fs;
use std::path::Path;

/// For each of some theorems or groups, its assumptions by the names that Rocq prints.
type Answers = Vec<Vec<String>>;

/// The assumptions of each theorem of one module. `compiled` holds the fingerprint of each one's
/// file, under which the answers for that file are remembered. If Rocq has to be asked, the session
/// in `ready` is used up: what one module's stubs set must not reach another module.
pub fn assumptions(
    rocq: &Rocq,
    workspace: &Workspace,
    module: &str,
    (theorems, compiled): (&[&Listed], &[&str]),
    ready: &mut Option<Session>,
) -> Result<Answers, Rejection> {
    let mut files: IndexMap<&str, Vec<usize>> = IndexMap::new();
    for (index, theorem) in theorems.iter().enumerate() {
        files.entry(&theorem.file).or_default().push(index);
    }
    let outside = workspace.outside_state();
    let mut answers = vec![Vec::new(); theorems.len()];
    let mut unknown = Vec::new();
    for (file, members) in files {
        let names = Vec::from_iter(members.iter().map(|&index| &theorems[index].name));
        let inputs = (&rocq.identity, names, compiled[members[0]], &outside);
        let key = digest(format!("{inputs:?}"));
        let record = workspace.record(&format!("assumptions of {module}/{file}"));
        match remembered(&record, &key).filter(|known| known.len() == members.len()) {
            Some(known) => (members.iter().zip(known)).for_each(|(&at, own)| answers[at] = own),
            None => unknown.push((record, key, members)),
        }
    }
    if unknown.is_empty() {
        return Ok(answers);
    }

    (rocq.progress)(format!("checking the assumptions of {module}\n"));
    let mut asker = Asker {
        rocq,
        workspace,
        module,
        session: ready
            .take()
            .or_else(|| Session::start(rocq, workspace).ok()),
        asked: 0,
    };
    let all = unknown.iter().flat_map(|(_, _, members)| members);
    asker.settle(theorems, all.copied().collect(), &mut answers)?;
    for (record, key, members) in unknown {
        let own = Vec::from_iter(members.iter().map(|&index| &answers[index]));
        write_atomically(
            &record,
            serde_json::json!([key, own]).to_string().as_bytes(),
        )?;
    }
    Ok(answers)
}

fn remembered(record: &Path, key: &str) -> Option<Answers> {
    let (recorded, answers): (String, _) = serde_json::from_slice(&fs::read(record).ok()?).ok()?;
    (recorded == key).then_some(answers)
}

struct Asker<'a> {
    rocq: &'a Rocq,
    workspace: &'a Workspace,
    module: &'a str,
    /// `None` if it has failed us.
    session: Option<Session>,
    /// How many groups have been asked about.
    asked: usize,
}

impl Asker<'_> {
    /// Fills in the answers for the theorems at the positions `all`.
    fn settle(
        &mut self,
        theorems: &[&Listed],
        all: Vec<usize>,
        answers: &mut Answers,
    ) -> Result<(), Rejection> {
        let mut groups = vec![all];
        while !groups.is_empty() {
            let members = |group: &Vec<usize>| group.iter().map(|&index| theorems[index]).collect();
            let replies = self.ask(groups.iter().map(members).collect())?;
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
        Ok(())
    }

    /// The assumptions of each group.
    fn ask(&mut self, groups: Vec<Vec<&Listed>>) -> Result<Answers, Rejection> {
        // The script names groups by position and skips empty ones, so no name is used twice.
        let numbers = self.asked..self.asked + groups.len();
        let groups = [vec![Vec::new(); self.asked], groups].concat();
        self.asked = groups.len();
        let script = project::audit_script(&self.workspace.namespace, self.module, &groups);
        let replies = |folder: &Path| {
            let reply = |number| {
                let text = fs::read_to_string(folder.join(format!("group_{number}.out")))?;
                assumed_names(&text).ok_or(Rejection::Error(text))
            };
            numbers.clone().map(reply).collect()
        };
        if let Some(session) = &mut self.session {
            match session.run(&script).and_then(replies) {
                Err(Rejection::Error(_) | Rejection::Io(_)) => self.session = None,
                answered => return answered,
            }
        }
        // The compiler needs no other program, and says what is wrong.
        let scratch = Scratch::new()?;
        fs::write(scratch.path().join("Audit.v"), script)?;
        let options = self.workspace.options();
        self.rocq
            .compile(scratch.path(), &options, "Audit.v".as_ref())?;
        replies(scratch.path())
    }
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
