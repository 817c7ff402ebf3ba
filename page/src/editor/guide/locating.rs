//! The questions that all site data shares: which coordinates it is in, where the grid is, and what lies outside.

use std::sync::Arc;

use gwm::formats::gis::{Reprojection, could_be_degrees, metres_per_unit, parse_crs, wgs_84};
use gwm::model::{Crs, Frame, Grid, Placement, Project, Site};

use super::Form;
use crate::editor::Checked;
use crate::editor::draft::Draft;
use crate::editor::parse::Domain;
use crate::plan::{Level, Plan, Point, Rect};
use crate::wording;

const CRS_HINT: &str = "EPSG code, PROJ or WKT";
const OWN_LENGTHS: &str = "The model's lengths, from the grid's lower-left corner";

/// From the coordinates of some data to those of the grid, and back.
pub(super) struct Location {
    route: Route,
    is_swapped: bool,
    /// As it will be: the answers may have placed it, or named its system.
    grid: Grid,
    frame: Frame,
}

enum Route {
    Same,
    /// There and back.
    Reprojected([Reprojection; 2]),
    /// From the model's own lengths, by the frame that the grid has when it is not placed.
    Local(Frame),
}

/// What the coordinates of the data are.
#[derive(Clone)]
enum Coordinates {
    In(Crs),
    OfGrid,
    /// In a system that has no name, and whose unit is this many metres.
    Unnamed(f64),
    Local,
}

/// Asks whatever the data and the grid leave open. `points` are the data's, or the corners of a raster.
/// The guide's change must [`settle`](Location::settle) the answers.
pub(super) fn locate(
    project: &Project,
    form: &mut Form,
    stated: Option<&Crs>,
    points: &[[f64; 2]],
) -> Checked<Location> {
    const SAMPLE: usize = 2000;
    let points: Vec<[f64; 2]> = points.iter().step_by(points.len() / SAMPLE + 1).copied().collect();
    let bounds = Plan::new(&project.flow, Level::default()).bounds();
    let survey = Survey { grid: &project.flow.grid, bounds, points: &points };
    let coordinates = match stated {
        Some(crs) if !survey.is_doubted(form, crs) => Coordinates::In(crs.clone()),
        _ => survey.ask_coordinates(form)?,
    };
    let mut location = match &survey.grid.placement {
        _ if matches!(coordinates, Coordinates::Local) => survey.local(),
        Some(placement) => survey.on_placed_grid(form, coordinates, placement)?,
        None => survey.place_grid(form, coordinates)?,
    };
    if survey.misses(&location) {
        location.is_swapped = true;
        location.is_swapped =
            !survey.misses(&location) && form.check("Swap x and y, which brings it onto the grid", false);
    }
    if survey.misses(&location) {
        form.warn(&survey.how_far(&location));
    }
    Ok(location)
}

/// Asks what to do about the `outside` of `total` things that are off the grid. They can only be left out.
pub(super) fn leave_outside(form: &mut Form, outside: usize, total: usize, noun: &str) -> Checked {
    if outside == 0 {
        return Ok(());
    }
    if outside == total {
        return Err(format!(
            "No {noun} lies on the grid. Check the coordinate system, and where the grid is placed."
        ));
    }
    let verb = if outside == 1 { "lies" } else { "lie" };
    form.warn(&format!("{outside} of {} {verb} outside the grid.", wording::count(total, noun)));
    ask_to_leave_outside(form)
}

pub(super) fn ask_to_leave_outside(form: &mut Form) -> Checked {
    form.question("What lies outside", &["Leave it out"]).map(drop)
}

impl Location {
    fn new(route: Route, grid: Grid) -> Self {
        Self { route, is_swapped: false, frame: grid.frame(), grid }
    }

    fn in_order(&self, [x, y]: [f64; 2]) -> [f64; 2] {
        if self.is_swapped { [y, x] } else { [x, y] }
    }

    /// None for a point that the grid's system cannot hold.
    pub fn to_world(&self, point: [f64; 2]) -> Option<[f64; 2]> {
        let point = self.in_order(point);
        match &self.route {
            Route::Same => Some(point),
            Route::Reprojected([there, _]) => there.apply(point),
            Route::Local(unplaced) => Some(self.frame.to_world(unplaced.to_plan(point))),
        }
    }

    pub fn to_plan(&self, point: [f64; 2]) -> Option<Point> {
        self.to_world(point).map(|world| self.world_to_plan(world))
    }

    pub fn world_to_plan(&self, world: [f64; 2]) -> Point {
        let [x, y] = self.frame.to_plan(world);
        Point::new(x, y)
    }

    pub fn to_data(&self, Point { x, y }: Point) -> Option<[f64; 2]> {
        let point = match &self.route {
            Route::Same => self.frame.to_world([x, y]),
            Route::Reprojected([_, back]) => back.apply(self.frame.to_world([x, y]))?,
            Route::Local(unplaced) => unplaced.to_world([x, y]),
        };
        Some(self.in_order(point))
    }

    /// Gives the grid the place and the system that the answers gave it. Call it before adding to the site.
    pub fn settle(&self, draft: &mut Draft) {
        let old = &draft.project.flow.grid;
        if old.placement == self.grid.placement {
            return;
        }
        let old_frame = old.frame();
        if old_frame != self.frame && !draft.project.site.is_empty() {
            carry(Arc::make_mut(&mut draft.project.site), |point| {
                self.frame.to_world(old_frame.to_plan(point))
            });
        }
        Arc::make_mut(&mut draft.project.flow).grid.placement = self.grid.placement.clone();
    }
}

/// What was drawn over the grid stays over it.
fn carry(site: &mut Site, moved: impl Fn([f64; 2]) -> [f64; 2]) {
    for outline in &mut site.outlines {
        Arc::make_mut(outline).paths.iter_mut().flatten().for_each(|point| *point = moved(*point));
    }
    if let Some(backdrop) = site.backdrop.as_mut().map(Arc::make_mut) {
        let [corner, right, _, below] = backdrop.corners().map(moved);
        let [width, height] = backdrop.size.map(f64::from);
        let terms = |axis: usize| {
            [corner[axis], (right[axis] - corner[axis]) / width, (below[axis] - corner[axis]) / height]
        };
        backdrop.transform.copy_from_slice([terms(0), terms(1)].as_flattened());
    }
}

struct Survey<'a> {
    grid: &'a Grid,
    bounds: Rect,
    points: &'a [[f64; 2]],
}

impl Survey<'_> {
    fn extent(&self, location: &Location) -> Rect {
        Rect::holding(self.points.iter().filter_map(|&point| location.to_plan(point)))
    }

    fn misses(&self, location: &Location) -> bool {
        !self.points.is_empty() && !self.extent(location).meets(self.bounds)
    }

    fn how_far(&self, location: &Location) -> String {
        let distance = (self.extent(location).centre() - self.bounds.centre()).length();
        let (distance, unit) = match self.grid.length_unit.metres() {
            _ if !distance.is_finite() => {
                return "These coordinates are no place in the grid's system.".into();
            }
            Some(metres) if distance * metres > 10_000.0 => (distance * metres / 1000.0, "km"),
            _ => (distance, self.grid.length_unit.symbol()),
        };
        format!("All of it lies off the grid, about {distance:.0} {unit} from the grid's centre.")
    }

    /// A file's word is questioned only where nothing bears it out.
    fn is_doubted(&self, form: &mut Form, stated: &Crs) -> bool {
        let lands = self.grid.crs().and_then(|own| route(stated, own).ok());
        let lands = lands.is_some_and(|route| !self.misses(&Location::new(route, self.grid.clone())));
        if !lands {
            form.say(&format!("The file's coordinate system is {}.", stated.name));
        }
        !lands && form.check("That is not its system", false)
    }

    fn ask_coordinates(&self, form: &mut Form) -> Checked<Coordinates> {
        let mut options = match (&self.grid.placement, self.grid.crs()) {
            (_, Some(crs)) => vec![(format!("The grid's system, {}", crs.name), Some(Coordinates::OfGrid))],
            (Some(_), None) => vec![("The grid's eastings and northings".into(), Some(Coordinates::OfGrid))],
            (None, None) => [("metres", 1.0), ("feet", 0.3048)]
                .map(|(unit, metres)| {
                    (format!("Eastings and northings in {unit}"), Some(Coordinates::Unnamed(metres)))
                })
                .into(),
        };
        if self.points.iter().all(|&[x, y]| could_be_degrees([x, y]) || could_be_degrees([y, x])) {
            options.push(("Longitude and latitude (WGS 84)".into(), Some(Coordinates::In(wgs_84()))));
        }
        options.push(("A system that I name".into(), None));
        options.push((OWN_LENGTHS.into(), Some(Coordinates::Local)));
        let labels: Vec<&String> = options.iter().map(|option| &option.0).collect();
        let chosen = form.question("Its coordinates are in", &labels)?;
        options
            .swap_remove(chosen)
            .1
            .map_or_else(|| ask_crs(form, "System of the data", "").map(Coordinates::In), Ok)
    }

    fn local(&self) -> Location {
        Location::new(Route::Local(self.placed(None).frame()), self.grid.clone())
    }

    fn placed(&self, placement: Option<Placement>) -> Grid {
        Grid { placement, ..self.grid.clone() }
    }

    fn on_placed_grid(
        &self,
        form: &mut Form,
        coordinates: Coordinates,
        placement: &Placement,
    ) -> Checked<Location> {
        let Coordinates::In(from) = coordinates else {
            return Ok(Location::new(Route::Same, self.grid.clone()));
        };
        let own = match &placement.crs {
            Some(own) => own.clone(),
            None if metres_per_unit(&from).is_some()
                && form.question(
                    "The grid's coordinates are in",
                    &["The same system", "A system that I name"],
                )? == 0 =>
            {
                from.clone()
            }
            None => ask_grid_crs(form, "")?,
        };
        let route = told_route(form, &from, &own)?;
        Ok(Location::new(route, self.placed(Some(Placement { crs: Some(own), ..placement.clone() }))))
    }

    fn place_grid(&self, form: &mut Form, coordinates: Coordinates) -> Checked<Location> {
        let ways = ["Centre the grid on this data", "Give the grid's corner"];
        let is_centred = form.question("The grid is not placed yet", &ways)? == 0;
        let (route, crs, unit) = match coordinates {
            Coordinates::In(from) => {
                let own = match metres_per_unit(&from) {
                    Some(unit) if is_true_to_scale(&from, unit, self.points) => ask_grid_crs_or(form, &from)?,
                    _ => ask_grid_crs(form, &utm_zone(&from, self.points).unwrap_or_default())?,
                };
                (told_route(form, &from, &own)?, Some(own.clone()), metres_per_unit(&own))
            }
            Coordinates::Unnamed(metres) => (Route::Same, None, Some(metres)),
            Coordinates::OfGrid | Coordinates::Local => (Route::Same, None, None),
        };
        let scale = self.grid.length_unit.metres().zip(unit).map_or(1.0, |(length, unit)| length / unit);
        if self.grid.length_unit.metres().is_none() {
            form.warn("The model has no unit of length, so its lengths are taken to be in the unit of the coordinates.");
        }
        let labels = ["Easting of the lower-left corner", "Northing of the lower-left corner"];
        let corner = (!is_centred).then(|| labels.map(|label| form.number(label, "", None, Domain::Any)));
        let rotation = form.number("Rotation", "° anticlockwise", Some(0.0), Domain::Any)?;
        let mut location = Location::new(route, self.placed(None));
        let (world, on_plan) = match corner {
            Some([easting, northing]) => ([easting?, northing?], Point::new(0.0, self.bounds.max.y)),
            None => {
                let known = self.points.iter().filter_map(|&point| location.to_world(point));
                let centre = Rect::holding(known.map(|[x, y]| Point::new(x, y))).centre();
                ([centre.x, centre.y], self.bounds.centre())
            }
        };
        if !world.iter().all(|value| value.is_finite()) {
            return Err("These coordinates are no place in the grid's system.".into());
        }
        let upper_left = Frame::from_upper_left(world, rotation, scale).to_world([-on_plan.x, -on_plan.y]);
        location
            .grid
            .place_upper_left(upper_left, Placement { rotation, crs, scale, ..Placement::default() });
        Ok(Location::new(location.route, location.grid))
    }
}

/// As an EPSG code.
pub(super) fn utm_zone(from: &Crs, points: &[[f64; 2]]) -> Option<String> {
    let [longitude, latitude] = Reprojection::new(from, &wgs_84()).ok()?.apply(*points.first()?)?;
    let zone = ((longitude + 180.0) / 6.0) as u32 % 60 + 1;
    Some(format!("EPSG:{}", zone + if latitude < 0.0 { 32700 } else { 32600 }))
}

/// Web Mercator, for one, is in metres that are far from those on the ground.
pub(super) fn is_true_to_scale(crs: &Crs, unit: f64, points: &[[f64; 2]]) -> bool {
    const METRES_IN_DEGREE: f64 = 111_200.0;
    let stretch = || {
        let (&[x, y], to_degrees) = (points.first()?, Reprojection::new(crs, &wgs_84()).ok()?);
        let (from, to) = (to_degrees.apply([x, y])?, to_degrees.apply([x, y + 100.0])?);
        let degrees = ((to[0] - from[0]) * from[1].to_radians().cos()).hypot(to[1] - from[1]);
        Some(100.0 * unit / (degrees * METRES_IN_DEGREE))
    };
    stretch().is_none_or(|stretch| (stretch - 1.0).abs() < 0.03)
}

fn ask_crs(form: &mut Form, label: &str, default: &str) -> Checked<Crs> {
    form.parsed(label, CRS_HINT, default, |text| parse_crs(text).map_err(|reason| sentence(&reason)))
}

fn ask_grid_crs(form: &mut Form, default: &str) -> Checked<Crs> {
    let crs = ask_crs(form, "System of the grid", default)?;
    metres_per_unit(&crs)
        .map(|_| crs)
        .ok_or_else(|| "A grid needs a projected system, such as a UTM zone, and not degrees.".into())
}

fn ask_grid_crs_or(form: &mut Form, of_data: &Crs) -> Checked<Crs> {
    match form.choice("Place it in", &["The same system", "A system that I name"], 0) {
        0 => Ok(of_data.clone()),
        _ => ask_grid_crs(form, ""),
    }
}

fn route(from: &Crs, to: &Crs) -> Checked<Route> {
    let both = [Reprojection::new(from, to)?, Reprojection::new(to, from)?];
    Ok(if both[0].changes_nothing() { Route::Same } else { Route::Reprojected(both) })
}

fn told_route(form: &mut Form, from: &Crs, to: &Crs) -> Checked<Route> {
    let route = route(from, to).map_err(|reason| sentence(&reason))?;
    if let Route::Reprojected([there, _]) = &route {
        form.say(&format!("It is reprojected from {} to {}.", from.name, to.name));
        there.caveat().into_iter().for_each(|caveat| form.warn(caveat));
    }
    Ok(route)
}

/// The library's reasons are clauses.
pub(super) fn sentence(clause: &str) -> String {
    let mut letters = clause.chars();
    letters.next().into_iter().flat_map(char::to_uppercase).chain(letters).chain(['.']).collect()
}
