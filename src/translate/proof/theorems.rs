//! The statements of the correctness theorems, and their proofs from `Derived`.

use super::chain::{order, tupled};
use crate::core::tree::{Call, FunId, Type};
use crate::gallina::tree::{
    Binder, Global, Infix, LetKind, Local, Pattern, Sentence, Tactic, Term, Theorem, TheoremKind,
};
use crate::translate::context::{APPROXIMATION_BINDERS, CORRECT, Context};
use crate::translate::demand::Plan;
use crate::translate::forward::Forward;
use crate::translate::recursion::{Route, Target};
use crate::translate::subject::{Form, Links, Side, Subject, mentions};
use crate::{app, tactic};

/// What `Correct.v` proves of each function.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Lemma {
    PureEq,
    DemandEq,
    Derived,
    DerivedOpen,
    Falls,
    ClairvoyantApprox,
    DemandApprox,
    Spec,
    Minimal,
    Mono,
}

impl Lemma {
    /// The five correctness theorems.
    pub const THEOREMS: [Lemma; 5] = [
        Lemma::ClairvoyantApprox,
        Lemma::DemandApprox,
        Lemma::Spec,
        Lemma::Minimal,
        Lemma::Mono,
    ];

    pub fn name(self, cx: &Context, id: FunId) -> Global {
        let (base, suffix) = match self {
            Lemma::PureEq => (cx.function(id), "_eq"),
            Lemma::DemandEq => (cx.demand(id), "_eq"),
            Lemma::Derived => (cx.function(id), "_derived"),
            Lemma::DerivedOpen => (cx.function(id), "_derived_"),
            Lemma::Falls => (cx.function(id), "_falls"),
            Lemma::ClairvoyantApprox => (cx.clairvoyant(id), "_approx"),
            Lemma::DemandApprox => (cx.demand(id), "_approx"),
            Lemma::Spec => (cx.demand(id), "_spec"),
            Lemma::Minimal => (cx.demand(id), "_minimal"),
            Lemma::Mono => (cx.demand(id), "_mono"),
        };
        cx.derived_in(CORRECT, base, suffix)
    }
}

/// `A`, `B`, and their instances.
const ARGUMENTS_PER_TYPE: usize = 2 + APPROXIMATION_BINDERS;

/// The proof of `Derived` for a call.
pub fn derived_fact(forward: &mut Forward, links: &Links, call: &Call, route: Route) -> Term {
    let subject = forward.subject;
    let name = |target: &Target, is_open: bool| {
        let lemma = if is_open {
            Lemma::DerivedOpen
        } else {
            Lemma::Derived
        };
        let lemma = lemma.name(subject.cx, target.function);
        // Inside its own `Fixpoint` the lemma is a hypothesis, which has no implicit arguments.
        match target.type_args.len() * ARGUMENTS_PER_TYPE {
            0 => lemma.into(),
            holes => lemma.explicit().app(vec![Term::Hole; holes]),
        }
    };
    let target = subject.recursion.target(call);
    let head = subject.reach(links, &target, route, &name, &mut |value| {
        forward.value(value, false)
    });
    head.app(forward.values(&call.args[target.fixed.len()..]))
}

/// One of the function's lemmas, on the function's own type parameters.
pub fn instantiated(subject: &Subject, lemma: Lemma, sides: &[Side]) -> Term {
    let (lemma, types) = (
        lemma.name(subject.cx, subject.id),
        subject.types.variables(),
    );
    if types.is_empty() {
        return lemma.into();
    }
    lemma.explicit().app(
        sides
            .iter()
            .flat_map(|side| types.iter().map(|ty| subject.ty(*side, ty))),
    )
}

/// The binders that every theorem about a function begins with.
pub struct Signature<'a> {
    subject: &'a Subject<'a>,
    pub params: Vec<Local>,
    /// The instance of `Approximation` for each type parameter.
    pub laws: Vec<Local>,
    pub binders: Vec<Binder>,
}

/// A function on pure arguments, in the three forms that statements mention.
struct Application<'a> {
    subject: &'a Subject<'a>,
    target: Target,
    args: Vec<Term>,
    /// For each type parameter, whether the arguments leave it open.
    open: Vec<bool>,
    /// For each argument that is not flat: its position, a name for its approximation, its type.
    inputs: Vec<(usize, Local, Type)>,
    /// What stands in the place of `fA`.
    stand_in: Option<Term>,
}

impl<'a> Signature<'a> {
    /// The same with other variables for the parameters.
    pub fn at(&self, params: Vec<Local>) -> Signature<'a> {
        Signature {
            subject: self.subject,
            params,
            laws: Vec::new(),
            binders: Vec::new(),
        }
    }

    pub fn of(subject: &'a Subject<'a>) -> Signature<'a> {
        let (params, binders) = subject.parameters(Side::Pure);
        let laws: Vec<Local> = subject
            .types
            .pure
            .iter()
            .map(|ty| Local::new(format!("Laws{}", ty.hint())))
            .collect();
        let instances = subject.types.instance_binders().into_iter().zip(&laws);
        let instances = instances
            .map(|(binder, name)| Binder {
                name: Some(name.clone()),
                ..binder
            })
            .collect();
        let binders = [subject.types.binders(), instances, binders].concat();
        Signature {
            subject,
            params,
            laws,
            binders,
        }
    }

    fn application(&self) -> Application<'a> {
        let call = self.subject.own_call();
        let args = self.params.iter().map(Term::from).collect();
        Application::new(
            self.subject,
            self.subject.recursion.target(&call),
            args,
            self.subject.open_types(&call),
        )
    }

    pub fn derived(&self) -> Term {
        self.application().derived()
    }

    /// `Derived` with another function for `fA`, and that function as `Derived` takes it.
    pub fn derived_with(&self, function: Term) -> (Term, Term) {
        let application = Application {
            stand_in: Some(function),
            ..self.application()
        };
        (application.derived(), application.run())
    }

    /// `Derived` for an enclosing function, on all values of its free parameters.
    pub fn derived_of(&self, target: &Target) -> Term {
        let subject = self.subject;
        let mut args = Forward::new(subject, Form::Plain, &self.params).values(&target.fixed);
        let free = subject.free_types(target).into_iter().map(|ty| {
            let name = Local::new("x");
            args.push(Term::from(&name));
            Binder::typed(&name, subject.ty(Side::Pure, &ty))
        });
        let free: Vec<Binder> = free.collect();
        let open = vec![true; target.type_args.len()];
        Term::forall(
            free,
            Application::new(subject, target.clone(), args, open).derived(),
        )
    }
}

impl<'a> Application<'a> {
    fn new(
        subject: &'a Subject<'a>,
        target: Target,
        args: Vec<Term>,
        open: Vec<bool>,
    ) -> Application<'a> {
        let callee = subject.cx.core.function(target.function);
        let tracked = callee
            .params
            .iter()
            .enumerate()
            .filter(|(_, var)| !callee.var_type(**var).is_flat());
        let inputs = tracked.map(|(position, var)| {
            let name = format!(
                "{}A",
                callee.variables[var.0].name.as_deref().unwrap_or("z")
            );
            (
                position,
                Local::new(name),
                callee.var_type(*var).instantiate(&target.type_args),
            )
        });
        Application {
            subject,
            inputs: inputs.collect(),
            target,
            args,
            open,
            stand_in: None,
        }
    }

    fn pure(&self) -> Term {
        let types = self
            .subject
            .types
            .args(&self.target.type_args)
            .spelled(self.open.contains(&true));
        self.subject
            .cx
            .pure_call(self.target.function, types, self.args.clone())
    }

    fn demand(&self, demand: Option<&Local>) -> Term {
        let (subject, target) = (self.subject, &self.target);
        let result = &subject.cx.core.function(target.function).result;
        Term::from(subject.cx.demand(target.function))
            .app(subject.named_types(Side::Pure, target, |param| self.open[param]))
            .app(subject.named_types(Side::Approx, target, |param| {
                demand.is_none() || !mentions(result, param)
            }))
            .app(self.args.iter().cloned().chain(demand.map(Term::from)))
    }

    fn clairvoyant(&self) -> Term {
        let mut args = self.args.clone();
        for (position, name, _) in &self.inputs {
            args[*position] = name.into();
        }
        if let Some(function) = &self.stand_in {
            return function.clone().app(args);
        }
        let types = self
            .subject
            .named_types(Side::Approx, &self.target, |param| self.open[param]);
        Term::from(self.subject.cx.clairvoyant(self.target.function))
            .app(types)
            .app(args)
    }

    fn pure_inputs(&self) -> impl Iterator<Item = Term> {
        self.inputs
            .iter()
            .map(|(position, ..)| self.args[*position].clone())
    }

    fn input_names(&self) -> impl Iterator<Item = &Local> {
        self.inputs.iter().map(|(_, name, _)| name)
    }

    /// `fA` on the tuple of its inputs.
    fn run(&self) -> Term {
        let ty = Term::product(
            self.inputs
                .iter()
                .map(|(_, _, ty)| self.subject.ty(Side::Approx, ty)),
        );
        match Pattern::tuple(self.input_names().map(Pattern::from)) {
            Pattern::Var(name) => Term::fun([Binder::typed(&name, ty)], self.clairvoyant()),
            Pattern::Wild => Term::fun([Binder::wild()], self.clairvoyant()),
            pattern => {
                let all = Local::new("inputs");
                Term::fun(
                    [Binder::typed(&all, ty)],
                    Term::let_in(LetKind::Plain, pattern, &all, self.clairvoyant()),
                )
            }
        }
    }

    fn derived(&self) -> Term {
        let exact = |value: Term| app!(Term::lib("Approx", "exact"), value);
        let args = Term::tuple(self.pure_inputs().map(exact));
        app!(
            Term::lib("Derived", "Derived"),
            args,
            exact(self.pure()),
            self.run(),
            self.demand(None)
        )
    }
}

/// The five theorems about a function.
pub fn corollaries(plan: &Plan) -> Vec<Sentence> {
    let subject = plan.subject;
    let signature = Signature::of(subject);
    let call = signature.application();
    let (demand, larger) = (&plan.demand, &Local::new("outD'"));
    let (out, cost) = (&Local::new("out"), &Local::new("cost"));
    let cost_of = |demand| app!(Term::lib("Demand", "Tick.cost"), call.demand(Some(demand)));
    let inputs_of = |demand| app!(Term::lib("Demand", "Tick.val"), call.demand(Some(demand)));
    let fits = |demand: &Local| Term::is_approx(demand, call.pure());
    let post = |body: Term| Box::new(Term::fun([Binder::bare(out), Binder::bare(cost)], body));
    let and = |left, right| Term::infix(Infix::And, left, right);
    let at_most = |left, right| Term::infix(Infix::Le, left, right);

    // Without a lazy parameter there is no input demand to speak of.
    let has_inputs = !call.inputs.is_empty();
    let enough = || {
        Term::less_defined(
            inputs_of(demand),
            Term::tuple(call.input_names().map(Term::from)),
        )
    };
    let approximate = || {
        call.input_names()
            .zip(call.pure_inputs())
            .map(|(name, value)| Term::is_approx(name, value))
    };
    let run = || Box::new(call.clairvoyant());
    let inputs: Vec<Binder> = call
        .inputs
        .iter()
        .map(|(_, name, ty)| Binder::typed(name, subject.ty(Side::Approx, ty)))
        .collect();
    let both = [vec![plan.demand_binder()], inputs.clone()].concat();

    let derived = instantiated(subject, Lemma::Derived, &[Side::Pure, Side::Approx])
        .app(vec![
            Term::Hole;
            (ARGUMENTS_PER_TYPE - 2) * subject.types.pure.len()
        ])
        .app(signature.params.iter().map(Term::from));
    let from = |lemma: &'static str| app!(Term::lib("Derived", lemma), &derived);
    let hypotheses: Vec<Local> = call
        .input_names()
        .map(|name| Local::new(format!("H{}", name.hint())))
        .collect();
    let approximated = || tupled(hypotheses.iter().map(Term::from));
    let (first, second) = (Local::new("Hout"), Local::new("Hinputs"));

    let theorem =
        |lemma: Lemma, binders: Vec<Binder>, statement: Term, intros: Vec<&Local>, proof: Term| {
            let binders = [signature.binders.clone(), binders].concat();
            let intros = (!intros.is_empty()).then(|| Tactic::intros(intros));
            let script = intros
                .into_iter()
                .chain([tactic!["exact", proof]])
                .collect();
            Theorem::new(lemma.name(subject.cx, subject.id), binders, statement)
                .proved(TheoremKind::Theorem, script)
        };

    let runs = Term::Pessimistic(
        run(),
        Box::new(Term::fun([Binder::bare(out), Binder::wild()], fits(out))),
    );
    let total = Term::is_approx(inputs_of(demand), Term::tuple(call.pure_inputs()));
    let reached = and(
        Term::less_defined(demand, out),
        Term::equal(cost, cost_of(demand)),
    );
    let premises = [fits(demand)]
        .into_iter()
        .chain(has_inputs.then(enough))
        .chain(approximate());
    let cheapest = at_most(cost_of(demand), cost.into());
    let minimal = Term::arrows(
        [Term::less_defined(demand, out)],
        if has_inputs {
            and(cheapest, enough())
        } else {
            cheapest
        },
    );
    let grows = and(
        at_most(cost_of(demand), cost_of(larger)),
        Term::less_defined(inputs_of(demand), inputs_of(larger)),
    );
    let larger_binder = Binder {
        name: Some(larger.clone()),
        ..plan.demand_binder()
    };
    vec![
        theorem(
            Lemma::ClairvoyantApprox,
            inputs,
            Term::arrows(approximate(), runs),
            hypotheses.iter().collect(),
            app!(from("Derived_runs"), approximated()),
        ),
        theorem(
            Lemma::DemandApprox,
            vec![plan.demand_binder()],
            Term::arrows([fits(demand)], total),
            vec![&first],
            app!(from("Derived_total"), &first),
        ),
        theorem(
            Lemma::Spec,
            both.clone(),
            Term::arrows(premises, Term::Optimistic(run(), post(reached))),
            [&first]
                .into_iter()
                .chain(has_inputs.then_some(&second))
                .chain(&hypotheses)
                .collect(),
            if has_inputs {
                app!(from("Derived_spec"), &first, &second, approximated())
            } else {
                app!(
                    from("Derived_spec"),
                    &first,
                    app!(from("Derived_total"), &first),
                    order("no_args_le")
                )
            },
        ),
        theorem(
            Lemma::Minimal,
            both,
            Term::arrows(approximate(), Term::Pessimistic(run(), post(minimal))),
            hypotheses.iter().collect(),
            app!(
                from(if has_inputs {
                    "Derived_minimal"
                } else {
                    "Derived_cheapest"
                }),
                demand,
                approximated()
            ),
        ),
        theorem(
            Lemma::Mono,
            vec![plan.demand_binder(), larger_binder],
            Term::arrows([Term::less_defined(demand, larger), fits(larger)], grows),
            vec![&first, &second],
            app!(from("Derived_mono"), &first, &second),
        ),
    ]
}
