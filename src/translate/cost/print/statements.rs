//! Statements: of facts, of what proofs take from `Correct.v`, and of open paths.

use super::terms::Writer;
use crate::app;
use crate::gallina::tree::{self as rocq, Binder, BinderKind, Infix, LetKind, Local, Pattern};
use crate::reason::Topic;
use crate::reason::logic::code::{Code, Run};
use crate::reason::logic::sort;
use crate::reason::logic::term::Term;
use crate::reason::path::proof::{Gap, Invocation};
use crate::translate::context::APPROXIMATION_BINDERS;
use crate::translate::subject::mentions;
use crate::typed::types::Type;

fn tick(name: &'static str) -> rocq::Term {
    rocq::Term::lib("Demand", name)
}

impl Writer<'_> {
    /// `{A B} `{Approximation A B}`, or the pure types alone.
    pub fn type_binders(&self, has_demands: bool) -> Vec<Binder> {
        match has_demands {
            true => [self.scope.binders(), self.scope.instance_binders()].concat(),
            false => self.scope.pure_binders(),
        }
    }

    /// The same with nothing implicit, for a statement that is itself a type.
    pub fn explicit_type_binders(&self, has_demands: bool) -> Vec<Binder> {
        let scope = &self.scope;
        let types = if has_demands {
            scope.binders()
        } else {
            scope.pure_binders()
        };
        let instances = scope
            .pure
            .iter()
            .zip(&scope.approx)
            .filter(|_| has_demands)
            .flat_map(|(pure, approx)| {
                let class = |name| rocq::Term::lib("Approx", name);
                let classes: [rocq::Term; APPROXIMATION_BINDERS] = [
                    app!(class("LessDefined"), approx),
                    app!(class("Lub"), approx),
                    app!(class("Exact"), pure, approx),
                    app!(class("Least"), pure, approx),
                    app!(class("Approximation"), pure, approx),
                ];
                classes.map(|class| Binder::typed(&Local::new("H"), class))
            });
        types
            .into_iter()
            .map(|binder| binder.with_kind(BinderKind::Explicit))
            .chain(instances)
            .collect()
    }

    /// The arguments for [`Writer::type_binders`].
    pub fn type_arguments(&self, types: &[Type], has_demands: bool) -> Vec<rocq::Term> {
        // The variable of a `Fixpoint` has no argument scopes, in which `*` would be a product.
        let spelt = |ty: rocq::Term| match ty {
            rocq::Term::Infix(Infix::Product, left, right) => {
                app!(rocq::Term::rocq("Datatypes", "prod"), *left, *right)
            }
            other => other,
        };
        let mut args = Vec::from_iter(
            self.cx
                .pure_types(&self.scope, types)
                .into_iter()
                .map(spelt),
        );
        if has_demands {
            args.extend(self.cx.approx_types(&self.scope, types));
            args.extend(vec![rocq::Term::Hole; APPROXIMATION_BINDERS * types.len()]);
        }
        args
    }

    pub fn invocation(&self, code: &Code, call: &Invocation) -> rocq::Term {
        let function = &code.functions[&call.function];
        let own = self.cx.function_scope(function.id);
        let open = |shown: &dyn Fn(usize) -> bool| {
            Vec::from_iter((0..call.types.len()).filter(|index| !shown(*index)))
        };
        let pure = open(&|index| function.types.iter().any(|ty| mentions(ty, index))).into_iter();
        let pure = pure.map(|index| {
            rocq::Term::named(
                &own.pure[index],
                self.cx.pure_type(&self.scope, &call.types[index]),
            )
        });
        let approx = open(&|index| mentions(&function.result, index)).into_iter();
        let approx = approx.map(|index| {
            rocq::Term::named(
                &own.approx[index],
                self.cx.approx_type(&self.scope, &call.types[index]),
            )
        });
        rocq::Term::from(self.cx.demand(function.id))
            .app(pure.chain(approx))
            .app(call.args.iter().map(|arg| self.term(*arg)))
    }

    /// What a fact says of the variables of its topic.
    pub fn fact(&self, code: &Code, topic: &Topic, statement: Term) -> rocq::Term {
        let (cost, inputs) = (Local::new("cost"), Local::new("inputs"));
        let conclusion = match (&topic.run, topic.outputs.split_first()) {
            (Some(run), Some((own, demands))) => {
                self.define(*own, &cost);
                for (place, demand) in demands.iter().enumerate() {
                    let later = place + 1..demands.len();
                    let prefix = later.fold(rocq::Term::from(&inputs), |all, _| {
                        app!(rocq::Term::rocq("Datatypes", "fst"), all)
                    });
                    self.define(
                        *demand,
                        if place > 0 {
                            app!(rocq::Term::rocq("Datatypes", "snd"), prefix)
                        } else {
                            prefix
                        },
                    );
                }
                let post = rocq::Term::fun(
                    [Binder::bare(&cost), Binder::bare(&inputs)],
                    self.term(statement),
                );
                app!(
                    rocq::Term::lib("Steps", "Step.After"),
                    self.invocation(code, run),
                    post
                )
            }
            _ => self.term(statement),
        };
        let fits = topic
            .fits
            .iter()
            .map(|(demand, value)| self.is_approx(*demand, *value));
        rocq::Term::arrows(fits, conclusion)
    }

    /// `fD args outD = body`, with a `Step.Case` around each `match`.
    pub fn steps(&self, code: &Code, call: &Invocation, run: &Run) -> rocq::Term {
        rocq::Term::equal(self.invocation(code, call), self.run(code, run))
    }

    fn run(&self, code: &Code, run: &Run) -> rocq::Term {
        match run {
            Run::Tick(rest) => {
                rocq::Term::infix(Infix::Then, tick("Tick.tick"), self.run(code, rest))
            }
            Run::Return(demands) => app!(
                tick("Tick.ret"),
                rocq::Term::tuple(demands.iter().map(|demand| self.term(*demand)))
            ),
            Run::Call(function, types, args) => self.invocation(
                code,
                &Invocation {
                    function: *function,
                    types: types.clone(),
                    args: args.clone(),
                },
            ),
            Run::Bind(first, outputs, rest) => {
                let pattern =
                    Pattern::tuple(outputs.iter().map(|output| self.local(*output).into()));
                let types = outputs
                    .iter()
                    .map(|output| self.sort(&self.terms.sort(*output)));
                let mut first_term = self.run(code, first);
                if first.has_no_end() {
                    first_term = first_term.cast(app!(tick("Tick"), rocq::Term::product(types)));
                }
                rocq::Term::let_in(LetKind::Tick, pattern, first_term, self.run(code, rest))
            }
            Run::Case(scrutinee, arms) => {
                let name = self
                    .terms
                    .variable("s", (*self.terms.sort(*scrutinee)).clone());
                let rows = arms.iter().map(|(fields, arm)| {
                    Some((
                        fields.iter().copied().map(Some).collect(),
                        self.run(code, arm),
                    ))
                });
                let body = rocq::Term::fun(
                    [Binder::bare(&self.local(name))],
                    self.cases(name, rows.collect(), None),
                );
                app!(
                    rocq::Term::lib("Steps", "Step.Case"),
                    self.term(*scrutinee),
                    body
                )
            }
        }
    }

    /// `fD_approx`, over the function's own parameters.
    pub fn inputs_fit(&self, code: &Code, call: &Invocation) -> rocq::Term {
        let (demand, args) = call
            .args
            .split_last()
            .expect("the last argument is the demand");
        let result = self
            .terms
            .call(call.function, &sort::variables(call.types.len()), args);
        let tracked = code.functions[&call.function]
            .tracked()
            .map(|position| self.term(args[position]));
        let inputs = rocq::Term::is_approx(
            app!(tick("Tick.val"), self.invocation(code, call)),
            rocq::Term::tuple(tracked),
        );
        rocq::Term::arrows([self.is_approx(*demand, result)], inputs)
    }

    /// `forall variables, what is known -> goal`
    pub fn gap(&self, code: &Code, gap: &Gap) -> rocq::Term {
        let fits = gap
            .fits
            .iter()
            .map(|(demand, value, _)| self.is_approx(*demand, *value));
        let calls = gap.calls.iter().map(|(call, cost, inputs, _)| {
            let results = app!(
                tick("Tick.MkTick"),
                self.term(*cost),
                rocq::Term::tuple(self.known(inputs))
            );
            rocq::Term::equal(self.invocation(code, call), results)
        });
        let premises = gap
            .premises
            .iter()
            .map(|premise| self.term(premise.statement));
        rocq::Term::forall(
            self.binders(&gap.variables),
            rocq::Term::arrows(fits.chain(calls).chain(premises), self.term(gap.goal)),
        )
    }
}
