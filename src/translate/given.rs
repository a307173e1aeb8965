//! The class of what a program is never given, and the instances that make each of its types its own
//! approximation.

use crate::gallina::tree::Global;
use crate::gallina::tree::{Definition, Piece, Sentence, Term, Theorem, TheoremKind, Unit};
use crate::translate::context::Purpose;
use crate::translate::context::{Context, TypeScope};
use crate::typed::given::Kind;
use crate::typed::types::{DataId, Type};
use crate::{app, pieces, tactic};

/// What goes at the top of `Defs.v`, and without the instances in the file that confirms a reading.
pub fn definitions(cx: &Context) -> Option<Unit> {
    let class = cx.names.class()?;
    let (mut fields, mut abbreviations, mut instances) = (Vec::new(), Vec::new(), Vec::new());
    let scope = TypeScope::default();
    let ty = |data: DataId| cx.pure_type(&scope, &Type::Data(data, Vec::new()));
    // The abbreviations follow the class, so a field cannot use them.
    let in_field = |data: DataId| {
        let mut givens = cx.typed.givens.0.iter();
        givens
            .find(|given| given.kind == Kind::Type(data))
            .and_then(|given| given.meaning.as_ref())
            .map_or_else(|| ty(data), |meaning| cx.unfolded(meaning))
    };
    for (index, given) in cx.typed.givens.0.iter().enumerate() {
        let name = cx.given(index);
        let declared = match &given.kind {
            Kind::Type(data) => {
                if !matches!(cx.purpose, Purpose::Reading(_)) {
                    instances.extend(flat(cx, name, ty(*data)));
                }
                cx.type_scope::<&str>(&[]).sort()
            }
            Kind::Comparison(operand, relation) => {
                Term::arrows([*operand; 2].map(in_field), ty(relation.result()))
            }
            Kind::Carried(declared) => cx.unfolded(declared),
        };
        match &given.meaning {
            Some(meaning) => abbreviations.push(Sentence::Command(pieces![
                "Notation",
                name,
                ":=",
                cx.unfolded(meaning)
            ])),
            None => {
                fields.extend((!fields.is_empty()).then_some(Piece::Word(";")));
                fields.extend(pieces![name, ":", declared]);
            }
        }
    }
    let doc = "What the source is over and is never given. A theorem that speaks of one of these holds for every instance.";
    let declaration = [pieces!["Class", &class, ":=", "{"], fields, pieces!["}"]].concat();
    let sentences = [
        vec![
            Sentence::Doc(doc.to_owned()),
            Sentence::Command(declaration),
        ],
        abbreviations,
        instances,
    ];
    Some(Unit {
        modules: class.modules().to_vec(),
        owner: None,
        sentences: sentences.concat(),
    })
}

fn flat(cx: &Context, name: &Global, ty: Term) -> Vec<Sentence> {
    let class = |file, class, count| Term::lib(file, class).app(vec![ty.clone(); count]);
    let operations = [
        (
            "LessDefined_",
            class("Approx", "LessDefined", 1),
            "Flat.order",
        ),
        ("Exact_", class("Approx", "Exact", 2), "Flat.itself"),
        ("Least_", class("Approx", "Least", 2), "Flat.itself"),
        ("Lub_", class("Approx", "Lub", 1), "Flat.first"),
        ("Spine_", class("Data", "Spine", 1), "Flat.one"),
    ];
    let laws = [
        ("Lawful_", class("Approx", "Lawful", 1), "Flat.lawful"),
        (
            "Approximation_",
            class("Approx", "Approximation", 2),
            "Flat.approximation",
        ),
    ];
    let named = |prefix| cx.companion(crate::translate::context::DEFS, prefix, name, "");
    let body = |lemma| app!(Term::lib("Flat", lemma), ty.clone());
    let operations = operations.map(|(prefix, class, lemma)| {
        Sentence::Instance(Definition::new(
            named(prefix),
            Vec::new(),
            Some(class),
            body(lemma),
        ))
    });
    let laws = laws.map(|(prefix, class, lemma)| {
        Theorem::new(named(prefix), Vec::new(), class)
            .proved(TheoremKind::Instance, vec![tactic!["exact", body(lemma)]])
    });
    operations.into_iter().chain(laws).collect()
}
