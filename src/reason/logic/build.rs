//! Building terms, substituting in them, and listing their parts.

use std::cell::OnceCell;

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::sort::{self, Sort};
use super::term::{Arms, Body, DefId, Definition, Node, Origin, Symbol, Term, Terms, Types};
use crate::typed::tree::{Logic, Prim};
use crate::typed::types::{CtorId, DataId, Type};

pub type TermSet = IndexSet<Term, FxBuildHasher>;
pub type TermMap = FxHashMap<Term, Term>;

impl Terms<'_> {
    pub fn prim(&self, prim: Prim, args: impl Into<Vec<Term>>) -> Term {
        self.rebuild(Symbol::Prim(prim), Types::NONE, args.into())
    }

    pub fn logic(&self, logic: Logic, args: impl Into<Vec<Term>>) -> Term {
        self.rebuild(Symbol::Logic(logic), Types::NONE, args.into())
    }

    pub fn call(&self, id: DefId, types: &[Type], args: impl Into<Vec<Term>>) -> Term {
        self.apply(Symbol::Def(id), types, args.into())
    }

    pub fn add(&self, a: Term, b: Term) -> Term {
        self.prim(Prim::Add, [a, b])
    }

    pub fn mul(&self, a: Term, b: Term) -> Term {
        self.prim(Prim::Mul, [a, b])
    }

    pub fn succ(&self, a: Term) -> Term {
        self.rebuild(Symbol::Con(CtorId::SUCC), Types::NONE, vec![a])
    }

    /// `a + b + c`, or 0.
    pub fn sum(&self, terms: impl IntoIterator<Item = Term>) -> Term {
        let sum = terms.into_iter().reduce(|a, b| self.add(a, b));
        sum.unwrap_or_else(|| self.nat(0))
    }

    pub fn le(&self, a: Term, b: Term) -> Term {
        self.logic(Logic::Le, [a, b])
    }

    pub fn equal(&self, a: Term, b: Term) -> Term {
        self.logic(Logic::Eq, [a, b])
    }

    pub fn bool(&self, truth: bool) -> Term {
        let ctor = if truth { CtorId::TRUE } else { CtorId::FALSE };
        self.rebuild(Symbol::Con(ctor), Types::NONE, Vec::new())
    }

    pub fn is_true(&self, flag: Term) -> Term {
        self.equal(flag, self.bool(true))
    }

    /// `a op (b op (... op last))`
    pub fn chain(&self, op: Logic, firsts: &[Term], last: Term) -> Term {
        let firsts = firsts.iter();
        firsts.rfold(last, |rest, first| self.logic(op, [*first, rest]))
    }

    pub fn implies(&self, premises: &[Term], conclusion: Term) -> Term {
        self.chain(Logic::Implies, premises, conclusion)
    }

    /// `a /\ b /\ c`, or `True`.
    pub fn all(&self, conjuncts: &[Term]) -> Term {
        match conjuncts.split_last() {
            Some((last, firsts)) => self.chain(Logic::And, firsts, *last),
            None => self.logic(Logic::True, []),
        }
    }

    pub fn thunk(&self, demand: Term) -> Term {
        let ty = [self.sort(demand).ty().clone()];
        self.apply(Symbol::ConA(CtorId::THUNK), &ty, vec![demand])
    }

    /// The constructors of a sort; `None` if it is not of data.
    pub fn constructors(&self, sort: &Sort) -> Option<Vec<CtorId>> {
        let data = match sort.ty() {
            Type::Thunk(_) => DataId::T,
            Type::Data(data, _) if data.given_index().is_none() => *data,
            _ => return None,
        };
        let count = self.data[data.0].ctors.len();
        Some((0..count).map(|index| data.ctor(index)).collect())
    }

    /// The sorts of a constructor's fields.
    pub fn fields(&self, sort: &Sort, ctor: CtorId) -> Vec<Sort> {
        match sort.ty() {
            Type::Thunk(inner) if ctor == CtorId::THUNK => vec![Sort::demand(inner)],
            Type::Data(data, args) => {
                let fields = self.data[data.0].ctors[ctor.index].fields.iter();
                fields
                    .map(|field| sort.with(&field.ty.instantiate(args)))
                    .collect()
            }
            _ => Vec::new(),
        }
    }

    /// A new variable for each field.
    pub fn field_variables(&self, sort: &Sort, ctor: CtorId) -> Vec<Term> {
        let declared = &self.data[ctor.data.0].ctors[ctor.index].fields;
        let named = self.fields(sort, ctor).into_iter().zip(declared);
        named
            .map(|(sort, field)| self.variable(field.name.as_deref().unwrap_or("x"), sort))
            .collect()
    }

    pub fn construct(&self, sort: &Sort, ctor: CtorId, fields: Vec<Term>) -> Term {
        match (sort, sort.ty()) {
            (_, Type::Thunk(inner)) => self.apply(Symbol::ConA(ctor), &[(**inner).clone()], fields),
            (Sort::Demand(_), Type::Data(_, args)) => self.apply(Symbol::ConA(ctor), args, fields),
            (_, Type::Data(_, args)) => self.apply(Symbol::Con(ctor), args, fields),
            _ => unreachable!("only data has constructors"),
        }
    }

    /// A `match` whose arms are made from their constructors and fields.
    pub fn by_cases(
        &self,
        scrutinee: Term,
        result: Sort,
        mut arm: impl FnMut(CtorId, &[Term]) -> Term,
    ) -> Term {
        let sort = self.sort(scrutinee);
        let arms = self.constructors(&sort).into_iter().flatten().map(|ctor| {
            let fields = self.field_variables(&sort, ctor);
            let body = arm(ctor, &fields);
            (fields, body)
        });
        self.case(scrutinee, result, arms.collect())
    }

    /// `found` of the part at the end of a path of constructors and fields, or else `absent`.
    pub fn reach(
        &self,
        path: &[(CtorId, usize)],
        whole: Term,
        absent: Term,
        found: &dyn Fn(Term) -> Option<Term>,
    ) -> Option<Term> {
        let Some(((wanted, field), rest)) = path.split_first() else {
            return found(whole);
        };
        let sort = self.sort(whole);
        let arms = self.constructors(&sort)?.into_iter().map(|ctor| {
            let fields = self.field_variables(&sort, ctor);
            let body = if ctor == *wanted {
                self.reach(rest, fields[*field], absent, found)?
            } else {
                absent
            };
            Some((fields, body))
        });
        Some(self.case(
            whole,
            (*self.sort(absent)).clone(),
            arms.collect::<Option<_>>()?,
        ))
    }

    /// 1 if the term has this constructor, and 0 if not.
    pub fn indicator(&self, term: Term, ctor: CtorId) -> Term {
        self.by_cases(term, Sort::NAT, |other, _| self.nat((other == ctor).into()))
    }

    /// The same variable whenever a definition's parameter at this place has this name and sort.
    pub fn placeholder(&self, place: usize, name: &str, sort: Sort) -> Term {
        let mut known = self.placeholders.borrow_mut();
        let entry = known.entry((place, name.into(), sort.clone()));
        *entry.or_insert_with(|| self.variable(name, sort))
    }

    /// A `match`. Those that differ only in what they capture apply the same definition.
    pub fn case(&self, scrutinee: Term, result: Sort, arms: Arms) -> Term {
        let parts = self.parts(arms.iter().map(|(_, body)| *body));
        let bound = Vec::from_iter(arms.iter().flat_map(|(fields, _)| fields.iter().copied()));
        let is_free = |part: &Term| self.is_variable(*part) && !bound.contains(part);
        let captured = parts.iter().copied().filter(is_free);
        let args = Vec::from_iter([scrutinee].into_iter().chain(captured));

        let mut found = Vec::new();
        for term in args.iter().chain(&parts) {
            sort::parameters(self.sort(*term).ty(), &mut found);
        }
        for part in &parts {
            let types = self.type_args(*part);
            types.iter().for_each(|ty| sort::parameters(ty, &mut found));
        }
        sort::parameters(result.ty(), &mut found);
        let generic = sort::renumbering(&found);

        let own = |(place, term): (usize, &Term)| {
            let name = self.name(*term).filter(|_| place >= args.len());
            let sort = self.sort(*term).instantiate(&generic);
            self.placeholder(place, name.as_deref().unwrap_or("s"), sort)
        };
        let locals = Vec::from_iter(args.iter().chain(&bound).enumerate().map(own));
        let originals = args.iter().chain(&bound).copied();
        let mut renamed = TermMap::from_iter(originals.zip(locals.iter().copied()).skip(1));
        let mut rename = |term: &Term| self.substitute(*term, &mut renamed, Some(&generic));
        let arms: Arms = arms
            .iter()
            .map(|(fields, body)| (fields.iter().map(&mut rename).collect(), rename(body)))
            .collect();

        let (params, result) = (locals[..args.len()].to_vec(), result.instantiate(&generic));
        let mut matches = self.matches.borrow_mut();
        let id = *matches
            .entry((params.clone(), result.clone(), arms.clone()))
            .or_insert_with(|| {
                self.define(Definition {
                    origin: Origin::Match,
                    generics: found.len(),
                    params,
                    result,
                    decreasing: Some(0),
                    body: OnceCell::from(Body::Cases(arms)),
                })
            });
        self.call(id, &Vec::from_iter(found.into_iter().map(Type::Var)), args)
    }

    /// The definition of this name. `body` is run once, when the definition can already be called.
    pub fn named(
        &self,
        origin: Origin,
        head: impl FnOnce() -> (usize, Vec<Term>, Sort, Option<usize>),
        body: impl FnOnce(DefId, &[Term]) -> Option<Body>,
    ) -> DefId {
        if let Some(id) = self.named.borrow().get(&origin) {
            return *id;
        }
        let (generics, params, result, decreasing) = head();
        let id = self.define(Definition {
            origin: origin.clone(),
            generics,
            params,
            result,
            decreasing,
            body: OnceCell::new(),
        });
        self.named.borrow_mut().insert(origin, id);
        let definition = self.definition(id);
        if let Some(body) = body(id, &definition.params) {
            definition.body.get_or_init(|| body);
        }
        id
    }

    /// Replaces the keys of `map`, which also remembers the parts that are done, and the type
    /// parameters if `types` are given.
    pub fn substitute(&self, term: Term, map: &mut TermMap, types: Option<&[Type]>) -> Term {
        if let Some(done) = map.get(&term) {
            return *done;
        }
        let Node::App(symbol, own, args) = &*self.node(term) else {
            return term;
        };
        self.spend(4);
        let args = args
            .iter()
            .map(|arg| self.substitute(*arg, map, types))
            .collect();
        let done = match types {
            Some(types) if *own != Types::NONE => {
                let own = self.type_list(*own);
                let own = Vec::from_iter(own.iter().map(|ty| ty.instantiate(types)));
                self.apply(*symbol, &own, args)
            }
            _ => self.rebuild(*symbol, *own, args),
        };
        map.insert(term, done);
        done
    }

    /// `term` with `args` for `params`, at these types.
    pub fn instance(&self, term: Term, params: &[Term], args: &[Term], types: &[Type]) -> Term {
        let mut map = TermMap::from_iter(params.iter().copied().zip(args.iter().copied()));
        self.substitute(term, &mut map, Some(types))
    }

    /// The application with another argument at one position.
    pub fn with_arg(&self, term: Term, position: usize, arg: Term) -> Term {
        let Node::App(symbol, types, args) = &*self.node(term) else {
            return term;
        };
        let mut args = args.clone();
        args[position] = arg;
        self.rebuild(*symbol, *types, args)
    }

    /// The terms and all their parts, each after its own parts.
    pub fn parts(&self, terms: impl IntoIterator<Item = Term>) -> TermSet {
        let mut found = TermSet::default();
        terms
            .into_iter()
            .for_each(|term| self.add_parts(term, &mut found));
        found
    }

    pub fn add_parts(&self, term: Term, found: &mut TermSet) {
        if !found.contains(&term) {
            if let Node::App(_, _, args) = &*self.node(term) {
                args.iter().for_each(|arg| self.add_parts(*arg, found));
            }
            found.insert(term);
        }
    }

    pub fn free_variables(&self, terms: impl IntoIterator<Item = Term>) -> Vec<Term> {
        let parts = self.parts(terms).into_iter();
        parts.filter(|part| self.is_variable(*part)).collect()
    }

    /// The terms in a definition's body.
    pub fn bodies(&self, id: DefId) -> Vec<Term> {
        match self.definition(id).body.get() {
            Some(Body::Reduces(body) | Body::Equals(body)) => vec![*body],
            Some(Body::Cases(arms)) => arms.iter().map(|(_, body)| *body).collect(),
            None => Vec::new(),
        }
    }

    /// The parts of the terms and of the definitions in them that `enters` accepts, at any depth.
    pub fn reachable(&self, terms: &[Term], enters: impl Fn(&Definition) -> bool) -> TermSet {
        let mut found = self.parts(terms.iter().copied());
        let mut next = 0;
        while let Some(&part) = found.get_index(next) {
            next += 1;
            if let Some((id, _)) = self.called(part).filter(|(_, called)| enters(called)) {
                self.bodies(id)
                    .into_iter()
                    .for_each(|body| self.add_parts(body, &mut found));
            }
        }
        found
    }

    /// How many nodes the term has when it is written out.
    pub fn size(&self, term: Term, known: &mut FxHashMap<Term, u64>) -> u64 {
        if let Some(size) = known.get(&term) {
            return *size;
        }
        let arms = self
            .called(term)
            .filter(|(_, called)| called.origin == Origin::Match);
        let parts = arms
            .into_iter()
            .flat_map(|(id, _)| self.bodies(id))
            .chain(self.args(term));
        let size = parts.fold(1, |sum: u64, part| {
            sum.saturating_add(self.size(part, known))
        });
        known.insert(term, size);
        size
    }
}
