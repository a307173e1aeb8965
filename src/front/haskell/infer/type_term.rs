//! Types and signatures as they are written.

use super::checker::Checker;
use super::ty::{Mark, Scheme, Ty};
use crate::front::haskell::error::{Construct, Problem, Result, over_limit};
use crate::front::haskell::scope::table::{Entity, Space};
use crate::front::haskell::syntax::tree::{ARROW, Name, Signature, Type};
use crate::typed::limits;

impl Checker<'_> {
    /// The variables that are new come into scope.
    pub fn scheme(&mut self, context: &[Type], types: &[&Type]) -> Result<(Vec<usize>, Vec<Ty>)> {
        let mut constraints = Vec::new();
        for (class, args) in context.iter().map(Type::spine) {
            match (self.global(Space::Type, class), &args[..]) {
                (Ok(Entity::Class(class)), _) => constraints.push((class, args)),
                (Ok(Entity::Fixed(data)), [Type::Var(name)]) => {
                    self.type_scope.push((name.text.clone(), Ty::Data(data)))
                }
                (Err(error), _)
                    if matches!(error.problem, Problem::Library(_, Construct::Text)) => {}
                (Err(error), _) => return Err(error),
                _ => return Err(Problem::Expected("a class").at(class.span)),
            }
        }
        let mut variables = Vec::new();
        let mut waiting = Vec::from_iter(
            types
                .iter()
                .chain(constraints.iter().flat_map(|(_, args)| args))
                .copied()
                .rev(),
        );
        while let Some(next) = waiting.pop() {
            match next {
                Type::Apply(head, arg) => waiting.extend([&**arg, &**head]),
                Type::Var(name) if self.type_scope.iter().all(|(own, _)| *own != name.text) => {
                    variables.push(self.bind_type(name))
                }
                _ => {}
            }
        }
        for (class, args) in constraints {
            for (position, arg) in args.into_iter().enumerate() {
                let ty = self.ty(arg)?;
                self.constrain(&ty, class, position);
            }
        }
        Ok((
            variables,
            types.iter().map(|ty| self.ty(ty)).collect::<Result<_>>()?,
        ))
    }

    pub fn constrain(&mut self, ty: &Ty, class: usize, position: usize) {
        let mark = if self.world.classes[class].is_comparison {
            Mark::Compared
        } else {
            Mark::Argument(class, position)
        };
        self.world.types.mark(ty, mark);
    }

    pub fn bind_type(&mut self, name: &Name) -> usize {
        let rigid = self.world.types.rigid(&name.text);
        self.type_scope.push((name.text.clone(), Ty::Rigid(rigid)));
        rigid
    }

    /// Also gives the variables that are in scope in the definition.
    pub fn signature(&mut self, signature: &Signature) -> Result<(Scheme, Vec<(String, Ty)>)> {
        let outer = self.type_scope.len();
        let read = self.scheme(&signature.context, &[&signature.ty]);
        let mut own = self.type_scope.split_off(outer);
        own.retain(|_| signature.has_forall && self.world.modules[self.module].has_scoped_types);
        read.map(|(variables, mut types)| {
            (
                Scheme {
                    variables,
                    ty: types.remove(0),
                },
                own,
            )
        })
    }

    /// The type in `e :: t`, whose variables may be any types.
    pub fn annotation(&mut self, signature: &Signature) -> Result<Ty> {
        let (scheme, _) = self.signature(signature)?;
        Ok(self.world.types.instantiate(&scheme))
    }

    pub fn ty(&mut self, written: &Type) -> Result<Ty> {
        let ty = self.expanded(written, 0, &mut (10 * limits::TYPE_SIZE))?;
        self.world.resolve(&ty, written.spine().0.span)
    }

    /// `depth` aliases are being expanded, and `room` more names may be looked at.
    fn expanded(&mut self, written: &Type, depth: usize, room: &mut usize) -> Result<Ty> {
        let (name, args) = written.spine();
        *room = room
            .checked_sub(1)
            .ok_or_else(|| over_limit("names in one type", limits::TYPE_SIZE, name.span))?;
        let mut args: Vec<Ty> = args
            .into_iter()
            .map(|arg| self.expanded(arg, depth, room))
            .collect::<Result<_>>()?;
        let arity = |expected: usize| {
            Problem::Arity {
                name: name.written(),
                expected,
                found: args.len(),
            }
            .at(name.span)
        };
        let head = match name.text.as_str() {
            ARROW => Ty::Arrow,
            text if !text.starts_with(char::is_uppercase) => {
                let bound = self
                    .type_scope
                    .iter()
                    .rfind(|(own, _)| own == text)
                    .map(|(_, ty)| ty.clone());
                bound.ok_or_else(|| {
                    Problem::Expected("a type variable that is declared").at(name.span)
                })?
            }
            _ => match self.global(Space::Type, name)? {
                Entity::Data(data) if args.len() > self.world.data[data.0].params.len() => {
                    return Err(arity(self.world.data[data.0].params.len()));
                }
                Entity::Data(data) => Ty::Data(data),
                Entity::Demands(data) => Ty::Demands(data),
                Entity::Alias(_) if depth > limits::BLOCK_DEPTH => {
                    return Err(Problem::Cycle(name.written()).at(name.span));
                }
                Entity::Alias(index) => {
                    let (module, alias) = self.world.aliases[index].clone();
                    if args.len() < alias.params.len() {
                        return Err(arity(alias.params.len()));
                    }
                    let scope = alias
                        .params
                        .iter()
                        .map(|param| param.text.clone())
                        .zip(args.drain(..alias.params.len()))
                        .collect();
                    let outer = (
                        std::mem::replace(&mut self.module, module),
                        std::mem::replace(&mut self.type_scope, scope),
                    );
                    let expanded = self.expanded(&alias.ty, depth + 1, room);
                    (self.module, self.type_scope) = outer;
                    expanded?
                }
                _ => return Err(Problem::Expected("a type").at(name.span)),
            },
        };
        Ok(head.on(args))
    }
}
