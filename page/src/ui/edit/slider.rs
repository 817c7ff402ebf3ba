//! A slider for a limit, bound or cost, which marks the range over which the result's prices hold.

use gwm::manage::{Range, RangeEnd};
use gwm::model::Item;
use leptos::html;
use leptos::prelude::*;
use workbench::editor::{Attribute, Editor, Knob, Row, Scale, parse};
use workbench::wording::{self, Unit};

use super::Workspace;
use super::field::CellField;
use crate::results::{Results, Solved};

/// The values of a knob over which the solution keeps its form, and what stays the same there.
fn stable_range(solved: &Solved, name: &str, knob: Knob, weight: f64) -> Option<(Range, &'static str)> {
    let end = |value| Some(RangeEnd { value, entering: None, leaving: None });
    if knob == Knob::Bound {
        return Some((solved.constraint(name)?.range.clone()?, "Same shadow price"));
    }
    let variable = solved.variable(name)?;
    match knob {
        Knob::Cost => {
            let Range { lower, upper } = variable.coefficient_range.clone()?;
            let [lower, upper] = [lower, upper].map(|weighted| end(weighted?.value / weight));
            Some((Range { lower, upper }, "Same plan"))
        }
        _ if variable.maximum_price == 0.0 => {
            Some((Range { lower: end(variable.value), upper: None }, "Same plan"))
        }
        _ => Some((variable.bound_range.clone()?, "Same price")),
    }
}

#[component]
pub fn Slider(row: Row, item: Item, knob: Knob, label: &'static str, unit: Unit) -> impl IntoView {
    let (workspace, results) = (Workspace::get(), Results::get());
    let name = Memo::new(move |_| workspace.read_cells(|editor| editor.row_name(row)));
    // Of a whole well's variables, the slider starts from the one with the most.
    let foremost = move || {
        workspace.read_cells(|editor| {
            let values = editor
                .items_in(row)
                .into_iter()
                .filter_map(|item| Some((item, knob.value(&editor.project().management, item)?)));
            values.max_by(|a, b| a.1.total_cmp(&b.1)).unwrap_or((item, 0.0))
        })
    };
    let (symbol, unit) = (unit.symbol.clone(), StoredValue::new(unit));
    // The slider and its scale are in the unit that is shown.
    let shown = move |value: f64| unit.read_value().shown(value);
    let value = Memo::new(move |_| shown(foremost().1));
    // The span stays put under the hand, and is renewed once the value comes to rest at or past an end.
    let scale = Memo::new(move |last: Option<&Option<Scale>>| {
        let (value, dragging) = (value.get(), workspace.dragging.get());
        let standing = last
            .copied()
            .flatten()
            .filter(|scale| dragging || (scale.lowest < value && value < scale.highest));
        standing.or_else(|| Scale::around(&workspace.project.read_untracked(), untrack(foremost).0, knob))
    });
    let range = Memo::new(move |_| {
        let weight =
            workspace.read_cells(|editor| editor.cell_view(Row::Item(item), Attribute::Weight)).text.parse();
        let solved = results.solved.get().filter(|_| row == Row::Item(item))?;
        stable_range(&solved, &name.read(), knob, weight.unwrap_or(1.0))
    });
    let band = move || {
        let (scale, (range, _)) = (scale.get()?, range.get()?);
        let from = range.lower.map_or(0.0, |end| scale.fraction(shown(end.value)));
        let to = range.upper.map_or(1.0, |end| scale.fraction(shown(end.value)));
        let style = format!("left:{:.2}%;right:{:.2}%", 100.0 * from, 100.0 * (1.0 - to));
        Some(view! { <span class="band" class:outdated=results.outdated style=style></span> })
    };
    let caption = move || {
        // Ranges are those of the linear program that is left once the sites are chosen.
        let has_sites = !workspace.project.read().management.binary_variables.is_empty();
        let proviso = if has_sites { ", with these sites" } else { "" };
        range
            .get()
            .map(|(range, what)| format!("{what} {}{proviso}.", wording::range(&range, &unit.read_value())))
    };

    let input = NodeRef::<html::Input>::new();
    // In one effect, because a browser clamps the value to whatever ends the input has at that moment.
    Effect::new(move |_| {
        // The value is read first: Leptos misses a memo that is read after one derived from it.
        let (value, Some(input), Some(scale)) = (value.get(), input.get(), scale.get()) else { return };
        input.set_min(&scale.text(scale.lowest));
        input.set_max(&scale.text(scale.highest));
        input.set_step(&scale.text(scale.step));
        input.set_value(&parse::number_text(value));
    });
    let on_input = move |event| {
        if let (Ok(value), name) = (event_target_value(&event).parse(), name.get_untracked()) {
            let value = unit.read_value().stored(value);
            workspace.update(|editor| match row {
                Row::Well(_) => editor.slide_row(knob, row, value),
                _ => editor.slide(knob, &name, value),
            });
        }
    };
    let end_slide = move || workspace.update(Editor::end_slide);
    let end_text = move |end: fn(Scale) -> f64| move || scale.get().map(end).map(wording::number);
    view! {
        <div class="knob">
            <CellField row attribute=Attribute::Number(knob) label unit=symbol />
            <div class="slider">
                <span class="end">{end_text(|scale| scale.lowest)}</span>
                <div class="track">
                    <span class="rail">{band}</span>
                    <input
                        type="range"
                        node_ref=input
                        aria-label=move || format!("{label} of {}", name.read())
                        on:input=on_input
                        on:change=move |_| end_slide()
                        on:pointerup=move |_| end_slide()
                        on:pointercancel=move |_| end_slide()
                    />
                </div>
                <span class="end">{end_text(|scale| scale.highest)}</span>
            </div>
            <p class="hint range-caption">{caption}</p>
        </div>
    }
}
