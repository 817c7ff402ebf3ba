//! Commands that buttons, sliders and dialogs give.

use gwm::manage::Relaxation;
use gwm::model::{Cell, Grid, Item, LayerKind, Management, Objective, Project, StressPeriod, TimeUnit};

use super::draft::Draft;
use super::parse::Domain;
use super::{Attribute, Checked, Editor, Row, Tool, item_name, names};
use crate::wording::{self, Unit};

/// A number that what-if questions turn.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Knob {
    /// Of a limit or a sum.
    Bound,
    Cost,
    Minimum,
    Maximum,
}

impl Knob {
    pub fn unit(self, project: &Project, item: Item) -> Unit {
        if self == Self::Cost { Unit::cost(project, item) } else { Unit::of(project, item) }
    }

    pub fn label(self) -> &'static str {
        match self {
            Self::Bound => "limit",
            Self::Cost => "cost",
            Self::Minimum => "minimum",
            Self::Maximum => "maximum",
        }
    }

    /// None if the item has no such number.
    pub fn value(self, problem: &Management, item: Item) -> Option<f64> {
        Some(match (self, item) {
            (Self::Bound, Item::Limit(index)) => problem.limits.get(index)?.bound,
            (Self::Bound, Item::Sum(index)) => problem.sums.get(index)?.bound,
            (Self::Cost, Item::FlowVariable(index)) => problem.flow_variables.get(index)?.cost,
            (Self::Cost, Item::ExternalVariable(index)) => problem.external_variables.get(index)?.cost,
            (Self::Cost, Item::BinaryVariable(index)) => problem.binary_variables.get(index)?.cost,
            (Self::Cost, Item::StateVariable(index)) => problem.state_variables.get(index)?.cost,
            (Self::Minimum, Item::FlowVariable(index)) => problem.flow_variables.get(index)?.minimum,
            (Self::Minimum, Item::ExternalVariable(index)) => problem.external_variables.get(index)?.minimum,
            (Self::Maximum, Item::FlowVariable(index)) => problem.flow_variables.get(index)?.maximum,
            (Self::Maximum, Item::ExternalVariable(index)) => problem.external_variables.get(index)?.maximum,
            _ => return None,
        })
    }
}

/// A change to the frame of the flow model, which may leave no room for some of what it holds.
#[derive(Clone, Debug, PartialEq)]
pub enum Structure {
    /// Rows and columns come and go at the south and east edges.
    Grid(Grid),
    /// Layers come and go at the bottom.
    Layers(Vec<LayerKind>),
    /// Periods come and go at the end.
    Periods(Vec<StressPeriod>, TimeUnit),
}

impl Draft {
    pub(super) fn turn(&mut self, knob: Knob, item: Item, value: f64) -> Checked {
        Domain::Any.check(value)?;
        let unit = knob.unit(&self.project, item);
        let problem = self.problem();
        let (minimum, maximum, cost) = match item {
            Item::FlowVariable(index) => {
                let well = &mut problem.flow_variables[index];
                (&mut well.minimum, &mut well.maximum, &mut well.cost)
            }
            Item::ExternalVariable(index) => {
                let external = &mut problem.external_variables[index];
                (&mut external.minimum, &mut external.maximum, &mut external.cost)
            }
            _ => {
                *match (knob, item) {
                    (Knob::Bound, Item::Limit(index)) => &mut problem.limits[index].bound,
                    (Knob::Bound, Item::Sum(index)) => &mut problem.sums[index].bound,
                    (Knob::Cost, Item::BinaryVariable(index)) => &mut problem.binary_variables[index].cost,
                    (Knob::Cost, Item::StateVariable(index)) => &mut problem.state_variables[index].cost,
                    _ => return Err(format!("This has no {}.", knob.label())),
                } = value;
                return Ok(());
            }
        };
        match knob {
            Knob::Minimum if value > *maximum => {
                return Err(format!("This is above the maximum, {}.", unit.editable(*maximum)));
            }
            Knob::Maximum if value < *minimum => {
                return Err(format!("This is below the minimum, {}.", unit.editable(*minimum)));
            }
            Knob::Minimum => *minimum = Domain::NotNegative.check(value)?,
            Knob::Maximum => *maximum = value,
            Knob::Cost => *cost = value,
            Knob::Bound => return Err("A variable has no limit.".to_owned()),
        }
        Ok(())
    }

    /// By name, since a result may be older than the lists that its items count in. Constraints may share
    /// a name; of those, one of the `likely` items is meant.
    fn turn_named(&mut self, knob: Knob, name: &str, likely: &[Item], value: f64) -> Checked {
        let (project, is_constraint) = (&self.project, knob == Knob::Bound);
        let fits = |&item: &Item| {
            names::is_constraint(item) == is_constraint && item_name(project, item) == Some(name)
        };
        let item = likely
            .iter()
            .copied()
            .find(fits)
            .or_else(|| names::find(&project.management, name, is_constraint));
        let item = item.ok_or_else(|| format!("{name} is no longer part of the problem."))?;
        self.settle((Row::Item(item), Attribute::Number(knob)));
        self.turn(knob, item, value)
    }

    fn restructure(&mut self, structure: Structure) -> Checked {
        match structure {
            Structure::Grid(grid) => self.set_grid(grid),
            Structure::Layers(kinds) => self.set_layers(&kinds),
            Structure::Periods(periods, unit) => self.set_periods(periods, unit),
        }
    }
}

impl Editor {
    pub fn rename_project(&mut self, name: &str) {
        self.command("Rename project", |draft| match name.trim() {
            "" => Err("A project needs a name.".to_owned()),
            name => {
                name.clone_into(&mut draft.project.name);
                Ok(())
            }
        });
    }

    pub fn set_objective(&mut self, objective: Objective) {
        self.command("Change objective", |draft| {
            draft.problem().objective = objective;
            Ok(())
        });
    }

    pub fn set_number(&mut self, knob: Knob, name: &str, value: f64) {
        let selection = self.selection.clone();
        self.command(&change_of(knob, name), |draft| draft.turn_named(knob, name, &selection, value));
    }

    /// As [`Self::set_number`], but all values until [`Self::end_slide`] make one undo step.
    pub fn slide(&mut self, knob: Knob, name: &str, value: f64) {
        let selection = self.selection.clone();
        self.drag(&change_of(knob, name), |draft| draft.turn_named(knob, name, &selection, value));
    }

    /// As [`Self::slide`], for each variable of a whole well.
    pub fn slide_row(&mut self, knob: Knob, row: Row, value: f64) {
        let items = self.items_in(row);
        self.drag(&change_of(knob, &self.row_name(row)), |draft| {
            items.into_iter().try_for_each(|item| {
                draft.settle((Row::Item(item), Attribute::Number(knob)));
                draft.turn(knob, item, value)
            })
        });
    }

    pub fn end_slide(&mut self) {
        if self.stroke.is_none() {
            self.finish_drag();
        }
    }

    /// Sets every bound of constraints, or maximum of variables, that `relaxation` names; or none of them.
    pub fn apply_relaxation(&mut self, relaxation: &[Relaxation]) {
        self.command("Relax limits", |draft| {
            relaxation.iter().try_for_each(|change| {
                let knob = if names::is_constraint(change.item) { Knob::Bound } else { Knob::Maximum };
                draft.turn_named(knob, &change.name, &[change.item], change.to)
            })
        });
    }

    pub fn set_locked(&mut self, item: Item, is_locked: bool) {
        let (verb, name) = (if is_locked { "Lock" } else { "Unlock" }, item_name(&self.project, item));
        self.command(&format!("{verb} {}", name.unwrap_or_default()), |draft| {
            draft.problem().set_locked(item, is_locked);
            Ok(())
        });
    }

    /// Adds and selects a candidate well with the well tool's settings.
    pub fn add_well(&mut self, cell: Cell) {
        let mut pen = self.pen();
        pen.options.erasing = false;
        let add =
            |draft: &mut Draft| pen.check(Tool::Well, draft.flow()).and_then(|()| draft.add_well(cell, &pen));
        if let Some(well) = self.command("Add well", add) {
            self.select(vec![well]);
        }
    }

    pub fn delete_selection(&mut self) {
        self.delete(&self.selection.clone());
    }

    pub fn delete(&mut self, items: &[Item]) {
        let what = match items {
            [item] => item_name(&self.project, *item).unwrap_or_default().to_owned(),
            [first, ..] if items == self.with_whole_wells(&[*first]) => self.row_name(self.whole_row(*first)),
            _ => wording::count(items.len(), "item"),
        };
        self.command(&format!("Delete {what}"), |draft| {
            draft.delete(items);
            Ok(())
        });
    }

    /// What [`Self::restructure`] would say, without doing it.
    pub fn consequences(&self, structure: Structure) -> Checked<Vec<String>> {
        let before = self.snapshot();
        let mut draft = Draft::of(&before, &self.plan);
        draft.restructure(structure)?;
        Ok(draft.finish(&before)?.1)
    }

    pub fn restructure(&mut self, structure: Structure) -> Checked {
        let label = match structure {
            Structure::Grid(_) => "Change grid",
            Structure::Layers(_) => "Change layers",
            Structure::Periods(..) => "Change periods",
        };
        self.edit(label, |draft| draft.restructure(structure))
    }
}

fn change_of(knob: Knob, name: &str) -> String {
    format!("Change {} of {name}", knob.label())
}
