//! What a pump delivers at each water level in its bore.
//!
//! On its limit a well holds one head at any rate, so the head cannot be its unknown. The unknown is a *level*
//! that runs along the whole curve of head against rate: it moves the head where the rate is given, and the rate
//! where the head is.

use crate::model::PumpCurve;

/// How far past a bend a caught level is put, as a share of the way on.
const JUST_PAST: f64 = 1e-3;

/// A pump as it stands in one time step.
#[derive(Clone, Copy, Debug)]
pub struct Pump<'a> {
    /// Into the aquifer, if nothing holds it back.
    pub rate: f64,
    /// Heads, rising, and the most that it can withdraw at each. Empty if it has no such curve.
    pub capacity: &'a [[f64; 2]],
    /// The lowest head of a withdrawal, or the highest of an injection.
    pub limit: Option<f64>,
    /// Under this head the bore is empty, and yields what seeps in.
    pub floor: f64,
    /// The rate that a unit of level stands for where the head is held: about the bore's conductance.
    pub scale: f64,
}

/// The pump at one level.
#[derive(Clone, Copy, Debug)]
pub struct Operation {
    pub head: f64,
    /// The head's derivative by the level: 1, or 0 where it is held.
    pub head_slope: f64,
    pub inflow: f64,
    pub inflow_slope: f64,
    pub is_on_limit: bool,
    pub is_empty: bool,
}

impl Pump<'_> {
    pub fn at(&self, level: f64) -> Operation {
        let free = |head, (inflow, inflow_slope)| Operation {
            head,
            head_slope: 1.0,
            inflow,
            inflow_slope,
            is_on_limit: false,
            is_empty: false,
        };
        let held = |head: f64, inflow: f64, excess: f64| Operation {
            head_slope: 0.0,
            ..free(head, (inflow - self.scale * excess, -self.scale))
        };
        let operation = match self.limit_band() {
            Some([limit, end]) if (level - end) * self.rate > 0.0 => free(level - (end - limit), (0.0, 0.0)),
            Some([limit, _]) if (level - limit) * self.rate >= 0.0 => {
                Operation { is_on_limit: true, ..held(limit, self.delivery(limit).0, level - limit) }
            }
            _ => free(level, self.delivery(level.max(self.floor))),
        };
        if operation.head >= self.floor || operation.is_on_limit {
            return operation;
        }
        Operation { is_empty: true, ..held(self.floor, operation.inflow, operation.head - self.floor) }
    }

    /// The levels at which the head reaches its limit, and at which the rate has then fallen to nothing.
    fn limit_band(&self) -> Option<[f64; 2]> {
        let limit = self.limit.filter(|&limit| self.rate > 0.0 || (self.rate < 0.0 && limit > self.floor))?;
        Some([limit, limit + self.delivery(limit).0 / self.scale])
    }

    /// The inflow at a head within the limit, and its derivative.
    fn delivery(&self, head: f64) -> (f64, f64) {
        let after = self.capacity.partition_point(|point| point[0] < head);
        let (most, slope) =
            match (after.checked_sub(1).map(|before| self.capacity[before]), self.capacity.get(after)) {
                (Some(low), Some(high)) => {
                    let slope = (high[1] - low[1]) / (high[0] - low[0]);
                    (low[1] + slope * (head - low[0]), slope)
                }
                (Some(end), None) | (None, Some(&end)) => (end[1], 0.0),
                (None, None) => (f64::INFINITY, 0.0),
            };
        if most < -self.rate { (-most, -slope) } else { (self.rate, 0.0) }
    }

    /// A step from level `from` to `to` supposes that the pump goes on as it does at `from`. If it passes a bend
    /// in the curve, this is a level just past the first, from which to try again.
    pub fn catch(&self, from: f64, to: f64) -> Option<f64> {
        let limit = self.limit_band();
        let lowest = limit.filter(|_| self.rate < 0.0).map_or(self.floor, |band| band[0]);
        let curve = self.curve_band().into_iter().flatten().filter(|&head| head > lowest);
        let bends = limit.into_iter().flatten().chain(curve).chain([lowest]);
        let direction = (to - from).signum();
        let ahead = bends.map(|bend| (bend - from) * direction).filter(|&distance| distance > 0.0);
        let first = ahead.clone().fold(f64::INFINITY, f64::min);
        let room = ahead.filter(|&distance| distance > first).fold((to - from).abs(), f64::min) - first;
        (room > 1e-9 * from.abs().max(1.0)).then_some(from + direction * (first + JUST_PAST * room))
    }

    /// The heads between which the capacity is what holds the rate back.
    fn curve_band(&self) -> Option<[f64; 2]> {
        let (first, last) = (self.capacity.first()?, self.capacity.last()?);
        let reaches_rate =
            self.capacity.windows(2).find(|pair| pair[1][1] >= -self.rate && pair[1][1] > pair[0][1]);
        let high = reaches_rate.map_or(last[0], |pair| {
            pair[0][0] + (pair[1][0] - pair[0][0]) * (-self.rate - pair[0][1]) / (pair[1][1] - pair[0][1])
        });
        Some([first[0], high])
    }
}

/// For [`Pump::capacity`]. The curve ends at `full_rate`, and all its rates are multiplied by `factor`.
pub fn capacity(curve: &PumpCurve, full_rate: f64, factor: f64) -> Vec<[f64; 2]> {
    let given = curve.points.iter().map(|point| (point.lift, point.rate));
    let points =
        [(curve.shutoff_lift, 0.0)].into_iter().chain(given).chain([(curve.full_rate_lift, full_rate)]);
    points.map(|(lift, rate)| [curve.outlet - lift, factor * rate]).collect()
}
