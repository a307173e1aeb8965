//! The names that patterns bind and that definitions use, which decide the order of inference.

use super::tree::{Clause, Expr, ExprKind, Link, Name, Pattern, PatternKind, Rhs};
use petgraph::algo::tarjan_scc;
use petgraph::graph::{DiGraph, NodeIndex};
use std::collections::BTreeSet;

/// Each with whether it is qualified.
pub type Names<'s> = BTreeSet<(bool, &'s str)>;

/// The groups of nodes that reach each other, each after those that it reaches and otherwise in order.
pub fn components(edges: &[Vec<usize>]) -> Vec<Vec<usize>> {
    let mut graph: DiGraph<(), ()> = DiGraph::new();
    edges.iter().for_each(|_| _ = graph.add_node(()));
    for (from, targets) in edges.iter().enumerate() {
        targets
            .iter()
            .rev()
            .for_each(|to| _ = graph.add_edge(NodeIndex::new(from), NodeIndex::new(*to), ()));
    }
    let sorted = |group: Vec<NodeIndex>| {
        Vec::from_iter(BTreeSet::from_iter(group.into_iter().map(NodeIndex::index)))
    };
    tarjan_scc(&graph).into_iter().map(sorted).collect()
}

pub fn in_clauses(clauses: &[Clause]) -> Names<'_> {
    clauses
        .iter()
        .flat_map(|clause| {
            without(
                in_rhs(&clause.rhs),
                clause.patterns.iter().flat_map(Pattern::variables),
            )
        })
        .collect()
}

fn without<'s>(mut names: Names<'s>, bound: impl IntoIterator<Item = &'s Name>) -> Names<'s> {
    bound
        .into_iter()
        .for_each(|name| _ = names.remove(&(false, name.text.as_str())));
    names
}

pub fn in_rhs(rhs: &Rhs) -> Names<'_> {
    match rhs {
        Rhs::Value(value) => in_expr(value),
        Rhs::First(all) => all.iter().flat_map(in_rhs).collect(),
        Rhs::Guard(pattern, value, rest) => {
            &without(in_rhs(rest), pattern.variables()) | &in_expr(value)
        }
        Rhs::Let(group, rest) => {
            let functions = group
                .functions
                .iter()
                .flat_map(|function| &function.clauses)
                .flat_map(|clauses| in_clauses(clauses));
            let used = functions
                .chain(group.patterns.iter().flat_map(|(_, value)| in_rhs(value)))
                .chain(in_rhs(rest));
            let bound = group
                .patterns
                .iter()
                .flat_map(|(pattern, _)| pattern.variables());
            without(
                used.collect(),
                bound.chain(group.functions.iter().map(|function| &function.name)),
            )
        }
    }
}

fn in_expr(expr: &Expr) -> Names<'_> {
    let (mut names, mut waiting) = (Names::new(), vec![expr]);
    while let Some(expr) = waiting.pop() {
        match &expr.kind {
            ExprKind::Name(name) => _ = names.insert((name.qualifier.is_some(), &name.text)),
            ExprKind::Literal(_) | ExprKind::Refused(_) => {}
            ExprKind::Apply(head, args) => waiting.extend(args.iter().chain([&**head])),
            ExprKind::Chain(links) => {
                for link in links {
                    match link {
                        Link::Operand(operand) => waiting.push(operand),
                        Link::Operator(name) => {
                            _ = names.insert((name.qualifier.is_some(), &name.text))
                        }
                        Link::Minus(_) => {}
                    }
                }
            }
            ExprKind::Function(clauses) => names.extend(in_clauses(clauses)),
            ExprKind::Typed(inner, _) => waiting.push(inner),
            ExprKind::Record(whole, fields) => {
                waiting.extend(fields.iter().map(|(_, value)| value).chain([&**whole]))
            }
        }
    }
    names
}

impl Pattern {
    /// The variables that it binds, in order.
    pub fn variables(&self) -> Vec<&Name> {
        match &self.kind {
            PatternKind::Wild | PatternKind::Literal(_) => Vec::new(),
            PatternKind::Var(name) => vec![name],
            PatternKind::Con(_, fields) => fields.iter().flat_map(Pattern::variables).collect(),
            PatternKind::Chain(links) => links
                .iter()
                .flat_map(|link| {
                    if let Link::Operand(operand) = link {
                        operand.variables()
                    } else {
                        Vec::new()
                    }
                })
                .collect(),
            PatternKind::Record(_, fields) => fields
                .iter()
                .flat_map(|(_, field)| field.variables())
                .collect(),
            PatternKind::As(name, inner) => [vec![name], inner.variables()].concat(),
            PatternKind::Lazy(inner) | PatternKind::Bang(inner) | PatternKind::Typed(inner, _) => {
                inner.variables()
            }
        }
    }
}
