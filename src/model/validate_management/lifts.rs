//! Checks of the wells whose energy is counted.

use super::Checker;
use crate::model::{Item, MethodKind, Subject};

/// The time to solve grows with the cube of the first, and can double with each of the second.
const MOST_VARIABLES: usize = 1000;
const MOST_BINARIES: usize = 24;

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
        if management.pays_for_energy() {
            self.check_energy_method();
        }
        for (index, well, lift) in management.lifts() {
            self.turn_to(Item::FlowVariable(index), &well.name);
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
            if well
                .periods
                .iter()
                .all(|&period| flow.periods.get(period).is_some_and(|period| period.length == 0.0))
            {
                self.warn("its stress periods have no length (PERLEN), so it uses no energy");
            }
            let total: f64 = well.cells.iter().map(|part| part.share).sum();
            let shares = well.cells.iter().map(|part| part.share * total);
            if shares.chain(well.bores.iter().map(|part| part.share)).any(|share| share < 0.0) {
                self.error("a share (RATIO) of the other sign injects, so its energy cannot be counted");
            }
        }
    }

    fn check_energy_method(&mut self) {
        let management = self.management;
        let binaries = management.binary_variables.len();
        let others = management.flow_variables.len() + management.external_variables.len();
        for (count, most, what) in
            [(others, MOST_VARIABLES, "rates"), (binaries, MOST_BINARIES, "binary variables")]
        {
            if count > most {
                self.error(format_args!(
                    "a problem with an energy cost may have {most} {what}, and this has {count}; make it smaller, or \
                     set the tariff to 0 and give each well a fixed unit cost"
                ));
            }
        }
        match management.method.kind {
            MethodKind::WriteProgram => self.warn(
                "an MPS file cannot hold the energy cost, so its objective has that cost's slopes at the base rates",
            ),
            MethodKind::Linear if management.method.saved_response.is_some() => {
                self.warn("the saved response matrix has no lifts, so it is not used while energy has a cost")
            }
            _ => {}
        }
    }
}
