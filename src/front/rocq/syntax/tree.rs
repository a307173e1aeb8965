//! The surface tree: what the user wrote, before names mean anything.

use super::error::Error;
use crate::diagnostic::Span;
use crate::typed::tree::Plugin;
use crate::typed::types::Type;

/// A name, qualified or not, or `_` in a binder.
#[derive(Clone, Debug)]
pub struct Ident {
    pub text: String,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub struct Term {
    pub kind: TermKind,
    pub span: Span,
    /// The height of the tree.
    pub depth: usize,
}

#[derive(Clone, Debug)]
pub enum TermKind {
    Name(Reference),
    Hole,
    /// `Type` or `Set`
    Sort,
    Prop,
    Number(u64),
    /// A string or a character.
    Text(Vec<u8>),
    Negative(Box<Term>),
    /// The head is not itself an application.
    Apply(Box<Term>, Vec<Argument>),
    Binary(Operator, Box<Term>, Box<Term>),
    Not(Box<Term>),
    /// `[a; b]`, or with a tail, `a :: b :: tail`.
    List(Vec<Term>, Option<Box<Term>>),
    Pair(Box<Term>, Box<Term>),
    Record(Vec<(Ident, Term)>),
    /// `record.(field)`
    Project(Box<Term>, Ident),
    /// `(term : type)`
    Cast(Box<Term>, Box<Term>),
    /// `term%key`
    Scoped(Box<Term>, Ident),
    Fun(Vec<Binder>, Box<Term>),
    Forall(Vec<Binder>, Box<Term>),
    Fix(Box<Definition>),
    Let(Ident, Box<Term>, Box<Term>),
    LetPattern(Box<Pattern>, Box<Term>, Box<Term>),
    If(Box<Term>, Box<Term>, Box<Term>),
    Match(Vec<Term>, Vec<Row>),
    /// What a use of the user's infix stands for, with where that is declared and where its symbol is.
    Expanded {
        declared: Span,
        symbol: Span,
        term: Box<Term>,
    },
    /// In a printed term: a type, over the type parameters of its function.
    Typed(Type),
    Foreign(Foreign),
}

#[derive(Clone, Debug)]
pub struct Reference {
    pub name: String,
    /// Written with `@`.
    pub explicit: bool,
}

/// Gallina that is recognised only so that an error can name it.
#[derive(Clone, Debug)]
pub enum Foreign {
    Fraction,
    /// `Eval compute in ...`
    Reduction,
    /// `{x | P}`
    Subset,
    /// One side of `{P} + {Q}`, with the names in it.
    Side(Vec<String>),
    Exists,
    Operator(String),
    MutualFix,
    Tactic,
}

#[derive(Clone, Debug)]
pub struct Argument {
    /// `(A := nat)`
    pub name: Option<Ident>,
    pub value: Term,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Operator {
    Pow,
    Mul,
    Div,
    Mod,
    Andb,
    Add,
    Sub,
    Orb,
    Cons,
    Append,
    Eqb,
    Leb,
    Ltb,
    /// This and the next are `Z`'s, unless the user has a notation for the symbol.
    Geb,
    Gtb,
    Compare,
    Eq,
    Ne,
    Le,
    Lt,
    Ge,
    Gt,
    And,
    Or,
    Iff,
    Arrow,
}

impl Operator {
    pub fn from_symbol(symbol: &str) -> Option<Operator> {
        Some(match symbol {
            "^" => Operator::Pow,
            "*" => Operator::Mul,
            "/" => Operator::Div,
            "mod" => Operator::Mod,
            "&&" => Operator::Andb,
            "+" => Operator::Add,
            "-" => Operator::Sub,
            "||" => Operator::Orb,
            "::" => Operator::Cons,
            "++" => Operator::Append,
            "=?" => Operator::Eqb,
            "<=?" => Operator::Leb,
            "<?" => Operator::Ltb,
            "?=" => Operator::Compare,
            "=" => Operator::Eq,
            "<>" | "≠" => Operator::Ne,
            "<=" | "≤" => Operator::Le,
            "<" => Operator::Lt,
            ">=" | "≥" => Operator::Ge,
            ">" => Operator::Gt,
            "/\\" | "∧" => Operator::And,
            "\\/" | "∨" => Operator::Or,
            "<->" | "↔" => Operator::Iff,
            "->" | "→" => Operator::Arrow,
            _ => return None,
        })
    }

    /// Those whose symbol the user may take for a plain infix.
    pub fn of_integers(symbol: &str) -> Option<Operator> {
        match symbol {
            ">=?" => Some(Operator::Geb),
            ">?" => Some(Operator::Gtb),
            _ => None,
        }
    }

    /// Rocq's level, where lower binds tighter, and whether the operator groups to the right.
    pub fn level(self) -> (u8, bool) {
        use Operator::*;
        match self {
            Pow => (30, true),
            Mul | Div | Mod | Andb => (40, false),
            Add | Sub | Orb => (50, false),
            Cons | Append => (60, true),
            Eqb | Leb | Ltb | Geb | Gtb | Compare | Eq | Ne | Le | Lt | Ge | Gt => (70, false),
            And => (80, true),
            Or => (85, true),
            Iff => (95, false),
            Arrow => (99, true),
        }
    }

    /// Whether the result is always a proposition.
    pub fn is_logical(self) -> bool {
        use Operator::*;
        matches!(self, Eq | Ne | Le | Lt | Ge | Gt | And | Or | Iff)
    }
}

#[derive(Clone, Debug)]
pub struct Row {
    pub alternatives: Vec<Vec<Pattern>>,
    pub body: Term,
}

#[derive(Clone, Debug)]
pub struct Pattern {
    pub kind: PatternKind,
    pub span: Span,
    pub depth: usize,
}

#[derive(Clone, Debug)]
pub enum PatternKind {
    Wild,
    Number(i128),
    Text(Vec<u8>),
    /// A constructor with its arguments, or a variable.
    Apply(Reference, Vec<Pattern>),
    List(Vec<Pattern>, Option<Box<Pattern>>),
    Pair(Box<Pattern>, Box<Pattern>),
    Record(Vec<(Ident, Pattern)>),
    /// The names of `let (a, b, c) := ...`: one for each field of the only constructor.
    Fields(Vec<Ident>),
    /// In a printed term: the constructor at this place in the scrutinee's type.
    Nth(usize, Vec<Pattern>),
    As(Box<Pattern>, Ident),
    Or(Vec<Pattern>),
    Scoped(Box<Pattern>, Ident),
    /// `(pattern : type)`
    Cast(Box<Pattern>, Box<Term>),
}

/// The brackets around a binder or an entry of `Arguments`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Brackets {
    Round,
    Square,
    Curly,
}

#[derive(Clone, Debug)]
pub struct Binder {
    pub name: Ident,
    pub brackets: Brackets,
    /// Shared by the binders of `(a b : type)`.
    pub ty: Option<std::rc::Rc<Term>>,
    /// `'(a, b)`
    pub pattern: Option<Pattern>,
}

#[derive(Clone, Debug)]
pub struct Definition {
    pub name: Ident,
    pub binders: Vec<Binder>,
    pub order: Option<Order>,
    pub result: Option<Term>,
    pub body: Term,
}

#[derive(Clone, Debug)]
pub enum Order {
    Struct(Ident),
    /// `{measure ...}` or `{wf ...}`, unless it is read as the next.
    WellFounded(Span),
    /// A number that is smaller at each recursive call.
    Measure(Box<Term>, Plugin),
}

#[derive(Clone, Debug)]
pub struct Inductive {
    pub name: Ident,
    pub binders: Vec<Binder>,
    pub sort: Option<Term>,
    pub is_record: bool,
    /// A record has one, whose binders are its fields.
    pub constructors: Vec<Constructor>,
}

#[derive(Clone, Debug)]
pub struct Constructor {
    pub name: Ident,
    pub binders: Vec<Binder>,
    pub ty: Option<Term>,
}

#[derive(Debug)]
pub struct Sentence {
    pub span: Span,
    pub locality: Locality,
    pub command: Command,
    /// The pragmas since the end of the last sentence.
    pub pragmas: Vec<Pragma>,
    /// What it declares, itself or by `where`.
    pub notations: Vec<Notation>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Locality {
    Default,
    Local,
    /// `Global` or `#[export]`.
    Exported,
}

#[derive(Debug)]
pub enum Command {
    Declaration(Outline, Result<Declaration, Error>),
    /// A `Definition` of a decision, by tactics.
    Decision(Outline),
    /// `Variable` or `Context`: the names, and the binders if they could be parsed.
    Variables(Vec<Ident>, Vec<Binder>),
    /// `Parameter` or `Axiom`, likewise.
    Parameters(Vec<Ident>, Vec<Binder>),
    /// The names of a `Class` and of its fields, and its declaration if that could be parsed.
    Class(Vec<Ident>, Option<Inductive>),
    ImplicitTypes(Vec<Binder>),
    /// A section's `Let`, with its value and every name in that.
    Let(Ident, Term, Vec<Ident>),
    /// Names whose meaning is of no use here.
    Opaque(Vec<Ident>, Opaque),
    Section(Ident),
    Module(Module),
    End(Ident),
    Require {
        from: Option<Ident>,
        import: Option<Import>,
        names: Vec<Imported>,
    },
    Import(Import, Vec<Imported>),
    /// With the file's name, out of its quotes.
    Load(Ident),
    /// `Reset` or `Back`, which take back earlier sentences.
    Undo(Ident),
    /// With the name that it defines, if it has a body.
    Coercion(Option<Ident>),
    Flag(Flag, bool),
    Scope(ScopeChange, Ident),
    /// `Bind Scope scope with types`
    Bind(Ident, Vec<Ident>),
    /// `Delimit Scope scope with key`
    Delimit(Ident, Ident),
    Arguments(Arguments),
    /// `Notation name := term`; `None` for any term or parameters that could not be parsed.
    Abbreviation(Ident, Option<Term>),
    /// A tactic, or a command that changes nothing for us.
    Other(Option<Ident>),
    Malformed(Error),
}

#[derive(Clone, Debug)]
pub enum Declaration {
    Definition(Box<Definition>),
    Fixpoint(Vec<Definition>),
    /// With its clauses as one `match`.
    Equations(Box<Definition>),
    /// `recursive` is false for `Record` and `Variant`.
    Types {
        recursive: bool,
        types: Vec<Inductive>,
    },
    Refused(Refused),
}

impl Declaration {
    /// Those of each function or type.
    pub fn binders_mut(&mut self) -> Vec<&mut Vec<Binder>> {
        match self {
            Declaration::Definition(definition) | Declaration::Equations(definition) => {
                vec![&mut definition.binders]
            }
            Declaration::Fixpoint(definitions) => definitions
                .iter_mut()
                .map(|definition| &mut definition.binders)
                .collect(),
            Declaration::Types { types, .. } => {
                types.iter_mut().map(|ty| &mut ty.binders).collect()
            }
            Declaration::Refused(_) => Vec::new(),
        }
    }

    pub fn first_binders(&self) -> &[Binder] {
        match self {
            Declaration::Definition(definition) | Declaration::Equations(definition) => {
                &definition.binders
            }
            Declaration::Fixpoint(definitions) => &definitions[0].binders,
            Declaration::Types { types, .. } => &types[0].binders,
            Declaration::Refused(_) => &[],
        }
    }
}

/// What the tokens of a declaration say, whether or not it parses.
#[derive(Clone, Debug)]
pub struct Outline {
    /// The functions or types.
    pub names: Vec<Ident>,
    /// Constructors and fields.
    pub members: Vec<Ident>,
    /// The tokens of the declared type, or without one, of the body, each with its depth in brackets.
    pub statement: Vec<(usize, String)>,
    /// Whether it has a `:=`.
    pub has_body: bool,
}

/// Ways to define a function or type that are not translated.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Refused {
    Tactics,
    Coinduction,
    /// `Equations` with `where`, or with several functions.
    Clauses,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Opaque {
    Proposition,
    Axiom,
    /// A decision that is made by tactics.
    Decision,
    Class,
    SectionLet,
    Abbreviation,
    Functor,
    Signature,
    Library,
    /// Defined in a file that `Load` reads.
    Loaded,
    /// Made by a command such as `Scheme` or `Canonical`.
    Command,
    /// A member of a module whose signature may or may not hide it.
    Sealed,
}

#[derive(Debug)]
pub struct Module {
    pub name: Ident,
    pub import: Option<(Import, Filter)>,
    /// Set for a functor or module type.
    pub opaque: Option<Opaque>,
    pub seal: Option<Seal>,
    /// The modules after `:=`. Without it, the module stays open until `End`.
    pub parts: Option<Vec<Ident>>,
}

/// `: Signature`, which hides the rest of a module.
#[derive(Clone, Debug)]
pub struct Seal {
    pub colon: Span,
    pub signature: Ident,
}

#[derive(Debug)]
pub struct Imported {
    pub name: Ident,
    pub filter: Filter,
}

/// What an import brings.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Filter {
    /// `None` for every definition. A name with `true` brings its constructors too.
    pub names: Option<Vec<(String, bool)>>,
    /// Scopes count as notations, and abbreviations as names.
    pub notations: bool,
    pub flags: bool,
}

impl Filter {
    pub const ALL: Filter = Filter {
        names: None,
        notations: true,
        flags: true,
    };
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Import {
    Import,
    Export,
    Include,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Flag {
    ImplicitArguments,
    ContextualImplicit,
    MaximalInsertion,
    AsymmetricPatterns,
    UniformParameters,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ScopeChange {
    Declare,
    Open,
    Close,
    /// Bound to a type that the standard notations can have.
    Bind,
    /// Given a `Number Notation`.
    Numerals {
        of_nat: bool,
    },
}

#[derive(Debug)]
pub struct Arguments {
    pub name: Ident,
    pub implicits: Implicits,
    /// The keys of the scopes that it gives to arguments.
    pub keys: Vec<Ident>,
}

#[derive(Debug)]
pub enum Implicits {
    Unchanged,
    Automatic,
    /// For the leading parameters; the others become explicit.
    Listed(Vec<Brackets>),
}

#[derive(Clone, Debug)]
pub struct Notation {
    pub span: Span,
    /// As written between the quotes.
    pub text: String,
    /// Each run of terminals with no variable between them.
    pub terminals: Vec<Vec<String>>,
    /// Set when it gives a meaning to one of our infix operators.
    pub operator: Option<Operator>,
    /// Whether a use of it would parse as something else.
    pub ambiguous: bool,
    /// The names in its meaning, if that holds nothing else but its variables, in order, and if
    /// an operator keeps its usual level.
    pub meaning: Option<Vec<String>>,
    pub scope: Option<String>,
    /// Set if it is `x op y` for a symbol that is none of ours.
    pub infix: Option<Infix>,
    /// A `Reserved Notation` has only a level.
    pub is_reserved: bool,
}

#[derive(Clone, Debug)]
pub struct Infix {
    pub declared: Span,
    pub symbol: String,
    /// With whether it groups to the right.
    pub level: Option<(u8, bool)>,
    /// `None` unless it is a term without binders that uses each operand at most once.
    pub template: Option<Template>,
}

#[derive(Clone, Debug)]
pub struct Template {
    pub operands: [String; 2],
    pub term: Term,
    /// The other names in it.
    pub names: Vec<String>,
}

#[derive(Clone, Debug)]
pub struct Pragma {
    pub span: Span,
    pub kind: Result<PragmaKind, Error>,
}

#[derive(Clone, Debug)]
pub enum PragmaKind {
    Free,
    Claim(ClaimKind, Term),
    Structure(StructureKind, Vec<Binder>, Term),
    /// Functions for claims to call, and whether they are a `Fixpoint`.
    Helpers(Vec<Definition>, bool),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ClaimKind {
    Requires,
    Cost,
    Ensures,
    Amortized,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum StructureKind {
    Potential,
    Invariant,
}
