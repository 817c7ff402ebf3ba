//! A new model whose grid is fitted over the site.

use std::sync::Arc;

use gwm::model::{
    Aquifer, Backdrop, CellStatus, Crs, Field, FlowModel, Formulation, Frame, Grid, Layer, LayerKind,
    LayerPropertyOptions, LengthUnit, MethodKind, Placement, Project, Site,
};
use gwm::reports::ticks::round_step;

use super::overview::{Overview, grid_corners, site_points};
use super::placing::{bearing, map_unit, scale_of, unit_like};
use super::{Change, Form};
use crate::editor::parse::{self, Domain};
use crate::editor::regrid::check_size;
use crate::editor::{Checked, new_project};
use crate::plan::{Point, Rect};
use crate::wording;

/// Along the longer side, with the cell size that is offered.
const USUAL_CELLS: usize = 80;
const MOST_LAYERS: usize = 10;
const UNITS: [(LengthUnit, &str); 2] = [(LengthUnit::Meters, "metres"), (LengthUnit::Feet, "feet")];
/// Horizontal conductivity over vertical.
const ANISOTROPY: f64 = 10.0;
/// Per metre.
const SPECIFIC_STORAGE: f64 = 1e-5;

#[derive(Clone, Copy, PartialEq)]
enum Extent {
    Image,
    Outlines,
    Clicked,
    Typed,
}

pub(super) fn guide(project: &Project, form: &mut Form) -> Checked<Change> {
    if site_points(&project.site).next().is_none() {
        return Err(form.awaits("First drop an image of the site, or its outlines, on the page."));
    }
    fit(form, &project.name, project.site.clone(), project.flow.grid.crs().cloned())
}

/// Of its upper edge, to a millionth of a degree.
pub(super) fn rotation_of(image: &Backdrop) -> f64 {
    let [corner, right, ..] = image.corners();
    (bearing(corner, right) * 1e6).round() / 1e6 + 0.0
}

pub(super) fn fit(form: &mut Form, name: &str, site: Arc<Site>, crs: Option<Crs>) -> Checked<Change> {
    form.action = "Make the model";
    form.heading("The grid");
    let is_in_feet = unit_like(crs.as_ref()) == Some(LengthUnit::Feet);
    let unit = UNITS[form.choice("Unit of length", &UNITS.map(|unit| unit.1), usize::from(is_in_feet))].0;
    let (grid, overview) = ask_grid(form, &site, crs, unit);
    let aquifer = ask_aquifer(form, grid.as_ref().ok(), unit);
    overview.show(form, grid.as_ref().ok());
    let (grid, aquifer) = (grid?, aquifer?);
    check_size(aquifer.layers.len(), grid.rows(), grid.columns())?;
    let blank = new_project();
    let flow = Arc::new(FlowModel { grid, aquifer, ..FlowModel::clone(&blank.flow) });
    form.say("It opens as a new project, in steady flow, with time in days.");
    let change = Change::by(&Project { name: name.to_owned(), ..blank }, "Fit a grid", |draft| {
        if !flow.is_linear() {
            draft.problem().method.kind = MethodKind::Sequential;
        }
        (draft.project.flow, draft.project.site, draft.is_whole) = (flow, site, true);
        Ok(Vec::new())
    })?;
    Ok(Change { is_new_project: true, ..change })
}

fn ask_grid(form: &mut Form, site: &Site, crs: Option<Crs>, unit: LengthUnit) -> (Checked<Grid>, Overview) {
    let mut extents = Vec::from_iter(site.backdrop.as_ref().map(|_| (Extent::Image, "The whole image")));
    extents.extend(site.outlines.first().map(|_| (Extent::Outlines, "The outlines")));
    extents.extend([(Extent::Clicked, "Clicked corners"), (Extent::Typed, "A typed extent")]);
    let extent = extents[form.choice("Cover", &Vec::from_iter(extents.iter().map(|extent| extent.1)), 0)].0;
    let rotation =
        form.number("Rotation", "°", Some(site.backdrop.as_deref().map_or(0.0, rotation_of)), Domain::Any);
    let scale = scale_of(unit, crs.as_ref());
    let like = Placement { origin: [0.0; 2], rotation: rotation.clone().unwrap_or(0.0), crs, scale };
    // Clicks count from the picture's edges, so the grid must not move those.
    let mut clickable = (extent == Extent::Clicked).then(|| Overview::of(site, &[]));
    let points = match (&mut clickable, &site.backdrop) {
        (Some(overview), _) => overview.take_corners(form, "Corners"),
        (_, Some(image)) if extent != Extent::Outlines => image.corners().to_vec(),
        _ => site_points(&Site { backdrop: None, outlines: site.outlines.clone() }).collect(),
    };
    let grid = match points.len() {
        0 | 1 if extent == Extent::Clicked => {
            Err(form.awaits("Click two opposite corners of the grid on the picture."))
        }
        _ => ask_cells(form, extent, &points, like, unit),
    };
    let corners = grid.as_ref().map(grid_corners).map_or(Vec::new(), Vec::from);
    (rotation.and(grid), clickable.unwrap_or_else(|| Overview::of(site, &corners)))
}

/// A grid that holds `points`, and is turned and scaled as `like` says.
fn ask_cells(
    form: &mut Form,
    extent: Extent,
    points: &[[f64; 2]],
    like: Placement,
    unit: LengthUnit,
) -> Checked<Grid> {
    let (frame, symbol) = (Frame::from_upper_left(points[0], like.rotation, like.scale), unit.symbol());
    let mut bounds =
        Rect::holding(points.iter().map(|&point| frame.to_plan(point)).map(|[x, y]| Point::new(x, y)));
    if extent == Extent::Outlines {
        let usual = round_step(bounds.size().x.max(bounds.size().y).max(1.0), 1);
        bounds = bounds.grown(form.number("Margin", symbol, Some(usual), Domain::NotNegative)?);
    }
    let (mut size, mut origin) = (bounds.size(), None);
    if extent == Extent::Typed {
        let [x, y] = frame.to_world([bounds.min.x, bounds.max.y]).map(|value| Some(value.round()));
        let x = form.number("X of the lower left", map_unit(like.crs.as_ref()), x, Domain::Any);
        let y = form.number("Y of the lower left", map_unit(like.crs.as_ref()), y, Domain::Any);
        let width = form.number("Width", symbol, Some(size.x.round()), Domain::Positive);
        let height = form.number("Height", symbol, Some(size.y.round()), Domain::Positive);
        (size, origin) = (Point::new(width?, height?), Some([x?, y?]));
    }
    if size.x.min(size.y) <= 0.0 {
        return Err("That covers no ground.".into());
    }
    let side = form.number(
        "Cell size",
        symbol,
        Some(round_step(size.x.max(size.y), USUAL_CELLS)),
        Domain::Positive,
    )?;
    // A world file's few digits leave the image a hair larger than it is meant to be.
    let [columns, rows] = [size.x, size.y].map(|length| (length / side - 0.01).ceil().max(1.0) as usize);
    check_size(1, rows, columns)?;
    let mut grid = Grid::rectangular(vec![side; columns], vec![side; rows], unit);
    match origin {
        Some(origin) => grid.placement = Some(Placement { origin, ..like }),
        None => grid.place_upper_left(frame.to_world([bounds.min.x, bounds.min.y]), like),
    }
    let [width, height] = grid.size().map(|length| wording::amount(length, symbol));
    form.say(&format!(
        "{} and {}, over {width} by {height}.",
        wording::count(rows, "row"),
        wording::count(columns, "column")
    ));
    Ok(grid)
}

/// Its fields show even while there is no grid yet.
fn ask_aquifer(form: &mut Form, grid: Option<&Grid>, unit: LengthUnit) -> Checked<Aquifer> {
    form.heading("The aquifer");
    let (symbol, metres) = (unit.symbol(), unit.metres().unwrap_or(1.0));
    let count = form.parsed("Layers", "", "1", |text| match parse::number(text, Domain::Count)? as usize {
        count @ ..=MOST_LAYERS => Ok(count),
        _ => Err(format!("Start with up to {MOST_LAYERS}. More can be added afterwards.")),
    });
    let top = form.number("Top", symbol, Some(100.0), Domain::Any);
    let mut above = top.clone().unwrap_or(100.0);
    let head = form.number("Starting head", symbol, Some(above), Domain::Any);
    let mut strata = Vec::new();
    for number in 1..=count.clone().unwrap_or(1) {
        let default = parse::number_text(above - 30.0);
        let bottom = form.parsed(&format!("Bottom of layer {number}"), symbol, &default, |text| {
            Some(parse::number(text, Domain::Any)?).filter(|&bottom| bottom < above).ok_or_else(|| {
                format!("This is not below the layer's top, {}.", wording::amount(above, symbol))
            })
        });
        let label = format!("Conductivity of layer {number}");
        let conductivity = form.number(&label, &format!("{symbol}/d"), Some(10.0), Domain::Positive);
        above = bottom.clone().unwrap_or(above);
        strata.push(bottom.and_then(|bottom| Ok((bottom, conductivity?))));
    }
    let has_water_table = form.check("It has a water table, and thins as that falls", false);
    let is_edged = form.check("Hold the starting head all round the edge", true);
    form.say(match is_edged {
        true => "The edge then gives all the water that is asked of it, so keep it well away from the wells.",
        false => "It will not simulate until it has a boundary, such as a constant head or a river.",
    });
    count?;
    let (top, head, strata) = (top?, head?, strata.into_iter().collect::<Checked<Vec<_>>>()?);
    if head <= above {
        return Err("The starting head is below the bottom of the aquifer.".into());
    }
    let edged = grid.filter(|_| is_edged).map(edged_status).transpose()?;
    let pattern = new_project().flow.aquifer.layers[0].clone();
    let layer = |(bottom, conductivity): (f64, f64)| Layer {
        kind: if has_water_table { LayerKind::Convertible } else { LayerKind::Confined },
        // A dry cell cannot hold a head.
        status: edged.clone().filter(|_| head > bottom).unwrap_or_default(),
        starting_head: Field::Uniform(head),
        bottom: Field::Uniform(bottom),
        horizontal: Field::Uniform(conductivity),
        vertical: Field::Uniform(ANISOTROPY),
        vertical_is_ratio: true,
        storage: Field::Uniform(SPECIFIC_STORAGE * metres),
        ..pattern.clone()
    };
    Ok(Aquifer {
        formulation: Formulation::LayerProperty(LayerPropertyOptions::default()),
        top: Field::Uniform(top),
        layers: strata.into_iter().map(layer).collect(),
        rewetting: None,
        barriers: Vec::new(),
    })
}

fn edged_status(grid: &Grid) -> Checked<Field<CellStatus>> {
    let (rows, columns) = (grid.rows(), grid.columns());
    if rows.min(columns) < 3 {
        return Err("No cell would be left inside the edge: make the cells smaller.".into());
    }
    let status = |index: usize| {
        let is_on_edge =
            [0, rows - 1].contains(&(index / columns)) || [0, columns - 1].contains(&(index % columns));
        if is_on_edge { CellStatus::ConstantHead } else { CellStatus::Active }
    };
    Ok(Field::from_cells((0..rows * columns).map(status).collect()))
}
