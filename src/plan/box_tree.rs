//! Finds which of many rectangles meet a given one.

use super::Rect;

const LEAF: usize = 8;

#[derive(Debug)]
pub(super) struct BoxTree {
    /// Each node has half of its parent's stretch of these.
    items: Vec<(Rect, usize)>,
    /// What each node holds. The children of node `n` are `2n` and `2n + 1`.
    bounds: Vec<Rect>,
}

impl BoxTree {
    pub fn new(rects: &[Rect]) -> Self {
        let mut items: Vec<_> = rects.iter().copied().zip(0..).collect();
        let mut bounds = vec![Rect::default(); 2 * rects.len().div_ceil(LEAF).next_power_of_two()];
        split(&mut items, 1, &mut bounds);
        Self { items, bounds }
    }

    pub fn visit(&self, area: Rect, visit: &mut dyn FnMut(usize)) {
        self.descend(&self.items, 1, area, visit);
    }

    fn descend(&self, items: &[(Rect, usize)], node: usize, area: Rect, visit: &mut dyn FnMut(usize)) {
        if !self.bounds[node].meets(area) {
            return;
        }
        if items.len() <= LEAF {
            return items.iter().filter(|item| item.0.meets(area)).for_each(|item| visit(item.1));
        }
        let (first, second) = items.split_at(items.len() / 2);
        self.descend(first, 2 * node, area, visit);
        self.descend(second, 2 * node + 1, area, visit);
    }
}

fn split(items: &mut [(Rect, usize)], node: usize, bounds: &mut [Rect]) {
    bounds[node] = Rect::holding(items.iter().flat_map(|(rect, _)| [rect.min, rect.max]));
    if items.len() > LEAF {
        let (size, middle) = (bounds[node].size(), items.len() / 2);
        let along = |rect: &Rect| if size.x > size.y { rect.min.x } else { rect.min.y };
        items.select_nth_unstable_by(middle, |a, b| along(&a.0).total_cmp(&along(&b.0)));
        let (first, second) = items.split_at_mut(middle);
        split(first, 2 * node, bounds);
        split(second, 2 * node + 1, bounds);
    }
}
