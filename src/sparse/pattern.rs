//! The choice between a direct and an iterative solver, made from the pattern before any large allocation.

use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

use super::ordering::dissect;
use super::scratch::Scratch;
use super::tree::Tree;
use super::{Error, Task, Work};

const DEFAULT_MEMORY_LIMIT: u64 = 6 << 30;
/// For each unknown: all levels of a multigrid, and the vectors of one panel's iteration.
const MULTIGRID_BYTES: u64 = 200;
const ITERATION_BYTES: u64 = 500;
/// The entries that each level of dissection adds to a factor, for each unknown of a single layer.
const FILL_PER_LEVEL: u64 = 4;
/// Past this many multiplications for each unknown, factoring takes longer than hundreds of iterative solves.
const DEAREST_FACTOR: f64 = 4e6;

/// Which unknowns are linked, and the plan for solving them: found once, shared by factors.
#[derive(Debug)]
pub struct Pattern {
    pub(super) unknowns: usize,
    pub(super) links: Arc<[[u32; 2]]>,
    /// None if the solver is iterative.
    pub(super) tree: Option<Arc<Tree>>,
    pub(super) counters: Counters,
    pub(super) scratch: Scratch,
    can_factor_general: bool,
}

#[derive(Debug, Default)]
pub(super) struct Counters {
    pub factorizations: Counter,
    pub solves: Counter,
    pub iterations: Counter,
}

#[derive(Debug, Default)]
pub(super) struct Counter(AtomicUsize);

impl Counter {
    pub fn add(&self, count: usize) {
        self.0.fetch_add(count, Ordering::Relaxed);
    }

    fn get(&self) -> usize {
        self.0.load(Ordering::Relaxed)
    }
}

impl Pattern {
    /// `links` holds any pairs of different unknowns, in either order. The entries of a repeated pair add up.
    /// `lattice` is a hint that speeds the ordering: the layer, row and column of the first unknowns, if any.
    /// The solver is iterative where a direct factor would not fit in `memory_limit` bytes.
    pub fn new(
        unknowns: usize,
        links: &[[u32; 2]],
        lattice: &[[u32; 3]],
        memory_limit: Option<u64>,
    ) -> Result<Arc<Self>, Error> {
        let is_pair = |&[i, j]: &[u32; 2]| i != j && (i.max(j) as usize) < unknowns;
        assert!(links.iter().all(is_pair), "a link joins two different unknowns");
        assert!(lattice.len() <= unknowns, "only unknowns have positions");
        let limit = Self::allowance(memory_limit);
        let tree = Task::Ordering.run(|| Tree::new(dissect(unknowns, links, lattice), links));
        let direct_bytes = 8 * (tree.factor_len() + tree.scratch_len());
        let iterative_bytes = unknowns as u64 * (MULTIGRID_BYTES + ITERATION_BYTES);
        if direct_bytes.min(iterative_bytes) > limit {
            return Err(Error::TooLarge { bytes: direct_bytes.min(iterative_bytes) });
        }
        let is_quick = tree.root().subtree_multiplications <= DEAREST_FACTOR * unknowns as f64;
        // No one allocation may take more than half of the address space.
        let is_direct = direct_bytes <= limit.min(isize::MAX as u64) && (is_quick || iterative_bytes > limit);
        Ok(Arc::new(Self {
            unknowns,
            links: links.into(),
            tree: is_direct.then(|| Arc::new(tree)),
            counters: Counters::default(),
            scratch: Scratch::default(),
            can_factor_general: is_direct && 2 * direct_bytes <= limit,
        }))
    }

    /// The same ordering with counts of its own, if these are the unknowns and links that it was found for.
    pub fn shared(&self, unknowns: usize, links: &[[u32; 2]]) -> Option<Arc<Self>> {
        (unknowns == self.unknowns && *links == *self.links).then(|| {
            let (links, tree) = (self.links.clone(), self.tree.clone());
            Arc::new(Self {
                links,
                tree,
                counters: Counters::default(),
                scratch: Scratch::default(),
                ..*self
            })
        })
    }

    /// The memory that one factor and its making or use take.
    pub fn working_bytes(&self) -> u64 {
        let iterative = self.unknowns as u64 * (MULTIGRID_BYTES + ITERATION_BYTES);
        self.tree.as_ref().map_or(iterative, |tree| 8 * (tree.factor_len() + tree.scratch_len()))
    }

    /// The memory that a solver may use.
    pub fn allowance(memory_limit: Option<u64>) -> u64 {
        memory_limit.unwrap_or(DEFAULT_MEMORY_LIMIT).min(usize::MAX as u64)
    }

    /// A low estimate of what a lattice `width` unknowns across and `depth` deep needs, made without ordering it.
    pub fn least_bytes(unknowns: u64, width: u64, depth: u64) -> u64 {
        // Nested dissection fills in alike at each of its levels.
        let entries = FILL_PER_LEVEL * width.min(depth).max(1) * u64::from(width.max(1).ilog2());
        unknowns * (8 * entries).min(MULTIGRID_BYTES + ITERATION_BYTES)
    }

    pub fn is_direct(&self) -> bool {
        self.tree.is_some()
    }

    /// Whether there is room to factor a nonsymmetric matrix, which takes twice the memory and time.
    pub fn can_factor_general(&self) -> bool {
        self.can_factor_general
    }

    /// The memory that the [`Factor`](super::Factor) of a symmetric matrix takes.
    pub fn factor_bytes(&self) -> u64 {
        self.tree.as_ref().map_or(self.unknowns as u64 * MULTIGRID_BYTES, |tree| 8 * tree.factor_len())
    }

    /// The multiplications in factoring a symmetric matrix, if the solver is direct.
    pub fn factor_multiplications(&self) -> Option<f64> {
        self.tree.as_ref().map(|tree| tree.root().subtree_multiplications)
    }

    /// About how many single solves one factorization costs: the price of refreshing a stale factor.
    pub fn factor_cost(&self) -> f64 {
        // Dense products run some twenty times faster than a solve; assembling fronts costs the rest.
        let products = |tree: &Tree| tree.root().subtree_multiplications / self.solve_cost().max(1.0) / 20.0;
        8.0 + self.tree.as_deref().map_or(0.0, products)
    }

    pub fn work(&self) -> Work {
        let Counters { factorizations, solves, iterations } = &self.counters;
        Work { factorizations: factorizations.get(), solves: solves.get(), iterations: iterations.get() }
    }

    /// About the multiplications in solving one vector.
    pub(super) fn solve_cost(&self) -> f64 {
        self.tree.as_ref().map_or(1e3 * self.unknowns as f64, |tree| 2.0 * tree.factor_len() as f64)
    }
}
