//! Terms, each stored once. They bind nothing: a `match` is a function of its scrutinee and of
//! what its arms mention.

use std::cell::{Cell, OnceCell, RefCell};
use std::rc::Rc;

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::sort::{Sort, erased};
use crate::core::tree as core;
use crate::typed::tree::{self as typed, Logic, Prim};
use crate::typed::types::{CtorId, DataDecl, DataId, Type};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Term(u32);

/// A list of type arguments.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Types(u32);

impl Types {
    pub const NONE: Types = Types(0);
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct DefId(pub usize);

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Node {
    /// With a number that tells it from others of its name.
    Var(Rc<str>, u32),
    Nat(u64),
    App(Symbol, Types, Vec<Term>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Symbol {
    Con(CtorId),
    /// A constructor of demands, `Thunk` and `Undefined` among them.
    ConA(CtorId),
    Prim(Prim),
    Logic(Logic),
    Def(DefId),
    /// This and the next two take the type of their result.
    Lub,
    Least,
    /// `forceD`
    Forced,
    /// The demand on a field, from that on a suspended constructor.
    Project(CtorId, usize),
}

pub struct Definition {
    pub origin: Origin,
    pub generics: usize,
    pub params: Vec<Term>,
    pub result: Sort,
    /// The parameter that must be a constructor before the definition unfolds.
    pub decreasing: Option<usize>,
    /// Nothing is known of a definition that has none.
    pub body: OnceCell<Body>,
}

/// What a definition is called in Rocq.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Origin {
    Code(core::FunId),
    /// A function that only claims call, with its function arguments: for each its position,
    /// parameters and body. These are over the leading parameters, and the others fill the gaps.
    Typed(typed::FunId, Vec<Type>, Vec<(usize, Vec<Term>, Term)>),
    /// A function that a pragma defines. It may take demands.
    Helper(typed::FunId),
    /// A `fix` in a claim, by its first parameter. The variables that it captures come before that.
    Local(Term),
    /// It has no name, and is written out.
    Match,
    Length,
    /// `sizeX'`
    Cells,
    Spine(DataId),
    Potential,
    Invariant,
    /// The same measure of a thunk, and 0 if that is not evaluated.
    Suspended(DefId),
    Gauge(Gauge, Sort),
}

/// A measure that any type has.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Gauge {
    /// The constructors of this type and of those declared with it.
    Constructors(DataId),
    /// The most of them that lie inside one another.
    Depth(DataId),
    Count(CtorId),
    /// The sum of all numbers.
    Sum,
}

/// The fields and the result for each constructor.
pub type Arms = Vec<(Vec<Term>, Term)>;

pub enum Body {
    /// What a call reduces to.
    Reduces(Term),
    /// A `match` on the decreasing parameter.
    Cases(Arms),
    /// What a call equals by the lemma `f_eq`.
    Equals(Term),
}

/// The parameters, the result and the arms of a `match`.
type Match = (Vec<Term>, Sort, Arms);
/// A position, a name and a sort.
type Placeholder = (usize, Rc<str>, Sort);

/// All terms and definitions, and the work that has been done on them.
pub struct Terms<'p> {
    /// With each lazy field under `Thunk`.
    pub data: &'p [DataDecl],
    nodes: RefCell<Vec<Rc<Node>>>,
    interned: RefCell<FxHashMap<Rc<Node>, Term>>,
    sorts: RefCell<Vec<Rc<Sort>>>,
    types: RefCell<IndexSet<Rc<[Type]>, FxBuildHasher>>,
    definitions: RefCell<Vec<Rc<Definition>>>,
    pub(super) named: RefCell<FxHashMap<Origin, DefId>>,
    pub(super) matches: RefCell<FxHashMap<Match, DefId>>,
    pub(super) placeholders: RefCell<FxHashMap<Placeholder, Term>>,
    pub(super) normal: RefCell<FxHashMap<Term, Term>>,
    work: Cell<u64>,
    /// The work past which nothing more is evaluated, wherever a search then is.
    pub ceiling: Cell<u64>,
}

/// The nodes and the definitions, for code that reads many of them.
#[derive(Clone, Copy)]
pub struct Tables<'t> {
    nodes: &'t [Rc<Node>],
    definitions: &'t [Rc<Definition>],
}

impl<'t> Tables<'t> {
    #[inline]
    pub fn node(self, term: Term) -> &'t Node {
        &self.nodes[term.0 as usize]
    }

    #[inline]
    pub fn definition(self, id: DefId) -> &'t Definition {
        &self.definitions[id.0]
    }
}

impl<'p> Terms<'p> {
    pub fn new(data: &'p [DataDecl]) -> Terms<'p> {
        Terms {
            data,
            nodes: RefCell::default(),
            interned: RefCell::default(),
            sorts: RefCell::default(),
            types: RefCell::new(IndexSet::from_iter([Rc::from([])])),
            definitions: RefCell::default(),
            named: RefCell::default(),
            matches: RefCell::default(),
            placeholders: RefCell::default(),
            normal: RefCell::default(),
            work: Cell::new(0),
            ceiling: Cell::new(u64::MAX),
        }
    }

    /// Work is counted and not timed, so that the outcome is the same on every machine.
    pub fn spend(&self, work: u64) {
        self.work.set(self.work.get() + work);
    }

    pub fn work(&self) -> u64 {
        self.work.get()
    }

    pub fn node(&self, term: Term) -> Rc<Node> {
        self.nodes.borrow()[term.0 as usize].clone()
    }

    pub fn sort(&self, term: Term) -> Rc<Sort> {
        self.sorts.borrow()[term.0 as usize].clone()
    }

    pub fn type_list(&self, types: Types) -> Rc<[Type]> {
        self.types.borrow()[types.0 as usize].clone()
    }

    pub fn types(&self, list: &[Type]) -> Types {
        let mut all = self.types.borrow_mut();
        let index = all.get_index_of(list);
        Types(index.unwrap_or_else(|| all.insert_full(list.into()).0) as u32)
    }

    pub fn definition(&self, id: DefId) -> Rc<Definition> {
        self.definitions.borrow()[id.0].clone()
    }

    pub fn define(&self, definition: Definition) -> DefId {
        let mut all = self.definitions.borrow_mut();
        all.push(Rc::new(definition));
        DefId(all.len() - 1)
    }

    fn intern(&self, node: Node, sort: impl FnOnce(&Node) -> Sort) -> Term {
        if let Some(term) = self.interned.borrow().get(&node) {
            return *term;
        }
        let (sort, node) = (Rc::new(sort(&node)), Rc::new(node));
        let term = Term(self.nodes.borrow().len() as u32);
        self.sorts.borrow_mut().push(sort);
        self.nodes.borrow_mut().push(node.clone());
        self.interned.borrow_mut().insert(node, term);
        term
    }

    pub fn is_exhausted(&self) -> bool {
        self.work() > self.ceiling.get()
    }

    /// Lends the nodes and the definitions to `read`, which may make no new ones.
    pub fn lend<R>(&self, read: impl FnOnce(Tables) -> R) -> R {
        read(Tables {
            nodes: &self.nodes.borrow(),
            definitions: &self.definitions.borrow(),
        })
    }

    pub fn variable(&self, name: &str, sort: Sort) -> Term {
        let number = self.nodes.borrow().len() as u32;
        self.intern(Node::Var(name.into(), number), |_| sort)
    }

    pub fn nat(&self, number: u64) -> Term {
        self.intern(Node::Nat(number), |_| Sort::NAT)
    }

    /// The application as it stands, except that no pure symbol keeps a `Thunk` in its types.
    pub fn apply(&self, symbol: Symbol, types: &[Type], args: Vec<Term>) -> Term {
        let is_lazy = types.iter().any(|ty| ty.any(&Type::is_thunk));
        let (symbol, types) = match symbol {
            Symbol::ConA(ctor) if ctor.data.is_flat() => (Symbol::Con(ctor), Types::NONE),
            _ if is_lazy && self.is_pure(symbol) => (
                symbol,
                self.types(&Vec::from_iter(types.iter().map(erased))),
            ),
            _ => (symbol, self.types(types)),
        };
        self.rebuild(symbol, types, args)
    }

    /// [`Terms::apply`] with the symbol and types of an existing term.
    pub fn rebuild(&self, symbol: Symbol, types: Types, args: Vec<Term>) -> Term {
        match (symbol, args.first().and_then(|arg| self.number(*arg))) {
            (Symbol::Con(CtorId::ZERO), _) => self.nat(0),
            (Symbol::Con(CtorId::SUCC), Some(less)) if less < u64::MAX => self.nat(less + 1),
            _ => self.intern(Node::App(symbol, types, args), |_| {
                self.result(symbol, types)
            }),
        }
    }

    /// Whether it neither takes nor gives a demand.
    pub fn is_pure(&self, symbol: Symbol) -> bool {
        match symbol {
            Symbol::Con(_) => true,
            Symbol::Def(id) => {
                let definition = self.definition(id);
                let mut params = definition.params.iter();
                !definition.result.is_demand() && !params.any(|var| self.sort(*var).is_demand())
            }
            _ => false,
        }
    }

    fn result(&self, symbol: Symbol, types: Types) -> Sort {
        let types = self.type_list(types);
        match symbol {
            Symbol::Con(ctor) => Sort::Value(Type::Data(ctor.data, types.to_vec())),
            Symbol::ConA(ctor) if ctor.data == DataId::T => Sort::Demand(types[0].clone().thunk()),
            Symbol::ConA(ctor) => Sort::Demand(Type::Data(ctor.data, types.to_vec())),
            Symbol::Prim(prim) => Sort::Value(prim.result()),
            Symbol::Logic(_) => Sort::Prop,
            Symbol::Def(id) => self.definition(id).result.instantiate(&types),
            Symbol::Lub | Symbol::Least | Symbol::Forced => Sort::demand(&types[0]),
            Symbol::Project(ctor, field) => {
                let declared = &self.data[ctor.data.0].ctors[ctor.index].fields[field].ty;
                let ty = declared.instantiate(&types);
                Sort::Demand(if declared.is_thunk() { ty } else { ty.thunk() })
            }
        }
    }

    pub fn number(&self, term: Term) -> Option<u64> {
        match *self.node(term) {
            Node::Nat(number) => Some(number),
            _ => None,
        }
    }

    /// The name of a variable.
    pub fn name(&self, term: Term) -> Option<Rc<str>> {
        match &*self.node(term) {
            Node::Var(name, _) => Some(name.clone()),
            _ => None,
        }
    }

    pub fn is_variable(&self, term: Term) -> bool {
        matches!(*self.node(term), Node::Var(..))
    }

    pub fn symbol(&self, term: Term) -> Option<Symbol> {
        match *self.node(term) {
            Node::App(symbol, ..) => Some(symbol),
            _ => None,
        }
    }

    pub fn args(&self, term: Term) -> Vec<Term> {
        match &*self.node(term) {
            Node::App(_, _, args) => args.clone(),
            _ => Vec::new(),
        }
    }

    pub fn type_args(&self, term: Term) -> Rc<[Type]> {
        match *self.node(term) {
            Node::App(_, types, _) => self.type_list(types),
            _ => self.type_list(Types::NONE),
        }
    }

    /// The definition that a term applies.
    pub fn called(&self, term: Term) -> Option<(DefId, Rc<Definition>)> {
        match self.symbol(term)? {
            Symbol::Def(id) => Some((id, self.definition(id))),
            _ => None,
        }
    }

    /// The constructor and fields of a value or a demand.
    pub fn constructed(&self, term: Term) -> Option<(CtorId, Vec<Term>)> {
        match &*self.node(term) {
            Node::Nat(0) => Some((CtorId::ZERO, Vec::new())),
            Node::Nat(number) => Some((CtorId::SUCC, vec![self.nat(number - 1)])),
            Node::App(Symbol::Con(ctor) | Symbol::ConA(ctor), _, fields) => {
                Some((*ctor, fields.clone()))
            }
            _ => None,
        }
    }

    pub fn is_constructed(&self, term: Term) -> bool {
        matches!(
            *self.node(term),
            Node::Nat(_) | Node::App(Symbol::Con(_) | Symbol::ConA(_), ..)
        )
    }
}
