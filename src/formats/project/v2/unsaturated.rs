//! The unsaturated zone beneath streams.

use crate::formats::project::frozen::{Frozen, Whole, frozen};

frozen! {
    struct UnsaturatedZone {
        trailing_waves: Whole,
        compartments: Whole,
        wave_sets: Whole,
        conductivity_from_layer: bool,
    }

    struct Soil { saturated_content: f64, initial_content: f64, exponent: f64, conductivity: f64 }
}
