//! A stream segment's inflow as a table over time: SFR's TABFILES.

use serde::{Deserialize, Serialize};

/// Times that differ by less than this fraction are the same but for rounding.
const SAME_TIME: f64 = 1e-12;

/// It takes the place of the segment's own inflow in every period.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct InflowTable {
    pub segment: usize,
    /// Since the start of the first period, ascending.
    pub times: Vec<f64>,
    /// Each holds from its time until the next.
    pub flows: Vec<f64>,
}

impl InflowTable {
    /// The mean over a time step, as MODFLOW takes it: a step that starts outside the table, or at its end, has the nearest
    /// flow throughout, and the step in which the table ends has none after that.
    pub fn mean(&self, start: f64, end: f64) -> f64 {
        let Self { times, flows, .. } = self;
        let rounding = SAME_TIME * end.abs();
        let Some(row) = times.partition_point(|&time| time <= start + rounding).checked_sub(1) else {
            return flows[0];
        };
        if end <= start || start >= times[times.len() - 1] - rounding {
            return flows[row];
        }
        let spans = times[row..].windows(2).take_while(|span| span[0] < end);
        let volumes =
            spans.zip(&flows[row..]).map(|(span, flow)| flow * (span[1].min(end) - span[0].max(start)));
        volumes.fold(0.0, |sum, volume| sum + volume) / (end - start)
    }

    /// Whether some of its last flow is left out of a simulation that ends at `end`.
    pub fn ends_before(&self, end: f64) -> bool {
        let last = self.times.last().zip(self.flows.last());
        last.is_some_and(|(&time, &flow)| flow > 0.0 && (0.0..end * (1.0 - SAME_TIME)).contains(&time))
    }
}
