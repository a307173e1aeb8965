//! The declarations of a module: its types, classes, instances and functions.

use super::binding::Member;
use super::checker::Checker;
use super::ty::{Scheme, Substitution, Ty};
use super::world::{Class, Ctor, Data, Field, Instance, LIBRARY, Method, Role};
use crate::diagnostic::Span;
use crate::front::haskell::error::{Construct, Error, Problem, Result};
use crate::front::haskell::scope::library;
use crate::front::haskell::scope::table::{CtorRef, DataRef, DefId, Entity, Entry, Space};
use crate::front::haskell::syntax::tree::{self, Function, Name};
use std::collections::HashMap;

impl Checker<'_> {
    fn define(&mut self, space: Space, name: &Name, entity: Entity, parent: Option<&Name>) {
        let module = &mut self.world.modules[self.module];
        if self.module == LIBRARY {
            module.own.forget(space, &name.text);
        }
        if !module.own.meanings(space, "", &name.text).is_empty() {
            return module.refused.push((
                name.text.clone(),
                Problem::Duplicate(name.text.clone()).at(name.span),
            ));
        }
        module.own.show(
            "",
            &Entry {
                space,
                name: name.text.clone(),
                entity,
                parent: parent.map(|parent| parent.text.clone()),
                is_library: self.module == LIBRARY,
            },
        );
    }

    fn define_refused(&mut self, name: &Name, error: Error) {
        self.world.refusals.push(error);
        self.define(
            library::space_of(&name.text),
            name,
            Entity::Refused(self.world.refusals.len() - 1),
            None,
        );
    }

    pub fn declarations(&mut self, written: &tree::Module) {
        let (first_data, first_class) = (self.world.data.len(), self.world.classes.len());
        self.name_types(written);
        let ids = Vec::from_iter(
            written
                .functions
                .iter()
                .map(|function| self.name_function(function, written, first_data)),
        );
        for (name, fixity) in &written.fixities {
            let entity = self.world.modules[self.module]
                .own
                .meanings(Space::Value, "", name)
                .first()
                .map(|entry| entry.entity);
            self.world
                .fixities
                .extend(entity.map(|entity| (entity, *fixity)));
        }
        written
            .data
            .iter()
            .zip(first_data..)
            .for_each(|(data, index)| self.fields(data, index));
        let mut methods = Vec::from_iter(
            written
                .classes
                .iter()
                .zip(first_class..)
                .flat_map(|(class, index)| self.class(class, index)),
        );
        for instance in &written.instances {
            match self.instance(instance) {
                Ok(members) => methods.extend(members),
                Err(error) => self.world.modules[self.module]
                    .refused
                    .push((format!("an instance of {}", instance.class.text), error)),
            }
            self.type_scope.clear();
        }
        let members = Vec::from_iter(
            ids.into_iter()
                .zip(&written.functions)
                .map(|(id, function)| self.member(id, function)),
        );
        self.top_level(&members);
        methods.iter().for_each(|method| self.together(&[method]));
        Checker::for_claims(self.world, self.module)
            .pragmas(&written.helpers, members.iter().chain(&methods));
    }

    fn name_types(&mut self, written: &tree::Module) {
        for data in &written.data {
            let id = DataRef(self.world.data.len());
            let params = data
                .params
                .iter()
                .map(|param| self.world.types.rigid(&param.text))
                .collect();
            self.world.data.push(Data {
                name: data.name.clone(),
                module: self.module,
                params,
                ctors: Vec::new(),
                is_newtype: data.is_newtype,
            });
            self.define(Space::Type, &data.name, Entity::Data(id), None);
            for (index, ctor) in data.ctors.iter().enumerate() {
                self.define(
                    Space::Value,
                    &ctor.name,
                    Entity::Ctor(CtorRef {
                        data: id,
                        index,
                        is_demand: false,
                    }),
                    Some(&data.name),
                );
            }
        }
        for alias in &written.aliases {
            self.world.aliases.push((self.module, alias.clone()));
            self.define(
                Space::Type,
                &alias.name,
                Entity::Alias(self.world.aliases.len() - 1),
                None,
            );
        }
        for class in &written.classes {
            let (id, name) = (self.world.classes.len(), class.name.text.clone());
            let is_comparison = self.module == LIBRARY && matches!(name.as_str(), "Eq" | "Ord");
            let usual = match name.as_str() {
                "Num" | "Enum" if self.module == LIBRARY => Some(self.world.base("Int")),
                "Foldable" if self.module == LIBRARY => Some(self.world.base("List")),
                _ => None,
            };
            self.world.classes.push(Class {
                usual,
                name,
                params: Vec::new(),
                methods: Vec::new(),
                is_comparison,
            });
            self.define(Space::Type, &class.name, Entity::Class(id), None);
            for (index, method) in class.methods.iter().enumerate() {
                self.define(
                    Space::Value,
                    &method.name,
                    Entity::Method(id, index),
                    Some(&class.name),
                );
            }
        }
        for (names, error) in &written.refused {
            names
                .iter()
                .for_each(|name| self.define_refused(name, (**error).clone()));
            let name = names
                .first()
                .map_or_else(|| "a declaration".to_owned(), |name| name.text.clone());
            self.world.modules[self.module]
                .refused
                .push((name, error.clone()));
        }
    }

    pub fn name_library(&mut self) {
        let span = Span::default();
        for (name, construct) in library::refused() {
            self.define_refused(
                &Name::plain(name, span),
                Error {
                    span,
                    problem: Problem::Library(name.to_owned(), construct),
                },
            );
        }
        for (class, ty) in [
            ("Num", "Int"),
            ("Integral", "Int"),
            ("Real", "Int"),
            ("Foldable", "List"),
        ] {
            if let Ty::Data(data) = self.world.base(ty) {
                self.define(
                    Space::Type,
                    &Name::plain(class, span),
                    Entity::Fixed(data),
                    None,
                );
            }
        }
    }

    fn name_function(
        &mut self,
        function: &Function,
        written: &tree::Module,
        first_data: usize,
    ) -> DefId {
        let has_field = |data: &tree::Data| {
            data.ctors
                .iter()
                .flat_map(|ctor| &ctor.fields)
                .flat_map(|field| &field.name)
                .any(|name| name.span == function.name.span)
        };
        let owner = written.data.iter().position(has_field);
        let id = self.declare(
            function,
            owner.map_or(Role::Top, |at| Role::Selector(DataRef(first_data + at))),
        );
        self.define(
            Space::Value,
            &function.name,
            Entity::Def(id),
            owner.map(|at| &written.data[at].name),
        );
        id
    }

    fn fields(&mut self, data: &tree::Data, index: usize) {
        self.type_scope = data
            .params
            .iter()
            .zip(&self.world.data[index].params)
            .map(|(name, rigid)| (name.text.clone(), Ty::Rigid(*rigid)))
            .collect();
        let mut field = |field: &tree::Field| Field {
            name: field.name.as_ref().map(|name| name.text.clone()),
            ty: field.ty.clone().and_then(|ty| self.ty(&ty)),
            is_strict: field.is_strict || data.is_newtype,
        };
        let ctors = data
            .ctors
            .iter()
            .map(|ctor| Ctor {
                name: ctor.name.clone(),
                fields: ctor.fields.iter().map(&mut field).collect(),
            })
            .collect();
        self.world.data[index].ctors = ctors;
        self.type_scope.clear();
    }

    /// The type variables in scope, if the module lets a method's body see them.
    fn scoped_types(&self) -> Vec<(String, Ty)> {
        if self.world.modules[self.module].has_scoped_types {
            self.type_scope.clone()
        } else {
            Vec::new()
        }
    }

    /// Gives the default methods.
    fn class<'s>(&mut self, class: &'s tree::Class, index: usize) -> Vec<Member<'s>> {
        let params = Vec::from_iter(class.params.iter().map(|param| self.bind_type(param)));
        params
            .iter()
            .enumerate()
            .for_each(|(position, param)| self.constrain(&Ty::Rigid(*param), index, position));
        let mut defaults = Vec::new();
        for function in &class.methods {
            let signature = function.signature.clone().unwrap_or_else(|| {
                Err(Problem::Expected("a method with a signature").at(function.name.span))
            });
            let scheme = signature
                .and_then(|signature| self.signature(&signature))
                .map(|(own, _)| Scheme {
                    variables: [params.clone(), own.variables].concat(),
                    ty: own.ty,
                });
            let default = function
                .is_defined()
                .then(|| self.method(function, Role::Default, scheme.clone()));
            self.world.classes[index].methods.push(Method {
                name: function.name.text.clone(),
                scheme,
                default: default.as_ref().map(|member| member.id),
            });
            defaults.extend(default);
        }
        self.world.classes[index].params = params;
        self.type_scope.clear();
        defaults
    }

    fn method<'s>(
        &mut self,
        function: &'s Function,
        role: Role,
        scheme: Result<Scheme>,
    ) -> Member<'s> {
        let id = self.declare(function, role);
        match scheme {
            Ok(scheme) => self.world.defs[id.0].scheme = Some(scheme),
            Err(error) => self.world.defs[id.0].body = Err(error),
        }
        Member {
            id,
            function,
            types: self.scoped_types(),
        }
    }

    /// Gives its methods.
    fn instance<'s>(&mut self, instance: &'s tree::Instance) -> Result<Vec<Member<'s>>> {
        let name = &instance.class;
        let is_from_library = |error: &Error| matches!(&error.problem, Problem::Unknown { unread, .. } if !unread.is_empty());
        let class = match self.global(Space::Type, name) {
            Ok(Entity::Class(class)) => class,
            Ok(Entity::Fixed(_)) => return Err(Construct::OtherClass.at(name.span)),
            Err(error) if is_from_library(&error) => {
                return Err(Construct::OtherClass.at(name.span));
            }
            Err(error) => return Err(error),
            Ok(_) => return Err(Problem::Expected("a class").at(name.span)),
        };
        let (variables, args) = self.scheme(&instance.context, &Vec::from_iter(&instance.args))?;
        let declared = self.world.classes[class].clone();
        if args.len() != declared.params.len() {
            return Err(Problem::Arity {
                name: name.written(),
                expected: declared.params.len(),
                found: args.len(),
            }
            .at(name.span));
        }
        let types =
            Substitution::from_iter(declared.params.iter().copied().zip(args.iter().cloned()));
        let (position, mut members, mut methods) =
            (self.world.instances.len(), Vec::new(), HashMap::new());
        let indices = instance.methods.iter().map(|function| {
            let index = declared
                .methods
                .iter()
                .position(|method| method.name == function.name.text);
            index.ok_or_else(|| Problem::Expected("a method of this class").at(function.name.span))
        });
        for (function, index) in instance
            .methods
            .iter()
            .zip(indices.collect::<Result<Vec<usize>>>()?)
        {
            let scheme = declared.methods[index]
                .scheme
                .clone()
                .map(|general| Scheme {
                    variables: [&variables, &general.variables[types.len()..]].concat(),
                    ty: general.ty.substitute(&types),
                });
            let member = self.method(
                function,
                if instance.is_derived {
                    Role::Derived(position)
                } else {
                    Role::Method(position)
                },
                scheme,
            );
            methods.insert(index, member.id);
            members.push(member);
        }
        self.world.instances.push(Instance {
            class,
            args,
            methods,
        });
        Ok(members)
    }
}
