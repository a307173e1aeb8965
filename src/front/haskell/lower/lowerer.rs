//! The state of a lowering, which outlives one definition.

use super::copies::DataCopy;
use super::frame::{ERROR, Frame, LENGTH, Need, derived};
use super::measure;
use super::names::Names;
use crate::diagnostic::{Diagnostic, Span};
use crate::front::haskell::error::{Error, Result};
use crate::front::haskell::infer::ty::Ty;
use crate::front::haskell::infer::world::World;
use crate::front::haskell::scope::table::DefId;
use crate::front::options::Judge;
use crate::typed::standin::{self, Standins};
use crate::typed::surface::Failure;
use crate::typed::tree::{Dialect, Expr, ExprKind, FunId, Function, Item, Program, VarId};
use crate::typed::types::{DataId, Type};
use crate::typed::visit::{claims, subterms};
use std::collections::{BTreeMap, HashMap};

pub struct Lowerer<'w> {
    pub world: &'w World,
    pub program: Program,
    pub judge: Option<&'w dyn Judge>,
    pub names: Names,
    pub data: HashMap<DataCopy, Result<DataId>>,
    pub standins: Standins,
    /// Until it is committed, a call has the position of a draft in place of a function's.
    pub drafts: Vec<Draft>,
    pub known: HashMap<(DefId, Vec<Ty>), usize>,
    /// In drafts, the places at which they may fail.
    pub failures: Vec<Failure>,
    pub frame: Frame,
    /// How many terms have been lowered.
    pub work: usize,
    pub warnings: Vec<Diagnostic>,
    /// Definitions that are to fail for a reason that was found later.
    pub excluded: HashMap<DefId, Box<Error>>,
}

pub struct Draft {
    pub def: DefId,
    /// What the definition's type variables are, over the function's type parameters.
    pub key: Vec<Ty>,
    /// Some of those are not just a parameter.
    pub is_special: bool,
    pub state: State,
}

pub enum State {
    Waiting,
    Lowered(Box<(Function, Frame)>),
    Committed(Committed),
    Failed(Box<Error>),
}

#[derive(Clone)]
pub struct Committed {
    pub id: FunId,
    /// The parameters that the source does not have.
    pub added: BTreeMap<Need, VarId>,
    /// A helper's `Int` is a `nat`.
    pub is_natural: bool,
}

impl<'w> Lowerer<'w> {
    pub fn new(world: &'w World, judge: Option<&'w dyn Judge>) -> Lowerer<'w> {
        let (mut program, mut standins, mut names) = (
            Program::new(Dialect::Haskell),
            Standins::new(),
            Names::new(world),
        );
        for data in [
            DataId::LIST,
            DataId::PROD,
            DataId::OPTION,
            DataId::COMPARISON,
        ] {
            standin::declare(&[data], &mut program, &mut standins);
        }
        let spellings = [
            ("true", "True"),
            ("false", "False"),
            ("tt", "()"),
            ("Some", "Just"),
            ("None", "Nothing"),
            ("Eq", "EQ"),
            ("Lt", "LT"),
            ("Gt", "GT"),
            ("nil", "Nil"),
            ("cons", "Cons"),
            ("pair", "Pair"),
            ("list", "List"),
            ("option", "Maybe"),
            ("prod", "Pair"),
            ("bool", "Bool"),
        ];
        program.surface.spellings = spellings
            .into_iter()
            .map(|(ours, theirs)| (format!("Datatypes.{ours}"), theirs.to_owned()))
            .collect();
        program.surface.spellings.extend(
            [("BinNums.Z", "Int"), ("Ascii.ascii", "Char")]
                .map(|(ours, theirs)| (ours.to_owned(), theirs.to_owned())),
        );
        program.surface.error = Some(ERROR.0);
        program.functions = vec![
            error_function(names.fresh(&["error".to_owned(), "Prelude_error".to_owned()])),
            measure::length(),
        ];
        program.items = vec![
            Item::Data(vec![DataId::COMPARISON]),
            Item::Functions(vec![ERROR]),
            Item::Functions(vec![LENGTH]),
        ];
        let given = |id: FunId| Draft {
            def: DefId(0),
            key: Vec::new(),
            is_special: false,
            state: State::Committed(Committed {
                id,
                added: BTreeMap::new(),
                is_natural: false,
            }),
        };
        Lowerer {
            world,
            program,
            judge,
            names,
            data: HashMap::new(),
            standins,
            drafts: vec![given(ERROR), given(LENGTH)],
            known: HashMap::new(),
            failures: Vec::new(),
            frame: Frame::default(),
            work: 0,
            warnings: Vec::new(),
            excluded: HashMap::new(),
        }
    }

    /// Without those of the first items that nothing uses.
    pub fn finish(mut self, also: &[&Expr]) -> Program {
        let program = &self.program;
        let code = program.functions[2..]
            .iter()
            .flat_map(|function| claims(function).chain([&function.body]));
        let specs = program
            .potential
            .iter()
            .chain(&program.invariant)
            .map(|spec| &spec.body);
        let parts = Vec::from_iter(
            code.chain(specs)
                .chain(also.iter().copied())
                .flat_map(subterms),
        );
        let is_called = |id: FunId| {
            parts
                .iter()
                .any(|part| matches!(part.kind, ExprKind::Call(callee, ..) if callee == id))
        };
        let fields = program
            .data
            .iter()
            .flat_map(|data| &data.ctors)
            .flat_map(|ctor| &ctor.fields)
            .map(|field| &field.ty);
        let mut types = fields
            .chain(
                program
                    .functions
                    .iter()
                    .flat_map(|function| &function.variables)
                    .map(|variable| &variable.ty),
            )
            .chain(parts.iter().map(|part| &part.ty));
        let has_order =
            types.any(|ty| ty.any(&|part| matches!(part, Type::Data(DataId::COMPARISON, _))));
        let mut is_kept = [has_order, is_called(ERROR), is_called(LENGTH)].into_iter();
        self.program
            .items
            .retain(|_| is_kept.next().unwrap_or(true));
        self.program
    }
}

/// `error place x = x`
fn error_function(name: String) -> Function {
    let mut frame = Frame::default();
    let params = vec![
        frame.variable(Some("place".to_owned()), Type::NAT),
        frame.variable(Some("any".to_owned()), Type::Var(0)),
    ];
    frame.function(
        derived(name),
        &["A".to_owned()],
        params.clone(),
        frame.var(params[1], Span::default()),
        true,
    )
}
