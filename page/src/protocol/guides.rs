//! The question that runs a guide.

use serde::{Deserialize, Serialize};

use super::files::{Files, plain};
use super::{Engine, Host, Question};
use crate::editor::guide::{self, Answers, Consultation, Dropped, Standpoint, Topic};

#[derive(Serialize, Deserialize)]
pub struct Consult {
    pub topic: Topic,
    /// Given once. The worker keeps what it has read of them.
    pub files: Option<Files>,
    pub standpoint: Standpoint,
    pub answers: Answers,
    pub wants_change: bool,
}

impl Question for Consult {
    const NAME: &'static str = "consult";
    const IN_ANNEX: bool = true;
    type Answer = Consultation;

    fn answer(self, engine: &mut Engine, _: &mut dyn Host) -> Result<Consultation, String> {
        if let Some(files) = self.files {
            engine.dropped = Dropped::read(plain(files));
        }
        let mut consultation =
            guide::consult(&*engine.project()?, self.topic, &engine.dropped, self.standpoint, self.answers);
        consultation.outcome = consultation.outcome.map(|change| change.filter(|_| self.wants_change));
        Ok(consultation)
    }
}
