//! A change of one property from cell to cell, and what it does to the aquifer and to each kind of package.

use std::sync::Arc;

use super::extent::{Extent, Patch};
use crate::model::{
    Aquifer, ArealTarget, Cell, CellStatus, Coverage, Field, FlowModel, Formulation, Grid, LayerKind, Listed,
    Package, Recharge, SfrNetwork, Streams, UncertainProperty,
};

pub(super) const PROPERTIES: [UncertainProperty; 6] = [
    UncertainProperty::Conductivity,
    UncertainProperty::VerticalConductivity,
    UncertainProperty::Storage,
    UncertainProperty::Recharge,
    UncertainProperty::Conductance,
    UncertainProperty::BoundaryHead,
];

/// A fixed head that is lowered keeps this share of its height above the bottom, so that its cell stays wet.
const LEAST_SATURATION: f64 = 0.1;

pub(super) struct Adjustment {
    property: UncertainProperty,
    /// For each model, its cells in a layer, and each layer's lengths or logarithms of factors.
    amounts: Vec<(usize, Vec<Field>)>,
}

/// Whether the model has any of `property` there.
pub(super) fn has_effect(flow: &FlowModel, property: UncertainProperty, coverage: &Coverage) -> bool {
    let (mut adjustment, mut adjusted) = (Adjustment::none(flow, property), flow.clone());
    let direction = if property == UncertainProperty::BoundaryHead { 1.0 } else { -1.0 };
    adjustment.add(&Extent::new(flow, coverage, property), direction);
    adjustment.apply(&mut adjusted);
    adjusted != *flow
}

/// Multiplies a property other than heads there. False if the model has none of it.
pub fn scale_property(
    flow: &mut FlowModel,
    property: UncertainProperty,
    coverage: &Coverage,
    factor: f64,
) -> bool {
    let (has_any, mut adjustment) = (has_effect(flow, property, coverage), Adjustment::none(flow, property));
    adjustment.add(&Extent::new(flow, coverage, property), libm::log(factor));
    adjustment.apply(flow);
    has_any
}

impl Adjustment {
    pub fn none(flow: &FlowModel, property: UncertainProperty) -> Self {
        let none = |model: &FlowModel| (model.grid.cells_per_layer(), vec![Field::default(); model.layers()]);
        Self { property, amounts: flow.models().map(none).collect() }
    }

    pub fn add(&mut self, extent: &Extent, amount: f64) {
        for patch in &extent.0 {
            match (&mut self.amounts[patch.model].1[patch.layer], &patch.places) {
                (Field::Uniform(total), None) => *total += amount,
                _ => self.add_by_place(patch, |_| amount),
            }
        }
    }

    pub fn add_by_place(&mut self, patch: &Patch, amount: impl Fn(usize) -> f64) {
        let (cells, layers) = &mut self.amounts[patch.model];
        let totals = layers[patch.layer].cells_mut(*cells);
        match &patch.places {
            Some(places) => places.iter().for_each(|&place| totals[place] += amount(place)),
            None => totals.iter_mut().enumerate().for_each(|(place, total)| *total += amount(place)),
        }
    }

    pub fn apply(self, flow: &mut FlowModel) {
        for (number, (_, mut layers)) in self.amounts.into_iter().enumerate() {
            if layers.iter().all(|amounts| *amounts == Field::default()) {
                continue;
            }
            if self.property != UncertainProperty::BoundaryHead {
                layers.iter_mut().for_each(|amounts| *amounts = amounts.map(libm::exp));
            }
            let FlowModel { grid, aquifer, boundaries, periods, .. } =
                flow.model_mut(number).expect("it was made for this model");
            let amounts = Amounts { property: self.property, grid, layers };
            if self.property != UncertainProperty::Storage || periods.iter().any(|period| !period.steady) {
                amounts.adjust_aquifer(aquifer);
            }
            boundaries.packages_mut().for_each(|package| amounts.adjust_package(package, aquifer));
        }
    }
}

/// Factors, or for heads lengths, in each layer of one model.
struct Amounts<'a> {
    property: UncertainProperty,
    grid: &'a Grid,
    layers: Vec<Field>,
}

impl Amounts<'_> {
    fn at(&self, cell: Cell) -> f64 {
        self.layers[cell.layer].at(self.grid.plan_index(cell))
    }

    fn adjust_aquifer(&self, aquifer: &mut Aquifer) {
        let (has_leakances, count) =
            (aquifer.formulation == Formulation::BlockCentered, aquifer.layers.len());
        let times = |value, factor| value * factor;
        for (index, (layer, amounts)) in aquifer.layers.iter_mut().zip(&self.layers).enumerate() {
            match self.property {
                UncertainProperty::Conductivity => combine(&mut layer.horizontal, amounts, times),
                // A leakance belongs to the cell above it.
                UncertainProperty::VerticalConductivity if has_leakances => {
                    if index + 1 < count {
                        combine(&mut layer.vertical, amounts, times);
                    }
                }
                UncertainProperty::VerticalConductivity if count > 1 => {
                    let is_ratio = layer.vertical_is_ratio;
                    let rule = |value, factor| if is_ratio { value / factor } else { value * factor };
                    combine(&mut layer.vertical, amounts, rule);
                    if let Some(bed) = &mut layer.confining_bed {
                        combine(&mut bed.vertical_conductivity, amounts, times);
                    }
                }
                UncertainProperty::Storage => {
                    for field in [&mut layer.storage, &mut layer.specific_yield] {
                        combine(field, amounts, |value, factor| (value * factor).min(value.max(1.0)));
                    }
                }
                UncertainProperty::BoundaryHead if *amounts != Field::default() => {
                    let cells = self.grid.cells_per_layer();
                    for place in (0..cells).filter(|&at| layer.status.at(at) == CellStatus::ConstantHead) {
                        let bottom = needs_saturation(layer.kind).then(|| layer.bottom.at(place));
                        shift_fixed_head(
                            &mut layer.starting_head.cells_mut(cells)[place],
                            amounts.at(place),
                            bottom,
                        );
                    }
                }
                _ => {}
            }
        }
    }

    /// Every kind is named, so that a new one does not compile until it has been thought of.
    fn adjust_package(&self, package: &mut Package, aquifer: &Aquifer) {
        let is_head = self.property == UncertainProperty::BoundaryHead;
        let is_leaky = is_head || self.property == UncertainProperty::Conductance;
        let leaky = |cell, conductance: &mut f64, level: &mut f64, floor: f64| {
            if is_head {
                *level = (*level + self.at(cell)).max(floor.min(*level));
            } else {
                *conductance *= self.at(cell);
            }
        };
        let fixed = |cell: Cell, head: &mut f64| {
            let layer = &aquifer.layers[cell.layer];
            let bottom = needs_saturation(layer.kind).then(|| layer.bottom.at(self.grid.plan_index(cell)));
            shift_fixed_head(head, self.at(cell), bottom);
        };
        match package {
            Package::Drains(all) => {
                each(all, is_leaky, |it| leaky(it.cell, &mut it.conductance, &mut it.elevation, f64::MIN));
            }
            Package::ReturnDrains(all) => {
                each(all, is_leaky, |it| leaky(it.cell, &mut it.conductance, &mut it.elevation, f64::MIN));
            }
            Package::Rivers(all) => {
                each(all, is_leaky, |it| leaky(it.cell, &mut it.conductance, &mut it.stage, it.bottom));
            }
            Package::GeneralHeads(all) => {
                each(all, is_leaky, |it| leaky(it.cell, &mut it.conductance, &mut it.head, f64::MIN));
            }
            Package::SpecifiedHeads(all) => each(all, is_head, |it| {
                fixed(it.cell, &mut it.start_head);
                fixed(it.cell, &mut it.end_head);
            }),
            Package::TimeSeries(all) => {
                if is_head {
                    for series in &mut Arc::make_mut(all).heads {
                        series.values.iter_mut().for_each(|head| fixed(series.cell, head));
                    }
                }
            }
            Package::Streams(streams) => match is_leaky.then(|| Arc::make_mut(streams)) {
                Some(Streams::Str(network)) if !is_head || network.manning_constant.is_none() => {
                    for it in network.segments.values_mut().flatten().flat_map(|it| &mut it.reaches) {
                        leaky(it.cell, &mut it.conductance, &mut it.stage, it.bed_top);
                    }
                }
                Some(Streams::Sfr(network)) if !is_head => self.adjust_beds(network),
                // These stages follow from the bed and the flow.
                _ => {}
            },
            Package::Recharge(all) => {
                if self.property == UncertainProperty::Recharge {
                    Arc::make_mut(all).values_mut().for_each(|it| self.adjust_recharge(it, aquifer));
                }
            }
            Package::Wells(_)
            | Package::Evapotranspiration(_)
            | Package::SegmentedEvapotranspiration(_)
            | Package::MultiNodeWells(_)
            | Package::LimitedWells(_) => {}
        }
    }

    /// A bed that is given by segment takes the mean of its reaches' factors.
    fn adjust_beds(&self, network: &mut SfrNetwork) {
        for (index, reaches) in network.reaches.iter_mut().enumerate() {
            let mean = reaches.iter().map(|it| self.at(it.cell)).sum::<f64>() / reaches.len().max(1) as f64;
            for segment in network.segments.values_mut().filter_map(|segments| segments.get_mut(index)) {
                segment.upstream.bed_conductivity *= mean;
                segment.downstream.bed_conductivity *= mean;
            }
            for reach in reaches {
                reach.bed.iter_mut().for_each(|bed| bed.conductivity *= self.at(reach.cell));
            }
        }
    }

    fn adjust_recharge(&self, Recharge { flux, target }: &mut Recharge, aquifer: &Aquifer) {
        let reached = |place| match &*target {
            ArealTarget::TopLayer => 0,
            ArealTarget::Layers(layers) => layers.at(place) as usize,
            ArealTarget::HighestActive => {
                aquifer.layers.iter().position(|it| it.status.at(place) != CellStatus::Inactive).unwrap_or(0)
            }
        };
        let factors = if self.layers.iter().all(|factors| *factors == self.layers[0]) {
            self.layers[0].clone()
        } else {
            Field::from_cells(
                (0..self.grid.cells_per_layer()).map(|at| self.layers[reached(at)].at(at)).collect(),
            )
        };
        combine(flux, &factors, |value, factor| value * factor);
    }
}

/// A list that is not `affected` stays shared.
fn each<T: Clone>(list: &mut Arc<Listed<T>>, affected: bool, change: impl FnMut(&mut T)) {
    if affected {
        Arc::make_mut(list).values_mut().flatten().for_each(change);
    }
}

fn needs_saturation(kind: LayerKind) -> bool {
    kind.has_water_table() || kind == LayerKind::ConfinedAtStartingHead
}

fn shift_fixed_head(head: &mut f64, shift: f64, bottom: Option<f64>) {
    let floor = bottom.map_or(f64::MIN, |bottom| bottom + LEAST_SATURATION * (*head - bottom));
    *head = (*head + shift).max(floor.min(*head));
}

fn combine(field: &mut Field, amounts: &Field, rule: impl Fn(f64, f64) -> f64) {
    *field = match amounts {
        Field::Uniform(1.0) => return,
        Field::Uniform(amount) => field.map(|value| rule(value, *amount)),
        Field::Cells(amounts) => Field::from_cells(
            field.iter(amounts.len()).zip(amounts.iter()).map(|(value, &by)| rule(value, by)).collect(),
        ),
    };
}
