#![no_main]

use std::sync::LazyLock;

use concessions_fuzz::accepted;
use concessions_model::{Answer, Deal, Setting, Submission};

static SETTING: LazyLock<Setting> = LazyLock::new(|| {
    let mut setting = Setting::builder();
    setting.agent("A").controls_up_to("x", 2).steps("x", [(1, -4)]).linear("y", [(1, 5)]);
    setting.agent("B").controls("y").steps("x", [(1, 9)]).linear("y", [(1, -6)]);
    setting.build().unwrap()
});

libfuzzer_sys::fuzz_target!(|text: &str| {
    match accepted(Submission::from_json(&SETTING, text)) {
        Some(Submission::Answer(answer)) => {
            assert!(answer.deal().is_none_or(|deal| deal.outcome().is_feasible(&SETTING)));
            let back = Answer::from_json(&SETTING, &answer.to_json(&SETTING)).unwrap();
            assert_eq!((back.goal, back.objective, back.verdict), (answer.goal, answer.objective, answer.verdict));
        }
        Some(Submission::Outcome(outcome)) => drop(accepted(Deal::new(&SETTING, outcome))),
        None => {}
    }
});
