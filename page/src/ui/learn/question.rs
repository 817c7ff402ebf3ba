//! A step's question: where the answer is given, and what is said of it.

use gwm::lessons::{Answer, Ask, Handout, Mark, Verdict};
use leptos::html;
use leptos::prelude::*;
use workbench::teach::Given;

use super::Course;
use crate::explore::Attempt;

pub fn question(course: Course, handout: &Handout, index: usize, ask: Ask) -> AnyView {
    let step = &handout.steps[index];
    let is_settled = Memo::new(move |_| course.is_settled(index));
    let is_final = ask == Ask::Prediction || handout.is_assignment && step.hides_results;
    let is_live = ask == Ask::Change && !step.hides_results;
    let action = match ask {
        Ask::Prediction => Some("Predict"),
        _ if is_final => Some("Give this answer"),
        _ if is_live => None,
        Ask::Text => (!handout.is_assignment).then_some("Done"),
        _ => handout.gives_feedback.then_some("Check"),
    };
    let field = match ask {
        _ if !step.options.is_empty() => choices(course, index, &step.options, is_settled),
        Ask::Text => essay(course, index, is_settled),
        Ask::Plan => follow_plan(course, index, is_settled),
        Ask::Change => follow_changes(course, index, is_live, is_settled),
        _ => number(course, index, &step.unit, is_settled, action.is_none()),
    };
    let give = move |event: leptos::ev::SubmitEvent| {
        event.prevent_default();
        if action.is_some() && !is_settled.get() {
            course.give(index);
        }
    };
    view! {
        <div class="rich lesson-task" id="lesson-task" inner_html=step.task.clone() />
        <form class="explore-buttons" on:submit=give>
            {field}
            {action.map(|action| view! { <button class="button" hidden=is_settled>{action}</button> })}
        </form>
        <p class="hint" hidden=move || !is_final || is_settled.get()>"You can answer this only once."</p>
        {response(course, handout, index, is_settled)}
    }
    .into_any()
}

fn typed(course: Course, index: usize) -> String {
    match course.bookmark.get().as_ref().and_then(|bookmark| bookmark.answers.get(&index)) {
        Some(Given { answer: Answer::Typed(text), .. }) => text.clone(),
        _ => String::new(),
    }
}

/// With no button to press, leaving the field has it read, so that a slip is pointed out in time.
fn number(
    course: Course,
    index: usize,
    unit: &str,
    is_settled: Memo<bool>,
    reads_on_leaving: bool,
) -> AnyView {
    view! {
        <input
            aria-label="Your answer"
            aria-describedby="lesson-task"
            autocomplete="off"
            readonly=is_settled
            prop:value=move || typed(course, index)
            on:input=move |event| course.note(index, Answer::Typed(event_target_value(&event)))
            on:change=move |_| if reads_on_leaving { course.read_answer(index) }
        />
        <span class="hint" hidden=unit.is_empty()>{unit.to_owned()}</span>
    }
    .into_any()
}

fn essay(course: Course, index: usize, is_settled: Memo<bool>) -> AnyView {
    view! {
        <textarea
            aria-label="Your answer"
            aria-describedby="lesson-task"
            rows="4"
            maxlength="20000"
            readonly=is_settled
            prop:value=move || typed(course, index)
            on:input=move |event| course.note(index, Answer::Typed(event_target_value(&event)))
        />
    }
    .into_any()
}

fn choices(course: Course, index: usize, options: &[String], is_settled: Memo<bool>) -> AnyView {
    let option = |(number, text): (usize, &String)| {
        let is_chosen = move || {
            course.ask(|bookmark, _| bookmark.answer(index) == Some(&Answer::Chosen(number))) == Some(true)
        };
        view! {
            <label>
                <input type="radio" name="lesson-option" disabled=is_settled prop:checked=is_chosen on:change=move |_| course.note(index, Answer::Chosen(number)) />
                <div class="rich" inner_html=text.clone() />
            </label>
        }
    };
    view! { <div class="lesson-options" role="radiogroup" aria-labelledby="lesson-task">{(1..).zip(options).map(option).collect_view()}</div> }
        .into_any()
}

/// The rates are set in Beat the optimizer, and kept here.
fn follow_plan(course: Course, index: usize, is_settled: Memo<bool>) -> AnyView {
    let attempt = expect_context::<Attempt>();
    let kept = Memo::new(move |_| match course.bookmark.get()?.answer(index)? {
        Answer::Rates(rates) => Some(rates.clone()),
        _ => None,
    });
    Effect::new(move || {
        let rates = kept.get().unwrap_or_default();
        if *attempt.values.read_untracked() != rates {
            attempt.values.set(rates);
        }
    });
    Effect::watch(
        move || attempt.values.get(),
        move |rates, _, _| {
            if !is_settled.get_untracked() {
                course.note(index, Answer::Rates(rates.clone()));
            }
        },
        false,
    );
    ().into_any()
}

fn follow_changes(course: Course, index: usize, is_live: bool, is_settled: Memo<bool>) -> AnyView {
    let workspace = course.workspace;
    Effect::new(move || {
        workspace.revision.track();
        if is_live && !workspace.dragging.get() && !is_settled.get_untracked() {
            course.follow_changes(index);
        }
    });
    ().into_any()
}

/// The class and the words. `tells` is whether the lesson says what is right.
fn said(mark: &Mark, ask: Option<Ask>, tells: bool) -> (&'static str, String) {
    let Mark { verdict, remark, key, .. } = mark;
    match (verdict, ask) {
        (Verdict::Unreadable, _) => ("explore-bad", remark.clone()),
        (Verdict::Wrong, Some(Ask::Prediction)) if key.is_empty() => {
            ("lesson-noted", "It turns out otherwise.".into())
        }
        (Verdict::Right, Some(Ask::Prediction)) if !key.is_empty() => {
            ("lesson-done", format!("✓ It comes to {key}."))
        }
        (_, Some(Ask::Prediction)) if !key.is_empty() => ("lesson-noted", format!("It comes to {key}.")),
        (Verdict::Right, Some(Ask::Prediction)) => ("lesson-done", "✓ As you predicted.".into()),
        (_, Some(Ask::Change)) if !tells => ("hint", format!("Your changes are saved. {remark}")),
        _ if !tells => ("hint", "Saved.".into()),
        (Verdict::Noted, _) => ("lesson-noted", String::new()),
        (Verdict::Right, _) => ("lesson-done", "✓".into()),
        (Verdict::Wrong, Some(Ask::Change)) => ("hint", format!("Not yet. {remark}")),
        (Verdict::Wrong, _) => ("explore-bad", format!("Not quite. {remark}")),
    }
}

fn response(course: Course, handout: &Handout, index: usize, is_settled: Memo<bool>) -> AnyView {
    let (step, tells) = (handout.steps[index].clone(), handout.gives_feedback);
    let words = Memo::new(move |_| {
        let bookmark = course.bookmark.get()?;
        match bookmark.mark(index) {
            Some(mark) => Some(said(mark, step.ask, tells)),
            None => bookmark
                .answer(index)
                .filter(|_| !tells && !step.hides_results && step.ask != Some(Ask::Prediction))
                .map(|_| ("hint", "Saved.".into())),
        }
    });
    let element = NodeRef::<html::Div>::new();
    // On a phone the card is short, and this is at its foot.
    Effect::watch(
        move || words.get(),
        move |words, _, _| {
            if words.as_ref().is_some_and(|(tone, _)| *tone != "hint") {
                request_animation_frame(move || reveal(element));
            }
        },
        false,
    );
    let content = move || {
        let (tone, words) = words.get()?;
        let done = if is_settled.get() { step.done.clone() } else { String::new() };
        let words = match (words.as_str(), done.is_empty()) {
            ("", true) => "Noted.".into(),
            ("✓", true) => "✓ Right.".into(),
            _ => words,
        };
        Some(
            view! { <div class=format!("lesson-response {tone}")><span>{words}" "</span><div class="rich" inner_html=done /></div> },
        )
    };
    view! { <div role="status" node_ref=element>{content}</div> }.into_any()
}

fn reveal(element: NodeRef<html::Div>) {
    let options = web_sys::ScrollIntoViewOptions::new();
    options.set_block(web_sys::ScrollLogicalPosition::Nearest);
    if let Some(element) = element.try_get_untracked().flatten() {
        element.scroll_into_view_with_scroll_into_view_options(&options);
    }
}
