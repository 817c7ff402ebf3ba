//! Forward and back substitution with triangular factors, over all fronts or only those that matter.

use super::panel::{Panel, add_scaled, load_sparse, scaled, sparse_products, vectorized};
use super::scratch::Scratch;
use super::tree::{Front, STRIP, Tree};
use super::{LANES, SparseVector, parallel};

/// The factors of a matrix: L, and the transpose of U.
#[derive(Clone, Copy)]
pub struct Triangles<'a> {
    pub tree: &'a Tree,
    pub scratch: &'a Scratch,
    pub lower: &'a [f64],
    pub upper: &'a [f64],
}

impl Triangles<'_> {
    pub fn transposed(self) -> Self {
        Self { lower: self.upper, upper: self.lower, ..self }
    }

    pub fn solve<const W: usize>(self, panel: &mut Panel<W>) {
        self.scratch.lend(panel.len(), |ranked| {
            for (values, &unknown) in ranked.iter_mut().zip(&self.tree.order) {
                *values = panel[unknown as usize];
            }
            self.solve_ranked(ranked);
            for (values, &rank) in panel.iter_mut().zip(&self.tree.ranks) {
                *values = ranked[rank as usize];
            }
        });
    }

    /// The same for a panel whose rows are in the order of elimination.
    pub fn solve_ranked<const W: usize>(self, ranked: &mut Panel<W>) {
        self.tree.fronts.iter().for_each(|front| self.forward(front, ranked));
        self.tree.fronts.iter().rev().for_each(|front| self.backward(front, ranked));
    }

    /// For each of `right` and each of `left`, `left' inverse right`. Going forward, only the fronts above
    /// an entry of `right` hold anything; coming back, only those above an entry of `left` are wanted.
    pub fn inverse_products(self, left: &[SparseVector], right: &[SparseVector]) -> Vec<Vec<f64>> {
        let rank = |unknown: usize| self.tree.ranks[unknown] as usize;
        let wanted = self.tree.reach(left.iter().flatten().map(|entry| entry.0));
        let cost: usize = wanted.iter().map(|front| front.value_count()).sum();
        let threaded = right.len() > LANES && parallel::pays(cost as f64 * LANES as f64);
        // Neighbours in the order share most of their fronts, so they go in one panel.
        let mut sorted: Vec<usize> = (0..right.len()).collect();
        sorted.sort_by_key(|&at| right[at].first().map(|entry| rank(entry.0)));
        let panels = parallel::map(threaded, sorted.chunks(LANES), |members| {
            let vectors: Vec<_> = members.iter().map(|&at| right[at].clone()).collect();
            let filled = self.tree.reach(vectors.iter().flatten().map(|entry| entry.0));
            self.scratch.lend(self.tree.order.len(), |ranked| {
                load_sparse(ranked, &vectors, rank);
                filled.iter().for_each(|front| self.forward(front, ranked));
                wanted.iter().rev().for_each(|front| self.backward(front, ranked));
                sparse_products(left, ranked, vectors.len(), rank)
            })
        });
        let mut products = vec![Vec::new(); right.len()];
        sorted.into_iter().zip(panels.into_iter().flatten()).for_each(|(at, found)| products[at] = found);
        products
    }

    fn forward<const W: usize>(self, front: &Front, ranked: &mut Panel<W>) {
        let mut rows = &self.tree.rows[front.rows.clone()];
        let mut values = &self.lower[front.values.start as usize..front.values.end as usize];
        vectorized(
            #[inline(always)]
            || {
                for _ in 0..front.pivots.len() / STRIP {
                    forward_strip::<STRIP, W>(values, rows, ranked);
                    (values, rows) = (&values[STRIP * rows.len()..], &rows[STRIP..]);
                }
                match front.pivots.len() % STRIP {
                    1 => forward_strip::<1, W>(values, rows, ranked),
                    2 => forward_strip::<2, W>(values, rows, ranked),
                    3 => forward_strip::<3, W>(values, rows, ranked),
                    _ => {}
                }
            },
        )
    }

    fn backward<const W: usize>(self, front: &Front, ranked: &mut Panel<W>) {
        let rows = &self.tree.rows[front.rows.clone()];
        let values = &self.upper[front.values.start as usize..front.values.end as usize];
        vectorized(
            #[inline(always)]
            || {
                let odd = front.pivots.len() % STRIP;
                let mut first = front.pivots.len() - odd;
                let mut start = values.len() - odd * (rows.len() - first);
                match odd {
                    1 => backward_strip::<1, W>(&values[start..], &rows[first..], ranked),
                    2 => backward_strip::<2, W>(&values[start..], &rows[first..], ranked),
                    3 => backward_strip::<3, W>(&values[start..], &rows[first..], ranked),
                    _ => {}
                }
                while first > 0 {
                    first -= STRIP;
                    start -= STRIP * (rows.len() - first);
                    backward_strip::<STRIP, W>(&values[start..], &rows[first..], ranked);
                }
            },
        )
    }
}

/// A loop over a strip's columns, written out, since the page's build for size would not unroll it.
macro_rules! unrolled {
    ($column:ident in $count:ident => $body:expr) => {
        const { assert!($count <= 4) };
        unrolled!($column in $count => $body; 0 1 2 3)
    };
    ($column:ident in $count:ident => $body:expr; $($index:literal)*) => {$(
        let $column = $index;
        if $column < $count {
            $body;
        }
    )*};
}

/// `values` begins with a strip of `C` columns, whose pivots are the first of `rows`.
#[inline(always)]
fn forward_strip<const C: usize, const W: usize>(values: &[f64], rows: &[u32], ranked: &mut Panel<W>) {
    let (head, below) = values.as_chunks::<C>().0.split_at(C);
    let own = &mut ranked[rows[0] as usize..][..C];
    let mut negated = [[0.0; W]; C];
    for row in 0..C {
        for column in 0..row {
            add_scaled(&mut own[row], head[row][column], negated[column]);
        }
        negated[row] = scaled(-1.0, own[row]);
    }
    for (&row, multiples) in rows[C..].iter().zip(below) {
        let mut sum = ranked[row as usize];
        unrolled!(column in C => add_scaled(&mut sum, multiples[column], negated[column]));
        ranked[row as usize] = sum;
    }
}

#[inline(always)]
fn backward_strip<const C: usize, const W: usize>(values: &[f64], rows: &[u32], ranked: &mut Panel<W>) {
    let (head, below) = values.as_chunks::<C>().0.split_at(C);
    let mut sums = [[0.0; W]; C];
    // Downwards in memory, as the strips are taken, so that the processor fetches ahead.
    for (&row, multiples) in rows[C..].iter().zip(below).rev() {
        let known = ranked[row as usize];
        unrolled!(column in C => add_scaled(&mut sums[column], multiples[column], known));
    }
    let own = &mut ranked[rows[0] as usize..][..C];
    for row in (0..C).rev() {
        let mut solved = scaled(head[row][row], own[row]);
        add_scaled(&mut solved, -1.0, sums[row]);
        own[row] = solved;
        for column in 0..row {
            add_scaled(&mut sums[column], head[row][column], solved);
        }
    }
}
