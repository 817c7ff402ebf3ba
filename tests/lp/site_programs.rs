//! Seeded families of programs with many binary columns.

use gwm::lp::Sense::{AtLeast, AtMost, Equal};
use gwm::lp::{Program, Row, Sense};
use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64;

use crate::programs::{INFINITY, binary, column, row};

pub fn sparse_row(terms: impl IntoIterator<Item = (usize, f64)>, sense: Sense, rhs: f64) -> Row {
    Row { terms: terms.into_iter().collect(), ..row(&[], sense, rhs) }
}

pub struct Site {
    pub price: f64,
    pub fixed_cost: f64,
    pub minimum: f64,
    pub maximum: f64,
}

/// The rates, then their binary columns, and the rows that tie them.
pub fn sites(sites: impl IntoIterator<Item = Site>) -> Program {
    let sites: Vec<Site> = sites.into_iter().collect();
    let mut program = Program::default();
    program.columns.extend(sites.iter().map(|site| column(site.price, 0.0, site.maximum)));
    program.columns.extend(sites.iter().map(|site| binary(site.fixed_cost)));
    for (well, site) in sites.iter().enumerate() {
        for (sense, rate) in [(AtMost, site.maximum), (AtLeast, site.minimum)] {
            program.rows.push(sparse_row([(well, 1.0), (sites.len() + well, -rate)], sense, 0.0));
        }
    }
    program
}

/// A well field with every feature that a deck can give it, each by chance.
pub fn well_sites(seed: u64, count: usize) -> Program {
    let mut random = Pcg64::seed_from_u64(seed);
    let [is_standard, is_counted, is_generous, is_dewatering] =
        [0.3, 0.2, 0.2, 0.4].map(|odds| random.random_bool(odds));
    let mut program = sites((0..count).map(|_| {
        let maximum = if is_standard { 1000.0 } else { random.random_range(600..1500).into() };
        Site {
            price: if is_counted { 0.0 } else { random.random_range(2.0..6.0) },
            fixed_cost: if is_counted || is_standard { 7500.0 } else { random.random_range(-500.0..15e3) },
            minimum: [0.0, 100.0, 500.0, maximum][random.random_range(0..4)],
            maximum: if is_generous { 20.0 * maximum } else { maximum },
        }
    }));
    let places: Vec<(f64, f64)> = (0..count).map(|_| random.random()).collect();
    for _ in 0..random.random_range(0..count) {
        let (x, y): (f64, f64) = random.random();
        let responses: Vec<f64> =
            places.iter().map(|at| 1e-3 * (-4.0 * (at.0 - x).hypot(at.1 - y)).exp()).collect();
        let usual = 330.0 * responses.iter().sum::<f64>() * random.random_range(0.9..1.3);
        program.rows.push(Row {
            is_rounded: true,
            ..row(&responses, if is_dewatering { AtLeast } else { AtMost }, usual)
        });
    }
    let wells: Vec<usize> = (0..count).collect();
    for district in wells.chunks(random.random_range(4..=count)).filter(|_| !is_dewatering) {
        let mut terms: Vec<_> = district.iter().map(|&well| (well, 1.0)).collect();
        if random.random_bool(0.3) {
            terms.push((program.columns.len(), 1.0));
            program.columns.push(column(random.random_range(10.0..40.0), 0.0, INFINITY));
        }
        let sense = if random.random_bool(0.3) { Equal } else { AtLeast };
        program.rows.push(sparse_row(terms, sense, 320.0 * district.len() as f64));
    }
    for _ in 0..random.random_range(0..4) {
        let first = random.random_range(0..count - 2);
        let [one, two, three] = [first, first + 1, first + 2];
        program.rows.push(match random.random_range(0..5) {
            0 => sparse_row([(count + one, 1.0), (count + two, 1.0)], AtMost, 1.0),
            1 => sparse_row([(count + one, 1.0), (count + three, -1.0)], Equal, 0.0),
            2 => sparse_row([(one, 1.0), (two, 2.0), (count + three, -1800.0)], AtMost, 0.0),
            3 => sparse_row([(count + two, 700.0), (one, -1.0)], AtLeast, 0.0),
            _ => sparse_row((count..2 * count).map(|site| (site, 1.0)), AtMost, (count * 2 / 5) as f64),
        });
    }
    // As a move limit does.
    if random.random_bool(0.2) {
        program.columns[0].lower = 150.0;
    }
    if random.random_bool(0.3) {
        program.maximize = true;
        program.columns.iter_mut().for_each(|column| column.cost = -column.cost);
    }
    program
}

/// Wells of a few kinds that only sums tell apart, so that many are equal to or better than others.
pub fn similar_sites(seed: u64, count: usize) -> Program {
    let mut random = Pcg64::seed_from_u64(seed);
    let mut either = |one: f64, other: f64| if random.random_bool(0.7) { one } else { other };
    let mut program = sites((0..count).map(|_| Site {
        price: either(2.0, 3.0),
        fixed_cost: either(5e3, 4e3),
        minimum: either(900.0, 600.0),
        maximum: either(1000.0, 1300.0),
    }));
    let qualities: Vec<f64> = (0..count).map(|_| either(1.0, 3.0)).collect();
    let demand = count as f64 * random.random_range(200.0..700.0);
    program.rows.extend([row(&vec![1.0; count], Equal, demand), row(&qualities, AtLeast, 1.7 * demand)]);
    program
}

/// The most worth of whole items within several budgets.
pub fn knapsacks(seed: u64, items: usize) -> Program {
    let mut random = Pcg64::seed_from_u64(seed);
    let step = [1.0, 0.1, 250.0][seed as usize % 3];
    let columns = (0..items).map(|_| binary(step * f64::from(random.random_range(5..40)))).collect();
    let budget = |_| {
        let weights: Vec<f64> = (0..items).map(|_| random.random_range(-2..30).into()).collect();
        row(&weights, AtMost, (0.4 * weights.iter().sum::<f64>()).round())
    };
    Program {
        maximize: true,
        constant: 0.5,
        columns,
        rows: (0..=seed % 4).map(budget).collect(),
        families: Vec::new(),
    }
}

/// Plants that each serve several towns, and cost something to open.
pub fn plants(seed: u64, plants: usize, towns: usize) -> Program {
    let mut random = Pcg64::seed_from_u64(seed);
    let mut program = Program::default();
    program.columns.extend((0..plants * towns).map(|_| column(random.random_range(1.0..9.0), 0.0, INFINITY)));
    for plant in 0..plants {
        program.columns.push(binary(random.random_range(100.0..400.0)));
        let capacity = (plants * towns + plant, -random.random_range(30.0..120.0));
        let deliveries = (0..towns).map(|town| (plant * towns + town, 1.0));
        program.rows.push(sparse_row(deliveries.chain([capacity]), AtMost, 0.0));
    }
    for town in 0..towns {
        let deliveries = (0..plants).map(|plant| (plant * towns + town, 1.0));
        program.rows.push(sparse_row(deliveries, Equal, random.random_range(10.0..60.0)));
    }
    program
}
