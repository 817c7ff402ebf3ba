//! The page's worker: requests in, engine calls, replies out.
//!
//! It posts an empty string when it is ready, then byte buffers. Any later string is a panic's message.

use gwm::manage::Options;
use js_sys::{Array, Uint8Array};
use wasm_bindgen::prelude::*;
use web_sys::{DedicatedWorkerGlobalScope, MessageEvent, Performance};
use workbench::protocol::{Engine, Host};

/// wasm32 addresses 4 GiB. The rest is for messages, the project and the allocator's gaps.
const MEMORY_LIMIT: u64 = 3 << 30;
const WASM_PAGE: u64 = 1 << 16;

struct Page {
    scope: DedicatedWorkerGlobalScope,
    clock: Option<Performance>,
}

impl Host for Page {
    fn send(&mut self, message: Vec<u8>) {
        let bytes = Uint8Array::from(message.as_slice());
        self.scope.post_message_with_transfer(&bytes, &Array::of1(&bytes.buffer())).unwrap_throw();
    }

    fn now(&self) -> f64 {
        self.clock.as_ref().map_or_else(js_sys::Date::now, Performance::now)
    }

    fn memory(&self) -> u64 {
        core::arch::wasm32::memory_size::<0>() as u64 * WASM_PAGE
    }
}

fn scope() -> DedicatedWorkerGlobalScope {
    js_sys::global().unchecked_into()
}

pub fn serve(answer: fn(&mut Engine, &[u8], &mut dyn Host)) {
    std::panic::set_hook(Box::new(|panic| {
        console_error_panic_hook::hook(panic);
        _ = scope().post_message(&panic.to_string().into());
    }));
    let mut engine = Engine::new(Options {
        memory_limit: Some(MEMORY_LIMIT),
        hydrograph_bytes: Some(MEMORY_LIMIT / 16),
        ..Options::default()
    });
    let mut page = Page { scope: scope(), clock: scope().performance() };
    let serve = Closure::<dyn FnMut(MessageEvent)>::new(move |message: MessageEvent| {
        answer(&mut engine, &message.data().unchecked_into::<Uint8Array>().to_vec(), &mut page);
    });
    scope().set_onmessage(Some(serve.into_js_value().unchecked_ref()));
    scope().post_message(&"".into()).unwrap_throw();
}
