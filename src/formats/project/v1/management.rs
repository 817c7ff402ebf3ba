//! Variables, the objective and constraints.

use super::containers::Field;
use super::files::ManagementFiles;
use super::method::Method;
use super::streams::ReachId;
use super::{Added, Cell, Frozen, Whole, frozen};
use crate::formats::project::v2::{AreaKind, BoreName, CellSet, Date, Lift, ManagedBore, RateUnit};

frozen! {
    #[derive(Default)]
    #[serde(default)]
    struct Management {
        flow_variables: Vec<FlowVariable>,
        external_variables: Vec<ExternalVariable>,
        binary_variables: Vec<BinaryVariable>,
        state_variables: Vec<StateVariable>,
        objective: Objective,
        limits: Vec<Limit>,
        sums: Vec<Sum>,
        method: Method,
        files: ManagementFiles,
        #[serde(skip_serializing_if = "Added::is_unused")]
        start_date: Added<Option<Date>>,
        #[serde(default, skip_serializing_if = "Added::is_unused")]
        rate_unit: Added<RateUnit>,
        #[serde(default, skip_serializing_if = "Added::is_unused")]
        reliability: Added<Option<f64>>,
    }

    struct FlowVariable {
        name: String,
        direction: Direction,
        cells: Vec<WellCell>,
        #[serde(default, skip_serializing_if = "Added::is_unused")]
        bores: Added<Vec<ManagedBore>>,
        periods: Vec<Whole>,
        available: bool,
        minimum: f64,
        maximum: f64,
        reference_rate: f64,
        base_rate: Option<f64>,
        cost: f64,
        #[serde(default, skip_serializing_if = "Added::is_unused")]
        lift: Added<Option<Lift>>,
    }

    enum Direction { Withdrawal, Injection }

    struct WellCell { cell: Cell, share: f64 }

    struct ExternalVariable {
        name: String,
        kind: ExternalKind,
        periods: Vec<Whole>,
        minimum: f64,
        maximum: f64,
        cost: f64,
    }

    enum ExternalKind { Import, Export, Head, Streamflow, Storage, Drain, General }

    struct BinaryVariable { name: String, members: Vec<String>, cost: f64 }

    struct StateVariable { name: String, quantity: Quantity, cost: f64 }

    enum Quantity {
        Head { cell: Cell, period: Whole },
        WellHead { bore: BoreName, period: Whole },
        Streamflow { reach: ReachId, period: Whole },
        Leakage { reach: ReachId, period: Whole },
        StorageChange { zone: Option<Vec<ZoneLayer>>, first_period: Whole, last_period: Whole },
        DrainFlow { drains: Vec<DrainId>, period: Whole },
        DrainVolume { drains: Vec<DrainId>, first_period: Whole, last_period: Whole },
        Discharge { cells: CellSet, period: Whole },
    }

    struct ZoneLayer {
        #[serde(default, skip_serializing_if = "Added::is_unused")]
        model: Added<Whole>,
        layer: Whole,
        included: Field<bool>,
    }

    struct DrainId { cell: Cell, tag: Option<Whole<i64>> }

    #[derive(Default)]
    #[serde(default)]
    struct Objective {
        goal: Goal,
        weighting: Weighting,
        unit: String,
        #[serde(default, skip_serializing_if = "Added::is_unused")]
        tariff: Added<f64>,
    }

    #[derive(Default)]
    enum Goal { #[default] Minimize, Maximize }

    #[derive(Default)]
    enum Weighting { #[default] All, FlowVariables, None }

    struct Limit {
        name: String,
        measure: Measure,
        relation: Relation,
        bound: f64,
        period: Whole,
        #[serde(default, skip_serializing_if = "Added::is_unused")]
        is_locked: Added<bool>,
    }

    enum Measure {
        Head { cell: Cell },
        WellHead { bore: BoreName },
        Drawdown { cell: Cell },
        HeadDifference { higher: Cell, lower: Cell },
        Gradient { higher: Cell, lower: Cell, distance: f64 },
        Streamflow { reach: ReachId },
        Depletion { reach: ReachId },
        Leakage { reach: ReachId },
        Area { kind: AreaKind, cells: CellSet },
        BoundaryDepletion { cells: CellSet },
    }

    enum Relation { AtMost, AtLeast, Equal }

    struct Sum {
        name: String,
        terms: Vec<Term>,
        relation: Relation,
        bound: f64,
        #[serde(default, skip_serializing_if = "Added::is_unused")]
        is_locked: Added<bool>,
    }

    struct Term { variable: String, coefficient: f64 }
}
