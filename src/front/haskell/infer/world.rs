//! All that the library and the user's modules define, once it is checked.

use super::term::{Local, LocalId, Term, TermKind};
use super::ty::{Mark, Scheme, Substitution, Ty, Types};
use crate::diagnostic::{Span, most_similar};
use crate::front::haskell::error::{Error, Problem, Result, over_limit};
use crate::front::haskell::scope::table::{CtorRef, DataRef, DefId, Entity, Entry, Space, Table};
use crate::front::haskell::syntax::tree::{self, BASE, ClaimKind, Fixity, Name};
use crate::typed::limits;
use crate::typed::surface::UNDEFINED;
use std::collections::{BTreeSet, HashMap};
use std::rc::Rc;

/// The position of the library among the modules.
pub const LIBRARY: usize = 0;

#[derive(Clone, Debug, Default)]
pub struct World {
    pub modules: Vec<Module>,
    pub data: Vec<Data>,
    /// Each with its module.
    pub aliases: Vec<(usize, tree::Alias)>,
    pub classes: Vec<Class>,
    pub instances: Vec<Instance>,
    pub defs: Vec<Def>,
    pub locals: Vec<Local>,
    pub types: Types,
    pub fixities: HashMap<Entity, Fixity>,
    pub refusals: Vec<Error>,
    /// `Num` and `Foldable` are classes, and a numeral may have any type.
    pub is_overloaded: bool,
}

#[derive(Clone, Debug, Default)]
pub struct Module {
    pub name: String,
    pub own: Table,
    pub imported: Table,
    /// What its comments define.
    pub helpers: HashMap<String, DefId>,
    pub exports: Vec<Entry>,
    /// The modules that it imports and that are not known.
    pub unread: Vec<String>,
    pub has_scoped_types: bool,
    /// The declarations that were not read, each with a name for it.
    pub refused: Vec<(String, Box<Error>)>,
    pub potential: Option<Result<Spec>>,
    pub invariant: Option<Result<Spec>>,
}

#[derive(Clone, Debug)]
pub struct Data {
    pub name: Name,
    pub module: usize,
    pub params: Vec<usize>,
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
    pub name: Option<String>,
    pub ty: Result<Ty>,
    pub is_strict: bool,
}

#[derive(Clone, Debug)]
pub struct Class {
    pub name: String,
    pub params: Vec<usize>,
    pub methods: Vec<Method>,
    /// It is the library's `Eq` or `Ord`.
    pub is_comparison: bool,
    /// The type that is meant if nothing says, whatever other instances there are.
    pub usual: Option<Ty>,
}

#[derive(Clone, Debug)]
pub struct Method {
    pub name: String,
    pub scheme: Result<Scheme>,
    pub default: Option<DefId>,
}

#[derive(Clone, Debug)]
pub struct Instance {
    pub class: usize,
    pub args: Vec<Ty>,
    pub methods: HashMap<usize, DefId>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    Top,
    Local(DefId),
    Default,
    /// By the position of the instance.
    Method(usize),
    Derived(usize),
    Selector(DataRef),
    Helper,
}

#[derive(Clone, Debug)]
pub struct Def {
    pub name: Name,
    pub module: usize,
    pub role: Role,
    pub extent: Span,
    /// `None` until it is inferred, and if that fails.
    pub scheme: Option<Scheme>,
    /// A `Function`; `None` for a primitive.
    pub body: Result<Option<Rc<Term>>>,
    pub is_free: bool,
    /// It is written out wherever it is used.
    pub is_inline: bool,
    /// The variables around a local function that it needs.
    pub captures: BTreeSet<LocalId>,
    pub claims: Option<Result<Rc<Claims>>>,
}

#[derive(Clone, Debug)]
pub struct Claims {
    /// The function's type as its claims see it.
    pub ty: Ty,
    pub params: Vec<LocalId>,
    pub demands: Vec<LocalId>,
    pub out: [LocalId; 2],
    pub stated: Vec<(ClaimKind, Term)>,
}

/// A potential or an invariant.
#[derive(Clone, Debug)]
pub struct Spec {
    pub span: Span,
    pub version: Scheme,
    pub body: Rc<Term>,
}

impl Def {
    /// How many parameters its equations have.
    pub fn arity(&self) -> usize {
        match self
            .body
            .as_ref()
            .ok()
            .and_then(Option::as_deref)
            .map(|body| &body.kind)
        {
            Some(TermKind::Function(clauses)) => clauses[0].patterns.len(),
            _ => 0,
        }
    }
}

impl World {
    pub fn def(&self, id: DefId) -> &Def {
        &self.defs[id.0]
    }

    pub fn ctor(&self, ctor: CtorRef) -> &Ctor {
        &self.data[ctor.data.0].ctors[ctor.index]
    }

    pub fn resolve(&self, ty: &Ty, span: Span) -> Result<Ty> {
        self.types
            .resolve(ty)
            .ok_or_else(|| over_limit("names in one type", limits::TYPE_SIZE, span))
    }

    /// One of the library's.
    pub fn base(&self, name: &str) -> Ty {
        match self.modules[LIBRARY].own.meanings(Space::Type, "", name)[..] {
            [
                Entry {
                    entity: Entity::Data(data),
                    ..
                },
            ] => Ty::Data(*data),
            _ => unreachable!("the library declares {name}"),
        }
    }

    /// Whether it is no data type that lacks arguments.
    pub fn is_applied(&self, ty: &Ty) -> bool {
        match ty.spine() {
            (Ty::Data(data) | Ty::Demands(data), args) => {
                args.len() >= self.data[data.0].params.len()
            }
            _ => true,
        }
    }

    /// Whether comparing two values of this type is one primitive step.
    pub fn is_primitive(&self, ty: &Ty) -> bool {
        ["Int", "Char"].iter().any(|name| self.base(name) == *ty)
    }

    pub fn lookup(&self, module: usize, space: Space, name: &Name) -> Result<Option<Entity>> {
        let (own, qualifier) = (
            &self.modules[module],
            name.qualifier.as_deref().unwrap_or_default(),
        );
        let found = match qualifier {
            BASE => self.modules[LIBRARY].own.meanings(space, "", &name.text),
            _ => Some(own.own.meanings(space, "", &name.text))
                .filter(|found| {
                    !found.is_empty() && (qualifier.is_empty() || qualifier == own.name)
                })
                .unwrap_or_else(|| own.imported.meanings(space, qualifier, &name.text)),
        };
        match found[..] {
            [] => Ok(None),
            [only] => Ok(Some(only.entity)),
            _ => Err(Problem::Ambiguous(name.written()).at(name.span)),
        }
    }

    /// A claim also has the module's helpers, the approximations, all of the library, and what the
    /// user's other modules hide.
    pub fn lookup_in_claim(
        &self,
        module: usize,
        space: Space,
        name: &Name,
    ) -> Result<Option<Entity>> {
        let helper = self.modules[module]
            .helpers
            .get(&name.text)
            .filter(|_| space == Space::Value && name.qualifier.is_none());
        if let Some(helper) = helper {
            return Ok(Some(Entity::Def(*helper)));
        }
        let own = [name.clone(), Name::base(&name.text, name.span)].map(|name| (module, name));
        let hidden = (LIBRARY + 1..module)
            .rev()
            .map(|other| (other, name.clone()));
        for (module, name) in own.into_iter().chain(hidden) {
            if let Some(entity) = self.lookup(module, space, &name)? {
                return Ok(Some(entity));
            }
            let stem = name
                .text
                .strip_suffix(if name.text.starts_with(':') { '~' } else { 'A' })
                .map(|stem| Name {
                    text: stem.to_owned(),
                    ..name.clone()
                });
            match stem
                .map(|stem| self.lookup(module, space, &stem))
                .transpose()?
                .flatten()
            {
                Some(Entity::Ctor(ctor)) if !self.is_flat(ctor.data) => {
                    return Ok(Some(Entity::Ctor(CtorRef {
                        is_demand: true,
                        ..ctor
                    })));
                }
                Some(Entity::Data(data)) if !self.is_flat(data) => {
                    return Ok(Some(Entity::Demands(data)));
                }
                _ => {}
            }
        }
        Ok(None)
    }

    pub fn unknown(&self, module: usize, space: Space, name: &Name, locals: &[&str]) -> Box<Error> {
        if name.qualifier.as_deref() == Some(BASE) {
            return over_limit("parts in a tuple", 7, name.span);
        }
        let module = &self.modules[module];
        let visible = module
            .own
            .entries()
            .chain(module.imported.entries())
            .filter(|(qualifier, entry)| qualifier.is_empty() && entry.space == space);
        let similar = most_similar(
            &name.text,
            visible
                .map(|(_, entry)| entry.name.as_str())
                .chain(locals.iter().copied())
                .filter(|other| *other != name.text),
        );
        Problem::Unknown {
            name: name.written(),
            similar,
            unread: module.unread.clone(),
        }
        .at(name.span)
    }

    fn is_flat(&self, data: DataRef) -> bool {
        ["Int", "Char", "Bool", "Unit", "T"]
            .iter()
            .any(|name| self.base(name) == Ty::Data(data))
    }

    /// The type of the demands on a value of a resolved type.
    pub fn approximation(&self, ty: &Ty, variable: &impl Fn(&Ty) -> Ty) -> Ty {
        ty.map(&mut |leaf| match leaf {
            Ty::Data(data) if !self.is_flat(*data) => Ty::Demands(*data),
            Ty::Rigid(_) => variable(leaf),
            _ => leaf.clone(),
        })
    }

    pub fn ctor_scheme(&self, ctor: CtorRef) -> Result<Scheme> {
        let variables = self.data[ctor.data.0].params.clone();
        let whole = Ty::Data(ctor.data).on(variables.iter().copied().map(Ty::Rigid));
        let fields: Vec<Ty> = self
            .ctor(ctor)
            .fields
            .iter()
            .map(|field| field.ty.clone())
            .collect::<Result<_>>()?;
        let demand = |ty: &Ty| self.approximation(ty, &Ty::clone);
        let ty = match ctor.is_demand {
            true => Ty::function(
                fields
                    .iter()
                    .map(|field| self.base("T").on([demand(field)])),
                demand(&whole),
            ),
            false => Ty::function(fields.into_iter(), whole),
        };
        Ok(Scheme { variables, ty })
    }

    /// The type that a variable is taken for if nothing says: that of its class's usual or only instance.
    pub fn default(&self, mark: Mark) -> Option<Ty> {
        // That instance may itself be over a class.
        Some(self.plain_default(mark)?.map(&mut |leaf| {
            match leaf {
                Ty::Rigid(index) => self
                    .plain_default(self.types.rigids[*index].mark)
                    .unwrap_or(leaf)
                    .clone(),
                _ => leaf.clone(),
            }
        }))
    }

    fn plain_default(&self, mark: Mark) -> Option<&Ty> {
        let Mark::Argument(class, position) = mark else {
            return None;
        };
        match Vec::from_iter(
            self.instances
                .iter()
                .filter(|instance| instance.class == class),
        )[..]
        {
            [only] => Some(&only.args[position]).filter(|arg| !matches!(arg, Ty::Rigid(_))),
            _ => self.classes[class].usual.as_ref(),
        }
    }

    /// The type at which a definition is translated for its own sake.
    pub fn root_type(&self, scheme: &Scheme) -> Ty {
        let defaults = scheme
            .variables
            .iter()
            .filter_map(|index| Some((*index, self.default(self.types.rigids[*index].mark)?)));
        scheme.ty.substitute(&Substitution::from_iter(defaults))
    }

    /// Each parameter is called as in the first equation that has a variable for it, or else after
    /// its type.
    pub fn parameter_names(&self, def: &Def, params: &[&Ty]) -> Vec<String> {
        let clauses = match def
            .body
            .as_ref()
            .ok()
            .and_then(Option::as_deref)
            .map(|body| &body.kind)
        {
            Some(TermKind::Function(clauses)) => &clauses[..],
            _ => &[],
        };
        let mut names: Vec<Option<String>> = Vec::new();
        for position in 0..params.len() {
            let written = clauses
                .iter()
                .filter_map(|clause| clause.patterns.get(position)?.whole());
            names.push(
                written
                    .map(|local| self.local_name(local))
                    .find(|name| !names.iter().flatten().any(|taken| taken == name)),
            );
        }
        for (position, ty) in params.iter().enumerate() {
            let stem = match ty.spine().0 {
                head if *head == self.base("List") => "xs".to_owned(),
                head if *head == self.base("Int") => "n".to_owned(),
                Ty::Data(data) => self.data[data.0]
                    .name
                    .text
                    .chars()
                    .rfind(char::is_ascii_uppercase)
                    .unwrap_or('x')
                    .to_ascii_lowercase()
                    .to_string(),
                Ty::Arrow => "f".to_owned(),
                _ => "x".to_owned(),
            };
            let mut made = [stem.clone()]
                .into_iter()
                .chain((2..).map(|number| format!("{stem}{number}")));
            names[position] = names[position]
                .clone()
                .or_else(|| made.find(|name| !names.iter().flatten().any(|taken| taken == name)));
        }
        names.into_iter().flatten().collect()
    }

    pub fn local_name(&self, local: LocalId) -> String {
        let name = self.locals[local.0]
            .name
            .split(' ')
            .next()
            .unwrap_or_default();
        match name {
            _ if name.starts_with(UNDEFINED) => format!("x_{name}"),
            _ if name.starts_with(|first: char| first.is_alphabetic() || first == '_') => {
                name.to_owned()
            }
            _ => "op".to_owned(),
        }
    }

    pub fn show(&self, ty: &Ty) -> String {
        self.types
            .resolve(ty)
            .map_or_else(|| "a very large type".to_owned(), |ty| self.shown(&ty, 0))
    }

    /// `place` is 1 left of an arrow, and 2 for an argument.
    pub fn shown(&self, ty: &Ty, place: u8) -> String {
        let (head, args) = ty.spine();
        let all = |place: u8| Vec::from_iter(args.iter().map(|arg| self.shown(arg, place)));
        let name = match head {
            Ty::Arrow if args.len() == 2 => {
                let text = format!("{} -> {}", self.shown(args[0], 1), self.shown(args[1], 0));
                return if place > 0 { format!("({text})") } else { text };
            }
            Ty::Data(data)
                if self.data[data.0].module == LIBRARY
                    && args.len() == self.data[data.0].params.len() =>
            {
                match self.data[data.0].name.text.as_str() {
                    "List" => return format!("[{}]", all(0).concat()),
                    name if matches!(name, "Unit" | "Pair") || name.starts_with("Tuple") => {
                        return format!("({})", all(0).join(", "));
                    }
                    name => name.to_owned(),
                }
            }
            Ty::Data(data) => self.data[data.0].name.text.clone(),
            Ty::Demands(data) => format!("{}A", self.data[data.0].name.text),
            Ty::Demand => return all(2).concat() + "A",
            Ty::Rigid(index) if !self.types.rigids[*index].name.is_empty() => {
                self.types.rigids[*index].name.clone()
            }
            Ty::Param(_) => "a".to_owned(),
            _ => "_".to_owned(),
        };
        let text = [vec![name], all(2)].concat().join(" ");
        if place == 2 && !args.is_empty() {
            format!("({text})")
        } else {
            text
        }
    }
}
