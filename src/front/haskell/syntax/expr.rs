//! Expressions, guards and comprehensions.

use super::literal::Constant;
use super::parse::{Parsed, fields, is_comment, parts};
use super::tree::{Clause, Expr, ExprKind, Function, Group, Link, Name, Pattern, Rhs};
use crate::diagnostic::Span;
use crate::front::haskell::error::{Problem, Result, over_limit};
use crate::typed::limits;
use tree_sitter::Node;

fn list(elements: Vec<Expr>, span: Span) -> Expr {
    elements
        .into_iter()
        .rfold(Expr::base("Nil", Vec::new(), span), |rest, first| {
            Expr::base("Cons", vec![first, rest], span)
        })
}

impl Parsed<'_> {
    pub fn expr(&self, node: Node) -> Expr {
        self.known_expr(node).unwrap_or_else(|error| Expr {
            kind: ExprKind::Refused(error),
            span: self.span(node),
        })
    }

    fn exprs(&self, nodes: Vec<Node>) -> Vec<Expr> {
        nodes.into_iter().map(|node| self.expr(node)).collect()
    }

    fn known_expr(&self, node: Node) -> Result<Expr> {
        let span = self.span(node);
        let field = |name: &str| self.field(node, name).map(|part| self.expr(part));
        let kind = match node.kind() {
            "parens" => return Ok(self.expr(self.only_part(node)?)),
            "literal" => match self.constant(self.only_part(node)?)? {
                Constant::Single(literal) => ExprKind::Literal(literal),
                Constant::Text(text) => {
                    let characters = text.into_iter().map(|literal| Expr {
                        kind: ExprKind::Literal(literal),
                        span,
                    });
                    return Ok(Expr::base(
                        "string",
                        vec![list(characters.collect(), span)],
                        span,
                    ));
                }
            },
            "apply" => ExprKind::Apply(Box::new(field("function")?), vec![field("argument")?]),
            "infix" | "negation" => {
                let mut links = Vec::new();
                self.links(node, &mut links)?;
                ExprKind::Chain(links)
            }
            "left_section" => {
                ExprKind::Apply(Box::new(field("operator")?), vec![field("left_operand")?])
            }
            "right_section" => return Ok(Expr::base("flip", self.exprs(parts(node)), span)),
            "lambda" => ExprKind::Function(vec![Clause {
                patterns: self.patterns(self.field(node, "patterns")?)?,
                rhs: Rhs::Value(field("expression")?),
            }]),
            "lambda_case" => ExprKind::Function(self.alternatives(node)?),
            "case" => {
                let subject = parts(node)
                    .first()
                    .map(|subject| self.expr(*subject))
                    .ok_or_else(|| self.refuse(node))?;
                ExprKind::Apply(
                    Box::new(Expr {
                        kind: ExprKind::Function(self.alternatives(node)?),
                        span,
                    }),
                    vec![subject],
                )
            }
            "conditional" => {
                return Ok(Expr::of(
                    Rhs::First(vec![
                        Rhs::Value(field("then")?).provided(field("if")?),
                        Rhs::Value(field("else")?),
                    ]),
                    span,
                ));
            }
            "multi_way_if" => return Ok(Expr::of(self.rhs(node)?, span)),
            "let_in" => {
                return Ok(Expr::of(
                    self.with_binds(node, Rhs::Value(field("expression")?))?,
                    span,
                ));
            }
            "tuple" => return Ok(self.tuple(node)),
            "list" if parts(node).len() > limits::TERM_DEPTH => {
                return Err(over_limit(
                    "levels in one term",
                    limits::TERM_DEPTH,
                    self.start(node),
                ));
            }
            "list" => return Ok(list(self.exprs(parts(node)), span)),
            "arithmetic_sequence" => {
                let words = [("step", "Then"), ("to", "To")]
                    .into_iter()
                    .filter(|(name, _)| !fields(node, name).is_empty());
                return Ok(Expr::base(
                    &words.fold("enumFrom".to_owned(), |name, (_, word)| name + word),
                    self.exprs(parts(node)),
                    span,
                ));
            }
            "list_comprehension" => {
                let [qualifiers] = fields(node, "qualifiers")[..] else {
                    return Err(self.refuse(node));
                };
                return self.comprehension(
                    field("expression")?,
                    &self.bounded(parts(qualifiers), node)?,
                    list(Vec::new(), span),
                );
            }
            "signature" => ExprKind::Typed(
                Box::new(field("expression")?),
                self.signature(self.field(node, "type")?)?,
            ),
            "record" => {
                let update = |(name, given): (Name, Option<Node>)| {
                    let value = given.map_or_else(
                        || Expr::name(Name::plain(&name.text, name.span)),
                        |given| self.expr(given),
                    );
                    (name, value)
                };
                ExprKind::Record(
                    Box::new(field("expression")?),
                    self.record_fields(node, "expression")?
                        .into_iter()
                        .map(update)
                        .collect(),
                )
            }
            _ => ExprKind::Name(self.name(node)?),
        };
        Ok(Expr { kind, span })
    }

    /// With parts left out, as in `(x,)`, it is a lambda. As in GHC, the other parts stand inside that.
    fn tuple(&self, node: Node) -> Expr {
        let (span, mut slots) = (self.span(node), vec![None]);
        for child in node.children(&mut node.walk()) {
            match slots.last_mut() {
                _ if child.kind() == "," => slots.push(None),
                Some(slot) if child.is_named() && !is_comment(child) => {
                    *slot = Some(self.expr(child))
                }
                _ => {}
            }
        }
        let (whole, mut patterns) = (Expr::name(Name::tuple(slots.len(), span)), Vec::new());
        let parts = slots.into_iter().map(|slot| {
            slot.unwrap_or_else(|| {
                let name = Name::plain(format!("x {}", patterns.len()), span);
                patterns.push(Pattern::var(name.clone()));
                Expr::name(name)
            })
        });
        let value = whole.apply(parts.collect(), span);
        if patterns.is_empty() {
            return value;
        }
        Expr {
            kind: ExprKind::Function(vec![Clause {
                patterns,
                rhs: Rhs::Value(value),
            }]),
            span,
        }
    }

    /// The parser groups operators without regard to their fixity, so only their order is kept.
    fn links(&self, node: Node, links: &mut Vec<Link<Expr>>) -> Result<()> {
        match node.kind() {
            "infix" => {
                let left = self.field(node, "left_operand")?;
                if matches!(
                    left.kind(),
                    "lambda" | "conditional" | "let_in" | "signature"
                ) {
                    return Err(Problem::Syntax(
                        "put parentheses around this, or around what it is meant to end with",
                    )
                    .at(self.start(left)));
                }
                self.links(left, links)?;
                links.push(Link::Operator(self.name(self.field(node, "operator")?)?));
                self.links(self.field(node, "right_operand")?, links)?;
            }
            "negation" => {
                links.push(Link::Minus(self.span(node)));
                self.links(self.only_part(node)?, links)?;
            }
            _ => links.push(Link::Operand(self.expr(node))),
        }
        Ok(())
    }

    fn alternatives(&self, node: Node) -> Result<Vec<Clause>> {
        let clause = |row: Node| {
            Ok(Clause {
                patterns: vec![self.pattern(self.field(row, "pattern")?)?],
                rhs: self.rhs(row)?,
            })
        };
        let rows = self.bounded(parts(self.field(node, "alternatives")?), node)?;
        if rows.is_empty() {
            return Err(self.refuse(node));
        }
        rows.into_iter().map(clause).collect()
    }

    /// The guarded bodies of a clause, under its `where`.
    pub fn rhs(&self, node: Node) -> Result<Rhs> {
        let guarded = |body: Node| {
            let value = Rhs::Value(self.expr(self.field(body, "expression")?));
            let guards = self.bounded(
                fields(body, "guards").into_iter().flat_map(parts).collect(),
                body,
            )?;
            guards
                .into_iter()
                .try_rfold(value, |rhs, guard| self.guard(guard, rhs))
        };
        let mut bodies: Vec<Rhs> = self
            .bounded(fields(node, "match"), node)?
            .into_iter()
            .map(guarded)
            .collect::<Result<_>>()?;
        self.with_binds(
            node,
            if bodies.len() == 1 {
                bodies.remove(0)
            } else {
                Rhs::First(bodies)
            },
        )
    }

    fn guard(&self, node: Node, rhs: Rhs) -> Result<Rhs> {
        Ok(match node.kind() {
            "boolean" => rhs.provided(self.expr(self.only_part(node)?)),
            "pattern_guard" => Rhs::Guard(
                self.pattern(self.field(node, "pattern")?)?,
                self.expr(self.field(node, "expression")?),
                Box::new(rhs),
            ),
            "let" => self.with_binds(node, rhs)?,
            _ => return Err(self.refuse(node)),
        })
    }

    fn with_binds(&self, node: Node, rhs: Rhs) -> Result<Rhs> {
        Ok(match fields(node, "binds").first() {
            Some(binds) => Rhs::Let(self.local_group(*binds)?, Box::new(rhs)),
            None => rhs,
        })
    }

    /// The elements in front of `rest`. Each generator is a local function, which takes a step for
    /// each cell of its list.
    fn comprehension(&self, element: Expr, qualifiers: &[Node], rest: Expr) -> Result<Expr> {
        let Some((first, others)) = qualifiers.split_first() else {
            let span = element.span;
            return Ok(Expr::base("Cons", vec![element, rest], span));
        };
        let span = self.span(*first);
        if first.kind() != "generator" {
            let passed = self.guard(
                *first,
                Rhs::Value(self.comprehension(element, others, rest.clone())?),
            )?;
            return Ok(Expr::of(Rhs::First(vec![passed, Rhs::Value(rest)]), span));
        }
        // No name of the user's has a space, and no other generator has this place.
        let [each, tail, more] =
            ["each", "xs", "more"].map(|word| Name::plain(format!("{word} {}", span.start), span));
        let again = Expr::name(each.clone()).apply(vec![Expr::name(tail.clone())], span);
        let cell = |head: Pattern| {
            vec![Pattern::base(
                "Cons",
                vec![head, Pattern::var(tail.clone())],
                span,
            )]
        };
        let group = |function: Function| Group {
            functions: vec![function],
            patterns: Vec::new(),
        };
        let later = Function::new(
            more.clone(),
            vec![Clause {
                patterns: Vec::new(),
                rhs: Rhs::Value(again.clone()),
            }],
        );
        let step = Rhs::Let(
            group(later),
            Box::new(Rhs::Value(self.comprehension(
                element,
                others,
                Expr::name(more),
            )?)),
        );
        let clauses = vec![
            Clause {
                patterns: vec![Pattern::base("Nil", Vec::new(), span)],
                rhs: Rhs::Value(rest),
            },
            Clause {
                patterns: cell(self.pattern(self.field(*first, "pattern")?)?),
                rhs: step,
            },
            Clause {
                patterns: cell(Pattern::wild(span)),
                rhs: Rhs::Value(again),
            },
        ];
        let start = Expr::name(each.clone())
            .apply(vec![self.expr(self.field(*first, "expression")?)], span);
        Ok(Expr::of(
            Rhs::Let(
                group(Function::new(each, clauses)),
                Box::new(Rhs::Value(start)),
            ),
            span,
        ))
    }
}
