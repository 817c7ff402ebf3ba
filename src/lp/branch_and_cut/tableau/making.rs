//! A tableau from the start, or as a smaller copy of another.

use super::{Block, LANES, Model, Slot, Tableau};

/// Stands in for a bound that is further away, or absent.
const FAR: f64 = 1e6;

impl Tableau {
    /// No rows, and each column where its cost would have it. `fixed` lists binary columns with their values.
    pub fn new(model: &Model, fixed: impl Iterator<Item = (usize, bool)>) -> Self {
        let count = model.first_row();
        let (lower, upper) = (&model.lower[..count], &model.upper[..count]);
        let mut tableau = Self {
            entries: Vec::new(),
            blocks_per_row: count.div_ceil(LANES),
            basic: Vec::new(),
            nonbasic: (0..count).collect(),
            reduced_costs: vec![[0.0; LANES]; count.div_ceil(LANES)],
            directions: vec![0.0; count],
            cost: 0.0,
            slots: (0..count as u32).map(Slot::Column).collect(),
            values: vec![0.0; count],
            lower: lower.iter().zip(upper).map(|(lower, upper)| lower.max(upper.min(0.0) - FAR)).collect(),
            upper: lower.iter().zip(upper).map(|(lower, upper)| upper.min(lower.max(0.0) + FAR)).collect(),
            from_maximum: model.costs.iter().map(|&cost| cost < 0.0).collect(),
            point: vec![0.0; count],
            activities: Vec::new(),
        };
        tableau.admit_new_rows(model);
        for column in (0..count).filter(|&column| model.ties[column].is_some()) {
            let is_fixed = model.upper[column] == 0.0;
            (tableau.lower[column], tableau.upper[column]) =
                (0.0, if is_fixed { 0.0 } else { f64::INFINITY });
        }
        let weights = tableau.in_own_terms(model, model.costs.iter().copied().enumerate());
        for (column, &weight) in weights.iter().enumerate() {
            let (lower, upper) = (tableau.lower[column], tableau.upper[column]);
            let is_up = weight < 0.0 || (weight == 0.0 && upper.abs() < lower.abs());
            tableau.values[column] = if is_up { upper } else { lower };
            tableau.directions[column] = f64::from(lower < upper) * if is_up { -1.0 } else { 1.0 };
            tableau.reduced_costs_mut()[column] = weight;
            tableau.cost += weight * tableau.values[column];
        }
        fixed.for_each(|(binary, value)| tableau.fix(model, binary, value));
        tableau.compacted(model, 0.0)
    }

    /// The same subproblem, from the start.
    pub fn afresh(&self, model: &Model) -> Self {
        Self::new(model, self.choices(model))
    }

    /// A copy in which each free binary column takes its value in `fixed`, if it has one.
    pub fn with_fixed(&self, model: &Model, fixed: &[Option<bool>]) -> Self {
        let mut copy = self.clone();
        for (&binary, value) in model.binaries.iter().zip(fixed) {
            if let Some(value) = value.filter(|_| self.is_free(binary)) {
                copy.fix(model, binary, value);
            }
        }
        copy.compacted(model, f64::INFINITY)
    }

    /// A copy without fixed columns, and without rows that have more than `room` to spare.
    pub fn compacted(&self, model: &Model, room: f64) -> Self {
        let first_row = model.first_row();
        let is_live = |&column: &usize| self.directions[column] != 0.0 || self.nonbasic[column] >= first_row;
        let columns: Vec<usize> = (0..self.nonbasic.len()).filter(is_live).collect();
        let is_tight = |&row: &usize| {
            let (variable, value) = (self.basic[row], self.values[self.basic[row]]);
            variable < first_row || (value - model.lower[variable]).min(model.upper[variable] - value) <= room
        };
        let rows: Vec<usize> = (0..self.basic.len()).filter(is_tight).collect();
        let blocks_per_row = columns.len().div_ceil(LANES).max(1);
        let gather = |target: &mut [Block], line: &[f64]| {
            target
                .as_flattened_mut()
                .iter_mut()
                .zip(&columns)
                .for_each(|(entry, &column)| *entry = line[column]);
        };
        let mut copy = Self {
            entries: vec![[0.0; LANES]; rows.len() * blocks_per_row],
            blocks_per_row,
            basic: rows.iter().map(|&row| self.basic[row]).collect(),
            nonbasic: columns.iter().map(|&column| self.nonbasic[column]).collect(),
            reduced_costs: vec![[0.0; LANES]; blocks_per_row],
            directions: columns.iter().map(|&column| self.directions[column]).collect(),
            cost: self.cost,
            slots: vec![Slot::Absent; self.slots.len()],
            values: self.values.clone(),
            lower: self.lower.clone(),
            upper: self.upper.clone(),
            from_maximum: self.from_maximum.clone(),
            point: self.point.clone(),
            activities: self.activities.clone(),
        };
        gather(&mut copy.reduced_costs, self.reduced_costs());
        for (target, &row) in copy.entries.chunks_exact_mut(blocks_per_row).zip(&rows) {
            gather(target, self.row(row));
        }
        (0..).zip(&copy.basic).for_each(|(row, &variable)| copy.slots[variable] = Slot::Row(row));
        (0..).zip(&copy.nonbasic).for_each(|(column, &variable)| copy.slots[variable] = Slot::Column(column));
        copy
    }

    /// Follows [`Model::retain_cuts`], which must keep every row that is in the tableau.
    pub fn renumber(&mut self, first_row: usize, kept: &[usize]) {
        self.slots = kept.iter().map(|&variable| self.slots[variable]).collect();
        self.values = kept.iter().map(|&variable| self.values[variable]).collect();
        self.activities =
            kept[first_row..].iter().map(|&variable| self.activities[variable - first_row]).collect();
        for (variable, &slot) in self.slots.iter().enumerate() {
            match slot {
                Slot::Row(row) => self.basic[row as usize] = variable,
                Slot::Column(column) => self.nonbasic[column as usize] = variable,
                Slot::Absent => {}
            }
        }
    }
}
