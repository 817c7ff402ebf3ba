//! "Place the grid": its origin, its rotation and its coordinate system.

use std::sync::Arc;

use gwm::formats::gis::{Reprojection, metres_per_unit, parse_crs};
use gwm::model::{Backdrop, Crs, Frame, Grid, LengthUnit, Outline, Placement, Project, Site};

use super::locating::sentence;
use super::overview::{Overview, grid_corners};
use super::{Change, Form};
use crate::editor::Checked;
use crate::editor::parse::{self, Domain};

/// More outlines than this are kept or removed all together.
const MOST_LISTED: usize = 12;

pub(super) fn guide(project: &Project, form: &mut Form) -> Checked<Change> {
    let grid = &project.flow.grid;
    let (mut known, mut site) = (grid.placement.clone().unwrap_or_default(), Site::clone(&project.site));
    form.say(
        "Give an EPSG code such as 32633, a PROJ string or WKT, or nothing for a site's own coordinates.",
    );
    let definition = known.crs.as_ref().map_or("", |crs| crs.definition.trim());
    let crs = form.parsed("Coordinate system", "", definition, |text| match text {
        "" => Ok(None),
        _ if text == definition => Ok(known.crs.clone()),
        _ => map_crs(text).map(Some),
    });
    if let Ok(crs) = &crs
        && *crs != known.crs
    {
        if let Some((from, to)) = known.crs.as_ref().zip(crs.as_ref())
            && form.check("Stay at the same place on the earth, and convert the coordinates", true)
        {
            let reprojection = reprojection(form, from, to)?;
            (known, site) = reprojected(grid, &site, &reprojection).ok_or_else(|| beyond(to))?;
        }
        known = Placement { crs: crs.clone(), scale: scale_of(grid.length_unit, crs.as_ref()), ..known };
    }
    if let Ok(Some(crs)) = &crs {
        form.say(&format!("This is {}.", crs.name));
    }
    let placement = ask_placement(form, grid, known);
    let is_placed = grid.placement.is_none() || !form.check("Leave the grid with no coordinates", false);
    let site = kept(form, site);
    crs?;
    let placed = Grid { placement: Some(placement?).filter(|_| is_placed), ..grid.clone() };
    Overview::of(&site, &grid_corners(&placed)).show(form, Some(&placed));
    Change::by(project, "Place the grid", |draft| {
        draft.flow_mut().grid = placed;
        draft.project.site = Arc::new(site);
        Ok(Vec::new())
    })
}

/// The fields of the origin and the rotation, which start as `known` has them.
pub(super) fn ask_placement(form: &mut Form, grid: &Grid, known: Placement) -> Checked<Placement> {
    form.say(match grid.lattice() {
        Some(_) => "The origin is the grid's lower-left corner. The grid turns anticlockwise about it.",
        None => "The origin is where the vertices' own 0, 0 lies. The grid turns anticlockwise about it.",
    });
    let unit = map_unit(known.crs.as_ref());
    // A number that is left alone keeps the digits that are not shown.
    let mut number = |label: &str, unit: &str, exact: f64, parts: f64| {
        let shown = parse::number_text((exact * parts).round() / parts);
        let read = |text: &str| if text == shown { Ok(exact) } else { parse::number(text, Domain::Any) };
        form.parsed(label, unit, &shown, read)
    };
    let x = number("X of the origin", unit, known.origin[0], 1e3);
    let y = number("Y of the origin", unit, known.origin[1], 1e3);
    let rotation = number("Rotation", "°", known.rotation, 1e6);
    let (mut scale, converted) = (known.scale, scale_of(grid.length_unit, known.crs.as_ref()));
    if converted != 1.0 {
        let label =
            format!("Convert the model's lengths from {} to the map's unit", grid.length_unit.symbol());
        scale = if form.check(&label, scale != 1.0) { converted } else { 1.0 };
    } else if scale != 1.0 && !form.check(&format!("One of the model's lengths is {scale} on the map"), true)
    {
        scale = 1.0;
    }
    Ok(Placement { origin: [x?, y?], rotation: rotation?, scale, ..known })
}

/// What is left of `site` after the user has unticked some of it.
fn kept(form: &mut Form, mut site: Site) -> Site {
    if !site.is_empty() {
        form.heading("Drawn on the map");
    }
    site.backdrop.take_if(|backdrop| !form.check(&format!("Backdrop: {}", backdrop.name), true));
    if site.outlines.len() <= MOST_LISTED {
        let mut numbers = 1..;
        let mut label = |name: &str| format!("Outline {}: {name}", numbers.next().unwrap_or_default());
        site.outlines.retain(|outline| form.check(&label(&outline.name), true));
    } else if !form.check(&format!("{} outlines", site.outlines.len()), true) {
        site.outlines.clear();
    }
    site
}

pub(super) fn any_crs(text: &str) -> Checked<Crs> {
    parse_crs(text).map_err(|reason| sentence(&reason))
}

/// One that a grid can be in.
pub(super) fn map_crs(text: &str) -> Checked<Crs> {
    let crs = any_crs(text)?;
    match metres_per_unit(&crs) {
        Some(_) => Ok(crs),
        None => Err("A grid cannot be in degrees: give a projected system, such as a UTM zone.".into()),
    }
}

/// Units of `crs` in one of `unit`; 1 if either is unknown.
pub(super) fn scale_of(unit: LengthUnit, crs: Option<&Crs>) -> f64 {
    let ratio = unit.metres().zip(crs.and_then(metres_per_unit)).map(|(own, map)| own / map);
    // The survey foot is no other unit than the foot.
    ratio.filter(|ratio| (ratio - 1.0).abs() > 1e-5).unwrap_or(1.0)
}

/// The model's unit that is the same as that of `crs`, if one is.
pub(super) fn unit_like(crs: Option<&Crs>) -> Option<LengthUnit> {
    [LengthUnit::Meters, LengthUnit::Feet]
        .into_iter()
        .find(|&unit| crs.is_some() && scale_of(unit, crs) == 1.0)
}

pub(super) fn map_unit(crs: Option<&Crs>) -> &'static str {
    match crs.map(metres_per_unit) {
        Some(None) => "°",
        _ => unit_like(crs).map_or("", LengthUnit::symbol),
    }
}

pub(super) fn reprojection(form: &mut Form, from: &Crs, to: &Crs) -> Checked<Reprojection> {
    let reprojection = Reprojection::new(from, to).map_err(|reason| sentence(&reason))?;
    reprojection.caveat().into_iter().for_each(|caveat| form.warn(caveat));
    Ok(reprojection)
}

pub(super) fn beyond(crs: &Crs) -> String {
    format!("These coordinates have no place in {}: check the coordinate systems.", crs.name)
}

/// Degrees anticlockwise from the east.
pub(super) fn bearing(from: [f64; 2], to: [f64; 2]) -> f64 {
    (to[1] - from[1]).atan2(to[0] - from[0]).to_degrees()
}

/// The nearest geotransform to the reprojected image, and by how many pixels its corners still miss.
pub(super) fn reprojected_image(image: &Backdrop, reprojection: &Reprojection) -> Option<([f64; 6], f64)> {
    let [a, b, c, d] = image.corners().map(|corner| reprojection.apply(corner));
    let ([a, b, c, d], [width, height]) = ([a?, b?, c?, d?], image.size.map(f64::from));
    let [east, north] = [0, 1].map(|axis| {
        let [a, b, c, d] = [a[axis], b[axis], c[axis], d[axis]];
        [(3.0 * a + b + d - c) / 4.0, (b + c - a - d) / (2.0 * width), (c + d - a - b) / (2.0 * height)]
    });
    let miss = (east[0] - a[0]).hypot(north[0] - a[1]) / east[1].hypot(north[1]);
    Some(([east[0], east[1], east[2], north[0], north[1], north[2]], miss))
}

/// The same ground in other coordinates. The scale and the system are left to the caller.
fn reprojected(grid: &Grid, site: &Site, reprojection: &Reprojection) -> Option<(Placement, Site)> {
    let old = grid.placement.clone()?;
    let along = Frame::from_upper_left(old.origin, old.rotation, old.scale).to_world([grid.size()[0], 0.0]);
    let origin = reprojection.apply(old.origin)?;
    let placement = Placement { origin, rotation: bearing(origin, reprojection.apply(along)?), ..old };
    let mut site = site.clone();
    if let Some(backdrop) = &mut site.backdrop {
        Arc::make_mut(backdrop).transform = reprojected_image(backdrop, reprojection)?.0;
    }
    for outline in &mut site.outlines {
        let Outline { paths, .. } = Arc::make_mut(outline);
        for point in paths.iter_mut().flatten() {
            *point = reprojection.apply(*point)?;
        }
    }
    Some((placement, site))
}
