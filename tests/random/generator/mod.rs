//! Writes well-typed, terminating programs as source text, in either dialect.

mod calls;
pub mod choices;
mod data;
mod functions;
mod patterns;
mod terms;

use demandgen::typed::types::{DataId, Type};

use choices::Choices;
use data::Data;
use functions::Signature;

pub const IMPORTS: &str = "From Coq Require Import Arith Bool List.\nImport ListNotations.\n";

/// Names that generated code, the support library or `.lzy` would also like to use. No name is in
/// two lists, so that only locals hide each other.
const TYPE_NAMES: &[&str] = &["tree", "T", "treeA", "M", "Tick", "listA", "Queue", "τ"];
const CTOR_NAMES: &[&str] = &[
    "Leaf",
    "Nil",
    "Cons",
    "Thunk",
    "Undefined",
    "LeafA",
    "NilA",
    "Node'",
    "MkTick",
    "pairA",
];
const FUNCTION_NAMES: &[&str] = &[
    "f", "fD", "fA", "tick", "force", "thunkD", "bind", "exact", "f_row", "fD_spec", "least", "g'",
    "cost", "lazy",
];
const LOCAL_NAMES: &[&str] = &[
    "x", "y", "xs", "n", "xD", "xsD", "xsA", "outD", "out", "ret", "lub", "bottom", "x'", "α", "H",
    "t", "d", "IH", "x0", "foldr", "v",
];
const TYPE_PARAM_NAMES: &[[&str; 2]] = &[["A", "B"], ["B", "A"], ["AA", "A"], ["β", "R"]];
const SPECIAL_NAMES: &[&str] = &["T", "lazy", "force", "tick", "foldr"];

/// Upper bounds on what a program has.
#[derive(Clone, Copy)]
pub struct Size {
    pub types: usize,
    pub functions: usize,
    /// Compound expressions in one function.
    pub nodes: usize,
}

pub struct Source {
    /// `v` or `lzy`.
    pub extension: &'static str,
    pub text: String,
}

pub fn generate(choices: &mut Choices, size: Size) -> Source {
    let explicit = choices.one_in(3);
    let mut generator = Generator {
        choices,
        explicit,
        text: String::new(),
        data: data::built_in(explicit),
        functions: if explicit {
            Vec::new()
        } else {
            calls::library()
        },
        globals: Vec::new(),
        favourites: vec![Type::NAT, list(Type::NAT)],
        type_params: &[],
        locals: Vec::new(),
        recursions: Vec::new(),
        nodes: 0,
        late_calls: 0,
    };
    if !explicit {
        generator.text += IMPORTS;
    }
    // Each definition has its own choice to go on, so that one can be deleted from the middle.
    for left in (1..=size.types).rev() {
        if generator.choices.below(left + 1) == 0 {
            break;
        }
        generator.data_group();
    }
    for _ in 0..generator.choices.below(3) {
        let ty = generator.new_type(2);
        generator.favourites.push(ty);
    }
    for left in (1..=size.functions).rev() {
        generator.function_group(size.nodes);
        if generator.choices.below(left) == 0 {
            break;
        }
    }
    Source {
        extension: if explicit { "lzy" } else { "v" },
        text: generator.text,
    }
}

struct Generator<'a> {
    choices: &'a mut Choices,
    /// Whether this is a `.lzy` program.
    explicit: bool,
    text: String,
    data: Vec<Data>,
    functions: Vec<Signature>,
    globals: Vec<String>,
    /// A few closed types that most of the program uses, so that its parts fit together.
    favourites: Vec<Type>,
    type_params: &'static [&'static str],
    /// Innermost last. A later one hides an earlier one of the same name.
    locals: Vec<Local>,
    /// The recursions around the expression being written.
    recursions: Vec<Recursion>,
    /// How many more compound expressions the current function may have.
    nodes: usize,
    /// How many recursive calls it may have besides those.
    late_calls: usize,
}

#[derive(Clone)]
struct Local {
    name: String,
    ty: Type,
    part: Option<Part>,
}

/// A variable that is the structural argument of a recursion, or inside it.
#[derive(Clone, Copy)]
struct Part {
    recursion: usize,
    strict: bool,
}

#[derive(Clone)]
struct Recursion {
    /// The types that it can descend through.
    family: Vec<DataId>,
    members: Vec<Signature>,
}

fn list(element: Type) -> Type {
    Type::Data(DataId::LIST, vec![element])
}

fn pair(first: Type, second: Type) -> Type {
    Type::Data(DataId::PROD, vec![first, second])
}

fn option(content: Type) -> Type {
    Type::Data(DataId::OPTION, vec![content])
}

/// What is in a thunk type, or the type itself.
fn content(ty: &Type) -> &Type {
    match ty {
        Type::Thunk(ty) => ty,
        ty => ty,
    }
}

fn applied(head: &str, args: &[String]) -> String {
    match args {
        [] => head.to_owned(),
        _ => format!("({head} {})", args.join(" ")),
    }
}

impl Generator<'_> {
    fn allows(&self, name: &str) -> bool {
        !(self.explicit && SPECIAL_NAMES.contains(&name))
    }

    /// A name that nothing else has.
    fn global_name(&mut self, options: &[&str]) -> String {
        let mut name = self.choices.pick(options).to_owned();
        if !self.allows(&name) || self.globals.contains(&name) {
            name = format!("{name}_{}", self.globals.len());
        }
        self.globals.push(name.clone());
        name
    }

    /// A name that may hide an outer variable, but none from `first` on.
    fn local_name(&mut self, first: usize) -> String {
        let name = self.choices.pick(LOCAL_NAMES);
        if self.allows(name) && self.locals[first..].iter().all(|local| local.name != name) {
            name.to_owned()
        } else {
            self.lasting_name(name)
        }
    }

    /// A name that nothing will hide.
    fn lasting_name(&self, stem: &str) -> String {
        format!("{stem}_{}'", self.locals.len())
    }

    fn bind(&mut self, first: usize, ty: &Type, part: Option<Part>) -> String {
        let name = self.local_name(first);
        self.locals.push(Local {
            name: name.clone(),
            ty: ty.clone(),
            part,
        });
        name
    }

    /// The variables in scope that pass a test, innermost first.
    fn visible(&self, test: impl Fn(&Local) -> bool) -> Vec<Local> {
        let locals = self.locals.iter().enumerate().rev();
        let shown = locals.filter(|(index, local)| {
            test(local)
                && self.locals[index + 1..]
                    .iter()
                    .all(|later| later.name != local.name)
        });
        shown.map(|(_, local)| local.clone()).collect()
    }

    /// Prefers the variables that were bound last, so that few go unused.
    fn recent(&mut self, test: impl Fn(&Local) -> bool) -> Option<Local> {
        let locals = self.visible(test);
        let bound = if self.choices.one_in(2) {
            locals.len()
        } else {
            locals.len().min(2)
        };
        self.choices.pick_any(&locals[..bound])
    }

    fn scoped<T>(&mut self, write: impl FnOnce(&mut Self, usize) -> T) -> T {
        let first = self.locals.len();
        let result = write(self, first);
        self.locals.truncate(first);
        result
    }
}
