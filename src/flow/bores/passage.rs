//! The resistance to flow between a cell and one stretch of a bore in it.

use std::f64::consts::TAU;

use super::surroundings::Surroundings;
use crate::flow::dual::Dual;
use crate::model::{WellLoss, equivalent_radius};

/// The head lost is `flow × (linear + nonlinear × |flow| ^ (power − 1))`.
#[derive(Clone, Copy, Debug)]
pub struct Resistance {
    pub linear: Dual,
    pub nonlinear: Dual,
    pub power: f64,
}

impl Resistance {
    fn linear(linear: Dual) -> Self {
        Self { linear, nonlinear: Dual::default(), power: 1.0 }
    }

    pub fn times(self, factor: Dual) -> Self {
        Self { linear: self.linear * factor, nonlinear: self.nonlinear * factor, ..self }
    }

    pub fn at(&self, flow: Dual) -> Dual {
        if self.power == 1.0 {
            return self.linear + self.nonlinear;
        }
        self.linear + self.nonlinear * flow.powf(self.power - 1.0)
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Loss {
    Given(WellLoss),
    /// MNW1's skin, which adds to the logarithm of the radii.
    SkinFactor {
        radius: f64,
        factor: f64,
    },
    /// MNW1's linear and nonlinear losses, which also hold in a bore that is wide for its cell.
    Coefficients {
        radius: f64,
        linear: f64,
        nonlinear: f64,
        power: f64,
    },
    /// MNW1's bore with no radius.
    Negligible,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Course {
    /// From the cell's top to its bottom.
    Whole,
    Screen {
        top: f64,
        bottom: f64,
    },
    /// A screen of which only the length is known.
    Length(f64),
    /// Upright through half of the cell, in a bore that slants elsewhere. MNW2 takes the skin to be as long as
    /// `skin_share` of the cell is thick.
    Half {
        skin_share: f64,
    },
    /// With the squares of its direction's parts along a row, along a column and down.
    Slanted {
        length: f64,
        direction: [f64; 3],
    },
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Passage {
    pub course: Course,
    pub loss: Loss,
}

impl Passage {
    /// How much of an upright screen is under water.
    pub fn wet_length(&self, around: &Surroundings, head: Dual) -> Dual {
        match self.course {
            Course::Screen { top, bottom } => {
                (around.wet_top(head).min(top) - bottom.max(around.bottom)).max(0.0)
            }
            Course::Length(length) => length.into(),
            _ => around.thickness(head),
        }
    }

    /// None if no water can pass.
    pub fn resistance(&self, around: &Surroundings, head: Dual) -> Option<Resistance> {
        let resistance = match (self.course, self.loss) {
            (_, Loss::Given(WellLoss::Specified { conductance })) => {
                Resistance::linear((1.0 / conductance).into())
            }
            (Course::Slanted { length, direction }, Loss::Given(loss)) => {
                slanted(around, head, loss, length, direction)?
            }
            (Course::Half { skin_share }, _) => self.upright(around, head, 2.0, skin_share)?,
            (Course::Screen { .. } | Course::Length(_), _) => self
                .upright(around, head, 1.0, 1.0)?
                .times(around.thickness(head) / self.wet_length(around, head)),
            _ => self.upright(around, head, 1.0, 1.0)?,
        };
        (resistance.linear.value > 0.0 && resistance.linear.value.is_finite()).then_some(resistance)
    }

    /// Through one of `parts` equal parts of the cell's thickness.
    fn upright(&self, around: &Surroundings, head: Dual, parts: f64, skin_share: f64) -> Option<Resistance> {
        let transmissivity = around.transmissivity(head);
        let unit = Dual::from(1.0 / TAU) / transmissivity;
        let radial =
            |radius: f64| unit * parts * (equivalent_radius(around.sizes, around.anisotropy) / radius).ln();
        let general = |radius, linear, nonlinear: f64, power| Resistance {
            linear: radial(radius) + linear,
            nonlinear: (parts * nonlinear).into(),
            power: if nonlinear == 0.0 { 1.0 } else { power },
        };
        Some(match self.loss {
            Loss::Given(loss) if loss.radius().is_some_and(|radius| radial(radius).value < 0.0) => {
                return None;
            }
            // Not zero, whatever MNW2's manual says.
            Loss::Given(WellLoss::None) => Resistance::linear(unit * TAU),
            Loss::Given(WellLoss::Thiem { radius }) => Resistance::linear(radial(radius)),
            Loss::Given(WellLoss::Skin { radius, skin_radius, skin_conductivity }) => {
                let skin = around.thickness(head) * skin_conductivity * skin_share;
                let excess = if skin.value > 0.0 { transmissivity / skin - 1.0 } else { Dual::default() };
                Resistance::linear(radial(radius) + unit * excess * (skin_radius / radius).ln())
            }
            Loss::Given(WellLoss::General { radius, linear, nonlinear, power })
            | Loss::Coefficients { radius, linear, nonlinear, power } => {
                general(radius, linear, nonlinear, power)
            }
            Loss::Given(WellLoss::Specified { conductance }) => {
                Resistance::linear((1.0 / conductance).into())
            }
            Loss::SkinFactor { radius, factor } => Resistance::linear(radial(radius) + unit * factor),
            Loss::Negligible => Resistance::linear(unit * (TAU / 1e3)),
        })
    }
}

/// The resistances of a unit of length along each axis, weighted by the bore's direction.
fn slanted(
    around: &Surroundings,
    head: Dual,
    loss: WellLoss,
    length: f64,
    direction: [f64; 3],
) -> Option<Resistance> {
    let radius = loss.radius()?;
    let sizes = [around.sizes[0].into(), around.sizes[1].into(), around.thickness(head)];
    let conductivities = around.conductivities(head);
    let mut sum = Resistance::linear(Dual::default());
    for axis in 0..3 {
        let [one, other] = [(axis + 1) % 3, (axis + 2) % 3];
        let conductivity = (conductivities[one] * conductivities[other]).powf(0.5);
        let ratio = (conductivities[other] / conductivities[one]).powf(0.25);
        let [first, second] = [sizes[one] * ratio, sizes[other] / ratio];
        let equivalent =
            (first * first + second * second).powf(0.5) * 0.28 / (ratio + Dual::from(1.0) / ratio);
        if equivalent.value.is_nan() || equivalent.value < radius {
            return None;
        }
        let (weight, unit) = (direction[axis] / length, Dual::from(1.0 / TAU) / conductivity);
        let mut linear = unit * (equivalent / radius).ln();
        match loss {
            WellLoss::Skin { skin_radius, skin_conductivity, .. } => {
                let excess = sizes[axis] * conductivity / (skin_conductivity * length) - 1.0;
                linear = linear + unit * excess * (skin_radius / radius).ln();
            }
            WellLoss::General { linear: coefficient, nonlinear, power, .. } => {
                linear = linear + sizes[axis] * coefficient;
                sum.nonlinear = sum.nonlinear + sizes[axis] * nonlinear * weight;
                sum.power = if nonlinear == 0.0 { 1.0 } else { power };
            }
            _ => {}
        }
        sum.linear = sum.linear + linear * weight;
    }
    Some(sum)
}
