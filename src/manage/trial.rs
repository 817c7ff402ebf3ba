//! One simulation of the managed wells, read in the problem's terms.

use std::fmt;
use std::sync::Arc;

use super::problem::Problem;
use crate::flow::{Failure, Run};
use crate::model::{Cell, Direction, FlowVariable, Quantity};

#[derive(Clone)]
pub(super) struct Trial {
    pub rates: Vec<f64>,
    pub run: Arc<Run>,
    /// None where a cell is dry.
    pub states: Vec<Option<f64>>,
    /// In realizations other than that of `run`: the first trouble, and the wells whose cells are dry.
    pub trouble_elsewhere: Option<Trouble>,
    pub dry_elsewhere: Vec<usize>,
}

/// Why a set of rates is of no use as a base or a perturbation.
#[derive(Clone, Debug)]
pub(super) enum Trouble {
    Flow(Failure),
    DryWell {
        name: String,
        cell: Cell,
        period: usize,
    },
    /// A bore of the well `name` cannot give its rate. It would be empty at the head `floor`, if it has water at all.
    DryBore {
        name: String,
        bore: String,
        cell: Cell,
        period: usize,
        floor: Option<f64>,
    },
    DryState {
        name: String,
        cell: Cell,
        period: usize,
    },
    /// No perturbation of this well changed any limit by enough digits.
    Imprecise {
        name: String,
        digits: usize,
    },
    /// Any of these in a realization, which `message` names.
    Elsewhere {
        message: String,
        place: Option<(Cell, usize)>,
    },
}

impl Trouble {
    /// Why a simulation of `rates` failed. The head in a pumped cell that has run out of water never settles.
    pub fn of(failure: Failure, problem: &Problem, rates: &[f64]) -> Self {
        let (Failure::NotConverged { cell, period, .. } | Failure::NoBoundary { cell, period }) = failure
        else {
            return Self::Flow(failure);
        };
        let can_dry = problem.project.flow.model_of(cell).aquifer.layers[cell.layer].kind.has_water_table();
        let draws_on_it = |&(well, &rate): &(&FlowVariable, &f64)| {
            rate > 0.0
                && well.direction == Direction::Withdrawal
                && well.periods.contains(&period)
                && well.cells.iter().any(|part| part.cell == cell)
        };
        match problem.wells().iter().zip(rates).find(draws_on_it).filter(|_| can_dry) {
            Some((well, _)) => Self::DryWell { name: well.name.clone(), cell, period },
            None => Self::Flow(failure),
        }
    }

    /// The cell at fault, and the period.
    pub fn place(&self) -> Option<(Cell, usize)> {
        match *self {
            Self::DryWell { cell, period, .. }
            | Self::DryState { cell, period, .. }
            | Self::Flow(Failure::NotConverged { cell, period, .. } | Failure::NoBoundary { cell, period }) => {
                Some((cell, period))
            }
            Self::Elsewhere { place, .. } => place,
            _ => None,
        }
    }

    pub fn is_cancelled(&self) -> bool {
        matches!(self, Self::Flow(Failure::Cancelled))
    }
}

impl From<Failure> for Trouble {
    fn from(failure: Failure) -> Self {
        Self::Flow(failure)
    }
}

impl fmt::Display for Trouble {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Flow(failure) => failure.fmt(f),
            Self::Elsewhere { message, .. } => f.write_str(message),
            Self::DryWell { name, cell, period } => write!(
                f,
                "the cell of well {name} ({cell}) goes dry in stress period {}. Lower the well's rate or \
                 maximum, or add a limit that keeps the head there above the cell's bottom",
                period + 1
            ),
            Self::DryBore { name, bore, cell, period, floor } => {
                write!(
                    f,
                    "the bore {bore} of well {name} ({cell}) runs dry in stress period {}. ",
                    period + 1
                )?;
                let above =
                    floor.map_or("the bottom of its lowest cell".to_owned(), |floor| floor.to_string());
                write!(
                    f,
                    "Lower the well's rate or maximum, open it deeper, or add a limit that keeps the head in it above {above}"
                )
            }
            Self::DryState { name, cell, period } => write!(
                f,
                "the cell of {name} ({cell}) is dry in stress period {}. Move it to a deeper layer, or limit \
                 the pumping near it",
                period + 1
            ),
            Self::Imprecise { name, digits } => write!(
                f,
                "no perturbation of well {name} gave a response with {digits} significant digits. Raise the \
                 perturbation (DELTA, DINIT, DMIN) or the retries (NPGNMX), or lower NSIGDIG or HCLOSE"
            ),
        }
    }
}

impl Trial {
    /// The first pumping well or state whose cell is dry.
    pub fn dryness(&self, problem: &Problem) -> Option<Trouble> {
        let mut pumping = (0..self.rates.len()).filter(|&well| self.rates[well] != 0.0);
        let own =
            || pumping.find_map(|well| self.dry_well(problem, well)).or_else(|| self.dry_state(problem));
        self.trouble_elsewhere.clone().or_else(own)
    }

    pub fn dry_well(&self, problem: &Problem, well: usize) -> Option<Trouble> {
        let well = &problem.wells()[well];
        let mut bores =
            well.periods.iter().flat_map(|&period| well.bores.iter().map(move |part| (&part.bore, period)));
        if let Some((bore, period)) = bores.find(|&(bore, period)| self.run.is_bore_dry(&bore.name, period)) {
            return self.dry_bore(problem, &bore.name, period);
        }
        let (cell, period) = (well.periods.iter())
            .flat_map(|&period| well.cells.iter().map(move |part| (part.cell, period)))
            .find(|&(cell, period)| self.run.is_dry(cell, period))?;
        Some(Trouble::DryWell { name: well.name.clone(), cell, period })
    }

    fn dry_bore(&self, problem: &Problem, name: &str, period: usize) -> Option<Trouble> {
        let (well, bore) = problem.management.find_bore(name)?;
        let (cell, floor) = (*bore.cells(&problem.project.flow).last()?, self.run.bore_floor(name, period));
        Some(Trouble::DryBore { name: well.name.clone(), bore: name.to_owned(), cell, period, floor })
    }

    fn dry_state(&self, problem: &Problem) -> Option<Trouble> {
        let state = self.states.iter().position(Option::is_none)?;
        if let [(Quantity::WellHead { bore, period }, _)] = problem.observations[state].terms.as_slice() {
            return self.dry_bore(problem, bore, *period);
        }
        let limits = &problem.management.limits;
        let name = match limits.get(state) {
            Some(limit) => format!("limit {}", limit.name),
            None => {
                format!("state variable {}", problem.management.state_variables[state - limits.len()].name)
            }
        };
        let heads = problem.observations[state].terms.iter().filter_map(|(quantity, _)| match *quantity {
            Quantity::Head { cell, period } => Some((cell, period)),
            _ => None,
        });
        // If neither is dry here, one is at the reference rates or was never wet.
        let (cell, period) = heads.min_by_key(|&(cell, period)| !self.run.is_dry(cell, period))?;
        Some(Trouble::DryState { name, cell, period })
    }
}
