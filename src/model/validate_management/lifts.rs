//! Checks of the wells whose energy is counted.

use super::Checker;
use crate::model::{Direction, Item, Subject};

impl Checker<'_> {
    pub(super) fn check_lifts(&mut self) {
        let (management, flow) = (self.management, self.flow);
        if management.lifts().next().is_none() {
            return;
        }
        self.subject = Subject::Method;
        let tariff = management.objective.tariff;
        self.expect("the tariff", tariff, "0 or more", tariff >= 0.0);
        if flow.grid.length_unit.metres().is_none() {
            self.error("energy cannot be counted while the model's unit of length is undefined; choose one");
        }
        for (index, well, lift) in management.lifts() {
            self.turn_to(Item::FlowVariable(index), &well.name);
            if well.direction == Direction::Injection {
                self.error("it injects, so it lifts no water; take it out of the energy cost");
            }
            self.check_number("the delivery level", lift.delivery_level.unwrap_or(0.0));
            let efficiency = lift.efficiency;
            self.expect("the efficiency", efficiency, "from 0.01 to 1", (0.01..=1.0).contains(&efficiency));
            let cells = well.cells.iter().filter(|part| flow.contains(part.cell));
            let widest = cells.map(|part| flow.equivalent_radius(part.cell)).fold(f64::INFINITY, f64::min);
            if !well.cells.is_empty() {
                self.expect("the radius", lift.radius, "more than 0", lift.radius > 0.0);
            }
            if lift.radius > widest {
                self.warn(format_args!(
                    "its radius of {} is more than the {widest:.3} for which its cell's head stands, so the level \
                     in the well is taken as that head",
                    lift.radius
                ));
            }
            let total: f64 = well.cells.iter().map(|part| part.share).sum();
            let shares = well.cells.iter().map(|part| part.share * total);
            if shares.chain(well.bores.iter().map(|part| part.share)).any(|share| share < 0.0) {
                self.error("a share (RATIO) of the other sign injects, so its energy cannot be counted");
            }
        }
    }
}
