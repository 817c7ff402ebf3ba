//! ISFROPT: which values the file gives by reach, and which at the ends of a segment.

use crate::model::{Channel, SfrEnd, UnsaturatedZone};

#[derive(Clone, Copy, Default)]
pub struct Layout {
    pub bed_by_reach: bool,
    pub zone: Option<UnsaturatedZone>,
}

pub fn end_values(end: SfrEnd) -> [f64; 9] {
    let SfrEnd { bed_conductivity, bed_thickness, bed_top, width, depth, soil } = end;
    let [saturated, initial, exponent, conductivity] = soil.values();
    [bed_conductivity, bed_thickness, bed_top, width, depth, saturated, initial, exponent, conductivity]
}

impl Layout {
    /// ISFROPT, with the zone's counts after it.
    pub fn words(self) -> String {
        let Some(zone) = self.zone else { return u8::from(self.bed_by_reach).to_string() };
        let option = if self.bed_by_reach { 3 } else { 5 } - u8::from(zone.conductivity_from_layer);
        format!("{option} {} {} {}", zone.trailing_waves, zone.compartments, zone.wave_sets)
    }

    /// How many of a soil's values the file holds.
    pub fn soil_values(self) -> usize {
        self.zone.map_or(0, |zone| if zone.conductivity_from_layer { 3 } else { 4 })
    }

    /// Whether later stress periods leave out the channel's shape, and all of its bed but the conductivity.
    pub fn is_abridged(self, channel: &Channel) -> bool {
        self.zone.is_some() && channel.can_have_unsaturated_zone()
    }

    /// Which of the [`end_values`] the file holds.
    pub fn end_fields(self, channel: &Channel, is_abridged: bool) -> Vec<usize> {
        let end = match channel {
            _ if is_abridged => 1,
            Channel::SpecifiedDepth => 5,
            Channel::Rectangular { .. } => 4,
            _ => 3,
        };
        if self.bed_by_reach {
            return (3..end).collect();
        }
        let has_soil = channel.can_have_unsaturated_zone() && !is_abridged;
        (0..end).chain(5..5 + if has_soil { self.soil_values() } else { 0 }).collect()
    }
}
