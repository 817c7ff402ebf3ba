//! Factors a matrix as L D U, front by front: L alone if it is symmetric (`S` = 1), else L and U' (`S` = 2).
//!
//! There is no pivoting, which a diagonally dominant matrix does not need, so both share one plan.

use std::array;

use super::dense::DenseFront;
use super::tree::{Front, STRIP, Tree};
use super::{Error, General, Task, parallel};

/// Subtrees go to other threads only this near the root, since each needs scratch of its own.
const THREADED_LEVELS: usize = 3;

/// Writes the unit triangles strip by strip, with the inverse of D on their diagonals.
pub fn factor<const S: usize>(tree: &Tree, matrix: General, triangles: [&mut [f64]; S]) -> Result<(), Error> {
    Task::Factoring.run(|| Elimination::new(tree, matrix).subtree(tree.root(), triangles, 0))
}

struct Elimination<'a, const S: usize> {
    tree: &'a Tree,
    matrix: General<'a>,
    sides: [Vec<f64>; S],
    /// A stack of the Schur complements, as packed triangles, that wait for their parent.
    updates: [Vec<f64>; S],
    floors: Vec<f64>,
    scratch: Vec<f64>,
}

impl<'a, const S: usize> Elimination<'a, S> {
    fn new(tree: &'a Tree, matrix: General<'a>) -> Self {
        let empty = || array::from_fn(|_| Vec::new());
        Self { tree, matrix, sides: empty(), updates: empty(), floors: Vec::new(), scratch: Vec::new() }
    }

    /// `values` are those of this subtree.
    fn subtree(&mut self, front: &Front, values: [&mut [f64]; S], depth: usize) -> Result<(), Error> {
        let (below, own) = split_off(values, front.value_count());
        if let Some(children) = front.children {
            let [first, second] = children.map(|child| &self.tree.fronts[child]);
            let (earlier, later) = split_off(below, (second.values.end - first.values.end) as usize);
            if depth < THREADED_LEVELS && parallel::pays(second.subtree_multiplications) {
                let mut other = Self::new(self.tree, self.matrix);
                let results = parallel::join(
                    true,
                    || self.subtree(first, earlier, depth + 1),
                    || other.subtree(second, later, depth + 1),
                );
                results.0.and(results.1)?;
                for (updates, more) in self.updates.iter_mut().zip(&mut other.updates) {
                    updates.append(more);
                }
            } else {
                self.subtree(first, earlier, depth + 1)?;
                self.subtree(second, later, depth + 1)?;
            }
        }
        for side in 0..S {
            self.assemble(front, side);
        }
        self.eliminate(front)?;
        for (side, values) in own.into_iter().enumerate() {
            self.store(front, side, values);
        }
        Ok(())
    }

    fn assemble(&mut self, front: &Front, side: usize) {
        let (tree, size) = (self.tree, front.rows.len());
        let dense = &mut self.sides[side];
        if dense.len() < size * size {
            // Not `resize`: a new zeroed allocation takes no memory for the unused triangle.
            *dense = vec![0.0; size * size];
        } else {
            (0..size).for_each(|column| dense[column * size..][column..size].fill(0.0));
        }
        for (column, rank) in front.pivots.clone().enumerate() {
            let values = &mut dense[column * size..][..size];
            values[column] = self.matrix.diagonal[tree.order[rank] as usize];
            for entry in tree.entries(rank) {
                let source =
                    if entry.reversed == (side == 0) { self.matrix.upper } else { self.matrix.lower };
                values[entry.row as usize] += source[entry.link as usize];
            }
        }
        let updates = &mut self.updates[side];
        for &child in front.children.iter().flatten().rev() {
            let rows = &tree.parent_rows[tree.fronts[child].border()];
            let start = updates.len() - rows.len() * (rows.len() + 1) / 2;
            add_update(dense, size, rows, &updates[start..]);
            updates.truncate(start);
        }
    }

    fn eliminate(&mut self, front: &Front) -> Result<(), Error> {
        let unknowns = &self.tree.order[front.pivots.clone()];
        // The last pivot of a singular region is the sum of its unknowns' rounding errors.
        let noise = 16.0 * f64::EPSILON * (front.subtree_unknowns as f64).sqrt();
        self.floors.clear();
        self.floors
            .extend(unknowns.iter().map(|&unknown| noise * self.matrix.diagonal[unknown as usize].abs()));
        let sides = self.sides.each_mut().map(Vec::as_mut_slice);
        DenseFront { sides, size: front.rows.len(), floors: &self.floors, scratch: &mut self.scratch }
            .eliminate()
            .map_err(|pivot| Error::Singular { unknown: unknowns[pivot] as usize })
    }

    fn store(&mut self, front: &Front, side: usize, mut values: &mut [f64]) {
        let (pivots, size) = (front.pivots.len(), front.rows.len());
        let dense = &self.sides[side];
        for first in (0..pivots).step_by(STRIP) {
            let corner = first * size + first;
            let (columns, diagonal) = (&dense[corner..], &self.sides[0][corner..]);
            let width = STRIP.min(pivots - first);
            let strip;
            (strip, values) = values.split_at_mut(width * (size - first));
            match width {
                1 => store_strip::<1>(strip, columns, diagonal, size),
                2 => store_strip::<2>(strip, columns, diagonal, size),
                3 => store_strip::<3>(strip, columns, diagonal, size),
                _ => store_strip::<STRIP>(strip, columns, diagonal, size),
            }
        }
        for column in pivots..size {
            self.updates[side].extend_from_slice(&dense[column * size..][column..size]);
        }
    }
}

/// `columns` and `diagonal` begin at the strip's first pivot. What lands above the diagonal is never read.
fn store_strip<const C: usize>(strip: &mut [f64], columns: &[f64], diagonal: &[f64], size: usize) {
    let rows = strip.as_chunks_mut::<C>().0;
    let inverses: [f64; C] = array::from_fn(|column| 1.0 / diagonal[column * size + column]);
    let columns: [&[f64]; C] = array::from_fn(|column| &columns[column * size..][..rows.len()]);
    for (at, row) in rows.iter_mut().enumerate() {
        for column in 0..C {
            row[column] = columns[column][at] * inverses[column];
        }
    }
    for column in 0..C {
        rows[column][column] = inverses[column];
    }
}

fn add_update(dense: &mut [f64], size: usize, rows: &[u32], mut update: &[f64]) {
    for (at, &column) in rows.iter().enumerate() {
        let target = &mut dense[column as usize * size..][..size];
        let terms;
        (terms, update) = update.split_at(rows.len() - at);
        for (&row, term) in rows[at..].iter().zip(terms) {
            target[row as usize] += term;
        }
    }
}

/// Parts the last `count` values of each slice from those before.
fn split_off<const S: usize>(
    mut slices: [&mut [f64]; S],
    count: usize,
) -> ([&mut [f64]; S], [&mut [f64]; S]) {
    let tails = array::from_fn(|side| {
        let start = slices[side].len() - count;
        slices[side].split_off_mut(start..).expect("the start is within the slice")
    });
    (slices, tails)
}
