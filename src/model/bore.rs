//! The bore of a multi-node well: where it is open to the aquifer, and what head is lost on the way in.

use serde::{Deserialize, Serialize};

use super::{Cell, FlowModel};

/// A well with a water level of its own. Its rate divides among its cells by their heads and conductances.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Bore {
    /// WELLID.
    pub name: String,
    pub openings: Openings,
    /// PPFLAG: whether water loses head as it converges on a screen that is shorter than its cell is thick.
    pub partial_penetration: bool,
}

/// From the top of the well down. All have the same kind of loss.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Openings {
    /// The bore may slant from one to the next.
    Cells(Vec<OpenCell>),
    /// Of a vertical bore through the column of `site`, whose layer is 0.
    Screens { site: Cell, screens: Vec<Screen> },
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct OpenCell {
    pub cell: Cell,
    pub loss: WellLoss,
    /// PP: the share of the cell's thickness that is screened. It counts only with partial penetration.
    pub penetration: f64,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Screen {
    pub top: f64,
    pub bottom: f64,
    pub loss: WellLoss,
}

/// LOSSTYPE: how the head in a bore differs from that of its cell.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum WellLoss {
    /// For a bore in one cell only.
    None,
    /// By radial flow through the aquifer.
    Thiem { radius: f64 },
    /// And through a ring of another conductivity.
    Skin { radius: f64, skin_radius: f64, skin_conductivity: f64 },
    /// By radial flow, and by `linear × flow + nonlinear × flow ^ power`.
    General { radius: f64, linear: f64, nonlinear: f64, power: f64 },
    /// SPECIFYcwc.
    Specified { conductance: f64 },
}

impl WellLoss {
    /// As MNW2 spells it.
    pub fn keyword(self) -> &'static str {
        match self {
            Self::None => "NONE",
            Self::Thiem { .. } => "THIEM",
            Self::Skin { .. } => "SKIN",
            Self::General { .. } => "GENERAL",
            Self::Specified { .. } => "SPECIFYCWC",
        }
    }

    /// Its numbers with MNW2's names for them, in MNW2's order.
    pub fn values(self) -> Vec<(&'static str, f64)> {
        match self {
            Self::None => Vec::new(),
            Self::Thiem { radius } => vec![("Rw", radius)],
            Self::Skin { radius, skin_radius, skin_conductivity } => {
                vec![("Rw", radius), ("Rskin", skin_radius), ("Kskin", skin_conductivity)]
            }
            Self::General { radius, linear, nonlinear, power } => {
                vec![("Rw", radius), ("B", linear), ("C", nonlinear), ("P", power)]
            }
            Self::Specified { conductance } => vec![("CWC", conductance)],
        }
    }

    pub fn radius(self) -> Option<f64> {
        match self {
            Self::Thiem { radius } | Self::Skin { radius, .. } | Self::General { radius, .. } => Some(radius),
            Self::None | Self::Specified { .. } => None,
        }
    }
}

impl Bore {
    /// The radius at each opening that has one.
    pub fn radii_mut(&mut self) -> Vec<&mut f64> {
        fn radius(loss: &mut WellLoss) -> Option<&mut f64> {
            match loss {
                WellLoss::Thiem { radius }
                | WellLoss::Skin { radius, .. }
                | WellLoss::General { radius, .. } => Some(radius),
                WellLoss::None | WellLoss::Specified { .. } => None,
            }
        }
        match &mut self.openings {
            Openings::Cells(cells) => cells.iter_mut().filter_map(|open| radius(&mut open.loss)).collect(),
            Openings::Screens { screens, .. } => {
                screens.iter_mut().filter_map(|screen| radius(&mut screen.loss)).collect()
            }
        }
    }

    /// A vertical bore with one screen, and no loss but that of radial flow.
    pub fn screened(name: impl Into<String>, site: Cell, [top, bottom]: [f64; 2], radius: f64) -> Self {
        let screens = vec![Screen { top, bottom, loss: WellLoss::Thiem { radius } }];
        let openings = Openings::Screens { site: Cell { layer: 0, ..site }, screens };
        Self { name: name.into(), openings, partial_penetration: false }
    }

    /// The cells that its data names, which place it on a map: those that are open, or the site of its screens.
    pub fn sites(&self) -> Vec<Cell> {
        match &self.openings {
            Openings::Cells(cells) => cells.iter().map(|open| open.cell).collect(),
            Openings::Screens { site, .. } => vec![*site],
        }
    }

    pub fn sites_mut(&mut self) -> Vec<&mut Cell> {
        match &mut self.openings {
            Openings::Cells(cells) => cells.iter_mut().map(|open| &mut open.cell).collect(),
            Openings::Screens { site, .. } => vec![site],
        }
    }

    /// The loss at each opening.
    pub fn losses(&self) -> Vec<WellLoss> {
        match &self.openings {
            Openings::Cells(cells) => cells.iter().map(|open| open.loss).collect(),
            Openings::Screens { screens, .. } => screens.iter().map(|screen| screen.loss).collect(),
        }
    }

    /// The cells to which it is open, active or not. Its sites must be in the grid.
    pub fn cells(&self, flow: &FlowModel) -> Vec<Cell> {
        let Openings::Screens { site, screens } = &self.openings else { return self.sites() };
        let FlowModel { aquifer, grid, .. } = flow.model_of(*site);
        let place = grid.plan_index(*site);
        let is_screened = |&layer: &usize| {
            let (top, bottom) = (aquifer.layer_top(layer).at(place), aquifer.layers[layer].bottom.at(place));
            screens.iter().any(|screen| screen.top.min(top) > screen.bottom.max(bottom))
        };
        (0..aquifer.layers.len()).filter(is_screened).map(|layer| Cell { layer, ..*site }).collect()
    }
}

/// One of the multi-node wells of a flow variable.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct ManagedBore {
    pub bore: Bore,
    /// RATIO. As in GWM, these shares are not divided by their sum.
    pub share: f64,
}
