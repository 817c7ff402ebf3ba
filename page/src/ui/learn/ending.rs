//! What follows a lesson's last step: how it went, and what to do next.

use gwm::lessons::{HAND_IN_ENDING, Handout, Verdict};
use leptos::prelude::*;
use leptos::task::spawn_local;
use workbench::protocol::{Json, WriteHandIn};
use workbench::teach::{Bookmark, LESSONS, LessonSource};
use workbench::wording::{count, download_stem};

use super::Course;
use super::list::note_finished;
use crate::download::download;
use crate::files::Opener;
use crate::frame::Drawer;

pub fn ending(course: Course, handout: &Handout) -> AnyView {
    let (opener, last) = (Opener::get(), handout.steps.len().saturating_sub(1));
    let Some(bookmark) = course.bookmark.get() else { return ().into_any() };
    Drawer::get().put_away();
    let fresh = Bookmark { is_preview: bookmark.is_preview, ..Bookmark::new(bookmark.seat()) };
    let back = bookmark.reach(handout).min(last);
    let (body, action) = match handout.is_assignment {
        true => hand_in(course, handout),
        false => finished(opener, &bookmark.lesson),
    };
    view! {
        <div class="lesson-body" tabindex="0" role="group" aria-label="Summary">{body}</div>
        <div class="explore-buttons">
            <button class="button small" on:click=move |_| course.turn_to(back)>"Back"</button>
            <button class="button small quiet" hidden=handout.is_assignment on:click=move |_| opener.restart_lesson(fresh.clone())>"Start over"</button>
            {action}
        </div>
    }
    .into_any()
}

fn finished(opener: Opener, lesson: &LessonSource) -> (AnyView, AnyView) {
    let place = LESSONS.iter().position(|entry| matches!(lesson, LessonSource::BuiltIn(id) if id == entry.0));
    place.inspect(|&place| note_finished(LESSONS[place].0));
    let next = place.and_then(|place| LESSONS.get(place + 1));
    let body = view! {
        <p class="lesson-response lesson-done">"✓ Finished."</p>
        <p>{next.map_or("The problem stays open to try things on.".into(), |(_, title, teaches)| format!("Next comes {title}. {teaches}"))}</p>
    };
    let action = next.map(|&(id, ..)| {
        view! { <button class="button small primary lesson-next" on:click=move |_| opener.open_lesson(LessonSource::BuiltIn(id.into()))>"Next lesson"</button> }
    });
    (body.into_any(), action.into_any())
}

fn standing(bookmark: &Bookmark, handout: &Handout, step: usize) -> &'static str {
    match (bookmark.answer(step), bookmark.mark(step).map(|mark| mark.verdict)) {
        (None, _) => "Not answered",
        (_, Some(Verdict::Unreadable)) => "Cannot be read",
        (_, Some(Verdict::Right)) if handout.gives_feedback => "Right",
        (_, Some(Verdict::Wrong)) if handout.gives_feedback => "Not right",
        _ => "Answered",
    }
}

fn hand_in(course: Course, handout: &Handout) -> (AnyView, AnyView) {
    let questions: Vec<usize> =
        (0..handout.steps.len()).filter(|&step| handout.steps[step].ask.is_some()).collect();
    let total = count(questions.len(), "question");
    let asked = questions.clone();
    let answered = move || {
        course.ask(|bookmark, _| asked.iter().filter(|&&step| bookmark.answer(step).is_some()).count())
    };
    let row = move |step: usize| {
        let is_beyond = move || course.ask(|bookmark, handout| step > bookmark.reach(handout)) == Some(true);
        view! {
            <li>
                <button class="link" disabled=is_beyond on:click=move |_| course.turn_to(step)>{format!("Step {}", step + 1)}</button>
                <span>{move || course.ask(|bookmark, handout| standing(bookmark, handout, step))}</span>
            </li>
        }
    };
    let saved = RwSignal::new(None::<String>);
    let save = move |_| {
        let Some((bookmark, handout)) = course.bookmark.get_untracked().zip(course.handout.get_untracked())
        else {
            return;
        };
        let name = download_stem(&format!("{} {}", handout.title, bookmark.student)) + HAND_IN_ENDING;
        let answers =
            bookmark.answers.iter().map(|(&step, given)| (step, Json(given.answer.clone()))).collect();
        let time = js_sys::Date::new_0().to_iso_string().into();
        spawn_local(async move {
            match course.results.ask_about(None, WriteHandIn { seat: bookmark.seat(), answers, time }).await {
                Ok(text) => {
                    download(&name, "application/json", text.as_bytes());
                    saved.try_set(Some(format!(
                        "Saved as {name}. Send that file to your teacher: the page sends nothing."
                    )));
                }
                Err(reason) => course.workspace.notify(reason, true),
            }
        });
    };
    let body = view! {
        <p>{move || format!("You have answered {} of {total}.", answered().unwrap_or(0))}</p>
        <ul class="lesson-answers">{questions.into_iter().map(row).collect_view()}</ul>
        <p role="status">{move || saved.get().unwrap_or_else(|| "Hand in saves your answers as one file. You may do it again later.".into())}</p>
    };
    let action = view! { <button class="button small primary lesson-next" on:click=save>"Hand in"</button> };
    (body.into_any(), action.into_any())
}
