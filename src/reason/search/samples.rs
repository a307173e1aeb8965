//! Sample values for the variables of a topic, and the values of terms on them.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::topic::Topic;
use crate::eval::Value;
use crate::reason::fit::generate::{Generator, REGULAR_STYLES};
use crate::reason::fit::interpret::{Bindings, Interpreter, STEPS_PER_SAMPLE};
use crate::reason::logic::code::{Code, Structure};
use crate::reason::logic::sort;
use crate::reason::logic::term::{Term, Terms};
use crate::typed::types::Type;

/// How many samples have each largest size, and how many demands are tried on each.
const SIZES: [(usize, usize, usize); 5] =
    [(1, 20, 2), (3, 50, 2), (7, 40, 2), (14, 16, 1), (34, 10, 1)];
/// The sizes of the regular samples, whose results are demanded in full. Worst cases are among them.
const REGULAR_SIZES: [usize; 2] = [6, 19];
/// The most for the samples of one size, or for trying to refute one conjecture.
const WORK_PER_BATCH: u64 = 90_000;
/// A sample with a larger value of some feature is left out of a fit.
const LARGEST_VALUE: u64 = 100_000;

pub type Rows = Rc<Vec<Vec<f64>>>;

/// How many variants of the samples a conjecture has to survive.
const TRIALS: usize = 120;
const LARGEST_VARIANT: usize = 160;

#[derive(Clone)]
pub struct Samples {
    bindings: Vec<Rc<Bindings>>,
    /// A variable for each of the topic's calls, so that it is run once.
    results: Vec<(Term, Term)>,
    columns: FxHashMap<Term, Vec<Option<u64>>>,
    rows: FxHashMap<(Vec<Term>, Vec<Term>), Rows>,
}

fn evaluate(terms: &Terms, code: &Code, bindings: &Bindings, term: Term) -> Option<u64> {
    let value = Interpreter::over(terms, code, bindings, STEPS_PER_SAMPLE).value(term);
    value
        .map(|value| value.number())
        .filter(|number| *number <= LARGEST_VALUE)
}

impl Samples {
    /// `versions` are values of the structure that meet its invariant.
    pub fn new(
        terms: &Terms,
        code: &Code,
        topic: &Topic,
        versions: &[Value],
        seed: u64,
    ) -> Samples {
        let named = |call: &Term| (*call, terms.variable("out", (*terms.sort(*call)).clone()));
        let results = Vec::from_iter(topic.calls.iter().map(named));
        let mut generator = Generator::new(terms.data);
        generator.rng.seed(seed);
        let mut bindings = Vec::new();
        for (largest, count, demands) in SIZES {
            let end = terms.work() + WORK_PER_BATCH;
            for _ in (0..count).take_while(|_| terms.work() < end) {
                let values = values(terms, code, topic, versions, &mut generator, largest);
                let Some(values) =
                    values.and_then(|values| with_results(terms, code, values, &results))
                else {
                    continue;
                };
                let demands = if topic.fits.is_empty() { 1 } else { demands };
                let demanded =
                    |_| with_demands(terms, code, topic, &results, values.clone(), &mut generator);
                bindings.extend((0..demands).filter_map(demanded).map(Rc::new));
            }
        }
        generator.is_regular = true;
        let regular = regular_values(terms, topic, &mut generator).into_iter();
        let end = terms.work() + WORK_PER_BATCH;
        for values in regular.take_while(|_| terms.work() < end) {
            let values = with_results(terms, code, values, &results);
            let demanded = values.and_then(|values| {
                with_demands(terms, code, topic, &results, values, &mut generator)
            });
            bindings.extend(demanded.map(Rc::new));
        }
        Samples {
            bindings,
            results,
            columns: FxHashMap::default(),
            rows: FxHashMap::default(),
        }
    }

    fn named(&self, terms: &Terms, term: Term) -> Term {
        terms.substitute(term, &mut self.results.iter().copied().collect(), None)
    }

    /// Computes a number or a proposition on each sample.
    fn fill(&mut self, terms: &Terms, code: &Code, term: Term) {
        let named = self.named(terms, term);
        let column = self.columns.entry(term).or_default();
        column.extend(
            self.bindings[column.len()..]
                .iter()
                .map(|bindings| evaluate(terms, code, bindings, named)),
        );
    }

    /// The samples that meet the conditions, each with its values of the features.
    fn table(
        &mut self,
        terms: &Terms,
        code: &Code,
        conditions: &[Term],
        features: &[Term],
    ) -> Vec<(usize, Vec<u64>)> {
        conditions
            .iter()
            .chain(features)
            .for_each(|term| self.fill(terms, code, *term));
        let [conditions, features] = [conditions, features]
            .map(|all| Vec::from_iter(all.iter().map(|term| &self.columns[term])));
        terms.spend((self.bindings.len() * (2 + features.len())) as u64 / 2);
        let met = (0..self.bindings.len())
            .filter(|sample| conditions.iter().all(|column| column[*sample] == Some(1)));
        met.filter_map(|sample| {
            Some((
                sample,
                features
                    .iter()
                    .map(|column| column[sample])
                    .collect::<Option<_>>()?,
            ))
        })
        .collect()
    }

    /// The distinct values of the features on the samples that meet the conditions.
    pub fn rows(
        &mut self,
        terms: &Terms,
        code: &Code,
        conditions: &[Term],
        features: &[Term],
    ) -> Rows {
        let key = (conditions.to_vec(), features.to_vec());
        if let Some(rows) = self.rows.get(&key) {
            return rows.clone();
        }
        let mut rows = Vec::from_iter(
            self.table(terms, code, conditions, features)
                .into_iter()
                .map(|(_, row)| row),
        );
        rows.sort_unstable();
        rows.dedup();
        let rows = Rc::new(Vec::from_iter(
            rows.iter()
                .map(|row| row.iter().map(|value| *value as f64).collect()),
        ));
        self.rows.insert(key, rows.clone());
        rows
    }

    /// Climbs from the samples that come nearest to breaking `left <= right`, or `left = right`.
    /// One that breaks it is kept.
    pub fn refute(
        &mut self,
        terms: &Terms,
        code: &Code,
        topic: &Topic,
        conditions: &[Term],
        sides: [Term; 2],
        is_equation: bool,
    ) -> bool {
        let slack = |left: u64, right: u64| {
            if is_equation {
                -(left.abs_diff(right) as i64)
            } else {
                right as i64 - left as i64
            }
        };
        let table = self.table(terms, code, conditions, &sides);
        let least = table
            .iter()
            .map(|(_, row)| slack(row[0], row[1]))
            .min()
            .unwrap_or(0);
        let nearest = table
            .iter()
            .filter(|(_, row)| slack(row[0], row[1]) <= least + 1);
        let mut parents = Vec::from_iter(nearest.map(|(sample, _)| self.bindings[*sample].clone()));
        let checks = Vec::from_iter(
            conditions
                .iter()
                .chain(&sides)
                .map(|term| self.named(terms, *term)),
        );
        let mut generator = Generator::new(terms.data);
        generator.rng.seed(self.bindings.len() as u64);
        let end = terms.work() + WORK_PER_BATCH;
        for _ in (0..TRIALS).take_while(|_| terms.work() < end) {
            // Those that were found last are the likeliest to lead on.
            let from = if generator.rng.bool() {
                parents.len().saturating_sub(4)
            } else {
                0
            };
            let Some(parent) = generator.rng.choice(&parents[from..]) else {
                break;
            };
            let Some(variant) = self.variant(terms, code, topic, parent, &mut generator) else {
                continue;
            };
            let value = |(place, check): (usize, &Term)| {
                evaluate(terms, code, &variant, *check)
                    .filter(|value| place >= conditions.len() || *value == 1)
            };
            if let Some([.., left, right]) = checks
                .iter()
                .enumerate()
                .map(value)
                .collect::<Option<Vec<u64>>>()
                .as_deref()
            {
                if slack(*left, *right) < 0 {
                    self.bindings.push(Rc::new(variant));
                    self.rows.clear();
                    return true;
                }
                parents.extend((slack(*left, *right) <= least + 1).then(|| Rc::new(variant)));
            }
        }
        false
    }

    fn variant(
        &self,
        terms: &Terms,
        code: &Code,
        topic: &Topic,
        parent: &Bindings,
        generator: &mut Generator,
    ) -> Option<Bindings> {
        let mut values = parent[..topic.vars.len() - topic.fits.len()].to_vec();
        let changes = if values.is_empty() {
            0
        } else {
            1 + generator.rng.usize(..2)
        };
        for _ in 0..changes {
            let (place, size) = (
                generator.rng.usize(..values.len()),
                generator.rng.usize(..14),
            );
            let (sort, old) = (terms.sort(values[place].0), &values[place].1);
            let new = if generator.rng.u8(..4) == 0 {
                generator.value(sort.ty(), size)
            } else {
                generator.mutate(old, sort.ty())
            };
            values[place].1 = new.filter(|new| {
                new.parts().nth(LARGEST_VARIANT).is_none() && new.number() <= LARGEST_VARIANT as u64
            })?;
            terms.spend(60);
        }
        let values = with_results(terms, code, values, &self.results)?;
        with_demands(terms, code, topic, &self.results, values, generator)
    }
}

fn values(
    terms: &Terms,
    code: &Code,
    topic: &Topic,
    versions: &[Value],
    generator: &mut Generator,
    largest: usize,
) -> Option<Bindings> {
    generator.restyle();
    let common = generator.rng.usize(largest / 2..=largest);
    let is_value = |var: &&Term| topic.fits.iter().all(|(demand, _)| demand != *var);
    let value = |var: &Term| {
        let sort = terms.sort(*var);
        let size = match generator.rng.u8(..8) {
            0 => 0,
            1..3 => common,
            3 => common + 1,
            _ => generator.rng.usize(..=largest),
        };
        terms.spend(40 + 30 * size as u64);
        let structure = code
            .structure
            .as_ref()
            .filter(|_| !versions.is_empty() && generator.rng.u8(..5) > 0);
        let value = match structure.filter(|structure| is_plain_version(structure, sort.ty())) {
            Some(_) => versions[generator.rng.usize(..versions.len().min(4 + 12 * size))].clone(),
            None => generator.value(sort.ty(), size)?,
        };
        Some((*var, value))
    };
    topic.vars.iter().filter(is_value).map(value).collect()
}

/// In each regular style: all variables large, then those that have parts, and then each of these.
fn regular_values(terms: &Terms, topic: &Topic, generator: &mut Generator) -> Vec<Bindings> {
    let vars = &topic.vars[..topic.vars.len() - topic.fits.len()];
    let is_sized = |place: &usize| {
        terms.sort(vars[*place]).has_parts() || topic.recursed(terms).contains(&vars[*place])
    };
    let sized = Vec::from_iter((0..vars.len()).filter(is_sized));
    let mut choices = vec![Vec::from_iter(0..vars.len()), sized.clone()];
    choices.extend(sized.iter().take(3).map(|place| vec![*place]));
    choices.dedup();
    let mut found = Vec::new();
    for size in REGULAR_SIZES
        .into_iter()
        .filter(|_| topic.subject.function().is_some())
    {
        for style in 0..REGULAR_STYLES {
            for large in &choices {
                generator.adopt(style);
                let value = |(place, var): (usize, &Term)| {
                    let is_large = large.contains(&place);
                    let size = if is_large {
                        size
                    } else {
                        generator.rng.usize(..=usize::from(large.len() == 1))
                    };
                    terms.spend(40 + 30 * size as u64);
                    Some((*var, generator.value(terms.sort(*var).ty(), size)?))
                };
                found.extend(vars.iter().enumerate().map(value).collect::<Option<_>>());
            }
        }
    }
    found
}

fn is_plain_version(structure: &Structure, ty: &Type) -> bool {
    let is_plain = |arg: &Type| matches!(arg, Type::Var(_)) || *arg == Type::NAT;
    sort::head(ty)
        .is_some_and(|(data, _, args)| data == structure.data && args.iter().all(is_plain))
}

fn with_results(
    terms: &Terms,
    code: &Code,
    values: Bindings,
    results: &[(Term, Term)],
) -> Option<Bindings> {
    let mut interpreter = Interpreter::new(terms, code, values, STEPS_PER_SAMPLE);
    for (call, name) in results {
        let value = interpreter.value(*call)?;
        interpreter.bindings.push((*name, value));
    }
    // Sharing can make a result far larger than the work that went into it.
    let is_small = |value: &Value| value.parts().nth(STEPS_PER_SAMPLE as usize).is_none();
    let bindings = std::mem::take(&mut interpreter.bindings);
    bindings
        .iter()
        .all(|(_, value)| is_small(value))
        .then_some(bindings)
}

fn with_demands(
    terms: &Terms,
    code: &Code,
    topic: &Topic,
    results: &[(Term, Term)],
    values: Bindings,
    generator: &mut Generator,
) -> Option<Bindings> {
    let mut interpreter = Interpreter::new(terms, code, values, STEPS_PER_SAMPLE);
    for (demand, value) in &topic.fits {
        let named = results
            .iter()
            .find(|(call, _)| call == value)
            .map_or(*value, |(_, name)| *name);
        let value = interpreter.value(named)?;
        interpreter
            .bindings
            .push((*demand, generator.demand(&value, terms.sort(*demand).ty())));
    }
    if let Some(run) = &topic.run {
        let (cost, demands) = interpreter.demand(run.function, &run.args)?;
        let outputs = [Value::Nat(cost)].into_iter().chain(demands);
        interpreter
            .bindings
            .extend(topic.outputs.iter().copied().zip(outputs));
    }
    Some(std::mem::take(&mut interpreter.bindings))
}
