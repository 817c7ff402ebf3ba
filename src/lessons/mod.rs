//! Lessons and assignments: their file, each student's numbers, and the marking that the page and the command
//! share. docs/lessons.md describes the file.

mod edit;
mod grading;
mod hand_in;
mod handout;
mod lesson;
mod marking;
mod model;
mod numbers;
mod quantity;
mod reading;
mod review;
mod rich_text;
mod sheet;
mod version_1;
mod views;
mod words;

pub use edit::Edit;
pub use grading::{FileStanding, Graded, Grades, grade, unpacked};
pub use hand_in::{HAND_IN_ENDING, HandIn, is_hand_in};
pub use handout::{Handout, PosedStep};
pub use lesson::{Ask, Lesson, Step, is_lesson};
pub use marking::{Answer, Mark, Verdict};
pub use numbers::{Amount, Parameter, key_of_normalized, student_key};
pub use reading::{Check, Reading};
pub use review::{Fault, Review, review};
pub use sheet::Sheet;
pub use views::VIEWS;
pub use words::{MethodWord, PropertyWord, StatusWord};
