//! What the limits really do along a line through a plan, and its chart.

use gwm::flow::Run;
use gwm::manage::{Session, Solution, unobserved};
use gwm::model::{Item, Project};
use gwm::ordered::Ordered;
use serde::{Deserialize, Serialize};

use super::{Region, Stage, Step, Tangent};
use crate::plot::chart::{Axis, Chart, Series, Spacing, Style, Tone, titled};
use crate::wording;

/// A power of two, so that halving fills the line evenly.
const PARTS: u32 = 32;
/// The line is drawn to this many radii, so that the edge of the region shows.
const REACH: f64 = 1.6;

/// A place on the line goes by the rate of one well.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Curve {
    pub well: usize,
    /// Its rate in the next plan, if all wells move as they do in the step. If not, the others stay as they are.
    pub next: Option<f64>,
    ends: [f64; 2],
    /// The part of the line that lies in the trust region.
    pub trusted: [f64; 2],
    /// How each variable moves with the well.
    slopes: Vec<f64>,
    /// In order along the line.
    pub samples: Vec<Sample>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Sample {
    pub rate: f64,
    /// Of each constraint; not a number where something is dry.
    pub simulated: Vec<f64>,
    pub predicted: Vec<f64>,
}

impl Curve {
    /// The line through the tangent's plan along `well`, or else along the step. It has no samples yet.
    pub fn through(tangent: &Tangent, step: &Step, well: Option<usize>, region: &Region) -> Self {
        let from = tangent.values();
        let well = well.filter(|&well| well < region.scales.len());
        let follows_step = well.is_none() && !step.is_still();
        let towards = if follows_step { &step.values } else { &vec![0.0; from.len()] };
        let well = well.unwrap_or_else(|| region.largest_move(&from, towards).0);
        let slope = |other: usize| match follows_step {
            true => (step.values[other] - from[other]) / (step.values[well] - from[well]),
            false => f64::from(other == well),
        };
        let slopes: Vec<f64> = (0..from.len()).map(slope).collect();
        let (rate, reach) = (from[well], region.radius * region.scales[well]);
        let (mut low, mut high) = (-REACH * reach, REACH * reach);
        for (other, scale) in
            region.scales.iter().enumerate().filter(|&(other, _)| slopes[other].abs() > 1e-9)
        {
            let top = scale.max(from[other]).max(step.values[other]);
            let ends = [0.0, top].map(|bound| (bound - from[other]) / slopes[other]);
            (low, high) = (low.max(ends[0].min(ends[1])), high.min(ends[0].max(ends[1])));
        }
        Self {
            well,
            next: follows_step.then(|| step.values[well]),
            ends: [rate + low, rate + high],
            trusted: [rate + low.max(-reach), rate + high.min(reach)],
            slopes,
            samples: Vec::new(),
        }
    }

    /// Simulates the plans at both ends of the step and of the line, and then ever more finely while `has_time`.
    pub fn trace(
        &mut self,
        session: &mut Session,
        project: &Project,
        tangent: &Tangent,
        has_time: &dyn Fn() -> bool,
    ) {
        let (from, [low, high]) = (tangent.values(), self.ends);
        let mut parts: Vec<u32> = (0..=PARTS).collect();
        parts.order_by_key(|part| std::cmp::Reverse(part.trailing_zeros()));
        let spaced = parts.into_iter().map(|part| low + (high - low) * f64::from(part) / f64::from(PARTS));
        for rate in [from[self.well]].into_iter().chain(self.next).chain(spaced) {
            if self.samples.len() >= 4 && !has_time() {
                break;
            }
            let moved = |(own, slope): (&f64, &f64)| (own + (rate - from[self.well]) * slope).max(0.0);
            let values: Vec<f64> = from.iter().zip(&self.slopes).map(moved).collect();
            let predicted = tangent.predict(&values);
            let found = session.evaluate(project, &values, &mut unobserved).ok();
            let found =
                found.filter(|found| found.run.as_ref().is_some_and(|run| is_wet(project, run, &values)));
            let level = |row: usize| found.as_ref()?.constraints.get(row)?.simulated;
            let simulated = (0..predicted.len()).map(|row| level(row).unwrap_or(f64::NAN)).collect();
            self.samples.push(Sample { rate, simulated, predicted });
        }
        self.samples.order_by(|a, b| a.rate.total_cmp(&b.rate));
    }

    /// One limit's curve and tangent at the plan `here`, with as much of the step as `stage` has shown.
    pub fn chart(&self, project: &Project, limit: usize, here: &Solution, stage: Stage) -> Chart {
        let Some(result) = here.constraints.get(limit) else { return Chart::default() };
        let simulated = |sample: &Sample| (sample.rate, sample.simulated[limit]);
        let predicted = |sample: &Sample| (sample.rate, sample.predicted[limit]);
        let at = |rate: f64| self.samples.iter().find(|sample| sample.rate == rate);
        let next = |from: Stage| self.next.and_then(at).filter(|_| stage >= from);
        let ends = || self.samples.first().into_iter().chain(self.samples.last());
        let levels =
            self.samples.iter().flat_map(|sample| [sample.simulated[limit], sample.predicted[limit]]);
        let (least, most) = levels
            .fold((result.bound, result.bound), |(least, most), level| (least.min(level), most.max(level)));
        let [left, right] = self.trusted;
        let series = [
            Series::new(
                "trust region",
                Style::Area,
                Tone::Good,
                [(left, least), (right, least), (right, most), (left, most)],
            ),
            Series::new("limit", Style::Thin, Tone::Bad, ends().map(|sample| (sample.rate, result.bound))),
            Series::new("true", Style::Line, Tone::Accent, self.samples.iter().map(simulated)),
            Series::new("tangent", Style::Dashed, Tone::Binding, ends().map(predicted)),
            Series::new(
                "this plan",
                Style::Dots,
                Tone::Text,
                at(here.variables[self.well].value).map(simulated),
            ),
            Series::new("predicted", Style::Rings, Tone::Binding, next(Stage::Solved).map(predicted)),
            Series::new("found", Style::Stars, Tone::Text, next(Stage::Simulated).map(simulated)),
        ];
        let measure = project.management.limits.get(limit).map_or("", |limit| limit.measure.label());
        let rate = titled(&here.variables[self.well].name, &wording::rate_unit(&project.flow));
        let others = if self.next.is_some() { "along the step" } else { "the others fixed" };
        Chart {
            title: titled(
                &format!("{}: {measure}", result.name),
                &wording::item_unit(project, Item::Limit(limit)),
            ),
            x: Axis::new(format!("{rate}, {others}"), Spacing::Linear),
            series: series.into_iter().filter(|series| !series.points.is_empty()).collect(),
            ..Chart::default()
        }
    }
}

/// A well whose cell is dry stops, so its simulation is not that of the plan.
fn is_wet(project: &Project, run: &Run, values: &[f64]) -> bool {
    let mut pumping = project.management.flow_variables.iter().zip(values).filter(|(_, rate)| **rate > 0.0);
    pumping.all(|(well, _)| {
        well.cells.iter().all(|part| well.periods.iter().all(|&period| !run.is_dry(part.cell, period)))
    })
}
