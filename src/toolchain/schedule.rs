//! Runs tasks in parallel, each after those that it needs.

use std::sync::mpsc;

/// Gives each task's result, or `None` for one that needs a failed task or lies on a cycle.
/// `work` gets a task's index and the results of `needs[index]`.
pub fn run<R: Clone + Send, E: Send>(
    needs: &[Vec<usize>],
    jobs: usize,
    work: impl Fn(usize, Vec<R>) -> Result<R, E> + Sync,
) -> Vec<Option<Result<R, E>>> {
    let mut results: Vec<Option<Result<R, E>>> = needs.iter().map(|_| None).collect();
    let mut waiting: Vec<usize> = (0..needs.len()).collect();
    let (sender, finished) = mpsc::channel();
    std::thread::scope(|scope| {
        let mut running = 0;
        loop {
            waiting.retain(|&task| {
                let result = |&need: &usize| results[need].as_ref()?.as_ref().ok().cloned();
                let inputs = needs[task].iter().map(result).collect::<Option<Vec<R>>>();
                let Some(inputs) = inputs.filter(|_| running < jobs) else {
                    return true;
                };
                running += 1;
                let (sender, work) = (sender.clone(), &work);
                scope.spawn(move || {
                    // A panic must reach the loop, which would otherwise wait for ever.
                    let work = std::panic::AssertUnwindSafe(|| work(task, inputs));
                    sender.send((task, std::panic::catch_unwind(work))).ok();
                });
                false
            });
            if running == 0 {
                break;
            }
            let (task, result) = finished.recv().expect("this thread holds a sender");
            results[task] = Some(result.unwrap_or_else(|panic| std::panic::resume_unwind(panic)));
            running -= 1;
        }
    });
    results
}

#[cfg(test)]
mod tests {
    #[test]
    fn a_failure_or_a_cycle_stops_only_what_needs_it() {
        let needs = [vec![1], vec![], vec![], vec![2], vec![4]];
        let results = super::run(&needs, 2, |task, inputs: Vec<usize>| match task {
            2 => Err(()),
            _ => Ok(10 + inputs.iter().sum::<usize>()),
        });
        assert_eq!(
            results,
            [Some(Ok(20)), Some(Ok(10)), Some(Err(())), None, None]
        );
    }
}
