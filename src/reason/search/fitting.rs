//! Chooses the features and the conditions over which a lesson fits an inequality.

use super::context::{Search, Separation};
use super::example::{Lesson, Place};
use super::features::{Feature, Features, Role};
use super::measures::Tier;
use super::topic::{Subject, Topic};
use crate::reason::arith::problem::Number;
use crate::reason::fit::separate::{Aim, Inequality, Point, separate};
use crate::reason::logic::term::Term;
use crate::reason::path::proof::FactId;
use crate::typed::tree::Prim;
use crate::typed::types::{DataId, Type};

/// How many times a fit is repeated after a sample has been found to refute it.
const REFITS: usize = 10;

/// A fact is likelier to help if it is about what the goal is.
const WEIGHT_IN_GOAL: f64 = 0.8;
const WEIGHT_OF_RECURSION: f64 = 0.95;

/// One way to fit.
struct Form {
    features: Features,
    guard: Option<Term>,
}

impl Search<'_, '_> {
    pub fn fit(&mut self, place: &Place, lesson: Lesson) -> Option<FactId> {
        let forms = self.forms(place, lesson);
        let fact = forms
            .iter()
            .find_map(|form| self.fit_form(place, lesson, form))?;
        if lesson.tier() == Tier::Rare {
            self.add_measures(self.prover.fact(fact).conclusion, &place.topic.calls);
        }
        Some(fact)
    }

    /// The features of a topic, without the numbers that nothing here depends on.
    fn relevant(&mut self, place: &Place, tier: Tier) -> Features {
        let (terms, numbers) = (self.terms, &place.example.gathered.numbers);
        let mut features = self.features(&place.topic, tier).those(|feature| {
            let here = || place.here(feature.term);
            !feature.is_number
                || terms.number(here()).is_some()
                || terms
                    .arithmetic_parts(here())
                    .iter()
                    .any(|part| numbers.contains(part))
        });
        for feature in features
            .0
            .iter_mut()
            .filter(|feature| place.example.is_in_goal(place.here(feature.term)))
        {
            feature.weight *= WEIGHT_IN_GOAL;
        }
        let is_present = |term: Term| place.example.has_operation(place.here(term));
        // A fact that fails by induction is likeliest to hold with more of what is recursed on.
        let recursed = place.topic.recursed(terms);
        for feature in &mut features.0 {
            if feature.role == Role::Input
                && recursed
                    .iter()
                    .any(|var| terms.parts([feature.term]).contains(var))
            {
                feature.weight *= WEIGHT_OF_RECURSION;
            }
        }
        features.derive(terms, &self.measures, tier, &is_present);
        features
    }

    /// The simplest first: a fact that leaves the demands out is likelier to hold by induction.
    fn forms(&mut self, place: &Place, lesson: Lesson) -> Vec<Form> {
        let (terms, topic) = (self.terms, &place.topic);
        let (is_run, is_call) = (topic.run.is_some(), topic.subject.function().is_some());
        let has_products = self.policy.multiplies()
            || self.measures.operations.contains(&Prim::Mul)
            || !place.example.multipliers.is_empty();
        let applies = match lesson {
            Lesson::Lower | Lesson::Shape => is_run,
            Lesson::Amortized => is_run && self.claims(&topic.subject).is_empty(),
            Lesson::ByOutcome => is_call,
            Lesson::ByInput => !matches!(topic.subject, Subject::Value(_)),
            Lesson::Products => is_call && has_products,
            Lesson::Tight => is_call && !self.measures.operations.is_empty(),
            Lesson::Rare => {
                is_run
                    || is_call && self.topic.run.is_none()
                    || matches!(topic.subject, Subject::Value(_))
            }
            _ => true,
        };
        if !applies {
            return Vec::new();
        }
        let all = self.relevant(place, lesson.tier());
        let plain = |features: Features| Form {
            features,
            guard: None,
        };
        let without_demands =
            |features: &Features| features.those(|feature| !is_run || !feature.is_of_demand);
        let present = all.those(|feature| {
            feature.role == Role::Spent || place.example.mentions(place.here(feature.term))
        });
        let guarded = |mut guards: Vec<Term>| {
            guards.retain(|guard| place.holds(*guard));
            let with = |features: &Features| {
                Vec::from_iter(guards.iter().map(|guard| Form {
                    features: features.clone(),
                    guard: Some(*guard),
                }))
            };
            [&present, &all].into_iter().flat_map(with).collect()
        };
        let signs = |features: Features| {
            let terms_of = features.terms().into_iter().rev();
            Vec::from_iter(terms_of.flat_map(|feature| {
                [
                    terms.equal(feature, terms.nat(0)),
                    terms.le(terms.nat(1), feature),
                ]
            }))
        };
        match lesson {
            Lesson::ByOutcome => guarded(signs(all.those(|feature| {
                feature.role != Role::Input && Some(&feature.term) != topic.outputs.first()
            }))),
            Lesson::ByInput => {
                // A count down to 0 ends only if it starts above.
                let integers = topic
                    .vars
                    .iter()
                    .filter(|var| matches!(terms.sort(**var).ty(), Type::Data(DataId::Z, _)));
                let mut guards =
                    Vec::from_iter(integers.map(|var| terms.equal(terms.down(*var), terms.nat(0))));
                let inputs = all.inputs();
                for (position, a) in inputs.iter().enumerate() {
                    for b in &inputs[..position] {
                        guards.extend([
                            terms.le(*a, *b),
                            terms.le(*b, *a),
                            terms.le(terms.succ(*a), *b),
                            terms.le(terms.succ(*b), *a),
                        ]);
                    }
                }
                guarded(
                    [
                        guards,
                        signs(all.those(|feature| feature.role == Role::Input)),
                    ]
                    .concat(),
                )
            }
            Lesson::Rare => {
                // One new measure at a time, and first of the inputs alone.
                let rare = all.those(|feature| {
                    !feature.is_usual && matches!(feature.role, Role::Input | Role::Other)
                });
                let rare = rare.those(|new| {
                    !all.0
                        .iter()
                        .any(|old| old.is_usual && self.is_affine(topic, new.term, old.term))
                });
                let with = |new: &Feature| {
                    all.those(|feature| feature.is_usual || feature.term == new.term)
                };
                let derived =
                    all.those(|feature| feature.is_usual || terms.called(feature.term).is_none());
                let forms = rare.0.iter().map(with).chain([derived]);
                forms
                    .map(|features| {
                        plain(
                            if features.0.iter().any(|f| !f.is_usual && f.is_of_demand) {
                                features
                            } else {
                                without_demands(&features)
                            },
                        )
                    })
                    .collect()
            }
            Lesson::Tight => {
                let is_given = |feature: &Feature| feature.role == Role::Input || !feature.is_usual;
                let mut given = all.those(is_given);
                if !place.example.is_about_demand() {
                    let demand = topic.fits.first().map(|fit| fit.0);
                    given = given.those(|feature| {
                        demand.is_none_or(|demand| !terms.parts([feature.term]).contains(&demand))
                    });
                }
                let bounded = all.0.iter().filter(|feature| match topic.outputs.first() {
                    Some(cost) => feature.term == *cost,
                    None => {
                        feature.role == Role::Result
                            && place.example.mentions(place.here(feature.term))
                    }
                });
                bounded
                    .map(|last| plain(Features([&given.0[..], &[*last]].concat())))
                    .collect()
            }
            Lesson::Amortized => Vec::from_iter(all.amortized(terms).map(plain)),
            Lesson::Shape => vec![plain(
                all.those(|feature| feature.is_usual || feature.is_of_demand),
            )],
            _ => vec![
                plain(without_demands(&present)),
                plain(present),
                plain(without_demands(&all)),
                plain(all),
            ],
        }
    }

    /// Whether one feature is the other in other units.
    fn is_affine(&mut self, topic: &Topic, new: Term, old: Term) -> bool {
        let (terms, code) = (self.terms, self.code);
        let rows = self.samples(topic).rows(terms, code, &[], &[old, new]);
        let (Some(first), Some(last)) = (rows.first(), rows.last()) else {
            return true;
        };
        let is_on_line = |row: &Vec<f64>| {
            (row[1] - first[1]) * (last[0] - first[0]) == (row[0] - first[0]) * (last[1] - first[1])
        };
        rows.iter().all(|row| row[1] == first[1])
            || first[0] != last[0] && rows.iter().all(is_on_line)
    }

    fn fit_form(&mut self, place: &Place, lesson: Lesson, form: &Form) -> Option<FactId> {
        let (terms, example) = (self.terms, place.example);
        let conditions = Vec::from_iter(self.premises(place).into_iter().chain(form.guard));
        let here = Vec::from_iter(
            form.features
                .0
                .iter()
                .map(|feature| place.here(feature.term)),
        );
        let multipliers = example
            .multipliers
            .iter()
            .filter(|_| matches!(lesson, Lesson::Linear | Lesson::Joint));
        for by in [None].into_iter().chain(multipliers.copied().map(Some)) {
            let values = here.iter().map(|feature| match terms.as_number(*feature) {
                Number::Mul(a, b) if lesson.tier() == Tier::Products => {
                    Some(example.value(a, None)? * example.value(b, None)?)
                }
                _ => example.value(*feature, by),
            });
            let point = Point {
                values: values.collect::<Option<_>>()?,
                one: example.value(terms.nat(1), by)?,
            };
            let rounded = point
                .values
                .iter()
                .chain([&point.one])
                .map(|value| (value * 60.0).round() as i64);
            let key = Separation {
                conditions: conditions.clone(),
                features: form.features.terms(),
                is_lower: lesson == Lesson::Lower,
                is_tight: lesson.is_tight(),
                point: rounded.collect(),
            };
            if here.is_empty()
                || key.point.iter().all(|value| *value == 0)
                || self.inseparable.contains(&key)
            {
                continue;
            }
            if let Some(fact) = self.exclude(place, lesson, form, &conditions, &point) {
                return Some(fact);
            }
            self.inseparable.insert(key);
        }
        None
    }

    /// A new conjecture that the point does not meet and that no search for samples refutes.
    fn exclude(
        &mut self,
        place: &Place,
        lesson: Lesson,
        form: &Form,
        conditions: &[Term],
        point: &Point,
    ) -> Option<FactId> {
        let (terms, code, topic, features) = (self.terms, self.code, &place.topic, &form.features);
        let is_upper = !matches!(lesson, Lesson::Lower | Lesson::Shape);
        let mut last = None;
        for _ in 0..REFITS {
            let rows = self
                .samples(topic)
                .rows(terms, code, conditions, &features.terms());
            let premises = &conditions[..conditions.len() - usize::from(form.guard.is_some())];
            let all = self
                .samples(topic)
                .rows(terms, code, premises, &features.terms());
            if rows.is_empty() || form.guard.is_some() && rows.len() == all.len() {
                return None;
            }
            let (mut found, mut work) = (None, 0);
            let accepts = |inequality: &Inequality| {
                if !inequality.excludes(point) {
                    return true;
                }
                // An equation that has failed may still hold one way.
                let weaker = Inequality {
                    is_equation: false,
                    ..inequality.clone()
                };
                let conjecture = |form: &Inequality| {
                    Some((
                        self.new_conjecture(topic, conditions, features.statement(terms, form))?,
                        form.is_equation,
                    ))
                };
                found = [inequality, &weaker].into_iter().find_map(conjecture);
                found.is_some()
            };
            let aim = match lesson.is_tight() {
                true => Aim::tightest(&rows),
                false => Aim::simplest(point, features.weights(is_upper)),
            };
            let inequality = separate(&rows, aim, accepts, &mut work);
            terms.spend(work);
            let (inequality, (fact, is_equation)) = (inequality?, found?);
            // The sample that refuted it is too large in some other feature.
            if last.replace(fact) == Some(fact) {
                return None;
            }
            let used = Vec::from_iter(
                features
                    .0
                    .iter()
                    .zip(&inequality.coefficients)
                    .filter(|(_, c)| **c != 0)
                    .map(|(feature, _)| feature),
            );
            let yields = lesson == Lesson::ByOutcome
                || used
                    .iter()
                    .any(|feature| matches!(feature.role, Role::Result | Role::Spent));
            // What holds of the arguments alone is learnt of their types, in the usual measures.
            let is_about_demand = used.iter().any(|feature| feature.is_of_demand)
                && (lesson == Lesson::Linear || topic.run.is_none());
            if !(yields || is_about_demand || matches!(topic.subject, Subject::Value(_))) {
                return None;
            }
            if lesson == Lesson::Rare
                && used
                    .iter()
                    .all(|feature| feature.is_usual || terms.called(feature.term).is_some())
                && topic.subject.data().is_some()
            {
                return None;
            }
            let sides = terms
                .args(self.prover.fact(fact).conclusion)
                .try_into()
                .ok()?;
            if self.prover.is_settled(fact)
                || !self
                    .samples(topic)
                    .refute(terms, code, topic, conditions, sides, is_equation)
            {
                return Some(fact);
            }
        }
        None
    }
}
