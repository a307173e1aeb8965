//! The proofs that an approximation type is `Lawful` and an `Approximation`, by `rocq/Laws.v`.

use super::family::{Class, Family};
use super::fold::{Fold, is_strict_field};
use crate::core::tree::{CtorId, DataId};
use crate::gallina::tree::{Binder, Local, Sentence, Term, Theorem, TheoremKind};
use crate::{app, tactic};

impl Family<'_> {
    pub(super) fn laws(&self) -> Vec<Sentence> {
        let members = || self.group.iter().copied();
        let mut sentences: Vec<_> = members().map(|data| self.below_lemma(data)).collect();
        sentences.extend(self.all_ctors().map(|ctor| self.ctor_laws(ctor)));
        sentences.extend(self.fold(Fold::Laws));
        sentences.extend(members().map(|data| self.lawful(data)));
        if self.is_strict(self.group[0]) {
            sentences.extend(self.all_ctors().map(|ctor| self.ctor_least(ctor)));
            sentences.extend(self.fold(Fold::LeastAt));
        } else {
            sentences.extend(members().map(|data| self.lazy_least(data)));
        }
        sentences.extend(members().map(|data| self.approximation(data)));
        sentences
    }

    /// What lies below a constructor is that constructor on fields below its own.
    fn below_lemma(&self, data: DataId) -> Sentence {
        let [claim, lower, upper] = ["P", "a", "c"].map(Local::new);
        let own = self.approx(&self.own(data));
        let case = |ctor| {
            let fields = self.row(ctor);
            let bounds = fields.primed();
            let body = Term::arrows(fields.below(&bounds), app!(&claim, fields.con()));
            (
                bounds.pattern(),
                Term::forall(fields.tracked_binders(), body),
            )
        };
        let mut cases = Term::case(&upper, self.ctors(data).map(case));
        if self.ctors(data).next().is_none() {
            cases = cases.cast(Term::Prop);
        }
        let conclusion = Term::arrows([Term::less_defined(&lower, &upper)], app!(&claim, &lower));
        let statement = Term::arrows([cases], Term::forall([Binder::bare(&lower)], conclusion));
        let mut binders = self.assuming(&[Class::LessDefined]);
        binders.push(Binder::typed(
            &claim,
            Term::arrows([own.clone()], Term::Prop),
        ));
        binders.push(Binder::typed(&upper, own));
        Theorem::new(self.named("below_", data), binders, statement)
            .proved(TheoremKind::Lemma, vec![tactic!["prove_below"]])
    }

    fn ctor_laws(&self, ctor: CtorId) -> Sentence {
        let row = self.row(ctor);
        let binders = [
            self.assuming(&[Class::LessDefined, Class::Lub]),
            row.binders(),
        ]
        .concat();
        let premises = row.tracked().map(|(field, _)| self.laws_at(field));
        let statement = Term::arrows(premises, self.laws_at(row.typed_con()));
        let script = vec![tactic!["prove_laws", self.below(ctor.data)]];
        Theorem::new(self.ctor_named("laws_", ctor), binders, statement)
            .proved(TheoremKind::Lemma, script)
    }

    fn lawful(&self, data: DataId) -> Sentence {
        let lawful = |ty: Term| app!(Term::lib("Approx", "Lawful"), ty);
        let mut binders = self.scope.approx_binders();
        binders.extend(
            self.scope
                .approx
                .iter()
                .map(|b| Binder::instance(lawful(b.into()))),
        );
        let witnesses = self.params().map(|_| Term::lib("Laws", "laws_of_lawful"));
        let laws = app!(self.named("laws_", data)).app(witnesses);
        let script = vec![tactic![
            "exact",
            app!(Term::lib("Laws", "lawful_of_laws"), laws)
        ]];
        Theorem::new(
            self.named("Lawful_", data),
            binders,
            lawful(self.approx(&self.own(data))),
        )
        .proved(TheoremKind::Instance, script)
    }

    fn ctor_least(&self, ctor: CtorId) -> Sentence {
        let row = self.row(ctor);
        let classes = [Class::LessDefined, Class::Exact, Class::Least];
        let binders = [self.assuming(&classes), row.pure_binders()].concat();
        let strict = row.fields().filter(|(_, ty)| is_strict_field(ty));
        let premises = strict.map(|(field, ty)| self.least_at(ty, field));
        let statement = Term::arrows(
            premises,
            self.least_at(&self.own(ctor.data), row.pure_con()),
        );
        let script = vec![tactic!["prove_least", self.below(ctor.data)]];
        Theorem::new(self.ctor_named("least_at_", ctor), binders, statement)
            .proved(TheoremKind::Lemma, script)
    }

    /// Without strict fields, `least` does not recurse.
    fn lazy_least(&self, data: DataId) -> Sentence {
        let (own, value) = (self.own(data), Local::new("v"));
        let mut binders = self.assuming(&[Class::LessDefined, Class::Exact]);
        binders.push(Binder::typed(&value, self.pure(&own)));
        let script = vec![tactic![
            "destruct",
            &value,
            ";",
            "prove_least",
            self.below(data)
        ]];
        Theorem::new(
            self.named("least_at_", data),
            binders,
            self.least_at(&own, &value),
        )
        .proved(TheoremKind::Lemma, script)
    }

    fn approximation(&self, data: DataId) -> Sentence {
        let own = self.own(data);
        let binders = [self.scope.binders(), self.scope.instance_binders()].concat();
        let class = app!(
            Term::lib("Approx", "Approximation"),
            self.pure(&own),
            self.approx(&own)
        );
        let needed = self.params().filter(|_| self.is_strict(data));
        let witnesses = needed.map(|_| Term::lib("Laws", "least_at_approximation"));
        let (lawful, least) = (self.named("Lawful_", data), self.named("least_at_", data));
        let least = app!(least).app(witnesses);
        let script = vec![tactic![
            "split;", "[", "exact", lawful, "|", "exact", least, "]"
        ]];
        Theorem::new(self.named("Approximation_", data), binders, class)
            .proved(TheoremKind::Instance, script)
    }
}
