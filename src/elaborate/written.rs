//! The core function of a first-order function of the source.

use super::builder::Builder;
use super::closure::{Binding, Frame};
use super::elaborator::Elaborator;
use super::error::Result;
use crate::core::tree::{self as core, Type};
use crate::typed::tree as typed;

impl Elaborator<'_> {
    pub(super) fn written_function(&mut self, source: typed::FunId, id: core::FunId) -> Result<()> {
        let function = &self.program.functions[source.0];
        let type_params: Vec<_> = function.type_params.iter().map(|p| &p.name).collect();
        let identity = Vec::from_iter((0..type_params.len()).map(Type::Var));
        let descent = super::descent::descent(self.program, source, &identity, 0);
        let mut frame = Frame::new(self.program, source, identity);
        self.out = Builder::new(type_params.into_iter().cloned().collect());
        self.lifting.enter_definition(self.items[source.0]);
        let mut params = Vec::new();
        for &param in &function.params {
            let declared = frame.variable(param);
            let suspended = self.suspends(&declared.ty);
            let var = self
                .out
                .parameter(&declared.name, declared.ty.clone(), suspended);
            frame.bind(param, Binding::Data(var));
            params.push(var);
        }
        if self.ticks(function) {
            self.out.tick();
        }
        let tail = self.tail(&function.body, &mut frame)?;
        let (type_params, variables, body) = std::mem::take(&mut self.out).finish(tail);
        self.functions[id.0] = Some(core::Function {
            name: function.name.clone(),
            span: function.span,
            source: core::Source::Written(source),
            type_params,
            params,
            fixed: function.fixed,
            decreasing: function.decreasing,
            descent,
            result: function.result.clone(),
            body,
            variables,
        });
        Ok(())
    }
}
