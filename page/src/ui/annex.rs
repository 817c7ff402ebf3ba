//! A second module, for workers alone: lessons, users' files, exports and workbooks. The first screen does not
//! wait for it.

// The library proj4wkt exports a `main` on this target, and a module cannot have two.
#![no_main]

mod worker;

use wasm_bindgen::prelude::wasm_bindgen;

#[wasm_bindgen(start)]
fn start() {
    worker::serve(workbench::protocol::Engine::serve_annex);
}
