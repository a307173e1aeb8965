//! `XA_ind'`: induction with a hypothesis for each recursive field, even under `T`. Rocq's own
//! principle has none there.

use super::family::{Family, FieldRow};
use crate::app;
use crate::core::tree::{DataId, Type};
use crate::gallina::tree::{Binder, Definition, Global, Local, Sentence, Term};
use crate::translate::context::DEFS;

struct Principle<'a> {
    family: &'a Family<'a>,
    /// One for each member of the group.
    claims: Vec<Local>,
    /// One for each constructor of each member.
    cases: Vec<Vec<Local>>,
}

impl Family<'_> {
    pub(super) fn induction(&self) -> Vec<Sentence> {
        let mut fields = self.all_ctors().flat_map(|ctor| self.fields(ctor));
        if !fields.any(|field| self.is_member(&field.ty)) {
            return Vec::new();
        }
        let case = |ctor| Local::new(format!("on_{}", self.cx.approx_ctor(ctor).base()));
        let principle = Principle {
            family: self,
            claims: self.group.iter().map(|_| Local::new("P")).collect(),
            cases: self
                .group
                .iter()
                .map(|data| self.ctors(*data).map(case).collect())
                .collect(),
        };
        let doc = "Induction with a hypothesis for each recursive field that is evaluated.";
        let members = self.group.iter().map(|data| principle.definition(*data));
        vec![
            Sentence::Doc(doc.to_owned()),
            Sentence::Definitions(members.collect()),
        ]
    }
}

impl Principle<'_> {
    fn name(&self, data: DataId) -> Global {
        let cx = self.family.cx;
        cx.companion(DEFS, "", cx.approx_data(data), "_ind'")
    }

    fn position(&self, data: DataId) -> usize {
        let group = self.family.group;
        group.iter().position(|member| *member == data).unwrap_or(0)
    }

    /// The parameters that recursion changes, over which every claim and case is quantified.
    fn varying(&self) -> &[Local] {
        &self.family.scope.approx[self.family.uniform..]
    }

    fn varying_binders(&self) -> Vec<Binder> {
        let varying = self.varying().iter();
        varying.map(|b| Binder::typed(b, Term::Type)).collect()
    }

    /// Goes through the thunks around a recursive field with `lift`, down to `head` of its member.
    fn through(&self, ty: &Type, lift: &Term, head: &impl Fn(DataId) -> Term) -> Term {
        match ty {
            Type::Thunk(inner) => app!(lift, self.through(inner, lift, head)),
            Type::Data(data, args) => {
                let varying = args[self.family.uniform..].iter();
                head(*data).app(varying.map(|arg| self.family.approx(arg)))
            }
            _ => Term::Hole,
        }
    }

    fn on_recursive_fields(&self, row: &FieldRow, each: impl Fn(&Type) -> Term) -> Vec<Term> {
        let recursive = row.fields().filter(|(_, ty)| self.family.is_member(ty));
        recursive.map(|(field, ty)| app!(each(ty), field)).collect()
    }

    fn claim(&self, ty: &Type) -> Term {
        let head = |data| Term::from(&self.claims[self.position(data)]);
        self.through(ty, &Term::lib("Laws", "when_forced"), &head)
    }

    fn proof(&self, ty: &Type) -> Term {
        let assumed = || self.claims.iter().chain(self.cases.iter().flatten());
        let head = |data| app!(self.name(data)).app(assumed().map(Term::from));
        self.through(ty, &Term::lib("Laws", "when_forced_all"), &head)
    }

    fn assumptions(&self) -> Vec<Binder> {
        let family = self.family;
        let mut binders = family.scope.approx_binders();
        binders.truncate(family.uniform);
        for (data, claim) in family.group.iter().zip(&self.claims) {
            let ty = Term::arrows([family.approx(&family.own(*data))], Term::Prop);
            binders.push(Binder::typed(
                claim,
                Term::forall(self.varying_binders(), ty),
            ));
        }
        for (ctor, case) in family.all_ctors().zip(self.cases.iter().flatten()) {
            let row = family.row(ctor);
            let hypotheses = self.on_recursive_fields(&row, |ty| self.claim(ty));
            let step = Term::arrows(
                hypotheses,
                app!(self.claim(&family.own(ctor.data)), row.con()),
            );
            let bound = [self.varying_binders(), row.binders()].concat();
            binders.push(Binder::typed(case, Term::forall(bound, step)));
        }
        binders
    }

    fn definition(&self, data: DataId) -> Definition {
        let (family, subject) = (self.family, Local::new("d"));
        let own = family.own(data);
        let mut binders = [self.assumptions(), self.varying_binders()].concat();
        binders.push(Binder::typed(&subject, family.approx(&own)));
        let arm = |(ctor, case): (_, &Local)| {
            let row = family.row(ctor);
            let case = app!(case)
                .app(self.varying().iter().map(Term::from))
                .app(row.terms());
            (
                row.pattern(),
                case.app(self.on_recursive_fields(&row, |ty| self.proof(ty))),
            )
        };
        let arms = family
            .ctors(data)
            .zip(&self.cases[self.position(data)])
            .map(arm);
        Definition {
            name: self.name(data),
            binders,
            result: Some(app!(self.claim(&own), &subject)),
            body: Term::case(&subject, arms),
            decreasing: Some(subject),
        }
    }
}
