//! The queues and 4-SUM against nested loops.

use std::collections::BTreeMap;
use std::sync::Mutex;

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use ss_core::{BigInt, Context};
use ss_sumset::join::{Pair, VectorPath};
use ss_sumset::queue::{Queue, SumList, dec, inc};
use ss_sumset::{FourSum, Method};

fn sorted_groups(queue: Queue<i128>) -> Vec<(i128, Vec<Pair>)> {
    let mut groups: Vec<_> = queue.map(|group| (group.sum, group.pairs.to_vec())).collect();
    groups.iter_mut().for_each(|(_, pairs)| pairs.sort_unstable());
    groups
}

#[test]
fn duplicates_do_not_grow_the_queue() {
    let list = SumList::new(vec![4i128; 1000]);
    assert_eq!(sorted_groups(inc(&list, &list)), [(8, vec![Pair { first: 0, second: 0 }])]);
    assert_eq!(list.positions(0).len(), 1000);
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), ..Default::default() })]

    #[test]
    fn the_queues_yield_each_sum_once_and_in_order(a in vec(-20..20i128, 0..15), b in vec(-20..20i128, 0..15)) {
        let (a, b) = (SumList::new(a), SumList::new(b));
        let mut groups = BTreeMap::<_, Vec<_>>::new();
        for (x, first) in a.sums().iter().zip(0..) {
            for (y, second) in b.sums().iter().zip(0..) {
                groups.entry(x + y).or_default().push(Pair { first, second });
            }
        }
        prop_assert_eq!(sorted_groups(inc(&a, &b)), Vec::from_iter(groups.clone()));
        prop_assert_eq!(sorted_groups(dec(&a, &b)), Vec::from_iter(groups.into_iter().rev()));
    }

    #[test]
    fn four_sum_finds_every_quadruple_once(
        lists in proptest::array::uniform4(vec(-9..9i32, 0..9)),
        target in -9..9i32,
        shift in proptest::sample::select(vec![0, 61, 120, 124, 512]),
    ) {
        let [a, b, c, d] = lists.each_ref().map(Vec::len);
        let quadruples = (0..a * b * c * d).map(|i| [i / (b * c * d), i / (c * d) % b, i / d % c, i % d]);
        let expected: Vec<_> = quadruples.filter(|at| (0..4).map(|i| lists[i][at[i]]).sum::<i32>() == target).collect();

        let wide = lists.map(|list| Vec::from_iter(list.into_iter().map(|x| BigInt::from(x) << shift)));
        let instance = FourSum::new(wide.each_ref().map(Vec::as_slice), BigInt::from(target) << shift);
        let context = Context::default().with_threads(2);
        for method in ss_core::VectorPath::tested().into_iter().map(VectorPath::from).map(Method::Join).chain([Method::Queues]) {
            let found = Mutex::new(Vec::new());
            instance.visit(method, &context, |at| {
                found.lock().unwrap().push(at);
                Ok(())
            })?;
            let mut found = found.into_inner().unwrap();
            found.sort_unstable();
            prop_assert_eq!(&found, &expected);
            prop_assert_eq!(instance.count(method, &context), Ok(expected.len().into()));
        }
    }
}
