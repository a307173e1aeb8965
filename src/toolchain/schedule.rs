//! Runs tasks in parallel, each after those that it needs.

use std::cmp::Reverse;
use std::sync::mpsc;

/// Gives each task's result, or `None` for one that needs a failed task or lies on a cycle.
/// `work` gets a task's index and the results of `needs[index]`. Of the tasks that are ready, those
/// start first that begin the longest chain, going by the estimates in `lengths`.
pub fn run<R: Clone + Send, E: Send>(
    needs: &[Vec<usize>],
    lengths: &[usize],
    jobs: usize,
    work: impl Fn(usize, Vec<R>) -> Result<R, E> + Sync,
) -> Vec<Option<Result<R, E>>> {
    let mut results: Vec<Option<Result<R, E>>> = needs.iter().map(|_| None).collect();
    let mut waiting: Vec<usize> = (0..needs.len()).collect();
    let chains = chains(needs, lengths);
    waiting.sort_by_key(|&task| Reverse(chains[task]));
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

/// For each task, the longest that it and those that wait for it take one after the other.
fn chains(needs: &[Vec<usize>], lengths: &[usize]) -> Vec<usize> {
    let mut chains = lengths.to_vec();
    let mut users = vec![0_usize; needs.len()];
    needs.iter().flatten().for_each(|&need| users[need] += 1);
    let mut settled = Vec::from_iter((0..needs.len()).filter(|&task| users[task] == 0));
    while let Some(task) = settled.pop() {
        for &need in &needs[task] {
            chains[need] = chains[need].max(lengths[need] + chains[task]);
            users[need] -= 1;
            settled.extend((users[need] == 0).then_some(need));
        }
    }
    chains
}

#[cfg(test)]
mod tests {
    #[test]
    fn a_failure_or_a_cycle_stops_only_what_needs_it() {
        let needs = [vec![1], vec![], vec![], vec![2], vec![4]];
        let results = super::run(&needs, &[1; 5], 2, |task, inputs: Vec<usize>| match task {
            2 => Err(()),
            _ => Ok(10 + inputs.iter().sum::<usize>()),
        });
        assert_eq!(
            results,
            [Some(Ok(20)), Some(Ok(10)), Some(Err(())), None, None]
        );
    }

    #[test]
    fn the_longest_chain_starts_first() {
        let needs = [vec![], vec![], vec![1], vec![]];
        let order = std::sync::Mutex::new(Vec::new());
        super::run(&needs, &[3, 1, 4, 2], 1, |task, _: Vec<()>| {
            order.lock().map(|mut order| order.push(task)).map_err(drop)
        });
        assert_eq!(order.into_inner().unwrap(), [1, 2, 0, 3]);
    }
}
