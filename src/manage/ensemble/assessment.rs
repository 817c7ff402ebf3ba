//! How a plan fares in each realization.

use serde::{Deserialize, Serialize};

use crate::model::Item;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Assessment {
    /// The reliability that the plan was optimized for; none if it was only tested.
    pub asked: Option<f64>,
    /// The share of realizations in which all constraints hold together.
    pub reliability: f64,
    pub realizations: Vec<RealizationResult>,
    /// Limits and then sums, in the project's order.
    pub constraints: Vec<ConstraintChance>,
    /// What moves the best objective that a realization would allow, to first order by the plan's prices.
    pub influences: Vec<Influence>,
    /// Where realizations are drawn: the same plan in others, which it was not tuned to. If it was only tested, the
    /// sample itself, whose failures are not named again.
    pub fresh: Option<FreshTest>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct RealizationResult {
    pub name: String,
    pub holds: bool,
    /// The constraints that hold the plan back in this realization, by their place in [`Assessment::constraints`].
    pub binding: Vec<usize>,
    /// The plan's objective there. It varies only if state variables have a cost.
    pub objective: Option<f64>,
    /// Why it could not be simulated, or went dry. It then does not hold.
    pub failure: Option<String>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct ConstraintChance {
    pub item: Item,
    pub name: String,
    /// The share of realizations in which it holds.
    pub reliability: f64,
    /// Its value in each realization; of an area, the worst member's. None where that failed or is dry.
    pub values: Vec<Option<f64>>,
    /// Of a limit over an area: the reliability of each [member](crate::model::Measure::members).
    pub members: Vec<f64>,
    /// What moves its value. Empty unless it binds the plan or is broken in some realization.
    pub influences: Vec<Influence>,
}

/// One input's part in the spread of a result. Lists of them have the greatest first.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Influence {
    pub name: String,
    /// The share of the result's variance that this input explains, from 0 to 1.
    pub share: f64,
    /// Whether the result rises with the input.
    pub raises: bool,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct FreshTest {
    pub count: usize,
    pub reliability: f64,
    /// Wilson's interval, at 95% confidence.
    pub interval: [f64; 2],
    /// The names of those that could not be simulated, or went dry.
    pub failed: Vec<String>,
}

/// The best plan at one reliability.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct CurvePoint {
    pub asked: f64,
    /// None if no plan was found.
    pub objective: Option<f64>,
    pub fresh: Option<FreshTest>,
}
