//! What branching on each binary column has done to the objective so far, as a guide to the next choice.

use super::simplex::Simplex;
use super::{Basis, Status};

/// Fixing a column whose value is `fraction`.
#[derive(Clone, Copy)]
pub struct Branch {
    pub column: usize,
    pub fraction: f64,
    pub value: bool,
}

impl Branch {
    /// Toward 0 and toward 1.
    pub fn both((column, fraction): (usize, f64)) -> [Self; 2] {
        [false, true].map(|value| Self { column, fraction, value })
    }

    fn distance(self) -> f64 {
        if self.value { 1.0 - self.fraction } else { self.fraction }
    }
}

/// Rises of the objective per unit of distance.
#[derive(Clone, Copy, Default)]
struct Tally {
    total: f64,
    count: usize,
}

pub struct Pseudocosts {
    /// By column, toward 0 and toward 1.
    tallies: Vec<[Tally; 2]>,
    /// Of all columns together.
    overall: [Tally; 2],
}

impl Pseudocosts {
    pub fn new(columns: usize) -> Self {
        Self { tallies: vec![Default::default(); columns], overall: Default::default() }
    }

    fn tally(&self, branch: Branch) -> Tally {
        self.tallies[branch.column][usize::from(branch.value)]
    }

    pub fn record(&mut self, branch: Branch, rise: f64) {
        for tallies in [&mut self.tallies[branch.column], &mut self.overall] {
            let tally = &mut tallies[usize::from(branch.value)];
            tally.total += rise.max(0.0) / branch.distance().max(1e-6);
            tally.count += 1;
        }
    }

    /// How often the branch has been taken or tried.
    pub fn count(&self, branch: Branch) -> usize {
        self.tally(branch).count
    }

    /// The rise to expect. A column that has not been tried counts as an average one.
    pub fn estimate(&self, branch: Branch) -> f64 {
        let Tally { total, count } =
            if self.count(branch) > 0 { self.tally(branch) } else { self.overall[usize::from(branch.value)] };
        (total / count.max(1) as f64).max(1e-9) * branch.distance()
    }

    /// Solves each branch that has never been tried, which can shrink the tree tenfold. The simplex
    /// must be at `basis`, with the cost `objective`; it is left at that basis, but unsolved.
    pub fn probe(
        &mut self,
        simplex: &mut Simplex,
        fractions: &[(usize, f64)],
        basis: &Basis,
        objective: f64,
    ) {
        for branch in fractions.iter().copied().flat_map(Branch::both) {
            if self.tally(branch).count > 0 {
                continue;
            }
            simplex.set_bounds(branch.column, (branch.value.into(), branch.value.into()));
            let rise = match simplex.solve() {
                Status::Optimal => simplex.cost() - objective,
                // A branch that ends at once is as welcome as one that costs dearly.
                _ => 0.1 * objective.abs(),
            };
            self.record(branch, rise);
            simplex.set_bounds(branch.column, (0.0, 1.0));
            simplex.load(basis);
        }
    }

    /// The branches of the column that promises to raise the bound most on both sides.
    pub fn choose(&self, fractions: &[(usize, f64)]) -> Option<[Branch; 2]> {
        let merit = |&[down, up]: &[Branch; 2]| self.estimate(down) * self.estimate(up);
        fractions.iter().copied().map(Branch::both).max_by(|a, b| merit(a).total_cmp(&merit(b)))
    }
}
