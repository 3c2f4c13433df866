//! Building families, and the generators.

use ss_ov::generate::Generator;
use ss_ov::{Error, Family, Pair};

use crate::oracle::{Set, pairs_between};

fn sets_of(family: &Family) -> Vec<Set> {
    family.iter().map(|vector| vector.into_iter().collect()).collect()
}

#[test]
fn masks_words_and_unordered_lists_make_the_same_family() {
    for dimension in [10, 64, 65, 1000] {
        let family = Family::from_masks(dimension, [0b10_0000_0101, 0]).unwrap();
        assert_eq!(Family::from_sets(dimension, [vec![9, 0, 2, 9], vec![]]), Ok(family.clone()));
        let mut narrow = Family::new(10);
        narrow.push_words(&[0b10_0000_0101, 0]).unwrap();
        narrow.push_words(&[]).unwrap();
        narrow.widen(dimension);
        assert_eq!(narrow, family);
    }
    let mut wide = Family::new(130);
    wide.push_words(&[1, 0, 2]).unwrap();
    assert!(wide.get(0).unwrap().into_iter().eq([0, 129]) && wide.get(1).is_none());
}

#[test]
fn an_element_outside_the_dimension_adds_nothing() {
    for dimension in [0, 5, 64, 200] {
        let mut family = Family::new(dimension);
        let refusal = Err(Error::ElementOutOfRange { element: dimension, dimension });
        assert_eq!(family.push_set((0..dimension).chain([dimension])), refusal);
        assert_eq!(family, Family::new(dimension));
    }
    assert!(Family::from_masks(5, [32]).is_err());
    assert!(Family::from_sets(usize::MAX, [[u32::MAX as usize]]).is_err());
}

#[cfg(feature = "bitvec")]
#[test]
fn bit_slices_are_read_by_index_in_either_order() {
    use bitvec::prelude::*;
    let mut family = Family::new(4);
    family.push_bits(bits![u8, Msb0; 1, 0, 0, 0]).unwrap();
    family.push_bits(bits![u64, Lsb0; 0, 0, 1, 1]).unwrap();
    assert_eq!(Family::from_masks(4, [1, 12]).as_ref(), Ok(&family));
    assert_eq!(family.push_bits(bits![1]), Err(Error::DimensionMismatch { left: 4, right: 1 }));
}

#[test]
fn generated_families_have_the_promised_pairs() {
    for (dimension, ones, hidden) in [(4, 2, 3), (14, 7, 13), (28, 7, 7), (100, 3, 5)] {
        let generator = Generator::new(200, dimension, ones).hidden(hidden).seed(4);
        for instance in [generator.unsolvable().unwrap(), generator.planted().unwrap()] {
            let (a, b) = (sets_of(&instance.left), sets_of(&instance.right));
            assert!(
                a.len() == 200 && b.len() == 200 && a.iter().chain(&b).all(|set| set.len() == ones)
            );
            assert_eq!(pairs_between(&a, &b), Vec::<Pair>::from_iter(instance.planted));
            assert!((0..dimension).all(|k| !a.iter().all(|set| set.contains(&k))));
        }
        assert_eq!(generator.random(), generator.random());
        assert_ne!(generator.random(), generator.seed(5).random());
    }
}

#[test]
fn impossible_settings_are_refused() {
    assert!(matches!(Generator::new(1, 4, 5).random(), Err(Error::Invalid(_))));
    assert!(matches!(Generator::new(1, 9, 1).unsolvable(), Err(Error::Invalid(_))));
    assert!(matches!(Generator::new(1, 9, 4).hidden(4).unsolvable(), Err(Error::Invalid(_))));
    assert!(matches!(Generator::new(1, 9, 5).planted(), Err(Error::Invalid(_))));
    assert!(matches!(Generator::new(usize::MAX, 9, 4).random(), Err(Error::TooLarge(_))));
}
