//! The aquifer around a bore within one cell.

use crate::flow::build::conductance::Conductances;
use crate::flow::dual::Dual;
use crate::flow::link::Conductance;
use crate::flow::numbering::GridNodes;
use crate::model::{Cell, CellStatus, FlowModel, Formulation, LayerKind, Sides};

#[derive(Clone, Copy, Debug)]
pub struct Surroundings {
    /// Along a row, and along a column.
    pub sizes: [f64; 2],
    pub top: f64,
    pub bottom: f64,
    pub kind: LayerKind,
    /// Along a row: the conductivity under a water table, and otherwise the transmissivity.
    horizontal: f64,
    pub anisotropy: f64,
    /// BCF6 has none, and the horizontal conductivity stands for it.
    vertical: Option<f64>,
    /// MNW2 allows no vertical flow toward a short screen in an LPF model of one layer.
    pub is_only_layer: bool,
    pub starting_head: f64,
}

impl Surroundings {
    pub fn of(model: &FlowModel, nodes: &GridNodes, conductances: &Conductances, cell: Cell) -> Self {
        let (layer, place) = (&model.aquifer.layers[cell.layer], model.grid.plan_index(cell));
        let (top, bottom) = (model.aquifer.layer_top(cell.layer).at(place), layer.bottom.at(place));
        let (given, anisotropy) = (layer.horizontal.at(place), layer.anisotropy.at(place));
        let [horizontal, anisotropy] = match () {
            _ if layer.kind.has_water_table() => [given, anisotropy],
            _ if model.aquifer.takes_transmissivity(cell.layer) => {
                from_faces(model, nodes, conductances, cell).unwrap_or([given, anisotropy])
            }
            _ => [given * (top - bottom), anisotropy],
        };
        let vertical = (model.aquifer.formulation != Formulation::BlockCentered).then(|| {
            match layer.vertical.at(place) {
                ratio if layer.vertical_is_ratio && ratio > 0.0 => given / ratio,
                conductivity => conductivity,
            }
        });
        let is_only_layer = vertical.is_some() && model.layers() == 1;
        let starting_head = layer.starting_head.at(place);
        let (sizes, kind) = (model.grid.sizes(cell), layer.kind);
        Self { sizes, top, bottom, kind, horizontal, anisotropy, vertical, is_only_layer, starting_head }
    }

    /// The head that places a screen. A cell that starts dry counts as full.
    pub fn starting_level(&self) -> Dual {
        if self.starting_head > self.bottom { self.starting_head.into() } else { self.top.into() }
    }

    /// The water table, or the cell's top.
    pub fn wet_top(&self, head: Dual) -> Dual {
        if self.kind.has_water_table() { head.min(self.top) } else { self.top.into() }
    }

    pub fn thickness(&self, head: Dual) -> Dual {
        self.wet_top(head) - self.bottom
    }

    /// The geometric mean of the two directions'.
    pub fn transmissivity(&self, head: Dual) -> Dual {
        let thickness = match self.kind {
            LayerKind::Unconfined => head - self.bottom,
            kind if kind.has_water_table() => self.thickness(head),
            _ => 1.0.into(),
        };
        thickness * self.horizontal * self.anisotropy.sqrt()
    }

    /// Along a row, along a column, and down.
    pub fn conductivities(&self, head: Dual) -> [Dual; 3] {
        let (mean, root) = (self.transmissivity(head) / self.thickness(head), self.anisotropy.sqrt());
        [mean / root, mean * root, self.vertical.map_or(mean, Dual::from)]
    }
}

/// BCF6 keeps only the conductances of a confined cell's faces, from which MODFLOW's wells infer its
/// transmissivity and anisotropy. So a well feels its neighbours, and any barrier beside it.
fn from_faces(
    model: &FlowModel,
    nodes: &GridNodes,
    conductances: &Conductances,
    cell: Cell,
) -> Option<[f64; 2]> {
    let is_open = |cell: Cell| nodes.node(cell).is_some() && model.status(cell) != CellStatus::Inactive;
    // By direction: how many faces are open, and the sum of their resistivities.
    let mut sums = [(0.0, 0.0); 2];
    Sides::of(model.grid.lattice().and(Some(&model.grid))?).for_each(cell.place, |side| {
        let conductance =
            is_open(Cell { place: side.beyond, ..cell }).then(|| conductances.across(cell, side));
        if let Some(Some(Conductance::Constant(conductance))) = conductance {
            let (count, sum) = &mut sums[usize::from(side.northness > 0.5)];
            (*count, *sum) =
                (*count + 1.0, *sum + 2.0 * side.width / (conductance * (side.lengths[0] + side.lengths[1])));
        }
    });
    let [along_row, along_column] = sums.map(|(count, sum)| (count > 0.0).then(|| count / sum));
    let first = along_row.or(along_column)?;
    Some([first, along_column.unwrap_or(first) / first])
}
