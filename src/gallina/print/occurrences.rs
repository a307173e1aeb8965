//! Lists the names in a sentence in the order of their scopes, for `locals` to spell.

use super::globals::least_qualifiers;
use crate::gallina::tree::{
    Binder, BinderKind, Definition, Global, Inductive, Local, Pattern, Piece, Sentence, Shape,
    Tactic, Term, Theorem,
};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Site {
    Binder,
    /// Callers may pass this one by name.
    ImplicitBinder,
    LetPattern,
    MatchPattern,
    Hypothesis,
}

pub enum Occurrence<'a> {
    Bind {
        local: &'a mut Local,
        site: Site,
        /// Binders of one list or pattern share this, and must differ.
        group: usize,
        /// The index of the first occurrence after the scope.
        end: usize,
    },
    /// An instance binder, for which Rocq makes up variables.
    Generalise {
        end: usize,
    },
    Use(&'a mut Local),
    /// A global that a variable of the same name would hide.
    Global(&'a mut Global),
}

#[derive(Default)]
pub struct Occurrences<'a> {
    pub list: Vec<Occurrence<'a>>,
    /// What is being defined recursively, and so has no qualified name yet.
    pub recursive: Vec<&'a Global>,
    /// The binders whose scope has not ended.
    pub(super) open: Vec<usize>,
    /// Every global, if they are wanted.
    pub mentioned: Option<Vec<Global>>,
}

impl<'a> Occurrences<'a> {
    /// Whatever `visit` binds stays bound until it returns. It is given a new group.
    fn scope(&mut self, visit: impl FnOnce(&mut Self, usize)) {
        let outer = self.open.len();
        visit(self, self.list.len());
        let here = self.list.len();
        for index in self.open.drain(outer..) {
            if let Occurrence::Bind { end, .. } | Occurrence::Generalise { end } =
                &mut self.list[index]
            {
                *end = here;
            }
        }
    }

    fn open(&mut self, occurrence: Occurrence<'a>) {
        self.open.push(self.list.len());
        self.list.push(occurrence);
    }

    fn bind(&mut self, local: &'a mut Local, site: Site, group: usize) {
        self.open(Occurrence::Bind {
            local,
            site,
            group,
            end: 0,
        });
    }

    fn global(&mut self, global: &'a mut Global) {
        if let Some(mentioned) = &mut self.mentioned {
            mentioned.push(global.clone());
        }
        if least_qualifiers(global) == 0 {
            self.list.push(Occurrence::Global(global));
        }
    }

    fn binders(&mut self, binders: &'a mut [Binder], group: usize) {
        for binder in binders {
            self.terms(&mut binder.ty);
            let site = match binder.kind {
                BinderKind::Explicit => Site::Binder,
                BinderKind::Implicit => Site::ImplicitBinder,
                BinderKind::Instance => {
                    self.open(Occurrence::Generalise { end: 0 });
                    Site::Binder
                }
            };
            if let Some(name) = &mut binder.name {
                self.bind(name, site, group);
            }
        }
    }

    fn terms(&mut self, terms: impl IntoIterator<Item = &'a mut Term>) {
        terms.into_iter().for_each(|term| self.term(term));
    }

    pub fn term(&mut self, term: &'a mut Term) {
        match term {
            Term::Local(local) => self.list.push(Occurrence::Use(local)),
            Term::Global(global) | Term::Explicit(global) | Term::Unfolded(global) => {
                self.global(global)
            }
            Term::Nat(_)
            | Term::Literal(..)
            | Term::Word(_)
            | Term::Hole
            | Term::Type
            | Term::Set
            | Term::Prop => {}
            Term::App(head, args) => {
                self.term(head);
                self.terms(args);
            }
            Term::Named(_, value) => self.term(value),
            Term::Infix(_, left, right)
            | Term::Cast(left, right)
            | Term::Pessimistic(left, right)
            | Term::Optimistic(left, right) => self.terms([&mut **left, right]),

            Term::Tuple(items) | Term::List(items) | Term::Phrase(items) => self.terms(items),
            Term::Fun(binders, body)
            | Term::Forall(binders, body)
            | Term::Exists(binders, body) => {
                self.scope(|this, group| {
                    this.binders(binders, group);
                    this.term(body);
                });
            }
            Term::Let(_, pattern, value, body) => {
                self.term(value);
                self.scope(|this, group| {
                    this.pattern(pattern, Site::LetPattern, group);
                    this.term(body);
                });
            }
            Term::If(test, yes, no) => self.terms([&mut **test, yes, no]),
            Term::Match(scrutinees, rows) => {
                self.terms(scrutinees);
                for row in rows {
                    self.scope(|this, group| {
                        for pattern in row.alternatives.iter_mut().flatten() {
                            this.pattern(pattern, Site::MatchPattern, group);
                        }
                        this.term(&mut row.body);
                    });
                }
            }
            Term::Fix(fix) => self.scope(|this, group| {
                this.bind(&mut fix.name, Site::Binder, group);
                this.binders(&mut fix.binders, group);
                this.list.push(Occurrence::Use(&mut fix.decreasing));
                this.terms([&mut fix.result, &mut fix.body]);
            }),
        }
    }

    fn pattern(&mut self, pattern: &'a mut Pattern, site: Site, group: usize) {
        let all = |this: &mut Self, parts: &'a mut [Pattern]| {
            parts
                .iter_mut()
                .for_each(|part| this.pattern(part, site, group));
        };
        match pattern {
            Pattern::Wild | Pattern::Nat(_) => {}
            Pattern::Var(local) => self.bind(local, site, group),
            Pattern::Con(ctor, parts) | Pattern::Explicit(ctor, parts) => {
                self.global(ctor);
                all(self, parts);
            }
            Pattern::Cons(head, tail) => {
                self.pattern(head, site, group);
                self.pattern(tail, site, group);
            }
            Pattern::List(parts) | Pattern::Tuple(parts) | Pattern::Or(parts) => all(self, parts),
            Pattern::As(inner, local) => {
                self.pattern(inner, site, group);
                self.bind(local, site, group);
            }
        }
    }

    pub fn sentence(&mut self, sentence: &'a mut Sentence) {
        match sentence {
            Sentence::Doc(_) => {}
            Sentence::Definitions(members) => members.iter_mut().for_each(|d| self.definition(d)),
            Sentence::Instance(definition) => self.definition(definition),
            Sentence::Inductives(members) => members.iter_mut().for_each(|ty| self.inductive(ty)),
            // Every member's binders stay bound: which goal a tactic works on is not known here.
            Sentence::Theorems(_, members, script) => self.scope(|this, group| {
                members
                    .iter_mut()
                    .for_each(|theorem| this.theorem(theorem, group));
                this.script(script);
            }),
            Sentence::Assumption(_, theorem) => {
                self.scope(|this, group| this.theorem(theorem, group))
            }
            Sentence::Command(pieces) => self.scope(|this, group| this.pieces(pieces, group)),
        }
    }

    fn header(
        &mut self,
        name: &'a Global,
        binders: &'a mut [Binder],
        decreasing: &'a mut Option<Local>,
        group: usize,
    ) {
        self.binders(binders, group);
        if let Some(decreasing) = decreasing {
            self.recursive.push(name);
            self.list.push(Occurrence::Use(decreasing));
        }
    }

    fn definition(&mut self, definition: &'a mut Definition) {
        self.scope(|this, group| {
            this.header(
                &definition.name,
                &mut definition.binders,
                &mut definition.decreasing,
                group,
            );
            this.terms(definition.result.iter_mut().chain([&mut definition.body]));
        });
    }

    fn theorem(&mut self, theorem: &'a mut Theorem, group: usize) {
        self.header(
            &theorem.name,
            &mut theorem.binders,
            &mut theorem.decreasing,
            group,
        );
        self.term(&mut theorem.statement);
    }

    fn inductive(&mut self, inductive: &'a mut Inductive) {
        self.recursive.push(&inductive.name);
        self.scope(|this, group| {
            this.binders(&mut inductive.binders, group);
            this.term(&mut inductive.arity);
            match &mut inductive.shape {
                Shape::Record { fields, .. } => this.terms(fields.iter_mut().map(|(_, ty)| ty)),
                Shape::Variants(ctors) => ctors.iter_mut().for_each(|ctor| {
                    this.scope(|this, _| {
                        this.binders(&mut ctor.binders, group);
                        this.terms(&mut ctor.result);
                    });
                }),
            }
        });
    }

    fn script(&mut self, script: &'a mut [Tactic]) {
        self.scope(|this, group| {
            for tactic in script {
                match tactic {
                    Tactic::Run(pieces) => this.pieces(pieces, group),
                    Tactic::Focus(inner) => this.script(inner),
                    Tactic::Bullets(goals) => goals.iter_mut().for_each(|goal| this.script(goal)),
                }
            }
        });
    }

    fn pieces(&mut self, pieces: &'a mut [Piece], group: usize) {
        for piece in pieces {
            match piece {
                Piece::Word(_) => {}
                Piece::Term(term) => self.term(term),
                Piece::Bind(local) => self.bind(local, Site::Hypothesis, group),
            }
        }
    }
}
