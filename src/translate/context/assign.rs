//! Names everything that the source declares, and its approximation or translations.

use std::cell::RefCell;

use rustc_hash::FxHashMap;

use super::link::Purpose;
use super::names::{Context, DEFS, DataNames, FunctionNames};
use crate::core::tree as core;
use crate::diagnostic::Span;
use crate::gallina::names::Namespace;
use crate::gallina::tree::{Global, Home};
use crate::typed::tree::{self as typed, Item};
use crate::typed::types::{DataId, Name, Origin};

impl<'a> Context<'a> {
    /// For an output that stands alone.
    pub fn new(typed: &'a typed::Program, core: &'a core::Program) -> Context<'a> {
        Context::with(typed, core, Purpose::Alone)
    }

    /// Names are given out in order of their right to stay as they are: the user's, then those of
    /// the documented scheme, then the rest.
    pub fn with(
        typed: &'a typed::Program,
        core: &'a core::Program,
        purpose: Purpose<'a>,
    ) -> Context<'a> {
        let mut cx = Context {
            typed,
            core,
            purpose,
            names: Namespace::default(),
            originals: RefCell::default(),
            unsettled: RefCell::default(),
            givens: Vec::new(),

            pure_data: Vec::new(),
            approx_data: Vec::new(),
            typed_functions: Vec::new(),
            aliases: FxHashMap::default(),
            functions: Vec::new(),
            derived: RefCell::default(),
            spans: RefCell::default(),
            warnings: RefCell::default(),
        };
        cx.name_givens();
        let all_data = || (0..typed.data.len()).map(DataId);
        let declared: Vec<_> = all_data().map(|data| cx.name_data(data)).collect();
        for function in &typed.functions {
            let name = match &function.instance {
                Some(instance) => cx.typed_function(instance.of).clone(),
                None => cx.declare(&function.name, function.span),
            };
            cx.typed_functions.push(name);
        }

        for item in &typed.items {
            if let Item::Alias { name, span, .. } = item {
                let global = cx.declare(name, *span);
                cx.aliases.insert(name, global);
            }
        }
        cx.reserve_scheme(&declared);
        let approximate =
            |data: DataId| Some(cx.name_approximation(data, declared[data.0].as_ref()?));
        // What is left belongs to no item, so the output will not mention it.
        let warned = cx.warnings.borrow().len();
        let approximations: Vec<_> = all_data().map(approximate).collect();
        cx.warnings.borrow_mut().truncate(warned);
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

    /// Takes `XA`, `fD` and the like for the user's definitions, and then for Rocq's own: the user's
    /// `length` has the better claim to `lengthD`.
    fn reserve_scheme(&self, declared: &[Option<DataNames>]) {
        for rocqs_own in [false, true] {
            let is_due = |name: &Global| (name.home() == Home::Rocq) == rocqs_own;
            let groups = self.typed.items.iter().flat_map(|item| match item {
                Item::Data(group) => group.as_slice(),
                Item::Alias { .. } | Item::Functions(_) => &[],
            });
            for data in groups {
                if let Some(pure) = declared[data.0].as_ref().filter(|pure| is_due(&pure.ty)) {
                    self.name_approximation(*data, pure);
                }
            }
            for function in &self.core.functions {
                if let core::Source::Written(id) = function.source
                    && is_due(self.typed_function(id))
                {
                    self.name_function(self.typed_function(id).clone());
                }
            }
        }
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
        if let Some(ty) = self.given_type(data) {
            return Some(DataNames {
                ty: ty.clone(),
                ctors: Vec::new(),
                fields: Vec::new(),
            });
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
            _ if data.is_flat() || data == DataId::T => return pure.clone(),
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

    fn name_function(&self, pure: Global) -> FunctionNames {
        FunctionNames {
            demand: self.derived(&pure, "D"),
            clairvoyant: self.derived(&pure, "A"),
            pure,
        }
    }

    fn name_functions(&self) -> Vec<FunctionNames> {
        let mut modules = vec![&[][..]; self.core.functions.len()];
        for group in &self.core.groups {
            for id in group.roots.iter().chain(&group.nested) {
                modules[id.0] = self.item_modules(group.item);
            }
        }
        let pure = |(function, modules): (&core::Function, _)| match function.source {
            core::Source::Written(id) => self.typed_function(id).clone(),
            core::Source::Lifted(_) => {
                let pure = self.names.define(DEFS, modules, &function.name.base);
                self.spans.borrow_mut().insert(pure.clone(), function.span);
                pure
            }
        };
        let functions = self.core.functions.iter().zip(modules).map(pure);
        functions.map(|pure| self.name_function(pure)).collect()
    }

    fn declare(&self, name: &Name, span: Span) -> Global {
        let link = self.purpose.link();
        let path = self
            .typed
            .foreign
            .get(name)
            .and_then(|foreign| foreign.path.as_ref());
        let original = link.and_then(|link| {
            path.map(|path| self.constant(path))
                .or_else(|| link.constant(name, span))
        });
        let global = match (name.origin, self.purpose, &original) {
            (Origin::Rocq, ..) => Global::new(Home::Rocq, name.modules.clone(), name.base.clone()),
            (Origin::User, Purpose::Reading(_), Some(original)) => original.clone(),
            (Origin::Derived, Purpose::Reading(_), Some(original)) if path.is_some() => {
                original.clone()
            }
            _ => self.define(DEFS, &name.modules, &name.base, Some(span)),
        };
        if let (Origin::User, Some(original)) = (name.origin, original) {
            self.originals.borrow_mut().insert(global.clone(), original);
        }
        if link.is_some_and(|link| link.unsettled.contains(name)) {
            self.unsettled.borrow_mut().insert(global.clone());
        }
        global
    }
}

fn library_data(file: &'static str, ty: &'static str, ctors: &[&'static str]) -> DataNames {
    DataNames {
        ty: Global::lib(file, ty),
        ctors: ctors.iter().map(|ctor| Global::lib(file, ctor)).collect(),
        fields: Vec::new(),
    }
}
