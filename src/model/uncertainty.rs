//! What is not known about the flow model.

use serde::{Deserialize, Serialize};

use super::Cell;

/// Where realizations of the flow model come from: a table, or else ranges and fields that are drawn from.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Uncertainty {
    pub table: Option<RealizationTable>,
    pub ranges: Vec<UncertainRange>,
    pub fields: Vec<RandomField>,
    /// How many realizations are drawn.
    pub count: usize,
    pub seed: u32,
}

impl Default for Uncertainty {
    fn default() -> Self {
        Self { table: None, ranges: Vec::new(), fields: Vec::new(), count: 100, seed: 1 }
    }
}

impl Uncertainty {
    pub fn is_empty(&self) -> bool {
        self.table.is_none() && self.ranges.is_empty() && self.fields.is_empty()
    }
}

/// Values of the deck's own parameters.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct RealizationTable {
    /// Of the file that it came from.
    pub name: String,
    pub parameters: Vec<String>,
    pub realizations: Vec<TableRealization>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct TableRealization {
    pub name: String,
    /// One for each of the table's parameters.
    pub values: Vec<f64>,
}

/// One unknown that changes a property alike in all the cells of a place.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct UncertainRange {
    pub name: String,
    pub property: UncertainProperty,
    pub coverage: Coverage,
    /// Factors on the model's values; for heads, lengths added to them. 19 draws in 20 lie between the two.
    pub low: f64,
    pub high: f64,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum UncertainProperty {
    Conductivity,
    VerticalConductivity,
    Storage,
    Recharge,
    Conductance,
    BoundaryHead,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Coverage {
    Everywhere,
    Layer(usize),
    /// In order.
    Cells(Vec<Cell>),
}

/// A factor on conductivity that varies smoothly from place to place.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct RandomField {
    pub name: String,
    pub coverage: Coverage,
    /// In 19 cells of 20, conductivity lies within this factor of the model's.
    pub factor: f64,
    /// The distance over which the correlation falls to 1/e.
    pub correlation_length: f64,
}
