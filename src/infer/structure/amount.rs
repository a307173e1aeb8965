//! A number that depends on the fields of one node and on the demands on them.

use crate::eval::Value;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Amount {
    Number(u64),
    /// By its position among the sizes of the node's fields, or among those of their demands.
    Size(usize),
    Demanded(usize),
    Times(u64, Box<Amount>),
    Binary(Operation, Box<Amount>, Box<Amount>),
    /// 0 unless this field is demanded.
    IfDemanded(usize, Box<Amount>),
    /// 0 unless this field has this constructor.
    IfDigit(usize, usize, Box<Amount>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operation {
    Plus,
    Minus,
    Min,
    Max,
}

pub struct Node<'v> {
    pub fields: &'v [Value],
    pub demands: &'v [Value],
    pub sizes: Vec<u64>,
    pub demanded: Vec<u64>,
}

impl Amount {
    pub fn times(self, factor: u64) -> Amount {
        match self {
            _ if factor == 1 => self,
            Amount::Number(number) => Amount::Number(number * factor),
            Amount::Times(own, inner) => Amount::Times(own * factor, inner),
            Amount::Binary(Operation::Min, left, right)
                if matches!(*left, Amount::Times(..) | Amount::Demanded(_)) =>
            {
                left.times(factor).with(Operation::Min, right.times(factor))
            }
            Amount::IfDemanded(field, inner) => inner.times(factor).if_demanded(field),
            Amount::IfDigit(field, digit, inner) => inner.times(factor).if_digit(field, digit),
            _ => Amount::Times(factor, Box::new(self)),
        }
    }

    pub fn with(self, operation: Operation, other: Amount) -> Amount {
        Amount::Binary(operation, Box::new(self), Box::new(other))
    }

    pub fn if_demanded(self, field: usize) -> Amount {
        Amount::IfDemanded(field, Box::new(self))
    }

    pub fn if_digit(self, field: usize, digit: usize) -> Amount {
        Amount::IfDigit(field, digit, Box::new(self))
    }

    pub fn value(&self, node: &Node) -> u64 {
        match self {
            Amount::Number(number) => *number,
            Amount::Size(size) => node.sizes[*size],
            Amount::Demanded(size) => node.demanded[*size],
            Amount::Times(factor, inner) => factor * inner.value(node),
            Amount::Binary(operation, left, right) => {
                let (left, right) = (left.value(node), right.value(node));
                match operation {
                    Operation::Plus => left + right,
                    Operation::Minus => left.saturating_sub(right),
                    Operation::Min => left.min(right),
                    Operation::Max => left.max(right),
                }
            }
            Amount::IfDemanded(field, inner) if node.demands[*field].forced().is_some() => {
                inner.value(node)
            }
            Amount::IfDigit(field, digit, inner)
                if node.fields[*field]
                    .ctor()
                    .is_some_and(|ctor| ctor.index == *digit) =>
            {
                inner.value(node)
            }
            Amount::IfDemanded(..) | Amount::IfDigit(..) => 0,
        }
    }

    /// How hard it is to read.
    pub fn complexity(&self) -> u64 {
        1 + match self {
            Amount::Number(_) | Amount::Size(_) | Amount::Demanded(_) => 0,
            Amount::Times(_, inner) | Amount::IfDemanded(_, inner) | Amount::IfDigit(.., inner) => {
                inner.complexity()
            }
            Amount::Binary(_, left, right) => left.complexity() + right.complexity(),
        }
    }
}
