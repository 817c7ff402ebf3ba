//! Drawing erased reaches again: the stroke becomes part of the stream that it mends, and not a new one.

use std::collections::HashSet;

use gwm::model::{Cell, CellStatus, ReachId, StrSegment, Streams};

use super::draft::Draft;
use super::parse::number_text;
use super::setting::Pen;
use super::stream::is_outlet;
use super::{Checked, Setting};
use crate::plan::Plan;

/// Two reaches, the first flowing into the second, that do not touch.
#[derive(Clone, Copy)]
pub(super) struct Gap {
    above: ReachId,
    below: ReachId,
}

fn cell_of(segments: &[StrSegment], id: ReachId) -> Cell {
    segments[id.segment].reaches[id.reach].cell
}

fn mouth(segments: &[StrSegment], segment: usize) -> Option<ReachId> {
    Some(ReachId { model: 0, segment, reach: segments[segment].reaches.len().checked_sub(1)? })
}

fn distance(plan: &Plan, a: Cell, b: Cell) -> f64 {
    let apart = plan.apart(a, b);
    apart.x + apart.y
}

fn lies_between(plan: &Plan, cell: Cell, a: Cell, b: Cell) -> bool {
    // No way through polygons is straight.
    let detour = if plan.mesh().is_some() { 2.0 } else { 0.0 };
    distance(plan, a, cell) + distance(plan, cell, b) <= distance(plan, a, b) + detour
}

pub(super) fn gaps(plan: &Plan, segments: &[StrSegment]) -> Vec<Gap> {
    let mut links = Vec::new();
    for (index, segment) in segments.iter().enumerate().filter(|(_, segment)| !segment.reaches.is_empty()) {
        let id = |reach| ReachId { model: 0, segment: index, reach };
        let mouths = segment.tributaries.iter().filter_map(|&tributary| mouth(segments, tributary));
        links.extend(mouths.map(|above| Gap { above, below: id(0) }));
        links.extend((1..segment.reaches.len()).map(|reach| Gap { above: id(reach - 1), below: id(reach) }));
    }
    links.retain(|link| !plan.touch(cell_of(segments, link.above), cell_of(segments, link.below)));
    links
}

/// The gap that `cells` bridge, or else narrow from one side, with the cells in the order of its flow.
fn gap_for(plan: &Plan, segments: &[StrSegment], cells: &[Cell]) -> Option<(Gap, Vec<Cell>)> {
    let reversed: Vec<Cell> = cells.iter().rev().copied().collect();
    let misfit = |gap: Gap, cells: &[Cell]| {
        let (above, below) = (cell_of(segments, gap.above), cell_of(segments, gap.below));
        let (first, last) = (*cells.first()?, *cells.last()?);
        let bridges = plan.touch(above, first) && plan.touch(last, below);
        let narrows = (plan.touch(above, first) || plan.touch(last, below))
            && cells.iter().all(|&cell| lies_between(plan, cell, above, below));
        (bridges || narrows).then_some((!bridges, distance(plan, above, first) + distance(plan, last, below)))
    };
    (gaps(plan, segments).into_iter().flat_map(|gap| [(gap, cells), (gap, &reversed[..])]))
        .filter_map(|(gap, cells)| Some((misfit(gap, cells)?, gap, cells)))
        .min_by(|(a, ..), (b, ..)| a.0.cmp(&b.0).then(a.1.total_cmp(&b.1)))
        .map(|(_, gap, cells)| (gap, cells.to_vec()))
}

impl Draft {
    /// Lets `course` fill a gap, or lengthen a stream at its head or mouth. Returns whether it did.
    pub(super) fn mend_stream(
        &mut self,
        segments: &[StrSegment],
        course: &[Cell],
        pen: &Pen,
    ) -> Checked<bool> {
        let plan = self.plan.clone();
        let on_stream: HashSet<Cell> =
            segments.iter().flat_map(|segment| &segment.reaches).map(|reach| reach.cell).collect();
        let leading = course.iter().take_while(|cell| on_stream.contains(cell)).count();
        let met = course[leading..].iter().copied().find(|cell| on_stream.contains(cell));
        let mut cells: Vec<Cell> = (course[leading..].iter().copied())
            .take_while(|cell| !on_stream.contains(cell))
            .filter(|&cell| self.flow().status(cell) != CellStatus::Inactive)
            .collect();
        let (Some(&first), Some(&last)) = (cells.first(), cells.last()) else { return Ok(false) };
        let left = leading.checked_sub(1).map(|place| course[place]);
        let head_where = |test: &dyn Fn(Cell) -> bool| {
            let is_it = |segment: &StrSegment| {
                segment.sources().next().is_none()
                    && segment.reaches.first().is_some_and(|reach| test(reach.cell))
            };
            segments.iter().position(is_it).map(|segment| ReachId { model: 0, segment, reach: 0 })
        };
        let outlet = (0..segments.len())
            .filter_map(|segment| mouth(segments, segment))
            .find(|&id| plan.touch(cell_of(segments, id), first) && is_outlet(segments, id));
        let what = if let Some((gap, cells)) = gap_for(&plan, segments, &cells) {
            self.fill_gap(segments, gap, &cells, pen)?;
            "fill the gap in the stream"
        } else if let (Some(outlet), None, None) = (outlet, left, met) {
            let after = ReachId { reach: outlet.reach + 1, ..outlet };
            self.insert_reaches(after, &cells, [Some(outlet), None], pen);
            "lengthen the stream at its mouth"
        } else if let Some(head) = match (left, met) {
            (None, Some(met)) => head_where(&|head| head == met),
            (None, None) => head_where(&|head| plan.touch(head, last)),
            (Some(left), None) if outlet.is_none() => head_where(&|head| head == left),
            _ => None,
        } {
            if left.is_some() {
                cells.reverse();
            }
            self.insert_reaches(head, &cells, [None, Some(head)], pen);
            "lengthen the stream at its head"
        } else {
            return Ok(false);
        };
        let conductance = number_text(pen.value(Setting::Conductance, self.flow()));
        self.remark(format!(
            "The new reaches {what}, with a conductance of {conductance} and no inflow of their own."
        ));
        Ok(true)
    }

    fn fill_gap(&mut self, segments: &[StrSegment], gap: Gap, cells: &[Cell], pen: &Pen) -> Checked {
        let after = ReachId { reach: gap.above.reach + 1, ..gap.above };
        self.insert_reaches(after, cells, [Some(gap.above), Some(gap.below)], pen);
        // Other tributaries that ended in the gap join the new reaches where they touch them.
        let plan = self.plan.clone();
        let others = gaps(&plan, segments)
            .into_iter()
            .filter(|other| other.below == gap.below && other.above != gap.above);
        for end in others.map(|other| cell_of(segments, other.above)) {
            let touched = cells.iter().copied().filter(|&cell| plan.touch(cell, end));
            if let Some(junction) =
                touched.min_by(|&a, &b| distance(&plan, a, end).total_cmp(&distance(&plan, b, end)))
            {
                self.rejoin(end, junction)?;
            }
        }
        Ok(())
    }

    /// Lets the tributary that ends in `end` flow into the reach in `junction`. By cells, as joining renumbers.
    fn rejoin(&mut self, end: Cell, junction: Cell) -> Checked {
        let segments = self.drawable_segments()?;
        let mut stranded =
            gaps(&self.plan, &segments).into_iter().filter(|gap| gap.above.segment != gap.below.segment);
        let gap = stranded.find(|gap| cell_of(&segments, gap.above) == end);
        let reach = super::items::own_reaches(self.flow(), 0).into_iter().find(|&(_, cell)| cell == junction);
        let (Some(Gap { above, below }), Some((reach, _))) = (gap, reach) else { return Ok(()) };
        self.each_segment_list(|segments| {
            segments[below.segment].tributaries.retain(|&tributary| tributary != above.segment);
        });
        self.join(above.segment, reach)
    }

    /// Puts reaches in `cells` before the reach `at`, graded in each period between their two neighbours.
    fn insert_reaches(&mut self, at: ReachId, cells: &[Cell], neighbours: [Option<ReachId>; 2], pen: &Pen) {
        let Some(Streams::Str(network)) = self.flow().boundaries.streams() else { return };
        let graded = |segments: &Vec<StrSegment>| {
            let [above, below] = neighbours.map(|id| id.map(|id| segments[id.segment].reaches[id.reach]));
            self.graded_reaches(cells, above, below, pen)
        };
        let mut new_reaches = network.segments.values().map(graded).collect::<Vec<_>>().into_iter();
        self.each_segment_list(|segments| {
            segments[at.segment].reaches.splice(at.reach..at.reach, new_reaches.next().unwrap_or_default());
        });
        self.renumber_reaches(|id| {
            let is_below = id.segment == at.segment && id.reach >= at.reach;
            Some(ReachId { reach: id.reach + if is_below { cells.len() } else { 0 }, ..id })
        });
    }
}
