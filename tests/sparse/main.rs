//! The linear solvers, against solutions chosen beforehand.

mod direct;
#[path = "../../benches/ordering/graphs.rs"]
mod graphs;
mod iterative;
mod near;
mod networks;
mod systems;
