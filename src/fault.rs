//! Turns a panic of ours into an error under the definition that was being translated.

use crate::diagnostic::{Diagnostic, Span};
use std::cell::{Cell, RefCell};
use std::panic::{self, AssertUnwindSafe};
use std::sync::Once;

thread_local! {
    static PLACE: Cell<Option<Span>> = const { Cell::new(None) };
    /// `Some` inside [`guard`]: what the panic said, once there is one.
    static MESSAGE: RefCell<Option<String>> = const { RefCell::new(None) };
}

pub const HINT: &str =
    "this is a fault of demandgen; --keep-going goes on with the other definitions";

/// Says which definition the work from here on is for, if it is for one.
pub fn working_on(place: Option<Span>) {
    PLACE.set(place);
}

/// Runs `work`, whose half-made result is dropped if it panics.
pub fn guard<R>(work: impl FnOnce() -> R) -> Result<R, Diagnostic> {
    static HOOK: Once = Once::new();
    HOOK.call_once(|| {
        let usual = panic::take_hook();
        panic::set_hook(Box::new(move |info| {
            MESSAGE.with_borrow_mut(|message| match message {
                Some(message) => *message = info.to_string().replace('\n', " "),
                None => usual(info),
            })
        }));
    });
    working_on(None);
    let outer = MESSAGE.replace(Some(String::new()));
    let result = panic::catch_unwind(AssertUnwindSafe(work));
    let message = MESSAGE.replace(outer).unwrap_or_default();
    result.map_err(|_| {
        let error = Diagnostic::error(format!("the translation failed: {message}"));
        match PLACE.get() {
            Some(place) => error.label(place, "while working on this").hint(HINT),
            None => error.hint("this is a fault of demandgen; --only translates fewer definitions"),
        }
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_panic_is_an_error_under_the_definition_at_hand() {
        let place = Span {
            end: 3,
            ..Span::default()
        };
        let error = guard(|| {
            working_on(Some(place));
            panic!("no such row")
        })
        .unwrap_err();
        assert!(error.title.ends_with("no such row"), "{}", error.title);
        assert_eq!(error.labels[0].0, place);
        assert_eq!(guard(|| 1), Ok(1));
    }
}
