//! Where Algorithm 1 applies too, the two methods agree.

use concessions_lp::model::{Goal, Objective, Options, Setting};
use proptest::collection::vec;
use proptest::prelude::*;

const AGENTS: usize = 4;

/// Everybody has one variable, with rising costs for itself and falling gains for the others.
fn concessions() -> impl Strategy<Value = Setting> {
    let variable = (1..=4, vec(1..=5i32, 2), vec(vec(0..=2i32, 2), AGENTS));
    vec(variable, AGENTS).prop_map(|variables| {
        let mut setting = Setting::builder();
        for (owner, (max, costs, gains)) in variables.into_iter().enumerate() {
            let name = format!("x{owner}");
            setting.agent(format!("a{owner}")).controls_up_to(&name, max);
            for (agent, gains) in gains.into_iter().enumerate() {
                let slopes = if agent == owner { [-costs[0], -costs[1]] } else { [gains[0], gains[1]] };
                let points = [(1, slopes[0].max(slopes[1])), (2, slopes[0] + slopes[1])];
                setting.agent(format!("a{agent}")).linear(&name, points);
            }
            setting.agent("observer").linear(&name, [(1, 1)]);
        }
        setting.build().unwrap()
    })
}

proptest! {
    #![proptest_config(crate::seeded(500))]

    /// The maximal outcome is the one deal with the highest sum of values, which is the observer's utility.
    #[test]
    fn the_maximal_outcome_is_the_best_for_the_sum_of_the_variables(setting in concessions()) {
        let fixpoint = |goal| concessions_fixpoint::solve(&setting, &goal, &Options::default()).unwrap();
        let observer = Objective::weighted(&setting, (0..AGENTS).map(|agent| (format!("a{agent}"), 0))).unwrap();
        let best = concessions_lp::solve(&setting, &Goal::Welfare, &Options::default().with_objective(observer));
        assert_eq!(best.unwrap().deal(), fixpoint(Goal::Maximal).deal());
        assert_eq!(crate::solve(&setting, Goal::Feasible).verdict.status(), fixpoint(Goal::Feasible).verdict.status());
    }
}
