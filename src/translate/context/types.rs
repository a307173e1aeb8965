//! Type parameters, and the pure and approximation types over them.

use super::names::Context;
use crate::app;
use crate::core::tree as core;
use crate::gallina::names::is_keyword;
use crate::gallina::tree::{Binder, Infix, Local, Term};
use crate::typed::types::{DataId, Passing, Type, TypeParam};

/// The four instances that `` `{Approximation A B} `` generalises, and its own.
pub const APPROXIMATION_BINDERS: usize = 5;

/// The type parameters of one definition, each with a second one for its approximation. Their
/// spelling depends on the names alone, so a caller can build the callee's scope for `Term::named`.
#[derive(Clone, Debug, Default)]
pub struct TypeScope {
    pub pure: Vec<Local>,
    pub approx: Vec<Local>,
    over_sets: bool,
}

impl TypeScope {
    /// What the pure parameters range over.
    pub fn sort(&self) -> Term {
        if self.over_sets {
            Term::Set
        } else {
            Term::Type
        }
    }

    /// `{A : Type}`
    pub fn pure_binders(&self) -> Vec<Binder> {
        let binder = |name: &Local| Binder::implicit(name, self.sort());
        self.pure.iter().map(binder).collect()
    }

    /// `{B : Type}`
    pub fn approx_binders(&self) -> Vec<Binder> {
        self.approx.iter().map(type_binder).collect()
    }

    /// `{A B : Type}`: every pure parameter, then every approximation.
    pub fn binders(&self) -> Vec<Binder> {
        [self.pure_binders(), self.approx_binders()].concat()
    }

    /// `` `{Approximation A B} ``
    pub fn instance_binders(&self) -> Vec<Binder> {
        let class = |(a, b)| Binder::instance(app!(Term::lib("Approx", "Approximation"), a, b));
        self.pure.iter().zip(&self.approx).map(class).collect()
    }

    /// The parameters themselves, as type arguments.
    pub fn variables(&self) -> Vec<Type> {
        (0..self.pure.len()).map(Type::Var).collect()
    }
}

/// The data type under any number of thunks, with its arguments.
pub fn data_type(ty: &Type) -> Option<(DataId, &[Type])> {
    match ty {
        Type::Thunk(inner) => data_type(inner),
        Type::Data(data, args) => Some((*data, args)),
        _ => None,
    }
}

fn type_binder(name: &Local) -> Binder {
    Binder::implicit(name, Term::Type)
}

impl Context<'_> {
    pub fn type_scope<S: AsRef<str>>(&self, names: &[S]) -> TypeScope {
        let written = |name: &str| names.iter().any(|other| other.as_ref() == name);
        let mut given: Vec<Local> = Vec::new();
        let mut give = |wanted: &str, is_own: bool| {
            let mut name = wanted.to_owned();
            let foreign = |name: &str| written(name) || self.names.find([], name).is_some();
            while is_keyword(&name)
                || given.iter().any(|other| other.hint() == name)
                || (!is_own || name != wanted) && foreign(&name)
            {
                name.push('\'');
            }
            let local = Local::written(name);
            given.push(local.clone());
            local
        };
        let pure: Vec<_> = names.iter().map(|name| give(name.as_ref(), true)).collect();
        let approx = pure.iter().enumerate().map(|(index, name)| {
            let takes_b = index == 0 && !written("B");
            give(if takes_b { "B" } else { name.hint() }, false)
        });
        let approx = approx.collect();
        let over_sets = self.purpose.link().is_some_and(|link| link.over_sets);
        TypeScope {
            pure,
            approx,
            over_sets,
        }
    }

    /// The scope of a data type, a typed function or a pragma.
    pub fn scope_of(&self, params: &[TypeParam]) -> TypeScope {
        let names: Vec<_> = params.iter().map(|param| &param.name).collect();
        self.type_scope(&names)
    }

    /// For type parameters that the source has no names for.
    pub fn numbered_scope(&self, count: usize) -> TypeScope {
        let is_free = |name: &String| self.names.find([], name).is_none();
        let names = ["A".to_owned()]
            .into_iter()
            .chain((1..).map(|number| format!("A{number}")));
        self.type_scope(&Vec::from_iter(names.filter(is_free).take(count)))
    }

    pub fn function_scope(&self, id: core::FunId) -> TypeScope {
        self.type_scope(&self.core.function(id).type_params)
    }

    /// The type as pure Rocq has it, with `Thunk` erased. Stand-ins are approximation types.
    pub fn pure_type(&self, scope: &TypeScope, ty: &Type) -> Term {
        let all = |types: &[Type]| self.pure_types(scope, types);
        match ty {
            Type::Var(index) => Term::from(&scope.pure[*index]),
            Type::ApproxVar(index) => Term::from(&scope.approx[*index]),
            Type::Thunk(ty) => self.pure_type(scope, ty),
            Type::Fun(params, result) => Term::arrows(all(params), self.pure_type(scope, result)),
            Type::Prop => Term::Prop,
            Type::Data(DataId::PROD, args) => {
                let side = |index: usize| self.pure_type(scope, &args[index]);
                Term::infix(Infix::Product, side(0), side(1))
            }
            Type::Data(data, args) => {
                let mut params = self.typed.data[data.0].params.iter();
                let name = self.data(*data);
                if let Some(foreign) = self.foreign(&self.typed.data[data.0].name) {
                    return self.foreign_call(name, foreign, all(args), Vec::new());
                }
                let explicit = self.is_approximation(*data)
                    || params.all(|param| param.passing == Passing::Explicit)
                        && !self.is_spelled(name, args.len());
                let head = if explicit {
                    name.into()
                } else {
                    name.explicit()
                };
                Term::app(head, all(args))
            }
        }
    }

    pub fn pure_types(&self, scope: &TypeScope, types: &[Type]) -> Vec<Term> {
        types.iter().map(|ty| self.pure_type(scope, ty)).collect()
    }

    /// The type of the approximations of a core type: `T _` for a `Thunk`.
    pub fn approx_type(&self, scope: &TypeScope, ty: &Type) -> Term {
        match ty {
            Type::Var(index) | Type::ApproxVar(index) => Term::from(&scope.approx[*index]),
            Type::Thunk(ty) => app!(Term::lib("Approx", "T"), self.approx_type(scope, ty)),
            Type::Data(data, args) => {
                Term::from(self.approx_data(*data)).app(self.approx_types(scope, args))
            }
            Type::Fun(..) | Type::Prop => self.pure_type(scope, ty),
        }
    }

    pub fn approx_types(&self, scope: &TypeScope, types: &[Type]) -> Vec<Term> {
        types.iter().map(|ty| self.approx_type(scope, ty)).collect()
    }

    /// Whether a field of the type mentions its own group.
    pub fn is_recursive(&self, data: DataId) -> bool {
        let decl = &self.typed.data[data.0];
        let in_group = |ty: &Type| matches!(ty, Type::Data(id, _) if decl.group.contains(id));
        let mut fields = decl.ctors.iter().flat_map(|ctor| &ctor.fields);
        decl.group.len() > 1 || fields.any(|field| field.ty.any(&in_group))
    }

    /// `Set` for a type that holds no information: told `Type`, Rocq would make it a proposition.
    pub fn sort(&self, data: DataId) -> Term {
        let group = &self.typed.data[data.0].group;
        let is_member = |ty: &Type| data_type(ty).is_some_and(|(id, _)| group.contains(&id));
        let is_trivial = |member: &DataId| match self.typed.data[member.0].ctors.as_slice() {
            [] => true,
            [only] => only.fields.iter().all(|field| is_member(&field.ty)),
            _ => false,
        };
        if group.iter().all(is_trivial) {
            Term::Set
        } else {
            Term::Type
        }
    }

    /// Whether this is `T` or a stand-in, whose constructors and fields hide their type arguments.
    pub(super) fn is_approximation(&self, data: DataId) -> bool {
        data == DataId::T || self.typed.data[data.0].approximates.is_some()
    }
}
