//! The recipes that a search starts from, and the changes that it makes to them.

use super::operation::Structure;
use super::recipe::{Length, Move, Numbers, Partner, Phase, Recipe};
use crate::check::claims;
use crate::check::lab::Lab;

const MAX_MOTIF: usize = 24;
const MAX_PHASES: usize = 3;
const LENGTHS: [Length; 4] = [Length::Once, Length::Logarithm, Length::Half, Length::Full];
const PARTNERS: [Partner; 4] = [
    Partner::Same,
    Partner::Previous,
    Partner::Anchor,
    Partner::Fresh,
];

pub struct Variations<'s, 'p> {
    structure: &'s Structure<'p>,
    /// The operations that can begin a trace.
    makers: Vec<usize>,
    /// The operations that take a version, or all if none does.
    users: Vec<usize>,
    /// Small numbers, and those that the program mentions.
    constants: Vec<u64>,
}

impl<'s, 'p> Variations<'s, 'p> {
    /// `None` if no operation makes a first version.
    pub fn new(lab: &Lab, structure: &'s Structure<'p>) -> Option<Variations<'s, 'p>> {
        let operations = &structure.operations;
        let (mut makers, mut users): (Vec<_>, Vec<_>) =
            (0..operations.len()).partition(|index| operations[*index].inputs.is_empty());
        if users.is_empty() {
            users.clone_from(&makers);
        }
        makers.retain(|index| !operations[*index].outputs.is_empty());
        let mentioned = operations.iter().flat_map(|o| claims::constants(lab, o.id));
        (!makers.is_empty()).then(|| Variations {
            structure,
            makers,
            users,
            constants: (0..3).chain(mentioned).collect(),
        })
    }

    /// Builds with one operation and probes with one, once or many times.
    pub fn basic(&self) -> Vec<Recipe> {
        let operations = &self.structure.operations;
        let with = |operation, numbers| Move::new(self.structure, operation, numbers);
        let plain = |operation| with(operation, Numbers::Rising);
        let growers = self.users.iter().copied();
        let growers =
            Vec::from_iter(growers.filter(|index| !operations[*index].outputs.is_empty()));
        let adder = growers
            .iter()
            .find(|index| !plain(**index).numbers.is_empty());
        let mut builds = Vec::new();
        for maker in &self.makers {
            if !plain(*maker).numbers.is_empty() {
                builds.push((vec![with(*maker, Numbers::Position(1))], Vec::new()));
            }
            for grower in &growers {
                let mut seed = vec![plain(*maker)];
                let mut motifs = vec![(plain(*grower), Length::Full)];
                if operations[*grower].inputs.len() > 1 {
                    // Joining empty versions makes nothing.
                    seed.extend(adder.map(|adder| plain(*adder)));
                    let partner = Partner::Fresh;
                    motifs.push((
                        Move {
                            partner,
                            ..plain(*grower)
                        },
                        Length::Full,
                    ));
                    motifs.push((plain(*grower), Length::Logarithm));
                } else if !plain(*grower).numbers.is_empty() {
                    let orders = [Numbers::Falling, Numbers::Scattered];
                    motifs.extend(orders.map(|order| (with(*grower, order), Length::Full)));
                }
                let phases = motifs
                    .into_iter()
                    .map(|(taken, length)| Phase::new(vec![taken], length));
                builds.extend(phases.map(|phase| (seed.clone(), vec![phase])));
            }
        }
        let mut recipes = Vec::new();
        for length in [Length::Once, Length::Full] {
            for (seed, build) in &builds {
                recipes.extend(self.users.iter().map(|user| Recipe {
                    seed: seed.clone(),
                    build: build.clone(),
                    probe: vec![Phase::new(vec![plain(*user)], length)],
                }));
            }
        }
        recipes
    }

    pub fn random(&self, lab: &mut Lab) -> Recipe {
        let mut seed = vec![self.any_move(lab, &self.makers)];
        seed.extend(lab.chance(40).then(|| self.any_move(lab, &self.users)));
        let mut build = vec![self.phase(lab, Length::Full)];
        build.extend(lab.chance(30).then(|| self.phase(lab, Length::Half)));
        let mut probe = vec![self.phase(lab, Length::Once)];
        if lab.chance(40) {
            // Before it, this suspends what the other forces. After it, it forces.
            probe.insert(lab.rng.usize(..2), self.phase(lab, Length::Half));
        }
        Recipe { seed, build, probe }
    }

    /// The recipe after one change or a few.
    pub fn changed(&self, lab: &mut Lab, recipe: &Recipe) -> Recipe {
        let mut recipe = recipe.clone();
        loop {
            match lab.rng.u8(..10) {
                0 => self.change_seed(lab, &mut recipe.seed),
                1..=5 => self.change_phases(lab, &mut recipe.build, 0),
                _ => self.change_phases(lab, &mut recipe.probe, 1),
            }
            if lab.chance(55) {
                return recipe;
            }
        }
    }

    fn change_seed(&self, lab: &mut Lab, seed: &mut Vec<Move>) {
        if lab.chance(30) {
            seed[0] = self.any_move(lab, &self.makers);
        } else if seed.len() > 1 && lab.chance(50) {
            seed.pop();
        } else if seed.len() < MAX_MOTIF {
            seed.push(self.any_move(lab, &self.users));
        }
    }

    fn change_phases(&self, lab: &mut Lab, phases: &mut Vec<Phase>, fewest: usize) {
        let length = LENGTHS[lab.rng.usize(..LENGTHS.len())];
        if phases.is_empty() || (phases.len() < MAX_PHASES && lab.chance(12)) {
            return phases.insert(lab.rng.usize(..=phases.len()), self.phase(lab, length));
        }
        let chosen = lab.rng.usize(..phases.len());
        match lab.rng.u8(..10) {
            0 if phases.len() > fewest => _ = phases.remove(chosen),
            1 => phases[chosen].length = length,
            _ => self.change_motif(lab, &mut phases[chosen].motif),
        }
    }

    fn change_motif(&self, lab: &mut Lab, motif: &mut Vec<Move>) {
        let chosen = lab.rng.usize(..motif.len());
        let has_room = motif.len() < MAX_MOTIF;
        match lab.rng.u8(..10) {
            0 | 1 if motif.len() > 1 => _ = motif.remove(chosen),
            2 | 3 if has_room => {
                motif.insert(
                    lab.rng.usize(..=motif.len()),
                    self.any_move(lab, &self.users),
                );
            }
            4 if has_room => motif.insert(chosen, motif[chosen].clone()),
            5 | 6 if has_room => {
                motif.insert(chosen, self.any_move(lab, &[motif[chosen].operation]))
            }
            7 | 8 => motif[chosen] = self.any_move(lab, &[motif[chosen].operation]),
            _ => motif[chosen] = self.any_move(lab, &self.users),
        }
    }

    fn phase(&self, lab: &mut Lab, length: Length) -> Phase {
        let moves = 0..[1, 1, 2, 2, 3][lab.rng.usize(..5)];
        Phase::new(
            moves.map(|_| self.any_move(lab, &self.users)).collect(),
            length,
        )
    }

    fn any_move(&self, lab: &mut Lab, among: &[usize]) -> Move {
        let index = among[lab.rng.usize(..among.len())];
        let operation = &self.structure.operations[index];
        let mut taken = Move::new(self.structure, index, Numbers::Rising);
        taken.numbers.fill_with(|| match lab.rng.u8(..12) {
            0..=2 => Numbers::Rising,
            3..=5 => Numbers::Falling,
            6 | 7 => Numbers::Level,
            8 => Numbers::Scattered,
            9 => Numbers::Fixed(self.constants[lab.rng.usize(..self.constants.len())]),
            _ => Numbers::Position(lab.rng.u64(1..=2)),
        });
        if operation.inputs.len() > 1 {
            taken.partner = PARTNERS[lab.rng.usize(..PARTNERS.len())];
            taken.input = lab.rng.usize(..operation.inputs.len());
        }
        taken.output = lab.rng.usize(..operation.outputs.len().max(1));
        taken
    }
}

/// Every recipe that lacks one phase or one move of this one, or has plainer arguments in a move.
pub fn simpler(recipe: &Recipe) -> Vec<Recipe> {
    let mut found = Vec::new();
    for seed in simpler_motifs(&recipe.seed, 1) {
        found.push(Recipe {
            seed,
            ..recipe.clone()
        });
    }
    for build in simpler_phases(&recipe.build) {
        found.push(Recipe {
            build,
            ..recipe.clone()
        });
    }
    for probe in simpler_phases(&recipe.probe) {
        found.extend((!probe.is_empty()).then(|| Recipe {
            probe,
            ..recipe.clone()
        }));
    }
    found.sort_by_key(Recipe::complexity);
    found
}

fn simpler_phases(phases: &[Phase]) -> Vec<Vec<Phase>> {
    let mut found = Vec::new();
    for (position, phase) in phases.iter().enumerate() {
        let (before, after) = (&phases[..position], &phases[position + 1..]);
        found.push([before, after].concat());
        for motif in simpler_motifs(&phase.motif, 0) {
            found.push([before, &[Phase::new(motif, phase.length)], after].concat());
        }
    }
    found
}

/// The first `kept` moves stay, and so does an only move.
fn simpler_motifs(motif: &[Move], kept: usize) -> Vec<Vec<Move>> {
    let mut found = Vec::new();
    for (position, taken) in motif.iter().enumerate() {
        let (before, after) = (&motif[..position], &motif[position + 1..]);
        if position >= kept && motif.len() > 1 {
            found.push([before, after].concat());
        }
        let numbers = vec![Numbers::Rising; taken.numbers.len()];
        if numbers != taken.numbers {
            found.push(
                [
                    before,
                    &[Move {
                        numbers,
                        ..taken.clone()
                    }],
                    after,
                ]
                .concat(),
            );
        }
    }
    found
}
