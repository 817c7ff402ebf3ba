//! The Schedule table: wells by periods, under the demand and beside the annual caps.
//!
//! A cell holds a bound, and the page shows the plan's value beside it. Text that cannot be used is refused
//! whole, since most cells stand for nothing in the project until they have a value.

use gwm::model::{Item, ManagedWell, Project};

use super::whole_wells::well_row;
use super::{Attribute, Block, CellView, Input, Row, TableKind};
use crate::editor::draft::Draft;
use crate::editor::parse::{self, Domain};
use crate::editor::schedule::{Role, Timetable, add_period, place_bounds, split_variable, volume_unit};
use crate::editor::{Checked, Editor, Knob};
use crate::wording::Unit;

const OFF: &str = "off";

pub(super) fn is_no_bound(text: &str) -> bool {
    ["", OFF, "no", "-", "–"].iter().any(|word| word.eq_ignore_ascii_case(text.trim()))
}

/// A row of the Schedule that is no well.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Total {
    Demand,
    MostSupply,
    Imports,
    AllWells,
}

impl Total {
    pub(super) fn label(self) -> &'static str {
        match self {
            Self::Demand => "Demand",
            Self::MostSupply => "Most supply",
            Self::Imports => "Imports",
            Self::AllWells => "All wells",
        }
    }
}

/// What a cell stands for. Wells count as in [`Timetable::wells`].
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Slot {
    Rate {
        well: usize,
        period: usize,
    },
    Bound(Role),
    /// Only a result.
    Withdrawn(usize),
    Imported(usize),
}

impl Slot {
    fn unit(self, project: &Project) -> Unit {
        if matches!(self, Self::Bound(Role::Cap { .. })) { volume_unit(project) } else { Unit::rate(project) }
    }
}

/// What a plan makes of a cell.
#[derive(Clone, Debug, PartialEq)]
pub struct Reading {
    pub text: String,
    /// Of the cell's bound, from 0 to 1.
    pub share: f64,
}

impl Editor {
    pub(super) fn schedule_rows(&self) -> Vec<Row> {
        let (table, periods) = (self.timetable(), self.project.flow.periods.len());
        if periods == 1 || table.wells.is_empty() {
            return Vec::new();
        }
        let totals = [
            (Total::Demand, true),
            (Total::MostSupply, table.roles.iter().any(|(role, _)| matches!(role, Role::MostSupply(_)))),
            (Total::Imports, (0..periods).any(|period| !table.imports(period).is_empty())),
            (Total::AllWells, true),
        ];
        let totals = totals.into_iter().filter_map(|(total, is_used)| is_used.then_some(Row::Total(total)));
        totals.chain(table.wells.iter().map(well_row)).collect()
    }

    /// That of the names, one for each period, and one for each year in which a well acts.
    pub(super) fn schedule_width(&self) -> usize {
        1 + self.project.flow.periods.len() + self.timetable().working_years.len()
    }

    fn year_at(&self, column: usize) -> Option<usize> {
        self.timetable().working_years.get(column.checked_sub(1 + self.project.flow.periods.len())?).copied()
    }

    /// A column's heading, and the smaller words under it.
    pub fn schedule_heading(&self, column: usize) -> [String; 2] {
        let (table, rate) = (self.timetable(), Unit::rate(&self.project));
        match (column, self.year_at(column)) {
            (0, _) => ["Name".to_owned(), "plan / bound".to_owned()],
            (_, Some(year)) => {
                [format!("Cap {}", table.years[year].label), volume_unit(&self.project).symbol]
            }
            (_, None) => match table.calendar.period_label(column - 1) {
                Some(date) => [date, format!("{column} · {rate}")],
                None => [format!("Period {column}"), rate.symbol],
            },
        }
    }

    /// With their units, for a file.
    pub(super) fn schedule_headings(&self) -> Vec<String> {
        let heading = |column: usize| {
            let [heading, _] = self.schedule_heading(column);
            let unit = if self.year_at(column).is_some() {
                volume_unit(&self.project)
            } else {
                Unit::rate(&self.project)
            };
            if column == 0 { heading } else { format!("{heading} ({unit})") }
        };
        (0..self.schedule_width()).map(heading).collect()
    }

    pub(super) fn slot(&self, row: Row, column: usize) -> Option<Slot> {
        let well = match row.item() {
            Some(Item::FlowVariable(index)) => self.timetable().well_of.get(index).copied(),
            _ => None,
        };
        if let Some(year) = self.year_at(column) {
            return (well.is_some() || row == Row::Total(Total::AllWells))
                .then_some(Slot::Bound(Role::Cap { well, year }));
        }
        let period = column.checked_sub(1).filter(|&period| period < self.project.flow.periods.len())?;
        Some(match row {
            Row::Total(Total::Demand) => Slot::Bound(Role::Demand(period)),
            Row::Total(Total::MostSupply) => Slot::Bound(Role::MostSupply(period)),
            Row::Total(Total::Imports) => Slot::Imported(period),
            Row::Total(Total::AllWells) => Slot::Withdrawn(period),
            _ => Slot::Rate { well: well?, period },
        })
    }

    /// The variable or sum that a cell shows, and its bound.
    fn slot_item(&self, slot: Slot) -> Option<(Item, f64)> {
        let (table, problem) = (self.timetable(), &self.project.management);
        match slot {
            Slot::Rate { well, period } => {
                let index = table.wells[well].variable_in(problem, period)?;
                Some((Item::FlowVariable(index), problem.flow_variables[index].maximum))
            }
            Slot::Bound(role) => table.sum(role).map(|index| (Item::Sum(index), problem.sums[index].bound)),
            Slot::Withdrawn(_) | Slot::Imported(_) => None,
        }
    }

    pub(super) fn schedule_view(&self, row: Row, column: usize) -> CellView {
        let slot = match (self.slot(row, column), row) {
            (_, Row::Total(total)) if column == 0 => return CellView::new(Input::ReadOnly, total.label()),
            _ if column == 0 => return CellView::new(Input::ReadOnly, self.row_name(row)),
            (Some(slot @ (Slot::Rate { .. } | Slot::Bound(_))), _) => slot,
            _ => return CellView::default(),
        };
        let text = match self.slot_item(slot) {
            Some((Item::FlowVariable(index), _))
                if !self.project.management.flow_variables[index].available =>
            {
                OFF.to_owned()
            }
            Some((_, bound)) => parse::amount_text(bound, &slot.unit(&self.project)),
            None if matches!(slot, Slot::Rate { .. }) => OFF.to_owned(),
            None => String::new(),
        };
        CellView::new(Input::Number, text)
    }

    /// `value` gives the plan's variables by name.
    pub fn schedule_reading(
        &self,
        row: Row,
        column: usize,
        value: &dyn Fn(&str) -> Option<f64>,
    ) -> Option<Reading> {
        let (slot, table, problem) = (self.slot(row, column)?, self.timetable(), &self.project.management);
        let total = |role, with_imports| {
            let terms =
                Some(table.terms(&self.project, role, with_imports)).filter(|terms| !terms.is_empty())?;
            terms.iter().map(|term| Some(term.coefficient * value(&term.variable)?)).sum::<Option<f64>>()
        };
        let item = self.slot_item(slot);
        let amount = match (slot, item) {
            (_, Some((Item::FlowVariable(index), _))) => {
                value(&Some(&problem.flow_variables[index]).filter(|well| well.available)?.name)?
            }
            (_, Some((Item::Sum(index), _))) => {
                let terms = problem.sums[index].terms.iter();
                terms.map(|term| Some(term.coefficient * value(&term.variable)?)).sum::<Option<f64>>()?
            }
            (Slot::Bound(role @ Role::Cap { .. }), _) => total(role, false)?,
            (Slot::Withdrawn(period), _) => total(Role::Demand(period), false)?,
            (Slot::Imported(period), _) if !table.imports(period).is_empty() => table
                .imports(period)
                .iter()
                .map(|&index| value(&problem.external_variables[index].name))
                .sum::<Option<f64>>()?,
            _ => return None,
        };
        let share =
            item.filter(|&(_, bound)| bound > 0.0).map_or(0.0, |(_, bound)| (amount / bound).clamp(0.0, 1.0));
        Some(Reading { text: slot.unit(&self.project).number(amount), share })
    }

    /// What to type in a cell.
    pub fn schedule_help(&self, row: Row, column: usize) -> String {
        let Some(slot) = self.slot(row, column) else { return String::new() };
        if let Some((Item::FlowVariable(index), _)) = self.slot_item(slot)
            && let well = &self.project.management.flow_variables[index]
            && well.periods.len() > 1
        {
            let periods = parse::periods_text(&well.periods);
            return format!(
                "{} is one rate for periods {periods}. A change here gives each its own.",
                well.name
            );
        }
        match slot {
            Slot::Rate { .. } => "The most that it may pump in this period, or off.",
            Slot::Bound(Role::Demand(_)) => {
                "The least that wells and imports must supply. Paste a row or a column."
            }
            Slot::Bound(Role::MostSupply(_)) => "The most that wells and imports may supply.",
            Slot::Bound(Role::Cap { .. }) => "The greatest volume in this year; empty for no cap.",
            Slot::Withdrawn(_) | Slot::Imported(_) => "",
        }
        .to_owned()
    }

    /// What the cursor selects. In the Schedule that is the variable or sum of its cell, or by its name a whole well.
    pub fn block_items(&self, kind: TableKind, block: &Block) -> Vec<Item> {
        let (rows, mut items) = (self.rows(kind), Vec::new());
        let is_one_cell = block.rows.len() == 1 && block.columns.len() == 1;
        for &row in rows.get(block.rows.clone()).unwrap_or_default() {
            let slot =
                self.slot(row, block.columns.start).filter(|_| kind == TableKind::Schedule && is_one_cell);
            match slot.and_then(|slot| self.slot_item(slot)) {
                Some((item, _)) => items.push(item),
                None => items.extend(self.items_in(row)),
            }
        }
        items
    }

    /// Takes all of the texts, each for a row and a column, or refuses all. Returns which.
    pub(super) fn enter_in_schedule(
        &mut self,
        label: &str,
        cells: &[(Row, usize, &str)],
        remarks: &[String],
    ) -> bool {
        let mut changes = Vec::new();
        for &(row, column, text) in cells {
            let (text, current) = (text.trim(), self.schedule_view(row, column));
            let Some(slot) = self.slot(row, column).filter(|_| current.is_editable() && current.text != text)
            else {
                continue;
            };
            match (!is_no_bound(text))
                .then(|| parse::amount(text, &slot.unit(&self.project), Domain::NotNegative))
                .transpose()
            {
                Ok(value) => changes.push((slot, value)),
                Err(reason) => {
                    let [name, heading] =
                        [self.schedule_view(row, 0).text, self.schedule_heading(column)[0].clone()];
                    self.refuse(format!("{name}, {heading}: {reason} Nothing was changed."));
                    return false;
                }
            }
        }
        let (before, table) = (self.project.clone(), self.timetable().clone());
        let change = |draft: &mut Draft| {
            remarks.iter().for_each(|remark| draft.remark(remark));
            draft.change_schedule(&before, &table, &changes)
        };
        self.command(label, change).is_some()
    }
}

impl Draft {
    fn change_schedule(
        &mut self,
        before: &Project,
        table: &Timetable,
        changes: &[(Slot, Option<f64>)],
    ) -> Checked {
        let (mut wells, mut bounds) = (table.wells.clone(), Vec::new());
        for &(slot, value) in changes {
            match slot {
                Slot::Rate { well, period } => {
                    let count = self.problem().flow_variables.len();
                    let refusal = |reason| {
                        format!("{}, {}: {reason}", table.wells[well].name, table.period_name(period))
                    };
                    self.set_maximum(&wells[well], period, value).map_err(refusal)?;
                    wells[well].variables.extend(count..self.problem().flow_variables.len());
                }
                Slot::Bound(role) => bounds.push((role, value)),
                Slot::Withdrawn(_) | Slot::Imported(_) => {}
            }
        }
        // Wells keep their places, since new variables go at the end. The sums must have their form to be found.
        self.follow_schedules(before);
        let lifted = place_bounds(&mut self.project, &bounds)?;
        self.delete(&lifted.into_iter().map(Item::Sum).collect::<Vec<_>>());
        Ok(())
    }

    /// With no maximum the well is off.
    fn set_maximum(&mut self, well: &ManagedWell, period: usize, maximum: Option<f64>) -> Checked {
        let count = self.problem().flow_variables.len();
        let index = match well.variable_in(&self.project.management, period) {
            None if maximum.is_none() => return Ok(()),
            None => add_period(&mut self.project, well, well.first(), period),
            Some(index) => match self.problem().flow_variables[index].periods.clone()[..] {
                [_] => index,
                ref periods => {
                    self.note("Now with a rate for each period", [Item::FlowVariable(index)]);
                    split_variable(&mut self.project, well, index);
                    let later =
                        periods.iter().position(|&own| own == period).and_then(|place| place.checked_sub(1));
                    later
                        .map(|later| count + later)
                        .filter(|&new| new < self.problem().flow_variables.len())
                        .unwrap_or(index)
                }
            },
        };
        let item = Item::FlowVariable(index);
        self.problem().flow_variables[index].available = maximum.is_some();
        self.settle((Row::Item(item), Attribute::Number(Knob::Maximum)));
        maximum.map_or(Ok(()), |maximum| self.turn(Knob::Maximum, item, maximum))
    }
}
