//! The terms that a potential may be a sum of. Each is 0 where nothing is demanded, and subadditive.

use super::amount::Amount::{self, Demanded, Number, Size};
use super::amount::Operation::{Max, Min, Minus, Plus};
use super::invariant::Fact;
use super::layout::Layout;
use crate::eval::gcd;

const MOST_DEBITS_PER_CELL: u64 = 6;
const MOST_DEBITS_PER_STEP: u64 = 3;
const MOST_SIZES: usize = 4;

/// An amount for each evaluated node of one case.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Term {
    pub case: usize,
    pub amount: Amount,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Kind {
    /// No potential, or the user's.
    Given,
    /// A constant for each node, by the digits in it.
    Digits,
    /// The same, but some of it only once a field of the node is demanded.
    DemandedDigits,
    /// The demanded cells beyond some point carry debits.
    Beyond,
    /// The first cells carry debits, and no more in all than there are steps to the next rebuilding.
    Capped,
    /// A suspension that runs all at once.
    Monolithic,
}

/// Terms that are fitted together. Small families give potentials that can be read and proved.
pub struct Family {
    pub kind: Kind,
    pub members: Vec<usize>,
}

#[derive(Default)]
pub struct Terms {
    pub all: Vec<Term>,
    pub families: Vec<Family>,
}

impl Terms {
    pub fn none() -> Terms {
        let mut terms = Terms::default();
        terms.families.push(Family {
            kind: Kind::Given,
            members: Vec::new(),
        });
        terms
    }

    pub fn new(layout: &Layout, facts: &[Fact]) -> Terms {
        let mut terms = Terms::none();
        let (mut plain, mut guarded) = (Vec::new(), Vec::new());
        for (index, case) in layout.cases.iter().enumerate() {
            let digits = case.fields.iter().enumerate().flat_map(|(at, field)| {
                let count = field
                    .digit
                    .map_or(0, |data| layout.words.typed.data[data.0].ctors.len());
                (0..count).map(move |digit| Number(1).if_digit(at, digit))
            });
            let amounts = Vec::from_iter([Number(1)].into_iter().chain(digits));
            let inner = (0..case.fields.len())
                .filter(|at| case.fields[*at].is_lazy && case.fields[*at].level.is_some());
            let deferred = inner.flat_map(|at| {
                amounts
                    .iter()
                    .map(move |amount| amount.clone().if_demanded(at))
            });
            guarded.extend(deferred.map(|amount| Term {
                case: index,
                amount,
            }));
            plain.extend(amounts.into_iter().map(|amount| Term {
                case: index,
                amount,
            }));
        }
        terms.add(Kind::Digits, plain.clone());
        terms.add(Kind::DemandedDigits, [plain, guarded].concat());
        (0..layout.cases.len()).for_each(|case| terms.add_streams(layout, facts, case));
        terms
    }

    fn add(&mut self, kind: Kind, terms: Vec<Term>) {
        let mut position = |term: Term| {
            self.all
                .iter()
                .position(|known| *known == term)
                .unwrap_or_else(|| {
                    self.all.push(term);
                    self.all.len() - 1
                })
        };
        let members = terms.into_iter().map(&mut position).collect();
        self.families.push(Family { kind, members });
    }

    fn add_streams(&mut self, layout: &Layout, facts: &[Fact], case: usize) {
        let own = &layout.cases[case];
        let facts = Vec::from_iter(facts.iter().filter(|fact| fact.case == case));
        let is_free = |size: &usize| {
            facts
                .iter()
                .all(|fact| !fact.is_alias() || fact.left != *size)
        };
        let sizes = Vec::from_iter(
            (0..own.sizes.len())
                .filter(is_free)
                .take(MOST_SIZES)
                .map(Size),
        );
        let streams = Vec::from_iter((0..own.demanded.len().min(MOST_SIZES)).map(Demanded));
        if streams.is_empty() {
            return;
        }
        let mut add = |kind: Kind, amounts: Vec<Amount>| {
            self.add(
                kind,
                amounts
                    .into_iter()
                    .map(|amount| Term { case, amount })
                    .collect(),
            )
        };
        let beyond = |stream: &Amount, size: &Amount| stream.clone().with(Minus, size.clone());
        let each = streams
            .iter()
            .flat_map(|stream| sizes.iter().map(|size| beyond(stream, size)));
        add(Kind::Beyond, streams.iter().cloned().chain(each).collect());
        // Two fields may share their cells, and then share their debits.
        for (a, first) in streams.iter().enumerate() {
            for (b, second) in streams.iter().enumerate().filter(|(b, _)| a != *b) {
                let apart = sizes
                    .iter()
                    .map(|size| beyond(first, size).with(Max, second.clone()));
                let together = sizes
                    .iter()
                    .filter(|_| a < b)
                    .map(|size| beyond(&first.clone().with(Max, second.clone()), size));
                apart
                    .chain(together)
                    .for_each(|amount| add(Kind::Beyond, vec![amount]));
            }
        }
        let slacks = slacks(&facts);
        for slack in &slacks {
            for (per_cell, per_step) in (1..=MOST_DEBITS_PER_STEP)
                .flat_map(|step| (1..=MOST_DEBITS_PER_CELL).map(move |cell| (cell, step)))
            {
                let capped = |stream: &Amount| {
                    stream
                        .clone()
                        .times(per_cell)
                        .with(Min, slack.clone().times(per_step))
                };
                if gcd(per_cell, per_step) == 1 {
                    add(Kind::Capped, streams.iter().map(capped).collect());
                }
            }
        }
        let lazy = own
            .demanded
            .iter()
            .map(|size| size.path[0])
            .filter(|field| own.fields[*field].is_lazy);
        let debts = Vec::from_iter(slacks.iter().chain(&sizes).chain([&Number(1)]));
        add(
            Kind::Monolithic,
            lazy.flat_map(|field| {
                debts
                    .iter()
                    .map(move |debt| (*debt).clone().if_demanded(field))
            })
            .collect(),
        );
    }
}

/// By how much each inequality holds. Two that mirror each other give one amount.
fn slacks(facts: &[&Fact]) -> Vec<Amount> {
    let mut slacks = Vec::new();
    for fact in facts.iter().filter(|fact| !fact.is_equation) {
        let mirror = facts
            .iter()
            .find(|other| other.right == [fact.left] && fact.right == [other.left]);
        match mirror.filter(|other| (other.factor, other.offset) == (fact.factor, fact.offset)) {
            Some(other) if other.left < fact.left => {}
            Some(other) => {
                let both = |operation| Size(fact.left).with(operation, Size(other.left));
                let limit = both(Min).times(fact.factor).with(Plus, Number(fact.offset));
                slacks.push(limit.with(Minus, both(Max)));
            }
            None => slacks.push(fact.limit().with(Minus, Size(fact.left))),
        }
    }
    slacks
}
