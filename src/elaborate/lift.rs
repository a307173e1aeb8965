//! Makes first-order functions out of specialised calls, inner `fix`es, folds and shared rows.

use std::rc::Rc;

use super::builder::Builder;
use super::closure::{Binding, Closure, Code, Frame};
use super::elaborator::Elaborator;
use super::error::Result;
use super::meaning::meaning;
use super::survey::is_function;
use super::template::{Callee, Head, Template};
use crate::core::tree::{
    Arm, Block, Call, CtorId, FunId, Function, Name, Rhs, Source, Tail, Type, Value, VarId,
    Variable,
};
use crate::diagnostic::Span;
use crate::typed::tree::{self as typed, Expr, Foldr};
use crate::typed::types::Origin;

/// What differs between the kinds of lifted function.
struct Outline<'a> {
    name: String,
    frame: Frame<'a>,
    params: &'a [typed::VarId],
    /// The parameters of a `fun` are bound as by `let`, whatever their types.
    all_lazy: bool,
    fixed: usize,
    decreasing: Option<usize>,
    ticks: bool,
    body: &'a Expr,
    fold: Option<&'a Foldr>,
}

impl<'a> Elaborator<'a> {
    /// A call to the lifted function for `callee` with these function arguments.
    pub(super) fn call_lifted(
        &mut self,
        callee: &Callee<'a>,
        (functions, data): (Vec<Rc<Closure<'a>>>, Vec<Value>),
        caller: &Frame<'a>,
        span: Span,
    ) -> Result<Tail> {
        let template = Template::new(self.program, &self.out, callee, &functions);
        let may_recurse = match callee {
            Callee::Definition(id, _) => self.items[id.0] == self.items[caller.owner.0],
            Callee::Closure(_) => true,
        };
        let recursion = may_recurse.then(|| self.lifting.recursion(&template));
        let known = recursion.flatten();
        let function = match known.or_else(|| self.lifting.reuse(&template.key)) {
            Some(function) => function,
            None => self.lift(&template, span)?,
        };
        let captured = template.captured.into_iter().map(Value::Var);
        Ok(Tail::Call(Call {
            function,
            type_args: template.type_args,
            args: captured.chain(data).collect(),
        }))
    }

    fn lift(&mut self, template: &Template<'a>, span: Span) -> Result<FunId> {
        let id = FunId(self.functions.len());
        self.functions.push(None);
        let definition = match template.key.head {
            Head::Definition(id, _) => Some(&self.program.functions[id.0].body),
            Head::Node(_) => None,
        };
        let closures = template.closures.iter().map(|each| each.code.body());
        self.lifting.spend(closures.chain(definition), span)?;
        self.lifting.begin(id, template, span)?;
        let builder = Builder::new(template.type_params.clone());
        let caller = std::mem::replace(&mut self.out, builder);
        let captured = template.captured.iter().zip(&template.key.captured_types);
        let mut params: Vec<_> = captured
            .map(|(var, ty)| {
                self.out
                    .parameter(&caller.variable(*var).name, ty.clone(), false)
            })
            .collect();
        let closures = template.reopen(&params);
        let mut outline = self.outline(&template.key.head, &closures);
        let mut functions = template.key.arguments.iter().map(|node| &closures[*node]);
        let (mut fixed, mut decreasing) = (params.len(), None);
        for (index, &param) in outline.params.iter().enumerate() {
            let Variable { name, ty } = outline.frame.variable(param);
            if is_function(ty) {
                let closure = functions.next().expect("one for each function parameter");
                outline
                    .frame
                    .bind(param, Binding::Function(closure.clone()));
                continue;
            }
            fixed += usize::from(index < outline.fixed);
            if outline.decreasing == Some(index) {
                decreasing = Some(params.len());
            }
            let suspended = self.suspends(ty) || outline.all_lazy;
            let var = self.out.parameter(name, outline.frame.ty(ty), suspended);
            outline.frame.bind(param, Binding::Data(var));
            params.push(var);
        }
        if outline.ticks {
            self.out.tick();
        }
        let tail = match outline.fold {
            Some(fold) => {
                decreasing = Some(params.len());
                self.fold(id, fold, &mut params, &mut outline.frame)?
            }
            None => self.tail(outline.body, &mut outline.frame)?,
        };
        let (type_params, variables, body) = std::mem::replace(&mut self.out, caller).finish(tail);
        let result = outline.frame.ty(&outline.body.ty);
        let pure_params = params.iter().enumerate().map(|(index, param)| {
            let Variable { name, ty } = variables[param.0].clone();
            let is_list = outline.fold.is_some() && decreasing == Some(index);
            match ty {
                Type::Thunk(ty) if self.lazy_by_default() || is_list => Variable { name, ty: *ty },
                ty => Variable { name, ty },
            }
        });
        let descent = match &template.key.head {
            Head::Definition(source, types) => {
                super::descent::descent(self.program, *source, types, template.captured.len())
            }
            Head::Node(_) => None,
        };
        let meaning = meaning(self.split, template, pure_params.collect(), &result, span);
        self.functions[id.0] = Some(Function {
            name: Name {
                modules: Vec::new(),
                base: outline.name,
                origin: Origin::Derived,
            },
            span,
            source: Source::Lifted(Box::new(meaning)),
            type_params,
            params,
            fixed: if self.lifting.end() { fixed } else { 0 },
            decreasing,
            descent,
            result,
            body,
            variables,
        });
        Ok(id)
    }

    fn outline(&self, head: &Head, closures: &[Rc<Closure<'a>>]) -> Outline<'a> {
        let plain = |name: &str, frame, body| Outline {
            name: name.to_owned(),
            frame,
            params: &[],
            all_lazy: false,
            fixed: 0,
            decreasing: None,
            ticks: false,
            body,
            fold: None,
        };
        let closure = match head {
            Head::Node(node) => &closures[*node],
            Head::Definition(id, type_args) => {
                let function = &self.program.functions[id.0];
                let frame = Frame::new(self.program, *id, type_args.clone());
                return Outline {
                    params: &function.params,
                    fixed: function.fixed,
                    decreasing: function.decreasing,
                    ticks: self.ticks(function),
                    ..plain(&function.name.base, frame, &function.body)
                };
            }
        };
        let frame = closure.frame(self.program);
        match closure.code {
            Code::Row(body) if body.is_rest_of_match() => plain("rest", frame, body),
            Code::Row(body) => plain("row", frame, body),
            Code::Lambda(params, body) => Outline {
                params,
                all_lazy: self.lazy_by_default(),
                ..plain("fun", frame, body)
            },
            Code::Fold(fold) => Outline {
                fold: Some(fold),
                ..plain("foldr", frame, &fold.step)
            },
            Code::Fix(fix) => {
                let name = frame.variable(fix.name).name.as_deref();
                Outline {
                    params: &fix.params,
                    decreasing: Some(fix.decreasing),
                    ticks: self.lazy_by_default(),
                    ..plain(name.unwrap_or("fix"), frame, &fix.body)
                }
            }
        }
    }

    /// `match force xs with [] => base | x :: xs => let rest := lazy (this xs) in step end`, where
    /// `xs` is one more parameter.
    fn fold(
        &mut self,
        this: FunId,
        fold: &'a Foldr,
        params: &mut Vec<VarId>,
        frame: &mut Frame<'a>,
    ) -> Result<Tail> {
        let (name, list_type) = (Some("xs".to_owned()), frame.ty(&fold.list.ty));
        let list = self.out.parameter(&name, list_type.clone(), true);
        let cell = self.out.force(list);
        let nil = self.block(|this| this.tail(&fold.base, frame))?;
        let element = self.out.fresh(frame.ty(&frame.variable(fold.element).ty));
        let others = self.out.parameter(&name, list_type, true);
        let again = Tail::Call(Call {
            function: this,
            type_args: (0..self.out.type_params.len()).map(Type::Var).collect(),
            args: params
                .iter()
                .chain([&others])
                .map(|var| Value::Var(*var))
                .collect(),
        });
        let cons = self.block(|this| {
            let rest_type = frame.ty(&fold.step.ty).thunk();
            let rest = this.out.bind(Rhs::Lazy(Block::of(again)), rest_type);
            this.define(fold.element, Binding::Data(element), frame);
            this.define(fold.rest, Binding::Data(rest), frame);
            this.tail(&fold.step, frame)
        })?;
        params.push(list);
        let arms = [
            (CtorId::NIL, vec![], nil),
            (CtorId::CONS, vec![element, others], cons),
        ];
        let arms = arms.map(|(ctor, fields, body)| Arm { ctor, fields, body });
        Ok(Tail::Case(Value::Var(cell), arms.into()))
    }
}
