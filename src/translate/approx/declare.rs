//! The approximation types themselves, their order, and their projections.

use super::family::{Class, Family};
use crate::app;
use crate::core::tree::{CtorId, DataId, Type};
use crate::gallina::tree::{
    Binder, BinderKind, Constructor, Definition, Inductive, Local, Pattern, Sentence, Shape, Term,
};
use crate::translate::pure::arguments;
use crate::typed::types::Passing;

impl Family<'_> {
    pub(super) fn types(&self) -> Vec<Sentence> {
        let cx = self.cx;
        let names: Vec<_> = self
            .group
            .iter()
            .map(|data| cx.data(*data).base())
            .collect();
        let mut sentences = vec![
            Sentence::Doc(format!(
                "Approximations of [{}]: a field of type [T _] may be left unevaluated.",
                names.join("] and [")
            )),
            Sentence::Inductives(
                self.group
                    .iter()
                    .map(|data| self.inductive(*data))
                    .collect(),
            ),
        ];
        for ctor in self.all_ctors() {
            let fields = (0..self.fields(ctor).len()).filter_map(|i| cx.approx_field(ctor.data, i));
            for name in std::iter::once(cx.approx_ctor(ctor)).chain(fields) {
                let params = self
                    .scope
                    .approx
                    .iter()
                    .map(|b| Some((b, Passing::Maximal)));
                sentences.extend(arguments(name, params));
            }
        }
        sentences
    }

    fn inductive(&self, data: DataId) -> Inductive {
        let cx = self.cx;
        let shape = if cx.core.data[data.0].is_record {
            let fields = self.fields(data.ctor(0)).iter().enumerate();
            let fields =
                fields.map(|(i, f)| (cx.approx_field(data, i).cloned(), self.approx(&f.ty)));
            Shape::Record {
                constructor: cx.approx_ctor(data.ctor(0)).clone(),
                fields: fields.collect(),
                recursive: cx.is_recursive(data),
            }
        } else {
            let constructor = |ctor| Constructor {
                name: cx.approx_ctor(ctor).clone(),
                binders: self.row(ctor).binders(),
                result: None,
            };
            Shape::Variants(self.ctors(data).map(constructor).collect())
        };
        Inductive {
            name: cx.approx_data(data).clone(),
            binders: self
                .scope
                .approx
                .iter()
                .map(|b| Binder::typed(b, Term::Type))
                .collect(),
            arity: cx.sort(data),
            shape,
        }
    }

    /// `ld_XA`: the same constructor, with each field below its counterpart.
    pub(super) fn order(&self) -> Vec<Sentence> {
        // A later type can be nested only in parameters that come before every varying one.
        let mut binders = Vec::new();
        for params in [0..self.uniform, self.uniform..self.params().end] {
            binders.extend_from_slice(&self.scope.approx_binders()[params.clone()]);
            let orders = params.map(|param| self.assumption(Class::LessDefined, param));
            binders.extend(orders.map(|binder| binder.with_kind(BinderKind::Explicit)));
        }
        let relation = |data: &DataId| {
            let own = self.approx(&self.own(*data));
            Inductive {
                name: self.named("ld_", *data),
                binders: binders.clone(),
                arity: Term::arrows([own.clone(), own], Term::Prop),
                shape: Shape::Variants(self.ctors(*data).map(|c| self.order_rule(c)).collect()),
            }
        };
        let instance = |data: &DataId| {
            let own = self.own(*data);
            Sentence::Instance(Definition::new(
                self.named("LessDefined_", *data),
                self.assuming(&[Class::LessDefined]),
                Some(self.class(Class::LessDefined, &own)),
                self.order_on(&own),
            ))
        };
        let relations = Sentence::Inductives(self.group.iter().map(relation).collect());
        std::iter::once(relations)
            .chain(self.group.iter().map(instance))
            .collect()
    }

    fn order_rule(&self, ctor: CtorId) -> Constructor {
        let lower = self.row(ctor);
        let upper = lower.primed();
        let premise = |((a, ty), (b, _))| match self.mentions_group(ty) {
            true => app!(self.order_on(ty), a, b),
            false => Term::less_defined(a, b),
        };
        let conclusion = app!(
            self.order_on(&self.own(ctor.data)),
            lower.con(),
            upper.con()
        );
        let premises = lower.tracked().zip(upper.tracked()).map(premise);
        Constructor {
            name: self.ctor_named("ld_", ctor),
            binders: [lower.binders(), upper.tracked_binders()].concat(),
            result: Some(Term::arrows(premises, conclusion)),
        }
    }

    /// The order on a type, spelt out, since the group has no instances while it is defined.
    fn order_on(&self, ty: &Type) -> Term {
        match ty {
            Type::Var(param) => self.assumed(Class::LessDefined, *param).into(),
            Type::Thunk(inner) => app!(Term::lib("Approx", "ld_T"), self.order_on(inner)),
            Type::Data(data, args) if !data.is_flat() => {
                app!(self.named("ld_", *data)).app(args.iter().map(|arg| self.order_on(arg)))
            }
            _ => self.flat_instance(Class::LessDefined, ty),
        }
    }

    pub(super) fn projections(&self) -> Vec<Sentence> {
        let tracked = |ctor| {
            self.cx
                .tracked_fields(ctor)
                .into_iter()
                .map(move |i| (ctor, i))
        };
        let fields = self.all_ctors().flat_map(tracked);
        let mut sentences: Vec<_> = fields.map(|(ctor, i)| self.projection(ctor, i)).collect();
        if !sentences.is_empty() {
            let doc = "The demand on each field, given the demand on a suspended value.";
            sentences.insert(0, Sentence::Doc(doc.to_owned()));
        }
        sentences
    }

    fn projection(&self, ctor: CtorId, field: usize) -> Sentence {
        let (row, demand) = (self.row(ctor), Local::new("t"));
        let (value, ty) = (&row.locals[field], &self.fields(ctor)[field].ty);
        let (value, ty) = match ty {
            Type::Thunk(_) => (value.into(), ty.clone()),
            _ => (Term::thunk(value), ty.clone().thunk()),
        };
        let mut binders = self.scope.approx_binders();
        binders.push(Binder::typed(
            &demand,
            self.approx(&self.own(ctor.data).thunk()),
        ));
        let rows = [
            (Pattern::thunk(row.pattern()), value),
            (Pattern::Wild, Term::undefined()),
        ];
        let (name, body) = (self.cx.projection(ctor, field), Term::case(demand, rows));
        Definition::new(name, binders, Some(self.approx(&ty)), body).into()
    }
}
