//! Streams that we simulate as they are described, and that MODFLOW-2005 stops on or routes otherwise.

use super::streams::{REACH, SEGMENT, segment_in_period};
use super::{Checks, Spot};
use crate::model::{CellStatus, Channel, LayerKind, ReachId, SfrNetwork, SfrReach, SfrSegment, StrSegment};

impl Checks<'_> {
    pub(super) fn str_differences(&mut self, segments: &[StrSegment], period: usize) {
        for (index, segment) in segments.iter().enumerate() {
            let which = segment_in_period(index, period);
            let place = Spot::new(SEGMENT, &which);
            self.advise(
                segment.sources().all(|source| source + 1 < segments.len()),
                place,
                "takes water from the last segment. MODFLOW passes on nothing from the segment that is listed last, \
                 so its answer may differ: number segments from upstream to downstream",
            );
            self.advise(
                segment.diverted_from.is_none_or(|source| source < index || source + 1 == segments.len()),
                place,
                "diverts from a later segment. If that runs short it gets nothing here, and all that it asks for \
                 in MODFLOW: number segments from upstream to downstream",
            );
        }
    }

    pub(super) fn sfr_differences(&mut self, network: &SfrNetwork, segments: &[SfrSegment], period: usize) {
        for (index, (segment, reaches)) in segments.iter().zip(&network.reaches).enumerate() {
            let which = segment_in_period(index, period);
            let place = Spot::new(SEGMENT, &which);
            self.advise(
                segment.diversion.is_none_or(|diversion| index > 0 && diversion.from_segment + 1 < segments.len()),
                place,
                "is a diversion that MODFLOW does not make, since it diverts nothing from the last segment or into \
                 the first, so MODFLOW's answer will differ: number segments from upstream to downstream",
            );
            self.advise(
                segment.flows_into.is_none_or(|receiver| segments[receiver].diversion.is_none()),
                place,
                "flows into a diversion. Its water is passed on here and lost in MODFLOW, so MODFLOW's answer will \
                 differ: let both flow into a third segment",
            );
            if let Channel::EightPoint { offsets, elevations, .. } = segment.channel {
                self.advise(
                    elevations.into_iter().reduce(f64::min) == Some(0.0),
                    place,
                    "has a cross-section whose lowest point (ZCPT) is not 0. Its heights are taken from the top of \
                     the bed, and MODFLOW will stop or differ: measure them from the lowest point",
                );
                self.advise(
                    offsets[0] == 0.0 && offsets.iter().all(|&offset| offset >= 0.0),
                    place,
                    "has a cross-section that does not start at 0 (XCPT), on which MODFLOW stops",
                );
            }
            self.sfr_beds(index, segment, reaches);
        }
    }

    fn sfr_beds(&mut self, index: usize, segment: &SfrSegment, reaches: &[SfrReach]) {
        let [upstream, downstream] =
            [segment.upstream, segment.downstream].map(|end| end.bed_top - end.bed_thickness);
        let (length, mut passed) = (reaches.iter().map(|reach| reach.length).sum::<f64>(), 0.0);
        for (reach, data) in reaches.iter().enumerate() {
            let interpolated = upstream + (downstream - upstream) * (passed + data.length / 2.0) / length;
            passed += data.length;
            if !self.model.contains(data.cell) || self.model.status(data.cell) != CellStatus::Active {
                continue;
            }
            let layer = &self.model.aquifer.layers[data.cell.layer];
            let bed_bottom = data.bed.map_or(interpolated, |bed| bed.top - bed.thickness);
            let is_below = bed_bottom < layer.bottom.at(self.model.grid.plan_index(data.cell)) - 1e-9;
            self.advise(
                !(is_below && matches!(layer.kind, LayerKind::Unconfined | LayerKind::Convertible)),
                Spot::new(REACH, &|| ReachId { model: 0, segment: index, reach }.to_string()).at(data.cell),
                "has the bottom of its bed below that of its cell, on which MODFLOW stops: raise the bed, or put the \
                 reach in a lower layer",
            );
        }
    }
}
