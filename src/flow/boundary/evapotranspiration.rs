//! EVT and ETS: a loss that falls with the depth to water, along one or more straight segments.

use super::{Boundary, BoundaryFlow, Snapshot};
use crate::model::{Evapotranspiration, Schedule};

impl Boundary for Schedule<Evapotranspiration> {
    fn flows_into_cells(&self, at: Snapshot, add: &mut dyn FnMut(BoundaryFlow)) {
        let Some(loss) = self.at(at.step.period) else { return };
        at.for_each_target(&loss.target, |node, place, area| {
            let most = loss.maximum_flux.at(place) * area;
            let (fraction, by_depth) = fraction_lost(loss, place, loss.surface.at(place) - at.heads[node]);
            add(BoundaryFlow::local(node, (-most * fraction, most * by_depth)));
        });
    }

    fn is_linear(&self) -> bool {
        false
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
