//! Makes generated bodies read as if written by hand. Rocq sees each result to be equal to the
//! pass's input by computation alone, so no proof depends on what happens here.

use rustc_hash::FxHashMap;

use crate::gallina::tree::{Infix, LetKind, Local, Pattern, Row, Term};

const PASSES: [fn(&mut Term); 4] = [inline_and_forget, share_arms, nest_patterns, merge_matches];

pub fn tidy(mut term: Term) -> Term {
    for pass in PASSES {
        pass(&mut term);
    }
    term
}

/// The subterms of the forms that bodies are made of.
fn each_child(term: &mut Term, visit: &mut dyn FnMut(&mut Term)) {
    match term {
        Term::App(head, args) => {
            visit(head);
            args.iter_mut().for_each(visit);
        }
        Term::Tuple(items) | Term::List(items) => items.iter_mut().for_each(visit),
        Term::Infix(_, first, second) | Term::Let(_, _, first, second) => {
            visit(first);
            visit(second);
        }
        Term::Cast(inner, _) | Term::Fun(_, inner) => visit(inner),
        Term::If(test, yes, no) => [test, yes, no].into_iter().for_each(|part| visit(part)),
        Term::Match(scrutinees, rows) => {
            scrutinees
                .iter_mut()
                .chain(rows.iter_mut().map(|row| &mut row.body))
                .for_each(visit);
        }
        _ => {}
    }
}

fn each_variable(pattern: &mut Pattern, visit: &mut dyn FnMut(&mut Pattern)) {
    match pattern {
        Pattern::Var(_) => visit(pattern),
        Pattern::Con(_, parts)
        | Pattern::Explicit(_, parts)
        | Pattern::List(parts)
        | Pattern::Tuple(parts) => {
            parts.iter_mut().for_each(|part| each_variable(part, visit));
        }
        Pattern::Cons(head, tail) => [head, tail]
            .into_iter()
            .for_each(|part| each_variable(part, visit)),
        Pattern::Wild | Pattern::Nat(_) => {}
        Pattern::As(..) | Pattern::Or(_) => unreachable!("the core has only simple patterns"),
    }
}

fn variables(row: &mut Row) -> Vec<Local> {
    let mut found = Vec::new();
    for pattern in &mut row.alternatives[0] {
        each_variable(pattern, &mut |pattern| {
            if let Pattern::Var(name) = pattern {
                found.push(name.clone());
            }
        });
    }
    found
}

fn uses(term: &mut Term) -> FxHashMap<Local, usize> {
    fn count(term: &mut Term, uses: &mut FxHashMap<Local, usize>) {
        if let Term::Local(name) = term {
            *uses.entry(name.clone()).or_default() += 1;
        }
        each_child(term, &mut |child| count(child, uses));
    }
    let mut uses = FxHashMap::default();
    count(term, &mut uses);
    uses
}

/// Inlines a temporary that is used once, and writes `_` for a variable that is not used.
fn inline_and_forget(term: &mut Term) {
    fn rewrite(
        term: &mut Term,
        uses: &FxHashMap<Local, usize>,
        pending: &mut FxHashMap<Local, Term>,
    ) {
        let forget = &mut |pattern: &mut Pattern| {
            if matches!(pattern, Pattern::Var(name) if !uses.contains_key(name)) {
                *pattern = Pattern::Wild;
            }
        };
        match term {
            Term::Local(name) => {
                if let Some(value) = pending.remove(name) {
                    *term = value;
                }
                return;
            }
            Term::Let(LetKind::Plain, Pattern::Var(name), value, body) => {
                let is_simple =
                    matches!(**value, Term::App(..) | Term::Infix(..) | Term::Global(_));
                if is_simple && !name.is_written() && uses.get(name) == Some(&1) {
                    rewrite(value, uses, pending);
                    pending.insert(name.clone(), std::mem::replace(value, Term::Hole));
                    *term = std::mem::replace(body, Term::Hole);
                    return rewrite(term, uses, pending);
                }
            }
            Term::Let(_, pattern, _, _) => each_variable(pattern, forget),
            Term::Match(_, rows) => {
                let patterns = rows.iter_mut().flat_map(|row| &mut row.alternatives[0]);
                patterns.for_each(|pattern| each_variable(pattern, forget));
            }
            _ => {}
        }
        each_child(term, &mut |child| rewrite(child, uses, pending));
    }

    let uses = uses(term);
    rewrite(term, &uses, &mut FxHashMap::default());
}

/// Gathers the arms of a match that have the commonest body under `_`.
fn share_arms(term: &mut Term) {
    each_child(term, &mut share_arms);
    let Term::Match(_, rows) = term else { return };
    if rows.len() < 3 {
        return;
    }
    // Of three neighbours, one has the body of a majority, if there is one worth sharing.
    let sharers = |body: &Term| rows.iter().filter(|row| row.body == *body).count();
    let candidates = rows
        .iter()
        .rev()
        .take(3)
        .map(|row| (sharers(&row.body), &row.body));
    let Some((count @ 2.., body)) = candidates.max_by_key(|(count, _)| *count) else {
        return;
    };
    let body = body.clone();
    // One arm stays, so that the term still inspects its scrutinee.
    if count == rows.len() {
        rows.truncate(1);
    } else {
        rows.retain(|row| row.body != body);
    }
    rows.push(Row::new(vec![Pattern::Wild], body));
}

/// The rows of a `match` on one term or of a destructuring `let`, taken out of it.
fn take_rows(term: &mut Term) -> Option<(Term, Vec<Row>)> {
    match std::mem::replace(term, Term::Hole) {
        Term::Match(mut scrutinees, rows) if scrutinees.len() == 1 => {
            Some((scrutinees.remove(0), rows))
        }
        Term::Let(LetKind::Plain, pattern, value, body)
            if !matches!(pattern, Pattern::Var(_) | Pattern::Wild) =>
        {
            Some((*value, vec![Row::new(vec![pattern], *body)]))
        }
        other => {
            *term = other;
            None
        }
    }
}

fn with_rows(scrutinee: Term, mut rows: Vec<Row>) -> Term {
    match rows.as_mut_slice() {
        [only] => {
            let body = std::mem::replace(&mut only.body, Term::Hole);
            Term::let_in(
                LetKind::Plain,
                only.alternatives[0].remove(0),
                scrutinee,
                body,
            )
        }
        _ => Term::Match(vec![scrutinee], rows),
    }
}

/// Moves a match on a field into the pattern that binds the field, if nothing else uses it.
fn nest_patterns(term: &mut Term) {
    /// Each level is repeated in all the rows below it.
    const DEEPEST: usize = 4;

    /// Gives the depth of the term's patterns.
    fn nest(term: &mut Term, uses: &FxHashMap<Local, usize>) -> usize {
        let Some((mut scrutinee, rows)) = take_rows(term) else {
            each_child(term, &mut |child| _ = nest(child, uses));
            return 0;
        };
        nest(&mut scrutinee, uses);
        let (mut nested, mut deepest) = (Vec::new(), 0);
        for mut row in rows {
            let depth = nest(&mut row.body, uses);
            let bound = variables(&mut row);
            let Some((inner, inner_rows)) = take_rows(&mut row.body) else {
                nested.push(row);
                continue;
            };
            let is_field =
                matches!(&inner, Term::Local(name) if bound.contains(name) && uses[name] == 1);
            if !is_field || depth >= DEEPEST || inner_rows.is_empty() {
                nested.push(Row {
                    body: with_rows(inner, inner_rows),
                    ..row
                });
                continue;
            }
            deepest = deepest.max(depth);
            for Row { alternatives, body } in inner_rows {
                let mut pattern = row.alternatives[0][0].clone();
                each_variable(&mut pattern, &mut |part| {
                    if matches!((&*part, &inner), (Pattern::Var(name), Term::Local(field)) if name == field)
                    {
                        *part = alternatives[0][0].clone();
                    }
                });
                nested.push(Row::new(vec![pattern], body));
            }
        }
        *term = with_rows(scrutinee, nested);
        deepest + 1
    }

    let uses = uses(term);
    nest(term, &uses);
}

fn is_default(row: &Row) -> bool {
    row.alternatives[0]
        .iter()
        .all(|pattern| *pattern == Pattern::Wild)
}

/// Turns a match whose arms go on to match the same variables into one match on all of them.
/// Only in tail position: inside a scope the type of a later scrutinee may be unknown, and Rocq then
/// abstracts over it, so that the result is no longer equal by computation.
fn merge_matches(term: &mut Term) {
    match term {
        Term::Let(_, _, _, body) | Term::Infix(Infix::Then, _, body) => merge_matches(body),
        Term::If(_, yes, no) => [yes, no].into_iter().for_each(|arm| merge_matches(arm)),
        Term::Match(_, rows) => rows.iter_mut().for_each(|row| merge_matches(&mut row.body)),
        _ => {}
    }
    let Term::Match(scrutinees, rows) = term else {
        return;
    };
    let inner = rows
        .iter_mut()
        .filter(|row| !is_default(row))
        .find_map(|row| {
            let bound = variables(row);
            let is_outer = |term: &Term| matches!(term, Term::Local(name) if !bound.contains(name));
            match &row.body {
                Term::Match(inner, rows) if !rows.is_empty() && inner.iter().all(is_outer) => {
                    Some(inner.clone())
                }
                _ => None,
            }
        });
    let Some(inner) = inner.filter(|inner| inner.iter().all(|term| !scrutinees.contains(term)))
    else {
        return;
    };
    let absurd = Term::lib("Approx", "bottom");
    let gathers = !rows.iter().any(is_default);
    let mut gathered = false;
    let mut merged = Vec::new();
    for mut row in std::mem::take(rows) {
        let expands = !is_default(&row);
        let outer = row.alternatives.remove(0);
        let rest = match row.body {
            Term::Match(own, rest) if expands && own == inner && !rest.is_empty() => rest,
            body => vec![Row::new(vec![Pattern::Wild; inner.len()], body)],
        };
        for mut row in rest {
            if gathers && is_default(&row) && row.body == absurd {
                gathered = true;
            } else {
                row.alternatives[0].splice(..0, outer.iter().cloned());
                merged.push(row);
            }
        }
    }
    scrutinees.extend(inner);
    if gathered {
        merged.push(Row::new(vec![Pattern::Wild; scrutinees.len()], absurd));
    }
    *rows = merged;
}
