//! Named results, kept in the browser, and the comparison of two.

use std::collections::HashMap;
use std::sync::Arc;

use gwm::model::Project;
use gwm::reports::tables::Table;
use leptos::prelude::*;
use leptos::task::spawn_local;
use web_sys::MouseEvent;
use workbench::protocol::{Opening, Restore, Simulated};
use workbench::teach::{Comparison, RateChange, Snapshot};
use workbench::wording::{self, Unit};

use super::{choice, empty, show_field, show_plan};
use crate::edit::Workspace;
use crate::files::{Opener, Origin};
use crate::map::Overlay;
use crate::results::Results;
use crate::save_table::save_csv;
use crate::saving::{Entry, scenario_store};

const MOST_ROWS: usize = 100;

type Scenario = (Arc<Project>, Simulated);

fn snapshot((_, solved): &Scenario) -> Snapshot {
    Snapshot::new(&solved.solution, solved.simulation.clone())
}

/// The browser keeps each scenario's project. Its result is solved again when it is first compared after a reload.
#[derive(Clone, Copy)]
pub struct Shelf {
    /// Newest first.
    entries: RwSignal<Vec<Entry>>,
    solved: RwSignal<HashMap<String, Result<Scenario, String>>>,
    /// The ids of the two that are compared; empty for the project as it is now.
    pair: [RwSignal<String>; 2],
    /// The last one deleted, with its project's text, until the page is left.
    deleted: RwSignal<Option<(Entry, String)>>,
    workspace: Workspace,
    results: Results,
}

impl Shelf {
    pub fn provide() {
        provide_context(Self {
            entries: RwSignal::default(),
            solved: RwSignal::default(),
            pair: [RwSignal::default(), RwSignal::default()],
            deleted: RwSignal::default(),
            workspace: Workspace::get(),
            results: Results::get(),
        });
    }

    /// Adds those that other tabs and earlier visits kept.
    async fn refresh(self) {
        let stored = scenario_store::list().await;
        self.entries.update(|entries| {
            let new: Vec<_> =
                stored.into_iter().filter(|entry| entries.iter().all(|known| known.id != entry.id)).collect();
            entries.extend(new);
        });
        if let Some(newest) =
            self.entries.get_untracked().first().filter(|_| self.pair[0].read_untracked().is_empty())
        {
            self.pair[0].set(newest.id.clone());
        }
    }

    fn now(self) -> Option<Scenario> {
        let solved = self.results.solved.get().filter(|_| !self.results.outdated.get())?;
        let (solution, simulation) = (Arc::new(solved.solution.clone()), solved.simulation.clone());
        Some((solved.project().clone(), Simulated { solution, simulation }))
    }

    async fn keep(self, name: String, scenario: Scenario) {
        let (entry, trouble) = scenario_store::write(name, &scenario.0).await;
        trouble.inspect(|trouble| self.workspace.notify(trouble, true));
        self.solved.write().insert(entry.id.clone(), Ok(scenario));
        self.pair[0].set(entry.id.clone());
        self.entries.write().insert(0, entry);
    }

    async fn restore(self) {
        let Some((entry, text)) = self.deleted.write().take() else { return };
        match scenario_store::restore(entry, &text).await {
            Ok(entry) => {
                self.pair[0].set(entry.id.clone());
                self.entries.write().insert(0, entry);
            }
            Err(trouble) => self.workspace.notify(trouble, true),
        }
    }

    async fn delete(self, id: String) {
        let entry = self.entries.read_untracked().iter().find(|entry| entry.id == id).cloned();
        self.deleted.set(entry.zip(scenario_store::read(&id).await.ok()));
        if let Err(trouble) = scenario_store::delete(&id).await {
            self.workspace.notify(trouble, true);
        }
        self.entries.write().retain(|entry| entry.id != id);
        self.solved.write().remove(&id);
        self.pair
            .into_iter()
            .filter(|side| *side.read_untracked() == id)
            .for_each(|side| side.set(String::new()));
        self.refresh().await;
    }

    async fn solve(self, id: &str) -> Result<Scenario, String> {
        let text = scenario_store::read(id).await?;
        let Opening::Opened { project, .. } = self.results.ask_about(None, Restore { text }).await? else {
            return Err("That scenario cannot be opened.".into());
        };
        let project = Arc::new(*project);
        let answer = self.results.solve_aside(project.clone()).await?;
        Ok((project, answer))
    }

    fn side(self, side: usize) -> Option<Result<Scenario, String>> {
        let id = self.pair[side].get();
        if id.is_empty() { self.now().map(Ok) } else { self.solved.read().get(&id).cloned() }
    }

    fn picker(self, side: usize, label: &'static str) -> AnyView {
        let chosen = self.pair[side];
        Effect::new(move || {
            let id = chosen.get();
            if !id.is_empty() && !self.solved.read_untracked().contains_key(&id) {
                spawn_local(async move {
                    let scenario = self.solve(&id).await;
                    self.solved.write().insert(id, scenario);
                });
            }
        });
        let options = move || {
            let kept = self.entries.get().into_iter().map(|entry| (entry.id, entry.name));
            [(String::new(), "Now".to_owned())].into_iter().chain(kept).collect()
        };
        choice(label, options, move || chosen.get(), move |id| chosen.set(id))
    }
}

fn objectives((before, old): (&Project, &Snapshot), (after, new): (&Project, &Snapshot)) -> String {
    let units = [before, after].map(Unit::objective);
    let text = |snapshot: &Snapshot, unit: &Unit| {
        snapshot.objective.map_or(wording::status(snapshot.status).to_owned(), |value| unit.amount(value))
    };
    let change = old
        .objective
        .zip(new.objective)
        .filter(|_| wording::objective_unit(before) == wording::objective_unit(after))
        .map(|(old, new)| match new - old {
            change if change.abs() <= 1e-9 * old.abs() => ": no change".to_owned(),
            change => {
                format!(": {} {}", units[1].amount(change.abs()), if change > 0.0 { "more" } else { "less" })
            }
        });
    format!("{} → {}{}", text(old, &units[0]), text(new, &units[1]), change.unwrap_or_default())
}

fn comparison_view(
    Shelf { workspace, results, .. }: Shelf,
    headline: String,
    comparison: &Comparison,
) -> AnyView {
    let mut changes: Vec<_> = comparison.changes.iter().take(MOST_ROWS).cloned().collect();
    match comparison.changes.len() - changes.len() {
        0 if changes.is_empty() => {
            changes.push("Nothing differs yet. Change the problem, and watch here.".into())
        }
        0 => {}
        more => changes.push(format!("And {more} more.")),
    }
    let row = |rate: &RateChange| {
        let number = |value| rate.unit.number(value);
        let [before, after] = [rate.before, rate.after].map(|value| value.map_or("–".into(), number));
        let change = format!("{}{}", if rate.change() > 0.0 { "+" } else { "" }, number(rate.change()));
        let cells = [before, after, change].map(|text| view! { <td class="number">{text}</td> });
        view! { <tr><th scope="row">{rate.name.clone()}</th>{cells}</tr> }
    };
    let headings = ["From", "To", "Change"].map(|text| view! { <th scope="col" class="number">{text}</th> });
    let figures = |rate: &RateChange| {
        let [from, to, change] = [rate.before, rate.after, Some(rate.change())]
            .map(|value| value.map(|value| rate.unit.shown(value)).into());
        vec![rate.name.as_str().into(), from, to, change, rate.unit.symbol.as_str().into()]
    };
    let table = Table::new(
        &["variable", "from", "to", "change", "unit"],
        comparison.rates.iter().map(figures).collect(),
    );
    let no_map = comparison
        .head_difference
        .is_none()
        .then_some("Heads are compared only between two plans on one grid.");
    view! {
        <div class="explore-text" tabindex="0" role="group" aria-label="What was changed">
            <p class="explore-finding" data-testid="scenario-objective">{headline}</p>
            <ul data-testid="scenario-changes">{changes.into_iter().map(|change| view! { <li>{change}</li> }).collect_view()}</ul>
            <p class="hint">{no_map}</p>
            <button class="button small" hidden=comparison.rates.is_empty() on:click=move |_| save_csv(workspace, results, "comparison", &table)>"Save as CSV"</button>
        </div>
        <div class="panel-scroll" tabindex="0" role="group" aria-label="Variables that differ" hidden=comparison.rates.is_empty()>
            <table class="data-table" data-testid="scenario-rates">
                <thead><tr><th scope="col">"Variable"</th>{headings}</tr></thead>
                <tbody>{comparison.rates.iter().take(MOST_ROWS).map(row).collect_view()}</tbody>
            </table>
        </div>
    }
    .into_any()
}

pub fn view() -> AnyView {
    let shelf = expect_context::<Shelf>();
    let (workspace, results) = (shelf.workspace, shelf.results);
    spawn_local(shelf.refresh());
    let compared = Memo::new(move |_| {
        let differ = shelf.pair[0].get() != shelf.pair[1].get();
        let (before, after) = (shelf.side(0).filter(|_| differ)?, shelf.side(1)?);
        Some(before.and_then(|before| {
            let after = after?;
            let (old, new) = (snapshot(&before), snapshot(&after));
            let (before, after) = ((&*before.0, &old), (&*after.0, &new));
            Ok((objectives(before, after), Comparison::new(before, after, workspace.period.get())))
        }))
    });
    show_plan("Scenario", move || {
        let is_compared = !shelf.pair[1].read().is_empty() && compared.read().is_some();
        shelf.side(1).filter(|_| is_compared)?.ok()
    });
    show_field(move || {
        let values = compared.get()?.ok()?.1.head_difference?;
        let (flow, (project, _)) = (workspace.flow.get_untracked(), untrack(|| shelf.side(0))?.ok()?);
        let is_drawable = workbench::plan::have_same_cells(&project.flow, &flow);
        let (title, unit) = ("Change of head".into(), wording::length_unit(&flow));
        (is_drawable && values.iter().any(|value| value.abs() > 1e-9)).then(|| Overlay {
            title,
            unit,
            values,
            diverging: true,
            hint: String::new(),
            on_click: None,
        })
    });

    let name = RwSignal::new(String::new());
    let usual_name = move || format!("{} {}", workspace.project.read().name, shelf.entries.read().len() + 1);
    let keep = move |event: leptos::ev::SubmitEvent| {
        event.prevent_default();
        let typed = Some(name.get().trim().to_owned()).filter(|name| !name.is_empty());
        if let Some(scenario) = shelf.now().filter(|_| results.may_leave()) {
            spawn_local(shelf.keep(typed.unwrap_or_else(usual_name), scenario));
            name.set(String::new());
        }
    };
    let opener = Opener::get();
    let go_back = move |_| {
        if let Some(Ok((project, _))) = shelf.side(0) {
            opener.open_project(Project::clone(&project), Origin::Files);
        }
    };
    // The second click of a double one would meet the next scenario, or the other button.
    let delete = move |click: MouseEvent| {
        _ = (click.detail() < 2).then(|| spawn_local(shelf.delete(shelf.pair[0].get())))
    };
    let restore = move |click: MouseEvent| _ = (click.detail() < 2).then(|| spawn_local(shelf.restore()));
    let main = move || match compared.get() {
        Some(Ok((headline, comparison))) => comparison_view(shelf, headline, &comparison),
        Some(Err(why)) => empty(why),
        None if shelf.entries.read().is_empty() => {
            empty("Keep this result, change the problem, and see what differs.")
        }
        None if shelf.pair[0].get() == shelf.pair[1].get() => empty("Choose two different scenarios."),
        None if results.outdated.get() && results.progress.read().is_none() => {
            empty("The problem has changed since it was solved. Solve it to compare.")
        }
        None => empty("Solving…"),
    };
    view! {
        <div class="explore-form">
            <form class="explore-buttons" on:submit=keep>
                <input aria-label="Name of the scenario" placeholder=usual_name prop:value=name on:input=move |event| name.set(event_target_value(&event)) />
                <button class="button primary" disabled=move || results.current().is_none()>"Keep"</button>
            </form>
            <div class="explore-fields">{shelf.picker(0, "Compare")} {shelf.picker(1, "With")}</div>
            <div class="explore-buttons" hidden=move || shelf.pair[0].read().is_empty()>
                <button class="button small" title="Open the project as it was then. The one that is open stays under Saved work" on:click=go_back>"Go back to it"</button>
                <button class="button small danger" on:click=delete>"Delete it"</button>
            </div>
            <p class="explore-buttons" role="status" hidden=move || shelf.deleted.read().is_none()>
                {move || shelf.deleted.read().as_ref().map(|(entry, _)| format!("Deleted {}.", entry.name))}
                <button class="button small" on:click=restore>"Restore it"</button>
            </p>
        </div>
        <div class="explore-main explore-pair">{main}</div>
    }
    .into_any()
}
