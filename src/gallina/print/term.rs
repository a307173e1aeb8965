//! The layout of terms, patterns and binders, with no more parentheses than Rocq needs.

use std::borrow::Cow;

use pretty::DocAllocator;

use super::layout::{Doc, Layout};
use crate::gallina::tree::{
    Binder, BinderKind, Fix, Global, Home, Infix, LetKind, Literal, Local, Pattern, Row, Term,
};

/// Rocq's precedence levels: a lower one binds tighter.
type Level = u8;
pub const ATOM: Level = 0;
const APPLICATION: Level = 10;
const POSTCONDITION: Level = 42;
const CONS: Level = 60;
const ITEM: Level = 99;
const BINDING: Level = 200;

/// An operator's symbol with a space before it, its level, and the levels of its operands.
fn operator(op: Infix) -> (&'static str, Level, Level, Level) {
    let left = |symbol, level| (symbol, level, level, level - 1);
    let right = |symbol, level| (symbol, level, level - 1, level);
    let neither = |symbol, level| (symbol, level, level - 1, level - 1);
    match op {
        Infix::Pow => right(" ^", 30),
        Infix::Product | Infix::Mul => left(" *", 40),
        Infix::Div => left(" /", 40),
        Infix::Mod => left(" mod", 40),
        Infix::Andb => left(" &&", 40),
        Infix::Add => left(" +", 50),
        Infix::Sub => left(" -", 50),
        Infix::Orb => left(" ||", 50),
        Infix::Cons => right(" ::", CONS),
        Infix::Append => right(" ++", CONS),
        Infix::Strict => left(" $!", 61),
        Infix::Eq => neither(" =", 70),
        Infix::Ne => neither(" <>", 70),
        Infix::Le => neither(" <=", 70),
        Infix::Lt => neither(" <", 70),
        Infix::Ge => neither(" >=", 70),
        Infix::Gt => neither(" >", 70),
        Infix::Eqb => neither(" =?", 70),
        Infix::Leb => neither(" <=?", 70),
        Infix::Ltb => neither(" <?", 70),
        Infix::LessDefined => neither(" `less_defined`", 70),
        Infix::IsApprox => neither(" `is_approx`", 70),
        Infix::And => right(" /\\", 80),
        Infix::Or => right(" \\/", 85),
        Infix::Iff => neither(" <->", 95),
        Infix::Arrow => (" ->", ITEM, ITEM - 1, BINDING),
        Infix::Then => (" >>", 100, ITEM - 1, BINDING),
    }
}

fn level(term: &Term) -> Level {
    match term {
        Term::App(..) | Term::Explicit(_) | Term::Match(..) => APPLICATION,
        Term::Infix(op, ..) => operator(*op).1,
        Term::Pessimistic(..) | Term::Optimistic(..) => POSTCONDITION,
        Term::Fun(..)
        | Term::Forall(..)
        | Term::Exists(..)
        | Term::Let(..)
        | Term::If(..)
        | Term::Fix(_) => BINDING,
        _ => ATOM,
    }
}

/// `[[` is a token, so a list that starts with a list needs a space.
pub fn starts_with_bracket(term: &Term) -> bool {
    match term {
        Term::Infix(_, left, _) => starts_with_bracket(left),
        _ => matches!(term, Term::List(_)),
    }
}

fn pattern_starts_with_bracket(pattern: &Pattern) -> bool {
    match pattern {
        Pattern::Cons(left, _) | Pattern::As(left, _) => pattern_starts_with_bracket(left),
        _ => matches!(pattern, Pattern::List(_)),
    }
}

impl<'d> Layout<'d> {
    pub fn local(&self, local: &'d Local) -> Doc<'d> {
        self.text(local.spelling())
    }

    fn global(&self, global: &'d Global) -> Doc<'d> {
        match self.place.spell(global) {
            Cow::Borrowed(base) => self.text(base),
            Cow::Owned(qualified) => self.owned(qualified),
        }
    }

    fn explicit(&self, global: &'d Global) -> Doc<'d> {
        let instance = self
            .place
            .names
            .takes_instance(global)
            .then(|| self.text(" _"));
        self.text("@").append(self.global(global)).append(instance)
    }

    fn enclosed(&self, open: &'d str, close: &'d str, inside: impl FnOnce() -> Doc<'d>) -> Doc<'d> {
        self.text(open)
            .append(self.nested(1, inside).append(self.text(close)))
    }

    fn brackets(&self, spaced: bool, inside: impl FnOnce() -> Doc<'d>) -> Doc<'d> {
        let (open, close) = if spaced { ("[ ", " ]") } else { ("[", "]") };
        self.enclosed(open, close, inside)
    }

    /// The term, in parentheses if it binds more loosely than `limit`.
    pub fn operand(&self, term: &'d Term, limit: Level) -> Doc<'d> {
        if level(term) <= limit {
            return self.term(term);
        }
        let enclosed = || self.enclosed("(", ")", || self.term(term));
        self.flat(term, true).unwrap_or_else(enclosed)
    }

    /// An argument in a place where Rocq would read `*` as multiplication.
    pub fn unscoped(&self, term: &'d Term) -> Doc<'d> {
        match term {
            Term::Infix(Infix::Product, ..) => self.operand(term, ATOM).append("%type"),
            _ => self.operand(term, ATOM),
        }
    }

    pub fn term(&self, term: &'d Term) -> Doc<'d> {
        let item = |item| self.operand(item, ITEM);
        match term {
            Term::Local(local) => self.local(local),
            Term::Global(global) => self.global(global),
            Term::Unfolded(global) => {
                let body = self
                    .text("ltac:(let body := eval red in ")
                    .append(self.global(global));
                body.append(" in exact body)")
            }
            Term::Explicit(global) => self.explicit(global),
            Term::Word(word) => self.text(word),

            Term::Phrase(parts) => self.enclosed("(", ")", || {
                self.filled(parts, "", |part| self.unscoped(part))
            }),
            Term::Nat(number) => self.arena.as_string(number),
            Term::Literal(Literal::Number(number @ ..0), key) => {
                self.owned(format!("({number})%{key}"))
            }
            Term::Literal(Literal::Number(number), key) => self.owned(format!("{number}%{key}")),
            Term::Literal(Literal::Text(bytes), key) => self.owned(format!(
                "\"{}\"%{key}",
                String::from_utf8_lossy(bytes).replace('"', "\"\"")
            )),
            Term::Hole => self.text("_"),
            Term::Type => self.text("Type"),
            Term::Set => self.text("Set"),
            Term::Prop => self.text("Prop"),
            Term::App(head, args) => self
                .flat(term, false)
                .unwrap_or_else(|| self.application(head, args)),
            Term::Named(name, value) => self.enclosed("(", ")", || {
                self.text(name).append(" := ").append(self.term(value))
            }),
            Term::Let(..) | Term::Infix(Infix::Then, ..) => self.sequence(term),
            Term::Infix(op, ..) => self.infix(*op, term),
            Term::Tuple(items) => self.enclosed("(", ")", || self.filled(items, ",", item)),
            Term::List(items) => {
                let spaced = items.first().is_some_and(starts_with_bracket);
                self.brackets(spaced, || self.filled(items, ";", item))
            }
            Term::Cast(value, ty) => self.enclosed("(", ")", || {
                item(value)
                    .append(" :")
                    .append(self.hanging(1, || self.term(ty)))
            }),
            Term::Fun(binders, body) => self.quantified("fun", binders, " =>", body),
            Term::Forall(binders, body) => self.quantified("forall", binders, ",", body),
            Term::Exists(binders, body) => self.quantified("exists", binders, ",", body),
            Term::If(..) => self.conditional(term),
            Term::Match(scrutinees, rows) => self.matching(scrutinees, rows),
            Term::Fix(fix) => self.fix(fix),
            Term::Pessimistic(run, post) => self.postcondition(run, "{{ ", post, " }}"),
            Term::Optimistic(run, post) => self.postcondition(run, "[[ ", post, " ]]"),
        }
    }

    fn application(&self, head: &'d Term, args: &'d [Term]) -> Doc<'d> {
        let is_global = matches!(head, Term::Global(_) | Term::Explicit(_));
        // A library may take the scopes off the arguments of Rocq's functions, as std++ does.
        let is_unsettled = matches!(head, Term::Explicit(global)
            if global.home() == Home::Rocq && !matches!(global.base(), "eq" | "list" | "option" | "sum"));
        let argument = |arg: &'d Term| match arg {
            Term::Fun(binders, body) => self.trailing_function("(", binders, body, ")"),
            _ if is_global && !is_unsettled => self.line().append(self.operand(arg, ATOM)).group(),
            _ => self.line().append(self.unscoped(arg)).group(),
        };
        let head = if is_global {
            self.term(head)
        } else {
            self.operand(head, ATOM)
        };
        head.append(self.nested(2, || self.all(args.iter().map(argument))))
    }

    /// A `fun` whose binders stay on the current line even if its body does not.
    fn trailing_function(
        &self,
        open: &'d str,
        binders: &'d [Binder],
        body: &'d Term,
        close: &'d str,
    ) -> Doc<'d> {
        let head = self
            .text(open)
            .append("fun")
            .append(self.binders(binders))
            .append(" =>");
        let body = self.line().append(self.term(body)).append(self.text(close));
        self.line().append(head).group().append(body.group())
    }

    fn postcondition(
        &self,
        run: &'d Term,
        open: &'d str,
        post: &'d Term,
        close: &'d str,
    ) -> Doc<'d> {
        let post = self.nested(2, || match post {
            Term::Fun(binders, body) => self.trailing_function(open, binders, body, close),
            _ => self
                .line()
                .append(open)
                .append(self.term(post))
                .append(self.text(close))
                .group(),
        });
        self.operand(run, POSTCONDITION - 1).append(post)
    }

    fn quantified(
        &self,
        keyword: &'d str,
        binders: &'d [Binder],
        separator: &'d str,
        body: &'d Term,
    ) -> Doc<'d> {
        let head = self
            .text(keyword)
            .append(self.binders(binders))
            .append(separator);
        head.append(self.hanging(2, || self.term(body)))
    }

    /// A run of one operator, which is laid out as one list.
    fn infix(&self, op: Infix, whole: &'d Term) -> Doc<'d> {
        let (symbol, level, left_level, right_level) = operator(op);
        let (mut operands, mut rest) = (Vec::new(), whole);
        let leftwards = left_level == level;
        while let Term::Infix(inner, left, right) = rest
            && *inner == op
            && (operands.is_empty() || leftwards || right_level >= level)
        {
            let (outer, next) = if leftwards {
                (right, left)
            } else {
                (left, right)
            };
            operands.push(&**outer);
            rest = next;
        }
        operands.push(rest);
        if leftwards {
            operands.reverse();
        }
        let last = operands.len() - 1;
        let operand = |index: usize| {
            let is_left = if leftwards { index == 0 } else { index < last };
            self.operand(
                operands[index],
                if is_left { left_level } else { right_level },
            )
        };
        // Propositions break at every connective or at none; anything else fills its lines.
        if level >= 80 {
            let later =
                (1..=last).map(|i| self.text(symbol).append(self.line()).append(operand(i)));
            return operand(0).append(self.all(later)).group();
        }
        let later = |i| {
            self.text(symbol)
                .append(self.line().append(operand(i)).group())
        };
        operand(0).append(self.nested(2, || self.all((1..=last).map(later))))
    }

    /// A run of `let`s and `>>`, one to a line.
    fn sequence(&self, mut rest: &'d Term) -> Doc<'d> {
        let mut steps = Vec::new();
        loop {
            let (step, next) = match rest {
                Term::Let(kind, pattern, value, body) => {
                    (self.binding(*kind, pattern, value), body)
                }
                Term::Infix(Infix::Then, first, body) => {
                    let (symbol, _, limit, _) = operator(Infix::Then);
                    (self.operand(first, limit).append(symbol), body)
                }
                _ => break,
            };
            steps.push(step.append(self.arena.hardline()));
            rest = next;
        }
        steps.push(self.term(rest));
        self.all(steps.into_iter())
    }

    fn binding(&self, kind: LetKind, pattern: &'d Pattern, value: &'d Term) -> Doc<'d> {
        if let (LetKind::Plain, Pattern::Var(name), Term::Fix(fix)) = (kind, pattern, value)
            && name.spelling() == fix.name.spelling()
        {
            return self.text("let ").append(self.fix(fix)).append(" in");
        }
        let keyword = match kind {
            LetKind::Plain if matches!(pattern, Pattern::Var(_) | Pattern::Wild) => "let ",
            LetKind::Plain => "let '",
            LetKind::Tick => "let+ ",
            LetKind::Bind => "let! ",
            LetKind::Thunk => "let~ ",
            LetKind::Force => "let$ ",
            LetKind::Unknown => "let# ",
        };
        let head = self
            .text(keyword)
            .append(self.pattern(pattern, ATOM))
            .append(" :=");
        head.append(self.hanging(2, || self.term(value).append(" in")))
    }

    fn conditional(&self, mut rest: &'d Term) -> Doc<'d> {
        let mut parts = Vec::new();
        while let Term::If(test, yes, no) = rest {
            let keyword = if parts.is_empty() { "if " } else { "else if " };
            let test = self
                .text(keyword)
                .append(self.nested(3, || self.operand(test, ITEM)));
            let yes = self.hanging(2, || self.term(yes));
            parts.push(test.append(" then").append(yes).append(self.line()));
            rest = no;
        }
        parts.push(
            self.text("else")
                .append(self.hanging(2, || self.term(rest))),
        );
        self.all(parts.into_iter()).group()
    }

    fn matching(&self, scrutinees: &'d [Term], rows: &'d [Row]) -> Doc<'d> {
        let scrutinees = self.nested(4, || {
            self.filled(scrutinees, ",", |s| self.operand(s, ITEM))
        });
        let is_small = |row: &Row| level(&row.body) == ATOM;
        let may_be_flat = rows.len() < 2 || rows.len() == 2 && rows.iter().all(is_small);
        let line = || {
            if may_be_flat {
                self.line()
            } else {
                self.arena.hardline()
            }
        };
        let row = |(index, row): (usize, &'d Row)| {
            let bar = match index {
                0 if may_be_flat => self.text("| ").flat_alt(self.arena.nil()),
                _ => self.text("| "),
            };
            let columns = |patterns: &'d Vec<Pattern>| {
                self.filled(patterns, ",", |pattern| self.pattern(pattern, ITEM))
            };
            let patterns = self.nested(2, || self.filled(&row.alternatives, " |", columns));
            let body = self.hanging(4, || self.term(&row.body));
            line()
                .append(bar)
                .append(patterns)
                .append(" =>")
                .append(body)
        };
        let rows = self.all(rows.iter().enumerate().map(row));
        let head = self.text("match ").append(scrutinees).append(" with");
        head.append(rows.append(line()).append("end")).group()
    }

    fn fix(&self, fix: &'d Fix) -> Doc<'d> {
        let head = self.text("fix ").append(self.local(&fix.name));
        let signature = self.signature(&fix.binders, Some(&fix.decreasing), Some(&fix.result));
        let body = self.hanging(2, || self.term(&fix.body));
        head.append(signature).append(" :=").append(body)
    }

    /// ` binders {struct x} : result`
    pub fn signature(
        &self,
        binders: &'d [Binder],
        decreasing: Option<&'d Local>,
        result: Option<&'d Term>,
    ) -> Doc<'d> {
        let decreasing = decreasing.map(|local| {
            self.hanging(4, || {
                self.text("{struct ").append(self.local(local)).append("}")
            })
        });
        let result = result.map(|ty| self.hanging(4, || self.text(": ").append(self.term(ty))));
        self.binders(binders).append(decreasing).append(result)
    }

    /// Each after a space; neighbours of one type share it.
    pub fn binders(&self, binders: &'d [Binder]) -> Doc<'d> {
        let alike = |a: &Binder, b: &Binder| {
            a.kind == b.kind && a.kind != BinderKind::Instance && a.ty.is_some() && a.ty == b.ty
        };
        let run = |run: &'d [Binder]| self.line().append(self.binder_run(run)).group();
        self.nested(4, || self.all(binders.chunk_by(alike).map(run)))
    }

    fn binder_run(&self, run: &'d [Binder]) -> Doc<'d> {
        let name = |binder: &'d Binder| match &binder.name {
            Some(name) => self.local(name),
            None => self.text("_"),
        };
        // The last type is spelt so that none of the names before it hides anything.
        let last = &run[run.len() - 1];
        let (open, close) = match last.kind {
            BinderKind::Explicit if last.ty.is_none() => return name(last),
            BinderKind::Explicit => ("(", ")"),
            BinderKind::Implicit => ("{", "}"),
            BinderKind::Instance => ("`{", "}"),
        };
        self.enclosed(open, close, || match (&last.ty, &last.name, last.kind) {
            (Some(ty), None, BinderKind::Instance) => self.term(ty),
            (Some(ty), ..) => {
                let ty = self.hanging(1, || self.term(ty));
                self.filled(run, "", name).append(" :").append(ty)
            }
            (None, ..) => name(last),
        })
    }

    fn pattern(&self, pattern: &'d Pattern, limit: Level) -> Doc<'d> {
        let level = match pattern {
            Pattern::Con(_, fields) if !fields.is_empty() => APPLICATION,
            Pattern::Explicit(..) => APPLICATION,
            Pattern::Cons(..) => CONS,
            Pattern::As(..) => ITEM,
            _ => ATOM,
        };
        if level > limit {
            return self.enclosed("(", ")", || self.pattern(pattern, ITEM));
        }
        let item = |item| self.pattern(item, ITEM);
        match pattern {
            Pattern::Wild => self.text("_"),
            Pattern::Var(local) => self.local(local),
            Pattern::Nat(number) => self.arena.as_string(number),
            Pattern::Con(ctor, fields) | Pattern::Explicit(ctor, fields) => {
                let mark = matches!(pattern, Pattern::Explicit(..)).then(|| self.text("@"));
                let field = |field| self.line().append(self.pattern(field, ATOM)).group();
                let fields = self.nested(2, || self.all(fields.iter().map(field)));
                self.text("")
                    .append(mark)
                    .append(self.global(ctor))
                    .append(fields)
            }
            Pattern::Cons(head, tail) => {
                let tail = self.text(" :: ").append(self.pattern(tail, CONS));
                self.pattern(head, CONS - 1).append(tail)
            }
            Pattern::List(items) => {
                let spaced = items.first().is_some_and(pattern_starts_with_bracket);
                self.brackets(spaced, || self.filled(items, ";", item))
            }
            Pattern::Tuple(items) => self.enclosed("(", ")", || self.filled(items, ",", item)),
            Pattern::Or(items) => self.enclosed("(", ")", || self.filled(items, " |", item)),
            Pattern::As(inner, name) => self
                .pattern(inner, ATOM)
                .append(" as ")
                .append(self.local(name)),
        }
    }
}
