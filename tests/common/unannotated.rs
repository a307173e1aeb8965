//! Sources as they would be before any claim is made.

/// Without any pragma but `free`.
pub fn unannotated(text: &str) -> String {
    let mut pieces = text.split("(*@");
    let mut plain = pieces.next().unwrap_or_default().to_owned();
    for piece in pieces {
        let (pragma, rest) = piece.split_once("*)").expect("a pragma ends");
        plain.extend((pragma.trim() == "free").then_some("(*@ free *)"));
        plain.push_str(rest);
    }
    plain
}
