//! How sure a plan is.

use crate::manage::ensemble;

/// How a plan fares in a project's realizations. Shares run from 0 to 1.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Assessment {
    /// The reliability that the plan was optimized for; none if it was only tested.
    pub asked: Option<f64>,
    /// The share of realizations in which all constraints hold together.
    pub reliability: f64,
    pub realizations: Vec<Realization>,
    /// Limits and then sums, in the project's order.
    pub constraints: Vec<Chance>,
    /// What moves the best objective that a realization would allow, to first order. The greatest comes first.
    pub influences: Vec<Influence>,
    /// Where realizations are drawn: the same plan in others, which it was not tuned to. For a plan that was only
    /// tested, those are the sample itself.
    pub fresh: Option<FreshTest>,
}

/// A plan in one realization.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Realization {
    pub name: String,
    /// Whether all constraints do.
    pub holds: bool,
    /// The names of the constraints that hold the plan back here.
    pub binding: Vec<String>,
    /// It varies only if state variables have a cost.
    pub objective: Option<f64>,
    /// Why it could not be simulated, or went dry. It then does not hold.
    pub failure: Option<String>,
}

/// One constraint in all the realizations.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Chance {
    pub name: String,
    /// The share of realizations in which it holds.
    pub reliability: f64,
    /// Its value in each realization; none where that failed or is dry.
    pub values: Vec<Option<f64>>,
    /// What moves its value, the greatest first. Empty unless it binds the plan or is broken somewhere.
    pub influences: Vec<Influence>,
}

/// The part that a parameter, a range or a field has in the spread of a result.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Influence {
    pub name: String,
    /// The share of the result's variance that it explains.
    pub share: f64,
    /// Whether the result rises with it.
    pub raises: bool,
}

/// A plan in realizations that it was not tuned to.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct FreshTest {
    pub count: usize,
    pub reliability: f64,
    /// Wilson's interval for the reliability, at 95% confidence.
    pub interval: (f64, f64),
    /// The names of those that could not be simulated, or went dry.
    pub failed: Vec<String>,
}

/// The best plan at one reliability.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct ReliabilityPoint {
    pub asked: f64,
    /// None if no plan was found.
    pub objective: Option<f64>,
    pub fresh: Option<FreshTest>,
}

impl Assessment {
    pub(super) fn of(found: &ensemble::Assessment) -> Self {
        let realization = |result: &ensemble::RealizationResult| Realization {
            name: result.name.clone(),
            holds: result.holds,
            binding: result.binding.iter().map(|&place| found.constraints[place].name.clone()).collect(),
            objective: result.objective,
            failure: result.failure.clone(),
        };
        let chance = |chance: &ensemble::ConstraintChance| Chance {
            name: chance.name.clone(),
            reliability: chance.reliability,
            values: chance.values.clone(),
            influences: chance.influences.iter().map(Influence::of).collect(),
        };
        Self {
            asked: found.asked,
            reliability: found.reliability,
            realizations: found.realizations.iter().map(realization).collect(),
            constraints: found.constraints.iter().map(chance).collect(),
            influences: found.influences.iter().map(Influence::of).collect(),
            fresh: found.fresh.as_ref().map(FreshTest::of),
        }
    }
}

impl Influence {
    fn of(found: &ensemble::Influence) -> Self {
        Self { name: found.name.clone(), share: found.share, raises: found.raises }
    }
}

impl FreshTest {
    fn of(found: &ensemble::FreshTest) -> Self {
        Self {
            count: found.count,
            reliability: found.reliability,
            interval: found.interval.into(),
            failed: found.failed.clone(),
        }
    }
}

impl ReliabilityPoint {
    pub(super) fn of(found: &ensemble::CurvePoint) -> Self {
        Self {
            asked: found.asked,
            objective: found.objective,
            fresh: found.fresh.as_ref().map(FreshTest::of),
        }
    }
}
