//! The syntax tree of the Rocq that we write. Names are identities here; the printer spells them.

use crate::diagnostic::Span;
use std::cell::Cell;
use std::hash::{Hash, Hasher};
use std::rc::Rc;

/// A bound variable or a hypothesis. Two are the same only if one is a clone of the other, so
/// building a term cannot capture a name.
#[derive(Clone, Debug)]
pub struct Local(Rc<Variable>);

#[derive(Debug)]
struct Variable {
    id: u64,
    hint: String,
    written: bool,
    /// What the printer writes here instead of the hint.
    spelling: Option<String>,
}

thread_local! {
    /// A `Local` cannot leave its thread, so its id need only be unique there.
    static NEXT_ID: Cell<u64> = const { Cell::new(0) };
}

impl Local {
    /// A variable of ours, which gives way to every other name.
    pub fn new(hint: impl Into<String>) -> Local {
        Local::fresh(hint.into(), false)
    }

    /// A variable that the user named: a global of the same name is qualified instead.
    pub fn written(name: impl Into<String>) -> Local {
        Local::fresh(name.into(), true)
    }

    fn fresh(hint: String, written: bool) -> Local {
        Local(Rc::new(Variable {
            id: NEXT_ID.replace(NEXT_ID.get() + 1),
            hint,
            written,
            spelling: None,
        }))
    }

    pub fn hint(&self) -> &str {
        &self.0.hint
    }

    pub fn is_written(&self) -> bool {
        self.0.written
    }

    /// The same variable, to be printed as `word`.
    pub(super) fn spelt(&self, word: &str) -> Local {
        Local(Rc::new(Variable {
            hint: self.0.hint.clone(),
            spelling: Some(word.to_owned()),
            ..*self.0
        }))
    }

    pub(super) fn spelling(&self) -> &str {
        self.0.spelling.as_deref().unwrap_or(&self.0.hint)
    }
}

impl PartialEq for Local {
    fn eq(&self, other: &Local) -> bool {
        self.0.id == other.0.id
    }
}

impl Eq for Local {}

impl Hash for Local {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.0.id.hash(state);
    }
}

/// A top-level name. The printer qualifies it as far as the place of use requires.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Global(pub Rc<Path>);

#[derive(Clone, Debug)]
pub struct Path {
    pub home: Home,
    pub modules: Vec<String>,
    pub base: String,
    /// The printer's note that a variable has the base name here. It is no part of the identity.
    pub(super) hidden: bool,
}

impl Path {
    fn identity(&self) -> (Home, &[String], &str) {
        (self.home, &self.modules, &self.base)
    }
}

impl PartialEq for Path {
    fn eq(&self, other: &Path) -> bool {
        self.identity() == other.identity()
    }
}

impl Eq for Path {}

impl Hash for Path {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.identity().hash(state);
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Home {
    /// Rocq's standard library; `modules` qualifies the name.
    Rocq,
    /// The support library; `modules` starts with the file's name.
    Library,
    /// A file of the user's; `modules` is the whole logical path, and is always written.
    User,
    /// The generated file of this name, such as `Defs`. A name that is not in the `Namespace` is
    /// taken to be required but not imported, and is always printed with its file.
    Generated(&'static str),
}

#[derive(Clone, Debug, PartialEq)]
pub enum Term {
    Local(Local),
    Global(Global),
    /// `@f`
    Explicit(Global),
    /// The body of a definition, as it was elaborated there.
    Unfolded(Global),
    Nat(u64),
    /// A binary number, a character or a string, with the key of its scope.
    Literal(Literal, &'static str),
    /// Part of a term that Rocq printed: a word, or parts in a row between brackets.
    Word(String),
    Phrase(Vec<Term>),
    Hole,
    Type,
    Set,
    Prop,
    App(Box<Term>, Vec<Term>),
    /// `(A := t)`, as an argument. The name is that of the callee's binder.
    Named(String, Box<Term>),
    Infix(Infix, Box<Term>, Box<Term>),
    Tuple(Vec<Term>),
    /// `[a; b]`
    List(Vec<Term>),
    Cast(Box<Term>, Box<Term>),
    Fun(Vec<Binder>, Box<Term>),
    Forall(Vec<Binder>, Box<Term>),
    Exists(Vec<Binder>, Box<Term>),
    Let(LetKind, Pattern, Box<Term>, Box<Term>),
    If(Box<Term>, Box<Term>, Box<Term>),
    Match(Vec<Term>, Vec<Row>),
    Fix(Box<Fix>),
    /// `u {{ post }}`
    Pessimistic(Box<Term>, Box<Term>),
    /// `u [[ post ]]`
    Optimistic(Box<Term>, Box<Term>),
}

#[derive(Clone, Debug, PartialEq)]
pub enum Literal {
    Number(i128),
    Text(Vec<u8>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum LetKind {
    /// `let`
    Plain,
    /// `let+`
    Tick,
    /// `let!`
    Bind,
    /// `let~`
    Thunk,
    /// `let$ x := t in k`, for `forcing t (fun x => k)`
    Force,
    /// `let#`, which names an unknown of an arithmetic problem
    Unknown,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Infix {
    Arrow,
    /// `A * B` on types.
    Product,
    And,
    Or,
    Iff,
    Eq,
    Ne,
    Le,
    Lt,
    Ge,
    Gt,
    Add,
    Sub,
    Mul,
    Div,
    Mod,
    Pow,
    Eqb,
    Leb,
    Ltb,
    Andb,
    Orb,
    Cons,
    Append,
    LessDefined,
    IsApprox,
    /// `u >> k` in the `Tick` monad, laid out like a `let`.
    Then,
    /// `f $! t`
    Strict,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Row {
    /// `p, q | r, s`
    pub alternatives: Vec<Vec<Pattern>>,
    pub body: Term,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Pattern {
    Wild,
    Var(Local),
    Nat(u64),
    Con(Global, Vec<Pattern>),
    /// `@C _ a b`
    Explicit(Global, Vec<Pattern>),
    Cons(Box<Pattern>, Box<Pattern>),
    List(Vec<Pattern>),
    Tuple(Vec<Pattern>),
    As(Box<Pattern>, Local),
    Or(Vec<Pattern>),
}

#[derive(Clone, Debug, PartialEq)]
pub struct Binder {
    pub kind: BinderKind,
    /// `None` is `_`, or an anonymous instance.
    pub name: Option<Local>,
    pub ty: Option<Term>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum BinderKind {
    Explicit,
    /// `{A : Type}`
    Implicit,
    /// `` `{Approximation A B} ``
    Instance,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Fix {
    pub name: Local,
    pub binders: Vec<Binder>,
    pub decreasing: Local,
    pub result: Term,
    pub body: Term,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Sentence {
    /// A doc comment on the next sentence. The printer keeps the text from ending the comment.
    Doc(String),
    /// A `Definition`, or a `Fixpoint` when the members have a `decreasing` argument.
    Definitions(Vec<Definition>),
    /// `Theorem`, `Lemma` and the like, or a `Fixpoint` proved by tactics when the members have a
    /// `decreasing` argument. Each member then has a goal, in order.
    Theorems(TheoremKind, Vec<Theorem>, Script),
    /// `#[global] Instance name ... := ...`
    Instance(Definition),
    /// Types declared together.
    Inductives(Vec<Inductive>),
    /// `Hypothesis name : forall binders, statement`, under the given keyword.
    Assumption(&'static str, Theorem),
    /// Any other command, without its full stop.
    Command(Vec<Piece>),
}

#[derive(Clone, Debug, PartialEq)]
pub struct Definition {
    pub name: Global,
    pub binders: Vec<Binder>,
    pub decreasing: Option<Local>,
    pub result: Option<Term>,
    pub body: Term,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Inductive {
    pub name: Global,
    pub binders: Vec<Binder>,
    pub arity: Term,
    pub shape: Shape,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Shape {
    Variants(Vec<Constructor>),
    Record {
        constructor: Global,
        /// A field without a projection is `_`.
        fields: Vec<(Option<Global>, Term)>,
        recursive: bool,
    },
}

#[derive(Clone, Debug, PartialEq)]
pub struct Constructor {
    pub name: Global,
    pub binders: Vec<Binder>,
    pub result: Option<Term>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TheoremKind {
    Theorem,
    Lemma,
    /// `#[global] Instance`
    Instance,
    /// A `Lemma` that ends in `Defined`.
    Transparent,
    /// A `Theorem` that ends in `Admitted`.
    Stub,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Theorem {
    pub name: Global,
    pub binders: Vec<Binder>,
    pub decreasing: Option<Local>,
    pub statement: Term,
}

pub type Script = Vec<Tactic>;

#[derive(Clone, Debug, PartialEq)]
pub enum Tactic {
    /// One tactic, without its full stop. Its variables stay bound to the end of the script.
    Run(Vec<Piece>),
    /// `{ ... }`: solves the first goal.
    Focus(Script),
    /// One bullet for each goal.
    Bullets(Vec<Script>),
}

/// Pieces are printed with spaces between them, except inside brackets and before `;` or `,`.
#[derive(Clone, Debug, PartialEq)]
pub enum Piece {
    Word(&'static str),
    /// In parentheses unless it is a name or a numeral.
    Term(Term),
    /// Binds a name, as in `intros`.
    Bind(Local),
}

/// Sentences that belong together, in the `Module`s where they stand.
#[derive(Clone, Debug)]
pub struct Unit {
    pub modules: Vec<String>,
    /// The source definition under which to report an error of Rocq's in these sentences.
    pub owner: Option<(String, Span)>,
    pub sentences: Vec<Sentence>,
}
