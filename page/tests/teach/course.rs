//! The figures that the lessons on algorithms state, and their fixed answers. Steps count from 1.

use std::sync::Arc;

use gwm::lessons::{Amount, Lesson, Reading, Sheet};
use gwm::manage::ensemble::Ensemble;
use gwm::manage::{Session, unobserved};
use gwm::model::Project;
use workbench::teach::LessonSource;
use workbench::teach::branching::{Fate, Tree};
use workbench::teach::duality::Duality;
use workbench::teach::simplex::{Rule, Walk};

use crate::programs::{by_engine, formulate};
use crate::solve;

fn lesson(id: &str) -> Lesson {
    LessonSource::BuiltIn(id.into()).read().unwrap()
}

/// As the step starts.
fn problem(id: &str, step: usize) -> Project {
    Sheet::new(Arc::new(lesson(id)), "", &mut Session::default()).unwrap().problem(step - 1, &[]).unwrap()
}

#[track_caller]
fn assert_rounds_to(value: f64, stated: f64) {
    assert!((value - stated).abs() <= 5e-4 * stated.abs(), "{value} is not {stated}");
}

#[track_caller]
fn assert_answer(id: &str, step: usize, value: f64) {
    let Some(Reading::Number(Amount::Number(stated))) = lesson(id).steps[step - 1].answer else {
        panic!("step {step} of {id} has no fixed answer");
    };
    assert_rounds_to(value, stated);
}

#[test]
fn two_wells() {
    let program = &formulate(&problem("two-wells", 1)).program;
    for (row, stated) in [(0, [21.72, 0.01019, 0.004633]), (5, [21.72, 0.007316, 0.006319])] {
        let row = &program.rows[row];
        for (value, stated) in [row.rhs, row.terms[0].1, row.terms[1].1].into_iter().zip(stated) {
            assert_rounds_to(-value, stated);
        }
    }
    assert_answer("two-wells", 1, program.rows[0].rhs / program.rows[0].terms[1].1);
    let [before, after, dearer] = [3, 4, 6].map(|step| solve(&problem("two-wells", step)));
    assert_rounds_to(before.constraints[6].value, 47.5);
    for unmoved in [after, dearer] {
        assert_rounds_to(unmoved.variables[0].value, before.variables[0].value);
    }
}

#[test]
fn pivots() {
    let formulation = formulate(&problem("pivots", 1));
    let mut walk = Walk::new(formulation.clone(), Rule::LargestCoefficient);
    assert_answer("pivots", 1, walk.tableau.ratio_test(0).unwrap().0);
    walk.finish_phase().unwrap();
    assert_eq!(walk.tableau.plan()[1..], [0.0, 0.0]);
    walk.forward().unwrap();
    assert!(walk.story().starts_with("Q7 rose by 865.9 ft³/d, until b-06"));
    assert_answer("pivots", 3, walk.tableau.objective.value);
    assert_rounds_to(walk.tableau.objective.rates[1], -299.0);
    walk.finish_phase().unwrap();
    assert_eq!(walk.tableau.name(walk.tableau.basis.columns[1]), "b-03");
    assert_rounds_to(walk.tableau.objective.rates[1], 77_604.0);
    for (formulation, counts) in
        [(formulation, [6, 4, 5]), (formulate(&crate::example("dewater")), [15, 20, 11])]
    {
        assert_eq!(Rule::ALL.map(|rule| Walk::by_rule(formulation.clone(), rule).pivots.len()), counts);
    }
}

#[test]
fn shadow_prices() {
    let formulation = formulate(&problem("shadow-prices", 4));
    let optimum = by_engine(&formulation.program).optimum.unwrap();
    let duality = Duality::of(&formulation, Some((&optimum.values, &optimum.duals)));
    assert_answer(
        "shadow-prices",
        4,
        duality.dual.program.rows[2].activity(duality.dual.values.as_ref().unwrap()),
    );
    for (limit, price) in [(0, -27_273.0), (6, 0.0), (9, -51_544.0)] {
        assert_rounds_to(optimum.duals[limit], price);
    }
    assert_rounds_to(solve(&problem("shadow-prices", 8)).objective.unwrap() - optimum.objective, 142_595.0);
}

#[test]
fn degeneracy() {
    let [free, matched, restored] = [1, 2, 6].map(|step| solve(&problem("degeneracy", step)));
    assert_rounds_to(free.constraints[3].shadow_price, -1163.0);
    for same in [matched, restored] {
        assert_rounds_to(same.objective.unwrap(), free.objective.unwrap());
    }
    let mut walk = Walk::new(formulate(&problem("degeneracy", 6)), Rule::default());
    assert_answer("degeneracy", 6, walk.tableau.ratio_test(0).unwrap().0);
    walk.forward().unwrap();
    assert!(walk.story().starts_with("A degenerate pivot"));
    (0..2).for_each(|_| walk.finish_phase().unwrap());
    assert!(walk.story().ends_with("It tied with Permit, so this corner is degenerate."));
}

#[test]
fn fixed_costs() {
    let [loose, tight] = [2, 7].map(|step| {
        let mut tree = Tree::new(formulate(&problem("fixed-costs", step))).unwrap();
        tree.finish().unwrap();
        tree
    });
    assert_answer("fixed-costs", 2, 2000.0 * loose.nodes[0].relaxation.as_ref().unwrap().values[7]);
    let real = (0..loose.nodes.len()).filter(|&node| matches!(loose.fate(node), Fate::Best | Fate::Beaten));
    assert_answer("fixed-costs", 5, real.count() as f64);
    for (tree, bound, subproblems) in [(loose, 57_600.0, 19), (tight, 59_224.0, 15)] {
        assert_rounds_to(tree.nodes[0].objective().unwrap(), bound);
        assert_rounds_to(tree.best().unwrap().objective, 63_598.0);
        assert_eq!(tree.nodes.len(), subproblems);
    }
}

#[test]
fn certainty() {
    let plain = problem("certainty", 1);
    let optimum = solve(&plain);
    let tested = Ensemble::default().test(&plain, &optimum, None, &mut unobserved).unwrap().unwrap();
    assert_rounds_to(tested.reliability, 18.0 / 40.0);
    let binding =
        optimum.constraints.iter().zip(&tested.constraints).filter(|(own, _)| own.shadow_price != 0.0);
    assert_eq!(binding.filter(|(_, chance)| chance.reliability > 0.5).count(), 4);

    let mut ensemble = Ensemble::default();
    let mut at = |project: &Project, reliability| {
        let mut project = project.clone();
        project.management.reliability = Some(reliability);
        ensemble.solve(&project, None, &mut unobserved).unwrap()
    };
    let [lower, asked, all] = [0.8, 0.9, 1.0].map(|reliability| at(&plain, reliability));
    assert!(asked.assessment.as_ref().unwrap().fresh.as_ref().unwrap().reliability < 0.9);
    let mut surveyed = plain.clone();
    Arc::make_mut(&mut surveyed.uncertainty).ranges.retain(|range| range.name != "Boundary heads");
    let [surveyed, measured] = [surveyed, problem("certainty", 9)].map(|project| at(&project, 0.9));
    let cost = asked.objective.unwrap();
    assert_eq!((100.0 * cost / optimum.objective.unwrap()).round(), 113.0);
    let thousands =
        [lower, all, surveyed, measured].map(|other| ((other.objective.unwrap() - cost) / 1e3).round());
    assert_eq!(thousands, [-117.0, 991.0, -39.0, -211.0]);
}
