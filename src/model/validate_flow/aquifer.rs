//! Checks of the layers and barriers.

use super::{Checks, Spot};
use crate::model::no_data::is_absurd;
use crate::model::{
    Barrier, Cell, CellStatus, Field, Formulation, InterblockMean, Layer, LayerKind, Severity, Sides,
    is_no_data,
};

impl Checks<'_> {
    pub(super) fn layer_fields(&mut self) {
        self.field(&self.model.aquifer.top, Spot::whole("the top of the model"));
        for (index, layer) in self.model.aquifer.layers.iter().enumerate() {
            let of_layer = || format!(" of layer {}", index + 1);
            self.field_size(&layer.status, Spot::new("the cell status", &of_layer));
            self.field_size(&layer.starting_head, Spot::new("the starting head", &of_layer));
            let bed = layer.confining_bed.as_ref();
            for (field, what) in [
                (Some(&layer.bottom), "the bottom"),
                (Some(&layer.horizontal), "the conductivity or transmissivity"),
                (Some(&layer.anisotropy), "the anisotropy"),
                (Some(&layer.vertical), "the vertical conductivity or leakance"),
                (Some(&layer.storage), "the storage"),
                (Some(&layer.specific_yield), "the specific yield"),
                (layer.wetting_threshold.as_ref(), "the wetting threshold"),
                (bed.map(|bed| &bed.bottom), "the confining bed's bottom"),
                (bed.map(|bed| &bed.vertical_conductivity), "the confining bed's conductivity"),
            ] {
                if let Some(field) = field {
                    self.field(field, Spot::new(what, &of_layer));
                }
            }
        }
    }

    pub(super) fn aquifer(&mut self) {
        let aquifer = &self.model.aquifer;
        for (index, layer) in aquifer.layers.iter().enumerate() {
            self.layer_options(index, layer);
            self.properties(index, layer);
            self.elevations(index, layer);
        }
        self.starting_heads();
        let has_active =
            aquifer.layers.iter().any(|layer| layer.status.stored().contains(&CellStatus::Active));
        self.advise(
            has_active,
            Spot::whole("the model"),
            "has no active cell, so there are no heads to compute",
        );
        if let Some(rewetting) = aquifer.rewetting {
            let place = Spot::whole("rewetting");
            self.numbers(&[rewetting.factor], place);
            self.require(rewetting.iteration_interval > 0, place, "must have an interval of 1 or more");
        }
        if !aquifer.barriers.is_empty() {
            let sides = Sides::of(&self.model.grid);
            aquifer.barriers.iter().for_each(|barrier| self.barrier(barrier, &sides));
        }
    }

    fn layer_options(&mut self, index: usize, layer: &Layer) {
        let number = super::numbered(index);
        let place = Spot::new("layer", &number);
        let is_lowest = index + 1 == self.model.layers();
        self.require(
            !is_lowest || layer.confining_bed.is_none(),
            place,
            "is the lowest, and cannot have a confining bed",
        );
        if self.model.aquifer.formulation == Formulation::BlockCentered {
            let is_kind = layer.kind != LayerKind::ConfinedAtStartingHead;
            self.require(
                is_kind,
                place,
                "cannot take its thickness from the starting head under BCF6: use LPF",
            );
            self.require(
                layer.kind != LayerKind::Unconfined || index == 0,
                place,
                "is not the top layer, and cannot be unconfined: make it convertible",
            );
            let ratios = layer.anisotropy.stored();
            self.require(
                ratios.iter().all(|&ratio| ratio == ratios[0]),
                place,
                "must have one anisotropy under BCF6: use LPF to vary it",
            );
        } else {
            let is_kind = !matches!(layer.kind, LayerKind::Unconfined | LayerKind::ConvertibleStorage);
            self.require(is_kind, place, "must be confined or convertible under LPF");
            self.require(
                layer.mean != InterblockMean::Arithmetic,
                place,
                "cannot take the arithmetic mean under LPF",
            );
        }
    }

    /// Reports the cells of `layer` in use where the two fields are `faulty`. Inactive cells may hold anything.
    fn cells(
        &mut self,
        layer: usize,
        [first, second]: [&Field; 2],
        faulty: impl Fn(f64, f64) -> bool,
        (severity, what, fault): (Severity, &'static str, &'static str),
    ) {
        let (grid, data) = (&self.model.grid, &self.model.aquifer.layers[layer]);
        if matches!((first, second), (&Field::Uniform(first), &Field::Uniform(second)) if !faulty(first, second))
        {
            return;
        }
        for index in 0..grid.cells_per_layer() {
            if !faulty(first.at(index), second.at(index)) {
                continue;
            }
            // A cell that waits to rewet is meant to start dry.
            let counts = match severity {
                Severity::Error => self.model.aquifer.may_hold_water(layer, index),
                _ => data.status.at(index) != CellStatus::Inactive,
            };
            if counts {
                self.report(severity, Spot::whole(what).at(Cell { layer, ..grid.cell(index) }), fault);
            }
        }
    }

    /// Where a starting head is only a first guess, it may be anything.
    fn starting_heads(&mut self) {
        let model = self.model;
        let counts = model.starting_head_counts();
        for (index, layer) in model.aquifer.layers.iter().enumerate() {
            if !layer.starting_head.stored().iter().any(|&head| is_no_data(head)) {
                continue;
            }
            let can_dry = matches!(layer.kind, LayerKind::Unconfined | LayerKind::Convertible);
            for (place, head) in layer.starting_head.iter(model.grid.cells_per_layer()).enumerate() {
                let cell = Cell { layer: index, ..model.grid.cell(place) };
                // A marker below the bottom is how an earlier run says that the cell is dry.
                let is_dry =
                    can_dry && head < layer.bottom.at(place) && model.status(cell) == CellStatus::Active;
                if is_no_data(head) && counts(cell) && !is_dry {
                    let place = Spot::whole("the starting head").at(cell);
                    let fault = "is not a number, or is a no-data marker, and the answer depends on it: give a \
                                 real head, or make the cell inactive";
                    if self.require(!is_absurd(head), place, fault) {
                        self.advise(
                            false,
                            place,
                            "looks like a no-data marker, and the answer depends on it",
                        );
                    }
                }
            }
        }
    }

    fn properties(&mut self, index: usize, layer: &Layer) {
        let is_layered = self.model.aquifer.formulation != Formulation::BlockCentered;
        let has_vertical = is_layered && self.model.layers() > 1;
        let is_transient = self.model.periods.iter().any(|period| !period.steady);
        for (field, what) in [
            (Some(&layer.horizontal), "the conductivity or transmissivity"),
            (Some(&layer.anisotropy), "the anisotropy"),
            (has_vertical.then_some(&layer.vertical), "the vertical conductivity or leakance"),
            (is_transient.then_some(&layer.storage), "the storage"),
            (is_transient.then_some(&layer.specific_yield), "the specific yield"),
        ] {
            if let Some(field) = field {
                self.cells(index, [field; 2], |value, _| value < 0.0, (Severity::Error, what, "is negative"));
            }
        }
        if !is_layered {
            self.leakance(index, &layer.vertical, "the vertical conductivity or leakance");
        } else if let Some(bed) = &layer.confining_bed {
            self.leakance(index, &bed.vertical_conductivity, "the confining bed's conductivity");
        }
        if has_vertical && layer.vertical_is_ratio {
            let fault = (Severity::Error, "the ratio of horizontal to vertical conductivity", "is 0");
            self.cells(
                index,
                [&layer.vertical, &layer.horizontal],
                |ratio, along| ratio == 0.0 && along > 0.0,
                fault,
            );
        }
    }

    /// What joins `layer` to the next counts only where both may hold water.
    fn leakance(&mut self, layer: usize, field: &Field, what: &'static str) {
        let (aquifer, grid) = (&self.model.aquifer, &self.model.grid);
        if field.stored().iter().any(|&value| value < 0.0) {
            for (index, value) in field.iter(grid.cells_per_layer()).enumerate() {
                let counts = aquifer.may_hold_water(layer, index) && aquifer.may_hold_water(layer + 1, index);
                self.require(
                    value >= 0.0 || !counts,
                    Spot::whole(what).at(Cell { layer, ..grid.cell(index) }),
                    "is negative",
                );
            }
        }
    }

    fn elevations(&mut self, index: usize, layer: &Layer) {
        let aquifer = &self.model.aquifer;
        let (top, bottom, start) = (aquifer.layer_top(index), &layer.bottom, &layer.starting_head);
        let is_layered = aquifer.formulation != Formulation::BlockCentered;
        if layer.kind == LayerKind::ConfinedAtStartingHead {
            let fault = (
                Severity::Error,
                "the starting head",
                "is below the bottom, which leaves the cell no thickness",
            );
            self.cells(index, [start, bottom], |start, bottom| start < bottom, fault);
        } else if is_layered || layer.kind == LayerKind::Convertible {
            let fault = (
                Severity::Error,
                "the cell",
                "has its bottom above its top: correct them, or make it inactive",
            );
            self.cells(index, [top, bottom], |top, bottom| top < bottom, fault);
            let doubt = (Severity::Warning, "the cell", "has no thickness, and is taken as inactive");
            self.cells(index, [top, bottom], |top, bottom| top == bottom, doubt);
        }
        if matches!(layer.kind, LayerKind::Unconfined | LayerKind::Convertible) {
            let doubt =
                (Severity::Warning, "the cell", "starts dry: its starting head is not above its bottom");
            self.cells(index, [start, bottom], |start, bottom| start <= bottom, doubt);
        }
        if let Some(bed) = layer.confining_bed.as_ref().filter(|_| is_layered) {
            let doubt = (Severity::Warning, "the confining bed", "has its bottom above its top");
            self.cells(index, [bottom, &bed.bottom], |top, bottom| top < bottom, doubt);
        }
    }

    fn barrier(&mut self, barrier: &Barrier, sides: &Sides) {
        let [first, second] = barrier.between;
        let place = Spot::whole("the barrier").at(first);
        if self.require(self.owns(first) && self.owns(second), place, "is outside the grid") {
            self.require(
                first.layer == second.layer && sides.are_neighbours(first.place, second.place),
                place,
                "is not between two neighbouring cells of a layer",
            );
        }
        let counts = self.in_use(first) && self.in_use(second);
        self.not_negative(
            barrier.hydraulic_characteristic,
            counts,
            place,
            "has a negative hydraulic characteristic",
        );
    }
}
