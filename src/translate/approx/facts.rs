//! The lemmas about each constructor that correctness proofs use, by `rocq/DataFacts.v`.

use super::family::{Class, Family, FieldRow};
use crate::core::tree::CtorId;
use crate::gallina::tree::{
    Binder, BinderKind, Infix, Local, Sentence, Term, Theorem, TheoremKind,
};
use crate::translate::context::CtorLemma;
use crate::{app, tactic};

impl Family<'_> {
    pub(super) fn facts(&self, ctor: CtorId) -> Vec<Sentence> {
        let name = |lemma| self.cx.ctor_lemma(ctor, lemma);
        let lemma = |which, classes: &[Class], binders: &[&[Binder]], statement, tactic| {
            let mut all = self.assuming(classes);
            let binders = binders.concat().into_iter();
            all.extend(binders.map(|binder| binder.with_kind(BinderKind::Implicit)));
            Theorem::new(name(which), all, statement).proved(TheoremKind::Lemma, vec![tactic])
        };
        let (own, below) = (self.own(ctor.data), self.below(ctor.data));
        let row = self.row(ctor);
        let other = row.primed();
        let (fields, others) = (row.binders(), other.tracked_binders());
        let ordered = Term::less_defined(row.typed_con(), other.con());

        let [thunk, demand, value] = ["t", "w", "v"].map(Local::new);
        let suspended = [Binder::typed(&thunk, self.approx(&own.clone().thunk()))];
        let under = |row: &FieldRow| Term::less_defined(&thunk, Term::thunk(row.con()));
        let parts = self.parts(&row, &thunk);

        let subjects = [
            Binder::typed(&demand, self.approx(&own)),
            Binder::typed(&value, self.pure(&own)),
        ];
        let matched = [
            Term::is_approx(&demand, &value),
            Term::equal(&value, other.pure_con()),
        ];
        let pairs = row.tracked().zip(other.tracked());
        let fits = Term::all(pairs.map(|((a, _), (v, _))| Term::is_approx(a, v)));
        let shape = Term::infix(Infix::And, Term::equal(&demand, row.con()), fits);

        let order = [Class::LessDefined];
        vec![
            lemma(
                CtorLemma::Le,
                &order,
                &[&fields, &others],
                Term::arrows(row.below(&other), ordered.clone()),
                tactic!["prove_le"],
            ),
            lemma(
                CtorLemma::Parts,
                &order,
                &[&suspended, &fields],
                Term::arrows([under(&row)], Term::all(parts.clone())),
                tactic!["prove_parts", &below],
            ),
            lemma(
                CtorLemma::LeInv,
                &order,
                &[&fields, &others],
                Term::arrows([ordered], Term::all(row.below(&other))),
                tactic!["prove_le_inv", name(CtorLemma::Parts)],
            ),
            lemma(
                CtorLemma::Whole,
                &order,
                &[&suspended, &fields, &others],
                Term::arrows(std::iter::once(under(&other)).chain(parts), under(&row)),
                tactic!["prove_whole", &below],
            ),
            lemma(
                CtorLemma::Case,
                &[Class::LessDefined, Class::Exact],
                &[&subjects, &other.pure_binders()],
                Term::arrows(matched, Term::exists(row.tracked_binders(), shape)),
                tactic!["prove_case", &below],
            ),
        ]
    }

    /// Each projection of `thunk` is below its field, which is put in a `Thunk` if it is strict.
    fn parts(&self, row: &FieldRow, thunk: &Local) -> Vec<Term> {
        let positions = self.cx.tracked_fields(row.ctor).into_iter();
        let parts = positions.zip(row.tracked()).map(|(index, (field, ty))| {
            let bound = if ty.is_thunk() {
                field.into()
            } else {
                Term::thunk(field)
            };
            Term::less_defined(app!(self.cx.projection(row.ctor, index), thunk), bound)
        });
        parts.collect()
    }
}
