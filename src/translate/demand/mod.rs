//! Demand functions: `fD` for each core function.

pub mod body;
pub mod derivation;
pub mod equations;
pub mod instances;
pub mod plan;

pub use plan::Plan;

use super::descent;
use crate::app;
use body::{Body, result_type};
use instances::Instances;

use super::forward::Forward;
use super::recursion::Route;
use super::subject::{Form, Links, Side};
use crate::core::tree::Type;
use crate::gallina::tree::{Definition, Local, Sentence, Term};

impl Plan<'_> {
    /// The definition under the function's final name, with a body made from its parameters.
    fn definition(
        &self,
        instances: &Instances,
        body: impl FnOnce(&[Local]) -> Term,
    ) -> (Definition, Vec<Local>) {
        let subject = self.subject;
        let (params, binders) = subject.parameters(Side::Pure);
        let all = [
            subject.types.binders(),
            instances.binders(subject),
            binders,
            vec![self.demand_binder()],
        ];
        let result = result_type(
            subject,
            &subject.tracked_types(subject.id, &subject.types.variables()),
        );
        let name = subject.cx.demand(subject.id).clone();
        (
            Definition::new(name, all.concat(), Some(result), body(&params)),
            params,
        )
    }

    fn member(&self, instances: &Instances) -> Definition {
        let links = self.links();
        let (definition, params) = self.definition(instances, |params| self.body(params, &links));
        let decreasing = self
            .subject
            .function
            .decreasing
            .map(|position| params[position].clone());
        Definition {
            decreasing,
            ..definition
        }
    }

    fn unrolled(&self, instances: &Instances) -> Option<Vec<Sentence>> {
        let (subject, links) = (self.subject, self.links());
        subject.function.descent.as_ref()?;
        let (definition, params) = self.definition(instances, |params| self.body(params, &links));
        let (arity, times) = (params.len() + 1, descent::succ(subject.measure(&params)?));
        let step = subject.step(&definition.name, &[Side::Pure, Side::Approx]);
        let idle = app!(
            Term::lib("Demand", "Tick.ret"),
            Term::lib("Approx", "bottom")
        );
        let body = descent::unroll(step, arity, idle, times)
            .app(descent::last_parameters(&definition, arity));
        Some(vec![
            descent::step(subject.cx, &definition, arity, &links),
            Definition { body, ..definition }.into(),
        ])
    }

    fn links(&self) -> Links {
        self.subject
            .links(|id| format!("{}'", self.subject.cx.demand(id).base()))
    }

    fn open(&self, instances: &Instances) -> Definition {
        let subject = self.subject;
        let links = self.links();
        let (definition, params) = self.definition(instances, |params| self.body(params, &links));
        let enclosing = subject
            .recursion
            .enclosing(subject.id)
            .iter()
            .map(|target| {
                let result: Type = subject
                    .cx
                    .core
                    .function(target.function)
                    .result
                    .instantiate(&target.type_args);
                let free = subject.free_types(target);
                let operands = free
                    .iter()
                    .map(|ty| subject.ty(Side::Pure, ty))
                    .chain([subject.ty(Side::Approx, &result)]);
                Term::arrows(
                    operands,
                    result_type(
                        subject,
                        &subject.tracked_types(target.function, &target.type_args),
                    ),
                )
            });
        let decreasing = subject
            .function
            .decreasing
            .map(|position| params[position].clone());
        let free = params.len() + 1 - subject.recursion.fixed(subject.id);
        let name = subject.cx.derived(&definition.name, "_");
        links.open(
            Definition {
                name,
                decreasing,
                ..definition
            },
            free,
            enclosing,
        )
    }

    fn closed(&self, instances: &Instances) -> Definition {
        let subject = self.subject;
        let call = subject.own_call();
        let route = Route::Open(subject.recursion.passed(&subject.recursion.target(&call)));
        let links = Links::closed();
        let body = |params: &[Local]| {
            let mut body = Body::new(Forward::new(subject, Form::Plain, params), &links);
            body.call_by(&call, route, true)
                .app([Term::from(&self.demand)])
        };
        self.definition(instances, body).0
    }
}

/// The demand functions of a group.
pub fn definitions(nested: &[Plan], roots: &[Plan], instances: &Instances) -> Vec<Sentence> {
    if let Some(unrolled) = roots[0].unrolled(instances) {
        return unrolled;
    }
    let open = nested.iter().map(|plan| plan.open(instances).into());
    let members = Sentence::Definitions(roots.iter().map(|plan| plan.member(instances)).collect());
    let closed = nested
        .iter()
        .rev()
        .map(|plan| plan.closed(instances).into());
    open.chain([members]).chain(closed).collect()
}
