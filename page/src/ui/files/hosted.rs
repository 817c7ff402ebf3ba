//! A file that was put on the page's own host, as `#open=PATH` names it.

use js_sys::{Array, decode_uri_component};
use leptos::prelude::window;
use wasm_bindgen::{JsCast, JsValue};
use wasm_bindgen_futures::JsFuture;
use web_sys::{File, RequestCache, RequestInit, RequestMode, Response, Url};

use super::gather::Given;

pub async fn fetched(path: &str) -> Result<Given, String> {
    let page = window().location().href().unwrap_or_default();
    let is_here = |address: &Url| {
        address.protocol().starts_with("http") && window().location().origin() == Ok(address.origin())
    };
    let shown = decoded(path);
    let address = Url::new_with_base(&shown.replace('%', "%25"), &page).ok().filter(is_here);
    let address = address.ok_or_else(|| {
        format!("\"{shown}\" is not on the host that serves this page, so it was not fetched.")
    })?;
    let unreachable =
        |_: JsValue| format!("\"{shown}\" could not be fetched. Check the connection and the link.");

    let request = RequestInit::new();
    // This also refuses to be redirected to another host.
    request.set_mode(RequestMode::SameOrigin);
    request.set_cache(RequestCache::NoCache);
    let fetching = JsFuture::from(window().fetch_with_str_and_init(&address.href(), &request));
    let response: Response = fetching.await.map_err(unreachable)?.unchecked_into();
    if !response.ok() {
        return Err(format!("The host has no \"{shown}\" to give (HTTP {}).", response.status()));
    }
    let contents = JsFuture::from(response.blob().map_err(unreachable)?).await.map_err(unreachable)?;
    let name = decoded(address.pathname().rsplit('/').next().unwrap_or_default());
    let file = File::new_with_blob_sequence(&Array::of1(&contents), &name).map_err(unreachable)?;
    Ok(Given { path: name, file })
}

fn decoded(text: &str) -> String {
    decode_uri_component(text).map_or_else(|_| text.into(), String::from)
}
