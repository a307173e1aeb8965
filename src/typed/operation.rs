//! The primitives: operations on numbers, booleans and characters, and comparisons that are never given.

use super::types::{DataId, Type};

/// What an operation does to integers. Its result is then the nearest value of its type.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Effect {
    Add,
    Sub,
    Mul,
    Div,
    Mod,
    Quot,
    Rem,
    Pow,
    Min,
    Max,
    Gcd,
    And,
    Or,
    Xor,
    Same,
    Opp,
    Abs,
    Sign,
    Succ,
    Pred,
    Double,
    Square,
    Div2,
    Log2,
    Sqrt,
    Digits,
    Even,
    Odd,
    Test(Relation),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Relation {
    Eq,
    Le,
    Lt,
    Ge,
    Gt,
    /// It gives a `comparison`.
    Order,
}

impl Relation {
    pub fn result(self) -> DataId {
        match self {
            Relation::Order => DataId::ORDERING,
            _ => DataId::BOOL,
        }
    }
}

/// A function of Rocq's library whose operands have one type.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Operation(u8);

#[derive(Clone, Copy)]
pub struct Entry {
    pub module: &'static str,
    pub name: &'static str,
    pub effect: Effect,
    pub operand: DataId,
    pub result: DataId,
}

impl Entry {
    pub fn arity(&self) -> usize {
        1 + usize::from(self.effect <= Effect::Xor || matches!(self.effect, Effect::Test(_)))
    }
}

static TABLE: std::sync::LazyLock<Vec<Entry>> = std::sync::LazyLock::new(|| {
    use {DataId as D, Effect::*};
    let tests = [
        ("eqb", Relation::Eq),
        ("leb", Relation::Le),
        ("ltb", Relation::Lt),
        ("compare", Relation::Order),
        ("geb", Relation::Ge),
        ("gtb", Relation::Gt),
    ];
    // `positive` has the first 12, `N` the first 20, and `Z` all.
    #[rustfmt::skip]
    let closed = [
        ("add", Add), ("sub", Sub), ("mul", Mul), ("pow", Pow), ("min", Min), ("max", Max),
        ("gcd", Gcd), ("succ", Succ), ("pred", Pred), ("square", Square), ("div2", Div2),
        ("sqrt", Sqrt), ("div", Div), ("modulo", Mod), ("double", Double), ("log2", Log2),
        ("land", And), ("lor", Or), ("lxor", Xor), ("even", Even),
        ("quot", Quot), ("rem", Rem), ("opp", Opp), ("abs", Abs), ("sgn", Sign),
    ];
    let others = [
        ("Z", "odd", Odd, D::Z, D::BOOL),
        ("N", "odd", Odd, D::N, D::BOOL),
        ("Z", "of_nat", Same, D::NAT, D::Z),
        ("Z", "of_N", Same, D::N, D::Z),
        ("Z", "to_nat", Same, D::Z, D::NAT),
        ("Z", "to_N", Same, D::Z, D::N),
        ("Z", "to_pos", Same, D::Z, D::POSITIVE),
        ("Z", "abs_nat", Abs, D::Z, D::NAT),
        ("Z", "abs_N", Abs, D::Z, D::N),
        ("N", "of_nat", Same, D::NAT, D::N),
        ("N", "to_nat", Same, D::N, D::NAT),
        ("N", "size_nat", Digits, D::N, D::NAT),
        ("Pos", "of_nat", Same, D::NAT, D::POSITIVE),
        ("Pos", "of_succ_nat", Succ, D::NAT, D::POSITIVE),
        ("Pos", "to_nat", Same, D::POSITIVE, D::NAT),
        ("Pos", "size_nat", Digits, D::POSITIVE, D::NAT),
        ("Ascii", "nat_of_ascii", Same, D::ASCII, D::NAT),
        ("Ascii", "ascii_of_nat", Same, D::NAT, D::ASCII),
        ("Ascii", "N_of_ascii", Same, D::ASCII, D::N),
        ("Ascii", "ascii_of_N", Same, D::N, D::ASCII),
    ];
    let mut rows = Vec::from(others);
    let types = [
        ("Z", D::Z, 25, 6),
        ("N", D::N, 20, 4),
        ("Pos", D::POSITIVE, 12, 4),
        ("Ascii", D::ASCII, 0, 4),
    ];
    for (module, data, functions, relations) in types {
        for &(name, effect) in &closed[..functions] {
            let result = if effect == Even { D::BOOL } else { data };
            rows.push((module, name, effect, data, result));
        }
        for &(name, relation) in &tests[..relations] {
            rows.push((module, name, Test(relation), data, relation.result()));
        }
    }
    let entry = |(module, name, effect, operand, result)| Entry {
        module,
        name,
        effect,
        operand,
        result,
    };
    rows.into_iter().map(entry).collect()
});

impl Operation {
    pub fn all() -> impl Iterator<Item = Operation> {
        (0..TABLE.len() as u8).map(Operation)
    }

    pub fn named(module: &str, name: &str) -> Option<Operation> {
        Operation::all().find(|operation| {
            let entry = operation.entry();
            (entry.module, entry.name) == (module, name)
        })
    }

    pub fn entry(self) -> Entry {
        TABLE[usize::from(self.0)]
    }
}

/// Operations on numbers and booleans that cost nothing. Each needs all its operands, except
/// that `And` and `Or` need the second only when the first does not decide.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Prim {
    Add,
    Sub,
    Mul,
    Div,
    Mod,
    Pow,
    Min,
    Max,
    Pred,
    Double,
    Div2,
    Log2,
    Sqrt,
    Gcd,
    Even,
    Odd,
    Eqb,
    Leb,
    Ltb,
    Negb,
    And,
    Or,
    Xorb,
    /// `Bool.eqb`
    BoolEqb,
    Library(Operation),
    /// A comparison that is never given, by its place in the program's table, with what it is on the
    /// numbers that evaluators use.
    Given(u8, Relation),
}

impl Prim {
    /// Whether it is not one of the operations of `nat` and `bool`.
    pub fn is_foreign(self) -> bool {
        matches!(self, Prim::Library(_) | Prim::Given(..))
    }

    /// Whether it gives a `comparison`, which the core has as [`DataId::ORDERING`].
    pub fn is_ordering(self) -> bool {
        self.is_foreign() && self.result() == Type::Data(DataId::ORDERING, Vec::new())
    }

    pub fn result(self) -> Type {
        use Prim::{And, BoolEqb, Eqb, Even, Leb, Ltb, Negb, Odd, Or, Xorb};
        match self {
            Even | Odd | Eqb | Leb | Ltb | Negb | And | Or | Xorb | BoolEqb => Type::BOOL,
            Prim::Library(operation) => Type::Data(operation.entry().result, Vec::new()),
            Prim::Given(_, relation) => Type::Data(relation.result(), Vec::new()),
            _ => Type::NAT,
        }
    }
}
