//! A whole file: its header, its imports, and its declarations with their claims.

use super::group::Gathered;
use super::parse::{Parsed, fields, has_token, parts};
use super::pragma::{self, Pragma};
use super::text::Prepared;
use super::tree::Claim;
use super::tree::{Expr, Function, Import, Listed, Module, Name, Pattern};
use crate::diagnostic::{FileId, Span};
use crate::front::haskell::error::{Problem, Result, over_limit};
use crate::typed::limits;
use std::collections::VecDeque;
use tree_sitter::Node;

pub fn read_module(file: FileId, source: &str, is_literate: bool) -> Result<Module> {
    let text = Prepared::whole(file, source, is_literate);
    if is_literate && text.text.trim().is_empty() && !source.trim().is_empty() {
        return Err(Problem::Syntax("the code of a `.lhs` file follows `>`, or stands between `\\begin{code}` and `\\end{code}`").at(text.span(0..0)));
    }
    let parsed = Parsed::new(&text, source)?;
    let root = parsed.tree.root_node();
    let mut reading = Reading {
        parsed: &parsed,
        pragmas: parsed.pragmas().into(),
        module: Module {
            extensions: parsed.extensions()?,
            ..Module::default()
        },
    };
    if let Some(header) = parts(root).into_iter().find(|part| part.kind() == "header") {
        reading.module.name = Some(parsed.module_name(parsed.field(header, "module")?));
        reading.module.exports = fields(header, "exports")
            .first()
            .map(|list| parsed.listed(*list))
            .transpose()?;
    }
    for import in fields(root, "imports").into_iter().flat_map(parts) {
        reading.module.imports.push(parsed.import(import)?);
    }
    let functions = reading.declarations(root)?;
    reading.module.functions.extend(functions);
    reading.take_pragmas(u32::MAX, false);
    Ok(reading.module)
}

fn whole(file: FileId, source: &str) -> Result<Prepared> {
    let text = Prepared::whole(file, source, false);
    match source.len() > limits::DEFINITION_SIZE {
        true => Err(over_limit(
            "bytes in one call or demand",
            limits::DEFINITION_SIZE,
            text.span(0..0),
        )),
        false => Ok(text),
    }
}

pub fn read_expr(file: FileId, source: &str) -> Result<Expr> {
    let text = whole(file, source)?;
    pragma::expression(&text, 0..text.text.len(), source)
}

pub fn read_pattern(file: FileId, source: &str) -> Result<Pattern> {
    let text = whole(file, source)?;
    pragma::fragment(
        &text,
        0..text.text.len(),
        source,
        ["it (", " ) = it\n"],
        |parsed, node| parsed.any_pattern(node),
    )
}

struct Reading<'p> {
    parsed: &'p Parsed<'p>,
    /// Those that are still ahead.
    pragmas: VecDeque<(Span, Pragma)>,
    module: Module,
}

impl Reading<'_> {
    /// The functions in the body of a file, a class or an instance.
    fn declarations(&mut self, owner: Node) -> Result<Vec<Function>> {
        let (parsed, mut gathered) = (self.parsed, Gathered::default());
        for node in fields(owner, "declarations").into_iter().flat_map(parts) {
            let extent = parsed.extent(node);
            let is_value = matches!(node.kind(), "function" | "bind" | "signature");
            if is_value && node.byte_range().len() > limits::DEFINITION_SIZE {
                return Err(over_limit(
                    "bytes in one definition",
                    limits::DEFINITION_SIZE,
                    parsed.start(node),
                ));
            }
            let outcome = if is_value {
                parsed.gather(node, &mut gathered).map(|about| {
                    let claims = self.take_pragmas(extent.start, !about.is_empty());
                    about.into_iter().for_each(|at| {
                        gathered.group.functions[at]
                            .claims
                            .extend(claims.iter().cloned())
                    });
                })
            } else {
                self.take_pragmas(extent.start, false);
                let methods = self.declarations(node)?;
                parsed.declaration(node, methods, &mut self.module)
            };
            self.take_pragmas(extent.end, false);
            if let Err(error) = outcome {
                // Operators would be grouped wrongly without it.
                if node.kind() == "fixity" {
                    return Err(error);
                }
                let names = fields(node, "name")
                    .into_iter()
                    .filter(|_| !node.kind().contains("instance"))
                    .filter_map(|name| parsed.name(name).ok());
                self.module.refused.push((names.collect(), error));
            }
        }
        Ok(gathered.constants())
    }

    /// Takes the pragmas before an offset. Gives the claims among them, if a function follows.
    fn take_pragmas(&mut self, offset: u32, has_function: bool) -> Vec<Result<Claim>> {
        let mut claims = Vec::new();
        while let Some((span, pragma)) = self
            .pragmas
            .front()
            .is_some_and(|(span, _)| span.start < offset)
            .then(|| self.pragmas.pop_front())
            .flatten()
        {
            match (pragma, has_function) {
                (Pragma::Claim(claim), true) => claims.push(claim),
                (Pragma::Claim(_), false) => self.module.refused.push((Vec::new(), Problem::Claim("this claim is about no function", "put it before the signature or the first equation of a top-level function or a method").at(span))),
                (Pragma::Definitions(Ok(functions)), _) => self.module.helpers.extend(functions),
                (Pragma::Definitions(Err(error)), _) => self.module.refused.push((Vec::new(), error)),
            }
        }
        claims
    }
}

impl Parsed<'_> {
    fn import(&self, node: Node) -> Result<Import> {
        let module = self.field(node, "module")?;
        Ok(Import {
            module: Name::plain(self.module_name(module), self.span(module)),
            alias: fields(node, "alias")
                .first()
                .map(|alias| self.module_name(*alias)),
            is_qualified: has_token(node, "qualified"),
            is_hiding: has_token(node, "hiding"),
            names: fields(node, "names")
                .first()
                .map(|list| self.listed(*list))
                .transpose()?,
        })
    }

    fn listed(&self, list: Node) -> Result<Vec<Listed>> {
        let entry = |node: Node| {
            let first = *parts(node).first().ok_or_else(|| self.refuse(node))?;
            if node.kind() == "module_export" {
                return Ok(Listed::Module(self.module_name(first)));
            }
            let name = self.name(first)?;
            let members = Vec::from_iter(fields(node, "children").into_iter().flat_map(parts));
            Ok(match fields(node, "type").is_empty() {
                true => Listed::Value(name),
                false if members.iter().any(|member| member.kind() == "all_names") => {
                    Listed::Type(name, None)
                }
                false => Listed::Type(
                    name,
                    Some(
                        members
                            .into_iter()
                            .map(|member| Ok(self.name(member)?.text))
                            .collect::<Result<_>>()?,
                    ),
                ),
            })
        };
        parts(list).into_iter().map(entry).collect()
    }
}
