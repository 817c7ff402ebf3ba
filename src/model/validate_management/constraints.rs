//! Checks of limits and sums.

use super::Checker;
use crate::model::area::edge;
use crate::model::{AreaKind, Cell, CellStatus, Item, Limit, Measure, MethodKind, Relation, Sum, Tiling};

impl Checker<'_> {
    pub(super) fn check_constraints(&mut self) {
        for (index, limit) in self.management.limits.iter().enumerate() {
            self.turn_to(Item::Limit(index), &limit.name);
            self.check_limit(limit);
        }
        for (index, sum) in self.management.sums.iter().enumerate() {
            self.turn_to(Item::Sum(index), &sum.name);
            self.check_sum(sum);
        }
    }

    fn check_limit(&mut self, limit: &Limit) {
        self.check_number("the bound", limit.bound);
        if let (true, Some(reach)) = (self.check_period(limit.period), limit.measure.reach()) {
            self.check_reach(reach, limit.period);
        }
        if let Measure::WellHead { bore } = &limit.measure {
            self.check_well_head(bore, limit.period);
        }
        if limit.relation == Relation::Equal {
            self.error("a limit is an upper or a lower bound; for an equality, add one of each");
        }
        match &limit.measure {
            Measure::Area { kind, cells } => return self.check_area(*kind, cells, limit.relation),
            Measure::BoundaryDepletion { cells } => return self.check_depleted(cells, limit.period),
            _ => {}
        }
        let cells = limit.measure.cells();
        let statuses: Vec<_> = cells.iter().map(|&cell| self.check_head_cell(cell)).collect();
        if !cells.is_empty() && statuses.iter().all(|&status| status == Some(CellStatus::ConstantHead)) {
            self.warn(format_args!("the head at {} is constant, so no well can change it", cells[0]));
        }
        if let Measure::Gradient { distance, .. } = limit.measure {
            self.expect("the distance (LEN)", distance, "above 0", distance > 1e-100);
        }
        match (limit.relation, cells.as_slice()) {
            (Relation::AtMost, [_, _]) => self.error(
                "a difference or gradient has only a lower bound; swap its cells and negate the bound",
            ),
            (_, [higher, lower]) if higher == lower => {
                self.warn("its two cells are the same, so it is always 0")
            }
            _ => {}
        }
    }

    /// Whether `cells` are a set, and all have heads. Only the first that has none is named.
    fn check_cell_set(&mut self, cells: &[Cell]) -> bool {
        if cells.is_empty() {
            self.error("it has no cells; draw it again, or remove it");
            return false;
        }
        if !cells.is_sorted_by(|a, b| a < b) {
            self.error("its cells must be in ascending order, without repeats");
            return false;
        }
        cells
            .iter()
            .all(|&cell| self.check_head_cell(cell).is_some_and(|status| status != CellStatus::Inactive))
    }

    fn check_area(&mut self, kind: AreaKind, cells: &[Cell], relation: Relation) {
        if !self.check_cell_set(cells) {
            return;
        }
        let (flow, method) = (self.flow, &self.management.method);
        if method.saved_response.is_some() && method.kind == MethodKind::Linear {
            self.error(
                "a saved response matrix has no row for each of its cells; compute the matrix anew (IRM)",
            );
        }
        if !kind.is_on_edge() {
            if let Some(cell) = cells.iter().find(|&&cell| flow.status(cell) == CellStatus::ConstantHead) {
                self.warn(format_args!("the head at {cell} is constant, so no well can change it"));
            }
            return;
        }
        if relation == Relation::AtMost {
            self.error("an inward difference or gradient has only a lower bound");
        }
        let faces = edge(flow, cells);
        let is_on_rim = |cell: &Cell| match &flow.model_of(*cell).grid.tiling {
            Tiling::Rectangular(lattice) if cell.model > 0 => {
                [0, lattice.row_heights.len() - 1].contains(&cell.row())
                    || [0, lattice.column_widths.len() - 1].contains(&cell.column())
            }
            _ => false,
        };
        let beside_child = faces.iter().find(|face| flow.covering_child(face.outside).is_some());
        if let Some(cell) = beside_child.map(|face| face.inside).or(cells.iter().copied().find(is_on_rim)) {
            self.error(format_args!("it meets another grid at {cell}; keep its edge inside one grid"));
        } else if faces.is_empty() {
            self.error("no active cell lies beside it, so it has no edge; make it smaller");
        }
    }

    fn check_depleted(&mut self, cells: &[Cell], period: usize) {
        if !self.check_cell_set(cells) || period >= self.flow.periods.len() {
            return;
        }
        let known = self.flow.river_and_drain_cells(period);
        let mut bare = cells.iter().filter(|cell| known.binary_search(cell).is_err());
        if let Some(cell) = bare.next() {
            let fault = format_args!("{cell} has no river or drain in stress period {}", period + 1);
            if bare.count() + 1 == cells.len() { self.error(fault) } else { self.warn(fault) }
        }
    }

    fn check_sum(&mut self, sum: &Sum) {
        self.check_number("the bound", sum.bound);
        if sum.terms.is_empty() {
            self.warn("it has no terms, so it is always 0");
        }
        for term in &sum.terms {
            self.check_number("a coefficient", term.coefficient);
            if !self.variables.contains_key(term.variable.as_str()) {
                self.error(format_args!("there is no variable named \"{}\"", term.variable));
            }
        }
    }
}
