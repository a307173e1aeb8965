//! Which case distinction would let an unknown be evaluated, and how likely it is to be needed.

use super::context::Search;
use crate::reason::logic::sort::{self, Sort};
use crate::reason::logic::term::{Origin, Symbol, Term};
use crate::reason::path::state::State;
use crate::typed::tree::Prim;

/// A measure that looks ahead in its argument could be unfolded for ever.
const DEEPEST_SPLIT: usize = 6;
/// Below this, even a split that is needed waits for the facts.
const DEEPEST_EAGER_SPLIT: usize = 3;

/// In the order in which they are tried.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Need {
    /// No fact could be about the unknown.
    Certain,
    /// It is a `match`.
    Match,
    /// It is the measure of a thunk.
    Thunk,
    /// It is a recursive measure of a variable near the top.
    Recursion,
}

impl Search<'_, '_> {
    /// The likeliest of the splits that these unknowns ask for.
    pub fn obstacle(&self, state: &State, unknowns: &[Term]) -> Option<(Need, Term)> {
        let splits = unknowns.iter().filter_map(|unknown| {
            let (need, term) = self.split_for(state, *unknown)?;
            let depth = state.lineage(term).depth;
            match need {
                _ if depth > DEEPEST_SPLIT => None,
                Need::Recursion if depth > 1 => None,
                _ if depth > DEEPEST_EAGER_SPLIT => Some((Need::Recursion, depth, term)),
                _ => Some((need, depth, term)),
            }
        });
        splits
            .min_by_key(|(need, depth, _)| (*need, *depth))
            .map(|(need, _, term)| (need, term))
    }

    fn split_for(&self, state: &State, unknown: Term) -> Option<(Need, Term)> {
        let terms = self.terms;
        // A binary number is known by operations on it, so a `match` that gives one is an operand.
        if let Some(Symbol::Prim(Prim::Library(_))) = terms.symbol(unknown) {
            let is_open = |operand: &Term| {
                terms
                    .called(*operand)
                    .is_none_or(|(_, called)| called.origin == Origin::Match)
            };
            let mut operands = terms.args(unknown).into_iter().filter(is_open);
            return operands.find_map(|operand| self.split_for(state, operand));
        }
        let (definition, args) = (terms.called(unknown)?.1, terms.args(unknown));
        let subject = args[definition.decreasing?];
        let blocker = state.head(subject).blocker?;
        let sort = terms.sort(subject);
        let (data, thunks, _) = sort::head(sort.ty())?;
        if let Some(term) = self.inside(state, subject) {
            return Some((Need::Certain, term));
        }
        let is_measure = definition.result == Sort::NAT
            && (args.len() == 1 || definition.origin != Origin::Match);
        let has_choice = terms.data[data.0].ctors.len() > 1;
        let is_covered = thunks == 0 || self.topic.decreasing.is_none() || self.is_apart(sort.ty());
        let need = match definition.origin {
            Origin::Match if !is_measure || data.is_flat() || thunks == 0 && !has_choice => {
                Need::Certain
            }
            _ if !is_covered => Need::Certain,
            Origin::Match if thunks > 0 || sort.is_demand() => Need::Match,
            _ if thunks > 0 => Need::Thunk,
            _ if !sort::is_recursive(terms.data, data) => Need::Match,
            // A call's result is better known by its facts than by its cases.
            _ if !terms.is_variable(blocker)
                && !data.is_flat()
                && definition.origin != Origin::Match =>
            {
                return None;
            }
            _ => Need::Recursion,
        };
        Some((need, blocker))
    }

    /// What keeps a value or a demand from being a variable, a call or a join of such.
    fn inside(&self, state: &State, term: Term) -> Option<Term> {
        let terms = self.terms;
        let args = terms.args(term);
        let is_needed = match terms.symbol(term)? {
            Symbol::Lub if !args.iter().any(|side| terms.is_constructed(*side)) => {
                return args.iter().find_map(|side| self.inside(state, *side));
            }
            Symbol::Lub if !terms.is_constructed(args[0]) => {
                return self.inside(state, args[0]).or(state.head(args[0]).blocker);
            }
            Symbol::Lub | Symbol::Least | Symbol::Forced | Symbol::Project(..) => true,
            Symbol::Def(id) if terms.definition(id).origin == Origin::Match => true,
            Symbol::Def(id) => return self.inside(state, args[terms.definition(id).decreasing?]),
            _ => false,
        };
        is_needed.then(|| state.head(term).blocker)?
    }
}
