//! Derivatives of the converged equations by the managed rates.
//!
//! A step's heads change by `Jacobian⁻¹ (storage × change at the step's start + change of inflow)`.

mod plan;
mod sweep;

use std::collections::{BTreeMap, HashMap};

use plan::{Plan, Pulse, Timeline};
use sweep::Block;

use super::equations::{Equations, Linearization};
use super::solver::LinearSolver;
use super::step::{Setting, TimeStep};
use super::vectors::add_scaled;
use super::{Failure, Observation, Progress, Run, Source, quantity};
use crate::sparse::SparseVector;

/// The equations of every step of a run, made as they are needed.
pub struct Linearized<'a> {
    run: &'a Run,
    solver: &'a mut LinearSolver,
    equations: &'a mut Equations,
    /// By step: equal where the matrices are.
    matrices: Vec<usize>,
    /// The one that `equations` holds.
    assembled: Option<usize>,
    /// By period, the nodes that sources feed.
    fed: Vec<Vec<usize>>,
}

impl<'a> Linearized<'a> {
    pub fn new(run: &'a Run, solver: &'a mut LinearSolver, equations: &'a mut Equations) -> Self {
        let matrices =
            if run.network.is_linear { linear_matrices(run) } else { (0..run.steps.len()).collect() };
        Self { run, solver, equations, matrices, assembled: None, fed: vec![Vec::new(); run.managed.len()] }
    }

    pub fn derivatives(
        mut self,
        sources: &[Source],
        observations: &[Observation],
        progress: Progress,
    ) -> Result<Vec<Vec<f64>>, Failure> {
        let network = &self.run.network;
        let inflows: Vec<SparseVector> = sources.iter().map(|source| network.inflows(source)).collect();
        let gradients: Vec<_> = observations.iter().map(|observation| self.gradient(observation)).collect();
        let (mut causes, mut effects) = (Vec::new(), Vec::new());
        for (owner, (source, vector)) in sources.iter().zip(&inflows).enumerate() {
            for &period in &source.periods {
                causes.push(Pulse { owner, span: network.steps_of(period, period), vector });
                self.fed[period].extend(vector.iter().map(|entry| entry.0));
            }
        }
        for (owner, gradient) in gradients.iter().enumerate() {
            effects.extend(gradient.iter().map(|(&step, vector)| Pulse {
                owner,
                span: step..step + 1,
                vector,
            }));
        }
        let forward = Plan::new(self.timeline(false), &causes, &effects);
        let adjoint = Plan::new(self.timeline(true), &effects, &causes);
        let plan = if adjoint.cost < forward.cost { adjoint } else { forward };

        let mut derivatives = vec![vec![0.0; observations.len()]; sources.len()];
        let mut record = |pusher: usize, reader: usize, part: f64| {
            let (source, observation) =
                if plan.timeline.is_backward { (reader, pusher) } else { (pusher, reader) };
            derivatives[source][observation] += part;
        };
        let mut solved = 0;
        let mut report = |vectors: usize| {
            solved += vectors;
            Failure::if_cancelled(progress(solved as f64 / plan.cost.max(solved) as f64))
        };
        for columns in plan.columns.chunks(self.solver.widest_block()) {
            self.sweep(&plan, columns, &mut record, &mut report)?;
        }
        Ok(derivatives)
    }

    pub fn sensitivity(
        mut self,
        observation: &Observation,
        periods: &[usize],
        progress: Progress,
    ) -> Result<Vec<f64>, Failure> {
        let (run, timeline, gradient) = (self.run, self.timeline(true), self.gradient(observation));
        let is_fed = |index: usize| periods.contains(&run.network.steps[index].period);
        let first = (0..timeline.len()).find(|&index| is_fed(index)).unwrap_or(timeline.len());
        let mut sums = vec![0.0; run.network.node_count()];
        let mut block = Block::new(1);
        for index in (first..timeline.len()).rev() {
            let position = timeline.step(index);
            Failure::if_cancelled(progress(position as f64 / (timeline.len() - first) as f64))?;
            let push = gradient.get(&index).map(|vector| (0, vector));
            self.advance(&mut block, &timeline, position, push.as_slice())?;
            if is_fed(index) {
                add_scaled(&mut sums, 1.0, &block.values);
                let dry = sums.iter_mut().zip(run.heads(index)).filter(|(_, head)| head.is_nan());
                dry.for_each(|(sum, _)| *sum = f64::NAN);
            }
        }
        Ok(run.network.numbering.spread(&sums, f64::NAN))
    }

    fn timeline(&self, is_backward: bool) -> Timeline {
        let remembers_from =
            self.run.network.packages.iter().filter_map(|member| member.package.remembers_from()).min();
        let carries =
            |step: &TimeStep| !step.steady || remembers_from.is_some_and(|period| step.period >= period);
        Timeline::new(
            is_backward,
            self.matrices.clone(),
            self.run.network.steps.iter().map(carries).collect(),
        )
    }

    /// The observation's derivatives by the heads, for each step where it has any.
    fn gradient(&self, observation: &Observation) -> BTreeMap<usize, SparseVector> {
        let mut by_step: BTreeMap<usize, SparseVector> = BTreeMap::new();
        for (term, weight) in &observation.terms {
            quantity::gradient(self.run, term, |step, node, slope| {
                if weight * slope != 0.0 {
                    by_step.entry(step).or_default().push((node, weight * slope));
                }
            });
        }
        by_step
    }

    /// Makes `equations` hold the Jacobian of the step at `index`.
    fn assemble(&mut self, index: usize) -> Result<Setting<'a>, Failure> {
        let setting = self.run.setting(index);
        if self.assembled.replace(self.matrices[index]) != Some(self.matrices[index]) {
            self.equations.assemble(self.run.snapshot(index), Linearization::Newton);
        }
        for part in &self.equations.floating {
            let mut fed = self.fed[setting.step.period].iter();
            if let Some(&node) = fed.find(|node| part.nodes.binary_search(node).is_ok()) {
                return Err(setting.no_boundary(node));
            }
        }
        Ok(setting)
    }
}

/// A linear model's matrix changes only with the step's length, the packages' slopes and the nodes that are active.
fn linear_matrices(run: &Run) -> Vec<usize> {
    let (mut matrices, mut active) = (HashMap::new(), 0);
    let of_step = (0..run.steps.len()).map(|index| {
        let at = run.snapshot(index);
        let cell_nodes = run.network.numbering.cell_nodes;
        if at.step.number == 0 {
            // A cell that stops being active never is again, so their count tells the sets apart.
            active = (0..cell_nodes).filter(|&node| at.is_active(node)).count();
        }
        let idle: Vec<usize> =
            (cell_nodes..run.network.node_count()).filter(|&node| !at.is_active(node)).collect();
        let (mut slopes, mut link_slopes) = (Vec::new(), Vec::new());
        for member in run.network.boundaries() {
            member.package.flows(at, &mut |flow| {
                slopes.extend((flow.slope != 0.0).then(|| (flow.node, flow.driver, flow.slope.to_bits())));
            });
            member.package.link_flows(at, &mut |number, flow| {
                link_slopes.push((member.links.start + number, flow.slopes.map(f64::to_bits)));
            });
        }
        let next = matrices.len();
        *matrices.entry((at.step.storage_rate().to_bits(), active, idle, slopes, link_slopes)).or_insert(next)
    });
    of_step.collect()
}
