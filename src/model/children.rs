//! Finer grids inside a model's own (LGR).

use std::ops::Range;

use serde::{Deserialize, Serialize};

use super::{Cell, FlowModel, Place};

/// A model that takes the place of a block of its parent's cells. It has no children of its own.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Child {
    /// Short: it also names exported files.
    pub name: String,
    pub flow: FlowModel,
    pub refinement: Refinement,
    /// The streams that enter it, and those that leave it for the parent.
    pub stream_crossings: Vec<StreamCrossing>,
}

/// One SFR segment's outflow, after its diversions, as the inflow of a segment in another grid.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct StreamCrossing {
    pub from: SegmentId,
    pub to: SegmentId,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct SegmentId {
    /// Counted from the parent, as in [`Cell::model`].
    pub model: usize,
    pub segment: usize,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Refinement {
    /// The parent's rows and columns that are covered.
    pub rows: Range<usize>,
    pub columns: Range<usize>,
    /// NCPP: the child's cells along a side of one of the parent's.
    pub cells_across: usize,
    /// NCPPL: for each covered layer of the parent, from the top, the child's layers in it.
    pub child_layers: Vec<usize>,
}

impl Refinement {
    /// Whether a place of the parent's is within the child, seen from above.
    pub fn spans(&self, place: Place) -> bool {
        matches!(place, Place::Crossing { row, column } if self.rows.contains(&row) && self.columns.contains(&column))
    }

    /// The parent's cell that one of the child's lies in.
    pub fn parent_cell(&self, cell: Cell) -> Cell {
        let ends = self.child_layers.iter().scan(0, |end, count| {
            *end += count;
            Some(*end)
        });
        Cell::new(
            ends.take_while(|&end| end <= cell.layer).count(),
            self.rows.start + cell.row() / self.cells_across,
            self.columns.start + cell.column() / self.cells_across,
        )
    }
}

impl FlowModel {
    /// The child that takes the place of `cell`, which is then left out of the simulation.
    pub fn covering_child(&self, cell: Cell) -> Option<&Child> {
        self.children.iter().find(|Child { refinement, .. }| {
            cell.model == 0 && cell.layer < refinement.child_layers.len() && refinement.spans(cell.place)
        })
    }

    pub fn stream_crossings(&self) -> impl Iterator<Item = StreamCrossing> {
        self.children.iter().flat_map(|child| child.stream_crossings.iter().copied())
    }
}
