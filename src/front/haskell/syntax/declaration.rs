//! Declarations of types, classes, instances and fixities.

use super::derive;
use super::parse::{Parsed, fields, has_token, parts};
use super::tree::{
    Alias, Class, Ctor, Data, Field, Fixity, Function, Instance, Module, Name, Side, Type,
};
use crate::front::haskell::error::{Problem, Result};
use tree_sitter::Node;

impl Parsed<'_> {
    /// Adds a declaration that is no equation or signature. `methods` are those in its body.
    pub fn declaration(
        &self,
        node: Node,
        methods: Vec<Function>,
        module: &mut Module,
    ) -> Result<()> {
        let name = || self.name(self.field(node, "name")?);
        let written = || fields(node, "patterns").into_iter().flat_map(parts);
        let params = || {
            self.bounded(
                written()
                    .map(|param| self.name(param))
                    .collect::<Result<_>>()?,
                node,
            )
        };
        match node.kind() {
            "data_type" | "newtype" => {
                let ctors = fields(node, "constructors")
                    .into_iter()
                    .flat_map(parts)
                    .chain(fields(node, "constructor"));
                let ctors = self.bounded(
                    ctors
                        .map(|ctor| self.constructor(ctor))
                        .collect::<Result<_>>()?,
                    node,
                )?;
                let data = Data {
                    name: name()?,
                    params: params()?,
                    ctors,
                    is_newtype: node.kind() == "newtype",
                };
                let classes = fields(node, "deriving")
                    .into_iter()
                    .flat_map(|deriving| fields(deriving, "classes"));
                let classes = classes.flat_map(|classes| {
                    if matches!(classes.kind(), "tuple" | "parens") {
                        parts(classes)
                    } else {
                        vec![classes]
                    }
                });
                for class in classes.filter_map(|class| self.name(class).ok()) {
                    module.derived.push(class.text.clone());
                    module.instances.extend(derive::instance(&data, class));
                }
                module.functions.extend(derive::selectors(&data));
                module.data.push(data);
            }
            "type_synonym" | "type_synomym" => module.aliases.push(Alias {
                name: name()?,
                params: params()?,
                ty: self.ty(self.field(node, "type")?)?,
            }),
            "class" => module.classes.push(Class {
                name: name()?,
                params: params()?,
                methods,
            }),
            "instance" => {
                let context = fields(node, "context")
                    .first()
                    .map_or(Ok(Vec::new()), |context| self.context(*context))?;
                let args: Vec<Type> = written().map(|arg| self.ty(arg)).collect::<Result<_>>()?;
                module.instances.push(Instance {
                    context,
                    class: name()?,
                    args,
                    methods,
                    is_derived: false,
                });
            }
            "deriving_instance" => {
                let (class, args) = (
                    name()?,
                    written()
                        .map(|arg| self.ty(arg))
                        .collect::<Result<Vec<Type>>>()?,
                );
                let data = module.data.iter().find(|data| {
                    args.first()
                        .is_some_and(|ty| ty.spine().0.text == data.name.text)
                });
                module
                    .instances
                    .extend(data.and_then(|data| derive::instance(data, class)));
            }
            // It chooses among types of numbers, of which there is one here.
            "default_types" => {}
            "fixity" => {
                let side = [("infixl", Side::Left), ("infixr", Side::Right)]
                    .into_iter()
                    .find(|(word, _)| has_token(node, word))
                    .map_or(Side::Neither, |(_, side)| side);
                let level = fields(node, "precedence").first().map_or(Some(9), |level| {
                    self.text(*level).parse().ok().filter(|level| *level <= 9)
                });
                let level = level.ok_or_else(|| {
                    Problem::Expected("a precedence from 0 to 9").at(self.start(node))
                })?;
                for operator in fields(node, "operator") {
                    module
                        .fixities
                        .push((self.name(operator)?.text, Fixity(side, level)));
                }
            }
            _ => return Err(self.refuse(node)),
        }
        Ok(())
    }

    fn constructor(&self, node: Node) -> Result<Ctor> {
        let node = if node.kind() == "data_constructor" {
            self.only_part(node)?
        } else {
            node
        };
        let (name, written) = match node.kind() {
            "infix" => (
                self.field(node, "operator")?,
                [fields(node, "left_operand"), fields(node, "right_operand")].concat(),
            ),
            "prefix" | "newtype_constructor" => (self.field(node, "name")?, fields(node, "field")),
            "record" => (self.field(node, "name")?, fields(node, "fields")),
            _ => return Err(self.refuse(node)),
        };
        let mut all = Vec::new();
        for field in written {
            if !matches!(field.kind(), "record" | "fields") {
                all.push(self.data_field(None, field));
                continue;
            }
            for named in parts(field) {
                for name in fields(named, "name") {
                    all.push(self.data_field(Some(self.name(name)?), self.field(named, "type")?));
                }
            }
        }
        Ok(Ctor {
            name: self.name(name)?,
            fields: self.bounded(all, node)?,
        })
    }

    fn data_field(&self, name: Option<Name>, node: Node) -> Field {
        let is_strict = node.kind() == "strict_field";
        let ty = if is_strict {
            self.field(node, "type")
        } else {
            Ok(node)
        };
        Field {
            name,
            ty: ty.and_then(|ty| self.ty(ty)),
            is_strict,
        }
    }
}
