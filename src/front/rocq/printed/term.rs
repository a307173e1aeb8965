//! Rocq's terms, each with the values of its free variables.

use std::rc::Rc;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Sort {
    Prop,
    Set,
    Type,
}

/// What the values of a type are.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Class {
    Type,
    /// Functions that give types.
    Family,
    /// Propositions, or functions that give them.
    Proposition,
    Proof,
    Data,
    /// `{P} + {Q}`
    Decision,
    /// From data to data.
    Function,
    /// Records that hold types or functions, and the functions that are of no other class.
    Bundle,
    /// Data that holds proofs.
    Certified,
    /// Data that holds functions.
    Stored,
    Indexed,
    Dependent,
}

#[derive(Debug)]
pub enum Term {
    /// A variable, or else a global as Rocq prints it.
    Name(String),
    Hole,
    Sort(Sort),
    App(Rc<Term>, Vec<Rc<Term>>),
    Fun(Binder, Rc<Term>),
    Forall(Binder, Rc<Term>),
    Let(Binder, Rc<Term>, Rc<Term>),
    Match(Rc<Term>, Vec<Arm>),
    /// With the member that is meant.
    Fix(Vec<Member>, usize),
    Atom(Atom),
}

#[derive(Clone, Debug)]
pub struct Binder {
    pub name: String,
    pub ty: Rc<Term>,
}

#[derive(Clone, Debug)]
pub struct Arm {
    pub ctor: String,
    /// The fields, after a `_` for some of the type's parameters.
    pub names: Vec<String>,
    pub body: Rc<Term>,
}

#[derive(Clone, Debug)]
pub struct Member {
    pub name: String,
    pub ty: Rc<Term>,
    /// A `fun` of all the parameters.
    pub body: Rc<Term>,
    pub decreasing: usize,
}

/// A variable that has no value.
#[derive(Debug)]
pub struct Atom {
    pub role: Role,
    pub ty: Value,
}

#[derive(Clone, Debug)]
pub enum Role {
    /// A value or a function at run time, by its name in what we write.
    Local(String),
    /// A type parameter of the function or type at hand.
    Type(usize),
    /// An entry of the program's givens.
    Given(usize),
    /// A field of a bundle that is not known.
    Field(Value, usize),
    /// A function that is being read.
    Recursion(Recursion),
    /// Any other, such as a proof.
    Unknown,
}

#[derive(Clone, Debug)]
pub struct Recursion {
    pub name: String,
    /// Which of the function's arguments a call gives anew.
    pub places: Vec<usize>,
    pub packing: Packing,
}

/// How a recursive call gives its arguments.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Packing {
    None,
    /// As a tuple, and then a proof.
    Tuple,
    /// As a tuple together with a proof.
    Subset,
}

#[derive(Clone, Debug)]
pub struct Value {
    pub term: Rc<Term>,
    pub scope: Scope,
}

#[derive(Clone, Debug, Default)]
pub struct Scope(Option<Rc<(String, Value, Scope)>>);

impl Scope {
    pub fn with(&self, name: &str, value: Value) -> Scope {
        Scope(Some(Rc::new((name.to_owned(), value, self.clone()))))
    }

    pub fn get(&self, name: &str) -> Option<&Value> {
        let mut frames = std::iter::successors(self.0.as_ref(), |frame| frame.2.0.as_ref());
        frames.find(|frame| frame.0 == name).map(|frame| &frame.1)
    }

    pub fn of(&self, term: &Rc<Term>) -> Value {
        Value {
            term: term.clone(),
            scope: self.clone(),
        }
    }
}

impl Value {
    pub fn closed(term: Rc<Term>) -> Value {
        Value {
            term,
            scope: Scope::default(),
        }
    }

    pub fn atom(role: Role, ty: Value) -> Value {
        Value::closed(Rc::new(Term::Atom(Atom { role, ty })))
    }

    /// What a variable stands for; any other term itself.
    pub fn resolved(&self) -> &Value {
        match &*self.term {
            Term::Name(name) => self.scope.get(name).map_or(self, Value::resolved),
            _ => self,
        }
    }

    pub fn role(&self) -> Option<&Role> {
        match &*self.resolved().term {
            Term::Atom(atom) => Some(&atom.role),
            _ => None,
        }
    }

    pub fn is(&self, other: &Value) -> bool {
        match (self.role(), other.role()) {
            (Some(Role::Local(own)), Some(Role::Local(other))) => own == other,
            _ => Rc::ptr_eq(&self.resolved().term, &other.resolved().term),
        }
    }

    pub fn applied(&self, args: &[Value]) -> Value {
        let all = [self].into_iter().chain(args).enumerate();
        let scope = all.fold(Scope::default(), |scope, (at, value)| {
            scope.with(&at.to_string(), value.clone())
        });
        let name = |at: usize| Rc::new(Term::Name(at.to_string()));
        scope.of(&Rc::new(Term::App(
            name(0),
            (1..=args.len()).map(name).collect(),
        )))
    }
}

impl Term {
    /// The body of a `fun`, and its binders.
    pub fn under_binders(self: &Rc<Term>) -> (Vec<&Binder>, &Rc<Term>) {
        let (mut binders, mut body) = (Vec::new(), self);
        while let Term::Fun(binder, inner) = &**body {
            binders.push(binder);
            body = inner;
        }
        (binders, body)
    }

    /// What a type gives after all its arguments.
    pub fn conclusion(&self) -> &Term {
        match self {
            Term::Forall(_, body) | Term::Let(.., body) => body.conclusion(),
            other => other,
        }
    }

    pub fn head_name(&self) -> Option<&str> {
        match self {
            Term::Name(name) => Some(name),
            Term::App(head, _) => head.head_name(),
            _ => None,
        }
    }
}
