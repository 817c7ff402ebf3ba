//! The array that clusters add up to.

use super::Cluster;
use crate::model::Field;

/// Within this share of its terms, a value is what its parameters give. Refining a grid rounds the two differently.
pub(super) const ROUNDING: f64 = 1e-10;

/// Each has one value, or one for each cell.
pub(crate) struct ClusterSum {
    totals: Vec<f64>,
    sizes: Vec<f64>,
}

impl ClusterSum {
    /// Each cluster comes with its parameter's value.
    pub fn new(terms: &[(f64, &Cluster)], arrays: &[Field]) -> Self {
        let cells = Self::length(terms, arrays);
        let (mut totals, mut sizes) = (vec![0.0; cells], vec![0.0; cells]);
        for (value, cluster) in terms {
            for place in (0..cells).filter(|&place| cluster.covers(arrays, place)) {
                let term = value * cluster.multiplier.map_or(1.0, |array| arrays[array].at(place));
                totals[place] += term;
                sizes[place] += term.abs();
            }
        }
        Self { totals, sizes }
    }

    /// How many values it takes.
    pub fn length(terms: &[(f64, &Cluster)], arrays: &[Field]) -> usize {
        let used = terms.iter().flat_map(|(_, cluster)| [cluster.multiplier, cluster.zone_array]).flatten();
        used.map(|array| arrays[array].stored().len()).max().unwrap_or(1)
    }

    pub fn at(&self, place: usize) -> f64 {
        self.totals[place.min(self.totals.len() - 1)]
    }

    pub fn gives(&self, value: f64, place: usize) -> bool {
        (value - self.at(place)).abs() <= ROUNDING * self.sizes[place.min(self.sizes.len() - 1)]
    }

    pub fn into_field(self) -> Field {
        Field::from_cells(self.totals)
    }
}
