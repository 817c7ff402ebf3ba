//! Why there is no optimum, and what to do about it.

use std::sync::Arc;

use gwm::manage::{Conflict, Named, Relaxation, Status};
use gwm::model::{Diagnostic, Item, Limit, MethodKind, Project};
use leptos::prelude::*;
use workbench::wording;

use super::{Key, name_button};
use crate::edit::Workspace;
use crate::frame::{Drawer, PROBLEMS};
use crate::results::{Halt, Results, Solved, Solving};

/// Longer lists are cut short, so that the remedy stays in view.
const MOST_NAMED: usize = 5;
const MOST_CHANGES: usize = 3;

#[component]
pub fn Verdict() -> impl IntoView {
    let (workspace, results, solver, drawer) =
        (Workspace::get(), Results::get(), Solving::get(), Drawer::get());
    let waits = Memo::new(move |_| {
        workspace.opened.get() > 0 && !solver.live.get() && results.progress.with(Option::is_none)
    });
    let is_searching = Memo::new(move |_| results.slow.get() && results.standing.with(Option::is_some));
    move || match (results.halt.get(), results.solved.get()) {
        _ if is_searching.get() => Some(searching(workspace, results)),
        (Some(Halt::Unusable(problems)), _) => Some(unusable(drawer, &problems)),
        (None, None) if waits.get() => {
            let advice = "This model is large, so it waits for you to press Solve. The gwm command is quicker, and can use more memory.";
            Some(card("Not solved yet", "", view! { <p>{advice}</p> }))
        }
        (None, Some(solved)) if !results.outdated.get() => outcome(workspace, results, solver, solved),
        _ => None,
    }
}

fn card(title: &'static str, tone: &'static str, body: impl IntoView + 'static) -> AnyView {
    view! {
        <section class=format!("verdict {tone}") data-testid="explanation">
            <h2>{title}</h2>
            {body}
        </section>
    }
    .into_any()
}

fn searching(workspace: Workspace, results: Results) -> AnyView {
    let standing = move || results.standing.get().unwrap_or_default();
    let unit = wording::Unit::objective(&workspace.project.read_untracked());
    let body = view! {
        <p data-testid="standing">{move || wording::standing(standing(), &unit)}</p>
        <p hidden=move || standing().best.is_none()>"Cancel keeps the best plan."</p>
    };
    card("Choosing sites", "", body)
}

fn unusable(drawer: Drawer, problems: &[Diagnostic]) -> AnyView {
    let errors: Vec<_> = problems.iter().filter(|problem| problem.is_error()).collect();
    let body = view! {
        <p>{errors.first().map(ToString::to_string)}</p>
        <button class="button small" on:click=move |_| drawer.show(PROBLEMS)>
            {format!("Show {}", wording::count(errors.len(), "error"))}
        </button>
    };
    card("This cannot be solved yet", "bad", body)
}

fn outcome(workspace: Workspace, results: Results, solver: Solving, solved: Arc<Solved>) -> Option<AnyView> {
    let solution = &solved.solution;
    if let Some(conflict) = &solution.conflict {
        let changes = conflict.relaxation.clone();
        let apply = move |_| {
            // The changes fit only the project that was solved.
            if !results.stale.get_untracked() {
                workspace.update(|editor| editor.apply_relaxation(&changes));
                solver.solve();
            }
        };
        let lock = |item: Item, name: &str, is_locked: bool| {
            let verb = if is_locked { "Lock" } else { "Unlock" };
            let press = move |_| {
                if !results.stale.get_untracked() {
                    workspace.update(|editor| editor.set_locked(item, is_locked));
                    solver.solve();
                }
            };
            let help = "A locked limit is kept, and the least change is sought among the others";
            view! { <button class="button small" aria-label=format!("{verb} {name}") title=help on:click=press>{verb}</button> }.into_any()
        };
        let remedy = (!conflict.relaxation.is_empty()).then(|| {
            let describe = |change: &Relaxation| {
                (wording::relaxation(solved.project(), change) + " ", lock(change.item, &change.name, true))
                    .into_any()
            };
            view! {
                <h3>"The least change that allows a plan"</h3>
                {short_list(&conflict.relaxation, MOST_CHANGES, describe)}
                <button class="button primary" on:click=apply>"Apply this change"</button>
            }
        });
        let title = if conflict.is_local {
            "No plan was found that meets every limit"
        } else {
            "No plan meets every limit"
        };
        return Some(card(title, "bad", (cause(workspace, &solved, conflict, &lock), remedy)));
    }
    let tone = match solution.status {
        Status::Optimal if solution.offered_limits.is_empty() => return None,
        Status::Optimal => {
            let cause =
                view! { <p>"Better rates would draw a well's cell dry before its limit is reached."</p> };
            return Some(card(
                "The aquifer gives out first",
                "warn",
                (cause, offer(workspace, results, solver, &solved)),
            ));
        }
        Status::Infeasible | Status::Unbounded => "bad",
        Status::Unconfirmed | Status::NotConverged | Status::Cancelled => "warn",
        Status::Evaluated | Status::Formulated => "",
    };
    let message = view! { <p>{solution.message.clone()?}</p> };
    Some(card(wording::status(solution.status), tone, (message, offer(workspace, results, solver, &solved))))
}

/// A button that makes the change which the verdict calls for.
fn offer(workspace: Workspace, results: Results, solver: Solving, solved: &Solved) -> Option<AnyView> {
    let (limits, mut mended) = (&solved.solution.offered_limits, Project::clone(solved.project()));
    let method = &mut mended.management.method;
    let label = if !limits.is_empty() {
        mended.management.limits.extend(limits.iter().cloned());
        if limits.len() == 1 { "Add this limit" } else { "Add these limits" }
    } else if solved.solution.status == Status::Unconfirmed && method.saved_response.is_none() {
        method.kind = MethodKind::Sequential;
        "Solve by SLP"
    } else {
        return None;
    };
    let apply = move |_| {
        if !results.stale.get_untracked() {
            workspace.update(|editor| editor.adopt(label, &mended));
            solver.solve();
        }
    };
    let describe =
        |limit: &Limit| format!("{}: {}", limit.name, wording::limit(solved.project(), limit)).into_any();
    let list = (!limits.is_empty()).then(|| short_list(limits, MOST_CHANGES, describe));
    Some(view! { {list} <button class="button primary" on:click=apply>{label}</button> }.into_any())
}

fn cause(
    workspace: Workspace,
    solved: &Solved,
    conflict: &Conflict,
    lock: &dyn Fn(Item, &str, bool) -> AnyView,
) -> impl IntoView + use<> {
    let member = |Named { item, name }: &Named| {
        let asks = wording::constraint(solved.project(), *item);
        let unlock = solved.project().management.is_locked(*item).then(|| lock(*item, name, false));
        view! { {name_button(workspace, Key::new(*item, name))}" "{asks}" "{unlock} }.into_any()
    };
    let maximums: Vec<_> = conflict.maximums.iter().map(|named| named.name.as_str()).collect();
    view! {
        <p>{if conflict.constraints.len() == 1 { "This cannot be met:" } else { "These cannot hold together:" }}</p>
        <div data-testid="conflict">{short_list(&conflict.constraints, MOST_NAMED, member)}</div>
        {(!maximums.is_empty()).then(|| {
            view! { <p>{format!("Part of the cause is the maximum of {}.", wording::list(&maximums, MOST_NAMED))}</p> }
        })}
        {conflict.is_locked.then(|| view! { <p>"Only locked limits are in this conflict, so no change to the others would help."</p> })}
        {conflict.is_local.then(|| {
            view! { <p>"This verdict is local: the aquifer is not linear, so a plan may exist far from those that were tried."</p> }
        })}
        {conflict.binary_choices.then(|| {
            view! { <p>"The binary choices are the cause: a plan would exist if sites could be built in part."</p> }
        })}
    }
}

/// The first `most` entries, and the rest behind a disclosure.
fn short_list<T>(entries: &[T], most: usize, show: impl Fn(&T) -> AnyView) -> AnyView {
    let list = |entries: &[T]| view! { <ul>{entries.iter().map(|entry| view! { <li>{show(entry)}</li> }).collect_view()}</ul> };
    let (first, rest) = entries.split_at(entries.len().min(most));
    let rest = (!rest.is_empty()).then(
        || view! { <details><summary>{format!("{} more", rest.len())}</summary>{list(rest)}</details> },
    );
    (list(first), rest).into_any()
}
