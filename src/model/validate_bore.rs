//! Checks of a bore, whether a package or a flow variable has it.

use std::mem::discriminant;

use super::{Bore, Cell, CellStatus, FlowModel, LARGEST_VALUE, Openings, Screen, Severity, WellLoss};

/// The most characters of WELLID.
const LONGEST_NAME: usize = 20;
const INACTIVE: &str = "is open only to inactive cells, so it yields nothing";

pub(super) struct BoreFault {
    pub severity: Severity,
    pub cell: Option<Cell>,
    /// It can be simulated, but yields nothing.
    pub is_useless: bool,
    /// It follows the bore's name and the cell.
    pub text: &'static str,
}

impl Bore {
    /// Whether it can be simulated in a valid model.
    pub fn is_sound(&self, flow: &FlowModel) -> bool {
        self.errors(flow).is_empty()
    }

    pub(super) fn faults(&self, flow: &FlowModel) -> Vec<BoreFault> {
        let errors = self.errors(flow);
        let (severity, found) = if errors.is_empty() {
            (Severity::Warning, self.doubts(flow))
        } else {
            (Severity::Error, errors)
        };
        found
            .into_iter()
            .map(|(cell, text)| BoreFault { severity, cell, is_useless: text == INACTIVE, text })
            .collect()
    }

    fn errors(&self, flow: &FlowModel) -> Vec<(Option<Cell>, &'static str)> {
        let (losses, mut found) = (self.losses(), Vec::new());
        let mut require = |holds: bool, fault| found.extend((!holds).then_some((None, fault)));
        let is_plain =
            !self.name.contains(|character: char| character.is_control() || "'\"".contains(character));
        require(
            !self.name.trim().is_empty() && self.name.len() <= LONGEST_NAME && is_plain,
            "needs a name of up to 20 plain characters, without quotation marks",
        );
        require(!losses.is_empty(), "needs an open cell or a screen");
        require(
            losses.iter().all(|loss| discriminant(loss) == discriminant(&losses[0])),
            "must have one kind of loss (LOSSTYPE) at all its openings",
        );
        losses.iter().filter_map(|&loss| loss_fault(loss)).for_each(|fault| require(false, fault));
        let sites = self.sites();
        require(sites.iter().all(|cell| cell.model == sites[0].model), "must have all its cells in one grid");
        let has_no_loss = losses.contains(&WellLoss::None);
        match &self.openings {
            Openings::Cells(cells) => {
                require(
                    !has_no_loss || cells.len() == 1,
                    "needs a loss (LOSSTYPE), since it has several cells",
                );
                require(
                    cells.iter().all(|open| (0.0..LARGEST_VALUE).contains(&open.penetration)),
                    "must have a penetration (PP) from 0 to 1",
                );
            }
            Openings::Screens { screens, .. } => {
                require(!has_no_loss, "needs a loss (LOSSTYPE), since it has screens");
                let is_sound =
                    |&Screen { top, bottom, .. }| top > bottom && top.abs().max(bottom.abs()) < LARGEST_VALUE;
                require(screens.iter().all(is_sound), "has a screen whose top is not above its bottom");
                require(
                    screens.is_sorted_by(|upper, lower| upper.bottom >= lower.top),
                    "must have its screens in order from the top down, with no overlap",
                );
            }
        }
        let outside = self.sites().into_iter().filter(|&cell| !flow.contains(cell));
        found.extend(outside.map(|cell| (Some(cell), "is outside the grid")));
        if found.is_empty() && self.cells(flow).is_empty() {
            found.push((
                self.sites().first().copied(),
                "has no screen within the model's layers: check its elevations",
            ));
        }
        found.dedup();
        found
    }

    fn doubts(&self, flow: &FlowModel) -> Vec<(Option<Cell>, &'static str)> {
        let radius = self.losses().iter().filter_map(|loss| loss.radius()).fold(0.0, f64::max);
        let cells = self.cells(flow);
        let in_use = |&cell: &Cell| {
            let model = flow.model_of(cell);
            model.aquifer.may_hold_water(cell.layer, model.grid.plan_index(cell))
        };
        if !cells.iter().any(in_use) {
            return vec![(cells.first().copied(), INACTIVE)];
        }
        let doubt = |cell: Cell| match flow.status(cell) {
            CellStatus::ConstantHead => {
                Some((Some(cell), "is open to a constant-head cell, which MNW2 does not allow for"))
            }
            _ if radius >= flow.equivalent_radius(cell) => Some((
                Some(cell),
                "is closed there, as in MODFLOW, since its radius is more than about a fifth of the cell's width: use a \
                 smaller radius, or give its conductance",
            )),
            _ => None,
        };
        cells.into_iter().filter(in_use).filter_map(doubt).collect()
    }
}

fn loss_fault(loss: WellLoss) -> Option<&'static str> {
    if !loss.values().iter().all(|(_, value)| value.abs() < LARGEST_VALUE) {
        return Some("has a value that is not a number, or is past 1e40");
    }
    match loss {
        _ if loss.radius().is_some_and(|radius| radius <= 0.0) => Some("must have a radius (Rw) above 0"),
        WellLoss::Skin { skin_radius, skin_conductivity, .. }
            if skin_radius.min(skin_conductivity) <= 0.0 =>
        {
            Some("must have a skin whose radius (Rskin) and conductivity (Kskin) are above 0")
        }
        WellLoss::General { nonlinear, .. } if nonlinear < 0.0 => Some("has a negative nonlinear loss (C)"),
        WellLoss::General { nonlinear, power, .. }
            if !(1.0..=3.5).contains(&power) && (nonlinear, power) != (0.0, 0.0) =>
        {
            Some("must have a power (P) from 1 to 3.5")
        }
        WellLoss::Specified { conductance } if conductance < 0.0 => Some("has a negative conductance (CWC)"),
        _ => None,
    }
}
