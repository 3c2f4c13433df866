//! The `inc` and `dec` queues, drained: on random values, where each group is one pair, and on
//! a progression, where groups are as large as they can be.

use criterion::{BenchmarkId, Criterion, Throughput};
use rand::RngExt;
use ss_core::Context;
use ss_sumset::queue::{SumList, dec, inc};

fn main() {
    let mut criterion = Criterion::default().sample_size(10).configure_from_args();
    let mut group = criterion.benchmark_group("queues");
    let rng = &mut Context::default().rng(0);
    for length in [1usize << 7, 1 << 10] {
        let random =
            [(); 2].map(|()| SumList::new((0..length).map(|_| i128::from(rng.random::<u64>()))));
        let progression = [(); 2].map(|()| SumList::new(0..length as i128));
        group.throughput(Throughput::Elements((length * length) as u64));
        for (values, [a, b]) in [("random", &random), ("progression", &progression)] {
            for (name, queue) in [("inc", inc(a, b)), ("dec", dec(a, b))] {
                group.bench_function(
                    BenchmarkId::new(format!("{name}/{values}"), length),
                    |bencher| {
                        bencher.iter(|| {
                            assert_eq!(
                                queue.clone().map(|group| group.pairs.len()).sum::<usize>(),
                                length * length
                            )
                        });
                    },
                );
            }
        }
    }
    group.finish();
    criterion.final_summary();
}
