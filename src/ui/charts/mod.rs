//! Panels of charts.

use leptos::prelude::*;

#[component]
pub fn IterationsPanel() -> impl IntoView {}

#[component]
pub fn AquiferPanel() -> impl IntoView {}

#[component]
pub fn ResponsePanel() -> impl IntoView {}
