//! Layers and their hydraulic properties, as BCF6 or LPF defines them.

use serde::{Deserialize, Serialize};

use super::{Cell, Field};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Aquifer {
    pub formulation: Formulation,
    /// The top of the first layer.
    pub top: Field,
    pub layers: Vec<Layer>,
    pub rewetting: Option<Rewetting>,
    /// HFB6.
    pub barriers: Vec<Barrier>,
}

impl Aquifer {
    /// The top of `layer`: the bottom of the layer or confining bed above it.
    pub fn layer_top(&self, layer: usize) -> &Field {
        let Some(above) = layer.checked_sub(1).map(|above| &self.layers[above]) else { return &self.top };
        above.confining_bed.as_ref().map_or(&above.bottom, |bed| &bed.bottom)
    }

    /// Whether [`Layer::horizontal`] is a transmissivity, and not a conductivity, in `layer`.
    pub fn takes_transmissivity(&self, layer: usize) -> bool {
        self.formulation == Formulation::BlockCentered
            && matches!(self.layers[layer].kind, LayerKind::Confined | LayerKind::ConvertibleStorage)
    }
}

/// Which MODFLOW package gives the layers' properties their meaning.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Formulation {
    /// BCF6.
    BlockCentered,
    /// LPF.
    LayerProperty(LayerPropertyOptions),
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct LayerPropertyOptions {
    /// STORAGECOEFFICIENT: [`Layer::storage`] is not per unit of thickness.
    pub storage_coefficient: bool,
    /// CONSTANTCV.
    pub constant_vertical_conductance: bool,
    /// NOCVCORRECTION.
    pub no_conductance_correction: bool,
    /// NOVFC.
    pub no_vertical_flow_correction: bool,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Layer {
    pub kind: LayerKind,
    pub mean: InterblockMean,
    /// IBOUND.
    pub status: Field<CellStatus>,
    /// Also the head of constant-head cells.
    pub starting_head: Field,
    pub bottom: Field,
    /// Conductivity along rows, or transmissivity: see [`Aquifer::takes_transmissivity`].
    pub horizontal: Field,
    /// The value along columns over the value along rows (TRPY, CHANI, HANI). Uniform under BCF6.
    pub anisotropy: Field,
    /// BCF6: leakance to the layer below (VCONT). LPF: vertical conductivity, or the ratio of
    /// horizontal to vertical if `vertical_is_ratio` (VKA).
    pub vertical: Field,
    pub vertical_is_ratio: bool,
    /// Confined storage. BCF6: a storage coefficient. LPF: specific storage.
    pub storage: Field,
    /// Storage at a water table. A BCF6 layer of type 1 has this alone (its SF1).
    pub specific_yield: Field,
    /// WETDRY, where dry cells of this layer may rewet.
    pub wetting_threshold: Option<Field>,
    /// The quasi-3D bed below this layer.
    pub confining_bed: Option<ConfiningBed>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum LayerKind {
    /// LAYCON 0, LAYTYP 0.
    Confined,
    /// LAYCON 1: saturated thickness has no upper limit. BCF6's top layer only.
    Unconfined,
    /// LAYCON 2: storage converts, transmissivity is constant. BCF6 only.
    ConvertibleStorage,
    /// LAYCON 3, LAYTYP > 0.
    Convertible,
    /// LAYTYP < 0 with THICKSTRT: confined, as thick as the starting head makes it. LPF only.
    ConfinedAtStartingHead,
}

impl LayerKind {
    /// Whether its transmissivity follows its head, so that its cells can go dry.
    pub fn has_water_table(self) -> bool {
        matches!(self, Self::Unconfined | Self::Convertible)
    }

    /// Whether it behaves differently once its head is below its top.
    pub fn converts(self) -> bool {
        matches!(self, Self::ConvertibleStorage | Self::Convertible)
    }
}

/// How the transmissivity between two cells follows from theirs.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum InterblockMean {
    #[default]
    Harmonic,
    /// BCF6 only.
    Arithmetic,
    Logarithmic,
    /// Arithmetic mean of thickness, logarithmic mean of conductivity.
    ThicknessAndLogarithmic,
}

/// Stored as IBOUND's -1, 0 and 1.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(from = "i32", into = "i32")]
pub enum CellStatus {
    ConstantHead = -1,
    Inactive = 0,
    #[default]
    Active = 1,
}

impl From<i32> for CellStatus {
    fn from(code: i32) -> Self {
        match code {
            ..0 => Self::ConstantHead,
            0 => Self::Inactive,
            1.. => Self::Active,
        }
    }
}

impl From<CellStatus> for i32 {
    fn from(status: CellStatus) -> Self {
        status as i32
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct ConfiningBed {
    pub bottom: Field,
    /// VKCB. Under BCF6 the bed is part of the leakance, and this is unused.
    pub vertical_conductivity: Field,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Rewetting {
    /// WETFCT.
    pub factor: f64,
    /// IWETIT.
    pub iteration_interval: usize,
    /// IHDWET is not 0: a rewetted cell's head follows from its threshold, not its neighbour.
    pub head_from_threshold: bool,
}

/// A thin wall between two neighbouring cells of a layer.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Barrier {
    pub between: [Cell; 2],
    /// The wall's conductivity over its width.
    pub hydraulic_characteristic: f64,
}
