//! Where a range or a field acts.

use gwm::model::{Cell, CellStatus, Coverage, FlowModel, Project, UncertainProperty};

use crate::editor::guide::Form;
use crate::editor::guide::filling::cells_of_layer;
use crate::editor::guide::picture::{Picture, Tone};
use crate::editor::guide::region::Region;
use crate::editor::{Checked, Paint};
use crate::plan::{Level, Plan};
use crate::wording;

/// More values than this are no zones, but a surface.
const MOST_ZONES: usize = 30;

pub(super) struct Place {
    /// Empty for everywhere.
    words: String,
    pub coverage: Coverage,
}

impl Place {
    fn cells(words: String, mut cells: Vec<Cell>) -> Self {
        cells.sort_unstable();
        cells.dedup();
        Self { words, coverage: Coverage::Cells(cells) }
    }

    fn layer(layer: usize) -> Self {
        Self { words: format!("in layer {}", layer + 1), coverage: Coverage::Layer(layer) }
    }

    /// `Storage in layer 2`.
    pub fn name(&self, subject: &str) -> String {
        format!("{subject} {}", self.words).trim_end().to_owned()
    }
}

#[derive(Clone, Copy)]
enum Way {
    Everywhere,
    EachLayer,
    OneLayer,
    Zones,
    Outline,
    /// That of the limit of this index.
    Area(usize),
}

/// One place, or several that are each to be drawn on their own.
pub(super) fn ask(
    project: &Project,
    form: &mut Form,
    property: UncertainProperty,
    may_be_each_layer: bool,
) -> Checked<Vec<Place>> {
    let (flow, limits) = (&*project.flow, &project.management.limits);
    let mut ways = vec![(Way::Everywhere, "Everywhere".to_owned())];
    if flow.layers() > 1 {
        ways.extend(may_be_each_layer.then(|| (Way::EachLayer, "Each layer on its own".into())));
        ways.push((Way::OneLayer, "One layer".into()));
    }
    ways.push((Way::Zones, format!("Zones of equal {}", zoned_by(property).1)));
    ways.push((Way::Outline, "Inside an outline".into()));
    let areas = limits.iter().enumerate().filter(|(_, limit)| limit.measure.is_area());
    ways.extend(areas.map(|(index, limit)| (Way::Area(index), format!("The area of {}", limit.name))));
    let labels: Vec<&String> = ways.iter().map(|way| &way.1).collect();
    Ok(match ways[form.choice("Where", &labels, 0)].0 {
        Way::Everywhere => vec![Place { words: String::new(), coverage: Coverage::Everywhere }],
        Way::EachLayer => (0..flow.layers()).map(Place::layer).collect(),
        Way::OneLayer => ask_layers(flow, form, false).into_iter().map(Place::layer).collect(),
        Way::Zones => ask_zones(project, form, property)?,
        Way::Outline => vec![ask_outline(project, form)?],
        Way::Area(index) => {
            let cells = limits[index].measure.cell_set().unwrap_or_default();
            vec![Place::cells(format!("in {}", limits[index].name), cells.to_vec())]
        }
    })
}

/// One layer, or all.
fn ask_layers(flow: &FlowModel, form: &mut Form, may_be_all: bool) -> Vec<usize> {
    let count = flow.layers();
    let mut options: Vec<String> = (1..=count).map(|number| number.to_string()).collect();
    options.extend(may_be_all.then(|| "All".into()));
    match if count > 1 { form.choice("Layer", &options, form.standpoint.layer.min(count - 1)) } else { 0 } {
        layer if layer < count => vec![layer],
        _ => (0..count).collect(),
    }
}

fn of_layers(flow: &FlowModel, layers: &[usize]) -> String {
    match layers {
        [layer] if flow.layers() > 1 => format!(" in layer {}", layer + 1),
        _ => String::new(),
    }
}

fn ask_outline(project: &Project, form: &mut Form) -> Checked<Place> {
    let (flow, layers) = (&*project.flow, ask_layers(&project.flow, form, true));
    let mut region = Region::ask(project, form, "Outline", layers[0], false);
    let shown = region.cells(form);
    shown.iter().for_each(|cells| region.picture.cells(&region.plan, cells, Tone::New));
    form.picture(region.picture);
    shown?;
    let rings = region.rings.unwrap_or_default();
    let within = layers.iter().flat_map(|&layer| Plan::new(flow, Level::top_of(layer)).cells_within(&rings));
    let cells: Vec<Cell> = within.filter(|&cell| flow.status(cell) != CellStatus::Inactive).collect();
    if cells.is_empty() {
        return Err("No active cell has its centre in that outline. Choose a larger one.".into());
    }
    Ok(Place::cells(
        format!("in {}{}", region.name.as_deref().unwrap_or("a zone"), of_layers(flow, &layers)),
        cells,
    ))
}

/// Boundaries have no zones of their own, so they go by those of the aquifer.
fn zoned_by(property: UncertainProperty) -> (Paint, &'static str) {
    match property {
        UncertainProperty::VerticalConductivity => (Paint::Vertical, "vertical conductivity"),
        UncertainProperty::Storage => (Paint::Storage, "storage"),
        UncertainProperty::Recharge => (Paint::Recharge, "recharge"),
        _ => (Paint::Conductivity, "conductivity"),
    }
}

/// What the cells of one zone share. Recharge is that of the first period that has any.
pub(super) fn zone_value(flow: &FlowModel, property: UncertainProperty, cell: Cell) -> f64 {
    let (own, paint) = (flow.model_of(cell), zoned_by(property).0);
    let periods = if paint == Paint::Recharge { own.periods.len() } else { 1 };
    let mut values = (0..periods)
        .filter_map(|period| Some(paint.field(own, cell.layer, period)?.at(own.grid.plan_index(cell))));
    values.find(|&value| value != 0.0).unwrap_or(0.0)
}

fn ask_zones(project: &Project, form: &mut Form, property: UncertainProperty) -> Checked<Vec<Place>> {
    let (flow, (paint, noun)) = (&*project.flow, zoned_by(property));
    let layers =
        if paint == Paint::Recharge { (0..flow.layers()).collect() } else { ask_layers(flow, form, true) };
    let mut zones: Vec<(f64, Vec<Cell>)> = Vec::new();
    let cells = layers.iter().flat_map(|&layer| cells_of_layer(flow, layer));
    for cell in cells.filter(|&cell| flow.status(cell) != CellStatus::Inactive) {
        let value = zone_value(flow, property, cell);
        match zones.binary_search_by(|zone| zone.0.total_cmp(&value)) {
            _ if value == 0.0 => {}
            Ok(known) => zones[known].1.push(cell),
            Err(place) if zones.len() < MOST_ZONES => zones.insert(place, (value, vec![cell])),
            Err(_) => {
                return Err(format!(
                    "There are more than {MOST_ZONES} values of {noun} here, so they make no zones. Choose an outline."
                ));
            }
        }
    }
    if zones.is_empty() {
        return Err(format!("The model has no {noun} here."));
    }
    let unit = paint.unit(flow, layers[0]);
    let amount = |value: f64| format!("{} {unit}", wording::number_to(value, 8)).trim_end().to_owned();
    let mut options = vec!["Each on its own".to_owned()];
    options.extend(
        zones
            .iter()
            .map(|(value, cells)| format!("{} ({})", amount(*value), wording::count(cells.len(), "cell"))),
    );
    let chosen = form.choice("Zone", &options, 0).checked_sub(1);
    let plan = Plan::new(flow, Level::top_of(layers[0]));
    let mut shades = vec![f64::NAN; plan.cells()];
    plan.visit_within(plan.bounds(), &mut |cell| {
        let zone = zones.iter().position(|zone| zone.0 == zone_value(flow, property, cell));
        let is_shown = |&zone: &usize| {
            chosen.is_none_or(|chosen| chosen == zone) && flow.status(cell) != CellStatus::Inactive
        };
        shades[plan.index(cell)] = zone.filter(is_shown).map_or(f64::NAN, |zone| zone as f64);
    });
    let mut picture = Picture::of_grid(project, layers[0], &[], "The zones");
    picture.shade(&plan, &shades);
    form.picture(picture);
    let place = |(value, cells)| {
        Place::cells(format!("in the zone of {}{}", amount(value), of_layers(flow, &layers)), cells)
    };
    Ok(match chosen {
        Some(zone) => vec![place(zones.swap_remove(zone))],
        None => zones.into_iter().map(place).collect(),
    })
}
