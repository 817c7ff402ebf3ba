//! Lets a benchmark time the solver's tasks, since the engine reads no clock.

use std::sync::OnceLock;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Task {
    Ordering,
    Factoring,
}

static WATCHER: OnceLock<fn(Option<Task>)> = OnceLock::new();

/// Tells the process's first `watcher` of each task as it starts, and `None` as it ends.
pub fn watch_tasks(watcher: fn(Option<Task>)) {
    WATCHER.get_or_init(|| watcher);
}

impl Task {
    pub(super) fn run<R>(self, work: impl FnOnce() -> R) -> R {
        let tell = |task| WATCHER.get().map(|watcher| watcher(task));
        tell(Some(self));
        let result = work();
        tell(None);
        result
    }
}
