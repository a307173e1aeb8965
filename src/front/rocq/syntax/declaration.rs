//! Builds binders, definitions and inductive types.

use super::error::Problem;
use super::parser::{Pair, Parser, Result, Rule, part};
use super::tree::{
    Binder, Brackets, Constructor, Definition, Foreign, Ident, Inductive, Order, Term, TermKind,
};
use crate::typed::limits;
use std::rc::Rc;

pub fn bare(name: Ident) -> Binder {
    Binder {
        name,
        brackets: Brackets::Round,
        ty: None,
        pattern: None,
    }
}

impl<'a> Parser<'a> {
    pub fn annotation(self, pair: Pair<'a>) -> Result<Term> {
        self.term(part(&mut pair.into_inner()))
    }

    /// The binders and the type annotation among `parts`.
    pub fn signature(
        self,
        parts: impl Iterator<Item = Pair<'a>>,
    ) -> Result<(Vec<Binder>, Option<Term>)> {
        let (mut binders, mut ty) = (Vec::new(), None);
        for pair in parts {
            let span = self.span(&pair);
            match pair.as_rule() {
                Rule::name | Rule::hole => binders.push(bare(self.ident(&pair))),
                Rule::round => binders.extend(self.binder_group(pair, Brackets::Round)?),
                Rule::curly => binders.extend(self.binder_group(pair, Brackets::Curly)?),
                Rule::square => binders.extend(self.binder_group(pair, Brackets::Square)?),
                Rule::pattern_binder => binders.push(Binder {
                    pattern: Some(self.pattern(part(&mut pair.into_inner()))?),
                    ..bare(Ident {
                        text: "_".to_owned(),
                        span,
                    })
                }),
                Rule::constraint => binders.push(self.constraint(pair)?),
                Rule::annotation => ty = Some(self.annotation(pair)?),
                _ => {}
            }
            if binders.len() > limits::WIDTH {
                return Err(Problem::Limit("parameters", limits::WIDTH).at(span));
            }
        }
        Ok((binders, ty))
    }

    /// The `Ord A` of `` `{Ord A} ``.
    fn constraint(self, pair: Pair<'a>) -> Result<Binder> {
        let span = self.span(&pair);
        let mut parts = pair.into_inner();
        let ty = self.term(part(&mut parts.by_ref().rev()))?;
        let name = parts.next().map_or(
            Ident {
                text: "_".to_owned(),
                span,
            },
            |name| self.ident(&name),
        );
        Ok(Binder {
            brackets: Brackets::Curly,
            ty: Some(Rc::new(ty)),
            ..bare(name)
        })
    }

    fn binder_group(self, pair: Pair<'a>, brackets: Brackets) -> Result<Vec<Binder>> {
        let binders = self.open_binders(pair)?.into_iter();
        Ok(binders
            .map(|binder| Binder { brackets, ..binder })
            .collect())
    }

    /// Binders that may share one type without brackets, as in `fun a b : nat => ...`.
    pub fn open_binders(self, pair: Pair<'a>) -> Result<Vec<Binder>> {
        let (mut binders, ty) = self.signature(pair.into_inner())?;
        let ty = ty.map(Rc::new);
        for binder in binders.iter_mut().filter(|binder| binder.ty.is_none()) {
            binder.ty.clone_from(&ty);
        }
        Ok(binders)
    }

    pub fn definition(self, pair: Pair<'a>) -> Result<Definition> {
        let mut parts = pair.into_inner();
        let header = part(&mut parts);
        let first = part(&mut parts);
        let span = self.span(&first);
        let mut body = match first.as_rule() {
            Rule::reduction => self.node(TermKind::Foreign(Foreign::Reduction), span)?,
            _ => self.term(first)?,
        };
        if let Some(cast) = parts.find(|pair| pair.as_rule() == Rule::annotation) {
            body = self.node(
                TermKind::Cast(Box::new(body), Box::new(self.annotation(cast)?)),
                span,
            )?;
        }
        self.headed(header, body)
    }

    pub fn headed(self, header: Pair<'a>, body: Term) -> Result<Definition> {
        let mut parts = header.into_inner();
        let name = self.ident(&part(&mut parts));
        let order = parts.clone().find_map(|pair| match pair.as_rule() {
            Rule::structural => Some(Order::Struct(self.ident(&part(&mut pair.into_inner())))),
            Rule::well_founded => Some(Order::WellFounded(self.span(&pair))),
            _ => None,
        });
        let (binders, result) = self.signature(parts)?;
        Ok(Definition {
            name,
            binders,
            order,
            result,
            body,
        })
    }

    pub fn inductive(self, pair: Pair<'a>) -> Result<Inductive> {
        let mut parts = pair.into_inner();
        let name = self.ident(&part(&mut parts));
        let (binders, sort) = self.signature(parts.clone())?;
        let (mut constructors, mut is_record) = (Vec::new(), false);
        for pair in parts {
            match pair.as_rule() {
                Rule::constructor => {
                    let mut parts = pair.into_inner();
                    let name = self.ident(&part(&mut parts));
                    let (binders, ty) = self.signature(parts)?;
                    constructors.push(Constructor { name, binders, ty });
                }
                Rule::record_body => {
                    is_record = true;
                    constructors.push(self.record_body(&name, pair)?);
                }
                _ => {}
            }
        }
        Ok(Inductive {
            name,
            binders,
            sort,
            is_record,
            constructors,
        })
    }

    fn record_body(self, record: &Ident, pair: Pair<'a>) -> Result<Constructor> {
        let mut parts = pair.clone().into_inner().flat_map(Pair::into_inner);
        if let Some(defined) = parts.find(|part| part.as_rule() == Rule::defined) {
            return Err(super::error::Problem::DefinedField.at(self.span(&defined)));
        }
        let mut name = Ident {
            text: format!("Build_{}", record.text),
            span: record.span,
        };
        let mut binders = Vec::new();
        for pair in pair.into_inner() {
            if pair.as_rule() == Rule::name {
                name = self.ident(&pair);
                continue;
            }
            let span = self.span(&pair);
            let mut parts = pair.into_inner();
            let field = self.ident(&part(&mut parts));
            let mut ty = self.term(part(&mut parts.by_ref().rev()))?;
            let (parameters, _) = self.signature(parts)?;
            if !parameters.is_empty() {
                ty = self.node(TermKind::Forall(parameters, Box::new(ty)), span)?;
            }
            binders.push(Binder {
                ty: Some(Rc::new(ty)),
                ..bare(field)
            });
        }
        Ok(Constructor {
            name,
            binders,
            ty: None,
        })
    }
}
