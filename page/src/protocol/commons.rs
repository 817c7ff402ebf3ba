//! The one question of the commons: once its responses are known, the game is played in the page.

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::{Engine, Host, Question};
use crate::teach::commons::Basin;

#[derive(Serialize, Deserialize)]
pub struct SurveyBasin;

impl Question for SurveyBasin {
    const NAME: &'static str = "survey basin";
    const IN_ANNEX: bool = true;
    type Answer = Arc<Basin>;

    fn answer(self, engine: &mut Engine, _: &mut dyn Host) -> Result<Self::Answer, String> {
        let project = engine.project()?;
        Basin::survey(&mut engine.session, &project).map(Arc::new)
    }
}
