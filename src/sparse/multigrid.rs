//! Conjugate gradients preconditioned by aggregation multigrid, in memory proportional to the unknowns.
//!
//! Each coarse level is itself solved by two steps of the same method (a K-cycle), which keeps
//! the number of iterations from growing with the number of levels.

use super::aggregation::{Graph, LEFT_OUT, sums};
use super::panel::{Panel, add_multiples, add_scaled, dots, norms, ratios, scaled, stalled, vectorized};
use super::{Error, Symmetric};

/// The residual to reach, over the right-hand side: about what a direct solve leaves.
const TOLERANCE: f64 = 1e-12;
const MOST_ITERATIONS: usize = 500;

#[derive(Debug, Default)]
pub struct Multigrid {
    /// Finest first. The last has nothing but unknowns that smoothing solves.
    levels: Vec<Level>,
}

#[derive(Debug)]
struct Level {
    graph: Graph,
    aggregates: Vec<u32>,
}

impl Multigrid {
    pub fn new(links: &[[u32; 2]], matrix: Symmetric) -> Result<Self, Error> {
        let mut multigrid = Self::default();
        let mut graph = Graph::new(links, matrix);
        let mut masses = graph.diagonal.clone();
        while graph.len() > 0 {
            // A singular region ends as one unknown, whose diagonal is only rounding error.
            let is_sound = |row: usize| graph.diagonal[row] > 4.0 * f64::EPSILON * masses[row].abs();
            if let Some(row) = (0..graph.len()).find(|&row| !is_sound(row)) {
                return Err(Error::Singular { unknown: multigrid.finest_member(row) });
            }
            let (aggregates, coarse) = graph.coarsen();
            masses = sums(&aggregates, coarse.len(), &masses);
            multigrid.levels.push(Level { graph, aggregates });
            graph = coarse;
        }
        Ok(multigrid)
    }

    /// Solves in place, and returns the iterations.
    pub fn solve<const W: usize>(&self, panel: &mut Panel<W>) -> Result<usize, Error> {
        let targets = norms(panel).map(|size| size * TOLERANCE);
        let mut descent = Descent::new(panel.to_vec());
        for iterations in 0..MOST_ITERATIONS {
            if norms(&descent.residual).iter().zip(targets).all(|(&size, target)| size <= target) {
                panel.copy_from_slice(&descent.solution);
                return Ok(iterations);
            }
            descent.step(&self.levels);
        }
        Err(stalled(&descent.residual))
    }

    /// Replaces `panel` by a rough solution.
    pub fn precondition<const W: usize>(&self, panel: &mut Panel<W>) {
        let rough = cycle(&self.levels, panel);
        panel.copy_from_slice(&rough);
    }

    fn finest_member(&self, coarsest: usize) -> usize {
        self.levels.iter().rev().fold(coarsest, |row, level| {
            level.aggregates.iter().position(|&aggregate| aggregate as usize == row).unwrap_or(0)
        })
    }
}

/// The state of flexible conjugate gradients.
struct Descent<const W: usize> {
    solution: Vec<[f64; W]>,
    residual: Vec<[f64; W]>,
    /// The last direction, its product with the matrix, and the product of those two.
    direction: Vec<[f64; W]>,
    image: Vec<[f64; W]>,
    energy: [f64; W],
}

impl<const W: usize> Descent<W> {
    fn new(residual: Vec<[f64; W]>) -> Self {
        let zeros = || vec![[0.0; W]; residual.len()];
        Self { solution: zeros(), direction: Vec::new(), image: zeros(), energy: [0.0; W], residual }
    }

    fn step(&mut self, levels: &[Level]) {
        let mut direction = cycle(levels, &self.residual);
        let overlap = ratios(dots(&direction, &self.image), self.energy);
        add_multiples(&mut direction, scaled(-1.0, overlap), &self.direction);
        let graph = &levels[0].graph;
        vectorized(
            #[inline(always)]
            || {
                for (row, image) in self.image.iter_mut().enumerate() {
                    *image = scaled(-1.0, imbalance(graph, row, [0.0; W], &direction));
                }
            },
        );
        self.energy = dots(&direction, &self.image);
        let length = ratios(dots(&direction, &self.residual), self.energy);
        add_multiples(&mut self.solution, length, &direction);
        add_multiples(&mut self.residual, scaled(-1.0, length), &self.image);
        self.direction = direction;
    }
}

/// A forward Gauss-Seidel sweep, a correction from the coarser levels, and a backward sweep.
fn cycle<const W: usize>(levels: &[Level], right: &Panel<W>) -> Vec<[f64; W]> {
    let mut x = vec![[0.0; W]; right.len()];
    let Some((Level { graph, aggregates }, coarser)) = levels.split_first() else { return x };
    sweep(graph, 0..graph.len(), right, &mut x);
    if let Some(next) = coarser.first() {
        let members = || aggregates.iter().enumerate().filter(|member| *member.1 != LEFT_OUT);
        let mut residual = vec![[0.0; W]; next.graph.len()];
        vectorized(
            #[inline(always)]
            || {
                for (row, &aggregate) in members() {
                    add_scaled(&mut residual[aggregate as usize], 1.0, imbalance(graph, row, right[row], &x));
                }
            },
        );
        let mut descent = Descent::new(residual);
        descent.step(coarser);
        // A second step on a level that shrank little would make the cost grow exponentially.
        if 3 * next.graph.len() <= graph.len() {
            descent.step(coarser);
        }
        for (row, &aggregate) in members() {
            add_scaled(&mut x[row], 1.0, descent.solution[aggregate as usize]);
        }
    }
    sweep(graph, (0..graph.len()).rev(), right, &mut x);
    x
}

fn sweep<const W: usize>(
    graph: &Graph,
    rows: impl Iterator<Item = usize>,
    right: &Panel<W>,
    x: &mut Panel<W>,
) {
    vectorized(
        #[inline(always)]
        || {
            for row in rows {
                let residual = imbalance(graph, row, right[row], x);
                add_scaled(&mut x[row], 1.0 / graph.diagonal[row], residual);
            }
        },
    )
}

/// One row of `right` less the matrix times `x`.
#[inline(always)]
fn imbalance<const W: usize>(graph: &Graph, row: usize, mut right: [f64; W], x: &Panel<W>) -> [f64; W] {
    add_scaled(&mut right, -graph.diagonal[row], x[row]);
    for (neighbour, weight) in graph.row(row) {
        add_scaled(&mut right, weight, x[neighbour]);
    }
    right
}
