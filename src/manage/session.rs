//! Solves a project again and again as it changes, redoing only what a change touched.
#![allow(unused_variables)]

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::{Observer, Solution};
use crate::flow::{Failure, Run};
use crate::model::{Diagnostic, Project};

/// How response coefficients are found.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum ResponseMethod {
    /// Derivatives, except for a single matrix of a nonlinear model.
    #[default]
    Auto,
    Perturbation,
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Options {
    pub response: ResponseMethod,
    /// The most memory to plan on, in bytes.
    pub memory_limit: Option<u64>,
}

#[derive(Debug)]
pub enum SimulationError {
    Unusable(Vec<Diagnostic>),
    Failed(Failure),
}

#[derive(Default)]
pub struct Session {}

impl Session {
    pub fn new(options: Options) -> Self {
        todo!()
    }

    /// Fails only for input that cannot be used.
    pub fn solve(&mut self, project: &Project, observer: Observer) -> Result<Solution, Vec<Diagnostic>> {
        todo!()
    }

    /// Simulates the flow variables at `rates`; those beyond its end are off.
    pub fn simulate(
        &mut self,
        project: &Project,
        rates: &[f64],
        observer: Observer,
    ) -> Result<Arc<Run>, SimulationError> {
        todo!()
    }
}
