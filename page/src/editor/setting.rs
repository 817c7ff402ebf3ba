//! The numbers that tools give to what they draw.

use std::ops::Range;

use gwm::model::{CellStatus, FlowModel, Item, Project};

use super::paint::commonest;
use super::parse::{self, Domain};
use super::{Checked, Editor, LimitKind, Paint, Tool, ToolOptions};
use crate::extremes;
use crate::wording::{self, Unit};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Setting {
    /// The main value of a painted property or boundary.
    Value(Paint),
    Stage,
    Conductance,
    /// From the water's surface to the bottom of the bed.
    BedDepth,
    Surface,
    ExtinctionDepth,
    Inflow,
    UpstreamStage,
    DownstreamStage,
    MaximumRate,
    Cost,
    Bound(LimitKind),
    /// A row of limits has one in this many cells.
    Spacing,
}

impl Setting {
    pub fn label(self, flow: &FlowModel, layer: usize) -> &'static str {
        match self {
            Self::Value(Paint::ConstantHead | Paint::GeneralHead) => "Head",
            Self::Value(Paint::Drain) => "Elevation",
            Self::Value(Paint::FixedWell) => "Rate (− pumps out)",
            Self::Value(Paint::Evapotranspiration) | Self::MaximumRate => "Maximum rate",
            Self::Value(paint) => paint.label(flow, layer),
            Self::Stage => "Stage",
            Self::Conductance => "Conductance",
            Self::BedDepth => "Depth to bed bottom",
            Self::Surface => "Surface",
            Self::ExtinctionDepth => "Extinction depth",
            Self::Inflow => "Inflow",
            Self::UpstreamStage => "Upstream stage",
            Self::DownstreamStage => "Downstream stage",
            Self::Cost => "Unit cost",
            Self::Bound(_) => "Limit",
            Self::Spacing => "Row spacing",
        }
    }

    pub fn unit(self, project: &Project, layer: usize) -> Unit {
        match self {
            Self::Cost => Unit::cost(project, Item::FlowVariable(0)),
            _ => Unit::spelled(project, &self.model_unit(&project.flow, layer)),
        }
    }

    pub(super) fn model_unit(self, flow: &FlowModel, layer: usize) -> String {
        let dimension = match self {
            Self::Value(paint) => return paint.unit(flow, layer),
            Self::Conductance => "L²/T",
            Self::Inflow | Self::MaximumRate => "L³/T",
            Self::Cost => "",
            Self::Spacing => "cells",
            Self::Bound(kind) => kind.dimension(),
            _ => "L",
        };
        spell_unit(dimension, flow)
    }

    pub(super) fn domain(self) -> Domain {
        use Paint::*;
        match self {
            Self::Value(SpecificYield) => Domain::Fraction,
            Self::Value(Conductivity) | Self::BedDepth | Self::ExtinctionDepth | Self::MaximumRate => {
                Domain::Positive
            }
            Self::Value(Vertical | Storage | Evapotranspiration) | Self::Conductance | Self::Inflow => {
                Domain::NotNegative
            }
            Self::Spacing => Domain::Count,
            _ => Domain::Any,
        }
    }

    /// A value that suits the model, until one is typed.
    fn suggestion(self, flow: &FlowModel, layer: usize, period: usize) -> f64 {
        let heads = || starting_head_range(flow, layer);
        let middle = || {
            let Range { start, end } = heads();
            start.midpoint(end).round()
        };
        match self {
            Self::Value(Paint::Recharge | Paint::Evapotranspiration) => 0.001,
            Self::Value(Paint::FixedWell) => -1000.0,
            Self::Value(Paint::StartingHead) | Self::Stage | Self::Surface => middle(),
            Self::Value(paint) => paint.field(flow, layer, period).map_or_else(middle, commonest),
            Self::UpstreamStage => heads().end.round(),
            Self::DownstreamStage => heads().start.round(),
            Self::Conductance => 1000.0,
            Self::BedDepth => 4.0,
            Self::ExtinctionDepth => 10.0,
            Self::Inflow => 100_000.0,
            Self::MaximumRate => 20_000.0,
            Self::Cost | Self::Spacing | Self::Bound(LimitKind::HeadDifference) => 1.0,
            Self::Bound(LimitKind::Head) => heads().start.round() - 10.0,
            Self::Bound(LimitKind::Drawdown) => 10.0,
            Self::Bound(LimitKind::Gradient) => 0.001,
            Self::Bound(_) => 5000.0,
        }
    }
}

fn starting_head_range(flow: &FlowModel, layer: usize) -> Range<f64> {
    let (heads, status) = (&flow.aquifer.layers[layer].starting_head, &flow.aquifer.layers[layer].status);
    let varying = heads.stored().len().max(status.stored().len());
    let in_use = (0..varying).filter(|&index| status.at(index) != CellStatus::Inactive);
    extremes(in_use.map(|index| heads.at(index))).map_or(0.0..0.0, |(low, high)| low..high)
}

/// A dimension such as `L³/T` in the model's units: `ft³/d`.
pub fn spell_unit(dimension: &str, flow: &FlowModel) -> String {
    dimension.replace('L', flow.grid.length_unit.symbol()).replace('T', flow.time_unit.symbol())
}

/// All that a tool needs to draw, apart from the editor so that the editor can change meanwhile.
#[derive(Clone)]
pub(super) struct Pen {
    pub options: ToolOptions,
    pub layer: usize,
    pub period: usize,
    pub periods: Range<usize>,
    pub rate: Unit,
}

impl Pen {
    fn typed(&self, setting: Setting, flow: &FlowModel) -> Option<&String> {
        self.options.typed.get(&(setting, setting.label(flow, self.layer)))
    }

    fn refusal(&self, setting: Setting, flow: &FlowModel) -> Option<String> {
        parse::number(self.typed(setting, flow)?, setting.domain()).err()
    }

    pub fn value(&self, setting: Setting, flow: &FlowModel) -> f64 {
        (self.typed(setting, flow).and_then(|text| parse::number(text, setting.domain()).ok()))
            .unwrap_or_else(|| self.suggestion(setting, flow))
    }

    /// Of a new well. Where energy is paid for, that is all unless a cost was typed.
    pub fn cost(&self, project: &Project) -> f64 {
        let is_free =
            project.management.pays_for_energy() && self.typed(Setting::Cost, &project.flow).is_none();
        if is_free { 0.0 } else { self.value(Setting::Cost, &project.flow) }
    }

    /// A rate is round in the unit in which it is shown.
    fn suggestion(&self, setting: Setting, flow: &FlowModel) -> f64 {
        let value = setting.suggestion(flow, self.layer, self.period);
        if self.rate.size == 1.0 || setting.model_unit(flow, self.layer) != wording::rate_unit(flow) {
            return value;
        }
        self.rate.rounded(value, value.abs())
    }

    /// Makes later calls of [`Self::value`] cheap: a suggestion may take a pass over the layer.
    pub fn fix(&mut self, setting: Setting, flow: &FlowModel) {
        self.set(setting, self.value(setting, flow), flow);
    }

    pub fn set(&mut self, setting: Setting, value: f64, flow: &FlowModel) {
        self.options.typed.insert((setting, setting.label(flow, self.layer)), parse::number_text(value));
    }

    /// For drawing in `layer` of any grid with the values that `tool` shows for the first.
    pub fn for_layer(&self, layer: usize, tool: Tool, flow: &FlowModel) -> Self {
        let mut pen = self.clone();
        tool.settings().into_iter().for_each(|setting| pen.fix(setting, flow));
        Self { layer, ..pen }
    }

    /// Refuses to draw with `tool` while one of its fields holds text that cannot be used.
    pub fn check(&self, tool: Tool, flow: &FlowModel) -> Checked {
        let refused = |setting: Setting| {
            let reason = self.refusal(setting, flow).filter(|_| !self.options.erasing)?;
            Some(format!(
                "Nothing was drawn: correct the tool's “{}” first. {reason}",
                setting.label(flow, self.layer)
            ))
        };
        tool.settings().into_iter().find_map(refused).map_or(Ok(()), Err)
    }
}

impl Editor {
    pub(super) fn pen(&self) -> Pen {
        let periods = if self.options.every_period {
            0..self.project.flow.periods.len()
        } else {
            self.period..self.period + 1
        };
        Pen {
            options: self.options.clone(),
            layer: self.layer(),
            period: self.period,
            periods,
            rate: Unit::rate(&self.project),
        }
    }

    pub fn setting(&self, setting: Setting) -> f64 {
        self.pen().value(setting, &self.project.flow)
    }

    /// What the setting's field shows, and why that cannot be used if it cannot.
    pub fn setting_text(&self, setting: Setting) -> (String, Option<String>) {
        let (pen, flow) = (self.pen(), &self.project.flow);
        match (pen.typed(setting, flow), pen.refusal(setting, flow)) {
            (Some(text), Some(reason)) => (text.clone(), Some(reason)),
            _ => {
                let value =
                    if setting == Setting::Cost { pen.cost(&self.project) } else { pen.value(setting, flow) };
                (parse::amount_text(value, &setting.unit(&self.project, pen.layer)), None)
            }
        }
    }

    /// Text that is refused stays, and the tool draws nothing until it is corrected.
    pub fn type_setting(&mut self, setting: Setting, text: &str) -> Checked {
        let value = parse::amount(text, &setting.unit(&self.project, self.layer()), setting.domain());
        // In the model's units, so that it stays the same rate when another unit is chosen.
        let kept = value.as_ref().map_or(text.to_owned(), |&value| parse::number_text(value));
        self.options.typed.insert((setting, setting.label(&self.project.flow, self.layer())), kept);
        value.map(drop)
    }
}
