//! Numbers that carry their derivatives by up to three variables.

use std::array;
use std::ops::{Add, Div, Mul, Sub};

#[derive(Clone, Copy, Debug, Default)]
pub struct Dual {
    pub value: f64,
    pub by: [f64; 3],
}

impl From<f64> for Dual {
    fn from(value: f64) -> Self {
        Self { value, by: [0.0; 3] }
    }
}

impl Dual {
    pub fn variable(value: f64, which: usize) -> Self {
        Self { value, by: array::from_fn(|index| f64::from(index == which)) }
    }

    pub fn min(self, other: impl Into<Self>) -> Self {
        let other = other.into();
        if self.value <= other.value { self } else { other }
    }

    pub fn max(self, other: impl Into<Self>) -> Self {
        let other = other.into();
        if self.value > other.value { self } else { other }
    }

    /// A function of this number, from its value and slope here.
    pub fn through(self, value: f64, slope: f64) -> Self {
        Self { value, by: self.by.map(|inner| inner * slope) }
    }

    pub fn ln(self) -> Self {
        self.through(self.value.ln(), 1.0 / self.value)
    }

    /// Zero unless the number is positive.
    pub fn powf(self, exponent: f64) -> Self {
        if self.value <= 0.0 {
            return Self::default();
        }
        let value = self.value.powf(exponent);
        Self { value, by: self.by.map(|slope| slope * exponent * value / self.value) }
    }
}

impl<T: Into<Self>> Add<T> for Dual {
    type Output = Self;

    fn add(self, other: T) -> Self {
        let other = other.into();
        Self { value: self.value + other.value, by: array::from_fn(|index| self.by[index] + other.by[index]) }
    }
}

impl<T: Into<Self>> Sub<T> for Dual {
    type Output = Self;

    fn sub(self, other: T) -> Self {
        self + other.into() * -1.0
    }
}

#[expect(clippy::suspicious_arithmetic_impl, reason = "the rules of differentiation")]
impl<T: Into<Self>> Mul<T> for Dual {
    type Output = Self;

    fn mul(self, other: T) -> Self {
        let other = other.into();
        let by = array::from_fn(|index| self.by[index] * other.value + self.value * other.by[index]);
        Self { value: self.value * other.value, by }
    }
}

#[expect(clippy::suspicious_arithmetic_impl, reason = "the rules of differentiation")]
impl<T: Into<Self>> Div<T> for Dual {
    type Output = Self;

    fn div(self, other: T) -> Self {
        let other = other.into();
        let value = self.value / other.value;
        Self { value, by: array::from_fn(|index| (self.by[index] - value * other.by[index]) / other.value) }
    }
}
