//! Parses what Rocq prints.

use super::term::{Arm, Binder, Member, Sort, Term};
use pest::Parser;
use std::rc::Rc;

#[derive(pest_derive::Parser)]
#[grammar = "front/rocq/printed/grammar.pest"]
struct Grammar;

type Pair<'a> = pest::iterators::Pair<'a, Rule>;

/// The names in the declaration of a type.
pub struct Declared {
    pub name: String,
    pub params: usize,
    pub ctors: Vec<String>,
    /// Those of a record, with `_` for a field that has none.
    pub fields: Option<Vec<String>>,
}

pub fn whole_term(text: &str) -> Option<Rc<Term>> {
    term(Grammar::parse(Rule::whole_term, text).ok()?.next()?)
}

/// The term with which a text begins.
pub fn first_term(text: &str) -> Option<Rc<Term>> {
    term(Grammar::parse(Rule::first_term, text).ok()?.next()?)
}

/// Types that are declared together.
pub fn inductives(text: &str) -> Option<Vec<Declared>> {
    let declared = |pair: Pair| {
        let parts = Vec::from_iter(pair.into_inner());
        let first_names = |parts: &[Pair], rule: Rule| -> Vec<String> {
            let matching = parts.iter().filter(|part| part.as_rule() == rule);
            matching
                .filter_map(|part| Some(part.clone().into_inner().next()?.as_str().to_owned()))
                .collect()
        };
        let record = parts.iter().find(|part| part.as_rule() == Rule::record);
        Some(Declared {
            name: parts.first()?.as_str().to_owned(),
            params: binders(&parts)?.len(),
            ctors: [Rule::record, Rule::constructor]
                .iter()
                .flat_map(|rule| first_names(&parts, *rule))
                .collect(),
            fields: record.map(|record| {
                first_names(&Vec::from_iter(record.clone().into_inner()), Rule::field)
            }),
        })
    };
    Grammar::parse(Rule::inductives, text)
        .ok()?
        .map(declared)
        .collect()
}

/// A cast says nothing that evaluation needs.
fn parts(pair: Pair) -> Vec<Pair> {
    pair.into_inner()
        .filter(|part| part.as_rule() != Rule::cast)
        .collect()
}

/// Each with its value, if it is a `let`.
fn binders(pairs: &[Pair]) -> Option<Vec<(Binder, Option<Rc<Term>>)>> {
    let mut all = Vec::new();
    for pair in pairs
        .iter()
        .filter(|pair| matches!(pair.as_rule(), Rule::group | Rule::ungrouped))
    {
        let (names, terms): (Vec<Pair>, Vec<Pair>) = parts(pair.clone())
            .into_iter()
            .partition(|part| part.as_rule() == Rule::name);
        let terms: Vec<Rc<Term>> = terms.into_iter().map(term).collect::<Option<_>>()?;
        for name in names {
            all.push((
                Binder {
                    name: name.as_str().to_owned(),
                    ty: terms.first()?.clone(),
                },
                terms.get(1).cloned(),
            ));
        }
    }
    Some(all)
}

fn bound(pairs: &[Pair], form: fn(Binder, Rc<Term>) -> Term, body: &Pair) -> Option<Rc<Term>> {
    let bind = |body: Rc<Term>, (binder, value): (Binder, Option<Rc<Term>>)| match value {
        Some(value) => Rc::new(Term::Let(binder, value, body)),
        None => Rc::new(form(binder, body)),
    };
    Some(binders(pairs)?.into_iter().rfold(term(body.clone())?, bind))
}

fn term(pair: Pair) -> Option<Rc<Term>> {
    let (rule, text) = (pair.as_rule(), pair.as_str());
    let parts = parts(pair);
    let at = |index: usize| term(parts.get(index)?.clone());
    Some(Rc::new(match rule {
        Rule::name => match text {
            "_" => Term::Hole,
            "Prop" | "SProp" => Term::Sort(Sort::Prop),
            "Set" => Term::Sort(Sort::Set),
            "Type" => Term::Sort(Sort::Type),
            _ => Term::Name(text.to_owned()),
        },
        Rule::application if parts.len() == 1 => return at(0),
        Rule::application => Term::App(at(0)?, (1..parts.len()).map(at).collect::<Option<_>>()?),
        Rule::fun => return bound(&parts, Term::Fun, parts.last()?),
        Rule::forall => return bound(&parts, Term::Forall, parts.last()?),
        Rule::let_in => Term::Let(
            Binder {
                name: parts[0].as_str().to_owned(),
                ty: at(1)?,
            },
            at(2)?,
            at(3)?,
        ),
        Rule::let_fix => {
            let fix = at(0)?;
            let Term::Fix(members, meant) = &*fix else {
                return None;
            };
            let Member { name, ty, .. } = members[*meant].clone();
            Term::Let(Binder { name, ty }, fix, at(1)?)
        }
        Rule::fix => {
            let members = parts.iter().filter(|part| part.as_rule() == Rule::member);
            let members: Vec<Member> = members.cloned().map(member).collect::<Option<_>>()?;
            let meant = members
                .iter()
                .position(|member| Some(member.name.as_str()) == parts.last().map(Pair::as_str));
            Term::Fix(members, meant.unwrap_or(0))
        }
        Rule::matching => Term::Match(
            at(0)?,
            parts[2..].iter().cloned().map(arm).collect::<Option<_>>()?,
        ),
        _ => return None,
    }))
}

fn member(pair: Pair) -> Option<Member> {
    let parts = parts(pair);
    let [.., result, body] = &parts[..] else {
        return None;
    };
    let structural = parts.iter().find(|part| part.as_rule() == Rule::structural);
    let structural = structural.map(|part| part.clone().into_inner().as_str());
    let params = binders(&parts)?
        .into_iter()
        .filter(|(_, value)| value.is_none());
    Some(Member {
        name: parts[0].as_str().to_owned(),
        ty: bound(&parts, Term::Forall, result)?,
        body: bound(&parts, Term::Fun, body)?,
        decreasing: Vec::from_iter(params)
            .iter()
            .rposition(|(binder, _)| Some(binder.name.as_str()) == structural)
            .unwrap_or(0),
    })
}

fn arm(pair: Pair) -> Option<Arm> {
    let parts = parts(pair);
    let [ctor, names @ .., body] = &parts[..] else {
        return None;
    };
    Some(Arm {
        ctor: ctor.as_str().to_owned(),
        names: names.iter().map(|name| name.as_str().to_owned()).collect(),
        body: term(body.clone())?,
    })
}
