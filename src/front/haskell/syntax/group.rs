//! Gathers equations and signatures into functions.

use super::parse::{Parsed, fields, parts};
use super::tree::{Clause, Function, Group, Name, Pattern};
use super::tree::{Expr, Rhs};
use crate::front::haskell::error::{Problem, Result, over_limit};
use crate::typed::limits;
use std::collections::HashMap;
use tree_sitter::Node;

/// A group under construction.
#[derive(Default)]
pub struct Gathered {
    pub group: Group,
    positions: HashMap<String, usize>,
    /// The function that the last declaration was about.
    last: Option<usize>,
}

impl Gathered {
    /// Outside a function, each variable of a pattern binding is a constant that matches the pattern.
    pub fn constants(mut self) -> Vec<Function> {
        for (pattern, rhs) in std::mem::take(&mut self.group.patterns) {
            for name in pattern.variables() {
                let value = Rhs::Guard(
                    pattern.clone(),
                    Expr::of(rhs.clone(), pattern.span),
                    Box::new(Rhs::Value(Expr::name(name.clone()))),
                );
                let at = self.function(name);
                let function = &mut self.group.functions[at];
                function.clauses = match function.is_defined() {
                    true => Err(Problem::Duplicate(name.text.clone()).at(name.span)),
                    false => Ok(vec![Clause {
                        patterns: Vec::new(),
                        rhs: value,
                    }]),
                };
            }
        }
        self.group.functions
    }

    fn function(&mut self, name: &Name) -> usize {
        *self.positions.entry(name.text.clone()).or_insert_with(|| {
            self.group
                .functions
                .push(Function::new(name.clone(), Vec::new()));
            self.group.functions.len() - 1
        })
    }
}

impl Parsed<'_> {
    pub fn local_group(&self, node: Node) -> Result<Group> {
        let mut gathered = Gathered::default();
        self.bounded(parts(node), node)?
            .into_iter()
            .try_for_each(|declaration| self.gather(declaration, &mut gathered).map(drop))?;
        Ok(gathered.group)
    }

    /// Adds a signature, an equation or a pattern binding. Gives the functions that it is about.
    pub fn gather(&self, node: Node, gathered: &mut Gathered) -> Result<Vec<usize>> {
        let (extent, before) = (self.extent(node), gathered.last.take());
        match node.kind() {
            "signature" => {
                let names = fields(node, "names")
                    .into_iter()
                    .flat_map(parts)
                    .chain(fields(node, "name"));
                let names: Vec<Name> = names.map(|name| self.name(name)).collect::<Result<_>>()?;
                for name in &names {
                    let at = gathered.function(name);
                    let function = &mut gathered.group.functions[at];
                    let again = function
                        .signature
                        .is_some()
                        .then(|| Problem::Duplicate(name.text.clone()).at(name.span));
                    function.signature =
                        Some(again.map_or_else(|| self.signature(self.field(node, "type")?), Err));
                    if names.len() == 1 && !function.is_defined() {
                        (function.extent, gathered.last) = (extent, Some(at));
                    }
                }
                Ok(names.iter().map(|name| gathered.function(name)).collect())
            }
            "bind" if fields(node, "name").is_empty() => {
                gathered
                    .group
                    .patterns
                    .push((self.pattern(self.field(node, "pattern")?)?, self.rhs(node)?));
                Ok(Vec::new())
            }
            "bind" | "function" => {
                let (name, patterns) = self.head(node)?;
                let at = gathered.function(&name);
                let function = &mut gathered.group.functions[at];
                let clause = patterns
                    .into_iter()
                    .map(|pattern| self.pattern(pattern))
                    .collect::<Result<Vec<Pattern>>>()
                    .and_then(|patterns| {
                        Ok(Clause {
                            patterns: self.bounded(patterns, node)?,
                            rhs: self.rhs(node)?,
                        })
                    });
                function.extent = if before == Some(at) {
                    function.extent.to(extent)
                } else {
                    extent
                };
                if !function.is_defined() {
                    function.name = name.clone();
                }
                if let Ok(clauses) = &mut function.clauses
                    && let Err(error) = add(clauses, clause, &name, before == Some(at))
                {
                    function.clauses = Err(error);
                }
                gathered.last = Some(at);
                Ok(vec![at])
            }
            _ => Err(self.refuse(node)),
        }
    }

    /// The name and the parameters on the left of an equation.
    fn head<'n>(&self, node: Node<'n>) -> Result<(Name, Vec<Node<'n>>)> {
        let infix = if node.kind() == "infix" {
            Some(node)
        } else {
            parts(node).into_iter().find(|part| part.kind() == "infix")
        };
        let (name, mut patterns) = match (
            fields(node, "name").first(),
            fields(node, "parens").first(),
            infix,
        ) {
            (Some(name), ..) => (self.name(*name)?, Vec::new()),
            (_, Some(inner), _) => self.head(*inner)?,
            (.., Some(infix)) => (
                self.name(self.field(infix, "operator")?)?,
                vec![
                    self.field(infix, "left_operand")?,
                    self.field(infix, "right_operand")?,
                ],
            ),
            _ => return Err(self.refuse(node)),
        };
        patterns.extend(fields(node, "patterns").into_iter().flat_map(parts));
        Ok((name, patterns))
    }
}

fn add(
    clauses: &mut Vec<Clause>,
    clause: Result<Clause>,
    name: &Name,
    is_adjacent: bool,
) -> Result<()> {
    let clause = clause?;
    let found = clause.patterns.len();
    match clauses.first().map(|first| first.patterns.len()) {
        Some(expected) if expected == 0 || !is_adjacent => {
            return Err(Problem::Duplicate(name.text.clone()).at(name.span));
        }
        Some(expected) if expected != found => {
            return Err(Problem::Arity {
                name: name.text.clone(),
                expected,
                found,
            }
            .at(name.span));
        }
        _ if clauses.len() == limits::WIDTH => {
            return Err(over_limit(
                "equations of one function",
                limits::WIDTH,
                name.span,
            ));
        }
        _ => clauses.push(clause),
    }
    Ok(())
}
