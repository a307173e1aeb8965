//! Types, values and calls, each on one line.

use super::names::Global;
use super::printer::Printer;
use super::scope::Scope;
use crate::core::tree::{Call, CtorId, DataId, Prim, Type, Value};
use crate::typed::given::Kind;
use crate::typed::numeral;
use crate::typed::operation::Operation;
use crate::typed::types::Passing;

pub struct Term {
    pub text: String,
    form: Form,
}

#[derive(PartialEq, PartialOrd)]
enum Form {
    Atom,
    Application,
    Infix,
}

impl Term {
    pub fn atom(text: impl Into<String>) -> Term {
        let (text, form) = (text.into(), Form::Atom);
        Term { text, form }
    }

    pub fn apply(head: impl Into<String>, args: Vec<Term>) -> Term {
        let mut term = Term::atom(head);
        for arg in args {
            term.text = format!("{} {}", term.text, arg.at_most(Form::Atom));
            term.form = Form::Application;
        }
        term
    }

    fn infix(operator: &str, operands: Vec<Term>) -> Term {
        let operands = operands
            .into_iter()
            .map(|each| each.at_most(Form::Application));
        let text = operands.collect::<Vec<_>>().join(&format!(" {operator} "));
        Term {
            text,
            form: Form::Infix,
        }
    }

    fn at_most(self, form: Form) -> String {
        if self.form <= form {
            self.text
        } else {
            format!("({})", self.text)
        }
    }
}

impl Printer<'_> {
    pub(super) fn ty(&mut self, ty: &Type) -> Term {
        let (data, args) = match ty {
            Type::Var(index) => return Term::atom(&self.type_params[*index]),
            Type::Thunk(ty) => return Term::apply("T", vec![self.ty(ty)]),
            Type::Data(data, args) => (*data, args),
            Type::Fun(..) | Type::ApproxVar(_) | Type::Prop => unreachable!("not a core type"),
        };
        // The pairs and options of `.lzy` are strict, so lazy ones hold thunks.
        let args = match data {
            DataId::PROD => self.core.field_types(CtorId::PAIR, args),
            DataId::OPTION => self.core.field_types(CtorId::SOME, args),
            _ => args.clone(),
        };
        let args = args.iter().map(|arg| self.ty(arg)).collect();
        match data {
            DataId::PROD => Term::infix("*", args),
            _ if data.given_index().is_some() => {
                let mut givens = self.source.givens.0.iter();
                Term::atom(
                    givens
                        .find(|given| given.kind == Kind::Type(data))
                        .map_or("_", |given| &given.name),
                )
            }
            _ if is_built_in(data) => {
                Term::apply(self.names.built_in(&self.core.data[data.0].name.base), args)
            }
            _ => Term::apply(self.names.global(Global::Data(data)), args),
        }
    }

    /// A constructor in a value, or with no `types`, in a pattern.
    pub(super) fn ctor(&mut self, ctor: CtorId, types: Option<&[Type]>, fields: Vec<Term>) -> Term {
        let declared = self.core.ctor(ctor);
        match ctor {
            CtorId::ZERO => Term::atom("0"),
            CtorId::NIL => Term::atom("[]"),
            CtorId::CONS => Term::infix("::", fields),
            CtorId::PAIR => Term::atom(format!("({}, {})", fields[0].text, fields[1].text)),
            _ if is_built_in(ctor.data) => {
                Term::apply(self.names.built_in(&declared.name.base), fields)
            }
            _ => {
                let passing = declared.passing.iter().enumerate();
                let explicit = passing.filter(|(_, passing)| **passing == Passing::Explicit);
                let args = explicit.map(|(index, _)| match types {
                    Some(types) => self.ty(&types[index]),
                    None => Term::atom("_"),
                });
                let args = args.chain(fields).collect();
                Term::apply(self.names.global(Global::Ctor(ctor)), args)
            }
        }
    }

    pub(super) fn value(&mut self, value: &Value, scope: &Scope) -> Term {
        match value {
            Value::Var(var) => Term::atom(scope.name(*var)),
            Value::Nat(number) => Term::atom(number.to_string()),
            Value::Thunk(value) => Term::apply("lazy", vec![self.value(value, scope)]),
            Value::Con(ctor, types, fields) => {
                if let Some(literal) = literal(ctor.data, value) {
                    return Term::atom(literal);
                }
                let types: Vec<_> = types.iter().map(|ty| scope.ty(ty)).collect();
                let fields = self.values(fields, scope);
                self.ctor(*ctor, Some(&types), fields)
            }
            Value::Prim(prim, operands) => {
                let operands = self.values(operands, scope);
                match spelling(*prim) {
                    Spelling::Infix(operator) => Term::infix(operator, operands),
                    Spelling::Library(operation) => Term::apply(
                        [operation.entry().module, operation.entry().name].join("."),
                        operands,
                    ),
                    Spelling::Given(index) => {
                        Term::apply(&self.source.givens.0[usize::from(index)].name, operands)
                    }
                    Spelling::Prefix(name) => Term::apply(self.names.built_in(name), operands),
                }
            }
        }
    }

    pub(super) fn values(&mut self, values: &[Value], scope: &Scope) -> Vec<Term> {
        values.iter().map(|each| self.value(each, scope)).collect()
    }

    /// A call to a top-level function. With `expected`, its context says what type it has.
    pub(super) fn call(&mut self, call: &Call, expected: bool, scope: &Scope) -> Term {
        let callee = self.core.function(call.function);
        let params = callee.params.iter().map(|param| callee.var_type(*param));
        let known = self.inferable_types(params, &call.args);
        let known: Vec<_> = known.chain(expected.then_some(&callee.result)).collect();
        let passing = self.type_passing(callee).into_iter().enumerate();
        let mut implicit = passing
            .clone()
            .filter(|(_, each)| each.1 != Passing::Explicit);
        let inferred = implicit.all(|(index, _)| mentions(&known, index));
        let written = passing.filter(|(_, each)| !inferred || each.1 == Passing::Explicit);
        let types =
            written.map(|(index, (place, _))| (place, self.ty(&scope.ty(&call.type_args[index]))));
        let args = interleave(types.collect(), self.values(&call.args, scope));
        let name = self.names.global(Global::Function(call.function));
        Term::apply(if inferred { name } else { format!("@{name}") }, args)
    }

    /// Whether the type of a value can be told from the value alone.
    pub(super) fn is_inferable(&self, value: &Value) -> bool {
        match value {
            Value::Var(_) | Value::Nat(_) | Value::Prim(..) => true,
            Value::Thunk(value) => self.is_inferable(value),
            Value::Con(ctor, types, fields) => {
                let declared = self.core.ctor(*ctor).fields.iter().map(|field| &field.ty);
                let known: Vec<_> = self.inferable_types(declared, fields).collect();
                (0..types.len()).all(|index| mentions(&known, index))
            }
        }
    }

    /// The declared types of those values that are inferable.
    fn inferable_types<'t>(
        &self,
        declared: impl Iterator<Item = &'t Type>,
        values: &[Value],
    ) -> impl Iterator<Item = &'t Type> {
        let pairs = declared.zip(values);
        pairs.filter_map(|(ty, value)| self.is_inferable(value).then_some(ty))
    }
}

fn mentions(types: &[&Type], index: usize) -> bool {
    types.iter().any(|ty| ty.any(&|ty| *ty == Type::Var(index)))
}

fn literal(data: DataId, value: &Value) -> Option<String> {
    fn open(value: &Value) -> Option<(CtorId, Vec<&Value>)> {
        match value {
            Value::Con(ctor, _, fields) => Some((*ctor, fields.iter().collect())),
            _ => None,
        }
    }
    let key = numeral::scope_key(data).filter(|_| data.is_flat())?;
    let text = numeral::literal(data, numeral::read(value, &open)?)?;
    Some(if text.starts_with('-') {
        format!("({text})%{key}")
    } else {
        format!("{text}%{key}")
    })
}

fn is_built_in(data: DataId) -> bool {
    data <= DataId::OPTION || data.is_flat()
}

enum Spelling {
    Infix(&'static str),
    Prefix(&'static str),
    Library(Operation),
    Given(u8),
}

fn spelling(prim: Prim) -> Spelling {
    use Spelling::{Infix, Prefix};
    match prim {
        Prim::Add => Infix("+"),
        Prim::Sub => Infix("-"),
        Prim::Mul => Infix("*"),
        Prim::Div => Infix("/"),
        Prim::Mod => Infix("mod"),
        Prim::Pow => Infix("^"),
        Prim::Eqb => Infix("=?"),
        Prim::Leb => Infix("<=?"),
        Prim::Ltb => Infix("<?"),
        Prim::And => Infix("&&"),
        Prim::Or => Infix("||"),
        Prim::Min => Prefix("Nat.min"),
        Prim::Max => Prefix("Nat.max"),
        Prim::Pred => Prefix("Nat.pred"),
        Prim::Double => Prefix("Nat.double"),
        Prim::Div2 => Prefix("Nat.div2"),
        Prim::Log2 => Prefix("Nat.log2"),
        Prim::Sqrt => Prefix("Nat.sqrt"),
        Prim::Gcd => Prefix("Nat.gcd"),
        Prim::Even => Prefix("Nat.even"),
        Prim::Odd => Prefix("Nat.odd"),
        Prim::Negb => Prefix("negb"),
        Prim::Xorb => Prefix("xorb"),
        Prim::BoolEqb => Prefix("Bool.eqb"),
        Prim::Library(operation) => Spelling::Library(operation),
        Prim::Given(index, _) => Spelling::Given(index),
    }
}

/// Puts each type argument after as many value arguments as it says.
pub fn interleave<T>(types: Vec<(usize, T)>, mut values: Vec<T>) -> Vec<T> {
    for (place, ty) in types.into_iter().rev() {
        values.insert(place, ty);
    }
    values
}
