//! The echo of the wells' lifts, which GWM's own report does not have.

use super::Report;
use crate::reports::printing::{put, scientific};

impl Report<'_> {
    pub(super) fn echo_energy(&mut self) {
        if self.management.lifts().next().is_none() {
            return;
        }
        let tariff = scientific(self.management.objective.tariff, 4);
        let headings = " NAME       DELIVERY LEVEL    EFFICIENCY        RADIUS";
        self.table(&format!("WELLS THAT PAY {} FOR EACH KWH", tariff.trim()), headings);
        for (_, well, lift) in self.management.lifts() {
            let level = lift.delivery_level.map_or("TOP".to_owned(), |level| scientific(level, 4));
            let radius =
                if well.bores.is_empty() { scientific(lift.radius, 4) } else { "OF ITS BORE".to_owned() };
            put!(self.text, " {:<10}{level:>15}{:>14.3}{radius:>14}", well.name, lift.efficiency);
        }
    }
}
