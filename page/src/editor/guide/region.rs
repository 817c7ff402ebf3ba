//! A part of the map that a guide acts on: all of it, an outline, or corners that are clicked.

use gwm::model::{Cell, CellStatus, Project};

use super::Form;
use super::naming::distinct;
use super::picture::{Picture, Tone};
use crate::editor::Checked;
use crate::plan::{Level, Plan, Point};

const WHOLE: &str = "The whole model";
const CLICKED: &str = "Corners that I click";

pub(super) struct Region {
    pub plan: Plan,
    /// None for the whole model.
    pub rings: Option<Vec<Vec<Point>>>,
    /// Of the outline, if it is one.
    pub name: Option<String>,
    /// To be added to, and then shown.
    pub picture: Picture,
}

impl Region {
    pub fn ask(project: &Project, form: &mut Form, label: &str, layer: usize, may_be_whole: bool) -> Self {
        let (plan, frame) =
            (Plan::new(&project.flow, Level::top_of(layer).within(&project.flow)), project.flow.grid.frame());
        let in_plan = |path: &Vec<[f64; 2]>| {
            path.iter().map(|&point| frame.to_plan(point)).map(|[x, y]| Point::new(x, y)).collect()
        };
        let mut options: Vec<(String, Option<Vec<Vec<Point>>>)> = Vec::new();
        for outline in project.site.outlines.iter().filter(|outline| outline.is_closed) {
            let is_taken = |name: &str| {
                [WHOLE, CLICKED].contains(&name) || options.iter().any(|option| option.0 == name)
            };
            let name = distinct(&outline.name, is_taken);
            options.push((name, Some(outline.paths.iter().map(in_plan).collect())));
        }
        options.push((CLICKED.into(), Some(Vec::new())));
        if may_be_whole {
            options.insert(0, (WHOLE.into(), None));
        }
        let labels: Vec<&String> = options.iter().map(|option| &option.0).collect();
        let (name, mut rings) = options.swap_remove(form.choice(label, &labels, 0));
        let name = rings.as_ref().filter(|rings| !rings.is_empty()).map(|_| name);
        let mut picture = Picture::of_grid(project, layer, &[], label);
        if let Some(rings) = rings.as_mut().filter(|rings| rings.is_empty()) {
            rings.push(picture.take_clicks(form, "Corners"));
            rings[0].iter().for_each(|&corner| picture.dot(corner, "", Tone::Plain));
        }
        for ring in rings.iter().flatten() {
            picture.line(&ring.iter().chain(ring.first()).copied().collect::<Vec<_>>(), Tone::New);
        }
        Self { plan, rings, name, picture }
    }

    /// Whatever their status, ascending.
    pub fn cells(&self, form: &mut Form) -> Checked<Vec<Cell>> {
        match &self.rings {
            Some(rings) if rings.iter().all(|ring| ring.len() < 3) => {
                Err(form.awaits("Click three corners or more on the picture."))
            }
            Some(rings) => Ok(self.plan.cells_within(rings)),
            None => Ok(self.plan.cells_within(&[self.plan.bounds().ring()])),
        }
    }

    /// Those whose heads a well can change.
    pub fn active_cells(&self, project: &Project, form: &mut Form) -> Checked<Vec<Cell>> {
        let mut cells = self.cells(form)?;
        cells.retain(|&cell| project.flow.status(cell) == CellStatus::Active);
        if cells.is_empty() {
            return Err(
                "No active cell has its centre in that area. Choose a larger one, or refine the grid.".into(),
            );
        }
        Ok(cells)
    }
}
