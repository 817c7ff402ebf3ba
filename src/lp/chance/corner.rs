//! The dual simplex method in the space of the columns.
//!
//! The search solves thousands of programs that differ by a block or two, among far more rows than columns. A corner
//! knows only the rows that meet in it, so it is copied and moved in a small part of the time that a
//! [`Simplex`](crate::lp::simplex::Simplex) takes to set up.

use super::inequalities::{Inequalities, TOLERANCE};
use crate::lp::matrix::{add_multiple, dot};

/// For each column. A solve that takes more is going in circles.
const MOST_PIVOTS: usize = 200;
const LEAST_PIVOT: f64 = 1e-10;
/// After a longer step the values are computed afresh, since it took their last digits.
const LONG_STEP: f64 = 1e2;

#[derive(Clone, Copy, PartialEq)]
enum Face {
    /// A column, and 0 for its lower bound or 1 for its upper.
    Bound(usize, usize),
    Row(usize),
}

/// The cheapest point that meets some of the rows. Its cost only rises as more are asked for.
#[derive(Clone)]
pub struct Corner {
    pub values: Vec<f64>,
    pub cost: f64,
    bounds: Vec<[f64; 2]>,
    faces: Vec<Face>,
    /// For each face: how the values change, and what that costs, as they leave it by 1 and stay on the others.
    edges: Vec<f64>,
    prices: Vec<f64>,
}

/// Blocks that have no solution below the cutoff, together with the rows that always hold.
pub type Core = Vec<usize>;

impl Corner {
    pub fn of_bounds(system: &Inequalities) -> Self {
        Self::within(system, system.bounds.clone())
    }

    /// The cheapest point within `bounds`.
    pub fn within(system: &Inequalities, bounds: Vec<[f64; 2]>) -> Self {
        let width = system.width();
        let (mut faces, mut edges, mut values) = (Vec::new(), vec![0.0; width * width], Vec::new());
        for (column, &cost) in system.costs.iter().enumerate() {
            let end = usize::from(cost < 0.0);
            faces.push(Face::Bound(column, end));
            values.push(bounds[column][end]);
            edges[column * width + column] = if end == 0 { 1.0 } else { -1.0 };
        }
        let prices = system.costs.iter().map(|cost| cost.abs()).collect();
        Self { cost: dot(&system.costs, &values), values, bounds, faces, edges, prices }
    }

    /// The cheapest point within its bounds, with the binary columns as it has them.
    pub fn released(&self, system: &Inequalities) -> Self {
        let mut bounds = self.bounds.clone();
        system.binaries.iter().for_each(|&column| bounds[column] = [self.values[column].round(); 2]);
        Self::within(system, bounds)
    }

    /// Fixes a column that lies between its bounds. It takes effect with the next [`Self::meeting`].
    pub fn fixing(&self, column: usize, value: f64) -> Self {
        let mut fixed = self.clone();
        fixed.bounds[column] = [value; 2];
        fixed
    }

    /// The binary column that is farthest from whole.
    pub fn fraction(&self, system: &Inequalities) -> Option<usize> {
        let part = |column: usize| self.values[column].min(1.0 - self.values[column]);
        let columns = system.binaries.iter().copied().filter(|&column| part(column) > 10.0 * TOLERANCE);
        columns.max_by(|&a, &b| part(a).total_cmp(&part(b)))
    }

    /// The blocks that hold it back, the dearest first.
    pub fn binding(&self, system: &Inequalities) -> Vec<usize> {
        let mut prices: Vec<(usize, f64)> = Vec::new();
        for (face, &price) in self.faces.iter().zip(&self.prices).filter(|(_, price)| **price > 0.0) {
            let Some(block) = face.block(system) else { continue };
            match prices.iter_mut().find(|entry| entry.0 == block) {
                Some(entry) => entry.1 -= price,
                None => prices.push((block, -price)),
            }
        }
        super::ranked(prices.into_iter()).into_iter().map(|(block, _)| block).collect()
    }

    /// The edge that leaves its face at this place inwards, if that is a block's and has a price.
    pub fn edge_of_block(&self, system: &Inequalities, place: usize) -> Option<&[f64]> {
        self.faces[place].block(system).filter(|_| self.prices[place] > 0.0)?;
        Some(&self.edges[place * system.width()..][..system.width()])
    }

    /// Moves on until it meets `blocks`, of which the last is likeliest to be new, or its cost reaches `cutoff`.
    /// Of blocks that it met before and that are not named again, it keeps only the rows that it rests on.
    pub fn meeting(mut self, system: &Inequalities, blocks: &[usize], cutoff: f64) -> Result<Self, Core> {
        let rows =
            self.faces.iter().filter_map(|face| if let Face::Row(row) = face { Some(*row) } else { None });
        let mut watched: Vec<usize> = rows.collect();
        let (mut pivots, mut is_first) = (MOST_PIVOTS * (system.width() + 1), true);
        loop {
            while let Some((face, miss)) = self.worst_face(system, &watched) {
                if pivots == 0 {
                    system.is_in_doubt.set(true);
                    return Err(blocks.to_vec());
                }
                pivots -= 1;
                self.enter(system, face, miss)?;
                if self.cost >= cutoff {
                    return Err(self.binding(system));
                }
            }
            let known = watched.len();
            system.spend(system.common.len());
            watched.extend(system.common.clone().filter(|&row| system.miss(row, &self.values) > TOLERANCE));
            for (place, &block) in blocks.iter().rev().enumerate() {
                let (row, miss) = system.worst(&system.blocks[block], &self.values);
                if miss > TOLERANCE {
                    watched.push(row);
                }
                is_first &= place == 0 && miss > TOLERANCE;
                if is_first {
                    break;
                }
            }
            if watched.len() == known {
                return if self.cost < cutoff { Ok(self) } else { Err(self.binding(system)) };
            }
            // A row that it rests on is missed only by rounding, which no pivot would mend.
            if watched[known..].iter().all(|&row| self.faces.contains(&Face::Row(row))) {
                return Ok(self);
            }
        }
    }

    fn worst_face(&self, system: &Inequalities, watched: &[usize]) -> Option<(Face, f64)> {
        system.spend(watched.len() + 2);
        let (mut worst, mut most) = (None, TOLERANCE);
        let mut consider = |face: Face, miss: f64| {
            if miss > most && !self.faces.contains(&face) {
                (worst, most) = (Some(face), miss);
            }
        };
        for (column, (value, [lower, upper])) in self.values.iter().zip(&self.bounds).enumerate() {
            consider(Face::Bound(column, usize::from(value > upper)), (lower - value).max(value - upper));
        }
        for &row in watched {
            consider(Face::Row(row), system.miss(row, &self.values));
        }
        Some((worst?, most))
    }

    /// Moves onto `face`, along the edge that gets there most cheaply.
    fn enter(&mut self, system: &Inequalities, face: Face, miss: f64) -> Result<(), Core> {
        let width = system.width();
        system.spend(3 * width);
        let mut slopes = Vec::with_capacity(width);
        for edge in self.edges.chunks_exact(width) {
            slopes.push(match face {
                Face::Row(row) => dot(system.row(row), edge),
                Face::Bound(column, 0) => -edge[column],
                Face::Bound(column, _) => edge[column],
            });
        }
        let Some(leaving) = self.leaving(&slopes) else {
            let involved = self.faces.iter().zip(&slopes).filter(|(_, slope)| **slope > 0.0);
            return Err(involved
                .map(|(face, _)| face)
                .chain([&face])
                .filter_map(|face| face.block(system))
                .collect());
        };
        let factor = -1.0 / slopes[leaving];
        let edge: Vec<f64> =
            self.edges[leaving * width..][..width].iter().map(|entry| entry * factor).collect();
        let price = self.prices[leaving] * factor;
        for ((other, own), &slope) in self.edges.chunks_exact_mut(width).zip(&mut self.prices).zip(&slopes) {
            if slope != 0.0 {
                add_multiple(other, slope, &edge);
                *own = (*own + slope * price).max(0.0);
            }
        }
        self.edges[leaving * width..][..width].copy_from_slice(&edge);
        (self.faces[leaving], self.prices[leaving]) = (face, price);
        if miss * factor.max(1.0) > LONG_STEP {
            self.refresh(system);
        } else {
            add_multiple(&mut self.values, miss, &edge);
        }
        self.cost = dot(&system.costs, &self.values);
        Ok(())
    }

    /// Harris's rule: of the edges that tie within the tolerance, the steepest is the safest.
    fn leaving(&self, slopes: &[f64]) -> Option<usize> {
        let (mut limit, mut steepest, mut leaving) = (f64::INFINITY, LEAST_PIVOT, None);
        for (price, slope) in self.prices.iter().zip(slopes) {
            if -slope > LEAST_PIVOT {
                limit = limit.min((price + 1e-3 * TOLERANCE) / -slope);
            }
        }
        for (place, (price, slope)) in self.prices.iter().zip(slopes).enumerate() {
            if -slope > steepest && price / -slope <= limit {
                (steepest, leaving) = (-slope, Some(place));
            }
        }
        leaving
    }

    /// Steps of iterative refinement, which put the values back on every face.
    fn refresh(&mut self, system: &Inequalities) {
        for _ in 0..2 {
            system.spend(2 * system.width());
            let misses: Vec<f64> = (self.faces.iter())
                .map(|face| match *face {
                    Face::Row(row) => system.miss(row, &self.values),
                    Face::Bound(column, 0) => self.bounds[column][0] - self.values[column],
                    Face::Bound(column, _) => self.values[column] - self.bounds[column][1],
                })
                .collect();
            for (edge, miss) in self.edges.chunks_exact(system.width()).zip(misses) {
                add_multiple(&mut self.values, miss, edge);
            }
        }
    }
}

impl Face {
    fn block(&self, system: &Inequalities) -> Option<usize> {
        if let Self::Row(row) = *self { system.block_of(row) } else { None }
    }
}
