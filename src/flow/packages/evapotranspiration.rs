//! EVT and ETS: a loss that falls with the depth to water, along one or more straight segments.

use std::sync::Arc;

use super::areal::Areal;
use super::{BoundaryFlow, Package, Snapshot};
use crate::flow::build::{Build, Builder};
use crate::model::{Evapotranspiration, Schedule, SegmentedEvapotranspiration};

impl Build for Schedule<Evapotranspiration> {
    fn build(self: &Arc<Self>, builder: &mut Builder) {
        builder.add(Areal { data: self.clone(), grid: builder.nodes.clone() });
    }
}

impl Build for SegmentedEvapotranspiration {
    fn build(self: &Arc<Self>, builder: &mut Builder) {
        Arc::new(self.0.clone()).build(builder);
    }
}

impl Package for Areal<Schedule<Evapotranspiration>> {
    fn flows(&self, at: Snapshot, add: &mut dyn FnMut(BoundaryFlow)) {
        let Some(loss) = self.data.at(at.step.period) else { return };
        self.for_each_target(at, &loss.target, |node, place, area| {
            let most = loss.maximum_flux.at(place) * area;
            let (fraction, by_depth) = fraction_lost(loss, place, loss.surface.at(place) - at.heads[node]);
            add(BoundaryFlow::local(node, (-most * fraction, most * by_depth)));
        });
    }
}

/// The fraction of the maximum flux, and its derivative, with the water `depth` below the surface.
fn fraction_lost(loss: &Evapotranspiration, place: usize, depth: f64) -> (f64, f64) {
    let extinction = loss.extinction_depth.at(place);
    if depth <= 0.0 {
        return (1.0, 0.0);
    }
    if depth >= extinction {
        return (0.0, 0.0);
    }
    let (mut above, mut below) = ((0.0, 1.0), (extinction, 0.0));
    for point in &loss.curve {
        let point = (point.depth_fraction.at(place) * extinction, point.flux_fraction.at(place));
        if depth <= point.0 {
            below = point;
            break;
        }
        above = point;
    }
    let slope = (below.1 - above.1) / (below.0 - above.0);
    (above.1 + slope * (depth - above.0), slope)
}
