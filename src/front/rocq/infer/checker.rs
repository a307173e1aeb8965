//! The state of inference for one declaration, claim or call.

use crate::diagnostic::Span;
use crate::front::rocq::construct::Construct;
use crate::front::rocq::error::{At, ClaimProblem, Error, Result, TypeProblem, over_limit};
use crate::front::rocq::scope::entity::Entity;
use crate::front::rocq::scope::env::Env;
use crate::front::rocq::syntax::tree::Ident;
use crate::typed::given::Kind;
use crate::typed::limits;
use crate::typed::tree::{Dialect, Expr, ExprKind, Logic, Program, VarId, Variable};
use crate::typed::types::{CtorId, DataId, Passing, Type};
use crate::typed::unify::{Clash, Unknowns};
use std::collections::{BTreeMap, HashMap};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Mode {
    Code,
    Prelude,
    /// What is left of a term that Rocq has printed.
    Printed,
    Claim,
    /// A call or demand from the command line.
    Value,
}

#[derive(Clone)]
pub enum Local {
    Value(VarId),
    Type(Type),
    /// One of the functions being defined, by its place in [`Checker::members`].
    Member(usize),
}

/// The signature of a function whose body is yet to be checked.
#[derive(Clone)]
pub struct Member {
    pub type_params: Vec<OwnType>,
    /// How many type parameters are bound outside a `fix`, whose name does not take them.
    pub outside: usize,
    pub params: Vec<VarId>,
    pub result: Type,
}

#[derive(Clone)]
pub struct OwnType {
    /// Its index as a `Type::Var`.
    pub variable: usize,
    pub declared: Passing,
    /// How many value parameters come before it.
    pub place: usize,
}

pub struct Checker<'a> {
    pub program: &'a Program,
    pub env: &'a Env,
    pub mode: Mode,
    pub unknowns: Unknowns,
    pub variables: Vec<(Variable, Span)>,
    /// Variables that turned out to be other names for earlier ones.
    pub merged: HashMap<VarId, VarId>,
    /// The name of each `Type::Var`.
    pub type_names: Vec<String>,
    /// What stands for the section variables in use, by position.
    pub section: BTreeMap<usize, Local>,
    pub members: Vec<Member>,
    /// Each recursive call's member, type arguments, function type and place.
    pub recursive_calls: Vec<(usize, Vec<Type>, Type, Span)>,
    /// The types being declared, which may be named without their parameters.
    pub declaring: &'a [DataId],
    /// The scope that the innermost `%` selects.
    pub mark: Option<&'static str>,
    /// The scopes that `Arguments` gave to the applications around the term at hand.
    pub selected: Vec<String>,
    /// A name stands for its function's instance, if that has one.
    pub omits_comparisons: bool,
    /// In a printed term: what each global name stands for, and the function's type parameters.
    pub printed: Option<&'a HashMap<String, Entity>>,
    pub own_types: Vec<Type>,
    pub fix_depth: usize,
    /// The bundles that the application at hand names.
    pub named_bundles: Vec<std::ops::Range<usize>>,
    /// Where a type of decisions, or a decision that is no `if`'s condition, was last read.
    pub decision: Option<Span>,
    let_depth: usize,
    locals: HashMap<String, Vec<Local>>,
    bound: Vec<String>,
}

impl<'a> Checker<'a> {
    pub fn new(program: &'a Program, env: &'a Env, mode: Mode) -> Checker<'a> {
        Checker {
            program,
            env,
            mode,
            unknowns: Unknowns::default(),
            variables: Vec::new(),
            merged: HashMap::new(),
            type_names: env
                .section
                .iter()
                .map(|variable| variable.name.clone())
                .collect(),
            section: BTreeMap::new(),
            members: Vec::new(),
            recursive_calls: Vec::new(),
            declaring: &[],
            mark: None,
            selected: Vec::new(),
            omits_comparisons: false,
            printed: None,
            own_types: Vec::new(),
            fix_depth: 0,
            named_bundles: Vec::new(),
            decision: None,
            let_depth: 0,
            locals: HashMap::new(),
            bound: Vec::new(),
        }
    }

    pub fn fresh(&mut self) -> Type {
        self.unknowns.fresh()
    }

    pub fn head<'t>(&'t self, ty: &'t Type) -> &'t Type {
        self.unknowns.head(ty)
    }

    pub fn is_function(&self, ty: &Type) -> bool {
        matches!(self.head(ty), Type::Fun(..))
    }

    pub fn variable(&mut self, name: Option<&str>, ty: Type, span: Span) -> VarId {
        let name = name.filter(|name| *name != "_").map(str::to_owned);
        self.variables.push((Variable { name, ty }, span));
        VarId(self.variables.len() - 1)
    }

    pub fn type_of(&self, var: VarId) -> &Type {
        &self.variables[var.0].0.ty
    }

    pub fn use_of(&self, var: VarId, span: Span) -> Expr {
        Expr {
            kind: ExprKind::Var(var),
            ty: self.type_of(var).clone(),
            span,
        }
    }

    pub fn bind(&mut self, name: &str, local: Local) {
        if name != "_" {
            self.locals.entry(name.to_owned()).or_default().push(local);
            self.bound.push(name.to_owned());
        }
    }

    pub fn bind_value(&mut self, name: &Ident, ty: Type) -> VarId {
        let var = self.variable(Some(&name.text), ty, name.span);
        self.bind(&name.text, Local::Value(var));
        var
    }

    /// The index of a new `Type::Var`.
    pub fn new_type(&mut self, name: &str) -> usize {
        self.type_names.push(name.to_owned());
        self.type_names.len() - 1
    }

    pub fn local(&self, name: &str) -> Option<&Local> {
        self.locals.get(name)?.last()
    }

    pub fn local_names(&self) -> impl Iterator<Item = &str> {
        self.bound.iter().map(String::as_str)
    }

    /// Reads something that was written where none of the local names was bound.
    pub fn outside_locals<T>(
        &mut self,
        span: Span,
        read: impl FnOnce(&mut Self) -> Result<T>,
    ) -> Result<T> {
        if self.let_depth == limits::LET_DEPTH {
            return Err(over_limit(
                "`Let`s that use one another",
                limits::LET_DEPTH,
                span,
            ));
        }
        let outer = (
            std::mem::take(&mut self.locals),
            std::mem::take(&mut self.bound),
        );
        self.let_depth += 1;
        let result = read(self);
        self.let_depth -= 1;
        (self.locals, self.bound) = outer;
        result
    }

    /// A point to which [`Checker::unbind`] can return.
    pub fn bound(&self) -> usize {
        self.bound.len()
    }

    /// Ends the scope of the names bound since `point`, and returns them in order.
    pub fn unbind(&mut self, point: usize) -> Vec<(String, Local)> {
        let names = self.bound.split_off(point).into_iter().rev();
        let mut ended: Vec<_> = names
            .filter_map(|name| Some((self.locals.get_mut(&name)?.pop()?, name)))
            .map(|(local, name)| (name, local))
            .collect();
        ended.reverse();
        ended
    }

    /// What a section variable is here. Code takes it as a parameter; a claim must find it taken.
    pub fn section_variable(&mut self, position: usize, span: Span) -> Result<Local> {
        if let Some(local) = self.section.get(&position) {
            return Ok(local.clone());
        }
        let variable = &self.env.section[position];
        let local = match &variable.ty {
            _ if self.mode == Mode::Claim => {
                return Err(ClaimProblem::NotInScope(variable.name.clone()).at(span));
            }
            None => Local::Type(Type::Var(position)),
            Some(ty) => {
                Local::Value(self.variable(Some(&variable.name), ty.clone(), variable.declared))
            }
        };
        self.section.insert(position, local.clone());
        Ok(local)
    }

    /// Whether `lazy` and `force` are inserted where the types call for them.
    pub fn coerces(&self) -> bool {
        self.program.dialect == Dialect::Explicit && self.mode != Mode::Code
    }

    pub fn resolve(&self, ty: &Type, span: Span) -> Result<Type> {
        let mut size = 0;
        let resolved = self
            .unknowns
            .resolve(ty, &mut size)
            .map_err(|_| too_large(span))?;
        self.env.spend(size, span)?;
        Ok(resolved)
    }

    pub fn unify(&self, expected: &Type, found: &Type, span: Span) -> Result<()> {
        self.unknowns
            .unify(expected, found)
            .map_err(|clash| match clash {
                Clash::Different => self.mismatch(expected, found, span),
                Clash::TooLarge => too_large(span),
            })
    }

    /// Lets the expected type inform a result type before the arguments are checked. A clash is
    /// left for [`Checker::fit`] to report or repair.
    pub fn anticipate(&self, expected: &Type, found: &Type) {
        let (expected, found) = match self.coerces() {
            true => (self.under_thunks(expected), self.under_thunks(found)),
            false => (expected, found),
        };
        if *self.head(expected) != Type::Prop {
            self.unknowns.unify(expected, found).ok();
        }
    }

    pub fn under_thunks<'t>(&'t self, ty: &'t Type) -> &'t Type {
        let mut ty = self.head(ty);
        while let Type::Thunk(inner) = ty {
            ty = self.head(inner);
        }
        ty
    }

    fn thunk_depth(&self, ty: &Type) -> usize {
        match self.head(ty) {
            Type::Thunk(inner) => 1 + self.thunk_depth(inner),
            _ => 0,
        }
    }

    /// Makes an expression have the expected type.
    pub fn fit(&self, mut expr: Expr, expected: &Type) -> Result<Expr> {
        let span = expr.span;
        if self.coerces() {
            let depth = self.thunk_depth(expected);
            expr = self.forced(expr, depth);
            for _ in self.thunk_depth(&expr.ty)..depth {
                expr = Expr {
                    ty: expr.ty.clone().thunk(),
                    kind: ExprKind::Lazy(Box::new(expr)),
                    span,
                };
            }
        }
        if *self.head(expected) == Type::Prop && *self.head(&expr.ty) == Type::BOOL {
            let truth = Expr {
                kind: ExprKind::Con(CtorId::TRUE, Vec::new()),
                ty: Type::BOOL,
                span,
            };
            return Ok(Expr {
                kind: ExprKind::Logic(Logic::Eq, vec![expr, truth]),
                ty: Type::Prop,
                span,
            });
        }
        self.unify(expected, &expr.ty, span)?;
        Ok(expr)
    }

    /// Forces an expression until at most `depth` thunks are left around its type.
    fn forced(&self, mut expr: Expr, depth: usize) -> Expr {
        while let Type::Thunk(inner) = self.head(&expr.ty)
            && self.thunk_depth(&expr.ty) > depth
        {
            let (ty, span) = ((**inner).clone(), expr.span);
            expr = Expr {
                kind: ExprKind::Force(Box::new(expr)),
                ty,
                span,
            };
        }
        expr
    }

    pub fn mismatch(&self, expected: &Type, found: &Type, span: Span) -> Box<Error> {
        let is_demand = |ty: &Type| matches!(ty, Type::Data(DataId::T, _));
        let hint = match (self.head(expected), self.head(found)) {
            (Type::Thunk(_), Type::Thunk(_)) => None,
            (Type::Thunk(_), _) => Some("suspend it with `lazy`"),
            (_, Type::Thunk(_)) => Some("evaluate the thunk with `force`"),
            (Type::Fun(..), Type::Fun(..)) => {
                Some("check the number of parameters: a function cannot be returned or stored")
            }
            (_, Type::Fun(..)) => Some("an argument is missing"),
            (_, Type::Prop) => Some("a `bool` is computed with `=?`, `<=?` and `<?`"),
            (a, b) if is_demand(a) != is_demand(b) => Some(
                "`sizeX` measures a demand under `T`, such as `xsD`, and `sizeX'` one that is not",
            ),
            _ if self.mode == Mode::Code && self.env.scope.settings().notations.has_coercion => {
                return Construct::Coercion(self.show(found), self.show(expected)).at(span);
            }
            _ => None,
        };
        TypeProblem::Mismatch {
            expected: self.show(expected),
            found: self.show(found),
            hint,
        }
        .at(span)
    }

    pub fn show(&self, ty: &Type) -> String {
        self.unknowns
            .resolve(ty, &mut 0)
            .map_or("...".to_owned(), |ty| self.show_at(&ty, 3))
    }

    /// `room` is 3 where an arrow needs no brackets, 2 for a product, 1 for an application.
    fn show_at(&self, ty: &Type, room: u8) -> String {
        let name = |index: &usize| self.type_names.get(*index).map_or("_", String::as_str);
        let (level, text) = match ty {
            Type::Var(index) => (0, name(index).to_owned()),
            Type::ApproxVar(index) => (0, format!("{}A", name(index))),
            Type::Prop => (0, "Prop".to_owned()),
            Type::Thunk(inner) => (1, format!("T {}", self.show_at(inner, 0))),
            Type::Data(DataId::PROD, args) => (
                2,
                format!(
                    "{} * {}",
                    self.show_at(&args[0], 2),
                    self.show_at(&args[1], 1)
                ),
            ),
            Type::Data(data, args) => {
                let given = self
                    .program
                    .givens
                    .0
                    .iter()
                    .find(|given| given.kind == Kind::Type(*data));
                let mut words = vec![
                    given
                        .map_or(&self.program.data[data.0].name.base, |given| &given.name)
                        .clone(),
                ];
                words.extend(args.iter().map(|arg| self.show_at(arg, 0)));
                (u8::from(!args.is_empty()), words.join(" "))
            }
            Type::Fun(params, result) => {
                let parts = params
                    .iter()
                    .chain([&**result])
                    .map(|part| self.show_at(part, 2));
                (3, parts.collect::<Vec<_>>().join(" -> "))
            }
        };
        if level > room {
            format!("({text})")
        } else {
            text
        }
    }
}

fn too_large(span: Span) -> Box<Error> {
    over_limit("names in a type", limits::TYPE_SIZE, span)
}
