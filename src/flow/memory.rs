//! The memory that a model will need, known before any of it is allocated.

use crate::model::{CellStatus, FlowModel, Layer};
use crate::sparse::Pattern;

/// For each node: the network, the equations and an iteration's vectors, without and with a water table.
const CONFINED_BYTES: u64 = 250;
const WATER_TABLE_BYTES: u64 = 550;
/// For each step, besides its heads.
const STEP_BYTES: u64 = 600;
/// The reference run and the plan's are held at once.
const RUNS: u64 = 2;

#[derive(Default)]
pub struct Needs {
    /// At most this many cells hold water.
    pub nodes: u64,
    network_bytes: u64,
    /// The least that the linear solver can do with.
    pub solver_bytes: u64,
}

impl Needs {
    pub fn of(flow: &FlowModel) -> Self {
        flow.models().map(Self::of_one).fold(Self::default(), |sum, next| Self {
            nodes: sum.nodes + next.nodes,
            network_bytes: sum.network_bytes + next.network_bytes,
            solver_bytes: sum.solver_bytes + next.solver_bytes,
        })
    }

    fn of_one(model: &FlowModel) -> Self {
        let places = model.grid.cells_per_layer();
        let count = |layer: &Layer| match layer.wetting_threshold {
            Some(_) => places as u64,
            None => layer.status.iter(places).filter(|&status| status != CellStatus::Inactive).count() as u64,
        };
        let (mut nodes, mut widest, mut network_bytes) = (0, 1, 4 * model.cell_count() as u64);
        for layer in &model.aquifer.layers {
            let count = count(layer);
            (nodes, widest) = (nodes + count, widest.max(count));
            network_bytes +=
                count * if layer.kind.has_water_table() { WATER_TABLE_BYTES } else { CONFINED_BYTES };
        }
        let length = if model.grid.lattice().is_some() {
            model.grid.rows().max(model.grid.columns())
        } else {
            places.isqrt()
        };
        let width = (widest / length.max(1) as u64).max(1);
        Self { nodes, network_bytes, solver_bytes: Pattern::least_bytes(nodes, width, nodes / widest) }
    }

    /// All but the linear solver's, if the steps that are `kept` keep their heads.
    pub fn own_bytes(&self, kept: &[bool]) -> u64 {
        let with_heads = kept.iter().filter(|&&is_kept| is_kept).count() as u64;
        self.network_bytes + RUNS * 8 * self.nodes * with_heads + kept.len() as u64 * STEP_BYTES
    }
}
