//! A dropped image, as the backdrop of the open model or of a new one.

mod points;

use std::sync::Arc;

use gwm::formats::gis::{Image, Reprojection, metres_per_unit};
use gwm::model::{Backdrop, Crs, Grid, Placement, Project, Site};

use super::locating::{is_true_to_scale, utm_zone};
use super::overview::{Overview, grid_corners};
use super::placing::{any_crs, ask_placement, beyond, map_crs, reprojected_image, reprojection, scale_of};
use super::{Change, Form, fitting};
use crate::editor::Checked;
use crate::plan::{Point, Rect};
use crate::wording;
use points::ControlPoint;

const USES: [&str; 2] = ["Fit a new grid over it", "Put it under this model"];

/// An image in its own coordinates.
struct Source {
    backdrop: Backdrop,
    crs: Option<Crs>,
    /// If they placed it.
    points: Option<[ControlPoint; 2]>,
}

pub(super) fn guide(project: &Project, form: &mut Form, image: &Image) -> Checked<Change> {
    form.heading(&image.name);
    image.notes.iter().for_each(|note| form.warn(note));
    let (grid, source) = (&project.flow.grid, Source::ask(form, image, project.flow.grid.crs())?);
    let is_on_grid = source.meets(grid);
    let choice = match &grid.placement {
        Some(_) if !is_on_grid => {
            form.warn("It lies outside the grid of this model.");
            form.question("What to do with it", &USES)?
        }
        placement => form.choice("What to do with it", &USES, usize::from(placement.is_some())),
    };
    if choice == 0 {
        let crs = source.ask_grid_crs(form)?;
        let site = Site { backdrop: Some(source.in_system(form, crs.as_ref())?), outlines: Vec::new() };
        let name = image.name.rsplit_once('.').map_or(image.name.as_str(), |(stem, _)| stem);
        return fitting::fit(form, name, Arc::new(site), crs);
    }
    let crs = grid.crs().cloned().map_or_else(|| source.ask_grid_crs(form), |crs| Ok(Some(crs)))?;
    let backdrop = source.in_system(form, crs.as_ref())?;
    let placement = match &grid.placement {
        Some(placement) if is_on_grid || !form.check("Move the grid onto it", false) => {
            let is_named = placement.crs.is_some()
                || crs
                    .as_ref()
                    .is_some_and(|crs| form.check(&format!("The grid is in {} too", crs.name), true));
            Placement { crs: crs.filter(|_| is_named), ..placement.clone() }
        }
        _ => ask_placement(form, grid, centred(grid, &backdrop, crs))?,
    };
    let placed = Grid { placement: Some(placement), ..grid.clone() };
    let site = Site { backdrop: Some(backdrop), outlines: project.site.outlines.clone() };
    Overview::of(&site, &grid_corners(&placed)).show(form, Some(&placed));
    Change::by(project, "Add a backdrop", |draft| {
        if let Some(old) = &project.site.backdrop {
            draft.remark(format!("It takes the place of {}.", old.name));
        }
        draft.flow_mut().grid = placed;
        draft.project.site = Arc::new(site);
        Ok(Vec::new())
    })
}

/// With the grid in the middle of the image, and square to it.
fn centred(grid: &Grid, image: &Backdrop, crs: Option<Crs>) -> Placement {
    let scale = scale_of(grid.length_unit, crs.as_ref());
    let placement = Placement { origin: [0.0; 2], rotation: fitting::rotation_of(image), crs, scale };
    let at_zero = Grid { placement: Some(placement.clone()), ..grid.clone() };
    let from = at_zero.frame().to_world(grid.size().map(|side| side / 2.0));
    let to = image.to_world(image.size.map(|side| f64::from(side) / 2.0));
    Placement { origin: [0, 1].map(|axis| ((to[axis] - from[axis]) * 100.0).round() / 100.0), ..placement }
}

impl Source {
    fn ask(form: &mut Form, image: &Image, of_grid: Option<&Crs>) -> Checked<Self> {
        let Image { name, media_type, bytes, size, .. } = image.clone();
        let mut backdrop =
            Backdrop { name, media_type, bytes, size, transform: [0.0, 1.0, 0.0, 0.0, 0.0, -1.0] };
        backdrop
            .check()
            .map_err(|fault| format!("A backdrop is saved with the project, and this one {fault}."))?;
        let mut points = None;
        backdrop.transform = match image.transform {
            Some(transform) => transform,
            None => points::transform(*points.insert(points::ask(form, image)?)),
        };
        let crs = match &image.crs {
            Some(crs) => {
                form.say(&format!("It is in {}.", crs.name));
                Some(crs.clone())
            }
            None => ask_crs(form, of_grid)?,
        };
        Ok(Self { backdrop, crs, points })
    }

    /// Whether some of it lies on the grid, where that is.
    fn meets(&self, grid: &Grid) -> bool {
        let reprojection = self.crs.as_ref().zip(grid.crs()).map(|(from, to)| Reprojection::new(from, to));
        let in_plan = |corner| {
            let world =
                reprojection.as_ref().map_or(Some(corner), |found| found.as_ref().ok()?.apply(corner))?;
            let [x, y] = grid.frame().to_plan(world);
            Some(Point::new(x, y))
        };
        let [width, height] = grid.size();
        Rect::holding(self.backdrop.corners().into_iter().filter_map(in_plan))
            .overlaps(Rect::new(0.0, 0.0, width, height))
    }

    /// Its own system, unless lengths in that are not those on the ground.
    fn ask_grid_crs(&self, form: &mut Form) -> Checked<Option<Crs>> {
        let Some(own) = &self.crs else { return Ok(None) };
        let centre = [self.backdrop.to_world(self.backdrop.size.map(|side| f64::from(side) / 2.0))];
        if metres_per_unit(own).is_some_and(|unit| is_true_to_scale(own, unit, &centre)) {
            return Ok(Some(own.clone()));
        }
        form.say("Lengths in that system are not those on the ground, so the grid needs another, such as its UTM zone.");
        let default = utm_zone(own, &centre).unwrap_or_default();
        form.parsed("System of the grid", "", &default, map_crs).map(Some)
    }

    fn in_system(self, form: &mut Form, crs: Option<&Crs>) -> Checked<Arc<Backdrop>> {
        let Self { mut backdrop, crs: own, points } = self;
        let Some((from, to)) = own.as_ref().zip(crs) else { return Ok(Arc::new(backdrop)) };
        let reprojection = reprojection(form, from, to)?;
        if reprojection.changes_nothing() {
            return Ok(Arc::new(backdrop));
        }
        form.say(&format!("It is reprojected to {}.", to.name));
        let moved =
            |point: ControlPoint| Some(ControlPoint { world: reprojection.apply(point.world)?, ..point });
        let fit = match points {
            // In degrees, an image that is true to the ground is not square.
            Some([first, second]) => {
                moved(first).zip(moved(second)).map(|both| (points::transform(both.into()), 0.0))
            }
            None => reprojected_image(&backdrop, &reprojection),
        };
        let (transform, miss) = fit.ok_or_else(|| beyond(to))?;
        if miss > 2.0 {
            form.warn(&format!(
                "It is stretched but not bent, so its corners are about {} pixels off. Crop it to the site, or \
                 reproject it in a GIS.",
                wording::number_to(miss, 2)
            ));
        }
        backdrop.transform = transform;
        Ok(Arc::new(backdrop))
    }
}

fn ask_crs(form: &mut Form, of_grid: Option<&Crs>) -> Checked<Option<Crs>> {
    let own = of_grid
        .map_or("The site's own, with no projection".into(), |crs| format!("The grid's: {}", crs.name));
    match form.question("Which coordinates is it in?", &[own.as_str(), "A system that I will name"])? {
        0 => Ok(of_grid.cloned()),
        _ => form.parsed("EPSG code, PROJ string or WKT", "", "", any_crs).map(Some),
    }
}
