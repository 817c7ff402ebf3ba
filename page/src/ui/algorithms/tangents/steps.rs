//! One iteration at a time: a limit's curve and tangent, and what was predicted against what is found.

use std::sync::Arc;

use gwm::manage::ConstraintState;
use gwm::model::{Item, Project};
use leptos::prelude::*;
use workbench::protocol::{StepTaken, TakeStep};
use workbench::teach::tangents::Stage;
use workbench::wording::{self, number};

use super::{Walk, region};
use crate::charts::ChartView;
use crate::edit::Workspace;
use crate::explore::{choice, show_plan};
use crate::results::Results;

/// The sizes of the region, in percent of each well's maximum.
const RADII: [u8; 7] = [100, 50, 25, 10, 5, 2, 1];
const MOST_LIMITS: usize = 200;

/// An iteration as far as the student has come. It changes only when all its parts agree.
#[derive(Clone)]
struct Shown {
    project: Arc<Project>,
    taken: Arc<StepTaken>,
    stage: Stage,
    number: usize,
}

impl Shown {
    fn story(&self) -> String {
        let StepTaken { here, step, found, .. } = &*self.taken;
        let found = found.as_ref().map(|found| &*found.solution).map_err(String::as_str);
        step.story(&self.project, &here.solution, found, self.stage)
    }

    fn can_go_on(&self) -> bool {
        self.stage != Stage::Simulated || (self.taken.found.is_ok() && !self.taken.step.is_still())
    }

    fn table(&self, charted: usize) -> AnyView {
        let StepTaken { here, step, found, .. } = &*self.taken;
        let found = found.as_ref().ok().filter(|_| self.stage == Stage::Simulated);
        let solved = |figure: f64| if self.stage >= Stage::Solved { number(figure) } else { String::new() };
        let management = &self.project.management;
        let limits = here.solution.constraints.iter().take(management.limits.len().min(MOST_LIMITS));
        let limits = limits.enumerate().map(|(index, now)| {
            let limit = &management.limits[index];
            let result = found.and_then(|found| found.solution.constraints.get(index));
            let is_broken = result.is_some_and(|result| result.state == ConstraintState::Broken);
            let found = result.and_then(|result| result.simulated).map(number).unwrap_or_default();
            let name = format!("{} {} {}", limit.name, limit.relation.symbol(), number(limit.bound));
            row(
                name,
                [number(now.simulated.unwrap_or(f64::NAN)), solved(step.predicted[index]), found],
                is_broken,
                index == charted,
            )
        });
        let wells = here.solution.variables.iter().zip(&step.values).take(MOST_LIMITS);
        let wells = wells.map(|(now, &next)| {
            row(now.name.clone(), [number(now.value), solved(next), String::new()], false, false)
        });
        view! {
            <table class="data-table" data-testid="tangents-table">
                <thead>
                    <tr><th>"Limit or well"</th><th class="number">"This plan"</th><th class="number">"Predicted"</th><th class="number">"Found"</th></tr>
                </thead>
                <tbody>{limits.chain(wells).collect_view()}</tbody>
            </table>
        }
        .into_any()
    }
}

fn row(name: String, [now, predicted, found]: [String; 3], is_broken: bool, is_charted: bool) -> AnyView {
    view! {
        <tr class:selected=is_charted>
            <th scope="row">{name}</th>
            <td class="number">{now}</td>
            <td class="number">{predicted}</td>
            <td class="number" class:explore-bad=is_broken>{is_broken.then_some("✗ ")}{found}</td>
        </tr>
    }
    .into_any()
}

impl Walk {
    fn forward(self, shown: &Shown) {
        match shown.stage {
            Stage::Linearized => self.stage.set(Stage::Solved),
            Stage::Solved => self.stage.set(Stage::Simulated),
            Stage::Simulated => {
                let StepTaken { asked, step, .. } = &*shown.taken;
                self.earlier.write().push((asked.values.clone(), asked.region.radius));
                self.values.set(Some(step.values.clone()));
                self.stage.set(Stage::Linearized);
            }
        }
    }

    fn back(self) {
        match self.stage.get_untracked() {
            Stage::Simulated => self.stage.set(Stage::Solved),
            Stage::Solved => self.stage.set(Stage::Linearized),
            Stage::Linearized => {
                let Some((values, radius)) = self.earlier.write().pop() else { return };
                self.values.set(Some(values));
                self.radius.set(radius);
                self.stage.set(Stage::Simulated);
            }
        }
    }
}

pub fn view(walk: Walk) -> AnyView {
    let (workspace, results) = (Workspace::get(), Results::get());
    let (along, chosen) = (RwSignal::new(String::new()), RwSignal::new(String::new()));
    let question = Memo::new(move |_| {
        let project = workspace.project.get();
        let wells = &project.management.flow_variables;
        let base_rates = || wells.iter().map(|well| well.base_rate.unwrap_or(well.reference_rate)).collect();
        TakeStep {
            values: walk.values.get().unwrap_or_else(base_rates),
            region: region(&project, results, walk.radius.get()),
            along: wells.iter().position(|well| well.name == *along.read()),
        }
    });
    let answer = results.watch(move || Some(question.get()));
    let (shown, is_current) = (RwSignal::new(None::<Result<Shown, String>>), RwSignal::new(false));
    Effect::new(move || {
        let (project, stage, number) =
            (workspace.project.get_untracked(), walk.stage.get(), walk.earlier.read().len() + 1);
        let counts = project.management.constraints().count();
        let fits = |taken: &StepTaken| taken.asked == question.get() && taken.step.predicted.len() == counts;
        let current = answer.get().filter(|answer| answer.as_ref().map_or(true, fits));
        is_current.set(current.is_some());
        if let Some(answer) = current {
            shown.set(Some(answer.map(|taken| Shown { project, taken: Arc::new(taken), stage, number })));
        }
    });
    let iteration = move || shown.get()?.ok();
    show_plan("Your step", move || {
        let Shown { project, taken, stage, .. } = iteration()?;
        let found = taken.found.clone().ok().filter(|_| stage == Stage::Simulated);
        Some((project, found.unwrap_or_else(|| taken.here.clone())))
    });
    Effect::new(move || {
        let project = workspace.project.get_untracked();
        if let [Item::Limit(index)] = workspace.selection.get()[..] {
            project.management.limits.get(index).inspect(|limit| chosen.set(limit.name.clone()));
        }
    });
    let limit = move |shown: &Shown| {
        let named = shown.project.management.limits.iter().position(|limit| limit.name == *chosen.read());
        let worst = || {
            Some(shown.taken.step.worst_predicted(&shown.project, &shown.taken.found.as_ref().ok()?.solution))
        };
        named.or_else(worst).unwrap_or(0)
    };

    let chart = Signal::derive(move || {
        let chart = |shown: Shown| {
            shown.taken.curve.chart(&shown.project, limit(&shown), &shown.taken.here.solution, shown.stage)
        };
        iteration().map(chart).unwrap_or_default()
    });
    let heading = move || iteration().map_or(String::new(), |shown| format!("Iteration {}", shown.number));
    let story = move || match shown.get() {
        Some(Ok(shown)) => shown.story(),
        Some(Err(why)) => why,
        None => "Finding the tangents…".to_owned(),
    };
    let action = move || match iteration().map(|shown| shown.stage) {
        None | Some(Stage::Linearized) => "Solve the LP",
        Some(Stage::Solved) => "Simulate",
        Some(Stage::Simulated) => "Linearize here",
    };
    let ready = move || iteration().filter(|shown| is_current.get() && shown.can_go_on());
    let is_at_start = move || walk.stage.get() == Stage::Linearized && walk.earlier.read().is_empty();
    let names = move |first: &str, names: Vec<String>| {
        let options = names.into_iter().take(MOST_LIMITS).map(|name| (name.clone(), name));
        [(String::new(), first.to_owned())].into_iter().chain(options).collect()
    };
    let limits = move || {
        names(
            "Worst",
            workspace.project.read().management.limits.iter().map(|limit| limit.name.clone()).collect(),
        )
    };
    let wells = move || {
        names(
            "Step",
            workspace.project.read().management.flow_variables.iter().map(|well| well.name.clone()).collect(),
        )
    };
    let radii = || RADII.map(|percent| (percent.to_string(), format!("{percent}%"))).to_vec();
    let resize =
        move |percent: String| _ = percent.parse::<f64>().map(|percent| walk.radius.set(percent / 100.0));
    let note = move || {
        let project = workspace.project.get();
        let linear =
            if project.is_linear() { " This aquifer is linear, so every tangent is exact." } else { "" };
        format!(
            "Each well may move by the region's share of its maximum. Rates are in {}.{linear}",
            wording::rate_unit(&project.flow)
        )
    };
    view! {
        <div class="explore-form game-form">
            <div class="explore-buttons">
                {walk.switch()}
                <strong data-testid="tangents-iteration">{heading}</strong>
            </div>
            <div class="explore-buttons">
                <button class="button small" aria-disabled=move || is_at_start().to_string() on:click=move |_| walk.back()>"Back"</button>
                <button
                    class="button small primary tangents-next"
                    aria-disabled=move || ready().is_none().to_string()
                    on:click=move |_| _ = ready().inspect(|shown| walk.forward(shown))
                >
                    {action}
                </button>
                <button class="button small" on:click=move |_| walk.start_at(None)>"Reset"</button>
            </div>
            <p class="tangents-story" role="status" data-testid="tangents-story">{story}</p>
            <div class="explore-fields game-later">
                {choice("Region", radii, move || (100.0 * walk.radius.get()).round().to_string(), resize)}
                {choice("Limit", limits, move || chosen.get(), move |name| chosen.set(name))}
                {choice("Along", wells, move || along.get(), move |name| along.set(name))}
            </div>
            <p class="hint game-later">{note}</p>
        </div>
        <div class="explore-main tangents-main" hidden=move || iteration().is_none()>
            <ChartView chart caption=Signal::derive(move || heading().to_lowercase()) />
            <div class="game-table" tabindex="0" role="group" aria-label="Predicted and found">
                {move || iteration().map(|shown| shown.table(limit(&shown)))}
            </div>
        </div>
    }
    .into_any()
}
