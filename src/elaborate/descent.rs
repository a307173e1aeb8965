//! Carries the measure of a recursion over to its core function.

use crate::core::tree::Descent;
use crate::typed::tree::{ExprKind, FunId, Program};
use crate::typed::types::Type;

use super::survey::is_function;

/// For the function `source` at `types`. Its data parameters follow `captured` others.
pub fn descent(
    program: &Program,
    source: FunId,
    types: &[Type],
    captured: usize,
) -> Option<Descent> {
    let function = &program.functions[source.0];
    let ExprKind::Call(measure, type_args, args) = &function.descent.as_ref()?.measure.kind else {
        return None;
    };
    let data = function
        .params
        .iter()
        .filter(|param| !is_function(&function.variables[param.0].ty));
    let is_measured = |param| {
        args.iter()
            .any(|arg| matches!(arg.kind, ExprKind::Var(var) if var == param))
    };
    let positions = (captured..)
        .zip(data)
        .filter(|(_, param)| is_measured(**param));
    Some(Descent {
        source: function
            .instance
            .as_ref()
            .map_or(source, |instance| instance.of),
        measure: *measure,
        type_args: type_args.iter().map(|ty| ty.instantiate(types)).collect(),
        args: positions.map(|(position, _)| position).collect(),
    })
}
