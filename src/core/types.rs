//! Look-ups in a core program, and the types of its terms.

use super::tree::{
    Block, Call, CtorId, FunId, Function, Program, Source, Tail, Type, Value, VarId,
};
use crate::typed::tree as typed;
use crate::typed::types::Ctor;

impl Program {
    pub fn function(&self, id: FunId) -> &Function {
        &self.functions[id.0]
    }

    pub fn ctor(&self, ctor: CtorId) -> &Ctor {
        &self.data[ctor.data.0].ctors[ctor.index]
    }

    /// The core function of a typed one. A higher-order function has none, nor has one of Rocq's
    /// own that only claims call. This searches: do not call it for every function.
    pub fn written(&self, id: typed::FunId) -> Option<FunId> {
        let is_it = |f: &Function| matches!(f.source, Source::Written(source) if source == id);
        self.functions.iter().position(is_it).map(FunId)
    }

    pub fn field_types(&self, ctor: CtorId, type_args: &[Type]) -> Vec<Type> {
        let fields = self.ctor(ctor).fields.iter();
        fields.map(|f| f.ty.instantiate(type_args)).collect()
    }

    /// The types of the callee's parameters at this call.
    pub fn argument_types(&self, call: &Call) -> Vec<Type> {
        let callee = self.function(call.function);
        let types = callee.params.iter().map(|param| callee.var_type(*param));
        types.map(|ty| ty.instantiate(&call.type_args)).collect()
    }

    pub fn call_type(&self, call: &Call) -> Type {
        let result = &self.function(call.function).result;
        result.instantiate(&call.type_args)
    }

    /// The type of a block of `function`; `None` if every path ends in a case without arms.
    pub fn block_type(&self, function: &Function, block: &Block) -> Option<Type> {
        match &block.tail {
            Tail::Value(value) => Some(function.value_type(value)),
            Tail::Call(call) => Some(self.call_type(call)),
            Tail::Case(_, arms) => arms
                .iter()
                .find_map(|arm| self.block_type(function, &arm.body)),
        }
    }
}

impl Function {
    pub fn var_type(&self, var: VarId) -> &Type {
        &self.variables[var.0].ty
    }

    pub fn value_type(&self, value: &Value) -> Type {
        match value {
            Value::Var(var) => self.var_type(*var).clone(),
            Value::Nat(_) => Type::NAT,
            Value::Con(ctor, type_args, _) => Type::Data(ctor.data, type_args.clone()),
            Value::Thunk(value) => self.value_type(value).thunk(),
            Value::Prim(prim, _) => prim.result(),
        }
    }
}
