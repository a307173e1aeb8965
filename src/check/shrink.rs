//! Makes a counterexample as small as single changes can: first the input, then the demand.

use super::inputs::{demands, space, variants};
use super::lab::{Deadline, Lab};
use super::properties::{self, Case, Properties, Trial};
use crate::eval::Value;

struct Shrinker<'s, 'p> {
    lab: &'s mut Lab<'p>,
    properties: &'s dyn Properties<'p>,
    property: usize,
    best: Case,
    deadline: Deadline,
}

pub fn shrink<'p>(
    lab: &mut Lab<'p>,
    properties: &dyn Properties<'p>,
    property: usize,
    best: Case,
) -> Case {
    let deadline = lab.shrinking_deadline();
    let mut shrinker = Shrinker {
        lab,
        properties,
        property,
        best,
        deadline,
    };
    shrinker.known_values();
    while shrinker.whole_input() | shrinker.each_part() {}
    shrinker.deadline = shrinker.lab.shrinking_deadline();
    shrinker.label();
    shrinker.demand();
    shrinker.best
}

impl Shrinker<'_, '_> {
    /// Fewer constructors come first, then lower numbers. Elements all weigh the same.
    fn measure(&self, args: &[Value]) -> (usize, u64) {
        let labelled = self.lab.space.label(args, self.properties.params());
        (
            args.iter().flat_map(Value::parts).count(),
            space::size(&labelled),
        )
    }

    /// Keeps the case if the property fails on it.
    fn fails(&mut self, trial: &Trial, demand: &Value) -> bool {
        match properties::judge(self.lab, self.properties, trial, demand) {
            Ok(judgement)
                if judgement
                    .verdicts
                    .get(self.property)
                    .is_some_and(|v| !v.holds()) =>
            {
                self.best = trial.case(
                    demand,
                    &judgement.outcome,
                    judgement.verdicts[self.property],
                );
                true
            }
            _ => false,
        }
    }

    /// Keeps the arguments if they are smaller and the property fails on them under some demand.
    fn improves(&mut self, args: Vec<Value>) -> bool {
        if !self.lab.before(self.deadline) {
            return false;
        }
        let best = self.measure(&self.best.args);
        self.lab.count(6 * best.0);
        if self.measure(&args) >= best {
            return false;
        }
        let Ok(Some(trial)) = properties::admit(self.lab, self.properties, args, true) else {
            return false;
        };
        let mut demands = vec![demands::transfer(&self.best.demand, &trial.exact)];
        if self.properties.takes_demands() {
            demands.extend(
                demands::all(&trial.exact, 32).unwrap_or_else(|| demands::usual(&trial.exact)),
            );
        }
        self.measure(&trial.args) < best && demands.iter().any(|demand| self.fails(&trial, demand))
    }

    /// A value with an invariant seldom keeps it when cut down, but a smaller known one has it.
    fn known_values(&mut self) {
        for position in 0..self.best.args.len() {
            let mut known = self.properties.known_values(position).to_vec();
            known.sort_by_cached_key(|value| value.parts().count());
            known.dedup();
            known.into_iter().any(|value| {
                let mut args = self.best.args.clone();
                args[position] = value;
                self.improves(args)
            });
        }
    }

    fn whole_input(&mut self) -> bool {
        let mut improved = false;
        for step in variants::halvings(properties::input_size(self.lab, &self.best.args)) {
            let params = self.properties.params();
            while self.improves(variants::together(
                &self.lab.space,
                &self.best.args,
                params,
                step,
            )) {
                improved = true;
            }
        }
        let mut renumbered = variants::with_least_numbers(&self.best.args).into_iter();
        renumbered.any(|args| self.improves(args)) | improved
    }

    fn each_part(&mut self) -> bool {
        let mut improved = false;
        for (position, shape) in self.properties.params().iter().enumerate() {
            let mut site = 0;
            while self.lab.before(self.deadline) {
                let args = self.best.args.clone();
                let sites = self.lab.space.sites(&args[position], *shape);
                self.lab.count(sites.len());
                let Some((part, shape)) = sites.get(site) else {
                    break;
                };
                let replacements = variants::replacements(&mut self.lab.space, part, *shape);
                let replaced = replacements.iter().any(|new| {
                    let mut args = args.clone();
                    args[position] = variants::replace(&args[position], site, new);
                    self.improves(args)
                });
                improved |= replaced;
                site += usize::from(!replaced);
            }
        }
        improved
    }

    /// Numbers the elements from 0, unless it matters which are equal.
    fn label(&mut self) {
        let args = self
            .lab
            .space
            .label(&self.best.args, self.properties.params());
        if let Ok(Some(trial)) = properties::admit(self.lab, self.properties, args, false) {
            self.fails(&trial, &demands::transfer(&self.best.demand, &trial.exact));
        }
    }

    fn demand(&mut self) {
        let Ok(Some(trial)) =
            properties::admit(self.lab, self.properties, self.best.args.clone(), false)
        else {
            return;
        };
        let lightest =
            demands::all(&trial.exact, 400).unwrap_or_else(|| demands::usual(&trial.exact));
        let weight = demands::weight(&self.best.demand);
        let mut lighter = lightest
            .iter()
            .filter(|demand| demands::weight(demand) < weight);
        lighter.any(|demand| self.fails(&trial, demand));
        let mut position = 0;
        while position < demands::weight(&self.best.demand) && self.lab.before(self.deadline) {
            let lighter = demands::without(&self.best.demand, position);
            position += usize::from(!self.fails(&trial, &lighter));
        }
    }
}
