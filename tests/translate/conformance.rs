//! Rocq's own evaluation of each `fD` gives the cost and the demand that GHC measured. The goals
//! are written with the documented names alone.

use demandgen::core::tree::{CtorId, DataId, Program, Type};
use demandgen::diagnostic::Sources;
use demandgen::elaborate;
use demandgen::front;
use demandgen::typed::tree::Pattern;

use crate::{proved, read};

fn approximation_type(core: &Program, ty: &Type) -> String {
    match ty {
        Type::Thunk(ty) => format!("(T {})", approximation_type(core, ty)),
        Type::Data(data, _) if data.is_flat() => core.data[data.0].name.base.clone(),
        Type::Data(data, args) => {
            let args: Vec<_> = args.iter().map(|ty| approximation_type(core, ty)).collect();
            format!("({}A {})", core.data[data.0].name.base, args.join(" "))
        }
        _ => panic!("{ty:?} in a closed call"),
    }
}

fn approximation(core: &Program, demand: &Pattern, ty: &Type) -> String {
    match (demand, ty) {
        (Pattern::Wild, _) => "Undefined".to_owned(),
        (_, Type::Thunk(ty)) => format!("(Thunk {})", approximation(core, demand, ty)),
        (Pattern::Nat(number), _) => number.to_string(),
        (Pattern::Con(ctor, _), Type::Data(DataId::BOOL, _)) => core.ctor(*ctor).name.base.clone(),
        (Pattern::Con(ctor, fields), Type::Data(_, args)) => {
            let name = match *ctor {
                CtorId::NIL => "Nil",
                CtorId::CONS => "Cons",
                _ => &core.ctor(*ctor).name.base,
            };
            let fields = fields.iter().zip(core.field_types(*ctor, args));
            let fields: Vec<_> = fields
                .map(|(field, ty)| approximation(core, field, &ty))
                .collect();
            format!("({name}A {})", fields.join(" "))
        }
        _ => panic!("{demand:?} is no demand on {ty:?}"),
    }
}

/// Gives the number of rows.
fn check(name: &str, functions: u64) -> usize {
    let path = format!("tests/conformance/{name}.v");
    let sandbox = proved(&path, functions);

    let mut sources = Sources::default();
    let loaded = front::load_text(&path, &read(&path), &mut sources).unwrap();
    let core = elaborate::elaborate(&loaded.program).unwrap();
    let table = read(&format!("tests/conformance/{name}.tsv"));
    let mut script = format!("From Gen.{name} Require Import Defs.\n");
    for row in table.lines() {
        let columns: Vec<&str> = row.split('\t').collect();
        let call = loaded.call(columns[0], &mut sources).unwrap();
        let function = core.function(core.written(call.function).unwrap());
        let mut typed = |text: &str, ty: &Type| {
            let ty = ty.instantiate(&call.type_args);
            let demand = loaded.demand(text, &ty, &mut sources).unwrap().pattern;
            format!(
                "({} : {})",
                approximation(&core, &demand, &ty),
                approximation_type(&core, &ty)
            )
        };
        let demand = typed(columns[1], &function.result);
        let params = function.params.iter().map(|var| function.var_type(*var));
        let lazy = columns[3..]
            .iter()
            .zip(params)
            .filter(|(_, ty)| ty.is_thunk());
        let inputs: Vec<_> = lazy.map(|(text, ty)| typed(text, ty)).collect();
        let inputs = if inputs.is_empty() {
            "tt".to_owned()
        } else {
            inputs.join(", ")
        };
        let types: Vec<_> = function
            .type_params
            .iter()
            .map(|ty| format!("({ty} := nat)"))
            .collect();
        let (head, args) = columns[0].split_once(' ').unwrap_or((columns[0], ""));
        script += &format!(
            "Goal {head}D {} {args} {demand} = Tick.MkTick {} ({inputs}). vm_compute. reflexivity. Qed.\n",
            types.join(" "),
            columns[2],
        );
    }
    sandbox.script("out", &script).succeeds();
    table.lines().count()
}

#[test]
fn sorts() {
    assert_eq!(check("Sorts", 9), 817);
}

#[test]
fn bankers_queue() {
    assert_eq!(check("BankersQueue", 6), 539);
}

#[test]
fn implicit_queue() {
    assert_eq!(check("ImplicitQueue", 3), 445);
}

#[test]
fn corners() {
    assert_eq!(check("Corners", 13), 322);
}
