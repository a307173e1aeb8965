//! Types and data declarations, shared by the typed tree and the core.

use crate::diagnostic::Span;

/// An index into a program's data declarations. The built-in types come first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct DataId(pub usize);

impl DataId {
    /// `O`, `S`.
    pub const NAT: DataId = DataId(0);
    /// `true`, `false`.
    pub const BOOL: DataId = DataId(1);
    /// `tt`.
    pub const UNIT: DataId = DataId(2);
    /// `nil`, `cons`.
    pub const LIST: DataId = DataId(3);
    /// `pair`.
    pub const PROD: DataId = DataId(4);
    /// `Some`, `None`.
    pub const OPTION: DataId = DataId(5);
    /// The library's `T` as claims see it: an ordinary type with `Thunk` and `Undefined`.
    pub const T: DataId = DataId(6);
    /// `Eq`, `Lt`, `Gt`.
    pub const COMPARISON: DataId = DataId(7);
    /// `EmptyString`, `String`.
    pub const STRING: DataId = DataId(8);
    /// `xI`, `xO`, `xH`.
    pub const POSITIVE: DataId = DataId(9);
    /// `N0`, `Npos`.
    pub const N: DataId = DataId(10);
    /// `Z0`, `Zpos`, `Zneg`.
    pub const Z: DataId = DataId(11);
    /// `Ascii`, with eight bits.
    pub const ASCII: DataId = DataId(12);
    /// `comparison` as a flat type. Only the core has it, for the result of a primitive.
    pub const ORDERING: DataId = DataId(13);
    const FIRST_GIVEN: usize = 14;
    const BUILT_IN: usize = DataId::FIRST_GIVEN + super::limits::GIVEN_TYPES;

    /// One of the types that are never given. Evaluators use numbers for its values.
    pub fn given(index: usize) -> DataId {
        DataId(DataId::FIRST_GIVEN + index)
    }

    pub fn given_index(self) -> Option<usize> {
        self.0
            .checked_sub(DataId::FIRST_GIVEN)
            .filter(|_| self.0 < DataId::BUILT_IN)
    }

    /// `positive`, `N` or `Z`.
    pub fn is_binary(self) -> bool {
        matches!(self, DataId::POSITIVE | DataId::N | DataId::Z)
    }

    /// A parameter or field that is declared to be of such a type is never suspended.
    pub fn is_strict(self) -> bool {
        matches!(self, DataId::NAT | DataId::BOOL | DataId::ASCII) || self.is_binary()
    }

    pub const fn ctor(self, index: usize) -> CtorId {
        CtorId { data: self, index }
    }

    /// A flat type is its own approximation: its values have no parts to leave unevaluated.
    pub fn is_flat(self) -> bool {
        matches!(self, DataId::NAT | DataId::BOOL | DataId::UNIT)
            || (DataId::POSITIVE.0..DataId::BUILT_IN).contains(&self.0)
    }
}

/// A constructor, by its place in its declaration.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct CtorId {
    pub data: DataId,
    pub index: usize,
}

impl CtorId {
    pub const ZERO: CtorId = DataId::NAT.ctor(0);
    pub const SUCC: CtorId = DataId::NAT.ctor(1);
    pub const TRUE: CtorId = DataId::BOOL.ctor(0);
    pub const FALSE: CtorId = DataId::BOOL.ctor(1);
    pub const TT: CtorId = DataId::UNIT.ctor(0);
    pub const NIL: CtorId = DataId::LIST.ctor(0);
    pub const CONS: CtorId = DataId::LIST.ctor(1);
    pub const PAIR: CtorId = DataId::PROD.ctor(0);
    pub const SOME: CtorId = DataId::OPTION.ctor(0);
    pub const NONE: CtorId = DataId::OPTION.ctor(1);
    pub const THUNK: CtorId = DataId::T.ctor(0);
    pub const UNDEFINED: CtorId = DataId::T.ctor(1);
}

#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Type {
    /// A type parameter of the enclosing top-level definition, by position.
    Var(usize),
    Data(DataId, Vec<Type>),
    /// A suspension. Only `.lzy` sources and the core have it.
    Thunk(Box<Type>),
    /// The type of a function parameter or a local function. The core has none.
    Fun(Vec<Type>, Box<Type>),
    /// The approximation of a type parameter. Only claims have it.
    ApproxVar(usize),
    /// Only claims have it.
    Prop,
}

impl Type {
    pub const NAT: Type = Type::Data(DataId::NAT, Vec::new());
    pub const BOOL: Type = Type::Data(DataId::BOOL, Vec::new());
    pub const UNIT: Type = Type::Data(DataId::UNIT, Vec::new());

    pub fn thunk(self) -> Type {
        Type::Thunk(Box::new(self))
    }

    pub fn is_flat(&self) -> bool {
        matches!(self, Type::Data(data, _) if data.is_flat())
    }

    pub fn is_strict(&self) -> bool {
        matches!(self, Type::Data(data, _) if data.is_strict())
    }

    /// Without the thunks around it.
    pub fn bare(&self) -> &Type {
        match self {
            Type::Thunk(inner) => inner.bare(),
            _ => self,
        }
    }

    pub fn is_thunk(&self) -> bool {
        matches!(self, Type::Thunk(_))
    }

    /// Replaces each `Var(i)` by `args[i]`.
    pub fn instantiate(&self, args: &[Type]) -> Type {
        let all = |types: &[Type]| types.iter().map(|ty| ty.instantiate(args)).collect();
        match self {
            Type::Var(index) => args[*index].clone(),
            Type::Data(data, types) => Type::Data(*data, all(types)),
            Type::Thunk(ty) => ty.instantiate(args).thunk(),
            Type::Fun(params, result) => Type::Fun(all(params), Box::new(result.instantiate(args))),
            Type::ApproxVar(_) | Type::Prop => self.clone(),
        }
    }

    /// The types for `generics` variables with which `patterns` are `types`.
    pub fn matching(patterns: &[Type], types: &[Type], generics: usize) -> Option<Vec<Type>> {
        fn bind(pattern: &Type, ty: &Type, args: &mut [Option<Type>]) -> bool {
            match (pattern, ty) {
                (Type::Var(index), _) => *args[*index].get_or_insert_with(|| ty.clone()) == *ty,
                (Type::Thunk(pattern), Type::Thunk(ty)) => bind(pattern, ty, args),
                (Type::Data(left, patterns), Type::Data(right, types)) => {
                    left == right && patterns.iter().zip(types).all(|(p, ty)| bind(p, ty, args))
                }
                _ => false,
            }
        }
        let mut args = vec![None; generics];
        let mut pairs = patterns.iter().zip(types);
        let fits = pairs.all(|(pattern, ty)| bind(pattern, ty, &mut args));
        args.into_iter().collect::<Option<_>>().filter(|_| fits)
    }

    /// Whether `test` holds of this type or of a type inside it.
    pub fn any(&self, test: &impl Fn(&Type) -> bool) -> bool {
        test(self)
            || match self {
                Type::Data(_, types) => types.iter().any(|ty| ty.any(test)),
                Type::Thunk(ty) => ty.any(test),
                Type::Fun(params, result) => {
                    params.iter().any(|ty| ty.any(test)) || result.any(test)
                }
                Type::Var(_) | Type::ApproxVar(_) | Type::Prop => false,
            }
    }
}

/// The name of a type, constructor, field or function.
#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Name {
    /// The enclosing `Module`s, outermost first. A required file counts as a module.
    pub modules: Vec<String>,
    pub base: String,
    pub origin: Origin,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Origin {
    /// Written by the user, so never changed.
    User,
    /// Rocq's own; `modules` is what qualifies it, such as `List` or `Datatypes`.
    Rocq,
    /// Made up by the translator, so only a suggestion.
    Derived,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct TypeParam {
    pub name: String,
    pub passing: Passing,
}

/// How callers of the pure definition give a type argument, once all `Arguments` have had effect.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Passing {
    /// `(A : Type)`
    Explicit,
    /// `[A]`
    Implicit,
    /// `{A}`
    Maximal,
}

#[derive(Clone, Debug)]
pub struct DataDecl {
    pub name: Name,
    pub span: Span,
    pub params: Vec<TypeParam>,
    pub ctors: Vec<Ctor>,
    pub is_record: bool,
    /// The types declared together with this one, itself included.
    pub group: Vec<DataId>,
    /// Set on the stand-ins, such as `listA`, through which claims speak of demands. Their
    /// constructors and fields are in the order of the type that they approximate.
    pub approximates: Option<DataId>,
}

#[derive(Clone, Debug)]
pub struct Ctor {
    pub name: Name,
    /// One for each parameter of the type.
    pub passing: Vec<Passing>,
    pub fields: Vec<Field>,
}

#[derive(Clone, Debug)]
pub struct Field {
    /// In a record, the name of the projection.
    pub name: Option<String>,
    pub ty: Type,
    /// In a record, how the projection takes each parameter of the type.
    pub passing: Vec<Passing>,
}
