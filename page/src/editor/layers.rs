//! Adding and removing layers, and changing their kind.

use gwm::model::{ArealTarget, Cell, Field, FlowModel, Formulation, LayerKind, Visitor};

use super::defaults::{LEAKANCE, SPECIFIC_YIELD, STORAGE, THICKNESS};
use super::draft::Draft;
use super::parameters::copy_clusters_down;
use super::regrid::check_size;
use super::{Checked, Paint};
use crate::wording;

/// The kinds that the model's flow package allows in `layer`.
pub fn layer_kinds(flow: &FlowModel, layer: usize) -> Vec<LayerKind> {
    use LayerKind::*;
    match flow.aquifer.formulation {
        Formulation::BlockCentered if layer == 0 => {
            vec![Confined, Unconfined, Convertible, ConvertibleStorage]
        }
        Formulation::BlockCentered => vec![Confined, Convertible, ConvertibleStorage],
        Formulation::LayerProperty(_) => vec![Confined, Convertible, ConfinedAtStartingHead],
    }
}

pub fn layer_kind_label(kind: LayerKind) -> &'static str {
    match kind {
        LayerKind::Confined => "Confined",
        LayerKind::Unconfined => "Water table",
        LayerKind::Convertible => "Water table or confined, by head",
        LayerKind::ConvertibleStorage => "Convertible storage, fixed transmissivity",
        LayerKind::ConfinedAtStartingHead => "Confined, as thick as the starting head",
    }
}

impl Draft {
    pub(super) fn set_layers(&mut self, kinds: &[LayerKind]) -> Checked {
        let is_same = self.flow().aquifer.layers.iter().map(|layer| &layer.kind).eq(kinds);
        if !is_same && !self.flow().children.is_empty() {
            return Err("The refined grids would no longer fit: this model's layers cannot be changed here."
                .to_owned());
        }
        let (old_count, grid) = (self.flow().layers(), &self.flow().grid);
        let end = Cell::new(kinds.len(), grid.rows(), grid.columns());
        if kinds.len() > old_count || kinds.is_empty() {
            check_size(end.layer, end.row(), end.column())?;
        }
        if kinds.len() < old_count {
            self.remark(format!("Removed: the lowest {}.", wording::count(old_count - kinds.len(), "layer")));
            self.keep_inside(end);
            self.remove_layers(kinds.len());
        }
        for (layer, &kind) in kinds.iter().enumerate() {
            if layer >= old_count {
                self.add_layer();
            }
            self.set_layer_kind(layer, kind, layer < old_count)?;
        }
        if kinds.len() > old_count {
            self.remark("Each new layer starts as a copy of the one above it.");
        }
        Ok(())
    }

    fn set_layer_kind(&mut self, index: usize, kind: LayerKind, tell: bool) -> Checked {
        if !layer_kinds(self.flow(), index).contains(&kind) {
            return Err(format!("Layer {} cannot be of the kind “{}”.", index + 1, layer_kind_label(kind)));
        }
        if self.flow().aquifer.layers[index].kind == kind {
            return Ok(());
        }
        let lacks_thickness = lacks_thickness(self.flow(), index);
        let flow = self.flow_mut();
        let (thickness, count) = (thickness(flow, index), flow.grid.cells_per_layer());
        let took_transmissivity = flow.aquifer.takes_transmissivity(index);
        flow.aquifer.layers[index].kind = kind;
        let converts = took_transmissivity != flow.aquifer.takes_transmissivity(index);
        let is_block_centered = flow.aquifer.formulation == Formulation::BlockCentered;
        let layer = &mut flow.aquifer.layers[index];
        let storage = if is_block_centered { STORAGE } else { STORAGE / THICKNESS };
        let can_dry = matches!(kind, LayerKind::Unconfined | LayerKind::Convertible);
        let changes = [
            fill_if_absent(&mut layer.specific_yield, SPECIFIC_YIELD)
                .then(|| format!("had no specific yield, and gets {SPECIFIC_YIELD}")),
            fill_if_absent(&mut layer.storage, storage)
                .then(|| format!("had no storage, and gets {storage}")),
            layer.wetting_threshold.take_if(|_| !can_dry).map(|_| "loses its wetting thresholds".to_owned()),
            (converts && lacks_thickness)
                .then(|| format!("is taken to be {THICKNESS} thick where it has no thickness")),
        ];
        if converts {
            let convert =
                |(value, thickness)| if took_transmissivity { value / thickness } else { value * thickness };
            layer.horizontal =
                Field::from_cells(layer.horizontal.iter(count).zip(thickness).map(convert).collect());
        }
        if converts && tell {
            let how = match took_transmissivity {
                true => "a conductivity: its transmissivity over",
                false => "a transmissivity: its conductivity times",
            };
            self.remark(format!("Layer {} now takes {how} its thickness.", index + 1));
        }
        changes
            .into_iter()
            .flatten()
            .for_each(|change| self.remark(format!("Layer {} {change}.", index + 1)));
        Ok(())
    }

    fn add_layer(&mut self) {
        let flow = self.flow_mut();
        let (last, count) = (flow.layers() - 1, flow.grid.cells_per_layer());
        let thickness = thickness(flow, last);
        let above = &mut flow.aquifer.layers[last];
        let is_filled = fill_if_absent(&mut above.vertical, LEAKANCE);
        let mut layer = above.clone();
        layer.bottom = Field::from_cells(
            above.bottom.iter(count).zip(thickness).map(|(top, thickness)| top - thickness).collect(),
        );
        flow.aquifer.layers.push(layer);
        copy_clusters_down(flow, last);
        if is_filled {
            let what = Paint::Vertical.label(self.flow(), last);
            self.remark(format!("{what} of layer {} was 0, and is now {LEAKANCE}.", last + 1));
        }
    }

    fn remove_layers(&mut self, kept: usize) {
        let flow = self.flow_mut();
        flow.aquifer.layers.truncate(kept);
        let had_bed = flow.aquifer.layers[kept - 1].confining_bed.take().is_some();
        let mut raising = Raising { kept, has_raised: false };
        flow.boundaries.visit(&mut raising);
        if had_bed {
            self.remark(format!("Removed: the confining bed below layer {kept}."));
        }
        if raising.has_raised {
            self.remark(format!(
                "Recharge or evapotranspiration that reached those layers now reaches layer {kept}."
            ));
        }
    }
}

/// Decks of confined layers often give no true elevations; a usual thickness stands in for those.
fn thickness(flow: &FlowModel, layer: usize) -> Vec<f64> {
    let (aquifer, count) = (&flow.aquifer, flow.grid.cells_per_layer());
    (aquifer.layer_top(layer).iter(count).zip(aquifer.layers[layer].bottom.iter(count)))
        .map(|(top, bottom)| if top > bottom { top - bottom } else { THICKNESS })
        .collect()
}

fn lacks_thickness(flow: &FlowModel, layer: usize) -> bool {
    let (aquifer, count) = (&flow.aquifer, flow.grid.cells_per_layer());
    aquifer
        .layer_top(layer)
        .iter(count)
        .zip(aquifer.layers[layer].bottom.iter(count))
        .any(|(top, bottom)| top <= bottom)
}

/// Returns whether it was absent.
fn fill_if_absent(field: &mut Field, value: f64) -> bool {
    let is_absent = *field == Field::Uniform(0.0);
    if is_absent {
        *field = Field::Uniform(value);
    }
    is_absent
}

/// Makes what reached a removed layer reach the lowest of those that are `kept`.
struct Raising {
    kept: usize,
    has_raised: bool,
}

impl Visitor for Raising {
    fn areal(&mut self, _fields: Vec<&mut Field>, target: &mut ArealTarget) {
        if let ArealTarget::Layers(layers) = target {
            self.has_raised |= layers.stored().iter().any(|&layer| layer as usize >= self.kept);
            *layers = layers.map(|layer| layer.min(self.kept as u32 - 1));
        }
    }
}
