//! Input that is refused, and the numbers' limits.

use kcenter_tree::{Decimal, DecimalError, Error, Exact, Forest, Problem};
use proptest::prelude::*;

use crate::seeded;

fn forest(nodes: usize, edges: &[(usize, usize, &str)]) -> Result<Forest, Error> {
    Forest::new(
        nodes,
        &Vec::from_iter(
            edges
                .iter()
                .map(|&(a, b, length)| (a, b, length.parse().unwrap())),
        ),
    )
}

#[test]
fn each_node_needs_a_length_and_a_later_parent() {
    for (parents, lengths, node) in [
        ([2, 0, 2], 3, 1),
        ([2, 2, 3], 3, 2),
        ([2, 2, 2], 1, 1),
        ([2, 2, 2], 4, 3),
    ] {
        let forest = Forest::from_parents(parents.into(), vec![1.into(); lengths]);
        assert_eq!(forest.unwrap_err(), Error::NoParent { node });
    }
}

#[test]
fn the_first_edge_that_closes_a_cycle_is_named() {
    let cycle = |ends: &[(usize, usize)]| {
        forest(7, &Vec::from_iter(ends.iter().map(|&(a, b)| (a, b, "1")))).unwrap_err()
    };
    assert_eq!(
        cycle(&[(0, 1), (2, 2)]),
        Error::Cycle {
            edge: 1,
            ends: [2, 2]
        }
    );
    assert_eq!(
        cycle(&[(0, 1), (1, 0), (1, 2)]),
        Error::Cycle {
            edge: 1,
            ends: [1, 0]
        }
    );
    // The first edge joins two cycles, and is on neither.
    let two = [(2, 3), (0, 1), (1, 2), (3, 4), (4, 5), (5, 3), (2, 0)];
    assert_eq!(
        cycle(&two),
        Error::Cycle {
            edge: 5,
            ends: [5, 3]
        }
    );
}

#[test]
fn distances_may_have_36_digits() {
    let with = |long| forest(3, &[(0, 1, long), (1, 2, "1e-30")]);
    assert_eq!(
        with("1e6").unwrap_err(),
        Error::TooManyDigits { ends: [1, 2] }
    );
    assert_eq!(
        with("1e35").unwrap_err(),
        Error::TooManyDigits { ends: [1, 2] }
    );
    let forest = with("999999.999999999999999999999999999998").unwrap();
    let problem = Problem::new(&forest, [0, 2]).unwrap();
    let solution = problem.solve(1).unwrap();
    assert_eq!(
        solution.radius.to_string(),
        format!("{}/2{}", "9".repeat(36), "0".repeat(30))
    );
    assert_eq!(problem.verify(&solution), Ok(()));
}

#[test]
fn questions_without_an_answer_say_why() {
    assert_eq!(
        forest(2, &[(0, 2, "1")]).unwrap_err(),
        Error::NoSuchNode { node: 2 }
    );
    let forest = forest(5, &[(0, 1, "1.5"), (2, 3, "1")]).unwrap();
    let points = |nodes: &[usize]| Problem::new(&forest, nodes.to_vec());
    assert_eq!(points(&[]).err(), Some(Error::NoPoints));
    assert_eq!(
        points(&[1, 1]).err(),
        Some(Error::RepeatedPoint { point: 1 })
    );
    assert_eq!(points(&[5]).err(), Some(Error::NoSuchNode { node: 5 }));

    let problem = points(&[0, 1, 2]).unwrap();
    assert_eq!(
        problem.solve(1),
        Err(Error::TooFewCenters { k: 1, needed: 2 })
    );
    assert_eq!(
        problem.curve(1).err(),
        Some(Error::TooFewCenters { k: 1, needed: 2 })
    );
    assert_eq!(problem.cover(&(-1).into()), Err(Error::NegativeRadius));
    let problem = problem.sites([1]).unwrap();
    assert_eq!(problem.solve(2), Err(Error::NoSite { point: 2 }));
    let error = problem.existing([3]).unwrap().cover(&1.into()).unwrap_err();
    let message =
        "no site serves node 0 within the limit; the nearest does within 1.5 (exactly 3/2)";
    assert_eq!(error.to_string(), message);
}

#[test]
fn decimals_are_read_as_written() {
    let read = |text: &str| text.parse::<Decimal>().map(|decimal| decimal.to_string());
    let long = format!("0.5{}", "0".repeat(500));
    for (text, plain) in [
        ("+.50", "0.5"),
        ("7.", "7"),
        ("1.25E+3", "1250"),
        ("-0.0", "0"),
        ("0e999", "0"),
        (&long, "0.5"),
        ("9999999999999999999", "9999999999999999999"),
        ("99999999999999999990", "99999999999999999990"),
        ("0.00000000000000000000012000e3", "0.00000000000000000012"),
        ("1200e-1", "120"),
    ] {
        assert_eq!(read(text).as_deref(), Ok(plain));
    }
    for text in [
        "", ".", "e5", "1e", "1e+", "1.2.3", "--1", "nan", "inf", "1 ", "1,5", "1:", "/", "1e2.0",
    ] {
        assert_eq!(read(text), Err(DecimalError::Malformed), "{text}");
    }
    for text in [
        "1e36",
        "1e-101",
        "1e99999999999999999999999",
        &"1".repeat(37),
    ] {
        assert_eq!(read(text), Err(DecimalError::TooManyDigits), "{text}");
    }
    assert_eq!(read("-1e-300"), Err(DecimalError::Negative));
}

proptest! {
    #![proptest_config(seeded(256))]

    #[test]
    fn a_float_comes_back_from_its_decimal(digits in 1.0..10.0_f64, exponent in -80..34) {
        let value = digits * 10_f64.powi(exponent);
        let decimal = Decimal::try_from(value).unwrap();
        assert_eq!(Exact::from(decimal).to_f64(), value);
        assert_eq!(decimal.to_string(), value.to_string());
    }
}
