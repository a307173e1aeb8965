//! Finds what the program already has for a global of Rocq's.

use super::given::Statics;
use super::globals::Global;
use super::importer::Importer;
use super::term::Value;
use crate::diagnostic::Span;
use crate::front::rocq::scope::builtin::{members, prim_type};
use crate::front::rocq::scope::entity::Entity;
use crate::front::rocq::scope::standard::module_of;
use crate::typed::tree::FunId;
use crate::typed::types::{DataId, Name, Origin, Type};

impl Importer<'_> {
    /// The path of something that has been read from the user's text.
    fn path_of(&self, name: &Name, span: Span) -> Option<Vec<String>> {
        let (file, skipped) = self
            .files
            .get(&span.file)
            .filter(|_| name.origin == Origin::User && !self.program.foreign.contains_key(name))?;
        Some(
            [
                file,
                name.modules.get(*skipped..)?,
                std::slice::from_ref(&name.base),
            ]
            .concat(),
        )
    }

    /// A function or a type of the prelude or of the user's text.
    pub(super) fn known(&self, global: &Global) -> Option<Entity> {
        if let [.., module, base] = &global.path[..]
            && global.is_rocqs_own()
        {
            return self
                .env
                .scope
                .standard(module, base)
                .filter(|entity| match entity {
                    Entity::Opaque(_) | Entity::Witness(_) => false,
                    Entity::Function(id) => {
                        self.program.functions[id.0].name.origin == Origin::Rocq
                    }
                    _ => true,
                });
        }
        let is_it = |name: &Name, span: Span| {
            name.base == global.base() && self.path_of(name, span).as_ref() == Some(&global.path)
        };
        let function = self
            .program
            .functions
            .iter()
            .rposition(|function| is_it(&function.name, function.span));
        let data = || {
            self.program
                .data
                .iter()
                .rposition(|data| is_it(&data.name, data.span))
        };
        function
            .map(|id| Entity::Function(FunId(id)))
            .or_else(|| data().map(|id| Entity::Data(DataId(id))))
    }

    /// A type has several paths if its module is included in another.
    pub(super) fn same_type(&self, global: &Global, statics: &Statics) -> Option<Entity> {
        let is_it = |path: &Vec<String>| {
            path.last() == global.path.last()
                && self
                    .printed
                    .globals
                    .are_convertible(&path.join("."), &global.path.join("."))
        };
        let mut imported = Vec::from_iter(
            self.printed
                .imported
                .iter()
                .filter(|((_, own), _)| *own == statics.quoted),
        );
        imported.sort_by_key(|((path, _), _)| path);
        let imported = imported
            .into_iter()
            .filter_map(|((path, _), entity)| Some((path.clone(), *entity.as_ref().ok()?)));
        let read = self
            .program
            .data
            .iter()
            .enumerate()
            .filter(|(_, data)| data.name.base == global.base());
        let read = read.filter_map(|(id, data)| {
            Some((
                self.path_of(&data.name, data.span)?,
                Entity::Data(DataId(id)),
            ))
        });
        imported
            .chain(read)
            .find(|(path, entity)| matches!(entity, Entity::Data(_)) && is_it(path))
            .map(|(_, entity)| entity)
    }

    /// A functor's instance may have such an operation written out.
    pub(super) fn same_recursion(&self, fix: &Value, name: &str) -> Option<Entity> {
        let (entity, globals) = (self.env.scope.standard("Nat", name)?, &self.printed.globals);
        let own = Value::closed(
            globals
                .body(&*globals.get(&format!("Init.Nat.{name}"))?)?
                .clone(),
        );
        (self.statics([fix])?.quoted == self.statics([&own])?.quoted).then_some(entity)
    }

    /// A library may define an operation on numbers again, as `Nat_as_OT` and ssreflect do.
    pub(super) fn same_operation(
        &self,
        global: &Global,
        params: &[Type],
        result: &Type,
    ) -> Option<Entity> {
        let Some(Type::Data(operand, _)) = params.first() else {
            return None;
        };
        let module = module_of(*operand);
        let file = match module {
            "Nat" => "Init",
            "Z" => "BinInt",
            "N" => "BinNat",
            "Pos" => "BinPos",
            _ => return None,
        };
        let fits = |entity: &Entity| matches!(entity, Entity::Prim(prim) if prim_type(*prim, self.program) == (params.to_vec(), result.clone()));
        let typed = members(module, &self.program.data)
            .into_iter()
            .filter(|(_, entity)| fits(entity));
        let named = self
            .env
            .scope
            .standard(module, global.base())
            .map(|entity| (global.base(), entity));
        let mut candidates = named.into_iter().chain(typed);
        let same = candidates.find(|(name, _)| {
            self.printed
                .globals
                .are_convertible(&global.path.join("."), &format!("{file}.{module}.{name}"))
        });
        same.map(|(_, entity)| entity)
    }
}
