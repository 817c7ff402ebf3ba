//! The cells of wells, external variables and the objective.

use gwm::model::{
    BinaryVariable, Direction, ExternalKind, ExternalVariable, FlowModel, FlowVariable, Item, Management,
    Project, Weighting, WellCell,
};

use super::places::{coordinate_view, coordinates, type_coordinate};
use super::{Attribute, CellView, Input, TableKind, YES_OR_NO};
use crate::editor::draft::Draft;

use crate::editor::parse::{self, Choice, Domain};
use crate::editor::{Checked, names};
use crate::wording::Unit;

const DIRECTIONS: &[Choice<Direction>] =
    &[(Direction::Withdrawal, "withdrawal", &[]), (Direction::Injection, "injection", &[])];

const EXTERNAL_KINDS: &[Choice<ExternalKind>] = &[
    (ExternalKind::Import, "import", &[]),
    (ExternalKind::Export, "export", &[]),
    (ExternalKind::Head, "head", &["hd"]),
    (ExternalKind::Streamflow, "streamflow", &["sf"]),
    (ExternalKind::Storage, "storage", &["st"]),
    (ExternalKind::Drain, "drain", &[]),
    (ExternalKind::General, "general", &["gn"]),
];

/// The binary variable that switches a well.
fn switch_of(problem: &Management, well: usize) -> Option<usize> {
    let name = &problem.flow_variables[well].name;
    problem.binary_variables.iter().position(|binary| binary.members.contains(name))
}

fn switches_one_well(problem: &Management, binary: &BinaryVariable, variable: usize) -> bool {
    let (all, mut periods) = (&problem.flow_variables, Vec::new());
    let is_part =
        |other: &&FlowVariable| other.stands_like(&all[variable]) && binary.members.contains(&other.name);
    let takes_turns = |other: &&FlowVariable| {
        let is_apart = other.periods.iter().all(|period| !periods.contains(period));
        periods.extend_from_slice(&other.periods);
        is_apart
    };
    binary.members.len() == 1
        || all.iter().filter(is_part).filter(takes_turns).count() == binary.members.len()
}

pub(super) fn well_view(project: &Project, index: usize, attribute: Attribute) -> Option<CellView> {
    let problem = &project.management;
    let well = &problem.flow_variables[index];
    Some(match attribute {
        Attribute::Kind => CellView::choice(well.direction, DIRECTIONS),
        Attribute::Periods => CellView::new(Input::Text, parse::periods_text(&well.periods)),
        Attribute::Available => CellView::choice(well.available, YES_OR_NO),
        Attribute::ReferenceRate => CellView::amount(well.reference_rate, &Unit::rate(project)),
        Attribute::BaseRate => {
            CellView::optional(well.base_rate.map(|rate| Unit::rate(project).editable(rate)))
        }
        Attribute::Cells => CellView::new(Input::Text, cells_text(&project.flow, &well.cells)),
        Attribute::BuildCost => match switch_of(problem, index).map(|index| &problem.binary_variables[index])
        {
            Some(shared) if !switches_one_well(problem, shared, index) => {
                CellView::new(Input::ReadOnly, format!("in {}", shared.name))
            }
            own => CellView::optional(own.map(|binary| binary.cost)),
        },
        _ => coordinate_view(well.cells.first()?.cell, attribute)?,
    })
}

fn cells_text(flow: &FlowModel, cells: &[WellCell]) -> String {
    let part_text = |WellCell { cell, share }: &WellCell| {
        let place = coordinates(flow).into_iter().filter_map(|attribute| coordinate_view(*cell, attribute));
        place.map(|view| view.text + " ").collect::<String>() + &parse::number_text(*share)
    };
    if cells.len() == 1 { String::new() } else { cells.iter().map(part_text).collect::<Vec<_>>().join("; ") }
}

fn parse_cells(flow: &FlowModel, text: &str) -> Checked<Vec<WellCell>> {
    let attributes = coordinates(flow);
    let part = |text: &str| {
        let words: Vec<&str> = text.split_whitespace().collect();
        let Some((share, place)) = words.split_last().filter(|(_, place)| place.len() == attributes.len())
        else {
            let columns = attributes.iter().filter_map(|&attribute| TableKind::Wells.column(attribute));
            let names: Vec<String> = columns.map(|column| column.heading.to_lowercase()).collect();
            let example = match attributes.len() {
                2 => "1 94 0.6; 2 94 0.4",
                3 => "1 7 14 0.6; 2 7 14 0.4",
                _ => "2 1 7 14 0.6; 2 2 7 14 0.4",
            };
            return Err(format!("Give {} and share of each cell: {example}.", names.join(", ")));
        };
        let mut cell = flow.grid.cell(0);
        for (&attribute, text) in attributes.iter().zip(place) {
            type_coordinate(flow, &mut cell, attribute, text)?;
        }
        Ok(WellCell { cell, share: parse::number(share, Domain::NotZero)? })
    };
    text.trim_end_matches(';').split(';').map(part).collect()
}

pub(super) fn external_view(external: &ExternalVariable, attribute: Attribute) -> Option<CellView> {
    match attribute {
        Attribute::Kind => Some(CellView::choice(external.kind, EXTERNAL_KINDS)),
        Attribute::Periods => Some(CellView::new(Input::Text, parse::periods_text(&external.periods))),
        _ => None,
    }
}

pub(super) fn objective_view(project: &Project, item: Item, attribute: Attribute) -> Option<CellView> {
    let problem = &project.management;
    let (role, periods) = match item {
        Item::FlowVariable(index) => ("well", problem.flow_variables[index].periods.clone()),
        Item::ExternalVariable(index) => ("external", problem.external_variables[index].periods.clone()),
        Item::StateVariable(index) => {
            let (first, last) = problem.state_variables[index].quantity.periods().into_inner();
            ("state", (first..=last.min(project.flow.periods.len())).collect())
        }
        _ => ("binary", Vec::new()),
    };
    if attribute == Attribute::Role {
        return Some(CellView::new(Input::ReadOnly, role));
    }
    let is_weighted = match problem.objective.weighting {
        Weighting::All => !matches!(item, Item::BinaryVariable(_)),
        Weighting::FlowVariables => matches!(item, Item::FlowVariable(_)),
        Weighting::None => false,
    };
    let duration = periods
        .iter()
        .filter_map(|&period| project.flow.periods.get(period))
        .map(|period| period.length)
        .sum();
    is_weighted.then(|| CellView::new(Input::ReadOnly, parse::number_text(duration)))
}

fn optional(text: &str, domain: Domain) -> Checked<Option<f64>> {
    (!text.is_empty()).then(|| parse::number(text, domain)).transpose()
}

impl Draft {
    pub(super) fn type_well(&mut self, index: usize, attribute: Attribute, text: &str) -> Checked {
        let unit = Unit::rate(&self.project);
        let rate = || (!text.is_empty()).then(|| parse::amount(text, &unit, Domain::NotNegative)).transpose();
        let (flow, well) = (&self.project.flow, &mut self.project.management.flow_variables[index]);
        match attribute {
            Attribute::Kind => well.direction = parse::choice(text, DIRECTIONS)?,
            Attribute::Periods => well.periods = parse::periods(text, flow.periods.len())?,
            Attribute::Available => well.available = parse::choice(text, YES_OR_NO)?,
            Attribute::ReferenceRate => well.reference_rate = rate()?.unwrap_or(0.0),
            Attribute::BaseRate => well.base_rate = rate()?,
            Attribute::BuildCost => self.set_build_cost(index, optional(text, Domain::Any)?),
            _ if well.cells.is_empty() => return Err("The well has no cell.".to_owned()),
            Attribute::Cells if text.is_empty() => {
                well.cells = vec![WellCell { share: 1.0, ..well.cells[0] }]
            }
            Attribute::Cells => well.cells = parse_cells(flow, text)?,
            _ => type_coordinate(flow, &mut well.cells[0].cell, attribute, text)?,
        }
        Ok(())
    }

    fn set_build_cost(&mut self, well: usize, cost: Option<f64>) {
        let problem = self.problem();
        match (switch_of(problem, well), cost) {
            (Some(binary), Some(cost)) => problem.binary_variables[binary].cost = cost,
            (Some(binary), None) => {
                let (item, switch) = (Item::BinaryVariable(binary), &mut problem.binary_variables[binary]);
                if problem.sums.iter().flat_map(|sum| &sum.terms).any(|term| term.variable == switch.name) {
                    switch.cost = 0.0;
                    self.note("Kept at no cost, since a sum counts it", [item]);
                } else {
                    self.delete_because(&[item], "with the build cost");
                }
            }
            (None, Some(cost)) => {
                // A well is built once, for all of its periods.
                let whole = problem.wells().into_iter().find(|whole| whole.variables.contains(&well));
                let free = whole
                    .iter()
                    .flat_map(|whole| &whole.variables)
                    .filter(|&&index| switch_of(problem, index).is_none());
                let members = free.map(|&index| problem.flow_variables[index].name.clone()).collect();
                let name = names::numbered(problem, "BV");
                let item = Item::BinaryVariable(problem.binary_variables.len());
                problem.binary_variables.push(BinaryVariable { name, members, cost });
                let what = if problem.sums.is_empty() { "Added" } else { "Added, and in no sum yet" };
                self.note(what, [item]);
            }
            (None, None) => {}
        }
    }

    pub(super) fn type_external(&mut self, index: usize, attribute: Attribute, text: &str) -> Checked {
        let (flow, external) = (&self.project.flow, &mut self.project.management.external_variables[index]);
        match attribute {
            Attribute::Kind => external.kind = parse::choice(text, EXTERNAL_KINDS)?,
            _ => external.periods = parse::periods(text, flow.periods.len())?,
        }
        Ok(())
    }
}
