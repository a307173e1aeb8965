//! A global on its arguments: a constructor, a call, or *glue* that is unfolded and costs nothing.

use super::body::Body;
use super::class::Signature;
use super::globals::{Global, Kind};
use super::importer::Importer;
use super::surface::member_name;
use super::term::{Class, Role, Term, Value};
use crate::front::rocq::construct::Construct;
use crate::front::rocq::error::{At, NameProblem, Result};
use crate::front::rocq::scope::entity::Entity;
use crate::front::rocq::syntax::tree::{self as surface, Opaque, TermKind};
use crate::typed::types::{CtorId, DataId, Type};
use std::rc::Rc;

/// The term for a call, or else what to go on with.
pub type Step = std::result::Result<surface::Term, Value>;

/// What `Program` and `Equations` call the parts into which they cut a definition.
fn is_part_of_another(global: &Global) -> bool {
    let base = global.base();
    base.contains("_clause_")
        || base.contains("_obligation")
        || base.ends_with("_functional")
        || base.ends_with("_func")
}

/// Whether a body only gives back a parameter, or a field of one.
fn is_projection(body: &Rc<Term>) -> bool {
    let (binders, inner) = body.under_binders();
    let name = |term: &'_ Term| {
        if let Term::Name(name) = term {
            Some(name.clone())
        } else {
            None
        }
    };
    match &**inner {
        Term::Match(subject, arms) if arms.len() == 1 => {
            name(subject).as_ref() == binders.last().map(|binder| &binder.name)
                && name(&arms[0].body).is_some_and(|field| arms[0].names.contains(&field))
        }
        other => name(other).is_some_and(|name| binders.iter().any(|binder| binder.name == name)),
    }
}

impl Importer<'_> {
    pub(super) fn constant(
        &mut self,
        body: &mut Body,
        global: &Rc<Global>,
        args: &mut Vec<Value>,
    ) -> Result<Step> {
        match global.kind {
            Kind::Constructor => return self.constructor(body, global, args).map(Ok),
            Kind::Inductive => return Err(self.refuse(Construct::TypeAsValue)),
            Kind::Transparent | Kind::Opaque => {}
        }
        if let Some(number) = self.large_numeral(global, args) {
            return Ok(Ok(self.node(TermKind::Number(number))));
        }
        if let Some(step) = self.well_founded(body, global, args)? {
            return Ok(Err(step));
        }
        let signature = self.signature(&global.ty())?;
        let is_plain = self.is_plain(&signature, args)?;
        if let Some(entity) = self
            .known(global)
            .filter(|_| is_plain && !signature.params.iter().any(|slot| slot.is_static))
        {
            let args = self.arguments(body, &global.ty(), args, &|_| true)?;
            let call = self.entity(entity, args);
            return Ok(Ok(if let Entity::Decision(_) = entity {
                self.as_boolean(call)
            } else {
                call
            }));
        }
        let Some(definition) = self.printed.globals.body(global).cloned() else {
            return Err(match global.kind {
                Kind::Opaque => {
                    NameProblem::Opaque(global.base().to_owned(), Opaque::Axiom).at(self.span)
                }
                _ => self.refuse(Construct::Unprinted(global.base().to_owned())),
            });
        };
        let is_recursive = matches!(**definition.under_binders().1, Term::Fix(..));
        let is_glue = is_part_of_another(global) && !is_recursive
            || is_projection(&definition)
            || !self.is_users(global) && is_alias(&definition, &signature);
        if is_plain
            && !is_glue
            && let Some((statics, types)) = self.specialise(&signature, args)?
        {
            let is_value = |place: usize| {
                !signature.params[place].is_static && signature.params[place].class != Class::Type
            };
            let values = self.arguments(body, &global.ty(), args, &is_value)?;
            let name = match body.key.0 == global.path && body.key.1 == statics.quoted {
                true => member_name(global.base()),
                false => self
                    .function_at(global, &statics)
                    .map(|entity| self.named(entity))?,
            };
            return Ok(Ok(self.call_of(&name, [self.typed(types), values].concat())));
        }
        Ok(Err(self
            .operation(global, &signature, args)?
            .unwrap_or(Value::closed(definition))))
    }

    /// Whether a call takes and gives what a function of ours can.
    fn is_plain(&mut self, signature: &Signature, args: &[Value]) -> Result<bool> {
        let mut is_plain = matches!(signature.result, Class::Data | Class::Decision)
            && args.len() == signature.params.len();
        for (slot, arg) in signature.params.iter().zip(args) {
            is_plain &= match slot.class {
                Class::Type => self.class(arg)? == Class::Data,
                Class::Data | Class::Function | Class::Bundle => true,
                Class::Proof | Class::Proposition => true,
                _ => false,
            };
        }
        Ok(is_plain)
    }

    /// The comparison that glue finds in a bundle which is never given. Its own arguments are left.
    fn operation(
        &mut self,
        global: &Global,
        signature: &Signature,
        args: &mut Vec<Value>,
    ) -> Result<Option<Value>> {
        let Some(last) = signature
            .params
            .iter()
            .take(args.len())
            .rposition(|slot| slot.class == Class::Bundle)
        else {
            return Ok(None);
        };
        let written = global.value().applied(&args[..=last]);
        if self.statics([&written]).is_none() {
            return Ok(None);
        }
        let normal = self.normal(&written)?;
        if !matches!(normal.head.role(), Some(Role::Field(..))) || !normal.args.is_empty() {
            return Ok(None);
        }
        self.member(&normal.head, &written)?;
        args.drain(..=last);
        Ok(Some(normal.head))
    }

    fn constructor(
        &mut self,
        body: &mut Body,
        ctor: &Global,
        args: &[Value],
    ) -> Result<surface::Term> {
        let inductive = self.inductive(ctor)?;
        let index = inductive
            .ctors
            .iter()
            .position(|other| other.base() == ctor.base())
            .unwrap_or(0);
        if inductive.own.is("Specif", "sumbool") {
            return Ok(self.entity(Entity::Ctor(DataId::BOOL.ctor(index)), Vec::new()));
        }
        let params = &args[..inductive.params.min(args.len())];
        let Type::Data(data, types) = self.ty(&inductive.own.value().applied(params))? else {
            return Err(self.refuse(Construct::DependentType));
        };
        if data == DataId::NAT
            && let Some(number) = self.numeral(ctor, args)
        {
            return Ok(self.node(TermKind::Number(number)));
        }
        let fields = self.arguments(body, &ctor.ty(), args, &|place| place >= inductive.params)?;
        let types = self.typed(types);
        Ok(self.entity(
            Entity::Ctor(CtorId { data, index }),
            [types, fields].concat(),
        ))
    }

    /// The constructors along the last arguments of a term, such as the `S`s of a numeral.
    fn spine(&self, mut term: &Term) -> Option<Vec<String>> {
        let mut names = Vec::new();
        loop {
            names.push(
                self.printed
                    .globals
                    .get(term.head_name()?)
                    .filter(|head| head.kind == Kind::Constructor)?
                    .base()
                    .to_owned(),
            );
            match term {
                Term::App(_, args) => term = args.last()?,
                _ => return Some(names),
            }
        }
    }

    fn numeral(&self, ctor: &Global, args: &[Value]) -> Option<u64> {
        match args {
            [] => (ctor.base() == "O").then_some(0),
            [less, ..] => {
                let is_free = |name: &String| less.resolved().scope.get(name).is_none();
                let mut inner = &*less.resolved().term;
                while let Term::App(_, args) = inner {
                    inner = args.last()?;
                }
                matches!(inner, Term::Name(name) if is_free(name)).then_some(())?;
                Some(self.spine(&less.resolved().term)?.len() as u64)
            }
        }
    }

    /// Rocq keeps a numeral above 5,000 as its digits.
    fn large_numeral(&self, global: &Global, args: &[Value]) -> Option<u64> {
        let digits = args
            .first()
            .filter(|_| global.is("Nat", "of_num_uint"))
            .and_then(|digits| self.spine(&digits.resolved().term));
        let digits = digits.filter(|names| names[0] == "UIntDecimal");
        String::from_iter(digits?.iter().filter_map(|name| name.strip_prefix('D')))
            .parse()
            .ok()
    }
}

/// Whether a constant only stands for another term, with no parameter or recursion of its own.
fn is_alias(body: &Rc<Term>, signature: &Signature) -> bool {
    let (binders, mut inner) = body.under_binders();
    while let Term::Let(.., rest) = &**inner {
        inner = rest;
    }
    let takes_data = signature
        .params
        .iter()
        .take(binders.len())
        .any(|slot| slot.class == Class::Data && !slot.is_static);
    !takes_data && !matches!(**inner, Term::Fix(..) | Term::Fun(..))
}
