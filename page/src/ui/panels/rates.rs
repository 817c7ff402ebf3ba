//! The plan's rates as bars.

use gwm::model::{Direction, Item};
use gwm::reports::tables::Kind;
use leptos::prelude::*;
use workbench::wording;

use super::{Key, select, selected_keys};
use crate::edit::{Workspace, unit_button};
use crate::results::{Plan, Results, Source};
use crate::save_table::SaveTable;

/// Past this many variables, only the largest are drawn.
const MOST_BARS: usize = 40;

#[derive(Clone, PartialEq)]
struct Bar {
    key: Key,
    /// The style, and a tag, so that colour is not the only cue.
    kind: (&'static str, &'static str),
    value: f64,
    at_maximum: bool,
}

fn bars(plan: &Plan) -> Vec<Bar> {
    let management = &plan.project().management;
    let bar = |((item, name), &value): ((Item, &str), &f64)| {
        let (kind, maximum) = match item {
            Item::FlowVariable(index) => match &management.flow_variables[index] {
                well if well.direction == Direction::Withdrawal => (("withdrawal", ""), well.maximum),
                well => (("injection", "inj"), well.maximum),
            },
            Item::ExternalVariable(index) => {
                (("external", "ext"), management.external_variables[index].maximum)
            }
            _ => return None,
        };
        Some(Bar {
            key: Key::new(item, name),
            kind,
            value: wording::Unit::of(plan.project(), item).shown(value),
            at_maximum: value > 0.0 && value >= maximum * (1.0 - 1e-9),
        })
    };
    management.variables().zip(&plan.values).filter_map(bar).collect()
}

/// `2 of 7 wells in use. Withdrawn: 2,866 ft³/d.`, for the period on show.
fn totals(plan: &Plan, period: usize) -> String {
    let project = plan.project();
    let wells = || project.management.flow_variables.iter().zip(plan.values.iter().copied());
    let in_use = wells().filter(|(_, rate)| *rate > 0.0).count();
    let mut text = format!("{in_use} of {} in use", wording::count(wells().count(), "well"));
    let mut joint =
        if project.flow.periods.len() > 1 { format!(". Period {}: ", period + 1) } else { ": ".into() };
    for (direction, verb) in [(Direction::Withdrawal, "withdrawn"), (Direction::Injection, "injected")] {
        let acting =
            wells().filter(|(well, _)| well.direction == direction && well.periods.contains(&period));
        let total: f64 = acting.map(|(_, rate)| rate).sum();
        if total > 0.0 {
            text += &format!("{joint}{} {verb}", wording::Unit::rate(project).amount(total));
            joint = ", ".into();
        }
    }
    text + "."
}

/// `Sites built: a and b.`, each by its first well.
fn sites(plan: &Plan) -> Option<String> {
    let sites = plan.project().management.binary_variables.iter();
    let built = sites.filter(|site| plan.value(&site.name) > Some(1.0 - 1e-6));
    let built: Vec<_> = built.map(|site| site.members.first().unwrap_or(&site.name).as_str()).collect();
    (!built.is_empty()).then(|| format!("Sites built: {}.", wording::list(&built, 8)))
}

#[component]
pub fn Rates() -> impl IntoView {
    let (workspace, results) = (Workspace::get(), Results::get());
    let plan = move || results.plan.get().filter(|plan| !plan.values.is_empty());
    let selected = selected_keys();
    let rows = move || {
        let mut bars = bars(&*plan()?);
        let more = bars.len().saturating_sub(MOST_BARS);
        let largest = bars.iter().map(|bar| bar.value).fold(f64::MIN_POSITIVE, f64::max);
        if more > 0 {
            // The bits of a number that is not negative sort as the number does.
            bars.sort_by_cached_key(|bar| -(bar.value.abs().to_bits() as i64));
        }
        let selected = selected.read();
        let rows = bars.into_iter().take(MOST_BARS).map(|bar| {
            let is_selected = selected.contains(&bar.key);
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
            </p>
            {rows}
        </section>
    }
}

fn row(workspace: Workspace, bar: Bar, largest: f64, is_selected: bool) -> impl IntoView {
    let Bar { key, kind: (kind, tag), value, at_maximum } = bar;
    let name = key.name.clone();
    view! {
        <button
            class="bar"
            class:unused=value == 0.0
            aria-pressed=is_selected.to_string()
            data-kind=kind
            title=format!("{name}: {kind}")
            on:click=move |_| select(workspace, std::slice::from_ref(&key))
        >
            <span class="bar-name">{name.clone()}" "<small>{tag}</small></span>
            <span class="bar-track"><span style:width=format!("{:.1}%", 100.0 * value / largest) /></span>
            <span class="bar-value"><small>{if at_maximum { "max " } else { "" }}</small>{wording::number(value)}</span>
        </button>
    }
}
