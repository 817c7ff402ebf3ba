//! Selfish play beside the joint optimum, and beside selfish play under the tax.

use leptos::prelude::*;
use workbench::teach::commons::{Market, Outcome};
use workbench::wording::{self, number, number_to};

use super::{Board, Part, row};
use crate::edit::segmented;
use crate::explore::empty;

const PLANS: [(usize, &str); 3] = [(0, "Selfish"), (1, "Joint"), (2, "Taxed")];
const LABELS: [&str; 3] = ["Selfish play", "Joint optimum", "Under the tax"];

/// In the order of [`PLANS`].
fn outcomes(board: Board) -> Result<[Outcome; 3], String> {
    let (market, agreement) = (board.market.get(), board.agreement.get()?);
    Ok([
        market.outcome(market.selfish(&[])?, &[]),
        market.outcome(agreement.rates, &[]),
        market.outcome(market.selfish(&agreement.taxes)?, &agreement.taxes),
    ])
}

fn story(board: Board, market: &Market, plan: usize, outcome: &Outcome) -> String {
    let told = match plan {
        0 => "No owner gains by changing their own rate: a Nash equilibrium. Nobody minds the limits."
            .to_owned(),
        1 => "The payoffs add up to the most that the limits allow.".to_owned(),
        _ => format!(
            "Selfish play again, but each well is taxed for the lift that it costs the others, and for its share in \
             each limit at that limit's shadow price. The tax brings in {}.",
            board.money(outcome.taxes_paid.iter().sum())
        ),
    };
    let faults = Some(market.faults(&outcome.rates)).filter(|faults| !faults.is_empty());
    format!("{told} {}", faults.as_deref().unwrap_or("It meets every limit."))
}

fn table(board: Board, outcomes: &[Outcome; 3], shown: usize) -> AnyView {
    let market = board.market.get();
    let group = |title: String, figures: fn(&Outcome) -> &Vec<f64>, write: &dyn Fn(f64) -> String| {
        let columns = outcomes.each_ref().map(|outcome| market.by_owner(figures(outcome)));
        let owners = market.owners.iter().enumerate().map(|(owner, name)| {
            row(name.clone(), columns.iter().map(|column| write(column[owner])).collect())
        });
        let total = row("All".into(), columns.iter().map(|column| write(column.iter().sum())).collect());
        let headings =
            PLANS.map(|(plan, name)| view! { <th class="number" class:game-shown=plan == shown>{name}</th> });
        (view! { <thead><tr><th>{title}</th>{headings}</tr></thead><tbody>{owners.collect_view()}</tbody> }.into_any(), total)
    };
    let (rates, pumped) = group(format!("Rate ({})", board.rate_unit()), |outcome| &outcome.rates, &number);
    let (payoffs, kept) = group("Payoff".into(), |outcome| &outcome.payoffs, &|figure| board.money(figure));
    let welfare =
        row("All, plus tax".into(), outcomes.iter().map(|outcome| board.money(outcome.welfare())).collect());
    let taxes = market
        .basin
        .wells
        .iter()
        .zip(board.taxes())
        .map(|(well, tax)| row(well.name.clone(), vec![number_to(tax, 3)]));
    view! {
        <div class="game-tables">
            <table class="data-table" data-testid="compare-rates">{rates}<tfoot>{pumped}</tfoot></table>
            <table class="data-table" data-testid="compare-payoffs">{payoffs}<tfoot>{kept}{welfare}</tfoot></table>
            <table class="data-table" data-testid="compare-taxes">
                <thead><tr><th>"Well"</th><th class="number">{format!("Tax ({})", board.price_unit())}</th></tr></thead>
                <tbody>{taxes.collect_view()}</tbody>
            </table>
        </div>
    }
    .into_any()
}

pub fn view(board: Board) -> AnyView {
    let (shown, outcomes) = (RwSignal::new(0), Memo::new(move |_| outcomes(board)));
    let rates = move || Some(outcomes.get().ok()?[shown.get()].rates.clone());
    for (plan, label) in LABELS.into_iter().enumerate() {
        board.show(label, move || rates().filter(|_| shown.get() == plan));
    }
    let told =
        move || Some(story(board, &board.market.get(), shown.get(), &outcomes.get().ok()?[shown.get()]));
    let bid = move |_| {
        let (market, Some(rates)) = (board.market.get(), rates()) else { return };
        // As the table has them, so that the fields stay short.
        let rounded = |rate: f64| wording::number(rate).replace(',', "").parse().unwrap_or(rate);
        let bids = market
            .basin
            .wells
            .iter()
            .zip(rates)
            .map(|(well, rate)| (well.name.clone(), rounded(rate).min(well.maximum)));
        board.change(|game| (game.next.bids, game.next.is_taxed) = (bids.collect(), shown.get() == 2));
        board.part.set(Part::Play);
    };
    view! {
        <div class="explore-form">
            {board.switch()}
            {segmented("On the map", &PLANS, move || shown.get(), move |plan| shown.set(plan))}
            <p role="status" data-testid="compare-story">{told}</p>
            <div class="explore-buttons" hidden=move || outcomes.read().is_err()>
                <button class="button small" on:click=bid>"Use as the next bids"</button>
            </div>
        </div>
        <div class="explore-main game-table" tabindex="0" role="group" aria-label="The three plans">
            {move || outcomes.get().map_or_else(empty, |outcomes| table(board, &outcomes, shown.get()))}
        </div>
    }
    .into_any()
}
