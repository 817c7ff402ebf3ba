//! Line icons on a 24 by 24 grid.

use leptos::prelude::*;

/// Decoration only: the control that holds it carries the name.
#[component]
pub fn Icon(path: &'static str) -> impl IntoView {
    view! {
        <svg class="icon" viewBox="0 0 24 24" aria-hidden="true">
            <path d=path />
        </svg>
    }
}

pub const ALERT: &str = "M12 4 2.5 20h19zM12 10v4M12 17v.1";
pub const CAP: &str = "m12 5 10 5-10 5-10-5zM6 12v5c4 2.5 8 2.5 12 0v-5";
pub const CHECK: &str = "m5 12.5 4.5 4.5L19 7";
pub const CHEVRON_DOWN: &str = "m7 10 5 5 5-5";
pub const CHEVRON_UP: &str = "m7 14 5-5 5 5";
pub const CLOCK: &str = "M12 3a9 9 0 1 0 0 18 9 9 0 0 0 0-18M12 7v5l3 2";
pub const CLOSE: &str = "M6 6l12 12M18 6 6 18";
pub const DROP: &str = "M12 3c4 4.5 7 7.7 7 11a7 7 0 0 1-14 0c0-3.3 3-6.5 7-11M5 14c4-2.5 8 3.5 14 0";
pub const EXPORT: &str = "M12 4v11m-4-4 4 4 4-4M4 16v4h16v-4";
pub const FOLDER: &str = "M3 19V5h6l2 3h10v11z";
pub const INFO: &str = "M12 3a9 9 0 1 0 0 18 9 9 0 0 0 0-18M12 11v5M12 8v.1";
pub const LINK: &str = "M10 14l4-4M11 7l2-2a4.2 4.2 0 0 1 6 6l-2 2M13 17l-2 2a4.2 4.2 0 0 1-6-6l2-2";
pub const MOON: &str = "M20 14.5A8.5 8.5 0 0 1 9.5 4 8.5 8.5 0 1 0 20 14.5";
pub const NEW: &str = "M6 3h8l5 5v13H6zM12.5 11v6M9.5 14h6";
pub const PANES: &str = "M3 5h18v14H3zM3 14h18M8 5v9M16 5v9";
pub const PLAY: &str = "M7 5v14l12-7z";
pub const REDO: &str = "m15 5 5 5-5 5M20 10H9a5 5 0 0 0 0 10h3";
pub const SAVE: &str = "M4 4h13l3 3v13H4zM8 4v5h7V4M8 20v-6h8v6";
pub const SCREEN: &str = "M3 4h18v12H3zM12 16v4M8 20h8";
pub const SEARCH: &str = "M10.5 4a6.5 6.5 0 1 0 0 13 6.5 6.5 0 0 0 0-13M15.5 15.5 20 20";
pub const STACK: &str = "m12 4 9 5-9 5-9-5zM3 14l9 5 9-5";
pub const STOP: &str = "M6 6h12v12H6z";
pub const SUN: &str = "M12 8a4 4 0 1 0 0 8 4 4 0 0 0 0-8M12 2v2M12 20v2M2 12h2M20 12h2M5 5l1.4 1.4M17.6 17.6 19 19M5 19l1.4-1.4M17.6 6.4 19 5";
pub const STEPS: &str = "M3 20h6v-5h5v-5h5V4h2";
pub const TABLE: &str = "M4 5h16v14H4zM4 10h16M10 5v14";
pub const UNDO: &str = "M9 5 4 10l5 5M4 10h11a5 5 0 0 1 0 10h-3";
