//! The obligations on the potential alone.

use super::measures;
use crate::check::Claim;
use crate::diagnostic::Span;
use crate::gallina::tree::{Binder, Global, Infix, Local, Tactic, Term, Theorem};
use crate::translate::context::{Context, TypeScope};
use crate::translate::cost::files::COST;
use crate::translate::cost::obligation::Obligation;
use crate::typed::types::Type;
use crate::{app, tactic};

pub struct Laws<'a> {
    cx: &'a Context<'a>,
    scope: TypeScope,
    structure: Type,
    version: Local,
    /// Two demands on the version.
    demands: [Local; 2],
    span: Span,
}

/// The laws that a proof by hand may use.
pub fn law_names(cx: &Context) -> Vec<Global> {
    let has_laws = cx.typed.potential.is_some() && cx.typed.structure().is_some();
    Vec::from_iter(has_laws.then(|| cx.top_level(COST, "potential_lub")))
}

impl<'a> Laws<'a> {
    pub fn of(cx: &'a Context<'a>) -> Option<Laws<'a>> {
        let (scope, structure) =
            measures::subject(cx, cx.typed.structure()?, cx.typed.particular());
        let first = cx.typed.functions[cx.typed.operations().first()?.0].span;
        let span = cx.typed.potential.as_ref().map_or(first, |spec| spec.span);
        Some(Laws {
            cx,
            scope,
            structure,
            version: Local::new("q"),
            demands: ["a", "b"].map(Local::new),
            span,
        })
    }

    pub fn bottom(&self) -> Obligation {
        let nothing =
            Term::lib("Approx", "bottom").cast(app!(Term::lib("Approx", "T"), self.demand_type()));
        let statement = Term::equal(
            measures::applied(
                self.cx,
                measures::potential_of_thunk(self.cx),
                &self.version,
                nothing,
            ),
            0,
        );
        let doc = "A version that is never evaluated has no potential.";
        let binders = match self.cx.typed.potential_sees_version() {
            true => [self.scope.binders(), vec![self.version_binder()]].concat(),
            false => self.scope.approx_binders(),
        };
        self.obligation("potential_bottom", binders, statement, doc, None)
    }

    pub fn subadditive(&self) -> Obligation {
        let binders = [self.binders(), self.demand_binders().into()].concat();
        let doc = "Two uses of a version need no more potential together than apart.";
        let obligation = self.obligation(
            "potential_lub",
            binders,
            self.subadditivity(),
            doc,
            Some(Claim::Subadditive),
        );
        let premises = ["Left", "Right"]
            .into_iter()
            .chain(self.premise().map(|_| "Invariant"));
        let premises: Vec<_> = premises.map(Local::new).collect();
        let recurses = self
            .cx
            .typed
            .potential
            .iter()
            .any(|spec| spec.decreasing.is_some());
        let setup = if recurses {
            tactic!["induct_on_version", &self.version]
        } else {
            Tactic::intros(&premises)
        };
        Obligation {
            setup: vec![setup],
            ..obligation
        }
    }

    pub fn least(&self) -> Obligation {
        let statement = Term::equal(self.potential(least(&self.version, self.demand_type())), 0);
        let doc = "A version that is evaluated only to its outermost constructor has no potential.";
        self.obligation(
            "potential_least",
            self.binders(),
            Term::arrows(self.premise(), statement),
            doc,
            Some(Claim::PotentialZero),
        )
    }

    fn subadditivity(&self) -> Term {
        let fits = self
            .demands
            .iter()
            .map(|demand| Term::is_approx(demand, &self.version));
        let apart = Term::sum(self.demands.iter().map(|demand| self.potential(demand)));
        Term::arrows(
            fits.chain(self.premise()),
            Term::infix(Infix::Le, self.potential(self.join()), apart),
        )
    }

    fn join(&self) -> Term {
        Term::lib("Approx", "lub").app(self.demands.iter().map(Term::from))
    }

    fn potential(&self, demand: impl Into<Term>) -> Term {
        measures::applied(self.cx, measures::potential(self.cx), &self.version, demand)
    }

    /// The invariant of the version, if the file has one.
    fn premise(&self) -> Option<Term> {
        self.cx
            .typed
            .invariant
            .as_ref()
            .map(|_| app!(measures::invariant(self.cx), &self.version))
    }

    fn demand_type(&self) -> Term {
        self.cx.approx_type(&self.scope, &self.structure)
    }

    fn version_binder(&self) -> Binder {
        Binder::typed(
            &self.version,
            self.cx.pure_type(&self.scope, &self.structure),
        )
    }

    fn demand_binders(&self) -> [Binder; 2] {
        self.demands
            .each_ref()
            .map(|demand| Binder::typed(demand, self.demand_type()))
    }

    /// `` {A B : Type} `{Approximation A B} (q : Queue A) ``
    fn binders(&self) -> Vec<Binder> {
        [
            self.scope.binders(),
            self.scope.instance_binders(),
            vec![self.version_binder()],
        ]
        .concat()
    }

    fn owner(&self) -> (String, Span) {
        ("potential".to_owned(), self.span)
    }

    fn obligation(
        &self,
        name: &str,
        binders: Vec<Binder>,
        statement: Term,
        doc: &str,
        claim: Option<Claim>,
    ) -> Obligation {
        Obligation {
            theorem: Theorem::new(self.cx.top_level(COST, name), binders, statement),
            owner: self.owner(),
            doc: doc.to_owned(),
            claim,
            setup: vec![tactic!["intros"]],
            uses: Vec::new(),
        }
    }
}

/// `least value`, at the type of demands `ty`.
pub fn least(value: impl Into<Term>, ty: Term) -> Term {
    app!(Term::lib("Approx", "least"), value.into()).cast(ty)
}
