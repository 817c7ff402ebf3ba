//! Flexible restarted GMRES, for all the vectors of a panel in lockstep.

use std::array;

use super::panel::{Panel, add_multiples, add_scaled, dots, multiply, norms, ratios, stalled, vectorized};
use super::{Error, General};

const MOST_RESTARTS: usize = 40;
/// Rounding excuses a residual above the tolerance, up to this fraction of the right-hand side.
const MOST_NOISE: f64 = 1e-4;
/// The basis of one panel is kept within this many bytes, unless that is too few vectors to converge.
const BASIS_BYTES: usize = 1 << 29;

pub struct Gmres<'a> {
    pub links: &'a [[u32; 2]],
    pub matrix: General<'a>,
    pub tolerance: f64,
}

impl Gmres<'_> {
    /// Solves in place and returns the iterations. After an error, `panel` is as it was.
    pub fn solve<const W: usize>(
        &self,
        panel: &mut Panel<W>,
        precondition: &dyn Fn(&mut Panel<W>),
    ) -> Result<usize, Error> {
        let initial = norms(panel);
        let mut sizes = initial;
        let mut targets = initial.map(|size| size * self.tolerance);
        let mut solution = vec![[0.0; W]; panel.len()];
        let mut residual = panel.to_vec();
        let mut iterations = 0;
        for _ in 0..MOST_RESTARTS {
            iterations += self.cycle(&mut solution, residual, targets, precondition);
            // The cycle's own estimate of the residual is false if the matrix is singular.
            residual = self.product(&solution);
            add_multiples(&mut residual, [-1.0; W], panel);
            let remaining = norms(&residual);
            let is_within = |limits: [f64; W]| (0..W).all(|lane| remaining[lane] <= limits[lane]);
            if !is_within(targets) {
                let noise = self.rounding_error(&solution);
                targets =
                    array::from_fn(|lane| targets[lane].max(noise[lane].min(MOST_NOISE * initial[lane])));
            }
            if is_within(targets) {
                panel.copy_from_slice(&solution);
                return Ok(iterations);
            }
            if !is_within(array::from_fn(|lane| targets[lane].max(0.9 * sizes[lane]))) {
                break;
            }
            multiply(&mut residual, [-1.0; W]);
            sizes = remaining;
        }
        Err(stalled(&residual))
    }

    /// Improves `solution` from one Krylov basis. Returns its size.
    fn cycle<const W: usize>(
        &self,
        solution: &mut Panel<W>,
        mut next: Vec<[f64; W]>,
        targets: [f64; W],
        precondition: &dyn Fn(&mut Panel<W>),
    ) -> usize {
        let longest = (BASIS_BYTES / (2 * size_of_val(solution)).max(1)).clamp(8, 60);
        let mut size = norms(&next);
        let mut fits = size.map(LeastSquares::new);
        let (mut basis, mut directions) = (Vec::new(), Vec::new());
        let met = |fits: &[LeastSquares; W]| (0..W).all(|lane| fits[lane].residual() <= targets[lane]);
        while !met(&fits) && basis.len() < longest {
            multiply(&mut next, ratios([1.0; W], size));
            let mut direction = next.clone();
            precondition(&mut direction);
            basis.push(next);
            next = self.product(&direction);
            directions.push(direction);
            let mut column = orthogonalize(&mut next, &basis);
            size = norms(&next);
            column.push(size);
            // A finished vector takes no more steps, so its answer does not depend on its neighbours.
            for (lane, fit) in fits.iter_mut().enumerate() {
                if fit.residual() > targets[lane] {
                    fit.add_column(column.iter().map(|entry| entry[lane]).collect());
                }
            }
        }
        let weights = fits.each_ref().map(LeastSquares::solve);
        for (step, direction) in directions.iter().enumerate() {
            let multiples = array::from_fn(|lane| weights[lane].get(step).copied().unwrap_or(0.0));
            add_multiples(solution, multiples, direction);
        }
        basis.len()
    }

    fn product<const W: usize>(&self, x: &Panel<W>) -> Vec<[f64; W]> {
        let General { diagonal, upper, lower, coupling } = self.matrix;
        let mut y = x.to_vec();
        vectorized(
            #[inline(always)]
            || {
                for (values, scale) in y.iter_mut().zip(diagonal) {
                    values.iter_mut().for_each(|value| *value *= scale);
                }
                for ((&[i, j], &upper), &lower) in self.links.iter().zip(upper).zip(lower) {
                    add_scaled(&mut y[i as usize], upper, x[j as usize]);
                    add_scaled(&mut y[j as usize], lower, x[i as usize]);
                }
            },
        );
        if let Some(coupling) = coupling {
            coupling(x.as_flattened(), y.as_flattened_mut(), W);
        }
        y
    }

    /// The residual that even the exact solution shows, once rounded.
    fn rounding_error<const W: usize>(&self, solution: &Panel<W>) -> [f64; W] {
        let mut terms = vec![[0.0; W]; solution.len()];
        for ((term, &values), diagonal) in terms.iter_mut().zip(solution).zip(self.matrix.diagonal) {
            add_scaled(term, 8.0 * f64::EPSILON * diagonal, values);
        }
        norms(&terms)
    }
}

/// Removes from `vector` its part along each of `basis`, and returns those parts.
fn orthogonalize<const W: usize>(vector: &mut Panel<W>, basis: &[Vec<[f64; W]>]) -> Vec<[f64; W]> {
    let remove = |earlier: &Vec<[f64; W]>| {
        let parts = dots(vector, earlier);
        add_multiples(vector, parts.map(|part| -part), earlier);
        parts
    };
    basis.iter().map(remove).collect()
}

/// One vector's Hessenberg least-squares problem, kept triangular by Givens rotations.
struct LeastSquares {
    columns: Vec<Vec<f64>>,
    rotations: Vec<(f64, f64)>,
    right: Vec<f64>,
}

impl LeastSquares {
    fn new(residual: f64) -> Self {
        Self { columns: Vec::new(), rotations: Vec::new(), right: vec![residual] }
    }

    fn residual(&self) -> f64 {
        self.right[self.columns.len()].abs()
    }

    fn add_column(&mut self, mut column: Vec<f64>) {
        let rotate = |pair: &mut [f64], (cosine, sine): (f64, f64)| {
            (pair[0], pair[1]) = (cosine * pair[0] + sine * pair[1], cosine * pair[1] - sine * pair[0]);
        };
        for (row, &rotation) in self.rotations.iter().enumerate() {
            rotate(&mut column[row..], rotation);
        }
        let last = self.columns.len();
        let length = column[last].hypot(column[last + 1]);
        let rotation = (column[last] / length, column[last + 1] / length);
        column[last] = length;
        self.right.push(0.0);
        rotate(&mut self.right[last..], rotation);
        self.rotations.push(rotation);
        self.columns.push(column);
    }

    fn solve(&self) -> Vec<f64> {
        let mut weights = self.right[..self.columns.len()].to_vec();
        for (at, column) in self.columns.iter().enumerate().rev() {
            weights[at] /= column[at];
            for row in 0..at {
                weights[row] -= column[row] * weights[at];
            }
        }
        weights
    }
}
