//! Layers and their properties.

use serde::{Deserialize, Serialize};

use super::containers::Field;
use super::{Cell, Frozen, Whole, frozen};
use crate::model;

frozen! {
    struct Aquifer {
        formulation: Formulation,
        top: Field,
        layers: Vec<Layer>,
        rewetting: Option<Rewetting>,
        barriers: Vec<Barrier>,
    }

    enum Formulation { BlockCentered, LayerProperty(options: LayerPropertyOptions) }

    struct LayerPropertyOptions {
        storage_coefficient: bool,
        constant_vertical_conductance: bool,
        no_conductance_correction: bool,
        no_vertical_flow_correction: bool,
    }

    struct Layer {
        kind: LayerKind,
        mean: InterblockMean,
        status: Field<CellStatus>,
        starting_head: Field,
        bottom: Field,
        horizontal: Field,
        anisotropy: Field,
        vertical: Field,
        vertical_is_ratio: bool,
        storage: Field,
        specific_yield: Field,
        wetting_threshold: Option<Field>,
        confining_bed: Option<ConfiningBed>,
    }

    enum LayerKind { Confined, Unconfined, ConvertibleStorage, Convertible, ConfinedAtStartingHead }

    enum InterblockMean { Harmonic, Arithmetic, Logarithmic, ThicknessAndLogarithmic }

    struct ConfiningBed { bottom: Field, vertical_conductivity: Field }

    struct Rewetting { factor: f64, iteration_interval: Whole, head_from_threshold: bool }

    struct Barrier { between: [Cell; 2], hydraulic_characteristic: f64 }
}

/// IBOUND: only the sign counts.
#[derive(Serialize, Deserialize)]
#[serde(transparent)]
struct CellStatus(Whole<i32>);

impl Frozen for CellStatus {
    type Model = model::CellStatus;

    fn freeze(model: &Self::Model) -> Self {
        Self(Whole(match model {
            model::CellStatus::ConstantHead => -1,
            model::CellStatus::Inactive => 0,
            model::CellStatus::Active => 1,
        }))
    }

    fn thaw(self) -> Self::Model {
        self.0.thaw().into()
    }

    fn is_new(&self) -> bool {
        false
    }
}
