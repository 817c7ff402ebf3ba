//! Marks the files that a class has handed in.

use std::sync::Arc;

use gwm::lessons::{FileStanding, Graded, Grades, Lesson};
use leptos::prelude::*;
use leptos::task::spawn_local;
use workbench::protocol::{Files, Grade, Json, Publish};
use workbench::teach::{LessonSource, drafting};
use workbench::wording::{count, download_stem, number};

use super::Course;
use crate::dialog::Dialogs;
use crate::download::download;
use crate::files::{pick_files, pick_folder};

const ID: &str = "class";

/// The marks and their CSV, or why there are none.
type Outcome = Result<Arc<(Grades, String)>, String>;

crate::handle::handle!(Class, ClassParts);

pub struct ClassParts {
    /// The text of the assignment, if it was given with the hand-ins.
    lesson: StoredValue<Option<String>>,
    files: StoredValue<Files>,
    /// None while they are being marked.
    outcome: RwSignal<Option<Outcome>>,
    turn: StoredValue<u64>,
    course: Course,
    dialogs: Dialogs,
}

impl Class {
    pub fn provide() {
        provide_context(Self::new(ClassParts {
            lesson: StoredValue::default(),
            files: StoredValue::default(),
            outcome: RwSignal::new(None),
            turn: StoredValue::new(0),
            course: Course::get(),
            dialogs: Dialogs::get(),
        }));
    }

    pub fn get() -> Self {
        expect_context()
    }

    pub fn is_showing(self) -> bool {
        self.dialogs.is_open() && document().get_element_by_id(ID).is_some()
    }

    /// With no files yet.
    pub fn show(self) {
        self.add(None, Files::new());
    }

    /// While the dialog is open, these join the earlier ones.
    pub fn add(self, lesson: Option<String>, files: Files) {
        if !self.is_showing() {
            self.lesson.set_value(None);
            self.files.set_value(Files::new());
            self.dialogs.show("Mark hand-ins", move || dialog(self));
        }
        self.lesson.update_value(|known| *known = lesson.or(known.take()));
        self.files.update_value(|known| {
            let new: Files = files.into_iter().filter(|file| !known.contains(file)).collect();
            known.extend(new);
        });
        *self.turn.write_value() += 1;
        let turn = self.turn.get_value();
        self.outcome.set(None);
        spawn_local(async move {
            let outcome = self.mark().await;
            if self.turn.get_value() == turn {
                self.outcome.set(Some(outcome));
            }
        });
    }

    /// The assignment is the one given, else the one that is open, else the one being made.
    async fn mark(self) -> Outcome {
        let (course, files) = (self.course, self.files.get_value());
        let open = course.bookmark.get_untracked().and_then(|bookmark| match &bookmark.lesson {
            LessonSource::Text(text) => Some(text.clone()),
            LessonSource::BuiltIn(_) => None,
        });
        let lesson = match (self.lesson.get_value().or(open), course.draft.get_untracked()) {
            (Some(lesson), _) => lesson,
            (None, Some(draft)) => course.results.ask(Publish(Json(Lesson::clone(&draft)))).await?.text,
            (None, None) if files.is_empty() => return Err("No files yet.".into()),
            (None, None) => {
                return Err(format!(
                    "Add the assignment's own file, to mark {}.",
                    count(files.len(), "file")
                ));
            }
        };
        course.results.ask_about(None, Grade { lesson, files }).await.map(Arc::new)
    }
}

fn dialog(class: Class) -> AnyView {
    let content = move || match class.outcome.get() {
        None => view! { <p role="status">"Marking…"</p> }.into_any(),
        Some(Err(reason)) => view! { <p role="status">{reason}</p> }.into_any(),
        Some(Ok(marked)) => marks(&marked.0),
    };
    let marked = move || class.outcome.get()?.ok().filter(|marked| !marked.0.rows.is_empty());
    let save = move |_| {
        if let Some((grades, csv)) = marked().as_deref() {
            let name = download_stem(&format!("{} marks", grades.title)) + ".csv";
            // Without the mark, Excel reads names in another encoding.
            download(&name, "text/csv", format!("\u{feff}{csv}").as_bytes());
        }
    };
    view! {
        <p class="hint" id=ID>"Drop the students' files here, loose or in a folder or a zip, with the assignment's own file. Nothing is uploaded."</p>
        <div class="explore-buttons">
            <button class="button" on:click=|_| pick_files()>"Add files…"</button>
            <button class="button" on:click=|_| pick_folder()>"Add a folder…"</button>
            <button class="button primary lesson-next" disabled=move || marked().is_none() on:click=save>"Save as CSV"</button>
        </div>
        {content}
    }
    .into_any()
}

fn marks(grades: &Grades) -> AnyView {
    let (marked, others): (Vec<&Graded>, Vec<&Graded>) =
        grades.rows.iter().partition(|row| row.standing == FileStanding::Marked);
    let heading = |(step, points): &(usize, f64)| view! { <th title=format!("Out of {points}")>{format!("Step {step}")}</th> };
    let cell = |(points, answer): &(Option<f64>, String)| {
        let text = points
            .map_or(answer.clone(), |points| if answer.is_empty() { "–".into() } else { number(points) });
        view! { <td class:class-text=points.is_none() title=answer.clone()>{text}</td> }
    };
    let row = |row: &&Graded| {
        view! {
            <tr>
                <th scope="row" title=row.file.clone()>{row.student.clone()}</th>
                <td><strong>{row.total().map(number)}</strong></td>
                {row.marks.iter().map(cell).collect_view()}
                <td class="class-text">{drafting::title(&row.notes.join("; "))}</td>
            </tr>
        }
    };
    let other = |row: &&Graded| {
        view! { <li><strong>{row.file.clone()}</strong>{format!(" is {}: {}.", row.standing.word(), row.notes.join("; "))}</li> }
    };
    view! {
        <p role="status">{format!("{}: {} marked.", grades.title, count(marked.len(), "hand-in"))}</p>
        <ul class="class-others" aria-label="Not marked" hidden=others.is_empty()>{others.iter().map(other).collect_view()}</ul>
        <div class="class-marks" tabindex="0" role="group" aria-label="Marks" hidden=marked.is_empty()>
            <table class="data-table">
                <thead>
                    <tr>
                        <th>"Student"</th>
                        <th>{format!("Total of {}", number(grades.out_of()))}</th>
                        {grades.questions.iter().map(heading).collect_view()}
                        <th>"Notes"</th>
                    </tr>
                </thead>
                <tbody>{marked.iter().map(row).collect_view()}</tbody>
            </table>
        </div>
    }
    .into_any()
}
