//! Random proofs, judged by brute force.

use concessions_proof::Error;
use concessions_proof::model::{Answer, Deal, Domain, Goal, Outcome, Rational, Ray, Setting, Verdict};
use seeds::Dice;

use super::random_setting::{self, deals};
use super::{claim, none, none_reaches, run, run_as};

/// Whether the lines hold as far as they go, and then whether they are a whole proof.
fn progress(setting: &Setting, answer: &Answer, lines: &[String]) -> Option<bool> {
    match run_as(3, setting, answer, &lines.join(";")) {
        Ok(()) => Some(true),
        Err(Error::Invalid { cause, .. }) if cause.contains("tree is missing") => Some(false),
        Err(_) => None,
    }
}

fn declarations(dice: &mut Dice, setting: &Setting) -> Vec<String> {
    let starts = |dice: &mut Dice, unit, count| -> String {
        let count = dice.within(0, count);
        (1..=count).filter(|_| !dice.one_in(4)).map(|x| format!(" {}", Rational::new(x, unit))).collect()
    };
    let wholes = setting.variables().filter(|&variable| setting.domain(variable) == Domain::Whole);
    let mut lines: Vec<_> = wholes.map(|variable| format!("p {}{}", variable.index(), starts(dice, 1, 4))).collect();
    let unit = dice.within(1, 2);
    lines.push(if dice.one_in(3) { "t 0".to_owned() } else { format!("T 0{}", starts(dice, unit, 6)) });
    let relations = setting.limits().map(|(_, limit, _)| limit.name()).chain(["under", "over"]);
    lines.extend(relations.filter(|_| !dice.one_in(4)).map(|relation| format!("a 0 {relation}")));
    // A first step tells a tree from eliminations.
    lines.push("w 0".to_owned());
    lines
}

fn step(dice: &mut Dice, rows: usize, quantities: usize) -> String {
    let (quantity, x, y) = (dice.below(quantities), dice.within(0, 3), dice.within(0, 3));
    match dice.below(12) {
        0..=6 => {
            let weights: String =
                (0..dice.below(3)).map(|_| format!(" {}:{}", dice.below(rows), dice.within(1, 3))).collect();
            format!("{} {}{weights}", if dice.one_in(2) { 'w' } else { 'c' }, dice.within(0, 2))
        }
        7 => format!("b {quantity} {x}"),
        8 => format!("d {quantity} {x} {y}"),
        9 => "r".to_owned(),
        10 if dice.one_in(3) => format!("g {} {quantity}", dice.within(-3, 8)),
        10 => format!("h {} {quantity}:{x}:{}:{}", dice.within(-3, 3), dice.within(-1, 1), dice.within(-3, 3)),
        _ => "s".to_owned(),
    }
}

/// A proof of `answer`, grown by keeping each random line that holds.
fn grow(dice: &mut Dice, setting: &Setting, answer: &Answer) -> Option<Vec<String>> {
    let mut attempts = (0..40).map(|_| declarations(dice, setting));
    let mut lines = attempts.find(|lines| progress(setting, answer, lines).is_some())?;
    let rows = 2 + lines.iter().filter(|line| line.starts_with('a')).count();
    for _ in 0..30 {
        lines.push(step(dice, rows, 4 + setting.issues().len()));
        match progress(setting, answer, &lines) {
            Some(true) => return Some(lines),
            Some(false) => {}
            None => _ = lines.pop(),
        }
    }
    None
}

#[test]
fn no_proof_of_a_false_claim_is_accepted() {
    let (mut dice, mut proved, mut false_claims) = (Dice::new(1), 0, 0);
    for _ in 0..seeds::scaled(400) {
        let setting = random_setting::setting(&mut dice);
        let deals = deals(&setting);
        let best = deals.iter().map(Deal::welfare).max().cloned().unwrap_or_default();
        let claims = [
            (none_reaches(&best + Rational::from(dice.within(1, 3))), true),
            (none_reaches(&best), deals.is_empty()),
            (none(Goal::Welfare), deals.is_empty()),
            (none(Goal::Feasible), deals.iter().all(|deal| deal.outcome().is_trivial(&setting))),
        ];
        let wrong = || claims.iter().filter(|(_, may_hold)| !may_hold).map(|(answer, _)| answer);
        false_claims += wrong().count();
        for (answer, _) in &claims {
            let Some(mut lines) = grow(&mut dice, &setting, answer) else { continue };
            proved += 1;
            // The proof itself comes first, and then copies with more and more lines changed.
            for _ in 0..4 {
                for answer in wrong() {
                    assert_ne!(progress(&setting, answer, &lines), Some(true), "{lines:?} {answer:?} {setting:?}");
                }
                let place = dice.below(lines.len());
                let other = declarations(&mut dice, &setting).into_iter().nth(place);
                lines[place] = other.unwrap_or_else(|| step(&mut dice, 4, 3));
            }
        }
    }
    assert!(proved > 200 && false_claims > 600, "only {proved} proofs, and {false_claims} false claims");
}

#[test]
fn a_direction_that_is_accepted_is_feasible_and_gains() {
    let (mut dice, mut accepted) = (Dice::new(1), 0);
    for _ in 0..seeds::scaled(4000) {
        let setting = random_setting::setting(&mut dice);
        let free = setting.variables().filter(|&variable| setting.max(variable).is_none());
        let direction: Vec<_> = free.map(|variable| (variable, Rational::new(dice.within(1, 4), 2))).collect();
        let has_wholes = direction.iter().any(|(variable, _)| setting.domain(*variable) == Domain::Whole);
        let line: String = direction.iter().map(|(variable, rate)| format!(" {}:{rate}", variable.index())).collect();
        let start = Outcome::zero(&setting);
        let at = |time: Rational| {
            let mut values = start.values().to_vec();
            direction.iter().for_each(|(variable, rate)| values[variable.index()] += rate * &time);
            Deal::new(&setting, Outcome::with_choices(&setting, values, start.choices().to_vec())?)
        };
        let Ok(from) = at(Rational::ZERO) else { continue };
        let answer = claim(Goal::Welfare, Verdict::Unbounded(Ray::new(from, direction.clone())));
        if run(&setting, &answer, &format!("u{line}")).is_ok() {
            accepted += 1;
            let mut times = (0..100).map(|k| Rational::new(k, if has_wholes { 1 } else { 12 }));
            assert!(times.all(|time| at(time).is_ok()), "{answer:?} {setting:?}");
            assert!(at(2000.into()).unwrap().welfare() > at(1000.into()).unwrap().welfare(), "{answer:?} {setting:?}");
        }
    }
    assert!(accepted > 40, "only {accepted} directions were accepted");
}
