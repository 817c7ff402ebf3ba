//! Drawing STR streams. STR lets tributaries enter only at the head of a segment, so a junction splits one.

use std::collections::{BTreeSet, HashMap};

use gwm::model::{Cell, CellStatus, ReachId, Schedule, StrNetwork, StrReach, StrSegment, Streams};

use super::draft::Draft;
use super::items::own_reaches;
use super::parse::{self, Domain};
use super::setting::Pen;
use super::{Checked, Editor, Setting, Tool};
use crate::wording::Unit;

/// The inflow that stands for the outflow of the tributaries.
const FROM_TRIBUTARIES: f64 = -1.0;

impl Draft {
    pub(super) fn draw_stream(&mut self, course: &[Cell], pen: &Pen) -> Checked {
        let first = course[0];
        if course.iter().any(|cell| cell.model != first.model) {
            return Err("A stream is drawn within one grid. End it at the refined grid's frame.".to_owned());
        }
        let pen = pen.for_layer(first.layer, Tool::Stream, self.flow());
        self.on_grid(first.model, |draft| {
            draft.draw_reaches(course.iter().map(|cell| cell.local()).collect(), &pen)
        })
    }

    /// Draws a stream along `course`. Where that starts at the end of a stream it continues it, and where
    /// it meets another it joins it.
    fn draw_reaches(&mut self, mut course: Vec<Cell>, pen: &Pen) -> Checked {
        let segments = self.drawable_segments()?;
        if self.mend_stream(&segments, &course, pen)? {
            return Ok(());
        }
        let reach_in: HashMap<Cell, ReachId> =
            own_reaches(self.flow(), 0).into_iter().map(|(id, cell)| (cell, id)).collect();
        let start = reach_in.get(&course[0]).copied();
        let continued = start.filter(|&id| is_outlet(&segments, id));
        match (start, continued) {
            (_, Some(_)) => drop(course.remove(0)),
            // Drawn away from the middle of a stream, it can only be meant as a tributary.
            (Some(_), None) => course.reverse(),
            (None, None) => {}
        }
        let met = course.iter().enumerate().find_map(|(place, cell)| Some((place, *reach_in.get(cell)?)));
        course.truncate(met.map_or(course.len(), |(place, _)| place));
        course.retain(|&cell| self.flow().status(cell) != CellStatus::Inactive);
        if course.len() < if start.is_some() || met.is_some() { 1 } else { 2 } {
            return Err("Drag through active cells, from the head of the stream to its mouth.".to_owned());
        }

        let reach_of = |id: ReachId| segments[id.segment].reaches[id.reach];
        let junction = met.map(|(_, id)| id);
        let new_reaches = self.graded_reaches(&course, continued.map(reach_of), junction.map(reach_of), pen);
        let inflow = pen.value(Setting::Inflow, self.flow());
        let drawn = continued.map_or(segments.len(), |id| id.segment);
        self.each_segment_list(|segments| match segments.get_mut(drawn) {
            Some(segment) => segment.reaches.extend(&new_reaches),
            None => segments.push(StrSegment {
                inflow,
                tributaries: Vec::new(),
                diverted_from: None,
                reaches: new_reaches.clone(),
            }),
        });
        junction.map_or(Ok(()), |junction| self.join(drawn, junction))
    }

    /// The segments of the first period, if all periods have the same reaches.
    pub(super) fn drawable_segments(&self) -> Checked<Vec<StrSegment>> {
        let flow = self.flow();
        match flow.boundaries.streams() {
            None => Ok(Vec::new()),
            Some(Streams::Sfr(_)) => {
                Err("This model's streams are SFR streams, which cannot be drawn here.".to_owned())
            }
            Some(Streams::Str(network)) => {
                let first = own_reaches(flow, 0);
                if network
                    .segments
                    .changes
                    .iter()
                    .any(|change| own_reaches(flow, change.from_period) != first)
                {
                    return Err(
                        "This model's reaches change between periods, and cannot be drawn here.".to_owned()
                    );
                }
                Ok(network.segments.list(0).to_vec())
            }
        }
    }

    pub(super) fn each_segment_list(&mut self, change: impl FnMut(&mut Vec<StrSegment>)) {
        let blank = || Streams::Str(StrNetwork { manning_constant: None, segments: Schedule::default() });
        if let Streams::Str(network) = self.flow_mut().boundaries.get_or_add(blank) {
            if network.segments.at(0).is_none() {
                network.segments.set_from(0, Vec::new());
            }
            network.segments.values_mut().for_each(change);
        }
    }

    /// Reaches whose stage falls evenly, from and to that of any stream that they meet.
    pub(super) fn graded_reaches(
        &self,
        course: &[Cell],
        above: Option<StrReach>,
        below: Option<StrReach>,
        pen: &Pen,
    ) -> Vec<StrReach> {
        let value = |setting| pen.value(setting, self.flow());
        let first = above.map_or_else(|| value(Setting::UpstreamStage), |reach| reach.stage);
        let last = below.map_or_else(|| value(Setting::DownstreamStage), |reach| reach.stage).min(first);
        let (conductance, depth) = (value(Setting::Conductance), value(Setting::BedDepth));
        let (width, slope, roughness) =
            above.or(below).map_or((10.0, 0.001, 0.03), |reach| (reach.width, reach.slope, reach.roughness));
        let offset = usize::from(above.is_some());
        let intervals = (course.len() + offset + usize::from(below.is_some()) - 1).max(1);
        // STR's fixed columns hold few digits.
        let rounded = |elevation: f64| (elevation * 1000.0).round() / 1000.0;
        let reach = |(place, &cell): (usize, &Cell)| {
            let stage = rounded(first + (last - first) * (place + offset) as f64 / intervals as f64);
            let (bed_top, bed_bottom) = (rounded(stage - 0.75 * depth), rounded(stage - depth));
            StrReach { cell, stage, conductance, bed_bottom, bed_top, width, slope, roughness }
        };
        course.iter().enumerate().map(reach).collect()
    }

    /// Lets segment `tributary` flow into the reach `junction`.
    pub(super) fn join(&mut self, tributary: usize, junction: ReachId) -> Checked {
        let segments = self.drawable_segments()?;
        let trunk = &segments[junction.segment];
        let mut receiver = junction.segment;
        // A segment with an inflow of its own cannot also take tributaries, so they enter one reach down.
        let cut = junction.reach.max(usize::from(trunk.inflow >= 0.0));
        if cut >= trunk.reaches.len() || junction.segment == tributary {
            return Err("A stream cannot join here. End it on another reach.".to_owned());
        }
        if cut > 0 {
            receiver = segments.len();
            self.each_segment_list(|segments| split(segments, junction.segment, cut));
            self.renumber_reaches(|id| match id.reach.checked_sub(cut) {
                Some(reach) if id.segment == junction.segment => {
                    Some(ReachId { model: 0, segment: receiver, reach })
                }
                _ => Some(id),
            });
        }
        self.each_segment_list(|segments| segments[receiver].tributaries.push(tributary));
        let order = upstream_first(&self.drawable_segments()?).ok_or("The stream would flow in a circle.")?;
        let mut new_number = vec![0; order.len()];
        order.iter().enumerate().for_each(|(new, &old)| new_number[old] = new);
        self.each_segment_list(|segments| {
            *segments = order.iter().map(|&old| segments[old].clone()).collect();
            segments.iter_mut().flat_map(sources_mut).for_each(|source| *source = new_number[*source]);
        });
        self.renumber_reaches(|id| Some(ReachId { segment: *new_number.get(id.segment)?, ..id }));
        Ok(())
    }

    pub(super) fn erase_reaches(&mut self, cells: &[Cell]) -> Checked {
        let models: BTreeSet<usize> = cells.iter().map(|cell| cell.model).collect();
        models.into_iter().try_for_each(|model| {
            self.on_grid(model, |draft| {
                draft.drawable_segments()?;
                draft.keep_reaches(|cell| !cells.contains(&Cell { model, ..cell }));
                Ok(())
            })
        })
    }
}

/// Whether this is the last reach of a segment that feeds no other.
pub(super) fn is_outlet(segments: &[StrSegment], id: ReachId) -> bool {
    id.reach + 1 == segments[id.segment].reaches.len()
        && !segments.iter().any(|other| sources(other).any(|source| source == id.segment))
}

fn sources(segment: &StrSegment) -> impl Iterator<Item = usize> {
    segment.tributaries.iter().copied().chain(segment.diverted_from)
}

fn sources_mut(segment: &mut StrSegment) -> impl Iterator<Item = &mut usize> {
    segment.tributaries.iter_mut().chain(&mut segment.diverted_from)
}

/// Makes the reaches of `upper` from `cut` on a new last segment, which takes over its outflow.
fn split(segments: &mut Vec<StrSegment>, upper: usize, cut: usize) {
    let lower = segments.len();
    segments
        .iter_mut()
        .flat_map(sources_mut)
        .filter(|source| **source == upper)
        .for_each(|source| *source = lower);
    let reaches = segments[upper].reaches.split_off(cut);
    segments.push(StrSegment {
        inflow: FROM_TRIBUTARIES,
        tributaries: vec![upper],
        diverted_from: None,
        reaches,
    });
}

/// The segments in an order where each follows its sources, and diversions come before the segment that
/// takes what they leave. None if there is a loop.
fn upstream_first(segments: &[StrSegment]) -> Option<Vec<usize>> {
    let mut placed = vec![false; segments.len()];
    let mut order = Vec::new();
    while order.len() < segments.len() {
        let ready = (0..segments.len())
            .filter(|&index| !placed[index] && sources(&segments[index]).all(|source| placed[source]));
        let next = ready.min_by_key(|&index| segments[index].diverted_from.is_none())?;
        placed[next] = true;
        order.push(next);
    }
    Some(order)
}

impl Editor {
    /// The STR segment in `cell`, and its inflow in the period shown unless tributaries give that.
    pub fn stream_inflow(&self, cell: Cell) -> Option<(usize, f64)> {
        let Some(Streams::Str(network)) = self.project.flow.model(cell.model)?.boundaries.streams() else {
            return None;
        };
        (network.segments.list(self.period).iter().enumerate())
            .find(|(_, segment)| {
                segment.inflow >= 0.0 && segment.reaches.iter().any(|reach| reach.cell == cell.local())
            })
            .map(|(index, segment)| (index, segment.inflow))
    }

    /// Sets a segment's inflow from the period shown until that inflow next changes.
    pub fn type_stream_inflow(&mut self, model: usize, segment: usize, text: &str) -> Checked {
        let (inflow, period) =
            (parse::amount(text, &Unit::rate(&self.project), Domain::NotNegative)?, self.period);
        self.project.flow.model(model).ok_or("There is no such grid.")?;
        let change = |draft: &mut Draft| {
            let count = draft.flow().periods.len();
            let Some(Streams::Str(network)) = draft.flow_mut().boundaries.get_mut() else { return Ok(()) };
            let schedule = &mut network.segments;
            let old = schedule.list(period).get(segment).ok_or("There is no such segment.")?.inflow;
            if old == inflow {
                return Ok(());
            }
            schedule.set_from(period, schedule.list(period).to_vec());
            let mut end = count;
            for change in schedule.changes.iter_mut().filter(|change| change.from_period >= period) {
                let Some(same) = change.value.get_mut(segment).filter(|segment| segment.inflow == old) else {
                    end = change.from_period;
                    break;
                };
                same.inflow = inflow;
            }
            schedule.changes.dedup_by(|later, earlier| later.value == earlier.value);
            if count > 1 {
                let periods: Vec<usize> = (period..end).collect();
                let noun = if periods.len() == 1 { "period" } else { "periods" };
                draft.remark(format!("The new inflow holds in {noun} {}.", parse::periods_text(&periods)));
            }
            Ok(())
        };
        self.edit("Change stream inflow", |draft| draft.on_grid(model, change))
    }
}
