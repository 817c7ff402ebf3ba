//! Removing stream reaches, and keeping limits on the reaches that they were put on.

use std::collections::HashMap;

use super::draft::Draft;
use super::items::reaches;
use crate::model::{Cell, Item, Measure, Quantity, ReachId, SfrNetwork, StrSegment, Streams};

impl Draft {
    /// Removes the reaches in cells that `keep` refuses, and segments left with none. Returns how many reaches.
    pub(super) fn keep_reaches(&mut self, keep: impl Fn(Cell) -> bool) -> usize {
        let fullest = |draft: &Self, period| reaches(draft.flow(), period).len();
        let period = (0..self.flow().periods.len()).max_by_key(|&period| fullest(self, period)).unwrap_or(0);
        let before = reaches(self.flow(), period);
        let streams = &mut self.flow_mut().boundaries.streams;
        let is_empty = match streams {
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
            *streams = None;
        }
        let kept = before.iter().filter(|&&(_, cell)| keep(cell));
        let new_id: HashMap<ReachId, ReachId> =
            kept.zip(reaches(self.flow(), period)).map(|(&(old, _), (new, _))| (old, new)).collect();
        if new_id.len() < before.len() {
            self.renumber_reaches(|id| new_id.get(&id).copied());
        }
        before.len() - new_id.len()
    }

    /// Gives limits and state variables the new numbers of their reaches, and deletes those whose reach is gone.
    pub(super) fn renumber_reaches(&mut self, new_id: impl Fn(ReachId) -> Option<ReachId>) {
        let mut lost = Vec::new();
        let mut follow = |item, reach: &mut ReachId| match new_id(*reach) {
            Some(new) => *reach = new,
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
    for segments in network.segments.values_mut() {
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
