//! A function that takes comparisons has no demand function of its own. This gives it an *instance*:
//! a first-order copy at the program's [givens](super::given), which takes over its claims.

use std::collections::HashMap;
use std::convert::Infallible;

use super::given::{compared, suggested};
use super::tree::{
    Expr, ExprKind, FunId, Function, Instance, Item, Prim, Program, VarId, Variable,
};
use super::types::{DataId, Type};
use super::visit::{claims_mut, subterms, try_each_mut};

/// Whether it takes functions, and all of them are comparisons.
pub fn takes_comparisons(function: &Function) -> bool {
    let types = function
        .params
        .iter()
        .map(|param| &function.variables[param.0].ty);
    let mut functions = types.filter(|ty| matches!(ty, Type::Fun(..))).peekable();
    functions.peek().is_some() && functions.all(|ty| compared(ty).is_some())
}

/// The instance of each function that has one, with the number that it gets.
type Plans = HashMap<FunId, (FunId, Instance)>;

/// Puts an item of instances after each item that takes comparisons and of which `is_wanted` holds.
pub fn add_instances(program: &mut Program, is_wanted: impl Fn(&Function) -> bool) {
    let (mut plans, mut originals, mut items) = (Plans::new(), Vec::new(), Vec::new());
    for item in std::mem::take(&mut program.items) {
        items.push(item.clone());
        let Item::Functions(group) = item else {
            continue;
        };
        let members = || group.iter().map(|id| &program.functions[id.0]);
        if !members().all(takes_comparisons) || !members().any(&is_wanted) {
            continue;
        }
        let mut planned = Plans::new();
        for id in &group {
            let number = FunId(program.functions.len() + originals.len() + planned.len());
            planned.extend(plan(program, *id, &plans).map(|instance| (*id, (number, instance))));
        }
        if planned.len() == group.len() {
            items.push(Item::Functions(
                group.iter().map(|id| planned[id].0).collect(),
            ));
            originals.extend(group);
            plans.extend(planned);
        }
    }
    program.items = items;
    for id in originals {
        let copy = copy(&program.functions[id.0], &plans[&id].1, &plans);
        program.functions[id.0].claims = Default::default();
        program.functions.push(copy);
    }
}

/// The variable that a function argument only passes on.
fn forwarded(arg: &Expr) -> Option<VarId> {
    match &arg.kind {
        ExprKind::Var(var) => Some(*var),
        ExprKind::Lambda(params, body) => match &body.kind {
            ExprKind::Apply(var, args) if is_each(args, params) => Some(*var),
            _ => None,
        },
        _ => None,
    }
}

fn is_each(args: &[Expr], params: &[VarId]) -> bool {
    let var = |arg: &Expr| match arg.kind {
        ExprKind::Var(var) => Some(var),
        _ => None,
    };
    args.iter().map(var).eq(params.iter().copied().map(Some))
}

/// A comparison that is passed on is the callee's, so that the one instance calls the other.
fn plan(program: &mut Program, id: FunId, plans: &Plans) -> Option<Instance> {
    let function = &program.functions[id.0];
    let mut passed: HashMap<VarId, Prim> = HashMap::new();
    for expr in subterms(&function.body) {
        if let ExprKind::Call(callee, _, args) = &expr.kind
            && let Some((_, instance)) = plans.get(callee)
        {
            let pairs = args.iter().zip(&instance.comparisons);
            passed.extend(pairs.filter_map(|(arg, prim)| forwarded(arg).zip(*prim)));
        }
    }
    let mut types: Vec<Option<DataId>> = vec![None; function.type_params.len()];
    let mut comparisons: Vec<Option<Prim>> = Vec::new();
    for param in &function.params {
        let Variable { name, ty } = &function.variables[param.0];
        let Some((operand, is_order)) = compared(ty) else {
            comparisons.push(None);
            continue;
        };
        let adopted = passed
            .get(param)
            .copied()
            .filter(|prim| !comparisons.contains(&Some(*prim)));
        let operand = match operand {
            Type::Var(index) => {
                let others = Vec::from_iter(types.iter().flatten().copied());
                let theirs = adopted.and_then(|prim| program.givens.operand(prim));
                let theirs =
                    theirs.filter(|data| data.given_index().is_some() && !others.contains(data));
                let fresh = || {
                    Some(
                        program
                            .givens
                            .ty(&function.type_params[*index].name, None, &others)?
                            .1,
                    )
                };
                types[*index] = types[*index].or(theirs).or_else(fresh);
                types[*index]?
            }
            Type::Data(data, _) => *data,
            _ => return None,
        };
        let mut name = name.clone().unwrap_or_else(|| "leb".to_owned());
        let mut prim = adopted.filter(|prim| program.givens.operand(*prim) == Some(operand));
        while prim.is_none_or(|prim| comparisons.contains(&Some(prim))) {
            prim = Some(program.givens.comparison(
                &name,
                operand,
                suggested(&name, is_order),
                None,
            )?);
            name.push('\'');
        }
        comparisons.push(prim);
    }
    let mut left = (0..).map(Type::Var);
    let types = types.into_iter().map(|data| {
        data.map(|data| Type::Data(data, Vec::new()))
            .or_else(|| left.next())
    });
    Some(Instance {
        of: id,
        types: types.collect::<Option<_>>()?,
        comparisons,
    })
}

/// The items at the places that `is_kept` marks.
fn kept<T>(items: impl IntoIterator<Item = T>, is_kept: &[bool]) -> Vec<T> {
    let marked = items.into_iter().zip(is_kept);
    marked
        .filter_map(|(item, is_kept)| is_kept.then_some(item))
        .collect()
}

impl Instance {
    fn kept_types(&self) -> Vec<bool> {
        self.types
            .iter()
            .map(|ty| matches!(ty, Type::Var(_)))
            .collect()
    }

    fn kept_values(&self) -> Vec<bool> {
        self.comparisons.iter().map(Option::is_none).collect()
    }
}

fn copy(original: &Function, instance: &Instance, plans: &Plans) -> Function {
    let (types, values) = (instance.kept_types(), instance.kept_values());
    let place = |position: usize| {
        values[..position]
            .iter()
            .filter(|is_kept| **is_kept)
            .count()
    };
    let pairs = original.params.iter().zip(&instance.comparisons);
    let prims = HashMap::from_iter(pairs.filter_map(|(param, prim)| Some((*param, (*prim)?))));
    let mut copy = Function {
        type_params: kept(original.type_params.clone(), &types),
        type_param_places: kept(
            original.type_param_places.iter().map(|at| place(*at)),
            &types,
        ),
        params: kept(original.params.clone(), &values),
        fixed: place(original.fixed),
        decreasing: original.decreasing.map(place),
        result: original.result.instantiate(&instance.types),
        instance: Some(instance.clone()),
        ..original.clone()
    };
    if let Some(scope) = &mut copy.claims.scope {
        scope.demands = kept(std::mem::take(&mut scope.demands), &values);
    }
    let mut variables = std::mem::take(&mut copy.variables);
    for (index, variable) in variables.iter_mut().enumerate() {
        let is_gone = prims.contains_key(&VarId(index));
        variable.ty = if is_gone {
            Type::UNIT
        } else {
            at(&variable.ty, &instance.types)
        };
    }
    let mut copier = Copier {
        types: &instance.types,
        prims,
        plans,
        variables,
    };
    let descent = copy
        .descent
        .iter_mut()
        .flat_map(|descent| [&mut descent.measure, &mut descent.fallback]);
    for expr in claims_mut(&mut copy.claims)
        .chain(descent)
        .chain([&mut copy.body])
    {
        copier.rewrite(expr);
    }
    Function {
        variables: copier.variables,
        ..copy
    }
}

/// As [`Type::instantiate`], and for the approximations of the parameters too.
fn at(ty: &Type, args: &[Type]) -> Type {
    let all = |types: &[Type]| types.iter().map(|ty| at(ty, args)).collect();
    match ty {
        Type::ApproxVar(index) => match &args[*index] {
            Type::Var(kept) => Type::ApproxVar(*kept),
            flat => flat.clone(),
        },
        Type::Data(data, types) => Type::Data(*data, all(types)),
        Type::Fun(params, result) => Type::Fun(all(params), Box::new(at(result, args))),
        _ => ty.instantiate(args),
    }
}

struct Copier<'a> {
    types: &'a [Type],
    prims: HashMap<VarId, Prim>,
    plans: &'a Plans,
    variables: Vec<Variable>,
}

impl Copier<'_> {
    fn rewrite(&mut self, expr: &mut Expr) {
        let Ok(()) = try_each_mut::<Infallible>(expr, |expr| {
            expr.ty = at(&expr.ty, self.types);
            self.node(expr);
            Ok(())
        });
    }

    fn node(&mut self, expr: &mut Expr) {
        match &mut expr.kind {
            ExprKind::Apply(var, args) if self.prims.contains_key(var) => {
                expr.kind = ExprKind::Prim(self.prims[var], std::mem::take(args));
            }
            ExprKind::Var(var) if self.prims.contains_key(var) => {
                let Type::Fun(params, result) = &expr.ty else {
                    return;
                };
                let names = vec![VarId(self.variables.len()), VarId(self.variables.len() + 1)];
                self.variables.extend(params.iter().map(|ty| Variable {
                    name: None,
                    ty: ty.clone(),
                }));
                let span = expr.span;
                let operand = |var: &VarId| Expr {
                    kind: ExprKind::Var(*var),
                    ty: params[0].clone(),
                    span,
                };
                let kind = ExprKind::Prim(self.prims[var], names.iter().map(operand).collect());
                expr.kind = ExprKind::Lambda(
                    names,
                    Box::new(Expr {
                        kind,
                        ty: (**result).clone(),
                        span,
                    }),
                );
            }
            ExprKind::Call(callee, types, args) => {
                types.iter_mut().for_each(|ty| *ty = at(ty, self.types));
                let Some((number, instance)) = self.plans.get(callee) else {
                    return;
                };
                let is_passed = |(arg, prim): (&Expr, &Option<Prim>)| {
                    prim.is_none()
                        || forwarded(arg).and_then(|var| self.prims.get(&var)) == prim.as_ref()
                };
                if args.iter().zip(&instance.comparisons).all(is_passed) {
                    *types = kept(std::mem::take(types), &instance.kept_types());
                    *args = kept(std::mem::take(args), &instance.kept_values());
                    *callee = *number;
                }
            }
            _ => {}
        }
    }
}
