//! Checks of the stream network.

use super::{Checks, Spot};
use crate::model::{
    Cell, Channel, DiversionRule, InflowTable, MAX_RATING_ROWS, ReachId, SfrEnd, SfrNetwork, SfrSegment,
    StrNetwork, StrReach, StrSegment, Streams,
};

pub(super) const SEGMENT: &str = "the stream's segment";
pub(super) const REACH: &str = "the stream's ";

pub(super) fn segment_in_period(segment: usize, period: usize) -> impl Fn() -> String {
    move || format!(" {} in stress period {}", segment + 1, period + 1)
}

fn are_positive(values: &[f64]) -> bool {
    values.iter().all(|&value| value > 0.0)
}

impl Checks<'_> {
    pub fn streams(&mut self, streams: &Streams) {
        match streams {
            Streams::Str(network) => self.str_network(network),
            Streams::Sfr(network) => self.sfr_network(network),
        }
    }

    fn manning_constant(&mut self, constant: f64, is_used: bool) {
        let place = Spot::whole("the constant of Manning's equation");
        if self.numbers(&[constant], place) {
            self.require(constant > 0.0 || !is_used, place, "must be positive");
        }
    }

    fn str_network(&mut self, network: &StrNetwork) {
        if let Some(constant) = network.manning_constant {
            self.manning_constant(constant, true);
        }
        for (period, segments) in self.schedule(&network.segments, "the stream") {
            let mut is_linked = true;
            for (index, segment) in segments.iter().enumerate() {
                let which = segment_in_period(index, period);
                is_linked &= self.str_segment(segment, segments.len(), Spot::new(SEGMENT, &which));
                for (reach, data) in segment.reaches.iter().enumerate() {
                    let which = || {
                        format!(
                            "{} in stress period {}",
                            ReachId { model: 0, segment: index, reach },
                            period + 1
                        )
                    };
                    self.str_reach(data, network.manning_constant.is_some(), Spot::new(REACH, &which));
                }
            }
            if is_linked && self.has_no_loop(StrSegment::order(segments), segments.len(), period) {
                self.str_differences(segments, period);
            }
        }
    }

    /// Gives whether the segments that it names exist.
    fn str_segment(&mut self, segment: &StrSegment, count: usize, place: Spot) -> bool {
        self.numbers(&[segment.inflow], place);
        let joins = segment.tributaries.is_empty() || segment.inflow < 0.0 || segment.reaches.is_empty();
        self.advise(joins, place, "gets no water from its tributaries: give it an inflow of -1");
        let mut sources = segment.tributaries.iter().chain(&segment.diverted_from);
        self.require(sources.all(|&source| source < count), place, "is fed by a segment that does not exist")
    }

    /// `order` holds those of `count` segments that can be put after all that feed them.
    fn has_no_loop(&mut self, order: Vec<usize>, count: usize, period: usize) -> bool {
        let mut is_placed = vec![false; count];
        order.into_iter().for_each(|index| is_placed[index] = true);
        let Some(index) = is_placed.iter().position(|placed| !placed) else { return true };
        let which = segment_in_period(index, period);
        self.require(false, Spot::new(SEGMENT, &which), "is fed by a loop of segments: break the loop")
    }

    fn str_reach(&mut self, reach: &StrReach, computes_stage: bool, place: Spot) {
        let channel = [reach.width, reach.slope, reach.roughness];
        self.located(reach.cell, &[reach.stage, reach.bed_bottom, reach.bed_top], place);
        let place = place.at(reach.cell);
        self.not_negative(
            reach.conductance,
            self.is_variable(reach.cell),
            place,
            "has a negative conductance",
        );
        if self.numbers(&channel, place) && computes_stage {
            self.require(
                are_positive(&channel),
                place,
                "needs a positive width, slope and roughness for its stage",
            );
        }
    }

    fn sfr_network(&mut self, network: &SfrNetwork) {
        let uses_manning = |segment: &SfrSegment| {
            matches!(segment.channel, Channel::Rectangular { .. } | Channel::EightPoint { .. })
        };
        self.manning_constant(
            network.manning_constant,
            network.segments.values().flatten().any(uses_manning),
        );
        let whole = Spot::whole("the stream");
        self.numbers(&[network.depth_tolerance], whole);
        let bed_by_reach = network.reaches.iter().flatten().any(|reach| reach.bed.is_some());
        self.sfr_reaches(network, bed_by_reach);
        self.inflow_tables(network);
        if let Some(zone) = network.unsaturated_zone {
            self.unsaturated_zone(network, zone);
        }
        self.require(
            network.segments.list(0).len() == network.reaches.len(),
            whole,
            "must have all its segments from the first stress period",
        );
        for (period, segments) in self.schedule(&network.segments, "the stream") {
            let mut is_linked = self.require(
                segments.len() == network.reaches.len(),
                whole,
                "must have the same segments in every stress period",
            );
            for (index, segment) in segments.iter().enumerate() {
                let which = segment_in_period(index, period);
                let place = Spot::new(SEGMENT, &which);
                let mut links = segment
                    .flows_into
                    .into_iter()
                    .chain(segment.diversion.map(|diversion| diversion.from_segment));
                is_linked &= self.require(
                    links.all(|other| other < segments.len()),
                    place,
                    "is joined to a segment that does not exist",
                );
                self.sfr_segment(segment, place);
                let falls = bed_by_reach
                    || !uses_manning(segment)
                    || segment.upstream.bed_top > segment.downstream.bed_top;
                self.require(falls, place, "must fall from its upstream end to its downstream end");
            }
            if is_linked && self.has_no_loop(SfrSegment::order(&[segments], &[]), segments.len(), period) {
                self.sfr_differences(network, segments, period);
            }
        }
    }

    fn inflow_tables(&mut self, network: &SfrNetwork) {
        let mut has_table = vec![false; network.reaches.len()];
        let end = self.model.periods.iter().map(|period| period.length).sum();
        for table @ InflowTable { segment, times, flows } in &network.inflow_tables {
            let number = super::numbered(*segment);
            let place = Spot::new("the table of inflows to the stream's segment", &number);
            let is_first = has_table.get_mut(*segment).is_some_and(|has| !std::mem::replace(has, true));
            let is_whole = !times.is_empty() && times.len() == flows.len();
            if !(self.require(is_first, place, "must be the only one of a segment that exists")
                && self.require(is_whole, place, "needs a row, and a flow for each time")
                && self.numbers(times, place)
                && self.numbers(flows, place))
            {
                continue;
            }
            self.require(times.is_sorted(), place, "has its times out of order");
            self.require(flows.iter().all(|&flow| flow >= 0.0), place, "has a negative flow");
            let mut diversions =
                network.segments.values().filter_map(|segments| segments.get(*segment)?.diversion);
            let is_fraction = diversions.any(|diversion| diversion.rule == DiversionRule::Fraction);
            self.require(
                !is_fraction || flows.iter().all(|&flow| flow <= 1.0),
                place,
                "must divert a fraction from 0 to 1",
            );
            self.advise(
                !table.ends_before(end),
                place,
                "ends before the simulation does. As in MODFLOW, nothing flows in for the rest of that time step, \
                 and the last flow holds after it: add a row for the end of the last stress period",
            );
        }
    }

    fn sfr_reaches(&mut self, network: &SfrNetwork, bed_by_reach: bool) {
        for (segment, reaches) in network.reaches.iter().enumerate() {
            self.require(!reaches.is_empty(), Spot::new(SEGMENT, &super::numbered(segment)), "has no reach");
            for (reach, data) in reaches.iter().enumerate() {
                let which = || ReachId { model: 0, segment, reach }.to_string();
                let place = Spot::new(REACH, &which).at(data.cell);
                self.located(data.cell, &[data.length], place);
                self.require(data.length >= 0.0, place, "has a negative length");
                self.require(
                    data.bed.is_some() == bed_by_reach,
                    place,
                    "must have a bed of its own, as other reaches do",
                );
                if let Some(bed) = data.bed {
                    self.numbers(
                        &[&[bed.top, bed.slope, bed.thickness][..], &bed.soil.values()].concat(),
                        place,
                    );
                    // A reach leaks to the highest cell beneath it that holds water.
                    let mut beneath = data.cell.layer..self.model.layers();
                    let counts = beneath.any(|layer| self.in_use(Cell { layer, ..data.cell }));
                    self.not_negative(bed.conductivity, counts, place, "has a negative bed conductivity");
                }
            }
        }
    }

    fn sfr_segment(&mut self, segment: &SfrSegment, place: Spot) {
        self.numbers(&[segment.inflow, segment.runoff, segment.evaporation, segment.precipitation], place);
        for SfrEnd { bed_conductivity, bed_thickness, bed_top, width, depth, soil } in
            [segment.upstream, segment.downstream]
        {
            self.numbers(&[&[bed_thickness, bed_top, depth][..], &soil.values()].concat(), place);
            self.not_negative(bed_conductivity, true, place, "has a negative bed conductivity");
            self.not_negative(width, true, place, "has a negative width");
        }
        if segment.diversion.is_some_and(|diversion| diversion.rule == DiversionRule::Fraction) {
            self.require((0.0..=1.0).contains(&segment.inflow), place, "must divert a fraction from 0 to 1");
        }
        let (values, is_sound, fault) = match &segment.channel {
            Channel::SpecifiedDepth => return,
            &Channel::Rectangular { roughness } => {
                let width = segment.upstream.width + segment.downstream.width;
                (vec![roughness], are_positive(&[roughness, width]), "needs a positive roughness and width")
            }
            &Channel::EightPoint { channel_roughness, bank_roughness, offsets, elevations } => (
                [&[channel_roughness, bank_roughness][..], &offsets, &elevations].concat(),
                are_positive(&[channel_roughness, bank_roughness])
                    && offsets.iter().any(|&offset| offset != offsets[0]),
                "needs positive roughnesses and a cross-section with some width",
            ),
            &Channel::PowerLaw { depth_coefficient, depth_exponent, width_coefficient, width_exponent } => (
                vec![depth_coefficient, depth_exponent, width_coefficient, width_exponent],
                are_positive(&[depth_coefficient, depth_exponent, width_coefficient])
                    && width_exponent >= 0.0,
                "needs positive coefficients and exponents for its depth and width",
            ),
            Channel::Table { flows, depths, widths } => (
                [&flows[..], depths, widths].concat(),
                is_rating_table(flows, depths, widths),
                "needs a table of 2 to 50 rows of positive values, in which flow and depth rise",
            ),
        };
        if self.numbers(&values, place) {
            self.require(is_sound, place, fault);
        }
    }
}

fn is_rating_table(flows: &[f64], depths: &[f64], widths: &[f64]) -> bool {
    (2..=MAX_RATING_ROWS).contains(&flows.len())
        && [flows, depths, widths].iter().all(|column| column.len() == flows.len() && are_positive(column))
        && [flows, depths].iter().all(|column| column.is_sorted_by(|a, b| a < b))
}
