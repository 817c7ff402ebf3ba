//! Makes an assignment of the open project. The draft is saved with the work as it is typed.

mod form;
mod sending;
mod step;

use std::sync::Arc;

use gwm::lessons::{Lesson, Parameter, Step};
use gwm::model::Project;
use leptos::prelude::*;
use workbench::editor::parse::{self, Domain};
use workbench::teach::{LESSONS, LessonSource, drafting};

use self::form::{Form, group, hint, row};
use super::{Course, afresh};
use crate::dialog::Dialogs;
use crate::files::Opener;

pub fn open_maker(dialogs: Dialogs) {
    dialogs.show("Make an assignment", maker);
}

/// Tells an assignment's hand-ins from those of another with the same title.
pub fn new_identity() -> String {
    format!("{:x}", (js_sys::Math::random() * 1e12) as u64)
}

fn maker() -> AnyView {
    let form = Form { course: Course::get(), step: RwSignal::new(0), shape: Trigger::new() };
    let has_draft = Memo::new(move |_| form.course.draft.read().is_some());
    let draw = move || {
        let project = form.course.workspace.project.get();
        form.course.draft.get().map(|draft| fields(form, &draft, &project)).into_any()
    };
    let content = move || {
        match has_draft.get() {
        true => view! { <div class="maker">{afresh(move || form.shape.track(), draw)}{untrack(|| sending::sending(form))}</div> }.into_any(),
        false => untrack(|| start(form.course)),
    }
    };
    content.into_any()
}

fn start(course: Course) -> AnyView {
    let (opener, name) = (Opener::get(), course.workspace.project.read().name.clone());
    let about = format!("Write steps and questions on {name}, as it is now.");
    let begin = move |_| {
        let draft =
            Lesson { id: Some(new_identity()), steps: vec![Step::default()], ..Lesson::new(name.clone()) };
        course.close();
        course.draft.set(Some(Arc::new(draft)));
    };
    let open_file = course.bookmark.get().map(|bookmark| bookmark.lesson.clone());
    let edit = open_file.filter(|lesson| matches!(lesson, LessonSource::Text(_))).map(|lesson| {
        view! {
            <li>
                <button class="choice" on:click=move |_| opener.adapt(lesson.clone())>
                    <strong>"From the open lesson"</strong>
                    <span class="hint">"Change its steps. An assignment's earlier hand-ins still belong to it."</span>
                </button>
            </li>
        }
    });
    let lesson =
        |&(id, title, _): &(&'static str, &'static str, &str)| view! { <option value=id>{title}</option> };
    view! {
        <ul class="choices">
            <li><button class="choice" on:click=begin><strong>"From the open project"</strong><span class="hint">{about}</span></button></li>
            {edit}
        </ul>
        <label class="field">
            <span>"Or adapt a lesson of the course"</span>
            <select on:change=move |event| opener.adapt(LessonSource::BuiltIn(event_target_value(&event)))>
                <option selected disabled>"Choose…"</option>
                {LESSONS.iter().map(lesson).collect_view()}
            </select>
        </label>
    }
    .into_any()
}

fn fields(form: Form, draft: &Lesson, project: &Project) -> Vec<AnyView> {
    let index = form.step.get().min(draft.steps.len().saturating_sub(1));
    form.step.set(index);
    let step = draft.steps.get(index).cloned().unwrap_or_default();
    let steps = std::iter::once(step_bar(form, draft.steps.len(), index))
        .chain(step::step_form(form, &step, project));
    let discard = move |_| {
        if window()
            .confirm_with_message("Discard this draft? Its steps are lost, unless you have saved its file.")
            == Ok(true)
        {
            form.course.draft.set(None);
        }
    };
    vec![
        row(vec![
            form.lines("Title", draft.title.clone(), 1, |draft, text| draft.title = text.into()),
            view! { <button class="button quiet danger" on:click=discard>"Discard"</button> }.into_any(),
        ]),
        form.lines("Introduction", draft.summary.clone(), 2, |draft, text| draft.summary = text.into()),
        form.tick("Tell students at once whether an answer is right", draft.feedback, |draft, tells| {
            draft.feedback = tells
        }),
        group("What varies by student".into(), parameters(form, draft, project)),
        group("Steps".into(), steps.collect()),
    ]
}

fn parameters(form: Form, draft: &Lesson, project: &Project) -> Vec<AnyView> {
    let parameter_row = |(index, parameter): (usize, &Parameter)| {
        let (name, mut shown) = (parameter.name.clone(), parameter.clone());
        let mut field = |label, domain, part: fn(&mut Parameter) -> &mut f64| {
            form.line(label, parse::number_text(*part(&mut shown)), move |draft, text| {
                parse::number(text, domain).map(|value| *part(&mut draft.parameters[index]) = value)
            })
        };
        let controls = vec![
            view! { <code>{format!("{{{{{name}}}}}")}</code> }.into_any(),
            field("From", Domain::Any, |parameter| &mut parameter.from),
            field("To", Domain::Any, |parameter| &mut parameter.to),
            field("In steps of", Domain::Positive, |parameter| &mut parameter.step),
            form.button("Remove", format!("Remove {name}"), move |draft| {
                drafting::stop_varying(draft, index)
            }),
        ];
        view! { <div class="maker-row" role="group" aria-label=name>{controls}</div> }.into_any()
    };
    let numbers = drafting::variable_numbers(project);
    let add = form.optional(
        "Vary a number",
        "Choose…",
        numbers.iter().map(drafting::edit_title).collect(),
        None,
        move |draft, place| {
            place.inspect(|&place| drafting::vary(draft, numbers[place].clone()));
        },
    );
    let advice = (!draft.parameters.is_empty())
        .then(|| hint("In a text, the name with its braces becomes the student's number. A draw that cannot be solved is drawn again."));
    draft.parameters.iter().enumerate().map(parameter_row).chain(advice).chain([row(vec![add])]).collect()
}

fn step_bar(form: Form, count: usize, index: usize) -> AnyView {
    let tab = move |step: usize| {
        let turn = move |_| {
            form.step.set(step);
            form.reshape();
        };
        view! { <button aria-label=format!("Step {}", step + 1) aria-pressed=(step == index).to_string() on:click=turn>{step + 1}</button> }
    };
    let mut buttons = vec![form.button("Add a step", "Add a step".into(), move |draft| {
        let place = (index + 1).min(draft.steps.len());
        draft.steps.insert(place, Step::default());
        form.step.set(place);
    })];
    if index > 0 {
        buttons.push(form.button("Move earlier", "Move earlier".into(), move |draft| {
            draft.steps.swap(index - 1, index);
            form.step.set(index - 1);
        }));
    }
    if count > 1 {
        buttons.push(form.button("Delete", "Delete this step".into(), move |draft| {
            let question = format!("Delete step {}? This cannot be undone.", index + 1);
            if draft.steps[index] == Step::default() || window().confirm_with_message(&question) == Ok(true) {
                draft.steps.remove(index);
            }
        }));
    }
    view! {
        <div class="explore-buttons">
            <div class="segmented" role="group" aria-label="Step">{(0..count).map(tab).collect_view()}</div>
            {buttons}
        </div>
    }
    .into_any()
}
