//! The grid, and the addresses of its cells.

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::{Added, Frozen, Whole, frozen};
use crate::formats::project::v2::{Placement, Polygons};
use crate::model::{self, Place, Tiling};

frozen! {
    enum LengthUnit { Undefined, Feet, Meters, Centimeters }
}

/// It has either `polygons`, or the sizes of its columns and rows.
#[derive(Serialize, Deserialize)]
#[serde(remote = "Self", expecting = "fields in braces")]
pub struct Grid {
    #[serde(skip_serializing_if = "Option::is_none")]
    column_widths: Option<Vec<f64>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    row_heights: Option<Vec<f64>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    polygons: Option<Polygons>,
    length_unit: LengthUnit,
    #[serde(skip_serializing_if = "Option::is_none")]
    placement: Option<Placement>,
}

/// It has either a `number`, or a row and a column.
#[derive(Serialize, Deserialize)]
#[serde(remote = "Self", expecting = "fields in braces")]
pub struct Cell {
    #[serde(default, skip_serializing_if = "Added::is_unused")]
    model: Added<Whole>,
    layer: Whole,
    #[serde(skip_serializing_if = "Option::is_none")]
    row: Option<Whole>,
    #[serde(skip_serializing_if = "Option::is_none")]
    column: Option<Whole>,
    #[serde(skip_serializing_if = "Option::is_none")]
    number: Option<Whole>,
}

/// Requires version 1's fields of a value that lacks the one that can stand in for them.
macro_rules! either {
    ($name:ident: $instead:ident or $($field:ident),*) => {
        impl Serialize for $name {
            fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
                Self::serialize(self, serializer)
            }
        }

        impl<'de> Deserialize<'de> for $name {
            fn deserialize<D: serde::Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
                let value = Self::deserialize(deserializer)?;
                $(if value.$instead.is_none() && value.$field.is_none() {
                    return Err(serde::de::Error::missing_field(stringify!($field)));
                })*
                Ok(value)
            }
        }
    };
}
either!(Grid: polygons or column_widths, row_heights);
either!(Cell: number or row, column);

impl Frozen for Grid {
    type Model = model::Grid;

    fn freeze(model::Grid { tiling, length_unit, placement }: &Self::Model) -> Self {
        let (column_widths, row_heights, polygons) = match tiling {
            Tiling::Rectangular(lattice) => {
                (Some(lattice.column_widths.clone()), Some(lattice.row_heights.clone()), None)
            }
            Tiling::Vertices(polygons) => (None, None, Some(Polygons::freeze(polygons))),
        };
        Self {
            column_widths,
            row_heights,
            polygons,
            length_unit: Frozen::freeze(length_unit),
            placement: Frozen::freeze(placement),
        }
    }

    fn thaw(self) -> Self::Model {
        let tiling = match self.polygons {
            Some(polygons) => Tiling::Vertices(Arc::new(polygons.thaw())),
            None => Tiling::Rectangular(model::Lattice {
                column_widths: self.column_widths.unwrap_or_default(),
                row_heights: self.row_heights.unwrap_or_default(),
            }),
        };
        model::Grid { tiling, length_unit: self.length_unit.thaw(), placement: self.placement.thaw() }
    }

    fn is_new(&self) -> bool {
        self.polygons.is_some() || self.placement.is_some()
    }
}

impl Frozen for Cell {
    type Model = model::Cell;

    fn freeze(&model::Cell { model, layer, place }: &Self::Model) -> Self {
        let [row, column, number] = match place {
            Place::Crossing { row, column } => [Some(Whole(row)), Some(Whole(column)), None],
            Place::Numbered(number) => [None, None, Some(Whole(number))],
        };
        Self { model: Frozen::freeze(&model), layer: Whole(layer), row, column, number }
    }

    fn thaw(self) -> Self::Model {
        let [row, column] = [self.row, self.column].map(|index| index.unwrap_or_default().0);
        let place = self.number.map_or(Place::Crossing { row, column }, |number| Place::Numbered(number.0));
        model::Cell { model: self.model.thaw(), layer: self.layer.0, place }
    }

    fn is_new(&self) -> bool {
        self.model.is_new() || self.number.is_some()
    }
}
