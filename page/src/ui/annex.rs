//! A second module, for workers alone: lessons, users' files, exports and workbooks. The first screen does not
//! wait for it.

mod worker;

fn main() {
    worker::serve(workbench::protocol::Engine::serve_annex);
}
