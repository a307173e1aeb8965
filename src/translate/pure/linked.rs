//! What stands for the pure definitions when they are the user's own constants.

use crate::gallina::tree::{Global, Piece, Sentence, Unit};
use crate::pieces;
use crate::translate::context::Context;
use crate::typed::tree::Item;
use crate::typed::types::DataId;

/// `Notation f := My.File.f` for each name of an item, so that the rest of the output, and a proof
/// by hand, reads the same as without a link. Importing the user's files would give those names
/// too, but with all their notations and scopes.
pub fn abbreviations(cx: &Context, index: usize) -> Option<Unit> {
    let names: Vec<Global> = match &cx.typed.items[index] {
        Item::Data(group) => group
            .iter()
            .flat_map(|data| data_names(cx, *data))
            .collect(),
        Item::Alias { name, .. } => vec![cx.alias(name)],
        Item::Functions(group) => group
            .iter()
            .map(|id| cx.typed_function(*id).clone())
            .collect(),
    };
    let abbreviate = |name: &Global| {
        let original = cx.original(name)?;
        Some(Sentence::Command(pieces![
            "Notation",
            name,
            ":=",
            original,
            "(only parsing)"
        ]))
    };
    let sentences = names.iter().map(abbreviate).collect::<Option<_>>()?;
    Some(cx.unit(&names[0], sentences))
}

fn data_names(cx: &Context, data: DataId) -> Vec<Global> {
    let ctors = &cx.typed.data[data.0].ctors;
    let fields = 0..ctors.first().map_or(0, |ctor| ctor.fields.len());
    let members = (0..ctors.len()).map(|index| cx.ctor(data.ctor(index)));
    let members = members.chain(fields.filter_map(|field| cx.field(data, field)));
    [cx.data(data)]
        .into_iter()
        .chain(members)
        .cloned()
        .collect()
}

/// Lets one file unfold the user's functions, which they may have made `Global Opaque`.
pub fn transparency(cx: &Context) -> Option<Unit> {
    let functions = cx.typed.items.iter().flat_map(|item| match item {
        Item::Functions(group) => group.as_slice(),
        Item::Data(_) | Item::Alias { .. } => &[],
    });
    let names = functions.map(|id| cx.typed_function(*id));
    let names = Vec::from_iter(
        names
            .filter(|name| cx.original(name).is_some())
            .map(Piece::from),
    );
    (!names.is_empty()).then(|| Unit {
        modules: Vec::new(),
        owner: None,
        sentences: vec![Sentence::Command(
            [pieces!["Local Transparent"], names].concat(),
        )],
    })
}
