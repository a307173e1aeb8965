//! Threads whose stack is large enough for any accepted program.

/// Every stage recurses over trees, whose depth the front end limits to what fits in this.
const STACK_BYTES: usize = 256 << 20;

/// Runs `work` on a thread whose stack is large enough for any accepted program.
pub fn on_large_stack<R: Send>(work: impl FnOnce() -> R + Send) -> R {
    std::thread::scope(|scope| {
        std::thread::Builder::new()
            .stack_size(STACK_BYTES)
            .spawn_scoped(scope, work)
            .expect("the system has room for one more thread")
            .join()
            .unwrap_or_else(|panic| std::panic::resume_unwind(panic))
    })
}
