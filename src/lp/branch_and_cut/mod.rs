//! Branch and cut: presolve, rounds of cuts at the root, and a tree with heuristics along the way.
//!
//! It works on a model and tableaus of its own, built for speed. Each solution that it finds is settled
//! by the simplex on the program as given, and each bound that it relies on is proved from the rows.

mod branching;
mod cuts;
mod dominance;
mod dual;
mod heuristics;
mod model;
mod presolve;
mod relaxation;
mod root;
mod rounding;
mod subproblem;
mod tableau;
mod tree;

use dominance::Ranking;
use heuristics::Schedule;
use model::Model;
use presolve::{Presolved, cost_step};
use relaxation::Proof;
use tableau::Tableau;
use tree::Tree;

use super::ledger::Ledger;
use super::pseudocosts::Pseudocosts;
use super::simplex::Simplex;
use super::switches::Switches;
use super::{Options, Verdict};

/// The root's relaxation gave no bound, as when it is unbounded. The plain tree must decide.
pub struct NoBound;

/// Costs here are the model's: scaled and minimized.
struct Search<'a, 'p, 'l> {
    simplex: &'a mut Simplex<'p>,
    ledger: &'a mut Ledger<'l>,
    switches: Switches,
    model: Model,
    ranking: Ranking,
    pseudocosts: Pseudocosts,
    max_pivots: usize,
    /// A heuristic is searching part of the tree, and proves nothing.
    is_guessing: bool,
    /// Subproblems solved, with those of heuristics.
    work: usize,
    schedule: Schedule,
}

pub fn search(simplex: &mut Simplex, ledger: &mut Ledger, options: Options) -> Result<(), NoBound> {
    let program = simplex.program;
    let model = Model::new(Presolved::new(program, f64::INFINITY));
    ledger.cost_step = cost_step(program);
    let mut search = Search {
        switches: Switches::new(simplex),
        ranking: Ranking::new(&model),
        pseudocosts: Pseudocosts::new(program.columns.len()),
        max_pivots: options.max_pivots,
        is_guessing: false,
        work: 0,
        schedule: Schedule::default(),
        simplex,
        ledger,
        model,
    };
    if let Some(start) = options.start.filter(|start| start.choices.len() == search.model.binaries.len()) {
        // Whatever keeps it from being settled, the search will meet too.
        search.offer(&start.choices).ok();
    }
    let (mut root, mut proof) = search.relax_root()?;
    if search.model.has_loose_ties {
        // What a first solution costs is a limit on maximums that stand for none.
        search.guess_from_relaxation(&root);
        search.ledger.discard(search.ledger.cutoff);
        search.model = Model::new(Presolved::new(program, search.ledger.cutoff));
        search.ranking = Ranking::new(&search.model);
        (root, proof) = search.relax_root()?;
    }
    let proof = search.strengthen(&mut root, proof);
    search.explore_tree(root, &proof);
    Ok(())
}

impl Search<'_, '_, '_> {
    fn explore_tree(&mut self, root: Tableau, proof: &Proof) {
        let (mut tree, mut cutoff) = (Tree::new(root, proof.bound), self.cutoff());
        while !self.ledger.is_stopped() && self.advance(&mut tree) {
            if !tree.is_diving && tree.least() < self.cutoff() {
                self.guess_if_due(&tree);
            }
            if self.cutoff() < cutoff {
                cutoff = self.cutoff();
                self.fix_by_penalties(&mut tree.root, proof);
                tree.root = tree.root.compacted(&self.model, f64::INFINITY);
            }
        }
        self.ledger.raise_bound(tree.least() * self.model.cost_unit);
        if self.ledger.subproblems == 0 && proof.bound >= self.cutoff() {
            let verdict = if self.ledger.best.is_some() { Verdict::NewBest } else { Verdict::Infeasible };
            self.ledger.close(
                None,
                proof.bound.is_finite().then_some(proof.bound * self.model.cost_unit),
                verdict,
            );
        }
    }

    fn cutoff(&self) -> f64 {
        self.ledger.cutoff / self.model.cost_unit
    }

    /// Whether solutions that cost `bound` or more are of no use. If so they are noted as passed over.
    fn closes(&mut self, bound: f64) -> bool {
        let closes = bound >= self.cutoff();
        if closes && !self.is_guessing {
            self.ledger.discard(bound * self.model.cost_unit);
        }
        closes
    }
}
