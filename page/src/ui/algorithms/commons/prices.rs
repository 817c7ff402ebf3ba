//! Who owns each well, what its water is worth, and what lift costs.

use leptos::prelude::*;
use workbench::editor::parse::{self, Domain};
use workbench::wording;

use super::Board;
use crate::edit::NumberField;

fn well_fields(board: Board, index: usize, name: String) -> AnyView {
    let name = StoredValue::new(name);
    let owner = move || {
        board.game.read().owners.get(&*name.read_value()).cloned().unwrap_or_else(|| name.get_value())
    };
    let set_owner = move |event| {
        board.change(|game| match event_target_value(&event).trim() {
            "" => _ = game.owners.remove(&*name.read_value()),
            owner => _ = game.owners.insert(name.get_value(), owner.to_owned()),
        });
    };
    let worth =
        move || board.market.read().worths.get(index).copied().map(parse::number_text).unwrap_or_default();
    let commit = move |text: String| {
        parse::number(&text, Domain::NotNegative)
            .map(|worth| board.change(|game| _ = game.worths.insert(name.get_value(), worth)))
    };
    view! {
        <div class="game-well" role="group" aria-label=name.get_value()>
            <strong>{name.get_value()}</strong>
            <label class="inline-field">
                <span>"Owner"</span>
                <input autocomplete="off" spellcheck="false" maxlength="40" prop:value=owner on:change=set_owner />
            </label>
            <NumberField label="Worth" unit=board.price_unit() value=Signal::derive(worth) commit />
        </div>
    }
    .into_any()
}

pub fn view(board: Board) -> AnyView {
    let names = Memo::new(move |_| {
        board.market.read().basin.wells.iter().map(|well| well.name.clone()).collect::<Vec<_>>()
    });
    let lift_price = Signal::derive(move || parse::number_text(board.market.read().lift_price));
    let commit = move |text: String| {
        parse::number(&text, Domain::Positive).map(|price| board.change(|game| game.lift_price = Some(price)))
    };
    let unit = format!("{} per {}", board.price_unit(), wording::length_unit(&board.workspace.flow.get()));
    let reset = move |_| board.change(|game| (game.worths, game.lift_price) = Default::default());
    let fields = move || {
        names
            .get()
            .into_iter()
            .enumerate()
            .map(|(index, name)| untrack(|| well_fields(board, index, name)))
            .collect_view()
    };
    view! {
        <div class="explore-form">
            {board.switch()}
            <NumberField label="Price of lift" unit value=lift_price commit />
            <p class="hint">
                "A payoff is the volume pumped × (worth − price of lift × lift). The lift is from the head in the well to \
                 the top of the model. Give two wells one owner, and they play together. Rounds that were played follow any change."
            </p>
            <div class="explore-buttons"><button class="button small" on:click=reset>"Usual prices"</button></div>
        </div>
        <div class="explore-main game-table game-wells">{fields}</div>
    }
    .into_any()
}
