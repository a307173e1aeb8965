//! What Rocq says of each constant, type and constructor. It is asked only for what is needed.

use super::parse::{self, Declared};
use super::term::{Arm, Sort, Term, Value};
use crate::front::oracle::Oracle;
use crate::front::rocq::scope::library::is_rocqs_own;
use std::cell::{OnceCell, RefCell};
use std::collections::HashMap;
use std::rc::Rc;
use std::sync::Arc;

/// What Rocq puts between a term and its type.
const OF_TYPE: &str = "\n     : ";

pub struct Global {
    pub path: Vec<String>,
    pub kind: Kind,
    pub(super) ty: Rc<Term>,
    body: OnceCell<Option<Rc<Term>>>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    Transparent,
    /// An axiom, or a definition that ends in `Qed` or is sealed.
    Opaque,
    Inductive,
    Constructor,
}

pub(super) struct Inductive {
    pub own: Rc<Global>,
    pub params: usize,
    pub ctors: Vec<Rc<Global>>,
    pub fields: Option<Vec<String>>,
    /// The paths of the types declared with it, itself included.
    pub group: Vec<Vec<String>>,
}

pub struct Globals {
    pub oracle: Arc<dyn Oracle>,
    named: RefCell<HashMap<String, Option<Rc<Global>>>>,
    inductives: RefCell<HashMap<Vec<String>, Option<Rc<Inductive>>>>,
}

impl Global {
    pub fn base(&self) -> &str {
        self.path.last().map_or("", String::as_str)
    }

    /// The path of another name in its module.
    pub(super) fn beside(&self, base: &str) -> Vec<String> {
        [&self.path[..self.path.len() - 1], &[base.to_owned()]].concat()
    }

    pub(super) fn is_rocqs_own(&self) -> bool {
        is_rocqs_own(&self.path[0])
    }

    /// Whether it is this name of this module of Rocq's own library.
    pub(super) fn is(&self, module: &str, base: &str) -> bool {
        self.is_rocqs_own()
            && matches!(&self.path[..], [.., own, last] if own == module && last == base)
    }

    pub(super) fn is_predicate(&self) -> bool {
        matches!(self.ty.conclusion(), Term::Sort(Sort::Prop))
    }

    pub(super) fn ty(&self) -> Value {
        Value::closed(self.ty.clone())
    }

    pub(super) fn value(&self) -> Value {
        Value::closed(Rc::new(Term::Name(self.path.join("."))))
    }
}

impl Globals {
    pub fn new(oracle: Arc<dyn Oracle>) -> Globals {
        Globals {
            oracle,
            named: RefCell::default(),
            inductives: RefCell::default(),
        }
    }

    pub fn at(&self, path: &[String]) -> Option<Rc<Global>> {
        self.get(&path.join("."))
    }

    /// What a name means at the end of the source, through any abbreviation.
    pub fn get(&self, name: &str) -> Option<Rc<Global>> {
        if let Some(known) = self.named.borrow().get(name) {
            return known.clone();
        }
        let found = self.describe(name).map(|global| {
            let mut named = self.named.borrow_mut();
            named
                .entry(global.path.join("."))
                .or_default()
                .get_or_insert_with(|| Rc::new(global))
                .clone()
        });
        self.named
            .borrow_mut()
            .insert(name.to_owned(), found.clone());
        found
    }

    fn describe(&self, name: &str) -> Option<Global> {
        let checked = self.oracle.ask(&format!("Check @{name}."));
        let (printed, ty) = checked.split_once(OF_TYPE)?;
        let printed = printed.trim().trim_start_matches('@');
        let about = self
            .oracle
            .ask(&format!("About {}.", printed.split(['@', ' ']).next()?));
        let mut words = about.rsplit_once("Expands to:")?.1.split_whitespace();
        let kind = match words.next()? {
            "Constant" if about.contains(" transparent") => Kind::Transparent,
            "Constant" => Kind::Opaque,
            "Inductive" => Kind::Inductive,
            "Constructor" => Kind::Constructor,
            _ => return None,
        };
        let path = words.next()?.split('.').map(str::to_owned).collect();
        Some(Global {
            path,
            kind,
            ty: parse::first_term(ty)?,
            body: OnceCell::new(),
        })
    }

    pub(super) fn print(&self, global: &Global) -> String {
        self.oracle
            .ask(&format!("Print Term {}.", global.path.join(".")))
    }

    pub(super) fn body<'g>(&self, global: &'g Global) -> Option<&'g Rc<Term>> {
        let read = || {
            let printed = Some(global)
                .filter(|global| global.kind == Kind::Transparent)
                .map(|global| self.print(global))?;
            let body = parse::whole_term(printed.split_once(" =")?.1.rsplit_once(OF_TYPE)?.0)?;
            self.primitive_projection(global, &body).or(Some(body))
        };
        global.body.get_or_init(read).as_ref()
    }

    /// Rocq prints such a projection as a call of itself.
    fn primitive_projection(&self, global: &Global, body: &Rc<Term>) -> Option<Rc<Term>> {
        let (binders, inner) = body.under_binders();
        let is_own = |name: &&str| {
            name.rsplit('.').next() == Some(global.base())
                && binders.iter().all(|binder| binder.name != *name)
        };
        self.get(inner.head_name().filter(is_own)?)
            .filter(|head| head.path == global.path)?;
        let record = self.inductive(&*self.get(binders.last()?.ty.head_name()?)?)?;
        let name = |name: &str| Rc::new(Term::Name(name.to_owned()));
        let arm = Arm {
            ctor: record.ctors.first()?.path.join("."),
            names: record.fields.clone()?,
            body: name(global.base()),
        };
        let matching = Rc::new(Term::Match(name(&binders.last()?.name), vec![arm]));
        Some(binders.into_iter().rfold(matching, |body, binder| {
            Rc::new(Term::Fun(binder.clone(), body))
        }))
    }

    /// The declaration of a type, or of the type of a constructor; `None` if it is coinductive.
    pub(super) fn inductive(&self, global: &Global) -> Option<Rc<Inductive>> {
        if global.kind == Kind::Constructor {
            return self.inductive(
                &*self
                    .get(global.ty.conclusion().head_name()?)
                    .filter(|own| own.kind == Kind::Inductive)?,
            );
        }
        if let Some(known) = self.inductives.borrow().get(&global.path) {
            return known.clone();
        }
        let read = |all: Vec<Declared>| {
            let last = |name: &str| global.beside(name.rsplit('.').next().unwrap_or(name));
            let own = all
                .iter()
                .find(|declared| last(&declared.name) == global.path)?;
            Some(Rc::new(Inductive {
                own: self.at(&global.path)?,
                params: own.params,
                ctors: own
                    .ctors
                    .iter()
                    .map(|ctor| self.at(&last(ctor)))
                    .collect::<Option<_>>()?,
                fields: own.fields.clone(),
                group: all.iter().map(|declared| last(&declared.name)).collect(),
            }))
        };
        let found = parse::inductives(&self.print(global)).and_then(read);
        self.inductives
            .borrow_mut()
            .insert(global.path.clone(), found.clone());
        found
    }

    /// The names of the constructors and fields of a type.
    pub fn members(&self, global: &Global) -> Vec<String> {
        let Some(inductive) = (global.kind == Kind::Inductive)
            .then(|| self.inductive(global))
            .flatten()
        else {
            return Vec::new();
        };
        let ctors = inductive.ctors.iter().map(|ctor| ctor.base().to_owned());
        ctors
            .chain(inductive.fields.iter().flatten().cloned())
            .collect()
    }

    pub(super) fn are_convertible(&self, a: &str, b: &str) -> bool {
        !self
            .oracle
            .ask(&format!(
                "Check (@Logic.eq_refl _ (@{a}) : @Logic.eq _ (@{a}) (@{b}))."
            ))
            .trim()
            .is_empty()
    }
}
