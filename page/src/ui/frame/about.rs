//! What this is, whose it is not, and its shortcuts.

use leptos::prelude::*;

use super::shortcuts::SHORTCUTS;

#[component]
pub fn About() -> impl IntoView {
    let shortcut = |&(keys, action): &(&'static str, &'static str)| {
        view! { <dt><kbd>{keys}</kbd></dt><dd>{action}</dd> }
    };
    view! {
        <p>
            "GWM finds which wells to pump, and how hard, so that a cost is least or a yield greatest while heads and "
            "streamflows stay inside limits. All computing happens in this browser: your files never leave it."
        </p>
        <p>
            <strong>"This is not a USGS product"</strong>
            ", and the U.S. Geological Survey has not reviewed or endorsed it. It follows the methods and file formats of "
            "Ahlfeld, Barlow and Mulligan (2005), "
            <cite>"GWM: A Ground-Water Management Process for MODFLOW-2000"</cite>
            ", USGS Open-File Report 2005-1072. The examples are that report's sample problems."
        </p>
        <h3 class="section-title">"Shortcuts (⌘ for Ctrl on a Mac)"</h3>
        <dl class="shortcuts">{SHORTCUTS.iter().map(shortcut).collect_view()}</dl>
        <p class="hint">{concat!("Version ", env!("CARGO_PKG_VERSION"), ", ", env!("CARGO_PKG_LICENSE"), " licence.")}</p>
    }
}
