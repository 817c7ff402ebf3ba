//! The flow between two grids, through a ghost node.
//!
//! A coarse cell's centre is not in line with the fine cells beside it. The ghost node is the point in the coarse
//! cell that is, and its head follows from the flows between that cell and its neighbours.

use super::link::{Conductance, LinkFlow};

/// A number that may follow the depth of water in a cell.
#[derive(Clone, Copy, Debug)]
pub enum ByDepth {
    Constant(f64),
    Times { weight: f64, bottom: f64 },
    Over { weight: f64, bottom: f64 },
}

impl ByDepth {
    /// The number and its derivative by the head. None if there is no water.
    fn at(self, head: f64) -> Option<(f64, f64)> {
        match self {
            Self::Constant(value) => Some((value, 0.0)),
            Self::Times { weight, bottom } => (head > bottom).then_some((weight * (head - bottom), weight)),
            Self::Over { weight, bottom } => {
                let depth = head - bottom;
                (depth > 0.0).then_some((weight / depth, -weight / (depth * depth)))
            }
        }
    }
}

#[derive(Debug)]
pub struct GhostLink {
    /// The coarse node and the fine one.
    pub ends: [usize; 2],
    /// From each of their centres to the face.
    pub resistances: [ByDepth; 2],
    /// Of anything that lies between the two cells.
    pub fixed_resistance: f64,
    /// At most one for each direction along the face.
    pub offsets: [Option<Offset>; 2],
}

/// The ghost node's distance from the coarse cell's centre, towards one neighbour.
#[derive(Debug)]
pub struct Offset {
    pub neighbour: usize,
    /// Between the coarse node and the neighbour, in that order unless it `is_reversed`.
    pub conductance: Conductance,
    pub is_reversed: bool,
    /// Turns the flow to the neighbour into the fall of head over that distance.
    pub resistance: ByDepth,
}

/// The flow from the coarse node to the fine one.
pub struct GhostFlow {
    pub flow: f64,
    /// By the heads of the two ends.
    pub slopes: [f64; 2],
    /// By the head of each offset's neighbour.
    pub side_slopes: [f64; 2],
}

impl GhostLink {
    /// None if it is dry. Unless `is_exact`, the slopes hold every conductance at its present value.
    pub fn flow(&self, heads: &[f64], is_exact: bool) -> Option<GhostFlow> {
        let [coarse, fine] = self.ends.map(|node| heads[node]);
        if coarse.is_nan() || fine.is_nan() {
            return None;
        }
        let resistances = [self.resistances[0].at(coarse)?, self.resistances[1].at(fine)?];
        let conductance = 1.0 / (resistances[0].0 + resistances[1].0 + self.fixed_resistance);
        let (mut drop, mut by_coarse, mut side_slopes) = (coarse - fine, 1.0, [0.0; 2]);
        for (offset, side_slope) in self.offsets.iter().zip(&mut side_slopes) {
            let fall =
                offset.as_ref().and_then(|offset| offset.fall([coarse, heads[offset.neighbour]], is_exact));
            if let Some((fall, slopes)) = fall {
                (drop, by_coarse, *side_slope) =
                    (drop - fall, by_coarse - slopes[0], -conductance * slopes[1]);
            }
        }
        let flow = conductance * drop;
        let losses = resistances.map(|(_, rise)| if is_exact { flow * rise } else { 0.0 });
        let slopes = [conductance * (by_coarse - losses[0]), -conductance * (1.0 + losses[1])];
        Some(GhostFlow { flow, slopes, side_slopes })
    }

    /// The pairs of nodes that need entries in the matrix though no water passes: each end with each neighbour.
    pub fn side_links(&self) -> impl Iterator<Item = [usize; 2]> {
        self.offsets.iter().flatten().flat_map(|offset| self.ends.map(|end| [end, offset.neighbour]))
    }
}

impl Offset {
    /// The fall of head, and its slopes by the `heads` of the coarse node and the neighbour.
    fn fall(&self, heads: [f64; 2], is_exact: bool) -> Option<(f64, [f64; 2])> {
        let (resistance, rise) = self.resistance.at(heads[0]).filter(|_| !heads[1].is_nan())?;
        let LinkFlow { flow, conductance, slopes } = if self.is_reversed {
            let back = self.conductance.link_flow([heads[1], heads[0]]);
            LinkFlow { flow: -back.flow, slopes: [-back.slopes[1], -back.slopes[0]], ..back }
        } else {
            self.conductance.link_flow(heads)
        };
        let exact = [resistance * slopes[0] + rise * flow, resistance * slopes[1]];
        let held = [resistance * conductance, -resistance * conductance];
        Some((resistance * flow, if is_exact { exact } else { held }))
    }
}
