//! One step of the descent: the quadratic program that stands for the objective near some values.

use super::convexity::Factor;
use super::descent::Descent;
use super::quadratic::{self, Inequality};
use super::{Product, add_multiple, dot};
use crate::lp::{Sense, Status};

/// Every column gets enough curvature that nothing draws it farther than its scale divided by this.
const LEAST_CURVATURE: f64 = 1e-6;
/// A step that follows a face finds it this many times harder to leave it.
const STIFFNESS: f64 = 1e4;

/// How a product is treated in the next step.
#[derive(Clone, Copy, Default)]
pub(super) struct Regard {
    /// Its factor has been seen below 0, so the step must know where that is.
    pub is_kinked: bool,
    /// Its factor is above 0 here, or where the last step led.
    pub is_curved: bool,
}

pub(super) struct Step {
    pub change: Vec<f64>,
    /// d(cost)/d(rhs) of each row.
    pub duals: Vec<f64>,
    /// For each product, the share of a change in its factor that counts: between 0 and 1 only on its kink.
    pub shares: Vec<f64>,
    /// The fall in cost that slopes alone predict.
    pub gain: f64,
    /// Whether the quadratic program was the problem itself.
    pub is_exact: bool,
    pub is_convex: bool,
    /// If the objective is not convex: which inequalities have a price. Else empty.
    pub face: Vec<bool>,
    /// It leaves the face that it was to follow, and was held back for that.
    pub is_held: bool,
}

/// The unknowns of the quadratic program: changes of the columns that are free, and then of kinked factors.
struct Unknowns {
    columns: Vec<usize>,
    /// So many of the first have curvature of their own.
    curved: usize,
    places: Vec<Option<usize>>,
    scales: Vec<f64>,
}

impl Unknowns {
    fn inequality(&self, terms: &mut dyn Iterator<Item = (usize, f64)>, sign: f64, least: f64) -> Inequality {
        let (mut own, mut size) = (Vec::new(), 0.0);
        for (column, coefficient) in terms.filter(|term| term.1 != 0.0) {
            if let Some(place) = self.places[column] {
                own.push((place, sign * coefficient));
                size += coefficient.abs() * self.scales[place];
            }
        }
        Inequality { terms: own, least: sign * least, size: size.max(least.abs()).max(f64::MIN_POSITIVE) }
    }
}

impl Descent<'_> {
    /// If `is_inside`, what `values` miss the rows by is rounding, and is left as it is.
    ///
    /// The objective may be convex on a `face` though it is not everywhere. Curvature added across the face, and not
    /// to every column, then leaves the step Newton's.
    pub(super) fn step(
        &mut self,
        values: &[f64],
        scales: &[f64],
        regards: &[Regard],
        face: &[bool],
        is_inside: bool,
    ) -> Result<Step, Status> {
        let products = self.products;
        let kinks: Vec<usize> = (0..products.len())
            .filter(|&index| regards[index].is_kinked && values[products[index].column] > 0.0)
            .collect();
        let mut shares: Vec<f64> = regards.iter().map(|regard| f64::from(!regard.is_kinked)).collect();
        let slopes = self.gradient(values, &shares);
        let mut unknowns = self.unknowns(scales, regards);
        let mut gradient: Vec<f64> = unknowns.columns.iter().map(|&column| slopes[column]).collect();

        // Two for each row, each column and each product, so that their places outlast a step.
        let (first_bound, columns) = (2 * self.program.rows.len(), self.bounds.len());
        let first_kink = first_bound + 2 * columns;
        let mut inequalities = vec![Inequality::NONE; first_kink + 2 * products.len()];
        for (index, row) in self.program.rows.iter().enumerate() {
            let room = row.rhs - row.activity(values);
            for (side, sign, _) in [(0, 1.0, Sense::AtMost), (1, -1.0, Sense::AtLeast)]
                .into_iter()
                .filter(|end| end.2 != row.sense)
            {
                let mut inequality = unknowns.inequality(&mut row.terms.iter().copied(), sign, room);
                if is_inside || inequality.terms.is_empty() && room.abs() <= 1e-9 * row.rhs.abs() {
                    inequality.least = inequality.least.min(0.0);
                }
                inequalities[2 * index + side] = inequality;
            }
        }
        for &column in &unknowns.columns {
            let (lower, upper) = self.bounds[column];
            for (side, sign, bound) in
                [(0, 1.0, lower), (1, -1.0, upper)].into_iter().filter(|end| end.2.is_finite())
            {
                inequalities[first_bound + 2 * column + side] =
                    unknowns.inequality(&mut [(column, 1.0)].into_iter(), sign, bound - values[column]);
            }
        }
        // The part of a kinked factor that counts is at least the factor, and at least 0.
        for &index in &kinks {
            let product = &products[index];
            let (place, factor) = (gradient.len(), product.factor(values));
            let mut above =
                unknowns.inequality(&mut product.slopes.iter().copied().enumerate(), -1.0, -factor.min(0.0));
            above.terms.push((place, 1.0));
            let size = above.size.max(factor.abs());
            inequalities[first_kink + 2 * index] = above;
            inequalities[first_kink + 2 * index + 1] =
                Inequality { terms: vec![(place, 1.0)], least: -factor.max(0.0), size };
            gradient.push(product.weight * values[product.column]);
            unknowns.scales.push(size);
        }

        let is_stiff = |index: &usize| {
            face[*index] && inequalities[*index].least.abs() <= 1e-8 * inequalities[*index].size
        };
        let stiff: Vec<&Inequality> =
            (0..face.len()).filter(is_stiff).map(|index| &inequalities[index]).collect();
        let (factor, is_floored) =
            self.factor(&unknowns, &gradient, regards, &stiff).ok_or(Status::PivotLimit)?;
        let minimum =
            quadratic::minimize(&factor.lower, &gradient, &inequalities, &mut || self.is_cancelled())?;
        self.pivots += minimum.exchanges;
        for (count, &index) in kinks.iter().enumerate() {
            let price = minimum.prices[first_kink + 2 * index];
            shares[index] = (price / gradient[unknowns.columns.len() + count]).min(1.0);
        }
        let is_convex = factor.is_convex() && stiff.is_empty();
        Ok(Step {
            change: unknowns
                .places
                .iter()
                .map(|place| place.map_or(0.0, |place| minimum.values[place]))
                .collect(),
            duals: minimum
                .prices
                .chunks(2)
                .take(self.program.rows.len())
                .map(|pair| pair[0] - pair[1])
                .collect(),
            shares,
            gain: -dot(&gradient, &minimum.values),
            is_exact: is_convex
                && factor.is_exact()
                && !is_floored
                && regards.iter().all(|regard| !regard.is_kinked),
            is_convex,
            face: minimum.prices.iter().filter(|_| !is_convex).map(|&price| price > 0.0).collect(),
            is_held: (0..face.len()).filter(is_stiff).any(|index| minimum.prices[index] == 0.0),
        })
    }

    fn unknowns(&self, scales: &[f64], regards: &[Regard]) -> Unknowns {
        let mut is_curved = vec![false; scales.len()];
        for (product, regard) in self.products.iter().zip(regards) {
            is_curved[product.column] |=
                regard.is_curved && product.weight * product.slopes[product.column] > 0.0;
        }
        let mut unknowns =
            Unknowns { columns: Vec::new(), curved: 0, places: vec![None; scales.len()], scales: Vec::new() };
        for wanted in [true, false] {
            unknowns.curved = unknowns.columns.len();
            for (column, &(lower, upper)) in self.bounds.iter().enumerate() {
                if lower < upper && is_curved[column] == wanted {
                    unknowns.places[column] = Some(unknowns.columns.len());
                    unknowns.columns.push(column);
                    unknowns.scales.push(scales[column]);
                }
            }
        }
        unknowns
    }

    /// Also tells whether any unknown was given the least curvature.
    fn factor(
        &self,
        unknowns: &Unknowns,
        gradient: &[f64],
        regards: &[Regard],
        stiff: &[&Inequality],
    ) -> Option<(Factor, bool)> {
        let Unknowns { columns, curved, places, scales } = unknowns;
        let mut hessian: Vec<Vec<f64>> = (0..scales.len()).map(|row| vec![0.0; row + 1]).collect();
        let mut size: f64 = 0.0;
        for (Product { column, weight, slopes, .. }, regard) in self.products.iter().zip(regards) {
            let Some(own) = places[*column] else { continue };
            size = size.max(weight * slopes[*column].abs() * scales[own] * scales[own]);
            for (other, &column) in columns.iter().enumerate().filter(|_| regard.is_curved) {
                let slope = weight * slopes.get(column).unwrap_or(&0.0);
                hessian[own.max(other)][own.min(other)] += if own == other { 2.0 * slope } else { slope };
            }
        }
        if size == 0.0 {
            size = gradient.iter().zip(scales).map(|(slope, scale)| slope.abs() * scale).sum();
            size = if size > 0.0 { size } else { 1.0 };
        }
        let (mut measures, mut is_floored) = (Vec::new(), false);
        for (place, (row, scale)) in hessian.iter_mut().zip(scales).enumerate() {
            let measure = size / (scale * scale);
            let least = LEAST_CURVATURE * (measure + gradient[place].abs() / scale);
            is_floored |= row[place] < least;
            row[place] = row[place].max(least);
            measures.push(if place < *curved { row[place] } else { measure });
        }
        for inequality in stiff {
            let stiffness = STIFFNESS * size / (inequality.size * inequality.size);
            for &(row, first) in &inequality.terms {
                for &(column, second) in inequality.terms.iter().filter(|term| term.0 <= row) {
                    hessian[row][column] += stiffness * first * second;
                }
            }
        }
        Some((Factor::new(&hessian, &measures, *curved)?, is_floored))
    }
}

impl Step {
    /// `values`, moved by so many of it.
    pub fn applied(&self, values: &[f64], times: f64) -> Vec<f64> {
        let mut moved = values.to_vec();
        add_multiple(&mut moved, times, &self.change);
        moved
    }
}
