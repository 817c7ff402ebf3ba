//! The deck's own parameters, kept by name.
//!
//! The aquifer and the packages hold plain values, and are all that is simulated. A parameter says which of them it
//! gave. A value *follows* its parameters while it is what they give, so one that was edited is left alone.

mod arrays;
mod rows;
mod setting;

pub(crate) use arrays::ClusterSum;
pub(crate) use rows::{Scalable, owners, reach_rows, segment_rows};
use serde::{Deserialize, Serialize};

use super::validate_flow::{Checks, Spot};
use super::{Cell, Field, FlowModel, Layer, PackageKind, Schedule};

/// MODFLOW keeps this many characters of a name.
const NAME_LENGTH: usize = 10;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Parameter {
    /// As [`parameter_name`] gives it.
    pub name: String,
    pub kind: ParameterKind,
    pub value: f64,
    /// What its value multiplies. Those of the aquifer and of barriers start in the first period, and never change.
    pub members: Schedule<Vec<ParameterMember>>,
}

/// PARTYP.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum ParameterKind {
    Conductivity,
    Anisotropy,
    VerticalConductivity,
    VerticalRatio,
    Storage,
    SpecificYield,
    ConfiningBed,
    Recharge,
    Evapotranspiration,
    SegmentedEvapotranspiration,
    Barrier,
    Well,
    River,
    Drain,
    ReturnDrain,
    GeneralHead,
    SpecifiedHead,
    StrReach,
    SfrSegment,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum ParameterMember {
    Cluster(Cluster),
    Row(ParameterRow),
}

/// Cells of one array. The clusters that cover a cell add up.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Cluster {
    /// 0 for recharge and evapotranspiration.
    pub layer: usize,
    /// Both are places in [`FlowModel::parameter_arrays`].
    pub multiplier: Option<usize>,
    pub zone_array: Option<usize>,
    /// Those of the zone array that it covers.
    pub zones: Vec<f64>,
}

/// One entry of a list. It is found by what it holds, since edits change the order.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct ParameterRow {
    /// Of a barrier, its first. Of an SFR segment, that of its first reach.
    pub cell: Cell,
    /// Tells it from others in its cell: its stage, elevation or head, its segment, or a barrier's direction.
    pub mark: Option<f64>,
    /// The second is for a specified head at the end of the period, and for a segment's lower end.
    pub factors: [f64; 2],
}

/// A name as MODFLOW compares it.
pub fn parameter_name(written: &str) -> String {
    written.trim().chars().take(NAME_LENGTH).collect::<String>().trim_end().to_ascii_uppercase()
}

impl ParameterKind {
    /// As MODFLOW's files have it.
    pub fn keyword(self) -> &'static str {
        match self {
            Self::Conductivity => "HK",
            Self::Anisotropy => "HANI",
            Self::VerticalConductivity => "VK",
            Self::VerticalRatio => "VANI",
            Self::Storage => "SS",
            Self::SpecificYield => "SY",
            Self::ConfiningBed => "VKCB",
            Self::Recharge => "RCH",
            Self::Evapotranspiration => "EVT",
            Self::SegmentedEvapotranspiration => "ETS",
            Self::Barrier => "HFB",
            Self::Well => "Q",
            Self::River => "RIV",
            Self::Drain => "DRN",
            Self::ReturnDrain => "DRT",
            Self::GeneralHead => "GHB",
            Self::SpecifiedHead => "CHD",
            Self::StrReach => "STR",
            Self::SfrSegment => "SFR",
        }
    }

    /// None for those of the aquifer.
    pub fn package(self) -> Option<PackageKind> {
        Some(match self {
            Self::Recharge => PackageKind::Recharge,
            Self::Evapotranspiration => PackageKind::Evapotranspiration,
            Self::SegmentedEvapotranspiration => PackageKind::SegmentedEvapotranspiration,
            Self::Well => PackageKind::Wells,
            Self::River => PackageKind::Rivers,
            Self::Drain => PackageKind::Drains,
            Self::ReturnDrain => PackageKind::ReturnDrains,
            Self::GeneralHead => PackageKind::GeneralHeads,
            Self::SpecifiedHead => PackageKind::SpecifiedHeads,
            Self::StrReach | Self::SfrSegment => PackageKind::Streams,
            _ => return None,
        })
    }

    /// Whether what it gives may be negative.
    pub(crate) fn is_signed(self) -> bool {
        matches!(self, Self::Recharge | Self::Well | Self::SpecifiedHead)
    }

    /// The array of a layer that it gives, if any.
    pub fn field_of(self, layer: &mut Layer) -> Option<&mut Field> {
        match self {
            Self::Conductivity => Some(&mut layer.horizontal),
            Self::Anisotropy => Some(&mut layer.anisotropy),
            Self::VerticalConductivity if !layer.vertical_is_ratio => Some(&mut layer.vertical),
            Self::VerticalRatio if layer.vertical_is_ratio => Some(&mut layer.vertical),
            Self::Storage => Some(&mut layer.storage),
            Self::SpecificYield => Some(&mut layer.specific_yield),
            Self::ConfiningBed => Some(&mut layer.confining_bed.as_mut()?.vertical_conductivity),
            _ => None,
        }
    }
}

impl Parameter {
    pub fn clusters(&self, period: usize, layer: usize) -> impl Iterator<Item = &Cluster> {
        self.members.list(period).iter().filter_map(move |member| match member {
            ParameterMember::Cluster(cluster) if cluster.layer == layer => Some(cluster),
            _ => None,
        })
    }
}

impl Cluster {
    pub fn covers(&self, arrays: &[Field], place: usize) -> bool {
        self.zone_array.is_none_or(|array| self.zones.contains(&arrays[array].at(place)))
    }

    /// What the parameter's value is multiplied by in a cell.
    pub fn weight(&self, arrays: &[Field], place: usize) -> f64 {
        if self.covers(arrays, place) {
            self.multiplier.map_or(1.0, |array| arrays[array].at(place))
        } else {
            0.0
        }
    }
}

impl FlowModel {
    /// In any letter case, and in any of its grids.
    pub fn parameter(&self, name: &str) -> Option<&Parameter> {
        let name = parameter_name(name);
        self.models().flat_map(|model| &model.parameters).find(|parameter| parameter.name == name)
    }
}

impl Checks<'_> {
    pub(super) fn parameters(&mut self) {
        let (FlowModel { parameters, parameter_arrays: arrays, .. }, place) =
            (self.model, Spot::whole("a parameter"));
        for array in arrays {
            self.field_size(array, place);
        }
        let is_sound = |member: &ParameterMember| match member {
            ParameterMember::Cluster(cluster) => {
                cluster.multiplier.max(cluster.zone_array) < Some(arrays.len())
            }
            ParameterMember::Row(_) => true,
        };
        for Parameter { name, value, members, .. } in parameters {
            self.numbers(&[*value], place);
            let is_word =
                !name.is_empty() && !name.contains(char::is_control) && *name == parameter_name(name);
            self.require(is_word, place, "must have a name of up to ten characters, in capitals");
            for (_, members) in self.schedule(members, place.what) {
                self.require(
                    members.iter().all(is_sound),
                    place,
                    "refers to an array that the model does not have",
                );
            }
        }
    }
}
