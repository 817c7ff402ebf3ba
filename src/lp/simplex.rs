//! The state that the primal and dual methods share, and the loop that runs them in turn.
//!
//! Every row has a variable, its left-hand side, so a right-hand side is only a bound. The dual method
//! reaches feasibility, under shifted costs where it must; the primal method then finishes under the true ones.

use super::kernel::{Kernel, Pivot};
use super::matrix::{Matrix, add_multiple, dot, largest_magnitude, smallest_magnitude};
use super::scaling::Scaling;
use super::{Basis, Optimum, Options, Program, Status};

/// For scaled values and scaled reduced costs alike.
pub const TOLERANCE: f64 = 1e-9;
/// Pivots in a row without progress, after which ties are broken by perturbation.
pub const STALL: usize = 30;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Place {
    Basic,
    /// Or at zero, if the variable has no bounds.
    Lower,
    Upper,
}

pub struct Simplex<'a> {
    pub program: &'a Program,
    pub scaling: Scaling,
    pub matrix: Matrix,
    pub kernel: Kernel,
    // These span all variables, in scaled units.
    pub lower: Vec<f64>,
    pub upper: Vec<f64>,
    pub costs: Vec<f64>,
    pub places: Vec<Place>,
    pub values: Vec<f64>,
    pub reduced_costs: Vec<f64>,
    /// How far each variable may lie outside its bounds.
    pub tolerances: Vec<f64>,
    /// A reduced cost no larger than this counts as zero.
    pub cost_tolerances: Vec<f64>,
    /// Squared lengths of the rows of the basis's inverse, for dual steepest-edge pricing.
    pub edge_weights: Vec<f64>,
    /// After an infeasible solve: the bounds that cannot hold together.
    pub proof: Vec<(usize, Place)>,
    /// The vertices visited, if wanted.
    pub path: Option<Vec<Vec<f64>>>,
    pub pivots: usize,
    /// No step has been taken since values and reduced costs were computed afresh.
    pub fresh: bool,
    /// Grows with numerical trouble, and makes pivots safer and optimality less strict.
    pub caution: f64,
    max_pivots: usize,
    last_pivot: usize,
}

impl<'a> Simplex<'a> {
    pub fn new(program: &'a Program, options: Options) -> Self {
        let scaling = Scaling::new(program);
        let count = scaling.units.len();
        let mut costs = vec![0.0; count];
        for (index, column) in program.columns.iter().enumerate() {
            costs[index] = column.cost * scaling.units[index] / scaling.objective;
        }
        let mut simplex = Self {
            program,
            matrix: Matrix::new(program, &scaling),
            scaling,
            kernel: Kernel::default(),
            lower: vec![0.0; count],
            upper: vec![0.0; count],
            costs,
            places: Basis::of_slacks(program).places,
            values: vec![0.0; count],
            reduced_costs: vec![0.0; count],
            tolerances: vec![0.0; count],
            cost_tolerances: vec![TOLERANCE; count],
            edge_weights: vec![1.0; count],
            proof: Vec::new(),
            path: None,
            pivots: 0,
            fresh: false,
            caution: 1.0,
            max_pivots: options.max_pivots,
            last_pivot: 0,
        };
        (0..count).for_each(|variable| simplex.set_bounds(variable, simplex.given_bounds(variable)));
        if let Some(basis) = options.start.filter(|basis| basis.places.len() == count) {
            simplex.load(basis);
        }
        simplex
    }

    pub fn given_bounds(&self, variable: usize) -> (f64, f64) {
        match self.program.member(variable) {
            super::Member::Column(column) => self.program.columns[column].bounds(),
            super::Member::Row(row) => self.program.rows[row].bounds(),
        }
    }

    /// In the program's units.
    pub fn set_bounds(&mut self, variable: usize, (lower, upper): (f64, f64)) {
        let unit = self.scaling.units[variable];
        (self.lower[variable], self.upper[variable]) = (lower / unit, upper / unit);
    }

    pub fn basis(&self) -> Basis {
        Basis { places: self.places.clone(), ..Basis::default() }
    }

    pub fn load(&mut self, basis: &Basis) {
        self.places.clone_from(&basis.places);
        self.edge_weights.fill(1.0);
        self.factor();
    }

    /// Continues from the present basis, whatever has changed in bounds and costs.
    pub fn solve(&mut self) -> Status {
        if !self.begin() {
            return Status::Infeasible;
        }
        match self.iterate() {
            Status::Optimal => self.mind_fine_points(),
            status => status,
        }
    }

    /// The objective in the program's units, but minimized and without the constant.
    pub fn cost(&self) -> f64 {
        dot(&self.costs, &self.values) * self.scaling.objective.abs()
    }

    /// A gain this small is none, even on a cost of 0.
    pub fn cost_rounding(&self) -> f64 {
        1e-12 * smallest_magnitude(&self.costs).min(1.0) * self.scaling.objective.abs()
    }

    /// Pivots until the basis is feasible and optimal within the present tolerances.
    pub fn iterate(&mut self) -> Status {
        // From the slack basis the dual method's long steps are the quicker way, feasible or not.
        let mut by_dual = self.kernel.columns.is_empty();
        for round in 0.. {
            let status = match (self.is_feasible(), self.is_optimal()) {
                (true, true) => break,
                (true, false) if !by_dual => self.primal(),
                _ => self.dual(self.costs.clone()),
            };
            if status != Status::Optimal {
                return status;
            }
            by_dual = false;
            if round >= 6 {
                self.take_care();
                self.tolerances.iter_mut().for_each(|tolerance| *tolerance *= 2.0);
            }
        }
        Status::Optimal
    }

    /// The textbook's two phases: first any feasible vertex, then better and better ones.
    pub fn solve_by_primal(&mut self) {
        if self.begin() {
            self.record_vertex();
            if self.dual(vec![0.0; self.costs.len()]) == Status::Optimal {
                self.primal();
            }
        }
    }

    /// False if some variable's bounds leave it no value.
    fn begin(&mut self) -> bool {
        self.allow_pivots(self.max_pivots);
        self.cost_tolerances.fill(TOLERANCE);
        self.caution = 1.0;
        self.proof.clear();
        for variable in self.variables() {
            let (lower, upper) = (self.lower[variable], self.upper[variable]);
            if !(lower <= upper && lower < f64::INFINITY && upper > f64::NEG_INFINITY) {
                self.proof = vec![(variable, Place::Lower), (variable, Place::Upper)];
                return false;
            }
            let rounding = 1e-13 * lower.abs().min(upper.abs());
            self.tolerances[variable] =
                if rounding.is_finite() { rounding.max(TOLERANCE) } else { TOLERANCE };
        }
        self.restore();
        true
    }

    pub fn allow_pivots(&mut self, count: usize) {
        self.last_pivot = self.pivots.saturating_add(count.min(self.max_pivots));
    }

    pub fn variables(&self) -> std::ops::Range<usize> {
        0..self.places.len()
    }

    pub fn is_basic(&self, variable: usize) -> bool {
        self.places[variable] == Place::Basic
    }

    /// Whether a nonbasic variable is free to move the way that `sign` points.
    pub fn can_move(&self, variable: usize, sign: f64) -> bool {
        self.room(variable, sign) > 0.0
    }

    /// The distance to the bound that `sign` points at.
    pub fn room(&self, variable: usize, sign: f64) -> f64 {
        if sign > 0.0 {
            self.upper[variable] - self.values[variable]
        } else {
            self.values[variable] - self.lower[variable]
        }
    }

    /// How far a variable is outside its bounds, if that is beyond its tolerance.
    pub fn violation(&self, variable: usize) -> Option<f64> {
        let excess = -self.room(variable, 1.0).min(self.room(variable, -1.0));
        (excess > self.tolerances[variable]).then_some(excess)
    }

    /// Whether moving this variable would lower the objective.
    pub fn is_attractive(&self, variable: usize) -> bool {
        let cost = self.reduced_costs[variable];
        cost.abs() > self.cost_tolerances[variable] * self.caution && self.can_move(variable, -cost)
    }

    pub fn is_feasible(&self) -> bool {
        self.variables().all(|variable| self.violation(variable).is_none())
    }

    pub fn is_optimal(&self) -> bool {
        !self.variables().any(|variable| self.is_attractive(variable))
    }

    pub fn is_out_of_pivots(&self) -> bool {
        self.pivots >= self.last_pivot
    }

    pub fn take_care(&mut self) {
        self.caution = (self.caution * 4.0).min(1e3);
    }

    /// Computes the inverse afresh. A singular basis is mended with slacks.
    pub fn factor(&mut self) {
        let first_row = self.program.columns.len();
        let columns: Vec<usize> = (0..first_row).filter(|&column| self.is_basic(column)).collect();
        let rows: Vec<usize> =
            (0..self.program.rows.len()).filter(|&row| !self.is_basic(first_row + row)).collect();
        self.kernel = Kernel::new(&self.matrix, &columns, &rows);
        if self.kernel.columns.len() < columns.len().max(rows.len()) {
            for column in columns.into_iter().filter(|column| !self.kernel.columns.contains(column)) {
                self.places[column] = Place::Lower;
            }
            for row in rows.into_iter().filter(|row| !self.kernel.rows.contains(row)) {
                self.places[first_row + row] = Place::Basic;
            }
            self.edge_weights.fill(1.0);
            self.take_care();
        }
    }

    /// Puts a variable outside the basis, at the given bound if it has that one.
    pub fn rest_at(&mut self, variable: usize, place: Place) {
        let (lower, upper) = (self.lower[variable], self.upper[variable]);
        (self.places[variable], self.values[variable]) =
            if upper.is_finite() && (place == Place::Upper || !lower.is_finite()) {
                (Place::Upper, upper)
            } else {
                (Place::Lower, if lower.is_finite() { lower } else { 0.0 })
            };
    }

    /// Computes values and reduced costs afresh, and the inverse too if it has worn.
    pub fn refresh(&mut self, costs: &[f64]) {
        for variable in self.variables() {
            if !self.is_basic(variable) {
                self.rest_at(variable, self.places[variable]);
            }
        }
        self.reduced_costs.copy_from_slice(costs);
        let primal_error = self.kernel.complete(&self.matrix, &mut self.values, 2);
        let dual_error = self.kernel.reduce(&self.matrix, &mut self.reduced_costs, 2);
        self.fresh = true;
        let columns = &self.values[..self.program.columns.len()];
        let accurate = primal_error <= 1e-12 * largest_magnitude(columns).max(1.0)
            && dual_error <= 1e-12 * largest_magnitude(costs).max(1.0);
        if self.kernel.updates > 0 && !accurate {
            self.factor();
            self.refresh(costs);
        }
    }

    /// Refreshes under the true costs.
    pub fn restore(&mut self) {
        self.refresh(&self.costs.clone());
    }

    fn passes(&self) -> usize {
        if self.fresh && self.caution > 1.0 { 2 } else { 1 }
    }

    /// d(a basic variable)/d(each nonbasic one).
    pub fn tableau_row(&self, basic: usize) -> Vec<f64> {
        let mut row = self.unit_vector(basic);
        self.kernel.reduce(&self.matrix, &mut row, self.passes());
        row
    }

    /// d(each variable)/d(a nonbasic one).
    pub fn tableau_column(&self, nonbasic: usize) -> Vec<f64> {
        let mut column = self.unit_vector(nonbasic);
        self.kernel.complete(&self.matrix, &mut column, self.passes());
        column
    }

    fn unit_vector(&self, variable: usize) -> Vec<f64> {
        let mut vector = vec![0.0; self.places.len()];
        vector[variable] = 1.0;
        vector
    }

    /// Entries of a tableau's row or column that are no larger than this count as zero.
    pub fn least_pivot(&self, line: &[f64]) -> f64 {
        self.caution * (1e-12 * largest_magnitude(line)).max(1e-10)
    }

    /// Whether to go ahead. If not, the inverse is new, and the caller must refresh and choose again.
    pub fn accept(&mut self, pivot: &Pivot) -> bool {
        let worn = self.kernel.updates > 200 + 2 * self.kernel.columns.len();
        if pivot.is_accurate() && !worn {
            return true;
        }
        if self.kernel.updates == 0 {
            if self.caution >= 1e3 && pivot.element() * pivot.row[pivot.entering] > 0.0 {
                return true;
            }
            self.take_care();
            // Counted, so that the pivot limit ends even a search that finds no step.
            self.pivots += 1;
        }
        self.factor();
        false
    }

    /// Moves the leaving variable to the bound at `place`, and changes the basis.
    pub fn exchange(&mut self, pivot: &Pivot, place: Place) {
        let bounds = if place == Place::Upper { &self.upper } else { &self.lower };
        let step = (bounds[pivot.leaving] - self.values[pivot.leaving]) / pivot.element();
        add_multiple(&mut self.values, step, &pivot.column);
        self.rest_at(pivot.leaving, place);
        self.places[pivot.entering] = Place::Basic;

        let price = self.reduced_costs[pivot.entering] / pivot.row[pivot.entering];
        add_multiple(&mut self.reduced_costs, -price, &pivot.row);
        self.reduced_costs[pivot.entering] = 0.0;
        self.reduced_costs[pivot.leaving] = price;

        self.kernel.exchange(&self.matrix, pivot);
        self.count_step();
    }

    pub fn count_step(&mut self) {
        self.pivots += 1;
        self.fresh = false;
        self.record_vertex();
    }

    fn record_vertex(&mut self) {
        if let Some(mut path) = self.path.take() {
            path.push((0..self.program.columns.len()).map(|column| self.value(column)).collect());
            path.dedup();
            self.path = Some(path);
        }
    }

    /// In the program's units, and exactly at a bound if it is within tolerance of it.
    pub fn value(&self, variable: usize) -> f64 {
        let (value, bound) = (self.values[variable], self.nearest_bound(variable));
        let is_at_bound = (value - bound).abs() <= self.tolerances[variable];
        (if is_at_bound { bound } else { value }) * self.scaling.units[variable] + 0.0
    }

    pub fn nearest_bound(&self, variable: usize) -> f64 {
        let is_upper = self.room(variable, 1.0) < self.room(variable, -1.0);
        if is_upper { self.upper[variable] } else { self.lower[variable] }
    }

    pub fn optimum(&self) -> Optimum {
        let Program { columns, rows, constant, .. } = self.program;
        let values: Vec<f64> = (0..columns.len()).map(|column| self.value(column)).collect();
        let price = |variable: usize| {
            // Below the tolerance even the sign means nothing.
            let cost = self.reduced_costs[variable];
            let is_noise =
                cost.abs() < 1e-4 * self.cost_tolerances[variable] || self.can_move(variable, -cost);
            if is_noise { 0.0 } else { cost * self.scaling.objective / self.scaling.units[variable] }
        };
        let row_variables = columns.len()..self.places.len();
        Optimum {
            objective: columns.iter().zip(&values).fold(*constant, |sum, (column, x)| sum + column.cost * x),
            bound: None,
            activities: rows.iter().map(|row| row.activity(&values)).collect(),
            values,
            duals: row_variables.clone().map(price).collect(),
            reduced_costs: (0..columns.len()).map(price).collect(),
            binding: row_variables.map(|variable| !self.is_basic(variable)).collect(),
            basis: self.basis(),
        }
    }
}

/// A small amount that differs from variable to variable and from time to time, yet is repeatable.
pub fn perturbation(variable: usize, pivots: usize) -> f64 {
    const GOLDEN_RATIO: f64 = 1.618_033_988_749_895;
    let seed = (variable + pivots) as f64;
    1e-6 * (1.0 + (seed * seed * GOLDEN_RATIO).fract())
}
