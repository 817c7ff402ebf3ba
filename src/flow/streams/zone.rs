//! The unsaturated zone beneath one reach: compartments side by side, which its leakage fills in turn.

use super::column::{Column, Medium};
use crate::flow::dual::Dual;
use crate::flow::step::TimeStep;
use crate::model::{Channel, Soil};

/// MODFLOW's suction beneath a bed: that of saturated soil, in the model's unit of length whatever it is, and the
/// drainable content at which it is taken in dry soil.
const ENTRY_SUCTION: f64 = 0.15;
const DRY_CONTENT: f64 = 0.01;

/// What a step knows of the zones. Both lists are by zone, and empty if there is none.
#[derive(Clone, Copy)]
pub enum Percolation<'a> {
    /// While it is being solved: their compartments at its start. One that no step has used yet has none.
    From(&'a [Vec<Column>]),
    /// Afterwards: the recharge that each gave. Their profiles would be too much to keep for every step.
    Gave(&'a [f64]),
}

#[derive(Debug)]
pub struct Zone {
    medium: Medium,
    /// That of the first compartment. The others start dry.
    initial_saturation: f64,
    /// By compartment, from the channel's middle outward.
    areas: Vec<f64>,
}

/// A reach's bed in one step, as its zone meets it.
pub struct Seepage {
    pub leakage: Dual,
    /// The bed's conductivity over its thickness.
    pub leakance: f64,
    /// From the stream's surface to the bottom of its bed.
    pub fall: Dual,
    /// From there to the water table, at the step's start and at its end.
    pub depth_before: f64,
    pub depth: Dual,
}

impl Zone {
    pub fn new(medium: Medium, soil: Soil, areas: Vec<f64>) -> Self {
        let lacking = (soil.saturated_content - soil.initial_content) / medium.drainable;
        Self { medium, initial_saturation: (1.0 - lacking).max(0.0), areas }
    }

    /// The most that it can take in.
    pub fn capacity(&self) -> f64 {
        self.medium.conductivity * self.areas.iter().sum::<f64>()
    }

    /// What the aquifer gets over a step, and the compartments at its end.
    pub fn pass(&self, before: &[Column], seepage: &Seepage, step: &TimeStep) -> (Dual, Vec<Column>) {
        let (medium, depth) = (&self.medium, seepage.depth.max(0.0));
        if step.steady {
            let settle = |flux: Dual| Column::uniform(medium, medium.saturation(flux.value), depth.value);
            return (seepage.leakage, self.fluxes(0.0, seepage).map(settle).collect());
        }
        let mut initial = Vec::new();
        if before.is_empty() {
            initial.push(Column::uniform(medium, self.initial_saturation, seepage.depth_before));
            initial.resize(self.areas.len(), Column::default());
        }
        let before = if before.is_empty() { &initial } else { before };
        let mut recharge = if depth.value > 0.0 { Dual::default() } else { seepage.leakage };
        let fluxes = self.fluxes(before[0].top_saturation(), seepage);
        let mut after = Vec::with_capacity(before.len());
        for ((column, flux), area) in before.iter().zip(fluxes).zip(&self.areas) {
            let (column, delivery) = column.after(medium, flux.value, step.length, depth.value);
            let amount =
                flux.through(delivery.amount, delivery.by_seepage) + depth.through(0.0, delivery.by_depth);
            recharge = recharge + amount * (area / step.length);
            after.push(column);
        }
        (recharge, after)
    }

    /// Each compartment takes what the bed passes with the suction of the first one's `saturation` beneath it,
    /// until the leakage runs out. If that would leave some over, they share it evenly.
    fn fluxes(&self, saturation: f64, seepage: &Seepage) -> impl Iterator<Item = Dual> {
        let Medium { conductivity, drainable, exponent, .. } = self.medium;
        let saturation = if saturation > 0.0 { saturation } else { DRY_CONTENT / drainable };
        let suction = ENTRY_SUCTION * saturation.powf(-1.0 / exponent);
        let mut left = if seepage.depth.value > 0.0 { seepage.leakage.max(0.0) } else { Dual::default() };
        let passed = ((seepage.fall + suction) * seepage.leakance).min(conductivity);
        let most = passed.max(left / self.areas.iter().sum::<f64>());
        self.areas.iter().map(move |&area| {
            let is_last = left.value <= most.value * area;
            let flux = if is_last { left / area } else { most };
            left = if is_last { Dual::default() } else { left - most * area };
            flux
        })
    }
}

/// The widths of the compartments beneath a channel, which is `width` wide if it is a rectangle. None is 0.
///
/// Each is the bed that an equal rise of the stream wets, by MODFLOW's measure: a level side does not count, and
/// a right bank counts its whole run as soon as its foot is wet.
pub fn compartment_widths(channel: &Channel, width: f64, count: usize) -> Vec<f64> {
    let Channel::EightPoint { offsets, elevations, .. } = channel else { return vec![width] };
    let [lowest, highest] =
        [f64::min, f64::max].map(|pick| elevations.iter().copied().fold(elevations[0], pick));
    let wetted = |compartments: usize| -> f64 {
        let level = lowest + (highest - lowest) * compartments as f64 / count as f64;
        let sides = offsets.windows(2).zip(elevations.windows(2)).map(|(across, up)| {
            let (run, height) = (across[1] - across[0], (up[1] - up[0]).abs());
            let rise = (level - up[0].min(up[1])).min(height);
            if rise > 0.0 { rise.hypot(if up[0] < up[1] { run } else { run * rise / height }) } else { 0.0 }
        });
        sides.sum()
    };
    if lowest == highest {
        return vec![offsets.windows(2).map(|across| (across[1] - across[0]).abs()).sum()];
    }
    (0..count).map(|index| wetted(index + 1) - wetted(index)).filter(|&width| width > 0.0).collect()
}
