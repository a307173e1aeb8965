//! What a program is over and is never given: ordered types and their comparisons. Each such type
//! is flat and each comparison a primitive, and the output takes them all as one instance.

use super::foreign::Quoted;
use super::limits;
use super::operation::Prim;
use super::operation::Relation;
use super::types::{DataId, Type};

#[derive(Clone, Debug)]
pub struct Given {
    pub name: String,
    pub kind: Kind,
    /// Its definition from earlier entries. Without one it is a field of the instance.
    pub meaning: Option<Quoted>,
    /// That gives a decision, which we read as a boolean.
    pub is_decision: bool,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Kind {
    Type(DataId),
    Comparison(DataId, Relation),
    /// A bundle, a decision or a law, with its type. Only the user's constants take it.
    Carried(Quoted),
}

#[derive(Clone, Debug, Default)]
pub struct Givens(pub Vec<Given>);

impl Givens {
    /// The position of an entry, which is added unless it is there.
    pub fn entry(&mut self, name: &str, kind: Kind, meaning: Option<Quoted>) -> usize {
        let is_it = |given: &Given| {
            let is_named = given.name == name || meaning.is_some() || matches!(kind, Kind::Type(_));
            given.kind == kind && given.meaning == meaning && is_named
        };
        self.0
            .iter()
            .position(is_it)
            .unwrap_or_else(|| self.add(name, kind, meaning))
    }

    pub fn add(&mut self, name: &str, kind: Kind, meaning: Option<Quoted>) -> usize {
        self.0.push(Given {
            name: name.to_owned(),
            kind,
            meaning,
            is_decision: false,
        });
        self.0.len() - 1
    }

    /// The first type with this meaning that is not among `others`; `None` if there are too many.
    pub fn ty(
        &mut self,
        name: &str,
        meaning: Option<Quoted>,
        others: &[DataId],
    ) -> Option<(usize, DataId)> {
        let types = self.0.iter().filter_map(|given| match given.kind {
            Kind::Type(data) => Some((data, &given.meaning)),
            _ => None,
        });
        let count = types.clone().count();
        let known = types
            .into_iter()
            .find(|(data, own)| **own == meaning && !others.contains(data));
        let fresh = (count < limits::GIVEN_TYPES).then(|| DataId::given(count));
        let data = known.map(|(data, _)| data).or(fresh)?;
        Some((self.entry(name, Kind::Type(data), meaning), data))
    }

    pub fn comparison(
        &mut self,
        name: &str,
        operand: DataId,
        relation: Relation,
        meaning: Option<Quoted>,
    ) -> Option<Prim> {
        let position = self.entry(name, Kind::Comparison(operand, relation), meaning);
        Some(Prim::Given(position.try_into().ok()?, relation))
    }

    pub fn operand(&self, prim: Prim) -> Option<DataId> {
        match prim {
            Prim::Given(index, _) => match self.0[usize::from(index)].kind {
                Kind::Comparison(operand, _) => Some(operand),
                _ => None,
            },
            _ => None,
        }
    }
}

/// The type of the operands, if a function of this type is a comparison, and whether it gives an
/// order and not a boolean.
pub fn compared(ty: &Type) -> Option<(&Type, bool)> {
    let Type::Fun(params, result) = ty else {
        return None;
    };
    let is_order = matches!(**result, Type::Data(DataId::COMPARISON, _));
    let is_ordered = |ty: &Type| match ty {
        Type::Data(data, _) => {
            data.is_binary()
                || matches!(*data, DataId::NAT | DataId::ASCII)
                || data.given_index().is_some()
        }
        ty => matches!(ty, Type::Var(_)),
    };
    match &params[..] {
        [left, right]
            if left == right && is_ordered(left) && (is_order || **result == Type::BOOL) =>
        {
            Some((left, is_order))
        }
        _ => None,
    }
}

/// What evaluators take a comparison for. Only its name says: `<=` unless that suggests otherwise.
pub fn suggested(name: &str, is_order: bool) -> Relation {
    let name = name.to_lowercase();
    let begins = |stems: &[&str]| {
        name.split(['_', '.'])
            .any(|word| stems.iter().any(|stem| word.starts_with(stem)))
    };
    match () {
        () if is_order => Relation::Order,
        () if begins(&["lt", "less", "before", "smaller", "below"]) && !name.contains("eq") => {
            Relation::Lt
        }
        () if begins(&["le", "ble"]) => Relation::Le,
        () if begins(&["gt", "greater"]) && !name.contains("eq") => Relation::Gt,
        () if begins(&["ge", "greater"]) => Relation::Ge,
        () if name.contains("eq") || begins(&["same", "dec"]) => Relation::Eq,
        () => Relation::Le,
    }
}
