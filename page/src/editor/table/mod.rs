//! The management problem as tables of text: what each cell shows, and what typing in it does.

mod areas;
mod bores;
mod clipboard;
mod columns;
mod entering;
mod layout;
mod limits;
mod method;
mod pasted;
mod places;
mod positions;
mod rows;
mod schedule;
mod schedule_paste;
mod states;
mod terms;
mod variables;
mod whole_wells;

pub use columns::{Attribute, Column, TableKind};
pub use layout::{Block, Layout};
pub use schedule::{Reading, Total};

use gwm::model::{Item, Project, RateUnit};

use super::bores::bore_label;
use super::draft::Draft;
use super::parse::{self, Choice, Domain};
use super::{Checked, Knob, item_name};
use crate::wording::Unit;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Row {
    Item(Item),
    /// Of the method.
    Parameter(usize),
    /// All the variables of a well with a schedule, by the first.
    Well(usize),
    Total(Total),
}

impl Row {
    pub fn item(self) -> Option<Item> {
        match self {
            Self::Item(item) => Some(item),
            Self::Well(first) => Some(Item::FlowVariable(first)),
            Self::Parameter(_) | Self::Total(_) => None,
        }
    }
}

#[derive(Clone, Debug, Default, PartialEq)]
pub enum Input {
    Text,
    Number,
    Choice(Vec<&'static str>),
    ReadOnly,
    /// The column does not apply to this row.
    #[default]
    Absent,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct CellView {
    pub text: String,
    pub input: Input,
    /// Why `text`, which was typed, has not become the project's value.
    pub rejection: Option<String>,
    /// The cell is pending, and has no earlier value to go back to.
    pub is_stand_in: bool,
}

impl CellView {
    fn new(input: Input, text: impl Into<String>) -> Self {
        Self { text: text.into(), input, rejection: None, is_stand_in: false }
    }

    fn number(value: f64) -> Self {
        Self::new(Input::Number, parse::number_text(value))
    }

    fn amount(value: f64, unit: &Unit) -> Self {
        Self::number(unit.editable(value))
    }

    fn optional(value: Option<f64>) -> Self {
        Self::new(Input::Number, value.map(parse::number_text).unwrap_or_default())
    }

    fn index(index: usize) -> Self {
        Self::new(Input::Number, index.saturating_add(1).to_string())
    }

    fn choice<T: PartialEq>(value: T, choices: &[Choice<T>]) -> Self {
        let label = choices.iter().find(|choice| choice.0 == value).map_or("", |choice| choice.1);
        Self::new(Input::Choice(parse::labels(choices)), label)
    }

    pub fn is_editable(&self) -> bool {
        !matches!(self.input, Input::ReadOnly | Input::Absent)
    }
}

const YES_OR_NO: &[Choice<bool>] = &[(true, "yes", &["true", "1"]), (false, "no", &["false", "0"])];

/// What the project holds for a cell.
pub(super) fn view(project: &Project, row: Row, attribute: Attribute) -> CellView {
    let item = match row {
        Row::Item(item) => item,
        Row::Well(first) => Item::FlowVariable(first),
        Row::Total(_) => return CellView::default(),
        Row::Parameter(index) => {
            return method::view(&project.management.method, index, attribute).unwrap_or_default();
        }
    };
    let Some(name) = item_name(project, item).filter(|_| attribute.exists(&project.flow)) else {
        return CellView::default();
    };
    let problem = &project.management;
    let cell = match (attribute, item) {
        (Attribute::Name, _) => Some(CellView::new(Input::Text, name)),
        (Attribute::Unit, _) => Some(CellView::new(Input::ReadOnly, Unit::of(project, item).symbol)),
        (Attribute::Number(knob), _) => knob_view(project, item, knob),
        (Attribute::Role | Attribute::Weight, _) => variables::objective_view(project, item, attribute),
        (Attribute::X | Attribute::Y, _) => positions::position_view(project, item, attribute),
        (Attribute::Locked, Item::Limit(_) | Item::Sum(_)) => {
            Some(CellView::choice(problem.is_locked(item), YES_OR_NO))
        }
        (Attribute::Well, _) => {
            problem.measured_bore(item).map(|bore| CellView::new(Input::Text, bore_label(problem, bore)))
        }
        (_, Item::FlowVariable(index)) if bores::is_of_bore(&problem.flow_variables[index], attribute) => {
            bores::view(project, &problem.flow_variables[index], attribute)
        }
        (_, Item::FlowVariable(index)) => variables::well_view(project, index, attribute),
        (_, Item::ExternalVariable(index)) => {
            variables::external_view(&problem.external_variables[index], attribute)
        }
        (_, Item::StateVariable(index)) => states::view(&problem.state_variables[index].quantity, attribute),
        (_, Item::Limit(index)) => limits::view(&problem.limits[index], attribute),
        (_, Item::BinaryVariable(index)) => terms::binary_view(&problem.binary_variables[index], attribute),
        (_, Item::Sum(index)) => terms::sum_view(&problem.sums[index], attribute),
    };
    cell.unwrap_or_default()
}

fn knob_view(project: &Project, item: Item, knob: Knob) -> Option<CellView> {
    let (problem, unit) = (&project.management, knob.unit(project, item));
    let mut cell = CellView::amount(knob.value(problem, item)?, &unit);
    // Sums are of many kinds, and their table has no column of units.
    if matches!(item, Item::Sum(_)) && unit.is_rate() && problem.rate_unit != RateUnit::ModelUnits {
        cell.text += &format!(" {unit}");
    }
    Some(cell)
}

impl Draft {
    /// Changes nothing if it fails. A cell that cannot be edited ignores the text, so that whole rows paste.
    /// Names are not typed here, but all together by `rename_all`.
    fn type_cell(&mut self, row: Row, attribute: Attribute, text: &str) -> Checked {
        let (text, current) = (text.trim(), view(&self.project, row, attribute));
        if !current.is_editable() || current.text == text {
            return Ok(());
        }
        let item = match row {
            Row::Item(item) => item,
            Row::Well(_) | Row::Total(_) => return Ok(()),
            Row::Parameter(index) => return method::set(&mut self.problem().method, index, text),
        };
        match (attribute, item) {
            (Attribute::Number(Knob::Cost), _) if text.is_empty() => self.turn(Knob::Cost, item, 0.0),
            (Attribute::Number(knob), _) => {
                self.turn(knob, item, parse::amount(text, &knob.unit(&self.project, item), Domain::Any)?)
            }
            (Attribute::Locked, _) => {
                parse::choice(text, YES_OR_NO).map(|is_locked| self.problem().set_locked(item, is_locked))
            }
            (_, Item::FlowVariable(index))
                if bores::is_of_bore(&self.project.management.flow_variables[index], attribute) =>
            {
                self.type_bore(index, attribute, text)
            }
            (_, Item::FlowVariable(index)) => self.type_well(index, attribute, text),
            (_, Item::ExternalVariable(index)) => self.type_external(index, attribute, text),
            (_, Item::StateVariable(index)) => self.type_state(index, attribute, text),
            (_, Item::Limit(index)) => self.type_limit(index, attribute, text),
            (_, Item::BinaryVariable(index)) => self.type_members(index, text),
            (_, Item::Sum(index)) => self.type_sum(index, attribute, text),
        }
    }
}
