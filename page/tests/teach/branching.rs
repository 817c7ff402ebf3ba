use rand::SeedableRng;
use rand::seq::IndexedRandom;
use rand_pcg::Pcg64;
use workbench::teach::branching::{Fate, Tree};

use crate::example;
use crate::programs::*;

#[track_caller]
fn assert_ends_as_the_engine(tree: &Tree, what: &str) {
    assert!(tree.is_finished());
    match (tree.best(), by_engine(&tree.formulation.program).optimum) {
        (Some(best), Some(optimum)) => assert_near(best.objective, optimum.objective, what),
        (best, optimum) => assert!(best.is_none() && optimum.is_none(), "{what}"),
    }
}

#[test]
fn by_itself_or_by_any_picks_it_ends_at_the_engines_optimum() {
    let mut fates = Vec::new();
    let problems = (0..400).map(random_sites).chain([formulate(&example("dewatermb"))]);
    for (seed, formulation) in (0..).zip(problems) {
        let (mut tree, what) = (Tree::new(formulation).unwrap(), format!("seed {seed}"));
        tree.finish().unwrap();
        assert_ends_as_the_engine(&tree, &what);

        tree.start_over();
        let random = &mut Pcg64::seed_from_u64(seed);
        while let Some(&node) = tree.open().collect::<Vec<_>>().choose(random) {
            tree.chosen = node;
            tree.branch(*tree.nodes[node].fractions.choose(random).unwrap()).unwrap();
        }
        assert_ends_as_the_engine(&tree, &what);
        fates.extend((0..tree.nodes.len()).map(|node| tree.fate(node)));
    }
    for fate in [Fate::Infeasible, Fate::Pruned, Fate::Best, Fate::Beaten] {
        assert!(fates.iter().filter(|&&own| own == fate).count() > 50, "{fate:?}");
    }
}

#[test]
fn stepping_back_opens_what_the_last_plan_pruned() {
    let mut tree = Tree::new(formulate(&example("dewatermb"))).unwrap();
    let mut states = Vec::new();
    while !tree.is_finished() {
        states.push((tree.nodes.clone(), tree.standing()));
        tree.forward().unwrap();
    }
    assert!(tree.standing().starts_with("Optimal: $63,598."), "{}", tree.standing());
    tree.chosen = (0..tree.nodes.len()).find(|&node| tree.fate(node) == Fate::Pruned).unwrap();
    assert!(tree.explanation().ends_with("does not beat the best real plan, $63,598."));
    assert!(tree.branch(7).unwrap_err().starts_with("Only an open subproblem"));
    while let Some(state) = states.pop() {
        tree.back();
        assert_eq!((tree.nodes.clone(), tree.standing()), state);
    }
}

#[test]
fn only_a_fraction_can_be_branched_on() {
    assert!(Tree::new(formulate(&example("dewater"))).unwrap_err().contains("no binary variable"));
    let mut tree = Tree::new(formulate(&example("dewatermb"))).unwrap();
    let whole = tree.formulation.binaries().find(|site| !tree.nodes[0].fractions.contains(site)).unwrap();
    assert!(tree.branch(whole).unwrap_err().contains("is whole already"));
    assert_eq!(tree.nodes.len(), 1);
}
