//! Random traces. Most have a shape that breaks amortization or persistence: a long build-up,
//! perhaps a drain, and then one version used again and again.

use super::session::Session;
use super::step::{Arg, Step, Version};
use crate::check::inputs::random::{Generator, Style};
use crate::eval::{Shape, Stop};

const MAX_LENGTH: usize = 500;
/// No version is built from more operations than this, or merging would double it without end.
const MAX_WEIGHT: usize = 600;

/// Where an operation gets its versions other than the one that the trace is working on.
#[derive(Clone, Copy)]
enum Partner {
    Fresh,
    Earlier,
    Same,
}

pub struct Builder<'b, 's, 'p> {
    session: &'b mut Session<'s, 'p>,
    generator: Generator,
    partner: Partner,
    /// Counts round the versions that an operation takes, to the one being worked on.
    side: usize,
    /// Every version so far.
    versions: Vec<Version>,
    /// For each step, how many operations its versions are built from.
    weights: Vec<usize>,
    /// The lengths at which a phase ended, each a trace worth measuring.
    pub checkpoints: Vec<usize>,
}

impl<'b, 's, 'p> Builder<'b, 's, 'p> {
    pub fn new(session: &'b mut Session<'s, 'p>, scale: usize, constants: &[u64]) -> Self {
        let style = Style::random(session.lab, scale);
        Builder {
            generator: Generator::new(style, constants),
            partner: [Partner::Fresh, Partner::Earlier, Partner::Same][session.lab.rng.usize(..3)],
            side: session.lab.rng.usize(..6),
            session,
            versions: Vec::new(),
            weights: Vec::new(),
            checkpoints: Vec::new(),
        }
    }

    /// Builds a trace whose first phase has `scale` operations. A limit may cut it short.
    pub fn build(&mut self, scale: usize) -> Result<(), Stop> {
        let Some(mut current) = self.fresh(scale)? else {
            return Ok(());
        };
        let mut length = scale;
        for phase in 0..[1, 1, 2, 2, 3][self.session.lab.rng.usize(..5)] {
            let (motif, shuffled) = (self.motif(phase == 0), self.session.lab.chance(25));
            for count in 0..length.min((2 * MAX_LENGTH / 3).saturating_sub(self.len())) {
                let turn = if shuffled {
                    self.session.lab.rng.usize(..)
                } else {
                    count
                };
                current = self.advance(motif[turn % motif.len()], current)?;
            }
            self.checkpoints.push(self.len());
            length = self.session.lab.rng.usize(1..=scale + 1);
        }
        let end = MAX_LENGTH.min(self.len() + self.session.lab.rng.usize(scale..=4 * scale + 4));
        match self.session.lab.rng.u8(..10) {
            0..=3 => self.repeat_dearest(end),
            4..=6 => self.reuse(current, end),
            7 => {
                let version = self.session.lab.pick(&self.versions);
                self.reuse(version.unwrap_or(current), end)
            }
            _ => self.scatter(end),
        }
    }

    fn len(&self) -> usize {
        self.session.steps.len()
    }

    /// The operations that take a version, or those that take none.
    fn operations(&self, take_versions: bool) -> Vec<usize> {
        let operations = self.session.structure.operations.iter().enumerate();
        let fitting =
            operations.filter(|(_, operation)| operation.inputs.is_empty() != take_versions);
        fitting.map(|(index, _)| index).collect()
    }

    /// A few operations to cycle through. Those that take more than they return build a structure
    /// up, so a first phase prefers them.
    fn motif(&mut self, building: bool) -> Vec<usize> {
        let mut choices = self.operations(true);
        if choices.is_empty() {
            choices = self.operations(false);
        }
        let builds = |index: &usize| {
            let operation = &self.session.structure.operations[*index];
            operation.params.len() > 1 && !operation.outputs.is_empty()
        };
        if building && choices.iter().any(builds) && self.session.lab.rng.u8(..10) < 6 {
            choices.retain(builds);
        }
        let lab = &mut *self.session.lab;
        let length = [1, 1, 1, 2, 2, 3, 4, 7][lab.rng.usize(..8)];
        (0..length)
            .map(|_| choices[lab.rng.usize(..choices.len())])
            .collect()
    }

    /// Performs operations that take no version until one makes a version.
    fn fresh(&mut self, size: usize) -> Result<Option<Version>, Stop> {
        for _ in 0..4 {
            let Some(operation) = self.session.lab.pick(&self.operations(false)) else {
                break;
            };
            if let Some(version) = self.apply(operation, &[], size)? {
                return Ok(Some(version));
            }
        }
        Ok(None)
    }

    /// Performs an operation on `current`, and returns the version to go on with.
    fn advance(&mut self, operation: usize, current: Version) -> Result<Version, Stop> {
        let count = self.session.structure.operations[operation].inputs.len();
        let mut inputs = Vec::new();
        for position in 0..count {
            let partner = match self.partner {
                _ if position == self.side % count => Some(current),
                Partner::Fresh => self.fresh(2)?,
                Partner::Earlier => self.session.lab.pick(&self.versions),
                Partner::Same => Some(current),
            };
            let weight =
                |version: &Version| self.weights[version.step] + self.weights[current.step];
            let light = partner
                .filter(|version| position == self.side % count || weight(version) <= MAX_WEIGHT);
            inputs.push(light.unwrap_or(self.versions[0]));
        }
        Ok(self.apply(operation, &inputs, 3)?.unwrap_or(current))
    }

    /// Performs an operation with plain arguments of up to `size`. Returns one of its versions.
    fn apply(
        &mut self,
        index: usize,
        inputs: &[Version],
        size: usize,
    ) -> Result<Option<Version>, Stop> {
        let operation = &self.session.structure.operations[index];
        let mut inputs = inputs.iter();
        let mut args = Vec::new();
        for (position, shape) in operation.params.iter().enumerate() {
            let arg = match operation.inputs.contains(&position) {
                true => inputs.next().copied().map(Arg::Version),
                false => self.plain(*shape, size),
            };
            let Some(arg) = arg else {
                return Ok(None);
            };
            args.push(arg);
        }
        let before = self.versions.len();
        self.perform(Step {
            operation: index,
            args,
        })?;
        Ok(self.session.lab.pick(&self.versions[before..]))
    }

    fn plain(&mut self, shape: Shape, size: usize) -> Option<Arg> {
        let lab = &mut *self.session.lab;
        let size = lab.rng.usize(..=size);
        self.generator.value(lab, shape, size).map(Arg::Plain)
    }

    fn perform(&mut self, step: Step) -> Result<bool, Stop> {
        let weight = step
            .versions()
            .filter_map(|v| self.weights.get(v.step))
            .sum::<usize>()
            + 1;
        let performed = self.len() < MAX_LENGTH && self.session.perform(step)?;
        if performed {
            self.weights.push(weight);
            self.versions.extend(self.session.versions(self.len() - 1));
        }
        Ok(performed)
    }

    /// Performs the steps from `start` to `stop` again and again, from the same versions.
    fn repeat(&mut self, start: usize, stop: usize, end: usize) -> Result<(), Stop> {
        while start < stop && self.len() + stop - start <= end {
            let distance = self.len() - start;
            for step in start..stop {
                if !self.perform(self.session.steps[step].repeated(start, distance))? {
                    return Ok(());
                }
            }
        }
        Ok(())
    }

    /// Repeats the step that took most work, with some before it, which may have suspended it.
    fn repeat_dearest(&mut self, end: usize) -> Result<(), Stop> {
        let dearest = (0..self.len())
            .max_by_key(|step| self.session.work(*step))
            .unwrap_or(0);
        let before = self.session.lab.pick(&[0, 0, 0, 1, 1, 2, 4]).unwrap_or(0);
        self.repeat(dearest.saturating_sub(before), dearest + 1, end)
    }

    /// Performs a few operations from one version, again and again.
    fn reuse(&mut self, mut version: Version, end: usize) -> Result<(), Stop> {
        let start = self.len();
        for operation in self.motif(false) {
            version = self.advance(operation, version)?;
        }
        self.repeat(start, self.len(), end)
    }

    /// Performs any operations on any versions.
    fn scatter(&mut self, end: usize) -> Result<(), Stop> {
        for _ in self.len()..end {
            let lab = &mut *self.session.lab;
            let operation = lab.rng.usize(..self.session.structure.operations.len());
            let age = lab.scale(self.versions.len());
            if self.len() < end {
                self.advance(operation, self.versions[self.versions.len() - age])?;
            }
        }
        Ok(())
    }
}
