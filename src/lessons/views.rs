//! What a step can show.

/// The titles of the page's places and tabs. Lesson files hold them, so none is ever dropped.
pub const VIEWS: &[&str] = &[
    "Problem",
    "Wells",
    "External",
    "Binary",
    "States",
    "Objective",
    "Head limits",
    "Stream limits",
    "Sums",
    "Method",
    "Problems",
    "Results",
    "Sensitivity",
    "Iterations",
    "Section and budget",
    "Response",
    "Report",
    "Explore",
    "Trade-off",
    "Next well",
    BY_HAND,
    "Scenarios",
    "Two variables",
    "Equations",
    "Simplex",
    "Duality",
    "Branching",
    "Tangents",
    "Commons",
    "Schedule",
    "Over time",
    "Reliability",
];

/// Where a plan is built.
pub(super) const BY_HAND: &str = "Beat the optimizer";
