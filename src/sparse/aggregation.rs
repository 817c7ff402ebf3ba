//! Coarsens a matrix by joining strongly linked unknowns in pairs, and the pairs again.
//!
//! Following the links' strength, not the grid, is what copes with anisotropy and contrasts.

use super::Symmetric;

/// In place of an aggregate, for an unknown that smoothing alone solves.
pub const LEFT_OUT: u32 = u32::MAX;

/// A symmetric matrix by rows. Each link's weight is the negative of its entry.
#[derive(Clone, Debug, Default)]
pub struct Graph {
    pub diagonal: Vec<f64>,
    starts: Vec<usize>,
    neighbours: Vec<u32>,
    weights: Vec<f64>,
}

impl Graph {
    pub fn new(links: &[[u32; 2]], matrix: Symmetric) -> Self {
        let live = links.iter().zip(matrix.off_diagonal).filter(|(_, value)| **value != 0.0);
        let entries = live.flat_map(|(&[i, j], &value)| [(i, j, -value), (j, i, -value)]);
        Self::from_entries(matrix.diagonal.to_vec(), entries)
    }

    pub fn len(&self) -> usize {
        self.diagonal.len()
    }

    #[inline(always)]
    pub fn row(&self, row: usize) -> impl Iterator<Item = (usize, f64)> + Clone {
        let range = self.starts[row]..self.starts[row + 1];
        let neighbours = self.neighbours[range.clone()].iter().map(|&neighbour| neighbour as usize);
        neighbours.zip(self.weights[range].iter().copied())
    }

    /// Each unknown's aggregate, and the matrix of the aggregates: at most a third as many.
    pub fn coarsen(&self) -> (Vec<u32>, Self) {
        let mut limit = 8.0;
        let (mut aggregates, count) = self.pair(&self.diagonal, limit, true);
        let mut coarse = self.merged(&aggregates, count);
        while 3 * coarse.len() > self.len() {
            let masses = sums(&aggregates, coarse.len(), &self.diagonal);
            let (pairs, count) = coarse.pair(&masses, limit, false);
            for aggregate in aggregates.iter_mut().filter(|aggregate| **aggregate != LEFT_OUT) {
                *aggregate = pairs[*aggregate as usize];
            }
            if count == coarse.len() && limit.is_infinite() {
                break;
            }
            coarse = coarse.merged(&pairs, count);
            limit = if limit < 1e3 { 2.0 * limit } else { f64::INFINITY };
        }
        (aggregates, coarse)
    }

    /// Joins each unknown to the neighbour with which it would leave the least error that neither smoothing
    /// nor the coarse level removes, if that is within `limit`. `masses` are the smoother's diagonals.
    fn pair(&self, masses: &[f64], limit: f64, leave_out: bool) -> (Vec<u32>, usize) {
        const FREE: u32 = LEFT_OUT - 1;
        let is_dominant = |row| self.diagonal[row] >= 5.0 * self.row(row).map(|link| link.1).sum::<f64>();
        let start = |row| if leave_out && is_dominant(row) { LEFT_OUT } else { FREE };
        let mut aggregates: Vec<u32> = (0..self.len()).map(start).collect();
        let mut count = 0;
        for row in 0..self.len() {
            if aggregates[row] != FREE {
                continue;
            }
            let (mut free, mut taken) = ((None, limit), (None, limit / 2.0));
            for (neighbour, weight) in self.row(row).filter(|link| aggregates[link.0] != LEFT_OUT) {
                let error = 1.0 / (1.0 / masses[row] + 1.0 / masses[neighbour]) / weight;
                let best = if aggregates[neighbour] == FREE { &mut free } else { &mut taken };
                // Near ties go to the first neighbour, which keeps aggregates regular on even ground.
                if error < 0.99 * best.1 {
                    *best = (Some(neighbour), error);
                }
            }
            if let (None, Some(neighbour)) = (free.0, taken.0) {
                aggregates[row] = aggregates[neighbour];
            } else {
                aggregates[row] = count;
                aggregates[free.0.unwrap_or(row)] = count;
                count += 1;
            }
        }
        (aggregates, count as usize)
    }

    fn merged(&self, aggregates: &[u32], count: usize) -> Self {
        let entries = (0..self.len())
            .flat_map(|row| self.row(row).map(move |(to, weight)| (aggregates[row], aggregates[to], weight)))
            .filter(|&(from, to, _)| from != LEFT_OUT && to != LEFT_OUT);
        let mut diagonal = sums(aggregates, count, &self.diagonal);
        for (inside, _, weight) in entries.clone().filter(|(from, to, _)| from == to) {
            diagonal[inside as usize] -= weight;
        }
        Self::from_entries(diagonal, entries.filter(|(from, to, _)| from != to))
    }

    /// From rows, columns and weights in any order. Repeats add up.
    fn from_entries(diagonal: Vec<f64>, entries: impl Iterator<Item = (u32, u32, f64)> + Clone) -> Self {
        let mut ends = vec![0; diagonal.len() + 1];
        entries.clone().for_each(|(row, ..)| ends[row as usize + 1] += 1);
        for row in 0..diagonal.len() {
            ends[row + 1] += ends[row];
        }
        let mut sorted = vec![(0, 0.0); ends[diagonal.len()]];
        entries.for_each(|(row, column, weight)| {
            sorted[ends[row as usize]] = (column, weight);
            ends[row as usize] += 1;
        });
        let mut graph = Self { starts: vec![0], diagonal, ..Self::default() };
        let mut start = 0;
        for &end in &ends[..graph.len()] {
            let row = &mut sorted[start..end];
            row.sort_by_key(|entry| entry.0);
            for repeats in row.chunk_by(|a, b| a.0 == b.0) {
                graph.neighbours.push(repeats[0].0);
                graph.weights.push(repeats.iter().map(|entry| entry.1).sum());
            }
            graph.starts.push(graph.neighbours.len());
            start = end;
        }
        graph
    }
}

/// The sum of `values` over each of `count` aggregates.
pub fn sums(aggregates: &[u32], count: usize, values: &[f64]) -> Vec<f64> {
    let mut sums = vec![0.0; count];
    for (&aggregate, value) in aggregates.iter().zip(values).filter(|pair| *pair.0 != LEFT_OUT) {
        sums[aggregate as usize] += value;
    }
    sums
}
