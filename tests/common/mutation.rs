//! Small random changes to a source, for the fuzzers.

/// Runs of letters, and single other characters.
fn pieces(text: &str) -> Vec<&str> {
    let mut pieces = Vec::new();
    let mut rest = text;
    while let Some(first) = rest.chars().next() {
        let word = rest
            .find(|c: char| !c.is_alphanumeric() && c != '_')
            .unwrap_or(rest.len());
        let (piece, after) = rest.split_at(word.max(first.len_utf8()));
        pieces.push(piece);
        rest = after;
    }
    pieces
}

/// It takes pieces from `other`, and from `fragments`, which spaces separate.
pub fn mutate<'a>(
    random: &mut fastrand::Rng,
    text: &'a str,
    other: &'a str,
    fragments: &'a str,
) -> String {
    let (mut own, other) = (pieces(text), pieces(other));
    let fragments: Vec<_> = fragments.split(' ').collect();
    for _ in 0..random.usize(1..5) {
        let at = random.usize(..=own.len());
        let end = own.len().min(at + random.usize(..12));
        let from = random.usize(..other.len());
        let words: Vec<_> = (0..own.len())
            .filter(|&at| own[at].starts_with(char::is_alphanumeric))
            .collect();
        match random.u8(..6) {
            0 => drop(own.drain(at..end)),
            1 => drop(own.splice(
                at..at,
                [" ", fragments[random.usize(..fragments.len())], " "],
            )),
            2 => drop(own.splice(
                at..end,
                other[from..other.len().min(from + random.usize(..40))].to_vec(),
            )),
            // One word for a nearby one usually still parses, and so reaches the type checker.
            _ if !words.is_empty() => {
                let target = random.usize(..words.len());
                let source = (target + random.usize(..30))
                    .saturating_sub(15)
                    .min(words.len() - 1);
                own[words[target]] = own[words[source]];
            }
            _ => {}
        }
    }
    own.concat()
}
