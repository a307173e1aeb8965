//! The order in which facts are proved: those that cite each other together, after all others
//! that they cite.

use indexmap::IndexSet;
use rustc_hash::FxHashMap;

use crate::reason::path::proof::FactId;

/// Tarjan's algorithm.
struct Components<'a> {
    cited: &'a dyn Fn(FactId) -> Vec<FactId>,
    /// When each fact was reached, until its component is complete.
    reached: FxHashMap<FactId, usize>,
    stack: IndexSet<FactId>,
    done: Vec<Vec<FactId>>,
}

pub fn components(roots: &[FactId], cited: &dyn Fn(FactId) -> Vec<FactId>) -> Vec<Vec<FactId>> {
    let mut all = Components {
        cited,
        reached: FxHashMap::default(),
        stack: IndexSet::new(),
        done: Vec::new(),
    };
    for root in roots {
        all.visit(*root);
    }
    all.done
}

impl Components<'_> {
    /// The earliest fact on the stack that this one leads to.
    fn visit(&mut self, fact: FactId) -> usize {
        if let Some(time) = self.reached.get(&fact) {
            return if self.stack.contains(&fact) {
                *time
            } else {
                usize::MAX
            };
        }
        let (time, height) = (self.reached.len(), self.stack.len());
        self.reached.insert(fact, time);
        self.stack.insert(fact);
        let earliest = (self.cited)(fact)
            .into_iter()
            .fold(time, |earliest, other| earliest.min(self.visit(other)));
        if earliest == time {
            self.done
                .push(self.stack.split_off(height).into_iter().collect());
        }
        earliest
    }
}
