//! What the definition of a demand function and its proof both start from.

use super::body::Body;
use super::derivation::{Demand, Derivation};
use super::equations;
use crate::gallina::tree::{Binder, Local, Term};
use crate::translate::forward::Forward;
use crate::translate::subject::{Form, Links, Side, Subject};
use crate::translate::tidy::tidy;

/// A function with the result of the demand equations on its body.
pub struct Plan<'a> {
    pub subject: &'a Subject<'a>,
    /// `outD`
    pub demand: Local,
    pub derivation: Derivation<'a>,
}

impl<'a> Plan<'a> {
    pub fn of(subject: &'a Subject<'a>) -> Plan<'a> {
        let demand = Local::new("outD");
        let given = Demand::Var(demand.clone());
        let derivation =
            equations::derive(subject.cx.core, &subject.shape, &subject.shape.body, &given);
        Plan {
            subject,
            demand,
            derivation,
        }
    }

    /// The body of `fD`, over `params` and [`Plan::demand`].
    pub fn body(&self, params: &[Local], links: &Links) -> Term {
        let mut body = Body::new(Forward::new(self.subject, Form::Plain, params), links);
        tidy(body.scope(&self.subject.shape.body, &self.derivation))
    }

    /// `(outD : ...)`
    pub fn demand_binder(&self) -> Binder {
        Binder::typed(
            &self.demand,
            self.subject.ty(Side::Approx, &self.subject.function.result),
        )
    }
}
