//! Finds a structural argument for every recursion, or the call that has none.

use super::error::{Problem, Result};
use super::sizes::{Flows, Recursion, Site, sites};
use super::tree::Plugin;
use super::tree::{Expr, ExprKind, FunId, Function, Measure, Program, VarId, Variable};
use super::types::Type;
use super::visit::{subterms, try_each_mut};
use crate::diagnostic::Span;

/// The structural argument of an inner `fix` without `{struct}`, until the termination check.
pub const UNDECIDED: usize = usize::MAX;

/// How many choices of structural arguments are tried for one mutual group.
const ATTEMPTS: usize = 10_000;

/// One function of a recursion.
struct Member<'a> {
    params: &'a [VarId],
    variables: &'a [Variable],
    candidates: Vec<usize>,
    sites: Vec<Site>,
    span: Span,
}

/// Checks the functions from `first` on, and returns them in groups that really call each other,
/// callees first. Rocq warns about any larger group.
fn check_functions(program: &mut Program, first: usize) -> Result<Vec<Vec<FunId>>> {
    let count = program.functions.len() - first;
    for index in first..first + count {
        let function = &program.functions[index];
        let choices = decide_inner(&function.body, &function.variables, program, first)?;
        record_inner(&mut program.functions[index].body, &choices);
    }
    let callees = |function: &Function| -> Vec<usize> {
        let callee = |expr: &Expr| match expr.kind {
            ExprKind::Call(id, ..) => id.0.checked_sub(first),
            _ => None,
        };
        subterms(&function.body).filter_map(callee).collect()
    };
    let calls: Vec<_> = program.functions[first..].iter().map(callees).collect();
    let reached: Vec<_> = (0..count).map(|start| reachable(&calls, start)).collect();
    let mut order: Vec<_> = (0..count).collect();
    order.sort_by_key(|&at| {
        (0..count)
            .filter(|&other| other == at || reached[at][other])
            .count()
    });

    let mut groups: Vec<Vec<FunId>> = Vec::new();
    for at in order {
        let cycle =
            (0..count).filter(|&other| other == at || reached[at][other] && reached[other][at]);
        let group: Vec<_> = cycle.map(|other| FunId(first + other)).collect();
        if !reached[at][at] {
            program.functions[first + at].decreasing = None;
        } else if group[0] != FunId(first + at) {
            continue;
        } else {
            for (id, choice) in group.iter().zip(check_group(&group, program, first)?) {
                program.functions[id.0].decreasing = Some(choice);
            }
        }
        groups.push(group);
    }
    Ok(groups)
}

/// Adds functions that are declared together, unless they fail the check.
pub fn add_functions(
    program: &mut Program,
    functions: Vec<Function>,
    measure: Option<(Expr, Plugin)>,
) -> Result<Vec<Vec<FunId>>> {
    let first = program.functions.len();
    program.functions.extend(functions);
    let cycles = match measure {
        Some((measure, plugin)) => check_measured(program, measure, plugin),
        None => check_functions(program, first),
    };
    cycles.inspect_err(|_| program.functions.truncate(first))
}

/// Checks the last function, whose recursion has this measure.
fn check_measured(
    program: &mut Program,
    mut measure: Expr,
    plugin: Plugin,
) -> Result<Vec<Vec<FunId>>> {
    let id = FunId(program.functions.len() - 1);
    let function = &program.functions[id.0];
    check_inner(&mut measure, &function.variables, program)?;
    let choices = decide_inner(&function.body, &function.variables, program, id.0)?;
    record_inner(&mut program.functions[id.0].body, &choices);
    Ok(vec![
        vec![super::descent::add_measure(program, measure, plugin)?],
        vec![id],
    ])
}

fn reachable(calls: &[Vec<usize>], start: usize) -> Vec<bool> {
    let mut reached = vec![false; calls.len()];
    let mut pending = calls[start].clone();
    while let Some(next) = pending.pop() {
        if !std::mem::replace(&mut reached[next], true) {
            pending.extend(&calls[next]);
        }
    }
    reached
}

fn check_group(group: &[FunId], program: &Program, defined: usize) -> Result<Vec<usize>> {
    let mut flows = Flows::through(defined);
    let mut members = Vec::new();
    for id in group {
        let function @ Function {
            params,
            variables,
            body,
            ..
        } = &program.functions[id.0];
        check_function_arguments(*id, group, program)?;
        let candidates =
            candidates(params, variables, function.decreasing).filter(|&at| at >= function.fixed);
        let sites = sites(params, body, Recursion::Group(group), program, &mut flows);
        members.push(Member {
            params,
            variables,
            candidates: candidates.collect(),
            sites,
            span: function.span,
        });
    }
    choose(&members)
}

/// A recursion must hand its functions on unchanged, or specialising it would never end.
fn check_function_arguments(id: FunId, group: &[FunId], program: &Program) -> Result<()> {
    let caller = &program.functions[id.0];
    for expr in subterms(&caller.body) {
        let ExprKind::Call(callee, _, args) = &expr.kind else {
            continue;
        };
        let is_unchanged = |index: usize, arg: &Expr| match arg.kind {
            ExprKind::Var(var) if *callee == id => caller.params[index] == var,
            ExprKind::Var(var) => caller.params.contains(&var),
            _ => false,
        };
        let mut functions = args
            .iter()
            .enumerate()
            .filter(|(_, arg)| matches!(arg.ty, Type::Fun(..)));
        if group.contains(callee)
            && let Some((_, arg)) = functions.find(|(index, arg)| !is_unchanged(*index, arg))
        {
            return Err(Problem::ChangedFunction.at(arg.span));
        }
    }
    Ok(())
}

fn candidates(
    params: &[VarId],
    variables: &[Variable],
    written: Option<usize>,
) -> impl Iterator<Item = usize> {
    (0..params.len()).filter(move |&at| {
        let is_data = match &variables[params[at].0].ty {
            Type::Thunk(inner) => matches!(**inner, Type::Data(..)),
            ty => matches!(ty, Type::Data(..)),
        };
        is_data && written.is_none_or(|written| written == at)
    })
}

fn decreases(site: &Site, own: usize, callee: usize) -> bool {
    site.args
        .get(callee)
        .is_some_and(|size| size.is_proper_part_of(own))
}

/// The first choice of structural arguments that works, which is the one that Rocq makes.
fn choose(members: &[Member]) -> Result<Vec<usize>> {
    if let Some(member) = members.iter().find(|member| member.candidates.is_empty()) {
        return Err(Problem::NoCandidate.at(member.span));
    }
    let (mut choices, mut attempts) = (Vec::new(), ATTEMPTS);
    if extend(members, &mut choices, &mut attempts) {
        return Ok(choices);
    }
    // Blame a call under the choice that the fewest calls contradict.
    let is_possible = |site: &Site, own| {
        members[site.callee]
            .candidates
            .iter()
            .any(|&at| decreases(site, own, at))
    };
    let best = |member: &Member| {
        let failures = |own: &&usize| {
            member
                .sites
                .iter()
                .filter(|site| !is_possible(site, **own))
                .count()
        };
        member
            .candidates
            .iter()
            .min_by_key(failures)
            .copied()
            .unwrap_or(0)
    };
    let choices: Vec<_> = members.iter().map(best).collect();
    for (member, &own) in members.iter().zip(&choices) {
        if let Some(site) = member
            .sites
            .iter()
            .find(|site| !decreases(site, own, choices[site.callee]))
        {
            let is_meant = member.candidates.len() == 1
                || member.sites.iter().any(|site| is_possible(site, own));
            let parameter = member.variables[member.params[own].0].name.clone();
            let parameter = parameter.filter(|_| is_meant && members.len() == 1);
            return Err(Problem::NotSmaller { parameter }.at(site.span));
        }
    }
    Ok(choices)
}

fn extend(members: &[Member], choices: &mut Vec<usize>, attempts: &mut usize) -> bool {
    let next = choices.len();
    let Some(member) = members.get(next) else {
        return true;
    };
    for &candidate in &member.candidates {
        *attempts = attempts.saturating_sub(1);
        choices.push(candidate);
        let consistent =
            members
                .iter()
                .zip(&*choices)
                .enumerate()
                .all(|(caller, (member, &own))| {
                    let mut new = member
                        .sites
                        .iter()
                        .filter(|site| site.callee.max(caller) == next);
                    new.all(|site| decreases(site, own, choices[site.callee]))
                });
        if *attempts > 0 && consistent && extend(members, choices, attempts) {
            return true;
        }
        choices.pop();
    }
    false
}

/// Checks the inner `fix`es of a claim or call.
pub fn check_inner(expr: &mut Expr, variables: &[Variable], program: &Program) -> Result<()> {
    let choices = decide_inner(expr, variables, program, program.functions.len())?;
    record_inner(expr, &choices);
    Ok(())
}

/// The structural argument of each inner `fix`, found from the inside out. The first `defined`
/// functions have theirs already.
fn decide_inner(
    body: &Expr,
    variables: &[Variable],
    program: &Program,
    defined: usize,
) -> Result<Vec<(VarId, usize)>> {
    let fixes = subterms(body).filter_map(|expr| match &expr.kind {
        ExprKind::LetFix(fix, _) => Some((fix, expr.span)),
        _ => None,
    });
    let mut choices = Vec::new();
    for (fix, span) in fixes.collect::<Vec<_>>().into_iter().rev() {
        let mut body = fix.body.clone();
        record_inner(&mut body, &choices);
        let written = Some(fix.decreasing).filter(|&at| at != UNDECIDED);
        let sites = sites(
            &fix.params,
            &body,
            Recursion::Local(fix.name),
            program,
            &mut Flows::through(defined),
        );
        // Rocq does not recurse on a record.
        let is_inductive = |&at: &usize| match &variables[fix.params[at].0].ty {
            Type::Data(data, _) => !program.data[data.0].is_record || !sites.is_empty(),
            _ => true,
        };
        let candidates = candidates(&fix.params, variables, written)
            .filter(is_inductive)
            .collect();
        let span = Span {
            end: span.start + "fix".len() as u32,
            ..span
        };
        choices.push((
            fix.name,
            choose(&[Member {
                params: &fix.params,
                variables,
                candidates,
                sites,
                span,
            }])?[0],
        ));
    }
    Ok(choices)
}

fn record_inner(body: &mut Expr, choices: &[(VarId, usize)]) {
    if choices.is_empty() {
        return;
    }
    let Ok(()) = try_each_mut::<std::convert::Infallible>(body, |expr| {
        if let ExprKind::LetFix(fix, _) = &mut expr.kind
            && let Some((_, choice)) = choices.iter().rfind(|(name, _)| *name == fix.name)
        {
            fix.decreasing = *choice;
        }
        Ok(())
    });
}

/// The structural argument of a potential or invariant that recurses: the last that will do.
pub fn check_measure(
    measure: Measure,
    params: &[VarId],
    body: &Expr,
    variables: &[Variable],
    program: &Program,
) -> Result<Option<usize>> {
    let sites = sites(
        params,
        body,
        Recursion::Measure(measure),
        program,
        &mut Flows::through(program.functions.len()),
    );
    let (recurses, candidates) = (!sites.is_empty(), (0..params.len()).rev().collect());
    let choices = choose(&[Member {
        params,
        variables,
        candidates,
        sites,
        span: body.span,
    }])?;
    Ok(recurses.then_some(choices[0]))
}
