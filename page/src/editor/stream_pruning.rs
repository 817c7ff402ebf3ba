//! Removing stream reaches, and keeping limits on the reaches that they were put on.

use std::collections::HashMap;

use gwm::model::{Cell, Item, Measure, Quantity, ReachId, SfrNetwork, StrSegment, Streams};

use super::draft::Draft;
use super::items::own_reaches;
use super::stream_gaps::gaps;

impl Draft {
    /// Removes the reaches in cells that `keep` refuses, and segments left with none. Returns how many reaches.
    pub(super) fn keep_reaches(&mut self, keep: impl Fn(Cell) -> bool) -> usize {
        let fullest = |draft: &Self, period| own_reaches(draft.flow(), period).len();
        let period = (0..self.flow().periods.len()).max_by_key(|&period| fullest(self, period)).unwrap_or(0);
        let before = own_reaches(self.flow(), period);
        self.remark_lost_water(&keep, period);
        let gaps_before = self.gap_count(period);
        let boundaries = &mut self.flow_mut().boundaries;
        let is_empty = match boundaries.get_mut() {
            None => return 0,
            Some(Streams::Str(network)) => {
                network.segments.values_mut().for_each(|segments| prune_str(segments, &keep));
                network.segments.values().all(Vec::is_empty)
            }
            Some(Streams::Sfr(network)) => {
                prune_sfr(network, &keep);
                network.reaches.is_empty()
            }
        };
        if is_empty {
            boundaries.remove::<Streams>();
        }
        if self.gap_count(period) > gaps_before {
            self.remark("Water still crosses the gap in the stream. Draw along the gap to fill it.");
        }
        let kept = before.iter().filter(|&&(_, cell)| keep(cell));
        let new_id: HashMap<ReachId, ReachId> =
            kept.zip(own_reaches(self.flow(), period)).map(|(&(old, _), (new, _))| (old, new)).collect();
        if new_id.len() < before.len() {
            self.renumber_reaches(|id| new_id.get(&id).copied());
        }
        before.len() - new_id.len()
    }

    fn gap_count(&self, period: usize) -> usize {
        match self.flow().boundaries.streams() {
            Some(Streams::Str(network)) => gaps(&self.plan, network.segments.list(period)).len(),
            _ => 0,
        }
    }

    /// Says which inflows and diversions end with the segments that `keep` leaves no reach of.
    fn remark_lost_water(&mut self, keep: &impl Fn(Cell) -> bool, period: usize) {
        // Whether each segment goes, whether it has an inflow, and what it is diverted from.
        let segments: Vec<(bool, bool, Option<usize>)> = match self.flow().boundaries.streams() {
            None => return,
            Some(Streams::Str(network)) => (network.segments.list(period).iter())
                .map(|segment| {
                    let goes = !segment.reaches.iter().any(|reach| keep(reach.cell));
                    (goes, segment.inflow > 0.0, segment.diverted_from)
                })
                .collect(),
            Some(Streams::Sfr(network)) => (network.reaches.iter().zip(network.segments.list(period)))
                .enumerate()
                .map(|(index, (reaches, segment))| {
                    let goes = !reaches.iter().any(|reach| keep(reach.cell));
                    let has_table = network.inflow_tables.iter().any(|table| table.segment == index);
                    (
                        goes,
                        has_table || segment.inflow > 0.0,
                        segment.diversion.map(|diversion| diversion.from_segment),
                    )
                })
                .collect(),
        };
        for (index, &(goes, has_inflow, source)) in segments.iter().enumerate() {
            if goes && has_inflow {
                self.remark(format!("Removed: stream segment {}, with its inflow.", index + 1));
            } else if !goes && source.is_some_and(|source| segments[source].0) {
                self.remark(format!("Stream segment {} loses the water that it diverted.", index + 1));
            }
        }
    }

    /// Gives limits and state variables the new numbers of their reaches, and deletes those whose reach is gone.
    pub(super) fn renumber_reaches(&mut self, new_id: impl Fn(ReachId) -> Option<ReachId>) {
        let (mut lost, model) = (Vec::new(), self.model);
        let mut follow = |item, reach: &mut ReachId| match new_id(ReachId { model: 0, ..*reach }) {
            _ if reach.model != model => {}
            Some(new) => *reach = ReachId { model, ..new },
            None => lost.push(item),
        };
        let problem = self.problem();
        for (index, limit) in problem.limits.iter_mut().enumerate() {
            if let Measure::Streamflow { reach } | Measure::Depletion { reach } | Measure::Leakage { reach } =
                &mut limit.measure
            {
                follow(Item::Limit(index), reach);
            }
        }
        for (index, state) in problem.state_variables.iter_mut().enumerate() {
            if let Quantity::Streamflow { reach, .. } | Quantity::Leakage { reach, .. } = &mut state.quantity
            {
                follow(Item::StateVariable(index), reach);
            }
        }
        self.delete_because(&lost, "with their stream reaches");
    }
}

/// The new number of each segment, if it is kept.
fn renumbering(kept: impl Iterator<Item = bool>) -> Vec<Option<usize>> {
    let mut numbers = 0..;
    kept.map(|kept| kept.then(|| numbers.next()).flatten()).collect()
}

fn prune_str(segments: &mut Vec<StrSegment>, keep: impl Fn(Cell) -> bool) {
    segments.iter_mut().for_each(|segment| segment.reaches.retain(|reach| keep(reach.cell)));
    // What flowed into a segment that goes flows on to where that one did.
    for gone in 0..segments.len() {
        if segments[gone].reaches.is_empty() && segments[gone].inflow < 0.0 {
            let feeders = std::mem::take(&mut segments[gone].tributaries);
            let receivers = segments.iter_mut().filter(|segment| segment.tributaries.contains(&gone));
            receivers.for_each(|receiver| receiver.tributaries.extend(&feeders));
        }
    }
    let new_number = renumbering(segments.iter().map(|segment| !segment.reaches.is_empty()));
    segments.retain(|segment| !segment.reaches.is_empty());
    for segment in segments {
        segment.tributaries = segment.tributaries.iter().filter_map(|&old| new_number[old]).collect();
        let source = segment.diverted_from.and_then(|old| new_number[old]);
        if (segment.inflow < 0.0 && segment.tributaries.is_empty())
            || (segment.diverted_from.is_some() && source.is_none())
        {
            segment.inflow = 0.0;
        }
        segment.diverted_from = source;
    }
}

fn prune_sfr(network: &mut SfrNetwork, keep: impl Fn(Cell) -> bool) {
    network.reaches.iter_mut().for_each(|reaches| reaches.retain(|reach| keep(reach.cell)));
    let new_number = renumbering(network.reaches.iter().map(|reaches| !reaches.is_empty()));
    network.reaches.retain(|reaches| !reaches.is_empty());
    // The table of a diversion holds what it asks for, which goes with its source.
    let mut tables = std::mem::take(&mut network.inflow_tables);
    tables.retain_mut(|table| {
        let mut diversions =
            network.segments.values().filter_map(|segments| segments[table.segment].diversion);
        let has_source = diversions.all(|diversion| new_number[diversion.from_segment].is_some());
        new_number[table.segment].filter(|_| has_source).map(|number| table.segment = number).is_some()
    });
    network.inflow_tables = tables;
    for segments in network.segments.values_mut() {
        for gone in (0..segments.len()).filter(|&index| new_number[index].is_none()) {
            let receiver = segments[gone].flows_into;
            let feeders = segments.iter_mut().filter(|segment| segment.flows_into == Some(gone));
            feeders.for_each(|feeder| feeder.flows_into = receiver);
        }
        let mut numbers = new_number.iter();
        segments.retain(|_| numbers.next().is_some_and(Option::is_some));
        for segment in segments {
            segment.flows_into = segment.flows_into.and_then(|old| new_number[old]);
            let Some(diversion) = &mut segment.diversion else { continue };
            match new_number[diversion.from_segment] {
                Some(source) => diversion.from_segment = source,
                None => (segment.diversion, segment.inflow) = (None, 0.0),
            }
        }
    }
}
