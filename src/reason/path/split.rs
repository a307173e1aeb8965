//! Case distinctions.

use super::proof::{Proof, Step};
use super::state::{Lineage, Place, State};
use crate::reason::logic::sort::{self, Sort};
use crate::reason::logic::term::Term;
use crate::typed::types::{CtorId, Type};

impl<'a> State<'a> {
    /// Takes a term apart, or first the value that it is a demand on. `names` are for the fields
    /// of each constructor, if the code has a `match` on it here.
    pub fn split(&self, term: Term, names: &[&[Term]]) -> Option<(Step, Vec<State<'a>>)> {
        let terms = self.terms;
        let sort = terms.sort(term);
        let fit = self
            .fits
            .iter()
            .find(|fit| fit.0 == term && sort.is_demand());
        if let Some((_, value, _)) = fit.filter(|_| !sort.ty().is_thunk()) {
            let head = self.head(*value);
            return match terms.constructed(head.term) {
                Some((ctor, _)) => self.shape(term, ctor, names),
                None => self.split(head.blocker?, &[]),
            };
        }
        let replaces = terms.is_variable(term) && !self.lineage(term).is_rigid;
        let equation = self.hypothesis("Case");
        let (mut all, mut states) = (Vec::new(), Vec::new());
        for ctor in terms.constructors(&sort)? {
            let (fields, mut state) = (self.new_fields(term, ctor, names), self.clone());
            state.descend(term, ctor, &fields);
            let value = terms.construct(&sort, ctor, fields.clone());
            if replaces {
                state.assign(term, value);
            } else {
                state.known.push((term, value, Proof::Term(equation)));
                state
                    .conditions
                    .push((Proof::Term(equation), terms.equal(term, value)));
            }
            if let (Some((_, value, proof)), [forced]) = (fit, &fields[..]) {
                state.add_fit(
                    *forced,
                    *value,
                    Proof::step("Step.forced_fits", [proof.clone()]),
                );
            }
            all.push(fields);
            states.push(state);
        }
        terms.spend(60 * states.len() as u64);
        Some((
            if replaces {
                Step::Destruct(term, all)
            } else {
                Step::Inspect(term, all, equation)
            },
            states,
        ))
    }

    /// A demand has the constructor and the flat fields of its value.
    fn shape(
        &self,
        demand: Term,
        ctor: CtorId,
        names: &[&[Term]],
    ) -> Option<(Step, Vec<State<'a>>)> {
        let terms = self.terms;
        let (values, proof) = self.shaped(demand, ctor).ok()?;
        let (mut fields, mut state) = (self.new_fields(demand, ctor, names), self.clone());
        state.descend(demand, ctor, &fields);
        let declared = &terms.data[ctor.data.0].ctors[ctor.index].fields;
        let mut named = Vec::new();
        for ((field, value), declared) in fields.iter_mut().zip(values).zip(declared) {
            if declared.ty.is_flat() {
                *field = value;
                continue;
            }
            let fits = self.hypothesis("Fits");
            state.add_fit(*field, value, Proof::Term(fits));
            named.push((*field, fits));
        }
        state.assign(demand, terms.construct(&terms.sort(demand), ctor, fields));
        Some((Step::Shape(proof, ctor, named), vec![state]))
    }

    fn new_fields(&self, whole: Term, ctor: CtorId, names: &[&[Term]]) -> Vec<Term> {
        let terms = self.terms;
        let sort = terms.sort(whole);
        let declared = &terms.data[ctor.data.0].ctors[ctor.index].fields;
        let name = |index: usize| {
            let here = names
                .get(ctor.index)
                .and_then(|names| terms.name(*names.get(index)?));
            let usual = self
                .code
                .field_names
                .get(&ctor)
                .and_then(|names| terms.name(names[index]));
            let plain = usual
                .as_deref()
                .or(declared[index].name.as_deref())
                .unwrap_or("x");
            match here.filter(|name| &**name != "_") {
                _ if ctor == CtorId::THUNK => {
                    terms.name(whole).as_deref().unwrap_or("d").to_owned()
                }
                Some(name) => name.to_string(),
                None if sort.is_demand() => format!("{plain}D"),
                None => plain.to_owned(),
            }
        };
        let sorts = terms.fields(&sort, ctor).into_iter().enumerate();
        sorts
            .map(|(index, sort)| terms.variable(&name(index), sort))
            .collect()
    }

    /// Records where the fields of a term come from.
    fn descend(&mut self, whole: Term, ctor: CtorId, fields: &[Term]) {
        let (data, parent) = (self.terms.data, self.lineage(whole));
        let origin = self.terms.sort(parent.origin);
        let group = sort::head(origin.ty()).map_or(&[][..], |(id, ..)| &data[id.0].group);
        let is_member = |ty: &Type| sort::head(ty).is_some_and(|(id, ..)| group.contains(&id));
        for (field, declared) in fields
            .iter()
            .zip(&data[ctor.data.0].ctors[ctor.index].fields)
        {
            let sort: &Sort = &self.terms.sort(*field);
            let place = match parent.place {
                Place::Spine if is_member(&declared.ty) => Place::Spine,
                Place::Spine if declared.ty.any(&is_member) => Place::Container,
                Place::Spine => Place::Element,
                Place::Container if is_member(sort.ty()) => Place::Spine,
                other => other,
            };
            let recurs = sort::reaches(data, sort.ty(), &|id| group.contains(&id));
            let lineage = Lineage {
                origin: parent.origin,
                depth: parent.depth + usize::from(ctor != CtorId::THUNK),
                place,
                is_rigid: place != Place::Unrelated && recurs,
            };
            self.lineage.insert(*field, lineage);
        }
    }
}
