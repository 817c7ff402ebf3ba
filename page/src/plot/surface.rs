//! The values that colour the map.

use gwm::flow::{Simulation, State};
use gwm::model::{Field, FlowModel};

use super::ticks::{self, Tick};
use super::{ColourScale, Level, Property, Ramp, water_mask};
use crate::extremes;
use crate::wording::{self, Unit};

/// The most intervals between contours.
const CONTOUR_INTERVALS: usize = 18;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Topic {
    Heads,
    Drawdown,
    Streamflow,
    Depletion,
    Property(Property),
}

impl Topic {
    pub fn label(self, flow: &FlowModel, layer: usize) -> &'static str {
        match self {
            Self::Heads => "Head",
            Self::Drawdown => "Drawdown",
            Self::Streamflow => "Streamflow",
            Self::Depletion => "Depletion",
            Self::Property(property) => property.label(flow, layer),
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Texture {
    /// A continuous field, blended between cells and contoured.
    Smooth,
    /// One flat colour for each cell.
    Cells,
    /// One colour for each stream reach.
    Reaches,
}

#[derive(Clone, Debug)]
pub struct Surface {
    pub title: String,
    pub unit: String,
    pub texture: Texture,
    /// For each index of the plan, or each reach; NaN where there is none.
    pub values: Vec<f64>,
    pub scale: ColourScale,
}

/// Blank cells are equal, so that an edit that leaves a surface alone does not have it contoured again.
impl PartialEq for Surface {
    fn eq(&self, other: &Self) -> bool {
        (&self.title, &self.unit, self.texture, self.scale, self.values.len())
            == (&other.title, &other.unit, other.texture, other.scale, other.values.len())
            && self.values.iter().zip(&other.values).all(|(own, other)| own.to_bits() == other.to_bits())
    }
}

/// The part of a model and its results that is being looked at.
#[derive(Clone, Copy)]
pub struct Slice<'a> {
    pub flow: &'a FlowModel,
    pub level: Level,
    pub period: usize,
    pub simulation: Option<&'a Simulation>,
    pub reference: Option<&'a Simulation>,
}

impl Slice<'_> {
    /// None if the result that `topic` needs is missing. A result has the same colours in every period.
    pub fn surface(self, topic: Topic) -> Option<Surface> {
        let (length, rate) = (wording::length_unit(self.flow), wording::rate_unit(self.flow));
        let (texture, unit) = match topic {
            Topic::Heads | Topic::Drawdown => (Texture::Smooth, length),
            Topic::Streamflow | Topic::Depletion => (Texture::Reaches, rate),
            Topic::Property(property) => (Texture::Cells, property.unit(self.flow, self.level.layer)),
        };
        let mut values = self.values(topic)?;
        if texture != Texture::Reaches
            && let mask = water_mask(self.flow, self.level)
            && mask != Field::Uniform(true)
        {
            (0..values.len()).filter(|&index| !mask.at(index)).for_each(|index| values[index] = f64::NAN);
        }
        let periods = if texture == Texture::Cells { 0 } else { self.flow.periods.len() };
        let others = (0..periods).filter(|&period| period != self.period);
        let ends = others.filter_map(|period| extremes(Self { period, ..self }.values(topic)?));
        let range =
            extremes(ends.chain(extremes(values.iter().copied())).flat_map(|(low, high)| [low, high]))?;
        let scale = match topic {
            Topic::Heads | Topic::Streamflow => ColourScale::linear(Ramp::Water, range),
            Topic::Drawdown | Topic::Depletion => ColourScale::loss(range),
            Topic::Property(_) => ColourScale::spanning(Ramp::Property, range),
        };
        Some(Surface { title: topic.label(self.flow, self.level.layer).into(), unit, texture, values, scale })
    }

    fn values(self, topic: Topic) -> Option<Vec<f64>> {
        let read = |simulation: Option<&Simulation>| {
            let state: &State = simulation?.periods.get(self.period)?;
            if matches!(topic, Topic::Streamflow | Topic::Depletion) {
                Some(state.reaches.iter().map(|reach| reach.outflow).collect())
            } else {
                self.level.pick(self.flow, &state.heads)
            }
        };
        match topic {
            Topic::Heads | Topic::Streamflow => read(self.simulation),
            Topic::Drawdown | Topic::Depletion => {
                let (reference, managed) = (read(self.reference)?, read(self.simulation)?);
                let fall = |(before, after)| ticks::fall(before, after);
                (reference.len() == managed.len())
                    .then(|| reference.into_iter().zip(managed).map(fall).collect())
            }
            Topic::Property(property) => property.values(self.flow, self.level, self.period),
        }
    }
}

impl Surface {
    /// Flows in streams, in the project's unit of rate. Any other surface stays as it is.
    pub fn with_rates_in(mut self, unit: &Unit) -> Self {
        if self.texture == Texture::Reaches {
            self.values.iter_mut().for_each(|value| *value /= unit.size);
            (self.scale.low, self.scale.high) = (self.scale.low / unit.size, self.scale.high / unit.size);
            self.unit.clone_from(&unit.symbol);
        }
        self
    }

    /// One layer of any other field. `all_layers` sets the colours, so that layers can be compared.
    pub fn of_field(
        title: String,
        unit: String,
        all_layers: &[f64],
        values: Vec<f64>,
        ramp: Ramp,
    ) -> Option<Self> {
        let scale = ColourScale::linear(ramp, extremes(all_layers.iter().copied())?);
        Some(Self { title, unit, texture: Texture::Smooth, values, scale })
    }

    /// Round levels strictly between the least and greatest value.
    pub fn contour_levels(&self) -> Vec<Tick> {
        let range = extremes(self.values.iter().copied()).filter(|_| self.texture == Texture::Smooth);
        let Some((low, high)) = range else { return Vec::new() };
        let margin = (high - low) * 1e-3;
        let mut levels = ticks::linear(low, high, CONTOUR_INTERVALS);
        levels.retain(|level| low + margin < level.value && level.value < high - margin);
        levels
    }
}
