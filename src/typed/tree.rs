//! The typed tree: the source with every name resolved and every type known.

use super::surface::Surface;
use std::collections::HashMap;
use std::path::Path;

use super::foreign::Foreign;
use super::given::Givens;
pub use super::operation::Prim;
use super::types::{CtorId, DataDecl, DataId, Name, Type, TypeParam};
use crate::diagnostic::Span;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Dialect {
    /// A `.v` file: lazy by default.
    Rocq,
    /// A `.lzy` file: call by value, with `T`, `lazy`, `force` and `tick` written out.
    Explicit,
    /// A `.hs` or `.lhs` file: lazy at every type of Haskell's. A `let` of a `force` is evaluated at once.
    Haskell,
}

impl Dialect {
    pub fn of(path: &Path) -> Dialect {
        match path
            .extension()
            .and_then(|extension| extension.to_str())
            .map(str::to_ascii_lowercase)
            .as_deref()
        {
            Some("lzy") => Dialect::Explicit,
            Some("hs" | "lhs") => Dialect::Haskell,
            _ => Dialect::Rocq,
        }
    }

    /// The comment that holds a claim.
    pub fn pragma(self, content: impl std::fmt::Display) -> String {
        match self {
            Dialect::Haskell => format!("{{-: {content} -}}"),
            Dialect::Rocq | Dialect::Explicit => format!("(*@ {content} *)"),
        }
    }

    /// Whether a parameter or field of this declared type is suspended without the user saying so.
    pub fn suspends(self, declared: &Type) -> bool {
        match self {
            Dialect::Rocq => !declared.is_strict(),
            Dialect::Explicit => false,
            Dialect::Haskell => *declared != Type::NAT,
        }
    }
}

#[derive(Clone, Debug)]
pub struct Program {
    pub dialect: Dialect,
    pub surface: Surface,
    pub data: Vec<DataDecl>,
    pub functions: Vec<Function>,
    /// What is to be translated, each item after all that it uses. The items of a module are
    /// adjacent. Rocq's own functions are here when something uses them; built-in types are not.
    pub items: Vec<Item>,
    /// Functions that `--only` names through an abbreviation, which may be Rocq's own.
    pub requested: Vec<FunId>,
    /// The functions that pragmas define, in groups, each after those that it calls. They are in no
    /// item, since only claims call them.
    pub helpers: Vec<Vec<FunId>>,
    pub potential: Option<StructureSpec>,
    pub invariant: Option<StructureSpec>,
    pub givens: Givens,
    /// The functions, types, constructors and projections that Rocq has with other parameters.
    pub foreign: HashMap<Name, Foreign>,
}

impl Program {
    /// The data type of a claim's value or demand, under `T` or not, and whether it is a demand.
    /// `None` if it has no parts to measure.
    pub fn measured(&self, ty: &Type) -> Option<(DataId, bool)> {
        let (data, is_demand) = match ty {
            Type::Thunk(inner) => return self.measured(inner),
            Type::Data(DataId::T, args) => {
                return self.measured(&args[0]).filter(|(_, is_demand)| *is_demand);
            }
            Type::Data(data, _) => self.data[data.0]
                .approximates
                .map_or((*data, false), |own| (own, true)),
            _ => return None,
        };
        (!data.is_flat()).then_some((data, is_demand))
    }

    /// Whether something to be translated has been read from the text with other parameters than the
    /// user's constant has, which then cannot stand for it.
    pub fn is_rearranged(&self) -> bool {
        let name = |item: &Item| match item {
            Item::Data(group) => Some(&self.data[group[0].0].name),
            Item::Functions(group) => Some(&self.functions[group[0].0].name),
            Item::Alias { .. } => None,
        };
        self.items
            .iter()
            .filter_map(|item| self.foreign.get(name(item)?))
            .any(|foreign| foreign.leading.is_some())
    }

    pub fn is_helper(&self, id: FunId) -> bool {
        self.helpers.iter().any(|group| group.contains(&id))
    }

    /// For each type parameter of a pragma's function, whether it stands for demands.
    pub fn approximating(&self, helper: FunId) -> Vec<bool> {
        let function = &self.functions[helper.0];
        let is_in_demand = |index: usize| {
            let holds = |ty: &Type| {
                matches!(ty, Type::Data(data, _)
                if (*data == DataId::T || self.data[data.0].approximates.is_some()) && ty.any(&|part| *part == Type::Var(index)))
            };
            let types = function.variables.iter().map(|variable| &variable.ty);
            types.chain([&function.result]).any(|ty| ty.any(&holds))
        };
        (0..function.type_params.len()).map(is_in_demand).collect()
    }

    /// The potential or the invariant, if it is about the structure at particular types.
    pub fn particular(&self) -> Option<&StructureSpec> {
        self.potential
            .iter()
            .chain(&self.invariant)
            .find(|spec| !spec.is_general())
    }

    /// Whether the potential takes the version as well as the demand.
    pub fn potential_sees_version(&self) -> bool {
        self.potential
            .as_ref()
            .is_some_and(|spec| spec.version.is_some())
    }

    /// The first name that an item declares.
    pub fn place_of(&self, item: &Item) -> Span {
        match item {
            Item::Data(group) => self.data[group[0].0].span,
            Item::Alias { span, .. } => *span,
            Item::Functions(group) => self.functions[group[0].0].span,
        }
    }
}

#[derive(Clone, Debug)]
pub enum Item {
    /// Types declared together.
    Data(Vec<DataId>),
    /// A type alias. Its uses are already expanded.
    Alias {
        name: Name,
        span: Span,
        params: Vec<TypeParam>,
        ty: Type,
    },
    /// Functions declared together.
    Functions(Vec<FunId>),
}

/// An index into [`Program::functions`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct FunId(pub usize);

/// An index into the table of variables of the enclosing top-level definition.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct VarId(pub usize);

#[derive(Clone, Debug)]
pub struct Variable {
    /// `None` for `_` and for temporaries.
    pub name: Option<String>,
    pub ty: Type,
}

impl Variable {
    /// Whether it is a parameter that the source does not have: fuel, or a value for `error`.
    pub fn is_added(&self, dialect: Dialect) -> bool {
        dialect == Dialect::Haskell
            && (self.ty == Type::NAT
                || self
                    .name
                    .as_ref()
                    .is_some_and(|name| name.starts_with(super::surface::UNDEFINED)))
    }
}

#[derive(Clone, Debug)]
pub struct Function {
    pub name: Name,
    /// The span of the name.
    pub span: Span,
    pub type_params: Vec<TypeParam>,
    /// For each type parameter, how many value parameters the user wrote before it.
    pub type_param_places: Vec<usize>,
    pub params: Vec<VarId>,
    /// How many leading parameters stand outside the recursion, as section variables do.
    pub fixed: usize,
    /// The position in `params` of the structural argument, if the function is recursive.
    pub decreasing: Option<usize>,
    /// Never a function type.
    pub result: Type,
    pub body: Expr,
    /// Every variable of the definition and its claims. Each is bound in one place only.
    pub variables: Vec<Variable>,
    /// Marked `(*@ free *)`.
    pub free: bool,
    pub claims: Claims,
    /// Set if the recursion is not structural. `decreasing` is then `None`.
    pub descent: Option<Box<Descent>>,
    /// Set if it is a copy that has another function's name.
    pub instance: Option<Instance>,
}

/// Why a recursion that is not structural ends. Both terms are over the function's parameters.
#[derive(Clone, Debug)]
pub struct Descent {
    /// A call of a function that is made for the purpose, on the parameters that it needs.
    pub measure: Expr,
    /// Any value of the result type.
    pub fallback: Expr,
    pub plugin: Plugin,
}

/// What Rocq made a definition with, which decides how to get its equation.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Plugin {
    /// Rocq has no such definition.
    None,
    Function,
    Program,
    Equations,
}

/// A function at the program's givens.
#[derive(Clone, Debug)]
pub struct Instance {
    pub of: FunId,
    /// For each of that function's type parameters, a given type or one of the copy's.
    pub types: Vec<Type>,
    /// For each of its parameters, a given comparison or else the next of the copy's.
    pub comparisons: Vec<Option<Prim>>,
}

impl Function {
    pub fn parameters(&self) -> impl Iterator<Item = &Variable> {
        self.params.iter().map(|param| &self.variables[param.0])
    }

    pub fn is_recursive(&self) -> bool {
        self.decreasing.is_some() || self.descent.is_some()
    }

    /// What claims call a parameter. One that the source leaves to an inner `fix` has its name there.
    pub fn param_name(&self, position: usize) -> Option<&str> {
        let name = |var: &VarId| self.variables[var.0].name.as_deref();
        let inner = || {
            let ExprKind::LetFix(local, body) = &self.body.kind else {
                return None;
            };
            let ExprKind::Apply(_, args) = &body.kind else {
                return None;
            };
            let is_passed =
                |arg: &Expr| matches!(arg.kind, ExprKind::Var(var) if var == self.params[position]);
            name(local.params.get(args.iter().position(is_passed)?)?)
        };
        let is_free = |inner: &&str| self.params.iter().all(|param| name(param) != Some(inner));
        name(&self.params[position]).or_else(|| inner().filter(is_free))
    }
}

#[derive(Clone, Debug)]
pub struct Expr {
    pub kind: ExprKind,
    pub ty: Type,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub enum ExprKind {
    Var(VarId),
    Nat(u64),
    /// With all its fields. The type arguments are those of the expression's type.
    Con(CtorId, Vec<Expr>),
    /// With all its operands.
    Prim(Prim, Vec<Expr>),
    /// A field of a record, or `fst` or `snd`. Its type is the field's declared type.
    Project(CtorId, usize, Box<Expr>),
    /// A top-level function with its type arguments and all its arguments.
    Call(FunId, Vec<Type>, Vec<Expr>),
    /// A function parameter or local function with all its arguments.
    Apply(VarId, Vec<Expr>),
    /// A function as an argument or bound by `let`. A partial application is expanded to this.
    Lambda(Vec<VarId>, Box<Expr>),
    Let(VarId, Box<Expr>, Box<Expr>),
    /// `let fix f ... := ... in body`; any other inner `fix` is put in this form.
    LetFix(Box<LocalFix>, Box<Expr>),
    Match(Match),
    Lazy(Box<Expr>),
    Force(Box<Expr>),
    Tick(Box<Expr>),
    Foldr(Box<Foldr>),
    /// Only in claims.
    Logic(Logic, Vec<Expr>),
    /// Only in claims.
    Measure(Measure, Vec<Expr>),
}

impl Expr {
    pub fn is_rest_of_match(&self) -> bool {
        matches!(&self.kind, ExprKind::Match(matching) if matching.style == MatchStyle::Rest)
    }
}

#[derive(Clone, Debug)]
pub struct LocalFix {
    pub name: VarId,
    pub params: Vec<VarId>,
    pub decreasing: usize,
    pub body: Expr,
}

/// `foldr (fun element rest => step) base list`
#[derive(Clone, Debug)]
pub struct Foldr {
    pub element: VarId,
    pub rest: VarId,
    pub step: Expr,
    pub base: Expr,
    pub list: Expr,
}

#[derive(Clone, Debug)]
pub struct Match {
    pub style: MatchStyle,
    pub written: Written,
    pub scrutinees: Vec<Expr>,
    pub rows: Vec<Row>,
}

/// What the user's `match` has that ours has not. It changes neither value nor cost, but a term
/// without it is not convertible with the user's.
#[derive(Clone, Debug, Default)]
pub struct Written {
    /// The decision of Rocq's, as its module and name, whose comparison is the scrutinee.
    pub decision: Option<(&'static str, &'static str)>,
    /// The rows were functions, and have been applied to these variables.
    pub applied: Vec<VarId>,
}

/// How the user wrote a match.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum MatchStyle {
    Match,
    /// Two rows, for the first and the second constructor.
    If,
    /// One row.
    Let,
    /// The later rows of a `match` that elaboration has split.
    Rest,
}

#[derive(Clone, Debug)]
pub struct Row {
    /// `p, q | r, s => body` has two alternatives, each with one pattern per scrutinee.
    pub alternatives: Vec<Vec<Pattern>>,
    pub body: Expr,
}

#[derive(Clone, Debug)]
pub enum Pattern {
    Wild,
    Var(VarId),
    Nat(u64),
    Con(CtorId, Vec<Pattern>),
    As(Box<Pattern>, VarId),
    /// Every alternative binds the same variables.
    Or(Vec<Pattern>),
}

/// Connectives and relations of claims.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Logic {
    True,
    False,
    Not,
    And,
    Or,
    Implies,
    Iff,
    /// At any type.
    Eq,
    Ne,
    Le,
    Lt,
    Ge,
    Gt,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Measure {
    /// `sizeX n d`, where `d : T (listA _)`: the forced cells, and `n` more for a forced `NilA`.
    SizeX,
    /// `sizeX' n d`, where `d : listA _`.
    SizeXForced,
    /// `spine d`, for a demand on any data type, under `T` or not: the forced constructors reached
    /// through fields whose type is itself in that type's group.
    Spine,
    /// `constructors x`, for a value or a demand of any data type: the forced constructors of that
    /// type's group, those inside other types included.
    Constructors,
    /// `depth x`: the most of those that lie inside one another.
    Depth,
    /// `potential d` or `potential q d`: the file's potential, and under `T`, 0 for `Undefined`.
    Potential,
    /// `invariant v`: the file's invariant.
    Invariant,
}

/// The pragmas above a function.
#[derive(Clone, Debug, Default)]
pub struct Claims {
    /// The variables that claims can name besides the parameters; `None` without claims.
    pub scope: Option<ClaimScope>,
    /// Propositions that every `cost` and `ensures` claim assumes.
    pub requires: Vec<Expr>,
    /// Bounds on the cost, in order.
    pub costs: Vec<Expr>,
    /// Propositions, in order.
    pub ensures: Vec<Expr>,
    /// The budget, over the parameters alone.
    pub amortized: Option<Expr>,
}

#[derive(Clone, Debug)]
pub struct ClaimScope {
    pub out: VarId,
    pub out_demand: VarId,
    /// `xsD` for each parameter `xs`; `None` for a strict one of a flat type.
    pub demands: Vec<Option<VarId>>,
}

/// `(*@ potential (q : QueueA B) := ... *)` or `(*@ invariant (q : Queue A) := ... *)`.
#[derive(Clone, Debug)]
pub struct StructureSpec {
    pub span: Span,
    /// The data structure itself, not its approximation.
    pub data: DataId,
    /// Its type arguments, over the pragma's own variables: `digit` in `list digit`.
    pub args: Vec<Type>,
    pub type_params: Vec<TypeParam>,
    /// In `potential (q : Queue A) (d : QueueA B)`: `q`, and the names such as `A`.
    pub version: Option<(VarId, Vec<TypeParam>)>,
    pub param: VarId,
    /// The position in [`StructureSpec::params`] of the structural argument, if it recurses.
    pub decreasing: Option<usize>,
    /// A number for a potential, a proposition for an invariant. It may recurse structurally.
    pub body: Expr,
    pub variables: Vec<Variable>,
}

impl StructureSpec {
    pub fn ty(&self) -> Type {
        Type::Data(self.data, self.args.clone())
    }

    /// What its variables are in a structure of type `version`; `None` if it is not about that.
    pub fn at(&self, version: &Type) -> Option<Vec<Type>> {
        Type::matching(
            &[self.ty()],
            std::slice::from_ref(version),
            self.type_params.len(),
        )
    }

    /// Whether it is about the structure at all types.
    pub fn is_general(&self) -> bool {
        self.args
            .iter()
            .enumerate()
            .all(|(index, arg)| *arg == Type::Var(index))
    }

    pub fn params(&self) -> Vec<VarId> {
        let version = self.version.iter().map(|(version, _)| *version);
        version.chain([self.param]).collect()
    }
}
