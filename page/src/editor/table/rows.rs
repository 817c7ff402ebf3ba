//! Adding rows, and repeating them over the stress periods.

use std::collections::HashSet;

use gwm::model::{
    BinaryVariable, Cell, ExternalKind, ExternalVariable, FlowModel, FlowVariable, Item, Limit, Management,
    Quantity, Relation, StateVariable, Sum, Term,
};

use super::{Row, TableKind};
use crate::editor::bores::part_bores;
use crate::editor::draft::Draft;
use crate::editor::items::set_quantity_periods;
use crate::editor::placing::{FIRST_REACH, check_site, measure};
use crate::editor::schedule::Timetable;
use crate::editor::setting::Pen;
use crate::editor::{Checked, Editor, LimitKind, Setting, item_name, names};
use crate::plan::reaches;

/// An active cell of `layer`, `offset` cells on from its middle, so that new rows do not lie on one another.
pub(super) fn central_site(flow: &FlowModel, layer: usize, offset: usize) -> Checked<Cell> {
    let (grid, count) = (&flow.grid, flow.grid.cells_per_layer());
    let start = grid.plan_index(Cell::new(layer, grid.rows() / 2, grid.columns() / 2)) + offset;
    (0..count)
        .map(|step| grid.cell(layer * count + (start + step) % count))
        .find(|&cell| check_site(flow, cell).is_ok())
        .ok_or_else(|| format!("Layer {} has no active cell.", layer + 1))
}

fn pushed<T>(list: &mut Vec<T>, entry: T, item: fn(usize) -> Item) -> Item {
    list.push(entry);
    item(list.len() - 1)
}

impl Draft {
    /// A valid row, at `cell` if it needs one and that will do.
    pub(super) fn add_row(&mut self, kind: TableKind, cell: Option<Cell>, pen: &Pen) -> Checked<Item> {
        let (flow, problem) = (&self.project.flow, &mut self.project.management);
        let placed = problem.flow_variables.len() + problem.limits.len() + problem.state_variables.len();
        let site = || {
            cell.filter(|&cell| check_site(flow, cell).is_ok())
                .map_or_else(|| central_site(flow, pen.layer, placed), Ok)
        };
        match kind {
            TableKind::Wells => site().and_then(|cell| self.add_well(cell, pen)),
            TableKind::External => {
                let external = ExternalVariable {
                    name: names::numbered(problem, "EX"),
                    kind: ExternalKind::Import,
                    periods: pen.periods.clone().collect(),
                    minimum: 0.0,
                    maximum: pen.value(Setting::MaximumRate, flow),
                    cost: 0.0,
                };
                Ok(pushed(&mut problem.external_variables, external, Item::ExternalVariable))
            }
            TableKind::States => {
                let quantity = Quantity::Head { cell: site()?, period: pen.period };
                let state = StateVariable { name: names::numbered(problem, "SV"), quantity, cost: 0.0 };
                Ok(pushed(&mut problem.state_variables, state, Item::StateVariable))
            }
            TableKind::HeadLimits | TableKind::StreamLimits => {
                let (kind, reach) = match kind {
                    TableKind::HeadLimits => (LimitKind::Head, FIRST_REACH),
                    _ => (
                        LimitKind::Depletion,
                        reaches(flow, pen.period).last().ok_or("Draw a stream first.")?.0,
                    ),
                };
                let limit = Limit {
                    name: names::numbered(problem, kind.name_prefix()),
                    measure: measure(flow, kind, [site()?; 2], reach),
                    relation: pen.options.relation(kind),
                    bound: pen.value(Setting::Bound(kind), flow),
                    period: pen.period,
                    is_locked: false,
                };
                Ok(pushed(&mut problem.limits, limit, Item::Limit))
            }
            TableKind::Binary => add_binary(problem),
            TableKind::Sums => add_sum(problem),
            TableKind::Objective | TableKind::Method | TableKind::Schedule => {
                Err("This table takes no new rows.".to_owned())
            }
        }
    }

    /// Returns the copies.
    fn repeat(&mut self, item: Item) -> Vec<Item> {
        let count = self.flow().periods.len();
        let problem = self.problem();
        // A well has a level only while it acts.
        let levelled = problem.measured_bore(item).and_then(|bore| problem.find_bore(bore));
        let periods = levelled.map_or_else(|| (0..count).collect(), |(well, _)| well.periods.clone());
        let mut copies = Vec::new();
        match item {
            Item::FlowVariable(index) => {
                let (wells, well) = (&problem.flow_variables, &problem.flow_variables[index]);
                let twins = wells.iter().filter(|twin| twin.stands_like(well));
                let covered = twins.flat_map(|twin| twin.periods.clone()).collect();
                for period in other_periods(&mut problem.flow_variables[index].periods, &covered, count) {
                    let well = problem.flow_variables[index].clone();
                    let copy = FlowVariable {
                        name: copy_name(problem, &well.name, period),
                        periods: vec![period],
                        ..well
                    };
                    copies.push(pushed(&mut problem.flow_variables, copy, Item::FlowVariable));
                }
            }
            Item::ExternalVariable(index) => {
                let (all, name) = (&problem.external_variables, &problem.external_variables[index].name);
                let twins = all.iter().filter(|twin| names::are_copies(&twin.name, name));
                let covered = twins.flat_map(|twin| twin.periods.clone()).collect();
                for period in other_periods(&mut problem.external_variables[index].periods, &covered, count) {
                    let external = problem.external_variables[index].clone();
                    let name = copy_name(problem, &external.name, period);
                    let copy = ExternalVariable { name, periods: vec![period], ..external };
                    copies.push(pushed(&mut problem.external_variables, copy, Item::ExternalVariable));
                }
            }
            Item::StateVariable(index) => {
                for period in periods {
                    let mut copy = problem.state_variables[index].clone();
                    set_quantity_periods(&mut copy.quantity, period, period);
                    if problem.state_variables.iter().all(|state| state.quantity != copy.quantity) {
                        copy.name = names::for_period(problem, &copy.name, period);
                        copies.push(pushed(&mut problem.state_variables, copy, Item::StateVariable));
                    }
                }
            }
            Item::Limit(index) => {
                for period in periods {
                    let mut copy = Limit { period, ..problem.limits[index].clone() };
                    let place = |limit: &Limit| (limit.period, limit.relation, limit.measure.clone());
                    if problem.limits.iter().all(|limit| place(limit) != place(&copy)) {
                        copy.name = names::for_period(problem, &copy.name, period);
                        copies.push(pushed(&mut problem.limits, copy, Item::Limit));
                    }
                }
            }
            Item::BinaryVariable(_) | Item::Sum(_) => {}
        }
        for &copy in &copies {
            if let Item::FlowVariable(index) = copy {
                part_bores(&mut self.project, index);
            }
        }
        copies
    }
}

/// The periods that get a copy of a variable. One that spans several is split among them; one of a single
/// period is repeated in those that no copy has `covered` yet.
fn other_periods(periods: &mut Vec<usize>, covered: &HashSet<usize>, count: usize) -> Vec<usize> {
    match periods.len() {
        0 | 1 => (0..count).filter(|period| !covered.contains(period)).collect(),
        _ => periods.split_off(1),
    }
}

/// Names a variable's copy, and has it built together with the original.
fn copy_name(problem: &mut Management, original: &String, period: usize) -> String {
    let name = names::for_period(problem, original, period);
    for binary in problem.binary_variables.iter_mut().filter(|binary| binary.members.contains(original)) {
        binary.members.push(name.clone());
    }
    name
}

/// A switch for the first variable that has none.
fn add_binary(problem: &mut Management) -> Checked<Item> {
    let is_switched = |name: &str| {
        problem.binary_variables.iter().flat_map(|binary| &binary.members).any(|member| member == name)
    };
    let candidates = || {
        problem
            .variables()
            .filter(|(item, _)| matches!(item, Item::FlowVariable(_) | Item::ExternalVariable(_)))
    };
    let (_, member) = (candidates().find(|(_, name)| !is_switched(name)).or_else(|| candidates().next()))
        .ok_or("A binary variable switches wells on and off. Add a well first.")?;
    let binary =
        BinaryVariable { name: names::numbered(problem, "BV"), members: vec![member.to_owned()], cost: 0.0 };
    Ok(pushed(&mut problem.binary_variables, binary, Item::BinaryVariable))
}

/// The total of all wells, at least 0: it changes nothing until it is edited.
fn add_sum(problem: &mut Management) -> Checked<Item> {
    let variables = problem.variables().take(problem.flow_variables.len().max(1));
    let terms: Vec<Term> =
        variables.map(|(_, name)| Term { variable: name.to_owned(), coefficient: 1.0 }).collect();
    if terms.is_empty() {
        return Err("A sum adds up variables. Add a well first.".to_owned());
    }
    let sum = Sum::new(names::numbered(problem, "sum"), terms, Relation::AtLeast, 0.0);
    Ok(pushed(&mut problem.sums, sum, Item::Sum))
}

impl Editor {
    /// Adds a row and selects it.
    pub fn add_row(&mut self, kind: TableKind) {
        let (cell, pen) = (self.cell.take(), self.pen());
        if let Some(item) = self.command("Add row", |draft| draft.add_row(kind, cell, &pen)) {
            self.select(vec![item]);
        }
    }

    /// Gives each item a copy of its own in each stress period.
    pub fn repeat_over_periods(&mut self, items: &[Item]) {
        self.command("Repeat over periods", |draft| {
            let unfinished = |&&item: &&Item| draft.pending.marks.keys().any(|&(row, _)| row == Row::Item(item));
            if let Some(name) = items.iter().find(unfinished).and_then(|&item| item_name(&draft.project, item)) {
                return Err(format!("Correct the marked cells of {name} before it is repeated."));
            }
            let followed = Timetable::of(&draft.project).roles;
            let (mut copies, mut variables) = (Vec::new(), HashSet::new());
            for &item in items {
                let made = draft.repeat(item);
                if !made.is_empty() && !names::is_constraint(item) {
                    variables.extend(item_name(&draft.project, item).map(str::to_owned));
                }
                copies.extend(made);
            }
            if copies.is_empty() {
                return Err("Every period has its own row already.".to_owned());
            }
            let problem = &draft.project.management;
            let switches = draft.items_where(|item| {
                matches!(item, Item::BinaryVariable(index)
                    if problem.binary_variables[index].members.iter().any(|member| variables.contains(member)))
            });
            let sums = draft.items_where(|item| {
                matches!(item, Item::Sum(index)
                    if followed.iter().all(|&(_, sum)| sum != index)
                        && problem.sums[index].terms.iter().any(|term| variables.contains(&term.variable)))
            });
            draft.note("Added", copies);
            draft.note("The new rows are switched on with the old, by", switches);
            draft.note("The old rows are counted, and the new ones not yet, in", sums);
            Ok(())
        });
    }
}
