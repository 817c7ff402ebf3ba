//! Multi-node wells.

use super::StoredPackage;
use crate::formats::project::frozen::{Frozen, Whole, frozen};
use crate::formats::project::v1::{Cell, Schedule};
use crate::model::kind;

impl StoredPackage for kind::MultiNodeWells {
    type Stored = MultiNodeWells;
}

impl StoredPackage for kind::LimitedWells {
    type Stored = LimitedWells;
}

/// A reference to a bore, which version 1 cannot hold even if there is no such bore.
#[derive(serde::Serialize, serde::Deserialize)]
#[serde(transparent)]
pub struct BoreName(String);

impl Frozen for BoreName {
    type Model = String;

    fn freeze(name: &String) -> Self {
        Self(name.clone())
    }

    fn thaw(self) -> String {
        self.0
    }

    fn is_new(&self) -> bool {
        true
    }
}

frozen! {
    struct ManagedBore { bore: Bore, share: f64 }

    struct Bore {
        name: String,
        openings: Openings,
        #[serde(default)]
        partial_penetration: bool,
    }

    enum Openings { Cells(cells: Vec<OpenCell>), Screens { site: Cell, screens: Vec<Screen> } }

    struct OpenCell { cell: Cell, loss: WellLoss, penetration: f64 }

    struct Screen { top: f64, bottom: f64, loss: WellLoss }

    enum WellLoss {
        None,
        Thiem { radius: f64 },
        Skin { radius: f64, skin_radius: f64, skin_conductivity: f64 },
        General { radius: f64, linear: f64, nonlinear: f64, power: f64 },
        Specified { conductance: f64 },
    }

    struct MultiNodeWells { wells: Vec<MultiNodeWell>, pumping: Schedule<Vec<Pumping>> }

    struct MultiNodeWell { bore: Bore, pump: Option<PumpCurve> }

    struct PumpCurve { outlet: f64, shutoff_lift: f64, full_rate_lift: f64, points: Vec<PumpPoint>, tolerance: f64 }

    struct PumpPoint { lift: f64, rate: f64 }

    struct Pumping { well: Whole, rate: f64, capacity_factor: f64, limit: Option<PumpingLimit> }

    struct PumpingLimit { head: f64, cutoff: Option<Cutoff> }

    struct Cutoff { stop: f64, restart: f64, unit: CutoffUnit }

    enum CutoffUnit { Rate, Fraction }

    struct LimitedWells { loss_power: Option<f64>, reference_period: Whole, wells: Schedule<Vec<LimitedWell>> }

    struct LimitedWell { name: String, rate: f64, nodes: Vec<WellNode>, limit: Option<WellLevel>, cutoff: [f64; 2] }

    struct WellNode { cell: Cell, radius: f64, skin: f64, nonlinear: f64 }

    enum WellLevel { Head { head: f64 }, Drawdown { drawdown: f64, reference: Option<f64> } }
}
