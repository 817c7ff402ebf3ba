//! Which layer of each grid is on show.

use crate::model::{Cell, FlowModel};

/// A layer of the first grid, and a part of it where a child splits it into several.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Level {
    pub layer: usize,
    pub sublayer: usize,
}

/// The most layers into which a child splits `layer` of the first grid.
pub fn sublayers(flow: &FlowModel, layer: usize) -> usize {
    flow.children
        .iter()
        .filter_map(|child| child.refinement.child_layers.get(layer))
        .fold(1, |a, &b| a.max(b))
}

impl Level {
    pub const fn top_of(layer: usize) -> Self {
        Self { layer, sublayer: 0 }
    }

    /// From the top down.
    pub fn all(flow: &FlowModel) -> impl Iterator<Item = Self> {
        (0..flow.layers())
            .flat_map(|layer| (0..sublayers(flow, layer)).map(move |sublayer| Self { layer, sublayer }))
    }

    /// The highest that shows the layer of `cell`.
    pub fn of(flow: &FlowModel, cell: Cell) -> Self {
        let found = (cell.model > 0).then(|| Self::all(flow).find(|level| level.shows(flow, cell)));
        found.flatten().unwrap_or(Self::top_of(cell.layer))
    }

    /// The nearest that the model has.
    pub fn within(self, flow: &FlowModel) -> Self {
        let layer = self.layer.min(flow.layers() - 1);
        Self { layer, sublayer: self.sublayer.min(sublayers(flow, layer) - 1) }
    }

    /// `layer 2`, or `layer 2, sublayer 1` where it has several.
    pub fn words(self, flow: &FlowModel) -> String {
        match sublayers(flow, self.layer) {
            1 => format!("layer {}", self.layer + 1),
            _ => format!("layer {}, sublayer {}", self.layer + 1, self.sublayer + 1),
        }
    }

    /// None beneath a child's lowest layer.
    pub fn layer_of(self, flow: &FlowModel, model: usize) -> Option<usize> {
        let Some(child) = model.checked_sub(1) else { return Some(self.layer) };
        let counts = &flow.children.get(child)?.refinement.child_layers;
        let part = self.sublayer * counts.get(self.layer)? / sublayers(flow, self.layer);
        Some(counts[..self.layer].iter().sum::<usize>() + part)
    }

    pub fn shows(self, flow: &FlowModel, cell: Cell) -> bool {
        self.layer_of(flow, cell.model) == Some(cell.layer)
    }

    /// The grids on show, each with its number and layer.
    pub fn grids(self, flow: &FlowModel) -> impl Iterator<Item = (usize, &FlowModel, usize)> {
        let numbered = flow.models().enumerate();
        numbered.filter_map(move |(number, model)| Some((number, model, self.layer_of(flow, number)?)))
    }

    /// A value for each [index](super::Plan::index) of the plan: `hidden` for a cell that is not on show.
    /// `read` is given a grid's number and layer.
    pub fn gather<T: Copy>(
        self,
        flow: &FlowModel,
        hidden: T,
        read: impl Fn(usize, usize) -> Option<Vec<T>>,
    ) -> Option<Vec<T>> {
        let mut values = read(0, self.layer)?;
        for (model, child) in (1..).zip(&flow.children) {
            let Some(layer) = self.layer_of(flow, model) else {
                values.resize(values.len() + child.flow.grid.cells_per_layer(), hidden);
                continue;
            };
            for row in child.refinement.rows.clone() {
                values[row * flow.grid.columns()..][child.refinement.columns.clone()].fill(hidden);
            }
            values.extend(read(model, layer)?);
        }
        Some(values)
    }

    /// Its part of `values`, which are listed as heads are.
    pub fn pick(self, flow: &FlowModel, values: &[f64]) -> Option<Vec<f64>> {
        self.gather(flow, f64::NAN, |model, layer| {
            let count = flow.model(model)?.grid.cells_per_layer();
            Some(values.get(flow.first_cell(model) + layer * count..)?.get(..count)?.to_vec())
        })
    }
}
