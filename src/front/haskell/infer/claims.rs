//! Checks what comments say: helpers, the potential, the invariant, and the claims of functions.

use super::binding::Member;
use super::checker::Checker;
use super::ty::Ty;
use super::world::{Claims, Role, Spec};
use crate::front::haskell::error::{Problem, Result, over_limit};
use crate::front::haskell::scope::table::DefId;
use crate::front::haskell::syntax::tree::{Claim, ClaimKind, Function};
use crate::typed::limits;
use std::rc::Rc;

fn demand(variable: &Ty) -> Ty {
    Ty::Demand.on([variable.clone()])
}

impl Checker<'_> {
    pub fn pragmas<'s>(
        &mut self,
        helpers: &[Function],
        members: impl Iterator<Item = &'s Member<'s>>,
    ) {
        let (specs, helpers): (Vec<&Function>, Vec<&Function>) = helpers
            .iter()
            .partition(|helper| matches!(helper.name.text.as_str(), "potential" | "invariant"));
        let mut declared = Vec::new();
        for helper in helpers {
            let id = self.declare(helper, Role::Helper);
            if self.world.modules[self.module]
                .helpers
                .insert(helper.name.text.clone(), id)
                .is_some()
            {
                self.world.defs[id.0].body =
                    Err(Problem::Duplicate(helper.name.text.clone()).at(helper.name.span));
            }
            declared.push(self.member(id, helper));
        }
        self.top_level(&declared);
        for function in specs {
            let (is_potential, name) = (function.name.text == "potential", &function.name);
            let spec = self.spec(function, is_potential);
            let module = &mut self.world.modules[self.module];
            let place = if is_potential {
                &mut module.potential
            } else {
                &mut module.invariant
            };
            *place = Some(if place.is_some() {
                Err(Problem::Duplicate(name.text.clone()).at(name.span))
            } else {
                spec
            });
        }
        for member in members.filter(|member| {
            member
                .function
                .claims
                .iter()
                .any(|claim| !matches!(claim, Ok(Claim::Free)))
        }) {
            self.world.defs[member.id.0].claims = self
                .claims(member.id, &member.function.claims)
                .transpose()
                .map(|claims| claims.map(Rc::new));
        }
    }

    fn spec(&mut self, function: &Function, is_potential: bool) -> Result<Spec> {
        let span = function.name.span;
        let misfit = || {
            Problem::Claim("this is not about a data structure", "write `potential version demand = ...` or `invariant version = ...`, with a pattern or a signature that shows the type").at(span)
        };
        let clauses = Some(function.clauses.clone()?)
            .filter(|clauses| !clauses.is_empty())
            .ok_or_else(misfit)?;
        self.world.types.level = 1;
        let [version, wanted] = [(); 2].map(|()| self.world.types.unknown());
        let ty = match is_potential {
            true => Ty::function(
                [version.clone(), wanted.clone()].into_iter(),
                self.world.base("Int"),
            ),
            false => Ty::function([version.clone()].into_iter(), self.world.base("Bool")),
        };
        if let Some(signature) = function.signature.clone() {
            let own = self.annotation(&signature?)?;
            self.unify(&ty, &own, span)?;
        }
        let body = self.function(&clauses, &ty, span)?;
        self.settle_captures();
        let shown = self
            .world
            .resolve(&wanted, span)?
            .map(&mut |leaf| match leaf {
                Ty::Demands(data) => Ty::Data(*data),
                Ty::Unknown(_) => self.world.types.unknown(),
                _ => leaf.clone(),
            });
        self.unify(&version, &shown, span)?;
        self.world.types.level = 0;
        let version = self
            .world
            .types
            .generalise(&version)
            .ok_or_else(|| over_limit("names in one type", limits::TYPE_SIZE, span))?;
        if !matches!(version.ty.spine().0, Ty::Data(_)) {
            return Err(misfit());
        }
        self.unify(
            &self.world.approximation(&version.ty, &demand),
            &wanted,
            span,
        )?;
        Ok(Spec {
            span,
            version,
            body: Rc::new(body),
        })
    }

    /// `None` if the function itself has failed.
    fn claims(&mut self, id: DefId, written: &[Result<Claim>]) -> Result<Option<Claims>> {
        let def = self.world.def(id).clone();
        let Some(scheme) = &def.scheme else {
            return Ok(None);
        };
        let ty = self.world.root_type(scheme);
        let (types, result) = ty.parameters();
        let names = self.world.parameter_names(&def, &types);
        (self.world.types.level, self.scope) = (1, Vec::new());
        let out = [
            self.bind("out", result.clone()),
            self.bind("outD", self.world.approximation(result, &demand)),
        ];
        let demands = Vec::from_iter(names.iter().zip(&types).map(|(name, ty)| {
            self.bind(
                &format!("{name}D"),
                self.world
                    .base("T")
                    .on([self.world.approximation(ty, &demand)]),
            )
        }));
        let params = names
            .iter()
            .zip(&types)
            .map(|(name, ty)| self.bind(name, (*ty).clone()))
            .collect();
        let mut stated = Vec::new();
        for claim in written {
            let Claim::Stated(kind, expr) = claim.clone()? else {
                continue;
            };
            let wanted =
                self.world
                    .base(if matches!(kind, ClaimKind::Cost | ClaimKind::Amortized) {
                        "Int"
                    } else {
                        "Bool"
                    });
            let term = self.check(&expr, &wanted).map_err(|mut error| {
                if let Problem::Unknown {
                    similar: similar @ None,
                    ..
                } = &mut error.problem
                {
                    *similar = (!names.is_empty()).then(|| names.join("` or `"));
                }
                error
            })?;
            stated.push((kind, term));
        }
        self.settle_captures();
        Ok(Some(Claims {
            ty: ty.clone(),
            params,
            demands,
            out,
            stated,
        }))
    }
}
