//! A strictly convex quadratic program, by the dual method of Goldfarb and Idnani (1983).

use super::{add_multiple, dot};
use crate::lp::Status;

/// As shares of an inequality's size: a miss that is none, and one that is let go if nothing can mend it.
const TOLERANCE: f64 = 1e-10;
const ROUNDING: f64 = 1e-7;
/// An inequality depends on the active ones if less than this share of its squared length is left.
const DEPENDENT: f64 = 1e-22;

/// The sum of the terms is at least `least`.
#[derive(Clone)]
pub(super) struct Inequality {
    pub terms: Vec<(usize, f64)>,
    pub least: f64,
    /// The size of sums that matter.
    pub size: f64,
}

impl Inequality {
    pub const NONE: Self = Self { terms: Vec::new(), least: 0.0, size: 1.0 };

    fn sum(&self, values: &[f64]) -> f64 {
        self.terms.iter().map(|&(column, coefficient)| coefficient * values[column]).sum()
    }

    fn relative_miss(&self, values: &[f64]) -> f64 {
        (self.least - self.sum(values)) / self.size
    }
}

pub(super) struct Minimum {
    pub values: Vec<f64>,
    /// d(objective)/d(least) of each inequality.
    pub prices: Vec<f64>,
    pub exchanges: usize,
}

struct ActiveSet {
    /// Orthonormal in the Hessian's measure. Those after the first `members.len()` keep every member as it is.
    directions: Vec<Vec<f64>>,
    /// For each member, its sums along the first directions: the columns of an upper triangle.
    triangle: Vec<Vec<f64>>,
    /// Each inequality, and its price.
    members: Vec<(usize, f64)>,
}

/// Minimizes `gradient·x + x·Hx/2`, where `lower` holds the rows of H's Cholesky factor.
pub(super) fn minimize(
    lower: &[Vec<f64>],
    gradient: &[f64],
    inequalities: &[Inequality],
    is_cancelled: &mut dyn FnMut() -> bool,
) -> Result<Minimum, Status> {
    let mut set = ActiveSet { directions: inverse(lower), triangle: Vec::new(), members: Vec::new() };
    let mut values = vec![0.0; gradient.len()];
    for direction in &set.directions {
        add_multiple(&mut values, -dot(direction, gradient), direction);
    }
    let mut is_settled = vec![false; inequalities.len()];
    for exchanges in 0..100 + 20 * inequalities.len() {
        if exchanges % 32 == 0 && is_cancelled() {
            return Err(Status::Cancelled);
        }
        let (mut worst, mut most) = (None, TOLERANCE);
        for (index, inequality) in inequalities.iter().enumerate().filter(|entry| !is_settled[entry.0]) {
            let miss = inequality.relative_miss(&values);
            if miss > most {
                (worst, most) = (Some(index), miss);
            }
        }
        let Some(worst) = worst else {
            let mut prices = vec![0.0; inequalities.len()];
            set.members.iter().for_each(|&(index, price)| prices[index] = price);
            let holds = inequalities.iter().all(|inequality| inequality.relative_miss(&values) <= ROUNDING);
            return if holds { Ok(Minimum { values, prices, exchanges }) } else { Err(Status::Infeasible) };
        };
        set.meet(worst, &inequalities[worst], &mut values, &mut is_settled)?;
    }
    Err(Status::PivotLimit)
}

/// Of a lower triangle, with its rows at full length.
fn inverse(lower: &[Vec<f64>]) -> Vec<Vec<f64>> {
    let mut rows: Vec<Vec<f64>> = Vec::new();
    for (index, own) in lower.iter().enumerate() {
        let mut row = vec![0.0; lower.len()];
        row[index] = 1.0 / own[index];
        for (earlier, other) in rows.iter().enumerate() {
            add_multiple(&mut row, -own[earlier] / own[index], &other[..=earlier]);
        }
        rows.push(row);
    }
    rows
}

impl ActiveSet {
    /// Moves `values` until the inequality holds, letting go of each member whose price falls to 0 on the way.
    fn meet(
        &mut self,
        index: usize,
        inequality: &Inequality,
        values: &mut [f64],
        is_settled: &mut [bool],
    ) -> Result<(), Status> {
        let mut price = 0.0;
        is_settled[index] = true;
        loop {
            let count = self.members.len();
            let sums: Vec<f64> = self.directions.iter().map(|direction| inequality.sum(direction)).collect();
            let mut way = vec![0.0; values.len()];
            for (direction, &sum) in self.directions.iter().zip(&sums).skip(count) {
                add_multiple(&mut way, sum, direction);
            }
            let mut falls = sums[..count].to_vec();
            for (member, column) in self.triangle.iter().enumerate().rev() {
                let fall = falls[member] / column[member];
                add_multiple(&mut falls, -fall, column);
                falls[member] = fall;
            }

            let (freedom, miss) = (dot(&sums[count..], &sums[count..]), inequality.relative_miss(values));
            let can_move = freedom > DEPENDENT * dot(&sums, &sums);
            if !can_move && price == 0.0 && miss <= ROUNDING {
                return Ok(());
            }
            let mut step = if can_move { miss.max(0.0) * inequality.size / freedom } else { f64::INFINITY };
            let mut leaving = None;
            for (member, (&(_, price), &fall)) in self.members.iter().zip(&falls).enumerate() {
                if fall > 0.0 && price / fall < step {
                    (step, leaving) = (price / fall, Some(member));
                }
            }
            if !step.is_finite() {
                return Err(Status::Infeasible);
            }
            add_multiple(values, if can_move { step } else { 0.0 }, &way);
            for ((_, price), fall) in self.members.iter_mut().zip(&falls) {
                *price = (*price - step * fall).max(0.0);
            }
            price += step;
            let Some(member) = leaving else {
                self.members.push((index, price));
                self.narrow(sums, way, freedom.sqrt());
                return Ok(());
            };
            is_settled[self.members.remove(member).0] = false;
            self.widen(member);
        }
    }

    /// Reflects the free directions so that only the first of them changes the new member.
    fn narrow(&mut self, mut sums: Vec<f64>, mut way: Vec<f64>, length: f64) {
        let first = self.triangle.len();
        let signed = length.copysign(sums[first]);
        add_multiple(&mut way, signed, &self.directions[first]);
        sums[first] += signed;
        for (direction, sum) in self.directions.iter_mut().zip(&sums).skip(first) {
            add_multiple(direction, -sum / (signed * sums[first]), &way);
        }
        sums.truncate(first);
        sums.push(-signed);
        self.triangle.push(sums);
    }

    /// Takes a member's column out, and rotates the rest into a triangle again.
    fn widen(&mut self, member: usize) {
        self.triangle.remove(member);
        for row in member..self.triangle.len() {
            let (upper, lower) = (self.triangle[row][row], self.triangle[row][row + 1]);
            let (cosine, sine) = (upper / upper.hypot(lower), lower / upper.hypot(lower));
            let rotated =
                |upper: f64, lower: f64| (cosine * upper + sine * lower, cosine * lower - sine * upper);
            for column in &mut self.triangle[row..] {
                (column[row], column[row + 1]) = rotated(column[row], column[row + 1]);
            }
            self.triangle[row].pop();
            let (before, after) = self.directions.split_at_mut(row + 1);
            for (upper, lower) in before[row].iter_mut().zip(&mut after[0]) {
                (*upper, *lower) = rotated(*upper, *lower);
            }
        }
    }
}
