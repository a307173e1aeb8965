//! The obligations on the potential alone.

use std::collections::HashMap;

use super::measures;
use crate::diagnostic::Span;
use crate::gallina::tree::{
    Binder, Global, Infix, Local, Piece, Tactic, Term, Theorem, TheoremKind, Unit,
};
use crate::translate::context::{Context, TypeScope};
use crate::translate::cost::files::{COST, SEARCH};
use crate::translate::cost::obligation::Obligation;
use crate::translate::cost::statement::approximations;
use crate::typed::tree::Measure;
use crate::typed::types::Type;
use crate::{app, pieces, tactic};

pub struct Laws<'a> {
    cx: &'a Context<'a>,
    scope: TypeScope,
    structure: Type,
    version: Local,
    /// Two demands on the version.
    demands: [Local; 2],
    span: Span,
}

/// The laws that the proof of a claim may use.
pub fn law_names(cx: &Context) -> Vec<Global> {
    Vec::from_iter(law_facts(cx).map(|_| cx.top_level(COST, "potential_lub")))
}

/// What the search finds of [`law_names`].
pub fn law_facts(cx: &Context) -> Option<Global> {
    cx.typed.potential.as_ref()?;
    cx.typed
        .structure()
        .map(|_| cx.top_level(SEARCH, "potential_facts"))
}

/// The start of `Search.v`. `written` gives the user's proof of a theorem.
pub fn search_laws(cx: &Context, written: &HashMap<Global, Global>) -> Option<Unit> {
    let (facts, laws) = (law_facts(cx)?, Laws::of(cx)?);
    let types = laws
        .scope
        .pure
        .iter()
        .map(|ty| Binder::typed(ty, laws.scope.sort()));
    let binders = types
        .chain(approximations(&laws.scope))
        .chain([laws.version_binder()])
        .chain(laws.demand_binders());
    let key = Term::Tuple(vec![laws.join(), Term::from(&laws.version)]);
    let statement = Term::forall(
        binders,
        app!(
            Term::lib("CostFacts", "Auto.About"),
            key,
            laws.subadditivity()
        ),
    );
    let search = match written.get(&cx.top_level(COST, "potential_lub")) {
        Some(proof) => tactic![
            "search_for",
            statement,
            "by first [by_hand",
            proof.explicit(),
            "| subadditive_fact]"
        ],
        None => tactic!["search_for", statement, "by subadditive_fact"],
    };
    let theorem = Theorem::new(facts, Vec::new(), Term::lib("CostFacts", "Auto.Facts"));
    Some(Unit {
        modules: Vec::new(),
        owner: Some(laws.owner()),
        sentences: vec![theorem.proved(TheoremKind::Transparent, vec![search])],
    })
}

impl<'a> Laws<'a> {
    pub fn of(cx: &'a Context<'a>) -> Option<Laws<'a>> {
        let (scope, structure) = measures::general(cx, cx.typed.structure()?);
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
        let statement = Term::equal(app!(measures::potential_of_thunk(self.cx), nothing), 0);
        let doc = "A version that is never evaluated has no potential.";
        self.obligation(
            "potential_bottom",
            self.scope.approx_binders(),
            statement,
            doc,
            pieces!["reflexivity"],
        )
    }

    pub fn subadditive(&self) -> Obligation {
        let binders = [self.binders(), self.demand_binders().into()].concat();
        let doc = "Two uses of a version need no more potential together than apart.";
        let attempt = match law_facts(self.cx) {
            Some(facts) => pieces!["by_search", facts],
            None => pieces!["intros; reflexivity"],
        };
        let obligation =
            self.obligation("potential_lub", binders, self.subadditivity(), doc, attempt);
        let premises = ["Left", "Right"]
            .into_iter()
            .chain(self.premise().map(|_| "Invariant"));
        let premises: Vec<_> = premises.map(Local::new).collect();
        let recurses = self
            .cx
            .typed
            .potential
            .iter()
            .any(|spec| measures::recurses(spec, Measure::Potential));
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
        let attempt = pieces!["prove_least_potential", &self.version];
        self.obligation(
            "potential_least",
            self.binders(),
            Term::arrows(self.premise(), statement),
            doc,
            attempt,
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
        app!(measures::potential(self.cx), demand.into())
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
        attempt: Vec<Piece>,
    ) -> Obligation {
        Obligation {
            theorem: Theorem::new(self.cx.top_level(COST, name), binders, statement),
            owner: self.owner(),
            doc: doc.to_owned(),
            attempt,
            setup: vec![tactic!["intros"]],
            uses: Vec::new(),
        }
    }
}

/// `least value`, at the type of demands `ty`.
pub fn least(value: impl Into<Term>, ty: Term) -> Term {
    app!(Term::lib("Approx", "least"), value.into()).cast(ty)
}
