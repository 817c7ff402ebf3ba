//! Checks of flow, external, binary and state variables.

use std::collections::HashSet;
use std::ops::RangeInclusive;

use super::Checker;
use crate::model::{
    BinaryVariable, CellStatus, DrainId, Field, FlowVariable, Item, Quantity, StateVariable, ZoneLayer,
};

/// A larger maximum would let a binary variable of next to 0 switch a real rate on.
const LARGEST_SWITCHED_MAXIMUM: f64 = 1e19;

impl Checker<'_> {
    pub(super) fn check_variables(&mut self) {
        let management = self.management;
        let switched: HashSet<&String> =
            management.binary_variables.iter().flat_map(|binary| &binary.members).collect();
        for (index, well) in management.flow_variables.iter().enumerate() {
            self.turn_to(Item::FlowVariable(index), &well.name);
            self.check_well(well);
            self.check_bounds(well.minimum, well.maximum, switched.contains(&well.name));
        }
        for (index, external) in management.external_variables.iter().enumerate() {
            self.turn_to(Item::ExternalVariable(index), &external.name);
            self.check_periods(&external.periods);
            self.check_number("the cost", external.cost);
            self.check_bounds(external.minimum, external.maximum, switched.contains(&external.name));
        }
        for (index, binary) in management.binary_variables.iter().enumerate() {
            self.turn_to(Item::BinaryVariable(index), &binary.name);
            self.check_binary(binary);
        }
        for (index, state) in management.state_variables.iter().enumerate() {
            self.turn_to(Item::StateVariable(index), &state.name);
            self.check_state(state);
        }
    }

    fn check_well(&mut self, well: &FlowVariable) {
        self.check_periods(&well.periods);
        self.check_number("the cost", well.cost);
        self.check_number("the reference rate (FVREF)", well.reference_rate);
        self.check_number("the base rate (FVBASE)", well.base_rate.unwrap_or(0.0));
        for part in &well.cells {
            self.expect("a cell's share (RATIO)", part.share, "0 or more", part.share >= 0.0);
            let kind = match self.check_cell(part.cell) {
                Some(CellStatus::Inactive) => "inactive",
                Some(CellStatus::ConstantHead) => "a constant-head cell",
                _ => continue,
            };
            if well.available {
                let cell = part.cell;
                self.warn(format_args!(
                    "{cell} is {kind}, so pumping there changes no head and no limit can hold it back; move the well"
                ));
            }
        }
        if !well.cells.iter().any(|part| part.share > 0.0) {
            self.error("it needs a cell with a share above 0");
        }
    }

    fn check_periods(&mut self, periods: &[usize]) {
        if periods.is_empty() {
            self.error("it acts in no stress period");
        } else if !periods.is_sorted_by(|a, b| a < b) {
            self.error("its stress periods must be in order, each once");
        } else {
            self.check_period(periods[periods.len() - 1]);
        }
    }

    fn check_bounds(&mut self, minimum: f64, maximum: f64, switched: bool) {
        self.expect("the minimum", minimum, "0 or more", minimum >= 0.0);
        self.expect(
            "the maximum",
            maximum,
            &format!("at least the minimum of {minimum}"),
            maximum >= minimum.max(0.0),
        );
        if switched && maximum > LARGEST_SWITCHED_MAXIMUM {
            self.error(format_args!(
                "a binary variable switches it, so it needs a real maximum, not {maximum:e}"
            ));
        }
        if minimum > 0.0 && !switched {
            self.warn(format_args!(
                "its minimum of {minimum} is ignored, as in GWM, because no binary variable switches it. Add a sum \
                 that keeps it at {minimum} or more, or a binary variable if it may also be off"
            ));
        }
    }

    fn check_binary(&mut self, binary: &BinaryVariable) {
        self.check_number("the cost", binary.cost);
        if binary.members.is_empty() {
            self.error("it switches no variable; list a well or an external variable");
        }
        for member in &binary.members {
            if !matches!(
                self.variables.get(member.as_str()),
                Some(Item::FlowVariable(_) | Item::ExternalVariable(_))
            ) {
                self.error(format_args!(
                    "expected the name of a well or an external variable, found \"{member}\""
                ));
            }
        }
    }

    fn check_state(&mut self, state: &StateVariable) {
        self.check_number("the cost", state.cost);
        let periods = state.quantity.periods();
        if periods.is_empty() {
            return self.error("its last stress period comes before its first");
        }
        if !self.check_period(*periods.end()) {
            return;
        }
        match &state.quantity {
            Quantity::Head { cell, .. } => _ = self.check_head_cell(*cell),
            Quantity::Streamflow { reach, period } | Quantity::Leakage { reach, period } => {
                self.check_reach(*reach, *period)
            }
            Quantity::StorageChange { zone, .. } => {
                self.check_storage(zone.as_deref().unwrap_or_default(), periods)
            }
            Quantity::DrainFlow { drains, .. } | Quantity::DrainVolume { drains, .. } => {
                self.check_drains(drains, periods)
            }
        }
    }

    fn check_storage(&mut self, zone: &[ZoneLayer], periods: RangeInclusive<usize>) {
        if self.flow.periods[periods].iter().all(|period| period.steady) {
            self.warn("its stress periods are steady, so storage does not change");
        }
        let (layers, cells) = (self.flow.layers(), self.flow.grid.cells_per_layer());
        for part in zone {
            if part.layer >= layers {
                self.error(format_args!(
                    "expected a layer from 1 to {layers}, found {}",
                    part.layer.saturating_add(1)
                ));
            }
            if let Field::Cells(values) = &part.included
                && values.len() != cells
            {
                self.error(format_args!(
                    "its zone has {} cells in a layer, and the grid {cells}",
                    values.len()
                ));
            }
        }
    }

    fn check_drains(&mut self, wanted: &[DrainId], periods: RangeInclusive<usize>) {
        let drains = periods.flat_map(|period| self.flow.boundaries.drains.list(period));
        let known: HashSet<_> =
            drains.flat_map(|drain| [(drain.cell, drain.tag), (drain.cell, None)]).collect();
        // Tags count only where the drains have them.
        let tagged = known.iter().any(|(_, tag)| tag.is_some());
        for &DrainId { cell, tag } in wanted {
            if self.check_cell(cell).is_some() && !known.contains(&(cell, tag.filter(|_| tagged))) {
                let which = tag.filter(|_| tagged).map_or(String::new(), |tag| format!(" with GWM-DR {tag}"));
                self.error(format_args!("there is no drain{which} at {cell} in its stress periods"));
            }
        }
    }
}
