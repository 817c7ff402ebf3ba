//! Sequential quadratic programming, from one start to a local optimum. The rows are linear, so every iterate
//! after the first is feasible, and the cost alone decides how far to go.

use std::ops::ControlFlow;

use super::step::{Regard, Step};
use super::{CurvedOutcome, Product, dot};
use crate::lp::{self, Basis, Event, Optimum, Options, Outcome, Program, Standing, Status, Watch};

const MOST_STEPS: usize = 500;
/// As shares of a column's scale: a step that is none, and a distance from a bound or a row that is none.
const SETTLED: f64 = 1e-7;
const TOUCHING: f64 = 1e-9;
/// A step is taken if it gives this share of what its slopes predict.
const SUFFICIENT: f64 = 0.1;
/// A column without a bound that still grows at this many times the first iterate's size has nothing to stop it.
const ENDLESS: f64 = 1e15;

pub(super) struct Descent<'a> {
    pub program: &'a Program,
    pub products: &'a [Product],
    pub options: Options<'a>,
    pub watch: Watch<'a>,
    /// Of each column. A binary one may take any value between them.
    pub bounds: Vec<(f64, f64)>,
    pub standing: Standing,
    pub pivots: usize,
}

pub(super) struct Found {
    pub optimum: Optimum,
    /// The objective, with the sign that makes less better.
    pub cost: f64,
    pub is_global: bool,
}

impl Found {
    /// By more than rounding, and by more than the share `gap`.
    pub fn beats(&self, cost: f64, gap: f64) -> bool {
        self.cost < cost - gap.max(1e-9) * cost.abs()
    }
}

impl<'a> Descent<'a> {
    pub fn new(
        program: &'a Program,
        products: &'a [Product],
        options: Options<'a>,
        watch: Watch<'a>,
    ) -> Self {
        let bounds = program.columns.iter().map(lp::Column::bounds).collect();
        Self { program, products, options, watch, bounds, standing: Standing::default(), pivots: 0 }
    }

    pub fn is_cancelled(&mut self) -> bool {
        (self.watch)(Event::Working(self.standing)).is_break()
    }

    pub fn conclude(&self, status: Status, found: Option<Found>, is_global: bool) -> CurvedOutcome {
        let (optimum, pivots) = (found.map(|found| found.optimum), self.pivots);
        let outcome = Outcome { status, optimum, bound: None, nodes: Vec::new(), subproblems: 0, pivots };
        CurvedOutcome { outcome, is_global }
    }

    pub fn run(&mut self, start: &[f64]) -> Result<Found, Status> {
        let mut values = start.to_vec();
        values.resize(self.bounds.len(), 0.0);
        self.snap(&mut values, &[]);
        let mut regards = vec![Regard::default(); self.products.len()];
        let (mut was_feasible, mut first_size, mut face) = (false, 0.0, Vec::new());
        for count in 0..MOST_STEPS {
            let scales = self.scales(&values);
            let is_inside = was_feasible || self.holds(&values, &scales);
            // A first step made at a poor guess of the scales may leave more than rounding, but not a third.
            was_feasible = is_inside || count >= 2;
            for (product, regard) in self.products.iter().zip(&mut regards) {
                let (factor, near) = (product.factor(&values), 1e-6 * product.constant.abs());
                regard.is_kinked |= factor <= near && self.bounds[product.column].1 > 0.0;
                regard.is_curved |= factor >= -near;
            }
            let step = match self.step(&values, &scales, &regards, &face, is_inside) {
                Err(Status::Infeasible | Status::PivotLimit) if !is_inside => {
                    (values, was_feasible) = (self.vertex()?, true);
                    continue;
                }
                Err(Status::Infeasible) => return Err(Status::PivotLimit),
                step => step?,
            };
            face = if step.is_held { Vec::new() } else { step.face.clone() };
            let mut target = step.applied(&values, 1.0);
            self.snap(&mut target, &scales);
            let mut has_new_kink = false;
            for (product, regard) in self.products.iter().zip(&mut regards) {
                regard.is_curved = product.factor(&target) > 0.0;
                if !regard.is_curved && !regard.is_kinked && self.bounds[product.column].1 > 0.0 {
                    (regard.is_kinked, has_new_kink) = (true, true);
                }
            }

            let is_solved = step.is_exact
                && regards.iter().all(|regard| !regard.is_kinked)
                && self.holds(&target, &self.scales(&target));
            let is_short =
                step.change.iter().zip(&scales).all(|(change, scale)| change.abs() <= SETTLED * scale);
            if is_solved || is_inside && is_short && !step.is_held {
                return Ok(self.found(target, &step));
            }
            values = match is_inside.then(|| self.search_line(&values, &step, &scales)) {
                None => target,
                Some(Some(better)) => better,
                Some(None) if step.is_held || has_new_kink => continue,
                Some(None) if step.gain <= 1e-9 * self.size(&values) => return Ok(self.found(values, &step)),
                Some(None) => break,
            };
            let largest = values.iter().copied().fold(0.0, f64::max);
            first_size = if first_size > 0.0 { first_size } else { largest };
            if values
                .iter()
                .zip(&self.bounds)
                .any(|(value, bounds)| bounds.1.is_infinite() && *value > ENDLESS * first_size)
            {
                return Err(Status::Unbounded);
            }
        }
        Err(Status::PivotLimit)
    }

    /// Feasible values by the simplex method, which has the last word on whether there are any.
    fn vertex(&mut self) -> Result<Vec<f64>, Status> {
        let mut program = self.program.without_costs();
        for (column, &bounds) in program.columns.iter_mut().zip(&self.bounds) {
            ((column.lower, column.upper), column.binary) = (bounds, false);
        }
        let outcome = lp::solve(&program, self.options, &mut |_| ControlFlow::Continue(()));
        self.pivots += outcome.pivots;
        outcome.optimum.map(|optimum| optimum.values).ok_or(outcome.status)
    }

    /// The best of the step's halves or, where added curvature has held it back, of its doubles.
    fn search_line(&self, values: &[f64], step: &Step, scales: &[f64]) -> Option<Vec<f64>> {
        let here = self.cost(values);
        let fall = |times: f64| here - self.cost(&step.applied(values, times));
        let mut times = (0..40)
            .map(|halvings| 0.5_f64.powi(halvings))
            .find(|&times| fall(times) > (SUFFICIENT * times * step.gain).max(1e-15 * self.size(values)))?;
        while (1.0..1e3).contains(&times)
            && fall(2.0 * times) > fall(times)
            && self.holds(&step.applied(values, 2.0 * times), scales)
        {
            times *= 2.0;
        }
        let mut moved = step.applied(values, times);
        self.snap(&mut moved, scales);
        Some(moved)
    }

    /// For each column, the size of the values that matter.
    fn scales(&self, values: &[f64]) -> Vec<f64> {
        let most = |size: &dyn Fn(&Product) -> f64| self.products.iter().map(size).fold(0.0, f64::max);
        let mut telling = most(&|product| values[product.column]);
        if telling == 0.0 {
            // Where a factor would have doubled.
            let doubled = |product: &Product| (product.constant / product.slopes[product.column]).abs();
            telling = most(&|product| doubled(product).min(self.bounds[product.column].1));
        }
        let telling = if telling.is_normal() { telling } else { 1.0 };
        let columns = self.program.columns.iter().zip(values);
        columns
            .map(|(column, value)| if column.binary { 1.0 } else { telling.min(column.upper).max(*value) })
            .collect()
    }

    /// Puts each value that is beyond a bound, or all but on it, on that bound.
    fn snap(&self, values: &mut [f64], scales: &[f64]) {
        for (column, (value, &(lower, upper))) in values.iter_mut().zip(&self.bounds).enumerate() {
            // A fraction of a binary column, however small, may switch much on.
            let scale = scales.get(column).filter(|_| !self.program.columns[column].binary);
            let near = TOUCHING * scale.unwrap_or(&0.0);
            if *value <= lower + near {
                *value = lower;
            } else if *value >= upper - near {
                *value = upper;
            }
        }
    }

    fn holds(&self, values: &[f64], scales: &[f64]) -> bool {
        let is_within = |value: f64, (lower, upper): (f64, f64), size: f64| {
            (lower - value).max(value - upper) <= TOUCHING * size
        };
        (0..values.len()).all(|column| is_within(values[column], self.bounds[column], scales[column]))
            && self.program.rows.iter().all(|row| {
                let size = |&(column, coefficient): &(usize, f64)| {
                    coefficient.abs()
                        * if self.program.columns[column].binary { values[column] } else { scales[column] }
                };
                is_within(row.activity(values), row.bounds(), row.terms.iter().map(size).sum())
            })
    }

    /// Without the program's constant.
    fn cost(&self, values: &[f64]) -> f64 {
        let linear: f64 =
            self.program.columns.iter().zip(values).map(|(column, value)| column.cost * value).sum();
        self.program.sign() * linear + self.products.iter().map(|product| product.value(values)).sum::<f64>()
    }

    /// The cost, with no term cancelling another.
    fn size(&self, values: &[f64]) -> f64 {
        let costs: Vec<f64> = self.program.columns.iter().map(|column| column.cost.abs()).collect();
        let product = |product: &Product| {
            product.weight * values[product.column] * (product.factor(values).abs() + product.constant.abs())
        };
        dot(&costs, values) + self.products.iter().map(product).sum::<f64>()
    }

    pub(super) fn gradient(&self, values: &[f64], shares: &[f64]) -> Vec<f64> {
        let mut gradient: Vec<f64> =
            self.program.columns.iter().map(|column| self.program.sign() * column.cost).collect();
        for (product, &share) in self.products.iter().zip(shares) {
            product.add_gradient(values, share, &mut gradient);
        }
        gradient
    }

    fn found(&self, values: Vec<f64>, step: &Step) -> Found {
        let (program, sign) = (self.program, self.program.sign());
        let mut reduced_costs = self.gradient(&values, &step.shares);
        for (row, dual) in program.rows.iter().zip(&step.duals) {
            row.terms.iter().for_each(|&(column, coefficient)| reduced_costs[column] -= dual * coefficient);
        }
        for ((cost, value), (lower, upper)) in reduced_costs.iter_mut().zip(&values).zip(&self.bounds) {
            *cost = if lower < value && value < upper { 0.0 } else { sign * *cost };
        }
        // Products are never less than they would be without their kinks, so a convex problem without those bounds this.
        let is_plain =
            |product: &Product| product.factor(&values) > 0.0 || self.bounds[product.column].1 == 0.0;
        let is_global = step.is_convex && self.products.iter().all(is_plain);
        let cost = self.cost(&values) + sign * program.constant;
        let optimum = Optimum {
            objective: sign * cost,
            bound: None,
            activities: program.rows.iter().map(|row| row.activity(&values)).collect(),
            duals: step.duals.iter().map(|dual| sign * dual).collect(),
            reduced_costs,
            binding: (program.rows.iter().zip(&step.duals))
                .map(|(row, &dual)| dual != 0.0 || row.sense == lp::Sense::Equal)
                .collect(),
            values,
            basis: Basis::default(),
        };
        Found { optimum, cost, is_global }
    }
}
