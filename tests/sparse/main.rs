//! The linear solvers, against solutions chosen beforehand.

mod direct;
mod iterative;
mod near;
mod systems;
