//! Opens a built-in example without the readers of decks, which only the annex carries.

use gwm::examples::Example;
use serde::{Deserialize, Serialize};

use super::{Engine, Host, Opening, Question, Restore};

macro_rules! project_files {
    ($($id:literal)*) => {
        &[$(($id, include_str!(concat!("../../built-in/", $id, ".gwm.json")))),*]
    };
}

/// Each is its deck after `gwm convert`, and a test holds it to that.
const PROJECT_FILES: &[(&str, &str)] =
    project_files!("dewater" "dewatermb" "seawater" "supply" "plume" "wetland" "drought" "commons");

#[derive(Serialize, Deserialize)]
pub struct OpenExample {
    pub id: String,
}

impl Question for OpenExample {
    const NAME: &'static str = "example";
    const STANDS_ALONE: bool = true;
    type Answer = Opening;

    fn answer(self, engine: &mut Engine, host: &mut dyn Host) -> Result<Opening, String> {
        let found = Example::find(&self.id).zip(PROJECT_FILES.iter().find(|(id, _)| *id == self.id));
        let (example, (_, text)) = found.ok_or_else(|| format!("There is no example \"{}\".", self.id))?;
        Ok(match (Restore { text: (*text).into() }).answer(engine, host)? {
            Opening::Opened { project, .. } => Opening::clean(example.labelled(*project)),
            other => other,
        })
    }
}
