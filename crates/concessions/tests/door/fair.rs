//! Fair goals, alternatives and fronts of finite settings, against a list of every outcome.

use std::collections::BTreeSet;

use concessions::reductions::generate::Family;
use concessions::{
    Answer, Bound, Deal, Error, FrontKind, Goal, Method, Objective, Options, Plan, Rational, Setting, Stop, Verdict,
    proof,
};
use seeds::Dice;

use crate::tables::Tables;

struct Case {
    seed: u64,
    setting: Setting,
    /// The gains of all agents, in each feasible outcome.
    deals: Vec<Vec<i64>>,
    weights: Vec<i64>,
    options: Options,
}

/// Every third has a further variable that only costs, with too many values to list. So it takes the general methods.
fn cases(count: u64) -> impl Iterator<Item = Case> {
    (0..seeds::scaled(count)).map(|seed| {
        let mut dice = Dice::new(seed);
        let tables = Tables::draw_with_ties(&mut dice);
        let mut builder = tables.builder();
        if seed % 3 == 2 {
            builder.agent("a0").controls_up_to("waste", 1_000_000).whole("waste").linear("waste", [(1, -1000)]);
        }
        let setting = builder.build().unwrap();
        let is_weighted = dice.one_in(3);
        let weights: Vec<_> = setting.agents().map(|_| if is_weighted { dice.within(0, 2) } else { 1 }).collect();
        let named = setting.agents().map(|agent| setting.agent_name(agent)).zip(weights.iter().copied());
        let options = Options::default().with_objective(Objective::weighted(&setting, named).unwrap()).with_threads(1);
        Case { seed, deals: tables.feasible_gains(), setting, weights, options }
    })
}

impl Case {
    fn gains(&self, deal: &Deal) -> Vec<i64> {
        self.setting.agents().map(|agent| deal.gain(&self.setting, agent).to_i64().unwrap()).collect()
    }

    fn of_parties(&self, gains: &[i64]) -> Vec<i64> {
        let parties = self.setting.agents().filter(|&agent| self.setting.has_veto(agent));
        parties.map(|agent| gains[agent.index()]).collect()
    }

    fn value(&self, gains: &[i64]) -> i64 {
        gains.iter().zip(&self.weights).map(|(gain, weight)| gain * weight).sum()
    }

    /// What `goal` maximises, in the order in which it matters.
    fn key(&self, goal: &Goal, gains: &[i64]) -> Vec<Rational> {
        let parties = self.of_parties(gains);
        let sorted = |mut amounts: Vec<Rational>| {
            amounts.sort();
            amounts
        };
        let least_first = sorted(parties.iter().map(|&gain| gain.into()).collect());
        match goal {
            Goal::Nash => {
                let positive = parties.iter().filter(|&&gain| gain > 0);
                vec![positive.clone().count().into(), positive.product::<i64>().into()]
            }
            Goal::KalaiSmorodinsky => {
                let greatest = |party: usize| self.deals.iter().map(|deal| self.of_parties(deal)[party]).max().unwrap();
                let counted = (0..parties.len()).filter(|&party| greatest(party) > 0);
                sorted(counted.map(|party| Rational::new(parties[party], greatest(party))).collect())
            }
            Goal::Leximin => least_first,
            _ => std::iter::once(self.value(gains).into()).chain(least_first).collect(),
        }
    }

    fn solve(&self, goal: &Goal, stop: Stop) -> Answer {
        let mut options = self.options.clone().with_stop(stop);
        if goal.is_fair() {
            options.objective = Objective::default();
        }
        // A method that is asked for is used, where otherwise so short a front would be listed.
        let plan = if self.seed.is_multiple_of(4) {
            Plan::new(&self.setting, goal)
        } else {
            Plan::with_method(&self.setting, goal, Method::Exact)
        };
        let answer = plan.unwrap().solve(&options);
        let answer = answer.unwrap_or_else(|error| panic!("seed {}: {error}\n{:?}", self.seed, self.setting));
        let read = Answer::from_json(&self.setting, &answer.to_json(&self.setting)).unwrap();
        assert_eq!((&read.goal, &read.verdict, &read.greatest_gains), (goal, &answer.verdict, &answer.greatest_gains));
        answer
    }

    /// Holds `goal` to brute force, and says whether several ways to share the gains tie for it.
    fn check(&self, goal: &Goal) -> bool {
        let (answer, context) = (self.solve(goal, Stop::default()), format!("seed {}\n{:?}", self.seed, self.setting));
        let best = self.deals.iter().map(|gains| self.key(goal, gains)).max();
        assert_eq!(answer.verdict.status(), if best.is_some() { "optimal" } else { "none" }, "{context}");
        let found = answer.deal().map(|deal| self.gains(deal));
        assert_eq!(found.as_ref().map(|gains| self.key(goal, gains)), best, "{context}");
        let tied = self.deals.iter().filter(|gains| Some(self.key(goal, gains)) == best);
        if let Some(found) = found.filter(|_| goal.is_fair() && !self.of_parties(&self.deals[0]).is_empty()) {
            let alike = self.deals.iter().filter(|gains| self.of_parties(gains) == self.of_parties(&found));
            assert_eq!(alike.map(|gains| gains.iter().sum::<i64>()).max(), Some(found.iter().sum()), "{context}");
        }
        tied.map(|gains| self.of_parties(gains)).collect::<BTreeSet<_>>().len() > 1
    }
}

const GOALS: [Goal; 4] = [Goal::Nash, Goal::Leximin, Goal::KalaiSmorodinsky, Goal::WelfareThenLeximin];

#[test]
fn the_nash_deal_agrees_with_brute_force() {
    let (mut ties, mut with_idlers) = (0, 0);
    for case in cases(900) {
        ties += usize::from(case.check(&Goal::Nash));
        let gainers = case.deals.iter().map(|gains| case.key(&Goal::Nash, gains)[0].to_i64().unwrap()).max();
        let can_gain = |party: &usize| case.deals.iter().any(|gains| case.of_parties(gains)[*party] > 0);
        let hopeful = |gains: &Vec<i64>| (0..case.of_parties(gains).len()).filter(can_gain).count() as i64;
        with_idlers += usize::from(gainers < case.deals.first().map(hopeful));
    }
    assert!(ties > 10 && with_idlers > 10, "{ties} ties, and {with_idlers} where not all can gain at once");
}

#[test]
fn the_goals_of_leximin_agree_with_brute_force() {
    for goal in &GOALS[1..] {
        let ties = cases(600).filter(|case| case.check(goal)).count();
        assert!(ties > 3, "{ties} ties for {goal:?}");
    }
}

#[test]
fn leximin_is_proven_and_no_worse_deal_is() {
    let (mut parts, mut late_losers) = (0, 0);
    for (case, goal) in cases(240).zip([Goal::Leximin, Goal::WelfareThenLeximin].iter().cycle()) {
        let (setting, mut text) = (&case.setting, Vec::new());
        let options = if goal.is_fair() { Options::default() } else { case.options.clone() };
        let answer = match Plan::new(setting, goal).unwrap().solve_with_proof(&options, &mut text) {
            Err(Error::NoProof(_)) if setting.classify().piecewise_linear().is_err() => continue,
            answer => answer.unwrap(),
        };
        proof::check(setting, &answer, &text[..]).unwrap_or_else(|error| panic!("seed {}: {error}", case.seed));
        let last = String::from_utf8_lossy(&text).rfind("concessions-proof").unwrap();
        assert!(proof::check(setting, &answer, &text[..last]).is_err());
        parts += usize::from(last > 0);

        // The claims that would make another deal the best are true only if it is as good.
        let Ok(others) = Plan::new(setting, &Goal::Welfare).unwrap().top(6, &case.options) else { continue };
        for other in others.alternatives.iter().flatten() {
            let mut claim = answer.clone();
            claim.verdict = Verdict::Optimal(other.clone());
            let [best, theirs] = [answer.deal().unwrap(), other].map(|deal| case.key(goal, &case.gains(deal)));
            let holds = |stage: proof::ranks::Stage| {
                let options = Options::default().with_objective(stage.objective);
                concessions::solve(&stage.setting, &Goal::Welfare, &options).unwrap().value() == Some(stage.most)
            };
            if goal.is_fair() || best[0] == theirs[0] {
                assert_eq!(
                    proof::ranks::stages(setting, &claim, other).map(Result::unwrap).all(holds),
                    best == theirs,
                    "seed {}",
                    case.seed
                );
                late_losers += usize::from(best != theirs && best[0] == theirs[0]);
            }
            assert!(best == theirs || proof::check(setting, &claim, &text[..]).is_err(), "seed {}", case.seed);
        }
    }
    assert!(parts > 50 && late_losers > 10, "{parts} sequences, and {late_losers} deals that lose at a later level");
}

#[test]
fn what_a_stopped_run_calls_proven_is_true() {
    let mut claims = 0;
    for (case, goal) in
        cases(400).zip(GOALS.iter().flat_map(|goal| [goal; 5]).cycle()).filter(|(case, _)| !case.deals.is_empty())
    {
        let best = case.deals.iter().map(|gains| case.key(goal, gains)).max().unwrap();
        let best = &best[usize::from(*goal == Goal::WelfareThenLeximin)..];
        for polls in [0, 3, 10, 30, 100] {
            let answer = case.solve(goal, crate::after_polls(polls));
            let key = answer.deal().map(|deal| case.key(goal, &case.gains(deal)));
            let reached = key.as_ref().map(|key| &key[key.len() - best.len()..]);
            match answer.verdict.bound() {
                Some(Bound::Product { gainers, most, .. }) => {
                    assert!(best[0] == (*gainers).into() && most.iter().all(|most| *most >= best[1]), "{}", case.seed);
                }
                Some(Bound::Ranked { settled, next, .. }) => {
                    assert_eq!(
                        reached.map_or(&[][..], |reached| &reached[..*settled]),
                        &best[..*settled],
                        "{}",
                        case.seed
                    );
                    assert!(next.iter().all(|next| *next >= best[*settled]), "{}", case.seed);
                }
                Some(_) => continue,
                None => assert_eq!(reached, Some(best), "{}", case.seed),
            }
            claims += usize::from(answer.verdict.status() == "stopped");
        }
    }
    assert!(claims > 50, "{claims}");
}

#[test]
fn alternatives_agree_with_brute_force() {
    for case in cases(600).filter(|case| case.seed % 3 != 2) {
        let count = [1, 2, 5, 100][case.seed as usize % 4];
        let answer = Plan::new(&case.setting, &Goal::Welfare).unwrap().top(count, &case.options).unwrap();
        let distinct: BTreeSet<_> = case.deals.iter().collect();
        let mut values: Vec<_> = distinct.iter().map(|gains| case.value(gains)).collect();
        values.sort_by(|a, b| b.cmp(a));
        values.truncate(count);
        let listed: Vec<_> = answer.alternatives.iter().flatten().map(|deal| case.gains(deal)).collect();
        assert_eq!(listed.iter().map(|gains| case.value(gains)).collect::<Vec<_>>(), values, "seed {}", case.seed);
        assert_eq!(listed.iter().collect::<BTreeSet<_>>().len(), listed.len());
        assert_eq!(answer.verdict.status(), if values.is_empty() { "none" } else { "optimal" }, "seed {}", case.seed);
        let read = Answer::from_json(&case.setting, &answer.to_json(&case.setting)).unwrap();
        assert_eq!(read.alternatives, answer.alternatives);
    }
}

#[test]
fn fronts_agree_with_brute_force() {
    for case in cases(900) {
        let all: BTreeSet<_> = case.deals.iter().map(|gains| case.of_parties(gains)).collect();
        let dominates = |a: &Vec<i64>, b: &Vec<i64>| a != b && a.iter().zip(b).all(|(a, b)| a >= b);
        let points: Vec<_> =
            all.iter().rev().filter(|point| !all.iter().any(|other| dominates(other, point))).collect();
        let front = concessions::front(&case.setting, None, &case.options).unwrap();
        let found: Vec<_> = front.deals.iter().map(|deal| case.of_parties(&case.gains(deal))).collect();
        assert_eq!(found.iter().collect::<Vec<_>>(), points, "seed {}\n{:?}", case.seed, case.setting);
        assert!(front.is_complete() && front.is_exact && front.kind == FrontKind::Points, "seed {}", case.seed);
        for (deal, point) in front.deals.iter().zip(&found) {
            let alike = case.deals.iter().filter(|gains| case.of_parties(gains) == *point);
            let most = alike.map(|gains| gains.iter().sum::<i64>()).max();
            assert_eq!(most, Some(case.gains(deal).iter().sum()), "seed {}", case.seed);
        }
        let cut = concessions::front(&case.setting, Some(2), &case.options).unwrap();
        assert_eq!((cut.deals.len(), cut.is_complete()), (points.len().min(2), points.len() <= 2));
        assert!(cut.deals.iter().all(|deal| found.contains(&case.of_parties(&case.gains(deal)))));
    }
}

#[test]
fn a_tie_is_reported_just_where_there_is_one() {
    for case in cases(300).filter(|case| case.setting.classify().piecewise_linear().is_ok() && !case.deals.is_empty()) {
        let best = case.deals.iter().map(|gains| gains.iter().sum::<i64>()).max();
        let tied: BTreeSet<_> = case.deals.iter().filter(|gains| Some(gains.iter().sum()) == best).collect();
        let explanation = concessions::explain(&case.setting, &case.options).unwrap();
        assert_eq!(explanation.tie.is_some(), tied.len() > 1, "seed {}", case.seed);
        assert!(explanation.tie.iter().all(|deal| tied.contains(&case.gains(deal))));
    }
}

/// There are 2^40 ways to hand out the coins, but only 41 things that the two can end with.
#[test]
fn outcomes_that_end_alike_are_not_listed_one_by_one() {
    let mut coins = Setting::builder();
    for coin in (0..40).map(|coin| format!("coin {coin}")) {
        coins.issue(&coin, ["A", "B"]);
        coins.agent("A").options(&coin, [("A", 3)]);
        coins.agent("B").reserve(8).options(&coin, [("B", 2)]);
    }
    let (coins, options) = (coins.build().unwrap(), Options::default());
    let answer = Plan::new(&coins, &Goal::Welfare).unwrap().top(3, &options).unwrap();
    let welfares: Vec<_> = answer.alternatives.unwrap().iter().map(|deal| deal.welfare().to_i64().unwrap()).collect();
    assert_eq!(welfares, [116, 115, 114]);
    assert_eq!(concessions::front(&coins, None, &options).unwrap().deals.len(), 37);
    let searched = |goal| Plan::with_method(&coins, &goal, Method::Exact).unwrap().solve(&options).unwrap();
    let utilities = |goal| searched(goal).deal().unwrap().utilities().to_vec();
    assert_eq!(utilities(Goal::Nash), [54, 44].map(Rational::from));
    assert_eq!(utilities(Goal::Leximin), [45, 50].map(Rational::from));
}

#[test]
fn questions_that_make_no_sense_are_refused() {
    let line = crate::setting(r#"(name: "A", controls: [(name: "a")], utility: {"a": Linear([(1, 1)])})"#);
    let options = Options::default();
    let plan = |goal| Plan::new(&line, &goal).unwrap();
    assert!(matches!(plan(Goal::Welfare).top(2, &options), Err(Error::Continuum(name)) if name == "a"));
    assert!(matches!(plan(Goal::Nash).top(2, &options), Err(Error::NoAlternatives)));
    assert!(matches!(plan(Goal::KalaiSmorodinsky).solve(&options), Err(Error::EndlessGain(name)) if name == "A"));
    assert!(matches!(concessions::front(&line, None, &options), Err(Error::NeedsMax(name)) if name == "a"));
    assert!(matches!(plan(Goal::Nash).solve_with_proof(&options, &mut Vec::new()), Err(Error::NoProofOfGoal(_))));
    let rough = options.clone().with_gap(Rational::new(1, 10));
    assert!(matches!(plan(Goal::Leximin).solve_with_proof(&rough, &mut Vec::new()), Err(Error::NoProofOfGoal(_))));
    assert!(matches!(plan(Goal::Leximin).solve_with_proof(&options, &mut Vec::new()), Err(Error::Unproven(_))));
    let weighted = options.clone().with_objective(Objective::weighted(&line, [("A", 2)]).unwrap());
    assert!(matches!(plan(Goal::Leximin).solve(&weighted), Err(Error::Weights("leximin"))));
    for goal in [Goal::Nash, Goal::Leximin] {
        assert_eq!(plan(goal).solve(&options).unwrap().verdict.status(), "unbounded");
    }
}

/// The best welfare takes few polls, and a fair goal many.
#[test]
fn a_stopped_goal_is_as_fair_as_the_best_welfare() {
    let talks = Family::Talks.generate(8, 30, 1).unwrap();
    let run = |goal: &Goal, polls: u64| {
        let options = Options::default().with_threads(1).with_stop(seeds::after_polls(polls));
        concessions::solve(&talks, goal, &options).unwrap()
    };
    let is_stopped = |answer: &Answer| matches!(answer.verdict, Verdict::Stopped(..));
    let polls = (0..).map(|bits| 1 << bits).find(|&polls| !is_stopped(&run(&Goal::Welfare, polls))).unwrap();
    let gains = |answer: &Answer| {
        let deal = answer.deal().unwrap();
        let mut gains: Vec<_> = talks.parties().iter().map(|&party| deal.gain(&talks, party)).collect();
        gains.sort();
        gains
    };
    let efficient = gains(&run(&Goal::Welfare, polls));
    let plan = Plan::with_method(&talks, &Goal::Leximin, Method::Exact).unwrap();
    let fair = plan.solve(&Options::default().with_threads(1).with_stop(seeds::after_polls(polls))).unwrap();
    assert!(is_stopped(&fair) && gains(&fair) >= efficient, "{fair:?}");
}
