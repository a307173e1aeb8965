//! A proof tree as a script.

use crate::reason::bound;
use crate::reason::logic::law;
use std::cell::Cell;

use rustc_hash::FxHashMap;

use super::arithmetic::certified;
use super::sheet::Sheet;
use super::terms::Writer;
use crate::gallina::tree::{self as rocq, Binder, Local, Piece, Script, Tactic};
use crate::reason::logic::term::Term;
use crate::reason::path::proof::{FactId, Gap, Head, Proof, Step, Tree};
use crate::translate::context::CtorLemma;
use crate::translate::proof::theorems::Lemma;
use crate::typed::types::Type;
use crate::{app, pieces, tactic};

/// What the script of one lemma can cite.
pub struct Scribe<'a> {
    pub sheet: &'a Sheet<'a>,
    pub writer: Writer<'a>,
    /// The fact that is being proved.
    pub own: FactId,
    pub has_demands: bool,
    /// The facts that are its premises.
    pub premises: FxHashMap<FactId, Local>,
    /// In a nested function's lemma: its facts, and the variable of its `fix`.
    pub recursion: Option<(Vec<FactId>, Local)>,
    /// The premises for its open paths, and how many of them have been used.
    pub gaps: Vec<Local>,
    pub gaps_used: Cell<usize>,
}

fn logic(name: &'static str) -> rocq::Term {
    rocq::Term::rocq("Logic", name)
}

/// `[a b | c]`
fn alternatives(writer: &Writer, all: &[Vec<Term>]) -> Vec<Piece> {
    let binds = Vec::from_iter(all.iter().map(|fields| {
        Vec::from_iter(fields.iter().map(|field| Piece::Bind(writer.local(*field))))
    }));
    [pieces!["["], binds.join(&Piece::Word("|")), pieces!["]"]].concat()
}

impl Scribe<'_> {
    pub fn script(&self, mut tree: &Tree) -> Script {
        let mut script = Vec::new();
        loop {
            script.extend(self.step(&tree.step));
            match (&tree.step, &tree.next[..]) {
                (_, []) => return script,
                (_, [next]) => tree = next,
                (Step::Assert(..), [first, next]) => {
                    script.push(Tactic::Focus(self.script(first)));
                    tree = next;
                }
                (_, all) => {
                    script.push(Tactic::Bullets(
                        all.iter().map(|next| self.script(next)).collect(),
                    ));
                    return script;
                }
            }
        }
    }

    fn step(&self, step: &Step) -> Script {
        let writer = &self.writer;
        let bind = |variable: &Term| Piece::Bind(writer.local(*variable));
        let run = |parts: &[Vec<Piece>]| Tactic::Run(parts.concat());
        vec![match step {
            Step::Destruct(variable, all) => run(&[
                pieces!["destruct", writer.term(*variable), "as"],
                alternatives(writer, all),
            ]),
            Step::Inspect(term, all, equation) => run(&[
                pieces!["Step.inspect", writer.term(*term), ";", "intros"],
                alternatives(writer, all),
                vec![bind(equation)],
            ]),
            Step::Shape(proof, ctor, fields) => {
                let case = app!(
                    self.sheet.about(*ctor, CtorLemma::Case),
                    self.proof(proof),
                    logic("eq_refl")
                );
                let demands = fields
                    .iter()
                    .flat_map(|(demand, _)| [bind(demand), "&".into()])
                    .collect();
                let fits = fields
                    .iter()
                    .flat_map(|(_, fits)| [bind(fits), "&".into()])
                    .collect();
                run(&[
                    pieces!["destruct", case, "as", "("],
                    demands,
                    pieces!["->", "&"],
                    fits,
                    pieces!["_", ")"],
                ])
            }
            Step::Follow(Proof::Apply(Head::Logic("eq_refl"), value)) => {
                tactic!["Step.take", self.proof(&value[0])]
            }
            Step::Follow(equation) => tactic!["Step.follow", self.proof(equation)],
            Step::Call(cost, inputs, equation) => {
                let mut inputs = inputs.iter().map(|input| vec![bind(input)]);
                let first = inputs.next().unwrap_or(pieces!["[]"]);
                let inputs = inputs.fold(first, |left, right| {
                    [pieces!["["], left, right, pieces!["]"]].concat()
                });
                run(&[
                    pieces!["Step.call", ";", "intros", bind(cost)],
                    inputs,
                    pieces![bind(equation), ";", "Step.run"],
                ])
            }
            Step::Enter(call) => {
                let steps = self
                    .sheet
                    .steps(call.function)
                    .explicit()
                    .app(writer.type_arguments(&call.types, true));
                let steps = steps.app(writer.known(&call.args));
                let equation = self.sheet.prover.code.functions[&call.function]
                    .descent
                    .map(|_| {
                        let lemma = self.sheet.correctness(call.function, Lemma::DemandEq);
                        lemma
                            .app(writer.type_arguments(&call.types, true))
                            .app(writer.known(&call.args))
                    });
                tactic!["Step.enter", steps.app(equation)]
            }
            Step::Have(name, proof) => tactic!["pose proof", self.proof(proof), "as", bind(name)],
            Step::Assert(name, statement) => {
                tactic!["assert", "(", bind(name), ":", writer.term(*statement), ")"]
            }
            Step::Introduce(name) => tactic!["intro", bind(name)],
            Step::Assume(name) => tactic!["Step.premise", ";", "intro", bind(name)],
            Step::Refine(proof) => tactic!["refine", self.proof(proof)],
            Step::Certified(leaf) => {
                let premises = leaf
                    .premises
                    .iter()
                    .map(|proof| Piece::Term(self.proof(proof)));
                let premises = (!leaf.premises.is_empty())
                    .then(|| run(&[pieces!["generalize"], premises.collect()]));
                let [problem, certificate] = certified(writer, leaf);
                return premises
                    .into_iter()
                    .chain([tactic!["certified", problem, certificate]])
                    .collect();
            }
            Step::Open(gap) => tactic!["exact_no_check", self.gap(gap)],
        }]
    }

    fn gap(&self, gap: &Gap) -> rocq::Term {
        let name = &self.gaps[self.gaps_used.replace(self.gaps_used.get() + 1)];
        let fits = gap.fits.iter().map(|(.., proof)| self.proof(proof));
        let calls = gap
            .calls
            .iter()
            .map(|(.., equation)| self.writer.term(*equation));
        let premises = gap
            .premises
            .iter()
            .map(|premise| self.proof(&premise.proof));
        let types = self
            .writer
            .type_arguments(&self.writer.scope.variables(), self.has_demands);
        rocq::Term::from(name)
            .app(types)
            .app(self.writer.known(&gap.variables))
            .app(fits.chain(calls).chain(premises))
    }

    fn proof(&self, proof: &Proof) -> rocq::Term {
        let writer = &self.writer;
        match proof {
            Proof::Term(term) => writer.term(*term),
            Proof::Hole => rocq::Term::Hole,
            Proof::Unfold(call) => self.at_call(Lemma::PureEq, *call),
            Proof::Apply(Head::Smaller(fact, types, values), fits) => {
                self.smaller(*fact, types, values, fits)
            }
            Proof::Congruence(hole, context, inner) => {
                app!(
                    logic("f_equal"),
                    self.context(*hole, *context),
                    self.proof(inner)
                )
            }
            Proof::Respects(hole, context, sides) => {
                let types = [rocq::Term::Hole, rocq::Term::Hole];
                let function = rocq::Global::rocq("Logic", "f_equal").explicit().app(types);
                app!(function, self.context(*hole, *context)).app(writer.known(sides))
            }
            Proof::Fits(demand, value, inner) => {
                self.proof(inner).cast(writer.is_approx(*demand, *value))
            }
            Proof::Apply(head, args) => {
                let head = match head {
                    Head::Logic(name) => logic(name),
                    Head::Step(name) => rocq::Term::lib("Steps", name),
                    Head::Law(law::Lemma::Unary(name)) => rocq::Term::lib("NumberLaws", name),
                    Head::Law(law::Lemma::Binary(name)) => rocq::Global::new(
                        rocq::Home::Library,
                        ["BinaryLaws", "BinaryLaw"].map(str::to_owned).into(),
                        name,
                    )
                    .into(),
                    Head::Falls(call) => self.at_call(Lemma::Falls, *call),
                    Head::Smaller(..) => unreachable!("it has been written above"),
                    Head::Below(ctor) => self.sheet.about(*ctor, CtorLemma::Le).into(),
                    Head::Parts(ctor) => self.sheet.about(*ctor, CtorLemma::Parts).into(),
                    Head::Inputs(call) => {
                        let lemma = self.sheet.correctness(call.function, Lemma::DemandApprox);
                        lemma
                            .app(writer.type_arguments(&call.types, true))
                            .app(writer.known(&call.args))
                    }
                    Head::Fact(fact, types, args) => self.fact(*fact, types, args),
                    Head::Proof(function) => self.proof(function),
                };
                head.app(args.iter().map(|arg| self.proof(arg)))
            }
        }
    }

    fn at_call(&self, lemma: Lemma, call: Term) -> rocq::Term {
        let (writer, terms) = (&self.writer, self.writer.terms);
        let (id, _) = terms.called(call).expect("the lemma is about a call");
        let lemma = self
            .sheet
            .correctness(id, lemma)
            .app(writer.type_arguments(&terms.type_args(call), false));
        lemma.app(writer.known(&terms.args(call)))
    }

    /// A fact about a function with a measure, on condition that this is below the bound.
    fn smaller(&self, fact: FactId, types: &[Type], values: &[Term], fits: &[Proof]) -> rocq::Term {
        let (writer, topic) = (&self.writer, &self.sheet.prover.fact(fact).topic);
        let (bound, fits) = (bound(writer.terms), fits.iter().map(|fit| self.proof(fit)));
        if self.premises.contains_key(&fact) {
            let below = topic
                .below(writer.terms, bound)
                .expect("the function has a measure");
            let below = writer.term(writer.terms.instance(below, &topic.vars, values, types));
            let weakened = if topic.run.is_some() {
                "Step.regardless_after"
            } else {
                "Step.regardless"
            };
            return app!(
                rocq::Term::lib("Steps", weakened),
                below,
                self.fact(fact, types, values).app(fits)
            );
        }
        let types = writer.type_arguments(types, topic.has_demands());
        self.bounded(fact)
            .app(types)
            .app([writer.term(bound)])
            .app(writer.known(values))
            .app(fits)
    }

    /// `fun y => context`, with `y` for the hole.
    fn context(&self, hole: Term, context: Term) -> rocq::Term {
        let terms = self.writer.terms;
        let name = terms.variable("y", (*terms.sort(hole)).clone());
        let context = terms.substitute(context, &mut [(hole, name)].into_iter().collect(), None);
        rocq::Term::fun([self.writer.binder(name)], self.writer.term(context))
    }

    /// A fact, ready for its types.
    pub fn lemma(&self, fact: FactId) -> rocq::Term {
        if let Some(premise) = self.premises.get(&fact) {
            return premise.into();
        }
        self.named(fact, &self.sheet.written[&fact].name)
    }

    /// The same with a bound on the measure.
    pub fn bounded(&self, fact: FactId) -> rocq::Term {
        self.named(
            fact,
            self.sheet.written[&fact]
                .bounded
                .as_ref()
                .expect("the function has a measure"),
        )
    }

    fn named(&self, fact: FactId, name: &rocq::Global) -> rocq::Term {
        let written = &self.sheet.written[&fact];
        let roots = written.bundle.iter().flat_map(|bundle| &bundle.roots);
        let premises = written
            .premises
            .iter()
            .chain(roots)
            .map(|premise| self.lemma(*premise));
        name.explicit()
            .app(self.sheet.given.iter().map(|(given, _)| given.into()))
            .app(premises)
            .app(
                self.gaps
                    .iter()
                    .filter(|_| fact == self.own)
                    .map(rocq::Term::from),
            )
    }

    fn fact(&self, fact: FactId, types: &[Type], args: &[Term]) -> rocq::Term {
        let topic = &self.sheet.prover.fact(fact).topic;
        let (types, mut args) = (
            self.writer.type_arguments(types, topic.has_demands()),
            self.writer.known(args),
        );
        let bundle = self
            .sheet
            .written
            .get(&fact)
            .and_then(|written| written.bundle.as_ref());
        let (Some(bundle), Some(decreasing)) = (
            bundle.filter(|_| !self.premises.contains_key(&fact)),
            topic.decreasing,
        ) else {
            return self.lemma(fact).app(types).app(args);
        };
        let subject = args.remove(decreasing);
        let others = args.split_off(topic.nested.map_or(0, |nested| nested.fixed));
        let all = match &self.recursion {
            Some((members, name)) if members.contains(&fact) => app!(name, subject),
            _ => self.lemma(fact).app(types).app(args).app([subject]),
        };
        let place = bundle
            .members
            .iter()
            .position(|member| *member == fact)
            .unwrap_or_default();
        let rest = (0..place).fold(all, |rest, _| app!(logic("proj2"), rest));
        if place + 1 < bundle.members.len() {
            app!(logic("proj1"), rest)
        } else {
            rest
        }
        .app(others)
    }

    /// A binder for a premise that is a fact.
    pub fn premise(&mut self, fact: FactId) -> Binder {
        let name = Local::new("Known");
        self.premises.insert(fact, name.clone());
        Binder::typed(&name, self.sheet.closed_statement(fact))
    }
}
