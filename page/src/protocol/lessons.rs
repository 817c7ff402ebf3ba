//! Questions about lessons: taking, making and marking them.

use std::collections::BTreeMap;
use std::sync::Arc;

use gwm::formats;
use gwm::lessons::{self, Answer, Grades, HandIn, Handout, Lesson, Mark, Review, Sheet};
use gwm::model::Project;
use serde::de::DeserializeOwned;
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::{Engine, Files, Host, Question, plain};
use crate::teach::{LessonSource, Seat, drafting};

/// A value that travels as JSON, since its stored form leaves out what the messages' own encoding needs.
pub struct Json<T>(pub T);

impl<T: Serialize> Serialize for Json<T> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serde_json::to_string(&self.0).map_err(serde::ser::Error::custom)?.serialize(serializer)
    }
}

impl<'de, T: DeserializeOwned> Deserialize<'de> for Json<T> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        serde_json::from_str(&String::deserialize(deserializer)?).map(Self).map_err(serde::de::Error::custom)
    }
}

impl Engine {
    fn sheet(&mut self, seat: Seat) -> Result<Arc<Sheet>, String> {
        if let Some((_, sheet)) = self.sheet.as_ref().filter(|(known, _)| *known == seat) {
            return Ok(sheet.clone());
        }
        let sheet = Arc::new(Sheet::new(Arc::new(seat.lesson.read()?), &seat.student, &mut self.session)?);
        self.sheet = Some((seat, sheet.clone()));
        Ok(sheet)
    }
}

/// A student's copy of a lesson, and the problem of its first step.
#[derive(Serialize, Deserialize)]
pub struct OpenLesson(pub Seat);

impl Question for OpenLesson {
    const NAME: &'static str = "lesson";
    const IN_ANNEX: bool = true;
    type Answer = (Handout, Project);

    fn answer(self, engine: &mut Engine, _: &mut dyn Host) -> Result<Self::Answer, String> {
        let sheet = engine.sheet(self.0)?;
        Ok((sheet.handout(), sheet.problem(0, &[])?))
    }
}

/// The text of the lesson in a link.
#[derive(Serialize, Deserialize)]
pub struct UnpackLesson(pub String);

impl Question for UnpackLesson {
    const NAME: &'static str = "unpack lesson";
    const IN_ANNEX: bool = true;
    type Answer = String;

    fn answer(self, _: &mut Engine, _: &mut dyn Host) -> Result<Self::Answer, String> {
        formats::unpack(&self.0)
    }
}

/// A step's problem as the student left it, or after its solution.
#[derive(Serialize, Deserialize)]
pub struct PoseStep {
    pub seat: Seat,
    pub step: usize,
    pub answer: Option<Json<Answer>>,
    pub is_solved: bool,
}

impl Question for PoseStep {
    const NAME: &'static str = "pose step";
    const IN_ANNEX: bool = true;
    type Answer = Project;

    fn answer(self, engine: &mut Engine, _: &mut dyn Host) -> Result<Self::Answer, String> {
        let sheet = engine.sheet(self.seat)?;
        match self.answer {
            _ if self.is_solved => sheet.solved_problem(self.step, &*engine.project()?),
            Some(Json(Answer::Edits(edits))) => sheet.problem(self.step, &edits),
            _ => sheet.problem(self.step, &[]),
        }
    }
}

#[derive(Serialize, Deserialize)]
pub struct MarkAnswer {
    pub seat: Seat,
    pub step: usize,
    /// None if the answer is the project, as the student has changed it.
    pub answer: Option<Json<Answer>>,
}

impl Question for MarkAnswer {
    const NAME: &'static str = "mark";
    const IN_ANNEX: bool = true;
    type Answer = (Json<Answer>, Mark);

    fn answer(self, engine: &mut Engine, _: &mut dyn Host) -> Result<Self::Answer, String> {
        let (sheet, own) = (engine.sheet(self.seat)?, engine.project()?);
        let (answer, is_all) = match self.answer {
            Some(Json(answer)) => (answer, true),
            None => sheet.changes(self.step, &own)?,
        };
        let mut mark = sheet.mark(self.step, &answer, Some(&own), &mut engine.session)?;
        if !is_all {
            mark.remark = "Some of your changes are not what this step is about, and do not count.".into();
        }
        Ok((Json(answer), mark))
    }
}

/// What "Show me" gives.
#[derive(Serialize, Deserialize)]
pub struct ModelAnswer {
    pub seat: Seat,
    pub step: usize,
}

impl Question for ModelAnswer {
    const NAME: &'static str = "model answer";
    const IN_ANNEX: bool = true;
    type Answer = Option<Json<Answer>>;

    fn answer(self, engine: &mut Engine, _: &mut dyn Host) -> Result<Self::Answer, String> {
        let sheet = engine.sheet(self.seat)?;
        Ok(sheet.model_answer(self.step, &mut engine.session)?.map(Json))
    }
}

/// The text of the file that a student hands in.
#[derive(Serialize, Deserialize)]
pub struct WriteHandIn {
    pub seat: Seat,
    pub answers: Vec<(usize, Json<Answer>)>,
    pub time: String,
}

impl Question for WriteHandIn {
    const NAME: &'static str = "hand in";
    const IN_ANNEX: bool = true;
    type Answer = String;

    fn answer(self, engine: &mut Engine, _: &mut dyn Host) -> Result<Self::Answer, String> {
        let answers: BTreeMap<_, _> =
            self.answers.into_iter().map(|(step, answer)| (step, answer.0)).collect();
        Ok(HandIn::new(&*engine.sheet(self.seat.clone())?, &self.seat.student, answers, self.time).write())
    }
}

/// A lesson as a draft to work on, and its project.
#[derive(Serialize, Deserialize)]
pub struct ReadDraft(pub LessonSource);

impl Question for ReadDraft {
    const NAME: &'static str = "read draft";
    const IN_ANNEX: bool = true;
    type Answer = (Json<Lesson>, Project);

    fn answer(self, _: &mut Engine, _: &mut dyn Host) -> Result<Self::Answer, String> {
        self.0.read()?.into_draft().map(|(draft, project)| (Json(draft), project))
    }
}

/// Writes a draft's file, with the project as its model, and checks that file.
#[derive(Serialize, Deserialize)]
pub struct Publish(pub Json<Lesson>);

#[derive(Clone, Serialize, Deserialize)]
pub struct Published {
    pub text: String,
    /// None if it is too large for one.
    pub link: Option<String>,
    pub review: Review,
}

impl Question for Publish {
    const NAME: &'static str = "publish";
    const STANDS_ALONE: bool = true;
    const IN_ANNEX: bool = true;
    type Answer = Published;

    fn answer(self, engine: &mut Engine, _: &mut dyn Host) -> Result<Self::Answer, String> {
        let lesson = drafting::tidied(&self.0.0).with_model(&*engine.project()?);
        let text = lesson.write()?;
        let review = lessons::review(&Lesson::read(&text).unwrap_or(lesson), &mut engine.session);
        Ok(Published { link: formats::pack(&text), text, review })
    }
}

/// The marks of a class, and the same as CSV.
#[derive(Serialize, Deserialize)]
pub struct Grade {
    pub lesson: String,
    pub files: Files,
}

impl Question for Grade {
    const NAME: &'static str = "grade";
    const STANDS_ALONE: bool = true;
    const IN_ANNEX: bool = true;
    type Answer = (Grades, String);

    fn answer(self, engine: &mut Engine, _: &mut dyn Host) -> Result<Self::Answer, String> {
        let files: Vec<_> = plain(self.files);
        let grades = lessons::grade(&Lesson::read(&self.lesson)?, &files, &mut engine.session)?;
        let csv = grades.table().csv();
        Ok((grades, csv))
    }
}
