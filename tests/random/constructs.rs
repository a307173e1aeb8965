//! The default seeds really produce each construct that the generator is meant to.

use demandgen::typed::tree::{Expr, ExprKind, FunId, Function, LocalFix, Program};
use demandgen::typed::types::{CtorId, DataId, Name, Origin, Passing, Type};
use demandgen::typed::visit::subterms;

use crate::generator::choices::Choices;
use crate::generator::generate;
use crate::search::{PROGRAMS, SIZE};
use crate::subject::Subject;

/// A construct, and whether a source and its typed tree have it.
type Construct = (&'static str, fn(&str, &Program) -> bool);

const CONSTRUCTS: &[Construct] = &[
    ("a section's type", |text, _| {
        has_line(text, "Variable K", "")
    }),
    ("a section's implicit type", |text, _| {
        has_line(text, "Context {", "")
    }),
    ("`Context` for a value", |text, _| {
        has_line(text, "Context (given", "")
    }),
    ("an infix of the file's", |text, _| {
        text.matches("<+>").count() > 1
    }),
    ("nested sections", |text, _| {
        has_line(text, "Section Level1", "")
    }),
    ("a section's value in a recursion", |_, program| {
        recursion_takes(program, false)
    }),
    ("a section's function in a recursion", |_, program| {
        recursion_takes(program, true)
    }),
    ("a type over a section's type", |_, program| {
        let mut params = program.data.iter().flat_map(|data| &data.params);
        params.any(|param| param.name.starts_with('K'))
    }),
    ("a call inside a section", |_, program| {
        has_call(program, |caller, callee| {
            caller.fixed > 0 && callee.fixed > 0
        })
    }),
    ("a call after a section", |_, program| {
        has_call(program, |caller, callee| {
            caller.fixed == 0 && callee.fixed > 0
        })
    }),
    ("a `Fixpoint` without `struct`", |text, _| {
        omits_struct(text, "Fixpoint ")
    }),
    ("a mutual `Fixpoint` without `struct`", |text, _| {
        omits_struct(text, "with ")
    }),
    ("an inner `fix` without `struct`", |text, _| {
        omits_struct(text, "fix go")
    }),
    ("a growing first parameter", |_, program| grows(program, 0)),
    ("a growing second parameter", |_, program| grows(program, 1)),
    ("a growing third parameter", |_, program| grows(program, 2)),
    ("nested modules", |_, program| {
        names(program).any(|name| name.modules.len() > 1)
    }),
    ("`Import`", |text, _| has_line(text, "Import Impl", "")),
    ("a qualified name", |text, _| text.contains("(Impl.")),
    ("a name in two modules", |_, program| {
        let is_namesake = |a: &Name, b: &Name| a.base == b.base && a.modules != b.modules;
        names(program).any(|a| names(program).any(|b| is_namesake(a, b)))
    }),
    ("an inner `fix` as in `merge`", |_, program| {
        written(program).any(|(id, function)| {
            subterms(&function.body).any(|expr| {
                matches!(&expr.kind, ExprKind::LetFix(fix, _) if is_like_merge(fix, id, function))
            })
        })
    }),
    ("a recursion on a pair", |_, program| {
        recurses_on_tuple(program, 2)
    }),
    ("a recursion on a triple", |_, program| {
        recurses_on_tuple(program, 3)
    }),
    (
        "`Set Implicit Arguments` with an effect",
        |text, program| {
            let mut params = written(program).flat_map(|(_, function)| &function.type_params);
            !has_line(text, "Arguments", "[")
                && params.any(|param| param.passing == Passing::Implicit)
        },
    ),
    ("`Arguments` with `{A}`", |text, _| {
        has_line(text, "Arguments f", "{")
    }),
    ("`Arguments` with `[A]`", |text, _| {
        has_line(text, "Arguments f", "[")
    }),
    ("`Arguments` that clears", |text, _| {
        has_line(text, "Arguments", "clear")
    }),
];

fn has_line(text: &str, start: &str, part: &str) -> bool {
    text.lines()
        .any(|line| line.starts_with(start) && line.contains(part))
}

/// Whether the header of a function after `keyword` has no `{struct x}`.
fn omits_struct(text: &str, keyword: &str) -> bool {
    let headers = text
        .lines()
        .filter_map(|line| Some(line.split_once(keyword)?.1));
    headers
        .filter(|header| !header.ends_with("Type :="))
        .any(|header| !header.contains("{struct"))
}

fn written(program: &Program) -> impl Iterator<Item = (FunId, &Function)> {
    let all = (0..).map(FunId).zip(&program.functions);
    all.filter(|(_, function)| function.name.origin == Origin::User)
}

fn names(program: &Program) -> impl Iterator<Item = &Name> {
    written(program).map(|(_, function)| &function.name)
}

fn calls(expr: &Expr, callee: FunId) -> bool {
    subterms(expr).any(|expr| matches!(expr.kind, ExprKind::Call(id, ..) if id == callee))
}

fn has_call(program: &Program, test: fn(&Function, &Function) -> bool) -> bool {
    written(program).any(|(own, caller)| {
        let mut others = written(program).filter(|(id, _)| *id != own);
        others.any(|(id, callee)| test(caller, callee) && calls(&caller.body, id))
    })
}

fn recursion_takes(program: &Program, is_function: bool) -> bool {
    written(program).any(|(_, function)| {
        let mut types = function.params[..function.fixed]
            .iter()
            .map(|var| &function.variables[var.0].ty);
        function.decreasing.is_some() && types.any(|ty| matches!(ty, Type::Fun(..)) == is_function)
    })
}

fn grows(program: &Program, position: usize) -> bool {
    program.data.iter().any(|data| {
        let is_grown = |ty: &Type| {
            matches!(ty, Type::Data(id, args) if data.group.contains(id)
                && matches!(args.get(position), Some(Type::Data(DataId::PROD, _))))
        };
        data.ctors
            .iter()
            .flat_map(|ctor| &ctor.fields)
            .any(|field| field.ty.any(&is_grown))
    })
}

/// Whether it applies a parameter of the function around it, and calls that with one of its own.
fn is_like_merge(fix: &LocalFix, id: FunId, outer: &Function) -> bool {
    let mut applied = subterms(&fix.body).filter_map(|expr| match expr.kind {
        ExprKind::Apply(var, _) => Some(var),
        _ => None,
    });
    let is_own = |arg: &Expr| matches!(arg.kind, ExprKind::Var(var) if fix.params.contains(&var));
    let calls_back: bool = subterms(&fix.body).any(|expr| {
        matches!(&expr.kind, ExprKind::Call(callee, _, args) if *callee == id && args.iter().any(is_own))
    });
    calls_back && applied.any(|var| outer.params.contains(&var))
}

fn recurses_on_tuple(program: &Program, size: usize) -> bool {
    fn components(expr: &Expr) -> Vec<&Expr> {
        match &expr.kind {
            ExprKind::Con(CtorId::PAIR, halves) => halves.iter().flat_map(components).collect(),
            _ => vec![expr],
        }
    }
    written(program).any(|(_, function)| match &function.body.kind {
        ExprKind::Match(matching) => {
            function.decreasing.is_some() && components(&matching.scrutinees[0]).len() == size
        }
        _ => false,
    })
}

#[test]
fn the_default_seeds_have_every_construct() {
    demandgen::stack::on_large_stack(|| {
        let mut missing: Vec<&Construct> = CONSTRUCTS.iter().collect();
        let sources = (0..PROGRAMS).map(|seed| generate(&mut Choices::random(seed), SIZE));
        for source in sources.filter(|source| source.extension == "v") {
            if let Ok(subject) = Subject::load("Random.v", &source.text) {
                missing.retain(|(_, is_in)| !is_in(&source.text, subject.program()));
            }
        }
        let missing: Vec<&str> = missing.iter().map(|(name, _)| *name).collect();
        assert!(missing.is_empty(), "no program has: {missing:#?}");
    });
}
