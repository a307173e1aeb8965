//! Attaches pragmas to the program. One that names something defined further down is tried again
//! at the end of its block.

use super::loader::{Deferred, Loader, Parsed, Role};
use crate::diagnostic::{Diagnostic, Span};
use crate::front::rocq::claims::function::Claim;
use crate::front::rocq::error::{At, ClaimProblem, Error, NameProblem, Problem, Result};
use crate::front::rocq::infer::checker::{Checker, Mode};
use crate::front::rocq::scope::env::Subject;
use crate::front::rocq::scope::env::Weight;
use crate::front::rocq::syntax::tree::{
    Binder, ClaimKind, Definition, Pragma, PragmaKind, StructureKind, Term,
};
use crate::typed::termination;
use crate::typed::tree::FunId;

impl Loader<'_> {
    /// Deals with the pragmas that belong to no definition, and returns the others.
    pub fn take_structure_pragmas(&mut self, pragmas: Vec<Pragma>) -> Vec<Pragma> {
        let mut others = Vec::new();
        for Pragma { span, kind } in pragmas {
            match kind {
                Ok(PragmaKind::Structure(kind, binders, body)) if self.file.role == Role::Main => {
                    self.attach(Parsed::Structure(kind, binders, body, span), false);
                }
                Ok(PragmaKind::Structure(..)) => {}
                Ok(PragmaKind::Helpers(definitions, is_fixpoint)) => {
                    self.attach(Parsed::Helpers(definitions, is_fixpoint), false)
                }
                kind => others.push(Pragma { span, kind }),
            }
        }
        others
    }

    pub fn refuse_dangling(&mut self, pragmas: Vec<Pragma>) {
        for Pragma { span, kind } in pragmas {
            let error = kind.map_or_else(Box::from, |_| ClaimProblem::Dangling.at(span));
            self.fail(Subject::Stray, &error);
        }
    }

    pub fn function_pragmas(&mut self, id: FunId, pragmas: Vec<Pragma>) {
        let (mut claims, mut is_sound) = (Vec::new(), true);
        for Pragma { span, kind } in pragmas {
            match kind {
                Ok(PragmaKind::Free) => self.program.functions[id.0].free = true,
                // The operations of a required file are not this file's.
                Ok(PragmaKind::Claim(ClaimKind::Amortized, _)) if self.file.role != Role::Main => {}
                Ok(PragmaKind::Claim(kind, term)) => claims.push((kind, term, span)),
                Ok(PragmaKind::Structure(..) | PragmaKind::Helpers(..)) => {}
                Err(error) => {
                    is_sound = false;
                    self.fail(Subject::Claims(id), &Box::<Error>::from(error));
                }
            }
        }
        let assumes = claims
            .iter()
            .any(|(kind, ..)| matches!(kind, ClaimKind::Cost | ClaimKind::Ensures));
        if let Some((.., span)) = claims
            .iter()
            .find(|(kind, ..)| *kind == ClaimKind::Requires && is_sound && !assumes)
        {
            let warning = Diagnostic::warning("this `requires` has no effect")
                .label(*span, "nothing assumes it");
            self.warnings
                .push(warning.hint("only `cost` and `ensures` claims assume it"));
        }
        if is_sound && !claims.is_empty() {
            self.attach(Parsed::Claims(id, claims), false);
        }
    }

    /// Tries again the pragmas of the innermost block, which is about to end.
    pub fn retry_pragmas(&mut self) {
        let depth = self.env.scope.frames.len();
        let mut due: Vec<_> = self
            .file
            .deferred
            .extract_if(.., |deferred| deferred.depth >= depth)
            .collect();
        // Each kind can name those before it.
        due.sort_by_key(|deferred| match deferred.pragma {
            Parsed::Helpers(..) => 0,
            Parsed::Structure(..) => 1,
            Parsed::Claims(..) => 2,
        });
        due.into_iter()
            .for_each(|deferred| self.attach(deferred.pragma, true));
    }

    fn attach(&mut self, pragma: Parsed, is_last_chance: bool) {
        let (outcome, subject) = match &pragma {
            Parsed::Helpers(definitions, is_fixpoint) => (
                self.attach_helpers(definitions, *is_fixpoint),
                Subject::Stray,
            ),
            Parsed::Claims(id, claims) => (self.attach_claims(*id, claims), Subject::Claims(*id)),
            Parsed::Structure(kind, binders, body, span) => (
                self.attach_structure(*kind, binders, body, *span),
                Subject::Structure,
            ),
        };
        let Err(mut error) = outcome else { return };
        let missing = match &error.problem {
            Problem::Name(NameProblem::Unknown { name, .. } | NameProblem::Opaque(name, _)) => {
                Some(name.clone())
            }
            Problem::Name(NameProblem::Failed { name, root, .. })
                if self.env.failures[*root].weight == Weight::Silent =>
            {
                Some(name.clone())
            }
            _ => None,
        };
        match missing
            .filter(|_| is_last_chance && self.options.is_linked)
            .map(|name| self.ask_for_name(&name, error.span))
        {
            Some(Ok(true)) => return self.attach(pragma, true),
            Some(Err(cause)) => error = cause,
            _ => {}
        }
        if !is_last_chance
            && matches!(
                error.problem,
                Problem::Name(
                    NameProblem::Unknown { .. }
                        | NameProblem::Opaque(..)
                        | NameProblem::Failed { .. }
                )
            )
        {
            self.file.deferred.push(Deferred {
                depth: self.env.scope.frames.len(),
                pragma,
            });
        } else {
            self.fail(subject, &error);
        }
    }

    fn attach_claims(&mut self, id: FunId, written: &[Claim]) -> Result<()> {
        self.refuse_notations(written.iter().map(|(_, term, _)| term))?;
        let (claims, variables) =
            Checker::new(&self.program, &self.env, Mode::Claim).claims(id, written)?;
        let function = &mut self.program.functions[id.0];
        (function.claims, function.variables) = (claims, variables);
        Ok(())
    }

    fn attach_structure(
        &mut self,
        kind: StructureKind,
        binders: &[Binder],
        body: &Term,
        span: Span,
    ) -> Result<()> {
        self.refuse_notations([body].into_iter())?;
        let spec = Checker::new(&self.program, &self.env, Mode::Claim)
            .structure_spec(kind, binders, body, span)?;
        let (slot, word) = match kind {
            StructureKind::Potential => (&mut self.program.potential, "potential"),
            StructureKind::Invariant => (&mut self.program.invariant, "invariant"),
        };
        if slot.is_some() {
            return Err(ClaimProblem::Repeated(word).at(span));
        }
        *slot = Some(spec);
        Ok(())
    }

    fn attach_helpers(&mut self, definitions: &[Definition], is_fixpoint: bool) -> Result<()> {
        self.refuse_notations(definitions.iter().map(|definition| &definition.body))?;
        let functions = Checker::new(&self.program, &self.env, Mode::Claim)
            .helpers(definitions, is_fixpoint)?;
        let first = self.program.functions.len();
        let groups = termination::add_functions(&mut self.program, functions, None)?;
        self.program.helpers.extend(groups);
        let names = definitions
            .iter()
            .map(|definition| definition.name.text.clone());
        self.env.helpers.extend(names.zip((first..).map(FunId)));
        Ok(())
    }

    fn refuse_notations<'t>(&self, mut terms: impl Iterator<Item = &'t Term>) -> Result<()> {
        let notations = &self.env.scope.settings().notations;
        terms
            .find_map(|term| notations.find_use(self.sources.excerpt(term.span), term.span, true))
            .map_or(Ok(()), Err)
    }
}
