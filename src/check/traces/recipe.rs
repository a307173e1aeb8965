//! A recipe describes a trace for every size `n`: how to build a version, and a probe to perform on
//! it again and again.

use super::operation::Structure;
use crate::eval::qualified;

/// The plain arguments of a move as a trace goes on: the number itself, or the size of other data.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Numbers {
    /// Above every number before it.
    Rising,
    /// Below every rising, falling or level number before it.
    Falling,
    /// Always the number that the rising and the falling ones start from.
    Level,
    Scattered,
    Fixed(u64),
    /// The length of the trace so far divided by this, which suits a position in the structure.
    Position(u64),
}

/// Where an operation gets its versions other than the current one.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Partner {
    Same,
    /// The version that was current before this one.
    Previous,
    /// The version that the phase began with.
    Anchor,
    /// A new version, made as the first one was.
    Fresh,
}

/// An operation on the current version. Its result, if it has one, becomes the current version.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Move {
    pub operation: usize,
    /// One for each plain parameter.
    pub numbers: Vec<Numbers>,
    pub partner: Partner,
    /// Which of the versions that the operation takes is the current one.
    pub input: usize,
    /// Which of the versions that it makes is the next.
    pub output: usize,
}

/// How many moves a phase has.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Length {
    /// Each move of the motif once.
    Once,
    /// Enough for a move that doubles a version to make it far larger than `n`.
    Logarithm,
    Half,
    Full,
}

/// Goes round a motif of moves.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Phase {
    pub motif: Vec<Move>,
    pub length: Length,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Recipe {
    /// Makes the first version. Its first move takes none.
    pub seed: Vec<Move>,
    pub build: Vec<Phase>,
    /// Never empty, and neither is any motif.
    pub probe: Vec<Phase>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Proportions {
    /// The probe is as long at every size.
    ShortProbe,
    /// The probe is long, and the build at most logarithmic.
    ShortBuild,
    BothLong,
}

impl Move {
    pub fn new(structure: &Structure, operation: usize, numbers: Numbers) -> Move {
        let taken = &structure.operations[operation];
        Move {
            operation,
            numbers: vec![numbers; taken.params.len() - taken.inputs.len()],
            partner: Partner::Same,
            input: 0,
            output: 0,
        }
    }

    fn describe(&self, structure: &Structure) -> String {
        let operation = &structure.operations[self.operation];
        let mut details = Vec::from_iter(self.numbers.iter().map(|numbers| match numbers {
            Numbers::Rising => "rising values".to_owned(),
            Numbers::Falling => "falling values".to_owned(),
            Numbers::Level => "equal values".to_owned(),
            Numbers::Scattered => "random values".to_owned(),
            Numbers::Fixed(number) => number.to_string(),
            Numbers::Position(1) => "the number of steps so far".to_owned(),
            Numbers::Position(part) => format!("1/{part} of the steps so far"),
        }));
        if operation.inputs.len() > 1 {
            details.push(String::from(match self.partner {
                Partner::Same => "the version itself",
                Partner::Previous => "the version before",
                Partner::Anchor => "the version that this began with",
                Partner::Fresh => "a new version",
            }));
        }
        let name = qualified(&operation.function.name);
        match details.is_empty() {
            true => format!("`{name}`"),
            false => format!("`{name}` (with {})", details.join(" and ")),
        }
    }
}

impl Phase {
    pub fn new(motif: Vec<Move>, length: Length) -> Phase {
        Phase { motif, length }
    }

    /// Its moves at size `n`.
    pub fn moves(&self, n: usize) -> impl Iterator<Item = &Move> {
        self.motif.iter().cycle().take(match self.length {
            Length::Once => self.motif.len(),
            Length::Logarithm => 2 * n.max(1).ilog2() as usize,
            Length::Half => n / 2,
            Length::Full => n,
        })
    }

    fn describe(&self, structure: &Structure, limit: &str) -> String {
        let moves = list(&self.motif, structure);
        let count = match self.length {
            Length::Once => return moves,
            Length::Logarithm => "2 log2 n",
            Length::Half => "n/2",
            Length::Full => "n",
        };
        match self.motif.len() {
            1 => format!("{moves} {limit}{count} times"),
            _ => format!("{moves} in turn for {limit}{count} steps"),
        }
    }
}

impl Recipe {
    pub fn proportions(&self) -> Proportions {
        let is_short = |phase: &Phase| matches!(phase.length, Length::Once | Length::Logarithm);
        if self.probe.iter().all(|phase| phase.length == Length::Once) {
            Proportions::ShortProbe
        } else if self.build.iter().all(is_short) {
            Proportions::ShortBuild
        } else {
            Proportions::BothLong
        }
    }

    /// Lower for a recipe that is quicker to tell.
    pub fn complexity(&self) -> usize {
        let phases = self.build.iter().chain(&self.probe);
        let moves = phases.clone().flat_map(|phase| &phase.motif);
        let weight = |taken: &Move| {
            let unusual = taken.numbers.iter().filter(|n| **n != Numbers::Rising);
            4 + unusual.count() + usize::from(taken.partner != Partner::Same)
        };
        moves.chain(&self.seed).map(weight).sum::<usize>() + 2 * phases.count()
    }

    /// One sentence. With `stops_early`, the last phase of the build ends where the probe is dearest.
    pub fn describe(&self, structure: &Structure, stops_early: bool) -> String {
        let mut parts = vec![list(&self.seed, structure)];
        for (position, phase) in self.build.iter().enumerate() {
            let is_cut = stops_early && position + 1 == self.build.len();
            parts.push(phase.describe(structure, if is_cut { "up to " } else { "" }));
        }
        let probe = self.probe.iter().map(|phase| phase.describe(structure, ""));
        format!(
            "{}; then, again and again from that same version, {}",
            parts.join("; then "),
            Vec::from_iter(probe).join(" and then ")
        )
    }
}

fn list(moves: &[Move], structure: &Structure) -> String {
    Vec::from_iter(moves.iter().map(|taken| taken.describe(structure))).join(", ")
}
