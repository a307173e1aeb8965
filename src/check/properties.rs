//! What a search tests, and how one case of it is run.

use super::inputs::space;
use super::lab::Lab;
use crate::eval::{Evaluated, Outcome, Shape, Stop, Value};

/// How a case went for one property.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Verdict {
    Truth(bool),
    Bound { used: u64, allowed: u64 },
}

impl Verdict {
    pub fn holds(self) -> bool {
        match self {
            Verdict::Truth(truth) => truth,
            Verdict::Bound { used, allowed } => used <= allowed,
        }
    }
}

/// An input that was evaluated forwards.
pub struct Trial {
    pub args: Vec<Value>,
    pub call: Option<Evaluated>,
    /// What demands are approximations of.
    pub exact: Value,
    pub pure: Value,
}

impl Trial {
    /// Nothing is called in a trial that only has a value.
    pub fn outcome(&self, lab: &mut Lab, demand: &Value) -> Result<Outcome, Stop> {
        match &self.call {
            Some(call) => lab.evaluator.demand(call, demand),
            None => Ok(Outcome {
                cost: 0,
                inputs: Vec::new(),
            }),
        }
    }

    pub fn case(&self, demand: &Value, outcome: &Outcome, verdict: Verdict) -> Case {
        Case {
            args: self.args.clone(),
            pure: self.pure.clone(),
            demand: demand.clone(),
            outcome: outcome.clone(),
            verdict,
        }
    }
}

pub struct Judgement {
    pub outcome: Outcome,
    /// One for each property, or none if the demand fails a precondition.
    pub verdicts: Vec<Verdict>,
}

/// Properties that are tested on the same cases.
pub trait Properties<'p> {
    fn params(&self) -> &[Shape];
    fn count(&self) -> usize;
    /// Whether the arguments meet the preconditions.
    fn admits(&self, lab: &mut Lab<'p>, args: &[Value]) -> Result<bool, Stop>;
    fn evaluate(&self, lab: &mut Lab<'p>, args: Vec<Value>) -> Result<Trial, Stop>;
    fn judge(&self, lab: &mut Lab<'p>, trial: &Trial, demand: &Value) -> Result<Judgement, Stop>;

    /// Whether the demand matters. If not, each input is tried with the least one.
    fn takes_demands(&self) -> bool {
        true
    }

    /// Changes arguments that were not admitted so that they may be.
    fn repair(&self, _lab: &mut Lab<'p>, _args: &mut [Value]) {}

    /// Numbers that are worth trying.
    fn constants(&self) -> &[u64] {
        &[]
    }

    /// Values that are worth trying for a parameter.
    fn known_values(&self, _param: usize) -> &[Value] {
        &[]
    }
}

#[derive(Clone)]
pub struct Case {
    pub args: Vec<Value>,
    pub pure: Value,
    pub demand: Value,
    pub outcome: Outcome,
    pub verdict: Verdict,
}

/// Evaluates arguments, repaired if need be; `None` if they are not admitted.
pub fn admit<'p>(
    lab: &mut Lab<'p>,
    properties: &dyn Properties<'p>,
    mut args: Vec<Value>,
    repair: bool,
) -> Result<Option<Trial>, Stop> {
    lab.count(8);
    if !properties.admits(lab, &args)? {
        if repair {
            properties.repair(lab, &mut args);
        }
        if !repair || !properties.admits(lab, &args)? {
            return Ok(None);
        }
    }
    lab.evaluator.reset();
    properties.evaluate(lab, args).map(Some)
}

pub fn judge<'p>(
    lab: &mut Lab<'p>,
    properties: &dyn Properties<'p>,
    trial: &Trial,
    demand: &Value,
) -> Result<Judgement, Stop> {
    lab.count(16 + demand.parts().count());
    lab.evaluator.refuel();
    properties.judge(lab, trial, demand)
}

/// The length of the longest argument, or the greatest number if there are only numbers.
pub fn input_size(lab: &Lab, args: &[Value]) -> u64 {
    let length = |arg| space::length(&lab.subject.core.data, arg);
    let is_data = |arg: &&Value| arg.ctor().is_some_and(|ctor| !ctor.data.is_flat());
    let longest = args.iter().filter(is_data).map(length).max();
    longest
        .or_else(|| args.iter().map(length).max())
        .unwrap_or(0)
}
