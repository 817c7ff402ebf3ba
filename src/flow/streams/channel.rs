//! How a channel's flow and width follow from its depth.

use crate::flow::dual::Dual;

#[derive(Clone, Copy)]
pub enum Rating<'a> {
    /// The depth is given, whatever the flow.
    Fixed {
        depth: f64,
        width: f64,
    },
    /// Manning's equation for a wide rectangle. The conveyance is the flow at unit depth.
    Rectangular {
        conveyance: f64,
        width: f64,
    },
    /// Manning's equation for the two banks and the channel between. Their factors are `C √S / n`.
    EightPoint {
        channel_factor: f64,
        bank_factor: f64,
        offsets: &'a [f64; 8],
        elevations: &'a [f64; 8],
    },
    /// Depth and width are each a coefficient times a power of the flow.
    PowerLaw {
        depth: (f64, f64),
        width: (f64, f64),
    },
    Table {
        flows: &'a [f64],
        depths: &'a [f64],
        widths: &'a [f64],
    },
}

#[derive(Clone, Copy, Default)]
pub struct Section {
    pub flow: Dual,
    pub width: Dual,
    pub wetted_perimeter: Dual,
}

impl Section {
    fn wide(flow: Dual, width: Dual) -> Self {
        Self { flow, width, wetted_perimeter: width }
    }
}

impl Rating<'_> {
    pub fn section(&self, depth: Dual) -> Section {
        match *self {
            Self::Fixed { width, .. } => Section::wide(Dual::default(), width.into()),
            Self::Rectangular { conveyance, width } => {
                Section::wide(depth.powf(5.0 / 3.0) * conveyance, width.into())
            }
            Self::EightPoint { channel_factor, bank_factor, offsets, elevations } => {
                let parts = [(0..2, bank_factor), (2..5, channel_factor), (5..7, bank_factor)];
                parts.into_iter().fold(Section::default(), |sum, (sides, factor)| {
                    let points = sides.start..=sides.end;
                    let part = polygon(&offsets[points.clone()], &elevations[points], depth, factor);
                    let wetted_perimeter = sum.wetted_perimeter + part.wetted_perimeter;
                    Section { flow: sum.flow + part.flow, width: sum.width + part.width, wetted_perimeter }
                })
            }
            Self::PowerLaw { depth: (coefficient, exponent), width } => {
                let flow = (depth / coefficient).powf(1.0 / exponent);
                Section::wide(flow, flow.powf(width.1) * width.0)
            }
            Self::Table { flows, depths, widths } => {
                Section::wide(interpolate(depths, flows, depth), interpolate(depths, widths, depth))
            }
        }
    }

    /// Where to start looking for the depth that carries `flow`.
    pub fn rough_depth(&self, flow: f64) -> f64 {
        match *self {
            Self::Rectangular { conveyance, .. } if flow > 0.0 => (flow / conveyance).powf(0.6),
            _ => 1.0,
        }
    }
}

fn polygon(offsets: &[f64], elevations: &[f64], level: Dual, factor: f64) -> Section {
    let [mut area, mut width, mut wetted_perimeter] = [Dual::default(); 3];
    for (across, up) in offsets.windows(2).zip(elevations.windows(2)) {
        let (run, low, high) = ((across[1] - across[0]).abs(), up[0].min(up[1]), up[0].max(up[1]));
        if level.value <= low {
            continue;
        }
        let wet = if level.value > high { Dual::from(1.0) } else { (level - low) / (high - low) };
        area = area + wet * run * ((level - low) + (level - high).max(0.0)) * 0.5;
        width = width + wet * run;
        wetted_perimeter = wetted_perimeter + wet * run.hypot(high - low);
    }
    if wetted_perimeter.value == 0.0 {
        return Section::default();
    }
    Section { flow: area * (area / wetted_perimeter).powf(2.0 / 3.0) * factor, width, wetted_perimeter }
}

/// Straight from the origin to the first point, and straight in the logarithms from there on.
fn interpolate(depths: &[f64], values: &[f64], depth: Dual) -> Dual {
    if depth.value <= depths[0] || depths.len() < 2 {
        return depth * (values[0] / depths[0]);
    }
    let low = depths[1..depths.len() - 1].partition_point(|&knot| knot < depth.value);
    let exponent = (values[low + 1] / values[low]).ln() / (depths[low + 1] / depths[low]).ln();
    (depth / depths[low]).powf(exponent) * values[low]
}
