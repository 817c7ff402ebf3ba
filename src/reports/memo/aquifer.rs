//! The table of the aquifer's properties.

use super::html::{Column, Document, Fit};
use super::phrases::{MOST_ROWS, span};
use crate::model::{Field, FlowModel, Formulation, LayerKind};
use crate::plan::holds_water;

/// The range of each property in each layer. Where layers take a property in different forms, each names its own.
pub fn write(document: &mut Document, flow: &FlowModel) {
    let is_transient = flow.periods.iter().any(|period| !period.steady);
    let all = flow
        .models()
        .enumerate()
        .flat_map(|(number, model)| (0..model.layers()).map(move |layer| (number, model, layer)));
    let rows: Vec<_> = all.collect();
    let listed = &rows[..rows.len().min(MOST_ROWS)];
    let label = |&(number, _, layer): &(usize, &FlowModel, usize)| match flow.children.len() {
        0 => (layer + 1).to_string(),
        _ => format!("{} of grid {}", layer + 1, number + 1),
    };
    let kind = |&(_, model, layer): &(usize, &FlowModel, usize)| match model.aquifer.layers[layer].kind {
        LayerKind::Confined | LayerKind::ConfinedAtStartingHead => "Confined".into(),
        LayerKind::Unconfined => "Unconfined".into(),
        LayerKind::Convertible | LayerKind::ConvertibleStorage => "Convertible".into(),
    };
    let mut columns = vec![
        Column::new(Fit::Label, "Layer", listed.iter().map(label)),
        Column::new(Fit::Label, "Kind", listed.iter().map(kind)),
    ];
    let found: Vec<_> =
        listed.iter().map(|&(_, model, layer)| properties(model, layer, is_transient)).collect();
    let unit = |dimension: &str| {
        dimension.replace('L', flow.grid.length_unit.symbol()).replace('T', flow.time_unit.symbol())
    };
    for (place, general) in PROPERTIES.into_iter().enumerate() {
        let forms = || found.iter().filter_map(|properties| properties[place]);
        let Some((name, dimension, _)) = forms().next() else { continue };
        if general == "Anisotropy" && forms().all(|form| *form.2 == Field::Uniform(1.0)) {
            continue;
        }
        let is_alike = forms().all(|form| form.0 == name);
        let cells = listed.iter().zip(&found).map(|(&(_, model, layer), properties)| {
            let Some((name, dimension, field)) = properties[place] else { return String::new() };
            let wet = (0..model.grid.cells_per_layer()).filter(|&index| holds_water(model, layer)(index));
            let values = wet.map(|index| field.at(index));
            if is_alike { span(values, "") } else { format!("{name} {}", span(values, &unit(dimension))) }
        });
        columns.push(match is_alike {
            true => Column::new(Fit::Words, name, cells).in_unit(&unit(dimension)),
            false => Column::new(Fit::Words, general, cells),
        });
    }
    document.table(columns, 0);
    if rows.len() > listed.len() {
        document.note(&format!("{} more are not listed.", rows.len() - listed.len()));
    }
}

const PROPERTIES: [&str; 7] =
    ["Top", "Bottom", "Horizontal", "Anisotropy", "Vertical", "Storage", "Specific yield"];

/// A property's name in the form that a layer takes, its dimension, and its values.
type Form<'a> = (&'static str, &'static str, &'a Field);

/// Each of [`PROPERTIES`] that the simulation uses.
fn properties(model: &FlowModel, index: usize, is_transient: bool) -> [Option<Form<'_>>; 7] {
    let (aquifer, layer) = (&model.aquifer, &model.aquifer.layers[index]);
    let horizontal = match aquifer.takes_transmissivity(index) {
        true => ("Transmissivity", "L²/T", &layer.horizontal),
        false => ("Conductivity", "L/T", &layer.horizontal),
    };
    let vertical = match aquifer.formulation {
        Formulation::BlockCentered => (index + 1 < model.layers()).then_some(("Leakance", "1/T")),
        _ if model.layers() == 1 => None,
        _ if layer.vertical_is_ratio => Some(("Vertical ratio", "")),
        _ => Some(("Vertical K", "L/T")),
    };
    let storage = match aquifer.formulation {
        Formulation::LayerProperty(options) if !options.storage_coefficient => {
            ("Specific storage", "1/L", &layer.storage)
        }
        _ => ("Storativity", "", &layer.storage),
    };
    let drains = layer.kind.has_water_table() || layer.kind.converts();
    [
        Some(("Top", "L", aquifer.layer_top(index))),
        Some(("Bottom", "L", &layer.bottom)),
        Some(horizontal),
        Some(("Anisotropy", "", &layer.anisotropy)),
        vertical.map(|(name, dimension)| (name, dimension, &layer.vertical)),
        (is_transient && layer.kind != LayerKind::Unconfined).then_some(storage),
        (is_transient && drains).then_some(("Specific yield", "", &layer.specific_yield)),
    ]
}
