//! Water that sinks through unsaturated soil under gravity alone: a kinematic wave.
//!
//! The flux is a power of the saturation. The profile is a stack of uniform bands, and the front between two
//! moves at the jump in flux over the jump in content, so that no water is made or lost.

/// A smaller change of flux starts no wave. It is MODFLOW's threshold, in any units, and its heads depend on it.
const SLIGHTEST_CHANGE: f64 = 1e-8;
/// A drying that is a smaller share of the saturation than this is one front, and not a fan.
const LEAST_FAN: f64 = 1e-6;
/// Below this share a change is rounding.
const ROUNDING: f64 = 1e-12;
/// Past this count, the bands that matter least are merged into their neighbours.
const MOST_BANDS: usize = 500;

#[derive(Clone, Copy, Debug)]
pub struct Medium {
    /// When saturated.
    pub conductivity: f64,
    /// The saturated water content less the residual one.
    pub drainable: f64,
    pub exponent: f64,
    /// The saturations in a fan, with those on either side of it.
    pub fan_size: usize,
}

impl Medium {
    fn flux(&self, saturation: f64) -> f64 {
        self.conductivity * saturation.powf(self.exponent)
    }

    pub fn saturation(&self, flux: f64) -> f64 {
        (flux / self.conductivity).powf(1.0 / self.exponent)
    }

    /// How fast a small change of saturation sinks.
    fn celerity(&self, saturation: f64) -> f64 {
        self.exponent * self.conductivity * saturation.powf(self.exponent - 1.0) / self.drainable
    }

    fn front_speed(&self, above: &Band, below: &Band) -> f64 {
        let jump = above.saturation - below.saturation;
        if jump.abs() <= 1e-8 * above.saturation {
            return self.celerity(above.saturation);
        }
        (above.flux - below.flux) / (jump * self.drainable)
    }
}

#[derive(Clone, Copy, Debug, Default)]
struct Band {
    /// From 0 at the residual content to 1.
    saturation: f64,
    flux: f64,
    /// The depth of its lower front. Within a step, where that would have begun the step at its present speed.
    base: f64,
    speed: f64,
    /// The derivative of its saturation by that which the step's seepage gives.
    share: f64,
}

/// The soil down to the water table. Its bands are listed from the lowest up; beneath them it is dry.
#[derive(Clone, Debug, Default)]
pub struct Column {
    bands: Vec<Band>,
}

/// What reaches the water table in one step, as a depth of water.
pub struct Delivery {
    pub amount: f64,
    pub by_seepage: f64,
    /// By the depth of the water table.
    pub by_depth: f64,
}

impl Column {
    pub fn uniform(medium: &Medium, saturation: f64, depth: f64) -> Self {
        let band = Band { saturation, flux: medium.flux(saturation), base: depth, ..Band::default() };
        Self { bands: if depth > 0.0 { vec![band] } else { Vec::new() } }
    }

    pub fn top_saturation(&self) -> f64 {
        self.bands.last().map_or(0.0, |band| band.saturation)
    }

    /// The column after `seepage` has entered it for `time`, with the water table then at `depth`.
    ///
    /// Nothing beneath a front can slow it, so the water sinks as if there were no water table, and all that
    /// ends below it is recharge. A rising table thus takes in what it reaches, and a falling one leaves dry soil.
    pub fn after(&self, medium: &Medium, seepage: f64, time: f64, depth: f64) -> (Self, Delivery) {
        let mut column = Self { bands: Vec::with_capacity(self.bands.len() + medium.fan_size) };
        column.bands.extend_from_slice(&self.bands);
        let old = self.bands.last().map_or(0.0, |band| band.flux);
        let seepage = if (seepage - old).abs() <= SLIGHTEST_CHANGE { old } else { seepage };
        let entering = medium.saturation(seepage);
        column.admit(medium, entering, seepage);
        column.sink(medium, time);
        let (amount, met) = column.cut(medium, depth);
        // What passes a depth within one band is its flux over the time, less what it holds above there.
        let by_seepage = if met.share > 0.0 && entering > 0.0 {
            met.share * (medium.celerity(met.saturation) * time - depth) / medium.celerity(entering)
        } else {
            0.0
        };
        column.simplify();
        (column, Delivery { amount, by_seepage, by_depth: -met.saturation * medium.drainable })
    }

    /// Starts a wetting front at the top, or a fan of drying fronts. As in MODFLOW, the fan's steps of
    /// saturation grow as 2, 3, 4 and so on.
    fn admit(&mut self, medium: &Medium, entering: f64, seepage: f64) {
        self.bands.iter_mut().for_each(|band| band.share = 0.0);
        let top = self.top_saturation();
        if top - entering > LEAST_FAN * top {
            let (whole, mut taken) = ((2..=medium.fan_size).sum::<usize>() as f64, 0);
            for step in 2..medium.fan_size {
                taken += step;
                let share = taken as f64 / whole;
                let saturation = top + share * (entering - top);
                self.bands.push(Band { saturation, flux: medium.flux(saturation), share, ..Band::default() });
            }
        }
        if (top - entering).abs() > ROUNDING * top {
            self.bands.push(Band { saturation: entering, flux: seepage, share: 1.0, ..Band::default() });
        }
    }

    fn set_speed(&mut self, medium: &Medium, index: usize) {
        let below = index.checked_sub(1).map_or_else(Band::default, |below| self.bands[below]);
        self.bands[index].speed = medium.front_speed(&self.bands[index], &below);
    }

    /// When the front above a band meets the one below it.
    fn closing_time(&self, index: usize) -> f64 {
        match self.bands[index..] {
            [band, above, ..] if above.speed > band.speed => {
                (band.base - above.base) / (above.speed - band.speed)
            }
            _ => f64::INFINITY,
        }
    }

    /// Moves the fronts, and makes one of any two that meet, the earliest first.
    fn sink(&mut self, medium: &Medium, time: f64) {
        (0..self.bands.len()).for_each(|index| self.set_speed(medium, index));
        let mut closing: Vec<f64> = (0..self.bands.len()).map(|index| self.closing_time(index)).collect();
        loop {
            let (mut index, mut when) = (0, time);
            for (other, &its_time) in closing.iter().enumerate() {
                if its_time < when {
                    (index, when) = (other, its_time);
                }
            }
            if when == time {
                break;
            }
            let (closed, when) = (self.bands.remove(index), when.max(0.0));
            closing.remove(index);
            self.set_speed(medium, index);
            self.bands[index].base = closed.base + (closed.speed - self.bands[index].speed) * when;
            closing[index] = self.closing_time(index);
            if let Some(below) = index.checked_sub(1) {
                closing[below] = self.closing_time(below);
            }
        }
        self.bands.iter_mut().for_each(|band| band.base += band.speed * time);
    }

    /// Removes the water below `depth`. Returns its amount, and the band just beneath that depth.
    fn cut(&mut self, medium: &Medium, depth: f64) -> (f64, Band) {
        let (mut amount, mut met, mut gone) = (0.0, Band::default(), 0);
        while let Some(&band) = self.bands.get(gone).filter(|band| band.base > depth) {
            let top = self.bands.get(gone + 1).map_or(0.0, |above| above.base);
            (amount, met) = (amount + band.saturation * (band.base - top.max(depth)), band);
            if top < depth {
                self.bands[gone].base = depth;
                break;
            }
            gone += 1;
        }
        self.bands.drain(..if depth > 0.0 { gone } else { self.bands.len() });
        (amount * medium.drainable, met)
    }

    /// A band between a wetter and a drier one can be shared out between them with no change in the water held.
    fn simplify(&mut self) {
        while self.bands.len() > MOST_BANDS {
            let choices = (1..).zip(self.bands.windows(3)).filter_map(|(index, three)| {
                let [below, band, above] = [three[0], three[1], three[2]];
                let part = (band.saturation - below.saturation) / (above.saturation - below.saturation);
                let gain = part * (band.base - above.base);
                let moved = (gain * (above.saturation - band.saturation)).abs();
                (0.0..=1.0).contains(&part).then_some((moved, index, gain))
            });
            let Some((_, index, gain)) = choices.min_by(|a, b| a.0.total_cmp(&b.0)) else { return };
            self.bands.remove(index);
            self.bands[index].base += gain;
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const SAND: Medium = Medium { conductivity: 2.0, drainable: 0.25, exponent: 3.5, fan_size: 15 };

    fn held(column: &Column) -> f64 {
        column.clone().cut(&SAND, 0.0).0
    }

    #[test]
    fn water_is_conserved_through_merging_fronts_and_a_moving_water_table() {
        // The deep one gathers more bands than are kept.
        for (mean_depth, wave) in [(1.0, 0.37), (20.0, 0.37), (3000.0, 0.004)] {
            let (mut column, mut most_bands) = (Column::uniform(&SAND, 0.4, mean_depth), 0);
            let mut expected = held(&column);
            for step in (0..400).map(f64::from) {
                let seepage = ((wave * step).cos() + 0.3 * (5.1 * wave * step).cos() + 0.5).max(0.0);
                let depth = (mean_depth + 1.5 * (0.11 * step).sin()).max(0.0);
                let delivery;
                (column, delivery) = column.after(&SAND, seepage, 0.3, depth);
                (expected, most_bands) =
                    (expected + 0.3 * seepage - delivery.amount, most_bands.max(column.bands.len()));
                assert!(delivery.amount >= 0.0 && column.bands.is_sorted_by(|a, b| a.base >= b.base - 1e-9));
                assert!((held(&column) - expected).abs() < 1e-10, "step {step} at depth {mean_depth}");
            }
            assert_eq!(most_bands == MOST_BANDS, mean_depth > 1000.0);
        }
    }

    #[test]
    fn the_slopes_are_those_of_the_delivery() {
        let column = Column::uniform(&SAND, 0.8, 4.0);
        for (seepage, depth) in [(1.7, 3.0), (0.2, 3.0), (0.2, 7.0), (0.01, 1.0)] {
            let deliver = |seepage, depth| column.after(&SAND, seepage, 0.8, depth).1;
            let (found, step) = (deliver(seepage, depth), 1e-7);
            let slope = |other: Delivery| (other.amount - found.amount) / step;
            assert!((slope(deliver(seepage + step, depth)) - found.by_seepage).abs() < 1e-4);
            assert!((slope(deliver(seepage, depth + step)) - found.by_depth).abs() < 1e-6);
        }
    }
}
