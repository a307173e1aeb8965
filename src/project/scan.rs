//! The little that we read from Rocq files in order to build them: their words and their imports.

/// The sentences of a file as lists of names, without comments, strings and symbols.
fn sentences(text: &str) -> Vec<Vec<String>> {
    let mut sentences = vec![vec![]];
    let mut word = String::new();
    let (mut depth, mut in_string) = (0usize, false);
    let mut chars = text.chars().chain([' ']).peekable();
    while let Some(c) = chars.next() {
        let is_code = depth == 0 && !in_string;
        let qualifies = c == '.' && chars.peek().is_some_and(|&next| is_name_part(next));
        if is_code && (is_name_part(c) || qualifies) {
            word.push(c);
            continue;
        }
        if let Some(sentence) = sentences.last_mut().filter(|_| !word.is_empty()) {
            sentence.push(std::mem::take(&mut word));
        }
        match c {
            '"' => in_string = !in_string,
            '(' if !in_string && chars.next_if_eq(&'*').is_some() => depth += 1,
            '*' if !in_string && depth > 0 && chars.next_if_eq(&')').is_some() => depth -= 1,
            '.' if is_code => sentences.push(vec![]),
            _ => {}
        }
    }
    sentences
}

fn is_name_part(c: char) -> bool {
    c.is_alphanumeric() || c == '_' || c == '\''
}

/// Whether a file states a theorem of this name, and neither admits nor aborts its proof.
pub fn proves(text: &str, name: &str) -> bool {
    const KEYWORDS: &str = "Theorem Lemma Corollary Fact Remark Proposition Fixpoint with";
    let states =
        |words: &[String]| KEYWORDS.split(' ').any(|word| word == words[0]) && words[1] == name;
    let (mut is_inside, mut proved) = (false, false);
    for sentence in sentences(text) {
        is_inside |= sentence.windows(2).any(states);
        match sentence.last().map(String::as_str) {
            Some("Qed" | "Defined") => proved |= std::mem::take(&mut is_inside),
            Some("Admitted" | "Abort") => is_inside = false,
            _ => {}
        }
    }
    proved
}

/// One file named by `From prefix Require name`.
#[derive(Debug, PartialEq, Eq)]
pub struct Requirement {
    prefix: Option<String>,
    name: String,
}

impl Requirement {
    /// Whether this names the file of that logical name. Under `-R`, any end of the name does.
    pub fn names(&self, logical: &str, is_recursive: bool) -> bool {
        let Some(start) = logical.strip_suffix(&self.name) else {
            return false;
        };
        match &self.prefix {
            None => start.is_empty() || is_recursive && start.ends_with('.'),
            Some(prefix) => {
                let between = start.strip_prefix(prefix);
                between.is_some_and(|between| between.starts_with('.') && between.ends_with('.'))
            }
        }
    }
}

pub fn requirements(text: &str) -> Vec<Requirement> {
    let mut found = Vec::new();
    for sentence in sentences(text) {
        let Some(at) = sentence.iter().position(|word| word == "Require") else {
            continue;
        };
        let (prefix, names) = match (&sentence[..at], &sentence[at + 1..]) {
            ([.., from, prefix], names) if from == "From" => (Some(prefix), names),
            (_, names) => (None, names),
        };
        let names = names
            .iter()
            .filter(|name| *name != "Import" && *name != "Export");
        found.extend(names.map(|name| Requirement {
            prefix: prefix.cloned(),
            name: name.clone(),
        }));
    }
    found
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn imports_are_read_across_lines_and_not_from_comments() {
        let text =
            "(* Require A. (* \"*)\" *) *) From Gen Require Import\n Defs X.Cost.\nRequire Gen.Y.";
        let found = requirements(text);
        let required = |logical| found.iter().any(|item| item.names(logical, false));
        assert!(
            ["Gen.X.Defs", "Gen.Defs", "Gen.X.Cost", "Gen.Y"]
                .into_iter()
                .all(required)
        );
        assert!(
            !["A", "Gen.MyDefs", "General.Defs", "Gen.Z.Cost"]
                .into_iter()
                .any(required)
        );
    }

    #[test]
    fn only_the_end_of_the_theorems_own_proof_counts() {
        assert!(proves(
            "Lemma l : A. Admitted. Theorem t : B. Proof. { auto. } Qed. (* Admitted. *)",
            "t"
        ));
        assert!(proves(
            "Theorem t : B. Abort. Lemma t : B. auto. Defined.",
            "t"
        ));
        assert!(!proves(
            "Theorem t : B. Admitted. Lemma l : A. auto. Qed.",
            "t"
        ));
        assert!(!proves(
            "(* Theorem t : B. *) Lemma t' : A. auto. Qed.",
            "t"
        ));
    }
}
