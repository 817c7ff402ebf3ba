//! Checks of the stresses and boundaries.

use super::{Checks, Place, in_period};
use crate::model::{ArealTarget, Cell, CellStatus, Evapotranspiration, Schedule, TimeSeriesBoundaries};

impl<'a> Checks<'a> {
    pub(super) fn boundaries(&mut self) {
        let all = &self.model.boundaries;
        self.list(&all.wells, "the fixed well", |checks, well, place| {
            if checks.entry(well.cell, &[well.rate], place) {
                let is_constant = checks.model.status(well.cell) == CellStatus::ConstantHead;
                checks.advise(
                    !is_constant,
                    place.at(well.cell),
                    "is in a constant-head cell, and has no effect",
                );
            }
        });
        self.list(&all.rivers, "the river", |checks, river, place| {
            checks.leaky_entry(river.cell, river.conductance, &[river.stage, river.bottom], place);
            let is_wet = river.stage.partial_cmp(&river.bottom).is_none_or(|order| order.is_ge());
            checks.advise(is_wet, place.at(river.cell), "has its stage below the bottom of its bed");
        });
        self.list(&all.drains, "the drain", |checks, drain, place| {
            checks.leaky_entry(drain.cell, drain.conductance, &[drain.elevation], place);
        });
        self.list(&all.return_drains, "the drain with return flow", |checks, drain, place| {
            checks.leaky_entry(drain.cell, drain.conductance, &[drain.elevation], place);
            if let Some(returned) = drain.return_flow {
                let place = Place { what: "the return flow", ..place };
                checks.entry(returned.cell, &[returned.proportion], place);
                checks.require(
                    (0.0..=1.0).contains(&returned.proportion) || !checks.is_variable(drain.cell),
                    place.at(returned.cell),
                    "must be a proportion from 0 to 1",
                );
            }
        });
        self.list(&all.general_heads, "the general-head boundary", |checks, boundary, place| {
            checks.leaky_entry(boundary.cell, boundary.conductance, &[boundary.head], place);
        });
        self.list(&all.specified_heads, "the specified head", |checks, head, place| {
            checks.entry(head.cell, &[head.start_head, head.end_head], place);
        });
        for (period, recharge) in self.schedule(&all.recharge, "the recharge") {
            self.field(&recharge.flux, Place::new("the recharge", &in_period(period)));
            self.target(&recharge.target, Place::new("the recharge", &in_period(period)));
        }
        self.evapotranspiration(&all.evapotranspiration, "the evapotranspiration");
        self.evapotranspiration(&all.segmented_evapotranspiration, "the segmented evapotranspiration");
        let is_straight = all.evapotranspiration.values().all(|loss| loss.curve.is_empty());
        self.require(
            is_straight,
            Place::whole("the evapotranspiration"),
            "has a curve, which only ETS can hold",
        );
        if let Some(series) = &all.time_series {
            self.time_series(series);
        }
    }

    fn list<T>(
        &mut self,
        schedule: &'a Schedule<Vec<T>>,
        what: &'static str,
        check: fn(&mut Self, &T, Place),
    ) {
        for (period, rows) in self.schedule(schedule, what) {
            rows.iter().for_each(|row| check(self, row, Place::new(what, &in_period(period))));
        }
    }

    /// Gives whether the cell is in the grid.
    pub(super) fn located(&mut self, cell: Cell, values: &[f64], place: Place) -> bool {
        self.numbers(values, place.at(cell));
        self.require(self.model.contains(cell), place.at(cell), "is outside the grid")
    }

    /// As [`Self::located`], for what does nothing in an inactive cell.
    fn entry(&mut self, cell: Cell, values: &[f64], place: Place) -> bool {
        let is_inside = self.located(cell, values, place);
        if is_inside {
            self.advise(self.in_use(cell), place.at(cell), "is in an inactive cell, and has no effect");
        }
        is_inside
    }

    fn leaky_entry(&mut self, cell: Cell, conductance: f64, levels: &[f64], place: Place) {
        self.entry(cell, levels, place);
        self.not_negative(conductance, self.is_variable(cell), place.at(cell), "has a negative conductance");
    }

    /// Whether the cell is in the grid, and may hold water.
    pub(super) fn in_use(&self, cell: Cell) -> bool {
        self.model.contains(cell)
            && self.model.aquifer.may_hold_water(cell.layer, self.model.grid.plan_index(cell))
    }

    /// Whether a boundary in the cell could move any water.
    pub(super) fn is_variable(&self, cell: Cell) -> bool {
        self.in_use(cell) && self.model.status(cell) != CellStatus::ConstantHead
    }

    /// A value that never `counts` may be a no-data marker.
    pub(super) fn not_negative(&mut self, value: f64, counts: bool, place: Place, fault: &'static str) {
        if self.numbers(&[value], place) {
            self.require(value >= 0.0 || !counts, place, fault);
        }
    }

    fn target(&mut self, target: &ArealTarget, place: Place) {
        if let ArealTarget::Layers(layers) = target {
            self.field_size(layers, place);
            let exist = layers.stored().iter().all(|&layer| (layer as usize) < self.model.layers());
            self.require(exist, place, "goes to a layer that the model does not have");
        }
    }

    fn evapotranspiration(&mut self, schedule: &'a Schedule<Evapotranspiration>, what: &'static str) {
        for (period, loss) in self.schedule(schedule, what) {
            let when = in_period(period);
            let curve = loss.curve.iter().flat_map(|point| [&point.depth_fraction, &point.flux_fraction]);
            for field in [&loss.surface, &loss.maximum_flux, &loss.extinction_depth].into_iter().chain(curve)
            {
                self.field(field, Place::new(what, &when));
            }
            self.target(&loss.target, Place::new(what, &when));
        }
    }

    fn time_series(&mut self, series: &TimeSeriesBoundaries) {
        let place = Place::whole("the time series (FHB)");
        if self.numbers(&series.times, place) {
            let sound = series.times.first() == Some(&0.0) && series.times.is_sorted();
            self.require(sound, place, "must have times that start at 0 and never fall");
        }
        for entry in series.flows.iter().chain(&series.heads) {
            self.entry(entry.cell, &entry.values, place);
            self.require(
                entry.values.len() == series.times.len(),
                place.at(entry.cell),
                "does not have one value for each time",
            );
        }
    }
}
