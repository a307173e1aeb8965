//! The one place that invents global names.

use super::link::Purpose;
use std::cell::RefCell;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::core::tree as core;
use crate::diagnostic::{Diagnostic, Span};
use crate::gallina::Printer;
use crate::gallina::names::Namespace;
use crate::gallina::tree::{Global, Home, Sentence, Unit};
use crate::typed::tree::{self as typed, Item, Measure};
use crate::typed::types::{CtorId, DataId, Name};

/// The generated file of definitions.
pub const DEFS: &str = "Defs";
/// The generated file of correctness theorems.
pub const CORRECT: &str = "Correct";

/// A program with the Rocq name of everything in it.
pub struct Context<'a> {
    pub typed: &'a typed::Program,
    pub core: &'a core::Program,
    pub purpose: Purpose<'a>,
    pub names: Namespace,
    /// The user's constant for each name that abbreviates one.
    pub(super) originals: RefCell<FxHashMap<Global, Global>>,
    /// See [`super::link::Link::unsettled`].
    pub(super) unsettled: RefCell<FxHashSet<Global>>,
    pub(super) givens: Vec<Global>,

    pub(super) pure_data: Vec<DataNames>,
    pub(super) approx_data: Vec<DataNames>,
    pub(super) typed_functions: Vec<Global>,
    pub(super) aliases: FxHashMap<&'a Name, Global>,
    pub(super) functions: Vec<FunctionNames>,
    pub(super) derived: RefCell<FxHashMap<Derivation, Global>>,
    /// Where the source defines what each name stands for.
    pub(super) spans: RefCell<FxHashMap<Global, Span>>,
    pub(super) warnings: RefCell<Vec<Diagnostic>>,
}

#[derive(Clone)]
pub(super) struct DataNames {
    pub(super) ty: Global,
    pub(super) ctors: Vec<Global>,
    /// The projections of a record.
    pub(super) fields: Vec<Option<Global>>,
}

pub(super) struct FunctionNames {
    pub(super) pure: Global,
    pub(super) demand: Global,
    pub(super) clairvoyant: Global,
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

impl Context<'_> {
    pub(super) fn define(
        &self,
        file: &'static str,
        modules: &[String],
        wanted: &str,
        span: Option<Span>,
    ) -> Global {
        let global = self.names.define(file, modules, wanted);
        let given = global.base();
        if given != wanted {
            let rival = self.names.find(modules.iter().map(String::as_str), wanted);
            let rival = rival.and_then(|rival| self.spans.borrow().get(&rival).copied());
            let own = span.map(|span| (span, format!("`{given}` is generated for this")));
            let rival = rival.map(|span| (span, format!("`{wanted}` belongs to this")));
            let title =
                format!("the name `{wanted}` is taken, so the output has `{given}` instead");
            let labels = own.into_iter().chain(rival).collect();
            self.warnings.borrow_mut().push(Diagnostic {
                labels,
                ..Diagnostic::warning(title)
            });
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
            Home::Rocq | Home::Library | Home::User => self.derived_in(DEFS, base, suffix),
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

    /// A name that only one file uses. It is none of those in `taken`, to which it is added, and
    /// hides nothing of `Defs.v` or `Correct.v`.
    pub fn private_name(&self, taken: &mut FxHashSet<String>, wanted: &str) -> Global {
        let variants = [wanted.to_owned()]
            .into_iter()
            .chain((2..).map(|number| format!("{wanted}{number}")));
        let mut free = variants.filter(|name| self.names.find([], name).is_none());
        let name = free
            .find(|name| taken.insert(name.clone()))
            .unwrap_or_default();
        Global::new(Home::User, Vec::new(), name)
    }

    pub(super) fn affixed(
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

    /// The user's constant, if `name` abbreviates one.
    pub fn original(&self, name: &Global) -> Option<Global> {
        self.originals.borrow().get(name).cloned()
    }

    /// Whether `name`, which has this many type parameters, must be written with `@`.
    pub(super) fn is_spelled(&self, name: &Global, types: usize) -> bool {
        match self.purpose {
            Purpose::Alone => false,
            Purpose::Reading(_) if types > 0 => true,
            _ => self.unsettled.borrow().contains(name),
        }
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

    /// `constructors_X` or `depth_X`, or the same for `XA`.
    pub fn gauge(&self, measure: Measure, data: DataId, is_demand: bool) -> Global {
        let ty = if is_demand {
            self.approx_data(data)
        } else {
            self.data(data)
        };
        let prefix = if measure == Measure::Depth {
            "depth_"
        } else {
            "constructors_"
        };
        // They come after all modules, at the end of the file.
        self.top_level(
            DEFS,
            &[
                &[prefix.to_owned()],
                generated_modules(ty),
                &[ty.base().to_owned()],
            ]
            .concat()
            .concat(),
        )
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
        Home::Rocq | Home::Library | Home::User => &[],
    }
}
