//! Finer grids inside a model's own (LGR).

use std::ops::Range;

use serde::{Deserialize, Serialize};

use super::FlowModel;

/// A model that takes the place of a block of its parent's cells. It has no children of its own.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Child {
    /// Short: it also names exported files.
    pub name: String,
    pub flow: FlowModel,
    pub refinement: Refinement,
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
