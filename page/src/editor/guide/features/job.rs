//! One use of some features, and the questions that all uses share.

use gwm::formats::gis::Shape;
use gwm::model::{Cell, FlowModel};

use super::footprint::{Footprint, Kind};
use crate::editor::guide::Form;
use crate::editor::guide::filling::{Scope, ask_level, ask_periods};
use crate::editor::guide::picture::{Picture, Tone};
use crate::editor::parse::{self, Domain};
use crate::editor::{Checked, Setting};
use crate::plan::{Level, Plan};
use crate::wording;

/// A feature that lies on the grid.
pub(super) struct Placed<'a> {
    /// In the file, from 1.
    pub number: usize,
    /// May be empty.
    pub name: &'a str,
    pub values: &'a [String],
    pub in_world: Shape,
    pub footprint: Footprint,
}

impl Placed<'_> {
    pub fn title(&self) -> String {
        if self.name.is_empty() { format!("feature {}", self.number) } else { format!("“{}”", self.name) }
    }
}

pub(super) struct Job<'a> {
    pub form: &'a mut Form,
    pub picture: &'a mut Picture,
    /// As it is before this use.
    pub flow: &'a FlowModel,
    pub fields: &'a [String],
    /// At least one.
    pub chosen: Vec<&'a Placed<'a>>,
    /// From 1. It tells apart the fields of several uses.
    pub number: usize,
}

pub(super) fn numbered(label: &str, number: usize) -> String {
    if number == 1 { label.to_owned() } else { format!("{label} ({number})") }
}

impl Job<'_> {
    pub fn label(&self, label: &str) -> String {
        numbered(label, self.number)
    }

    pub fn are_all(&self, kind: Kind) -> bool {
        self.chosen.iter().all(|feature| feature.footprint.kind == kind)
    }

    pub fn choice(&mut self, label: &str, options: &[impl AsRef<str>]) -> usize {
        self.form.choice(&self.label(label), options, 0)
    }

    pub fn level(&mut self, with_sublayers: bool) -> Level {
        let label = self.label("Layer");
        ask_level(self.form, &label, self.flow, with_sublayers)
    }

    pub fn scope(&mut self, level: Level, is_timed: bool) -> Checked<Scope> {
        let label = self.label("Periods");
        Ok(Scope { level, periods: ask_periods(self.form, &label, self.flow, is_timed)? })
    }

    /// A tool's setting for each feature. Nothing is suggested for one that only the site can tell.
    pub fn setting(&mut self, setting: Setting, scope: &Scope) -> Checked<Vec<f64>> {
        let (flow, layer) = (self.flow, scope.level.layer);
        let usual = matches!(setting, Setting::Cost).then(|| scope.pen().value(setting, flow));
        self.amounts(setting.label(flow, layer), &setting.model_unit(flow, layer), usual, setting.domain())
    }

    /// A number for each feature: one that is typed, or an attribute times a factor.
    pub fn amounts(
        &mut self,
        label: &str,
        unit: &str,
        usual: Option<f64>,
        domain: Domain,
    ) -> Checked<Vec<f64>> {
        let number = |feature: &Placed, field: usize| parse::number(&feature.values[field], Domain::Any);
        let is_numeric = |&field: &usize| self.chosen.iter().any(|feature| number(feature, field).is_ok());
        let numeric: Vec<usize> = (0..self.fields.len()).filter(is_numeric).collect();
        let sources: Vec<&str> =
            ["A typed number"].into_iter().chain(numeric.iter().map(|&field| &*self.fields[field])).collect();
        let source = if numeric.is_empty() {
            0
        } else {
            self.form.choice(&self.label(&format!("{label} from")), &sources, 0)
        };
        let Some(&field) = source.checked_sub(1).and_then(|source| numeric.get(source)) else {
            return Ok(vec![self.form.number(&self.label(label), unit, usual, domain)?; self.chosen.len()]);
        };
        let hint = if unit.is_empty() { String::new() } else { format!("to get {unit}") };
        let factor =
            self.form.number(&self.label(&format!("{label}: times")), &hint, Some(1.0), Domain::NotZero)?;
        let amount = |feature: &&Placed| {
            number(feature, field).and_then(|value| domain.check(value * factor)).map_err(|reason| {
                format!(
                    "The attribute {} of {} is “{}”. {reason}",
                    self.fields[field],
                    feature.title(),
                    feature.values[field]
                )
            })
        };
        self.chosen.iter().map(amount).collect()
    }

    pub fn show(&mut self, plan: &Plan, cells: impl IntoIterator<Item = Cell>) {
        self.picture.cells(plan, &cells.into_iter().collect::<Vec<_>>(), Tone::New);
    }

    /// Asks before leaving out the features that `unusable` names, of which there are `total` in all.
    pub fn leave_out(&mut self, unusable: &[String], total: usize, why: &str) -> Checked {
        if unusable.is_empty() {
            return Ok(());
        }
        let names: Vec<&str> = unusable.iter().map(String::as_str).collect();
        let sentence = format!("{why}: {}.", wording::list(&names, gwm::model::MOST_NAMED));
        if unusable.len() == total {
            return Err(sentence);
        }
        self.form.warn(&sentence);
        self.form.question(&self.label("What cannot be used"), &["Leave it out"]).map(drop)
    }
}
