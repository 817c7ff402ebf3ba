//! Stress periods and their time steps.

use serde::{Deserialize, Serialize};

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct StressPeriod {
    pub length: f64,
    pub steps: usize,
    /// Each step is this many times as long as the one before (TSMULT).
    pub step_multiplier: f64,
    pub steady: bool,
}

impl StressPeriod {
    pub fn step_lengths(&self) -> impl Iterator<Item = f64> + use<> {
        let (count, growth) = (self.steps as f64, self.step_multiplier);
        let first = if growth == 1.0 {
            self.length / count
        } else {
            self.length * (growth - 1.0) / (growth.powf(count) - 1.0)
        };
        std::iter::successors(Some(first), move |length| Some(length * growth)).take(self.steps)
    }
}

/// ITMUNI. A label only: nothing is converted.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum TimeUnit {
    #[default]
    Undefined,
    Seconds,
    Minutes,
    Hours,
    Days,
    Years,
}

impl TimeUnit {
    pub fn symbol(self) -> &'static str {
        match self {
            Self::Undefined => "T",
            Self::Seconds => "s",
            Self::Minutes => "min",
            Self::Hours => "h",
            Self::Days => "d",
            Self::Years => "yr",
        }
    }
}
