//! Writes well-typed, terminating programs as source text, in either dialect.

mod calls;
pub mod choices;
mod claims;
mod data;
pub mod elements;
mod functions;
mod implicits;
mod modules;
mod patterns;
mod sections;
mod terms;

use demandgen::typed::types::{DataId, Type};

use choices::Choices;
use data::Data;
use functions::Signature;
use modules::Modules;
use sections::Sections;

pub const IMPORTS: &str = "From Coq Require Import Arith Bool List.\nImport ListNotations. \
    Notation \"a <+> b\" := (Nat.add b a) (at level 50, left associativity).\n";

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
    "t", "d", "IH", "x0", "foldr", "pat",
];
const TYPE_PARAM_NAMES: &[[&str; 3]] = &[
    ["A", "B", "C"],
    ["B", "A", "E"],
    ["AA", "A", "A'"],
    ["β", "R", "L"],
];
const SPECIAL_NAMES: &[&str] = &["T", "lazy", "force", "tick", "foldr"];

/// Upper bounds on what a program has.
#[derive(Clone, Copy)]
pub struct Size {
    pub types: usize,
    pub functions: usize,
    /// Compound expressions in one function.
    pub nodes: usize,
    /// For each function that takes no other. Many are false.
    pub claims: usize,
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
        modules: Modules::default(),
        sections: Sections::default(),
        infers_implicits: false,
        idle_scrutinees: String::new(),
        favourites: vec![Type::NAT, list(Type::NAT)],
        type_params: &[],
        locals: Vec::new(),
        recursions: Vec::new(),
        nodes: 0,
        late_calls: 0,
        is_outermost: false,
        params: Vec::new(),
    };
    if !explicit {
        generator.text += IMPORTS;
    }
    generator.maybe_switch_implicits();
    let has_blocks: bool = !generator.choices.one_in(3);
    // Each definition has its own choice to go on, so that one can be deleted from the middle.
    for left in (1..=size.types).rev() {
        if generator.choices.below(left + 1) == 0 {
            break;
        }
        if has_blocks {
            generator.blocks();
        }
        generator.data_group();
    }
    for _ in 0..generator.choices.below(3) {
        let ty = generator.new_type(2);
        generator.favourites.push(ty);
    }
    for left in (1..=size.functions).rev() {
        if has_blocks {
            generator.blocks();
        }
        generator.function_group(size);
        if generator.choices.below(left) == 0 {
            break;
        }
    }
    while generator.close_block() {}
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
    modules: Modules,
    sections: Sections,
    /// Whether `Set Implicit Arguments` is in force.
    infers_implicits: bool,
    /// The scrutinees of the current function that no pattern inspects.
    idle_scrutinees: String,
    /// A few types that most of the program uses, so that its parts fit together.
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
    /// Whether the next definition is no local one, and the parameters of the last such.
    is_outermost: bool,
    params: Vec<Local>,
}

#[derive(Clone)]
struct Local {
    name: String,
    ty: Type,
    part: Option<Part>,
    /// The two halves of a pair that was built in view.
    halves: Vec<Local>,
}

impl Local {
    fn new(name: &str, ty: &Type) -> Local {
        Local {
            name: name.to_owned(),
            ty: ty.clone(),
            part: None,
            halves: Vec::new(),
        }
    }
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

/// A head with some arguments, applied to more.
fn extended(head: &[String], args: &[String]) -> String {
    applied(&head[0], &[&head[1..], args].concat())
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

    /// Ends and begins some sections and modules.
    fn blocks(&mut self) {
        while self.choices.one_in(2) && self.close_block() {}
        // A section holds no module, and would end an import.
        if !self.sections.are_open() {
            if self.choices.one_in(2) {
                self.import();
            }
            for _ in 0..self.choices.pick(&[0, 0, 0, 1, 1, 2]) {
                self.open_module();
            }
        }
        if self.choices.one_in(3) {
            self.open_section();
        }
    }

    fn close_block(&mut self) -> bool {
        self.close_section() || self.close_module()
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

    /// Gives a value a new name.
    fn bind(&mut self, first: usize, value: Local) -> String {
        let name = self.local_name(first);
        self.locals.push(Local {
            name: name.clone(),
            ..value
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
