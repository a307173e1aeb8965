//! Refutations, as the solver finds them and as Rocq reads them.

use rustc_hash::FxHashMap;
use std::ops::Range;

/// `Lin.certificate`, with facts numbered from the latest.
#[derive(Clone, Debug)]
pub enum Certificate {
    Sum(Vec<(u64, usize)>),
    Times(usize, usize, Box<Certificate>),
    Cases(usize, Box<[Certificate; 2]>),
    Decide(Bound, Box<[Certificate; 2]>),
}

/// The first unknown is at most `by` more than the second, or than 0.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Bound {
    pub unknown: usize,
    pub other: Option<usize>,
    pub by: u64,
}

/// Facts have the numbers that the solver gave them.
pub enum Refutation {
    Sum(Vec<(i64, usize)>),
    /// Each side with the facts that it adds.
    Branch(Question, Box<[(Range<usize>, Refutation); 2]>),
}

#[derive(Clone, Copy)]
pub enum Question {
    Cases(usize),
    Decide(Bound),
}

/// The two factors of each fact that is a product.
pub type Products = FxHashMap<usize, (usize, usize)>;

/// Rocq reads a coefficient in unary.
const LARGEST_COEFFICIENT: i64 = 20_000;

impl Refutation {
    /// Visits the facts that it rests on, apart from products.
    pub fn each_fact(&self, products: &Products, visit: &mut impl FnMut(usize)) {
        match self {
            Refutation::Sum(terms) => {
                let mut waiting = Vec::from_iter(terms.iter().map(|(_, fact)| *fact));
                while let Some(fact) = waiting.pop() {
                    match products.get(&fact) {
                        Some((left, right)) => waiting.extend([left, right]),
                        None => visit(fact),
                    }
                }
            }
            Refutation::Branch(question, sides) => {
                if let Question::Cases(fact) = question {
                    visit(*fact);
                }
                sides
                    .iter()
                    .for_each(|(_, side)| side.each_fact(products, visit));
            }
        }
    }

    /// `stack` has the facts at hand, the latest last.
    pub fn certificate(&self, products: &Products, mut stack: Vec<usize>) -> Option<Certificate> {
        let place = |stack: &[usize], fact: usize| stack.iter().rev().position(|at| *at == fact);
        match self {
            Refutation::Sum(terms) => {
                let (mut times, mut waiting) =
                    (Vec::new(), Vec::from_iter(terms.iter().map(|term| term.1)));
                while let Some(fact) = waiting.pop() {
                    if !stack.contains(&fact) {
                        let (left, right) = *products.get(&fact)?;
                        match (place(&stack, left), place(&stack, right)) {
                            (Some(left), Some(right)) => {
                                times.push((left, right));
                                stack.push(fact);
                            }
                            _ => waiting.extend([fact, left, right]),
                        }
                    }
                }
                let term = |&(coefficient, fact): &(i64, usize)| {
                    let small = (coefficient <= LARGEST_COEFFICIENT).then_some(coefficient as u64);
                    small.zip(place(&stack, fact))
                };
                let sum = Certificate::Sum(terms.iter().map(term).collect::<Option<_>>()?);
                let times = times.into_iter();
                Some(times.rfold(sum, |rest, (i, j)| Certificate::Times(i, j, Box::new(rest))))
            }
            Refutation::Branch(question, sides) => {
                let [left, right] = sides.each_ref().map(|(added, side)| {
                    side.certificate(
                        products,
                        stack.iter().copied().chain(added.clone()).collect(),
                    )
                });
                let sides = Box::new([left?, right?]);
                Some(match *question {
                    Question::Cases(fact) => Certificate::Cases(place(&stack, fact)?, sides),
                    Question::Decide(bound) => Certificate::Decide(bound, sides),
                })
            }
        }
    }
}
