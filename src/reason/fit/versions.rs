//! Sample versions of a data structure.

use super::generate::Generator;
use super::interpret::{Interpreter, STEPS_PER_SAMPLE};
use crate::eval::Value;
use crate::reason::logic::code::Code;
use crate::reason::logic::sort;
use crate::reason::logic::term::{Term, Terms};

/// Versions that the operations make, smallest first. Random values seldom meet an invariant.
pub fn versions(terms: &Terms, code: &Code) -> Vec<Value> {
    let Some(structure) = code
        .structure
        .as_ref()
        .filter(|structure| structure.invariant.is_some())
    else {
        return Vec::new();
    };
    let size = |value: &Value| value.parts().take(400).count();
    let mut generator = Generator::new(terms.data);
    let mut made: Vec<Value> = Vec::new();
    for _ in 0..600 {
        let Some(operation) = generator.rng.choice(&structure.operations) else {
            break;
        };
        let argument = |param: &Term| {
            let (sort, count) = (terms.sort(*param), generator.rng.usize(..12));
            if sort::head(sort.ty()).is_none_or(|(data, ..)| data != structure.data) {
                return generator.value(sort.ty(), count);
            }
            // The larger of a few, so that versions grow.
            let drawn = (0..=count / 2).filter_map(|_| generator.rng.choice(&made));
            drawn.max_by_key(|version| size(version)).cloned()
        };
        let args: Option<Vec<Value>> = terms
            .definition(*operation)
            .params
            .iter()
            .map(argument)
            .collect();
        let mut interpreter = Interpreter::new(terms, code, Vec::new(), STEPS_PER_SAMPLE);
        let mut waiting = Vec::from_iter(args.and_then(|args| interpreter.call(*operation, args)));
        while let Some(value) = waiting.pop().filter(|value| size(value) < 400) {
            match value.ctor().is_some_and(|ctor| ctor.data == structure.data) {
                true if made.contains(&value) => {}
                true => made.push(value),
                false => waiting.extend(value.fields().iter().cloned()),
            }
        }
    }
    made.sort_by_cached_key(size);
    made
}
