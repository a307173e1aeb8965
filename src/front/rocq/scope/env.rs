//! What is known about the names of a file beyond the typed tree.

use super::entity::Entity;
use super::names::{Scope, Settings};
use super::notation::Meanings;
use crate::diagnostic::{Diagnostic, Span};
use crate::front::rocq::error::{Result, over_limit};
use crate::front::rocq::syntax::tree::Term;
use crate::front::rocq::syntax::tree::{Brackets, Flag};
use crate::typed::limits;
use crate::typed::tree::{FunId, Program};
use crate::typed::types::{DataId, Name, Passing, Type, TypeParam};
use std::cell::Cell;
use std::collections::{HashMap, HashSet};
use std::ops::Range;

#[derive(Clone, Debug)]
pub struct Alias {
    pub name: Name,
    /// `None` for a `Notation`, which is no constant.
    pub span: Option<Span>,
    pub params: Vec<TypeParam>,
    pub ty: Type,
    /// It ends in a decision, which `ty` has as a boolean.
    pub is_decision: bool,
}

/// While its section is open, the type variable at position `i` is `Type::Var(i)`.
#[derive(Clone, Debug)]
pub struct SectionVariable {
    pub name: String,
    /// Tells it from a later variable at the same position.
    pub declared: Span,
    pub brackets: Brackets,
    /// `None` for a type.
    pub ty: Option<Type>,
    pub source: Source,
    pub is_decision: bool,
}

/// What a section variable is in the user's text.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Source {
    Plain,
    /// This one of [`Env::members`], in a bundle.
    Member(usize),
    /// A `Parameter`, which is in [`Env::members`] too. It is a variable of a section that never ends.
    Parameter(usize),
}

impl Source {
    /// The member that it is, if no call ever writes it.
    pub fn member(self) -> Option<usize> {
        match self {
            Source::Member(member) | Source::Parameter(member) => Some(member),
            Source::Plain => None,
        }
    }
}

/// A class or a record of types and comparisons, as the section variables that it declares.
#[derive(Clone, Debug)]
pub struct Class {
    pub constructor: String,
    /// Where the variables of the sections around it are declared.
    pub outer: Vec<Span>,
    /// Its parameters, and its members.
    pub variables: Vec<SectionVariable>,
    /// How many of those come from its parameters.
    pub params: usize,
}

#[derive(Clone, Debug)]
pub struct SectionLet {
    pub value: Term,
    pub meanings: Meanings,
}

#[derive(Clone, Debug)]
pub struct Failure {
    pub subject: Subject,
    pub diagnostic: Diagnostic,
    /// The earlier failure that is to blame, if any.
    pub root: Option<usize>,
    pub weight: Weight,
}

#[derive(Clone, Debug)]
pub enum Subject {
    /// With their qualified names.
    Definitions(Vec<String>),
    Claims(FunId),
    /// The potential, the invariant or the shape of the operations.
    Structure,
    /// Text that defines nothing.
    Stray,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Weight {
    /// Nothing of the file can be relied on.
    Fatal,
    Error,
    /// Skipped like a proof, although it is not one.
    Warning,
    /// Matters only to what uses it.
    Silent,
}

#[derive(Clone, Debug, Default)]
pub struct Env {
    /// The functions that pragmas define. Rocq does not see them, so they hide nothing from code.
    pub helpers: HashMap<String, FunId>,
    pub scope: Scope,
    pub aliases: Vec<Alias>,
    pub section: Vec<SectionVariable>,
    pub lets: Vec<SectionLet>,
    /// The section variables that became a definition's leading parameters, by position.
    pub captured: HashMap<Entity, Vec<(usize, Span, Source)>>,
    pub classes: Vec<Class>,
    /// The constant for each field of a bundle, and for each `Parameter`.
    pub members: Vec<(Name, Span)>,
    /// What the variables that are relations relate, which decisions often leave unsaid.
    pub relations: HashMap<String, Type>,

    /// How many section variables come before those that are the leading binders of the declaration at hand.
    pub lifted_from: Option<usize>,
    /// The output will use the user's constants, so decisions and bundles are left for Rocq to print.
    pub is_linked: bool,
    /// `Arguments` on Rocq's own names, which the output does not repeat.
    pub overrides: HashMap<Entity, Vec<Passing>>,
    /// The scopes that `Arguments` gave to the arguments of each.
    pub argument_scopes: HashMap<Entity, Vec<String>>,
    /// What may take other implicit arguments in a file that requires this one.
    pub unsettled: HashSet<Entity>,
    /// The stand-in for each data type's approximation.
    pub standins: HashMap<DataId, DataId>,
    /// The instance of each function that has one, once the file has been read.
    pub instances: HashMap<FunId, FunId>,
    /// The functions and types that Rocq has been asked about.
    pub printed: HashSet<Entity>,
    /// Those that the user declares or asks for. The others are translated only if something needs them.
    pub roots: HashSet<Entity>,
    /// What Rocq has said that a name in a claim or on the command line means.
    pub asked: HashMap<String, Entity>,
    /// The names of the declaration that Rocq is being asked about.
    pub declaring: Vec<String>,
    pub failures: Vec<Failure>,
    spent: Cell<usize>,
    defined: Cell<usize>,
}

impl Env {
    /// Counts work against the limit on a program's size.
    pub fn spend(&self, amount: usize, span: Span) -> Result<()> {
        self.spent.set(self.spent.get() + amount);
        if self.is_exhausted() {
            return Err(over_limit("parts in a program", limits::PROGRAM_SIZE, span));
        }
        Ok(())
    }

    /// Counts a name against the limit on how many a program defines.
    pub fn count_name(&self, span: Span) -> Result<()> {
        self.defined.set(self.defined.get() + 1);
        if self.defined.get() > limits::DEFINED_NAMES {
            return Err(over_limit("defined names", limits::DEFINED_NAMES, span));
        }
        Ok(())
    }

    pub fn is_printed(&self, entity: Entity) -> bool {
        self.printed.contains(&entity.owner())
    }

    pub fn is_exhausted(&self) -> bool {
        self.spent.get() > limits::PROGRAM_SIZE || self.defined.get() > limits::DEFINED_NAMES
    }

    pub fn reset_budget(&self) {
        self.spent.set(0);
        self.defined.set(0);
    }

    pub fn record_captured(&mut self, entity: Entity, positions: &[usize]) {
        if !positions.is_empty() {
            let variables = positions
                .iter()
                .map(|&at| (at, self.section[at].declared, self.section[at].source));
            self.captured.insert(entity, variables.collect());
        }
    }

    pub fn add_alias(&mut self, alias: Alias, captured: &[usize]) -> Entity {
        let entity = Entity::Alias(self.aliases.len());
        self.aliases.push(alias);
        self.record_captured(entity, captured);
        entity
    }

    /// Section variables in the order in which a definition takes them: first those that no call writes.
    pub fn in_order(&self, positions: impl IntoIterator<Item = usize>) -> Vec<usize> {
        let mut positions = Vec::from_iter(positions);
        positions.sort_by_key(|&at| {
            (
                self.section[at]
                    .source
                    .member()
                    .map_or(2, |_| u8::from(self.section[at].ty.is_some())),
                at,
            )
        });
        positions
    }

    /// The section variable that is this member: of one of the `named` bundles, or else of the only one.
    pub fn member(&self, member: usize, named: &[Range<usize>]) -> Option<usize> {
        let is_it = |at: &usize| self.section[*at].source.member() == Some(member);
        let only = || match Vec::from_iter((0..self.section.len()).filter(is_it))[..] {
            [only] => Some(only),
            _ => None,
        };
        named.iter().cloned().flatten().find(is_it).or_else(only)
    }

    /// The leading parameters of a definition that its open sections, or the bundles in scope, supply.
    pub fn supplied(&self, entity: Entity) -> Vec<usize> {
        self.supplied_by(entity, &[]).0
    }

    /// The same where a call names some bundles, with the first member that nothing supplies.
    pub fn supplied_by(
        &self,
        entity: Entity,
        named: &[Range<usize>],
    ) -> (Vec<usize>, Option<usize>) {
        let mut supplied = Vec::new();
        for &(at, declared, source) in self.captured.get(&entity.owner()).into_iter().flatten() {
            let open = self
                .section
                .get(at)
                .filter(|variable| variable.declared == declared)
                .map(|_| at);
            match open
                .or_else(|| self.member(source.member()?, named))
                .filter(|at| !supplied.contains(at))
            {
                Some(at) => supplied.push(at),
                None => return (supplied, source.member()),
            }
        }
        (supplied, None)
    }
}

/// The parameters of a definition, in the form that all kinds share.
pub struct Signature {
    pub type_params: Vec<TypeParam>,
    /// For each type parameter, how many value parameters come before it.
    pub places: Vec<usize>,
    pub params: Vec<Type>,
    pub result: Type,
}

impl Signature {
    pub fn of(entity: Entity, program: &Program, env: &Env) -> Option<Signature> {
        let generic = |data: DataId| {
            Type::Data(
                data,
                (0..program.data[data.0].params.len())
                    .map(Type::Var)
                    .collect(),
            )
        };
        let passed = |data: DataId, passing: &[Passing]| {
            let params = program.data[data.0].params.iter().zip(passing);
            params
                .map(|(param, &passing)| TypeParam {
                    passing,
                    ..param.clone()
                })
                .collect()
        };
        let mut places = None;
        let (mut type_params, params, result): (Vec<TypeParam>, _, _) = match entity {
            Entity::Data(data) => (
                program.data[data.0].params.clone(),
                Vec::new(),
                generic(data),
            ),
            Entity::Alias(at) => (
                env.aliases[at].params.clone(),
                Vec::new(),
                env.aliases[at].ty.clone(),
            ),
            Entity::Ctor(id) => {
                let ctor = &program.data[id.data.0].ctors[id.index];
                let fields = ctor.fields.iter().map(|field| field.ty.clone()).collect();
                (passed(id.data, &ctor.passing), fields, generic(id.data))
            }
            Entity::Field(id, index) => {
                let field = &program.data[id.data.0].ctors[id.index].fields[index];
                (
                    passed(id.data, &field.passing),
                    vec![generic(id.data)],
                    field.ty.clone(),
                )
            }
            Entity::Function(id) => {
                let function = &program.functions[id.0];
                places = Some(function.type_param_places.clone());
                let params = function
                    .params
                    .iter()
                    .map(|param| function.variables[param.0].ty.clone());
                (
                    function.type_params.clone(),
                    params.collect(),
                    function.result.clone(),
                )
            }
            _ => return None,
        };
        for (param, &passing) in type_params
            .iter_mut()
            .zip(env.overrides.get(&entity).into_iter().flatten())
        {
            param.passing = passing;
        }
        let places = places.unwrap_or_else(|| vec![0; type_params.len()]);
        Some(Signature {
            type_params,
            places,
            params,
            result,
        })
    }
}

pub fn passing_of(brackets: Brackets) -> Passing {
    match brackets {
        Brackets::Round => Passing::Explicit,
        Brackets::Square => Passing::Implicit,
        Brackets::Curly => Passing::Maximal,
    }
}

/// How a type variable is passed, given how it was declared and `Set Implicit Arguments`.
pub fn inferred_passing(
    declared: Passing,
    variable: usize,
    params: &[Type],
    result: &Type,
    settings: &Settings,
) -> Passing {
    let occurs = |ty: &Type| ty.any(&|part| *part == Type::Var(variable));
    let is_implicit = settings.has(Flag::ImplicitArguments)
        && (params.iter().any(occurs) || settings.has(Flag::ContextualImplicit) && occurs(result));
    match declared {
        Passing::Explicit
            if is_implicit && (params.is_empty() || settings.has(Flag::MaximalInsertion)) =>
        {
            Passing::Maximal
        }
        Passing::Explicit if is_implicit => Passing::Implicit,
        // Rocq has no use for a last implicit argument that is not maximal.
        Passing::Implicit if params.is_empty() => Passing::Maximal,
        declared => declared,
    }
}

/// A name as it is written outside its modules.
pub fn qualified(name: &Name) -> String {
    name.modules
        .iter()
        .chain([&name.base])
        .map(String::as_str)
        .collect::<Vec<_>>()
        .join(".")
}

/// The name of a function, type, constructor or field.
pub fn entity_name(entity: Entity, program: &Program) -> Option<Name> {
    Some(match entity {
        Entity::Function(id) => program.functions[id.0].name.clone(),
        Entity::Data(id) => program.data[id.0].name.clone(),
        Entity::Ctor(id) => program.data[id.data.0].ctors[id.index].name.clone(),
        Entity::Field(id, index) => {
            let ctor = &program.data[id.data.0].ctors[id.index];
            Name {
                base: ctor.fields[index].name.clone()?,
                ..ctor.name.clone()
            }
        }
        _ => return None,
    })
}
