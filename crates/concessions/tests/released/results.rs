//! The questions that a release answered, asked again.
//!
//! Scripts read these results, so each keeps its fields, and each figure that the setting determines. What a solver
//! chooses is free to change: the method, one of several tied deals, and the digits of a deal that is within a gap.

use std::fs;
use std::mem::discriminant;

use concessions::incentives::{self, Sharing};
use concessions::{Answer, Error, Goal, Options, Plan, Rational, Setting, Verdict};
use serde_json::Value;

use crate::files::{RELEASES, answer, json, released};

/// How much of a result must be as it was released.
#[derive(Clone, Copy, PartialEq)]
enum Kept {
    /// Its fields, each with a value of the same type.
    Fields,
    /// Their values as well.
    Figures,
}

impl Kept {
    /// The settings were made to have no ties but those that a result names.
    fn of(text: &str) -> Self {
        let is_chosen = |status| text.contains(&format!(r#""status": "{status}""#));
        let has_choice = ["within_gap", "stopped", "unattained", "unbounded", "unproven"].into_iter().any(is_chosen);
        if has_choice || text.contains(r#""tie":"#) { Self::Fields } else { Self::Figures }
    }
}

/// `now` may have more fields than were `released`.
fn assert_keeps(now: &Value, released: &Value, kept: Kept, place: &str) {
    match (now, released) {
        (Value::Object(_), Value::Object(fields)) => {
            // Only one method gives duals.
            for (name, field) in fields.iter().filter(|(name, _)| *name != "duals") {
                let now = now.get(name).unwrap_or_else(|| panic!("{place} has lost {name}"));
                let place = format!("{place}, {name}");
                match name.as_str() {
                    "stats" => assert!(now["seconds"].is_number(), "{place}"),
                    "method" | "reason" => assert_keeps(now, field, Kept::Fields, &place),
                    _ => assert_keeps(now, field, kept, &place),
                }
            }
        }
        (Value::Array(now), Value::Array(items)) if now.len() == items.len() || kept == Kept::Fields => {
            now.iter().zip(items).for_each(|(now, item)| assert_keeps(now, item, kept, place));
        }
        _ if kept == Kept::Figures => assert_eq!(now, released, "{place}"),
        _ => assert!(released.is_null() || discriminant(now) == discriminant(released), "{place} is now {now}"),
    }
}

/// Compares each file whose name holds `part` with the JSON that `ask` gives for it. `counts` has how many files of
/// each release keep their figures, and how many only their fields.
fn check(part: &str, counts: [[usize; 2]; 2], ask: fn(&Setting, &Value) -> String) {
    for (release, expected) in RELEASES.into_iter().zip(counts) {
        let mut seen = Vec::new();
        for (path, setting) in released(release, part) {
            let text = fs::read_to_string(&path).unwrap();
            let (written, kept) = (json(&text), Kept::of(&text));
            assert_keeps(&json(&ask(&setting, &written)), &written, kept, &path.to_string_lossy());
            seen.push(kept);
        }
        let count = |kept| seen.iter().filter(|&&other| other == kept).count();
        assert_eq!([count(Kept::Figures), count(Kept::Fields)], expected, "{release}");
    }
}

fn sharing(written: &Value) -> Sharing {
    if written["transfers"] == true { Sharing::Transfers } else { Sharing::None }
}

#[test]
fn explanations_keep_their_fields_and_figures() {
    check("explanation.json", [[2, 2], [8, 4]], |setting, written| {
        // The answers within an explanation can be saved and verified like any other.
        let read = |field: &str| Answer::from_json(setting, &written[field].to_string()).unwrap();
        for field in ["efficient", "maximal"].into_iter().filter(|field| !written[field].is_null()) {
            read(field);
        }
        let best = read("best");
        match concessions::explain_for(setting, &best.goal, &Options::default().with_objective(best.objective)) {
            Err(Error::Impasse(impasse)) => impasse.to_json(setting),
            explanation => explanation.unwrap().to_json(setting),
        }
    });
}

#[test]
fn fronts_keep_their_fields_and_figures() {
    check("front.json", [[0, 0], [2, 1]], |setting, written| {
        let limit = (written["kind"] == "sample").then(|| written["deals"].as_array().unwrap().len());
        concessions::front(setting, limit, &Options::default()).unwrap().to_json(setting)
    });
}

#[test]
fn payments_keep_their_fields_and_figures() {
    check("payments.json", [[0, 0], [4, 1]], |setting, _| {
        concessions::payments(setting, &Options::default()).unwrap().to_json(setting)
    });
}

#[test]
fn lists_of_clubs_keep_their_fields_and_figures() {
    check("clubs.json", [[0, 0], [4, 0]], |setting, written| {
        concessions::clubs(setting, sharing(written), &Options::default()).unwrap().to_json(setting)
    });
}

#[test]
fn examined_clubs_keep_their_fields_and_figures() {
    check("club.json", [[0, 0], [2, 0]], |setting, written| {
        let names = written["club"]["members"].as_array().unwrap();
        let members: Vec<_> = names.iter().map(|name| setting.agent(name.as_str().unwrap()).unwrap()).collect();
        incentives::examine(setting, &members, sharing(written), &Options::default()).unwrap().to_json(setting)
    });
}

/// The figures of an exact answer that are the same whichever tied deal it has.
fn determined(setting: &Setting, answer: &Answer) -> Vec<Rational> {
    match (&answer.verdict, &answer.alternatives) {
        (_, Some(deals)) => deals.iter().map(|deal| answer.objective.value(deal)).collect(),
        (Verdict::Maximal(deal), _) => deal.utilities().to_vec(),
        (Verdict::Optimal(deal), _) if answer.goal != Goal::Welfare => {
            let mut gains: Vec<_> = setting.parties().into_iter().map(|party| deal.gain(setting, party)).collect();
            gains.sort();
            gains.extend(answer.greatest_gains.iter().flatten().map(|(_, gain)| gain.clone()));
            gains
        }
        (Verdict::Optimal(_) | Verdict::Unattained(..), _) => Vec::from_iter(answer.bound()),
        _ => Vec::new(),
    }
}

/// A stored setting still means what it did, and so does each goal.
#[test]
fn answers_agree_with_those_that_were_released() {
    for (path, setting) in RELEASES.into_iter().flat_map(|release| released(release, ".answer.json")) {
        let (before, place) = (answer(&setting, &path), path.display());
        let plan = || Plan::new(&setting, &before.goal).unwrap();
        let options = Options::default().with_objective(before.objective.clone());
        match before.verdict {
            Verdict::WithinGap(..) if before.goal == Goal::Welfare => {
                // The best welfare lies between the deal and the bound of both.
                let now = plan().solve(&options.with_gap(Rational::new(1, 100))).unwrap();
                assert!(now.value().unwrap() <= before.bound().unwrap(), "{place}");
                assert!(before.value().unwrap() <= now.bound().unwrap(), "{place}");
            }
            Verdict::WithinGap(..) | Verdict::Stopped(..) => {}
            _ => {
                let now = match &before.alternatives {
                    Some(deals) => plan().top(deals.len(), &options).unwrap(),
                    None => plan().solve(&options).unwrap(),
                };
                assert_eq!(now.verdict.status(), before.verdict.status(), "{place}");
                assert_eq!(determined(&setting, &now), determined(&setting, &before), "{place}");
            }
        }
    }
}
