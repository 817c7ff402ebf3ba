//! One grid for all tables. Only the rows near the view are in the page.

mod cell;
mod keys;
mod rate;
mod sheet;
mod toolbar;

use leptos::ev;
use leptos::prelude::*;
use workbench::editor::{Column, TableKind};

use cell::table_row;
use rate::{RATE_WIDTH, rate_heading};
use sheet::{HEADER_HEIGHT, ROW_HEIGHT, Sheet};
use toolbar::toolbar;
pub use toolbar::unit_button;

#[component]
pub fn EditTable(kind: TableKind) -> impl IntoView {
    let sheet = Sheet::new(kind);
    // Browsers differ in where they send clipboard events when the focus is not in a text field.
    let listeners = [
        window_event_listener(ev::copy, move |event| keys::copy(sheet, &event)),
        window_event_listener(ev::paste, move |event| keys::paste(sheet, &event)),
    ];
    on_cleanup(move || listeners.into_iter().for_each(WindowListenerHandle::remove));

    let widths = move || {
        let shown = sheet.layout.get().within(&(0..usize::MAX)).into_iter().map(|column| column.width);
        shown
            .chain(sheet.shows_rates().then_some(RATE_WIDTH))
            .map(|width| format!("{width}rem"))
            .collect::<Vec<_>>()
    };
    let style =
        move || format!("--columns:{};--row:{ROW_HEIGHT}rem;--header:{HEADER_HEIGHT}rem", widths().join(" "));
    let headings = view! {
        <For
            each=move || sheet.mounted_columns()
            key=|index| *index
            children=move |index| heading(sheet, index, kind.column_at(index))
        />
        {sheet.shows_rates().then(|| rate_heading(sheet))}
    };
    let count = move || sheet.rows.read().len();
    let active_id = move || (count() > 0 && !sheet.is_below()).then(|| sheet.cell_id(sheet.active.get()));
    view! {
        <div class="edit-table">
            {toolbar(sheet)}
            <div
                class=if sheet.is_schedule() { "sheet schedule" } else { "sheet" }
                role="grid"
                tabindex="0"
                node_ref=sheet.element
                style=style
                aria-label=kind.title()
                aria-multiselectable="true"
                aria-rowcount=move || count() + 1
                aria-colcount=move || widths().len()
                aria-activedescendant=active_id
                on:scroll=move |_| sheet.follow_scroll()
                on:keydown=move |event| keys::press(sheet, &event)
            >
                <div class="sheet-row headings" role="row" aria-rowindex="1">{headings}</div>
                <div class="sheet-body" role="rowgroup" style:height=move || format!("{}rem", count() as f64 * ROW_HEIGHT)>
                    <For each=move || sheet.mounted_rows() key=|index| *index children=move |index| table_row(sheet, index) />
                </div>
                {kind.owns_rows().then(|| foot(sheet))}
            </div>
            <p class="empty" hidden=move || count() != 0>{emptiness(kind)}</p>
        </div>
    }
}

fn heading(sheet: Sheet, index: usize, column: &'static Column) -> impl IntoView {
    let words = move |line: usize| {
        move || match sheet.is_schedule() {
            true => sheet.workspace.read_cells(|editor| editor.schedule_heading(index))[line].clone(),
            false if line == 0 => column.heading.to_owned(),
            false => format!("{} {}", column.unit(&sheet.workspace.project.read()), column.keyword),
        }
    };
    view! {
        <div role="columnheader" class:number=column.is_numeric() style=sheet.grid_column(index) title=column.help on:click=move |_| sheet.select_column(index)>
            <span>{words(0)}</span>
            " "
            <small>{words(1)}</small>
        </div>
    }
}

/// The space below the rows. The toolbar's status line tells a screen reader when the cursor is here.
fn foot(sheet: Sheet) -> impl IntoView {
    let text = move || match sheet.active.get().1 {
        column if column > 0 && sheet.is_below() => {
            format!("Paste here to add rows, starting at {}", sheet.kind.columns()[column].heading)
        }
        _ => "Paste here to add rows".to_owned(),
    };
    let on_mousedown = move |_| {
        sheet.focus();
        sheet.go_below(0);
    };
    view! {
        <div class="sheet-foot" aria-hidden="true" on:mousedown=on_mousedown>
            <span class:active=move || sheet.is_below()>{text}</span>
        </div>
    }
}

fn emptiness(kind: TableKind) -> &'static str {
    match kind {
        TableKind::Wells | TableKind::Objective | TableKind::Method => {
            "No wells yet. Place some on the map with the Well tool."
        }
        TableKind::Schedule => {
            "A schedule needs wells and several stress periods. Set up makes calendar months or years."
        }
        TableKind::External => {
            "External variables, such as imported water, enter sums and the objective but not the aquifer."
        }
        TableKind::Binary => {
            "Binary variables decide which sites are built. A build cost in the Wells table makes one."
        }
        TableKind::States => {
            "State variables bring a head, a streamflow or a storage change into sums and the objective."
        }
        TableKind::HeadLimits => {
            "No head limits yet. Place some on the map with the Limit tool, or paste rows here."
        }
        TableKind::StreamLimits => {
            "No stream limits yet. Draw a stream, and click its reaches with the Limit tool."
        }
        TableKind::Sums => {
            "A sum limits several variables together: a demand to meet, or a number of sites to build."
        }
    }
}
