//! The instance file format.

use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use ss_core::text::{Cause, parse};
use ss_core::{BigInt, Instance, MAX_DIGITS};

#[test]
fn lines_and_pasted_lists_read_alike() {
    let expected: Vec<BigInt> = vec![1.into(), (-255).into(), 300.into()];
    for text in [
        "1\n-255\n300",
        "\u{feff} 1 \r\n\r\n-0xFF # note\r\n+300\r\n",
        "1\r-255\r300\r",
        "[1,-255,\n300,]",
        "{1, -0Xff, 300}",
    ] {
        assert_eq!(parse(text).unwrap().weights, expected, "{text:?}");
    }
}

#[test]
fn a_fault_names_its_line_and_cause() {
    let long = "9".repeat(MAX_DIGITS + 1);
    for (text, line, cause) in [
        ("1\r\n2\r\nthree", 3, Cause::NotAnInteger("three".into())),
        ("1_000", 1, Cause::NotAnInteger("1_000".into())),
        ("-+1", 1, Cause::NotAnInteger("-+1".into())),
        ("0x", 1, Cause::NotAnInteger("0x".into())),
        ("(12)", 1, Cause::NotAnInteger("(12)".into())),
        ("5\n1,234", 2, Cause::AmbiguousComma("1,234".into())),
        ("target 1\n2\nTarget: 3", 3, Cause::SecondTarget(1)),
        ("target 1 2", 1, Cause::MalformedTarget),
        ("\n[1, 2,\n3", 2, Cause::UnmatchedBracket),
        ("1, 2]", 1, Cause::UnmatchedBracket),
        ("# subset-sum format 2\n1", 1, Cause::UnknownVersion("2".into())),
        (&long, 1, Cause::TooManyDigits),
    ] {
        let error = parse(text).unwrap_err();
        assert_eq!((error.line, error.cause), (line, cause), "{text:?}");
    }
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), ..Default::default() })]

    #[test]
    fn a_written_instance_reads_back(weights: Vec<i128>, target: i128, shift in 0..300u32) {
        let instance = Instance::new(weights.into_iter().map(|w| BigInt::from(w) << shift), target);
        let file = parse(&instance.to_string()).unwrap();
        prop_assert_eq!(Instance::new(file.weights, file.target.unwrap()), instance);
    }
}
