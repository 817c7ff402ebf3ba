//! What saving needs of the browser besides its database: the promise to keep it, and word from other tabs.

use js_sys::{Function, Promise, Reflect};
use leptos::prelude::window;
use wasm_bindgen::prelude::Closure;
use wasm_bindgen::{JsCast, JsValue};
use wasm_bindgen_futures::JsFuture;
use web_sys::{BroadcastChannel, MessageEvent};

const DELETIONS: &str = "gwm.deleted";

/// Asks the browser not to evict the storage when it is short of room or the page is long unused.
pub async fn ask_to_keep() {
    storage_answer("persist").await;
}

pub async fn is_kept() -> bool {
    storage_answer("persisted").await == Some(true)
}

/// None where `navigator.storage` is missing, as it is without HTTPS.
async fn storage_answer(question: &str) -> Option<bool> {
    let storage = Reflect::get(&window().navigator(), &"storage".into()).ok()?;
    let ask: Function = Reflect::get(&storage, &question.into()).ok()?.dyn_into().ok()?;
    JsFuture::from(ask.call0(&storage).ok()?.dyn_into::<Promise>().ok()?).await.ok()?.as_bool()
}

pub fn tell_of_deletion(id: &str) {
    if let Ok(channel) = BroadcastChannel::new(DELETIONS) {
        _ = channel.post_message(&JsValue::from(id));
        channel.close();
    }
}

/// Calls `hear` with the id of each record that is deleted, for as long as the page lives.
pub fn listen_for_deletions(hear: impl Fn(String) + 'static) {
    let Ok(channel) = BroadcastChannel::new(DELETIONS) else { return };
    let listener = Closure::<dyn Fn(MessageEvent)>::new(move |event: MessageEvent| {
        event.data().as_string().into_iter().for_each(&hear);
    });
    channel.set_onmessage(Some(listener.into_js_value().unchecked_ref()));
    std::mem::forget(channel);
}
