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

use leptos::prelude::*;

/// Builds the view from nothing whenever `watch` fires. Leptos would reuse its elements, and with them what was
/// typed, chosen or scrolled there.
fn afresh(
    watch: impl Fn() + Send + Sync + 'static,
    build: impl Fn() -> AnyView + Clone + Send + 'static,
) -> AnyView {
    let turn = Memo::new(move |before: Option<&u64>| {
        watch();
        before.map_or(0, |turn| turn + 1)
    });
    view! { <For each=move || [turn.get()] key=|&turn| turn children=move |_| untrack(&build) /> }.into_any()
}
