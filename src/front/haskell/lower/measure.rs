//! Guesses what falls in a recursion that is not structural, and has the prover decide.

use super::frame::{
    Frame, INT, LENGTH, derived, expr, matching, numeral, operation, prim, type_names,
};
use super::names::Names;
use crate::diagnostic::Span;
use crate::front::options::Judge;
use crate::typed::termination::add_functions;
use crate::typed::tree::{
    Expr, ExprKind, FunId, Function, Item, MatchStyle, Pattern, Plugin, Prim, Program, VarId,
};
use crate::typed::types::{CtorId, DataId, Name, Origin, Passing, Type};
use crate::typed::visit::{subterms, try_each_mut};

const MOST_GUESSES: usize = 12;

/// By positions among the parameters.
#[derive(Clone, Debug)]
enum Guess {
    /// The sum of the sizes of these.
    Sizes(Vec<usize>),
    Magnitude(usize),
    /// How many numbers there are from the first to the second.
    Range(usize, usize),
}

/// Rocq's `length`.
pub fn length() -> Function {
    let (mut frame, span, list) = (
        Frame::default(),
        Span::default(),
        crate::typed::builtin::list(Type::Var(0)),
    );
    let [whole, rest] =
        ["l", "rest"].map(|name| frame.variable(Some(name.to_owned()), list.clone()));
    let again = expr(
        ExprKind::Call(LENGTH, vec![Type::Var(0)], vec![frame.var(rest, span)]),
        Type::NAT,
        span,
    );
    let rows = vec![
        (
            vec![Pattern::Con(CtorId::NIL, Vec::new())],
            expr(ExprKind::Nat(0), Type::NAT, span),
        ),
        (
            vec![Pattern::Con(
                CtorId::CONS,
                vec![Pattern::Wild, Pattern::Var(rest)],
            )],
            expr(ExprKind::Con(CtorId::SUCC, vec![again]), Type::NAT, span),
        ),
    ];
    let name = Name {
        modules: vec!["Datatypes".to_owned()],
        base: "length".to_owned(),
        origin: Origin::Rocq,
    };
    let mut function = frame.function(
        name,
        &type_names(1),
        vec![whole],
        matching(MatchStyle::Match, vec![frame.var(whole, span)], rows, span),
        false,
    );
    (function.decreasing, function.type_params[0].passing) = (Some(0), Passing::Implicit);
    function
}

/// Adds the function with the first measure that falls. Its own calls have the next free number.
pub fn find(
    program: &mut Program,
    names: &mut Names,
    function: &Function,
    judge: &dyn Judge,
) -> Option<FunId> {
    let own = FunId(program.functions.len());
    guesses(program, function, own)
        .into_iter()
        .take(MOST_GUESSES)
        .find_map(|guess| {
            let (mut trial, mut taken, mut function) = (
                program.clone(),
                names.clone(),
                Function {
                    fixed: 0,
                    ..function.clone()
                },
            );
            let measure = guess.measure(&mut trial, &mut taken, &function)?;
            let id = FunId(trial.functions.len());
            let Ok(()) = try_each_mut::<std::convert::Infallible>(&mut function.body, |part| {
                if let ExprKind::Call(callee, ..) = &mut part.kind
                    && *callee == own
                {
                    *callee = id;
                }
                Ok(())
            });
            let key = format!(
                "{} {:?} {guess:?}",
                function.name.base,
                subterms(&function.body).count()
            );
            let groups =
                add_functions(&mut trial, vec![function], Some((measure, Plugin::None))).ok()?;
            trial.items.extend(groups.into_iter().map(Item::Functions));
            judge.falls(key, &trial, id).then(|| {
                (*program, *names) = (trial, taken);
                id
            })
        })
}

fn guesses(program: &Program, function: &Function, own: FunId) -> Vec<Guess> {
    let calls = Vec::from_iter(
        subterms(&function.body).filter_map(|part| match &part.kind {
            ExprKind::Call(id, _, args) if *id == own => Some(args),
            _ => None,
        }),
    );
    let ty = |at: usize| &function.variables[function.params[at].0].ty;
    let changes = |args: &[Expr], at: usize| !matches!(args[at].kind, ExprKind::Var(var) if var == function.params[at]);
    let is_sized = |at: &usize| matches!(ty(*at), Type::Data(data, _) if *data == DataId::Z || !recursive_fields(program, *data).concat().is_empty());
    let changed = Vec::from_iter(
        (0..function.params.len())
            .filter(is_sized)
            .filter(|at| calls.iter().any(|args| changes(args, *at))),
    );
    let (numbers, data): (Vec<usize>, Vec<usize>) = (0..function.params.len())
        .filter(is_sized)
        .partition(|at| *ty(*at) == INT);
    let pairs = |all: &[usize]| {
        Vec::from_iter(
            all.iter()
                .flat_map(|a| all.iter().map(move |b| (*a, *b)))
                .filter(|(a, b)| a != b),
        )
    };
    let mut guesses = Vec::from_iter(
        data.iter()
            .chain(&numbers)
            .map(|at| Guess::Sizes(vec![*at])),
    );
    guesses.extend(
        pairs(&changed)
            .into_iter()
            .filter(|(a, b)| a < b)
            .map(|(a, b)| Guess::Sizes(vec![a, b])),
    );
    guesses.extend((changed.len() > 2).then(|| {
        Guess::Sizes(
            changed
                .iter()
                .copied()
                .filter(|at| data.contains(at))
                .collect(),
        )
    }));
    guesses.extend(
        pairs(&numbers)
            .into_iter()
            .map(|(a, b)| Guess::Range(a, b))
            .chain(numbers.iter().map(|at| Guess::Magnitude(*at))),
    );
    guesses.retain(|guess| {
        let read = match guess {
            Guess::Sizes(all) => all.clone(),
            Guess::Magnitude(at) => vec![*at],
            Guess::Range(a, b) => vec![*a, *b],
        };
        calls
            .iter()
            .all(|args| read.iter().any(|at| changes(args, *at)))
    });
    guesses
}

/// For each constructor, the fields that have the type itself.
fn recursive_fields(program: &Program, data: DataId) -> Vec<Vec<usize>> {
    let decl = &program.data[data.0];
    let own = Type::Data(data, (0..decl.params.len()).map(Type::Var).collect());
    decl.ctors
        .iter()
        .map(|ctor| {
            (0..ctor.fields.len())
                .filter(|at| ctor.fields[*at].ty == own)
                .collect()
        })
        .collect()
}

impl Guess {
    fn measure(
        &self,
        program: &mut Program,
        names: &mut Names,
        function: &Function,
    ) -> Option<Expr> {
        let span = function.span;
        let param = |at: usize| {
            expr(
                ExprKind::Var(function.params[at]),
                function.variables[function.params[at].0].ty.clone(),
                span,
            )
        };
        match self {
            Guess::Magnitude(at) => Some(operation("abs_nat", vec![param(*at)], span)),
            Guess::Range(low, high) => {
                let count = operation(
                    "add",
                    vec![
                        operation("sub", vec![param(*high), param(*low)], span),
                        numeral(DataId::Z, 1, span),
                    ],
                    span,
                );
                Some(operation("to_nat", vec![count], span))
            }
            Guess::Sizes(all) => {
                let sizes = all.iter().map(|at| match param(*at).ty {
                    Type::Data(DataId::Z, _) => Some(operation("to_nat", vec![param(*at)], span)),
                    Type::Data(data, args) => Some(expr(
                        ExprKind::Call(
                            size_function(program, names, data, span)?,
                            args,
                            vec![param(*at)],
                        ),
                        Type::NAT,
                        span,
                    )),
                    _ => None,
                });
                sizes
                    .collect::<Option<Vec<_>>>()?
                    .into_iter()
                    .reduce(|sum, size| prim(Prim::Add, vec![sum, size], span))
            }
        }
    }
}

/// Counts the constructors that hold more of the type.
fn size_function(
    program: &mut Program,
    names: &mut Names,
    data: DataId,
    span: Span,
) -> Option<FunId> {
    if data == DataId::LIST {
        return Some(LENGTH);
    }
    let (wanted, types) = (
        format!("size_of_{}", program.data[data.0].name.base),
        Vec::from_iter((0..program.data[data.0].params.len()).map(Type::Var)),
    );
    if let Some(known) = program.functions.iter().position(|function| {
        function.name.base == wanted
            && function.result == Type::NAT
            && function.name.origin == Origin::Derived
    }) {
        return Some(FunId(known));
    }
    let (mut frame, id, ty) = (
        Frame::default(),
        FunId(program.functions.len()),
        Type::Data(data, types.clone()),
    );
    let whole = frame.variable(Some("x".to_owned()), ty.clone());
    let mut rows = Vec::new();
    for (index, inner) in recursive_fields(program, data).into_iter().enumerate() {
        let parts: Vec<VarId> = inner
            .iter()
            .map(|_| frame.variable(None, ty.clone()))
            .collect();
        let fields = (0..program.data[data.0].ctors[index].fields.len()).map(|at| {
            inner
                .iter()
                .position(|own| *own == at)
                .map_or(Pattern::Wild, |part| Pattern::Var(parts[part]))
        });
        let sizes = parts.iter().map(|part| {
            expr(
                ExprKind::Call(id, types.clone(), vec![frame.var(*part, span)]),
                Type::NAT,
                span,
            )
        });
        let own = expr(ExprKind::Nat(u64::from(!parts.is_empty())), Type::NAT, span);
        rows.push((
            vec![Pattern::Con(data.ctor(index), fields.collect())],
            sizes.fold(own, |sum, size| prim(Prim::Add, vec![sum, size], span)),
        ));
    }
    let function = frame.function(
        derived(names.fresh(&[wanted])),
        &type_names(types.len()),
        vec![whole],
        matching(MatchStyle::Match, vec![frame.var(whole, span)], rows, span),
        true,
    );
    let groups = add_functions(program, vec![function], None).ok()?;
    program
        .items
        .extend(groups.into_iter().map(Item::Functions));
    Some(id)
}
