//! Beat the optimizer: a plan made by hand, what it breaks and what it costs, and then the optimum.

use std::collections::BTreeMap;

use gwm::manage::Solution;
use gwm::model::{Goal, Item, Project};
use leptos::prelude::*;
use workbench::editor::Knob;
use workbench::editor::parse::{self, Domain};
use workbench::protocol::Evaluate;
use workbench::teach::by_hand::{faults, unrounded};
use workbench::wording::{self, Unit};

use super::show_plan;
use crate::edit::{NumberField, Workspace};
use crate::results::Results;

/// More variables than this cannot be set by hand; the rest stay at 0.
const MOST_SLIDERS: usize = 200;
/// A plan this near the optimum has matched it.
const AS_GOOD: f64 = 1e-4;

/// The user's plan, which outlasts a look at other tabs.
#[derive(Clone, Copy)]
pub struct Attempt {
    pub values: RwSignal<BTreeMap<String, f64>>,
    revealed: RwSignal<bool>,
}

impl Attempt {
    pub fn provide() {
        let attempt = Self { values: RwSignal::default(), revealed: RwSignal::new(false) };
        provide_context(attempt);
    }

    pub fn start_over(self) {
        self.values.set(BTreeMap::new());
        self.revealed.set(false);
    }

    fn value(self, name: &str) -> f64 {
        self.values.read().get(name).copied().unwrap_or(0.0)
    }
}

/// The flow and external variables, with their maximums and units.
fn adjustable(project: &Project) -> Vec<(String, f64, Unit)> {
    let management = &project.management;
    let with_maximum = |(item, name): (Item, &str)| {
        Some((name.to_owned(), Knob::Maximum.value(management, item)?, Unit::of(project, item)))
    };
    management.variables().map_while(with_maximum).take(MOST_SLIDERS).collect()
}

fn against_optimum(project: &Project, plan: &Solution, best: Option<f64>) -> String {
    let Some(best) = best else { return "The optimizer has no plan for this problem.".to_owned() };
    let unit = Unit::objective(project);
    let sign = if project.management.objective.goal == Goal::Minimize { 1.0 } else { -1.0 };
    let behind = plan.objective.map_or(0.0, |own| sign * (own - best));
    let verdict = match behind {
        _ if !faults(project, plan).is_empty() => {
            "Yours does not count until it meets every limit.".to_owned()
        }
        _ if behind.abs() <= AS_GOOD * best.abs() => "You matched it.".to_owned(),
        ..0.0 => "Yours is better: the optimizer's is only a local optimum.".to_owned(),
        _ if best == 0.0 => format!("Yours is {} behind.", unit.amount(behind)),
        _ => format!(
            "Yours is {} behind, or {}%.",
            unit.amount(behind),
            wording::number_to(100.0 * behind / best.abs(), 2)
        ),
    };
    format!("The optimum is {}. {verdict}", unit.amount(best))
}

fn slider(attempt: Attempt, results: Results, (name, maximum, unit): (String, f64, Unit)) -> AnyView {
    let (name, unit) = (StoredValue::new(name), StoredValue::new(unit));
    let value = Memo::new(move |_| unit.read_value().editable(attempt.value(&name.read_value())));
    let set = move |text: String| {
        parse::amount(&text, &unit.read_value(), Domain::NotNegative)
            .map(|rate| _ = attempt.values.write().insert(name.get_value(), rate))
    };
    let best = move || {
        Some(results.current().filter(|_| attempt.revealed.get())?.variable(&name.read_value())?.value)
    };
    // A maximum that stands for none would leave the slider no useful travel.
    let top = unit.read_value().shown(maximum.min(1e9));
    view! {
        <div class="by-hand-row">
            <NumberField label=name.get_value() unit="" value=Signal::derive(move || parse::number_text(value.get())) commit=set />
            <input
                type="range"
                aria-label=format!("Slide {}", name.read_value())
                min="0"
                max=top
                step=10f64.powf((top.max(1e-9) / 1000.0).log10().floor())
                prop:value=value
                on:input=move |event| _ = set(event_target_value(&event))
            />
            <span class="hint">{move || best().map(|best| format!("best {}", unit.read_value().number(best)))}</span>
        </div>
    }
    .into_any()
}

pub fn view() -> AnyView {
    let (workspace, results, attempt) = (Workspace::get(), Results::get(), expect_context::<Attempt>());
    let variables = Memo::new(move |_| adjustable(&workspace.project.get()));
    let values = Memo::new(move |_| {
        let solved = results.solved.get();
        let best = |name: &str| Some(solved.as_ref()?.variable(name)?.value);
        variables
            .read()
            .iter()
            .map(|(name, _, unit)| unrounded(attempt.value(name), best(name), unit))
            .collect::<Vec<_>>()
    });
    let answer = results.follow(move || {
        let may_simulate = results.solved.read().is_some() || results.hidden.get();
        workspace.project.with(|_| may_simulate.then(|| Evaluate(values.get())))
    });
    show_plan("Your plan", move || Some((workspace.project.get_untracked(), answer.get()?.ok()?)));

    let plan = move || Some(answer.get()?.ok()?.solution);
    let cost = move || Some(Unit::objective(&workspace.project.get()).amount(plan()?.objective?));
    let fault = Memo::new(move |_| match answer.get() {
        Some(Ok(answer)) => faults(&workspace.project.read(), &answer.solution),
        Some(Err(why)) => why,
        None => "Solve the problem first.".to_owned(),
    });
    let score = move || {
        let best = results.current().filter(|_| attempt.revealed.get())?.solution.objective;
        Some(against_optimum(&workspace.project.get(), &*plan()?, best))
    };
    view! {
        <div class="explore-form" role="status" data-testid="by-hand">
            <p><span class="section-title">"Your plan "</span><strong class="explore-figure">{cost}</strong></p>
            <p class=move || if fault.read().is_empty() { "explore-good" } else { "explore-bad" }>
                {move || Some(fault.get()).filter(|fault| !fault.is_empty()).unwrap_or_else(|| "It meets every limit.".into())}
            </p>
            <p>{score}</p>
            <div class="explore-buttons">
                <button class="button small primary" hidden=move || attempt.revealed.get() || results.hidden.get() on:click=move |_| attempt.revealed.set(true)>
                    "Reveal the optimum"
                </button>
                <button class="button small" on:click=move |_| attempt.start_over()>"Start over"</button>
            </div>
        </div>
        <div class="explore-main by-hand">
            {move || variables.get().into_iter().map(|variable| slider(attempt, results, variable)).collect_view()}
        </div>
    }
    .into_any()
}
