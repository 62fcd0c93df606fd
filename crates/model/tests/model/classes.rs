use concessions_model::{Curve, OacArgument, Rational, Setting, TableRow};
use proptest::prelude::*;

use crate::{river, seeded};

/// One variable, with the same curve for its owner and for another agent.
fn shared_curve(curve: &Curve, max: Option<i32>) -> Setting {
    let mut builder = Setting::builder();
    builder.agent("owner").controls_with("x", max.map(Rational::from)).curve("x", curve.clone());
    builder.agent("other").curve("x", curve.clone());
    builder.build().unwrap()
}

fn curve() -> impl Strategy<Value = Curve> {
    let points = || prop::collection::btree_map(1..6, -3..4, 0..4);
    prop_oneof![
        points().prop_map(|points| Curve::steps(points).unwrap()),
        points().prop_map(|points| Curve::linear(points).unwrap()),
        (-4..5, -2..3).prop_map(|(a, b)| Curve::quadratic(a, b)),
    ]
}

proptest! {
    #![proptest_config(seeded(3000))]

    #[test]
    fn classes_agree_with_sampling(curve in curve(), max in prop::option::of(0..7)) {
        let setting = shared_curve(&curve, max);
        let values: Vec<_> = (0..=8 * max.unwrap_or(9)).map(|x| curve.value(&Rational::new(x, 8))).collect();
        let changes: Vec<_> = values.windows(2).map(|pair| &pair[1] - &pair[0]).collect();
        let class = setting.classify();
        for (property, sign) in [(class.concessions(), 1), (class.only_negative_externalities(), -1)] {
            prop_assert_eq!(property.is_err(), changes.iter().any(|change| change.signum() == sign));
            if let Err(witness) = property {
                let (from, to) = witness.between.unwrap();
                prop_assert_eq!((curve.value(&to) - curve.value(&from)).signum(), sign);
                prop_assert!(max.is_none_or(|max| to <= max.into()));
            }
        }
        let jumps = (1..=max.unwrap_or(9)).any(|x| curve.value(&x.into()) != curve.value_below(&x.into()));
        prop_assert_eq!(class.concave().is_ok(), !jumps && changes.is_sorted_by(|a, b| a >= b));
    }
}

#[test]
fn a_witness_reads_as_a_sentence() {
    let setting = shared_curve(&Curve::steps([(1, 5), (2, 4)]).unwrap(), None);
    let class = setting.classify();
    assert_eq!(class.only_negative_externalities().unwrap_err().to_string(), "other loses from x between 1 and 2");
    assert_eq!(class.concessions().unwrap_err().to_string(), "owner gains from its own x between 0 and 1");
    assert_eq!(class.table_rows(), []);
    assert_eq!(setting.oac_argument(), Some(OacArgument::Breakpoints));
}

#[test]
fn the_river_is_in_the_row_of_algorithm_1() {
    let river = river();
    assert_eq!(river.classify().table_rows()[0], TableRow::NegativeOneVariable);
    assert_eq!(river.classify().steps().unwrap_err().to_string(), "Mill's curve for track is not made of steps");
    assert_eq!(river.oac_argument(), None);
    assert!(river.candidates().is_none());
}
