//! Patterns and types.

use super::literal::Constant;
use super::parse::{Parsed, descendants, fields, parts};
use super::tree::{ARROW, Link, Literal, Name, Pattern, PatternKind, Signature, Type};
use crate::diagnostic::Span;
use crate::front::haskell::error::Construct;
use crate::front::haskell::error::{Problem, Result, over_limit};
use crate::typed::limits;
use tree_sitter::Node;

fn list(elements: Vec<Pattern>, span: Span) -> Pattern {
    elements
        .into_iter()
        .rfold(Pattern::base("Nil", Vec::new(), span), |rest, first| {
            Pattern::base("Cons", vec![first, rest], span)
        })
}

impl Parsed<'_> {
    pub fn patterns(&self, node: Node) -> Result<Vec<Pattern>> {
        self.bounded(parts(node), node)?
            .into_iter()
            .map(|part| self.pattern(part))
            .collect()
    }

    /// One in a file.
    pub fn pattern(&self, node: Node) -> Result<Pattern> {
        if descendants(node)
            .filter(|(part, _)| part.is_named())
            .count()
            > 4 * limits::PATTERN_DEPTH
        {
            return Err(over_limit(
                "levels in one pattern",
                limits::PATTERN_DEPTH,
                self.start(node),
            ));
        }
        self.any_pattern(node)
    }

    pub fn any_pattern(&self, node: Node) -> Result<Pattern> {
        let span = self.span(node);
        let inner = || self.any_pattern(self.field(node, "pattern")?).map(Box::new);
        let all = || {
            parts(node)
                .into_iter()
                .map(|part| self.any_pattern(part))
                .collect::<Result<Vec<_>>>()
        };
        let kind = match node.kind() {
            "parens" => return self.any_pattern(self.only_part(node)?),
            "wildcard" => PatternKind::Wild,
            "variable" => PatternKind::Var(self.name(node)?),
            "prefix_id" if self.only_part(node)?.kind() == "operator" => {
                PatternKind::Var(self.name(node)?)
            }
            "literal" => match self.constant(self.only_part(node)?)? {
                Constant::Single(literal) => PatternKind::Literal(literal),
                Constant::Text(text) => {
                    return Ok(list(
                        text.into_iter()
                            .map(|literal| Pattern {
                                kind: PatternKind::Literal(literal),
                                span,
                            })
                            .collect(),
                        span,
                    ));
                }
            },
            "negation" => match self.constant(self.only_part(node)?)? {
                Constant::Single(Literal::Number(number)) => {
                    PatternKind::Literal(Literal::Number(-number))
                }
                _ => return Err(self.refuse(node)),
            },
            "apply" => match self.any_pattern(self.field(node, "function")?)?.kind {
                PatternKind::Con(name, mut fields) => {
                    fields.push(self.any_pattern(self.field(node, "argument")?)?);
                    PatternKind::Con(name, fields)
                }
                _ => return Err(Problem::Expected("a constructor").at(span)),
            },
            "infix" => {
                let mut links = Vec::new();
                self.pattern_links(node, &mut links)?;
                PatternKind::Chain(links)
            }
            "tuple" => PatternKind::Con(Name::tuple(parts(node).len(), span), all()?),
            "list" if parts(node).len() > limits::TERM_DEPTH => {
                return Err(over_limit(
                    "levels in one term",
                    limits::TERM_DEPTH,
                    self.start(node),
                ));
            }
            "list" => return Ok(list(all()?, span)),
            "as" => PatternKind::As(self.name(self.field(node, "bind")?)?, inner()?),
            "irrefutable" => PatternKind::Lazy(inner()?),
            "strict" => PatternKind::Bang(inner()?),
            "signature" => PatternKind::Typed(inner()?, self.signature(self.field(node, "type")?)?),
            "record" => {
                let field = |(name, given): (Name, Option<Node>)| {
                    let pattern = given.map_or_else(
                        || Ok(Pattern::var(Name::plain(&name.text, name.span))),
                        |given| self.any_pattern(given),
                    );
                    Ok((name, pattern?))
                };
                PatternKind::Record(
                    self.name(self.field(node, "constructor")?)?,
                    self.record_fields(node, "pattern")?
                        .into_iter()
                        .map(field)
                        .collect::<Result<_>>()?,
                )
            }
            _ => PatternKind::Con(self.name(node)?, Vec::new()),
        };
        Ok(Pattern { kind, span })
    }

    /// The fields in braces, each with its `part` unless it is a pun. `..` stands for the others, if
    /// the constructor is this file's.
    pub fn record_fields<'n>(
        &self,
        node: Node<'n>,
        part: &str,
    ) -> Result<Vec<(Name, Option<Node<'n>>)>> {
        let (written, mut all) = (parts(node), Vec::<(Name, Option<Node>)>::new());
        for field in &written[1..] {
            if self.text(*field) != ".." {
                all.push((
                    self.name(self.field(*field, "field")?)?,
                    fields(*field, part).first().copied(),
                ));
                continue;
            }
            let declared = self.records().get(self.text(written[0])).ok_or_else(|| {
                Construct::Other("`..` for a record of another file".to_owned())
                    .at(self.span(*field))
            })?;
            let others = Vec::from_iter(
                declared
                    .iter()
                    .filter(|name| all.iter().all(|(given, _)| given.text != **name)),
            );
            all.extend(
                others
                    .into_iter()
                    .map(|name| (Name::plain(name, self.span(*field)), None)),
            );
        }
        Ok(all)
    }

    fn pattern_links(&self, node: Node, links: &mut Vec<Link<Pattern>>) -> Result<()> {
        if node.kind() != "infix" {
            links.push(Link::Operand(self.any_pattern(node)?));
            return Ok(());
        }
        self.pattern_links(self.field(node, "left_operand")?, links)?;
        links.push(Link::Operator(self.name(self.field(node, "operator")?)?));
        self.pattern_links(self.field(node, "right_operand")?, links)
    }

    pub fn signature(&self, node: Node) -> Result<Signature> {
        Ok(match node.kind() {
            "forall" => Signature {
                has_forall: true,
                ..self.signature(self.field(node, "type")?)?
            },
            "context" => {
                let mut signature = self.signature(self.field(node, "type")?)?;
                signature.context.extend(self.context(node)?);
                signature
            }
            _ => Signature {
                has_forall: false,
                context: Vec::new(),
                ty: self.ty(node)?,
            },
        })
    }

    /// The constraints of what ends in `=>`.
    pub fn context(&self, node: Node) -> Result<Vec<Type>> {
        let context = self.field(node, "context")?;
        let constraints = if matches!(context.kind(), "tuple" | "unit") {
            parts(context)
        } else {
            vec![context]
        };
        constraints
            .into_iter()
            .map(|constraint| self.ty(constraint))
            .collect()
    }

    pub fn ty(&self, node: Node) -> Result<Type> {
        let span = self.span(node);
        let all = || {
            parts(node)
                .into_iter()
                .map(|part| self.ty(part))
                .collect::<Result<Vec<_>>>()
        };
        Ok(match node.kind() {
            "parens" | "field" => self.ty(self.only_part(node)?)?,
            "variable" => Type::Var(self.name(node)?),
            "apply" => self
                .ty(self.field(node, "constructor")?)?
                .on([self.ty(self.field(node, "argument")?)?]),
            "function" => Type::Con(Name::base(ARROW, span)).on(all()?),
            "list" | "prefix_list" => Type::Con(Name::base("List", span)).on(all()?),
            "tuple" => Type::Con(Name::tuple(parts(node).len(), span)).on(all()?),
            _ => Type::Con(self.name(node)?),
        })
    }
}
