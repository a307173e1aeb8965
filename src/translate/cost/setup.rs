//! The first lines of the proof in a stub: an induction on the function's decreasing argument.

use super::statement::{Fact, Signature};
use crate::core::tree::{DataDecl, DataId, Type};
use crate::gallina::tree::{Local, Piece, Script, Tactic};
use crate::translate::context::data_type;
use crate::translate::proof::theorems::Lemma;
use crate::translate::shape::forced;
use crate::{pieces, tactic};
use std::ops::Range;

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
    if !general.is_empty() {
        script.push(Tactic::Run([pieces!["revert"], general.clone()].concat()));
    }
    let mut intros = [pieces![";", "intros"], general.clone()].concat();
    if fact.on_demand && !changing_parameters(signature, data).is_empty() {
        let approximations = signature.scope.approx.iter();
        script.extend(approximations.map(|ty| tactic!["generalize", "dependent", ty]));
        // The approximations and their instances come before the first of these.
        let first = [
            pieces![";", "intros until"],
            general[..1].to_vec(),
            pieces![";", "intros"],
        ];
        intros = [&first.concat(), &general[1..]].concat();
    }
    let induction = pieces!["induction", &signature.params[position], "as"];
    script.push(Tactic::Run(
        [
            induction,
            cases(signature, position, data),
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
    let mut changing = args
        .iter()
        .enumerate()
        .skip(changing_parameters(signature, *data).start);
    changing.all(is_own_variable).then_some((position, *data))
}

/// The parameters over which each case of the induction principle quantifies anew: the first that
/// some recursive field changes, and all after it.
fn changing_parameters(signature: &Signature, data: DataId) -> Range<usize> {
    let all = &signature.cx.typed.data;
    let DataDecl { group, params, .. } = &all[data.0];
    let fields = || {
        group
            .iter()
            .flat_map(|member| &all[member.0].ctors)
            .flat_map(|ctor| &ctor.fields)
    };
    let is_changed = |index: &usize| {
        let changes = |ty: &Type| matches!(ty, Type::Data(other, args) if group.contains(other) && args[*index] != Type::Var(*index));
        fields().any(|field| field.ty.any(&changes))
    };
    (0..params.len()).find(is_changed).unwrap_or(params.len())..params.len()
}

/// `[| y ys IHys]`, with the names that the function gives to the fields.
fn cases(signature: &Signature, position: usize, data: DataId) -> Vec<Piece> {
    let function = signature.function;
    let mut arms = Vec::new();
    function
        .body
        .each_block(&mut |block| arms.extend(block.arms()));
    let arguments = data_type(signature.param_type(position)).map_or(&[][..], |(_, args)| args);
    let types = arguments[changing_parameters(signature, data)]
        .iter()
        .filter_map(|ty| match ty {
            Type::Var(index) => Some(Piece::bind(&signature.scope.pure[*index])),
            _ => None,
        });
    let types = Vec::from_iter(types);
    let mut pieces = pieces!["["];
    for (index, ctor) in signature.cx.core.data[data.0].ctors.iter().enumerate() {
        pieces.extend((index > 0).then_some(Piece::Word("|")));
        pieces.extend(types.iter().cloned());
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
