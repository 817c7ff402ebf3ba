//! Where and when a variable or a limit acts.

use crate::model::{Bore, Cell, Item, Management, Measure, Project, Quantity, ReachId};

/// Everything counts from 0.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Location {
    /// For a difference or a gradient, the higher and then the lower; for a reach, the one beneath it.
    pub cells: Vec<Cell>,
    /// The names of its multi-node wells, whose cells are those that it has.
    pub bores: Vec<String>,
    pub reach: Option<ReachId>,
    pub periods: Vec<usize>,
}

impl Location {
    /// Nowhere and never for a binary variable or a sum.
    pub fn of(project: &Project, item: Item) -> Self {
        let management = &project.management;
        let (mut cells, reach, periods) = match item {
            Item::FlowVariable(index) => {
                let well = &management.flow_variables[index];
                (well.cells.iter().map(|part| part.cell).collect::<Vec<_>>(), None, well.periods.clone())
            }
            Item::ExternalVariable(index) => {
                (Vec::new(), None, management.external_variables[index].periods.clone())
            }
            Item::Limit(index) => {
                let limit = &management.limits[index];
                (limit.measure.cells(), limit.measure.reach(), vec![limit.period])
            }
            Item::StateVariable(index) => {
                let quantity = &management.state_variables[index].quantity;
                let (cells, reach) = match quantity {
                    Quantity::Head { cell, .. } => (vec![*cell], None),
                    Quantity::Streamflow { reach, .. } | Quantity::Leakage { reach, .. } => {
                        (Vec::new(), Some(*reach))
                    }
                    Quantity::DrainFlow { drains, .. } | Quantity::DrainVolume { drains, .. } => {
                        (drains.iter().map(|drain| drain.cell).collect(), None)
                    }
                    Quantity::Discharge { cells, .. } => (cells.to_vec(), None),
                    Quantity::WellHead { .. } | Quantity::StorageChange { .. } => (Vec::new(), None),
                };
                (cells, reach, quantity.periods().collect())
            }
            Item::BinaryVariable(_) | Item::Sum(_) => return Self::default(),
        };
        if let (Some(reach), Some(streams), Some(&period)) = (
            reach,
            reach.and_then(|reach| project.flow.model(reach.model)?.boundaries.streams()),
            periods.first(),
        ) {
            let found = streams
                .reach_cells(period)
                .into_iter()
                .find(|entry| entry.0 == ReachId { model: 0, ..reach });
            cells.extend(found.map(|(_, cell)| Cell { model: reach.model, ..cell }));
        }
        let bores = bores(management, item);
        cells.extend(
            bores
                .iter()
                .filter(|bore| bore.is_sound(&project.flow))
                .flat_map(|bore| bore.cells(&project.flow)),
        );
        Self { cells, bores: bores.iter().map(|bore| bore.name.clone()).collect(), reach, periods }
    }
}

fn bores(management: &Management, item: Item) -> Vec<&Bore> {
    let name = match item {
        Item::FlowVariable(index) => {
            return management.flow_variables[index].bores.iter().map(|part| &part.bore).collect();
        }
        Item::Limit(index) if let Measure::WellHead { bore } = &management.limits[index].measure => bore,
        Item::StateVariable(index)
            if let Quantity::WellHead { bore, .. } = &management.state_variables[index].quantity =>
        {
            bore
        }
        _ => return Vec::new(),
    };
    management.find_bore(name).map(|(_, bore)| bore).into_iter().collect()
}
