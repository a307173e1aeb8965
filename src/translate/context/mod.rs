//! The one place that invents global names, and the terms that must agree with those names.

mod terms;
mod types;

use std::cell::RefCell;

use rustc_hash::FxHashMap;

use crate::core::tree as core;
use crate::diagnostic::{Diagnostic, Span};
use crate::gallina::Printer;
use crate::gallina::names::Namespace;
use crate::gallina::tree::{Global, Home, Sentence, Unit};
use crate::typing::tree::{self as typed, Item};
use crate::typing::types::{CtorId, DataId, Name, Origin};

pub use terms::{TypeArgs, prim};
pub use types::{TypeScope, data_type};

/// The generated file of definitions.
pub const DEFS: &str = "Defs";
/// The generated file of correctness theorems.
pub const CORRECT: &str = "Correct";

/// A program with the Rocq name of everything in it.
pub struct Context<'a> {
    pub typed: &'a typed::Program,
    pub core: &'a core::Program,
    pub names: Namespace,
    pure_data: Vec<DataNames>,
    approx_data: Vec<DataNames>,
    typed_functions: Vec<Global>,
    aliases: FxHashMap<&'a Name, Global>,
    functions: Vec<FunctionNames>,
    derived: RefCell<FxHashMap<Derivation, Global>>,
    /// Where the source defines what each name stands for.
    spans: RefCell<FxHashMap<Global, Span>>,
    warnings: RefCell<Vec<Diagnostic>>,
}

#[derive(Clone)]
struct DataNames {
    ty: Global,
    ctors: Vec<Global>,
    /// The projections of a record.
    fields: Vec<Option<Global>>,
}

struct FunctionNames {
    pure: Global,
    demand: Global,
    clairvoyant: Global,
}

/// A generated file, a name, and what goes before and after it.
type Derivation = (&'static str, Global, &'static str, String);

/// The facts about one constructor `CA` that correctness proofs are made of. They speak of its
/// tracked fields, those whose type is not flat, and only their proofs are explicit arguments.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum CtorLemma {
    /// `a1 ≤ b1 -> ... -> CA as ≤ CA bs`
    Le,
    /// `CA as ≤ CA bs -> a1 ≤ b1 /\ ... /\ True`
    LeInv,
    /// `w is_approx v -> v = C vs -> exists as, w = CA as /\ a1 is_approx v1 /\ ... /\ True`
    Case,
    /// `t ≤ Thunk (CA as) -> p1 t ≤ a1 /\ ... /\ True`
    Parts,
    /// `t ≤ Thunk (CA bs) -> p1 t ≤ a1 -> ... -> t ≤ Thunk (CA as)`
    Whole,
}

impl<'a> Context<'a> {
    /// Names are given out in order of their right to stay as they are: the user's, then those of
    /// the documented scheme, then the rest.
    pub fn new(typed: &'a typed::Program, core: &'a core::Program) -> Context<'a> {
        let mut cx = Context {
            typed,
            core,
            names: Namespace::default(),
            pure_data: Vec::new(),
            approx_data: Vec::new(),
            typed_functions: Vec::new(),
            aliases: FxHashMap::default(),
            functions: Vec::new(),
            derived: RefCell::default(),
            spans: RefCell::default(),
            warnings: RefCell::default(),
        };
        let all_data = || (0..typed.data.len()).map(DataId);
        let declared: Vec<_> = all_data().map(|data| cx.name_data(data)).collect();
        let functions = typed.functions.iter();
        cx.typed_functions = functions.map(|f| cx.declare(&f.name, f.span)).collect();
        for item in &typed.items {
            if let Item::Alias { name, .. } = item {
                let global = cx.define(DEFS, &name.modules, &name.base, None);
                cx.aliases.insert(name, global);
            }
        }
        let approximate = |data: DataId| {
            let pure = declared[data.0].as_ref()?;
            Some(cx.name_approximation(data, pure))
        };
        let approximations: Vec<_> = all_data().map(approximate).collect();
        for data in all_data() {
            let original = typed.data[data.0].approximates.unwrap_or(data);
            let approx = approximations[original.0].as_ref();
            cx.approx_data.extend(approx.cloned());
            cx.pure_data
                .extend(declared[data.0].as_ref().or(approx).cloned());
        }
        cx.functions = cx.name_functions();
        cx
    }

    /// `None` for a stand-in, which has the names of an approximation type.
    fn name_data(&self, data: DataId) -> Option<DataNames> {
        let decl = &self.typed.data[data.0];
        if data == DataId::T {
            return Some(library_data("Approx", "T", &["Thunk", "Undefined"]));
        }
        if decl.approximates.is_some() {
            return None;
        }
        let field = |base: &String| {
            let base = base.clone();
            self.declare(
                &Name {
                    base,
                    ..decl.name.clone()
                },
                decl.span,
            )
        };
        let ty = self.declare(&decl.name, decl.span);
        let ctors = decl.ctors.iter().map(|c| self.declare(&c.name, decl.span));
        let ctors: Vec<_> = ctors.collect();
        ctors.iter().for_each(|c| self.names.mark_constructor(c));
        let record = decl.ctors.first().filter(|_| decl.is_record);
        let fields = record.into_iter().flat_map(|ctor| &ctor.fields);
        let fields = fields.map(|f| f.name.as_ref().map(field)).collect();
        Some(DataNames { ty, ctors, fields })
    }

    fn name_approximation(&self, data: DataId, pure: &DataNames) -> DataNames {
        let lazy = self.core.data[data.0].ctors.iter().flat_map(|c| &c.fields);
        let lazy = lazy.into_iter().all(|field| field.ty.is_thunk());
        let prefix = match data {
            DataId::NAT | DataId::BOOL | DataId::UNIT | DataId::T => return pure.clone(),
            DataId::LIST => return library_data("Data", "listA", &["NilA", "ConsA"]),
            DataId::PROD if lazy => return library_data("Data", "prodA", &["pairA"]),
            DataId::OPTION if lazy => return library_data("Data", "optionA", &["SomeA", "NoneA"]),
            DataId::PROD | DataId::OPTION => "strict_",
            _ => "",
        };
        let approximate = |name: &Global| self.affixed(DEFS, prefix, name, "A");
        let ty = approximate(&pure.ty);
        let ctors: Vec<_> = pure.ctors.iter().map(approximate).collect();
        ctors.iter().for_each(|c| self.names.mark_constructor(c));
        let fields = pure.fields.iter().map(|f| f.as_ref().map(approximate));
        let fields = fields.collect();
        DataNames { ty, ctors, fields }
    }

    fn name_functions(&self) -> Vec<FunctionNames> {
        let both = |pure: Global| FunctionNames {
            demand: self.derived(&pure, "D"),
            clairvoyant: self.derived(&pure, "A"),
            pure,
        };
        let written = self.core.functions.iter().map(|f| match f.source {
            core::Source::Written(id) => Some(both(self.typed_function(id).clone())),
            core::Source::Lifted(_) => None,
        });
        let written: Vec<_> = written.collect();
        let mut modules = vec![&[][..]; written.len()];
        for group in &self.core.groups {
            for id in group.roots.iter().chain(&group.nested) {
                modules[id.0] = self.item_modules(group.item);
            }
        }
        let lifted = |index: usize| {
            let function = &self.core.functions[index];
            let pure = self.names.define(DEFS, modules[index], &function.name.base);
            self.spans.borrow_mut().insert(pure.clone(), function.span);
            both(pure)
        };
        let all = written.into_iter().enumerate();
        all.map(|(index, names)| names.unwrap_or_else(|| lifted(index)))
            .collect()
    }

    fn declare(&self, name: &Name, span: Span) -> Global {
        match name.origin {
            Origin::Rocq => Global::new(Home::Rocq, name.modules.clone(), name.base.clone()),
            Origin::User | Origin::Derived => {
                self.define(DEFS, &name.modules, &name.base, Some(span))
            }
        }
    }

    fn define(
        &self,
        file: &'static str,
        modules: &[String],
        wanted: &str,
        span: Option<Span>,
    ) -> Global {
        let global = self.names.define(file, modules, wanted);
        if global.base() != wanted {
            let given = global.base();
            let title =
                format!("the name `{wanted}` is taken, so the output has `{given}` instead");
            let warning = span
                .iter()
                .fold(Diagnostic::warning(title), |warning, span| {
                    warning.label(*span, format!("`{given}` is generated for this"))
                });
            self.warnings.borrow_mut().push(warning);
        }
        if let Some(span) = span {
            self.spans.borrow_mut().insert(global.clone(), span);
        }
        global
    }

    /// The printer for one of this program's generated files.
    pub fn printer(&self, file: &'static str) -> Printer<'_> {
        Printer::new(&self.names, file)
    }

    /// The warnings about every name given out so far.
    pub fn warnings(&self) -> Vec<Diagnostic> {
        self.warnings.borrow().clone()
    }

    /// A further name in the file and module of `base`, the same each time that it is asked for.
    /// If `base` is Rocq's or the library's, the name is at the top of `Defs`.
    pub fn derived(&self, base: &Global, suffix: &str) -> Global {
        match base.home() {
            Home::Generated(file) => self.derived_in(file, base, suffix),
            Home::Rocq | Home::Library => self.derived_in(DEFS, base, suffix),
        }
    }

    /// Like [`Context::derived`], for a name that another generated file defines.
    pub fn derived_in(&self, file: &'static str, base: &Global, suffix: &str) -> Global {
        self.affixed(file, "", base, suffix)
    }

    /// A name outside every module, such as `amortized_cost`; the same each time.
    pub fn top_level(&self, file: &'static str, name: &str) -> Global {
        self.derived_in(file, &Global::new(Home::Library, Vec::new(), ""), name)
    }

    fn affixed(
        &self,
        file: &'static str,
        prefix: &'static str,
        base: &Global,
        suffix: &str,
    ) -> Global {
        let key = (file, base.clone(), prefix, suffix.to_owned());
        let define = || {
            let span = self.spans.borrow().get(base).copied();
            let wanted = [prefix, base.base(), suffix].concat();
            self.define(file, generated_modules(base), &wanted, span)
        };
        let mut derived = self.derived.borrow_mut();
        derived.entry(key).or_insert_with(define).clone()
    }

    /// A name that goes with an approximation type or constructor, such as `Lub_XA`. The library
    /// has these for its own types.
    pub fn companion(
        &self,
        file: &'static str,
        prefix: &'static str,
        base: &Global,
        suffix: &str,
    ) -> Global {
        if base.home() != Home::Library {
            return self.affixed(file, prefix, base, suffix);
        }
        let home = if file == CORRECT { "DataFacts" } else { "Data" };
        let name = [prefix, base.base(), suffix].concat();
        Global::new(Home::Library, vec![home.to_owned()], name)
    }

    /// The pure type; for a stand-in, the approximation type that it stands for.
    pub fn data(&self, data: DataId) -> &Global {
        &self.pure_data[data.0].ty
    }

    /// The type alias of an item.
    pub fn alias(&self, name: &Name) -> Global {
        self.aliases[name].clone()
    }

    pub fn ctor(&self, ctor: CtorId) -> &Global {
        &self.pure_data[ctor.data.0].ctors[ctor.index]
    }

    /// The projection of a record's field.
    pub fn field(&self, data: DataId, field: usize) -> Option<&Global> {
        self.pure_data[data.0].fields.get(field)?.as_ref()
    }

    /// `XA`
    pub fn approx_data(&self, data: DataId) -> &Global {
        &self.approx_data[data.0].ty
    }

    /// `CA`
    pub fn approx_ctor(&self, ctor: CtorId) -> &Global {
        &self.approx_data[ctor.data.0].ctors[ctor.index]
    }

    /// `pA`
    pub fn approx_field(&self, data: DataId, field: usize) -> Option<&Global> {
        self.approx_data[data.0].fields.get(field)?.as_ref()
    }

    /// The positions of the fields whose declared type is not flat.
    pub fn tracked_fields(&self, ctor: CtorId) -> Vec<usize> {
        let fields = &self.core.ctor(ctor).fields;
        let tracked = |index: &usize| !fields[*index].ty.is_flat();
        (0..fields.len()).filter(tracked).collect()
    }

    /// `T (XA ..) -> T F`: the demand on a tracked field, given that on a suspended constructor.
    /// `field` counts all the fields.
    pub fn projection(&self, ctor: CtorId, field: usize) -> Global {
        if self.approx_ctor(ctor).home() == Home::Library {
            let name = match (ctor.data, field) {
                (DataId::LIST, 0) => "headX",
                (DataId::LIST, _) => "tailX",
                (DataId::PROD, 0) => "fstX",
                (DataId::PROD, _) => "sndX",
                _ => "someX",
            };
            return Global::lib("Data", name);
        }
        if let Some(name) = self.field(ctor.data, field) {
            return self.derived(name, "X");
        }
        let fields = &self.core.ctor(ctor).fields;
        let name = fields[field].name.as_ref();
        let is_first = |name: &&String| {
            fields[..field]
                .iter()
                .all(|f| f.name.as_ref() != Some(name))
        };
        let label = name.filter(is_first).cloned();
        let label = label.unwrap_or_else(|| (field + 1).to_string());
        self.derived(self.ctor(ctor), &format!("_{label}X"))
    }

    pub fn ctor_lemma(&self, ctor: CtorId, lemma: CtorLemma) -> Global {
        let suffix = match lemma {
            CtorLemma::Le => "_le",
            CtorLemma::LeInv => "_le_inv",
            CtorLemma::Case => "_case",
            CtorLemma::Parts => "_parts",
            CtorLemma::Whole => "_whole",
        };
        self.companion(CORRECT, "", self.approx_ctor(ctor), suffix)
    }

    pub fn typed_function(&self, id: typed::FunId) -> &Global {
        &self.typed_functions[id.0]
    }

    /// `f`
    pub fn function(&self, id: core::FunId) -> &Global {
        &self.functions[id.0].pure
    }

    /// `fD`
    pub fn demand(&self, id: core::FunId) -> &Global {
        &self.functions[id.0].demand
    }

    /// `fA`
    pub fn clairvoyant(&self, id: core::FunId) -> &Global {
        &self.functions[id.0].clairvoyant
    }

    /// The modules in which everything generated for an item of the typed program stands.
    pub fn item_modules(&self, item: usize) -> &[String] {
        match &self.typed.items[item] {
            Item::Data(group) => generated_modules(self.data(group[0])),
            Item::Alias { name, .. } => &name.modules,
            Item::Functions(group) => generated_modules(self.typed_function(group[0])),
        }
    }

    /// Sentences that stand beside `name`, with errors reported under it.
    pub fn unit(&self, name: &Global, sentences: Vec<Sentence>) -> Unit {
        let span = self.spans.borrow().get(name).copied();
        Unit {
            modules: generated_modules(name).to_vec(),
            owner: span.map(|span| (name.base().to_owned(), span)),
            sentences,
        }
    }
}

fn generated_modules(name: &Global) -> &[String] {
    match name.home() {
        Home::Generated(_) => name.modules(),
        Home::Rocq | Home::Library => &[],
    }
}

fn library_data(file: &'static str, ty: &'static str, ctors: &[&'static str]) -> DataNames {
    DataNames {
        ty: Global::lib(file, ty),
        ctors: ctors.iter().map(|ctor| Global::lib(file, ctor)).collect(),
        fields: Vec::new(),
    }
}
