//! The little that we read from Rocq files in the output folder: their words and their imports.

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

/// Whether the code of a file has this word.
pub fn mentions(text: &str, word: &str) -> bool {
    sentences(text).iter().flatten().any(|found| found == word)
}

/// Whether the code of a file states a theorem of this name.
pub fn states(text: &str, name: &str) -> bool {
    const KEYWORDS: [&str; 9] = [
        "Theorem",
        "Lemma",
        "Corollary",
        "Fact",
        "Remark",
        "Proposition",
        "Definition",
        "Fixpoint",
        "with",
    ];
    let is_it = |words: &[String]| KEYWORDS.contains(&words[0].as_str()) && words[1] == name;
    sentences(text)
        .iter()
        .any(|sentence| sentence.windows(2).any(is_it))
}

/// One file named by `From prefix Require name`.
#[derive(Debug, PartialEq, Eq)]
pub struct Requirement {
    prefix: Option<String>,
    name: String,
}

impl Requirement {
    /// Whether this names the file of that logical name, in a folder mapped with `-Q`.
    pub fn names(&self, logical: &str) -> bool {
        let Some(prefix) = &self.prefix else {
            return logical == self.name;
        };
        let between = logical
            .strip_prefix(prefix)
            .and_then(|rest| rest.strip_suffix(&self.name));
        between.is_some_and(|between| between.starts_with('.') && between.ends_with('.'))
    }
}

pub fn requirements(text: &str) -> Vec<Requirement> {
    let mut found = Vec::new();
    for sentence in sentences(text) {
        let (prefix, names) = match &sentence[..] {
            [from, prefix, require, names @ ..] if from == "From" && require == "Require" => {
                (Some(prefix), names)
            }
            [require, names @ ..] if require == "Require" => (None, names),
            _ => continue,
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
        let required = |logical| found.iter().any(|item| item.names(logical));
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
    fn a_word_in_a_comment_is_not_code() {
        assert!(mentions("Proof. Admitted.", "Admitted"));
        assert!(!mentions("Qed. (* was Admitted. *)", "Admitted"));
    }
}
