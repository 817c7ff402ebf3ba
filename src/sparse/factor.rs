//! One face for the direct and the iterative solver.

use std::sync::Arc;

use super::gmres::Gmres;
use super::multigrid::Multigrid;
use super::panel::{Panel, PanelSolver, load_sparse, solve_block, sparse_products};
use super::substitution::Triangles;
use super::{Error, General, LANES, Pattern, SparseVector, Symmetric, Task, multifrontal, parallel};

/// What solves one matrix: its triangular factors, or its multigrid hierarchy.
#[derive(Debug)]
pub struct Factor {
    pattern: Arc<Pattern>,
    lower: Vec<f64>,
    /// Empty if the matrix is symmetric.
    upper: Vec<f64>,
    /// In place of the triangles, if the pattern has no plan for them.
    multigrid: Multigrid,
}

impl Factor {
    pub fn new(pattern: &Arc<Pattern>, matrix: Symmetric) -> Result<Self, Error> {
        let mut factor = Self::empty(pattern);
        factor.refactor(matrix).map(|()| factor)
    }

    /// See [`Self::refactor_general`].
    pub fn new_general(pattern: &Arc<Pattern>, matrix: General) -> Result<Self, Error> {
        let mut factor = Self::empty(pattern);
        factor.refactor_general(matrix).map(|()| factor)
    }

    /// Takes new values in the same memory. After an error, refactor again before solving.
    pub fn refactor(&mut self, matrix: Symmetric) -> Result<(), Error> {
        self.pattern.counters.factorizations.add(1);
        self.upper.clear();
        let Some(tree) = &self.pattern.tree else {
            // The old levels go first, to make room.
            self.multigrid = Multigrid::default();
            self.multigrid = Task::Factoring.run(|| Multigrid::new(&self.pattern.links, matrix))?;
            return Ok(());
        };
        multifrontal::factor(tree, matrix.into(), [allocated(&mut self.lower, tree.factor_len())])
    }

    /// Factors `matrix` without its coupling. It is too large unless [`Pattern::can_factor_general`].
    pub fn refactor_general(&mut self, matrix: General) -> Result<(), Error> {
        let Some(tree) = self.pattern.tree.as_ref().filter(|_| self.pattern.can_factor_general()) else {
            return Err(Error::TooLarge { bytes: 2 * self.pattern.factor_bytes() });
        };
        self.pattern.counters.factorizations.add(1);
        let triangles = [&mut self.lower, &mut self.upper].map(|values| allocated(values, tree.factor_len()));
        multifrontal::factor(tree, matrix, triangles)
    }

    /// Replaces a block of right-hand sides by the solutions.
    pub fn solve(&self, block: &mut [f64], width: usize) -> Result<(), Error> {
        self.run(&self.inverse(false), block, width).map(drop)
    }

    pub fn solve_transposed(&self, block: &mut [f64], width: usize) -> Result<(), Error> {
        self.run(&self.inverse(true), block, width).map(drop)
    }

    /// Solves a `matrix` that is near the factored one, until each residual is `tolerance` times
    /// its right-hand side. Returns the most iterations that a vector took: each costs about one solve.
    pub fn solve_near(
        &self,
        matrix: General,
        block: &mut [f64],
        width: usize,
        tolerance: f64,
    ) -> Result<usize, Error> {
        self.run(&self.near(matrix, false, tolerance), block, width)
    }

    /// The same for a `matrix` that is near the transpose of the factored one.
    pub fn solve_near_transposed(
        &self,
        matrix: General,
        block: &mut [f64],
        width: usize,
        tolerance: f64,
    ) -> Result<usize, Error> {
        self.run(&self.near(matrix, true, tolerance), block, width)
    }

    /// For each of `right`, and each of `left`, the product `left' inverse right`.
    /// Only the shorter list is solved for, and only where the other has entries.
    pub fn inverse_products(
        &self,
        left: &[SparseVector],
        right: &[SparseVector],
    ) -> Result<Vec<Vec<f64>>, Error> {
        self.pattern.counters.solves.add(left.len().min(right.len()));
        if right.len() <= left.len() {
            return self.inverse(false).products(left, right);
        }
        let by_left = self.inverse(true).products(right, left)?;
        Ok((0..right.len()).map(|at| by_left.iter().map(|products| products[at]).collect()).collect())
    }

    fn empty(pattern: &Arc<Pattern>) -> Self {
        Self {
            pattern: pattern.clone(),
            lower: Vec::new(),
            upper: Vec::new(),
            multigrid: Multigrid::default(),
        }
    }

    fn inverse(&self, transposed: bool) -> Inverse<'_> {
        let Some(tree) = &self.pattern.tree else {
            return Inverse::Iterative(&self.multigrid, &self.pattern);
        };
        let upper = if self.upper.is_empty() { &self.lower } else { &self.upper };
        let triangles = Triangles { tree, scratch: &self.pattern.scratch, lower: &self.lower, upper };
        Inverse::Direct(if transposed { triangles.transposed() } else { triangles })
    }

    fn near<'a>(&'a self, matrix: General<'a>, transposed: bool, tolerance: f64) -> Near<'a> {
        let gmres = Gmres { links: &self.pattern.links, matrix, tolerance };
        Near { pattern: &self.pattern, inverse: self.inverse(transposed), gmres }
    }

    fn run(&self, solver: &impl PanelSolver, block: &mut [f64], width: usize) -> Result<usize, Error> {
        assert_eq!(block.len(), self.pattern.unknowns * width, "a block holds whole vectors");
        let iterations = solve_block(solver, block, width, &self.pattern)?;
        self.pattern.counters.solves.add(width);
        self.pattern.counters.iterations.add(iterations * width);
        Ok(iterations)
    }
}

fn allocated(values: &mut Vec<f64>, len: u64) -> &mut [f64] {
    if values.capacity() == 0 {
        // Pages that come zeroed are first touched by the threads that fill them.
        *values = vec![0.0; len as usize];
    }
    values.resize(len as usize, 0.0);
    values
}

#[derive(Clone, Copy)]
enum Inverse<'a> {
    Direct(Triangles<'a>),
    Iterative(&'a Multigrid, &'a Pattern),
}

impl Inverse<'_> {
    fn precondition<const W: usize>(self, panel: &mut Panel<W>) {
        match self {
            Self::Direct(triangles) => triangles.solve(panel),
            Self::Iterative(multigrid, _) => multigrid.precondition(panel),
        }
    }

    fn products(self, left: &[SparseVector], right: &[SparseVector]) -> Result<Vec<Vec<f64>>, Error> {
        let (multigrid, pattern) = match self {
            Self::Direct(triangles) => return Ok(triangles.inverse_products(left, right)),
            Self::Iterative(multigrid, pattern) => (multigrid, pattern),
        };
        let panels = parallel::map(parallel::pays(pattern.solve_cost()), right.chunks(LANES), |vectors| {
            pattern.scratch.lend(pattern.unknowns, |panel| {
                load_sparse(panel, vectors, |unknown| unknown);
                pattern.counters.iterations.add(vectors.len() * multigrid.solve(panel)?);
                Ok(sparse_products(left, panel, vectors.len(), |unknown| unknown))
            })
        });
        Ok(panels.into_iter().collect::<Result<Vec<_>, Error>>()?.into_iter().flatten().collect())
    }
}

impl PanelSolver for Inverse<'_> {
    fn solve_panel<const W: usize>(&self, panel: &mut Panel<W>) -> Result<usize, Error> {
        match self {
            Self::Direct(triangles) => triangles.solve_ranked(panel),
            Self::Iterative(multigrid, _) => return multigrid.solve(panel),
        }
        Ok(0)
    }

    fn rows(&self) -> Option<&[u32]> {
        match self {
            Self::Direct(triangles) => Some(&triangles.tree.ranks),
            Self::Iterative(..) => None,
        }
    }
}

struct Near<'a> {
    pattern: &'a Arc<Pattern>,
    inverse: Inverse<'a>,
    gmres: Gmres<'a>,
}

impl PanelSolver for Near<'_> {
    fn solve_panel<const W: usize>(&self, panel: &mut Panel<W>) -> Result<usize, Error> {
        /// Reported for a panel that needed its own factor, so that the caller refreshes the stale one.
        const STALLED_ITERATIONS: usize = 100;
        let solve = |inverse: Inverse, panel: &mut Panel<W>| {
            self.gmres.solve(panel, &|panel| inverse.precondition(panel))
        };
        solve(self.inverse, panel).or_else(|stall| {
            let exact = Factor::new_general(self.pattern, self.gmres.matrix).map_err(|_| stall)?;
            Ok(STALLED_ITERATIONS + solve(exact.inverse(false), panel)?)
        })
    }
}
