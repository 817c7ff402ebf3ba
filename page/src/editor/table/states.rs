//! The cells of state variables.

use gwm::model::{Cell, Drain, DrainId, FlowModel, Project, Quantity};

use super::limits::{reach_view, typed_reach};
use super::places::{coordinate_view, type_coordinate};
use super::{Attribute, CellView, Input};
use crate::editor::Checked;
use crate::editor::bores::{labelled_bore, likely_bore};
use crate::editor::draft::Draft;
use crate::editor::items::set_quantity_periods;
use crate::editor::parse::{self, Choice};
use crate::plan::reaches;
use crate::wording;

#[derive(Clone, Copy, PartialEq)]
enum Kind {
    Head,
    WellLevel,
    Streamflow,
    Leakage,
    StorageChange,
    DrainFlow,
    DrainVolume,
}

const KINDS: &[Choice<Kind>] = &[
    (Kind::Head, "head", &[]),
    (Kind::WellLevel, "level in well", &["head in well"]),
    (Kind::Streamflow, "streamflow", &[]),
    (Kind::Leakage, "leakage", &[]),
    (Kind::StorageChange, "storage change", &[]),
    (Kind::DrainFlow, "drain flow", &[]),
    (Kind::DrainVolume, "drain volume", &[]),
];

fn kind_of(quantity: &Quantity) -> Kind {
    match quantity {
        Quantity::Head { .. } => Kind::Head,
        Quantity::WellHead { .. } => Kind::WellLevel,
        Quantity::Streamflow { .. } => Kind::Streamflow,
        Quantity::Leakage { .. } => Kind::Leakage,
        Quantity::StorageChange { .. } => Kind::StorageChange,
        Quantity::DrainFlow { .. } | Quantity::Discharge { .. } => Kind::DrainFlow,
        Quantity::DrainVolume { .. } => Kind::DrainVolume,
    }
}

pub(super) fn view(quantity: &Quantity, attribute: Attribute) -> Option<CellView> {
    let note = |text: String| Some(CellView::new(Input::ReadOnly, text));
    match (attribute, quantity) {
        (Attribute::Kind, _) => Some(CellView::choice(kind_of(quantity), KINDS)),
        (Attribute::Periods, _) => {
            let (first, last) = quantity.periods().into_inner();
            let [first, last] = [first, last].map(|period| period.saturating_add(1));
            Some(CellView::new(
                Input::Text,
                if first == last { first.to_string() } else { format!("{first}-{last}") },
            ))
        }
        (Attribute::Description, Quantity::StorageChange { zone, .. }) => note(match zone {
            Some(zone) => format!("a zone in {}", wording::count(zone.len(), "layer")),
            None => "the whole model".to_owned(),
        }),
        (_, Quantity::WellHead { .. } | Quantity::StorageChange { .. } | Quantity::Discharge { .. }) => None,
        (_, Quantity::Head { cell, .. }) => coordinate_view(*cell, attribute),
        (_, Quantity::Streamflow { reach, .. } | Quantity::Leakage { reach, .. }) => {
            reach_view(*reach, attribute)
        }
        (_, Quantity::DrainFlow { drains, .. } | Quantity::DrainVolume { drains, .. }) => match attribute {
            Attribute::Description => note(wording::count(drains.len(), "drain")),
            _ => coordinate_view(drains.first()?.cell, attribute),
        },
    }
}

/// A quantity of another kind, at the same place and time as far as it can be.
fn converted(project: &Project, old: &Quantity, kind: Kind) -> Checked<Quantity> {
    let flow = &project.flow;
    let (first_period, period) = old.periods().into_inner();
    let reach = || match old {
        Quantity::Streamflow { reach, .. } | Quantity::Leakage { reach, .. } => Ok(*reach),
        _ => reaches(flow, period).last().map(|&(id, _)| id).ok_or("The model has no stream in this period."),
    };
    let drains = || match old {
        Quantity::DrainFlow { drains, .. } | Quantity::DrainVolume { drains, .. } => Ok(drains.clone()),
        _ => (flow.models().enumerate())
            .find_map(|(model, own)| Some((model, own.boundaries.entries::<Drain>(period).next()?)))
            .map(|(model, drain)| vec![DrainId { cell: Cell { model, ..drain.cell }, tag: drain.tag }])
            .ok_or("The model has no drain in this period."),
    };
    Ok(match kind {
        Kind::Head => Quantity::Head { cell: super::rows::central_site(flow, 0, 0)?, period },
        Kind::WellLevel => Quantity::WellHead { bore: likely_bore(&project.management, None)?, period },
        Kind::Streamflow => Quantity::Streamflow { reach: reach()?, period },
        Kind::Leakage => Quantity::Leakage { reach: reach()?, period },
        Kind::StorageChange => Quantity::StorageChange { zone: None, first_period, last_period: period },
        Kind::DrainFlow => Quantity::DrainFlow { drains: drains()?, period },
        Kind::DrainVolume => Quantity::DrainVolume { drains: drains()?, first_period, last_period: period },
    })
}

fn type_periods(flow: &FlowModel, quantity: &mut Quantity, text: &str) -> Checked {
    let periods = parse::periods(text, flow.periods.len())?;
    let (first, last) = (periods[0], periods[periods.len() - 1]);
    if first != last && !matches!(kind_of(quantity), Kind::StorageChange | Kind::DrainVolume) {
        return Err("This is measured at the end of one period.".to_owned());
    }
    if last - first + 1 != periods.len() {
        return Err("The periods must follow one another, as in 2-5.".to_owned());
    }
    set_quantity_periods(quantity, first, last);
    Ok(())
}

impl Draft {
    pub(super) fn type_state(&mut self, index: usize, attribute: Attribute, text: &str) -> Checked {
        let mut changed = self.project.management.state_variables[index].quantity.clone();
        let (flow, quantity) = (&self.project.flow, &mut changed);
        match (attribute, &mut *quantity) {
            (Attribute::Kind, _) => {
                let kind = parse::choice(text, KINDS)?;
                if kind != kind_of(quantity) {
                    *quantity = converted(&self.project, quantity, kind)?;
                }
            }
            (Attribute::Periods, _) => type_periods(flow, quantity, text)?,
            (_, Quantity::Head { cell, .. }) => type_coordinate(flow, cell, attribute, text)?,
            (_, Quantity::Streamflow { reach, period } | Quantity::Leakage { reach, period }) => {
                *reach = typed_reach(flow, *period, *reach, attribute, text)?;
            }
            (_, Quantity::DrainFlow { drains, .. } | Quantity::DrainVolume { drains, .. }) => {
                type_coordinate(flow, &mut drains[0].cell, attribute, text)?;
                drains[0].tag = None;
            }
            (_, Quantity::WellHead { bore, .. }) => *bore = labelled_bore(&self.project.management, text)?,
            (_, Quantity::StorageChange { .. } | Quantity::Discharge { .. }) => {}
        }
        self.problem().state_variables[index].quantity = changed;
        Ok(())
    }
}
