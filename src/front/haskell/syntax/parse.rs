//! Runs tree-sitter, and refuses every text of which it has made something by guessing.

use super::mask::masked;
use super::text::Prepared;
use super::tree::Name;
use crate::diagnostic::Span;
use crate::front::haskell::error::{Construct, Error, Problem, Result, over_limit};
use crate::typed::limits;
use std::cell::OnceCell;
use std::collections::HashMap;
use tree_sitter::{Node, Parser, Tree};

const LAYOUT: &str = "check the brackets and the indentation, here and just before";

pub struct Parsed<'t> {
    pub text: &'t Prepared,
    /// The file's own text.
    pub source: &'t str,
    pub tree: Tree,
    records: OnceCell<HashMap<String, Vec<String>>>,
}

pub fn is_comment(node: Node) -> bool {
    matches!(node.kind(), "comment" | "haddock" | "pragma")
}

/// The children that are not punctuation or comments.
pub fn parts(node: Node) -> Vec<Node> {
    node.named_children(&mut node.walk())
        .filter(|part| !is_comment(*part))
        .collect()
}

pub fn fields<'t>(node: Node<'t>, name: &str) -> Vec<Node<'t>> {
    node.children_by_field_name(name, &mut node.walk())
        .filter(|part| part.is_named() && !is_comment(*part))
        .collect()
}

pub fn has_token(node: Node, token: &str) -> bool {
    node.children(&mut node.walk())
        .any(|child| !child.is_named() && child.kind() == token)
}

/// Each node with its depth, in the order of the text.
pub fn descendants(node: Node) -> impl Iterator<Item = (Node, usize)> {
    let mut waiting = vec![(node, 0)];
    std::iter::from_fn(move || {
        let (next, depth) = waiting.pop()?;
        let start = waiting.len();
        waiting.extend(
            next.children(&mut next.walk())
                .map(|child| (child, depth + 1)),
        );
        waiting[start..].reverse();
        Some((next, depth))
    })
}

pub fn tokens(node: Node) -> impl Iterator<Item = Node> {
    descendants(node).map(|(node, _)| node).filter(|node| {
        node.child_count() == 0 && !is_comment(*node) && !node.byte_range().is_empty()
    })
}

impl<'t> Parsed<'t> {
    pub fn new(text: &'t Prepared, source: &'t str) -> Result<Parsed<'t>> {
        let mut parser = Parser::new();
        parser
            .set_language(&tree_sitter_haskell::LANGUAGE.into())
            .expect("the grammar is built for this tree-sitter");
        let tree = parser
            .parse(masked(&text.text), None)
            .expect("nothing cancels the parser");
        let parsed = Parsed {
            text,
            source,
            tree,
            records: OnceCell::new(),
        };
        parsed.check()?;
        Ok(parsed)
    }

    fn check(&self) -> Result<()> {
        let root = self.tree.root_node();
        for (node, depth) in descendants(root) {
            if depth > limits::TERM_DEPTH {
                return Err(over_limit(
                    "levels in one term",
                    limits::TERM_DEPTH,
                    self.start(node),
                ));
            }
            if node.kind() == "cpp" {
                return Err(Construct::Preprocessor.at(self.start(node)));
            }
        }
        if root.has_error() {
            return Err(self
                .control_character()
                .or_else(|| self.faulty_declaration())
                .or_else(|| self.unbalanced())
                .unwrap_or_else(|| self.syntax_error()));
        }
        // A declaration that has swallowed the next has a token as far left as its first.
        for declaration in root
            .child_by_field_name("declarations")
            .map(parts)
            .unwrap_or_default()
        {
            let (first, start) = (self.column(declaration), declaration.start_position().row);
            let is_stray = |token: &Node| {
                token.start_position().row > start
                    && token.start_position().column <= first
                    && !matches!(token.kind(), "}" | ";")
            };
            if let Some(stray) = tokens(declaration).find(is_stray).filter(|_| {
                self.text.text[..declaration.start_byte()]
                    .trim_end_matches(' ')
                    .ends_with('\n')
                    || first == 0
            }) {
                return Err(Problem::Syntax(LAYOUT).at(self.span(stray)));
            }
        }
        Ok(())
    }

    /// The names of the fields of each constructor that has them.
    pub fn records(&self) -> &HashMap<String, Vec<String>> {
        self.records.get_or_init(|| {
            let constructors = descendants(self.tree.root_node())
                .map(|(node, _)| node)
                .filter(|node| matches!(node.kind(), "data_constructor" | "newtype_constructor"));
            let named = |node: Node, kind: &str| {
                Vec::from_iter(
                    descendants(node)
                        .filter(|(part, _)| part.kind() == kind)
                        .map(|(part, _)| self.text(part).to_owned()),
                )
            };
            constructors
                .filter_map(|node| {
                    Some((
                        named(node, "constructor").into_iter().next()?,
                        named(node, "field_name"),
                    ))
                })
                .collect()
        })
    }

    /// How many characters are before a node on its line.
    pub fn column(&self, node: Node) -> usize {
        self.text.text[node.start_byte() - node.start_position().column..node.start_byte()]
            .chars()
            .count()
    }

    fn control_character(&self) -> Option<Box<Error>> {
        let at = self
            .text
            .text
            .find(|character: char| character.is_control() && character != '\n')?;
        Some(
            Problem::Syntax(
                "remove the control character, which may be part of a terminal's colour code",
            )
            .at(self.text.span(at..at)),
        )
    }

    /// The parser may give up on many declarations for the sake of one, so each is tried alone.
    fn faulty_declaration(&self) -> Option<Box<Error>> {
        let mut all = tokens(self.tree.root_node()).peekable();
        if all.peek()?.kind() == "module" {
            all.find(|token| token.kind() == "where")?;
        }
        let line_of = |token: Node| token.start_byte() - token.start_position().column;
        let leading = Vec::from_iter(all.filter(|token| {
            self.text.text[line_of(*token)..token.start_byte()]
                .trim()
                .is_empty()
        }));
        let column = self.column(*leading.first()?);
        let starts = leading
            .into_iter()
            .filter(|token| self.column(*token) == column)
            .map(line_of);
        let bounds = Vec::from_iter(starts.chain([self.text.text.len()]));
        bounds
            .windows(2)
            .filter(|_| bounds.len() > 2)
            .find_map(|ends| {
                let (range, place) = (ends[0]..ends[1], self.text.span(ends[0]..ends[1]));
                let mut alone = Prepared::new(place.file);
                alone.add("\n", place.start as usize);
                alone.quote(self.text, range, "");
                Parsed::new(&alone, self.source).err()
            })
    }

    fn unbalanced(&self) -> Option<Box<Error>> {
        let mut open: Vec<Node> = Vec::new();
        for token in tokens(self.tree.root_node()) {
            match (token.kind(), open.last().map(|last| last.kind())) {
                ("(" | "[", _) => open.push(token),
                (")", Some("(")) | ("]", Some("[")) => _ = open.pop(),
                (")" | "]", _) => {
                    return Some(Problem::Unclosed.at(self.span(open.pop().unwrap_or(token))));
                }
                _ => {}
            }
        }
        Some(Problem::Unclosed.at(self.span(*open.first()?)))
    }

    fn syntax_error(&self) -> Box<Error> {
        let root = self.tree.root_node();
        let wrong = descendants(root)
            .map(|(node, _)| node)
            .find(|node| node.is_error() || node.is_missing())
            .unwrap_or(root);
        // What could be read stands first in a node that has gone wrong.
        let is_read = |child: &Node| {
            !child.has_error()
                && (is_comment(*child)
                    || child.child_count() > 0 && self.column(*child) == self.column(wrong))
        };
        let place = wrong
            .children(&mut wrong.walk())
            .find(|child| !is_read(child))
            .unwrap_or(wrong);
        let kinds = Vec::from_iter(tokens(root).map(|token| token.kind()));
        let has_braces = kinds.first() == Some(&"module")
            && kinds.iter().skip_while(|kind| **kind != "where").nth(1) == Some(&"{");
        Problem::Syntax(if has_braces {
            "write the module's declarations without braces around them"
        } else {
            LAYOUT
        })
        .at(self.start(place))
    }

    pub fn span(&self, node: Node) -> Span {
        self.text.span(node.byte_range())
    }

    /// The first line of a node.
    pub fn start(&self, node: Node) -> Span {
        let length = self
            .text(node)
            .find('\n')
            .unwrap_or(node.byte_range().len());
        self.text
            .span(node.start_byte()..node.start_byte() + length)
    }

    /// Without the comments at its end.
    pub fn extent(&self, node: Node) -> Span {
        self.text
            .span(node.start_byte()..tokens(node).last().unwrap_or(node).end_byte())
    }

    pub fn text(&self, node: Node) -> &'t str {
        &self.text.text[node.byte_range()]
    }

    pub fn refuse(&self, node: Node) -> Box<Error> {
        match node.kind() {
            "do" => Construct::Monad,
            "float" => Construct::Fraction,
            kind => Construct::Other(kind.to_owned()),
        }
        .at(self.start(node))
    }

    pub fn field<'n>(&self, node: Node<'n>, name: &str) -> Result<Node<'n>> {
        fields(node, name)
            .first()
            .copied()
            .ok_or_else(|| self.refuse(node))
    }

    pub fn only_part<'n>(&self, node: Node<'n>) -> Result<Node<'n>> {
        match parts(node)[..] {
            [only] => Ok(only),
            _ => Err(self.refuse(node)),
        }
    }

    /// A name of any kind, in brackets or backticks or not.
    pub fn name(&self, node: Node) -> Result<Name> {
        let span = self.span(node);
        Ok(match node.kind() {
            "constructor_operator" if self.text(node) == ":" => Name::base("Cons", span),
            "variable" | "constructor" | "name" | "operator" | "constructor_operator" => {
                let text = self.text(node);
                let name = if node.kind() == "variable" {
                    text.trim_end_matches([' ', '@'])
                } else {
                    text
                };
                Name::plain(name, span)
            }
            "prefix_id" | "infix_id" | "field_name" => Name {
                span,
                ..self.name(self.only_part(node)?)?
            },
            "qualified" => Name {
                qualifier: Some(self.module_name(self.field(node, "module")?)),
                span,
                ..self.name(self.field(node, "id")?)?
            },
            "unit" => Name::tuple(0, span),
            "prefix_tuple" => Name::tuple(self.text(node).matches(',').count() + 1, span),
            _ => return Err(self.refuse(node)),
        })
    }

    pub fn module_name(&self, node: Node) -> String {
        self.text(node).trim_end_matches('.').to_owned()
    }

    pub fn bounded<T>(&self, items: Vec<T>, node: Node) -> Result<Vec<T>> {
        match items.len() > limits::WIDTH {
            true => Err(over_limit(
                "parts of one declaration",
                limits::WIDTH,
                self.start(node),
            )),
            false => Ok(items),
        }
    }
}
