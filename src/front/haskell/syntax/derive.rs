//! The definitions that a data declaration brings: selectors, and derived `Eq` and `Ord`.

use super::tree::{
    Claim, Clause, Ctor, Data, Expr, ExprKind, Function, Instance, Literal, Name, Pattern,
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

/// `None` for any other class.
pub fn instance(data: &Data, class: Name) -> Option<Instance> {
    let span = class.span;
    let base = |name: &str, args: Vec<Expr>| Expr::base(name, args, span);
    let (method, join, same) = match class.text.as_str() {
        "Eq" => ("==", "&&", "True"),
        "Ord" => ("compare", "thenCompare", "EQ"),
        _ => return None,
    };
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
        let rows = data.ctors.iter().zip(0..).map(|(ctor, number)| {
            clause(
                vec![opened(ctor, |_| Pattern::wild(span))],
                Expr {
                    kind: ExprKind::Literal(Literal::Number(number)),
                    span,
                },
            )
        });
        Expr {
            kind: ExprKind::Function(rows.collect()),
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
    let params = || data.params.iter().cloned().map(Type::Var);
    (!data.ctors.is_empty()).then(|| Instance {
        context: params()
            .map(|param| Type::Con(Name::base(&class.text, span)).on([param]))
            .collect(),
        class: Name::base(&class.text, span),
        args: vec![Type::Con(data.name.clone()).on(params())],
        methods: vec![free(Name::plain(method, span), clauses)],
        is_derived: true,
    })
}
