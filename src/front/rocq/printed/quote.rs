//! Takes a static term out of its scope, so that another function can be specialised to it and the
//! output can spell it.

use super::globals::Globals;
use super::term::{Arm, Binder, Member, Role, Scope, Sort, Term, Value};
use crate::typed::foreign::Quoted;
use std::rc::Rc;

/// A static term of more nodes is inlined and not spelt.
const LARGEST: usize = 2000;

struct Closer<'a> {
    atom: &'a mut dyn FnMut(&Value) -> Option<Rc<Term>>,
    nodes: usize,
}

/// A term without free variables. `atom` gives what is put for each that has no value.
pub fn close(value: &Value, atom: &mut dyn FnMut(&Value) -> Option<Rc<Term>>) -> Option<Rc<Term>> {
    Closer { atom, nodes: 0 }.term(&value.term, &value.scope)
}

pub fn atoms(value: &Value) -> Vec<Value> {
    let mut found = Vec::new();
    close(value, &mut |atom| {
        found.push(atom.clone());
        Some(atom.term.clone())
    });
    found
}

/// The variables that a closed term binds have names that no source can have, numbered in order.
const BOUND: char = '#';

impl Closer<'_> {
    fn bind(&mut self, name: &str, scope: &mut Scope) -> String {
        self.nodes += 1;
        let own = format!("{BOUND}{}", self.nodes);
        *scope = scope.with(name, Value::closed(Rc::new(Term::Name(own.clone()))));
        own
    }

    fn binder(
        &mut self,
        binder: &Binder,
        body: &Rc<Term>,
        scope: &Scope,
    ) -> Option<(Binder, Rc<Term>)> {
        let (ty, mut inner) = (self.term(&binder.ty, scope)?, scope.clone());
        Some((
            Binder {
                name: self.bind(&binder.name, &mut inner),
                ty,
            },
            self.term(body, &inner)?,
        ))
    }

    fn term(&mut self, term: &Rc<Term>, scope: &Scope) -> Option<Rc<Term>> {
        self.nodes = Some(self.nodes + 1).filter(|nodes| *nodes < LARGEST)?;
        let value = scope.of(term);
        let Value { term, scope } = value.resolved();
        Some(Rc::new(match &**term {
            Term::Name(_) | Term::Hole | Term::Sort(_) => return Some(term.clone()),
            Term::Atom(_) => return (self.atom)(value.resolved()),
            Term::App(head, args) => Term::App(
                self.term(head, scope)?,
                args.iter()
                    .map(|arg| self.term(arg, scope))
                    .collect::<Option<_>>()?,
            ),
            Term::Fun(binder, body) => self
                .binder(binder, body, scope)
                .map(|(binder, body)| Term::Fun(binder, body))?,
            Term::Forall(binder, body) => self
                .binder(binder, body, scope)
                .map(|(binder, body)| Term::Forall(binder, body))?,
            Term::Let(binder, value, body) => {
                return self.term(body, &scope.with(&binder.name, scope.of(value)));
            }
            Term::Match(scrutinee, arms) => {
                let scrutinee = self.term(scrutinee, scope)?;
                let arm = |arm: &Arm| {
                    let mut inner = scope.clone();
                    let names = arm
                        .names
                        .iter()
                        .map(|name| {
                            if name == "_" {
                                name.clone()
                            } else {
                                self.bind(name, &mut inner)
                            }
                        })
                        .collect();
                    Some(Arm {
                        ctor: arm.ctor.clone(),
                        names,
                        body: self.term(&arm.body, &inner)?,
                    })
                };
                Term::Match(scrutinee, arms.iter().map(arm).collect::<Option<_>>()?)
            }
            Term::Fix(members, meant) => {
                let mut inner = scope.clone();
                let names = Vec::from_iter(
                    members
                        .iter()
                        .map(|member| self.bind(&member.name, &mut inner)),
                );
                let member = |(member, name): (&Member, String)| {
                    Some(Member {
                        name,
                        ty: self.term(&member.ty, scope)?,
                        body: self.term(&member.body, &inner)?,
                        decreasing: member.decreasing,
                    })
                };
                Term::Fix(
                    members
                        .iter()
                        .zip(names)
                        .map(member)
                        .collect::<Option<_>>()?,
                    *meant,
                )
            }
        }))
    }
}

fn word(text: &str) -> Quoted {
    Quoted::Word(text.replace(BOUND, "x'"))
}

/// A term that [`close`] has made.
pub fn quote(term: &Rc<Term>, globals: &Globals) -> Option<Quoted> {
    let of = |term: &Rc<Term>| quote(term, globals);
    let typed = |binder: &Binder| {
        Some(Quoted::Phrase(vec![
            word(&binder.name),
            word(":"),
            of(&binder.ty)?,
        ]))
    };
    Some(Quoted::Phrase(match &**term {
        Term::Name(name) if name.starts_with(BOUND) => return Some(word(name)),
        Term::Name(name) => return Some(Quoted::Constant(globals.get(name)?.path.clone())),
        Term::Sort(sort) => {
            return Some(word(match sort {
                Sort::Prop => "Prop",
                Sort::Set => "Set",
                Sort::Type => "Type",
            }));
        }
        Term::Hole => return Some(word("_")),
        Term::Atom(atom) => {
            return match atom.role {
                Role::Type(index) => Some(Quoted::Type(index)),
                Role::Given(index) => Some(Quoted::Given(index)),
                _ => None,
            };
        }
        Term::App(head, args) => {
            return Some(Quoted::Apply(
                Box::new(of(head)?),
                args.iter().map(of).collect::<Option<_>>()?,
            ));
        }
        Term::Fun(binder, body) => vec![word("fun"), typed(binder)?, word("=>"), of(body)?],
        Term::Forall(binder, body) => vec![word("forall"), typed(binder)?, word(","), of(body)?],
        Term::Let(..) => return None,
        Term::Match(scrutinee, arms) => {
            let mut parts = vec![word("match"), of(scrutinee)?, word("with")];
            for arm in arms {
                let ctor = globals.get(&arm.ctor)?;
                let arity = std::iter::successors(Some(&ctor.ty), |ty| match &***ty {
                    Term::Forall(_, rest) => Some(rest),
                    _ => None,
                })
                .count()
                    - 1;
                let holes = (arm.names.len()..arity).map(|_| word("_"));
                let pattern = Quoted::Apply(
                    Box::new(Quoted::Constant(ctor.path.clone())),
                    holes
                        .chain(arm.names.iter().map(|name| word(name)))
                        .collect(),
                );
                parts.extend([word("|"), pattern, word("=>"), of(&arm.body)?]);
            }
            parts.into_iter().chain([word("end")]).collect()
        }
        Term::Fix(members, _) => {
            let [only] = &members[..] else { return None };
            let (binders, body) = only.body.under_binders();
            let structural = word(&format!(
                "{{struct {}}}",
                binders.get(only.decreasing)?.name
            ));
            let binders: Vec<Quoted> = binders.into_iter().map(typed).collect::<Option<_>>()?;
            [
                vec![word("fix"), word(&only.name)],
                binders,
                vec![structural, word(":="), of(body)?],
            ]
            .concat()
        }
    }))
}
