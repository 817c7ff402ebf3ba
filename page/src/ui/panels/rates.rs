//! The plan's rates as bars.

use gwm::model::{Direction, Item};
use gwm::ordered::Ordered;
use gwm::reports::tables::Kind;
use leptos::prelude::*;
use workbench::wording::{self, Unit};

use super::{Key, select, selected_keys};
use crate::edit::{Workspace, unit_button};
use crate::results::{Plan, Results, Source};
use crate::save_table::SaveTable;

/// Past this many variables, only the largest are drawn.
const MOST_BARS: usize = 40;

#[derive(Clone, PartialEq)]
struct Bar {
    name: String,
    /// Several for a well with a schedule.
    keys: Vec<Key>,
    /// The style, and a tag, so that colour is not the only cue.
    kind: (&'static str, &'static str),
    value: f64,
    at_maximum: bool,
    /// Of a well with a schedule, whose `value` is that of the period shown.
    by_period: Vec<f64>,
}

impl Bar {
    fn peak(&self) -> f64 {
        self.by_period.iter().copied().fold(self.value, f64::max)
    }
}

fn bars(plan: &Plan, period: usize) -> Vec<Bar> {
    let (project, management) = (plan.project(), &plan.project().management);
    let value = |place: usize| plan.values.get(place).copied().unwrap_or(0.0);
    let is_at = |value: f64, maximum: f64| value > 0.0 && value >= maximum * (1.0 - 1e-9);
    let (unit, all, mut bars) = (Unit::rate(project), &management.flow_variables, Vec::new());
    for well in management.wells() {
        let mut by_period = vec![0.0; if well.has_schedule() { project.flow.periods.len() } else { 0 }];
        for &index in well.variables.iter().filter(|_| well.has_schedule()) {
            all[index].periods.iter().for_each(|&period| by_period[period] = unit.shown(value(index)));
        }
        let shown =
            if well.has_schedule() { well.variable_in(management, period) } else { Some(well.first()) };
        bars.push(Bar {
            keys: well
                .variables
                .iter()
                .map(|&index| Key::new(Item::FlowVariable(index), &all[index].name))
                .collect(),
            kind: if all[well.first()].direction == Direction::Withdrawal {
                ("withdrawal", "")
            } else {
                ("injection", "inj")
            },
            value: unit.shown(shown.map_or(0.0, value)),
            at_maximum: shown.is_some_and(|index| is_at(value(index), all[index].maximum)),
            by_period,
            name: well.name,
        });
    }
    for (index, external) in management.external_variables.iter().enumerate() {
        let (item, value) = (Item::ExternalVariable(index), value(all.len() + index));
        bars.push(Bar {
            name: external.name.clone(),
            keys: vec![Key::new(item, &external.name)],
            kind: ("external", "ext"),
            value: Unit::of(project, item).shown(value),
            at_maximum: is_at(value, external.maximum),
            by_period: Vec::new(),
        });
    }
    bars
}

/// `2 of 7 wells in use. Withdrawn: 2,866 ft³/d.`, for the period on show.
fn totals(plan: &Plan, period: usize) -> String {
    let (project, wholes) = (plan.project(), plan.project().management.wells());
    let wells = || project.management.flow_variables.iter().zip(plan.values.iter().copied());
    let in_use = wholes
        .iter()
        .filter(|well| well.variables.iter().any(|&index| plan.values.get(index) > Some(&0.0)))
        .count();
    let mut text = format!("{in_use} of {} in use", wording::count(wholes.len(), "well"));
    let when = project.calendar().period_label(period).unwrap_or_else(|| format!("Period {}", period + 1));
    let mut joint = if project.flow.periods.len() > 1 { format!(". {when}: ") } else { ": ".into() };
    for (direction, verb) in [(Direction::Withdrawal, "withdrawn"), (Direction::Injection, "injected")] {
        let acting =
            wells().filter(|(well, _)| well.direction == direction && well.periods.contains(&period));
        let total: f64 = acting.map(|(_, rate)| rate).sum();
        if total > 0.0 {
            text += &format!("{joint}{} {verb}", Unit::rate(project).amount(total));
            joint = ", ".into();
        }
    }
    text + "."
}

/// `Sites built: a and b.`, each by its first well.
fn sites(plan: &Plan) -> Option<String> {
    let management = &plan.project().management;
    let (sites, wells) = (management.binary_variables.iter(), management.wells());
    let whole = |member: &str| {
        wells
            .iter()
            .find(|well| well.variables.iter().any(|&index| management.flow_variables[index].name == member))
    };
    let built = sites.filter(|site| plan.value(&site.name) > Some(1.0 - 1e-6));
    let built: Vec<_> = (built.map(|site| site.members.first().unwrap_or(&site.name)))
        .map(|member| whole(member).map_or(member, |well| &well.name).as_str())
        .collect();
    (!built.is_empty()).then(|| format!("Sites built: {}.", wording::list(&built, 8)))
}

#[component]
pub fn Rates() -> impl IntoView {
    let (workspace, results) = (Workspace::get(), Results::get());
    let plan = move || results.plan.get().filter(|plan| !plan.values.is_empty());
    let selected = selected_keys();
    let rows = move || {
        let mut bars = bars(&*plan()?, workspace.period.get());
        let more = bars.len().saturating_sub(MOST_BARS);
        let largest = bars.iter().map(Bar::peak).fold(f64::MIN_POSITIVE, f64::max);
        if more > 0 {
            bars.order_by(|a, b| b.peak().abs().total_cmp(&a.peak().abs()));
        }
        let selected = selected.read();
        let rows = bars.into_iter().take(MOST_BARS).map(|bar| {
            let is_selected = bar.keys.iter().any(|key| selected.contains(key));
            row(workspace, bar, largest, is_selected)
        });
        let note =
            (more > 0).then(|| format!("The {MOST_BARS} largest. Sensitivity lists the other {more}."));
        Some(view! { <div class="bars">{rows.collect_view()}</div><p class="hint">{note}</p> })
    };
    let source = Memo::new(move |_| plan().map(|plan| plan.source));
    let badge = move || results.plan_name().or_else(|| results.doubt());
    view! {
        <section
            class="rates"
            class:stale=move || results.outdated.get() && source.get() == Some(Source::Solution)
            hidden=move || source.with(Option::is_none)
            data-testid="rates"
        >
            <div class="rates-head">
                <h2 class="section-title">"Rates"</h2>
                <span class="badge warn" hidden=move || badge().is_none()>{badge}</span>
                {unit_button()}
                <Show when=move || source.get() == Some(Source::Solution)><SaveTable kind=Kind::Plan /></Show>
            </div>
            <p class="hint">
                {move || plan().map(|plan| totals(&plan, workspace.period.get()))}" "{move || sites(&*plan()?)}
                " "{move || plan().and_then(|plan| wording::energy_total(plan.project(), &plan.energy))}
            </p>
            {rows}
        </section>
    }
}

fn row(workspace: Workspace, bar: Bar, largest: f64, is_selected: bool) -> impl IntoView {
    let is_unused = bar.peak() == 0.0;
    let Bar { name, keys, kind: (kind, tag), value, at_maximum, by_period } = bar;
    let (track, shape) = match by_period.len() {
        0 => ("bar-track", format!("width:{:.1}%", 100.0 * value / largest)),
        count => {
            let mut corners = String::new();
            for (period, rate) in by_period.into_iter().enumerate() {
                let [left, right] = [period, period + 1].map(|edge| 100.0 * edge as f64 / count as f64);
                let top = 100.0 * (1.0 - rate / largest);
                corners += &format!("{left:.2}% {top:.1}%,{right:.2}% {top:.1}%,");
            }
            ("bar-track by-period", format!("clip-path:polygon({corners}100% 100%,0 100%)"))
        }
    };
    view! {
        <button
            class="bar"
            class:unused=is_unused
            aria-pressed=is_selected.to_string()
            data-kind=kind
            title=format!("{name}: {kind}")
            on:click=move |_| select(workspace, &keys)
        >
            <span class="bar-name">{name.clone()}" "<small>{tag}</small></span>
            <span class=track><span style=shape /></span>
            <span class="bar-value"><small>{if at_maximum { "max " } else { "" }}</small>{wording::number(value)}</span>
        </button>
    }
}
