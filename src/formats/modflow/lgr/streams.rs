//! SFR's LGRGRID and LGRSEG, which pass streams from one grid to another.

use std::collections::BTreeMap;

use super::Ties;
use crate::formats::modflow::deck::as_count;
use crate::formats::text::{Input, Result};
use crate::model::{Diagnostic, FlowModel, SegmentId, SfrNetwork, SourceLine, StreamCrossing, Streams};

/// One segment's values, as one stress period gives them.
pub struct StreamTie {
    pub segment: usize,
    /// LGRGRID: the grid that its inflow comes from. Negative: a child carries its water, so it passes none on.
    pub grid: i64,
    /// LGRSEG.
    pub source: i64,
    pub line: SourceLine,
}

impl StreamTie {
    fn error(&self, message: impl Into<String>) -> Diagnostic {
        Diagnostic::error(message).at(self.line.clone())
    }

    fn meaning(&self) -> (i64, i64) {
        if self.grid > 0 { (self.grid, self.source) } else { (self.grid.signum(), 0) }
    }
}

/// `ties` are by model.
pub(super) fn tie(input: &mut Input, parent: &mut FlowModel, ties: &[Ties]) {
    let mut all = BTreeMap::new();
    for (model, tie) in
        ties.iter().enumerate().flat_map(|(model, ties)| ties.streams.iter().map(move |tie| (model, tie)))
    {
        if all.entry((model, tie.segment)).or_insert(tie).meaning() != tie.meaning() {
            input.report(tie.error(
                "an LGRGRID or LGRSEG that changes between stress periods is not supported: keep the first",
            ));
        }
    }
    for (&(model, segment), tie) in &all {
        let is_ended = |id: SegmentId| all.get(&(id.model, id.segment)).is_some_and(|tie| tie.grid < 0);
        let result = match tie.grid {
            0 => Ok(()),
            ..0 => end(parent, SegmentId { model, segment }, tie, is_ended),
            1.. => receive(parent, SegmentId { model, segment }, tie, is_ended),
        };
        input.keep(result);
    }
}

fn network(parent: &mut FlowModel, model: usize) -> Option<&mut SfrNetwork> {
    if let Streams::Sfr(network) = parent.model_mut(model)?.boundaries.get_mut()? {
        Some(network)
    } else {
        None
    }
}

fn end(
    parent: &mut FlowModel,
    id: SegmentId,
    tie: &StreamTie,
    is_ended: impl Fn(SegmentId) -> bool,
) -> Result<()> {
    for segments in network(parent, id.model).into_iter().flat_map(|network| network.segments.values_mut()) {
        segments[id.segment].flows_into = None;
        let diverts =
            |segment: usize| segments[segment].diversion.is_some_and(|from| from.from_segment == id.segment);
        if let Some(other) =
            (0..segments.len()).find(|&segment| diverts(segment) && !is_ended(SegmentId { segment, ..id }))
        {
            return Err(tie.error(format!(
                "segment {} diverts from this one, which passes no water on since its LGRGRID is negative: divert \
                 in the child, and take that water with LGRGRID and LGRSEG",
                other + 1
            )));
        }
    }
    Ok(())
}

fn receive(
    parent: &mut FlowModel,
    to: SegmentId,
    tie: &StreamTie,
    is_ended: impl Fn(SegmentId) -> bool,
) -> Result<()> {
    let from = SegmentId { model: as_count(tie.grid) - 1, segment: as_count(tie.source).wrapping_sub(1) };
    let count = network(parent, from.model).map_or(0, |network| network.reaches.len());
    if from.model == to.model || from.segment >= count {
        return Err(tie.error(format!(
            "expected a segment of another grid's SFR (LGRGRID, LGRSEG), found segment {} of grid {}",
            tie.source, tie.grid
        )));
    }
    // MODFLOW ends a segment as it starts the next, so never the last.
    if is_ended(from) && from.segment + 1 < count {
        return Err(tie.error(
            "this segment's source passes no water on, since its own LGRGRID is negative: make that 0",
        ));
    }
    if let Some(network) = network(parent, to.model) {
        network.inflow_tables.retain(|table| table.segment != to.segment);
        network.segments.values_mut().for_each(|segments| segments[to.segment].inflow = 0.0);
    }
    let holder = if to.model > 0 { to.model } else { from.model };
    parent.children[holder - 1].stream_crossings.push(StreamCrossing { from, to });
    Ok(())
}
