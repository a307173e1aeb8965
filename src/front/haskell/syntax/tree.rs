//! The surface tree. Lists, tuples, sections, `if` and comprehensions are already applications,
//! clauses and guards; names and the grouping of operators are still open.

use crate::diagnostic::Span;
use crate::front::haskell::error::{Error, Result};

/// The qualifier of what always means the library's own definition. No module can have this name.
pub const BASE: &str = "<base>";

#[derive(Clone, Debug)]
pub struct Name {
    pub qualifier: Option<String>,
    pub text: String,
    pub span: Span,
}

impl Name {
    pub fn plain(text: impl Into<String>, span: Span) -> Name {
        Name {
            qualifier: None,
            text: text.into(),
            span,
        }
    }

    pub fn base(text: impl Into<String>, span: Span) -> Name {
        Name {
            qualifier: Some(BASE.to_owned()),
            text: text.into(),
            span,
        }
    }

    /// The type and the constructor of tuples with so many parts.
    pub fn tuple(parts: usize, span: Span) -> Name {
        Name::base(
            match parts {
                0 => "Unit".to_owned(),
                2 => "Pair".to_owned(),
                _ => format!("Tuple{parts}"),
            },
            span,
        )
    }

    pub fn written(&self) -> String {
        match self.qualifier.as_deref() {
            None | Some(BASE) => self.text.clone(),
            Some(module) => format!("{module}.{}", self.text),
        }
    }
}

/// A part of `a + b * - c`, in the order of the text.
#[derive(Clone, Debug)]
pub enum Link<T> {
    Operand(T),
    Operator(Name),
    Minus(Span),
}

#[derive(Clone, Debug)]
pub struct Expr {
    pub kind: ExprKind,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub enum ExprKind {
    Name(Name),
    Literal(Literal),
    Apply(Box<Expr>, Vec<Expr>),
    Chain(Vec<Link<Expr>>),
    /// A lambda, or the alternatives of a `case`. With no patterns, a `let` or an `if`.
    Function(Vec<Clause>),
    Typed(Box<Expr>, Signature),
    /// A construction or an update.
    Record(Box<Expr>, Vec<(Name, Expr)>),
    /// It is an error only if it is read, as the argument of `error` is not.
    Refused(Box<Error>),
}

#[derive(Clone, Copy, Debug)]
pub enum Literal {
    Number(i128),
    Character(u8),
}

impl Expr {
    pub fn name(name: Name) -> Expr {
        Expr {
            span: name.span,
            kind: ExprKind::Name(name),
        }
    }

    pub fn apply(self, args: Vec<Expr>, span: Span) -> Expr {
        if args.is_empty() {
            self
        } else {
            Expr {
                kind: ExprKind::Apply(Box::new(self), args),
                span,
            }
        }
    }

    /// A function or constructor of the library, on these arguments.
    pub fn base(name: &str, args: Vec<Expr>, span: Span) -> Expr {
        Expr::name(Name::base(name, span)).apply(args, span)
    }

    pub fn of(rhs: Rhs, span: Span) -> Expr {
        Expr {
            kind: ExprKind::Function(vec![Clause {
                patterns: Vec::new(),
                rhs,
            }]),
            span,
        }
    }
}

#[derive(Clone, Debug)]
pub struct Clause {
    pub patterns: Vec<Pattern>,
    pub rhs: Rhs,
}

/// What follows the patterns of a clause. It may fail, and then the next is tried.
#[derive(Clone, Debug)]
pub enum Rhs {
    Value(Expr),
    First(Vec<Rhs>),
    Guard(Pattern, Expr, Box<Rhs>),
    Let(Group, Box<Rhs>),
}

impl Rhs {
    pub fn provided(self, test: Expr) -> Rhs {
        Rhs::Guard(
            Pattern::base("True", Vec::new(), test.span),
            test,
            Box::new(self),
        )
    }
}

#[derive(Clone, Debug)]
pub struct Pattern {
    pub kind: PatternKind,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub enum PatternKind {
    Wild,
    Var(Name),
    Literal(Literal),
    Con(Name, Vec<Pattern>),
    Chain(Vec<Link<Pattern>>),
    Record(Name, Vec<(Name, Pattern)>),
    As(Name, Box<Pattern>),
    Lazy(Box<Pattern>),
    Bang(Box<Pattern>),
    Typed(Box<Pattern>, Signature),
}

impl Pattern {
    pub fn wild(span: Span) -> Pattern {
        Pattern {
            kind: PatternKind::Wild,
            span,
        }
    }

    pub fn var(name: Name) -> Pattern {
        Pattern {
            span: name.span,
            kind: PatternKind::Var(name),
        }
    }

    pub fn base(name: &str, fields: Vec<Pattern>, span: Span) -> Pattern {
        Pattern {
            kind: PatternKind::Con(Name::base(name, span), fields),
            span,
        }
    }
}

#[derive(Clone, Debug)]
pub enum Type {
    Var(Name),
    Con(Name),
    Apply(Box<Type>, Box<Type>),
}

/// The name of the function type, which is the library's.
pub const ARROW: &str = "->";

impl Type {
    pub fn on(self, args: impl IntoIterator<Item = Type>) -> Type {
        args.into_iter()
            .fold(self, |head, arg| Type::Apply(Box::new(head), Box::new(arg)))
    }

    /// The name at its head, and the arguments.
    pub fn spine(&self) -> (&Name, Vec<&Type>) {
        match self {
            Type::Var(name) | Type::Con(name) => (name, Vec::new()),
            Type::Apply(head, arg) => {
                let (name, mut args) = head.spine();
                args.push(arg);
                (name, args)
            }
        }
    }
}

#[derive(Clone, Debug)]
pub struct Signature {
    pub has_forall: bool,
    pub context: Vec<Type>,
    pub ty: Type,
}

/// The definitions of a module, a class, an instance, a `let` or a `where`.
#[derive(Clone, Debug, Default)]
pub struct Group {
    pub functions: Vec<Function>,
    pub patterns: Vec<(Pattern, Rhs)>,
}

#[derive(Clone, Debug)]
pub struct Function {
    pub name: Name,
    pub signature: Option<Result<Signature>>,
    /// Empty if it has only a signature.
    pub clauses: Result<Vec<Clause>>,
    /// From the signature, if that stands right before them, to the end of the clauses.
    pub extent: Span,
    pub claims: Vec<Result<Claim>>,
}

impl Function {
    pub fn new(name: Name, clauses: Vec<Clause>) -> Function {
        Function {
            extent: name.span,
            name,
            signature: None,
            clauses: Ok(clauses),
            claims: Vec::new(),
        }
    }

    pub fn is_defined(&self) -> bool {
        !self.clauses.as_ref().is_ok_and(Vec::is_empty)
    }
}

#[derive(Clone, Debug)]
pub enum Claim {
    Free,
    Stated(ClaimKind, Expr),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ClaimKind {
    Requires,
    Cost,
    Ensures,
    Amortized,
}

#[derive(Clone, Debug)]
pub struct Data {
    pub name: Name,
    pub params: Vec<Name>,
    pub ctors: Vec<Ctor>,
    pub is_newtype: bool,
}

#[derive(Clone, Debug)]
pub struct Ctor {
    pub name: Name,
    pub fields: Vec<Field>,
}

#[derive(Clone, Debug)]
pub struct Field {
    pub name: Option<Name>,
    pub ty: Result<Type>,
    pub is_strict: bool,
}

#[derive(Clone, Debug)]
pub struct Alias {
    pub name: Name,
    pub params: Vec<Name>,
    pub ty: Type,
}

#[derive(Clone, Debug)]
pub struct Class {
    pub name: Name,
    pub params: Vec<Name>,
    pub methods: Vec<Function>,
}

#[derive(Clone, Debug)]
pub struct Instance {
    pub context: Vec<Type>,
    pub class: Name,
    pub args: Vec<Type>,
    pub methods: Vec<Function>,
    pub is_derived: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Side {
    Left,
    Right,
    Neither,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Fixity(pub Side, pub u8);

/// An entry of an import or export list.
#[derive(Clone, Debug)]
pub enum Listed {
    Value(Name),
    /// A type or a class, with these of its members, or with all.
    Type(Name, Option<Vec<String>>),
    Module(String),
}

#[derive(Clone, Debug)]
pub struct Import {
    pub module: Name,
    pub alias: Option<String>,
    pub is_qualified: bool,
    pub is_hiding: bool,
    pub names: Option<Vec<Listed>>,
}

#[derive(Clone, Debug, Default)]
pub struct Module {
    pub name: Option<String>,
    pub extensions: Vec<String>,
    pub exports: Option<Vec<Listed>>,
    pub imports: Vec<Import>,
    pub fixities: Vec<(String, Fixity)>,
    pub data: Vec<Data>,
    pub aliases: Vec<Alias>,
    pub classes: Vec<Class>,
    pub instances: Vec<Instance>,
    /// The classes after `deriving`, also those that we cannot derive.
    pub derived: Vec<String>,
    pub functions: Vec<Function>,
    /// What comments define for claims.
    pub helpers: Vec<Function>,
    /// Declarations that are not read, with the names that they would define.
    pub refused: Vec<(Vec<Name>, Box<Error>)>,
}
