//! Grids of polygons, and finer grids inside a model's own.

use std::ops::Range;

use serde::{Deserialize, Serialize};

use crate::formats::project::frozen::{Frozen, Whole, frozen};
use crate::formats::project::v1::FlowModel;

frozen! {
    struct Polygons { vertices: Vec<[f64; 2]>, cells: Vec<Polygon> }

    struct Polygon { centre: [f64; 2], corners: Vec<Whole> }

    struct Child {
        name: String,
        flow: FlowModel,
        refinement: Refinement,
        #[serde(default, skip_serializing_if = "Vec::is_empty")]
        stream_crossings: Vec<StreamCrossing>,
    }

    struct StreamCrossing { from: SegmentId, to: SegmentId }

    struct SegmentId { model: Whole, segment: Whole }

    struct Refinement { rows: Span, columns: Span, cells_across: Whole, child_layers: Vec<Whole> }
}

/// The first, and the one after the last.
#[derive(Serialize, Deserialize)]
#[serde(expecting = "fields in braces")]
struct Span {
    start: Whole,
    end: Whole,
}

impl Frozen for Span {
    type Model = Range<usize>;

    fn freeze(model: &Self::Model) -> Self {
        Self { start: Whole(model.start), end: Whole(model.end) }
    }

    fn thaw(self) -> Self::Model {
        self.start.0..self.end.0
    }

    fn is_new(&self) -> bool {
        false
    }
}
