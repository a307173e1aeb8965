//! Calls: to earlier functions, to Rocq's list functions, to function variables, and recursive ones.

use demandgen::typed::types::{DataId, Type};

use super::functions::Signature;
use super::implicits::{Head, shows};
use super::{Generator, Local, Part, applied, content, list, option, pair};

pub fn library() -> Vec<Signature> {
    let (a, b) = (|| Type::Var(0), || Type::Var(1));
    let fun = |params: &[Type], result| Type::Fun(params.to_vec(), Box::new(result));
    let test = || fun(&[a()], Type::BOOL);
    let table = [
        ("length", 1, vec![list(a())], Type::NAT),
        ("app", 1, vec![list(a()), list(a())], list(a())),
        ("rev", 1, vec![list(a())], list(a())),
        ("firstn", 1, vec![Type::NAT, list(a())], list(a())),
        ("nth", 1, vec![Type::NAT, list(a()), a()], a()),
        (
            "combine",
            2,
            vec![list(a()), list(b())],
            list(pair(a(), b())),
        ),
        ("map", 2, vec![fun(&[a()], b()), list(a())], list(b())),
        (
            "flat_map",
            2,
            vec![fun(&[a()], list(b())), list(a())],
            list(b()),
        ),
        ("filter", 1, vec![test(), list(a())], list(a())),
        ("existsb", 1, vec![test(), list(a())], Type::BOOL),
        ("find", 1, vec![test(), list(a())], option(a())),
        (
            "fold_right",
            2,
            vec![fun(&[b(), a()], a()), a(), list(b())],
            a(),
        ),
        (
            "fold_left",
            2,
            vec![fun(&[a(), b()], a()), list(b()), a()],
            a(),
        ),
    ];
    let signatures = table.map(|(name, arity, params, result)| Signature {
        head: Head::new(name, true, arity),
        places: vec![0; arity],
        params,
        result,
        decreasing: None,
    });
    signatures.into()
}

/// Finds the type arguments that make `declared` equal to `actual`. No type argument is a thunk, so
/// that no thunk holds a thunk: a written demand could not say which of the two is forced.
fn unify(declared: &Type, actual: &Type, found: &mut [Option<Type>]) -> bool {
    match (declared, actual) {
        (Type::Var(index), _) if *index < found.len() => {
            !actual.is_thunk() && found[*index].get_or_insert_with(|| actual.clone()) == actual
        }
        (Type::Data(a, xs), Type::Data(b, ys)) => {
            a == b && xs.iter().zip(ys).all(|(x, y)| unify(x, y, found))
        }
        (Type::Fun(xs, x), Type::Fun(ys, y)) => {
            xs.iter().zip(ys).all(|(x, y)| unify(x, y, found)) && unify(x, y, found)
        }
        (Type::Thunk(x), Type::Thunk(y)) => unify(x, y, found),
        _ => declared == actual,
    }
}

/// A call whose type arguments, and perhaps structural argument, are partly settled.
#[derive(Clone)]
struct Plan {
    callee: Signature,
    type_args: Vec<Option<Type>>,
    smaller: Option<Local>,
}

impl Plan {
    fn new(callee: &Signature, smaller: Option<&Local>, result: Option<&Type>) -> Option<Plan> {
        let mut type_args = vec![None; callee.head.arity()];
        let descends = smaller
            .zip(callee.decreasing)
            .is_none_or(|(local, position)| {
                unify(
                    content(&callee.params[position]),
                    content(&local.ty),
                    &mut type_args,
                )
            });
        // A function argument is passed on as it is, so its type must not change.
        let mut functions = callee
            .params
            .iter()
            .filter(|ty| matches!(ty, Type::Fun(..)));
        let keeps = smaller.is_none() || functions.all(|ty| unify(ty, ty, &mut type_args));
        let fits = result.is_none_or(|ty| unify(&callee.result, ty, &mut type_args));
        let (callee, smaller) = (callee.clone(), smaller.cloned());
        (descends && keeps && fits).then_some(Plan {
            callee,
            type_args,
            smaller,
        })
    }
}

impl Generator<'_> {
    /// A call to an earlier function, with its type.
    pub fn call(&mut self, result: Option<&Type>) -> Option<(String, Type)> {
        let callees = self.functions.iter().rev();
        let mut plans: Vec<_> = callees
            .filter_map(|each| Plan::new(each, None, result))
            .collect();
        if !self.choices.one_in(3) {
            plans.truncate(3);
        }
        let plan = self.choices.pick_any(&plans)?;
        Some(self.carry_out(plan))
    }

    pub fn recursive_call(&mut self, result: Option<&Type>) -> Option<(String, Type)> {
        let mut plans = Vec::new();
        for local in self.visible(|local| local.part.is_some_and(|part| part.strict)) {
            let members = &self.recursions[local.part?.recursion].members;
            plans.extend(
                members
                    .iter()
                    .filter_map(|each| Plan::new(each, Some(&local), result)),
            );
        }
        let plan = self.choices.pick_any(&plans)?;
        Some(self.carry_out(plan))
    }

    fn carry_out(&mut self, plan: Plan) -> (String, Type) {
        let Plan {
            callee,
            type_args,
            smaller,
        } = plan;
        let type_args = type_args.into_iter();
        let type_args: Vec<_> = type_args
            .map(|ty| ty.unwrap_or_else(|| self.some_type()))
            .collect();
        let at = |ty: &Type| match callee.head.arity() {
            0 => ty.clone(),
            _ => ty.instantiate(&type_args),
        };
        // Otherwise `@` lets every type be written.
        let infers: bool = (0..type_args.len()).all(|param| shows(&callee.params, param))
            && (type_args.is_empty() || self.choices.one_in(2));
        let mut args: Vec<String> = Vec::new();
        for (position, declared) in callee.params.iter().enumerate() {
            let ty = at(declared);
            let arg: String = match (&smaller, &ty) {
                (Some(local), _) if callee.decreasing == Some(position) => convert(local, &ty),
                (Some(_), Type::Fun(..)) => {
                    let mut locals = self.locals[self.sections.locals()..].iter();
                    let own = locals.find(|local| local.ty == ty);
                    own.expect("the members of a group take the same function")
                        .name
                        .clone()
                }
                (Some(_), _) if self.choices.one_in(2) => self.variable(&ty),
                _ => self.term(&ty),
            };
            let is_generic = |ty: &Type| {
                (0..type_args.len()).any(|param| shows(std::slice::from_ref(ty), param))
            };
            let is_typed: bool = self.locals.iter().any(|local| local.name == arg);
            args.push(match infers && is_generic(declared) && !is_typed {
                true => format!("({arg} : {})", self.type_text(&ty)),
                false => arg,
            });
        }
        for (param, ty) in type_args.iter().enumerate().rev() {
            if !(infers && callee.head.implicit[param]) {
                args.insert(callee.places[param], self.type_text(ty));
            }
        }
        let name: String = self.modules.spell(&callee.head.path);
        let head: String = if infers { name } else { format!("@{name}") };
        (applied(&head, &args), at(&callee.result))
    }

    /// A function variable applied to arguments.
    pub fn application(&mut self, wanted: Option<&Type>) -> Option<(String, Type)> {
        let local = self.recent(|local| {
            matches!(&local.ty, Type::Fun(_, result) if wanted.is_none_or(|ty| **result == *ty))
        })?;
        let Type::Fun(params, result) = local.ty else {
            return None;
        };
        let args: Vec<_> = params.iter().map(|ty| self.term(ty)).collect();
        Some((applied(&local.name, &args), *result))
    }

    /// A function variable, an earlier function with its first arguments, or a `fun`.
    pub fn function(&mut self, params: &[Type], result: &Type) -> String {
        let ty = Type::Fun(params.to_vec(), Box::new(result.clone()));
        if let Some(local) = self.recent(|local| local.ty == ty) {
            return local.name;
        }
        let callees = self.functions.iter().filter(|callee| {
            callee.head.arity() == 0 && callee.result == *result && callee.params.ends_with(params)
        });
        let callees: Vec<_> = callees.cloned().collect();
        // Those first arguments can be functions again, so this must not be the only way.
        if let Some(callee) = self.choices.pick_any(&callees)
            && self.choices.one_in(2)
        {
            let given = &callee.params[..callee.params.len() - params.len()];
            let args: Vec<_> = given.iter().map(|ty| self.term(ty)).collect();
            return applied(&self.modules.spell(&callee.head.path), &args);
        }
        self.lambda(params, None, result)
    }

    /// `part` is what is known of the first parameter.
    fn lambda(&mut self, params: &[Type], mut part: Option<Part>, result: &Type) -> String {
        self.scoped(|this, first| {
            let binders = params.iter().map(|ty| {
                format!(
                    " ({} : {})",
                    this.bind(
                        first,
                        Local {
                            part: part.take(),
                            ..Local::new("", ty)
                        }
                    ),
                    this.type_text(ty)
                )
            });
            format!(
                "(fun{} => {})",
                binders.collect::<String>(),
                this.term(result)
            )
        })
    }

    /// A fold over a list in scope. Over the children of a tree, its step may recurse on them.
    pub fn fold(&mut self, ty: &Type) -> Option<String> {
        let local =
            self.recent(|local| matches!(content(&local.ty), Type::Data(DataId::LIST, _)))?;
        let Type::Data(_, args) = content(&local.ty) else {
            return None;
        };
        let part = local
            .part
            .filter(|part| self.recursions[part.recursion].family[0] > DataId::OPTION);
        let (element, list) = (args[0].clone(), convert(&local, content(&local.ty)));
        if self.explicit {
            let step = self.lambda(&[element.thunk(), ty.clone().thunk()], part, ty);
            return Some(format!("(foldr {step} {} {list})", self.term(ty)));
        }
        if let Type::Data(DataId::LIST, results) = ty {
            return Some(format!(
                "(map {} {list})",
                self.lambda(&[element], part, &results[0])
            ));
        }
        let step = self.lambda(&[element, ty.clone()], part, ty);
        Some(format!("(fold_right {step} {} {list})", self.term(ty)))
    }
}

/// A variable at a type that differs from its own by at most a `T`.
pub fn convert(local: &Local, ty: &Type) -> String {
    match (local.ty.is_thunk(), ty.is_thunk()) {
        (true, false) => format!("(force {})", local.name),
        (false, true) => format!("(lazy {})", local.name),
        _ => local.name.clone(),
    }
}
