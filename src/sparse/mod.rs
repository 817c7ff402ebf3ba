//! Linear solvers for the equations of a grid. Knows nothing of water.
//!
//! A *block* of `width` vectors is one slice in which the values of an unknown lie together:
//! `block[unknown * width + vector]`. A plain vector is a block of width 1.
#![allow(unused_variables)]

use std::sync::Arc;

/// Blocks are solved this many vectors at a time, so its multiples are the cheapest widths.
pub const LANES: usize = 8;

#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Error {
    /// Not positive definite: nothing fixes the level of this unknown and those linked to it.
    #[error("the matrix is singular at unknown {unknown}")]
    Singular { unknown: usize },
    /// An iteration stalled, with its largest residual at this unknown.
    #[error("the linear solver did not converge at unknown {unknown}")]
    NotConverged { unknown: usize },
    #[error("the linear solver needs {bytes} bytes")]
    TooLarge { bytes: u64 },
}

/// Counts of the work done with one pattern, by all its factors.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Work {
    pub factorizations: usize,
    /// Right-hand sides solved.
    pub solves: usize,
    /// Krylov iterations, summed over right-hand sides.
    pub iterations: usize,
}

/// Which unknowns are linked, and the plan for solving them: found once, shared by factors.
#[derive(Debug)]
pub struct Pattern {}

impl Pattern {
    /// `positions` holds each unknown's layer, row and column. `links` holds each pair of neighbours once.
    /// The solver is iterative where a direct factor would not fit in `memory_limit` bytes.
    pub fn new(
        positions: &[[u32; 3]],
        links: &[[u32; 2]],
        memory_limit: Option<u64>,
    ) -> Result<Arc<Self>, Error> {
        todo!()
    }

    /// The memory that each [`Factor`] takes.
    pub fn factor_bytes(&self) -> u64 {
        todo!()
    }

    /// About how many single solves one factorization costs: the price of refreshing a stale factor.
    pub fn factor_cost(&self) -> f64 {
        todo!()
    }

    pub fn work(&self) -> Work {
        todo!()
    }
}

/// A symmetric positive definite matrix on a pattern.
#[derive(Clone, Copy, Debug)]
pub struct Symmetric<'a> {
    pub diagonal: &'a [f64],
    /// For link `[i, j]`, the entries (i, j) and (j, i): negative or zero.
    pub off_diagonal: &'a [f64],
}

/// Called with `x`, `y` and their width; adds the product of a matrix and block `x` to block `y`.
pub type Coupling<'a> = &'a (dyn Fn(&[f64], &mut [f64], usize) + Sync);

/// Any matrix on a pattern, plus entries off it. For the transpose, swap `upper` and `lower`
/// and give the transposed coupling.
#[derive(Clone, Copy)]
pub struct General<'a> {
    pub diagonal: &'a [f64],
    /// For link `[i, j]`, the entry (i, j).
    pub upper: &'a [f64],
    /// For link `[i, j]`, the entry (j, i).
    pub lower: &'a [f64],
    pub coupling: Option<Coupling<'a>>,
}

/// The unknowns and values of a vector's nonzero entries. Repeated unknowns add up.
pub type SparseVector = Vec<(usize, f64)>;

/// What solves one symmetric matrix: its Cholesky factor, or its multigrid hierarchy.
#[derive(Debug)]
pub struct Factor {}

impl Factor {
    pub fn new(pattern: &Arc<Pattern>, matrix: Symmetric) -> Result<Self, Error> {
        todo!()
    }

    /// Takes new values in the same memory. After an error, refactor again before solving.
    pub fn refactor(&mut self, matrix: Symmetric) -> Result<(), Error> {
        todo!()
    }

    /// Replaces a block of right-hand sides by the solutions.
    pub fn solve(&self, block: &mut [f64], width: usize) -> Result<(), Error> {
        todo!()
    }

    /// The same for a `matrix` that is near the factored one, until each residual is `tolerance` times
    /// its right-hand side. Returns the most iterations that a vector took: each costs about one solve.
    pub fn solve_near(
        &self,
        matrix: General,
        block: &mut [f64],
        width: usize,
        tolerance: f64,
    ) -> Result<usize, Error> {
        todo!()
    }

    /// For each of `right`, and each of `left`, the product `left' inverse right`.
    /// Far cheaper than solving for all of either.
    pub fn inverse_products(
        &self,
        left: &[SparseVector],
        right: &[SparseVector],
    ) -> Result<Vec<Vec<f64>>, Error> {
        todo!()
    }
}
