//! In the place of `projection.rs` for the page's first module, which never reprojects. On wasm32 the libraries
//! export themselves to JavaScript, so a module that links them carries them whole, used or not.

use std::convert::Infallible;

pub(super) struct Projection(Infallible);

impl Projection {
    pub fn new(_: &str, _: &str) -> Result<Self, String> {
        Err("this build lacks the feature \"projections\"".into())
    }

    pub fn text_of_wkt(_: &str) -> Option<String> {
        None
    }

    pub fn metres_per_unit(&self) -> Option<f64> {
        match self.0 {}
    }

    pub fn radii(&self) -> (f64, f64) {
        match self.0 {}
    }

    pub fn carry_to(&self, _: &Self, _: [f64; 2]) -> Option<[f64; 2]> {
        match self.0 {}
    }
}
