//! The dual simplex method on a [`Tableau`], with steepest-edge pricing and a ratio test that passes
//! bounds and ties.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::model::Model;
use super::tableau::{Slot, Tableau};
use crate::lp::simplex::{STALL, TOLERANCE, perturbation};

const LEAST_PIVOT: f64 = 1e-9;
/// A violation this small that no pivot can mend is rounding.
const MARGINAL_VIOLATION: f64 = 1e-7;

pub enum Ending {
    /// For the rows in the tableau.
    Optimal,
    /// The cost reached the cutoff.
    Costly,
    /// The basic variable of this row cannot move far enough the way that `sign` points.
    Infeasible { row: usize, sign: f64 },
    /// It ran out of pivots or of room.
    Unfinished,
}

/// The dual step at which a column's reduced cost changes sign (its bits, which order as it does), and the column.
type Breakpoint = Reverse<(u64, usize)>;

impl Tableau {
    /// Counts `pivots` up, to `last_pivot` at most.
    pub fn optimize(&mut self, model: &Model, cutoff: f64, pivots: &mut usize, last_pivot: usize) -> Ending {
        let mut breakpoints = Vec::with_capacity(self.nonbasic.len());
        let mut stalled = 0;
        loop {
            if self.cost >= cutoff {
                return Ending::Costly;
            }
            let Some(row) = self.choose_leaving(model) else { return Ending::Optimal };
            if *pivots >= last_pivot {
                return Ending::Unfinished;
            }
            *pivots += 1;
            let leaving = self.basic[row];
            if model.tie(leaving).is_some() && self.values[leaving] >= -TOLERANCE {
                self.mirror_row(model, row);
            }
            let (lower, upper) = self.bounds(model, leaving);
            let (sign, bound) = if self.values[leaving] < lower { (1.0, lower) } else { (-1.0, upper) };
            let cost = self.cost;
            match self.choose_entering(model, row, sign, bound, &mut breakpoints) {
                Some(column) => self.exchange(row, column, bound, f64::from(lower < upper) * sign),
                None if sign * (bound - self.values[leaving]) > MARGINAL_VIOLATION => {
                    return Ending::Infeasible { row, sign };
                }
                None => self.values[leaving] = bound,
            }
            stalled = if self.cost > cost + 1e-12 { 0 } else { stalled + 1 };
            if stalled >= STALL {
                self.perturb_costs(*pivots);
                stalled = 0;
            }
        }
    }

    fn perturb_costs(&mut self, pivots: usize) {
        for column in 0..self.nonbasic.len() {
            let change = 0.1 * self.directions[column] * perturbation(column, pivots);
            self.reduced_costs_mut()[column] += change;
        }
    }

    fn choose_leaving(&self, model: &Model) -> Option<usize> {
        let (mut chosen, mut best) = (None, 0.0);
        for (row, &variable) in self.basic.iter().enumerate() {
            let (lower, upper) = match model.tie(variable) {
                Some(tie) => (0.0, (tie.maximum - tie.minimum) * self.values[tie.binary]),
                None => self.bounds(model, variable),
            };
            let violation = (lower - self.values[variable]).max(self.values[variable] - upper);
            if violation > TOLERANCE && violation * violation > best {
                let merit = violation * violation / (1.0 + self.squared_length(row));
                if merit > best {
                    (chosen, best) = (Some(row), merit);
                }
            }
        }
        chosen
    }

    /// How fast a column moves the basic variable of `row` the way of `sign`.
    fn slope(&self, row: usize, sign: f64, column: usize) -> f64 {
        sign * self.row(row)[column] * self.directions[column]
    }

    fn breakpoint(&self, slope: f64, column: usize) -> Option<Breakpoint> {
        let ratio = || (self.reduced_costs()[column] * self.directions[column]).max(0.0).abs() / slope;
        (slope > LEAST_PIVOT).then(|| Reverse((ratio().to_bits(), column)))
    }

    /// How far a nonbasic variable can go while it stays nonbasic.
    fn span(&self, model: &Model, variable: usize) -> f64 {
        match model.tie(variable) {
            Some(tie) if matches!(self.slots[tie.binary], Slot::Row(_)) => f64::INFINITY,
            Some(tie) => (tie.maximum - tie.minimum) * self.values[tie.binary],
            None => self.bounds(model, variable).1 - self.bounds(model, variable).0,
        }
    }

    /// Sends columns to their other bound or side for as long as that leaves the row short of `bound`.
    fn choose_entering(
        &mut self,
        model: &Model,
        row: usize,
        sign: f64,
        bound: f64,
        room: &mut Vec<Breakpoint>,
    ) -> Option<usize> {
        room.clear();
        let slopes =
            self.row(row).iter().zip(&self.directions).map(|(entry, direction)| sign * entry * direction);
        room.extend(slopes.enumerate().filter_map(|(column, slope)| self.breakpoint(slope, column)));
        let mut breakpoints = BinaryHeap::from(std::mem::take(room));
        let mut entering = None;
        while let Some((column, slope)) = self.next_breakpoint(row, sign, &mut breakpoints) {
            let variable = self.nonbasic[column];
            let span = self.span(model, variable);
            if slope * span >= sign * (bound - self.values[self.basic[row]]) - TOLERANCE {
                entering = Some(self.steadiest(row, sign, (column, slope), &mut breakpoints));
                break;
            }
            if let Some(tie) = model.tie(variable) {
                self.mirror_column(model, column);
                if let Slot::Column(binary) = self.slots[tie.binary] {
                    breakpoints
                        .extend(self.breakpoint(self.slope(row, sign, binary as usize), binary as usize));
                }
            } else {
                let (direction, (lower, upper)) = (self.directions[column], self.bounds(model, variable));
                self.shift(column, direction * span);
                self.values[variable] = if direction > 0.0 { upper } else { lower };
                self.directions[column] = -direction;
            }
        }
        *room = breakpoints.into_vec();
        entering
    }

    /// With its slope. A mirror leaves its binary column's old breakpoint behind, which is passed over.
    fn next_breakpoint(
        &self,
        row: usize,
        sign: f64,
        heap: &mut BinaryHeap<Breakpoint>,
    ) -> Option<(usize, f64)> {
        std::iter::from_fn(|| heap.pop()).find_map(|breakpoint| {
            let Reverse((_, column)) = breakpoint;
            let slope = self.slope(row, sign, column);
            (self.breakpoint(slope, column) == Some(breakpoint)).then_some((column, slope))
        })
    }

    /// Harris's rule: of the ratios that tie with the first within the tolerance, the largest pivot is the safest.
    fn steadiest(
        &mut self,
        row: usize,
        sign: f64,
        first: (usize, f64),
        heap: &mut BinaryHeap<Breakpoint>,
    ) -> usize {
        let cost = |column: usize| (self.reduced_costs()[column] * self.directions[column]).max(0.0);
        let (mut chosen, mut limit) = (first, (cost(first.0) + 0.1 * TOLERANCE) / first.1);
        while let Some((column, slope)) = self.next_breakpoint(row, sign, heap)
            && cost(column) <= limit * slope
        {
            limit = limit.min((cost(column) + 0.1 * TOLERANCE) / slope);
            if slope > chosen.1 {
                chosen = (column, slope);
            }
        }
        // A reduced cost of the wrong sign would step backward.
        if cost(chosen.0) == 0.0 {
            self.reduced_costs_mut()[chosen.0] = 0.0;
        }
        chosen.0
    }
}
