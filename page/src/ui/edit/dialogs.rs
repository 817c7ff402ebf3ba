//! The grid, layers and periods dialogs. Each says what a change would cost before it is applied.

use gwm::model::{FlowModel, Grid, LayerKind, LengthUnit, StressPeriod, TimeUnit};
use leptos::prelude::*;
use leptos::{ev, html};
use wasm_bindgen::JsCast;
use web_sys::{Element, HtmlInputElement};
use workbench::editor::parse::{self, Domain};
use workbench::editor::{Checked, Structure, layer_kind_label, layer_kinds};

use super::Workspace;
use super::field::{Reason, picker};
use crate::dialog::Dialogs;

const MOST_ROWS: usize = 5000;
const MOST_LAYERS: usize = 100;
const MOST_PERIODS: usize = 1000;
const MOST_STEPS: usize = 1000;

const LENGTH_UNITS: [(LengthUnit, &str); 4] = [
    (LengthUnit::Feet, "feet"),
    (LengthUnit::Meters, "meters"),
    (LengthUnit::Centimeters, "centimeters"),
    (LengthUnit::Undefined, "not stated"),
];

const TIME_UNITS: [(TimeUnit, &str); 6] = [
    (TimeUnit::Seconds, "seconds"),
    (TimeUnit::Minutes, "minutes"),
    (TimeUnit::Hours, "hours"),
    (TimeUnit::Days, "days"),
    (TimeUnit::Years, "years"),
    (TimeUnit::Undefined, "not stated"),
];

#[derive(Clone, Copy, PartialEq)]
pub enum Dialog {
    Grid,
    Layers,
    Periods,
}

/// A dialog's controls, and the change that they describe.
type Form = (AnyView, Signal<Checked<Structure>>);

impl Dialog {
    pub fn show(self, dialogs: Dialogs) {
        let title = match self {
            Self::Grid => "Grid",
            Self::Layers => "Layers",
            Self::Periods => "Stress periods",
        };
        dialogs.show(title, move || view! { <StructureForm dialog=self /> });
    }
}

#[component]
fn StructureForm(dialog: Dialog) -> impl IntoView {
    let (workspace, dialogs) = (Workspace::get(), Dialogs::get());
    let flow = workspace.flow.get_untracked();
    let (controls, structure) = match dialog {
        Dialog::Grid => grid_form(&flow),
        Dialog::Layers => layers_form(workspace, &flow),
        Dialog::Periods => periods_form(&flow),
    };
    let consequences = Memo::new(move |_| {
        structure.get().and_then(|change| workspace.read(|editor| editor.consequences(change)))
    });
    let on_submit = move |event: ev::SubmitEvent| {
        event.prevent_default();
        if structure
            .get_untracked()
            .and_then(|change| workspace.update(|editor| editor.restructure(change)))
            .is_ok()
        {
            dialogs.close();
        }
    };
    let remarks = move || {
        consequences
            .get()
            .unwrap_or_default()
            .into_iter()
            .map(|text| view! { <li>{text}</li> })
            .collect_view()
    };
    let form = NodeRef::<html::Form>::new();
    // After the dialog has opened and put the focus on its own first control.
    form.on_load(|form| request_animation_frame(move || select_first_field(&form)));
    view! {
        <form class="structure-form" node_ref=form on:submit=on_submit>
            {controls}
            <Reason text=Signal::derive(move || consequences.get().err()) />
            <ul class="consequences" aria-live="polite">{remarks}</ul>
            <div class="actions">
                <button type="button" class="button" on:click=move |_| dialogs.close()>"Cancel"</button>
                <button type="submit" class="button primary" disabled=move || consequences.read().is_err()>"Apply"</button>
            </div>
        </form>
    }
}

fn select_first_field(form: &Element) {
    if let Some(field) =
        form.query_selector("input").ok().flatten().map(JsCast::unchecked_into::<HtmlInputElement>)
    {
        _ = field.focus();
        field.select();
    }
}

fn text_field(label: &'static str, text: RwSignal<String>) -> impl IntoView {
    view! {
        <label class="field">
            <span>{label}</span>
            <input autocomplete="off" bind:value=text />
        </label>
    }
}

fn unit_field<T: Copy + PartialEq + Send + Sync + 'static>(
    label: &'static str,
    units: &[(T, &'static str)],
    unit: RwSignal<T>,
) -> impl IntoView {
    view! {
        <label class="field">
            <span>{label}</span>
            {picker(label.to_owned(), units.to_vec(), move || unit.get(), move |chosen| unit.set(chosen))}
        </label>
    }
}

fn named<T>(label: &str, value: Checked<T>) -> Checked<T> {
    value.map_err(|reason| format!("{label}: {reason}"))
}

fn count(label: &str, text: &str, most: usize) -> Checked<usize> {
    match named(label, parse::number(text, Domain::Count))? as usize {
        count if count <= most => Ok(count),
        _ => Err(format!("{label}: Expected {most} at most.")),
    }
}

/// Polygons, and a grid that holds refined ones, keep their cells.
fn unit_form(flow: &FlowModel) -> Form {
    let (unit, grid) = (RwSignal::new(flow.grid.length_unit), flow.grid.clone());
    let structure =
        Signal::derive(move || Ok(Structure::Grid(Grid { length_unit: unit.get(), ..grid.clone() })));
    let reason = match flow.children.is_empty() {
        true => "This grid is of polygons, which cannot be changed here.",
        false => "The rows and columns cannot be changed here, since the refined grids would no longer fit.",
    };
    let controls = view! { {unit_field("Length unit", &LENGTH_UNITS, unit)} <p class="hint">{reason}</p> };
    (controls.into_any(), structure)
}

fn grid_form(flow: &FlowModel) -> Form {
    let grid = &flow.grid;
    let Some(lattice) = grid.lattice().filter(|_| flow.children.is_empty()) else { return unit_form(flow) };
    let [rows, columns] = [grid.rows(), grid.columns()].map(|count| RwSignal::new(count.to_string()));
    let [heights, widths] =
        [&lattice.row_heights, &lattice.column_widths].map(|sizes| RwSignal::new(parse::sizes_text(sizes)));
    let (unit, most) = (RwSignal::new(grid.length_unit), MOST_ROWS.max(grid.rows()).max(grid.columns()));
    let structure = Signal::derive(move || {
        let (rows, columns) = (count("Rows", &rows.read(), most)?, count("Columns", &columns.read(), most)?);
        Ok(Structure::Grid({
            let row_heights = named("Row heights", parse::sizes(&heights.read(), rows, "row"))?;
            let column_widths = named("Column widths", parse::sizes(&widths.read(), columns, "column"))?;
            Grid::rectangular(column_widths, row_heights, unit.get())
        }))
    });
    let controls = view! {
        <div class="fields">
            {text_field("Rows", rows)} {text_field("Columns", columns)} {unit_field("Length unit", &LENGTH_UNITS, unit)}
        </div>
        {text_field("Row heights, north to south", heights)}
        {text_field("Column widths, west to east", widths)}
        <p class="hint">
            "Give one size for all, or a list in which " <code>"10*50"</code>
            " is ten of 50. Rows and columns come and go at the south and east edges."
        </p>
    };
    (controls.into_any(), structure)
}

/// A list whose length is typed. Entries beyond that length are remembered, so that typing 12 loses
/// nothing while it reads 1.
struct TypedList<T: Send + Sync + 'static> {
    text: RwSignal<String>,
    length: Memo<Checked<usize>>,
    /// The last valid length.
    shown: Memo<usize>,
    entries: RwSignal<Vec<T>>,
}

impl<T: Clone + Send + Sync> TypedList<T> {
    fn new(label: &'static str, entries: Vec<T>, most: usize) -> Self {
        let (text, most) = (RwSignal::new(entries.len().to_string()), most.max(entries.len()));
        let length = Memo::new(move |_| count(label, &text.read(), most));
        let shown = Memo::new(move |last| length.get().unwrap_or(last.copied().unwrap_or(1)));
        Self { text, length, shown, entries: RwSignal::new(entries) }
    }
}

/// An entry past the end is like the last.
fn entry<T: Clone>(entries: &[T], index: usize) -> T {
    entries[index.min(entries.len() - 1)].clone()
}

fn change_entry<T: Clone + Send + Sync + 'static>(
    entries: RwSignal<Vec<T>>,
    index: usize,
    change: impl FnOnce(&mut T),
) {
    entries.update(|entries| {
        entries.resize(entries.len().max(index + 1), entry(entries, index));
        change(&mut entries[index]);
    });
}

fn layers_form(workspace: Workspace, flow: &FlowModel) -> Form {
    let kinds = flow.aquifer.layers.iter().map(|layer| layer.kind).collect();
    let TypedList { text, length, shown, entries } = TypedList::new("Number of layers", kinds, MOST_LAYERS);
    let kind = move |layer: usize| match entry(&entries.read(), layer) {
        LayerKind::Unconfined if layer > 0 => LayerKind::Confined,
        kind => kind,
    };
    let structure = Signal::derive(move || Ok(Structure::Layers((0..length.get()?).map(kind).collect())));
    let row = move |layer: usize| {
        let allowed = layer_kinds(&workspace.flow.read_untracked(), layer);
        let choices = allowed.into_iter().map(|kind| (kind, layer_kind_label(kind))).collect();
        let choose = move |chosen| change_entry(entries, layer, |kind| *kind = chosen);
        view! {
            <tr>
                <th scope="row">{layer + 1}</th>
                <td>{picker(format!("Kind of layer {}", layer + 1), choices, move || kind(layer), choose)}</td>
            </tr>
        }
    };
    let controls = view! {
        <div class="fields">{text_field("Number of layers", text)}</div>
        <div class="entries">
            <table class="data-table">
                <thead><tr><th scope="col">"Layer"</th><th scope="col">"Kind"</th></tr></thead>
                <tbody><For each=move || 0..shown.get() key=|layer| *layer children=row /></tbody>
            </table>
        </div>
        <p class="hint">"Layers come and go at the bottom. Paint their elevations and properties with the Property tool."</p>
    };
    (controls.into_any(), structure)
}

const PERIOD_NUMBERS: [&str; 3] = ["Length", "Steps", "Step multiplier"];

#[derive(Clone)]
struct PeriodText {
    numbers: [String; 3],
    steady: bool,
}

impl PeriodText {
    fn of(period: &StressPeriod) -> Self {
        let numbers = [period.length, period.steps as f64, period.step_multiplier].map(parse::number_text);
        Self { numbers, steady: period.steady }
    }

    fn parse(&self, index: usize, most_steps: usize) -> Checked<StressPeriod> {
        let label = |place: usize| format!("{} of period {}", PERIOD_NUMBERS[place], index + 1);
        let number =
            |place: usize| named(&label(place), parse::number(&self.numbers[place], Domain::NotNegative));
        let (length, steps) = (number(0)?, count(&label(1), &self.numbers[1], most_steps)?);
        Ok(StressPeriod { length, steps, step_multiplier: number(2)?, steady: self.steady })
    }
}

fn period_row(entries: RwSignal<Vec<PeriodText>>, index: usize) -> impl IntoView {
    let number = move |place: usize| {
        view! {
            <td>
                <input
                    class="number"
                    autocomplete="off"
                    aria-label=format!("{} of period {}", PERIOD_NUMBERS[place], index + 1)
                    prop:value=move || entry(&entries.read(), index).numbers[place].clone()
                    on:input=move |event| change_entry(entries, index, |period| period.numbers[place] = event_target_value(&event))
                />
            </td>
        }
    };
    let state = picker(
        format!("Flow in period {}", index + 1),
        vec![(true, "steady"), (false, "transient")],
        move || entry(&entries.read(), index).steady,
        move |steady| change_entry(entries, index, |period| period.steady = steady),
    );
    view! { <tr><th scope="row">{index + 1}</th> {[0, 1, 2].map(number)} <td>{state}</td></tr> }
}

fn periods_form(flow: &FlowModel) -> Form {
    let periods = flow.periods.iter().map(PeriodText::of).collect();
    let TypedList { text, length, shown, entries } =
        TypedList::new("Number of periods", periods, MOST_PERIODS);
    let unit = RwSignal::new(flow.time_unit);
    let most_steps = flow.periods.iter().map(|period| period.steps).fold(MOST_STEPS, usize::max);
    let structure = Signal::derive(move || {
        let periods = (0..length.get()?).map(|index| entry(&entries.read(), index).parse(index, most_steps));
        Ok(Structure::Periods(periods.collect::<Checked<_>>()?, unit.get()))
    });
    let headings = ["Period"].into_iter().chain(PERIOD_NUMBERS).chain(["Flow"]);
    let controls = view! {
        <div class="fields">
            {text_field("Number of periods", text)} {unit_field("Time unit", &TIME_UNITS, unit)}
            <button type="button" class="button" on:click=move |_| entries.update(|periods| periods.truncate(1))>
                "All like the first"
            </button>
        </div>
        <div class="entries">
            <table class="data-table">
                <thead><tr>{headings.map(|text| view! { <th scope="col">{text}</th> }).collect_view()}</tr></thead>
                <tbody><For each=move || 0..shown.get() key=|index| *index children=move |index| period_row(entries, index) /></tbody>
            </table>
        </div>
        <p class="hint">"Periods come and go at the end; a new one is like the last. Limits hold at the end of a period."</p>
    };
    (controls.into_any(), structure)
}
