//! The user's `Inductive` and `Record` declarations.

use super::implicit::arguments;
use crate::gallina::tree::{
    Binder, BinderKind, Constructor, Inductive, Local, Sentence, Shape, Term,
};
use crate::translate::context::{Context, TypeScope};
use crate::typed::types::{DataId, Field, Type};

pub fn declare(cx: &Context, group: &[DataId]) -> Vec<Sentence> {
    // Types declared together have the same parameters.
    let scope = cx.scope_of(&cx.typed.data[group[0].0].params);
    let members = group.iter().map(|data| inductive(cx, &scope, *data));
    let mut sentences = vec![Sentence::Inductives(members.collect())];
    for data in group {
        sentences.extend(implicit_arguments(cx, &scope, *data));
    }
    sentences
}

/// A variable for a constructor's field.
pub fn field_local(field: &Field) -> Local {
    Local::new(field.name.as_deref().unwrap_or("x"))
}

fn inductive(cx: &Context, scope: &TypeScope, data: DataId) -> Inductive {
    let decl = &cx.typed.data[data.0];
    let ty = |field: &Field| cx.pure_type(scope, &field.ty);
    let constructor = |index: usize| {
        let fields = &decl.ctors[index].fields;
        let name = cx.ctor(data.ctor(index)).clone();
        if !fields.is_empty() && fields.iter().all(|field| field.name.is_none()) {
            let own = cx.pure_type(scope, &Type::Data(data, scope.variables()));
            let result = Some(Term::arrows(fields.iter().map(ty), own));
            return Constructor {
                name,
                binders: Vec::new(),
                result,
            };
        }
        let binder = |field: &Field| Binder {
            kind: BinderKind::Explicit,
            name: field.name.as_ref().map(Local::written),
            ty: Some(ty(field)),
        };
        Constructor {
            name,
            binders: fields.iter().map(binder).collect(),
            result: None,
        }
    };
    let shape = if decl.is_record {
        let fields = decl.ctors[0].fields.iter().enumerate();
        Shape::Record {
            constructor: cx.ctor(data.ctor(0)).clone(),
            fields: fields
                .map(|(i, f)| (cx.field(data, i).cloned(), ty(f)))
                .collect(),
            recursive: cx.is_recursive(data),
        }
    } else {
        Shape::Variants((0..decl.ctors.len()).map(constructor).collect())
    };
    Inductive {
        name: cx.data(data).clone(),
        binders: scope
            .pure
            .iter()
            .map(|a| Binder::typed(a, Term::Type))
            .collect(),
        arity: cx.sort(data),
        shape,
    }
}

fn implicit_arguments(cx: &Context, scope: &TypeScope, data: DataId) -> Vec<Sentence> {
    let decl = &cx.typed.data[data.0];
    let declare = |name, passing: &dyn Fn(usize) -> _, values: usize| {
        let params = scope.pure.iter().enumerate();
        let params = params.map(|(index, local)| Some((local, passing(index))));
        arguments(name, params.chain(std::iter::repeat_n(None, values)))
    };
    let mut sentences = Vec::from_iter(declare(cx.data(data), &|i| decl.params[i].passing, 0));
    for (index, declared) in decl.ctors.iter().enumerate() {
        let (ctor, fields) = (data.ctor(index), declared.fields.len());
        sentences.extend(declare(
            cx.ctor(ctor),
            &|i| cx.ctor_passing(ctor, i),
            fields,
        ));
        for field in 0..fields {
            let passing = |i| cx.field_passing(ctor, field, i);
            sentences.extend(
                cx.field(data, field)
                    .and_then(|name| declare(name, &passing, 1)),
            );
        }
    }
    sentences
}
