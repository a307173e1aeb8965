//! Claims tested by search, without Rocq. A claim that survives is not thereby true.

pub mod claims;
mod curves;
pub mod inputs;
pub mod lab;
mod obligations;
mod plot;
pub mod properties;
mod report;
pub mod search;
mod shrink;
mod subject;
mod tally;
pub mod traces;
mod vacuity;

pub use curves::Panel;
pub use lab::Settings;
pub use plot::svg;
pub use report::{Claim, Counterexample, Finding, Replay, Status, summary, table};
pub use subject::Subject;
pub use tally::Tally;
pub use traces::{Family, Member, Replayed, ReplayedStep, TraceError, defeating_family, replay};
pub use vacuity::vacuous;

use crate::eval::{Shape, qualified, translated};
use crate::typed::tree::FunId;
use claims::Claims;
use lab::Lab;
use traces::{Sample, Structure};

/// Tests the claims of one program. It recurses on values, so it needs [`crate::stack::on_large_stack`].
pub struct Checker<'p> {
    lab: Lab<'p>,
    traces: Vec<Sample>,
}

impl<'p> Checker<'p> {
    pub fn new(subject: Subject<'p>, settings: Settings) -> Checker<'p> {
        Checker {
            lab: Lab::new(subject, settings),
            traces: Vec::new(),
        }
    }

    /// Tests every claim and obligation, and hands over each finding as soon as it is made.
    pub fn test(&mut self, mut report: impl FnMut(Finding)) {
        for id in translated(self.lab.subject.typed) {
            self.test_function(id).into_iter().for_each(&mut report);
        }
        self.test_structure(report);
    }

    /// Tests these claims, and those that are tested in one search with them.
    pub fn test_some(&mut self, claims: &[Claim]) -> Vec<Finding> {
        let owners = Vec::from_iter(claims.iter().map(|claim| claim.function()));
        let functions = translated(self.lab.subject.typed).filter(|id| owners.contains(&Some(*id)));
        let mut findings = Vec::from_iter(functions.flat_map(|id| self.test_function(id)));
        if owners.contains(&None) {
            self.test_structure(|finding| findings.push(finding));
        }
        findings
    }

    fn test_function(&mut self, id: FunId) -> Vec<Finding> {
        let claims = Claims::new(&self.lab, id);
        claims.map_or_else(Vec::new, |claims| claims.test(&mut self.lab, id))
    }

    fn test_structure(&mut self, mut report: impl FnMut(Finding)) {
        let structures =
            [Shape::NAT, Shape::ELEMENT].map(|element| Structure::new(&self.lab, element));
        let [Some(of_numbers), Some(of_elements)] = structures else {
            return;
        };
        let Some(first) = of_numbers.operations.first() else {
            return;
        };
        let tested = traces::test(&mut self.lab, &of_numbers);
        let names = of_numbers
            .operations
            .iter()
            .map(|operation| qualified(&operation.function.name));
        report(Finding {
            claim: Claim::Amortized,
            span: first.budget.span,
            title: format!("{}: amortized", Vec::from_iter(names).join(", ")),
            status: tested.status,
        });
        self.traces = tested.samples;
        obligations::test(&mut self.lab, &of_elements, &tested.reached)
            .into_iter()
            .for_each(report);
    }

    /// Measures the panels of a plot: two for each function with a `cost` claim, and one for the
    /// traces that [`Checker::test`] ran.
    pub fn panels(&mut self) -> Vec<Panel> {
        let mut panels = Vec::new();
        for id in translated(self.lab.subject.typed) {
            if let Some(claims) = Claims::new(&self.lab, id) {
                panels.extend(curves::of_claims(&mut self.lab, &claims));
            }
        }
        panels.extend((!self.traces.is_empty()).then(|| curves::of_traces(&self.traces)));
        panels
    }
}

/// Every finding about a program, in the order of the source.
pub fn findings(subject: Subject, settings: Settings) -> Vec<Finding> {
    let mut findings = Vec::new();
    Checker::new(subject, settings).test(|finding| findings.push(finding));
    findings
}
