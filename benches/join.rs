//! The tuned join on one thread: building it, and a full run on each vector path.
//!
//! Throughput counts the pair sums of both halves.

use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use criterion::{BatchSize, BenchmarkId, Criterion, Throughput};
use rand::RngExt;
use ss_core::Context;
use ss_sumset::join::{JoinPlan, KeyList, VectorPath};

fn main() {
    let mut criterion = Criterion::default().sample_size(10).configure_from_args();
    let mut group = criterion.benchmark_group("join");
    let context = Context::default().with_threads(1);
    for length in [1 << 10, 1 << 12, 1 << 14] {
        let rng = &mut context.rng(0);
        let values = [(); 4]
            .map(|()| (0..length).map(|_| rng.random::<i64>().into()).collect::<Vec<i128>>());
        let planted: i128 = values.iter().map(|list| list[length / 2]).sum();
        let plan = || JoinPlan::new([length; 4], &context, &mut context.rng(1)).unwrap();
        let hash = plan().hash();
        let lists = || {
            values
                .each_ref()
                .map(|list| KeyList::new(list.iter().map(|&value| hash.of_i128(value)).collect()))
        };

        group.throughput(Throughput::Elements(4 * length as u64));
        group.bench_function(BenchmarkId::new("build", length), |bencher| {
            let build = |(plan, lists): (JoinPlan, _)| plan.build(lists, &context).unwrap();
            bencher.iter_batched(|| (plan(), lists()), build, BatchSize::LargeInput);
        });

        group.throughput(Throughput::Elements(2 * (length * length) as u64));
        for path in VectorPath::available() {
            let join = plan().with_vector_path(path).build(lists(), &context).unwrap();
            group.bench_function(
                BenchmarkId::new(format!("run/{}", path.name()), length),
                |bencher| {
                    bencher.iter(|| {
                        let found = AtomicBool::new(false);
                        let ended = join.run(hash.of_i128(planted), &context, |hit| {
                            found.fetch_or(
                                hit.left.iter().any(|pair| {
                                    [pair.first, pair.second] == [length as u32 / 2; 2]
                                }),
                                Relaxed,
                            );
                            Ok(())
                        });
                        assert!(
                            ended.is_ok() && found.into_inner(),
                            "the planted quadruple was missed"
                        );
                    });
                },
            );
        }
    }
    group.finish();
    criterion.final_summary();
}
