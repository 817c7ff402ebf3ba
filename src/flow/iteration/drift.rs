//! Moves each part of the grid that has no boundary at its present heads, in search of one.

use std::collections::HashMap;

use crate::flow::floating::Floating;
use crate::flow::network::Network;

/// A search ends unrewarded when its step grows past the first length, or shrinks below the second.
const LONGEST_STEP: f64 = 1e6;
const SHORTEST_STEP: f64 = 1e-9;

/// Each part's step doubles until the part's surplus changes sign, and from then on halves: a boundary that
/// answers only within a band of heads, as evapotranspiration does, has been leapt over.
#[derive(Default)]
pub struct Drift {
    /// By each part's first node.
    searches: HashMap<usize, Search>,
}

#[derive(Clone, Copy)]
struct Search {
    /// Up if positive.
    step: f64,
    has_turned: bool,
}

impl Drift {
    pub fn is_still(&self) -> bool {
        self.searches.is_empty()
    }

    pub fn has_given_up(&self, part: &Floating) -> bool {
        let search = self.searches.get(&part.nodes[0]);
        search.is_some_and(|search| !(SHORTEST_STEP..=LONGEST_STEP).contains(&search.step.abs()))
    }

    /// Makes the mean `change` of each unbalanced part the next step of its search.
    pub fn apply(&mut self, parts: &[Floating], network: &Network, heads: &[f64], change: &mut [f64]) {
        let earlier = std::mem::take(&mut self.searches);
        for Floating { nodes, surplus, .. } in parts.iter().filter(|part| !part.is_balanced) {
            let direction = surplus.signum();
            let (mut length, has_turned) = match earlier.get(&nodes[0]) {
                None => (1.0, false),
                Some(last) if last.has_turned || last.step * direction < 0.0 => (last.step.abs() / 2.0, true),
                Some(last) => (last.step.abs() * 2.0, false),
            };
            if direction < 0.0 {
                // A long fall would dry cells on its way past the boundary.
                let depths = nodes.iter().filter_map(|&node| Some(heads[node] - network.drying_head(node)?));
                length = depths.fold(length, |length, depth| length.min((depth / 2.0).max(1.0)));
            }
            let mean = nodes.iter().map(|&node| change[node]).sum::<f64>() / nodes.len() as f64;
            nodes.iter().for_each(|&node| change[node] += direction * length - mean);
            self.searches.insert(nodes[0], Search { step: direction * length, has_turned });
        }
    }
}
