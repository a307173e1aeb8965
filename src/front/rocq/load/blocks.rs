//! Opens and closes sections and modules, and imports modules.

use super::loader::{Loader, Role};
use crate::diagnostic::Span;
use crate::front::development::Sealed;
use crate::front::rocq::construct::Construct;
use crate::front::rocq::error::{At, NameProblem, Result, over_limit};
use crate::front::rocq::scope::builtin;
use crate::front::rocq::scope::env::{Subject, Weight, qualified};
use crate::front::rocq::scope::library::{self, Library};
use crate::front::rocq::scope::names::Block;
use crate::front::rocq::syntax::tree::{Filter, Ident, Import, Imported, Module, Opaque};
use crate::typed::limits;

impl Loader<'_> {
    pub fn open_block(&mut self, block: Block, name: Ident) -> Result<()> {
        if self.env.scope.frames.len() > limits::BLOCK_DEPTH {
            return Err(over_limit(
                "modules and sections inside each other",
                limits::BLOCK_DEPTH,
                name.span,
            ));
        }
        self.env.scope.open(block, name);
        Ok(())
    }

    /// `end` is the sentence that closes it.
    pub fn close_block(&mut self, end: Span) {
        self.retry_pragmas();
        self.undo_local_arguments();
        let top = self.env.scope.top();
        let (block, name) = (top.block.clone(), top.name.text.clone());
        match (block, self.env.scope.close()) {
            (Block::Section(outer), _) => self.env.section.truncate(outer),
            (
                Block::Module {
                    import,
                    opaque,
                    seal,
                },
                Some(module),
            ) => {
                self.env.scope.define_module(&name, module);
                if let Some((how, filter)) = import {
                    self.env.scope.import(module, how, &filter);
                }
                let colon = seal.filter(|_| opaque.is_none()).map(|seal| seal.colon);
                self.development.seals.extend(colon.map(|colon| Sealed {
                    colon,
                    body: colon.to(end),
                }));
            }
            _ => {}
        }
    }

    pub fn module(&mut self, module: Module, span: Span) -> Result<()> {
        let Module {
            name,
            import,
            opaque,
            seal,
            parts,
        } = module;
        let is_main = self.file.role == Role::Main && !self.file.is_loading;
        if opaque == Some(Opaque::Functor)
            && parts.is_none()
            && is_main
            && self.env.scope.opaque().is_none()
        {
            let subject = Subject::Definitions(vec![qualified(&self.name(&name))]);
            self.fail_with(subject, &Construct::Functor.at(name.span), Weight::Warning);
        }
        if self.file.role == Role::Main && self.env.scope.frames.len() == 1 {
            self.make_room_for(&name.text);
        }
        let is_repeated = self.env.scope.owns_module(&name.text);
        self.open_block(
            Block::Module {
                import,
                opaque,
                seal,
            },
            name.clone(),
        )?;
        if self.file.role == Role::Prelude {
            for (member, entity) in builtin::members(&name.text, &self.program.data) {
                self.env.scope.define(member, entity);
            }
        }
        if let Some(parts) = parts {
            for name in parts {
                self.import(
                    &Imported {
                        name,
                        filter: Filter::ALL,
                    },
                    Import::Include,
                );
            }
            self.close_block(span);
        }
        if is_repeated {
            Err(NameProblem::Duplicate(name.text).at(name.span))
        } else {
            Ok(())
        }
    }

    pub fn import(&mut self, Imported { name, filter }: &Imported, how: Import) {
        let scope = &mut self.env.scope;
        let module = scope.module(&name.text);
        // Of a module such as `Nat`, the prelude has only what we translate.
        if module.is_none_or(|module| scope.is_standard(module)) && self.file.role != Role::Prelude
        {
            let library = Library {
                name: name.text.clone(),
                span: name.span,
                contents: library::contents(None, &name.text, false),
            };
            scope.import_library(library, how, filter);
        }
        if let Some(module) = module {
            scope.import(module, how, filter);
        }
        if how == Import::Include {
            self.instantiate(name);
        }
    }
}
