//! A value for every cell of one layer.

use std::sync::Arc;

use serde::{Deserialize, Serialize};

/// A value for every cell of one layer, row by row. Clones share their cells until one is changed.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Field<T = f64> {
    Uniform(T),
    Cells(Arc<Vec<T>>),
}

impl<T: Copy + PartialEq> Field<T> {
    /// The values as a field, uniform if they are all equal.
    pub fn from_cells(values: Vec<T>) -> Self {
        match values.first() {
            Some(&first) if values.iter().all(|&value| value == first) => Self::Uniform(first),
            _ => Self::Cells(Arc::new(values)),
        }
    }

    /// The value at [`Grid::plan_index`](super::Grid::plan_index) `index`.
    // The page is built for size, and would otherwise make a call for each cell.
    #[inline(always)]
    pub fn at(&self, index: usize) -> T {
        match self {
            Self::Uniform(value) => *value,
            Self::Cells(values) => values[index],
        }
    }

    pub fn iter(&self, cells_per_layer: usize) -> impl Iterator<Item = T> + '_ {
        (0..cells_per_layer).map(|index| self.at(index))
    }

    pub fn to_cells(&self, cells_per_layer: usize) -> Vec<T> {
        match self {
            Self::Uniform(value) => vec![*value; cells_per_layer],
            Self::Cells(values) => values.to_vec(),
        }
    }

    /// The values as they are held: one, or one for each cell.
    pub fn stored(&self) -> &[T] {
        match self {
            Self::Uniform(value) => std::slice::from_ref(value),
            Self::Cells(values) => values,
        }
    }

    pub fn map<U: Copy + PartialEq>(&self, convert: impl Fn(T) -> U) -> Field<U> {
        Field::from_cells(self.stored().iter().copied().map(convert).collect())
    }

    /// The cells for writing, copied first if they are uniform or shared.
    pub fn cells_mut(&mut self, cells_per_layer: usize) -> &mut [T] {
        match self {
            Self::Cells(values) => Arc::make_mut(values).as_mut_slice(),
            Self::Uniform(value) => {
                *self = Self::Cells(Arc::new(vec![*value; cells_per_layer]));
                self.cells_mut(cells_per_layer)
            }
        }
    }
}

impl<T: Default> Default for Field<T> {
    fn default() -> Self {
        Self::Uniform(T::default())
    }
}
