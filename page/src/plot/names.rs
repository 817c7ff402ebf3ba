//! Which of the map's symbols are named, and where.

use gwm::manage::ConstraintState;
use gwm::ordered::Ordered;

use super::{Marker, Point, Rect, Room};

/// More names than this would hide the map.
const MOST_NAMES: usize = 24;

/// In the order in which they are named.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Claim {
    Conflict,
    Pumping,
    Lesser,
    Idle,
}

fn claim(marker: &Marker) -> Option<Claim> {
    match marker {
        Marker { in_conflict: true, .. } => Some(Claim::Conflict),
        Marker { elsewhere: true, shape, value, .. } => {
            (shape.is_well() && *value > Some(0.0)).then_some(Claim::Lesser)
        }
        Marker { state: Some(ConstraintState::Broken), .. } => Some(Claim::Lesser),
        Marker { shape, value, .. } if shape.is_well() => {
            Some(if *value == Some(0.0) { Claim::Idle } else { Claim::Pumping })
        }
        _ => None,
    }
}

/// Takes room for the names of `symbols`, each a marker and its extent. Returns the index and the name's place
/// of those that find some, the most telling first.
pub fn place_names(
    symbols: &[(&Marker, Rect)],
    room: &mut Room,
    name_size: impl Fn(&Marker) -> Point,
) -> Vec<(usize, Rect)> {
    let claims = symbols.iter().enumerate().filter_map(|(index, (marker, _))| Some((claim(marker)?, index)));
    let mut ranked: Vec<_> = claims.collect();
    ranked.order_by_key(|&(claim, index)| (claim, (symbols[index].0.weight * -1e6) as i64));
    ranked.truncate(if ranked.len() > MOST_NAMES { MOST_NAMES / 2 } else { MOST_NAMES });
    let (mut names, mut has_missed) = (Vec::new(), false);
    for (claim, index) in ranked {
        // An idle well's name would suggest that it matters more than a pumping one that found no room.
        if claim == Claim::Idle && has_missed {
            break;
        }
        let (marker, extent) = symbols[index];
        let (size, gap) = (name_size(marker), if marker.in_conflict { 9.0 } else { 6.0 });
        // A pumping well among its limits is named from outside them.
        let mut distances = (0..if claim == Claim::Pumping { 3 } else { 1 }).map(f64::from);
        let place = distances.find_map(|steps| room.beside(extent.grown(gap + steps * 0.6 * size.y), size));
        has_missed |= place.is_none() && claim != Claim::Idle;
        names.extend(place.map(|place| (index, place)));
    }
    names
}
