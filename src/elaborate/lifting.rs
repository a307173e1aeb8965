//! Keeps track of lifted functions: which are under construction, which can be shared, and how much
//! of the limits they have used.

use std::collections::HashMap;

use super::error::{Error, MAX_COPIED, MAX_SPECIALISATIONS, MAX_SPECIALISED_TYPES, Result};
use super::template::{Head, Key, Template};
use crate::core::tree::FunId;
use crate::diagnostic::Span;
use crate::typed::tree::Expr;
use crate::typed::visit::subterms;

/// The lifted functions so far. One that calls back into a function around it is *open*: it will
/// be nested in that function, so it is shared only within the function that first needed it.
#[derive(Default)]
pub struct Lifting {
    /// The item being elaborated.
    item: usize,
    spent: usize,
    copied: usize,
    /// The functions under construction, from the definition itself inwards.
    active: Vec<Active>,
    /// With the depth of the outermost function that each calls back into.
    finished: HashMap<Key, (FunId, Option<usize>)>,
}

#[derive(Default)]
struct Active {
    /// The function, its key and the identities of its closures; `None` for the definition.
    lifted: Option<(FunId, Key, Vec<usize>)>,
    calls_back: Option<usize>,
    /// Whether some recursive call passes other closures, and so other captured values.
    varies: bool,
    open_children: Vec<Key>,
}

impl Lifting {
    pub fn enter_definition(&mut self, item: usize) {
        while !self.active.is_empty() {
            self.leave();
        }
        self.active.push(Active::default());
        (self.item, self.spent) = (item, 0);
    }

    /// Counts one specialisation, which copies `code`, against the limits.
    pub fn spend<'e>(
        &mut self,
        code: impl IntoIterator<Item = &'e Expr>,
        span: Span,
    ) -> Result<()> {
        self.spent += 1;
        self.copied += code.into_iter().flat_map(subterms).count();
        if self.is_exhausted() {
            return Err(Error::TooMuchCopied(span));
        }
        if self.spent > MAX_SPECIALISATIONS {
            return Err(Error::TooManySpecialisations(span));
        }
        Ok(())
    }

    pub fn is_exhausted(&self) -> bool {
        self.copied > MAX_COPIED
    }

    /// Notes a call to a first-order function of `item`.
    pub fn call_written(&mut self, item: usize) {
        self.call_back((item == self.item).then_some(0));
    }

    fn innermost(&mut self) -> &mut Active {
        self.active.last_mut().expect("inside a definition")
    }

    fn call_back(&mut self, depth: Option<usize>) {
        let outermost = &mut self.innermost().calls_back;
        *outermost = outermost.iter().copied().chain(depth).min();
    }

    fn leave(&mut self) -> Active {
        let active = self.active.pop().expect("inside a definition");
        for key in &active.open_children {
            self.finished.remove(key);
        }
        active
    }

    /// The function under construction to which this call is a recursive call.
    pub fn recursion(&mut self, template: &Template) -> Option<FunId> {
        let identities = identities(template);
        let mut active = self.active.iter_mut().enumerate().rev();
        let (depth, id) = active.find_map(|(depth, active)| {
            let (id, key, own) = active.lifted.as_ref()?;
            let same_head = match key.head {
                Head::Definition(..) => true,
                Head::Node(node) => identities.get(node) == Some(&own[node]),
            };
            (same_head && *key == template.key).then(|| {
                active.varies |= *own != identities;
                (depth, *id)
            })
        })?;
        self.call_back(Some(depth));
        Some(id)
    }

    pub fn reuse(&mut self, key: &Key) -> Option<FunId> {
        let (id, calls_back) = *self.finished.get(key)?;
        self.call_back(calls_back);
        Some(id)
    }

    pub fn begin(&mut self, id: FunId, template: &Template, span: Span) -> Result<()> {
        if template.type_size() > MAX_SPECIALISED_TYPES {
            return Err(Error::TypesTooLarge(span));
        }
        self.active.push(Active {
            lifted: Some((id, template.key.clone(), identities(template))),
            ..Active::default()
        });
        Ok(())
    }

    /// Returns whether the captured variables stay the same throughout the recursion.
    pub fn end(&mut self) -> bool {
        let active = self.leave();
        let (id, key, _) = active.lifted.expect("a lifted function was begun");
        let calls_back = active.calls_back.filter(|depth| *depth < self.active.len());
        if calls_back.is_some() {
            self.call_back(calls_back);
            self.innermost().open_children.push(key.clone());
        }
        self.finished.insert(key, (id, calls_back));
        !active.varies
    }
}

fn identities(template: &Template) -> Vec<usize> {
    template.closures.iter().map(|each| each.identity).collect()
}
