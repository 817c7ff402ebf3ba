//! The flow between a bore and one of its cells.

use std::borrow::Cow;
use std::f64::consts::TAU;

use super::passage::{Course, Loss, Passage, Resistance};
use super::penetration::PartialScreen;
use super::surroundings::Surroundings;
use crate::flow::dual::Dual;
use crate::flow::link::LinkFlow;
use crate::model::WellLoss;

/// What [`Dual`]s are differentiated by here.
const HEAD: usize = 0;
const FLOW: usize = 1;

/// MNW2 takes a screen for complete above the first of these shares of its cell. Its loss fades between them, so
/// that a moving water table meets no jump.
const NEARLY_WHOLE: [f64; 2] = [0.99, 0.991];
/// Likewise, a screen whose conductance is given keeps all of it in MNW2 until it is dry. Here it fades over this
/// last share of its length.
const LAST_FILM: f64 = 0.01;

#[derive(Clone, Debug)]
pub struct Intake {
    around: Surroundings,
    passages: Vec<Passage>,
    /// Of the series for partial penetration, if that counts.
    term_count: Option<usize>,
    /// Where no water table moves them.
    fixed: Option<Resistances>,
}

/// Several side by side, and one that all the flow meets.
#[derive(Clone, Debug, Default)]
struct Resistances {
    parallel: Vec<Resistance>,
    series: Dual,
}

impl Intake {
    pub fn new(around: Surroundings, passages: Vec<Passage>, has_partial_penetration: bool) -> Self {
        let mut intake = Self { around, passages, term_count: None, fixed: None };
        let head = around.starting_level();
        if has_partial_penetration {
            let screens =
                [head, around.top.into()].into_iter().filter_map(|head| intake.partial_screen(head));
            intake.term_count = screens.map(|(screen, _)| screen.term_count()).next();
        }
        intake.fixed = (!around.kind.has_water_table()).then(|| intake.resistances(head).into_owned());
        intake
    }

    pub fn bottom(&self) -> f64 {
        self.around.bottom
    }

    pub fn starting_head(&self) -> f64 {
        self.around.starting_head
    }

    /// Of a small flow, with the cell full.
    pub fn typical_conductance(&self) -> f64 {
        let head = self.around.top.max(self.around.starting_head);
        self.flow(head, head).map_or(0.0, |flow| flow.conductance)
    }

    pub fn is_open(&self, head: f64) -> bool {
        let is_wet = |passage: &Passage| passage.resistance(&self.around, head.into()).is_some();
        let has_screen =
            || self.passages.iter().any(|passage| self.is_wet(passage, head.into()) && is_wet(passage));
        self.fixed.as_ref().map_or_else(has_screen, |fixed| !fixed.parallel.is_empty())
    }

    fn is_wet(&self, passage: &Passage, head: Dual) -> bool {
        !matches!(passage.course, Course::Screen { .. }) || passage.wet_length(&self.around, head).value > 0.0
    }

    /// From the bore into the cell, with slopes by the bore's head and the cell's. None if it is closed.
    pub fn flow(&self, bore_head: f64, head: f64) -> Option<LinkFlow> {
        let resistances = self.resistances(Dual::variable(head, HEAD));
        if resistances.parallel.is_empty() {
            return None;
        }
        let drop = bore_head - head;
        let (size, resistance) = resistances.flow_under(drop.abs());
        let by_drop = 1.0 / (resistance.value + size * resistance.by[FLOW]);
        let flow = size.copysign(drop);
        let slopes = [by_drop, -by_drop * (1.0 + flow * resistance.by[HEAD])];
        Some(LinkFlow { flow, conductance: 1.0 / resistance.value, slopes })
    }

    fn resistances(&self, head: Dual) -> Cow<'_, Resistances> {
        if let Some(fixed) = &self.fixed {
            return Cow::Borrowed(fixed);
        }
        let (around, mut found, mut length_so_far) = (&self.around, Resistances::default(), Dual::default());
        for passage in self.passages.iter().filter(|passage| self.is_wet(passage, head)) {
            let mut resistance = passage.resistance(around, head);
            if let (Course::Screen { .. }, Loss::Given(WellLoss::Specified { .. })) =
                (passage.course, passage.loss)
            {
                // MNW2 weights each screen's conductance by its share of the screens down to it.
                let length = passage.wet_length(around, head);
                length_so_far = length_so_far + length;
                let fading = (Dual::from(LAST_FILM * passage.wet_length(around, around.top.into()).value)
                    / length)
                    .max(1.0);
                resistance = resistance.map(|resistance| resistance.times(fading * length_so_far / length));
            }
            found.parallel.extend(resistance);
        }
        if let Some(count) = self.term_count
            && let Some((screen, weight)) = self.partial_screen(head)
        {
            found.series = screen.skin_factor(count) * weight / (around.transmissivity(head) * TAU);
        }
        Cow::Owned(found)
    }

    /// The one screen that stands for all, and how much its loss counts. None if there is no loss.
    fn partial_screen(&self, head: Dual) -> Option<(PartialScreen, Dual)> {
        let around = &self.around;
        let last = self.passages.iter().rfind(|passage| self.is_wet(passage, head))?;
        let Loss::Given(loss) = last.loss else { return None };
        let thickness = around.thickness(head);
        let length =
            self.passages.iter().fold(Dual::default(), |sum, passage| sum + passage.wet_length(around, head));
        let share = length / thickness;
        let (bottom, weight) = match last.course {
            Course::Screen { bottom, .. } => {
                let is_placed = self.passages.len() == 1 || around.kind.has_water_table();
                let weight = (Dual::from(NEARLY_WHOLE[1]) - share) / (NEARLY_WHOLE[1] - NEARLY_WHOLE[0]);
                (
                    is_placed.then(|| Dual::from((bottom - around.bottom).max(0.0)) / thickness),
                    weight.min(1.0),
                )
            }
            _ => (around.kind.has_water_table().then(Dual::default), 1.0.into()),
        };
        let bottom = bottom.unwrap_or((Dual::from(1.0) - share) / 2.0);
        let [along_row, along_column, vertical] = around.conductivities(head);
        let ratio = if around.is_only_layer {
            Dual::default()
        } else {
            vertical / (along_row * along_column).powf(0.5)
        };
        let screen = PartialScreen {
            top: bottom + share,
            bottom,
            radius: ratio.powf(0.5) * loss.radius()? / thickness,
        };
        (share.value > 0.0 && share.value < 1.0 && weight.value > 0.0).then_some((screen, weight))
    }
}

impl Resistances {
    fn at(&self, flow: f64) -> Dual {
        let (one, flow) = (Dual::from(1.0), Dual::variable(flow, FLOW));
        one / self.parallel.iter().fold(Dual::default(), |sum, part| sum + one / part.at(flow)) + self.series
    }

    /// The flow that loses this much head, and the resistance that it meets.
    fn flow_under(&self, drop: f64) -> (f64, Dual) {
        let mut resistance = self.at(0.0);
        let mut flow = drop / resistance.value;
        if self.parallel.iter().all(|part| part.power == 1.0) || flow == 0.0 {
            return (flow, resistance);
        }
        // Newton's method on the logarithms, in which the loss is nearly a straight line.
        for _ in 0..50 {
            resistance = self.at(flow);
            let power = 1.0 + flow * resistance.by[FLOW] / resistance.value;
            let factor = (drop / (flow * resistance.value)).powf(1.0 / power);
            flow *= factor;
            if (factor - 1.0).abs() < 1e-14 {
                break;
            }
        }
        (flow, resistance)
    }
}
