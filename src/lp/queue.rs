//! Open subproblems, in the order of their bounds.

use std::cmp::Ordering;
use std::collections::BinaryHeap;

/// Of equal bounds, the last to arrive leaves first.
pub struct Queue<T> {
    heap: BinaryHeap<Entry<T>>,
    arrivals: usize,
}

impl<T> Default for Queue<T> {
    fn default() -> Self {
        Self { heap: BinaryHeap::new(), arrivals: 0 }
    }
}

impl<T> Queue<T> {
    pub fn push(&mut self, bound: f64, item: T) {
        self.arrivals += 1;
        self.heap.push(Entry { bound, arrival: self.arrivals, item });
    }

    pub fn pop(&mut self) -> Option<T> {
        self.heap.pop().map(|entry| entry.item)
    }

    pub fn len(&self) -> usize {
        self.heap.len()
    }

    /// Infinite if the queue is empty.
    pub fn least(&self) -> f64 {
        self.heap.peek().map_or(f64::INFINITY, |entry| entry.bound)
    }
}

struct Entry<T> {
    bound: f64,
    arrival: usize,
    item: T,
}

impl<T> Ord for Entry<T> {
    fn cmp(&self, other: &Self) -> Ordering {
        other.bound.total_cmp(&self.bound).then(self.arrival.cmp(&other.arrival))
    }
}

impl<T> PartialOrd for Entry<T> {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl<T> PartialEq for Entry<T> {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl<T> Eq for Entry<T> {}
