//! The parts of a management problem, as a caller makes and reads them.

use super::{Cell, Reach};

/// A managed well: one rate, from 0 to its maximum, over some cells and stress periods.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Well {
    pub name: String,
    /// Each with its share of the rate; the shares are divided by their sum. A multi-node well that a deck gave
    /// has none.
    pub cells: Vec<(Cell, f64)>,
    pub injects: bool,
    /// From 0. None stands for all, and is never read back.
    pub periods: Option<Vec<usize>>,
    /// It holds only while a [`Site`] switches the well on.
    pub minimum: f64,
    pub maximum: f64,
    /// Its coefficient in the objective, before [weighting](Weighting) by time.
    pub cost: f64,
    /// The rate from which drawdown and depletion are measured.
    pub reference_rate: f64,
    pub available: bool,
}

impl Well {
    /// It withdraws from one cell in every period, at a cost of 1.
    pub fn new(name: impl Into<String>, cell: Cell, maximum: f64) -> Self {
        Self {
            name: name.into(),
            cells: vec![(cell, 1.0)],
            injects: false,
            periods: None,
            minimum: 0.0,
            maximum,
            cost: 1.0,
            reference_rate: 0.0,
            available: true,
        }
    }
}

/// A quantity that does not act on the aquifer, such as imported water. Its fields are as a [`Well`]'s.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct External {
    pub name: String,
    pub periods: Option<Vec<usize>>,
    pub minimum: f64,
    pub maximum: f64,
    pub cost: f64,
}

impl External {
    /// It acts in every period.
    pub fn new(name: impl Into<String>, maximum: f64, cost: f64) -> Self {
        Self { name: name.into(), periods: None, minimum: 0.0, maximum, cost }
    }
}

/// A binary variable. At 0 its members are 0; at 1 its cost is paid, and they lie between their minimum and maximum.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Site {
    pub name: String,
    /// Names of wells and external variables.
    pub members: Vec<String>,
    pub cost: f64,
}

impl Site {
    pub fn new(name: impl Into<String>, members: impl IntoIterator<Item: Into<String>>, cost: f64) -> Self {
        Self { name: name.into(), members: members.into_iter().map(Into::into).collect(), cost }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Relation {
    AtMost,
    AtLeast,
    /// For sums only.
    Equal,
}

/// What a limit bounds. Drawdown and depletion are falls from the state at the wells' reference rates.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Measure {
    /// In each of these cells.
    Head(Vec<Cell>),
    /// In each of these cells.
    Drawdown(Vec<Cell>),
    /// The head in the first cell less that in the second. It has only a lower bound, as the next three have.
    HeadDifference(Cell, Cell),
    /// The same, divided by this distance.
    Gradient(Cell, Cell, f64),
    /// The head outside these cells less that inside, across each face of their edge.
    InwardDifference(Vec<Cell>),
    /// The same, divided by the distance between the two cells' centres.
    InwardGradient(Vec<Cell>),
    Streamflow(Reach),
    Depletion(Reach),
    /// From the stream to the aquifer.
    Leakage(Reach),
    /// Of what the aquifer gives to all the rivers and drains in these cells.
    BoundaryDepletion(Vec<Cell>),
    /// In the bore of this name, which a multi-node well has.
    WellHead(String),
}

/// A bound on the simulated state at the end of a stress period.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Limit {
    pub name: String,
    pub measure: Measure,
    pub relation: Relation,
    pub bound: f64,
    /// From 0. None stands for the last, and is never read back.
    pub period: Option<usize>,
    /// A [relaxation](super::Solution::relaxation) leaves its bound as it is.
    pub locked: bool,
}

impl Limit {
    /// It holds at the end of the last period.
    pub fn new(name: impl Into<String>, measure: Measure, relation: Relation, bound: f64) -> Self {
        Self { name: name.into(), measure, relation, bound, period: None, locked: false }
    }
}

/// A bound on a linear sum of variables.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Sum {
    pub name: String,
    /// The names of variables of any kind, with their coefficients.
    pub terms: Vec<(String, f64)>,
    pub relation: Relation,
    pub bound: f64,
    /// As [`Limit::locked`].
    pub locked: bool,
}

impl Sum {
    pub fn new<Name: Into<String>>(
        name: impl Into<String>,
        terms: impl IntoIterator<Item = (Name, f64)>,
        relation: Relation,
        bound: f64,
    ) -> Self {
        let terms = terms.into_iter().map(|(name, coefficient)| (name.into(), coefficient)).collect();
        Self { name: name.into(), terms, relation, bound, locked: false }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Goal {
    Minimize,
    Maximize,
}

/// Which variables the objective multiplies by the time for which they act. Sites never are.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Weighting {
    /// WSDV.
    All,
    /// MSDV.
    Wells,
    /// USDV.
    None,
}

/// How a problem is solved.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Method {
    /// LP: one response matrix, with branch and bound if there are sites.
    Linear,
    /// SLP, for a model that is not linear.
    Sequential,
    /// FR: simulate the base rates.
    ForwardRun,
    /// NS: find the response matrix, and stop.
    ResponseOnly,
    /// MPS: write the linear program, and stop.
    WriteProgram,
}
