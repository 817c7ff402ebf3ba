//! Questions that read or write a project's files.

use gwm::formats::text::{decode, folder_of};
use gwm::formats::{self, Batch, Bundle, OpenError, Opened};
use gwm::lessons;
use gwm::model::{Diagnostic, Project};
use serde::{Deserialize, Serialize};
use serde_bytes::ByteBuf;

use super::{Engine, Host, Question};
use crate::editor::guide::Dropped;

const LARGEST_LESSON: usize = 64 << 20;

/// Paths and contents.
pub type Files = Vec<(String, ByteBuf)>;

fn packed(files: impl IntoIterator<Item = (String, Vec<u8>)>) -> Files {
    files.into_iter().map(|(path, bytes)| (path, bytes.into())).collect()
}

pub(super) fn plain<T: FromIterator<(String, Vec<u8>)>>(files: Files) -> T {
    files.into_iter().map(|(path, bytes)| (path, bytes.into_vec())).collect()
}

#[derive(Serialize, Deserialize)]
pub enum Opening {
    Opened {
        project: Box<Project>,
        diagnostics: Vec<Diagnostic>,
        /// Tables of realizations that came with it, to be offered.
        ensembles: Files,
    },
    /// Ask again with one of these as the last batch's choice.
    Ambiguous {
        entries: Vec<String>,
    },
    Unusable {
        diagnostics: Vec<Diagnostic>,
        missing: Vec<String>,
    },
    /// The text of a lesson's file.
    Lesson(String),
    /// Hand-ins, and the assignment if it was among them.
    Class {
        lesson: Option<String>,
        files: Files,
    },
    /// Maps, tables and the like, to be added to the open project.
    SiteData(Files),
}

impl Opening {
    pub(super) fn clean(project: Project) -> Self {
        Self::Opened { project: Box::new(project), diagnostics: Vec::new(), ensembles: Vec::new() }
    }
}

/// Opens the files that a user picked or dropped, in one turn or several.
#[derive(Serialize, Deserialize)]
pub struct Open {
    pub batches: Vec<GivenBatch>,
    /// They are given for marking, whatever they are.
    pub for_marking: bool,
}

/// As [`Batch`].
#[derive(Serialize, Deserialize)]
pub struct GivenBatch {
    pub files: Files,
    pub chosen: Option<String>,
}

impl Question for Open {
    const NAME: &'static str = "open";
    const STANDS_ALONE: bool = true;
    const IN_ANNEX: bool = true;
    type Answer = Opening;

    fn answer(self, _: &mut Engine, _: &mut dyn Host) -> Result<Opening, String> {
        let batch = |GivenBatch { files, chosen }| Batch { files: plain(files), chosen };
        let batches: Vec<Batch> = self.batches.into_iter().map(batch).collect();
        let latest = || batches.last().into_iter().flat_map(|batch| &batch.files.files);
        let given = || latest().map(|(path, bytes)| (path.clone(), bytes.clone())).collect();
        let for_teaching = |for_marking| teaching_files(given(), for_marking);
        if self.for_marking || latest().any(|(path, bytes)| lessons::is_hand_in(path, bytes)) {
            return for_teaching(true).ok_or_else(|| "No file was given.".into());
        }
        Ok(match formats::open_batches(&batches) {
            Ok(opened) => {
                let ensembles = ensembles_beside(&opened, &batches);
                Opening::Opened {
                    project: Box::new(opened.project),
                    diagnostics: opened.diagnostics,
                    ensembles,
                }
            }
            Err(OpenError::Ambiguous { entries }) => Opening::Ambiguous { entries },
            Err(OpenError::Unusable { diagnostics, missing }) => {
                // A deck that lacks a file is still what was meant, though its folder holds a lesson.
                let site_data = || {
                    let files = lessons::unpacked(given());
                    Dropped::is_all_there_is(&files).then(|| Opening::SiteData(packed(files)))
                };
                let other = missing.is_empty().then(|| for_teaching(false).or_else(site_data)).flatten();
                other.unwrap_or(Opening::Unusable { diagnostics, missing })
            }
        })
    }
}

/// Those that lie in or under a folder of the deck's own files, since a drop may hold other decks too.
fn ensembles_beside(opened: &Opened, batches: &[Batch]) -> Files {
    let Project { flow, uncertainty, .. } = &opened.project;
    if flow.parameters.is_empty() || uncertainty.table.is_some() {
        return Vec::new();
    }
    let given = batches.iter().flat_map(|batch| &batch.files.files);
    let given = given.filter(|(path, bytes)| {
        path.to_lowercase().ends_with(".zip") || Dropped::is_ensemble(flow, path, bytes)
    });
    let mut files = lessons::unpacked(given.map(|(path, bytes)| (path.clone(), bytes.clone())).collect());
    let is_near = |path: &str| opened.files.iter().any(|own| path.starts_with(folder_of(own)));
    files.retain(|(path, bytes)| {
        !opened.files.contains(path) && is_near(path) && Dropped::is_ensemble(flow, path, bytes)
    });
    packed(files)
}

/// None if there is neither a lesson nor a hand-in among them.
fn teaching_files(files: Vec<(String, Vec<u8>)>, for_marking: bool) -> Option<Opening> {
    let files = lessons::unpacked(files);
    let lesson = files
        .iter()
        .filter(|(path, bytes)| bytes.len() <= LARGEST_LESSON && !lessons::is_hand_in(path, bytes));
    let mut texts = lesson.map(|(path, bytes)| (path, decode(bytes)));
    let lesson = texts.find(|(path, text)| lessons::is_lesson(path, text)).map(|(_, text)| text);
    if for_marking || files.iter().any(|(path, bytes)| lessons::is_hand_in(path, bytes)) {
        return Some(Opening::Class { lesson, files: packed(files) });
    }
    lesson.map(Opening::Lesson)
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
    const IN_ANNEX: bool = true;
    type Answer = Result<Exported, Vec<Diagnostic>>;

    fn answer(self, engine: &mut Engine, _: &mut dyn Host) -> Result<Self::Answer, String> {
        let project = engine.project()?;
        Ok(gwm::reports::deck(&project).and_then(|deck| {
            Ok(Exported {
                zip: formats::zip(&deck.files).map_err(|problem| vec![problem])?,
                warnings: deck.warnings,
            })
        }))
    }
}

/// The start of each grid's file names. Taking accents off takes Unicode's tables, which only the annex carries.
#[derive(Serialize, Deserialize)]
pub struct FileStems;

impl Question for FileStems {
    const NAME: &'static str = "file stems";
    const IN_ANNEX: bool = true;
    type Answer = Vec<String>;

    fn answer(self, engine: &mut Engine, _: &mut dyn Host) -> Result<Vec<String>, String> {
        Ok(gwm::reports::file_stems(&*engine.project()?))
    }
}

/// The files that `gwm solve` writes, given the [`Report`](super::Report) and [`FileStems`] of the last solution.
#[derive(Default, Serialize, Deserialize)]
pub struct Outputs {
    pub report: String,
    pub stems: Vec<String>,
}

impl Question for Outputs {
    const NAME: &'static str = "outputs";
    const OF_SOLUTION: bool = true;
    type Answer = Files;

    fn answer(self, engine: &mut Engine, _: &mut dyn Host) -> Result<Files, String> {
        let (project, solution) = engine.solved()?;
        Ok(packed(gwm::reports::files_with_report(project, solution, self.report, &self.stems).files))
    }
}

#[derive(Serialize, Deserialize)]
pub struct Zip(pub Files);

impl Question for Zip {
    const NAME: &'static str = "zip";
    const STANDS_ALONE: bool = true;
    const IN_ANNEX: bool = true;
    type Answer = ByteBuf;

    fn answer(self, _: &mut Engine, _: &mut dyn Host) -> Result<ByteBuf, String> {
        let bundle = Bundle { files: plain(self.0) };
        formats::zip(&bundle).map(ByteBuf::from).map_err(|problem| problem.to_string())
    }
}
