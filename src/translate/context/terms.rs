//! Applications of functions, constructors and primitives, under the user's implicit arguments.

use super::names::Context;
use super::types::TypeScope;
use crate::core::tree as core;
use crate::gallina::tree::{Global, Home, Infix, Local, Pattern, Term};
use crate::typed::foreign::Foreign;
use crate::typed::tree::{self as typed, Logic, Prim};
use crate::typed::types::Name;
use crate::typed::types::{CtorId, DataId, Passing, Type};

/// The type arguments of one application.
#[derive(Clone, Copy)]
pub struct TypeArgs<'a> {
    pub(super) scope: &'a TypeScope,
    pub(super) types: &'a [Type],
    pub(super) spelled: bool,
}

impl TypeScope {
    /// Type arguments that are left to Rocq wherever they are implicit.
    pub fn args<'a>(&'a self, types: &'a [Type]) -> TypeArgs<'a> {
        TypeArgs {
            scope: self,
            types,
            spelled: false,
        }
    }
}

impl TypeArgs<'_> {
    /// Writes out the implicit ones too, if `spelled`.
    pub fn spelled(self, spelled: bool) -> Self {
        let spelled = spelled && !self.types.is_empty();
        TypeArgs { spelled, ..self }
    }
}

impl Context<'_> {
    /// `head` on `values`, where the `i`th type argument is passed as `form(i).0` says and
    /// follows `form(i).1` of the values.
    fn apply(
        &self,
        (head, owner): (&Global, &Name),
        types: TypeArgs,
        form: impl Fn(usize) -> (Passing, usize),
        values: Vec<Term>,
    ) -> Term {
        if let Some(foreign) = self.foreign(owner) {
            return self.foreign_call(
                head,
                foreign,
                self.pure_types(types.scope, types.types),
                values,
            );
        }
        let mut args = Vec::with_capacity(values.len());
        let mut hidden = self.is_spelled(head, types.types.len());
        let spelled = types.spelled || hidden;
        let (mut values, mut taken) = (values.into_iter(), 0);
        for (index, ty) in types.types.iter().enumerate() {
            let (passing, place) = form(index);
            args.extend(values.by_ref().take(place.saturating_sub(taken)));
            taken = taken.max(place);
            hidden |= passing != Passing::Explicit;
            if spelled || passing == Passing::Explicit {
                args.push(self.pure_type(types.scope, ty));
            }
        }
        args.extend(values);
        let head = if spelled && hidden {
            head.explicit()
        } else {
            head.into()
        };
        Term::app(head, args)
    }

    /// The pure function that a core function computes, on these arguments.
    pub fn pure_call(&self, id: core::FunId, types: TypeArgs, args: Vec<Term>) -> Term {
        match self.core.function(id).source {
            core::Source::Written(source) => self.typed_call(source, types, args),
            core::Source::Lifted(_) => self.apply(
                (self.function(id), &self.core.function(id).name),
                types,
                |_| (Passing::Maximal, 0),
                args,
            ),
        }
    }

    pub fn typed_call(&self, id: typed::FunId, types: TypeArgs, args: Vec<Term>) -> Term {
        let function = &self.typed.functions[id.0];
        if let Some(instance) = &function.instance {
            return self.instance_call(instance, types, args);
        }
        let name = self.typed_function(id);
        if let Some(Foreign {
            leading: Some(leading),
            is_decision,
            ..
        }) = self.foreign(&function.name)
        {
            let constant = self.original(name).unwrap_or_else(|| name.clone());
            let call = padded(&constant, args.len() - leading.values.len())
                .app(args.into_iter().skip(leading.values.len()));
            return if *is_decision {
                Term::as_boolean(call)
            } else {
                call
            };
        }
        let is_append = name.base() == "app" && name.home() == Home::Rocq;
        let args = match <[Term; 2]>::try_from(args) {
            Ok([left, right]) if is_append && !types.spelled => {
                return Term::infix(Infix::Append, left, right);
            }
            Ok(args) => args.into(),
            Err(args) => args,
        };
        let form = |i: usize| {
            (
                function.type_params[i].passing,
                function.type_param_places[i],
            )
        };
        self.apply((name, &function.name), types, form, args)
    }

    /// How a pure constructor takes a type parameter.
    pub fn ctor_passing(&self, ctor: CtorId, param: usize) -> Passing {
        if self.is_approximation(ctor.data) {
            return Passing::Maximal;
        }
        self.typed.data[ctor.data.0].ctors[ctor.index].passing[param]
    }

    /// How a pure projection takes a type parameter.
    pub fn field_passing(&self, ctor: CtorId, field: usize, param: usize) -> Passing {
        let decl = &self.typed.data[ctor.data.0];
        let passing = decl.ctors[ctor.index].fields[field].passing.get(param);
        let written = passing.filter(|_| decl.is_record && !self.is_approximation(ctor.data));
        written.copied().unwrap_or(Passing::Maximal)
    }

    /// A pure constructor on its fields, in Rocq's notation where there is one.
    pub fn pure_con(&self, ctor: CtorId, types: TypeArgs, mut fields: Vec<Term>) -> Term {
        if let Some(literal) = super::literal::literal(ctor, &fields) {
            return literal;
        }
        match (ctor, fields.as_mut_slice()) {
            _ if types.spelled => {}
            (CtorId::ZERO, []) => return Term::Nat(0),
            (CtorId::NIL, []) => return Term::List(Vec::new()),
            (CtorId::CONS, [head, tail]) => {
                let [head, tail] = [head, tail].map(|term| std::mem::replace(term, Term::Hole));
                return match tail {
                    Term::List(mut items) => {
                        items.insert(0, head);
                        Term::List(items)
                    }
                    tail => Term::infix(Infix::Cons, head, tail),
                };
            }
            (CtorId::PAIR, [Term::Tuple(items), last]) => {
                items.push(std::mem::replace(last, Term::Hole));
                return fields.swap_remove(0);
            }
            (CtorId::PAIR, [_, _]) => return Term::Tuple(fields),
            _ => {}
        }
        let form = |param| (self.ctor_passing(ctor, param), 0);
        self.apply(
            (self.ctor(ctor), &self.typed.data[ctor.data.0].name),
            types,
            form,
            fields,
        )
    }

    pub fn pure_pattern(&self, ctor: CtorId, mut fields: Vec<Pattern>) -> Pattern {
        let take = |pattern: &mut Pattern| std::mem::replace(pattern, Pattern::Wild);
        match (ctor, fields.as_mut_slice()) {
            (CtorId::ZERO, []) => Pattern::Nat(0),
            (CtorId::NIL, []) => Pattern::List(Vec::new()),
            (CtorId::CONS, [head, Pattern::List(items)]) => {
                items.insert(0, take(head));
                fields.swap_remove(1)
            }
            (CtorId::CONS, [head, tail]) => {
                Pattern::Cons(Box::new(take(head)), Box::new(take(tail)))
            }
            (CtorId::PAIR, [Pattern::Tuple(items), last]) => {
                items.push(take(last));
                fields.swap_remove(0)
            }
            (CtorId::PAIR, _) => Pattern::Tuple(fields),
            _ => {
                let params = 0..self.typed.data[ctor.data.0].params.len();
                let foreign = self
                    .foreign(&self.typed.data[ctor.data.0].name)
                    .map(|foreign| 0..foreign.args.len());
                if foreign.is_some() || self.is_spelled(self.ctor(ctor), params.len()) {
                    let params = foreign.unwrap_or(params);
                    let args = params.map(|_| Pattern::Wild).chain(fields);
                    return Pattern::Explicit(self.ctor(ctor).clone(), args.collect());
                }
                let explicit = params.filter(|i| self.ctor_passing(ctor, *i) == Passing::Explicit);
                let args = explicit.map(|_| Pattern::Wild).chain(fields);
                Pattern::Con(self.ctor(ctor).clone(), args.collect())
            }
        }
    }

    /// A field of a record, `fst` or `snd`; `None` if Rocq has no name for the projection.
    pub fn projection_name(&self, data: DataId, field: usize) -> Option<Global> {
        match data {
            DataId::PROD => Some(Global::rocq("Datatypes", ["fst", "snd"][field])),
            _ => self.field(data, field).cloned(),
        }
    }

    /// The pure projection of a field, on `record`.
    pub fn pure_field(&self, ctor: CtorId, field: usize, types: TypeArgs, record: Term) -> Term {
        let form = |param| (self.field_passing(ctor, field, param), 0);
        match self.projection_name(ctor.data, field) {
            Some(name) => self.apply(
                (&name, &self.typed.data[ctor.data.0].name),
                types,
                form,
                vec![record],
            ),
            None => {
                let found = Local::new("field");
                let count = self.typed.data[ctor.data.0].ctors[ctor.index].fields.len();
                let mut fields = vec![Pattern::Wild; count];
                fields[field] = Pattern::from(&found);
                Term::case(record, [(self.pure_pattern(ctor, fields), found.into())])
            }
        }
    }

    /// `CA` on its fields. A flat type's constructors are the pure ones.
    pub fn approx_con(&self, ctor: CtorId, types: TypeArgs, fields: Vec<Term>) -> Term {
        let name = self.approx_ctor(ctor);
        if ctor.data.is_flat() {
            self.pure_con(ctor, types, fields)
        } else if types.spelled {
            let types = self.approx_types(types.scope, types.types);
            name.explicit().app(types).app(fields)
        } else {
            Term::from(name).app(fields)
        }
    }

    pub fn approx_pattern(&self, ctor: CtorId, fields: Vec<Pattern>) -> Pattern {
        if ctor.data.is_flat() {
            return self.pure_pattern(ctor, fields);
        }
        Pattern::Con(self.approx_ctor(ctor).clone(), fields)
    }

    /// A primitive on all its operands.
    pub fn prim(&self, prim: Prim, operands: Vec<Term>) -> Term {
        let call = |module, name| Err(Term::rocq(module, name));
        let form = match prim {
            Prim::Add => Ok(Infix::Add),
            Prim::Sub => Ok(Infix::Sub),
            Prim::Mul => Ok(Infix::Mul),
            Prim::Div => Ok(Infix::Div),
            Prim::Mod => Ok(Infix::Mod),
            Prim::Pow => Ok(Infix::Pow),
            Prim::Eqb => Ok(Infix::Eqb),
            Prim::Leb => Ok(Infix::Leb),
            Prim::Ltb => Ok(Infix::Ltb),
            Prim::And => Ok(Infix::Andb),
            Prim::Or => Ok(Infix::Orb),
            Prim::Min => call("Nat", "min"),
            Prim::Max => call("Nat", "max"),
            Prim::Pred => call("Nat", "pred"),
            Prim::Double => call("Nat", "double"),
            Prim::Div2 => call("Nat", "div2"),
            Prim::Log2 => call("Nat", "log2"),
            Prim::Sqrt => call("Nat", "sqrt"),
            Prim::Gcd => call("Nat", "gcd"),
            Prim::Even => call("Nat", "even"),
            Prim::Odd => call("Nat", "odd"),
            Prim::Negb => call("Datatypes", "negb"),
            Prim::Xorb => call("Datatypes", "xorb"),
            Prim::BoolEqb => call("Bool", "eqb"),
            Prim::Library(operation) => call(operation.entry().module, operation.entry().name),
            Prim::Given(index, _) if self.typed.givens.0[usize::from(index)].is_decision => {
                return Term::as_boolean(Term::from(self.given(index.into())).app(operands));
            }
            Prim::Given(index, _) => Err(self.given(index.into()).into()),
        };
        match form {
            Ok(op) => {
                let join = |left, right| Term::infix(op, left, right);
                operands.into_iter().reduce(join).unwrap_or(Term::Hole)
            }
            Err(function) => function.app(operands),
        }
    }
}

/// A connective or a relation on all its operands.
pub fn logic(logic: Logic, mut operands: Vec<Term>) -> Term {
    let op = match logic {
        Logic::True => return Term::rocq("Logic", "True"),
        Logic::False => return Term::rocq("Logic", "False"),
        Logic::Not => return Term::rocq("Logic", "not").app(operands),
        Logic::And => Infix::And,
        Logic::Or => Infix::Or,
        Logic::Implies => Infix::Arrow,
        Logic::Iff => Infix::Iff,
        Logic::Eq => Infix::Eq,
        Logic::Ne => Infix::Ne,
        Logic::Le => Infix::Le,
        Logic::Lt => Infix::Lt,
        Logic::Ge => Infix::Ge,
        Logic::Gt => Infix::Gt,
    };
    let last = operands.pop().unwrap_or(Term::Hole);
    Term::chain(op, operands, last)
}

/// A constant on all that it takes before its last `count` arguments: see `rocq/Statics.v`.
pub fn padded(constant: &Global, count: usize) -> Term {
    let word = |text: &str| Term::Word(text.to_owned());
    Term::Phrase(vec![
        word("ltac:"),
        Term::Phrase(vec![
            word("padded"),
            Term::Phrase(vec![constant.explicit()]),
            Term::Phrase(vec![word(&format!("{count}%nat"))]),
        ]),
    ])
}
