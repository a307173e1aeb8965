//! Demands as the backward pass holds them, and their joins.

use super::value::Value;

/// A demand on a value in the heap. Each is used once, so a join can work in place, and all joins
/// together take no longer than it took to build what they join.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Demand(u32);

impl Demand {
    /// The least approximation, at any type.
    pub const LEAST: Demand = Demand(0);
}

/// A demand points to the demands on the parts of a constructor or of a thunk, after their count.
#[derive(Default)]
pub struct Demands {
    words: Vec<u32>,
    joining: Vec<(Demand, Demand)>,
}

impl Demands {
    /// Forgets every demand.
    pub fn clear(&mut self) {
        self.words.clear();
    }

    pub(super) fn node(&mut self, parts: impl ExactSizeIterator<Item = Demand>) -> Demand {
        self.words.push(parts.len() as u32);
        let start = self.words.len() as u32;
        self.words.extend(parts.map(|part| part.0));
        Demand(start)
    }

    /// The demand on a constructor or thunk with `arity` parts that asks `part` of one of them.
    pub fn around(&mut self, part: Demand, position: usize, arity: usize) -> Demand {
        self.node((0..arity).map(|at| if at == position { part } else { Demand::LEAST }))
    }

    pub fn part(&self, demand: Demand, position: usize) -> Demand {
        match demand {
            Demand::LEAST => Demand::LEAST,
            Demand(start) => Demand(self.words[start as usize + position]),
        }
    }

    pub fn lub(&mut self, a: Demand, b: Demand) -> Demand {
        let joined = self.merge(a, b);
        while let Some((a, b)) = self.joining.pop() {
            for position in 0..self.words[a.0 as usize - 1] as usize {
                let part = self.merge(self.part(a, position), self.part(b, position));
                self.words[a.0 as usize + position] = part.0;
            }
        }
        joined
    }

    /// Joins the outermost layer, and leaves the parts for later.
    fn merge(&mut self, a: Demand, b: Demand) -> Demand {
        if a == Demand::LEAST {
            return b;
        }
        if b != Demand::LEAST {
            self.joining.push((a, b));
        }
        a
    }

    pub(super) fn import(&mut self, approximation: &Value) -> Demand {
        let root = self.around(Demand::LEAST, 0, 1);
        let mut waiting = vec![(root.0, approximation)];
        while let Some((place, value)) = waiting.pop() {
            if !value.fields().is_empty() {
                let node = self.around(Demand::LEAST, 0, value.fields().len());
                self.words[place as usize] = node.0;
                waiting.extend((node.0..).zip(value.fields()));
            }
        }
        self.part(root, 0)
    }
}
