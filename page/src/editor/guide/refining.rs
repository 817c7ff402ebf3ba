//! "Refine around the wells".

use gwm::model::{Cell, Diagnostic, Project};
use gwm::reports::ticks::round_step;

use super::picture::{Picture, Tone};
use super::{Change, Form};
use crate::editor::Checked;
use crate::editor::parse::Domain;
use crate::editor::refine::{GROWTH, fixed_well_sites};
use crate::plan::{Level, Plan, Point};
use crate::wording;

/// More lines than this would only blacken the picture.
const MOST_LINES: usize = 600;

pub(super) fn guide(project: &Project, form: &mut Form) -> Checked<Change> {
    let flow = &project.flow;
    if flow.grid.lattice().is_none() || !flow.children.is_empty() {
        return Err("Only a single grid of rows and columns can be refined here.".into());
    }
    let managed = project.management.flow_variables.iter().flat_map(|well| well.sites());
    let (mut wells, fixed): (Vec<Cell>, _) =
        (managed.filter(|&cell| flow.contains(cell)).collect(), fixed_well_sites(flow));
    form.say(&format!(
        "Rows and columns narrow towards each well, by at most {GROWTH} from one to the next. A well stays at the \
         centre of its cell, and a smaller cell there shows a deeper drawdown."
    ));
    let has_fixed = !fixed.is_empty() && form.check("Around the fixed wells too", wells.is_empty());
    wells.extend(fixed.into_iter().filter(|_| has_fixed));
    let plan = Plan::new(flow, Level::default());
    let sides = wells.iter().map(|&cell| plan.rect(cell).size()).map(|size| size.x.max(size.y));
    let widest =
        sides.reduce(f64::max).ok_or_else(|| form.awaits("There is no well to refine around yet."))?;
    let unit = wording::length_unit(flow);
    let side = form.number("Largest cell at a well", &unit, Some(round_step(widest, 6)), Domain::Positive)?;
    if side >= widest {
        return Err(format!(
            "The wells' cells are no larger than that already: {}.",
            wording::amount(widest, &unit)
        ));
    }
    let change = Change::by(project, "Refine the grid", |draft| {
        draft.refine(&wells, side, has_fixed).map(|()| Vec::new())
    })?;
    let first_error = |project: &Project| project.validate().into_iter().find(Diagnostic::is_error);
    if let (None, Some(error)) = (first_error(project), first_error(&change.project)) {
        return Err(format!("With cells so small, {}.", error.message));
    }
    let [before, after] =
        [&flow.grid, &change.project.flow.grid].map(|grid| format!("{} × {}", grid.rows(), grid.columns()));
    form.say(&format!("Rows × columns: {after}, from {before}."));
    form.picture(picture(&change.project, form.standpoint.layer));
    Ok(change)
}

fn picture(project: &Project, layer: usize) -> Picture {
    let mut picture = Picture::of_grid(project, layer, &[], "The refined grid");
    let plan = Plan::new(&project.flow, Level::default());
    let (end, mut lines) = (plan.bounds().max, Vec::new());
    for grid in plan.rulings() {
        lines.extend(grid.columns.all().iter().map(|&x| [Point::new(x, 0.0), Point::new(x, end.y)]));
        lines.extend(grid.rows.all().iter().map(|&y| [Point::new(0.0, y), Point::new(end.x, y)]));
    }
    if lines.len() <= MOST_LINES {
        picture.hairlines(&lines, Tone::New);
    }
    picture
}
