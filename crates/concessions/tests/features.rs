//! Every kind of curve is solved with or without the feature `highs`.

use concessions::{Goal, Options, Rational, Setting};

#[test]
fn lines_and_parabolas_need_no_highs() {
    let solve = |gain: &str, cost: &str, goal: Goal| {
        let setting = Setting::from_ron(&format!(
            r#"Setting(version: 1, agents: [
                (name: "A", controls: [(name: "a", max: 4)], utility: {{"a": {cost}, "b": {gain}}}),
                (name: "B", controls: [(name: "b", max: 4)], utility: {{"b": {cost}, "a": {gain}}})])"#
        ));
        concessions::solve(&setting.unwrap(), &goal, &Options::default()).unwrap().value().unwrap()
    };
    let line = "Linear([(1, -1)])";
    for goal in [Goal::Welfare, Goal::Leximin, Goal::Nash] {
        assert_eq!(solve("Steps([(1, 3)])", "Steps([(1, -1)])", goal.clone()), 4.into());
        assert_eq!(solve("Linear([(2, 6), (3, 6)])", line, goal.clone()), 8.into());
        assert_eq!(solve("Steps([(3, 8)])", line, goal.clone()), 10.into());
        let error = solve("Quadratic(5, -1)", line, goal) - Rational::from(8);
        assert!(error.abs() < Rational::new(1, 1000));
    }
}
