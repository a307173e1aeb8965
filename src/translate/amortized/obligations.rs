//! The obligations that are not claims about one function for any demand.

use super::measures;
use super::operations::{Operations, Use};
use crate::diagnostic::Span;
use crate::gallina::tree::{Binder, Global, Infix, LetKind, Local, Piece, Tactic, Term, Theorem};
use crate::translate::Lemma;
use crate::translate::cost::{Obligation, Search};
use crate::{app, pieces, tactic};

/// A version that an operation evaluates though nothing uses it brings no potential to pay with.
/// Why the operation can pay all the same:
#[derive(PartialEq, Eq)]
pub enum Unused {
    /// It evaluates no version that is not used.
    Suspended,
    /// It makes one version, and pays out of its budget when that is not used.
    Budgeted,
    /// The potential of a version that is only just evaluated is 0.
    Worthless,
}

impl Use<'_> {
    pub fn unused(&self) -> Unused {
        match &self.operation.result.paths()[..] {
            paths if !paths.iter().any(|path| path.is_eager()) => Unused::Suspended,
            [_] => Unused::Budgeted,
            _ => Unused::Worthless,
        }
    }

    pub fn unused_name(&self) -> Global {
        self.name("D_unused")
    }
}

pub fn all(operations: &Operations) -> Vec<Obligation> {
    let search = Search::new(operations.cx);
    let budgeted = operations
        .all
        .iter()
        .filter(|op| op.unused() == Unused::Budgeted);
    let mut all: Vec<_> = budgeted.map(|op| unused(op, &search)).collect();
    let laws = Laws::new(operations);
    all.extend([laws.bottom(), laws.subadditive()]);
    all.extend(
        operations
            .all
            .iter()
            .any(|op| op.unused() == Unused::Worthless)
            .then(|| laws.least()),
    );
    all
}

fn least(value: impl Into<Term>, ty: Term) -> Term {
    app!(Term::lib("Approx", "least"), value.into()).cast(ty)
}

fn unused(op: &Use, search: &Search) -> Obligation {
    let (signature, cx) = (&op.signature, op.signature.cx);
    let demand = least(
        signature.result(),
        cx.approx_type(&signature.scope, &signature.function.result),
    );
    let inequality = Term::let_in(
        LetKind::Plain,
        &signature.out_demand,
        demand,
        op.operation.inequality(signature, []),
    );
    let params = signature.params.iter().enumerate();
    let params = params.map(|(position, name)| {
        Binder::typed(
            name,
            cx.pure_type(&signature.scope, signature.param_type(position)),
        )
    });
    let binders = [
        signature.scope.binders(),
        signature.scope.instance_binders(),
        params.collect(),
    ]
    .concat();
    let premises = op.operation.premises(signature);
    let names: Vec<_> = premises.iter().map(|_| Local::new("Invariant")).collect();
    let (functions, known) = search.scope_of(signature.id);
    let name = &signature.function.name.base;
    Obligation {
        theorem: Theorem::new(
            op.unused_name(),
            binders,
            Term::arrows(premises, inequality),
        ),
        owner: (name.clone(), signature.function.span),
        doc: format!(
            "[{name}] pays out of its budget alone when nothing uses the version that it makes."
        ),
        attempt: pieces!["prove_unused", functions, known],
        setup: vec![
            Tactic::intros(&names),
            tactic![
                "cbv zeta; try rewrite",
                Lemma::DemandEq.name(cx, signature.id)
            ],
        ],
        uses: search.claims_in_reach(signature.id),
    }
}

/// The obligations on the potential alone.
struct Laws<'a> {
    operations: &'a Operations<'a>,
    /// `` {A B : Type} `{Approximation A B} (q : Queue A) ``
    binders: Vec<Binder>,
    approx_binders: Vec<Binder>,
    version: Local,
    demand_type: Term,
}

impl<'a> Laws<'a> {
    fn new(operations: &'a Operations<'a>) -> Laws<'a> {
        let cx = operations.cx;
        let (scope, ty) = measures::general(cx, operations.structure);
        let version = Local::new("q");
        let binders = [
            scope.binders(),
            scope.instance_binders(),
            vec![Binder::typed(&version, cx.pure_type(&scope, &ty))],
        ]
        .concat();
        Laws {
            operations,
            binders,
            approx_binders: scope.approx_binders(),
            version,
            demand_type: cx.approx_type(&scope, &ty),
        }
    }

    fn potential(&self, demand: impl Into<Term>) -> Term {
        app!(measures::potential(self.operations.cx), demand.into())
    }

    /// The invariant of the version, if the file has one.
    fn premise(&self) -> Option<Term> {
        let cx = self.operations.cx;
        cx.typed
            .invariant
            .as_ref()
            .map(|_| app!(measures::invariant(cx), &self.version))
    }

    fn obligation(
        &self,
        name: &str,
        binders: Vec<Binder>,
        statement: Term,
        doc: &str,
        attempt: Vec<Piece>,
    ) -> Obligation {
        let operations = self.operations;
        let first = operations
            .all
            .first()
            .map_or_else(Span::default, |op| op.signature.function.span);
        Obligation {
            theorem: Theorem::new(operations.name(name), binders, statement),
            owner: (
                "potential".to_owned(),
                operations
                    .cx
                    .typed
                    .potential
                    .as_ref()
                    .map_or(first, |spec| spec.span),
            ),
            doc: doc.to_owned(),
            attempt,
            setup: vec![tactic!["intros"]],
            uses: Vec::new(),
        }
    }

    fn bottom(&self) -> Obligation {
        let nothing =
            Term::lib("Approx", "bottom").cast(app!(Term::lib("Approx", "T"), &self.demand_type));
        let statement = Term::equal(
            app!(measures::potential_of_thunk(self.operations.cx), nothing),
            0,
        );
        let doc = "A version that is never evaluated has no potential.";
        self.obligation(
            "potential_bottom",
            self.approx_binders.clone(),
            statement,
            doc,
            pieces!["reflexivity"],
        )
    }

    fn subadditive(&self) -> Obligation {
        let (a, b) = (Local::new("a"), Local::new("b"));
        let binders = [&a, &b].map(|name| Binder::typed(name, &self.demand_type));
        let fits = [&a, &b].map(|name| Term::is_approx(name, &self.version));
        let together = self.potential(app!(Term::lib("Approx", "lub"), &a, &b));
        let bound = Term::infix(
            Infix::Le,
            together,
            Term::sum([self.potential(&a), self.potential(&b)]),
        );
        let statement = Term::arrows(fits.into_iter().chain(self.premise()), bound);
        let doc = "Two uses of a version need no more potential together than apart.";
        let binders = [self.binders.clone(), binders.into()].concat();
        self.obligation(
            "potential_lub",
            binders,
            statement,
            doc,
            pieces!["prove_subadditive", &self.version],
        )
    }

    fn least(&self) -> Obligation {
        let statement = Term::equal(
            self.potential(least(&self.version, self.demand_type.clone())),
            0,
        );
        let doc = "A version that is evaluated only to its outermost constructor has no potential.";
        let attempt = pieces!["prove_least_potential", &self.version];
        self.obligation(
            "potential_least",
            self.binders.clone(),
            Term::arrows(self.premise(), statement),
            doc,
            attempt,
        )
    }
}
