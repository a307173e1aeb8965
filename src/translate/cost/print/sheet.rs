//! One file's worth of lemmas, and the names that they have there.

use crate::reason::logic::code::Function;
use std::cell::RefCell;

use indexmap::IndexMap;
use rustc_hash::{FxHashMap, FxHashSet};

use super::gauges::{self, Definitions};
use super::terms::{Gauges, Writer};
use crate::gallina::tree::{self as rocq, Global, Local, Sentence, Theorem, TheoremKind};
use crate::reason::logic::sort;
use crate::reason::logic::term::{Body, DefId, Definition, Origin, Term};
use crate::reason::path::proof::{FactId, Invocation};
use crate::reason::{Prover, Subject, Topic};
use crate::translate::approx;
use crate::translate::context::{Context, CtorLemma};
use crate::translate::proof::theorems::Lemma;
use crate::typed::types::CtorId;
use crate::{app, pieces};

/// A lemma that has been written.
#[derive(Clone)]
pub struct Written {
    pub name: Global,
    /// The claims that it takes as premises.
    pub premises: Vec<FactId>,
    /// If it is a part of a nested function's lemma.
    pub bundle: Option<Bundle>,
    /// If its function has a measure: the lemma that has it below any bound.
    pub bounded: Option<Global>,
}

#[derive(Clone)]
pub struct Bundle {
    pub members: Vec<FactId>,
    /// The facts about the enclosing functions, which it takes as premises too.
    pub roots: Vec<FactId>,
}

pub struct Sheet<'a> {
    pub cx: &'a Context<'a>,
    pub prover: &'a Prover<'a>,
    pub gauges: RefCell<Gauges>,
    /// The variable that holds what is taken from `Correct.v`, and its type, unless that file is
    /// imported.
    pub given: Option<(Local, Global)>,
    /// The fields of that record, each under the lemma that fills it.
    pub taken: RefCell<IndexMap<Global, (Global, rocq::Term)>>,
    /// Definitions and lemmas that cite nothing of `Correct.v`.
    pub preamble: RefCell<Vec<Sentence>>,
    pub written: FxHashMap<FactId, Written>,
    /// The statements of the paths that an open claim leaves.
    pub paths: Vec<Global>,
    pub names: RefCell<FxHashSet<String>>,
    auxiliary: RefCell<FxHashMap<Global, Global>>,
}

impl<'a> Sheet<'a> {
    /// `reserved` are names that the file has for something else.
    pub fn new(
        cx: &'a Context<'a>,
        prover: &'a Prover<'a>,
        imports_correct: bool,
        reserved: FxHashSet<String>,
    ) -> Sheet<'a> {
        let mut sheet = Sheet {
            cx,
            prover,
            gauges: RefCell::new(gauges::published(cx, prover.terms).1),
            given: None,
            taken: RefCell::default(),
            preamble: RefCell::default(),
            written: FxHashMap::default(),
            paths: Vec::new(),
            names: RefCell::new(reserved),
            auxiliary: RefCell::default(),
        };
        sheet.given = (!imports_correct).then(|| (Local::new("given"), sheet.name("Given")));
        sheet
    }

    pub fn name(&self, wanted: &str) -> Global {
        self.cx.private_name(&mut self.names.borrow_mut(), wanted)
    }

    pub fn writer(&self, topic: &Topic) -> Writer<'_> {
        let described = match topic.subject {
            Subject::Descent(id) => Some(id),
            _ => None,
        };
        let function = topic
            .subject
            .function()
            .or(described)
            .and_then(|id| self.prover.code.functions.get(&id));
        let is_general = topic.types == sort::variables(topic.types.len())
            && !matches!(topic.subject, Subject::Both(..));
        let scope = match function.filter(|_| is_general) {
            Some(function) => self.cx.function_scope(function.id),
            None => self.cx.numbered_scope(topic.generics),
        };
        Writer::new(self.cx, self.prover.terms, scope, &self.gauges)
    }

    fn function_writer(&self, id: DefId) -> Writer<'_> {
        let scope = self.cx.function_scope(self.prover.code.functions[&id].id);
        Writer::new(self.cx, self.prover.terms, scope, &self.gauges)
    }

    /// Defines the gauges in these terms.
    pub fn define_gauges(&self, statements: &[Term]) {
        let (cx, terms) = (self.cx, self.prover.terms);
        let definitions = Definitions {
            cx,
            terms,
            gauges: &self.gauges,
        };
        let is_anonymous = |definition: &Definition| {
            matches!(definition.origin, Origin::Match | Origin::Suspended(_))
        };
        for (id, _) in terms
            .reachable(statements, is_anonymous)
            .into_iter()
            .filter_map(|part| terms.called(part))
        {
            let mut name = |id: DefId| self.name(&gauges::suggested_name(cx, terms, id));
            definitions.define(id, &mut name, &mut self.preamble.borrow_mut());
        }
    }

    fn own_call(&self, id: DefId) -> Invocation {
        let types = sort::variables(self.prover.terms.definition(id).generics);
        Invocation {
            function: id,
            types,
            args: self.prover.code.functions[&id].params.clone(),
        }
    }

    /// `f_eq`, `f_falls`, `fD_eq` or `fD_approx`, with nothing implicit.
    pub fn correctness(&self, id: DefId, lemma: Lemma) -> rocq::Term {
        let (terms, code) = (self.prover.terms, self.prover.code);
        let name = lemma.name(self.cx, code.functions[&id].id);
        let Some((given, _)) = &self.given else {
            return name.explicit();
        };
        let mut taken = self.taken.borrow_mut();
        let (field, _) = taken.entry(name.clone()).or_insert_with(|| {
            let (writer, call, definition) = (
                self.function_writer(id),
                self.own_call(id),
                terms.definition(id),
            );
            let (params, statement) = match definition.body.get() {
                Some(Body::Equals(body)) if lemma == Lemma::PureEq => {
                    let own = terms.call(id, &call.types, definition.params.clone());
                    (&definition.params, writer.term(terms.equal(own, *body)))
                }
                _ => match (lemma, &code.functions[&id]) {
                    (
                        Lemma::Falls,
                        Function {
                            descent: Some(descent),
                            ..
                        },
                    ) => (&definition.params, writer.term(descent.falls)),
                    (Lemma::DemandEq, Function { run: Some(run), .. }) => {
                        (&call.args, writer.steps(code, &call, run))
                    }
                    _ => (&call.args, writer.inputs_fit(code, &call)),
                },
            };
            let binders = [
                writer.explicit_type_binders(!matches!(lemma, Lemma::PureEq | Lemma::Falls)),
                writer.binders(params),
            ]
            .concat();
            (
                self.name(&format!("given_{}", name.base())),
                rocq::Term::forall(binders, statement),
            )
        });
        app!(field.explicit(), given)
    }

    /// The lemma that gives the body of a demand function. With a measure, it only restates `fD_eq`.
    pub fn steps(&self, id: DefId) -> Global {
        let (code, function) = (self.prover.code, &self.prover.code.functions[&id]);
        let demand = self.cx.demand(function.id);
        self.auxiliary(
            demand.clone(),
            &format!("{}_steps", demand.base()),
            |name| {
                let (writer, call) = (self.function_writer(id), self.own_call(id));
                let run = function
                    .run
                    .as_ref()
                    .expect("only a body that is known is entered");
                let binders = [writer.type_binders(true), writer.binders(&call.args)].concat();
                let statement = writer.steps(code, &call, run);
                if function.descent.is_some() {
                    let statement = rocq::Term::arrows([statement.clone()], statement);
                    return Theorem::new(name, binders, statement).proved(
                        TheoremKind::Lemma,
                        vec![crate::tactic!["exact (fun same => same)"]],
                    );
                }
                let split = function
                    .decreasing
                    .map(|position| pieces!["destruct", &writer.local(call.args[position]), ";"]);
                let script = vec![rocq::Tactic::Run(
                    [split.unwrap_or_default(), pieces!["Step.by_conversion"]].concat(),
                )];
                Theorem::new(name, binders, statement).proved(TheoremKind::Lemma, script)
            },
        )
    }

    /// A lemma about a constructor. Those of `Correct.v` are quickly proved again.
    pub fn about(&self, ctor: CtorId, lemma: CtorLemma) -> Global {
        let original = self.cx.ctor_lemma(ctor, lemma);
        if self.given.is_none() || original.home() == rocq::Home::Library {
            return original;
        }
        self.auxiliary(
            original.clone(),
            &format!("given_{}", original.base()),
            |name| {
                let same = approx::ctor_facts(self.cx, ctor)
                    .into_iter()
                    .find_map(|sentence| match sentence {
                        Sentence::Theorems(kind, mut theorems, script)
                            if theorems[0].name == original =>
                        {
                            Some(
                                Theorem {
                                    name: name.clone(),
                                    ..theorems.remove(0)
                                }
                                .proved(kind, script),
                            )
                        }
                        _ => None,
                    });
                same.expect("each constructor has each lemma")
            },
        )
    }

    fn auxiliary(
        &self,
        key: Global,
        wanted: &str,
        write: impl FnOnce(Global) -> Sentence,
    ) -> Global {
        let make = || {
            let name = self.name(wanted);
            self.preamble.borrow_mut().push(write(name.clone()));
            name
        };
        self.auxiliary
            .borrow_mut()
            .entry(key)
            .or_insert_with(make)
            .clone()
    }
}
