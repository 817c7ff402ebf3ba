//! Saves the plan on show as a memo, or as layers for a GIS.

use leptos::prelude::*;
use leptos::task::spawn_local;
use workbench::protocol::{Deliverable, HandOver};
use workbench::wording::download_stem;

use crate::download::download;
use crate::edit::Workspace;
use crate::results::Results;

pub fn hand_over(workspace: Workspace, results: Results, deliverable: Deliverable) {
    if !results.may_leave() {
        return;
    }
    let (plan, solved, label) = untrack(|| (results.plan.get(), results.current(), results.plan_name()));
    let is_outdated = results.outdated.get_untracked();
    let Some(plan) = plan.filter(|_| !is_outdated && (label.is_some() || solved.is_some())) else {
        return workspace.notify("Solve the problem first: there is no current result to save.", false);
    };
    let (ending, mime) = match deliverable {
        Deliverable::Memo => ("-memo.html", "text/html"),
        Deliverable::Layers => ("-layers.zip", "application/zip"),
    };
    let name =
        download_stem(&format!("{} {}", plan.project().name, label.as_deref().unwrap_or_default())) + ending;
    let solved = solved.filter(|_| label.is_none());
    let question = HandOver {
        deliverable,
        label,
        solution: solved
            .as_ref()
            .map(|solved| solved.solution.clone().into())
            .or_else(|| plan.solution.clone()),
        values: plan.values.clone(),
        simulation: plan.simulation.clone(),
        reference: solved.and_then(|solved| solved.reference.clone()),
    };
    spawn_local(async move {
        match results.ask_about(Some(plan.project().clone()), question).await {
            Ok((bytes, warnings)) => {
                download(&name, mime, &bytes);
                if !warnings.is_empty() {
                    workspace.notify(warnings, true);
                }
            }
            Err(reason) => workspace.notify(reason, true),
        }
    });
}
