//! What was inferred, for people and as JSON.

use std::fmt::{self, Display, Formatter};

use serde::Serialize;

use super::draft::Addition;
use crate::check::Family;

#[derive(Default, Serialize)]
pub struct Report {
    pub functions: Vec<FunctionReport>,
    pub structure: Option<StructureReport>,
}

#[derive(Serialize)]
pub struct StructureReport {
    pub name: String,
    pub position: String,
    pub proved: Option<Solution>,
    /// Better than that, but only tested.
    pub tested: Option<Solution>,
    /// Traces that no constant budgets can pay for.
    pub family: Option<Family>,
    /// If nothing is proved, the operation whose inequality stayed open.
    pub obstacle: Option<String>,
}

#[derive(Serialize)]
pub struct Solution {
    /// The invariant and the potential, as far as the source lacks them.
    pub pragmas: Vec<String>,
    pub operations: Vec<OperationReport>,
}

#[derive(Serialize)]
pub struct OperationReport {
    pub name: String,
    pub pragma: String,
    pub is_given: bool,
    pub order: Option<String>,
}

#[derive(Clone, Default, Serialize)]
pub struct FunctionReport {
    pub name: String,
    pub position: String,
    /// The user's own `cost` claims.
    pub claims: Vec<OwnClaim>,
    pub bounds: Vec<Bound>,
    /// If there is no bound: sizes of the input, each with the worst cost that was seen there.
    pub growth: Vec<(u64, u64)>,
    pub obstacle: Option<Obstacle>,
}

#[derive(Clone, Serialize)]
pub struct OwnClaim {
    pub pragma: String,
    pub closes: bool,
}

#[derive(Clone, Copy, PartialEq, Eq, Serialize)]
#[serde(rename_all = "snake_case")]
pub enum Standing {
    /// `prove` closes it, and `--write` writes it.
    Provable,
    /// `prove` closes it, and on some inputs it is below all that the user has claimed and it closes.
    Better,
    Tested,
}

#[derive(Clone, Serialize)]
pub struct Bound {
    pub pragma: String,
    pub standing: Standing,
    pub order: String,
    pub witness: Option<Witness>,
}

#[derive(Clone, Serialize)]
pub struct Witness {
    pub call: String,
    pub demand: String,
    pub cost: u64,
    pub bound: u64,
}

#[derive(Clone, Serialize)]
pub struct Obstacle {
    pub call: String,
    pub position: String,
    pub reason: &'static str,
}

impl FunctionReport {
    /// The claims to write, given where they go.
    pub fn additions(&self, place: Option<usize>) -> impl Iterator<Item = Addition> {
        let provable = self
            .bounds
            .iter()
            .filter(|bound| bound.standing == Standing::Provable);
        provable.filter_map(move |bound| {
            Some(Addition {
                place: place?,
                pragma: bound.pragma.clone(),
            })
        })
    }

    pub fn is_unbounded(&self) -> bool {
        self.claims.is_empty()
            && self
                .bounds
                .iter()
                .all(|bound| bound.standing == Standing::Tested)
    }
}

impl Display for Report {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        let functions = self.functions.iter().map(ToString::to_string);
        let parts = Vec::from_iter(functions.chain(self.structure.iter().map(ToString::to_string)));
        match parts.is_empty() {
            true => writeln!(f, "there is no function to find a bound for"),
            false => f.write_str(&parts.join("\n")),
        }
    }
}

impl Display for StructureReport {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        writeln!(f, "{}: the structure {}", self.position, self.name)?;
        match &self.proved {
            Some(proved) => proved.write(f, "  ")?,
            None => writeln!(f, "  no budgets that `prove` will close")?,
        }
        if let Some(operation) = &self.obstacle {
            writeln!(
                f,
                "    the obstacle is `{operation}`: its inequality stays open"
            )?;
        }
        if let Some(tested) = &self.tested {
            writeln!(f, "  tested only, not proved:")?;
            tested.write(f, "    ")?;
        }
        if let Some(Family {
            description,
            members,
        }) = &self.family
        {
            writeln!(
                f,
                "  no constant budgets hold for these traces: {description}"
            )?;
            for member in members {
                let each = member.cost as f64 / member.operations as f64;
                writeln!(
                    f,
                    "    n = {}: {} operations cost {}, or {each:.1} each",
                    member.n, member.operations, member.cost
                )?;
            }
            if let Some(first) = members.first() {
                writeln!(f, "    for `replay`, with n = {}: {}", first.n, first.trace)?;
            }
        }
        Ok(())
    }
}

impl Solution {
    fn write(&self, f: &mut Formatter, indent: &str) -> fmt::Result {
        for line in self.pragmas.iter().flat_map(|pragma| pragma.lines()) {
            writeln!(f, "{indent}{line}")?;
        }
        let width = self
            .operations
            .iter()
            .map(|operation| operation.name.chars().count())
            .max()
            .unwrap_or(0);
        self.operations.iter().try_for_each(
            |OperationReport {
                 name,
                 pragma,
                 order,
                 ..
             }| {
                writeln!(
                    f,
                    "{indent}{name:width$}  {pragma}  {}",
                    order.as_deref().unwrap_or("yours, kept")
                )
            },
        )
    }
}

impl Display for FunctionReport {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        writeln!(f, "{}: {}", self.position, self.name)?;
        for OwnClaim { pragma, closes } in &self.claims {
            let remark = if *closes {
                ""
            } else {
                ", though `prove` will leave it open"
            };
            writeln!(f, "  yours, kept{remark}: {pragma}")?;
        }
        if self.is_unbounded() {
            writeln!(f, "  no bound that `prove` will close")?;
        }
        if !self.growth.is_empty() {
            let points = self
                .growth
                .iter()
                .map(|(size, cost)| format!("{cost} at size {size}"));
            writeln!(
                f,
                "    worst cost seen: {}",
                Vec::from_iter(points).join(", ")
            )?;
        }
        if let Some(Obstacle {
            call,
            position,
            reason,
        }) = &self.obstacle
        {
            writeln!(f, "    the obstacle is `{call}` at {position}: {reason}")?;
        }
        self.bounds.iter().try_for_each(|bound| bound.fmt(f))
    }
}

impl Display for Bound {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        let label = match self.standing {
            Standing::Provable => "",
            Standing::Better => "provable, and better on some inputs: ",
            Standing::Tested => "tested only, not proved: ",
        };
        writeln!(f, "  {label}{}", self.pragma)?;
        write!(f, "    {}", self.order)?;
        if let Some(Witness {
            call,
            demand,
            cost,
            bound,
        }) = &self.witness
        {
            match cost == bound {
                true => write!(f, ", met by `{call}`, which costs {cost}")?,
                false => write!(f, ", nearest on `{call}`, which costs {cost} of {bound}")?,
            }
            write!(f, " under `{demand}`")?;
        }
        writeln!(f)
    }
}
