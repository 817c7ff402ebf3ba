//! Where realizations come from.

use crate::formats::project::frozen::{Frozen, Whole, frozen};
use crate::formats::project::v1::Cell;

frozen! {
    struct Uncertainty {
        #[serde(default, skip_serializing_if = "Option::is_none")]
        table: Option<RealizationTable>,
        #[serde(default, skip_serializing_if = "Vec::is_empty")]
        ranges: Vec<UncertainRange>,
        #[serde(default, skip_serializing_if = "Vec::is_empty")]
        fields: Vec<RandomField>,
        count: Whole,
        seed: Whole<u32>,
    }

    struct RealizationTable { name: String, parameters: Vec<String>, realizations: Vec<TableRealization> }

    struct TableRealization { name: String, values: Vec<f64> }

    struct UncertainRange { name: String, property: UncertainProperty, coverage: Coverage, low: f64, high: f64 }

    enum UncertainProperty { Conductivity, VerticalConductivity, Storage, Recharge, Conductance, BoundaryHead }

    enum Coverage { Everywhere, Layer(layer: Whole), Cells(cells: Vec<Cell>) }

    struct RandomField { name: String, coverage: Coverage, factor: f64, correlation_length: f64 }
}
