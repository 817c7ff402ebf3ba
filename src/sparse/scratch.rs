//! Panels that are lent and returned. A fresh allocation's page faults can cost as much as a solve.

use std::sync::{Mutex, MutexGuard, PoisonError};

use super::LANES;
use super::panel::Panel;

#[derive(Debug, Default)]
pub struct Scratch(Mutex<Vec<Vec<f64>>>);

impl Scratch {
    /// Lends `work` a panel of `len` rows that holds anything, and starts on a cache line.
    pub fn lend<const W: usize, R>(&self, len: usize, work: impl FnOnce(&mut Panel<W>) -> R) -> R {
        let mut values = self.idle().pop().unwrap_or_default();
        if values.len() < len * W + LANES {
            values = vec![0.0; len * W + LANES];
        }
        let start = values.as_ptr().align_offset(size_of::<[f64; LANES]>()).min(LANES);
        let result = work(values[start..][..len * W].as_chunks_mut().0);
        self.idle().push(values);
        result
    }

    fn idle(&self) -> MutexGuard<'_, Vec<Vec<f64>>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}
