//! Questions that read or write a project's files.

use gwm::examples::Example;
use gwm::formats::{self, Batch, OpenError};
use gwm::model::{Diagnostic, Project};
use serde::{Deserialize, Serialize};
use serde_bytes::ByteBuf;

use super::{Engine, Host, Question};

#[derive(Serialize, Deserialize)]
pub enum Opening {
    Opened {
        project: Box<Project>,
        diagnostics: Vec<Diagnostic>,
    },
    /// Ask again with one of these as the last batch's choice.
    Ambiguous {
        entries: Vec<String>,
    },
    Unusable {
        diagnostics: Vec<Diagnostic>,
        missing: Vec<String>,
    },
}

impl Opening {
    pub(super) fn clean(project: Project) -> Self {
        Self::Opened { project: Box::new(project), diagnostics: Vec::new() }
    }
}

/// Opens the files that a user picked or dropped, in one turn or several.
#[derive(Serialize, Deserialize)]
pub struct Open {
    pub batches: Vec<GivenBatch>,
}

/// As [`Batch`].
#[derive(Serialize, Deserialize)]
pub struct GivenBatch {
    /// Path and content.
    pub files: Vec<(String, ByteBuf)>,
    pub chosen: Option<String>,
}

impl Question for Open {
    const NAME: &'static str = "open";
    const STANDS_ALONE: bool = true;
    type Answer = Opening;

    fn answer(self, _: &mut Engine, _: &mut dyn Host) -> Result<Opening, String> {
        let batch = |GivenBatch { files, chosen }| Batch {
            files: files.into_iter().map(|(path, bytes)| (path, bytes.into_vec())).collect(),
            chosen,
        };
        Ok(match formats::open_batches(&self.batches.into_iter().map(batch).collect::<Vec<_>>()) {
            Ok(opened) => {
                Opening::Opened { project: Box::new(opened.project), diagnostics: opened.diagnostics }
            }
            Err(OpenError::Ambiguous { entries }) => Opening::Ambiguous { entries },
            Err(OpenError::Unusable { diagnostics, missing }) => Opening::Unusable { diagnostics, missing },
        })
    }
}

#[derive(Serialize, Deserialize)]
pub struct OpenExample {
    pub id: String,
}

impl Question for OpenExample {
    const NAME: &'static str = "example";
    const STANDS_ALONE: bool = true;
    type Answer = Opening;

    fn answer(self, _: &mut Engine, _: &mut dyn Host) -> Result<Opening, String> {
        let example =
            Example::find(&self.id).ok_or_else(|| format!("There is no example \"{}\".", self.id))?;
        Ok(Opening::clean(example.project()))
    }
}

/// Opens the text of a project file.
#[derive(Serialize, Deserialize)]
pub struct Restore {
    pub text: String,
}

impl Question for Restore {
    const NAME: &'static str = "restore";
    const STANDS_ALONE: bool = true;
    type Answer = Opening;

    fn answer(self, _: &mut Engine, _: &mut dyn Host) -> Result<Opening, String> {
        formats::read_project(&self.text).map(Opening::clean).map_err(|problems| {
            let reasons: Vec<_> = problems.iter().take(3).map(Diagnostic::to_string).collect();
            format!("That project cannot be opened: {}", reasons.join("; "))
        })
    }
}

/// The text of the project's file.
#[derive(Serialize, Deserialize)]
pub struct WriteProject;

impl Question for WriteProject {
    const NAME: &'static str = "write-project";
    const STANDS_ALONE: bool = true;
    type Answer = String;

    fn answer(self, engine: &mut Engine, _: &mut dyn Host) -> Result<String, String> {
        Ok(formats::write_project(&*engine.project()?))
    }
}

/// The project's standard files as a zip, or what stands in the way.
#[derive(Serialize, Deserialize)]
pub struct Export;

#[derive(Serialize, Deserialize)]
pub struct Exported {
    pub zip: Vec<u8>,
    /// Where GWM-2005 will not do as the files say.
    pub warnings: Vec<Diagnostic>,
}

impl Question for Export {
    const NAME: &'static str = "export";
    const STANDS_ALONE: bool = true;
    type Answer = Result<Exported, Vec<Diagnostic>>;

    fn answer(self, engine: &mut Engine, _: &mut dyn Host) -> Result<Self::Answer, String> {
        let project = engine.project()?;
        let zip =
            formats::export(&project).and_then(|files| formats::zip(&files).map_err(|problem| vec![problem]));
        Ok(zip.map(|zip| Exported { zip, warnings: formats::export_warnings(&project) }))
    }
}

/// A zip of the files that `gwm solve` writes.
#[derive(Serialize, Deserialize)]
pub struct Outputs;

impl Question for Outputs {
    const NAME: &'static str = "outputs";
    type Answer = Vec<u8>;

    fn answer(self, engine: &mut Engine, _: &mut dyn Host) -> Result<Vec<u8>, String> {
        let (project, solution) = engine.solved()?;
        formats::zip(&gwm::reports::solution_files(project, solution)).map_err(|problem| problem.to_string())
    }
}
