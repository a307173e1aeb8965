//! Applications: implicit arguments, section variables and partial application.

use super::checker::{Checker, Local, Mode};
use super::closure::{Binding, wrap};
use super::resolve::Resolved;
use super::shape::spine;
use crate::diagnostic::Span;
use crate::front::rocq::construct::Construct;
use crate::front::rocq::error::{At, NameProblem, Problem, Result, TypeProblem};
use crate::front::rocq::scope::builtin::prim_type;
use crate::front::rocq::scope::entity::{Calculus, Entity};
use crate::front::rocq::syntax::tree::{Argument, Ident, Reference, Term, TermKind};
use crate::typed::builtin::list;
use crate::typed::standin::suspended;
use crate::typed::tree::{Expr, ExprKind, Foldr, FunId, Logic, Measure, VarId};
use crate::typed::types::{CtorId, DataId, Passing, Type, TypeParam};
use crate::typed::unify::function_type;

/// What is applied, with unknowns for its type parameters.
pub struct Head {
    pub target: Target,
    /// All the type arguments.
    pub types: Vec<Type>,
    /// For the last of `types`, which are not supplied by sections: each parameter, and how many
    /// of `params` come before it.
    pub type_params: Vec<(TypeParam, usize)>,
    /// The arguments that sections supply.
    pub supplied: Vec<Expr>,
    pub params: Vec<Type>,
    pub result: Type,
}

#[derive(Clone, Copy)]
pub enum Target {
    Entity(Entity),
    /// A function being defined.
    Member(FunId),
    Local(VarId),
    Measure(Measure),
    Logic(Logic),
}

impl Head {
    fn simple(target: Target, (params, result): (Vec<Type>, Type)) -> Head {
        Head {
            target,
            types: Vec::new(),
            type_params: Vec::new(),
            supplied: Vec::new(),
            params,
            result,
        }
    }
}

impl Checker<'_> {
    pub fn application(&mut self, term: &Term, expected: &Type) -> Result<Expr> {
        if let Some(term) = self.unprojected(term) {
            return self.application(&term, expected);
        }
        if let Some(decision) = self.witness(term, expected) {
            return decision;
        }
        let (function, args) = spine(term);
        let mut bindings = Vec::new();
        let (head, values) = self.head_and_values(function, args, &mut bindings, term.span)?;
        let expr = self.apply(head, &values, expected, term.span)?;
        Ok(wrap(bindings, expr, term.span))
    }

    /// Applies something to all its value arguments, as a notation does.
    pub fn apply_entity(
        &mut self,
        entity: Entity,
        args: &[&Term],
        expected: &Type,
        span: Span,
    ) -> Result<Expr> {
        let head = self.entity_head(entity, span)?;
        self.apply(head, args, expected, span)
    }

    fn head_and_values<'t>(
        &mut self,
        function: &Term,
        args: &'t [Argument],
        bindings: &mut Vec<Binding>,
        span: Span,
    ) -> Result<(Head, Vec<&'t Term>)> {
        let anonymous = Reference {
            name: "fun".to_owned(),
            explicit: false,
        };
        let (args, takes_statics) = (
            self.without_statics(function, args),
            self.takes_statics(function),
        );
        let (reference, resolved) = match &function.kind {
            TermKind::Name(reference) => match self.section_let(&reference.name, function.span) {
                Some(value) => {
                    let name = Ident {
                        text: reference.name.clone(),
                        span: function.span,
                    };
                    (
                        reference,
                        Resolved::Local(Local::Value(self.name_value(
                            Some(&name),
                            value?,
                            bindings,
                        )?)),
                    )
                }
                None => (reference, self.lookup(&reference.name, function.span)?),
            },
            _ => {
                let value = self.infer(function)?;
                (
                    &anonymous,
                    Resolved::Local(Local::Value(self.name_value(None, value, bindings)?)),
                )
            }
        };
        let head = match resolved {
            Resolved::Local(Local::Value(var)) => self.local_head(var, args.len()),
            Resolved::Local(Local::Member(member)) => self.member_head(member, span)?,
            Resolved::Local(Local::Type(_)) => return Err(Construct::TypeAsValue.at(function.span)),
            Resolved::Global(entity) => self.entity_head(entity, function.span)?,
            Resolved::Measure(measure) => Head::simple(
                Target::Measure(measure),
                self.measure_type(measure, args.len()),
            ),
            Resolved::Logic(logic) => {
                let params = vec![Type::Prop; usize::from(logic == Logic::Not)];
                Head::simple(Target::Logic(logic), (params, Type::Prop))
            }
        };
        let values = self.take_type_arguments(&head, reference, &args, takes_statics, span)?;
        Ok((head, values))
    }

    fn local_head(&mut self, var: VarId, arity: usize) -> Head {
        let ty = self.type_of(var).clone();
        if arity > 0 && self.unknowns.is_unknown(&ty) {
            let params = (0..arity).map(|_| self.fresh()).collect();
            let function = function_type(params, self.fresh());
            self.anticipate(&ty, &function);
        }
        Head::simple(
            Target::Local(var),
            match self.head(&ty) {
                Type::Fun(params, result) if arity > 0 => (params.clone(), (**result).clone()),
                _ => (Vec::new(), ty.clone()),
            },
        )
    }

    pub fn entity_head(&mut self, entity: Entity, span: Span) -> Result<Head> {
        let entity = match entity {
            Entity::Function(id) if self.mode == Mode::Value => {
                let original = self.program.functions[id.0]
                    .instance
                    .as_ref()
                    .map_or(id, |instance| instance.of);
                let instance = self
                    .env
                    .instances
                    .get(&original)
                    .filter(|_| self.omits_comparisons);
                Entity::Function(*instance.unwrap_or(&original))
            }
            other => other,
        };
        let target = Target::Entity(entity);
        match entity {
            Entity::Prim(prim) => return Ok(Head::simple(target, prim_type(prim, self.program))),
            Entity::Data(_) | Entity::Alias(_) | Entity::Calculus(Calculus::T) => {
                return Err(Construct::TypeAsValue.at(span));
            }
            Entity::Calculus(word) => {
                return Ok(Head::simple(target, self.calculus_type(word)));
            }
            _ => {}
        }
        let signature = self.signature(entity, span)?;
        let (mut types, mut supplied) = (Vec::new(), Vec::new());
        for position in self.supplied(entity, span)? {
            match self.section_variable(position, span)? {
                Local::Value(var) => supplied.push(self.use_of(var, span)),
                Local::Type(ty) => types.push(ty),
                Local::Member(_) => {}
            }
        }
        let open = signature
            .type_params
            .into_iter()
            .zip(signature.places)
            .skip(types.len());
        let type_params: Vec<_> = open
            .map(|(param, place)| (param, place.saturating_sub(supplied.len())))
            .collect();
        types.extend(type_params.iter().map(|_| self.unknowns.fresh()));
        for (member, ty) in supplied.iter().zip(&signature.params) {
            self.unify(&ty.instantiate(&types), &member.ty, span)?;
        }
        let params = signature.params[supplied.len()..]
            .iter()
            .map(|ty| ty.instantiate(&types))
            .collect();
        let result = signature.result.instantiate(&types);
        Ok(Head {
            target,
            types,
            type_params,
            supplied,
            params,
            result,
        })
    }

    fn calculus_type(&mut self, word: Calculus) -> (Vec<Type>, Type) {
        let (a, b) = (self.fresh(), self.fresh());
        match word {
            Calculus::Lazy => (vec![a.clone()], a.thunk()),
            Calculus::Force => (vec![a.clone().thunk()], a),
            Calculus::T | Calculus::Tick => (vec![a.clone()], a),
            Calculus::Foldr => {
                let step = Type::Fun(
                    vec![a.clone().thunk(), b.clone().thunk()],
                    Box::new(b.clone()),
                );
                (vec![step, b.clone(), list(a)], b)
            }
        }
    }

    fn measure_type(&mut self, measure: Measure, arity: usize) -> (Vec<Type>, Type) {
        let any = self.fresh();
        let cells = Type::Data(self.env.standins[&DataId::LIST], vec![any.clone()]);
        match measure {
            Measure::SizeX => (vec![Type::NAT, suspended(cells)], Type::NAT),
            Measure::SizeXForced => (vec![Type::NAT, cells], Type::NAT),
            Measure::Potential if arity > 1 => (vec![self.fresh(), any], Type::NAT),
            Measure::Spine | Measure::Constructors | Measure::Depth | Measure::Potential => {
                (vec![any], Type::NAT)
            }
            Measure::Invariant => (vec![any], Type::Prop),
        }
    }

    /// Reads the arguments that are types, and returns the others.
    fn take_type_arguments<'t>(
        &mut self,
        head: &Head,
        reference: &Reference,
        args: &[&'t Argument],
        takes_statics: bool,
        span: Span,
    ) -> Result<Vec<&'t Term>> {
        let types = &head.types[head.types.len() - head.type_params.len()..];
        let mut values = Vec::new();
        for arg in args {
            let Some(name) = &arg.name else {
                values.push(&arg.value);
                continue;
            };
            let index = head
                .type_params
                .iter()
                .position(|(param, _)| param.name == name.text);
            let index = index
                .ok_or_else(|| NameProblem::NotA("the name of a type parameter").at(name.span))?;
            let ty = self.ty(&arg.value)?;
            self.unify(&types[index], &ty, arg.value.span)?;
        }
        let is_written =
            |param: &TypeParam| reference.explicit || param.passing == Passing::Explicit;
        let written = head
            .type_params
            .iter()
            .filter(|(param, _)| is_written(param))
            .count();
        // A `_` may stand for a bundle or a proposition.
        while takes_statics
            && values
                .iter()
                .filter(|term| matches!(term.kind, TermKind::Hole) || self.is_type(term))
                .count()
                > written
            && let Some(hole) = values
                .iter()
                .rposition(|term| matches!(term.kind, TermKind::Hole))
        {
            values.remove(hole);
        }
        // A claim, or a value on the command line, may leave out every type.
        let omits_types = matches!(self.mode, Mode::Value | Mode::Claim)
            && !reference.explicit
            && !values
                .iter()
                .any(|term| matches!(term.kind, TermKind::Hole) || self.is_type(term));
        let found = values.len();
        for ((param, place), expected) in head.type_params.iter().zip(types) {
            if !is_written(param) || omits_types {
                continue;
            }
            let missing = || {
                let (name, parameter) = (reference.name.clone(), param.name.clone());
                TypeProblem::MissingTypeArgument { name, parameter }.at(span)
            };
            let term = *values.get(*place).ok_or_else(missing)?;
            let is_short = found < written + head.params.len() && !self.is_type(term);
            let ty = self.ty(term).map_err(|error| match error.problem {
                Problem::Name(NameProblem::NotA(_))
                | Problem::Unsupported(Construct::DependentType)
                    if is_short =>
                {
                    missing()
                }
                _ => error,
            })?;
            self.unify(expected, &ty, term.span)?;
            values.remove(*place);
        }
        if values.len() > head.params.len() {
            let expected = head.params.len() + found - values.len();
            return Err(TypeProblem::Arity {
                name: reference.name.clone(),
                expected,
                found,
            }
            .at(span));
        }
        Ok(values)
    }

    fn apply(&mut self, head: Head, args: &[&Term], expected: &Type, span: Span) -> Result<Expr> {
        let ty = function_type(head.params[args.len()..].to_vec(), head.result.clone());
        self.anticipate(expected, &ty);
        // Data comes first, so that a `fun` is checked knowing the types of its parameters.
        let mut order: Vec<_> = (0..args.len()).collect();
        order.sort_by_key(|&at| self.is_function(&head.params[at]));
        let mut checked = Vec::with_capacity(args.len());
        let outer = self.selected.len();
        if let Target::Entity(entity) = head.target {
            let scopes = self.env.argument_scopes.get(&entity);
            self.selected.extend(scopes.into_iter().flatten().cloned());
        }
        for at in order {
            checked.push((at, self.check(args[at], &head.params[at])?));
        }
        self.selected.truncate(outer);
        checked.sort_by_key(|(at, _)| *at);
        self.complete(
            head,
            checked.into_iter().map(|(_, arg)| arg).collect(),
            expected,
            span,
        )
    }

    /// Builds the application, as a `fun` if arguments are missing.
    pub fn complete(
        &mut self,
        mut head: Head,
        args: Vec<Expr>,
        expected: &Type,
        span: Span,
    ) -> Result<Expr> {
        let missing = head.params.split_off(args.len());
        let mut bindings = Vec::new();
        let mut all = std::mem::take(&mut head.supplied);
        for (arg, param) in args.into_iter().zip(&head.params) {
            all.push(if matches!(param, Type::Fun(..)) {
                self.function_value(arg, &mut bindings)?
            } else if self.is_function(param)
                && !matches!(head.target, Target::Member(_) | Target::Local(_))
            {
                return Err(Construct::StoredFunction.at(arg.span));
            } else if missing.is_empty() || self.mode == Mode::Value || is_atom(&arg) {
                arg
            } else {
                // Every call of the partial application shares this argument.
                let span = arg.span;
                let var = self.name_value(None, arg, &mut bindings)?;
                self.use_of(var, span)
            });
        }
        let params: Vec<_> = missing
            .iter()
            .map(|ty| self.variable(None, ty.clone(), span))
            .collect();
        all.extend(params.iter().map(|&param| self.use_of(param, span)));
        let mut expr = Expr {
            kind: self.build(head.target, head.types, all, span)?,
            ty: head.result,
            span,
        };
        if !params.is_empty() {
            let ty = Type::Fun(missing, Box::new(expr.ty.clone()));
            expr = Expr {
                kind: ExprKind::Lambda(params, Box::new(expr)),
                ty,
                span,
            };
        }
        Ok(wrap(bindings, self.fit(expr, expected)?, span))
    }

    fn build(
        &mut self,
        target: Target,
        types: Vec<Type>,
        mut args: Vec<Expr>,
        span: Span,
    ) -> Result<ExprKind> {
        Ok(match target {
            Target::Local(var) if args.is_empty() => ExprKind::Var(var),
            Target::Local(var) => ExprKind::Apply(var, args),
            Target::Logic(logic) => ExprKind::Logic(logic, args),
            Target::Measure(measure) => ExprKind::Measure(measure, args),
            Target::Member(id) | Target::Entity(Entity::Function(id)) => {
                ExprKind::Call(id, types, args)
            }
            Target::Entity(Entity::Ctor(CtorId::ZERO)) => ExprKind::Nat(0),
            Target::Entity(Entity::Ctor(ctor)) => ExprKind::Con(ctor, args),
            Target::Entity(Entity::Prim(prim)) => ExprKind::Prim(prim, args),
            Target::Entity(Entity::Field(ctor, index)) => {
                ExprKind::Project(ctor, index, Box::new(args.remove(0)))
            }
            Target::Entity(Entity::Calculus(Calculus::Lazy)) => {
                ExprKind::Lazy(Box::new(args.remove(0)))
            }
            Target::Entity(Entity::Calculus(Calculus::Force)) => {
                ExprKind::Force(Box::new(args.remove(0)))
            }
            Target::Entity(Entity::Calculus(Calculus::Tick)) => {
                ExprKind::Tick(Box::new(args.remove(0)))
            }
            Target::Entity(Entity::Calculus(Calculus::Foldr)) => {
                let (list, base) = (args.remove(2), args.remove(1));
                let (params, step) = self.expand(args.remove(0))?;
                ExprKind::Foldr(Box::new(Foldr {
                    element: params[0],
                    rest: params[1],
                    step,
                    base,
                    list,
                }))
            }
            Target::Entity(_) => return Err(NameProblem::NotA("a function").at(span)),
        })
    }
}

fn is_atom(expr: &Expr) -> bool {
    match &expr.kind {
        ExprKind::Var(_) | ExprKind::Nat(_) => true,
        ExprKind::Con(_, fields) => fields.is_empty(),
        _ => false,
    }
}
