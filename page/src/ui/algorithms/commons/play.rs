//! The bids of the next round, and what each round brought.

use leptos::prelude::*;
use workbench::editor::parse;
use workbench::teach::commons::{Well, read_bid, read_bids, rounds_table, scores};
use workbench::wording::{self, number};

use super::{Board, row};
use crate::edit::NumberField;
use crate::explore::empty;
use crate::save_table::save_csv;
use crate::stepper::Stepper;

/// More faults than this are counted.
const MOST_FAULTS: usize = 10;

fn bid_field(board: Board, label: String, well: Well) -> AnyView {
    let well = StoredValue::new(well);
    let value = move || {
        parse::number_text(board.game.read().next.bids.get(&well.read_value().name).copied().unwrap_or(0.0))
    };
    let commit = move |text: String| {
        let rate = read_bid(&text, &well.read_value(), &untrack(|| board.rate_unit()))?;
        board.change(|game| _ = game.next.bids.insert(well.get_value().name, rate));
        Ok(())
    };
    view! { <NumberField label unit=board.rate_unit() value=Signal::derive(value) commit /> }.into_any()
}

/// Text stays in the box until all of it can be read. What can be read goes to the fields at once.
fn paste_box(board: Board) -> AnyView {
    let (faults, note) = (RwSignal::new(Vec::<String>::new()), RwSignal::new(String::new()));
    let read = move |_| {
        let market = board.market.get();
        let bids = read_bids(&board.game.get().pasted, &market, &board.rate_unit());
        let wells = &market.basin.wells;
        board.change(|game| {
            game.next.bids.extend(bids.rates.iter().map(|&(well, rate)| (wells[well].name.clone(), rate)));
            if bids.faults.is_empty() {
                game.pasted.clear();
            }
        });
        let silent =
            wells.iter().enumerate().filter(|(index, _)| !bids.rates.iter().any(|bid| bid.0 == *index));
        let silent: Vec<&str> = silent.map(|(_, well)| well.name.as_str()).collect();
        let rest = if silent.is_empty() {
            String::new()
        } else {
            format!(" Unchanged: {}.", wording::list(&silent, 6))
        };
        note.set(format!("Read {}.{rest}", wording::count(bids.rates.len(), "bid")));
        let more = bids.faults.len().saturating_sub(MOST_FAULTS);
        let counted = (more > 0).then(|| format!("And {more} more."));
        faults.set(bids.faults.into_iter().take(MOST_FAULTS).chain(counted).collect());
    };
    view! {
        <details class="game-paste" open=!board.game.read().pasted.is_empty()>
            <summary>"Paste bids"</summary>
            <textarea
                aria-label="Pasted bids"
                rows="4"
                spellcheck="false"
                placeholder="A line for each: name, bid"
                prop:value=move || board.game.read().pasted.clone()
                on:input=move |event| board.change(|game| game.pasted = event_target_value(&event))
            ></textarea>
            <button class="button small" on:click=read>"Read the bids"</button>
            <div role="status" data-testid="bids-read">
                <p class="hint">{note}</p>
                {move || faults.get().into_iter().map(|fault| view! { <p class="reason">{fault}</p> }).collect_view()}
            </div>
        </details>
    }
    .into_any()
}

fn round_table(board: Board, index: usize) -> Option<AnyView> {
    let (market, game, taxes) = (board.market.get(), board.game.get(), board.taxes());
    let round = game.rounds.get(index)?;
    let outcome = market.play(round, &taxes);
    let mut columns = vec![
        ("Payoff", market.by_owner(&outcome.payoffs)),
        ("So far", scores(&market, &game.rounds[..=index], &taxes)),
    ];
    if round.is_taxed {
        columns.insert(0, ("Tax", market.by_owner(&outcome.taxes_paid)));
    }
    let (rates, lifted) = (market.by_owner(&outcome.rates), outcome.lifts.iter().enumerate());
    let deepest = |owner: usize| {
        lifted
            .clone()
            .filter(|lift| market.owner_of[lift.0] == owner)
            .map(|lift| *lift.1)
            .fold(f64::MIN, f64::max)
    };
    let owners = market.owners.iter().enumerate().map(|(owner, name)| {
        let sums = columns.iter().map(|(_, figures)| board.money(figures[owner]));
        row(
            name.clone(),
            [number(rates[owner]), wording::number_to(deepest(owner), 3)].into_iter().chain(sums).collect(),
        )
    });
    let sums = columns.iter().map(|(_, figures)| board.money(figures.iter().sum()));
    let total =
        row("All".into(), [number(rates.iter().sum()), String::new()].into_iter().chain(sums).collect());
    let length = wording::length_unit(&board.workspace.flow.get());
    let headings = [format!("Bid ({})", board.rate_unit()), format!("Lift ({length})")];
    let headings = headings.into_iter().chain(columns.iter().map(|column| column.0.to_owned()));
    let faults = market.faults(&outcome.rates);
    let class = if faults.is_empty() { "explore-good" } else { "explore-bad" };
    let faults = if faults.is_empty() { "It meets every limit.".to_owned() } else { faults };
    let view = view! {
        <p class=class role="status" data-testid="round-limits">{faults}</p>
        <table class="data-table" data-testid="round-table">
            <thead>
                <tr><th>"Owner"</th>{headings.map(|heading| view! { <th class="number">{heading}</th> }).collect_view()}</tr>
            </thead>
            <tbody>{owners.collect_view()}</tbody>
            <tfoot>{total}</tfoot>
        </table>
    };
    Some(view.into_any())
}

pub fn view(board: Board) -> AnyView {
    let count = Memo::new(move |_| board.game.read().rounds.len());
    let chosen = RwSignal::new(usize::MAX);
    let index = Signal::derive(move || chosen.get().min(count.get().saturating_sub(1)));
    board.show("A round", move || {
        Some(board.market.read().play(board.game.read().rounds.get(index.get())?, &[]).rates)
    });
    let wells = Memo::new(move |_| {
        let market = board.market.get();
        let label = |(well, &owner): (&Well, &usize)| match &market.owners[owner] {
            owner if *owner == well.name => (owner.clone(), well.clone()),
            owner => (format!("{} ({owner})", well.name), well.clone()),
        };
        market.basin.wells.iter().zip(&market.owner_of).map(label).collect::<Vec<_>>()
    });
    let fields = NodeRef::<leptos::html::Div>::new();
    let play = move |_| {
        // A field that refused its text still stands for its earlier bid, which nobody means.
        if fields
            .get()
            .is_some_and(|fields| matches!(fields.query_selector("[aria-invalid=true]"), Ok(Some(_))))
        {
            return board.workspace.notify("Correct the marked bids first.", true);
        }
        board.change(|game| game.rounds.push(game.next.clone()));
        chosen.set(usize::MAX);
    };
    let take_back = move |_| board.change(|game| game.next = game.rounds.pop().unwrap_or_default());
    let start_over = move |_| {
        if window().confirm_with_message("Delete every round? Owners and prices stay.") == Ok(true) {
            board.change(|game| (game.rounds, game.next) = Default::default());
        }
    };
    let save = move |_| {
        let units = [board.rate_unit(), wording::length_unit(&board.workspace.flow.get())];
        let table = rounds_table(
            &board.market.read(),
            &board.game.read().rounds,
            &board.taxes(),
            [&units[0], &units[1]],
        );
        save_csv(board.workspace, board.results, "rounds", &table);
    };
    let has_rounds = Memo::new(move |_| count.get() > 0);
    let rounds = move || {
        if !has_rounds.get() {
            return empty(
                "Each owner bids a rate. They earn what the water is worth, and pay to lift it from a level that all of them lower.",
            );
        }
        view! {
            <div class="explore-buttons">
                <Stepper name="Round" index count=count.into() set=Callback::new(move |index| chosen.set(index)) />
                <button class="button small" aria-label="Save the rounds as CSV" on:click=save>"CSV"</button>
                <button class="button small" title="Returns the last round's bids to the fields" on:click=take_back>"Take back"</button>
                <button class="button small" on:click=start_over>"New game"</button>
            </div>
            {move || round_table(board, index.get())}
        }
        .into_any()
    };
    view! {
        <div class="explore-form">
            {board.switch()}
            <div class="game-fields" role="group" aria-label="Bids" node_ref=fields>
                {move || wells.get().into_iter().map(|(label, well)| bid_field(board, label, well)).collect_view()}
            </div>
            <div class="explore-buttons">
                <button class="button small primary" on:click=play>{move || format!("Play round {}", count.get() + 1)}</button>
                <label class="check" hidden=move || board.agreement.read().is_err()>
                    <input
                        type="checkbox"
                        prop:checked=move || board.game.read().next.is_taxed
                        on:change=move |event| board.change(|game| game.next.is_taxed = event_target_checked(&event))
                    />
                    "With the tax"
                </label>
            </div>
            {paste_box(board)}
        </div>
        <div class="explore-main game-table">{rounds}</div>
    }
    .into_any()
}
