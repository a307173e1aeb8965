//! The first lines of the proof in a stub: an induction on the function's decreasing argument.

use super::statement::{Fact, Signature};
use crate::core::tree::{DataId, Type};
use crate::gallina::tree::{Local, Piece, Script, Tactic};
use crate::translate::Lemma;
use crate::translate::shape::forced;
use crate::{pieces, tactic};

pub fn induction(signature: &Signature, fact: &Fact) -> Script {
    let cx = signature.cx;
    let fits = fact.on_demand.then(|| Local::new("Fits"));
    let premises: Vec<_> = fits
        .clone()
        .into_iter()
        .chain(fact.requires.iter().map(|_| Local::new("Requires")))
        .collect();
    let [pure, demand] = [Lemma::PureEq, Lemma::DemandEq].map(|lemma| lemma.name(cx, signature.id));
    let unfold = match &fits {
        Some(fits) => pieces!["try rewrite", pure, "in", fits, ";", "try rewrite", demand],
        None => pieces!["try rewrite", pure],
    };
    let mut script = Vec::from_iter((!premises.is_empty()).then(|| Tactic::intros(&premises)));

    let Some((position, data)) = inductive_argument(signature) else {
        script.push(Tactic::Run(unfold));
        return script;
    };
    let others = signature
        .params
        .iter()
        .filter(|param| **param != signature.params[position]);
    let general = others
        .chain(fact.on_demand.then_some(&signature.out_demand))
        .chain(&premises);
    let general: Vec<Piece> = general.map(Piece::from).collect();
    let mut intros = pieces![";", "intros"];
    if !general.is_empty() {
        script.push(Tactic::Run([pieces!["revert"], general.clone()].concat()));
    }
    if is_uniform(signature, data) {
        intros.extend(general);
    } else if fact.on_demand {
        let approximations = signature.scope.approx.iter();
        script.extend(approximations.map(|ty| tactic!["generalize", "dependent", ty]));
    }
    let induction = pieces!["induction", &signature.params[position], "as"];
    script.push(Tactic::Run(
        [
            induction,
            cases(signature, data),
            intros,
            pieces![";"],
            unfold,
        ]
        .concat(),
    ));
    script
}

/// The position and type of the decreasing argument, if Rocq's `induction` can take it.
fn inductive_argument(signature: &Signature) -> Option<(usize, DataId)> {
    let position = signature.function.decreasing?;
    let Type::Data(data, args) = forced(signature.param_type(position)) else {
        return None;
    };
    let is_own_variable =
        |(index, arg): (usize, &Type)| matches!(arg, Type::Var(_)) && !args[..index].contains(arg);
    (is_uniform(signature, *data) || args.iter().enumerate().all(is_own_variable))
        .then_some((position, *data))
}

/// Whether the type's recursive fields all have its own parameters.
fn is_uniform(signature: &Signature, data: DataId) -> bool {
    let changes = |ty: &Type| matches!(ty, Type::Data(other, args) if *other == data && args.iter().enumerate().any(|(index, arg)| *arg != Type::Var(index)));
    let ctors = signature.cx.typed.data[data.0].ctors.iter();
    !ctors
        .flat_map(|ctor| &ctor.fields)
        .any(|field| field.ty.any(&changes))
}

/// `[| y ys IHys]`, with the names that the function gives to the fields.
fn cases(signature: &Signature, data: DataId) -> Vec<Piece> {
    let function = signature.function;
    let mut arms = Vec::new();
    function
        .body
        .each_block(&mut |block| arms.extend(block.arms()));
    let mut pieces = pieces!["["];
    for (index, ctor) in signature.cx.core.data[data.0].ctors.iter().enumerate() {
        pieces.extend((index > 0).then_some(Piece::Word("|")));
        let arm = arms.iter().find(|arm| arm.ctor == data.ctor(index));
        for (position, field) in ctor.fields.iter().enumerate() {
            let written =
                arm.and_then(|arm| function.variables[arm.fields[position].0].name.as_deref());
            let name = written.or(field.name.as_deref()).unwrap_or("a");
            pieces.push(Piece::Bind(Local::new(name)));
            if matches!(forced(&field.ty), Type::Data(other, _) if *other == data) {
                pieces.push(Piece::Bind(Local::new(format!("IH{name}"))));
            }
        }
    }
    pieces.push(Piece::Word("]"));
    pieces
}
