//! The tuned join against four nested loops.

use std::collections::HashMap;

use rand::RngExt;
use ss_core::{Context, Halt, Refusal};
use ss_sumset::join::{JoinPlan, KeyList, Pair, VectorPath};

fn pairs<'a>(a: &'a [i128], b: &'a [i128]) -> impl Iterator<Item = (i128, Pair)> + 'a {
    a.iter().zip(0..).flat_map(move |(x, first)| {
        b.iter().zip(0..).map(move |(y, second)| (x + y, Pair { first, second }))
    })
}

fn expected([a, b, c, d]: &[Vec<i128>; 4], target: i128) -> Vec<(Pair, Pair)> {
    let mut by_sum = HashMap::<_, Vec<_>>::new();
    pairs(a, b).for_each(|(sum, pair)| by_sum.entry(sum).or_default().push(pair));
    let partners = |sum| by_sum.get(&(target - sum)).into_iter().flatten();
    let mut all: Vec<_> = pairs(c, d)
        .flat_map(|(sum, right)| partners(sum).map(move |&left| (left, right)))
        .collect();
    all.sort_unstable();
    all
}

fn assert_joins_right(lists: &[Vec<i128>; 4], target: i128, seed: u64) {
    assert_finds(&expected(lists, target), lists, target, seed);
}

fn assert_finds(expected: &[(Pair, Pair)], lists: &[Vec<i128>; 4], target: i128, seed: u64) {
    for (path, threads) in ss_core::VectorPath::tested()
        .into_iter()
        .map(VectorPath::from)
        .zip([1, 2, 3].into_iter().cycle())
    {
        let context = Context::default().with_threads(threads);
        let lengths = lists.each_ref().map(Vec::len);
        let plan = JoinPlan::new(lengths, &context, &mut context.rng(seed)).unwrap();
        let hash = plan.hash();
        let keys = lists.each_ref().map(|list| list.iter().map(|&x| hash.of_i128(x)).collect());
        let join = plan.with_vector_path(path).build(keys.map(KeyList::new), &context).unwrap();
        let found = join.fold(hash.of_i128(target), &context, Vec::new, |found, hit| {
            found.extend(hit.left.iter().flat_map(|&l| hit.right.iter().map(move |&r| (l, r))));
            Ok(())
        });
        let mut found = found.unwrap().concat();
        found.sort_unstable();
        assert!(found == expected, "seed {seed}, {}, lengths {lengths:?}", path.name());
    }
}

#[test]
fn lists_of_any_shape_give_every_quadruple_once() {
    for seed in 0..150 {
        let rng = &mut Context::default().rng(seed);
        let mut length = |bits| rng.random_range(0..=bits);
        let bits = [length(6), length(10), length(10), length(6)];
        // Narrow enough for thousands of matches, or so wide that only the planted one is left.
        let spread =
            1i128 << (bits.iter().sum::<u32>() + rng.random_range(0..30)).saturating_sub(14);
        let lists = bits.map(|bits| {
            let length = rng.random_range(0..=1 << bits);
            (0..length)
                .map(|_| rng.random_range(-spread..=spread) << (seed % 3 * 32))
                .collect::<Vec<_>>()
        });
        assert_joins_right(&lists, lists.iter().filter_map(|list| list.last()).sum(), seed);
    }
}

#[test]
fn a_class_that_overflows_its_buffer_loses_nothing() {
    let crowded = |length: i128| (0..length).map(|i| i % 3).collect::<Vec<_>>();
    let spread = |length: i128| (0..length).map(|i| i * i).collect::<Vec<_>>();
    assert_joins_right(&[crowded(7), crowded(3000), spread(40), spread(500)], 627, 1);
    assert_joins_right(&[spread(500), spread(4), crowded(9000), crowded(2)], 5, 2);
    assert_joins_right(&[crowded(1), crowded(2000), crowded(1500), crowded(1)], 0, 3);
}

/// Lists this long have their buckets' bounds copied, and are beyond the nested loops. The numbers
/// are so wide that only the planted quadruples match, several in each class.
#[test]
fn long_lists_give_every_planted_quadruple() {
    let (short, long) = (128, 200_000);
    let rng = &mut Context::default().rng(0);
    let mut lists = [short, long, short, long]
        .map(|length| Vec::from_iter((0..length).map(|_| rng.random_range(0..1i128 << 100))));
    let mut planted = Vec::from_iter((0..long).step_by(2).map(|d| {
        let [a, b, c] = [short, long, short].map(|length| rng.random_range(0..length));
        lists[3][d] = -(lists[0][a] + lists[1][b] + lists[2][c]);
        [(a, b), (c, d)].map(|(x, y)| Pair { first: x as u32, second: y as u32 }).into()
    }));
    planted.sort_unstable();
    assert_finds(&planted, &lists, 0, 1);
}

#[test]
fn a_product_list_numbers_its_entries_row_by_row() {
    let context = Context::default();
    let plan = JoinPlan::new([6, 1, 1, 1], &context, &mut context.rng(0)).unwrap();
    let keys = |values: &[i128]| values.iter().map(|&x| plan.hash().of_i128(x)).collect::<Vec<_>>();
    let zero = || KeyList::new(keys(&[0]));
    let lists = [KeyList::product(keys(&[10, 20]), keys(&[1, 2, 3])), zero(), zero(), zero()];
    let halt = plan.build(lists, &context).unwrap().run(keys(&[22])[0], &context, |hit| {
        assert_eq!(hit.left, [Pair { first: 4, second: 0 }]);
        Err(Halt::Satisfied)
    });
    assert_eq!(halt, Err(Halt::Satisfied));
}

#[test]
fn a_plan_beyond_the_memory_limit_is_refused() {
    let context = Context::default().with_memory(1 << 20);
    let plan = JoinPlan::new([1 << 20; 4], &context, &mut context.rng(0));
    assert!(matches!(plan, Err(Refusal::Memory { .. })));
}
