//! Whatever speaks of a program's givens stands in a section that assumes their instance. After
//! that section it takes the instance as an implicit argument, which Rocq finds by its class.

use crate::gallina::tree::Term;
use rustc_hash::FxHashSet;

use super::occurrences::Occurrences;
use crate::gallina::names::Namespace;
use crate::gallina::tree::{Global, Piece, Sentence, Shape};

pub const SECTION: &str = "Instantiated";

/// The name of the instance in its sections.
pub const INSTANCE: &str = "comparisons";

/// What a sentence defines.
pub fn defined(sentence: &Sentence) -> Vec<Global> {
    match sentence {
        Sentence::Definitions(members) => {
            members.iter().map(|member| member.name.clone()).collect()
        }
        Sentence::Instance(definition) => vec![definition.name.clone()],
        Sentence::Theorems(_, members, _) => {
            members.iter().map(|member| member.name.clone()).collect()
        }
        Sentence::Assumption(_, theorem) => vec![theorem.name.clone()],
        Sentence::Inductives(members) => {
            let mut names = Vec::new();
            for member in members {
                names.push(member.name.clone());
                match &member.shape {
                    Shape::Variants(ctors) => {
                        names.extend(ctors.iter().map(|ctor| ctor.name.clone()))
                    }
                    Shape::Record {
                        constructor,
                        fields,
                        ..
                    } => {
                        names.push(constructor.clone());
                        names.extend(fields.iter().filter_map(|(name, _)| name.clone()));
                    }
                }
            }
            names
        }
        Sentence::Command(pieces) => match &pieces[..] {
            [
                Piece::Word("Local Definition"),
                Piece::Term(Term::Global(name)),
                ..,
            ] => vec![name.clone()],
            _ => Vec::new(),
        },
        Sentence::Doc(_) => Vec::new(),
    }
}

/// Whether a sentence belongs in a section, given the names that the open one has defined.
pub fn needs_instance(sentence: &Sentence, names: &Namespace, open: &FxHashSet<Global>) -> bool {
    if names.class().is_none() {
        return false;
    }
    let mut stated = match sentence {
        Sentence::Theorems(kind, members, _) => {
            Sentence::Theorems(*kind, members.clone(), Vec::new())
        }
        other => other.clone(),
    };
    let is_setting = matches!(sentence, Sentence::Command(pieces) if pieces.first() == Some(&Piece::Word("Arguments")));
    let is_check = matches!(sentence, Sentence::Command(pieces) if pieces.first() == Some(&Piece::Word("Check")));
    let defines = is_check || !defined(sentence).is_empty();
    let mut occurrences = Occurrences {
        mentioned: Some(Vec::new()),
        ..Occurrences::default()
    };
    occurrences.sentence(&mut stated);
    let mut mentioned = occurrences.mentioned.iter().flatten();
    mentioned.any(|name| {
        (defines || is_setting) && open.contains(name) || defines && names.takes_instance(name)
    })
}
