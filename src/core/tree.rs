//! The core: the paper's call-by-value calculus in A-normal form, with data types and recursion.

use crate::diagnostic::Span;
use crate::typed::surface::Surface;
use crate::typed::tree as typed;
pub use crate::typed::tree::{Prim, VarId, Variable};
pub use crate::typed::types::{CtorId, DataDecl, DataId, Name, Type};

#[derive(Clone, Debug)]
pub struct Program {
    pub dialect: typed::Dialect,
    pub surface: Surface,
    /// The typed program's declarations at the same indices, with each lazy field under
    /// [`Type::Thunk`].
    pub data: Vec<DataDecl>,
    pub functions: Vec<Function>,
    /// Each group after the groups that it calls.
    pub groups: Vec<Group>,
}

/// An index into [`Program::functions`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct FunId(pub usize);

/// One function that is not recursive, or functions that reach each other by calls.
#[derive(Clone, Debug)]
pub struct Group {
    /// The position in the typed program's items of the item for which this group was made.
    pub item: usize,
    /// One function, or the members of a mutual `Fixpoint`.
    pub roots: Vec<FunId>,
    /// Functions lifted out of the roots that call back into them, innermost first: a call to a
    /// later one or to a root is a call to an enclosing function.
    pub nested: Vec<FunId>,
}

#[derive(Clone, Debug)]
pub struct Function {
    pub name: Name,
    pub span: Span,
    pub source: Source,
    pub type_params: Vec<String>,
    pub params: Vec<VarId>,
    /// How many leading parameters every recursive call passes on unchanged, as captured
    /// variables are. A nested function keeps these outside its `fix`.
    pub fixed: usize,
    /// The position in `params` of the structural argument, if the function heads a recursion.
    /// Its type is a data type or one `Thunk` around a data type.
    pub decreasing: Option<usize>,
    /// Set if it heads a recursion that is not structural. Its group has no other function.
    pub descent: Option<Descent>,
    pub result: Type,
    pub body: Block,
    /// Each variable is bound in one place only.
    pub variables: Vec<Variable>,
}

impl Function {
    pub fn parameters(&self) -> impl Iterator<Item = &Variable> {
        self.params.iter().map(|param| &self.variables[param.0])
    }

    pub fn is_recursive(&self) -> bool {
        self.decreasing.is_some() || self.descent.is_some()
    }
}

/// The measure of a recursion.
#[derive(Clone, Debug)]
pub struct Descent {
    /// The typed function whose recursion it is.
    pub source: typed::FunId,
    /// The typed function that gives the measure, with its type arguments and the positions in
    /// `params` of its arguments.
    pub measure: typed::FunId,
    pub type_args: Vec<Type>,
    pub args: Vec<usize>,
}

/// Which pure Rocq function a core function computes.
#[derive(Clone, Debug)]
pub enum Source {
    /// A first-order function of the typed program, with the same parameters.
    Written(typed::FunId),
    /// A specialisation, an inner `fix`, a `foldr` or a shared `match` row.
    Lifted(Box<Meaning>),
}

/// The pure definition of a lifted function, in the source's own terms: `keep (fun x => n <? x) xs`
/// or `let fix along ... in along ys`. Rocq then sees by computation alone that it is the
/// expression that the call replaced.
#[derive(Clone, Debug)]
pub struct Meaning {
    /// One for each parameter of the core function.
    pub params: Vec<VarId>,
    /// Over the core function's type parameters.
    pub body: typed::Expr,
    pub variables: Vec<Variable>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Block {
    pub steps: Vec<Step>,
    pub tail: Tail,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Step {
    Tick,
    Let(VarId, Rhs),
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Rhs {
    Value(Value),
    Force(VarId),
    Call(Call),
    Lazy(Block),
    /// Evaluated now: a `match` that is not in tail position.
    Block(Block),
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Tail {
    Value(Value),
    Call(Call),
    /// One arm for each constructor, in order. The scrutinee is a variable unless its type is flat.
    Case(Value, Vec<Arm>),
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Arm {
    pub ctor: CtorId,
    pub fields: Vec<VarId>,
    pub body: Block,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Call {
    pub function: FunId,
    pub type_args: Vec<Type>,
    pub args: Vec<Value>,
}

/// An expression that costs nothing and forces nothing.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Value {
    Var(VarId),
    Nat(u64),
    /// A constructor with its type arguments and fields.
    Con(CtorId, Vec<Type>, Vec<Value>),
    /// `lazy v`, which is the same whether or not it runs.
    Thunk(Box<Value>),
    Prim(Prim, Vec<Value>),
}
