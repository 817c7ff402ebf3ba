//! Solves each step's matrix with a factor from a cache, refactoring only when that is cheaper than iterating.

use std::sync::Arc;

use super::equations::Equations;
use super::low_rank::{Difference, LowRank};
use super::network::Network;
use super::step::TimeStep;
use crate::sparse::{Coupling, Error, Factor, General, LANES, Pattern, SparseVector, Symmetric};

/// The relative residual of a solve that is to be as good as a direct one.
pub const EXACT: f64 = 1e-11;
/// About the iterations that a stale factor adds to an exact solve.
const STALE_ITERATIONS: f64 = 6.0;
/// The largest block of vectors to hold at once, in bytes.
pub const BLOCK_BYTES: usize = 1 << 27;

pub struct LinearSolver {
    pub pattern: Arc<Pattern>,
    network: Arc<Network>,
    cache: Vec<Factored>,
    capacity: usize,
}

/// Right-hand sides, to be replaced by the solutions.
pub struct Request<'a> {
    pub block: &'a mut [f64],
    pub width: usize,
    pub transposed: bool,
    pub tolerance: f64,
}

struct Factored {
    factor: Factor,
    storage_rate: f64,
    diagonal: Vec<f64>,
    marks: Marks,
    /// False if the factor is of a symmetric stand-in for the matrix.
    is_exact: bool,
    /// The solves that its staleness has cost.
    debt: f64,
    low_rank: Option<LowRank>,
}

/// Hashes by which a matrix is known again, without a copy of it.
#[derive(Clone, Copy, PartialEq)]
struct Marks {
    active: u64,
    links: u64,
}

impl Marks {
    fn of(equations: &Equations, network: &Network) -> Self {
        let mix = |hash: u64, word: u64| (hash.rotate_left(23) ^ word).wrapping_mul(0x9e37_79b9_7f4a_7c15);
        let inactive = equations.roles.iter().zip(1..).filter(|(role, _)| !role.is_active());
        // The entries of constant links follow from which nodes are active.
        let first = network.constant_conductances.len();
        let entries = equations.upper[first..].iter().zip(&equations.lower[first..]);
        Self {
            active: inactive.map(|(_, node)| node).fold(0, mix),
            links: entries
                .map(|(upper, lower)| upper.to_bits() ^ lower.to_bits().rotate_left(29))
                .fold(0, mix),
        }
    }
}

impl Factored {
    fn is_of(&self, equations: &Equations, marks: Marks) -> bool {
        self.marks == marks && self.diagonal == equations.diagonal
    }

    fn differs_only_among(&self, nodes: &[usize], equations: &Equations, marks: Marks) -> bool {
        let mut entries = self.diagonal.iter().zip(&equations.diagonal).enumerate();
        self.marks == marks
            && entries.all(|(node, (old, new))| old == new || nodes.binary_search(&node).is_ok())
    }
}

impl LinearSolver {
    pub fn new(network: Arc<Network>, pattern: Arc<Pattern>, cache_bytes: u64) -> Self {
        let triangles = if network.has_only_constant_links() { 1 } else { 2 };
        let each = triangles * pattern.factor_bytes() + 8 * network.node_count() as u64;
        let capacity = (cache_bytes / each.max(1)).clamp(1, 4096) as usize;
        Self { pattern, network, cache: Vec::new(), capacity }
    }

    /// The most vectors that a block should hold.
    pub fn widest_block(&self) -> usize {
        (BLOCK_BYTES / (8 * LANES * self.network.node_count().max(1))).max(1) * LANES
    }

    pub fn solve(&mut self, equations: &Equations, step: &TimeStep, request: Request) -> Result<(), Error> {
        let Request { block, width, transposed, tolerance } = request;
        let marks = Marks::of(equations, &self.network);
        // Vectors that are solved together cost about a third of one alone.
        let solves = (width as f64 / 3.0).max(1.0);
        let expected = if tolerance <= EXACT { STALE_ITERATIONS * solves } else { 0.0 };
        let coupled = self.low_rank_nodes(equations);
        let place = self.prepare(equations, step, marks, coupled.as_deref(), expected)?;
        let entry = &mut self.cache[place];
        if let Some(nodes) = coupled.filter(|nodes| entry.differs_only_among(nodes, equations, marks)) {
            let low_rank = match entry.low_rank.take().filter(|known| known.nodes == nodes) {
                Some(known) => known,
                None => LowRank::new(&entry.factor, nodes)?,
            };
            let difference = Difference { equations, factored_diagonal: &entry.diagonal, transposed };
            return entry.low_rank.insert(low_rank).solve(&entry.factor, &difference, block, width);
        }
        let is_fresh = entry.is_of(equations, marks);
        if is_fresh
            && entry.is_exact
            && !equations.is_coupled()
            && (self.pattern.is_direct() || tolerance <= EXACT)
        {
            return if transposed {
                entry.factor.solve_transposed(block, width)
            } else {
                entry.factor.solve(block, width)
            };
        }
        let iterations = iterate(&entry.factor, equations, Request { block, width, transposed, tolerance })?;
        if !is_fresh {
            let unavoidable = if equations.is_coupled() { 2 } else { 1 };
            entry.debt += iterations.saturating_sub(unavoidable) as f64 * solves;
        }
        Ok(())
    }

    /// For each of `right`, and each of `left`, the product `left' inverse right`.
    pub fn products(
        &mut self,
        equations: &Equations,
        step: &TimeStep,
        left: &[SparseVector],
        right: &[SparseVector],
    ) -> Result<Option<Vec<Vec<f64>>>, Error> {
        let can_be_exact =
            !equations.is_coupled() && (equations.is_symmetric || self.pattern.can_factor_general());
        if !can_be_exact {
            return Ok(None);
        }
        let place =
            self.prepare(equations, step, Marks::of(equations, &self.network), None, f64::INFINITY)?;
        let entry = &self.cache[place];
        entry.is_exact.then(|| entry.factor.inverse_products(left, right)).transpose()
    }

    /// The coupled nodes, if the links are constant and a dense matrix among those nodes costs less than a solve.
    fn low_rank_nodes(&self, equations: &Equations) -> Option<Vec<usize>> {
        let applies =
            equations.is_coupled() && self.network.has_only_constant_links() && self.pattern.is_direct();
        let nodes = applies.then(|| equations.coupled_nodes())?;
        ((nodes.len() as f64).powi(3) <= 16.0 * self.pattern.factor_bytes() as f64).then_some(nodes)
    }

    /// The place in the cache of the factor to use. Keeping a stale one is `expected` to cost that many solves.
    fn prepare(
        &mut self,
        equations: &Equations,
        step: &TimeStep,
        marks: Marks,
        coupled: Option<&[usize]>,
        expected: f64,
    ) -> Result<usize, Error> {
        let storage_rate = step.storage_rate();
        let found = (self.cache.iter()).position(|entry| {
            entry.storage_rate == storage_rate && (!self.network.is_linear || entry.is_of(equations, marks))
        });
        if let Some(place) = found {
            let entry = &self.cache[place];
            let is_near =
                entry.marks.active == marks.active && entry.debt + expected <= self.pattern.factor_cost();
            if is_near || entry.differs_only_among(coupled.unwrap_or_default(), equations, marks) {
                return Ok(place);
            }
        }
        // Steps come round in the same order in every run, so a full cache gives up its newest factor.
        let evicted = found.or((self.cache.len() >= self.capacity).then(|| self.cache.len() - 1));
        let (factor, is_exact) = self.factor(equations, evicted)?;
        let diagonal = equations.diagonal.clone();
        self.cache.push(Factored {
            factor,
            storage_rate,
            diagonal,
            marks,
            is_exact,
            debt: 0.0,
            low_rank: None,
        });
        Ok(self.cache.len() - 1)
    }

    /// A factor in the memory of the `evicted` one, and whether it is of the matrix itself.
    fn factor(&mut self, equations: &Equations, evicted: Option<usize>) -> Result<(Factor, bool), Error> {
        let Equations { diagonal, upper, lower, is_symmetric, .. } = equations;
        let mut old = evicted.map(|place| self.cache.remove(place).factor);
        let pattern = &self.pattern;
        let symmetric = |old: Option<Factor>, matrix: Symmetric| match old {
            Some(mut factor) => factor.refactor(matrix).map(|()| factor),
            None => Factor::new(pattern, matrix),
        };
        if *is_symmetric {
            return Ok((symmetric(old, Symmetric { diagonal, off_diagonal: upper })?, true));
        }
        if pattern.can_factor_general() {
            let matrix = General { diagonal, upper, lower, coupling: None };
            let factored = match old.take() {
                Some(mut factor) => factor.refactor_general(matrix).map(|()| factor),
                None => Factor::new_general(pattern, matrix),
            };
            if let Ok(factor) = factored {
                return Ok((factor, true));
            }
        }
        let (diagonal, off_diagonal) = symmetric_stand_in(equations, &self.network.links);
        Ok((symmetric(old, Symmetric { diagonal: &diagonal, off_diagonal: &off_diagonal })?, false))
    }
}

fn iterate(factor: &Factor, equations: &Equations, request: Request) -> Result<usize, Error> {
    let Request { block, width, transposed, tolerance } = request;
    let Equations { diagonal, upper, lower, .. } = equations;
    let couple = |x: &[f64], y: &mut [f64], width| equations.couple(transposed, x, y, width, &|node| node);
    let coupling = equations.is_coupled().then_some(&couple as Coupling);
    if transposed {
        factor.solve_near_transposed(
            General { diagonal, upper: lower, lower: upper, coupling },
            block,
            width,
            tolerance,
        )
    } else {
        factor.solve_near(General { diagonal, upper, lower, coupling }, block, width, tolerance)
    }
}

/// A positive definite matrix near a Jacobian. Links conserve water, so a column's sum is its boundaries' slope.
fn symmetric_stand_in(equations: &Equations, links: &[[u32; 2]]) -> (Vec<f64>, Vec<f64>) {
    let entries = || links.iter().zip(equations.upper.iter().zip(&equations.lower));
    let mut diagonal = equations.diagonal.clone();
    for (&[first, second], (upper, lower)) in entries() {
        diagonal[first as usize] += lower;
        diagonal[second as usize] += upper;
    }
    diagonal.iter_mut().for_each(|sum| *sum = sum.abs());
    let mut off_diagonal = Vec::with_capacity(links.len());
    for (link, (upper, lower)) in entries() {
        let conductance = (upper.abs() + lower.abs()) / 2.0;
        link.iter().for_each(|&node| diagonal[node as usize] += conductance);
        off_diagonal.push(-conductance);
    }
    (diagonal, off_diagonal)
}
