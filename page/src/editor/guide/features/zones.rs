//! Polygons as zones of a property, and as the active area.

use std::collections::BTreeSet;

use gwm::model::{Cell, CellStatus};

use super::job::{Job, numbered};
use crate::editor::draft::Draft;
use crate::editor::guide::filling::{Property, Values, add_covered, cells_of_layer};
use crate::editor::{Checked, Setting};
use crate::plan::{Level, Plan};
use crate::wording;

const NO_CENTRE: &str = "Too small to hold the centre of a cell";

/// Where polygons overlap, the later one holds.
pub(super) fn zones(job: &mut Job, draft: &mut Draft) -> Checked {
    let (flow, level) = (job.flow, job.level(false));
    let (layer, plan) = (level.layer, Plan::new(flow, level));
    let zones: Vec<Vec<Cell>> =
        job.chosen.iter().map(|feature| plan.cells_within(&feature.footprint.paths)).collect();
    job.show(&plan, zones.iter().flatten().copied());
    let properties = Property::all(flow, layer);
    let labels: Vec<&str> = properties.iter().map(|property| property.label(flow, layer)).collect();
    let property = properties[job.form.question(&job.label("Property"), &labels)?];
    let scope = job.scope(level, property.paint.is_timed())?;
    let amounts =
        job.amounts("Value", &property.unit(flow, layer), None, Setting::Value(property.paint).domain());
    let number = job.number;
    let (rest, amounts) =
        (property.ask_rest(job.form, flow, &scope, &|label| numbered(label, number))?, amounts?);
    let empty = job
        .chosen
        .iter()
        .zip(&zones)
        .filter(|(_, cells)| cells.is_empty())
        .map(|(feature, _)| feature.title());
    job.leave_out(&empty.collect::<Vec<_>>(), zones.len(), NO_CENTRE)?;
    let mut values: Values<1> = zones
        .iter()
        .zip(amounts)
        .flat_map(|(cells, amount)| cells.iter().map(move |&cell| (cell, [amount])))
        .collect();
    job.form.say(&format!("It sets {}.", wording::count(values.len(), "cell")));
    add_covered(flow, layer, &mut values);
    draft.fill_property(property, &values, &scope, &rest)
}

/// Cells outside become inactive. Inactive ones inside may lack their properties, so they wake only if asked to.
pub(super) fn active_area(job: &mut Job, draft: &mut Draft) -> Checked {
    let flow = job.flow;
    let layers = match flow.layers() > 1 && job.choice("In", &["all layers", "one layer"]) == 1 {
        true => vec![job.level(false).layer],
        false => (0..flow.layers()).collect(),
    };
    let is_inactive = |cell: &Cell| flow.status(*cell) == CellStatus::Inactive;
    let split = |layer: usize| {
        let plan = Plan::new(flow, Level::top_of(layer));
        let within: BTreeSet<Cell> =
            job.chosen.iter().flat_map(|feature| plan.cells_within(&feature.footprint.paths)).collect();
        let own = cells_of_layer(flow, layer).filter(|&cell| flow.covering_child(cell).is_none());
        own.partition(|cell| within.contains(cell))
    };
    let parts: Vec<(Vec<Cell>, Vec<Cell>)> = layers.iter().copied().map(split).collect();
    job.show(&Plan::new(flow, Level::top_of(layers[0])), parts[0].0.iter().copied());
    if parts[0].0.is_empty() {
        return Err(format!("{NO_CENTRE}, so no cell would be active."));
    }
    let wakes = parts.iter().flat_map(|part| &part.0).any(is_inactive)
        && job.form.check(&job.label("Make active the inactive cells inside"), false);
    let lost: Vec<&Cell> = parts.iter().flat_map(|part| &part.1).filter(|cell| !is_inactive(cell)).collect();
    job.form.say(&format!("It makes inactive {} outside.", wording::count(lost.len(), "cell")));
    let constant = lost.iter().filter(|&&&cell| flow.status(cell) == CellStatus::ConstantHead).count();
    if constant > 0 {
        draft.remark(format!(
            "Outside the active area, and so no longer of constant head: {}.",
            wording::count(constant, "cell")
        ));
    }
    for (layer, (inside, outside)) in layers.into_iter().zip(parts) {
        draft.set_active(layer, &outside, false)?;
        if wakes {
            draft.set_active(layer, &inside, true)?;
        }
    }
    Ok(())
}
