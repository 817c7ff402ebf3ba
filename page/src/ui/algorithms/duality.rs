//! The primal and the dual side by side, a pair of complementary conditions to a line.

use leptos::prelude::*;
use workbench::teach::duality::{Condition, Duality, Side, Subject};
use workbench::wording::number;

use super::frame::{unless, watch_formulation};
use crate::edit::Workspace;
use crate::results::Results;

const INTRODUCTION: &str = "The dual's variables y are the shadow prices. In each pair at least one side is tight. Choose a pair to see it on the map.";
const NO_OPTIMUM: &str = "There is no optimum, so there are no prices. An unbounded primal has an infeasible dual, and an infeasible one has a dual that is unbounded or infeasible.";
const NO_PROOF: &str = "This plan is not the optimum of its linear program, so the two sides do not agree.";

/// The name of the chosen pair and whether it is a variable's, which outlast a look at other tabs.
#[derive(Clone, Copy, Default)]
pub struct Pairing(pub RwSignal<Option<(String, bool)>>);

/// Lines break between terms, and not within one.
fn unbroken(text: &str) -> impl IntoView + use<> {
    let mark = |text: String, sign| text.replace(&format!(" {sign} "), &format!("\n{sign} "));
    let text = ["+", "−", "≤", "≥", "="].into_iter().fold(text.to_owned(), mark);
    text.lines().map(|term| view! { <span>{term.to_owned()}</span>" " }).collect_view()
}

fn condition(condition: &Condition) -> impl IntoView + use<> {
    let state = condition.room.map(|room| match (condition.is_tight(), condition.is_variable) {
        (true, true) => "● tight: it is 0".to_owned(),
        (true, false) => "● tight".to_owned(),
        (false, true) => format!("○ it is {}", number(room).replace('-', "−")),
        (false, false) => format!("○ slack {}", number(room)),
    });
    view! {
        <td class:tight=condition.is_tight()>
            <span class="equation">{unbroken(&condition.text)}</span>" "<span class="duality-state">{state}</span>
        </td>
    }
}

pub fn view() -> AnyView {
    let (results, posed) = (Results::get(), watch_formulation());
    let duality = Memo::new(move |_| {
        let (formulation, solved) = (posed.get().ok()?, results.solved.get()?);
        let values: Vec<f64> = solved.solution.variables.iter().map(|variable| variable.value).collect();
        let prices: Vec<f64> = solved.solution.row_prices();
        let has_plan = values.len() == formulation.program.columns.len();
        Some((Duality::of(&formulation, has_plan.then_some((&values, &prices))), formulation))
    });
    let (workspace, Pairing(chosen), is_whole) = (Workspace::get(), expect_context(), RwSignal::new(false));
    let choose = move |key: (String, bool), subject: &Subject| {
        let management = &workspace.project.get_untracked().management;
        let item = match subject {
            Subject::Variable(name) => management.find_variable(name),
            Subject::Constraint(name) => management.find_constraint(name),
        };
        chosen.set(Some(key));
        workspace.select(item.into_iter().collect());
    };
    let lines = move || {
        let ((duality, formulation), chosen, is_whole) = (duality.get()?, chosen.get(), is_whole.get());
        let objective = |side: &Side| {
            let value = side.objective().map(|value| format!("= {}", formulation.objective_amount(value)));
            view! { <td><span class="equation">{unbroken(&side.objective_text(is_whole))}</span>" "<strong>{value}</strong></td> }
        };
        let pair = |index: usize| {
            let short = duality.pair(index, is_whole);
            let key = (short.name.clone(), short.primal.is_variable);
            let is_chosen = chosen.as_ref() == Some(&key);
            let pair = if is_chosen { duality.pair(index, true) } else { short };
            let (subject, sentence) = (pair.subject.clone(), pair.sentence().filter(|_| is_chosen));
            view! {
                <tbody class:chosen=is_chosen on:click=move |_| choose(key.clone(), &subject)>
                    <tr>
                        <th scope="row"><button class="link" aria-pressed=is_chosen.to_string()>{pair.name.clone()}</button></th>
                        {condition(&pair.primal)}
                        {condition(&pair.dual)}
                    </tr>
                    {sentence.map(|text| view! { <tr><td colspan="3" class="duality-sentence">{text}</td></tr> })}
                </tbody>
            }
        };
        Some(view! {
            <table class="duality" data-testid="duality">
                <thead><tr><th scope="col">"Pair"</th><th scope="col">"Primal: the plan"</th><th scope="col">"Dual: the prices"</th></tr></thead>
                <tbody data-testid="objectives"><tr><th scope="row">"Objective"</th>{objective(&duality.primal)}{objective(&duality.dual)}</tr></tbody>
                {(0..duality.pair_count()).map(pair).collect_view()}
            </table>
        })
    };
    let note = move || {
        let (duality, formulation) = duality.get()?;
        let has_sites = formulation.binaries().next().is_some();
        Some(match duality.primal.values {
            None => [NO_OPTIMUM, if has_sites { " Binary variables may be fractions here." } else { "" }],
            Some(_) => [
                if duality.is_proof() { INTRODUCTION } else { NO_PROOF },
                if has_sites { " The sites are fixed as the best plan has them." } else { "" },
            ],
        })
    };
    let content = move || {
        view! {
            <div class="algorithm">
                <p class="algorithm-note">{note}</p>
                <div class="algorithm-main">{lines}</div>
                <div class="algorithm-more">
                    <label class="check">
                        <input type="checkbox" prop:checked=is_whole on:change=move |event| is_whole.set(event_target_checked(&event)) />
                        "Write out every term"
                    </label>
                </div>
            </div>
        }
        .into_any()
    };
    unless(move || posed.get().err(), content)
}
