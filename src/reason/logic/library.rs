//! The measures that Rocq and the support library define.

use super::sort::{self, Sort};
use super::term::{Body, DefId, Origin, Term, Terms};
use crate::typed::types::{CtorId, DataId, Type};

fn list() -> Type {
    Type::Data(DataId::LIST, sort::variables(1))
}

impl Terms<'_> {
    /// A definition by cases on its last parameter, with others of the `leading` sorts before that.
    pub(super) fn measure(
        &self,
        origin: Origin,
        (generics, leading, sort): (usize, &[Sort], Sort),
        mut arm: impl FnMut(DefId, &[Term], CtorId, &[Term]) -> Term,
    ) -> DefId {
        let head = || {
            let mut params =
                Vec::from_iter(leading.iter().map(|sort| self.variable("n", sort.clone())));
            params.push(self.variable("d", sort.clone()));
            (generics, params, Sort::NAT, Some(leading.len()))
        };
        self.named(origin, head, |id, params| {
            let arms = self.constructors(&sort)?.into_iter().map(|ctor| {
                let fields = self.field_variables(&sort, ctor);
                let body = arm(id, params, ctor, &fields);
                (fields, body)
            });
            Some(Body::Cases(arms.collect()))
        })
    }

    pub fn length(&self) -> DefId {
        let head = (1, &[][..], Sort::Value(list()));
        self.measure(Origin::Length, head, |id, _, _, fields| match fields {
            [_, rest] => self.succ(self.call(id, &sort::variables(1), [*rest])),
            _ => self.nat(0),
        })
    }

    /// `sizeX'` or `sizeX`, as the demand requires.
    pub fn cells(&self, end: Term, demand: Term) -> Term {
        let head = (1, &[Sort::NAT][..], Sort::Demand(list()));
        let id = self.measure(Origin::Cells, head, |_, params, _, fields| match fields {
            [_, rest] => self.succ(self.cells(params[0], *rest)),
            _ => params[0],
        });
        self.through_thunks(id, vec![end, demand])
    }

    pub fn spine(&self, demand: Term) -> Option<Term> {
        let sort = self.sort(demand);
        let (data, thunks, _) = sort::head(sort.ty())?;
        let decl = &self.data[data.0];
        match data {
            DataId::LIST => return Some(self.cells(self.nat(1), demand)),
            _ if data.is_flat() && thunks == 0 => return Some(self.nat(1)),
            _ if data.is_flat() => {
                let arm = |_, forced: &[Term]| forced.first().and_then(|inner| self.spine(*inner));
                let arm = |ctor, forced: &[Term]| arm(ctor, forced).unwrap_or(self.nat(0));
                return Some(self.by_cases(demand, Sort::NAT, arm));
            }
            _ => {}
        }
        let own = Sort::Demand(Type::Data(data, sort::variables(decl.params.len())));
        let head = (decl.params.len(), &[][..], own);
        let id = self.measure(Origin::Spine(data), head, |_, _, _, fields| {
            let is_member = |field: &&Term| {
                sort::head(self.sort(**field).ty()).is_some_and(|(id, ..)| decl.group.contains(&id))
            };
            let parts = fields
                .iter()
                .filter(is_member)
                .filter_map(|field| self.spine(*field));
            self.sum([self.nat(1)].into_iter().chain(parts))
        });
        Some(self.through_thunks(id, vec![demand]))
    }

    /// The types at which a measure takes these arguments. The last has the say, since the types of
    /// values have no thunks.
    pub fn types_for(&self, id: DefId, args: &[Term]) -> Option<Vec<Type>> {
        let definition = self.definition(id);
        let [expected, given] = [&definition.params[..], args]
            .map(|all| Vec::from_iter(all.iter().map(|term| self.sort(*term).ty().clone())));
        let from =
            |first: usize| Type::matching(&expected[first..], &given[first..], definition.generics);
        from(args.len() - 1).or_else(|| from(0))
    }

    /// A measure of its last argument, which may be under more thunks than the measure expects.
    pub fn through_thunks(&self, id: DefId, args: Vec<Term>) -> Term {
        let definition = self.definition(id);
        let last = args.len() - 1;
        let (expected, given) = (self.sort(definition.params[last]), self.sort(args[last]));
        if let Some(types) = self.types_for(id, &args) {
            return self.call(id, &types, args);
        }
        assert!(
            given.ty().is_thunk(),
            "a measure is applied at its own type"
        );
        let leading = Vec::from_iter(
            definition.params[..last]
                .iter()
                .map(|param| (*self.sort(*param)).clone()),
        );
        let head = (
            definition.generics,
            &leading[..],
            Sort::Demand(expected.ty().clone().thunk()),
        );
        let outer = self.measure(
            Origin::Suspended(id),
            head,
            |_, params, _, forced| match forced {
                [] => self.nat(0),
                _ => {
                    let types = sort::variables(definition.generics);
                    self.call(id, &types, [&params[..last], forced].concat())
                }
            },
        );
        self.through_thunks(outer, args)
    }
}
