//! `gwm lesson`.

use std::path::Path;
use std::sync::Arc;

use gwm::disk::{Disk, slashed};
use gwm::formats::text::{FileSource, TextFile, decode};
use gwm::lessons::{self, FileStanding, Lesson, Sheet};
use gwm::manage::{Options, Session};
use gwm::model::Diagnostic;

use crate::arguments::LessonTask;
use crate::table::counted;
use crate::{Exit, Outcome, console, memory};

pub fn run(task: &LessonTask) -> Outcome {
    let session = &mut Session::new(Options { memory_limit: memory::limit(), ..Options::default() });
    match task {
        LessonTask::Check { lessons, student } => {
            let mut exit = Exit::Done;
            for path in lessons {
                if let Err(faults) = check(path, student.as_deref(), session) {
                    console::report(&faults);
                    exit = Exit::Unusable;
                }
            }
            Ok(exit)
        }
        LessonTask::Grade { lesson, folder } => grade(lesson, folder, session),
    }
}

fn about(path: &str, diagnostic: Diagnostic) -> Diagnostic {
    diagnostic.at(TextFile::new(path, "").source())
}

fn fault_in(path: &Path, message: String) -> Vec<Diagnostic> {
    vec![about(&slashed(path), Diagnostic::error(message))]
}

fn bytes(path: &str) -> Result<Vec<u8>, String> {
    Disk::default().read(path).map(Into::into).map_err(|cause| format!("the file cannot be read: {cause}"))
}

fn read(path: &Path) -> Result<Lesson, Vec<Diagnostic>> {
    bytes(&slashed(path))
        .and_then(|bytes| Lesson::read(&decode(&bytes)))
        .map_err(|fault| fault_in(path, fault))
}

fn check(path: &Path, student: Option<&str>, session: &mut Session) -> Outcome {
    let (lesson, name) = (read(path)?, slashed(path));
    let review = lessons::review(&lesson, session);
    let warnings =
        review.warnings.iter().map(|warning| about(&name, Diagnostic::warning(warning.to_string())));
    console::report(&warnings.collect::<Vec<_>>());
    if !review.faults.is_empty() {
        return Err(review.faults.iter().flat_map(|fault| fault_in(path, fault.to_string())).collect());
    }
    let mut text = format!("{name}: no faults in {}\n", counted(lesson.steps.len(), "step"));
    if let Some(student) = student {
        text += &answers(lesson, student, session).map_err(|fault| fault_in(path, fault))?;
    }
    console::print_text(&text)?;
    Ok(Exit::Done)
}

fn answers(lesson: Lesson, student: &str, session: &mut Session) -> Result<String, String> {
    let sheet = Sheet::new(Arc::new(lesson), student, session)?;
    let mut text = String::new();
    for index in 0..sheet.lesson.steps.len() {
        if let Some(answer) = sheet.model_answer(index, session)? {
            text += &format!("  step {}: {}\n", index + 1, answer.text());
        }
    }
    Ok(text)
}

fn grade(path: &Path, folder: &Path, session: &mut Session) -> Outcome {
    let lesson = read(path)?;
    let paths = match folder.is_file() {
        true => vec![slashed(folder)],
        false => Disk::with_folder(folder)
            .map_err(|cause| fault_in(folder, format!("the folder cannot be read: {cause}")))?
            .given_files(),
    };
    let root = if folder.is_file() { folder.parent().unwrap_or(folder) } else { folder };
    // A file that cannot be read is listed as an empty one.
    let named = |path: String| {
        let name = Path::new(&path).strip_prefix(slashed(root)).map_or(path.clone(), slashed);
        (name, bytes(&path).unwrap_or_default())
    };
    let files = lessons::unpacked(paths.into_iter().map(named).collect());
    let grades = lessons::grade(&lesson, &files, session).map_err(|fault| fault_in(path, fault))?;
    if grades.rows.is_empty() {
        return Err(fault_in(folder, "there are no hand-ins here".into()));
    }
    let unmarked = grades.rows.iter().filter(|row| row.standing != FileStanding::Marked);
    let warning = |row: &lessons::Graded| {
        about(
            &row.file,
            Diagnostic::warning(format!("{}, and not marked: {}", row.standing.word(), row.notes.join("; "))),
        )
    };
    console::report(&unmarked.map(warning).collect::<Vec<_>>());
    console::print_text(&grades.table().csv())?;
    Ok(Exit::Done)
}
