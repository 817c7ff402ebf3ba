//! Algorithms that a student drives, each beside the map. They wait behind one menu under Explore.

mod commons;
mod tangents;

use crate::explore::View;

/// Each view, and what the menu says of it.
pub const ALGORITHMS: &[(View, &str)] = &[
    (("Tangents", tangents::view), "Step through SLP, and see where a straight line misleads"),
    (("Commons", commons::view), "Bid for water, and set selfish play beside the joint optimum"),
];

/// What outlasts a visit to a view.
pub fn provide() {
    tangents::Walk::provide();
}

/// Whether the tab with this title and the map are of use only together.
pub fn needs_map(title: &str) -> bool {
    title == "Two variables" || ALGORITHMS.iter().any(|((own, _), _)| *own == title)
}
