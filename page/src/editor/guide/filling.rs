//! Giving each of many cells its own value, as painting gives all of them one.

use std::collections::BTreeMap;
use std::ops::Range;

use gwm::model::{Cell, CellStatus, FlowModel, Formulation};

use super::Form;
use crate::editor::draft::Draft;
use crate::editor::parse;
use crate::editor::setting::Pen;
use crate::editor::shape::Region;
use crate::editor::{Checked, Paint, Setting, Tool, ToolOptions, spell_unit};
use crate::plan::{Level, Plan};
use crate::wording;

/// What has a value in every cell.
pub(super) const PROPERTIES: [Paint; 9] = [
    Paint::Conductivity,
    Paint::Top,
    Paint::Bottom,
    Paint::StartingHead,
    Paint::Recharge,
    Paint::Vertical,
    Paint::Storage,
    Paint::SpecificYield,
    Paint::Evapotranspiration,
];

/// For each cell, the first of a tool's [settings](Tool::settings). The pen gives the rest.
pub(super) type Values<const N: usize> = BTreeMap<Cell, [f64; N]>;

/// Where and when something is put.
#[derive(Clone)]
pub(super) struct Scope {
    pub level: Level,
    pub periods: Vec<usize>,
}

impl Scope {
    /// One for each run of its periods.
    pub fn pens(&self) -> impl Iterator<Item = Pen> {
        self.periods.chunk_by(|a, b| a + 1 == *b).map(|run| Pen {
            options: ToolOptions::default(),
            layer: self.level.layer,
            period: run[0],
            periods: run[0]..run[0] + run.len(),
            rate: Default::default(),
        })
    }

    pub fn pen(&self) -> Pen {
        self.pens().next().expect("a scope has a period")
    }
}

pub(super) fn ask_level(form: &mut Form, label: &str, flow: &FlowModel, with_sublayers: bool) -> Level {
    let levels: Vec<Level> = Level::all(flow).filter(|level| with_sublayers || level.sublayer == 0).collect();
    let name =
        |level: &Level| if with_sublayers { level.words(flow) } else { format!("layer {}", level.layer + 1) };
    let shown = levels.iter().position(|level| level.layer == form.standpoint.layer).unwrap_or(0);
    if levels.len() == 1 {
        levels[0]
    } else {
        levels[form.choice(label, &levels.iter().map(name).collect::<Vec<_>>(), shown)]
    }
}

/// All of them, unless `is_timed`.
pub(super) fn ask_periods(
    form: &mut Form,
    label: &str,
    flow: &FlowModel,
    is_timed: bool,
) -> Checked<Vec<usize>> {
    match flow.periods.len() {
        count if count == 1 || !is_timed => Ok((0..count).collect()),
        count => form.parsed(label, "", "all", |text| parse::periods(text, count)),
    }
}

/// A property, as it is asked for. A layer that takes a transmissivity can also be given a conductivity.
#[derive(Clone, Copy)]
pub(super) struct Property {
    pub paint: Paint,
    pub is_times_thickness: bool,
}

impl Property {
    pub fn all(flow: &FlowModel, layer: usize) -> Vec<Self> {
        let mut all = PROPERTIES.map(|paint| Self { paint, is_times_thickness: false }).to_vec();
        if flow.aquifer.takes_transmissivity(layer) {
            all.insert(0, Self { paint: Paint::Conductivity, is_times_thickness: true });
        }
        all
    }

    pub fn label(self, flow: &FlowModel, layer: usize) -> &'static str {
        if self.is_times_thickness { "Conductivity" } else { self.paint.label(flow, layer) }
    }

    pub fn unit(self, flow: &FlowModel, layer: usize) -> String {
        if self.is_times_thickness { spell_unit("L/T", flow) } else { self.paint.unit(flow, layer) }
    }

    /// Asks for what its tool needs beside the value. `label` makes a field's label from a setting's.
    pub fn ask_rest(
        self,
        form: &mut Form,
        flow: &FlowModel,
        scope: &Scope,
        label: &dyn Fn(&str) -> String,
    ) -> Checked<Vec<(Setting, f64)>> {
        if self.is_times_thickness {
            form.say("This layer takes a transmissivity, so each value is multiplied by its cell's present thickness.");
        }
        let layer = scope.level.layer;
        let ask = |setting: Setting| {
            let (label, usual) = (label(setting.label(flow, layer)), scope.pen().value(setting, flow));
            Ok((
                setting,
                form.number(&label, &setting.model_unit(flow, layer), Some(usual), setting.domain())?,
            ))
        };
        Tool::Paint(self.paint).settings().into_iter().skip(1).map(ask).collect()
    }
}

/// The layers of grid `model` that lie in `layer` of the first grid.
fn layers_within(flow: &FlowModel, model: usize, layer: usize) -> Range<usize> {
    let Some(child) = model.checked_sub(1).map(|child| &flow.children[child]) else {
        return layer..layer + 1;
    };
    let counts = &child.refinement.child_layers;
    let first = counts.iter().take(layer).sum();
    first..first + counts.get(layer).copied().unwrap_or(0)
}

/// Every cell of every grid in the top of `layer`, with those of the first grid that a child covers.
pub(super) fn cells_of_layer(flow: &FlowModel, layer: usize) -> impl Iterator<Item = Cell> {
    let grids = Level::top_of(layer).grids(flow);
    grids.flat_map(|(model, own, layer)| own.grid.places().map(move |place| Cell { model, layer, place }))
}

/// Gives each cell that a child covers the values of the child's cell at its centre.
pub(super) fn add_covered<const N: usize>(flow: &FlowModel, layer: usize, values: &mut Values<N>) {
    if !flow.children.is_empty() {
        let plan = Plan::new(flow, Level::top_of(layer));
        for cell in cells_of_layer(flow, layer).filter(|&cell| flow.covering_child(cell).is_some()) {
            values.extend(values.get(&plan.showing(cell)).map(|&value| (cell, value)));
        }
    }
}

/// The cell, which is in the top of `layer`, and those beneath it in the same layer of the first grid.
pub(super) fn column(flow: &FlowModel, layer: usize, cell: Cell) -> impl Iterator<Item = Cell> + Clone {
    layers_within(flow, cell.model, layer).map(move |layer| Cell { layer, ..cell })
}

/// Its top and bottom.
fn elevations(flow: &FlowModel, cell: Cell) -> [f64; 2] {
    let model = flow.model_of(cell);
    let (aquifer, place) = (&model.aquifer, model.grid.plan_index(cell));
    [aquifer.layer_top(cell.layer).at(place), aquifer.layers[cell.layer].bottom.at(place)]
}

impl Draft {
    pub(super) fn fill<const N: usize>(&mut self, paint: Paint, values: &Values<N>, pen: &Pen) -> Checked {
        let (flow, settings) = (self.project.flow.clone(), Tool::Paint(paint).settings());
        let cells: Vec<Cell> = values.keys().copied().collect();
        let layers = cells.chunk_by(|a, b| (a.model, a.layer) == (b.model, b.layer));
        let regions: Vec<Region> = layers.map(|cells| Region::of_cells(&flow, cells)).collect();
        self.paint_varying(paint, &regions, pen, &|region, setting, place| {
            let cell = Cell {
                model: region.model,
                layer: region.layer,
                ..flow.model(region.model)?.grid.cell(place)
            };
            values.get(&cell)?.get(settings.iter().position(|&known| known == setting)?).copied()
        })
    }

    /// Makes active or inactive the [`column`]s of `cells`. Those that a child covers are left to it.
    pub(super) fn set_active(&mut self, layer: usize, cells: &[Cell], is_active: bool) -> Checked {
        let flow = self.project.flow.clone();
        let own = cells.iter().filter(|&&cell| flow.covering_child(cell).is_none());
        let values: Values<0> =
            own.flat_map(|&cell| column(&flow, layer, cell)).map(|cell| (cell, [])).collect();
        let mut pen = Scope { level: Level::top_of(layer), periods: vec![0] }.pen();
        pen.options.erasing = !is_active;
        self.fill(Paint::Active, &values, &pen)
    }

    /// `values` are of cells in the top of the scope's layer. A child's layers within it share them.
    pub(super) fn fill_property(
        &mut self,
        property: Property,
        values: &Values<1>,
        scope: &Scope,
        rest: &[(Setting, f64)],
    ) -> Checked {
        let (before, layer, paint) = (self.project.flow.clone(), scope.level.layer, property.paint);
        let unit = paint.unit(&before, layer);
        // Only a transmissivity and a storage coefficient add up over layers.
        let is_shared = match paint {
            Paint::Conductivity => before.aquifer.takes_transmissivity(layer),
            Paint::Storage => unit.is_empty(),
            _ => false,
        };
        let is_leakance =
            paint == Paint::Vertical && before.aquifer.formulation == Formulation::BlockCentered;
        let mut spread = Values::new();
        for (&top, &[value]) in values {
            let cells = column(&before, layer, top);
            let count = cells.clone().count() as f64;
            match paint {
                Paint::Top | Paint::Recharge | Paint::Evapotranspiration => spread.extend([(top, [value])]),
                _ if paint == Paint::Bottom || is_leakance => {
                    spread.extend(cells.last().map(|cell| (cell, [value])))
                }
                _ if property.is_times_thickness => {
                    for cell in cells {
                        let [top, bottom] = elevations(&before, cell);
                        if top <= bottom && before.status(cell) != CellStatus::Inactive {
                            return Err(format!(
                                "The cell at {cell} has no thickness. Give the layer its top and bottom first."
                            ));
                        }
                        spread.insert(cell, [value * (top - bottom).max(0.0)]);
                    }
                }
                _ => spread.extend(cells.map(|cell| (cell, [if is_shared { value / count } else { value }]))),
            }
        }
        for mut pen in scope.pens() {
            rest.iter().for_each(|&(setting, value)| pen.set(setting, value, &before));
            self.fill(paint, &spread, &pen)?;
        }
        if matches!(paint, Paint::Top | Paint::Bottom) {
            self.keep_shares_of_sublayers(&before);
            return refuse_crossings(&before, &self.project.flow, paint);
        }
        Ok(())
    }

    /// Where a layer of the first grid has a new top or bottom, a child's layers in it keep their shares of it.
    fn keep_shares_of_sublayers(&mut self, before: &FlowModel) {
        for layer in 0..before.layers() {
            for top in cells_of_layer(before, layer).filter(|cell| cell.model > 0) {
                let cells: Vec<Cell> = column(before, layer, top).collect();
                let Some((&lowest, upper)) = cells.split_last() else { continue };
                let ends = |flow: &FlowModel| [elevations(flow, top)[0], elevations(flow, lowest)[1]];
                let (old, new) = (ends(before), ends(&self.project.flow));
                for (index, &cell) in upper.iter().enumerate().filter(|_| old != new) {
                    let share = (old[0] - elevations(before, cell)[1]) / (old[0] - old[1]);
                    let share =
                        if share.is_finite() { share } else { (index + 1) as f64 / cells.len() as f64 };
                    self.on_grid(cell.model, |draft| {
                        let FlowModel { grid, aquifer, .. } = draft.flow_mut();
                        let bottoms = aquifer.layers[cell.layer].bottom.cells_mut(grid.cells_per_layer());
                        bottoms[grid.plan_index(cell)] = new[0] + share * (new[1] - new[0]);
                    });
                }
            }
        }
    }
}

/// Validation lets them pass in a layer whose equations make no use of them.
fn refuse_crossings(before: &FlowModel, after: &FlowModel, paint: Paint) -> Checked {
    let is_crossed = |&cell: &Cell| {
        let [top, bottom] = elevations(after, cell);
        bottom > top
            && [top, bottom] != elevations(before, cell)
            && after.status(cell) != CellStatus::Inactive
            && after.covering_child(cell).is_none()
    };
    let mut crossed = after.cells().filter(is_crossed);
    let Some(first) = crossed.next() else { return Ok(()) };
    let [top, bottom] = elevations(after, first).map(wording::number);
    let advice = if paint == Paint::Top { "bottom" } else { "surface above or below it" };
    Err(format!(
        "This would put the bottom above the top in {}. At {first}, the bottom would be {bottom} and the top {top}. \
         Check the units, or first change the {advice}.",
        wording::count(1 + crossed.count(), "active cell")
    ))
}
