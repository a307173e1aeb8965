//! A function's own recursion: a `fix` at its top, or what a plugin has made of one with a measure.

use super::body::Body;
use super::globals::Global;
use super::importer::Importer;
use super::parse;
use super::surface::member_name;
use super::term::{Class, Member, Packing, Recursion, Role, Scope, Term, Value};
use crate::front::rocq::construct::Construct;
use crate::front::rocq::error::Result;
use crate::front::rocq::syntax::tree::{self as surface, Order};
use crate::typed::tree::Plugin;
use crate::typed::types::Type;

impl Body {
    /// Which of the function's arguments these are, if each is another.
    fn places(&self, args: &[Value]) -> Option<Vec<usize>> {
        let mut places = Vec::new();
        for arg in args {
            places.push(
                (0..self.args.len())
                    .find(|place| self.args[*place].is(arg) && !places.contains(place))?,
            );
        }
        Some(places)
    }

    fn is_value(&self, place: usize) -> bool {
        let slot = &self.signature.params[place];
        !slot.is_static && slot.class != Class::Type
    }

    fn begin(&mut self, places: &[usize]) {
        let outside = (0..self.args.len()).take_while(|place| !places.contains(place));
        self.fixed = outside.filter(|place| self.is_value(*place)).count();
        self.is_at_top = false;
    }
}

impl Importer<'_> {
    /// The body of a `fix` that is the function itself.
    pub(super) fn own_recursion(
        &mut self,
        body: &mut Body,
        members: &[Member],
        meant: usize,
        scope: &Scope,
        args: &[Value],
    ) -> Result<Option<Value>> {
        let Some(places) = body.places(args).filter(|_| body.is_at_top) else {
            return Ok(None);
        };
        let Some(Role::Local(subject)) = args.get(members[meant].decreasing).and_then(Value::role)
        else {
            return Ok(None);
        };
        let is_named = |member: &Member| {
            self.printed
                .globals
                .at(&body.global.beside(&member.name))
                .is_some()
        };
        if members.len() > 1
            && !(members[meant].name == body.global.base() && members.iter().all(is_named))
        {
            return Ok(None);
        }
        body.begin(&places);
        body.order = Some(Order::Struct(self.ident(subject)));
        body.together = match members {
            [_] => vec![body.global.base().to_owned()],
            _ => members.iter().map(|member| member.name.clone()).collect(),
        };
        let mut inner = scope.clone();
        for (member, name) in members.iter().zip(&body.together) {
            let recursion = Recursion {
                name: name.clone(),
                places: places.clone(),
                packing: Packing::None,
            };
            inner = inner.with(
                &member.name,
                Value::atom(Role::Recursion(recursion), scope.of(&member.ty)),
            );
        }
        Ok(Some(inner.of(&members[meant].body)))
    }

    /// The parts of a tuple of `count` values, as `Program` and `Equations` pack parameters.
    fn unpack(&mut self, tuple: &Value, count: Option<usize>) -> Result<Vec<Value>> {
        if count == Some(1) || tuple.role().is_some() {
            return Ok(vec![tuple.clone()]);
        }
        let normal = self.normal(tuple)?;
        match (&normal.global, &normal.args[..]) {
            (Some(head), [_, _, first, rest]) if matches!(head.base(), "existT" | "sigmaI") => {
                Ok([
                    vec![first.clone()],
                    self.unpack(rest, count.map(|count| count - 1))?,
                ]
                .concat())
            }
            _ => Ok(vec![tuple.clone()]),
        }
    }

    pub(super) fn recursive_call(
        &mut self,
        body: &mut Body,
        recursion: &Recursion,
        args: Vec<Value>,
    ) -> Result<surface::Term> {
        let count = Some(recursion.places.len());
        let given = match (recursion.packing, args.first()) {
            (Packing::Tuple, Some(tuple)) => self.unpack(tuple, count)?,
            (Packing::Subset, Some(subset)) => {
                let tuple = self.normal(subset)?.args.get(2).cloned();
                self.unpack(
                    &tuple.ok_or_else(|| self.refuse(Construct::WellFounded))?,
                    count,
                )?
            }
            _ => args,
        };
        let callee = self.global(&body.global.beside(&recursion.name).join("."))?;
        let mut all = body.args.clone();
        if callee.path != body.global.path {
            all.truncate(recursion.places[0]);
            all.extend(given);
        } else {
            // A static argument is taken to stay as it is, which Rocq then confirms.
            let changed = recursion
                .places
                .iter()
                .zip(given)
                .filter(|(place, _)| !body.signature.params[**place].is_static);
            changed.for_each(|(place, arg)| all[*place] = arg);
        }
        let slots = self.signature(&callee.ty())?.params;
        let is = |place: usize, is_type: bool| {
            slots
                .get(place)
                .is_some_and(|slot| !slot.is_static && (slot.class == Class::Type) == is_type)
        };
        let captured = self.typed((0..body.captured).map(Type::Var).collect());
        let types = self.arguments(body, &callee.ty(), &all, &|place| is(place, true))?;
        let values = self.arguments(body, &callee.ty(), &all, &|place| is(place, false))?;
        Ok(self.call_of(
            &member_name(&recursion.name),
            [captured, types, values].concat(),
        ))
    }

    /// The number that falls under a relation, for this argument.
    fn measure(
        &mut self,
        body: &mut Body,
        relation: &Value,
        subject: &Value,
        plugin: Plugin,
    ) -> Result<()> {
        let is_less = |global: &Global| global.is("Peano", "lt");
        let normal = self.evaluate(
            &relation.applied(&[subject.clone(), subject.clone()]),
            &|global| !is_less(global),
        )?;
        let Some(measure) = normal
            .args
            .last()
            .filter(|_| normal.global.as_deref().is_some_and(is_less))
        else {
            return Err(self.refuse(Construct::WellFounded));
        };
        body.order = Some(Order::Measure(
            Box::new(self.emit_part(body, measure, Vec::new())?),
            plugin,
        ));
        Ok(())
    }

    /// The functional of `Fix` or `Fix_sub`, with `args` made its arguments.
    pub(super) fn well_founded(
        &mut self,
        body: &mut Body,
        global: &Global,
        args: &mut Vec<Value>,
    ) -> Result<Option<Value>> {
        let (packing, plugin) = match () {
            () if global.is("Wf", "Fix_sub") => (Packing::Subset, Plugin::Program),
            () if global.is("Wf", "Fix") => (Packing::Tuple, Plugin::Equations),
            () => return Ok(None),
        };
        let [_, relation, _, motive, functional, tuple] = &args.clone()[..] else {
            return Err(self.refuse(Construct::WellFounded));
        };
        let parts = self.unpack(tuple, None)?;
        let places = body
            .places(&parts)
            .filter(|_| body.is_at_top)
            .ok_or_else(|| self.refuse(Construct::WellFounded))?;
        body.begin(&places);
        self.measure(body, relation, tuple, plugin)?;
        let recursion = Recursion {
            name: body.global.base().to_owned(),
            places,
            packing,
        };
        *args = vec![
            tuple.clone(),
            Value::atom(Role::Recursion(recursion), motive.clone()),
        ];
        Ok(Some(functional.clone()))
    }

    /// The right side of the equation, if `Function` has defined the constant with a measure.
    pub(super) fn equation(&mut self, body: &mut Body) -> Result<Option<Value>> {
        let globals = self.printed.globals.clone();
        let beside = |suffix: &str| {
            globals.at(&body
                .global
                .beside(&format!("{}_{suffix}", body.global.base())))
        };
        let Some((terminates, equation)) =
            beside("terminate").and_then(|terminates| Some((terminates, beside("equation")?)))
        else {
            return Ok(None);
        };
        let (mut statement, mut scope) = (equation.ty(), Scope::default());
        for arg in &body.args {
            let param = self
                .parameter(&statement)?
                .ok_or_else(|| self.refuse(Construct::WellFounded))?;
            (statement, scope) = (param.given(arg), scope.with(&param.name, arg.clone()));
        }
        // The proof of termination begins by naming the relation and its argument.
        let printed = globals.print(&terminates);
        // It may have other names for the parameters than their type has.
        let heading = printed
            .split_once(" =")
            .and_then(|(_, body)| parse::whole_term(&format!("{}=> _", body.split_once("=>")?.0)));
        for (binder, arg) in heading
            .iter()
            .flat_map(|heading| heading.under_binders().0)
            .zip(&body.args)
        {
            scope = scope.with(&binder.name, arg.clone());
        }
        let accessible = printed
            .find("@Acc ")
            .and_then(|start| parse::first_term(&printed[start..]));
        let Some(Term::App(_, args)) = accessible.as_deref() else {
            return Err(self.refuse(Construct::WellFounded));
        };
        let [_, relation, subject] = &args[..] else {
            return Err(self.refuse(Construct::WellFounded));
        };
        body.is_at_top = false;
        self.measure(
            body,
            &scope.of(relation),
            &scope.of(subject),
            Plugin::Function,
        )?;
        Ok(self.normal(&statement)?.args.pop())
    }
}
