//! Limits on many cells.

use std::sync::Arc;

use crate::formats::project::frozen::{Frozen, frozen};
use crate::formats::project::v1::Cell;
use crate::model;

frozen! {
    enum AreaKind { Head, Drawdown, InwardDifference, InwardGradient }
}

/// In any order. Version 1 cannot hold even an empty set.
#[derive(serde::Serialize, serde::Deserialize)]
#[serde(transparent)]
pub struct CellSet(Vec<Cell>);

impl Frozen for CellSet {
    type Model = Arc<Vec<model::Cell>>;

    fn freeze(cells: &Self::Model) -> Self {
        Self(Frozen::freeze(&**cells))
    }

    fn thaw(self) -> Self::Model {
        model::cell_set(self.0.thaw())
    }

    fn is_new(&self) -> bool {
        true
    }
}
