//! Where the cells of a child grid meet its parent's.

use super::{Cell, Child, FlowModel};

/// The way through a face.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Axis {
    Eastward,
    Southward,
    Downward,
}

impl Axis {
    pub const ALL: [Self; 3] = [Self::Eastward, Self::Southward, Self::Downward];

    /// The next cell of a rectangular grid, with the axis or against it. It may be outside the grid.
    pub fn step(self, cell: Cell, is_forward: bool) -> Cell {
        let moved = |index: usize| index.wrapping_add_signed(if is_forward { 1 } else { -1 });
        match self {
            Self::Eastward => cell.moved_to(cell.row(), moved(cell.column())),
            Self::Southward => cell.moved_to(moved(cell.row()), cell.column()),
            Self::Downward => Cell { layer: moved(cell.layer), ..cell },
        }
    }
}

/// An outer face of a child's cell. Both cells are named as their own models name them.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Contact {
    pub fine: Cell,
    /// The parent's cell beyond the face.
    pub coarse: Cell,
    pub axis: Axis,
}

impl Child {
    /// Every face that it has towards a cell of the parent, active or not. The child must fit its place.
    pub(crate) fn contacts(&self, parent: &FlowModel) -> Vec<Contact> {
        let mut contacts = Vec::new();
        for fine in self.flow.cells() {
            for (axis, is_forward) in Axis::ALL.into_iter().flat_map(|axis| [(axis, false), (axis, true)]) {
                if !self.flow.contains(axis.step(fine, is_forward)) {
                    let coarse = axis.step(self.refinement.parent_cell(fine), is_forward);
                    contacts.extend(parent.contains(coarse).then_some(Contact { fine, coarse, axis }));
                }
            }
        }
        contacts
    }

    /// Whether the parent has a layer beneath it.
    pub(crate) fn ends_above_bottom(&self, parent: &FlowModel) -> bool {
        self.refinement.child_layers.len() < parent.layers()
    }
}
