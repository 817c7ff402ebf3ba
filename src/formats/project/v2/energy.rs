//! Lifts, and the unit in which rates are shown.

use crate::formats::project::frozen::{Frozen, frozen};

frozen! {
    struct Lift { delivery_level: Option<f64>, efficiency: f64, radius: f64 }

    enum RateUnit {
        ModelUnits,
        LitresPerSecond,
        LitresPerMinute,
        CubicMetresPerSecond,
        CubicMetresPerHour,
        CubicMetresPerDay,
        MegalitresPerDay,
        GallonsPerMinute,
        GallonsPerDay,
        MillionGallonsPerDay,
        CubicFeetPerSecond,
        CubicFeetPerDay,
        AcreFeetPerYear,
    }
}
