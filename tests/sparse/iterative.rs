use gwm::sparse::{Error, Factor};

use crate::systems::{System, assert_close};

const SHAPE: [u32; 3] = [12, 20, 20];

fn anchored_in_the_west([_, _, column]: [u32; 3]) -> f64 {
    f64::from(column == 0)
}

#[test]
fn anisotropy_and_contrasts_take_few_iterations() {
    type Weight = fn([u32; 3], usize, f64) -> f64;
    let weights: [Weight; 5] = [
        |_, _, _| 1.0,
        |_, axis, _| [1e4, 1.0, 1.0][axis],
        |_, axis, _| [1e-4, 1.0, 1e-2][axis],
        |[layer, row, column], _, _| if (layer / 3 + row / 4 + column / 5) % 2 == 0 { 1e3 } else { 1e-2 },
        |_, _, random| 1e6f64.powf(random - 0.5),
    ];
    for (case, weight) in weights.into_iter().enumerate() {
        let system = System::new(SHAPE, |_| true, weight, anchored_in_the_west);
        let pattern = system.iterative_pattern();
        let factor = Factor::new(&pattern, system.symmetric()).unwrap();
        system.assert_solved_by(1, 1e-6, |block| factor.solve(block, 1)).unwrap();
        assert!(pattern.work().iterations <= 55, "case {case}: {:?}", pattern.work());
    }
}

#[test]
fn multigrid_serves_products_and_skewed_matrices() {
    let base = System::full(SHAPE);
    let factor = Factor::new(&base.iterative_pattern(), base.symmetric()).unwrap();
    let system = base.clone().skewed(0.05);
    system.assert_solved_by(1, 1e-8, |block| factor.solve_near(system.general(), block, 1, 1e-12)).unwrap();

    let left = [vec![(5, 1.0), (900, -2.0)], vec![(4000, 1.0)], vec![]];
    let right = [vec![(77, 3.0)], vec![]];
    let direct = Factor::new(&base.pattern(), base.symmetric()).unwrap();
    let products = |factor: &Factor| factor.inverse_products(&left, &right).unwrap().concat();
    assert_close(&products(&factor), &products(&direct), 1e-10);
}

#[test]
fn multigrid_names_an_unanchored_region() {
    let system = System::new([12, 24, 24], |at| at[2] != 20, |_, _, x| 0.1 + x, anchored_in_the_west);
    let Err(Error::Singular { unknown }) = Factor::new(&system.iterative_pattern(), system.symmetric())
    else {
        panic!("the east is not anchored");
    };
    assert!(system.positions[unknown][2] > 20);
}
