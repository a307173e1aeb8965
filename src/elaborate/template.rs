//! A call that involves closures, cut loose from the function that makes it: the closures' captured
//! variables and type parameters are numbered, ready to be the parameters of a lifted function.

use std::collections::HashMap;
use std::rc::Rc;

use indexmap::IndexSet;

use super::builder::Builder;
use super::closure::{Binding, Closure};
use super::copy::map_type_params;
use super::survey::is_function;
use crate::core::tree::{Type, VarId};
use crate::typed::tree::{FunId, Program};

pub enum Callee<'a> {
    Definition(FunId, Vec<Type>),
    Closure(Rc<Closure<'a>>),
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Slot {
    Captured(usize),
    Node(usize),
}

/// A closure, with only what decides its behaviour.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Node {
    shape: usize,
    pub type_args: Vec<Type>,
    pub slots: Vec<Slot>,
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Head {
    Definition(FunId, Vec<Type>),
    Node(usize),
}

/// Calls with equal keys can share one lifted function.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Key {
    pub head: Head,
    /// The node of each function argument.
    pub arguments: Vec<usize>,
    /// Each after the nodes that it captures.
    pub nodes: Vec<Node>,
    pub captured_types: Vec<Type>,
}

pub struct Template<'a> {
    pub key: Key,
    /// The closure behind each node.
    pub closures: Vec<Rc<Closure<'a>>>,
    /// The caller's variables, which become the leading arguments.
    pub captured: Vec<VarId>,
    pub type_params: Vec<String>,
    /// The caller's types for those parameters.
    pub type_args: Vec<Type>,
}

impl<'a> Template<'a> {
    pub fn new(
        program: &Program,
        caller: &Builder,
        callee: &Callee<'a>,
        arguments: &[Rc<Closure<'a>>],
    ) -> Self {
        let mut cut = Cut {
            caller,
            nodes: Vec::new(),
            closures: Vec::new(),
            seen: HashMap::new(),
            captured: IndexSet::new(),
            type_params: Vec::new(),
            type_args: Vec::new(),
            renumbered: HashMap::new(),
        };
        let head = match callee {
            Callee::Closure(closure) => Head::Node(cut.node(closure)),
            Callee::Definition(id, types) => Head::Definition(*id, cut.head(program, *id, types)),
        };
        let arguments = arguments.iter().map(|each| cut.node(each)).collect();
        let captured: Vec<_> = cut.captured.iter().copied().collect();
        let captured_types = captured.iter().map(|var| cut.ty(&caller.variable(*var).ty));
        Template {
            key: Key {
                head,
                arguments,
                captured_types: captured_types.collect(),
                nodes: cut.nodes,
            },
            closures: cut.closures,
            captured,
            type_params: cut.type_params,
            type_args: cut.type_args,
        }
    }

    /// The closures as the lifted function sees them, given its leading parameters.
    pub fn reopen(&self, params: &[VarId]) -> Vec<Rc<Closure<'a>>> {
        let mut closures: Vec<Rc<Closure>> = Vec::new();
        for (node, original) in self.key.nodes.iter().zip(&self.closures) {
            let captured = node.slots.iter().map(|slot| match *slot {
                Slot::Captured(index) => Binding::Data(params[index]),
                Slot::Node(index) => Binding::Function(closures[index].clone()),
            });
            closures.push(Rc::new(Closure {
                type_args: node.type_args.clone(),
                captured: captured.collect(),
                ..Closure::clone(original)
            }));
        }
        closures
    }

    /// The number of type constructors in the key.
    pub fn type_size(&self) -> usize {
        let own = match &self.key.head {
            Head::Definition(_, types) => types.as_slice(),
            Head::Node(_) => &[],
        };
        let captured = self.key.nodes.iter().flat_map(|node| &node.type_args);
        captured.chain(own).map(size).sum()
    }
}

fn size(ty: &Type) -> usize {
    1 + match ty {
        Type::Data(_, args) => args.iter().map(size).sum(),
        Type::Thunk(ty) => size(ty),
        Type::Var(_) | Type::Fun(..) | Type::ApproxVar(_) | Type::Prop => 0,
    }
}

struct Cut<'a, 'b> {
    caller: &'b Builder,
    nodes: Vec<Node>,
    closures: Vec<Rc<Closure<'a>>>,
    /// The node of each closure, by its identity.
    seen: HashMap<usize, usize>,
    captured: IndexSet<VarId>,
    type_params: Vec<String>,
    type_args: Vec<Type>,
    /// The new position of each of the caller's type parameters.
    renumbered: HashMap<usize, usize>,
}

impl<'a> Cut<'a, '_> {
    /// A type parameter that no function argument mentions stays a parameter, so that the
    /// specialisation can still recurse at other types.
    fn head(&mut self, program: &Program, id: FunId, types: &[Type]) -> Vec<Type> {
        let function = &program.functions[id.0];
        let params = function.params.iter().map(|p| &function.variables[p.0].ty);
        let functions: Vec<_> = params.filter(|ty| is_function(ty)).collect();
        let types = types.iter().enumerate().map(|(index, ty)| {
            let is_it = |ty: &Type| *ty == Type::Var(index);
            if functions.iter().any(|function| function.any(&is_it)) {
                self.ty(ty)
            } else {
                Type::Var(self.type_param(&function.type_params[index].name, ty.clone()))
            }
        });
        types.collect()
    }

    fn type_param(&mut self, name: &str, argument: Type) -> usize {
        let mut name = name.to_owned();
        while self.type_params.contains(&name) {
            name.push('\'');
        }
        self.type_params.push(name);
        self.type_args.push(argument);
        self.type_args.len() - 1
    }

    fn ty(&mut self, ty: &Type) -> Type {
        map_type_params(ty, &mut |index| {
            if !self.renumbered.contains_key(&index) {
                let new = self.type_param(&self.caller.type_params[index], Type::Var(index));
                self.renumbered.insert(index, new);
            }
            Type::Var(self.renumbered[&index])
        })
    }

    fn node(&mut self, closure: &Rc<Closure<'a>>) -> usize {
        if let Some(index) = self.seen.get(&closure.identity) {
            return *index;
        }
        let slots = closure.captured.iter().map(|binding| match binding {
            Binding::Data(var) => Slot::Captured(self.captured.insert_full(*var).0),
            Binding::Function(inner) => Slot::Node(self.node(inner)),
        });
        let node = Node {
            shape: closure.summary.shape,
            slots: slots.collect(),
            type_args: closure.type_args.iter().map(|ty| self.ty(ty)).collect(),
        };
        self.seen.insert(closure.identity, self.nodes.len());
        self.nodes.push(node);
        self.closures.push(closure.clone());
        self.nodes.len() - 1
    }
}
