//! The question of the views that step an algorithm.

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::{Engine, Host, Question};
use crate::teach::Formulation;

/// The linear program of the last solve, if it is small enough to follow.
#[derive(Serialize, Deserialize)]
pub struct Formulate;

impl Question for Formulate {
    const NAME: &'static str = "formulate";
    type Answer = Arc<Formulation>;

    fn answer(self, engine: &mut Engine, _: &mut dyn Host) -> Result<Self::Answer, String> {
        let (project, solution) = engine.solved()?;
        Formulation::of(project, solution).map(Arc::new)
    }
}
