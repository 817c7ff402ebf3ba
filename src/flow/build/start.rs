//! The heads from which the first step is iterated.

use crate::flow::network::Network;
use crate::model::FlowModel;

/// No head is this large. It is a marker for dry or inactive cells, copied from an earlier run's output.
const MARKER: f64 = 1e9;

/// Replaces markers by the mean of the other heads. A steady answer does not depend on its start, but rounding does.
///
/// A water-table cell that starts below its bottom starts dry, as in MODFLOW, whatever the number.
pub fn replace_markers(network: &mut Network, flow: &FlowModel) {
    let mut heads = std::mem::take(&mut network.starting_heads);
    replace(network, flow, &mut heads[..network.numbering.cell_nodes]);
    network.starting_heads = heads;
}

fn replace(network: &Network, flow: &FlowModel, heads: &mut [f64]) {
    let is_real = |head: f64| head.abs() < MARKER;
    if heads.iter().all(|&head| is_real(head)) {
        return;
    }
    let real = heads.iter().filter(|&&head| is_real(head));
    let (sum, count) = real.fold((0.0, 0.0), |(sum, count), head| (sum + head, count + 1.0));
    for (node, head) in heads.iter_mut().enumerate() {
        if is_real(*head) || network.is_constant(node, 0) {
            continue;
        }
        let cell = network.cell(node);
        let model = flow.model_of(cell);
        let top = model.aquifer.layer_top(cell.layer).at(model.grid.plan_index(cell));
        let top = if is_real(top) { top } else { 0.0 };
        let mean = if count > 0.0 { sum / count } else { top };
        match network.drying_head(node) {
            None => *head = mean,
            Some(bottom) if *head > 0.0 => *head = mean.max(top).max(bottom + 1.0),
            Some(_) => *head = f64::NAN,
        }
    }
}
