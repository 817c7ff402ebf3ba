//! Checks of flow, external, binary and state variables.

use std::collections::HashSet;
use std::ops::RangeInclusive;

use super::Checker;
use crate::model::{
    BinaryVariable, Cell, CellStatus, DrainId, Field, FlowModel, FlowVariable, Item, Quantity, StateVariable,
    Weighting, ZoneLayer, kind,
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
            if self.check_periods(&external.periods) && management.objective.weighting == Weighting::All {
                self.check_weight(external.cost, &external.periods);
            }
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
        if self.check_periods(&well.periods) && self.management.objective.weighting != Weighting::None {
            self.check_weight(well.cost, &well.periods);
        }
        self.check_number("the cost", well.cost);
        self.check_number("the reference rate (FVREF)", well.reference_rate);
        self.check_number("the base rate (FVBASE)", well.base_rate.unwrap_or(0.0));
        if !well.bores.is_empty() {
            return self.check_bores(well);
        }
        for part in &well.cells {
            self.check_number("a cell's share (RATIO)", part.share);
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
        let shares = || well.cells.iter().map(|part| part.share);
        let total: f64 = shares().sum();
        if well.cells.is_empty() {
            self.error("it needs a cell");
        } else if total.abs() <= 1e-9 * shares().map(f64::abs).sum::<f64>() {
            self.error(
                "it needs cells whose shares (RATIO) do not add up to 0, since each is divided by their sum",
            );
        } else if let Some(part) = well.cells.iter().find(|part| part.share * total < 0.0) {
            self.warn(format_args!(
                "the share (RATIO) of {} has the other sign, so water goes the other way there",
                part.cell
            ));
        }
    }

    /// `cost` is multiplied by the length of `periods`.
    fn check_weight(&mut self, cost: f64, periods: &[usize]) {
        if cost != 0.0 && self.flow.duration(periods) == 0.0 {
            self.warn(
                "its cost is multiplied by the length of its stress periods, which is 0, so it counts for nothing in \
                 the objective; give the periods a length (PERLEN), or do not weight by time (USDV)",
            );
        }
    }

    /// Gives whether they can be used.
    fn check_periods(&mut self, periods: &[usize]) -> bool {
        if periods.is_empty() {
            self.error("it acts in no stress period");
        } else if !periods.is_sorted_by(|a, b| a < b) {
            self.error("its stress periods must be in order, each once");
        } else {
            return self.check_period(periods[periods.len() - 1]);
        }
        false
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
        if self.management.objective.weighting == Weighting::All {
            self.check_weight(state.cost, &[*periods.start()]);
        }
        match &state.quantity {
            Quantity::Head { cell, .. } => _ = self.check_head_cell(*cell),
            Quantity::WellHead { bore, period } => self.check_well_head(bore, *period),
            Quantity::Streamflow { reach, period } | Quantity::Leakage { reach, period } => {
                self.check_reach(*reach, *period)
            }
            Quantity::StorageChange { zone, .. } => {
                self.check_storage(zone.as_deref().unwrap_or_default(), periods)
            }
            Quantity::DrainFlow { drains, .. } | Quantity::DrainVolume { drains, .. } => {
                self.check_drains(drains, periods)
            }
            Quantity::Discharge { .. } => {
                self.error("only a limit on depletion can measure rivers' discharge")
            }
        }
    }

    fn check_storage(&mut self, zone: &[ZoneLayer], periods: RangeInclusive<usize>) {
        if self.flow.periods[periods].iter().all(|period| period.steady) {
            self.warn("its stress periods are steady, so storage does not change");
        }
        for part in zone {
            let Some(model) = self.flow.model(part.model) else {
                return self.error("its zone is in a grid that the model does not have");
            };
            let (layers, cells) = (model.layers(), model.grid.cells_per_layer());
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
        let flow = self.flow;
        let known = self.drains.entry(periods.clone()).or_insert_with(|| Drains::during(flow, periods));
        let wanted = wanted
            .iter()
            .map(|drain| (drain.cell, drain.tag.filter(|_| known.tagged.contains(&drain.cell.model))));
        let unknown: Vec<_> = wanted.filter(|drain| !known.names.contains(drain)).collect();
        for (cell, tag) in unknown {
            if self.check_cell(cell).is_some() {
                let which = tag.map_or(String::new(), |tag| format!(" with GWM-DR {tag}"));
                self.error(format_args!("there is no drain{which} at {cell} in its stress periods"));
            }
        }
    }
}

pub(super) struct Drains {
    /// Each drain with its tag, and without.
    names: HashSet<(Cell, Option<i64>)>,
    /// Tags count only in the models whose drains have them.
    tagged: HashSet<usize>,
}

impl Drains {
    fn during(flow: &FlowModel, periods: RangeInclusive<usize>) -> Self {
        let periods = *periods.start()..periods.end().saturating_add(1);
        let mut names = HashSet::new();
        for (model, own) in flow.models().enumerate() {
            for drain in own
                .boundaries
                .all::<kind::Drains>()
                .flat_map(|drains| drains.during(periods.clone()))
                .flatten()
            {
                let cell = Cell { model, ..drain.cell };
                if flow.covering_child(cell).is_none() {
                    names.extend([(cell, drain.tag), (cell, None)]);
                }
            }
        }
        Self { tagged: names.iter().filter_map(|(cell, tag)| tag.map(|_| cell.model)).collect(), names }
    }
}
