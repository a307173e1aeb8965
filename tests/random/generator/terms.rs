//! Expressions of a given type. Each is written as an argument would be, in parentheses.

use demandgen::typed::types::{CtorId, DataId, Type};

use super::calls::convert;
use super::{Generator, Local, applied, content, extended};

const ARITHMETIC: &[&str] = &["+", "-", "<+>", "mod", "/", "*"];
const NUMERIC: &[(&str, usize)] = &[("S", 1), ("pred", 1), ("Nat.min", 2), ("Nat.max", 2)];
const COMPARISONS: &[&str] = &["<=?", "=?", "<?"];

impl Generator<'_> {
    pub fn term(&mut self, ty: &Type) -> String {
        if let Type::Fun(params, result) = ty {
            return self.function(params, result);
        }
        if self.nodes > 0 && self.choices.below(5) > 1 {
            self.compound(ty)
        } else {
            self.leaf(ty)
        }
    }

    fn leaf(&mut self, ty: &Type) -> String {
        // Recursive calls come past the limit too, or few functions would have one.
        if self.late_calls > 0 && self.choices.one_in(2) {
            self.late_calls -= 1;
            match self.recursive_call(Some(ty)) {
                Some((call, _)) => return call,
                None => self.late_calls += 1,
            }
        }
        self.variable(ty)
    }

    pub fn variable(&mut self, ty: &Type) -> String {
        match self.recent(|local| content(&local.ty) == content(ty)) {
            Some(local) if !self.choices.one_in(10) => convert(&local, ty),
            _ if *ty == Type::NAT => self.choices.below(4).to_string(),
            _ if *ty == Type::BOOL => self.choices.pick(&["true", "false"]).to_owned(),
            _ => self.smallest(ty),
        }
    }

    fn smallest(&mut self, ty: &Type) -> String {
        match ty {
            Type::Thunk(ty) => format!("(lazy {})", self.variable(ty)),
            Type::Data(data, args) => {
                let types = self.fields(data.ctor(0), args);
                let fields: Vec<_> = types.iter().map(|ty| self.variable(ty)).collect();
                self.ctor_text(data.ctor(0), args, &fields)
            }
            _ => {
                let witness = self.locals.iter().find(|local| content(&local.ty) == ty);
                convert(witness.expect("each type parameter has a parameter"), ty)
            }
        }
    }

    pub fn compound(&mut self, ty: &Type) -> String {
        if self.nodes == 0 {
            return self.leaf(ty);
        }
        self.nodes -= 1;
        if let Type::Thunk(inner) = ty {
            return match self.choices.one_in(4) {
                true => self.sharing(ty),
                false => format!("(lazy {})", self.compound(inner)),
            };
        }
        let text = |call: Option<(String, Type)>| call.map(|(text, _)| text);
        let attempt = match self.choices.below(24) {
            // As in `merge`, where an inner `fix` calls the recursion around it.
            3 | 4 if self.recursions.len() == 1 && self.can_recurse() => Some(self.local_fix(ty)),
            1..5 if self.recursions.len() > 1 => self.comparison(ty),
            0..5 => None,
            5..8 => text(self.recursive_call(Some(ty))),
            8..11 => text(self.call(Some(ty))),
            11..14 => Some(self.sharing(ty)),
            14..17 => Some(self.matching(None, ty)),
            17 => {
                let test = self.compound(&Type::BOOL);
                Some(format!(
                    "(if ({test} : bool) then {} else {})",
                    self.term(ty),
                    self.term(ty)
                ))
            }
            18 | 19 => text(self.application(Some(ty))).or_else(|| self.projection(ty)),
            20 => self.fold(ty),
            21 if self.choices.one_in(2) => Some(self.local_fix(ty)),
            21 => Some(self.local_function(ty)),
            _ if self.explicit => Some(format!("(tick {})", self.term(ty))),
            _ => self.projection(ty),
        };
        attempt.unwrap_or_else(|| self.construction(ty))
    }

    /// A match on what a function variable returns.
    fn comparison(&mut self, ty: &Type) -> Option<String> {
        let (text, result) = self.application(None)?;
        Some(self.matching(Some(Local::new(&text, &result)), ty))
    }

    fn can_recurse(&self) -> bool {
        self.locals
            .iter()
            .any(|local| local.part.is_some_and(|part| part.strict))
    }

    /// Some computation worth sharing or inspecting, with its type.
    pub fn subject(&mut self) -> (String, Type) {
        let attempt = match self.choices.below(6) {
            0 => None,
            1..4 => self.recursive_call(None).or_else(|| self.call(None)),
            4 => self.call(None),
            _ => self.application(None),
        };
        attempt.unwrap_or_else(|| {
            let ty = self.some_type();
            (self.compound(&ty), ty)
        })
    }

    fn sharing(&mut self, ty: &Type) -> String {
        // A second name for a variable keeps its place in a recursion.
        let alias = self
            .choices
            .one_in(8)
            .then(|| self.recent(is_data))
            .flatten();
        let mut value: Local = alias.unwrap_or_else(|| {
            let (bound, bound_type) = self.subject();
            Local::new(&bound, &bound_type)
        });
        if self.explicit && !value.ty.is_thunk() && self.choices.one_in(2) {
            (value.name, value.ty) = (format!("(lazy {})", value.name), value.ty.thunk());
        }
        self.scoped(|this, first| {
            let (bound, annotation) = (value.name.clone(), this.type_text(&value.ty));
            let name: String = this.bind(first, value);
            format!(
                "(let {name} : {annotation} := {bound} in\n  {})",
                this.compound(ty)
            )
        })
    }

    fn local_function(&mut self, ty: &Type) -> String {
        let Type::Fun(params, _) = self.function_type() else {
            unreachable!("a function type");
        };
        let bound = self.function(&params, ty);
        self.scoped(|this, first| {
            let own = Type::Fun(params, Box::new(ty.clone()));
            let (name, annotation) = (this.bind(first, Local::new("", &own)), this.type_text(&own));
            let used = this.application(Some(ty)).map(|(text, _)| text);
            let body = used.unwrap_or_else(|| this.term(ty));
            format!("(let {name} : {annotation} := {bound} in\n  {body})")
        })
    }

    fn projection(&mut self, ty: &Type) -> Option<String> {
        let mut options = Vec::new();
        for local in self.visible(is_data) {
            if let Type::Data(data, args) = content(&local.ty) {
                let fields = self.data[data.0]
                    .projections
                    .iter()
                    .zip(self.fields(data.ctor(0), args));
                for (projection, field) in fields.filter(|(_, field)| content(field) == ty) {
                    let head =
                        self.with_types(projection, args.iter().map(|ty| self.type_text(ty)));
                    let name = extended(&head, &[convert(&local, content(&local.ty))]);
                    options.push(convert(&Local::new(&name, &field), ty));
                }
            }
        }
        self.choices.pick_any(&options)
    }

    fn construction(&mut self, ty: &Type) -> String {
        let Type::Data(data, args) = ty else {
            return self.leaf(ty);
        };
        match (*data, self.choices.below(4)) {
            (DataId::NAT, 0) => {
                let (name, arity) = self.choices.pick(NUMERIC);
                applied(name, &(0..arity).map(|_| self.term(ty)).collect::<Vec<_>>())
            }
            (DataId::NAT, _) if self.explicit => self.infix(ARITHMETIC, ty).replace("<+>", "+"),
            (DataId::NAT, _) => self.infix(ARITHMETIC, ty),
            (DataId::BOOL, 0) => format!("(negb {})", self.term(ty)),
            (DataId::BOOL, 1) => self.infix(&["&&", "||"], ty),
            (DataId::BOOL, _) => self.infix(COMPARISONS, &Type::NAT),
            _ => {
                let count = self.data[data.0].ctors.len();
                let ctor = match *data {
                    DataId::LIST => CtorId::CONS,
                    _ => data.ctor(self.choices.below(count)),
                };
                let fields: Vec<_> = self
                    .fields(ctor, args)
                    .iter()
                    .map(|ty| self.term(ty))
                    .collect();
                self.ctor_text(ctor, args, &fields)
            }
        }
    }

    fn infix(&mut self, operators: &[&str], operands: &Type) -> String {
        let operator = self.choices.pick(operators);
        format!(
            "({} {operator} {})",
            self.term(operands),
            self.term(operands)
        )
    }
}

pub fn is_data(local: &Local) -> bool {
    matches!(content(&local.ty), Type::Data(..))
}
