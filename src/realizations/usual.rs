//! The ranges that stand in where a project states none.

use super::adjustment::has_effect;
use crate::model::{
    CellStatus, Coverage, FlowModel, Package, UncertainProperty, UncertainRange, Uncertainty, is_no_data,
};

/// Boundary heads are taken to be known within this share of their spread.
const SHARE_OF_SPREAD: f64 = 0.02;

/// Ranges for a first look, on those properties that the model has.
pub fn usual_uncertainty(flow: &FlowModel) -> Uncertainty {
    let mut ranges = Vec::new();
    let mut add = |name: String, property, coverage, [low, high]: [f64; 2]| {
        if low < high && has_effect(flow, property, &coverage) {
            ranges.push(UncertainRange { name, property, coverage, low, high });
        }
    };
    for layer in 0..flow.layers() {
        let noun = if flow.aquifer.takes_transmissivity(layer) { "Transmissivity" } else { "Conductivity" };
        let (name, coverage) = match flow.layers() {
            1 => (noun.into(), Coverage::Everywhere),
            _ => (format!("{noun} of layer {}", layer + 1), Coverage::Layer(layer)),
        };
        add(name, UncertainProperty::Conductivity, coverage, [0.625, 1.6]);
    }
    let shift = one_digit(SHARE_OF_SPREAD * spread_of_heads(flow));
    for (name, property, ends) in [
        ("Vertical conductivity", UncertainProperty::VerticalConductivity, [0.5, 2.0]),
        ("Storage", UncertainProperty::Storage, [0.625, 1.6]),
        ("Recharge", UncertainProperty::Recharge, [0.8, 1.25]),
        ("Conductances", UncertainProperty::Conductance, [0.5, 2.0]),
        ("Boundary heads", UncertainProperty::BoundaryHead, [-shift, shift]),
    ] {
        add(name.into(), property, Coverage::Everywhere, ends);
    }
    Uncertainty { ranges, ..Uncertainty::default() }
}

fn one_digit(value: f64) -> f64 {
    format!("{value:.0e}").parse().unwrap_or(value)
}

/// Of the heads that boundaries hold. One level, as of the sea, is a datum and has none.
fn spread_of_heads(flow: &FlowModel) -> f64 {
    let (mut lowest, mut highest) = (f64::MAX, f64::MIN);
    let mut note = |head: f64| {
        if !is_no_data(head) {
            (lowest, highest) = (lowest.min(head), highest.max(head));
        }
    };
    for model in flow.models() {
        let cells = model.grid.cells_per_layer();
        for layer in &model.aquifer.layers {
            let heads = layer.status.iter(cells).zip(layer.starting_head.iter(cells));
            heads.filter(|(status, _)| *status == CellStatus::ConstantHead).for_each(|(_, head)| note(head));
        }
        for package in model.boundaries.packages() {
            match package {
                Package::Drains(all) => all.values().flatten().for_each(|it| note(it.elevation)),
                Package::ReturnDrains(all) => all.values().flatten().for_each(|it| note(it.elevation)),
                Package::Rivers(all) => all.values().flatten().for_each(|it| note(it.stage)),
                Package::GeneralHeads(all) => all.values().flatten().for_each(|it| note(it.head)),
                Package::SpecifiedHeads(all) => all.values().flatten().for_each(|it| note(it.end_head)),
                Package::TimeSeries(all) => {
                    all.heads.iter().flat_map(|it| &it.values).for_each(|&it| note(it))
                }
                _ => {}
            }
        }
    }
    (highest - lowest).max(0.0)
}
