//! Blocks, a step to a line.

use super::printer::Printer;
use super::scope::Scope;
use super::term::Term;
use crate::core::tree::{Arm, Block, CtorId, Rhs, Step, Tail, Value, VarId};

impl<'a> Printer<'a> {
    pub(super) fn bind(&mut self, var: VarId, scope: &mut Scope) -> String {
        let variable = &scope.function.variables[var.0];
        let fallback = if variable.ty.is_thunk() { "t" } else { "v" };
        let name = self
            .names
            .local(variable.name.as_deref().unwrap_or(fallback));
        scope.alias(var, name.clone());
        name
    }

    fn bind_if_used(&mut self, var: VarId, scope: &mut Scope) -> String {
        if scope.used[var.0] {
            self.bind(var, scope)
        } else {
            "_".to_owned()
        }
    }

    /// The context must say what type the block has.
    pub(super) fn block(&mut self, mut block: &'a Block, scope: &mut Scope<'a>) {
        let (mark, mut ticks) = (self.names.mark(), 0);
        loop {
            let forced = final_force(block);
            for step in &block.steps[..block.steps.len() - usize::from(forced.is_some())] {
                match step {
                    Step::Tick => {
                        self.line("tick (");
                        ticks += 1;
                    }
                    Step::Let(var, rhs) => self.definition(*var, rhs, scope),
                }
            }
            if let Some(thunk) = forced {
                break self.line(force(thunk, scope).text);
            }
            match &block.tail {
                Tail::Case(scrutinee, arms) if arms.len() == 1 => {
                    let scrutinee = self.value(scrutinee, scope).text;
                    let pattern = self.pattern(&arms[0], scope);
                    self.line(format!("let '{pattern} := {scrutinee} in"));
                    block = &arms[0].body;
                }
                tail => break self.tail(tail, scope),
            }
        }
        self.append(")".repeat(ticks));
        self.names.release(mark);
    }

    fn definition(&mut self, var: VarId, rhs: &'a Rhs, scope: &mut Scope<'a>) {
        let lazy = |term| Term::apply("lazy", vec![term]);
        let short = match rhs {
            Rhs::Value(value) => Some(self.value(value, scope)),
            Rhs::Force(thunk) => Some(force(*thunk, scope)),
            Rhs::Call(call) => self.short_call(call, false, scope),
            Rhs::Lazy(block) => self.short_block(block, false, scope).map(lazy),
            Rhs::Block(_) => None,
        };
        let inferable = short.is_some()
            && match rhs {
                Rhs::Value(value)
                | Rhs::Lazy(Block {
                    tail: Tail::Value(value),
                    ..
                }) => self.is_inferable(value),
                _ => true,
            };
        let mut head = format!("let {}", self.bind_if_used(var, scope));
        if !inferable {
            head = format!("{head} : {}", self.ty(&scope.var_type(var)).text);
        }
        if let Some(term) = short {
            return self.line(format!("{head} := {} in", term.text));
        }
        let (open, close) = match rhs {
            Rhs::Lazy(_) => (" lazy (", ") in"),
            _ => ("", " in"),
        };
        self.line(format!("{head} :={open}"));
        self.indented(|this| match rhs {
            Rhs::Call(call) => this.nested_call(call, scope),
            Rhs::Lazy(block) | Rhs::Block(block) => this.block(block, scope),
            Rhs::Value(_) | Rhs::Force(_) => unreachable!("these fit on a line"),
        });
        self.append(close);
    }

    fn short_block(&mut self, block: &Block, expected: bool, scope: &Scope) -> Option<Term> {
        match (block.steps.as_slice(), &block.tail) {
            ([], Tail::Value(value)) => Some(self.value(value, scope)),
            ([], Tail::Call(call)) => self.short_call(call, expected, scope),
            ([_], _) => final_force(block).map(|thunk| force(thunk, scope)),
            _ => None,
        }
    }

    fn tail(&mut self, tail: &'a Tail, scope: &mut Scope<'a>) {
        let (scrutinee, arms) = match tail {
            Tail::Value(value) => {
                let value = self.value(value, scope);
                return self.line(value.text);
            }
            Tail::Call(call) => {
                return match self.short_call(call, true, scope) {
                    Some(call) => self.line(call.text),
                    None => self.nested_call(call, scope),
                };
            }
            Tail::Case(scrutinee, arms) => (self.value(scrutinee, scope).text, arms),
        };
        if let [yes, no] = arms.as_slice()
            && yes.ctor == CtorId::TRUE
        {
            self.branch(format!("if {scrutinee} then"), &yes.body, scope);
            return self.branch("else".to_owned(), &no.body, scope);
        }
        self.line(format!("match {scrutinee} with"));
        for arm in arms {
            let mark = self.names.mark();
            let pattern = self.pattern(arm, scope);
            self.branch(format!("| {pattern} =>"), &arm.body, scope);
            self.names.release(mark);
        }
        self.line("end");
    }

    fn branch(&mut self, head: String, body: &'a Block, scope: &mut Scope<'a>) {
        self.line(head);
        match self.short_block(body, true, scope) {
            Some(term) => self.append(format!(" {}", term.text)),
            None => self.indented(|this| this.block(body, scope)),
        }
    }

    fn pattern(&mut self, arm: &Arm, scope: &mut Scope) -> String {
        let fields = arm.fields.iter();
        let fields = fields.map(|field| Term::atom(self.bind_if_used(*field, scope)));
        let fields = fields.collect();
        self.ctor(arm.ctor, None, fields).text
    }
}

fn force(thunk: VarId, scope: &Scope) -> Term {
    Term::apply("force", vec![Term::atom(scope.name(thunk))])
}

/// The `t` of a block that ends in `let x := force t in x`.
fn final_force(block: &Block) -> Option<VarId> {
    match (block.steps.last()?, &block.tail) {
        (Step::Let(var, Rhs::Force(thunk)), Tail::Value(Value::Var(result))) if var == result => {
            Some(*thunk)
        }
        _ => None,
    }
}
