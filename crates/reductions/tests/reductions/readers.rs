//! Files as they are distributed, and files that are cut short or inconsistent.

use std::fmt::Debug;
use std::str::FromStr;

use concessions_reductions::{Cnf, Item, Knapsack, ParseError, Reduction, Theorem1, Theorem5, ThreeSets};

/// Checks that `text` reads as `expected`, however its lines end.
#[track_caller]
fn reads<T: FromStr<Err = ParseError> + PartialEq + Debug>(text: &str, expected: &T) {
    let spaced = format!("\u{feff}\n{}\n\u{1a}", text.replace(' ', " \t"));
    for text in [text, text.trim_end(), &text.replace('\n', "\r\n"), &text.replace('\n', "\r"), &spaced] {
        assert_eq!(text.parse().as_ref(), Ok(expected), "{text:?}");
    }
}

#[track_caller]
fn refuses<T: FromStr<Err = ParseError> + Debug>(cases: &[(&str, &str)]) {
    for (text, message) in cases {
        for ending in ["\n", "\r\n", "\r"] {
            assert_eq!(text.replace('\n', ending).parse::<T>().unwrap_err().to_string(), *message);
        }
    }
}

#[test]
fn dimacs_files_are_read() {
    let cnf = Cnf::new(vec![vec![1, -3], vec![2, 3, -1]]).unwrap();
    reads("p cnf 3 2\n1 -3 0\n2 3 -1 0\n", &cnf);
    reads("c 100% made up\nc\np cnf 3  2 \n 1\n-3 0 2\nc between\n3 \u{2212}1\n 0\n", &cnf);
    reads("p cnf 3 2\n1 -3 0\n2 3 -1 0\n%\n0\n\n", &cnf);
    reads("p cnf 0 1\n0\n", &Cnf::new(vec![vec![]]).unwrap());
}

#[test]
fn broken_dimacs_files_are_refused() {
    refuses::<Cnf>(&[
        ("", "line 1: the file ends before the header \"p cnf VARIABLES CLAUSES\""),
        ("c\n1 2 3 0\n", "line 2: expected the header \"p cnf VARIABLES CLAUSES\", but found \"1 2 3 0\""),
        ("p cnf 2 -1\n", "line 1: expected the number of clauses, but found \"-1\""),
        ("p cnf 2 2\n1 0\n", "line 2: the file ends before clause 2 of 2"),
        ("p cnf 2 2\n1 0\n2 -1", "line 3: the file ends before the 0 that closes clause 2 of 2"),
        ("p cnf 2 2\n1 0\n%\n0\n", "line 3: the file ends before clause 2 of 2"),
        ("p cnf 2 1\n1 0\n2 0\n", "line 3: there are more clauses than the 1 that the header gives"),
        ("p cnf 2 1\n1 0\n%\n2 0\n", "line 4: expected the end of the file after %, but found \"2 0\""),
        ("p cnf 2 1\n\n1 -3 0\n", "line 3: -3 is beyond the header's 2 variables"),
        ("p cnf 2 1\n1 \u{1b}x 0\n", "line 2: expected a literal, but found \"\\u{1b}x\""),
    ]);
}

#[test]
fn knapsacks_are_read_in_both_layouts() {
    let item = |value: &str, weight: &str| Item { value: value.parse().unwrap(), weight: weight.parse().unwrap() };
    let knapsack = Knapsack::new(vec![item("1/10", "7"), item("4", "5/2"), item("0", "1")], 9).unwrap();
    reads("3 9\n0.1 7\n4 2.500\n0 1\n", &knapsack);
    reads("3 9\n0.1 7\n4 2.5\n0 1\n0 1 0 \n", &knapsack);
    reads("3\n0 0.1 7\n1 4 2.5\n2 0 1\n9\n", &knapsack);
}

#[test]
fn broken_knapsacks_are_refused() {
    refuses::<Knapsack>(&[
        ("2 9\n1 2\n", "line 2: the file ends before item 2 of 2"),
        ("2 9\n1 2\n3", "line 3: expected \"VALUE WEIGHT\" for item 2 of 2, but found \"3\""),
        ("1 9\n1 2\n3 4\n", "line 3: expected a solution or nothing after the header's 1 items, but found \"3 4\""),
        ("1 9\n1 -2\n", "line 2: a weight cannot be \"-2\": it is negative"),
        ("1 9\n1,5 2\n", "line 2: a value cannot be \"1,5\": write numbers without commas, and decimals with a point"),
        ("1\n0 1 2\n", "line 2: the file ends before the capacity"),
        ("1\n0 1 2\n1 3 4\n9\n", "line 3: expected the capacity after the header's 1 items, but found \"1 3 4\""),
        ("2\n0 1 2\n0 1 2\n9\n", "line 3: an earlier item has the same id"),
        ("1\n0 1 2\n9\n9\n", "line 4: expected the end of the file after the capacity, but found \"9\""),
    ]);
}

#[test]
fn three_sets_are_read() {
    reads("# a comment\n4 2\n1 2 3 # another\n4 2 1\n", &ThreeSets::new(4, vec![[1, 2, 3], [4, 2, 1]]).unwrap());
}

#[test]
fn broken_three_sets_are_refused() {
    refuses::<ThreeSets>(&[
        ("3 2\n1 2 3\n", "line 2: the file ends before set 2 of 2"),
        ("3 1\n1 2\n", "line 2: expected three elements, but found \"1 2\""),
        ("3 1\n0 1 2\n", "line 2: there is no element 0: they are numbered from 1 to 3"),
        ("3 1\n1 2 1\n", "line 2: the set 1 2 1 holds an element twice"),
        ("3 0\n1 2 3\n", "line 2: expected the end of the file after the header's 0 sets, but found \"1 2 3\""),
    ]);
}

#[test]
fn huge_counts_in_headers_cost_nothing() {
    let cnf: Cnf = "p cnf 4000000000 1\n-2147483648 0\n".parse().unwrap();
    assert_eq!(Theorem1::new(&cnf).setting().agents().len(), 3);
    let sets: ThreeSets = "4000000000 1\n1 2 3\n".parse().unwrap();
    assert_eq!(Theorem5::new(&sets).unwrap().setting().agents().len(), 0);
    assert_eq!("p cnf 1 4000000000\n".parse::<Cnf>().unwrap_err().line(), 1);
    assert_eq!("4000000000 5\n1 1\n".parse::<Knapsack>().unwrap_err().line(), 2);
}
