//! Definitions, mutual fixpoints and local functions.

use demandgen::typed::types::{DataId, Type};

use super::implicits::Head;
use super::modules::base;
use super::{FUNCTION_NAMES, Generator, Local, Part, Recursion, Size, content};

#[derive(Clone)]
pub struct Signature {
    pub head: Head,
    /// For each type parameter, how many of `params` come before it.
    pub places: Vec<usize>,
    pub params: Vec<Type>,
    pub result: Type,
    pub decreasing: Option<usize>,
}

fn is_function(ty: &Type) -> bool {
    matches!(ty, Type::Fun(..))
}

impl Generator<'_> {
    pub fn function_group(&mut self, Size { nodes, claims, .. }: Size) {
        self.choose_type_params();
        let subject = (!self.choices.one_in(3)).then(|| self.recursive_type());
        let mut subjects = vec![subject.clone()];
        if let Some(Type::Data(data, args)) = subject {
            match self.data[data.0]
                .family
                .iter()
                .find(|other| **other != data)
            {
                Some(other) => subjects.push(Some(Type::Data(*other, args))),
                None if self.choices.one_in(8) => subjects.push(Some(Type::Data(data, args))),
                None => {}
            }
        }
        let function = self.choices.one_in(4).then(|| self.function_type());
        let mut members: Vec<Signature> = subjects
            .into_iter()
            .map(|each| self.signature(each, function.clone()))
            .collect();
        self.text += "\n";
        if !self.explicit && self.choices.one_in(10) {
            self.text += "(*@ free *)\n";
        }
        let mut types: String = String::new();
        for (param, name) in self.type_params.iter().enumerate() {
            if self.choices.one_in(3) {
                types += &format!(" ({name} : Type)");
            } else {
                types += &format!(" {{{name} : Type}}");
                members
                    .iter_mut()
                    .for_each(|member| member.head.implicit[param] = true);
            }
        }
        let start: usize = self.text.len();
        for (index, member) in members.iter().enumerate() {
            let keyword = match (index, member.decreasing) {
                (0, None) => "Definition",
                (0, Some(_)) => "Fixpoint",
                _ => "\nwith",
            };
            (self.nodes, self.late_calls) = (nodes / members.len(), 3);
            self.is_outermost = true;
            let definition = self.definition(&members, index);
            let kept: String = self
                .sections
                .keeping(&std::mem::take(&mut self.idle_scrutinees));
            let (header, body) = definition;
            let name: &str = base(&member.head.path);
            for _ in 0..claims {
                let claim: String = self.claim(&member.result);
                self.text += &claim;
            }
            self.text += &format!("{keyword} {name}{types}{header} :=\n  {kept}{body}");
        }
        self.text += ".\n";
        let heads = members.iter().map(|member| &member.head);
        self.sections.declare(heads, &self.text[start..]);
        for member in &mut members {
            self.maybe_arguments(&mut member.head, &member.params);
        }
        self.functions.extend(members);
        self.type_params = &[];
    }

    /// A type to recurse on. A user's type comes at type parameters where there are enough, as
    /// polymorphic recursion needs.
    pub fn recursive_type(&mut self) -> Type {
        let all = (0..self.data.len()).rev().map(DataId);
        let recursive: Vec<_> = all
            .filter(|data| !self.data[data.0].family.is_empty())
            .collect();
        let data = self.choices.pick(&recursive);
        let favourite = self
            .favourites
            .iter()
            .find(|ty| matches!(ty, Type::Data(d, _) if *d == data));
        match (self.data[data.0].head.arity(), favourite) {
            (arity, Some(ty)) if arity > self.type_params.len() => ty.clone(),
            (arity, _) if arity <= self.type_params.len() => {
                Type::Data(data, (0..arity).map(Type::Var).collect())
            }
            (arity, _) => Type::Data(data, vec![Type::NAT; arity]),
        }
    }

    fn signature(&mut self, subject: Option<Type>, function: Option<Type>) -> Signature {
        // A parameter for each type parameter, so that every type has a value.
        let mut params: Vec<_> = (0..self.type_params.len()).map(Type::Var).collect();
        for _ in 0..self.choices.pick(&[0, 1, 1, 1, 2, 2]) {
            params.push(self.some_type());
        }
        let mut params: Vec<_> = params.into_iter().map(|ty| self.maybe_thunk(ty)).collect();
        if function.is_some() && self.choices.one_in(2) {
            params.extend(subject.clone());
        }
        params.extend(function);
        let decreasing = subject.map(|subject| {
            let place = self.choices.below(params.len() + 1);
            params.insert(place, self.maybe_thunk(subject));
            place
        });
        let result = match self.choices.pick_any(&params) {
            Some(Type::Fun(_, result)) => *result,
            Some(ty) if self.choices.one_in(2) => content(&ty).clone(),
            _ => self.some_type(),
        };
        Signature {
            head: self.head(FUNCTION_NAMES, &params),
            places: vec![0; self.type_params.len()],
            params,
            result: if self.explicit && self.choices.one_in(8) {
                result.thunk()
            } else {
                result
            },
            decreasing,
        }
    }

    pub fn function_type(&mut self) -> Type {
        let params = (0..=self.choices.below(2)).map(|_| {
            let ty = self.some_type();
            self.maybe_thunk(ty)
        });
        Type::Fun(params.collect(), Box::new(self.some_type()))
    }

    /// What follows the name and type parameters of `members[index]`: its header and its body.
    fn definition(&mut self, members: &[Signature], index: usize) -> (String, String) {
        let own = &members[index];
        let is_outermost: bool = std::mem::take(&mut self.is_outermost);
        self.scoped(|this, first| {
            let (recursion, mut text) = (this.recursions.len(), String::new());
            for (position, ty) in own.params.iter().enumerate() {
                let part = Some(Part {
                    recursion,
                    strict: false,
                });
                let part = part.filter(|_| own.decreasing == Some(position));
                let name = match content(ty) {
                    Type::Var(_) | Type::Fun(..) => this.lasting_name("w"),
                    _ => this.local_name(first),
                };
                text += &format!(" ({name} : {})", this.type_text(ty));
                this.locals.push(Local {
                    part,
                    ..Local::new(&name, ty)
                });
            }
            if is_outermost {
                this.params = this.locals[first..].to_vec();
            }
            let result = this.type_text(&own.result);
            let Some(position) = own.decreasing else {
                return (format!("{text} : {result}"), this.compound(&own.result));
            };
            let subject = this.locals[first + position].clone();
            let Type::Data(data, _) = content(&subject.ty) else {
                unreachable!("recursion is on data");
            };
            let members = members.to_vec();
            let family = this.data[data.0].family.clone();
            this.recursions.push(Recursion { family, members });
            let body = match this.choices.below(8) {
                7 => this.compound(&own.result),
                // As in `merge`, where the inner `fix` takes both structural arguments apart.
                4..7 if recursion == 0 && own.params.iter().any(is_function) => {
                    this.local_fix(&own.result)
                }
                _ => this.matching(Some(subject.clone()), &own.result),
            };
            this.recursions.pop();
            let body = if this.explicit {
                format!("tick {body}")
            } else {
                body
            };
            if this.choices.one_in(2) {
                text += &format!(" {{struct {}}}", subject.name);
            }
            (format!("{text} : {result}"), body)
        })
    }

    /// `let fix go ... in go ...` or `(fix go ...) ...`, which may call the recursions around it.
    pub fn local_fix(&mut self, ty: &Type) -> String {
        let subjects = self.visible(|local| {
            matches!(content(&local.ty), Type::Data(data, _) if !self.data[data.0].family.is_empty())
        });
        let subject = self.choices.pick_any(&subjects);
        let subject_type = match &subject {
            Some(local) => local.ty.clone(),
            None => self.recursive_type(),
        };
        let mut params: Vec<Type> = (0..self.choices.below(2))
            .map(|_| self.some_type())
            .collect();
        let place: usize = self.choices.below(params.len() + 1);
        params.insert(place, subject_type);
        let name = self.lasting_name("go");
        let signature = Signature {
            head: Head::new(&name, false, 0),
            places: Vec::new(),
            params: params.clone(),
            result: ty.clone(),
            decreasing: Some(place),
        };
        self.scoped(|this, _| {
            // Keeps the name taken; nothing has this type.
            this.locals.push(Local::new(&name, &Type::Prop));
            let (header, body) = this.definition(&[signature], 0);
            let args = params
                .iter()
                .enumerate()
                .map(|(position, ty)| match &subject {
                    Some(local) if position == place => local.name.clone(),
                    _ => this.term(ty),
                });
            let args: String = args.collect::<Vec<String>>().join(" ");
            match this.choices.one_in(3) {
                true => format!("((fix {name}{header} :=\n  {body}) {args})"),
                false => format!("(let fix {name}{header} :=\n  {body}\n  in {name} {args})"),
            }
        })
    }
}
