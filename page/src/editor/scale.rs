//! The span of a slider.

use gwm::model::{AreaKind, Item, Measure, Project};

use super::Knob;

/// About this many steps from end to end.
const STEPS: f64 = 200.0;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Scale {
    pub lowest: f64,
    pub highest: f64,
    /// 1, 2 or 5 times a power of ten. The ends are multiples of it.
    pub step: f64,
}

impl Scale {
    /// The values worth trying for a number, around the one that it has, in the unit in which it is shown.
    pub fn around(project: &Project, item: Item, knob: Knob) -> Option<Self> {
        let (problem, unit) = (&project.management, knob.unit(project, item));
        let shown = |knob: Knob| Some(unit.shown(knob.value(problem, item)?));
        let value = shown(knob)?;
        let reach = match item {
            Item::Limit(index) => head_reach(project, &problem.limits[index].measure, value),
            _ => None,
        };
        let reach = reach.unwrap_or(if value == 0.0 { 1.0 } else { value.abs() });
        let (lowest, highest) = match knob {
            Knob::Minimum => (0.0, shown(Knob::Maximum)?.max(reach)),
            Knob::Maximum => (shown(Knob::Minimum)?, value + reach),
            Knob::Bound | Knob::Cost => (value - reach, value + reach),
        };
        let step = if counts_sites(project, item) { 1.0 } else { round_step((highest - lowest) / STEPS) };
        // An end that is a multiple of the step but for rounding stays where it is.
        let (lowest, highest) =
            ((lowest / step + 1e-9).floor() * step, (highest / step - 1e-9).ceil() * step);
        Some(Self { lowest, highest, step })
    }

    /// Where `value` lies, from 0 to 1.
    pub fn fraction(&self, value: f64) -> f64 {
        ((value - self.lowest) / (self.highest - self.lowest)).clamp(0.0, 1.0)
    }

    /// A multiple of the step, without the digits that arithmetic adds.
    pub fn text(&self, value: f64) -> String {
        format!("{value:.*}", (-self.step.log10().floor()).max(0.0) as usize)
    }
}

/// A head is measured from an arbitrary datum, so its size says nothing; its distance from the starting head does.
fn head_reach(project: &Project, measure: &Measure, bound: f64) -> Option<f64> {
    let flow = &project.flow;
    let cell = match measure {
        Measure::Head { cell } => *cell,
        Measure::Area { kind: AreaKind::Head, cells } => *cells.first()?,
        Measure::WellHead { bore } => super::bores::wet_cell(flow, project.management.find_bore(bore)?.1)?,
        _ => return None,
    };
    let model = flow.contains(cell).then(|| flow.model_of(cell))?;
    let start = model.aquifer.layers[cell.layer].starting_head.at(model.grid.plan_index(cell));
    Some(((bound - start).abs() / 2.0).max(2.0).ceil())
}

fn counts_sites(project: &Project, item: Item) -> bool {
    let (problem, Item::Sum(index)) = (&project.management, item) else { return false };
    let is_binary = |name: &String| problem.binary_variables.iter().any(|binary| binary.name == *name);
    problem.sums[index].terms.iter().all(|term| term.coefficient.fract() == 0.0 && is_binary(&term.variable))
}

fn round_step(rough: f64) -> f64 {
    let power = 10f64.powf(rough.log10().floor());
    [1.0, 2.0, 5.0].into_iter().find(|multiple| multiple * power >= rough * 0.99).unwrap_or(10.0) * power
}
