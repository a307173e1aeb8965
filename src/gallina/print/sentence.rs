//! The layout of sentences and proof scripts.

use pretty::DocAllocator;

use super::layout::{Doc, Layout};
use super::term::starts_with_bracket;
use crate::gallina::tree::{
    Constructor, Definition, Global, Inductive, Piece, Sentence, Shape, Tactic, Term, Theorem,
    TheoremKind,
};

/// Below these, braces take over, since bullets would have to grow longer.
const BULLETS: [&str; 3] = ["- ", "+ ", "* "];

impl<'d> Layout<'d> {
    pub fn sentence(&self, sentence: &'d Sentence) -> Doc<'d> {
        match sentence {
            Sentence::Doc(text) => self.comment(text),
            Sentence::Definitions(members) => {
                let recursive = members.iter().any(|member| member.decreasing.is_some());
                let keyword = if recursive {
                    "Fixpoint "
                } else {
                    "Definition "
                };
                self.together(keyword, members, |member| self.definition(member))
            }
            Sentence::Instance(instance) => {
                let definition = self.definition(instance);
                self.text("#[global] Instance ")
                    .append(definition)
                    .append(".")
            }
            Sentence::Inductives(members) => {
                let plain = |ty: &Inductive| {
                    matches!(
                        ty.shape,
                        Shape::Record {
                            recursive: false,
                            ..
                        }
                    )
                };
                let keyword = if members.iter().all(plain) {
                    "Record "
                } else {
                    "Inductive "
                };
                self.together(keyword, members, |member| self.inductive(member))
            }
            Sentence::Theorems(kind, members, script) => self.theorems(*kind, members, script),
            Sentence::Assumption(keyword, theorem) => self.assumption(keyword, theorem),
            Sentence::Command(pieces) => self.pieces(pieces).append(self.text(".")),
        }
    }

    /// Rocq reads strings and nested comments inside a comment, so the text may open neither.
    fn comment(&self, text: &str) -> Doc<'d> {
        let text = text
            .replace('"', "''")
            .replace("(*", "( *")
            .replace("*)", "* )");
        let word = |word: &str| self.line().append(word.to_owned()).group();
        let words = self.all(text.split_whitespace().map(word));
        self.text("(**").append(words.nest(4)).append(" *)")
    }

    fn together<T>(
        &self,
        keyword: &'d str,
        members: &'d [T],
        member: impl Fn(&'d T) -> Doc<'d>,
    ) -> Doc<'d> {
        let with = self.arena.hardline().append("with ");
        let members = self.arena.intersperse(members.iter().map(member), with);
        self.text(keyword).append(members).append(".")
    }

    fn definition(&self, definition: &'d Definition) -> Doc<'d> {
        let (decreasing, result) = (definition.decreasing.as_ref(), definition.result.as_ref());
        let signature = self.signature(&definition.binders, decreasing, result);
        let body = self.hanging(2, || self.term(&definition.body));
        self.text(definition.name.base())
            .append(signature)
            .append(" :=")
            .append(body)
    }

    fn inductive(&self, inductive: &'d Inductive) -> Doc<'d> {
        let signature = self.signature(&inductive.binders, None, Some(&inductive.arity));
        let head = self
            .text(inductive.name.base())
            .append(signature)
            .append(" :=");
        match &inductive.shape {
            Shape::Variants(ctors) if ctors.is_empty() => head.append(" "),
            Shape::Variants(ctors) => {
                head.append(self.all(ctors.iter().map(|c| self.constructor(c))))
            }
            Shape::Record {
                constructor,
                fields,
                ..
            } => {
                let field = |(name, ty): &'d (Option<Global>, Term)| {
                    let name = self.text(name.as_ref().map_or("_", Global::base));
                    self.line().append(name).append(" : ").append(self.term(ty))
                };
                let fields =
                    self.nested(2, || self.arena.intersperse(fields.iter().map(field), ";"));
                let braces = self.text(" {").append(fields).append(" }").group();
                head.append(" ").append(constructor.base()).append(braces)
            }
        }
    }

    fn constructor(&self, ctor: &'d Constructor) -> Doc<'d> {
        let result = ctor.result.as_ref();
        let result = result.map(|ty| self.text(" :").append(self.hanging(4, || self.term(ty))));
        let name = self.arena.hardline().append("| ").append(ctor.name.base());
        name.append(self.binders(&ctor.binders)).append(result)
    }

    fn assumption(&self, keyword: &'d str, theorem: &'d Theorem) -> Doc<'d> {
        let mut head = self
            .text(keyword)
            .append(" ")
            .append(theorem.name.base())
            .append(" :");
        if !theorem.binders.is_empty() {
            head = head
                .append(" forall")
                .append(self.binders(&theorem.binders))
                .append(",");
        }
        head.append(self.hanging(2, || self.term(&theorem.statement).append(".")))
    }

    fn theorems(&self, kind: TheoremKind, members: &'d [Theorem], script: &'d [Tactic]) -> Doc<'d> {
        let (keyword, end) = match kind {
            TheoremKind::Theorem => ("Theorem ", "Qed."),
            TheoremKind::Lemma => ("Lemma ", "Qed."),
            TheoremKind::Instance => ("#[global] Instance ", "Qed."),
            TheoremKind::Transparent => ("Lemma ", "Defined."),
            TheoremKind::Stub => ("Theorem ", "Admitted."),
        };
        let recursive = members.iter().any(|member| member.decreasing.is_some());
        let keyword = if recursive { "Fixpoint " } else { keyword };
        let statements = self.together(keyword, members, |theorem| {
            let signature = self.signature(&theorem.binders, theorem.decreasing.as_ref(), None);
            let statement = self.hanging(2, || self.term(&theorem.statement));
            self.text(theorem.name.base())
                .append(signature)
                .append(" :")
                .append(statement)
        });
        // A stub leaves a line to write on.
        let line = || match kind {
            TheoremKind::Stub => self.arena.hardline(),
            _ => self.line(),
        };
        let body =
            (!script.is_empty()).then(|| self.nested(2, || line().append(self.script(script, 0))));
        let proof = self.text("Proof.").append(body).append(line()).append(end);
        statements
            .append(self.arena.hardline())
            .append(proof.group())
    }

    /// `depth` counts the bullets since the last brace.
    fn script(&self, script: &'d [Tactic], depth: usize) -> Doc<'d> {
        if script.is_empty() {
            return self.text("idtac.");
        }
        self.lines(script, |tactic| match tactic {
            Tactic::Run(pieces) => self
                .flat_tactic(pieces)
                .unwrap_or_else(|| self.pieces(pieces).append(self.text("."))),
            Tactic::Focus(inner) => self.focus(inner),
            Tactic::Bullets(goals) => self.lines(goals, |goal| match BULLETS.get(depth) {
                Some(bullet) => self
                    .text(bullet)
                    .append(self.nested(2, || self.script(goal, depth + 1))),
                None => self.focus(goal),
            }),
        })
    }

    fn focus(&self, script: &'d [Tactic]) -> Doc<'d> {
        let inside = self.nested(2, || self.script(script, 0));
        self.text("{ ")
            .append(inside.append(self.arena.softline()).append("}"))
    }

    fn lines<T>(&self, items: &'d [T], item: impl Fn(&'d T) -> Doc<'d>) -> Doc<'d> {
        self.all(items.iter().enumerate().map(|(index, next)| match index {
            0 => item(next),
            _ => self.arena.hardline().append(item(next)),
        }))
    }

    fn pieces(&self, pieces: &'d [Piece]) -> Doc<'d> {
        let piece = |(index, piece): (usize, &'d Piece)| {
            let doc = match piece {
                Piece::Word(word) => self.text(word),
                Piece::Term(term) => self.unscoped(term),
                Piece::Bind(local) => self.local(local),
            };
            match gap_before(pieces, index) {
                Gap::None => doc,
                Gap::Space => self.text(" ").append(doc),
                Gap::SpaceOrLine => self.line().append(doc).group(),
            }
        };
        self.nested(2, || self.all(pieces.iter().enumerate().map(piece)))
    }
}

#[derive(PartialEq, Eq)]
pub enum Gap {
    None,
    Space,
    SpaceOrLine,
}

pub fn gap_before(pieces: &[Piece], index: usize) -> Gap {
    match &pieces[..=index] {
        [] | [_] => Gap::None,
        [.., before, piece] if touch(before, piece) => Gap::None,
        // The argument of `exact` or `refine` starts beside it, however long it is.
        [Piece::Word(_), Piece::Term(_)] => Gap::Space,
        _ => Gap::SpaceOrLine,
    }
}

/// Whether two pieces go without a space, which they may not if that makes a token of two.
fn touch(before: &Piece, after: &Piece) -> bool {
    let last = match before {
        Piece::Word(word) => word.chars().last(),
        Piece::Term(_) | Piece::Bind(_) => None,
    };
    let first = match after {
        Piece::Word(word) => word.chars().next(),
        Piece::Term(term) => starts_with_bracket(term).then_some('['),
        Piece::Bind(_) => None,
    };
    match (last, first) {
        (Some('['), Some('[')) | (Some('{'), Some('{')) | (Some('}'), Some('}')) => false,
        (Some('('), Some('*')) | (Some('*'), Some(')')) | (Some('|'), Some(']')) => false,
        (Some('(' | '[' | '{' | '@'), _) | (_, Some(')' | ']' | '}' | ';' | ',')) => true,
        _ => false,
    }
}
