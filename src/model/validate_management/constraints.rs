//! Checks of limits and sums.

use super::Checker;
use crate::model::{CellStatus, Item, Limit, Measure, Relation, Sum};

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
        let cells = limit.measure.cells();
        let statuses: Vec<_> = cells.iter().map(|&cell| self.check_head_cell(cell)).collect();
        if !cells.is_empty() && statuses.iter().all(|&status| status == Some(CellStatus::ConstantHead)) {
            self.warn(format_args!("the head at {} is constant, so no well can change it", cells[0]));
        }
        if let Measure::Gradient { distance, .. } = limit.measure {
            self.expect("the distance (LEN)", distance, "above 0", distance > 1e-100);
        }
        match (limit.relation, cells.as_slice()) {
            (Relation::Equal, _) => {
                self.error("a limit is an upper or a lower bound; for an equality, add one of each")
            }
            (Relation::AtMost, [_, _]) => self.error(
                "a difference or gradient has only a lower bound; swap its cells and negate the bound",
            ),
            (_, [higher, lower]) if higher == lower => {
                self.warn("its two cells are the same, so it is always 0")
            }
            _ => {}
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
