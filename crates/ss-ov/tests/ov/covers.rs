//! Covers against the definition, and their sparsity against the bounds.

use std::collections::BTreeSet;

use ss_ov::Error;
use ss_ov::cover::{Cover, Gap, Shape};

fn small_shapes() -> impl Iterator<Item = Shape> {
    (0..=8).flat_map(|d| {
        (0..=d).flat_map(move |p| (0..=d - p).map(move |q| Shape::new(d, p, q).unwrap()))
    })
}

fn quarter(d: usize) -> Shape {
    Shape::new(d, d / 4, d / 4).unwrap()
}

/// The first uncovered one, by the definition. Also checks each rectangle and the sparsity.
fn first_gap(cover: &Cover) -> Option<Gap> {
    let shape = cover.shape();
    let of_size =
        |size| (0..1u64 << shape.dimension()).filter(move |set| set.count_ones() as usize == size);
    let (rows, columns) = (of_size(shape.left_ones()), of_size(shape.right_ones()));
    let disjoint = |&row: &u64| {
        columns.clone().filter(move |column| row & column == 0).map(move |column| (row, column))
    };
    let ones: BTreeSet<_> = rows.clone().flat_map(|row| disjoint(&row)).collect();
    let (mut held, mut sparsity) = (BTreeSet::new(), 0.0);
    for rectangle in cover.rectangles() {
        let (xs, ys) = (rectangle.rows(), rectangle.columns());
        held.extend(xs.iter().flat_map(|&x| ys.iter().map(move |&y| (x, y))));
        sparsity += xs.len() as f64 / rows.clone().count() as f64
            + ys.len() as f64 / columns.clone().count() as f64;
    }
    assert!(held.is_subset(&ones), "{shape:?} has a rectangle with a zero");
    assert!((sparsity - cover.sparsity()).abs() < 1e-9);
    ones.difference(&held).next().map(|&(row, column)| Gap { row, column })
}

fn assert_covers(cover: &Cover) {
    assert_eq!((first_gap(cover), cover.find_gap()), (None, Ok(None)), "{:?}", cover.shape());
    assert!(cover.sparsity() >= cover.shape().counting_bound() - 1e-9, "{:?}", cover.shape());
}

#[test]
fn every_construction_covers_and_stays_above_the_counting_bound() {
    for shape in small_shapes() {
        assert_covers(&Cover::greedy(shape).unwrap());
        for mut cover in
            [Cover::random(shape, 1).unwrap(), Cover::from_certificates(shape, []).unwrap()]
        {
            cover.repair().unwrap();
            assert_covers(&cover);
            let before = cover.sparsity();
            cover.prune().unwrap();
            assert_covers(&cover);
            assert!(cover.sparsity() <= before);
        }
    }
}

#[test]
fn the_verifier_finds_the_first_gap_and_repair_closes_all() {
    let mut gaps = 0;
    for shape in small_shapes() {
        let greedy = Cover::greedy(shape).unwrap();
        let all_but_one = greedy.rectangles().skip(1).map(|rectangle| rectangle.certificate());
        let mut cover = Cover::from_certificates(shape, all_but_one.chain([0])).unwrap();
        let gap = first_gap(&cover);
        assert_eq!(cover.find_gap(), Ok(gap));
        assert_eq!(cover.repair().unwrap() > 0, gap.is_some());
        assert_covers(&cover);
        gaps += usize::from(gap.is_some());
    }
    assert!(gaps > 100);
}

#[test]
fn pruning_is_safe_where_an_entry_is_held_more_than_255_times() {
    let mut cover =
        Cover::from_certificates(Shape::new(2, 1, 1).unwrap(), [1, 2].repeat(300)).unwrap();
    cover.prune().unwrap();
    assert_covers(&cover);
}

#[test]
fn greedy_covers_are_within_twice_the_papers_growth() {
    for (d, binomial) in [(8, 28.0), (12, 220.0), (16, 1820.0)] {
        let (cover, growth) = (Cover::greedy(quarter(d)).unwrap(), f64::from(1 << d) / binomial);
        assert_eq!(cover.find_gap(), Ok(None));
        assert!((quarter(d).paper_growth() - growth).abs() < 1e-9);
        assert!((quarter(d).counting_bound()..=2.0 * growth).contains(&cover.sparsity()));
    }
}

#[test]
fn bounds_and_random_covers_have_the_known_figures() {
    for (d, counting, random) in
        [(12, 8.4, 168.0), (16, 14.1, 453.0), (20, 23.8, 953.0), (24, 40.2, 1929.0)]
    {
        let (shape, near) = (quarter(d), |x: f64, y: f64, slack: f64| (x / y - 1.0).abs() < slack);
        assert!(near(shape.counting_bound(), counting, 0.005));
        assert!(near(shape.expected_random_sparsity(), random, 0.005));
        let measured = Cover::random(shape, 3).unwrap().sparsity();
        assert!(near(measured, random, 0.05) && measured < shape.paper_upper_bound());
    }
    // σ = 0.4 and λ = 0.5 give x = 40 (1/2 − 0.1 · 0.7925) = 16.8.
    assert_eq!(Shape::new(40, 8, 12).unwrap().paper_certificate_size(), 17);
}

#[test]
fn a_random_cover_works_in_the_largest_dimension() {
    let mut cover = Cover::random(Shape::new(64, 1, 2).unwrap(), 5).unwrap();
    cover.repair().unwrap();
    assert_eq!(cover.find_gap(), Ok(None));
    assert!(cover.sparsity() >= cover.shape().counting_bound());
}

#[test]
fn impossible_and_oversized_covers_are_refused() {
    assert!(matches!(Shape::new(8, 5, 4), Err(Error::Invalid(_))));
    assert!(matches!(Shape::new(65, 1, 1), Err(Error::Invalid(_))));
    assert!(matches!(
        Cover::from_certificates(quarter(8), [256]),
        Err(Error::ElementOutOfRange { element: 8, .. })
    ));
    assert!(matches!(Cover::random(quarter(64), 0), Err(Error::TooLarge(_))));
    assert!(matches!(Cover::greedy(quarter(24)), Err(Error::TooLarge(_))));
    assert!(matches!(Cover::random(quarter(24), 0).unwrap().find_gap(), Err(Error::TooLarge(_))));
}
