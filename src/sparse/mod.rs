//! Linear solvers for the equations of a network. Knows nothing of water.
//!
//! A *block* of `width` vectors is one slice in which the values of an unknown lie together:
//! `block[unknown * width + vector]`. A plain vector is a block of width 1.

mod aggregation;
mod dense;
mod factor;
mod gmres;
mod multifrontal;
mod multigrid;
mod ordering;
mod panel;
mod parallel;
mod pattern;
mod scratch;
mod substitution;
mod tree;
mod watch;

pub use factor::Factor;
pub(crate) use panel::{add_scaled, vectorized};
pub use parallel::threads;
pub use pattern::Pattern;
pub use watch::{Task, watch_tasks};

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
    /// Krylov iterations: each block's count times its width.
    pub iterations: usize,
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

impl<'a> From<Symmetric<'a>> for General<'a> {
    fn from(Symmetric { diagonal, off_diagonal }: Symmetric<'a>) -> Self {
        Self { diagonal, upper: off_diagonal, lower: off_diagonal, coupling: None }
    }
}

/// The unknowns and values of a vector's nonzero entries. Repeated unknowns add up.
pub type SparseVector = Vec<(usize, f64)>;
