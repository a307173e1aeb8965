//! Checks definitions in the order in which they need each other, and generalises their types.

use super::checker::{Bound, Checker, Inner};
use super::pattern::distinct;
use super::term::{LocalId, Pattern, PatternKind, Term};
use super::ty::{Scheme, Ty};
use super::world::{Def, LIBRARY, Role};
use crate::front::haskell::error::{Construct, Problem, Result, over_limit};
use crate::front::haskell::scope::table::DefId;
use crate::front::haskell::syntax::free::{self, components};
use crate::front::haskell::syntax::tree::{self, Claim, Expr, ExprKind, Function, Group, Rhs};
use crate::typed::limits;
use std::collections::HashMap;
use std::rc::Rc;

/// A definition, with the type variables that are in scope in it.
pub struct Member<'s> {
    pub id: DefId,
    pub function: &'s Function,
    pub types: Vec<(String, Ty)>,
}

/// The value of a definition with no parameter and no guard.
fn plain_value(function: &Function) -> Option<&Expr> {
    match &function.clauses.as_ref().ok()?[..] {
        [
            tree::Clause {
                patterns,
                rhs: Rhs::Value(value),
            },
        ] if patterns.is_empty() => Some(value),
        _ => None,
    }
}

impl Checker<'_> {
    pub fn declare(&mut self, function: &Function, role: Role) -> DefId {
        let is_free = function
            .claims
            .iter()
            .any(|claim| matches!(claim, Ok(Claim::Free)));
        let is_inline = match role {
            Role::Selector(_) => true,
            Role::Default | Role::Method(_) => self.module == LIBRARY,
            Role::Top => self.module == LIBRARY && is_free,
            Role::Local(_) | Role::Derived(_) | Role::Helper => false,
        };
        let name = function.name.clone();
        self.world.defs.push(Def {
            name,
            module: self.module,
            role,
            extent: function.extent,
            scheme: None,
            body: Ok(None),
            is_free,
            is_inline,
            captures: Default::default(),
            claims: None,
        });
        DefId(self.world.defs.len() - 1)
    }

    /// Reads a definition's signature, if it has one.
    pub fn member<'s>(&mut self, id: DefId, function: &'s Function) -> Member<'s> {
        let mut types = Vec::new();
        match function
            .signature
            .clone()
            .map(|signature| self.signature(&signature?))
        {
            Some(Ok((scheme, own))) => (self.world.defs[id.0].scheme, types) = (Some(scheme), own),
            Some(Err(error)) => self.world.defs[id.0].body = Err(error),
            None => {}
        }
        Member {
            id,
            function,
            types,
        }
    }

    /// Checks the functions of a module. A failure stays with the definition.
    pub fn top_level(&mut self, members: &[Member]) {
        let unsigned = members
            .iter()
            .enumerate()
            .filter(|(_, member)| member.function.signature.is_none());
        let positions = HashMap::<&str, usize>::from_iter(
            unsigned.map(|(at, member)| (member.function.name.text.as_str(), at)),
        );
        let edges = Vec::from_iter(members.iter().map(|member| {
            let used = member
                .function
                .clauses
                .iter()
                .flat_map(|clauses| free::in_clauses(clauses));
            Vec::from_iter(used.filter_map(|(_, name)| positions.get(name).copied()))
        }));
        for component in components(&edges) {
            self.together(&Vec::from_iter(component.iter().map(|at| &members[*at])));
        }
    }

    /// The same for definitions that need no type of another that is still unknown, but their own.
    pub fn together(&mut self, members: &[&Member]) {
        (self.world.types.level, self.owner) = (0, None);
        let unsigned = Vec::from_iter(
            members
                .iter()
                .filter(|member| self.world.def(member.id).scheme.is_none())
                .map(|member| member.id),
        );
        let outcome = self.component(members);
        self.settle_captures();
        if let Err(error) = outcome {
            unsigned
                .iter()
                .for_each(|id| self.world.defs[id.0].scheme = None);
            members
                .iter()
                .for_each(|member| self.world.defs[member.id.0].body = Err(error.clone()));
        }
    }

    fn component(&mut self, members: &[&Member]) -> Result<()> {
        self.world.types.level += 1;
        let mut unsigned = Vec::new();
        for Member { id, .. } in members {
            self.world.def(*id).body.clone()?;
            if self.world.def(*id).scheme.is_none() {
                let ty = self.world.types.unknown();
                self.world.defs[id.0].scheme = Some(Scheme {
                    variables: Vec::new(),
                    ty: ty.clone(),
                });
                unsigned.push((*id, ty));
            }
        }
        members
            .iter()
            .try_for_each(|member| self.definition(member))?;
        self.world.types.level -= 1;
        for (id, ty) in unsigned {
            let scheme = self.world.types.generalise(&ty).ok_or_else(|| {
                over_limit(
                    "names in one type",
                    limits::TYPE_SIZE,
                    self.world.defs[id.0].name.span,
                )
            })?;
            self.world.defs[id.0].scheme = Some(scheme);
        }
        Ok(())
    }

    fn definition(
        &mut self,
        Member {
            id,
            function,
            types,
        }: &Member,
    ) -> Result<()> {
        let (clauses, span) = (
            function.clauses.as_ref().map_err(Clone::clone)?,
            function.name.span,
        );
        if clauses.is_empty() {
            return if self.module == LIBRARY {
                Ok(())
            } else {
                Err(Problem::Expected("a name that has equations").at(span))
            };
        }
        let ty = self
            .world
            .def(*id)
            .scheme
            .as_ref()
            .map(|scheme| scheme.ty.clone())
            .expect("it has been given one");
        let (outer, start, first) = (
            self.type_scope.len(),
            self.mentioned.len(),
            LocalId(self.world.locals.len()),
        );
        let around = self.owner.replace(*id);
        self.type_scope.extend(types.iter().cloned());
        let body = self.function(clauses, &ty, span);
        self.type_scope.truncate(outer);
        self.owner = around;
        self.inner.push(Inner {
            def: *id,
            first,
            mentioned: self.mentioned[start..].to_vec(),
        });
        self.world.defs[id.0].body = Ok(Some(Rc::new(body?)));
        Ok(())
    }

    /// Brings the definitions of a `let` or `where` into scope, and gives those that are values, each
    /// after those that it needs.
    pub fn local_group(&mut self, group: &Group) -> Result<Vec<(Pattern, Term)>> {
        let functions = Vec::from_iter(
            group
                .functions
                .iter()
                .filter(|function| function.is_defined()),
        );
        let mut defined =
            Vec::from_iter(functions.iter().map(|function| &function.name).enumerate());
        let mut used = Vec::from_iter(functions.iter().map(|function| {
            free::Names::from_iter(
                function
                    .clauses
                    .iter()
                    .flat_map(|clauses| free::in_clauses(clauses)),
            )
        }));
        for (pattern, rhs) in &group.patterns {
            defined.extend(
                pattern
                    .variables()
                    .into_iter()
                    .map(|name| (used.len(), name)),
            );
            used.push(free::in_rhs(rhs));
        }
        distinct(defined.iter().map(|(_, name)| *name))?;
        let edges = Vec::from_iter(used.iter().map(|used| {
            Vec::from_iter(
                defined
                    .iter()
                    .filter(|(_, name)| used.contains(&(false, name.text.as_str())))
                    .map(|(at, _)| *at),
            )
        }));
        let mut values = Vec::new();
        for component in components(&edges) {
            let (first, is_recursive) = (
                component[0],
                component.len() > 1 || edges[component[0]].contains(&component[0]),
            );
            match component.iter().find(|at| {
                functions.get(**at).is_none_or(|function| {
                    !is_function(function) && (is_recursive || !is_trivial(function))
                })
            }) {
                None => self
                    .local_functions(&Vec::from_iter(component.iter().map(|at| functions[*at])))?,
                Some(value) if is_recursive => {
                    return Err(Construct::RecursiveValue.at(defined
                        .iter()
                        .find(|(at, _)| at == value)
                        .map_or_else(Default::default, |(_, name)| name.span)));
                }
                Some(_) => values.push(match functions.get(first) {
                    Some(function) => self.local_value(function)?,
                    None => {
                        let (pattern, rhs) = &group.patterns[first - functions.len()];
                        self.pattern_binding(pattern, rhs, None)?
                    }
                }),
            }
        }
        Ok(values)
    }

    fn local_functions(&mut self, functions: &[&Function]) -> Result<()> {
        let mut members = Vec::new();
        for function in functions {
            let id = self.declare(
                function,
                Role::Local(self.owner.unwrap_or(DefId(self.world.defs.len()))),
            );
            self.world.defs[id.0].is_inline = !is_function(function);
            self.scope
                .push((function.name.text.clone(), Bound::Def(id)));
            members.push(self.member(id, function));
        }
        self.component(&Vec::from_iter(&members))
    }

    fn local_value(&mut self, function: &Function) -> Result<(Pattern, Term)> {
        let ty = function
            .signature
            .clone()
            .map(|signature| self.annotation(&signature?))
            .transpose()?;
        let clauses = function.clauses.as_ref().map_err(Clone::clone)?;
        self.pattern_binding(
            &tree::Pattern::var(function.name.clone()),
            &clauses[0].rhs,
            ty,
        )
    }

    /// It is lazy unless it starts with `!`.
    fn pattern_binding(
        &mut self,
        pattern: &tree::Pattern,
        rhs: &Rhs,
        ty: Option<Ty>,
    ) -> Result<(Pattern, Term)> {
        let ty = ty.unwrap_or_else(|| self.world.types.unknown());
        let value = match rhs {
            Rhs::Value(value) => self.check(value, &ty)?,
            _ => self.check(&Expr::of(rhs.clone(), pattern.span), &ty)?,
        };
        let checked = self
            .patterns(std::slice::from_ref(pattern), &[ty])?
            .remove(0);
        Ok(match pattern.kind {
            tree::PatternKind::Bang(_) | tree::PatternKind::Var(_) => (checked, value),
            _ => (
                Pattern {
                    span: checked.span,
                    kind: PatternKind::Lazy(Box::new(checked)),
                },
                value,
            ),
        })
    }
}

/// Whether it has parameters or is a lambda.
fn is_function(function: &Function) -> bool {
    let takes = |clauses: &[tree::Clause]| !clauses[0].patterns.is_empty();
    plain_value(function).map_or_else(
        || {
            function
                .clauses
                .as_ref()
                .is_ok_and(|clauses| takes(clauses))
        },
        |value| matches!(&value.kind, ExprKind::Function(clauses) if takes(clauses)),
    )
}

/// Whether a value has no work to share, and so can be used at several types.
fn is_trivial(function: &Function) -> bool {
    let is_error = |head: &Expr| matches!(&head.kind, ExprKind::Name(name) if name.text == "error");
    plain_value(function).is_some_and(|value| match &value.kind {
        ExprKind::Name(name) => {
            name.text.starts_with(char::is_uppercase) || name.text == "undefined"
        }
        ExprKind::Apply(head, _) => is_error(head),
        _ => false,
    })
}
