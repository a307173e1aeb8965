//! Typed expressions: claims, and the functions that unfold by conversion.

use super::lowering::{Bindings, Lowering, Meaning};
use crate::reason::logic::build::TermMap;
use crate::reason::logic::sort::{self, Sort};
use crate::reason::logic::term::{Body, DefId, Origin, Term};
use crate::typed::tree::{self as typed, Expr, ExprKind, Logic};
use crate::typed::types::{self, CtorId, Type};

/// A function that passes itself ever larger functions has no end of specialisations.
const DEEPEST_SPECIALISATION: usize = 12;

impl Lowering<'_> {
    /// `None` if the prover has no term for it.
    pub fn expr(&self, expr: &Expr, bindings: &Bindings) -> Option<Term> {
        let terms = self.terms;
        let all = |exprs: &[Expr]| {
            exprs
                .iter()
                .map(|expr| self.expr(expr, bindings))
                .collect::<Option<Vec<_>>>()
        };
        let sort = || self.sort(&expr.ty, &bindings.types);
        Some(match &expr.kind {
            ExprKind::Var(var) => match bindings.meanings.get(var)? {
                Meaning::Term(term) => *term,
                Meaning::Closure(..) => return None,
            },
            ExprKind::Nat(number) => terms.nat(*number),
            ExprKind::Con(ctor, fields) => {
                terms.construct(&sort()?, self.constructor(*ctor), all(fields)?)
            }
            ExprKind::Prim(prim, _) if prim.is_ordering() => return None,
            ExprKind::Prim(prim, operands) => terms.prim(*prim, all(operands)?),
            ExprKind::Project(_, field, record) => {
                terms.by_cases(self.expr(record, bindings)?, sort()?, |_, fields| {
                    fields[*field]
                })
            }
            ExprKind::Call(id, types, args) if self.cx.typed.is_helper(*id) => {
                self.helper_call(*id, types, all(args)?, bindings)?
            }
            ExprKind::Call(id, types, args) => self.typed_call(*id, types, args, bindings)?,
            ExprKind::Apply(var, args) => match bindings.meanings.get(var)? {
                Meaning::Closure(params, body) => {
                    let mut map = TermMap::from_iter(params.iter().copied().zip(all(args)?));
                    terms.substitute(*body, &mut map, None)
                }
                Meaning::Term(_) => return None,
            },
            ExprKind::Let(var, value, body) => {
                let mut inner = bindings.clone();
                inner.meanings.insert(*var, self.meaning(value, bindings)?);
                self.expr(body, &inner)?
            }
            ExprKind::Match(cases) => self.matching(cases, sort()?, bindings)?,
            ExprKind::Lazy(inner) | ExprKind::Force(inner) | ExprKind::Tick(inner) => {
                self.expr(inner, bindings)?
            }
            ExprKind::Logic(logic @ (Logic::True | Logic::False | Logic::Not), operands) => {
                terms.logic(*logic, all(operands)?)
            }
            ExprKind::Logic(logic, operands) => {
                let operands = all(operands)?;
                let (last, firsts) = operands.split_last()?;
                terms.chain(*logic, firsts, *last)
            }
            ExprKind::Measure(measure, operands) => self.measure(*measure, all(operands)?)?,
            ExprKind::LetFix(local, body) => {
                let mut inner = bindings.clone();
                inner
                    .meanings
                    .insert(local.name, self.local_fix(local, bindings)?);
                self.expr(body, &inner)?
            }
            ExprKind::Lambda(..) | ExprKind::Foldr(_) => return None,
        })
    }

    /// The constructor that one of a stand-in approximates.
    pub fn constructor(&self, ctor: CtorId) -> CtorId {
        self.cx.typed.data[ctor.data.0]
            .approximates
            .unwrap_or(ctor.data)
            .ctor(ctor.index)
    }

    fn meaning(&self, expr: &Expr, bindings: &Bindings) -> Option<Meaning> {
        match &expr.kind {
            ExprKind::Var(var) => bindings.meanings.get(var).cloned(),
            ExprKind::Lambda(params, body) => {
                let mut inner = bindings.clone();
                let declare = |param: &typed::VarId| {
                    let variable = self.terms.variable(
                        "x",
                        self.sort(&bindings.variables[param.0].ty, &bindings.types)?,
                    );
                    inner.bind(*param, variable);
                    Some(variable)
                };
                let params = params.iter().map(declare).collect::<Option<_>>()?;
                Some(Meaning::Closure(params, self.expr(body, &inner)?))
            }
            _ => self.expr(expr, bindings).map(Meaning::Term),
        }
    }

    fn typed_call(
        &self,
        id: typed::FunId,
        types: &[Type],
        args: &[Expr],
        bindings: &Bindings,
    ) -> Option<Term> {
        let terms = self.terms;
        let value = |ty: &Type| {
            self.sort(ty, &bindings.types)
                .filter(|sort| matches!(sort, Sort::Value(_)))
        };
        let types: Vec<Type> = types
            .iter()
            .map(|ty| Some(value(ty)?.ty().clone()))
            .collect::<Option<_>>()?;
        let (mut values, mut closures) = (Vec::new(), Vec::new());
        for (position, arg) in args.iter().enumerate() {
            match self.meaning(arg, bindings)? {
                Meaning::Term(term) => values.push(term),
                Meaning::Closure(params, body) => closures.push((position, params, body)),
            }
        }
        if closures.is_empty() {
            return Some(terms.call(self.typed_function(id), &types, values));
        }
        // A definition for these very functions, with a leading parameter for all that they capture.
        let mut captured = terms.free_variables(closures.iter().map(|(.., body)| *body));
        captured.retain(|var| closures.iter().all(|(_, params, _)| !params.contains(var)));
        let mut found = Vec::new();
        types.iter().for_each(|ty| sort::parameters(ty, &mut found));
        for part in terms.parts(closures.iter().map(|(.., body)| *body)) {
            sort::parameters(terms.sort(part).ty(), &mut found);
            terms
                .type_args(part)
                .iter()
                .for_each(|ty| sort::parameters(ty, &mut found));
        }
        let generic = sort::renumbering(&found);
        let bound = closures.iter().flat_map(|(_, params, _)| params);
        let own = |(place, var): (usize, &Term)| {
            (
                *var,
                terms.placeholder(place, "c", terms.sort(*var).instantiate(&generic)),
            )
        };
        let mut renamed = TermMap::from_iter(captured.iter().chain(bound).enumerate().map(own));
        let mut rename = |term: &Term| terms.substitute(*term, &mut renamed, Some(&generic));
        let leading = Vec::from_iter(captured.iter().map(&mut rename));
        let closures = closures.iter().map(|(position, params, body)| {
            (
                *position,
                params.iter().map(&mut rename).collect(),
                rename(body),
            )
        });
        let own_types = types.iter().map(|ty| ty.instantiate(&generic)).collect();
        let origin = Origin::Typed(id, own_types, closures.collect());

        let depth = self.specialising.replace(self.specialising.get() + 1);
        let definition = (depth < DEEPEST_SPECIALISATION)
            .then(|| self.specialised(origin, found.len(), leading));
        self.specialising.set(depth);
        Some(terms.call(
            definition?,
            &Vec::from_iter(found.into_iter().map(Type::Var)),
            [captured, values].concat(),
        ))
    }

    pub fn typed_function(&self, id: typed::FunId) -> DefId {
        match self.reach.written.get(&id) {
            Some(core) => self.function(*core),
            None if self.is_length(id) => self.terms.length(),
            None => {
                let count = self.cx.typed.functions[id.0].type_params.len();
                self.specialised(
                    Origin::Typed(id, sort::variables(count), Vec::new()),
                    count,
                    Vec::new(),
                )
            }
        }
    }

    pub fn is_length(&self, id: typed::FunId) -> bool {
        let name = &self.cx.typed.functions[id.0].name;
        name.origin == types::Origin::Rocq && name.base == "length" && name.modules == ["Datatypes"]
    }

    fn specialised(&self, origin: Origin, generics: usize, leading: Vec<Term>) -> DefId {
        let Origin::Typed(id, types, closures) = &origin else {
            unreachable!("only such a function is specialised")
        };
        let (terms, function) = (self.terms, &self.cx.typed.functions[id.0]);
        let is_value = |position: &usize| closures.iter().all(|(other, ..)| other != position);
        let values = Vec::from_iter((0..function.params.len()).filter(is_value));
        let head = || {
            let param = |position: &usize| {
                let variable = &function.variables[function.params[*position].0];
                terms.variable(
                    variable.name.as_deref().unwrap_or("x"),
                    Sort::value(&variable.ty.instantiate(types)),
                )
            };
            let decreasing = values
                .iter()
                .position(|position| Some(*position) == function.decreasing);
            let params = leading
                .iter()
                .copied()
                .chain(values.iter().map(param))
                .collect();
            (
                generics,
                params,
                Sort::value(&function.result.instantiate(types)),
                decreasing.map(|place| leading.len() + place),
            )
        };
        terms.named(origin.clone(), head, |_, params| {
            let own = Vec::from_iter(values.iter().map(|position| function.params[*position]));
            let mut bindings = Bindings::new(
                &function.variables,
                types.clone(),
                &own,
                &params[leading.len()..],
            );
            for (position, params, body) in closures {
                bindings.meanings.insert(
                    function.params[*position],
                    Meaning::Closure(params.clone(), *body),
                );
            }
            function.descent.is_none().then_some(())?;
            let body = self.expr(&function.body, &bindings)?;
            self.is_small([body]).then_some(Body::Reduces(body))
        })
    }
}
