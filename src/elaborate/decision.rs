//! Decision trees for patterns. The tree inspects exactly what trying the rows from the top, each
//! from the left, would inspect: a row that is bound to fail still forces what comes before that.

use super::error::{MAX_MATCH_PATHS, MAX_MATCH_WORK};
use crate::typed::tree::{Match, Pattern, VarId};
use crate::typed::types::{CtorId, DataDecl};

/// A scrutinee or a part of one. The scrutinees come first.
pub type Place = usize;

pub enum Tree {
    Row(usize, Vec<(VarId, Place)>),
    /// In each branch, the constructor's fields are the next places.
    Test(Place, Vec<(CtorId, Tree)>),
    /// No row is left, which is right only if some place has an empty type.
    NoRow,
}

pub struct Decision {
    pub tree: Tree,
    /// By row: how many leaves choose it.
    pub leaves: Vec<usize>,
}

/// The number of a row, and one pattern for each scrutinee.
pub type Alternative<'a> = (usize, &'a [Pattern]);

pub fn alternatives(matching: &Match) -> Vec<Alternative<'_>> {
    let rows = matching.rows.iter().enumerate();
    let alternatives = rows.flat_map(|(index, row)| {
        let alternatives = row.alternatives.iter();
        alternatives.map(move |patterns| (index, patterns.as_slice()))
    });
    alternatives.collect()
}

/// `None` if the tree is over the limits.
pub fn decide(data: &[DataDecl], matching: &Match) -> Option<Decision> {
    let columns = matching.scrutinees.len();
    let mut search = Search::new(data, alternatives(matching), columns, MAX_MATCH_WORK);
    let tree = search.tree(Vec::new(), 0)?;
    let leaves = search.leaves;
    Some(Decision { tree, leaves })
}

/// The paths through these alternatives, if they cover every value and are quick to count.
pub fn paths(data: &[DataDecl], alternatives: Vec<Alternative>) -> Option<usize> {
    const WORK: usize = 50_000;
    let columns = alternatives.first()?.1.len();
    let mut search = Search::new(data, alternatives, columns, WORK);
    search.tree(Vec::new(), 0)?;
    (search.leaves.iter().sum::<usize>() == search.paths).then_some(search.paths)
}

#[derive(Clone, Copy)]
enum Goal<'a> {
    Pattern(&'a Pattern),
    Number(u64),
}

/// A row that has matched so far.
#[derive(Clone)]
struct Attempt<'a> {
    row: usize,
    /// The leftmost is last.
    goals: Vec<(Place, Goal<'a>)>,
    bound: Vec<(VarId, Place)>,
}

struct Search<'a> {
    data: &'a [DataDecl],
    alternatives: Vec<Alternative<'a>>,
    /// By place: its constructor and the place of its first field, on the current path.
    known: Vec<Option<(CtorId, Place)>>,
    leaves: Vec<usize>,
    paths: usize,
    work: usize,
    most_work: usize,
}

impl<'a> Search<'a> {
    fn new(
        data: &'a [DataDecl],
        alternatives: Vec<Alternative<'a>>,
        columns: usize,
        most_work: usize,
    ) -> Search<'a> {
        let rows = alternatives.iter().map(|(row, _)| row + 1).max();
        Search {
            data,
            alternatives,
            known: vec![None; columns],
            leaves: vec![0; rows.unwrap_or(0)],
            paths: 0,
            work: 0,
            most_work,
        }
    }

    /// Tries `attempts`, from the last, and then the alternatives from `next` on.
    fn tree(&mut self, mut attempts: Vec<Attempt<'a>>, mut next: usize) -> Option<Tree> {
        loop {
            self.work += 1;
            if self.work > self.most_work || self.paths >= MAX_MATCH_PATHS {
                return None;
            }
            let Some(mut attempt) = attempts.pop() else {
                let Some(&(row, patterns)) = self.alternatives.get(next) else {
                    self.paths += 1;
                    return Some(Tree::NoRow);
                };
                let goals = patterns.iter().map(Goal::Pattern).enumerate().rev();
                let (goals, bound) = (goals.collect(), Vec::new());
                attempts.push(Attempt { row, goals, bound });
                next += 1;
                continue;
            };
            let Some((place, goal)) = attempt.goals.pop() else {
                self.paths += 1;
                self.leaves[attempt.row] += 1;
                return Some(Tree::Row(attempt.row, attempt.bound));
            };
            let (wanted, fields) = match goal {
                Goal::Number(0) => (CtorId::ZERO, vec![]),
                Goal::Number(number) => (CtorId::SUCC, vec![Goal::Number(number - 1)]),
                Goal::Pattern(Pattern::Con(ctor, fields)) => {
                    (*ctor, fields.iter().map(Goal::Pattern).collect())
                }
                Goal::Pattern(pattern) => {
                    unwrap(attempt, place, pattern, &mut attempts);
                    continue;
                }
            };
            match self.known[place] {
                Some((ctor, first)) if ctor == wanted => {
                    let places = first..first + fields.len();
                    attempt.goals.extend(places.zip(fields).rev());
                    attempts.push(attempt);
                }
                Some(_) => {}
                None => {
                    attempt.goals.push((place, goal));
                    attempts.push(attempt);
                    return self.test(place, wanted, &attempts, next);
                }
            }
        }
    }

    fn test(
        &mut self,
        place: Place,
        wanted: CtorId,
        attempts: &[Attempt<'a>],
        next: usize,
    ) -> Option<Tree> {
        let mut arms = Vec::new();
        for (index, declared) in self.data[wanted.data.0].ctors.iter().enumerate() {
            let (ctor, first) = (wanted.data.ctor(index), self.known.len());
            self.known.resize(first + declared.fields.len(), None);
            self.known[place] = Some((ctor, first));
            self.work += attempts.iter().map(|each| each.goals.len()).sum::<usize>();
            arms.push((ctor, self.tree(attempts.to_vec(), next)?));
            self.known.truncate(first);
        }
        self.known[place] = None;
        Some(Tree::Test(place, arms))
    }
}

/// Takes one step through a pattern that does not itself inspect anything.
fn unwrap<'a>(
    mut attempt: Attempt<'a>,
    place: Place,
    pattern: &'a Pattern,
    attempts: &mut Vec<Attempt<'a>>,
) {
    match pattern {
        Pattern::Wild | Pattern::Con(..) => {}
        Pattern::Var(var) => attempt.bound.push((*var, place)),
        Pattern::Nat(number) => attempt.goals.push((place, Goal::Number(*number))),
        Pattern::As(inner, var) => {
            attempt.bound.push((*var, place));
            attempt.goals.push((place, Goal::Pattern(inner)));
        }
        Pattern::Or(alternatives) => {
            for alternative in alternatives.iter().rev() {
                let mut copy = attempt.clone();
                copy.goals.push((place, Goal::Pattern(alternative)));
                attempts.push(copy);
            }
            return;
        }
    }
    attempts.push(attempt);
}
