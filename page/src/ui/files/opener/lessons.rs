//! Opens a lesson for a student, where they left it, or for a teacher to try or to adapt.

use gwm::lessons::Lesson;
use workbench::protocol::{Json, OpenLesson, ReadDraft};
use workbench::teach::{Bookmark, LessonSource, Seat};

use super::{Opener, Origin};
use crate::learn::{new_identity, open_maker};

impl Opener {
    pub fn open_lesson(self, lesson: LessonSource) {
        self.run(move |turn| self.load_lesson(turn, lesson, None));
    }

    /// Goes on with the student's earlier work, if this browser has it.
    pub fn open_seat(self, seat: Seat) {
        self.run(move |turn| self.load_seat(turn, seat, None));
    }

    pub fn restart_lesson(self, bookmark: Bookmark) {
        self.run(move |turn| self.load_bookmark(turn, bookmark, true, None));
    }

    pub fn preview(self, seat: Seat) {
        let bookmark = Bookmark { is_preview: true, ..Bookmark::new(seat) };
        self.run(move |turn| self.load_bookmark(turn, bookmark, false, None));
    }

    /// A preview is not saved, so this tab's work is still the draft, unless nothing can be saved.
    pub fn end_preview(self, lesson: LessonSource) {
        self.run(move |turn| async move {
            let saved = match self.autosave.last_work().await {
                Some(id) => self.autosave.read(&id).await.ok().filter(|(entry, _)| !entry.draft.is_empty()),
                None => None,
            };
            match saved {
                Some((entry, _)) => self.load_saved(turn, entry.id).await.map(|()| open_maker(self.dialogs)),
                None => self.load_draft(turn, lesson).await,
            }
        });
    }

    pub fn adapt(self, lesson: LessonSource) {
        self.run(move |turn| self.load_draft(turn, lesson));
    }

    pub(super) async fn load_lesson(
        self,
        turn: u64,
        lesson: LessonSource,
        fragment: Option<String>,
    ) -> Result<(), String> {
        self.load_seat(turn, Seat { lesson, student: String::new() }, fragment).await
    }

    async fn load_seat(self, turn: u64, seat: Seat, fragment: Option<String>) -> Result<(), String> {
        let is_named = !seat.student.is_empty();
        match self.autosave.work_of(&seat).await {
            Some((entry, bookmark)) if !bookmark.is_closed => self.load_saved(turn, entry.id).await,
            // What was done to that project after the lesson is other work, and keeps its record.
            Some((_, left)) => {
                self.load_bookmark(turn, Bookmark { is_closed: false, ..left }, true, None).await
            }
            None => {
                let fragment = match &seat.lesson {
                    LessonSource::BuiltIn(id) => Some(format!("lesson={id}")),
                    LessonSource::Text(_) => fragment,
                };
                self.load_bookmark(turn, Bookmark::new(seat), is_named || fragment.is_none(), fragment).await
            }
        }
    }

    async fn load_bookmark(
        self,
        turn: u64,
        mut bookmark: Bookmark,
        is_work: bool,
        fragment: Option<String>,
    ) -> Result<(), String> {
        let (handout, project) = self.results.ask_about(None, OpenLesson(bookmark.seat())).await?;
        if handout.carries_on {
            bookmark.answers.clear();
        }
        // The project is the first step's, from which the card turns to the student's own.
        let step = Some(std::mem::take(&mut bookmark.step)).filter(|_| !bookmark.answers.is_empty());
        self.accept(turn, project, Vec::new(), Origin::Lesson { bookmark, handout, is_work, fragment });
        step.filter(|_| self.is_turn(turn)).inspect(|&step| self.course.turn_to(step));
        Ok(())
    }

    async fn load_draft(self, turn: u64, lesson: LessonSource) -> Result<(), String> {
        let (Json(read), project) = self.results.ask_about(None, ReadDraft(lesson)).await?;
        let id = if read.assignment { read.id.clone() } else { Some(new_identity()) };
        self.accept(
            turn,
            project,
            Vec::new(),
            Origin::Draft(Box::new(Lesson { id, assignment: true, ..read })),
        );
        open_maker(self.dialogs);
        Ok(())
    }
}
