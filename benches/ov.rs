//! Orthogonal Vectors on one thread: the engines, tiny calls, the index, weights and covers.

use std::hint::black_box;

use criterion::{BenchmarkId, Criterion, Throughput};
use ss_ov::cover::{Cover, Shape};
use ss_ov::generate::Generator;
use ss_ov::{Engine, Index, Problem, Search};

fn main() {
    let mut criterion = Criterion::default().sample_size(10).configure_from_args();
    engines(&mut criterion);
    index(&mut criterion);
    weighted(&mut criterion);
    covers(&mut criterion);
    criterion.final_summary();
}

/// A full search, with the covers already built. Throughput counts pairs.
fn engines(criterion: &mut Criterion) {
    use Engine::{Auto, Closure, Cover, Direct, Scan};
    let mut group = criterion.benchmark_group("ov/find");
    for (len, d, engines) in [
        (2, 16, &[Auto, Cover][..]),
        (64, 16, &[Auto, Cover]),
        (1 << 14, 28, &[Direct, Scan, Closure, Cover]),
        (1 << 14, 64, &[Direct, Scan]),
        (1 << 14, 256, &[Scan]),
    ] {
        let instance = Generator::new(len, d, d / 4).hidden((3 * d / 8) | 1).unsolvable().unwrap();
        group.throughput(Throughput::Elements((len * len) as u64));
        for &engine in engines {
            let search = Search::new().engine(engine);
            group.bench_function(BenchmarkId::new(format!("{engine}/d{d}"), len), |bencher| {
                bencher.iter(|| assert_eq!(search.find(&black_box(instance.problem())), Ok(None)));
            });
        }
    }
    group.finish();
}

fn index(criterion: &mut Criterion) {
    let instance = Generator::new(1 << 16, 64, 16).planted().unwrap();
    let pair = instance.planted.unwrap();
    let build = || Index::new(instance.left.clone()).unwrap();
    criterion.bench_function("ov/index/build", |bencher| bencher.iter(build));
    let (index, query) = (build(), instance.right.get(pair.right).unwrap());
    criterion.bench_function("ov/index/count", |bencher| {
        bencher.iter(|| assert_eq!(index.count(black_box(query)), 1));
    });
}

fn weighted(criterion: &mut Criterion) {
    let len = 1 << 16;
    let (instance, search) = (Generator::new(len, 64, 16).unsolvable().unwrap(), Search::new());
    let mut group = criterion.benchmark_group("ov/weighted");
    group.throughput(Throughput::Elements(2 * len as u64));
    for group_len in [1, 32, 4096] {
        let groups = (len / group_len) as i128;
        let weights: Vec<_> = (0..len as i128).map(|i| i % groups).collect();
        let problem = Problem::weighted_between(
            &instance.left,
            &weights,
            &instance.right,
            &weights,
            groups - 1,
        );
        group.bench_function(BenchmarkId::new("groups of", group_len), |bencher| {
            bencher.iter(|| assert_eq!(search.find(&problem), Ok(None)));
        });
    }
    group.finish();
}

fn covers(criterion: &mut Criterion) {
    let shape = Shape::new(14, 3, 4).unwrap();
    criterion.bench_function("ov/cover/greedy", |bencher| {
        bencher.iter(|| {
            assert!(Cover::greedy(shape).unwrap().sparsity() < 2.0 * shape.paper_growth())
        });
    });
    let cover = Cover::greedy(shape).unwrap();
    criterion.bench_function("ov/cover/verify", |bencher| {
        bencher.iter(|| assert_eq!(cover.find_gap(), Ok(None)));
    });
}
