//! Threads where there are any. Work is never cut by their number, so no answer depends on it.

#[cfg(not(target_arch = "wasm32"))]
use rayon::prelude::*;

/// Whether a task of this many multiplications repays waking another thread, and there is one.
pub fn pays(multiplications: f64) -> bool {
    multiplications > 5e5 && threads() > 1
}

pub fn threads() -> usize {
    cfg_select! {
        target_arch = "wasm32" => 1,
        _ => rayon::current_num_threads(),
    }
}

#[cfg_attr(target_arch = "wasm32", expect(unused_variables))]
pub fn join<A: Send, B: Send>(
    threaded: bool,
    first: impl FnOnce() -> A + Send,
    second: impl FnOnce() -> B + Send,
) -> (A, B) {
    #[cfg(not(target_arch = "wasm32"))]
    if threaded {
        return rayon::join(first, second);
    }
    (first(), second())
}

#[cfg_attr(target_arch = "wasm32", expect(unused_variables))]
pub fn map<T: Send, R: Send>(
    threaded: bool,
    items: impl Iterator<Item = T>,
    task: impl Fn(T) -> R + Send + Sync,
) -> Vec<R> {
    #[cfg(not(target_arch = "wasm32"))]
    if threaded {
        return items.collect::<Vec<_>>().into_par_iter().map(task).collect();
    }
    items.map(task).collect()
}
