//! The simplex method: a student picks the pivots, and the map shows each basis's plan.

use leptos::prelude::*;
use workbench::teach::simplex::{Rule, Walk};
use workbench::wording::count;

use super::frame::{commentary, show_values, step_button, unless, watch_formulation};
use super::tableau::tableau;
use crate::explore::choice;
use crate::results::Results;

/// The student's pivots, which outlast a look at other tabs.
#[derive(Clone, Copy, Default)]
pub struct Pivoting {
    pub walk: RwSignal<Option<Walk>>,
    pub shows_ratios: RwSignal<bool>,
    /// Why the last pick was wrong.
    pub refusal: RwSignal<Option<String>>,
}

impl Pivoting {
    pub fn read<T: Default>(self, question: impl FnOnce(&Walk) -> T) -> T {
        self.walk.read().as_ref().map(question).unwrap_or_default()
    }

    pub fn act(self, action: &dyn Fn(&mut Walk) -> Result<(), String>) {
        let refusal = self.walk.write().as_mut().and_then(|walk| action(walk).err());
        self.refusal.set(refusal);
    }

    fn button(
        self,
        label: Signal<&'static str>,
        is_usable: fn(&Walk) -> bool,
        action: fn(&mut Walk) -> Result<(), String>,
    ) -> AnyView {
        step_button(
            label,
            Signal::derive(move || self.read(is_usable)),
            Callback::new(move |()| self.act(&action)),
        )
    }
}

pub fn view() -> AnyView {
    let (pivoting, posed) = (expect_context::<Pivoting>(), watch_formulation());
    Effect::new(move || {
        if let Ok(formulation) = posed.get()
            && !untrack(|| pivoting.read(|walk| walk.tableau.formulation == formulation))
        {
            pivoting.walk.set(Some(Walk::new(formulation, untrack(|| pivoting.read(Walk::rule)))));
            pivoting.refusal.set(None);
        }
    });
    let plan = Memo::new(move |_| posed.get().ok().and(pivoting.read(|walk| Some(walk.tableau.plan()))));
    show_values("This basis", plan);
    unless(move || posed.get().err(), move || controls(pivoting))
}

fn controls(pivoting: Pivoting) -> AnyView {
    let has_begun: fn(&Walk) -> bool = |walk| !walk.pivots.is_empty() || walk.entering.is_some();
    let goes_on: fn(&Walk) -> bool = |walk| walk.tableau.ending().is_none();
    let finish = move || {
        if pivoting.read(|walk| walk.tableau.shortfall.is_some()) { "End phase 1" } else { "To the end" }
    };
    let rules = || Rule::ALL.map(|rule| (rule.title().to_owned(), rule.title().to_owned())).into();
    let choose_rule = move |title: String| {
        let rule = Rule::ALL.into_iter().find(|rule| rule.title() == title).unwrap_or_default();
        pivoting.act(&|walk| {
            walk.set_rule(rule);
            Ok(())
        });
    };
    let (is_compared, iterations) = (RwSignal::new(false), Results::get().iterations);
    let formulation = Memo::new(move |_| pivoting.read(|walk| walk.tableau.formulation.clone()));
    view! {
        <div class="algorithm" data-testid="simplex">
            <div class="algorithm-bar">
                {pivoting.button("Start over".into(), has_begun, |walk| { walk.start_over(); Ok(()) })}
                {pivoting.button("Step back".into(), has_begun, |walk| { walk.back(); Ok(()) })}
                {pivoting.button("Pivot".into(), goes_on, Walk::forward)}
                {pivoting.button(Signal::derive(finish), goes_on, Walk::finish_phase)}
                <span class="hint" data-testid="pivots">{move || count(pivoting.read(|walk| walk.pivots.len()), "pivot")}</span>
            </div>
            {commentary(
                Signal::derive(move || pivoting.read(Walk::story)),
                pivoting.refusal,
                Signal::derive(move || pivoting.read(Walk::prompt)),
            )}
            <div class="algorithm-main">{move || pivoting.read(|walk| Some(tableau(pivoting, walk)))}</div>
            <div class="algorithm-more">
                <div class="algorithm-options">
                    {choice("Rule", rules, move || pivoting.read(Walk::rule).title().to_owned(), choose_rule)}
                    <button class="button small" aria-pressed=move || is_compared.get().to_string() on:click=move |_| is_compared.set(!is_compared.get())>
                        "Compare rules"
                    </button>
                    <label class="check">
                        <input type="checkbox" prop:checked=pivoting.shows_ratios on:change=move |event| pivoting.shows_ratios.set(event_target_checked(&event)) />
                        "Show ratios"
                    </label>
                </div>
                {move || is_compared.get().then(|| comparison(Rule::ALL.map(|rule| Walk::by_rule(formulation.get(), rule))))}
                <p class="hint">
                    "Each entry is the change of its row as its column's variable rises by 1."
                    {move || formulation.read().binaries().next().map(|_| " Binary variables may be fractions here.")}
                    {move || (iterations.read().len() > 1).then_some(" This is the last of SLP's linear programs. The map simulates each plan, so it can differ.")}
                </p>
            </div>
        </div>
    }
    .into_any()
}

fn comparison(walks: [Walk; 3]) -> AnyView {
    let row = |walk: Walk| {
        let first = walk.pivots.iter().filter(|pivot| pivot.is_in_phase_one).count();
        let degenerate = walk.pivots.iter().filter(|pivot| pivot.change == 0.0).count();
        let remark = match walk.tableau.ending() {
            None => " (unfinished)",
            _ if walk.has_cycled() => " (cycled)",
            _ => "",
        };
        let counts =
            [walk.pivots.len(), first, degenerate].map(|pivots| view! { <td class="number">{pivots}</td> });
        view! { <tr><th scope="row">{walk.rule().title()}{remark}</th>{counts}</tr> }
    };
    let headings = ["Pivots", "Phase 1", "Degenerate"].map(|title| view! { <th class="number">{title}</th> });
    view! {
        <table class="data-table" data-testid="rules">
            <thead><tr><th>"Rule"</th>{headings}</tr></thead>
            <tbody>{walks.map(row)}</tbody>
        </table>
    }
    .into_any()
}
