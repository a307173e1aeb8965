//! The definitions that a data declaration brings: selectors, and derived instances.

use super::tree::{
    Claim, Clause, Ctor, Data, Expr, ExprKind, Field, Function, Instance, Literal, Name, Pattern,
    PatternKind, Rhs, Type,
};
use crate::diagnostic::Span;

fn clause(patterns: Vec<Pattern>, value: Expr) -> Clause {
    Clause {
        patterns,
        rhs: Rhs::Value(value),
    }
}

fn variable(letter: &str, index: usize, span: Span) -> Name {
    Name::plain(format!("{letter}{}", index + 1), span)
}

fn opened(ctor: &Ctor, field: impl Fn(usize) -> Pattern) -> Pattern {
    Pattern {
        kind: PatternKind::Con(
            ctor.name.clone(),
            (0..ctor.fields.len()).map(field).collect(),
        ),
        span: ctor.name.span,
    }
}

fn free(name: Name, clauses: Vec<Clause>) -> Function {
    Function {
        claims: vec![Ok(Claim::Free)],
        ..Function::new(name, clauses)
    }
}

pub fn selectors(data: &Data) -> Vec<Function> {
    let mut selectors: Vec<(Name, Vec<Clause>)> = Vec::new();
    for ctor in &data.ctors {
        for (index, name) in ctor
            .fields
            .iter()
            .enumerate()
            .filter_map(|(index, field)| Some((index, field.name.as_ref()?)))
        {
            let own = Name::plain("field", name.span);
            let row = clause(
                vec![opened(ctor, |at| {
                    if at == index {
                        Pattern::var(own.clone())
                    } else {
                        Pattern::wild(name.span)
                    }
                })],
                Expr::name(own.clone()),
            );
            match selectors
                .iter_mut()
                .find(|(known, _)| known.text == name.text)
            {
                Some((_, rows)) => rows.push(row),
                None => selectors.push((name.clone(), vec![row])),
            }
        }
    }
    selectors
        .into_iter()
        .map(|(name, clauses)| free(name, clauses))
        .collect()
}

/// `None` for a class that is not translated.
pub fn instance(data: &Data, class: Name) -> Option<Instance> {
    let span = class.span;
    let methods = match class.text.as_str() {
        _ if data.ctors.is_empty() => return None,
        "Eq" => vec![comparison(data, ["==", "&&", "True"], span)],
        "Ord" => vec![comparison(data, ["compare", "thenCompare", "EQ"], span)],
        "Functor" => return container(data, class, mapping(data, span)?),
        "Foldable" => return container(data, class, folding(data, span)?),
        _ if data.ctors.iter().any(|ctor| !ctor.fields.is_empty()) => return None,
        "Enum" => enumeration(data, span),
        "Bounded" => [
            ("minBound", data.ctors.first()?),
            ("maxBound", data.ctors.last()?),
        ]
        .map(|(name, ctor)| {
            free(
                Name::plain(name, span),
                vec![clause(Vec::new(), Expr::name(ctor.name.clone()))],
            )
        })
        .into(),
        _ => return None,
    };
    let params = || data.params.iter().cloned().map(Type::Var);
    let class = Name::base(&class.text, span);
    Some(Instance {
        context: params()
            .map(|param| Type::Con(class.clone()).on([param]))
            .collect(),
        class,
        args: vec![Type::Con(data.name.clone()).on(params())],
        methods,
        is_derived: true,
    })
}

/// From each constructor to its position.
fn positions(data: &Data, span: Span) -> Vec<Clause> {
    let row = |(ctor, number): (&Ctor, i128)| {
        clause(
            vec![opened(ctor, |_| Pattern::wild(span))],
            Expr {
                kind: ExprKind::Literal(Literal::Number(number)),
                span,
            },
        )
    };
    data.ctors.iter().zip(0..).map(row).collect()
}

fn enumeration(data: &Data, span: Span) -> Vec<Function> {
    let named = data.ctors.iter().zip(0..).map(|(ctor, number)| {
        clause(
            vec![Pattern {
                kind: PatternKind::Literal(Literal::Number(number)),
                span,
            }],
            Expr::name(ctor.name.clone()),
        )
    });
    let first = Name::plain("x", span);
    let ends = [&first]
        .into_iter()
        .chain(data.ctors.last().map(|last| &last.name))
        .cloned()
        .map(Expr::name);
    let onwards = clause(
        vec![Pattern::var(first.clone())],
        Expr::base("enumFromTo", ends.collect(), span),
    );
    [
        ("fromEnum", positions(data, span)),
        ("toEnum", named.collect()),
        ("enumFrom", vec![onwards]),
    ]
    .map(|(name, clauses)| free(Name::plain(name, span), clauses))
    .into()
}

/// The method, what joins its results on the fields, and its result on no fields.
fn comparison(data: &Data, [method, join, same]: [&str; 3], span: Span) -> Function {
    let base = |name: &str, args: Vec<Expr>| Expr::base(name, args, span);
    let alike = data
        .ctors
        .iter()
        .filter(|ctor| method == "==" || !ctor.fields.is_empty())
        .map(|ctor| {
            let tests = (0..ctor.fields.len()).map(|index| {
                base(
                    method,
                    ["x", "y"]
                        .map(|letter| Expr::name(variable(letter, index, span)))
                        .into(),
                )
            });
            let value = tests
                .rev()
                .reduce(|rest, first| base(join, vec![first, rest]))
                .unwrap_or_else(|| base(same, Vec::new()));
            clause(
                ["x", "y"]
                    .map(|letter| opened(ctor, |index| Pattern::var(variable(letter, index, span))))
                    .into(),
                value,
            )
        });
    let position = |name: &Name| {
        Expr {
            kind: ExprKind::Function(positions(data, span)),
            span,
        }
        .apply(vec![Expr::name(name.clone())], span)
    };
    let sides = ["x", "y"].map(|letter| Name::plain(letter, span));
    let otherwise = if method == "==" {
        base("False", Vec::new())
    } else {
        base("compare", sides.iter().map(position).collect())
    };
    let clauses = alike
        .chain([clause(sides.map(Pattern::var).into(), otherwise)])
        .collect();
    free(Name::plain(method, span), clauses)
}

/// An instance for the type without its last parameter.
fn container(data: &Data, class: Name, method: Function) -> Option<Instance> {
    let others = data.params.split_last()?.1;
    Some(Instance {
        context: Vec::new(),
        class: Name::base(&class.text, class.span),
        args: vec![Type::Con(data.name.clone()).on(others.iter().cloned().map(Type::Var))],
        methods: vec![method],
        is_derived: true,
    })
}

/// For each field that holds the last parameter, inside how many containers. `None` if it is in a place
/// other than their last.
fn depths(data: &Data, ctor: &Ctor) -> Option<Vec<Option<usize>>> {
    fn depth(ty: &Type, element: &str) -> Option<Option<usize>> {
        match ty {
            Type::Var(name) | Type::Con(name) => Some((name.text == element).then_some(0)),
            Type::Apply(head, last) if depth(head, element)?.is_none() => {
                Some(depth(last, element)?.map(|inner| inner + 1))
            }
            Type::Apply(..) => None,
        }
    }
    let element = &data.params.last()?.text;
    let of_field = |field: &Field| depth(field.ty.as_ref().ok()?, element);
    ctor.fields.iter().map(of_field).collect()
}

fn mapping(data: &Data, span: Span) -> Option<Function> {
    let (f, field) = (Name::plain("f", span), |at: usize| variable("x", at, span));
    let row = |ctor: &Ctor| {
        let mapped = |(at, depth): (usize, Option<usize>)| {
            let old = Expr::name(field(at));
            let Some(depth) = depth else { return old };
            let deeper = |inner: Expr, _| Expr::base("fmap", vec![inner], span);
            let function = (0..depth).fold(Expr::name(f.clone()), deeper);
            function.apply(vec![old], span)
        };
        let fields = depths(data, ctor)?.into_iter().enumerate().map(mapped);
        Some(clause(
            vec![
                Pattern::var(f.clone()),
                opened(ctor, |at| Pattern::var(field(at))),
            ],
            Expr::name(ctor.name.clone()).apply(fields.collect(), span),
        ))
    };
    let clauses = data.ctors.iter().map(row).collect::<Option<_>>()?;
    Some(free(Name::plain("fmap", span), clauses))
}

fn folding(data: &Data, span: Span) -> Option<Function> {
    let [f, z] = ["f", "z"].map(|name| Name::plain(name, span));
    let field = |at: usize| variable("x", at, span);
    let row = |ctor: &Ctor| {
        let folded = |rest: Expr, (at, depth): (usize, Option<usize>)| {
            let Some(depth) = depth else { return rest };
            let deeper = |inner: Expr, _| {
                Expr::base("flip", vec![Expr::base("foldr", vec![inner], span)], span)
            };
            let function = (0..depth).fold(Expr::name(f.clone()), deeper);
            function.apply(vec![Expr::name(field(at)), rest], span)
        };
        let fields = depths(data, ctor)?.into_iter().enumerate();
        let whole = opened(ctor, |at| Pattern::var(field(at)));
        Some(clause(
            vec![Pattern::var(f.clone()), Pattern::var(z.clone()), whole],
            fields.rfold(Expr::name(z.clone()), folded),
        ))
    };
    let clauses = data.ctors.iter().map(row).collect::<Option<_>>()?;
    Some(free(Name::plain("foldr", span), clauses))
}
