//! Lessons and assignments: the list, the card that leads through one, and the teacher's two dialogs.

mod card;
mod class;
mod course;
mod ending;
mod list;
mod maker;
mod question;

pub use card::LessonCard;
pub use class::Class;
pub use course::Course;
pub use list::LessonList;
pub use maker::{new_identity, open_maker};
