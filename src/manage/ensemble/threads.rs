//! Tasks on this machine's threads, as many at once as memory allows.

use std::ops::ControlFlow;
use std::sync::OnceLock;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::Relaxed};

use super::{Outcome, Pool, Runner, Task};
use crate::flow::Progress;

impl Pool for &Runner {
    fn run(&mut self, tasks: &[Task], progress: Progress) -> Option<Vec<Outcome>> {
        let threads = crate::sparse::threads().min(self.room()).min(tasks.len());
        let outcomes: Vec<OnceLock<Outcome>> = tasks.iter().map(|_| OnceLock::new()).collect();
        let (next, done, is_cancelled) = (AtomicUsize::new(0), AtomicUsize::new(0), AtomicBool::new(false));
        let work = |progress: Progress| {
            let mut poll = |_| {
                if progress(done.load(Relaxed) as f64 / tasks.len() as f64).is_break() {
                    is_cancelled.store(true, Relaxed);
                }
                if is_cancelled.load(Relaxed) { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
            };
            while let place = next.fetch_add(1, Relaxed)
                && let Some(task) = tasks.get(place)
                && let Some(outcome) = self.run_among(threads, task, &mut poll)
            {
                outcomes[place].get_or_init(|| outcome);
                done.fetch_add(1, Relaxed);
            }
        };
        // Not rayon's threads: one that waits inside a factorization would begin another task, beyond the budget.
        // This thread works too, and is the one that can tell of progress.
        if threads > 1 {
            std::thread::scope(|scope| {
                (1..threads).for_each(|_| _ = scope.spawn(|| work(&mut |_| ControlFlow::Continue(()))));
                work(progress);
            });
        } else {
            work(progress);
        }
        outcomes
            .into_iter()
            .map(OnceLock::into_inner)
            .collect::<Option<_>>()
            .filter(|_| !is_cancelled.into_inner())
    }
}
