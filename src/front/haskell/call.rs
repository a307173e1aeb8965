//! Reads a call and a demand from the command line, in the scope of a loaded file.

use super::error::{Problem, Result};
use super::infer::checker::Checker;
use super::infer::world::World;
use super::lower::lowerer::Lowerer;
use super::lower::names::prefix;
use super::scope::fixity::{Grouped, group};
use super::syntax::tree::{BASE, Fixity, Literal, Name, Pattern, PatternKind, Side};
use super::syntax::{read_expr, read_pattern};
use crate::diagnostic::{Diagnostic, Sources, Span};
use crate::front::loaded::{Call, Demand, Scope};
use crate::typed::numeral;
use crate::typed::tree::{self as typed, Program};
use crate::typed::types::{DataId, Type};

impl Scope for World {
    /// The call gets a program of its own, since it may need definitions at other types.
    fn call(
        &self,
        _: &Program,
        text: &str,
        sources: &mut Sources,
    ) -> std::result::Result<Call, Diagnostic> {
        let (file, mut world) = (sources.add("<call>", text), self.clone());
        let mut read = || {
            let mut checker = Checker::new(&mut world, self.modules.len() - 1);
            let term = checker.infer(&read_expr(file, text)?)?;
            checker.settle_captures();
            Lowerer::new(&world, None).call(&term)
        };
        read().map_err(|error| error.diagnostic())
    }

    fn demand(
        &self,
        program: &Program,
        text: &str,
        ty: &Type,
        sources: &mut Sources,
    ) -> std::result::Result<Demand, Diagnostic> {
        let mut reader = DemandReader {
            world: self,
            program,
            spans: Vec::new(),
        };
        let pattern = read_pattern(sources.add("<demand>", text), text)
            .and_then(|pattern| reader.pattern(&pattern, ty));
        Ok(Demand {
            pattern: pattern.map_err(|error| error.diagnostic())?,
            spans: reader.spans,
        })
    }
}

/// A constructor is looked for in the type that is expected, so it need not be in scope.
struct DemandReader<'a> {
    world: &'a World,
    program: &'a Program,
    spans: Vec<Span>,
}

impl DemandReader<'_> {
    fn pattern(&mut self, pattern: &Pattern, ty: &Type) -> Result<typed::Pattern> {
        let span = pattern.span;
        match (&pattern.kind, ty.bare()) {
            (PatternKind::Wild, _) => {
                self.spans.push(span);
                Ok(typed::Pattern::Wild)
            }
            (PatternKind::Literal(Literal::Number(number)), Type::Data(DataId::NAT, _)) => {
                self.spans.push(span);
                u64::try_from(*number)
                    .map(typed::Pattern::Nat)
                    .map_err(|_| {
                        Problem::Expected("a number that is not negative, as an element").at(span)
                    })
            }
            (PatternKind::Literal(Literal::Number(number)), Type::Data(DataId::Z, _)) => {
                Ok(self.numeral(DataId::Z, *number, span))
            }
            (PatternKind::Literal(Literal::Character(code)), Type::Data(DataId::ASCII, _)) => {
                Ok(self.numeral(DataId::ASCII, (*code).into(), span))
            }
            (PatternKind::Con(name, fields), _) => {
                self.constructor(name, fields, ty, Self::pattern)
            }
            (PatternKind::Chain(links), _) => {
                self.grouped(&group(links, &|name| self.fixity(name))?, ty)
            }
            _ => Err(
                Problem::Expected("a constructor or a literal of the value's type, or `_`")
                    .at(span),
            ),
        }
    }

    fn fixity(&self, name: &Name) -> Fixity {
        let entity = self
            .world
            .lookup(
                self.world.modules.len() - 1,
                super::scope::table::Space::Value,
                name,
            )
            .ok()
            .flatten();
        entity
            .and_then(|entity| self.world.fixities.get(&entity).copied())
            .unwrap_or(Fixity(Side::Left, 9))
    }

    fn grouped(&mut self, grouped: &Grouped<Pattern>, ty: &Type) -> Result<typed::Pattern> {
        match grouped {
            Grouped::Operand(operand) => self.pattern(operand, ty),
            Grouped::Infix(name, sides) => self.constructor(name, &sides[..], ty, Self::grouped),
            Grouped::Minus(span, _) => Err(Problem::Expected("a pattern").at(*span)),
        }
    }

    fn numeral(&mut self, data: DataId, value: i128, span: Span) -> typed::Pattern {
        numeral::build(data, value, &mut |ctor, fields| {
            self.spans.push(span);
            typed::Pattern::Con(ctor, fields)
        })
    }

    fn constructor<T>(
        &mut self,
        name: &Name,
        fields: &[T],
        ty: &Type,
        read: impl Fn(&mut Self, &T, &Type) -> Result<typed::Pattern>,
    ) -> Result<typed::Pattern> {
        let misfit = || Problem::Expected("a constructor of the value's type").at(name.span);
        let Type::Data(data, args) = ty.bare() else {
            return Err(misfit());
        };
        let ctors = &self.program.data[data.0].ctors;
        let spelt = |wanted: &str| {
            ctors
                .iter()
                .position(|ctor| self.program.surface.spelling(&ctor.name) == Some(wanted))
                .map(|index| data.ctor(index))
        };
        let ctor = match (name.qualifier.as_deref() == Some(BASE), name.text.as_str()) {
            (true, text @ ("Nil" | "Cons" | "Pair")) => spelt(text),
            (true, _) => spelt(&format!("({})", ",".repeat(fields.len().saturating_sub(1)))),
            (false, text) => spelt(&prefix(text)),
        };
        let ctor = ctor.ok_or_else(misfit)?;
        let declared = &ctors[ctor.index].fields;
        if declared.len() != fields.len() {
            return Err(Problem::Arity {
                name: name.written(),
                expected: declared.len(),
                found: fields.len(),
            }
            .at(name.span));
        }
        self.spans.push(name.span);
        Ok(typed::Pattern::Con(
            ctor,
            fields
                .iter()
                .zip(declared)
                .map(|(field, declared)| read(self, field, &declared.ty.instantiate(args)))
                .collect::<Result<_>>()?,
        ))
    }
}
