//! Adds drafts to the program: those that call each other together, with the parameters that they
//! turn out to need, and with a reason why their recursion ends.

use super::frame::{ERROR, Frame, Mode, Need, expr, matching, operation, uses};
use super::lowerer::{Committed, Lowerer, State};
use super::natural::exact;
use super::{frame, measure};
use crate::front::haskell::error::{Construct, Problem, Result};
use crate::front::haskell::infer::world::Role;
use crate::front::haskell::syntax::free::components;
use crate::typed::error::Problem as Typed;
use crate::typed::surface::Cause;
use crate::typed::termination::add_functions;
use crate::typed::tree::{Expr, ExprKind, FunId, Function, Item, MatchStyle, Pattern, VarId};
use crate::typed::types::{CtorId, Type};
use crate::typed::visit::{subterms, try_each_mut};
use indexmap::IndexSet;
use std::collections::{BTreeMap, HashMap};

/// The drafts that are being committed, each as it will be.
type Group = HashMap<usize, Committed>;

fn callees(body: &Expr) -> impl Iterator<Item = usize> {
    subterms(body).filter_map(|part| {
        if let ExprKind::Call(id, ..) = part.kind {
            Some(id.0)
        } else {
            None
        }
    })
}

impl Lowerer<'_> {
    /// Commits a draft, after all that it calls.
    pub fn commit(&mut self, root: usize) -> Result<Committed> {
        let (mut reached, mut edges) = (IndexSet::from([root]), Vec::new());
        while let Some(&draft) = reached.get_index(edges.len()) {
            if let State::Waiting = self.drafts[draft].state {
                self.drafts[draft].state = self
                    .lower(draft)
                    .map_or_else(State::Failed, |lowered| State::Lowered(Box::new(lowered)));
            }
            edges.push(match &self.drafts[draft].state {
                State::Lowered(lowered) => callees(&lowered.0.body)
                    .map(|callee| reached.insert_full(callee).0)
                    .collect(),
                _ => Vec::new(),
            });
        }
        for component in components(&edges) {
            let mut members = Vec::from_iter(component.iter().map(|at| reached[*at]));
            members.sort_by_key(|draft| self.world.def(self.drafts[*draft].def).name.span);
            if matches!(self.drafts[members[0]].state, State::Lowered(_)) {
                let is_recursive = members.len() > 1 || edges[component[0]].contains(&component[0]);
                match self.commit_group(&members, is_recursive) {
                    Ok(group) => group.into_iter().for_each(|(draft, committed)| {
                        self.drafts[draft].state = State::Committed(committed)
                    }),
                    Err(error) => members
                        .iter()
                        .for_each(|draft| self.drafts[*draft].state = State::Failed(error.clone())),
                }
            }
        }
        self.committed(root, &Group::new())
    }

    fn committed(&self, draft: usize, group: &Group) -> Result<Committed> {
        match (group.get(&draft), &self.drafts[draft].state) {
            (Some(committed), _) | (_, State::Committed(committed)) => Ok(committed.clone()),
            (_, State::Failed(error)) => Err(error.clone()),
            _ => unreachable!("callees are committed first"),
        }
    }

    fn commit_group(&mut self, members: &[usize], is_recursive: bool) -> Result<Group> {
        let lowered = Vec::from_iter(members.iter().filter_map(|draft| {
            if let State::Lowered(lowered) = &self.drafts[*draft].state {
                Some((**lowered).clone())
            } else {
                None
            }
        }));
        for (draft, (function, _)) in members.iter().zip(&lowered) {
            let def = self.world.def(self.drafts[*draft].def);
            if is_recursive && function.params.is_empty() && !matches!(def.role, Role::Local(_)) {
                return Err(Construct::RecursiveValue.at(function.span));
            }
        }
        if lowered[0].1.mode == Mode::Helper {
            return self.commit_helpers(members, &lowered);
        }
        let (functions, group) = self.assemble(members, &lowered, false, false)?;
        let (groups, group) = match add_functions(&mut self.program, functions.clone(), None) {
            Ok(groups) => (groups, group),
            Err(error)
                if !matches!(error.problem, Typed::NotSmaller { .. } | Typed::NoCandidate) =>
            {
                return Err(error.into());
            }
            Err(_) => match self
                .judge
                .filter(|_| functions.len() == 1)
                .and_then(|judge| {
                    measure::find(&mut self.program, &mut self.names, &functions[0], judge)
                }) {
                Some(id) => (
                    Vec::new(),
                    group
                        .into_iter()
                        .map(|(draft, committed)| (draft, Committed { id, ..committed }))
                        .collect(),
                ),
                _ => {
                    let (functions, group) = self.assemble(members, &lowered, true, false)?;
                    (add_functions(&mut self.program, functions, None)?, group)
                }
            },
        };
        self.program
            .items
            .extend(groups.into_iter().map(Item::Functions));
        Ok(group)
    }

    /// A number that is plainly never negative is a `nat`, which the prover can take for a size.
    fn commit_helpers(
        &mut self,
        members: &[usize],
        lowered: &[(Function, Frame)],
    ) -> Result<Group> {
        let (mut functions, mut group) = self.assemble(members, lowered, false, true)?;
        match functions
            .iter()
            .map(|function| exact(&function.body))
            .collect::<Option<Vec<_>>>()
        {
            Some(bodies) => functions
                .iter_mut()
                .zip(bodies)
                .for_each(|(function, body)| (function.result, function.body) = (Type::NAT, body)),
            None => (functions, group) = self.assemble(members, lowered, false, false)?,
        }
        for function in &functions {
            if function
                .parameters()
                .any(|param| matches!(param.ty, Type::Fun(..)) || param.ty == Type::NAT)
            {
                return Err(Problem::Claim("a function for claims cannot take a function or a comparison, or call one that takes fuel", "give it data, and a signature").at(function.span));
            }
            self.check_claim(&function.body, &[])?;
        }
        let groups = add_functions(&mut self.program, functions, None)?;
        self.program.helpers.extend(groups);
        Ok(group)
    }

    /// What one function needs depends on what the others do, so this goes on until nothing changes.
    fn assemble(
        &mut self,
        members: &[usize],
        lowered: &[(Function, Frame)],
        has_fuel: bool,
        is_natural: bool,
    ) -> Result<(Vec<Function>, Group)> {
        let first = self.program.functions.len();
        let mut group = Group::from_iter(members.iter().zip(first..).map(|(draft, id)| {
            (
                *draft,
                Committed {
                    id: FunId(id),
                    added: BTreeMap::new(),
                    is_natural,
                },
            )
        }));
        loop {
            let (mut functions, mut is_settled) = (Vec::new(), true);
            for (draft, (function, frame)) in members.iter().zip(lowered) {
                self.frame = frame.clone();
                let function = self.finished(function.clone(), &group, has_fuel)?;
                let own = group.get_mut(draft).expect("it is a member");
                is_settled &= own.added.keys().eq(self.frame.added.keys());
                own.added = std::mem::take(&mut self.frame.added);
                functions.push(function);
            }
            if is_settled {
                return Ok((functions, group));
            }
        }
    }

    fn finished(
        &mut self,
        mut function: Function,
        group: &Group,
        has_fuel: bool,
    ) -> Result<Function> {
        let span = function.span;
        let left = has_fuel.then(|| self.frame.variable(Some("fuel'".to_owned()), Type::NAT));
        if let Some(left) = left {
            let rows = vec![
                (
                    vec![Pattern::Nat(0)],
                    self.fail(Cause::NoFuel, &function.result, span)?,
                ),
                (
                    vec![Pattern::Con(CtorId::SUCC, vec![Pattern::Var(left)])],
                    function.body,
                ),
            ];
            function.body = matching(
                MatchStyle::Match,
                vec![self.frame.need(Need::Fuel, span)],
                rows,
                span,
            );
        }
        self.link(&mut function.body, group, left)?;
        self.frame
            .added
            .retain(|_, var| subterms(&function.body).any(|part| uses(part, *var)));
        let (before, after): (Vec<_>, Vec<_>) = self
            .frame
            .added
            .iter()
            .partition(|(need, _)| **need < Need::Undefined(0));
        function.params = before
            .iter()
            .map(|(_, var)| **var)
            .chain(function.params)
            .chain(after.iter().map(|(_, var)| **var))
            .collect();
        function.variables.clone_from(&self.frame.variables);
        function.decreasing = left.map(|_| function.params.len() - 1);
        // Outside the recursion, they let another function recurse through this one.
        let leading = function
            .parameters()
            .take_while(|param| matches!(param.ty, Type::Fun(..)))
            .count();
        if group.len() == 1 && leading > before.len() && subterms(&function.body).any(|part| matches!(part.kind, ExprKind::Call(id, ..) if id.0 == self.program.functions.len())) { function.fixed = leading; }
        Ok(function)
    }

    /// Makes the calls of drafts calls of functions. Within the group, `left` is the fuel to pass.
    fn link(&mut self, body: &mut Expr, group: &Group, left: Option<VarId>) -> Result<()> {
        let mut natural = Vec::new();
        try_each_mut(body, |part| -> Result<()> {
            let ExprKind::Call(id, types, args) = &mut part.kind else {
                return Ok(());
            };
            if *id == ERROR
                && let ExprKind::Nat(place) = &mut args[0].kind
            {
                let (failure, known) = (
                    self.failures[*place as usize],
                    &mut self.program.surface.failures,
                );
                known.extend(Some(failure).filter(|failure| !known.contains(failure)));
                *place = known
                    .iter()
                    .position(|other| *other == failure)
                    .unwrap_or_default() as u64;
            }
            let (callee, mut comparisons) = (self.committed(id.0, group)?, Vec::new());
            for need in callee.added.keys() {
                let arg = match left.filter(|_| *need == Need::Fuel && group.contains_key(&id.0)) {
                    Some(left) => self.frame.var(left, part.span),
                    None => self.frame.supply(&self.program, *need, types, part.span)?,
                };
                if *need < Need::Undefined(0) {
                    comparisons.push(arg)
                } else {
                    args.push(arg)
                }
            }
            args.splice(..0, comparisons);
            natural.extend(callee.is_natural.then_some(callee.id));
            *id = callee.id;
            Ok(())
        })?;
        try_each_mut(body, |part| {
            if part.ty == frame::INT
                && matches!(part.kind, ExprKind::Call(id, ..) if natural.contains(&id))
            {
                *part = operation(
                    "of_nat",
                    vec![expr(part.kind.clone(), Type::NAT, part.span)],
                    part.span,
                );
            }
            Ok(())
        })
    }

    /// Commits what code outside any draft calls, and links it to that.
    pub fn close(&mut self, body: &mut Expr) -> Result<()> {
        let frame = std::mem::take(&mut self.frame);
        let outcome = Vec::from_iter(callees(body))
            .into_iter()
            .try_for_each(|draft| self.commit(draft).map(drop));
        self.frame = frame;
        outcome.and_then(|()| self.link(body, &Group::new(), None))
    }
}
