//! Perceptually uniform colour scales.

use std::fmt;

use serde::{Deserialize, Serialize};

use super::ticks::{self, Tick};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Rgb(pub u8, pub u8, pub u8);

impl Rgb {
    /// From `#rgb` or `#rrggbb`.
    pub fn parse(text: &str) -> Option<Self> {
        let digits = text.trim().strip_prefix('#')?;
        let [_, first, second, third] = u32::from_str_radix(digits, 16).ok()?.to_be_bytes();
        match digits.len() {
            3 => Some(Self(second * 17, (third >> 4) * 17, (third & 15) * 17)),
            6 => Some(Self(first, second, third)),
            _ => None,
        }
    }

    /// Whether white stands out on this colour better than black.
    pub fn is_dark(self) -> bool {
        let light = |channel: u8| (f64::from(channel) / 255.0).powf(2.2);
        0.2126 * light(self.0) + 0.7152 * light(self.1) + 0.0722 * light(self.2) < 0.25
    }

    pub fn towards(self, other: Self, fraction: f64) -> Self {
        let mix =
            |from: u8, to: u8| (f64::from(from) + (f64::from(to) - f64::from(from)) * fraction).round() as u8;
        Self(mix(self.0, other.0), mix(self.1, other.1), mix(self.2, other.2))
    }
}

impl fmt::Display for Rgb {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "#{:02x}{:02x}{:02x}", self.0, self.1, self.2)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Ramp {
    /// Viridis, for heads and flows.
    Water,
    /// Magma from light to dark, for what pumping takes.
    Loss,
    /// Cividis, for the model's input.
    Property,
    /// Red below zero and blue above.
    Diverging,
    /// Blue below zero and red above.
    DivergingLoss,
    /// For a result that is out of date.
    Grey,
}

impl Ramp {
    /// The darkest ends are left out, so that black symbols show on every colour.
    pub fn at(self, fraction: f64) -> Rgb {
        let (gradient, from, to) = match self {
            Self::Water => (colorous::VIRIDIS, 0.1, 0.97),
            Self::Loss => (colorous::MAGMA, 1.0, 0.2),
            Self::Property => (colorous::CIVIDIS, 0.08, 0.97),
            Self::Diverging => (colorous::RED_BLUE, 0.05, 0.95),
            Self::DivergingLoss => (colorous::RED_BLUE, 0.95, 0.05),
            Self::Grey => (colorous::GREYS, 0.55, 0.15),
        };
        let colour = gradient.eval_continuous(from + (to - from) * fraction.clamp(0.0, 1.0));
        Rgb(colour.r, colour.g, colour.b)
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct ColourScale {
    pub ramp: Ramp,
    pub low: f64,
    pub high: f64,
    pub logarithmic: bool,
}

impl ColourScale {
    /// A diverging ramp is centred on zero.
    pub fn linear(ramp: Ramp, (low, high): (f64, f64)) -> Self {
        let reach = low.abs().max(high.abs());
        let centred = matches!(ramp, Ramp::Diverging | Ramp::DivergingLoss);
        let (low, high) = if centred { (-reach, reach) } else { (low, high) };
        Self { ramp, low, high, logarithmic: false }
    }

    /// Logarithmic if the values are positive and span orders of magnitude, as conductivities do.
    pub fn spanning(ramp: Ramp, (low, high): (f64, f64)) -> Self {
        Self { logarithmic: low > 0.0 && high >= 50.0 * low, ..Self::linear(ramp, (low, high)) }
    }

    /// For drawdown and depletion, which diverge only where there is a gain worth seeing.
    pub fn loss((low, high): (f64, f64)) -> Self {
        if low < -0.02 * high.abs() {
            Self::linear(Ramp::DivergingLoss, (low, high))
        } else {
            Self::linear(Ramp::Loss, (0.0, high))
        }
    }

    pub fn is_flat(&self) -> bool {
        ticks::indistinct(self.low, self.high)
    }

    /// From 0 at `low` to 1 at `high`; NaN for NaN.
    #[inline]
    pub fn fraction(&self, value: f64) -> f64 {
        if self.is_flat() {
            value * 0.0 + if self.ramp == Ramp::Loss { 0.0 } else { 0.5 }
        } else if self.logarithmic {
            (value / self.low).ln() / (self.high / self.low).ln()
        } else {
            (value - self.low) / (self.high - self.low)
        }
    }

    pub fn colour(&self, value: f64) -> Rgb {
        self.ramp.at(self.fraction(value))
    }

    pub fn ticks(&self, parts: usize) -> Vec<Tick> {
        let find = if self.logarithmic { ticks::logarithmic } else { ticks::linear };
        find(self.low, self.high, parts)
    }
}
