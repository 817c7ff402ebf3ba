//! The optimum against one limit, or a group of them.

use std::sync::Arc;

use gwm::manage::{Relaxation, Sweep, Tradeoff};
use gwm::model::{Item, Management, Project};
use gwm::ordered::Ordered;
use leptos::prelude::*;
use leptos::task::spawn_local;
use workbench::editor::parse::{self, Domain};
use workbench::plot::chart::tradeoff_chart;
use workbench::protocol::{Simulated, SolveAside, TraceTradeoff};
use workbench::wording::{self, Unit};

use super::{choice, empty, selected_names, show_plan};
use crate::charts::ChartView;
use crate::edit::{NumberField, Workspace};
use crate::results::{Results, Solved};

/// A curve takes dozens of solves, so after a slower one than this it is drawn only on request.
const QUICK_MILLISECONDS: f64 = 1_000.0;
/// Keys of the list of what to move. One constraint's key is its name after `ONE`.
const SELECTED: &str = "selected";
const ONE: &str = "one ";
const KIND: &str = "kind ";

fn options(management: &Management, selected: usize) -> Vec<(String, String)> {
    let mut kinds: Vec<_> = management.limits.iter().map(|limit| limit.measure.label()).collect();
    kinds.order();
    let groups = kinds.chunk_by(|a, b| a == b).filter(|group| group.len() > 1);
    (selected > 1)
        .then(|| (SELECTED.to_owned(), format!("The {selected} selected")))
        .into_iter()
        .chain(
            groups.map(|group| {
                (format!("{KIND}{}", group[0]), format!("All {} {} limits", group.len(), group[0]))
            }),
        )
        .chain(management.constraints().map(|(_, name)| (format!("{ONE}{name}"), name.to_owned())))
        .collect()
}

fn members(management: &Management, key: &str, selected: &[String]) -> Vec<Item> {
    let is_member = |&(item, name): &(Item, &str)| match (key.strip_prefix(ONE), key.strip_prefix(KIND), item)
    {
        (Some(wanted), ..) => name == wanted,
        (_, Some(kind), Item::Limit(index)) => management.limits[index].measure.label() == kind,
        _ => key == SELECTED && selected.iter().any(|wanted| wanted == name),
    };
    management.constraints().filter(is_member).map(|(item, _)| item).collect()
}

/// The constraint with the largest price, or in a conflict the first to blame.
fn most_telling(solved: &Solved) -> Option<String> {
    let solution = &solved.solution;
    let dearest =
        solution.constraints.iter().max_by(|a, b| a.shadow_price.abs().total_cmp(&b.shadow_price.abs()));
    let blamed = || solution.conflict.as_ref()?.constraints.first().map(|member| &member.name);
    Some(format!("{ONE}{}", dearest.map(|result| &result.name).or_else(blamed)?))
}

fn summary(curve: &Tradeoff, unit: &Unit) -> String {
    let mut text =
        wording::count(curve.points.iter().filter(|point| point.is_break).count(), "break point") + ".";
    for (side, edge) in [("below", curve.infeasible_below), ("above", curve.infeasible_above)] {
        text.extend(edge.map(|edge| format!(" Infeasible {side} {}.", unit.amount(edge))));
    }
    text + if curve.complete {
        " Click the curve to see a plan."
    } else {
        " The curve was cut short: narrow its range."
    }
}

#[derive(Clone, Copy)]
struct Controls {
    key: RwSignal<String>,
    selected: Memo<Vec<String>>,
    moved: Memo<Vec<Item>>,
    /// Of the first that is moved.
    unit: Memo<Unit>,
    ends: RwSignal<Option<[f64; 2]>>,
    /// The bound whose plan is on show.
    picked: RwSignal<Option<f64>>,
    /// A slow problem's curve has been asked for.
    requested: RwSignal<bool>,
}

impl Controls {
    fn new(workspace: Workspace, results: Results) -> Self {
        let key = RwSignal::new(String::new());
        let selected = selected_names(workspace, |item| matches!(item, Item::Limit(_) | Item::Sum(_)));
        let moved =
            Memo::new(move |_| members(&workspace.project.read().management, &key.read(), &selected.read()));
        let controls = Self {
            key,
            selected,
            moved,
            unit: Memo::new(move |_| {
                let project = workspace.project.get();
                moved.get().first().map(|&item| Unit::of(&project, item)).unwrap_or_default()
            }),
            ends: RwSignal::new(None),
            picked: RwSignal::new(None),
            requested: RwSignal::new(false),
        };
        Effect::new(move || match selected.get().as_slice() {
            [] => {}
            [name] => key.set(format!("{ONE}{name}")),
            _ => key.set(SELECTED.to_owned()),
        });
        let is_lost = Memo::new(move |_| moved.read().is_empty() && selected.read().is_empty());
        let fallback = Memo::new(move |_| most_telling(&*results.current().filter(|_| is_lost.get())?));
        Effect::new(move || _ = fallback.get().map(|telling| key.set(telling)));
        // The ends are chosen once for each group, so that the curve stays put while its limit is dragged.
        let unframed =
            Memo::new(move |_| (moved.get(), controls.unit.get(), results.solved.read().is_some()));
        Effect::new(move || {
            let (moved, unit, _) = unframed.get();
            let solved = results.solved.get_untracked();
            let sweep = solved.and_then(|solved| Sweep::around(solved.project(), &solved.solution, moved));
            let ends = |Sweep { from, to, .. }| [from, to].map(|end| unit.rounded(end, (to - from) / 100.0));
            controls.ends.set(sweep.map(ends));
            controls.picked.set(None);
            controls.requested.set(false);
        });
        controls
    }

    fn sweep(self) -> Option<Sweep> {
        let [from, to] = self.ends.get()?;
        Some(Sweep { constraints: self.moved.get(), from, to }).filter(|sweep| !sweep.constraints.is_empty())
    }

    fn end_field(self, end: usize, label: &'static str) -> AnyView {
        let value = Signal::derive(move || {
            self.ends.get().map(|ends| parse::amount_text(ends[end], &self.unit.read())).unwrap_or_default()
        });
        let commit = move |text: String| {
            let value = parse::amount(&text, &self.unit.read(), Domain::Any)?;
            self.ends.update(|ends| ends.get_or_insert([value; 2])[end] = value);
            Ok(())
        };
        view! { <NumberField label unit="" value commit /> }.into_any()
    }

    fn pick_field(self) -> AnyView {
        let value = Signal::derive(move || {
            self.picked.get().map(|bound| parse::amount_text(bound, &self.unit.read())).unwrap_or_default()
        });
        let commit = move |text: String| {
            let bound = (!text.trim().is_empty())
                .then(|| parse::amount(&text, &self.unit.read(), Domain::Any))
                .transpose()?;
            self.picked.set(bound);
            Ok(())
        };
        view! { <NumberField label="Plan at" unit="" value commit /> }.into_any()
    }
}

/// The project at the picked bound, solved.
fn picked_plan(
    controls: Controls,
    workspace: Workspace,
    results: Results,
) -> RwSignal<Option<(Arc<Project>, Simulated)>> {
    let plan = RwSignal::new(None);
    Effect::new(move || {
        workspace.revision.track();
        controls.picked.set(None);
    });
    Effect::new(move || {
        let Some((bound, sweep)) = controls.picked.get().zip(untrack(|| controls.sweep())) else {
            return plan.set(None);
        };
        let project = Arc::new(sweep.project_at(&workspace.project.get_untracked(), bound));
        spawn_local(async move {
            let answer = results.ask_about(Some(project.clone()), SolveAside).await;
            if controls.picked.try_get_untracked() == Some(Some(bound)) {
                plan.set(
                    answer.map_err(|why| workspace.notify(why, true)).ok().map(|solved| (project, solved)),
                );
            }
        });
    });
    plan
}

fn adopt_bounds(workspace: Workspace, moved: &[Item], picked: &Project) {
    let current = workspace.project.get_untracked();
    let change = |&item: &Item| {
        let name = workbench::editor::item_name(picked, item)?.to_owned();
        Some(Relaxation {
            item,
            name,
            from: current.management.bound(item)?,
            to: picked.management.bound(item)?,
        })
    };
    let changes: Vec<_> = moved.iter().filter_map(change).collect();
    workspace.update(|editor| editor.apply_relaxation(&changes));
}

pub fn view() -> AnyView {
    let (workspace, results) = (Workspace::get(), Results::get());
    let controls = Controls::new(workspace, results);
    let is_slow = Memo::new(move |_| {
        results.solved.get().is_some_and(|solved| solved.milliseconds > QUICK_MILLISECONDS)
    });
    let waits = Memo::new(move |_| is_slow.get() && !controls.requested.get());
    let wanted = Memo::new(move |_| controls.sweep().filter(|_| !waits.get()));
    let answer = results.watch(move || wanted.get().map(TraceTradeoff));
    let plan = picked_plan(controls, workspace, results);
    show_plan("What if", move || plan.get());

    let drawn = Memo::new(move |_| {
        let (sweep, curve) = answer.get()?.ok().filter(|(sweep, _)| Some(sweep) == wanted.get().as_ref())?;
        curve.points.iter().find(|point| point.objective.is_some())?;
        let (project, first) = (workspace.project.get(), sweep.constraints[0]);
        let (name, unit) = (workbench::editor::item_name(&project, first)?, Unit::of(&project, first));
        let others = if sweep.constraints.len() > 1 { ", the others moving with it" } else { "" };
        let (name, units) = (format!("Limit of {name}{others}"), [&unit, &Unit::objective(&project)]);
        Some((
            tradeoff_chart(
                &curve,
                &sweep,
                &name,
                units,
                project.management.bound(first)?,
                controls.picked.get(),
            ),
            summary(&curve, &unit),
        ))
    });
    let note = move || match plan.get() {
        Some((project, Simulated { solution, .. })) => match solution.objective {
            Some(objective) => {
                format!("There the optimum is {}.", Unit::objective(&project).amount(objective))
            }
            None => format!("{} there.", wording::status(solution.status)),
        },
        None => drawn.get().map(|(_, summary)| summary).unwrap_or_default(),
    };
    let pick = move |(bound, _): (f64, f64)| {
        let span = controls.ends.get().map_or(1.0, |[from, to]| (to - from).abs());
        controls.picked.set(Some(controls.unit.read().rounded(bound, span / 100.0)));
    };
    let keep =
        move |_| _ = plan.get().map(|(project, _)| adopt_bounds(workspace, &controls.moved.get(), &project));
    let absent = move || {
        match answer.get() {
        _ if waits.get() => view! {
            <p class="empty">
                "This problem is large, and its curve may take up to a minute."
                <button class="button" on:click=move |_| controls.requested.set(true)>"Draw the curve"</button>
            </p>
        }
        .into_any(),
        Some(Err(why)) => empty(why),
        Some(Ok((sweep, _))) if Some(&sweep) == wanted.get().as_ref() => {
            let [from, to] = [sweep.from, sweep.to].map(|end| controls.unit.read().number(end));
            empty(format!("There is no plan anywhere from {from} to {to}. Widen the range, or move another limit."))
        }
        _ if wanted.read().is_some() => empty("Solving along the curve…"),
        _ => empty("Solve a problem with limits, and choose one to move."),
    }
    };
    let list = move || options(&workspace.project.read().management, controls.selected.read().len());
    let caption = Signal::derive(move || {
        let moved = list().into_iter().find(|(key, _)| *key == *controls.key.read()).map(|(_, text)| text);
        let picked =
            controls.picked.get().map(|bound| format!(", What if at {}", controls.unit.read().number(bound)));
        format!("trade-off of {}{}", moved.unwrap_or_default(), picked.unwrap_or_default())
    });
    view! {
        <div class="explore-form">
            {choice("Move", list, move || controls.key.get(), move |key| controls.key.set(key))}
            <div class="explore-fields">{controls.end_field(0, "From")} {controls.end_field(1, "To")} {controls.pick_field()}</div>
            <p class="hint" role="status" data-testid="tradeoff-note">{note}</p>
            <div class="explore-buttons" hidden=move || plan.read().is_none()>
                <button class="button small primary" on:click=keep>"Use this limit"</button>
                <button class="button small" on:click=move |_| controls.picked.set(None)>"Back to the optimum"</button>
            </div>
        </div>
        <div class="explore-main">
            <Show when=move || drawn.read().is_some() fallback=absent>
                <ChartView chart=Signal::derive(move || drawn.get().map(|(chart, _)| chart).unwrap_or_default()) caption on_pick=Callback::new(pick) />
            </Show>
        </div>
    }
    .into_any()
}
