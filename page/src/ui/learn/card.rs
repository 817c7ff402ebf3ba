//! The card that leads through a lesson, above the tools.

use std::sync::Arc;

use gwm::lessons::{Ask, Handout, PosedStep, Verdict};
use leptos::prelude::*;
use workbench::teach::{LessonSource, Seat};

use super::ending::ending;
use super::question::question;
use super::{Class, Course, afresh};
use crate::files::Opener;
use crate::frame::{Drawer, focus};
use crate::icon::{self, Icon};
use crate::results::Solving;

#[component]
pub fn LessonCard() -> impl IntoView {
    let course = Course::get();
    let place = Memo::new(move |_| {
        let place =
            course.ask(|bookmark, handout| (!bookmark.lacks_student(handout)).then_some(bookmark.step))?;
        Some((course.handout.get()?, place, course.workspace.opened.get()))
    });
    afresh(
        move || place.with(|_| ()),
        move || place.get().map(|(handout, place, _)| card(course, &handout, place)).into_any(),
    )
}

/// `place` is absent until the student has given a name.
fn card(course: Course, handout: &Arc<Handout>, place: Option<usize>) -> Option<AnyView> {
    let (opener, bookmark, count) = (Opener::get(), course.bookmark.get()?, handout.steps.len());
    let (progress, content) = match place.map(|index| (index, handout.steps.get(index))) {
        None => (String::new(), welcome(handout, bookmark.lesson.clone())),
        Some((index, Some(step))) => {
            (format!("{} of {count}", index + 1), step_content(course, handout, index, step))
        }
        Some((_, None)) => (String::new(), ending(course, handout)),
    };
    let (student, is_preview) = (bookmark.student.clone(), bookmark.is_preview);
    let leave =
        move |_| if is_preview { opener.end_preview(bookmark.lesson.clone()) } else { course.close() };
    let leaving = if is_preview { "End the preview" } else { "Leave the lesson" };
    let card = view! {
        <section class="lesson" aria-label="Lesson" data-testid="lesson" aria-busy=move || course.busy.get().to_string()>
            <div class="lesson-head">
                <h2>{handout.title.clone()}</h2>
                <span class="hint">{progress}</span>
                <button class="button quiet small" aria-label=leaving title=leaving on:click=leave>
                    <Icon path=icon::CLOSE />
                </button>
            </div>
            <p class="hint lesson-student">{is_preview.then_some("Preview as ")}{student}</p>
            {content}
        </section>
    };
    // The button that led here is gone, and the keyboard's focus with it.
    request_animation_frame(|| {
        if document().active_element().is_none_or(|active| active.tag_name() == "BODY") {
            focus(".lesson-body");
        }
    });
    Some(card.into_any())
}

fn welcome(handout: &Handout, lesson: LessonSource) -> AnyView {
    let (opener, class) = (Opener::get(), Class::get());
    let (name, lesson) = (RwSignal::new(String::new()), StoredValue::new(lesson));
    Drawer::get().put_away();
    let start = move |event: leptos::ev::SubmitEvent| {
        event.prevent_default();
        opener.open_seat(Seat { lesson: lesson.get_value(), student: name.read().trim().into() });
    };
    view! {
        <div class="lesson-body" tabindex="0" role="group" aria-label="Before you start">
            <div class="rich" inner_html=handout.summary.clone() />
            <p>"Your numbers are drawn from your name or student number. Give it as your teacher asked, and the same way each time."</p>
            <form class="explore-buttons" on:submit=start>
                <input aria-label="Your name or number" placeholder="Your name or number" maxlength="100" on:input=move |event| name.set(event_target_value(&event)) />
                <button class="button primary" disabled=move || name.read().trim().is_empty()>"Start"</button>
            </form>
            <p class="hint" hidden=!handout.is_assignment>
                "For the teacher: "<button class="link" on:click=move |_| class.show()>"Mark hand-ins"</button>
            </p>
        </div>
    }
    .into_any()
}

fn set_stage(step: &PosedStep, course: Course) {
    let (drawer, solver, workspace) = (Drawer::get(), Solving::get(), course.workspace);
    let (show, select) = (step.show.clone(), step.select.clone());
    Effect::new(move || {
        untrack(|| {
            let management = &workspace.project.get().management;
            let item = select
                .as_ref()
                .and_then(|name| management.find_constraint(name).or(management.find_variable(name)));
            workspace.select(item.into_iter().collect());
            drawer.put_away();
            show.as_ref().inspect(|title| drawer.show_titled(title));
            solver.live.set(true);
        });
    });
}

fn step_content(course: Course, handout: &Handout, index: usize, step: &PosedStep) -> AnyView {
    set_stage(step, course);
    let (count, is_assignment) = (handout.steps.len(), handout.is_assignment);
    let may_go_on = move || course.ask(|bookmark, handout| bookmark.may_go_on(handout, index)) == Some(true);
    let (ask, has_solution) = (step.ask, step.has_solution);
    // Once the student has tried, it stays on offer while they try again.
    let has_tried = Memo::new(move |before: Option<&bool>| {
        let is_wrong = course.ask(|bookmark, _| Some(bookmark.mark(index)?.verdict == Verdict::Wrong));
        before == Some(&true) || is_wrong.flatten() == Some(true)
    });
    let may_show = move || {
        let is_due = if ask == Some(Ask::Change) { has_solution } else { has_tried.get() };
        !is_assignment && is_due && !course.is_settled(index)
    };
    // Answers are marked on the step's own problem, whatever is on the bench.
    let is_fixed = !handout.carries_on
        && (matches!(ask, Some(Ask::Prediction | Ask::Plan)) || ask == Some(Ask::Number) && !has_solution);
    let has_strayed = move || is_fixed && course.is_changed() && !course.is_settled(index);
    let next = match (index + 1 == count, is_assignment) {
        (false, _) => "Next",
        (true, false) => "Finish",
        (true, true) => "Review",
    };
    view! {
        <div class="lesson-body" tabindex="0" role="group" aria-label="This step">
            <div class="rich" inner_html=step.text.clone() />
            {step.ask.map(|ask| question(course, handout, index, ask))}
            <p class="hint" hidden=move || !has_strayed()>
                "The question is about the problem before you changed it. "
                <button class="link" on:click=move |_| course.turn_to(index)>"Put it back"</button>
            </p>
        </div>
        <div class="explore-buttons">
            <button class="button small" disabled=index == 0 on:click=move |_| course.turn_to(index.saturating_sub(1))>"Back"</button>
            <button class="button small quiet" hidden=move || !may_show() on:click=move |_| course.show_me(index)>"Show me"</button>
            <button class="button small quiet" hidden={!is_assignment || index + 1 == count} on:click=move |_| course.turn_to(count)>"Review"</button>
            <button class="button small primary lesson-next" disabled=move || !may_go_on() on:click=move |_| course.turn_to(index + 1)>
                {next}
            </button>
        </div>
    }
    .into_any()
}
