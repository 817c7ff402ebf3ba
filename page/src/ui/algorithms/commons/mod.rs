//! Commons: owners bid for water round by round, and their play is set beside the plans of theory.

mod compare;
mod play;
mod prices;

use std::sync::Arc;

use gwm::model::Project;
use leptos::prelude::*;
use workbench::protocol::{Evaluate, SurveyBasin};
use workbench::teach::commons::{Agreement, Game, Market, Well};
use workbench::wording;

use crate::edit::{Workspace, segmented};
use crate::explore::{empty, show_plan};
use crate::results::Results;
use crate::saving::Autosave;

#[derive(Clone, Copy, PartialEq)]
enum Part {
    Play,
    Compare,
    Prices,
}

/// What the three parts of the view share.
#[derive(Clone, Copy)]
struct Board {
    part: RwSignal<Part>,
    game: RwSignal<Arc<Game>>,
    market: Memo<Market>,
    agreement: Memo<Result<Agreement, String>>,
    workspace: Workspace,
    results: Results,
}

impl Board {
    fn change(self, change: impl FnOnce(&mut Game)) {
        self.game.update(|game| change(Arc::make_mut(game)));
    }

    /// Those of a taxed round; none if there is no joint optimum.
    fn taxes(self) -> Vec<f64> {
        self.agreement.get().map(|agreement| agreement.taxes).unwrap_or_default()
    }

    fn rate_unit(self) -> String {
        wording::rate_unit(&self.workspace.flow.get())
    }

    fn money(self, figure: f64) -> String {
        wording::amount(figure, &self.market.read().basin.currency)
    }

    /// Of a unit of water: `$/m³`.
    fn price_unit(self) -> String {
        format!("{}/{}", self.market.read().basin.currency, wording::volume_unit(&self.workspace.flow.get()))
    }

    /// Puts the wells' `rates` on the map, and the sum of their payoffs in the toolbar, whenever there are any.
    fn show(self, label: &'static str, rates: impl Fn() -> Option<Vec<f64>> + Send + Sync + 'static) {
        let values = Memo::new(move |_| rates().map(|rates| self.market.read().basin.values(&rates)));
        let answer = self.results.watch(move || values.get().map(Evaluate));
        show_plan(label, move || {
            let (market, mut plan) = (self.market.get(), answer.get()?.ok()?);
            let rate = |well: &Well| Some(plan.solution.variables.get(well.variable)?.value);
            let rates = market.basin.wells.iter().map(rate).collect::<Option<_>>()?;
            // The project's own objective knows nothing of lift.
            let mut project = Project::clone(&self.workspace.project.get_untracked());
            project.management.objective.unit.clone_from(&market.basin.currency);
            Arc::make_mut(&mut plan.solution).objective = Some(market.outcome(rates, &[]).welfare());
            Some((Arc::new(project), plan))
        });
    }

    fn switch(self) -> AnyView {
        let parts = [(Part::Play, "Play"), (Part::Compare, "Compare"), (Part::Prices, "Prices")];
        segmented("Commons", &parts, move || self.part.get(), move |part| self.part.set(part))
    }
}

/// A row of a table: its name, and figures.
fn row(name: String, figures: Vec<String>) -> AnyView {
    let cells = figures.into_iter().map(|figure| view! { <td class="number">{figure}</td> }).collect_view();
    view! { <tr><th scope="row">{name}</th>{cells}</tr> }.into_any()
}

pub fn view() -> AnyView {
    let (workspace, results, game) = (Workspace::get(), Results::get(), Autosave::get().game);
    let survey = results.watch(|| Some(SurveyBasin));
    let lack = Memo::new(move |_| match survey.get() {
        Some(answer) => {
            answer.err().map(|why| format!("{why} The example “Share an aquifer” is made for it."))
        }
        None if results.solved.read().is_some() => Some("Finding how the wells act on each other…".into()),
        None => Some("The game shows here once the problem is solved.".into()),
    });
    let market =
        Memo::new(move |_| Market::new(survey.get().and_then(Result::ok).unwrap_or_default(), &game.read()));
    let agreement = Memo::new(move |_| market.read().agree());
    let board = Board { part: RwSignal::new(Part::Play), game, market, agreement, workspace, results };
    let part = Memo::new(move |_| board.part.get());
    (move || match (lack.get(), part.get()) {
        (Some(why), _) => empty(why),
        (None, Part::Play) => untrack(|| play::view(board)),
        (None, Part::Compare) => untrack(|| compare::view(board)),
        (None, Part::Prices) => untrack(|| prices::view(board)),
    })
    .into_any()
}
