//! Spells the variables of one sentence: each as its hint unless that would capture something.

use std::borrow::Cow;
use std::rc::Rc;

use rustc_hash::{FxBuildHasher, FxHashMap};

use super::occurrences::{Occurrence, Occurrences, Site};
use crate::gallina::names::{Namespace, is_keyword};
use crate::gallina::tree::Local;

/// Marks each occurrence that is not written plainly: a variable that is not spelt as its hint, or
/// a global that a variable hides.
pub fn spell(mut occurrences: Occurrences, names: &Namespace) {
    for (index, mark) in choose(&occurrences, names) {
        match (&mut occurrences.list[index], mark) {
            (Occurrence::Bind { local, .. } | Occurrence::Use(local), Mark::Spelt(spelt)) => {
                **local = spelt
            }
            (Occurrence::Global(global), Mark::Hidden) => Rc::make_mut(&mut global.0).hidden = true,
            _ => unreachable!("a mark suits its occurrence"),
        }
    }
}

enum Mark {
    Spelt(Local),
    Hidden,
}

/// The marks, each with the index of its occurrence.
fn choose(occurrences: &Occurrences, names: &Namespace) -> Vec<(usize, Mark)> {
    let mut chooser = Chooser::with_room(occurrences.list.len().min(ROOM));
    let links = chooser.link(&occurrences.list);
    let has = |wanted: Site| {
        let mut list = occurrences.list.iter();
        list.any(
            |occurrence| matches!(occurrence, Occurrence::Bind { site, .. } if *site == wanted),
        )
    };
    chooser.has_scripted_patterns = has(Site::Hypothesis) && has(Site::LetPattern);
    for global in &occurrences.recursive {
        let word = chooser.word(global.base().into());
        chooser.words[word].holder = Holder::Rocq;
    }
    let mark = |(index, (occurrence, link))| {
        chooser.leave_scopes(index);
        Some((index, chooser.visit(occurrence, link, names)?))
    };
    occurrences
        .list
        .iter()
        .zip(links)
        .enumerate()
        .filter_map(mark)
        .collect()
}

/// Most sentences have fewer names than this, so their tables never grow.
const ROOM: usize = 112;

const NEVER: usize = usize::MAX;

/// What an instance binder calls the class's operations and the instance itself.
const GENERALISED: [&str; 5] = ["R", "L", "E", "Z", "H"];

/// What Rocq calls a value that a binder takes apart, with a number if need be. In a script, that
/// name captures a hypothesis.
const PATTERN: &str = "pat";

/// What a word means at the point reached.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Holder {
    Nothing,
    Variable {
        variable: usize,
        group: usize,
    },
    /// A variable that Rocq made up.
    Generalised,
    /// A global that is being defined.
    Rocq,
}

/// The uses of a variable or a global name, as a chain through the occurrences.
#[derive(Clone, Copy)]
struct Uses {
    upcoming: usize,
    last: usize,
}

const UNUSED: Uses = Uses {
    upcoming: NEVER,
    last: NEVER,
};

#[derive(Clone, Copy)]
struct Word {
    holder: Holder,
    /// As a global's name.
    uses: Uses,
    /// Whether it is a hint or a global's name in the sentence, and so no good as a variant.
    mentioned: bool,
    /// How many of its variants are in scope.
    variants: usize,
}

struct Variable {
    hint: usize,
    spelling: usize,
    uses: Uses,
}

/// An occurrence's variable or word, and the next use of that.
#[derive(Clone, Copy)]
struct Link {
    subject: usize,
    next: usize,
}

enum Undo {
    Holder(usize, Holder),
    Variants(usize, usize),
    Spelling(usize, usize),
}

struct Chooser<'a> {
    /// The text of each word.
    texts: Vec<Cow<'a, str>>,
    word_numbers: FxHashMap<Cow<'a, str>, usize>,
    words: Vec<Word>,
    variables: Vec<Variable>,
    /// By variable and word, so that the occurrences of a renamed variable share one `Local`.
    spelt: FxHashMap<(usize, usize), Local>,
    /// Each with the index at which it is due.
    undo: Vec<(usize, Undo)>,
    has_scripted_patterns: bool,
}

impl<'a> Chooser<'a> {
    fn with_room(names: usize) -> Chooser<'a> {
        Chooser {
            texts: Vec::with_capacity(names),
            word_numbers: FxHashMap::with_capacity_and_hasher(names, FxBuildHasher),
            words: Vec::with_capacity(names),
            variables: Vec::with_capacity(names),
            spelt: FxHashMap::default(),
            undo: Vec::with_capacity(names),
            has_scripted_patterns: false,
        }
    }

    fn word(&mut self, text: Cow<'a, str>) -> usize {
        if let Some(word) = self.word_numbers.get(&text) {
            return *word;
        }
        self.word_numbers.insert(text.clone(), self.words.len());
        self.texts.push(text);
        self.words.push(Word {
            holder: Holder::Nothing,
            uses: UNUSED,
            mentioned: false,
            variants: 0,
        });
        self.words.len() - 1
    }

    fn mention(&mut self, text: &'a str) -> usize {
        let word = self.word(text.into());
        self.words[word].mentioned = true;
        word
    }

    /// Numbers the variables and words, and chains the uses of each.
    fn link(&mut self, list: &'a [Occurrence]) -> Vec<Link> {
        let mut numbers =
            FxHashMap::with_capacity_and_hasher(self.variables.capacity(), FxBuildHasher);
        let mut links: Vec<Link> = Vec::with_capacity(list.len());
        for (index, occurrence) in list.iter().enumerate() {
            let is_use = matches!(occurrence, Occurrence::Use(_));
            let (subject, uses) = match occurrence {
                Occurrence::Bind { local, .. } | Occurrence::Use(local) => {
                    let number = numbers.entry(&**local);
                    let variable = *number.or_insert_with(|| self.add_variable(local, is_use));
                    (variable, is_use.then(|| &mut self.variables[variable].uses))
                }
                Occurrence::Global(global) => {
                    let word = self.mention(global.base());
                    (word, Some(&mut self.words[word].uses))
                }
                Occurrence::Generalise { .. } => (0, None),
            };
            if let Some(uses) = uses {
                match std::mem::replace(&mut uses.last, index) {
                    NEVER => uses.upcoming = index,
                    last => links[last].next = index,
                }
            }
            links.push(Link {
                subject,
                next: NEVER,
            });
        }
        links
    }

    fn add_variable(&mut self, local: &'a Local, is_free: bool) -> usize {
        let (variable, hint) = (self.variables.len(), self.mention(local.hint()));
        if is_free {
            let group = NEVER;
            self.words[hint].holder = Holder::Variable { variable, group };
        }
        self.variables.push(Variable {
            hint,
            spelling: hint,
            uses: UNUSED,
        });
        variable
    }

    fn leave_scopes(&mut self, index: usize) {
        while let Some((_, undo)) = self.undo.pop_if(|(end, _)| *end <= index) {
            match undo {
                Undo::Holder(word, holder) => self.words[word].holder = holder,
                Undo::Variants(word, count) => self.words[word].variants = count,
                Undo::Spelling(variable, word) => self.variables[variable].spelling = word,
            }
        }
    }

    fn visit(&mut self, occurrence: &Occurrence, link: Link, names: &Namespace) -> Option<Mark> {
        let Link { subject, next } = link;
        match *occurrence {
            Occurrence::Use(ref local) => {
                self.variables[subject].uses.upcoming = next;
                self.spell(local, subject, self.variables[subject].spelling)
            }
            Occurrence::Global(_) => {
                self.words[subject].uses.upcoming = next;
                let is_free = matches!(self.words[subject].holder, Holder::Nothing | Holder::Rocq);
                (!is_free).then_some(Mark::Hidden)
            }
            Occurrence::Generalise { end } => {
                self.generalise(end);
                None
            }
            // Rocq warns of an unused variable that catches several cases.
            Occurrence::Bind {
                ref local,
                site: Site::MatchPattern,
                end,
                ..
            } if self.variables[subject].uses.upcoming >= end => {
                let blank = self.word("_".into());
                self.spell(local, subject, blank)
            }
            Occurrence::Bind {
                ref local,
                site,
                group,
                end,
            } => {
                let binding = Binding {
                    variable: subject,
                    keeps_name: local.is_written() || site == Site::ImplicitBinder,
                    site,
                    group,
                    end,
                };
                let word = self.pick(binding, names);
                let before = std::mem::replace(&mut self.variables[subject].spelling, word);
                self.undo.push((end, Undo::Spelling(subject, before)));
                let variable = subject;
                self.hold(word, Holder::Variable { variable, group }, end);
                self.spell(local, subject, word)
            }
        }
    }

    fn spell(&mut self, local: &Local, variable: usize, word: usize) -> Option<Mark> {
        (word != self.variables[variable].hint).then(|| {
            let spelt = self.spelt.entry((variable, word));
            Mark::Spelt(
                spelt
                    .or_insert_with(|| local.spelt(&self.texts[word]))
                    .clone(),
            )
        })
    }

    fn hold(&mut self, word: usize, holder: Holder, end: usize) {
        let before = std::mem::replace(&mut self.words[word].holder, holder);
        self.undo.push((end, Undo::Holder(word, before)));
    }

    fn generalise(&mut self, end: usize) {
        for letter in GENERALISED {
            let mut word = self.word(letter.into());
            let mut number = 0;
            while self.words[word].holder != Holder::Nothing {
                word = self.word(format!("{letter}{number}").into());
                number += 1;
            }
            self.hold(word, Holder::Generalised, end);
        }
    }

    fn pick(&mut self, binding: Binding, names: &Namespace) -> usize {
        let Variable { hint, spelling, .. } = self.variables[binding.variable];
        let is_own = matches!(self.words[spelling].holder,
            Holder::Variable { variable, .. } if variable == binding.variable);
        if is_own && self.is_identifier(spelling, binding, names) {
            return spelling;
        }
        if self.captures_nothing(hint, binding) && self.is_identifier(hint, binding, names) {
            return hint;
        }
        let before = self.words[hint].variants;
        self.undo.push((binding.end, Undo::Variants(hint, before)));
        loop {
            self.words[hint].variants += 1;
            let stem = &self.texts[hint];
            let gap = if stem.ends_with(|c: char| c.is_ascii_digit()) || stem == PATTERN {
                "_"
            } else {
                ""
            };
            let variant = format!("{stem}{gap}{}", self.words[hint].variants);
            let word = self.word(variant.into());
            let is_free = !self.words[word].mentioned && self.words[word].holder == Holder::Nothing;
            if is_free && self.is_identifier(word, binding, names) {
                return word;
            }
        }
    }

    /// Whether Rocq reads the word as a variable at this site.
    fn is_identifier(&self, word: usize, binding: Binding, names: &Namespace) -> bool {
        let text = &self.texts[word];
        let in_pattern = matches!(binding.site, Site::LetPattern | Site::MatchPattern);
        let is_captured = self.has_scripted_patterns
            && text.trim_end_matches(|c: char| c.is_ascii_digit()) == PATTERN;
        !is_keyword(text)
            && !is_captured
            && (binding.keeps_name && !in_pattern || !names.is_constructor(text))
    }

    fn captures_nothing(&self, word: usize, binding: Binding) -> bool {
        let Word { holder, uses, .. } = self.words[word];
        let may_shadow = match holder {
            Holder::Nothing => true,
            Holder::Generalised | Holder::Rocq => false,
            Holder::Variable { variable, group } => {
                binding.site != Site::Hypothesis
                    && group != binding.group
                    && self.variables[variable].uses.upcoming >= binding.end
            }
        };
        may_shadow && (binding.keeps_name || uses.upcoming >= binding.end)
    }
}

#[derive(Clone, Copy)]
struct Binding {
    variable: usize,
    /// Whether a global of the same name is qualified to make way for it.
    keeps_name: bool,
    site: Site,
    group: usize,
    end: usize,
}
