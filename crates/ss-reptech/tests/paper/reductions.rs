//! The reductions to P₄ and to Weighted OV, there and back, and the P₄ solver against brute force.

use std::collections::HashMap;

use rand::RngExt;
use ss_core::{BigInt, Halt, Instance, Refusal};
use ss_reptech::chance::trials_for;
use ss_reptech::p4::{Graph, GraphError, GraphSize, Reduction, find_path};
use ss_reptech::two_level::Shape;
use ss_reptech::{Parameters, one_level};

use crate::instances::{context, planted};

fn has_path(weights: &[BigInt], edges: &[[u32; 2]], target: &BigInt) -> bool {
    let arcs: Vec<[u32; 2]> = edges.iter().flat_map(|&[u, v]| [[u, v], [v, u]]).collect();
    let from = |v: u32| arcs.iter().filter(move |arc| arc[0] == v).map(|arc| arc[1]);
    arcs.iter().any(|&[a, b]| {
        from(b).flat_map(|c| from(c).map(move |d| [a, b, c, d])).any(|path| {
            (0..4).all(|i| !path[..i].contains(&path[i]))
                && path.iter().map(|&v| &weights[v as usize]).sum::<BigInt>() == *target
        })
    })
}

#[test]
fn the_solver_agrees_with_brute_force_on_random_graphs() {
    let mut with_path = 0;
    for seed in 0..3000 {
        let context = context(seed);
        let rng = &mut context.rng(1);
        let (vertices, range) = (rng.random_range(1..12), (1 << rng.random_range(0..5)) - 1);
        let shift = [0, 62, 200][seed as usize % 3];
        let mut number = || BigInt::from(rng.random_range(-range..=range)) << shift;
        let (weights, target): (Vec<_>, _) = ((0..vertices).map(|_| number()).collect(), number());
        let edges: Vec<[u32; 2]> = (0..rng.random_range(0..3 * vertices))
            .map(|_| [0; 2].map(|_| rng.random_range(0..vertices)))
            .collect();
        let expected = has_path(&weights, &edges, &target);
        let graph = Graph::new(weights.clone(), edges).unwrap();
        let path = find_path(&graph, &target, &context).unwrap();
        assert_eq!(path.is_some(), expected, "seed {seed}");
        if let Some([a, b, c, d]) = path {
            let steps = [[a, b], [b, c], [c, d]];
            assert!(has_path(&weights, &steps, &target), "seed {seed}");
            assert!(steps.iter().all(|&[u, v]| graph.edges().contains(&[u.min(v), u.max(v)])));
            with_path += 1;
        }
    }
    assert!((500..2500).contains(&with_path), "{with_path}");
}

#[test]
fn a_large_star_of_equal_weights_has_no_path() {
    let edges = (1..100_000).map(|leaf| [0, leaf]).collect();
    let star = Graph::new(vec![BigInt::ZERO; 100_000], edges).unwrap();
    assert_eq!(find_path(&star, &BigInt::ZERO, &context(0)), Ok(None));
    assert_eq!(Graph::new(Vec::new(), vec![[0, 0]]), Err(GraphError::NoSuchVertex(0)));
}

#[test]
fn subset_sum_goes_to_p4_and_back() {
    for (items, size, bits) in [(8, 4, 40), (16, 8, 64), (19, 10, 200), (20, 6, 64), (24, 12, 64)] {
        let (instance, solution) = planted(items, size, bits, 1);
        assert!(instance.weights().iter().any(|weight| *weight < BigInt::ZERO));
        let shape = Shape::new(instance.weights(), size, &Parameters::default()).unwrap();
        let (trials, context) = (trials_for(shape.log2_chance(), 1e-4), context(2));
        let through = |instance: &Instance| {
            let reduction = Reduction::new(instance, &shape, trials as u64, &context).unwrap();
            let edges = reduction.graph().edges().len() as f64;
            let ratio = edges / trials / GraphSize::of(&shape).log2_edges.exp2();
            assert!((0.8..1.25).contains(&ratio), "{items} items: {ratio}");
            let path = find_path(reduction.graph(), &BigInt::ZERO, &context).unwrap();
            path.map(|path| reduction.solution(path).unwrap())
        };
        assert_eq!(through(&instance), Some(solution));
        assert_eq!(
            through(&Instance::new(instance.weights().to_vec(), instance.target() + 1)),
            None
        );
    }
}

#[test]
fn weights_that_cancel_make_no_false_path() {
    // With the paper's offset of 100·w([n]) = 0, a path could stay within two lists.
    let weights = [2, -2, 6, -6, 4, -4, 10, -10, 8, -8, 14, -14];
    let shape = Shape::for_items(12, 6, &Parameters::default()).unwrap();
    for (target, solvable) in [(0, true), (12, true), (1, false), (-1_000_000, false)] {
        let (instance, context) = (Instance::new(weights, target), context(1));
        let reduction = Reduction::new(&instance, &shape, 100, &context).unwrap();
        let path = find_path(reduction.graph(), &BigInt::ZERO, &context).unwrap();
        let sum = path.map(|path| reduction.solution(path).unwrap().sum(instance.weights()));
        assert_eq!(sum, solvable.then(|| target.into()));
    }
}

#[test]
fn a_graph_that_outgrows_the_memory_is_refused() {
    let (instance, _) = planted(48, 24, 64, 1);
    let shape = Shape::new(instance.weights(), 24, &Parameters::default()).unwrap();
    let refused = Reduction::new(&instance, &shape, 1, &context(0).with_memory(8 << 20));
    assert!(matches!(refused, Err(Halt::Refused(Refusal::Memory { .. }))));
}

#[test]
fn every_pair_of_the_weighted_ov_instance_spells_the_solution() {
    for bits in [64, 114, 400] {
        let (instance, solution) = planted(20, 10, bits, 3);
        let shape = one_level::Shape::new(instance.weights(), 10, &Parameters::default()).unwrap();
        let reduction = one_level::Reduction::new(&instance, &shape, 300, &context(1)).unwrap();
        assert_eq!(reduction.is_exact(), bits == 64);
        let mut by_weight = HashMap::<_, Vec<_>>::new();
        reduction.right().for_each(|b| by_weight.entry(b.weight).or_default().push(b));
        let mut pairs = 0;
        for a in reduction.left() {
            let partners = by_weight.get(&(reduction.target() - a.weight)).into_iter().flatten();
            for b in partners.filter(|b| a.bits & b.bits == 0) {
                assert_eq!(a.items | b.items, solution);
                pairs += 1;
            }
        }
        assert!(pairs > 0 && reduction.miss_probability() < 0.001);
    }
}
