//! Sections: their variables, and the parameters that these become when the section ends.

use std::collections::{BTreeSet, HashMap};

use demandgen::typed::types::{DataId, Type};

use super::implicits::{Head, shows};
use super::modules::base;
use super::{Generator, Local, list};

#[derive(Default)]
pub struct Sections {
    /// Outermost first.
    open: Vec<Open>,
    variables: Vec<Variable>,
    /// The positions of the variables that each global of an open section uses, by its name.
    uses: HashMap<String, BTreeSet<usize>>,
}

/// A section, with how much there was of everything when it began.
struct Open {
    variables: usize,
    locals: usize,
    data: usize,
    functions: usize,
    /// Globals as they were before an `Arguments`, which ends with the section.
    restored: Vec<Head>,
}

struct Variable {
    /// Nothing else has this name, so the text of a definition shows whether it is used.
    name: String,
    /// `None` for a type.
    ty: Option<Type>,
    implicit: bool,
    /// Itself, and the variables in its type.
    uses: BTreeSet<usize>,
}

/// A section's type variable. No program has approximations, and nothing instantiates these.
fn assumed(position: usize) -> Type {
    Type::ApproxVar(position)
}

impl Sections {
    pub fn are_open(&self) -> bool {
        !self.open.is_empty()
    }

    pub fn restore_at_end(&mut self, head: &Head) {
        if let Some(section) = self.open.last_mut() {
            section.restored.push(head.clone());
        }
    }

    pub fn type_name(&self, position: usize) -> &str {
        &self.variables[position].name
    }

    /// How many of the generator's locals are section variables.
    pub fn locals(&self) -> usize {
        self.variables
            .iter()
            .filter(|variable| variable.ty.is_some())
            .count()
    }

    fn used_in(&self, text: &str) -> BTreeSet<usize> {
        let words = text.split(|c: char| !c.is_alphanumeric() && !"_'.".contains(c));
        let uses = words.filter_map(|word| {
            let word: &str = word.trim_end_matches('.');
            let variable = self.variables.iter().find(|variable| variable.name == word);
            variable
                .map(|variable| &variable.uses)
                .or(self.uses.get(word))
        });
        uses.flatten().copied().collect()
    }

    /// Notes the globals that `text` declares.
    pub fn declare<'a>(&mut self, heads: impl Iterator<Item = &'a Head>, text: &str) {
        if self.are_open() {
            let used: BTreeSet<usize> = self.used_in(text);
            self.uses
                .extend(heads.map(|head| (base(&head.path).to_owned(), used.clone())));
        }
    }

    /// `let`s that use the variables in `text`, which Rocq may drop. What a definition takes from
    /// its section can then be told from its text.
    pub fn keeping(&self, text: &str) -> String {
        let keep = |position: usize| {
            // A type is followed by a value of it.
            let is_type: bool = self.variables[position].ty.is_none();
            format!(
                "let _ := {} in ",
                self.variables[position + usize::from(is_type)].name
            )
        };
        self.used_in(text).into_iter().map(keep).collect()
    }

    /// The positions of the types and of the values from `first` on that a global uses.
    fn taken(&self, head: &Head, first: usize) -> (Vec<usize>, Vec<usize>) {
        let used = self.uses[base(&head.path)].range(first..);
        used.partition(|position| self.variables[**position].ty.is_none())
    }
}

/// Rewrites types for the time after a section.
struct Discharge<'a> {
    /// The type variables that each type of the section takes.
    data: &'a HashMap<DataId, Vec<usize>>,
    /// Those that the global at hand takes, before its own.
    types: &'a [usize],
}

impl Discharge<'_> {
    fn all(&self, types: &[Type]) -> Vec<Type> {
        types.iter().map(|ty| self.ty(ty)).collect()
    }

    fn ty(&self, ty: &Type) -> Type {
        match ty {
            Type::Var(index) => Type::Var(self.types.len() + index),
            Type::Data(data, args) => {
                let taken = self.data.get(data).into_iter().flatten();
                let taken = taken.map(|position| self.ty(&assumed(*position)));
                Type::Data(*data, taken.chain(self.all(args)).collect())
            }
            Type::Thunk(ty) => self.ty(ty).thunk(),
            Type::Fun(params, result) => Type::Fun(self.all(params), Box::new(self.ty(result))),
            _ => {
                let index = self
                    .types
                    .iter()
                    .position(|position| assumed(*position) == *ty);
                index.map_or_else(|| ty.clone(), Type::Var)
            }
        }
    }
}

impl Generator<'_> {
    pub fn open_section(&mut self) {
        self.text += &format!("\nSection Level{}.\n", self.sections.open.len());
        self.sections.open.push(Open {
            variables: self.sections.variables.len(),
            locals: self.locals.len(),
            data: self.data.len(),
            functions: self.functions.len(),
            restored: Vec::new(),
        });
        for _ in 0..=self.choices.below(3) {
            let ty: Type = match self.choices.below(3) {
                0 => self.plain_field(),
                1 => self.function_type(),
                _ => {
                    // With a value, so that every type has one.
                    let ty: Type = assumed(self.sections.variables.len());
                    self.assume(None);
                    self.favourites.extend([ty.clone(), list(ty.clone())]);
                    ty
                }
            };
            self.assume(Some(ty));
        }
    }

    fn assume(&mut self, ty: Option<Type>) {
        let position: usize = self.sections.variables.len();
        let (name, declared): (String, String) = match &ty {
            Some(ty) => (format!("given{position}"), self.type_text(ty)),
            None => (format!("K{position}"), "Type".to_owned()),
        };
        let style: usize = self.choices.below(3);
        let implicit: bool = style == 2 && ty.is_none();
        self.text += &match style {
            0 => format!("Variable {name} : {declared}.\n"),
            _ if implicit => format!("Context {{{name} : {declared}}}.\n"),
            _ => format!("Context ({name} : {declared}).\n"),
        };
        self.locals
            .extend(ty.iter().map(|ty| Local::new(&name, ty)));
        let mut uses: BTreeSet<usize> = self.sections.used_in(&declared);
        uses.insert(position);
        self.sections.variables.push(Variable {
            name,
            ty,
            implicit,
            uses,
        });
    }

    /// Returns whether one was open.
    pub fn close_section(&mut self) -> bool {
        let Some(section) = self.sections.open.pop() else {
            return false;
        };
        self.text += &format!("End Level{}.\n", self.sections.open.len());
        let (sections, first) = (&self.sections, section.variables);
        let data: HashMap<DataId, Vec<usize>> = (section.data..self.data.len())
            .map(|id| (DataId(id), sections.taken(&self.data[id].head, first).0))
            .collect();
        let generalise = |head: &mut Head, types: &[usize], is_shown: &dyn Fn(usize) -> bool| {
            if let Some(before) = section.restored.iter().find(|each| each.path == head.path) {
                head.clone_from(before);
            }
            let implicit = types.iter().enumerate().map(|(index, position)| {
                sections.variables[*position].implicit || self.infers_implicits && is_shown(index)
            });
            head.implicit.splice(0..0, implicit);
        };
        for (id, declared) in self.data.iter_mut().enumerate().skip(section.data) {
            let types: &[usize] = &data[&DataId(id)];
            generalise(&mut declared.head, types, &|_| false);
            for (head, fields) in &mut declared.ctors {
                *fields = Discharge { data: &data, types }.all(fields);
                generalise(head, types, &|index| shows(fields, index));
            }
            for head in &mut declared.projections {
                generalise(head, types, &|_| true);
            }
        }
        for function in &mut self.functions[section.functions..] {
            let (types, values) = sections.taken(&function.head, first);
            let discharge = Discharge {
                data: &data,
                types: &types,
            };
            let taken = values.iter().flat_map(|at| &sections.variables[*at].ty);
            function.params = taken
                .chain(&function.params)
                .map(|ty| discharge.ty(ty))
                .collect();
            function.result = discharge.ty(&function.result);
            let own = function.places.iter().map(|place| values.len() + place);
            let places = types
                .iter()
                .map(|ty| values.partition_point(|value| value < ty));
            function.places = places.chain(own).collect();
            generalise(&mut function.head, &types, &|index| {
                shows(&function.params, index)
            });
        }
        let types: Vec<usize> = (first..sections.variables.len()).collect();
        let discharge = Discharge {
            data: &data,
            types: &types,
        };
        for ty in &mut self.favourites {
            *ty = discharge.ty(ty).instantiate(&vec![Type::NAT; types.len()]);
        }
        self.locals.truncate(section.locals);
        self.sections.variables.truncate(first);
        for used in self.sections.uses.values_mut() {
            used.retain(|position| *position < first);
        }
        if !self.sections.are_open() {
            self.sections.uses.clear();
        }
        true
    }
}
