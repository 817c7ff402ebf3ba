//! Marks a class's hand-ins, from each student's name and answers alone.

use std::collections::HashMap;
use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::sheet::cannot_start;
use super::{Ask, HandIn, Lesson, Sheet, is_hand_in, is_lesson, student_key};
use crate::formats::text::decode;
use crate::formats::{is_litter, is_zip, unzip_alone};
use crate::manage::Session;
use crate::model::Project;
use crate::reports::tables::{Table, Value};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Grades {
    pub title: String,
    /// The number of each step that asks something, and its points.
    pub questions: Vec<(usize, f64)>,
    /// One for each file, by student.
    pub rows: Vec<Graded>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Graded {
    pub file: String,
    pub student: String,
    pub standing: FileStanding,
    /// Clauses for the teacher.
    pub notes: Vec<String>,
    /// For each question, if the file was marked: the points, unless the teacher must give them, and the answer.
    pub marks: Vec<(Option<f64>, String)>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub enum FileStanding {
    Marked,
    /// The student has a later one.
    Repeated,
    /// Of another assignment, or no hand-in at all.
    Foreign,
    Damaged,
}

impl FileStanding {
    pub fn word(self) -> &'static str {
        match self {
            Self::Marked => "marked",
            Self::Repeated => "repeated",
            Self::Foreign => "foreign",
            Self::Damaged => "damaged",
        }
    }
}

impl Graded {
    /// Without what the teacher must still read.
    pub fn total(&self) -> Option<f64> {
        let points = self.marks.iter().filter_map(|mark| mark.0);
        (self.standing == FileStanding::Marked).then(|| points.fold(0.0, |total, points| total + points))
    }

    fn set_aside(&mut self, standing: FileStanding, cause: String) {
        self.standing = standing;
        self.notes.push(cause);
    }
}

/// The files, with those inside each zip in its place, as course sites hand them out.
pub fn unpacked(files: Vec<(String, Vec<u8>)>) -> Vec<(String, Vec<u8>)> {
    let mut all = Vec::new();
    for (path, bytes) in files.into_iter().filter(|(path, _)| !is_litter(path)) {
        match (is_zip(&bytes) && path.to_lowercase().ends_with(".zip")).then(|| unzip_alone(&bytes)).flatten()
        {
            Some(inside) => {
                all.extend(inside.files.into_iter().map(|(name, bytes)| (format!("{path}/{name}"), bytes)))
            }
            None => all.push((path, bytes)),
        }
    }
    all
}

/// Lessons among `files` are passed over. An error is a sentence.
pub fn grade(lesson: &Lesson, files: &[(String, Vec<u8>)], session: &mut Session) -> Result<Grades, String> {
    if !lesson.assignment {
        return Err(format!("\"{}\" is not an assignment, so nothing is handed in for it.", lesson.title));
    }
    let (lesson, model) = (Arc::new(lesson.clone()), lesson.model().map_err(cannot_start)?);
    let given =
        files.iter().filter(|(path, bytes)| is_hand_in(path, bytes) || !is_lesson(path, &decode(bytes)));
    let mut read: Vec<_> = given.map(|(path, bytes)| sort(&lesson, path, bytes)).collect();
    // Each student's latest comes first.
    read.sort_by_cached_key(|(row, hand_in)| {
        (
            std::cmp::Reverse(hand_in.as_ref().map(|hand_in| hand_in.saved.clone())),
            row.file.len(),
            row.file.clone(),
        )
    });
    let (mut rows, mut marked) = (Vec::new(), HashMap::new());
    for (mut row, hand_in) in read {
        match (hand_in, marked.get(&student_key(&row.student))) {
            (None, _) => {}
            (Some(_), Some(file)) => {
                row.set_aside(FileStanding::Repeated, format!("{file} is marked in its place"))
            }
            (Some(hand_in), None) => {
                mark(&mut row, &hand_in, &lesson, &model, session)?;
                marked.insert(student_key(&row.student), row.file.clone());
            }
        }
        rows.push(row);
    }
    rows.sort_by_cached_key(|row| (row.standing, student_key(&row.student), row.file.clone()));
    let steps = (1..).zip(&lesson.steps).filter(|(_, step)| step.ask.is_some());
    let questions = steps.map(|(number, step)| (number, step.worth())).collect();
    Ok(Grades { title: lesson.title.clone(), questions, rows })
}

/// The file's row, and its hand-in if that is one of this lesson.
fn sort(lesson: &Lesson, path: &str, bytes: &[u8]) -> (Graded, Option<HandIn>) {
    let mut row = Graded {
        file: path.into(),
        student: String::new(),
        standing: FileStanding::Marked,
        notes: Vec::new(),
        marks: Vec::new(),
    };
    match HandIn::read(bytes) {
        Ok(hand_in) => {
            row.student.clone_from(&hand_in.student);
            if hand_in.lesson == lesson.identity() {
                return (row, Some(hand_in));
            }
            row.set_aside(
                FileStanding::Foreign,
                format!("it is for another assignment, \"{}\"", hand_in.title),
            );
        }
        Err(cause) if is_hand_in(path, bytes) => row.set_aside(FileStanding::Damaged, cause),
        Err(_) if is_zip(bytes) && path.to_lowercase().ends_with(".zip") => {
            row.set_aside(FileStanding::Damaged, "the zip cannot be read".into());
        }
        Err(_) => row.set_aside(FileStanding::Foreign, "it is not a hand-in".into()),
    }
    (row, None)
}

fn mark(
    row: &mut Graded,
    hand_in: &HandIn,
    lesson: &Arc<Lesson>,
    model: &Project,
    session: &mut Session,
) -> Result<(), String> {
    let sheet = Sheet::on(model, lesson.clone(), &hand_in.student, session).map_err(cannot_start)?;
    let doubts = [
        (!hand_in.is_as_saved(), "the file was changed after it was saved"),
        (hand_in.edition != lesson.edition(), "it was made with another edition of the assignment"),
        (hand_in.numbers != sheet.numbers, "it lists other numbers than those it was marked with"),
    ];
    row.notes.extend(doubts.into_iter().filter(|doubt| doubt.0).map(|doubt| doubt.1.to_owned()));
    for (index, step) in lesson.steps.iter().enumerate().filter(|(_, step)| step.ask.is_some()) {
        row.marks.push(match hand_in.answers.get(&(index + 1)) {
            Some(answer) => (sheet.mark(index, answer, None, session)?.points, answer.text()),
            None => (Some(0.0), String::new()),
        });
        if step.ask == Some(Ask::Text) && row.marks.last().is_some_and(|mark| mark.0.is_none()) {
            row.notes.push(format!("step {} is yours to mark", index + 1));
        }
    }
    Ok(())
}

impl Grades {
    pub fn out_of(&self) -> f64 {
        self.questions.iter().map(|question| question.1).sum()
    }

    pub fn table(&self) -> Table {
        let mut headings: Vec<String> =
            ["Student", "File", "Status", "Total", "Out of"].map(String::from).into();
        headings.extend(self.questions.iter().map(|(step, _)| format!("Step {step}")));
        headings.extend(self.questions.iter().map(|(step, _)| format!("Answer {step}")));
        headings.push("Notes".into());
        let row = |row: &Graded| {
            let marks = || (0..self.questions.len()).map(|index| row.marks.get(index));
            let mut cells: Vec<Value> =
                [row.student.as_str(), &row.file, row.standing.word()].map(Value::from).into();
            cells.extend([row.total().into(), row.total().map(|_| self.out_of()).into()]);
            cells.extend(marks().map(|mark| mark.and_then(|mark| mark.0).into()));
            cells.extend(marks().map(|mark| mark.map(|mark| mark.1.as_str()).into()));
            cells.push(row.notes.join("; ").into());
            cells
        };
        Table { headings, rows: self.rows.iter().map(row).collect() }
    }
}
