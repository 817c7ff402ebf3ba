//! Algorithms that a student drives, each beside the map. They wait behind one menu under Explore.

mod branching;
mod commons;
mod duality;
mod frame;
mod simplex;
mod tableau;
mod tangents;

use leptos::prelude::*;

use crate::explore::{RELIABILITY, View};
pub use frame::show_values;

/// Each view, and what the menu says of it.
pub const ALGORITHMS: &[(View, &str)] = &[
    (("Simplex", simplex::view), "Pick each pivot, and see its plan on the map"),
    (("Duality", duality::view), "The problem beside its dual, whose variables are the prices"),
    (("Branching", branching::view), "Split the choice of sites, and prune what cannot win"),
    (("Tangents", tangents::view), "Step through SLP, and see where a straight line misleads"),
    (("Commons", commons::view), "Bid for water, and set selfish play beside the joint optimum"),
];

/// What outlasts a visit to a view.
pub fn provide() {
    provide_context(simplex::Pivoting::default());
    provide_context(duality::Pairing::default());
    provide_context(branching::Search::default());
    tangents::Walk::provide();
}

/// Whether the tab with this title and the map are of use only together.
pub fn needs_map(title: &str) -> bool {
    ["Two variables", RELIABILITY].contains(&title) || ALGORITHMS.iter().any(|((own, _), _)| *own == title)
}
