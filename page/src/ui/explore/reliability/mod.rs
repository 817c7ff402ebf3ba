//! How sure the plan is, and what a surer one costs. The annex words it and draws it up.

mod errands;

use std::sync::Arc;

use gwm::reports::reliability::percent;
use leptos::prelude::*;
use web_sys::{Element, MouseEvent};
use workbench::editor::Editor;
use workbench::editor::guide::Topic;
use workbench::plot::Findings;
use workbench::plot::chart::{Chart, Figure};
use workbench::protocol::{Portray, has_quick_curve};
use workbench::wording;

use crate::charts::ChartView;
use crate::edit::{NumberField, Workspace};
use crate::frame::Drawer;
use crate::guide::Guides;
use crate::map::MapState;
use crate::results::{Results, Solved, Solving, shared};
pub use errands::Errands;

pub const RELIABILITY: &str = "Reliability";
pub const USUAL_RELIABILITY: f64 = 0.9;
/// Of the window, in percent.
const HEIGHT: f64 = 40.0;

/// What keeps the findings from being those of the problem as it stands, and the button that helps.
#[derive(Clone, Copy, PartialEq)]
enum Wait {
    None,
    Solving,
    Testing,
    Unsolved,
    Untested,
}

/// Tests each new plan, and traces each new curve that is quick, for as long as the view is open.
fn keep_current(errands: Errands, workspace: Workspace, results: Results) {
    Effect::new(move || {
        let (is_dragging, has_tried_curve) = (workspace.dragging.get(), errands.has_tried_curve());
        let Some(solved) = results.current().filter(|_| results.progress.read().is_none()) else { return };
        if solved.awaits_test() {
            if !errands.has_tried_test(&solved) {
                errands.test();
            }
        } else if !is_dragging && !has_tried_curve && has_quick_curve(solved.project()) {
            errands.trace(solved.project().clone());
        }
    });
}

pub fn view() -> AnyView {
    let (workspace, results, solver, guides) =
        (Workspace::get(), Results::get(), Solving::get(), Guides::get());
    let errands = expect_context::<Errands>();
    Drawer::get().make_room(HEIGHT);
    keep_current(errands, workspace, results);

    // While a new plan is tested, the last findings stay.
    let last = StoredValue::new(None::<Arc<Solved>>);
    let subject = shared(move || {
        let solved = results.solved.get();
        if !solved.as_ref().is_some_and(|solved| solved.awaits_test()) {
            last.set_value(solved);
        }
        last.get_value()
    });
    let answer = results.follow_about(move || {
        let (subject, selection) = (subject.get(), workspace.selection.get());
        let project =
            subject.as_ref().map_or_else(|| workspace.project.get(), |solved| solved.project().clone());
        let solution = subject.map(|solved| solved.solution.clone().into());
        Some((Some(project), Portray { solution, selection }))
    });
    let findings = shared(move || answer.get()?.ok());
    let text = move |part: fn(&Findings) -> &String| {
        Memo::new(move |_| findings.get().map(|findings| part(&findings).clone()).unwrap_or_default())
    };

    let wait = Memo::new(move |_| {
        let (is_solving, is_testing) =
            (results.progress.read().is_some(), errands.test.fraction.read().is_some());
        match () {
            () if results.slow.get() => Wait::Solving,
            () if is_solving || results.hidden.get() => Wait::None,
            () if results.current().is_none() && !workspace.dragging.get() => Wait::Unsolved,
            () if is_testing && errands.test.is_slow.get() => Wait::Testing,
            () if !is_testing && errands.untested().is_some() => Wait::Untested,
            () => Wait::None,
        }
    });
    let is_stale = Memo::new(move |_| wait.get() != Wait::None || results.outdated.get());
    let chances = MapState::get().chances;
    Effect::new(move || {
        chances.set(findings.get().and_then(|findings| findings.chances.clone()).filter(|_| !is_stale.get()));
    });
    on_cleanup(move || chances.set(None));

    let note = move || match wait.get() {
        Wait::None => answer.get().and_then(Result::err).unwrap_or_default(),
        Wait::Solving => "Solving…".into(),
        Wait::Testing => "Testing the plan…".into(),
        Wait::Unsolved => "The problem as it stands has not been solved.".into(),
        Wait::Untested => {
            errands.test.trouble.get().unwrap_or_else(|| "This plan has not been tested.".into())
        }
    };
    let (is_busy, fraction) = (
        move || matches!(wait.get(), Wait::Solving | Wait::Testing),
        move || {
            results.progress.get().map(|done| done.fraction).or(errands.test.fraction.get()).unwrap_or(0.0)
        },
    );
    let action = move || match wait.get() {
        Wait::None => "",
        Wait::Solving | Wait::Testing => "Cancel",
        Wait::Unsolved => "Solve again",
        Wait::Untested => "Test again",
    };
    let act = move |click: MouseEvent| match wait.get() {
        // The second click of a double one would undo the first.
        _ if click.detail() > 1 => {}
        Wait::Unsolved => solver.solve(),
        Wait::Untested => errands.test(),
        _ => solver.cancel(),
    };
    let choose = move |click: MouseEvent| {
        let name =
            event_target::<Element>(&click).closest("tr[data-name]").ok()??.get_attribute("data-name")?;
        let item = workspace.project.read_untracked().management.find_constraint(&name)?;
        workspace.select(vec![item]);
        Some(())
    };
    let histogram = Signal::derive(move || chart_of(findings.get().and_then(|own| own.histogram.clone())));
    view! {
        <div class="reliability">
            <div class="reliability-main">
                <p class="reliability-wait" role="status" data-testid="reliability-note" hidden=move || note().is_empty()>
                    {note}
                    <progress aria-label="Progress over the realizations" hidden=move || !is_busy() value=fraction />
                    <button class="button small" hidden=move || action().is_empty() on:click=act>{action}</button>
                </p>
                <div class="reliability-text" class:stale=is_stale data-testid="findings" inner_html=text(|own| &own.summary)></div>
                <p class="hint" data-testid="realizations">
                    {text(|own| &own.basis)}" "
                    <button class="link" on:click=move |_| guides.show(Topic::Uncertainty)>"Change the realizations"</button>
                </p>
                <div class="reliability-limits" class:stale=is_stale on:click=move |click| _ = choose(click) inner_html=text(|own| &own.table)></div>
            </div>
            {price_of_certainty(errands, workspace, results)}
            <div class="reliability-histogram" class:stale=is_stale hidden=move || histogram.read().series.is_empty()>
                {chart(histogram, "values over the realizations")}
                <p class="hint" data-testid="influences">{text(|own| &own.influences)}</p>
            </div>
        </div>
    }
    .into_any()
}

fn chart_of(figure: Option<Figure>) -> Chart {
    figure.map(|figure| figure.chart()).unwrap_or_default()
}

fn chart(chart: Signal<Chart>, caption: &'static str) -> AnyView {
    view! { <ChartView chart caption=Signal::derive(move || caption.to_owned()) /> }.into_any()
}

/// The curve, and the slider under it.
fn price_of_certainty(errands: Errands, workspace: Workspace, results: Results) -> AnyView {
    let asked = move || workspace.project.read().management.reliability;
    let tracing = errands.tracing;
    let curve = Signal::derive(move || Chart {
        cursor: asked().map(|asked| 100.0 * asked),
        ..chart_of(errands.curve.get())
    });
    let is_running = move || tracing.fraction.read().is_some();
    let is_covered = move || {
        let is_due = has_quick_curve(&workspace.project.read())
            && !errands.has_tried_curve()
            && errands.test.trouble.read().is_none();
        !errands.is_traced.get() && if is_running() { tracing.is_slow.get() } else { !is_due }
    };
    let press = move |click: MouseEvent| match is_running() {
        _ if click.detail() > 1 => {}
        true => results.tracer().cancel(),
        false => errands.trace(workspace.project.get()),
    };
    let slide = move |event| {
        if let Ok(percent) = event_target_value(&event).parse::<f64>() {
            workspace.update(|editor| editor.slide_reliability(percent / 100.0));
        }
    };
    let end_slide = move || workspace.update(Editor::end_slide);
    let switch = move |click: MouseEvent| {
        let other = asked().xor(Some(USUAL_RELIABILITY));
        if click.detail() < 2 {
            workspace.update(|editor| editor.set_reliability(other));
        }
    };
    let in_percent = move |asked: f64| wording::number_to(100.0 * asked, 6);
    let commit = move |text: String| workspace.update(|editor| editor.type_reliability(&text));
    view! {
        <div class="reliability-price">
            <div class="reliability-curve" data-testid="curve" data-current=move || errands.is_traced.get().to_string()>
                <div class:stale=move || !errands.is_traced.get() hidden=move || errands.curve.read().is_none()>
                    {chart(curve, "by reliability")}
                </div>
                <p class="empty" hidden=move || !is_covered()>
                    {move || tracing.trouble.get().unwrap_or_else(|| "The curve solves the problem at several reliabilities.".into())}
                    <progress aria-label="Progress of the curve" hidden=move || !is_running() value=move || tracing.fraction.get().unwrap_or(0.0) />
                    <button class="button small" disabled=move || results.solved.read().is_none() on:click=press>
                        {move || if is_running() { "Cancel the curve" } else { "Draw the curve" }}
                    </button>
                </p>
            </div>
            <div class="reliability-asked" class:unset=move || asked().is_none()>
                <NumberField label="Reliability" unit="%" value=Signal::derive(move || asked().map(in_percent).unwrap_or_default()) commit />
                <input
                    type="range"
                    aria-label="Slide the reliability"
                    min="50"
                    max="100"
                    prop:value=move || in_percent(asked().unwrap_or(USUAL_RELIABILITY))
                    on:input=slide
                    on:change=move |_| end_slide()
                    on:pointerup=move |_| end_slide()
                    on:pointercancel=move |_| end_slide()
                />
            </div>
            <button class="button small" class:primary=move || asked().is_none() on:click=switch>
                {move || if asked().is_none() { "Optimize for a reliability" } else { "Back to the plain optimum" }}
            </button>
        </div>
    }
    .into_any()
}

/// One line beside the result, which leads to the view.
pub fn invitation() -> AnyView {
    let (results, drawer) = (Results::get(), Drawer::get());
    let words = move || {
        let solved = results.solved.get()?;
        match &solved.solution.assessment {
            Some(known) => {
                Some((format!("Holds in {} of realizations.", percent(known.reliability)), RELIABILITY))
            }
            None if solved.awaits_test() => Some(("How sure is it?".into(), "Test this plan")),
            None => solved.is_reliable().then(|| ("A lower reliability may help.".into(), RELIABILITY)),
        }
    };
    view! {
        <p class="invitation" data-testid="invitation" class:stale=results.outdated hidden=move || words().is_none() || results.plan_name().is_some_and(|name| name != "Estimate")>
            {move || words().map(|words| words.0)}
            <button class="button small" on:click=move |_| drawer.show(RELIABILITY)>{move || words().map(|words| words.1)}</button>
        </p>
    }
    .into_any()
}
