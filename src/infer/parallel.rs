//! Independent work on every core, with results that do not depend on how many there are.

use std::sync::Mutex;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::thread;

use crate::stack::on_large_stack;

const MOST_THREADS: usize = 8;

/// `work` of each number below `count`. They are begun in order, so one may wait for an earlier one.
pub fn map<R: Send>(count: usize, work: impl Fn(usize) -> R + Sync) -> Vec<R> {
    let (next, results) = (AtomicUsize::new(0), Mutex::new(Vec::new()));
    let worker = || {
        let taken = std::iter::repeat_with(|| next.fetch_add(1, Ordering::Relaxed));
        for index in taken.take_while(|index| *index < count) {
            let result = work(index);
            results
                .lock()
                .expect("nothing panics under the lock")
                .push((index, result));
        }
    };
    let cores = thread::available_parallelism().map_or(1, usize::from);
    thread::scope(|scope| {
        for _ in 0..cores.min(MOST_THREADS).min(count) {
            scope.spawn(|| on_large_stack(worker));
        }
    });
    let mut results = results.into_inner().expect("nothing panics under the lock");
    results.sort_by_key(|(index, _)| *index);
    results.into_iter().map(|(_, result)| result).collect()
}
