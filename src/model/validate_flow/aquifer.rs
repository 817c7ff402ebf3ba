//! Checks of the layers and barriers.

use super::{Checks, Place};
use crate::model::{
    Barrier, Cell, CellStatus, Field, Formulation, InterblockMean, Layer, LayerKind, Severity,
};

impl Checks<'_> {
    pub(super) fn layer_fields(&mut self) {
        self.field(&self.model.aquifer.top, Place::whole("the top of the model"));
        for (index, layer) in self.model.aquifer.layers.iter().enumerate() {
            let of_layer = || format!(" of layer {}", index + 1);
            self.field_size(&layer.status, Place::new("the cell status", &of_layer));
            let bed = layer.confining_bed.as_ref();
            for (field, what) in [
                (Some(&layer.starting_head), "the starting head"),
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
                    self.field(field, Place::new(what, &of_layer));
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
        let has_active =
            aquifer.layers.iter().any(|layer| layer.status.stored().contains(&CellStatus::Active));
        self.advise(
            has_active,
            Place::whole("the model"),
            "has no active cell, so there are no heads to compute",
        );
        if let Some(rewetting) = aquifer.rewetting {
            let place = Place::whole("rewetting");
            self.numbers(&[rewetting.factor], place);
            self.require(rewetting.iteration_interval > 0, place, "must have an interval of 1 or more");
        }
        aquifer.barriers.iter().for_each(|barrier| self.barrier(barrier));
    }

    fn layer_options(&mut self, index: usize, layer: &Layer) {
        let number = super::numbered(index);
        let place = Place::new("layer", &number);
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

    /// Whether the cell is, or may become, part of the flow.
    pub(super) fn may_hold_water(&self, layer: &Layer, index: usize) -> bool {
        let rewets = |threshold: &Field| self.model.aquifer.rewetting.is_some() && threshold.at(index) != 0.0;
        layer.status.at(index) != CellStatus::Inactive || layer.wetting_threshold.as_ref().is_some_and(rewets)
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
                Severity::Error => self.may_hold_water(data, index),
                _ => data.status.at(index) != CellStatus::Inactive,
            };
            if counts {
                self.report(severity, Place::whole(what).at(Cell { layer, ..grid.cell(index) }), fault);
            }
        }
    }

    fn properties(&mut self, index: usize, layer: &Layer) {
        let is_layered = self.model.aquifer.formulation != Formulation::BlockCentered;
        let has_vertical = if is_layered { self.model.layers() > 1 } else { index + 1 < self.model.layers() };
        let is_transient = self.model.periods.iter().any(|period| !period.steady);
        let bed = layer.confining_bed.as_ref().filter(|_| is_layered);
        for (field, what) in [
            (Some(&layer.horizontal), "the conductivity or transmissivity"),
            (Some(&layer.anisotropy), "the anisotropy"),
            (has_vertical.then_some(&layer.vertical), "the vertical conductivity or leakance"),
            (is_transient.then_some(&layer.storage), "the storage"),
            (is_transient.then_some(&layer.specific_yield), "the specific yield"),
            (bed.map(|bed| &bed.vertical_conductivity), "the confining bed's conductivity"),
        ] {
            if let Some(field) = field {
                self.cells(index, [field; 2], |value, _| value < 0.0, (Severity::Error, what, "is negative"));
            }
        }
        if is_layered && has_vertical && layer.vertical_is_ratio {
            let fault = (Severity::Error, "the ratio of horizontal to vertical conductivity", "is 0");
            self.cells(
                index,
                [&layer.vertical, &layer.horizontal],
                |ratio, along| ratio == 0.0 && along > 0.0,
                fault,
            );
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

    fn barrier(&mut self, barrier: &Barrier) {
        let [first, second] = barrier.between;
        let place = Place::whole("the barrier").at(first);
        if self.require(
            self.model.contains(first) && self.model.contains(second),
            place,
            "is outside the grid",
        ) {
            let distance = first.row.abs_diff(second.row) + first.column.abs_diff(second.column);
            self.require(
                first.layer == second.layer && distance == 1,
                place,
                "is not between two neighbouring cells of a layer",
            );
        }
        self.not_negative(barrier.hydraulic_characteristic, place, "has a negative hydraulic characteristic");
    }
}
