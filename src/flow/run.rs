//! The result of a simulation, and the ways to read it.

use std::sync::{Arc, OnceLock};

use super::network::Network;
use super::step::{Setting, Snapshot};
use super::streams::{Percolation, Routing};
use super::{BudgetKind, BudgetTerm, Observation, Simulation, State, budget, quantity};
use crate::model::Cell;
use crate::sparse::SparseVector;

/// The converged state at every time step. It needs no `Simulator` to be read.
#[derive(Debug)]
pub struct Run {
    pub(super) network: Arc<Network>,
    /// Runs share the steps before their rates first differ.
    pub(super) steps: Vec<Arc<Solved>>,
    /// The managed inflows of each period, by node.
    pub(super) managed: Vec<SparseVector>,
    has_managed_wells: bool,
    /// By step.
    budgets: OnceLock<Vec<Budgets>>,
}

/// The end of one step.
#[derive(Debug)]
pub struct Solved {
    /// None once they are forgotten: see [`history`](super::history).
    pub heads: Option<Vec<f64>>,
    pub notes: Vec<Note>,
    /// From each unsaturated zone.
    pub recharges: Vec<f64>,
    routing: OnceLock<Routing>,
    /// With the volumes of this step alone.
    budget: OnceLock<Budgets>,
}

#[derive(Clone, Debug)]
struct Budgets {
    whole: Vec<BudgetTerm>,
    grids: Vec<Vec<BudgetTerm>>,
}

impl Budgets {
    fn all(&mut self) -> impl Iterator<Item = &mut Vec<BudgetTerm>> {
        [&mut self.whole].into_iter().chain(&mut self.grids)
    }
}

impl Solved {
    pub fn new(notes: Vec<Note>) -> Self {
        Self { heads: None, notes, recharges: Vec::new(), routing: OnceLock::new(), budget: OnceLock::new() }
    }

    pub fn with(self, heads: Vec<f64>) -> Self {
        Self { heads: Some(heads), ..self }
    }

    /// A linear step has it from the start, so it outlives the heads.
    pub fn budget(&self, at: Snapshot) -> &[BudgetTerm] {
        &self.budgets(at).whole
    }

    fn budgets(&self, at: Snapshot) -> &Budgets {
        self.budget.get_or_init(|| Budgets { whole: budget::terms(at), grids: budget::grid_terms(at) })
    }
}

/// Something doubtful about a step, at a node.
#[derive(Clone, Copy, Debug)]
pub enum Note {
    Floating(usize),
    Isolated(usize),
    HeldDry(usize),
    Unconverged { node: usize, change: f64, discrepancy: f64 },
}

impl Run {
    /// One with no steps yet.
    pub(super) fn new(network: Arc<Network>, managed: Vec<SparseVector>, has_managed_wells: bool) -> Self {
        Self { network, steps: Vec::new(), managed, has_managed_wells, budgets: OnceLock::new() }
    }

    /// What the step at `index`, counted from the first period's start, is given.
    pub(super) fn setting(&self, index: usize) -> Setting<'_> {
        let step = &self.network.steps[index];
        let previous =
            index.checked_sub(1).map_or(&self.network.starting_heads[..], |before| self.heads(before));
        let percolation = Percolation::Gave(self.steps.get(index).map_or(&[], |solved| &solved.recharges));
        Setting { network: &self.network, step, previous, managed: &self.managed[step.period], percolation }
    }

    pub(super) fn snapshot(&self, index: usize) -> Snapshot<'_> {
        self.setting(index).at(self.heads(index))
    }

    /// Where a linear model has forgotten a step's heads, those of its period's end stand in. They give the
    /// same matrix, and changes of storage that add up to the same.
    pub(super) fn heads(&self, index: usize) -> &[f64] {
        let kept = |index: usize| self.steps[index].heads.as_deref();
        (kept(index).or_else(|| kept(self.network.last_step(self.network.steps[index].period))))
            .expect("a period's last step keeps its heads")
    }

    /// The heads of each step of `period` that has kept them.
    pub(super) fn heads_of(&self, period: usize) -> impl Iterator<Item = &[f64]> {
        self.steps[self.network.steps_of(period, period)].iter().filter_map(|step| step.heads.as_deref())
    }

    pub(super) fn routing(&self, index: usize) -> &Routing {
        self.steps[index].routing.get_or_init(|| Routing::at(self.snapshot(index)))
    }

    /// None if a head that it needs is dry or inactive.
    pub fn observe(&self, observation: &Observation) -> Option<f64> {
        observation.terms.iter().map(|(term, weight)| Some(weight * quantity::value(self, term)?)).sum()
    }

    /// Whether `cell` is dry at any step of `period`.
    pub fn is_dry(&self, cell: Cell, period: usize) -> bool {
        self.network
            .node(cell)
            .map_or(self.network.numbering.is_dropped(cell), |node| self.is_node_dry(node, period))
    }

    pub(super) fn is_node_dry(&self, node: usize, period: usize) -> bool {
        self.heads_of(period).any(|heads| heads[node].is_nan())
    }

    /// The state at the end of each period.
    pub fn simulation(&self) -> Simulation {
        Simulation {
            periods: (0..self.managed.len())
                .map(|period| self.state_at(self.network.last_step(period)))
                .collect(),
        }
    }

    /// The state at the end of one step: the last of its period, or one that output control names.
    pub fn state(&self, period: usize, step: usize) -> State {
        self.state_at(self.index(period, step))
    }

    fn index(&self, period: usize, step: usize) -> usize {
        self.network.steps_of(period, period).start + step
    }

    fn state_at(&self, index: usize) -> State {
        let Budgets { whole, grids } = self.budgets.get_or_init(|| self.all_budgets())[index].clone();
        State {
            time: self.network.steps[index].end_time,
            heads: self.network.numbering.spread(self.heads(index), f64::NAN),
            budget: whole,
            grid_budgets: grids,
            reaches: self.routing(index).flows(),
            bores: self.bore_flows(index),
        }
    }

    fn all_budgets(&self) -> Vec<Budgets> {
        let mut all: Vec<Budgets> = Vec::with_capacity(self.steps.len());
        for (index, step) in self.steps.iter().enumerate() {
            let mut budgets = step.budgets(self.snapshot(index)).clone();
            for terms in budgets.all() {
                terms.retain(|term| self.has_managed_wells || term.kind != BudgetKind::ManagedWells);
            }
            for (term, before) in
                budgets.all().flatten().zip(all.last_mut().into_iter().flat_map(Budgets::all).flatten())
            {
                term.volume_in += before.volume_in;
                term.volume_out += before.volume_out;
            }
            all.push(budgets);
        }
        all
    }

    /// For each budget term of one step, the flow into the aquifer at each cell.
    pub fn cell_flows(&self, period: usize, step: usize) -> Vec<(BudgetKind, Vec<f64>)> {
        let at = self.snapshot(self.index(period, step));
        let by_cell = |kind| {
            let mut flows = vec![0.0; self.network.numbering.cell_count()];
            budget::flows(at, kind, |node, flow| flows[self.network.numbering.cells[node] as usize] += flow);
            (kind, flows)
        };
        let other_grids = (self.network.numbering.grids.len() > 1).then_some(BudgetKind::OtherGrids);
        budget::kinds(at, self.has_managed_wells).into_iter().chain(other_grids).map(by_cell).collect()
    }

    /// Time and head at the end of every step that has kept its heads; NaN while the cell is dry.
    pub fn hydrograph(&self, cell: Cell) -> Vec<(f64, f64)> {
        let node = self.network.node(cell);
        let steps = self.network.steps.iter().zip(&self.steps);
        let kept = steps.filter_map(|(step, solved)| Some((step.end_time, solved.heads.as_ref()?)));
        kept.map(|(time, heads)| (time, node.map_or(f64::NAN, |node| heads[node]))).collect()
    }
}
