//! The verdict and the objective, large enough for the back of a room.

use gwm::manage::Status;
use gwm::reports::reliability::percent;
use leptos::prelude::*;
use workbench::wording;

use crate::files::Opener;
use crate::icon::{self, Icon};
use crate::results::{Halt, Results, Source};

#[derive(Clone, PartialEq)]
struct Badge {
    text: String,
    tone: &'static str,
    icon: &'static str,
}

fn badge(results: Results, opening: bool, pending: usize) -> Badge {
    let waiting = |text: &str| Badge { text: text.into(), tone: "", icon: icon::CLOCK };
    let alert = |text: &str, tone| Badge { text: text.into(), tone, icon: icon::ALERT };
    let source = results.plan.get().map(|plan| plan.source);
    let running =
        results.progress.get().filter(|_| results.slow.get() || results.solved.with(Option::is_none));
    match (source, running, results.halt.get(), results.solved.get()) {
        _ if opening => waiting("Opening…"),
        _ if pending > 0 => alert(&format!("{} to correct", wording::count(pending, "cell")), "bad"),
        (_, None, Some(Halt::Cancelled), _) => alert("Cancelled", "warn"),
        (_, None, Some(Halt::Unusable(_)), _) => alert("Cannot solve", "bad"),
        (_, None, Some(Halt::Failed(_)), _) => alert("Solver failed", "bad"),
        (Some(Source::Estimate), ..) => Badge { tone: "warn", ..waiting("Estimate") },
        (Some(Source::Other(label)), ..) => waiting(label),
        (Some(Source::Iteration(number)), ..) => waiting(&format!("Iteration {number}")),
        (_, Some(progress), ..) => waiting(&format!("{}…", wording::stage(progress.stage))),
        (.., None) if results.hidden.get() => waiting("Results hidden"),
        (.., None) => waiting("Not solved"),
        _ if results.outdated.get() => Badge { tone: "warn", ..waiting("Out of date") },
        (.., Some(solved)) => {
            let mut text = wording::status(solved.solution.status).to_owned();
            if let Some(reliability) = solved.project().management.reliability {
                text += &format!(" at {}", percent(reliability));
            }
            match solved.solution.status {
                Status::Optimal | Status::Evaluated | Status::Formulated => {
                    Badge { text, tone: "good", icon: icon::CHECK }
                }
                Status::Infeasible | Status::Unbounded => alert(&text, "bad"),
                Status::Unconfirmed | Status::NotConverged | Status::Cancelled => alert(&text, "warn"),
            }
        }
    }
}

#[component]
pub fn StatusLine() -> impl IntoView {
    let (results, opener) = (Results::get(), Opener::get());
    let pending = crate::edit::Workspace::get().pending;
    let badge = Memo::new(move |_| badge(results, opener.busy.get(), pending.read().len()));
    let symbol = Memo::new(move |_| badge.read().icon);
    let source = Memo::new(move |_| results.plan.get().map(|plan| plan.source));
    let current = move || results.current().filter(|_| !opener.busy.get());

    let objective = move || {
        let plan = results.plan.get().filter(|plan| !plan.values.is_empty())?;
        let about = if plan.source == Source::Estimate { "≈ " } else { "" };
        Some(format!("{about}{}", wording::Unit::objective(plan.project()).amount(plan.objective?)))
    };
    let fraction = move || results.progress.get().map_or(0.0, |progress| progress.fraction);
    view! {
        <div
            class="status"
            role="status"
            data-testid="status"
            title=move || current().map(|solved| format!("Solved in {} ms", wording::number_to(solved.milliseconds, 2)))
            data-busy=move || (opener.busy.get() || results.progress.with(Option::is_some)).to_string()
            data-milliseconds=move || current().map(|solved| solved.milliseconds.to_string())
        >
            <span class=move || format!("badge {}", badge.read().tone) data-testid="verdict">
                {move || view! { <Icon path=symbol.get() /> }}
                {move || badge.get().text}
            </span>
            <span
                class="status-objective"
                class:struck=move || !pending.read().is_empty() || (results.outdated.get() && source.get() == Some(Source::Solution))
                data-testid="objective"
                data-value=move || current()?.solution.objective.map(|value| value.to_string())
            >
                {objective}
            </span>
        </div>
        <progress class="toolbar-progress" aria-label="Progress of the solve" hidden=move || !results.slow.get() value=fraction />
    }
}
