//! Whole descents from the usual starts and from the student's own, and the optima that they reach.

use leptos::prelude::*;
use workbench::editor::parse::{self, Domain};
use workbench::protocol::{Descend, Simulated};
use workbench::teach::tangents::{Descent, Ending, optima, usual_starts};
use workbench::wording::{self, amount, number};

use super::{Part, Walk, region};
use crate::edit::{NumberField, Workspace};
use crate::explore::show_plan;
use crate::results::Results;

/// More wells than this cannot be set by hand; the rest start at 0.
const MOST_FIELDS: usize = 60;
const OWN: &str = "Yours";

type Reached = Result<(Descent, Simulated), String>;

fn field(walk: Walk, picked: RwSignal<String>, (name, maximum): (String, f64), unit: String) -> AnyView {
    let (label, name) = (name.clone(), StoredValue::new(name));
    let value =
        move || parse::number_text(walk.own_start.read().get(&*name.read_value()).copied().unwrap_or(0.0));
    let commit = move |text: String| match parse::number(&text, Domain::NotNegative)? {
        rate if rate > maximum => Err(format!("Its maximum is {}.", number(maximum))),
        rate => {
            walk.own_start.write().insert(name.get_value(), rate);
            picked.set(OWN.into());
            Ok(())
        }
    };
    view! { <NumberField label unit value=Signal::derive(value) commit /> }.into_any()
}

/// The objective, the verdict and the count of steps.
fn cells(reached: &Reached, rank: Option<usize>, unit: &str) -> [String; 3] {
    let descent = match reached {
        Ok((descent, _)) => descent,
        Err(_) => return [String::new(), "Cannot be simulated".into(), String::new()],
    };
    let verdict = match (descent.ending, rank) {
        (Ending::Stuck, _) => "Stuck outside the limits".into(),
        (_, None) => "Did not settle".into(),
        (_, Some(rank)) => format!("Optimum {}", rank + 1),
    };
    [amount(descent.plan.objective.unwrap_or(f64::NAN), unit), verdict, descent.steps.to_string()]
}

pub fn view(walk: Walk) -> AnyView {
    let (workspace, results) = (Workspace::get(), Results::get());
    let picked = RwSignal::new(OWN.to_owned());
    let region = Memo::new(move |_| region(&workspace.project.get(), results, 1.0));
    let usual = move || usual_starts(&workspace.project.get(), &region.read().scales);
    let wells = Memo::new(move |_| {
        let wells = &workspace.project.get().management.flow_variables;
        wells
            .iter()
            .take(MOST_FIELDS)
            .map(|well| (well.name.clone(), if well.available { well.maximum } else { 0.0 }))
            .collect::<Vec<_>>()
    });
    let own_start = move || {
        let typed = walk.own_start.get();
        wells
            .get()
            .iter()
            .map(|(name, maximum)| typed.get(name).map_or(0.0, |rate| rate.min(*maximum)))
            .collect()
    };
    let own = results.watch(move || Some(Descend { starts: vec![own_start()], region: region.get() }));
    let others = results.watch(move || {
        Some(Descend { starts: usual().into_iter().map(|start| start.1).collect(), region: region.get() })
    });
    let all = move || -> Option<Result<Vec<(String, Reached)>, String>> {
        let names = [OWN.to_owned()].into_iter().chain(usual().into_iter().map(|start| start.0));
        let (own, others) = (own.get()?, others.get()?);
        Some(own.and_then(|own| Ok(names.zip(own.into_iter().chain(others?)).collect())))
    };
    let chosen = move || all()?.ok()?.into_iter().find(|start| start.0 == *picked.read())?.1.ok();
    show_plan("From one start", move || Some((workspace.project.get_untracked(), chosen()?.1)));
    let step_through = move |_| {
        if let Some((descent, _)) = chosen() {
            walk.start_at(Some(descent.start));
            walk.part.set(Part::Steps);
        }
    };

    let table = move || {
        let starts = match all() {
            None => return view! { <p class="empty">"Descending from each start…"</p> }.into_any(),
            Some(Err(why)) => return view! { <p class="empty">{why}</p> }.into_any(),
            Some(Ok(starts)) => starts,
        };
        let project = workspace.project.get();
        let descents: Vec<_> =
            starts.iter().map(|(_, reached)| reached.as_ref().ok().map(|reached| &reached.0)).collect();
        let ranks = optima(project.management.objective.goal, &region.read(), &descents);
        let finding = match ranks.iter().flatten().max() {
            None => "No start reached an optimum.".to_owned(),
            Some(0) => "These starts reach one optimum.".to_owned(),
            Some(last) => format!("These starts reach {} optima.", last + 1),
        };
        let row = |((name, reached), rank): (&(String, Reached), Option<usize>)| {
            let [objective, verdict, steps] = cells(reached, rank, &wording::objective_unit(&project));
            let name = StoredValue::new(name.clone());
            let is_picked = move || *picked.read() == *name.read_value();
            view! {
                <tr class:selected=is_picked>
                    <th scope="row">
                        <button class="button small" aria-pressed=move || is_picked().to_string() on:click=move |_| picked.set(name.get_value())>
                            {name.get_value()}
                        </button>
                    </th>
                    <td class="number">{objective}</td>
                    <td class="game-words">{verdict}</td>
                    <td class="number">{steps}</td>
                </tr>
            }
        };
        view! {
            <p class="explore-finding" role="status" data-testid="starts-finding">{finding}</p>
            <table class="data-table" data-testid="starts-table">
                <thead>
                    <tr><th>"Start"</th><th class="number">"Objective"</th><th>"Reaches"</th><th class="number">"Steps"</th></tr>
                </thead>
                <tbody>{starts.iter().zip(ranks).map(row).collect_view()}</tbody>
            </table>
        }
        .into_any()
    };
    let fields = move || {
        let unit = wording::rate_unit(&workspace.flow.get());
        wells.get().into_iter().map(|well| field(walk, picked, well, unit.clone())).collect_view()
    };
    view! {
        <div class="explore-form game-form">
            <div class="explore-buttons">{walk.switch()}</div>
            <div class="game-fields game-later" role="group" aria-label="Your start">
                <span class="section-title">"Your start"</span>
                {fields}
            </div>
            <div class="explore-buttons game-later">
                <button class="button small" on:click=step_through>{move || format!("Step from “{}”", picked.read())}</button>
            </div>
            <p class="hint game-later">"Choose a start to see on the map where it ends."</p>
        </div>
        <div class="explore-main game-table">{table}</div>
    }
    .into_any()
}
