//! Which copy of a definition a use means, and the lowering of one copy.

use super::apply::{Arg, Env};
use super::frame::{Frame, Mode, derived, type_names};
use super::lowerer::{Draft, Lowerer, State};
use super::names::{Owner, prefix, suffix};
use super::repeated::drop_repeated_tests;
use crate::diagnostic::Span;
use crate::front::haskell::error::{Construct, Problem, Result};
use crate::front::haskell::infer::term::LocalId;
use crate::front::haskell::infer::ty::{Mark, Scheme, Substitution, Ty};
use crate::front::haskell::infer::world::{Def, LIBRARY, Role};
use crate::front::haskell::scope::table::DefId;
use crate::typed::limits;
use crate::typed::tree::Function;
use crate::typed::types::{Name, Origin, Type};
use indexmap::IndexSet;

/// The most names in a type that a definition is copied for.
const LARGEST_TYPE: usize = 60;

impl<'w> Lowerer<'w> {
    /// A type of the code, as it is in this copy. What nothing has determined gets its default.
    pub fn closed(&self, ty: &Ty, types: &Substitution, span: Span) -> Result<Ty> {
        let int = self.world.base("Int");
        let default = |mark: Mark| {
            self.world.default(mark).map_or_else(
                || int.clone(),
                |ty| {
                    ty.map(&mut |leaf| {
                        if let Ty::Rigid(_) = leaf {
                            int.clone()
                        } else {
                            leaf.clone()
                        }
                    })
                },
            )
        };
        let closed = self.world.resolve(ty, span)?.map(&mut |leaf| match leaf {
            Ty::Unknown(index) => default(self.world.types.mark_of(*index)),
            Ty::Rigid(index) => types
                .get(index)
                .cloned()
                .unwrap_or_else(|| default(self.world.types.rigids[*index].mark)),
            _ => leaf.clone(),
        });
        self.world.resolve(&closed, span)
    }

    pub fn scheme(&self, id: DefId) -> Result<&'w Scheme> {
        let def = self.world.def(id);
        self.excluded
            .get(&id)
            .cloned()
            .map_or(def.body.clone(), Err)?;
        def.scheme
            .as_ref()
            .ok_or_else(|| Problem::Cycle(def.name.text.clone()).at(def.name.span))
    }

    /// The captured variables as they are passed: the functions first.
    pub fn captures(&self, def: &Def) -> Vec<LocalId> {
        let mut captures = Vec::from_iter(def.captures.iter().copied());
        captures.sort_by_key(|local| {
            !self
                .world
                .types
                .resolve(&self.world.locals[local.0].ty)
                .is_some_and(|ty| ty.is_function())
        });
        captures
    }

    /// Those in its type and in the types of what it captures.
    fn type_variables(&self, id: DefId) -> Result<Vec<usize>> {
        let (def, mut variables) = (self.world.def(id), IndexSet::<usize>::new());
        for ty in [&self.scheme(id)?.ty].into_iter().chain(
            def.captures
                .iter()
                .map(|local| &self.world.locals[local.0].ty),
        ) {
            variables.extend(
                self.world
                    .resolve(ty, def.name.span)?
                    .leaves()
                    .into_iter()
                    .filter_map(|leaf| {
                        if let Ty::Rigid(index) = leaf {
                            Some(*index)
                        } else {
                            None
                        }
                    }),
            );
        }
        Ok(variables.into_iter().collect())
    }

    /// What a definition's variables are where it has the type `used`, inside code with `outer`.
    pub fn at(&self, id: DefId, used: &Ty, outer: &Substitution) -> Result<Substitution> {
        let mut own = Substitution::new();
        self.world
            .resolve(&self.scheme(id)?.ty, self.world.def(id).name.span)?
            .matches(used, &mut own);
        if matches!(self.world.def(id).role, Role::Local(_)) {
            outer
                .iter()
                .for_each(|(index, ty)| _ = own.entry(*index).or_insert_with(|| ty.clone()));
        }
        Ok(own)
    }

    /// The copy for these types, and its type arguments. A variable stays one unless code depends on it.
    pub fn draft(
        &mut self,
        id: DefId,
        types: &Substitution,
        span: Span,
    ) -> Result<(usize, Vec<Type>)> {
        let (mut key, mut args, mut is_special) = (Vec::new(), Vec::<Ty>::new(), false);
        let mut shared: Vec<(Ty, usize)> = Vec::new();
        for variable in self.type_variables(id)? {
            let ty = self.closed(&Ty::Rigid(variable), types, span)?;
            let is_whole = self.world.is_applied(&ty) && *ty.spine().0 != Ty::Arrow;
            let stays = matches!(ty, Ty::Param(_))
                || is_whole
                    && match self.world.types.rigids[variable].mark {
                        Mark::Nothing => true,
                        Mark::Compared => {
                            self.world.is_primitive(&ty) && self.world.def(id).role != Role::Helper
                        }
                        Mark::Classed | Mark::Argument(..) => false,
                    };
            if stays {
                key.push(Ty::Param(args.len()));
                args.push(ty);
                continue;
            }
            if ty.leaves().len() > LARGEST_TYPE || self.drafts.len() > limits::DEFINED_NAMES {
                return Err(Construct::GrowingInstances.at(span));
            }
            let mark = self.world.types.rigids[variable].mark;
            is_special |= self.world.default(mark).as_ref() != Some(&ty);
            key.push(ty.map(&mut |leaf| {
                if !matches!(leaf, Ty::Param(_)) {
                    return leaf.clone();
                }
                if shared.iter().all(|(known, _)| known != leaf) {
                    shared.push((leaf.clone(), args.len()));
                    args.push(leaf.clone());
                }
                Ty::Param(
                    shared
                        .iter()
                        .find(|(known, _)| known == leaf)
                        .map_or(0, |(_, position)| *position),
                )
            }));
        }
        let draft = *self
            .known
            .entry((id, key.clone()))
            .or_insert(self.drafts.len());
        if draft == self.drafts.len() {
            self.drafts.push(Draft {
                def: id,
                key,
                is_special,
                state: State::Waiting,
            });
        }
        Ok((
            draft,
            args.iter()
                .map(|arg| self.ty(arg, span))
                .collect::<Result<_>>()?,
        ))
    }

    /// The copy in which a definition is translated for its own sake.
    pub fn root(&mut self, id: DefId) -> Result<usize> {
        let (ty, mut variables) = (self.world.root_type(self.scheme(id)?), IndexSet::new());
        let general = ty.map(&mut |leaf| {
            if let Ty::Rigid(index) = leaf {
                Ty::Param(variables.insert_full(*index).0)
            } else {
                leaf.clone()
            }
        });
        let (draft, _) = self.draft(
            id,
            &self.at(id, &general, &Substitution::new())?,
            self.world.def(id).name.span,
        )?;
        self.drafts[draft].is_special = false;
        Ok(draft)
    }

    pub fn types_of(&self, draft: usize) -> Result<Substitution> {
        Ok(self
            .type_variables(self.drafts[draft].def)?
            .into_iter()
            .zip(self.drafts[draft].key.iter().cloned())
            .collect())
    }

    pub fn lower(&mut self, draft: usize) -> Result<(Function, Frame)> {
        let (world, id) = (self.world, self.drafts[draft].def);
        let (def, mut env) = (world.def(id), Env::new(self.types_of(draft)?));
        let mut outermost = def;
        while let Role::Local(parent) = outermost.role
            && !std::ptr::eq(world.def(parent), outermost)
        {
            outermost = world.def(parent);
        }
        self.frame = Frame {
            mode: if matches!(outermost.role, Role::Helper | Role::Local(_)) {
                Mode::Helper
            } else {
                Mode::Code
            },
            ..Frame::default()
        };
        let (span, mut params) = (def.name.span, Vec::new());
        let ty = self.closed(&self.scheme(id)?.ty, &env.types, span)?;
        if let Err(error) = self.ty(&ty, span) {
            return Err(self.open_class(id, &env.types).unwrap_or(error));
        }
        for local in self.captures(def) {
            let ty = self.ty(
                &self.closed(&world.locals[local.0].ty, &env.types, span)?,
                span,
            )?;
            params.push(self.frame.variable(Some(world.local_name(local)), ty));
            env = env.with(
                local,
                Arg::Ready(self.frame.var(params[params.len() - 1], span)),
            );
        }
        let (types, first) = (ty.parameters().0, params.len());
        for (name, ty) in world.parameter_names(def, &types).into_iter().zip(types) {
            let ty = self.ty(ty, span)?;
            params.push(self.frame.variable(Some(name), ty));
        }
        let stack = params[first..]
            .iter()
            .map(|param| Arg::Ready(self.frame.var(*param, span)))
            .collect();
        let body = def
            .body
            .as_ref()
            .map_err(Clone::clone)?
            .as_deref()
            .expect("a primitive has no draft");
        let mut body = self.value(body, &env, stack)?;
        drop_repeated_tests(&mut body);
        let count = self.drafts[draft]
            .key
            .iter()
            .flat_map(Ty::leaves)
            .filter_map(|leaf| {
                if let Ty::Param(index) = leaf {
                    Some(index + 1)
                } else {
                    None
                }
            })
            .max();
        let (name, frame) = (self.name(draft), std::mem::take(&mut self.frame));
        Ok((
            Function {
                span,
                ..frame.function(
                    name,
                    &type_names(count.unwrap_or(0)),
                    params,
                    body,
                    def.is_free || def.arity() == 0,
                )
            },
            frame,
        ))
    }

    /// Says so if a definition's type has a variable of a class that is left open.
    fn open_class(
        &self,
        id: DefId,
        types: &Substitution,
    ) -> Option<Box<crate::front::haskell::error::Error>> {
        self.type_variables(id)
            .ok()?
            .into_iter()
            .find_map(|variable| {
                match (self.world.types.rigids[variable].mark, &types[&variable]) {
                    (Mark::Argument(class, _), Ty::Param(_)) => Some(
                        Problem::OpenClass(self.world.classes[class].name.clone()).at(self
                            .world
                            .def(id)
                            .name
                            .span),
                    ),
                    _ => None,
                }
            })
    }

    fn name(&mut self, draft: usize) -> Name {
        let Draft {
            def: id,
            key,
            is_special,
            ..
        } = &self.drafts[draft];
        let def = self.world.def(*id);
        let mut base = self.names.of(self.world, Owner::Def(*id));
        if *is_special {
            base = self.names.fresh(&[base + &suffix(self.world, key)]);
        }
        self.program
            .surface
            .spellings
            .insert(base.clone(), prefix(&def.name.text));
        let is_users = def.module != LIBRARY
            && !matches!(def.role, Role::Derived(_) | Role::Helper)
            && self.frame.mode == Mode::Code;
        Name {
            origin: if is_users {
                Origin::User
            } else {
                Origin::Derived
            },
            ..derived(base)
        }
    }

    /// The definition that a method is where it has the type `used`; `None` if the instance lacks it.
    pub fn method(
        &self,
        class: usize,
        index: usize,
        used: &Ty,
        span: Span,
    ) -> Result<Option<DefId>> {
        let (declared, mut types) = (&self.world.classes[class], Substitution::new());
        declared.methods[index]
            .scheme
            .as_ref()
            .map_err(Clone::clone)?
            .ty
            .matches(used, &mut types);
        let args: Vec<Ty> = declared
            .params
            .iter()
            .map(|param| self.closed(&Ty::Rigid(*param), &types, span))
            .collect::<Result<_>>()?;
        let is_open = args.iter().any(|arg| matches!(arg, Ty::Param(_)));
        let fitting = Vec::from_iter(self.world.instances.iter().filter(|instance| {
            let mut own = Substitution::new();
            let is_general = matches!(instance.args[..], [Ty::Rigid(_)]);
            instance.class == class
                && (!declared.is_comparison || is_general == is_open)
                && instance
                    .args
                    .iter()
                    .zip(&args)
                    .all(|(pattern, arg)| pattern.matches(arg, &mut own))
        }));
        let shown = || {
            args.iter().fold(declared.name.clone(), |text, arg| {
                format!("{text} {}", self.world.shown(arg, 2))
            })
        };
        match fitting[..] {
            [instance] => Ok(instance
                .methods
                .get(&index)
                .copied()
                .or(declared.methods[index].default)),
            [] if is_open => Err(Problem::OpenClass(declared.name.clone()).at(span)),
            [] => Err(Problem::NoInstance(shown()).at(span)),
            _ => Err(Problem::Ambiguous(shown()).at(span)),
        }
    }
}
