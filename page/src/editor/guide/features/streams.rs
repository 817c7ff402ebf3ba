//! Lines as streams, which flow the way that the lines were drawn.

use std::collections::{BTreeMap, BTreeSet};

use gwm::model::{Cell, CellStatus};

use super::boundaries::Conductances;
use super::footprint::{Piece, lengths};
use super::job::Job;
use crate::editor::draft::Draft;
use crate::editor::guide::picture::Tone;
use crate::editor::stream::is_outlet;
use crate::editor::{Checked, Setting};
use crate::plan::{Plan, Point, reaches};
use crate::wording;

const MOST_LINES: usize = 500;

struct Course {
    feature: usize,
    /// At least one.
    pieces: Vec<Piece>,
    /// How far along its feature it starts and ends.
    span: [f64; 2],
}

impl Course {
    fn head(&self) -> Cell {
        self.pieces[0].cell
    }

    fn mouth(&self) -> Cell {
        self.pieces[self.pieces.len() - 1].cell
    }

    /// A stream is drawn after one that it continues, and after one whose side it joins.
    fn waits_for(&self, other: &Self) -> bool {
        let inner = other.pieces.get(1..other.pieces.len() - 1).unwrap_or_default();
        other.mouth() == self.head() || inner.iter().any(|piece| piece.cell == self.mouth())
    }
}

pub(super) fn streams(job: &mut Job, draft: &mut Draft) -> Checked {
    let level = job.level(true);
    let scope = job.scope(level, false)?;
    let is_reversed = job.choice("Water flows", &["as the lines run", "against them"]) == 1;
    let settings = [Setting::Inflow, Setting::UpstreamStage, Setting::DownstreamStage, Setting::BedDepth];
    let [inflows, highs, lows, depths] = settings.map(|setting| job.setting(setting, &scope));
    let (conductances, plan) = (Conductances::ask(job), Plan::new(job.flow, level));
    let courses = courses(job, &plan, is_reversed)?;
    job.show(&plan, courses.iter().flat_map(|course| &course.pieces).map(|piece| piece.cell));
    for course in courses.iter().filter(|course| !courses.iter().any(|other| other.mouth() == course.head()))
    {
        job.picture.dot(plan.centre(course.head()), "inflow", Tone::New);
    }
    let (inflows, highs, lows, depths, conductances) = (inflows?, highs?, lows?, depths?, conductances?);
    let is_typed = highs.iter().all(|&high| high == highs[0]) && lows.iter().all(|&low| low == lows[0]);

    let old: BTreeSet<Cell> = reaches(job.flow, 0).into_iter().map(|(_, cell)| cell).collect();
    let (mut in_cell, mut unusable) = (BTreeMap::<Cell, f64>::new(), Vec::new());
    let order = drawing_order(&courses);
    let spans = if is_typed {
        spans_of_chains(&courses, &order)
    } else {
        courses.iter().map(|course| course.span).collect()
    };
    for index in order {
        let (course, feature) = (&courses[index], courses[index].feature);
        let title = job.chosen[feature].title();
        if lows[feature] > highs[feature] {
            return Err(format!(
                "The stage of {title} would rise downstream. Swap the stages, or let the water flow the other way."
            ));
        }
        let cells: Vec<Cell> = course.pieces.iter().map(|piece| piece.cell).collect();
        match start(draft, &cells)? {
            Start::Refused => {
                unusable.push(title);
                continue;
            }
            Start::Covered => {}
            Start::Free => {
                let [high, low] =
                    spans[index].map(|share| highs[feature] + (lows[feature] - highs[feature]) * share);
                let mut pen = scope.pen();
                for (setting, value) in
                    settings.into_iter().zip([inflows[feature], high, low, depths[feature]])
                {
                    pen.set(setting, value, job.flow);
                }
                // What drawing says of conductance would be untrue here.
                let said = draft.effects.len();
                draft.draw_stream(&cells, &pen).map_err(|reason| format!("For {title}: {reason}"))?;
                draft.effects.truncate(said);
            }
        }
        course
            .pieces
            .iter()
            .for_each(|piece| conductances.add(in_cell.entry(piece.cell).or_default(), feature, piece));
    }
    job.leave_out(&unusable, courses.len(), "Within one cell, or leaving the side of another stream")?;
    in_cell.retain(|cell, _| !old.contains(cell));
    for model in in_cell.keys().map(|cell| cell.model).collect::<BTreeSet<_>>() {
        draft.on_grid(model, |draft| {
            draft.each_segment_list(|segments| {
                for reach in segments.iter_mut().flat_map(|segment| &mut segment.reaches) {
                    reach.conductance =
                        in_cell.get(&Cell { model, ..reach.cell }).copied().unwrap_or(reach.conductance);
                }
            });
        });
    }
    let added = reaches(&draft.project.flow, 0).into_iter().filter(|(_, cell)| !old.contains(cell)).count();
    job.form.say(&format!(
        "It adds streams in {}. The inflow enters at the head of each.",
        wording::count(added, "cell")
    ));
    Ok(())
}

fn courses(job: &Job, plan: &Plan, is_reversed: bool) -> Checked<Vec<Course>> {
    if job.chosen.iter().map(|feature| feature.footprint.paths.len()).sum::<usize>() > MOST_LINES {
        return Err(format!(
            "At most {MOST_LINES} lines can become streams. Choose some, or join them in a GIS."
        ));
    }
    let mut courses = Vec::new();
    for (feature, placed) in job.chosen.iter().enumerate() {
        let mut lines = placed.footprint.paths.clone();
        if is_reversed {
            lines.reverse();
            lines.iter_mut().for_each(|line| line.reverse());
        }
        let length = |line: &[Point]| line.windows(2).map(|leg| (leg[1] - leg[0]).length()).sum::<f64>();
        let (whole, mut passed) = (lines.iter().map(|line| length(line)).sum::<f64>(), 0.0);
        for line in lines {
            let own = length(&line);
            let mut pieces = lengths(plan, &[line]);
            pieces.retain(|piece| job.flow.status(piece.cell) != CellStatus::Inactive);
            if let (Some(first), Some(last)) = (pieces.first(), pieces.last()) {
                let span = [first, last].map(|piece| (passed + piece.along * own) / whole);
                courses.push(Course { feature, pieces, span });
            }
            passed += own;
        }
    }
    if courses.is_empty() { Err("These lines cross no active cell.".into()) } else { Ok(courses) }
}

fn drawing_order(courses: &[Course]) -> Vec<usize> {
    let all = 0..courses.len();
    let awaited = |one: usize| {
        all.clone().filter(|&other| other != one && courses[one].waits_for(&courses[other])).collect()
    };
    let mut waiting: BTreeMap<usize, Vec<usize>> = all.clone().map(|one| (one, awaited(one))).collect();
    let mut order = Vec::new();
    // In a circle, any goes first.
    while let Some(&next) =
        (waiting.iter().find(|(_, awaited)| awaited.iter().all(|other| !waiting.contains_key(other))))
            .or(waiting.first_key_value())
            .map(|(one, _)| one)
    {
        waiting.remove(&next);
        order.push(next);
    }
    order
}

/// Where all lines have the same two stages, those that continue one another share the fall between them.
fn spans_of_chains(courses: &[Course], order: &[usize]) -> Vec<[f64; 2]> {
    let length = |index: usize| courses[index].pieces.iter().map(|piece| piece.size).sum::<f64>();
    let continues =
        |lower: usize, upper: usize| lower != upper && courses[upper].mouth() == courses[lower].head();
    let (mut above, mut below) = (vec![0.0; courses.len()], vec![0.0_f64; courses.len()]);
    for &index in order {
        let uppers = (0..courses.len()).filter(|&upper| continues(index, upper));
        above[index] = uppers.map(|upper| above[upper] + length(upper)).fold(0.0, f64::max);
    }
    for &index in order.iter().rev() {
        let lowers = (0..courses.len()).filter(|&lower| continues(lower, index));
        below[index] = lowers.map(|lower| below[lower] + length(lower)).fold(0.0, f64::max);
    }
    let span = |index: usize| match above[index] + below[index] {
        0.0 => courses[index].span,
        others => {
            [above[index], above[index] + length(index)].map(|passed| passed / (others + length(index)))
        }
    };
    (0..courses.len()).map(span).collect()
}

enum Start {
    Free,
    /// It lies in cells that have reaches already.
    Covered,
    /// Drawing would take it for a tributary, and turn it round; or it is too short to draw.
    Refused,
}

fn start(draft: &mut Draft, cells: &[Cell]) -> Checked<Start> {
    let known: BTreeMap<Cell, _> =
        reaches(&draft.project.flow, 0).into_iter().map(|(reach, cell)| (cell, reach)).collect();
    let segments = draft.on_grid(cells[0].model, |draft| draft.drawable_segments())?;
    Ok(match known.get(&cells[0]) {
        _ if cells.iter().all(|cell| known.contains_key(cell)) => Start::Covered,
        Some(&reach) if !is_outlet(&segments, reach) => Start::Refused,
        None if cells.len() == 1 => Start::Refused,
        _ => Start::Free,
    })
}
