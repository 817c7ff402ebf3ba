//! The cells of every grid that a range or a field covers.

use std::collections::BTreeSet;

use crate::model::{Cell, Coverage, FlowModel, UncertainProperty};

/// One for each layer that has any.
pub(super) struct Extent(pub Vec<Patch>);

pub(super) struct Patch {
    pub model: usize,
    pub layer: usize,
    /// The layer of the first grid that it lies in.
    pub parent_layer: usize,
    /// By their place in a field; all if none.
    pub places: Option<Vec<usize>>,
}

impl Extent {
    /// A child's cell is covered if the parent's cell that it lies in is.
    pub fn new(flow: &FlowModel, coverage: &Coverage, property: UncertainProperty) -> Self {
        // Recharge falls on a zone, whichever layer that was drawn in.
        let is_areal = property == UncertainProperty::Recharge;
        let key = |cell: Cell| if is_areal { Cell { layer: 0, ..cell } } else { cell };
        let zone: BTreeSet<Cell> = match coverage {
            Coverage::Cells(cells) => cells.iter().copied().map(key).collect(),
            _ => BTreeSet::new(),
        };
        let mut patches = Vec::new();
        for (model, own) in flow.models().enumerate() {
            let refinement = model.checked_sub(1).map(|child| &flow.children[child].refinement);
            let in_parent = |cell: Cell| refinement.map_or(cell, |block| block.parent_cell(cell));
            for layer in 0..own.layers() {
                let parent_layer = in_parent(Cell::new(layer, 0, 0)).layer;
                let places = match coverage {
                    Coverage::Layer(chosen) if *chosen != parent_layer => continue,
                    Coverage::Everywhere | Coverage::Layer(_) => None,
                    Coverage::Cells(_) if model == 0 => {
                        let listed =
                            zone.iter().filter(|cell| cell.model == 0 && (is_areal || cell.layer == layer));
                        Some(listed.map(|&cell| own.grid.plan_index(cell)).collect())
                    }
                    Coverage::Cells(_) => {
                        let is_covered =
                            |cell| zone.contains(&key(cell)) || zone.contains(&key(in_parent(cell)));
                        let cells = own.grid.places().map(|place| Cell { model, layer, place });
                        Some(
                            cells
                                .filter(|&cell| is_covered(cell))
                                .map(|it| own.grid.plan_index(it))
                                .collect(),
                        )
                    }
                };
                if !places.as_ref().is_some_and(Vec::is_empty) {
                    patches.push(Patch { model, layer, parent_layer, places });
                }
            }
        }
        Self(patches)
    }
}
