//! Checks of managed multi-node wells, and of what refers to them.

use std::collections::HashSet;

use super::Checker;
use crate::model::{FlowVariable, Item, ManagedBore, MultiNodeWells, Severity};

impl Checker<'_> {
    pub(super) fn check_bore_names(&mut self) {
        let packages = self.flow.models().flat_map(|model| model.boundaries.all::<MultiNodeWells>());
        let fixed = packages.flat_map(|package| &package.wells);
        let mut taken: HashSet<String> = fixed.map(|well| well.bore.name.to_uppercase()).collect();
        for (index, well) in self.management.flow_variables.iter().enumerate() {
            self.turn_to(Item::FlowVariable(index), &well.name);
            for ManagedBore { bore, .. } in &well.bores {
                if !taken.insert(bore.name.to_uppercase()) {
                    self.error(format_args!(
                        "another multi-node well is named {}; give each its own name",
                        bore.name
                    ));
                }
            }
        }
    }

    pub(super) fn check_bores(&mut self, well: &FlowVariable) {
        if !well.cells.is_empty() {
            self.error("it has both cells and multi-node wells; keep one of the two");
        }
        for ManagedBore { bore, share } in &well.bores {
            self.check_number("a multi-node well's share (RATIO)", *share);
            for fault in bore.faults(self.flow) {
                let cell = fault.cell.map(|cell| format!(" at {cell}")).unwrap_or_default();
                let severity = if fault.is_useless { Severity::Error } else { fault.severity };
                self.report(severity, format_args!("its bore {}{cell} {}", bore.name, fault.text));
            }
        }
        let total: f64 = well.bores.iter().map(|part| part.share).sum();
        if (total - 1.0).abs() > 1e-3 {
            self.warn(format_args!(
                "the shares (RATIO) of its multi-node wells add up to {total}, so, as in GWM, together they pump that \
                 many times its rate"
            ));
        }
    }

    /// For the head in the bore of this name, at the end of `period`.
    pub(super) fn check_well_head(&mut self, name: &str, period: usize) {
        match self.management.find_bore(name) {
            None => self.error(format_args!("no managed well has a bore named \"{name}\"")),
            Some((well, _)) if !well.periods.contains(&period) => self.error(format_args!(
                "the bore {name} has no head in stress period {}, since its well {} does not act then; choose one \
                 of the well's periods",
                period.saturating_add(1),
                well.name
            )),
            Some(_) => {}
        }
    }
}
