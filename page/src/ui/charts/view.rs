//! Any chart, at the size of its place on the page.

use leptos::prelude::*;
use web_sys::MouseEvent;
use workbench::plot::{Chart, Point};
use workbench::wording::download_stem;

use crate::download::download;
use crate::edit::Workspace;
use crate::icon::{self, Icon};
use crate::measure::{measured, palette};
use crate::results::Results;
use crate::save_table::save_csv;

pub const PICTURE: &str = "M3 8h4l2-3h6l2 3h4v11H3zM12 10a3 3 0 1 0 0 6 3 3 0 0 0 0-6";
/// A saved chart is at least this large, however small it is on the page.
const LEAST_SAVED: Point = Point::new(720.0, 400.0);

/// The caption of a chart that is drawn from the solution's linear program.
pub fn last_program(results: Results) -> Signal<String> {
    Signal::derive(move || match results.iterations.read().len() {
        0 | 1 => "the linear program".into(),
        last => format!("the linear program of iteration {last}"),
    })
}

/// Fills its parent. The callbacks get the axes' values under the pointer.
#[component]
pub fn ChartView(
    #[prop(into)] chart: Signal<Chart>,
    /// What it is of, such as the layer and period. The page says that elsewhere; a saved chart must itself.
    #[prop(into)]
    caption: Signal<String>,
    #[prop(optional, into)] on_pick: Option<Callback<(f64, f64)>>,
    #[prop(optional, into)] on_hover: Option<Callback<(f64, f64)>>,
) -> impl IntoView {
    let (workspace, results, frame) = (Workspace::get(), Results::get(), NodeRef::new());
    let size = measured(frame);
    let palette = palette(size);
    let chart = Memo::new(move |_| chart.get());
    let title = Memo::new(move |_| chart.read().title.clone());
    let svg = move || {
        if size.get().x > 0.0 { chart.read().svg(size.get(), &palette.read()) } else { String::new() }
    };
    let report = move |listener: Option<Callback<(f64, f64)>>, event: &MouseEvent| {
        let (listener, corner) = (listener?, frame.get()?.get_bounding_client_rect());
        let pixel = Point::new(
            f64::from(event.client_x()) - corner.left(),
            f64::from(event.client_y()) - corner.top(),
        );
        let values = chart.read().locate(size.get(), &palette.read(), pixel)?;
        listener.try_run(values)
    };
    let full_title = move || {
        let doubt = results.doubt().map(|doubt| format!(". {doubt}"));
        format!("{} – {}{}", title.get(), caption.get(), doubt.unwrap_or_default())
    };
    let save = move |_| {
        let size = Point::new(size.get().x.max(LEAST_SAVED.x), size.get().y.max(LEAST_SAVED.y));
        let name = download_stem(&format!("{} {}", workspace.project.read().name, full_title())) + ".svg";
        let captioned = Chart { title: full_title(), ..chart.get() };
        download(&name, "image/svg+xml", captioned.svg(size, &palette.read()).as_bytes());
    };
    view! {
        <figure class="chart" class:pickable=on_pick.is_some()>
            <div
                class="chart-frame"
                node_ref=frame
                role="img"
                aria-label=move || format!("Chart: {}", title.get())
                inner_html=svg
                on:click=move |event| _ = report(on_pick, &event)
                on:pointermove=move |event| _ = report(on_hover, &event)
            ></div>
            <button
                class="button quiet small chart-save"
                title="Save as a picture"
                aria-label=move || format!("Save {} as a picture", title.get())
                on:click=save
            >
                <Icon path=PICTURE />
            </button>
            <button
                class="button quiet small chart-save chart-table"
                title="Save as CSV"
                aria-label=move || format!("Save {} as CSV", title.get())
                on:click=move |_| save_csv(workspace, results, &full_title(), &chart.read().figures())
            >
                <Icon path=icon::TABLE />
            </button>
        </figure>
    }
}
