//! Adds a printed constant to the program, after all that it needs.

use super::body::Body;
use super::class::cause;
use super::given::Statics;
use super::globals::{Global, Kind};
use super::importer::{Importer, Outcome};
use super::surface::{member_name, unmarked};
use super::term::{Class, Term, Value};
use crate::front::rocq::construct::Construct;
use crate::front::rocq::error::{At, Error, NameProblem, Problem, Result};
use crate::front::rocq::infer::checker::{Checker, Mode};
use crate::front::rocq::scope::entity::Entity;
use crate::front::rocq::scope::env::Alias;
use crate::front::rocq::syntax::tree::{Definition, Opaque, TermKind};
use crate::typed::foreign::Quoted;
use crate::typed::termination;
use crate::typed::tree::{FunId, Item};
use crate::typed::types::{DataId, Passing, Type, TypeParam};
use std::rc::Rc;

/// A function that is ready to be checked.
struct Draft {
    definition: Definition,
    body: Body,
    args: Vec<Quoted>,
}

impl Importer<'_> {
    /// Reads a global for its own sake. Its static parameters become givens.
    pub fn import(&mut self, global: &Rc<Global>) -> Result<Outcome> {
        let signature = self.signature(&global.ty())?;
        let class = match (global.kind, signature.result) {
            (_, Class::Proof | Class::Proposition) => return Ok(Outcome::Logical),
            (Kind::Inductive, _) => self.class(&global.value())?,
            (_, class) => class,
        };
        match (global.kind, class) {
            (_, Class::Bundle) => Ok(Outcome::Static),
            (Kind::Inductive, Class::Data) => {
                let statics = self.open_statics(global, &signature)?;
                Ok(Outcome::Read(Entity::Data(self.data_at(global, &statics)?)))
            }
            (_, Class::Type) => Ok(self.alias(global).map_or(Outcome::Static, Outcome::Read)),
            (Kind::Constructor, Class::Data) => {
                let inductive = self.inductive(global)?;
                let index = inductive
                    .ctors
                    .iter()
                    .position(|ctor| ctor.path == global.path)
                    .unwrap_or(0);
                Ok(match self.import(&inductive.own)? {
                    Outcome::Read(Entity::Data(data)) => {
                        Outcome::Read(Entity::Ctor(data.ctor(index)))
                    }
                    other => other,
                })
            }
            (_, Class::Data | Class::Decision) => {
                let statics = self.open_statics(global, &signature)?;
                self.known(global)
                    .map_or_else(|| self.function_at(global, &statics), Ok)
                    .map(Outcome::Read)
            }
            (_, class) => Err(self.refuse(cause(class))),
        }
    }

    /// Only claims use it, since printed terms have it unfolded.
    fn alias(&mut self, global: &Global) -> Option<Entity> {
        let signature = self.signature(&global.ty()).ok()?;
        signature
            .params
            .iter()
            .all(|slot| slot.class == Class::Type)
            .then_some(())?;
        let (opened, _) = self.open_up(global, &Statics::default(), &[]).ok()?;
        let ty = self.ty(&global.value().applied(&opened.args)).ok()?;
        let params = opened
            .types
            .into_iter()
            .map(|name| TypeParam {
                name,
                passing: Passing::Explicit,
            })
            .collect();
        let entity = self.env.add_alias(
            Alias {
                name: self.name_for(global, &[]),
                span: None,
                params,
                ty,
                is_decision: false,
            },
            &[],
        );
        self.env.printed.insert(entity);
        Some(entity)
    }

    pub(super) fn function_at(&mut self, global: &Rc<Global>, statics: &Statics) -> Result<Entity> {
        let key = (global.path.clone(), statics.quoted.clone());
        if !self.printed.imported.contains_key(&key) {
            let entity = self
                .nested(|this| this.define(global, statics))
                .map_err(|error| self.blame(global, error));
            self.printed.imported.insert(key.clone(), entity);
        }
        self.printed.imported[&key].clone().map_err(|error| {
            Box::new(Error {
                span: self.span,
                ..*error
            })
        })
    }

    /// Says which other definition a refusal is about.
    fn blame(&self, global: &Global, error: Box<Error>) -> Box<Error> {
        if self.env.declaring.iter().any(|name| name == global.base())
            || !matches!(
                error.problem,
                Problem::Unsupported(_) | Problem::Typed(_) | Problem::Name(_)
            )
        {
            return error;
        }
        let name = global.path[global.path.len().saturating_sub(2)..].join(".");
        Box::new(Error {
            span: error.span,
            problem: Problem::Within(name, Box::new(error.problem)),
        })
    }

    fn define(&mut self, global: &Rc<Global>, statics: &Statics) -> Result<Entity> {
        let (opened, result) = self.open_up(global, statics, &[])?;
        let (params, result) = (
            Vec::from_iter(opened.values.into_iter().map(|(_, ty)| ty)),
            self.ty(&result)?,
        );
        let is_flat = |ty: &Type| ty.is_strict() || matches!(ty, Type::Data(DataId::COMPARISON, _));
        let is_arithmetic = !self.is_users(global) && params.iter().chain([&result]).all(is_flat);
        if let Some(same) = (is_arithmetic && statics.values.is_empty())
            .then(|| self.same_operation(global, &params, &result))
            .flatten()
        {
            return Ok(same);
        }
        let own = self.draft(global, statics)?;
        let others = own
            .body
            .together
            .iter()
            .filter(|name| *name != global.base());
        let others: Vec<_> = others
            .map(|name| self.global(&global.beside(name).join(".")))
            .collect::<Result<_>>()?;
        let mut drafts = vec![own];
        for other in &others {
            drafts.push(self.draft(other, statics)?);
        }
        let first = self.program.functions.len();
        self.add(&drafts, statics, is_arithmetic)?;
        let keys = drafts.into_iter().map(|draft| draft.body.key);
        self.printed
            .imported
            .extend(keys.zip((first..).map(|id| Ok(Entity::Function(FunId(id))))));
        Ok(Entity::Function(FunId(first)))
    }

    fn draft(&mut self, global: &Rc<Global>, statics: &Statics) -> Result<Draft> {
        let Some(definition) = self.printed.globals.body(global).cloned() else {
            return Err(match global.kind {
                Kind::Opaque => {
                    NameProblem::Opaque(global.base().to_owned(), Opaque::Axiom).at(self.span)
                }
                _ => self.refuse(Construct::Unprinted(global.base().to_owned())),
            });
        };
        let (opened, result) = self.open_up(global, statics, &parameter_names(&definition))?;
        let mut body = Body {
            global: global.clone(),
            key: (global.path.clone(), statics.quoted.clone()),
            signature: self.signature(&global.ty())?,
            args: opened.args.clone(),
            captured: statics.types.len(),
            is_at_top: true,
            order: None,
            fixed: 0,
            together: Vec::new(),
        };
        let term = match self.equation(&mut body)? {
            Some(right) => self.emit(&mut body, &right, Vec::new())?,
            None => self.emit(&mut body, &Value::closed(definition), opened.args)?,
        };
        let types = opened
            .types
            .iter()
            .map(|name| self.binder(name, TermKind::Sort));
        let values = opened
            .values
            .into_iter()
            .map(|(name, ty)| self.binder(&name, TermKind::Typed(ty)));
        let binders = types.chain(values).collect();
        let result = TermKind::Typed(self.ty(&result)?);
        let definition = Definition {
            name: self.ident(&member_name(global.base())),
            binders,
            order: body.order.take(),
            result: Some(self.node(result)),
            body: term,
        };
        Ok(Draft {
            definition,
            body,
            args: opened.quoted,
        })
    }

    fn add(&mut self, drafts: &[Draft], statics: &Statics, is_free: bool) -> Result<()> {
        let mut names = Vec::new();
        for draft in drafts {
            names.push(self.foreign_name(&draft.body.global, statics, draft.args.clone()));
            let foreign = self.program.foreign.get_mut(&names[names.len() - 1]);
            foreign.into_iter().for_each(|foreign| {
                foreign.is_decision = draft.body.signature.result == Class::Decision
            });
        }
        let definitions = Vec::from_iter(drafts.iter().map(|draft| draft.definition.clone()));
        let mut checker = Checker::new(self.program, self.env, Mode::Printed);
        checker.printed = Some(&self.printed.names);
        let mut group = checker.functions(&definitions, names, true)?;
        for (function, draft) in group.functions.iter_mut().zip(drafts) {
            (function.fixed, function.free) = (draft.body.fixed, is_free);
            function
                .type_params
                .iter_mut()
                .for_each(|param| param.passing = Passing::Maximal);
            function
                .variables
                .iter_mut()
                .for_each(|variable| variable.name = variable.name.as_deref().and_then(unmarked));
        }
        let ids = Vec::from_iter(
            (0..drafts.len()).map(|place| FunId(self.program.functions.len() + place)),
        );
        let cycles = termination::add_functions(self.program, group.functions, group.measure)?;
        self.env
            .printed
            .extend(cycles.iter().flatten().map(|id| Entity::Function(*id)));
        self.items.extend(cycles.into_iter().map(Item::Functions));
        self.development.compiled.extend(&ids);
        self.development
            .together
            .extend(Some(ids).filter(|all| all.len() > 1));
        Ok(())
    }
}

/// The type of a constant may leave out the names that its body has.
fn parameter_names(body: &Rc<Term>) -> Vec<String> {
    let (binders, mut inner) = body.under_binders();
    while let Term::Let(.., rest) = &**inner {
        inner = rest;
    }
    let more = match &**inner {
        Term::Fix(members, meant) => parameter_names(&members[*meant].body),
        Term::Fun(..) => parameter_names(inner),
        _ => Vec::new(),
    };
    binders
        .into_iter()
        .map(|binder| binder.name.clone())
        .chain(more)
        .collect()
}
