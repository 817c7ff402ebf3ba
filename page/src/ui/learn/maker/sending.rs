//! Checks a draft, and then previews it or hands it out.

use gwm::lessons::{Fault, Lesson};
use leptos::html;
use leptos::prelude::*;
use leptos::task::spawn_local;
use workbench::protocol::{Json, Publish, Published};
use workbench::teach::{LessonSource, Seat, drafting};
use workbench::wording::{download_stem, number};

use super::form::Form;
use crate::download::download;
use crate::files::{Opener, link_field};

/// Some mail programs cut a longer link.
const SAFE_LINK: usize = 2000;

#[derive(Clone)]
enum Checkup {
    Unchecked,
    Checking,
    Refused(String),
    Checked(Published),
}

pub fn sending(form: Form) -> AnyView {
    let (course, opener) = (form.course, Opener::get());
    let (checkup, student) = (RwSignal::new(Checkup::Unchecked), RwSignal::new("A student".to_owned()));
    // A link to an earlier draft must not pass for this one's.
    Effect::watch(move || course.draft.track(), move |(), _, _| checkup.set(Checkup::Unchecked), false);
    let check = move |then_preview: bool| {
        let Some(draft) = course.draft.get_untracked() else { return };
        if matches!(document().query_selector(".maker [aria-invalid=true]"), Ok(Some(_))) {
            return checkup.set(Checkup::Refused("Correct the marked field first.".into()));
        } else if course.results.rest_on_stand_ins() {
            return checkup.set(Checkup::Refused("Correct the cells listed under Problems first.".into()));
        }
        checkup.set(Checkup::Checking);
        spawn_local(async move {
            match course.results.ask(Publish(Json(Lesson::clone(&draft)))).await {
                _ if checkup.is_disposed() || course.draft.get_untracked() != Some(draft) => {}
                Ok(published) if then_preview && published.review.faults.is_empty() => {
                    let student =
                        Some(student.get_untracked().trim().to_owned()).filter(|name| !name.is_empty());
                    opener.preview(Seat {
                        lesson: LessonSource::Text(published.text),
                        student: student.unwrap_or("A student".into()),
                    });
                }
                Ok(published) => checkup.set(Checkup::Checked(published)),
                Err(reason) => checkup.set(Checkup::Refused(reason)),
            }
        });
    };
    let element = NodeRef::<html::Div>::new();
    let content = move || {
        if !matches!(*checkup.read(), Checkup::Unchecked) {
            request_animation_frame(move || {
                element
                    .try_get_untracked()
                    .flatten()
                    .iter()
                    .for_each(|element| element.scroll_into_view_with_bool(false))
            });
        }
        match checkup.get() {
            Checkup::Unchecked => ().into_any(),
            Checkup::Checking => view! { <p>"Playing it through…"</p> }.into_any(),
            Checkup::Refused(reason) => view! { <p class="explore-bad">{reason}</p> }.into_any(),
            Checkup::Checked(published) => outcome(form, published),
        }
    };
    view! {
        <div class="maker-row maker-sending">
            <label class="field">
                <span>"Try it as"</span>
                <input prop:value=student on:input=move |event| student.set(event_target_value(&event)) />
            </label>
            <button class="button" on:click=move |_| check(true)>"Preview"</button>
            <button class="button primary" on:click=move |_| check(false)>"Check and hand out"</button>
        </div>
        <div class="share" role="status" data-testid="checked" node_ref=element>{content}</div>
    }
    .into_any()
}

fn outcome(form: Form, Published { text, link, review }: Published) -> AnyView {
    let is_sound = review.faults.is_empty();
    let entry = |class: &'static str, Fault { step, cause }: Fault| {
        let turn = step.map(|step| {
            let turn = move |_| {
                form.step.set(step);
                form.reshape();
            };
            view! { <button class="link" on:click=turn>{format!("Step {}:", step + 1)}</button>" " }
        });
        view! { <p class=class>{turn}{if step.is_some() { cause } else { drafting::title(&cause) }}"."</p> }
    };
    let faults = review.faults.into_iter().map(|fault| entry("reason", fault));
    let findings =
        faults.chain(review.warnings.into_iter().map(|warning| entry("hint", warning))).collect_view();
    if !is_sound {
        return findings.into_any();
    }
    let name = form.course.draft.get_untracked().map(|draft| download_stem(&draft.title)).unwrap_or_default()
        + ".toml";
    let about_link = match link.as_ref().map(String::len) {
        None => "It is too large for a link, so send the file.".into(),
        Some(length) if length > SAFE_LINK => {
            format!(
                "The link has {} characters, and mail programs may cut it. Send the file with it.",
                number(length as f64)
            )
        }
        Some(_) => String::new(),
    };
    view! {
        <p class="explore-good">"✓ Every step was played through, and works."</p>
        {findings}
        {link.map(|packed| link_field(&format!("assignment={packed}"), "Give students this link, or the file. Later changes reach neither."))}
        <p>{about_link}" Keep the file: marking needs it."</p>
        <button class="button" on:click=move |_| download(&name, "application/toml", text.as_bytes())>"Save the file"</button>
    }
    .into_any()
}
