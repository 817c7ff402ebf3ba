//! Checks of the unsaturated zone beneath streams.

use super::streams::{REACH, SEGMENT, segment_in_period};
use super::{Checks, Spot};
use crate::model::{
    Cell, Channel, Formulation, ReachId, SfrEnd, SfrNetwork, SfrSegment, Soil, UnsaturatedZone,
};

impl Checks<'_> {
    pub(super) fn unsaturated_zone(&mut self, network: &SfrNetwork, zone: UnsaturatedZone) {
        let whole = Spot::whole("the stream's unsaturated zone");
        let waves = (2..=200).contains(&zone.trailing_waves);
        self.require(waves, whole, "needs from 2 to 200 trailing waves (NSTRAIL)");
        self.require(
            (1..=100).contains(&zone.compartments),
            whole,
            "needs from 1 to 100 compartments (ISUZN)",
        );
        self.require(
            (1..=1_000_000).contains(&zone.wave_sets),
            whole,
            "needs from 1 to 1,000,000 sets of waves (NSFRSETS)",
        );
        if !self.require(
            !zone.conductivity_from_layer || self.model.aquifer.formulation != Formulation::BlockCentered,
            whole,
            "cannot take its conductivity from BCF6, which has no vertical one: give UHC, with ISFROPT 3 or 5",
        ) {
            return;
        }
        let first = network.segments.list(0);
        for change in &network.segments.changes {
            for (index, (segment, first)) in change.value.iter().zip(first).enumerate() {
                self.require(
                    lasting_part(segment) == lasting_part(first),
                    Spot::new(SEGMENT, &segment_in_period(index, change.from_period)),
                    "must keep the channel, bed and soil of the first stress period over an unsaturated zone. \
                     Only its flows, roughness and bed conductivity may change",
                );
            }
        }
        let mut has_soil_by_segment = false;
        for (segment, (data, reaches)) in first.iter().zip(&network.reaches).enumerate() {
            for (index, reach) in reaches.iter().enumerate() {
                let has_zone = data.channel.can_have_unsaturated_zone() && self.model.contains(reach.cell);
                let Some(cell) = has_zone.then(|| self.model.soil_cell(reach.cell)).flatten() else {
                    continue;
                };
                let which = || ReachId { model: 0, segment, reach: index }.to_string();
                let place = Spot::new(REACH, &which).at(reach.cell);
                if let Some(bed) = reach.bed {
                    self.soil(bed.soil, zone, place);
                }
                self.soil_cell(cell, zone, place);
            }
            if data.channel.can_have_unsaturated_zone() && reaches.iter().any(|reach| reach.bed.is_none()) {
                has_soil_by_segment = true;
                for (end, name) in [(data.upstream, "upstream"), (data.downstream, "downstream")] {
                    let which = || format!(" {}, at its {name} end,", segment + 1);
                    self.soil(end.soil, zone, Spot::new(SEGMENT, &which));
                }
            }
        }
        let has = |steady: bool| self.model.periods.iter().any(|period| period.steady == steady);
        self.advise(
            !(has_soil_by_segment && has(true) && has(false)),
            whole,
            "has a residual water content of THTS less the specific yield. With ISFROPT 4 or 5, and both steady \
             and transient stress periods, MODFLOW takes it as 0, so its answer will differ: use ISFROPT 2 or 3",
        );
    }

    fn soil(&mut self, soil: Soil, zone: UnsaturatedZone, place: Spot) {
        let Soil { saturated_content, initial_content, exponent, conductivity } = soil;
        self.require(
            saturated_content > 0.0 && saturated_content <= 1.0,
            place,
            "needs a saturated water content (THTS) above 0 and at most 1",
        );
        self.require(
            initial_content <= saturated_content,
            place,
            "has an initial water content (THTI) above the saturated one (THTS)",
        );
        self.require(
            (1.0..=100.0).contains(&exponent),
            place,
            "needs a Brooks-Corey exponent (EPS) from 1 to 100",
        );
        self.require(
            zone.conductivity_from_layer || conductivity > 0.0,
            place,
            "needs a positive conductivity of the unsaturated zone (UHC)",
        );
    }

    fn soil_cell(&mut self, cell: Cell, zone: UnsaturatedZone, place: Spot) {
        self.require(
            self.model.periods.iter().all(|period| period.steady) || self.model.drainable_content(cell) > 0.0,
            place,
            "has an unsaturated zone, so its cell needs a water table with a positive specific yield",
        );
        if zone.conductivity_from_layer {
            let conductivity = self.model.vertical_conductivity(cell);
            self.require(
                conductivity > 0.0 && conductivity.is_finite(),
                place,
                "has an unsaturated zone, so its cell needs a positive vertical conductivity",
            );
            let layer = &self.model.aquifer.layers[cell.layer];
            self.advise(
                !layer.vertical_is_ratio || layer.vertical.at(self.model.grid.plan_index(cell)) == 1.0,
                place,
                "has an unsaturated zone whose conductivity is HK over VKA. MODFLOW multiplies the two, so its \
                 answer will differ: give UHC, with ISFROPT 3 or 5",
            );
        }
    }
}

/// What SFR gives in the first stress period alone. None if the segment has no zone.
fn lasting_part(segment: &SfrSegment) -> Option<([SfrEnd; 2], Vec<f64>)> {
    let ends = [segment.upstream, segment.downstream].map(|end| SfrEnd { bed_conductivity: 0.0, ..end });
    match segment.channel {
        Channel::Rectangular { .. } => Some((ends, Vec::new())),
        Channel::EightPoint { offsets, elevations, .. } => Some((ends, [offsets, elevations].concat())),
        _ => None,
    }
}
