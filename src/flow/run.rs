//! The result of a simulation, and the ways to read it.

use std::sync::{Arc, OnceLock};

use super::mesh::{Mesh, wetting_threshold};
use super::step::{Setting, Snapshot};
use super::streams::Routing;
use super::{BudgetKind, BudgetTerm, Observation, Simulation, State, budget, quantity};
use crate::model::{Cell, CellStatus};
use crate::sparse::SparseVector;

/// The converged state at every time step. It needs no `Simulator` to be read.
#[derive(Debug)]
pub struct Run {
    pub(super) mesh: Arc<Mesh>,
    /// Runs share the steps before their rates first differ.
    pub(super) steps: Vec<Arc<Solved>>,
    /// The managed inflows of each period, by node.
    pub(super) managed: Vec<SparseVector>,
    has_managed_wells: bool,
    /// By step.
    budgets: OnceLock<Vec<Vec<BudgetTerm>>>,
}

/// The end of one step.
#[derive(Debug)]
pub struct Solved {
    pub heads: Vec<f64>,
    notes: Vec<Note>,
    routing: OnceLock<Routing>,
}

impl Solved {
    pub fn new(heads: Vec<f64>, notes: Vec<Note>) -> Self {
        Self { heads, notes, routing: OnceLock::new() }
    }
}

/// Something doubtful about a step, at a node.
#[derive(Clone, Copy, Debug)]
pub enum Note {
    Floating(usize),
    HeldDry(usize),
    Unconverged { node: usize, change: f64, discrepancy: f64 },
}

impl Run {
    /// One with no steps yet.
    pub(super) fn new(mesh: Arc<Mesh>, managed: Vec<SparseVector>, has_managed_wells: bool) -> Self {
        Self { mesh, steps: Vec::new(), managed, has_managed_wells, budgets: OnceLock::new() }
    }

    /// What the step at `index`, counted from the first period's start, is given.
    pub(super) fn setting(&self, index: usize) -> Setting<'_> {
        let step = &self.mesh.steps[index];
        let previous =
            index.checked_sub(1).map_or(&self.mesh.starting_heads, |before| &self.steps[before].heads);
        Setting { mesh: &self.mesh, step, previous, managed: &self.managed[step.period] }
    }

    pub(super) fn snapshot(&self, index: usize) -> Snapshot<'_> {
        self.setting(index).at(&self.steps[index].heads)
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
        let model = &self.mesh.model;
        match self.mesh.node(cell) {
            Some(node) => {
                self.steps[self.mesh.steps_of(period, period)].iter().any(|step| step.heads[node].is_nan())
            }
            None => {
                model.contains(cell)
                    && (model.status(cell) != CellStatus::Inactive
                        || wetting_threshold(model, cell).is_some())
            }
        }
    }

    /// The first case of each kind of doubt.
    pub fn warnings(&self) -> Vec<String> {
        let mut found: Vec<(usize, Note)> = Vec::new();
        for (index, step) in self.steps.iter().enumerate() {
            for note in &step.notes {
                if !found.iter().any(|(_, seen)| std::mem::discriminant(seen) == std::mem::discriminant(note))
                {
                    found.push((index, *note));
                }
            }
        }
        found.into_iter().map(|(index, note)| self.describe(index, note)).chain(self.dry_well()).collect()
    }

    fn describe(&self, index: usize, note: Note) -> String {
        let (period, step) = (self.mesh.steps[index].period + 1, self.mesh.steps[index].number + 1);
        match note {
            Note::Floating(node) => format!(
                "In stress period {period}, no boundary fixes the heads in the part of the grid around {}, so \
                 they keep the level they start from. Give that part a boundary, or make its cells inactive.",
                self.mesh.cell(node)
            ),
            Note::HeldDry(node) => format!(
                "In stress period {period}, time step {step}, {} kept drying and rewetting, and was left dry. \
                 A larger wetting threshold (WETDRY) would settle it.",
                self.mesh.cell(node)
            ),
            Note::Unconverged { node, change, discrepancy } => format!(
                "In stress period {period}, time step {step}, the head at {} still changes by {change:.1e} at \
                 each iteration, and the budget is out by {discrepancy:.2}%. The deck's limits accept that, \
                 but responses near the cell may be inexact.",
                self.mesh.cell(node)
            ),
        }
    }

    fn dry_well(&self) -> Option<String> {
        let wells = &self.mesh.model.boundaries.wells;
        (0..self.managed.len()).find_map(|period| {
            let well =
                wells.list(period).iter().find(|well| well.rate != 0.0 && self.is_dry(well.cell, period))?;
            Some(format!(
                "In stress period {}, the fixed well at {} is in a dry cell, so it does not pump. \
                 Lower its rate, or move it to a deeper layer.",
                period + 1,
                well.cell
            ))
        })
    }

    /// The state at the end of each period.
    pub fn simulation(&self) -> Simulation {
        Simulation {
            periods: (0..self.managed.len())
                .map(|period| self.state_at(self.mesh.last_step(period)))
                .collect(),
        }
    }

    /// The state at the end of one step.
    pub fn state(&self, period: usize, step: usize) -> State {
        self.state_at(self.index(period, step))
    }

    fn index(&self, period: usize, step: usize) -> usize {
        self.mesh.steps_of(period, period).start + step
    }

    fn state_at(&self, index: usize) -> State {
        State {
            time: self.mesh.steps[index].end_time,
            heads: self.mesh.spread(&self.steps[index].heads, f64::NAN),
            budget: self.budgets.get_or_init(|| self.all_budgets())[index].clone(),
            reaches: self.routing(index).flows(),
        }
    }

    fn all_budgets(&self) -> Vec<Vec<BudgetTerm>> {
        let mut budgets: Vec<Vec<BudgetTerm>> = Vec::with_capacity(self.steps.len());
        for at in (0..self.steps.len()).map(|index| self.snapshot(index)) {
            let kinds = budget::kinds(at, self.has_managed_wells);
            let mut terms: Vec<BudgetTerm> = kinds.into_iter().map(|kind| budget::term(at, kind)).collect();
            for (term, before) in terms.iter_mut().zip(budgets.last().into_iter().flatten()) {
                term.volume_in += before.volume_in;
                term.volume_out += before.volume_out;
            }
            budgets.push(terms);
        }
        budgets
    }

    /// For each budget term of one step, the flow into the aquifer at each cell.
    pub fn cell_flows(&self, period: usize, step: usize) -> Vec<(BudgetKind, Vec<f64>)> {
        let at = self.snapshot(self.index(period, step));
        let by_cell = |kind| {
            let mut flows = vec![0.0; self.mesh.model.cell_count()];
            budget::flows(at, kind, |node, flow| flows[self.mesh.cells[node] as usize] += flow);
            (kind, flows)
        };
        budget::kinds(at, self.has_managed_wells).into_iter().map(by_cell).collect()
    }

    /// Time and head at the end of every step; NaN while the cell is dry.
    pub fn hydrograph(&self, cell: Cell) -> Vec<(f64, f64)> {
        let node = self.mesh.node(cell);
        let steps = self.mesh.steps.iter().zip(&self.steps);
        steps
            .map(|(step, solved)| (step.end_time, node.map_or(f64::NAN, |node| solved.heads[node])))
            .collect()
    }
}
