//! The definitions of gauges. Those that claims can name are in `Defs.v`.

use std::cell::RefCell;

use super::terms::{Gauges, Writer};
use crate::gallina::tree::{Binder, Definition, Global, Sentence, Unit};
use crate::reason::logic::sort::{self, Sort};
use crate::reason::logic::term::{DefId, Gauge, Origin, Terms};
use crate::translate::context::{Context, DEFS};
use crate::typed::tree::{ExprKind, Measure};
use crate::typed::types::{DataId, Type};
use crate::typed::visit;

pub struct Definitions<'a> {
    pub cx: &'a Context<'a>,
    pub terms: &'a Terms<'a>,
    pub gauges: &'a RefCell<Gauges>,
}

/// The gauges that the pragmas name.
fn named(cx: &Context, terms: &Terms) -> Vec<DefId> {
    let typed = cx.typed;
    let claims =
        crate::eval::translated(typed).flat_map(|id| visit::claims(&typed.functions[id.0]));
    let specs = typed
        .invariant
        .iter()
        .chain(&typed.potential)
        .map(|spec| &spec.body);
    let helpers = typed
        .helpers
        .iter()
        .flatten()
        .map(|id| &typed.functions[id.0].body);
    let gauges = specs
        .chain(claims)
        .chain(helpers)
        .flat_map(visit::subterms)
        .filter_map(|expr| {
            let ExprKind::Measure(measure @ (Measure::Constructors | Measure::Depth), args) =
                &expr.kind
            else {
                return None;
            };
            let (data, is_demand) = typed.measured(&args[0].ty)?;
            let ty = Type::Data(data, sort::variables(typed.data[data.0].params.len()));
            let gauge = if *measure == Measure::Depth {
                Gauge::Depth(data)
            } else {
                Gauge::Constructors(data)
            };
            let subject = terms.variable(
                "x",
                if is_demand {
                    Sort::demand(&ty)
                } else {
                    Sort::value(&ty)
                },
            );
            Some(terms.called(terms.gauge(gauge, subject)?)?.0)
        });
    gauges.collect()
}

fn parts(terms: &Terms, id: DefId) -> Option<(Gauge, Sort, DataId)> {
    let Origin::Gauge(gauge, sort) = &terms.definition(id).origin else {
        return None;
    };
    Some((*gauge, sort.clone(), sort::head(sort.ty())?.0))
}

/// The name in `Defs.v` of a gauge that claims can name, or of one that looks through a container
/// for it. `containers` counts the latter.
fn public_name(cx: &Context, terms: &Terms, id: DefId, containers: &mut usize) -> Global {
    let (gauge, sort, data) = parts(terms, id).expect("it is a gauge");
    let (measure, counted) = match gauge {
        Gauge::Depth(counted) => (Measure::Depth, counted),
        Gauge::Constructors(counted) => (Measure::Constructors, counted),
        Gauge::Count(_) | Gauge::Sum => unreachable!("no claim can name it"),
    };
    if terms.data[counted.0].group.contains(&data) {
        return cx.gauge(measure, data, sort.is_demand());
    }
    *containers += 1;
    cx.top_level(
        DEFS,
        &format!("{}{containers}", suggested_name(cx, terms, id)),
    )
}

/// Their definitions, and how they are written from then on.
pub fn published(cx: &Context, terms: &Terms) -> (Unit, Gauges) {
    let (gauges, mut sentences) = (RefCell::default(), Vec::new());
    let definitions = Definitions {
        cx,
        terms,
        gauges: &gauges,
    };
    let mut containers = 0;
    for id in named(cx, terms) {
        definitions.define(
            id,
            &mut |id| public_name(cx, terms, id, &mut containers),
            &mut sentences,
        );
    }
    (
        Unit {
            modules: Vec::new(),
            owner: None,
            sentences,
        },
        gauges.into_inner(),
    )
}

/// A name for one that is made for a proof.
pub fn suggested_name(cx: &Context, terms: &Terms, id: DefId) -> String {
    let (gauge, sort, data) = parts(terms, id).expect("it is a gauge");
    let ty = if sort.is_demand() {
        cx.approx_data(data)
    } else {
        cx.data(data)
    }
    .base();
    match gauge {
        Gauge::Constructors(counted) => format!("{}_constructors_of_{ty}", cx.data(counted).base()),
        Gauge::Depth(counted) => format!("{}_depth_of_{ty}", cx.data(counted).base()),
        Gauge::Count(ctor) => format!("{}_count_of_{ty}", cx.ctor(ctor).base()),
        Gauge::Sum => format!("sum_of_{ty}"),
    }
}

impl Definitions<'_> {
    /// The gauges that a definition calls, at any depth.
    fn reached(&self, id: DefId) -> Vec<DefId> {
        let parts = self
            .terms
            .reachable(&self.terms.bodies(id), |_| true)
            .into_iter();
        let called = parts.filter_map(|part| Some(self.terms.called(part)?.0));
        let mut reached =
            Vec::from_iter(called.filter(|id| self::parts(self.terms, *id).is_some()));
        reached.sort_unstable();
        reached.dedup();
        reached
    }

    /// Defines a gauge, after those that it needs. Of those that call each other, the ones on the
    /// types declared last make a `Fixpoint`, with their containers written out inside.
    pub fn define(
        &self,
        id: DefId,
        name: &mut dyn FnMut(DefId) -> Global,
        sentences: &mut Vec<Sentence>,
    ) {
        let terms = self.terms;
        let Some((.., data)) =
            parts(terms, id).filter(|_| !self.gauges.borrow().names.contains_key(&id))
        else {
            return;
        };
        let (cycle, earlier): (Vec<_>, Vec<_>) = self
            .reached(id)
            .into_iter()
            .partition(|other| self.reached(*other).contains(&id));
        earlier
            .into_iter()
            .for_each(|other| self.define(other, name, sentences));
        let type_of = |id: &DefId| parts(terms, *id).map_or(data, |(.., data)| data);
        let last = cycle.iter().map(type_of).max().unwrap_or(data);
        let mut roots = Vec::from_iter(
            cycle
                .iter()
                .copied()
                .filter(|other| terms.data[last.0].group.contains(&type_of(other))),
        );
        if !roots.contains(&id) {
            let is_container = !roots.is_empty();
            roots
                .drain(..)
                .for_each(|root| self.define(root, name, sentences));
            if is_container {
                return self.define_container(id, name(id), sentences);
            }
            roots.push(id);
        }
        let names = Vec::from_iter(roots.iter().map(|root| (*root, name(*root))));
        self.gauges.borrow_mut().names.extend(names.iter().cloned());
        let definition = |(root, name): (DefId, Global)| {
            let (own, (writer, mut binders)) = (terms.definition(root), self.writer(root));
            binders.push(writer.binder(own.params[0]));
            let call = terms.call(root, &sort::variables(own.generics), own.params.clone());
            let is_recursive = sort::is_recursive(terms.data, type_of(&root));
            Definition {
                name,
                binders,
                decreasing: is_recursive.then(|| writer.local(own.params[0])),
                result: Some(writer.sort(&Sort::NAT)),
                body: writer.matching(root, call, true),
            }
        };
        sentences.push(Sentence::Definitions(
            names.into_iter().map(definition).collect(),
        ));
    }

    /// With its types outside the `fix`, so that it is convertible with the copy in the recursion.
    fn define_container(&self, id: DefId, name: Global, sentences: &mut Vec<Sentence>) {
        let (writer, binders) = self.writer(id);
        let body = writer.gauge(id, &sort::variables(self.terms.definition(id).generics));
        self.gauges.borrow_mut().names.insert(id, name.clone());
        sentences.push(Definition::new(name, binders, None, body).into());
    }

    /// With the binders of the gauge's types.
    fn writer(&self, id: DefId) -> (Writer<'_>, Vec<Binder>) {
        let own = self.terms.definition(id);
        let scope = self.cx.numbered_scope(own.generics);
        let binders = match self.terms.sort(own.params[0]).is_demand() {
            true => scope.approx_binders(),
            false => scope.pure_binders(),
        };
        (
            Writer::new(self.cx, self.terms, scope, self.gauges),
            binders,
        )
    }
}
