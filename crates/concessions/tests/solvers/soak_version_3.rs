//! Settings of version 3: small ones against a list of their outcomes, and concave ones against their stocks written out.

use std::collections::{BTreeMap, BTreeSet};
use std::panic::{AssertUnwindSafe, catch_unwind};

use concessions::model::{Curve, ReadOptions};
use concessions::{Answer, Condition, Deal, Error, Goal, Method, Options, Plan, Rational, Setting, Verdict, proof};
use seeds::Dice;
use seeds::world::{Point, World};

use crate::workers::{DEFAULT_SEEDS, seeds};

struct Case {
    world: World,
    setting: Setting,
    /// Every feasible outcome.
    deals: Vec<Point>,
    options: Options,
}

/// These are always tried.
const RARE_SEEDS: [u64; 2] = [
    // Reduced costs leave a variable no stretch just before a restart.
    6_035_004, // The bound of the tree over ranges stays exactly at the target.
    7_039_081,
];

/// Runs `check` on two seeds for each of the soak's, and gives how often it saw what.
fn for_seeds(every: usize, check: impl Fn(&mut Dice) -> Vec<&'static str>) -> BTreeMap<&'static str, usize> {
    let (mut sights, mut faults) = (BTreeMap::new(), Vec::new());
    for seed in seeds().step_by(every).chain(RARE_SEEDS).flat_map(|seed| [2 * seed, 2 * seed + 1]) {
        match catch_unwind(AssertUnwindSafe(|| check(&mut Dice::new(seed)))) {
            Ok(seen) => seen.into_iter().for_each(|sight| *sights.entry(sight).or_default() += 1),
            Err(_) => faults.push(seed / 2),
        }
        assert!(faults.len() < 5, "disagreements at the seeds {faults:?}, and perhaps more");
    }
    assert!(faults.is_empty(), "disagreements at the seeds {faults:?}: `cargo xtask soak 1 SEED` repeats one");
    sights
}

fn for_worlds(
    every: usize,
    draw: fn(&mut Dice) -> World,
    expected: &[&str],
    check: impl Fn(&Case) -> Vec<&'static str>,
) {
    let sights = for_seeds(every, |dice| {
        let world = draw(dice);
        let deals = world.points().into_iter().filter(|point| world.is_feasible(point)).collect();
        let case = Case { setting: world.setting(), deals, world, options: Options::default().with_threads(1) };
        catch_unwind(AssertUnwindSafe(|| check(&case))).unwrap_or_else(|_| panic!("in {}", case.setting.to_ron()))
    });
    for sight in expected.iter().filter(|_| seeds() == DEFAULT_SEEDS) {
        assert!(sights.get(sight).is_some_and(|&count| count >= 5), "{sight} is rare: {sights:?}");
    }
}

impl Case {
    /// The outcome of `deal`, after checking all that it states.
    fn point(&self, deal: &Deal) -> Point {
        let point = Point::of(deal.outcome());
        let exact = |figures: Vec<i64>| figures.into_iter().map(Rational::from).collect::<Vec<_>>();
        assert!(self.deals.contains(&point), "{point:?} is no deal");
        assert_eq!(deal.utilities(), exact(self.world.utilities(&point)));
        assert_eq!(deal.totals(), exact(self.world.totals_at(&point)));
        let gains = self.world.gains(&point);
        let outvoted: Vec<_> = self.world.parties().into_iter().filter(|&party| gains[party] < 0).collect();
        assert_eq!(deal.outvoted(&self.setting).iter().map(|agent| agent.index()).collect::<Vec<_>>(), outvoted);
        point
    }

    fn welfare(&self, point: &Point) -> i64 {
        self.world.utilities(point).iter().sum()
    }

    fn party_gains(&self, point: &Point) -> Vec<i64> {
        let gains = self.world.gains(point);
        self.world.parties().into_iter().map(|party| gains[party]).collect()
    }

    /// A parabola on a total may leave a gap, which is too narrow to hide a whole number.
    fn status(&self, answer: &Answer) -> &'static str {
        let is_curved = self.setting.classify().piecewise_linear().is_err();
        if is_curved && matches!(answer.verdict, Verdict::WithinGap(..)) { "optimal" } else { answer.verdict.status() }
    }

    /// Solves `plan` with a proof too, unless the setting has a curve that proofs do not cover.
    fn solve(&self, plan: &Plan, is_provable: bool, seen: &mut Vec<&'static str>) -> Answer {
        let answer = plan.solve(&self.options).unwrap();
        let saved = Answer::from_json(&self.setting, &answer.to_json(&self.setting)).unwrap();
        assert_eq!(saved.verdict, answer.verdict);
        let mut text = Vec::new();
        match is_provable.then(|| plan.solve_with_proof(&self.options, &mut text)) {
            None => {}
            Some(Err(Error::NoProof(_))) if self.setting.classify().piecewise_linear().is_err() => {}
            Some(proven) => {
                let proven = proven.unwrap();
                assert_eq!(self.status(&proven), self.status(&answer));
                proof::check(&self.setting, &proven, &text[..]).unwrap();
                seen.push("a proof");
            }
        }
        seen.push(answer.verdict.status());
        answer
    }

    /// What `goal` maximises, in the order in which it matters.
    fn key(&self, goal: &Goal, point: &Point, greatest: &[i64]) -> Vec<Rational> {
        let gains = self.party_gains(point);
        let sorted = |mut amounts: Vec<Rational>| {
            amounts.sort();
            amounts
        };
        let least_first = sorted(gains.iter().map(|&gain| gain.into()).collect());
        let positive = gains.iter().filter(|&&gain| gain > 0);
        let shares = gains.iter().zip(greatest).filter(|(_, most)| **most > 0);
        match goal {
            Goal::Nash => vec![positive.clone().count().into(), positive.product::<i64>().into()],
            Goal::KalaiSmorodinsky => sorted(shares.map(|(&gain, &most)| Rational::new(gain, most)).collect()),
            Goal::Leximin => least_first,
            _ => std::iter::once(self.welfare(point).into()).chain(least_first).collect(),
        }
    }
}

#[test]
fn the_papers_goals_agree() {
    for_worlds(1, World::draw, &["optimal", "found", "none", "a proof", "outvoted"], |case| {
        let mut seen = Vec::new();
        let mut solve = |goal| case.solve(&Plan::new(&case.setting, &goal).unwrap(), true, &mut seen);
        let best = case.deals.iter().map(|point| case.welfare(point)).max();
        let answer = solve(Goal::Welfare);
        assert_eq!(case.status(&answer), if best.is_some() { "optimal" } else { "none" });
        assert_eq!(answer.deal().map(|deal| case.welfare(&case.point(deal))), best);
        for (target, is_met) in best.into_iter().flat_map(|best| [(best, true), (best + 1, false)]) {
            let status = solve(Goal::AtLeast(target.into())).verdict.status();
            assert_eq!(status, if is_met { "found" } else { "none" });
        }
        let unchanged = case.world.no_deal().map(|baseline| case.world.utilities(&baseline));
        match solve(Goal::Feasible).deal() {
            Some(deal) => assert!(Some(case.point(deal)) != case.world.no_deal()),
            None => assert!(case.deals.iter().all(|point| Some(case.world.utilities(point)) == unchanged)),
        }
        seen.extend(answer.deal().filter(|deal| !deal.outvoted(&case.setting).is_empty()).map(|_| "outvoted"));
        seen
    });
}

#[test]
fn fair_goals_agree() {
    for_worlds(12, World::draw, &["optimal", "none", "a proof"], |case| {
        let most = |party: usize| case.deals.iter().map(|point| case.party_gains(point)[party]).max().unwrap_or(0);
        let greatest: Vec<_> = (0..case.world.parties().len()).map(most).collect();
        let mut seen = Vec::new();
        for goal in [Goal::Nash, Goal::Leximin, Goal::KalaiSmorodinsky, Goal::WelfareThenLeximin] {
            let best = case.deals.iter().map(|point| case.key(&goal, point, &greatest)).max();
            // A method that is asked for is used, where otherwise so short a front would be listed.
            let searched = Plan::with_method(&case.setting, &goal, Method::Exact);
            for (plan, is_first) in [(Plan::new(&case.setting, &goal), true), (searched, false)] {
                let is_provable = is_first && matches!(goal, Goal::Leximin | Goal::WelfareThenLeximin);
                let answer = case.solve(&plan.unwrap(), is_provable, &mut seen);
                assert_eq!(answer.verdict.status(), if best.is_some() { "optimal" } else { "none" }, "{goal:?}");
                assert_eq!(answer.deal().map(|deal| case.key(&goal, &case.point(deal), &greatest)), best, "{goal:?}");
            }
        }
        seen
    });
}

#[test]
fn fronts_and_alternatives_agree() {
    for_worlds(1, World::draw, &["a long front"], |case| {
        let all: BTreeSet<_> = case.deals.iter().map(|point| case.party_gains(point)).collect();
        let dominates = |a: &Vec<i64>, b: &Vec<i64>| a != b && a.iter().zip(b).all(|(a, b)| a >= b);
        let points = all.iter().rev().filter(|point| !all.iter().any(|other| dominates(other, point)));
        let front = concessions::front(&case.setting, None, &case.options).unwrap();
        let found: Vec<_> = front.deals.iter().map(|deal| case.party_gains(&case.point(deal))).collect();
        assert_eq!(found, points.cloned().collect::<Vec<_>>());
        assert!(front.is_complete() && front.is_exact);

        let distinct: BTreeSet<_> = case.deals.iter().map(|point| case.world.utilities(point)).collect();
        let mut welfares: Vec<i64> = distinct.iter().map(|utilities| utilities.iter().sum()).collect();
        welfares.sort_by(|a, b| b.cmp(a));
        welfares.truncate(4);
        let top = Plan::new(&case.setting, &Goal::Welfare).unwrap().top(4, &case.options).unwrap();
        let listed: Vec<_> = top.alternatives.iter().flatten().map(|deal| case.welfare(&case.point(deal))).collect();
        assert_eq!(listed, welfares);
        (found.len() > 4).then_some("a long front").into_iter().collect()
    });
}

#[test]
fn maximal_deals_agree() {
    for_worlds(1, World::draw_one_way, &["maximal", "a proof"], |case| {
        let mut seen = Vec::new();
        let answer = case.solve(&Plan::new(&case.setting, &Goal::Maximal).unwrap(), true, &mut seen);
        let most = |variable: usize| case.deals.iter().map(|point| point.values[variable]).max().unwrap();
        let greatest = Point { values: (0..case.world.variables.len()).map(most).collect(), choices: Vec::new() };
        assert_eq!(answer.method, Method::Fixpoint);
        assert_eq!(case.world.utilities(&case.point(answer.deal().unwrap())), case.world.utilities(&greatest));
        seen
    });
}

#[test]
fn explanations_and_payments_agree() {
    for_worlds(4, World::draw, &["a conflict", "a quorum in a conflict", "payments"], |case| {
        let (world, points) = (&case.world, case.world.points());
        let allowed = || points.iter().filter(|point| world.keeps_limits(point));
        let Some(most) = allowed().map(|point| case.welfare(point)).max() else { return Vec::new() };
        let payments = concessions::payments(&case.setting, &case.options).unwrap();
        assert_eq!(payments.efficient.unwrap().welfare, most.into());
        let explanation = concessions::explain(&case.setting, &case.options).unwrap();
        assert_eq!(explanation.unconstrained.ceiling.welfare(), Some(&most.into()));
        assert_eq!(explanation.conflict.is_some(), case.deals.is_empty());
        if let Some(deal) = explanation.best.deal() {
            for (account, utility) in explanation.accounts.iter().zip(deal.utilities()) {
                let sum = &account.own + &account.from_others + &account.from_issues + &account.from_totals;
                assert_eq!(sum + &account.from_interactions, *utility);
            }
        }
        let Some(conflict) = explanation.conflict else { return vec!["payments"] };
        let meets_all = |point: &Point| {
            let (gains, totals) = (world.gains(point), world.totals_at(point));
            let wins = |&quorum: &usize| {
                let (votes, min) = &world.quorums[quorum];
                votes.iter().filter(|(agent, _)| gains[*agent] >= 0).map(|(_, votes)| votes).sum::<i64>() >= *min
            };
            let holds = |condition: Condition| match condition {
                Condition::Reserve(agent) => gains[agent.index()] >= 0,
                Condition::Limit(total, limit) => {
                    !limit.room(condition.level(&case.setting), &totals[total.index()].into()).is_negative()
                }
            };
            conflict.quorums.iter().all(wins) && conflict.members.iter().all(|member| holds(member.condition))
        };
        assert!(conflict.is_minimal() && !points.iter().any(meets_all), "{conflict:?}");
        vec![if conflict.quorums.is_empty() { "a conflict" } else { "a quorum in a conflict" }]
    });
}

#[test]
fn every_format_reads_back() {
    for_worlds(2, World::draw, &["a sheet"], |case| {
        let setting = &case.setting;
        assert_eq!(&Setting::from_ron(&setting.to_ron()).unwrap(), setting);
        assert_eq!(&Setting::from_json(&setting.to_json()).unwrap(), setting);
        let sheets: Vec<_> = [setting.to_csv(), setting.to_wide_csv()].into_iter().flatten().collect();
        for sheet in &sheets {
            let read =
                Setting::read(sheet.as_bytes(), &ReadOptions::default()).unwrap_or_else(|e| panic!("{e}\n{sheet}"));
            assert_eq!(read.to_json(), setting.to_json(), "{sheet}");
        }
        sheets.iter().map(|_| "a sheet").collect()
    });
}

/// Agents cut emissions at a rising cost, in each period. What is left adds to a stock, which decays and harms all.
fn climate(dice: &mut Dice, is_written_out: bool) -> Setting {
    let (agents, periods, kept) = (2 + dice.below(2), 2 + dice.below(5), Rational::new(dice.within(5, 10), 10));
    let mut builder = Setting::builder();
    let (mut start, mut weights) = (Rational::ZERO, Vec::<(String, Rational)>::new());
    for period in 0..periods {
        let (stock, emitted) = (format!("stock {period}"), Rational::from(4 * agents));
        start = start * &kept + &emitted;
        weights.iter_mut().for_each(|(_, weight)| *weight = &*weight * &kept);
        for agent in 0..agents {
            let (name, cut) = (format!("a{agent}"), format!("cut {agent} {period}"));
            let (cubic, square) =
                (Curve::power(-dice.within(1, 3), 3).unwrap(), Curve::quadratic(0, -dice.within(1, 4)));
            let harm = Curve::quadratic(-dice.within(0, 3), Rational::new(-dice.within(0, 4), 10));
            builder.agent(&name).controls_up_to(&cut, 4).curve(&stock, harm);
            if is_written_out {
                builder.total(format!("{cut} again")).weight(&cut, 1);
                builder.agent(&name).curve(&cut, cubic).curve(format!("{cut} again"), square);
            } else {
                builder.agent(&name).curve(&cut, Curve::sum([cubic, square]));
            }
            weights.push((cut, -Rational::ONE));
        }
        let mut total = builder.total(&stock);
        let listed = if is_written_out { &weights[..] } else { &weights[weights.len() - agents..] };
        listed.iter().for_each(|(cut, weight)| _ = total.weight(cut, weight));
        total.start(if is_written_out { &start } else { &emitted });
        if period > 0 && !is_written_out {
            total.weight(format!("stock {}", period - 1), &kept);
        }
        if dice.one_in(4) {
            total.max(&start * Rational::new(19, 20));
        }
    }
    builder.build().unwrap()
}

#[test]
fn concave_stocks_agree_with_their_sums() {
    for_seeds(25, |dice| {
        let seed = dice.seed();
        let settings = [false, true].map(|is_written_out| climate(&mut Dice::new(seed), is_written_out));
        let [stocks, sums] =
            settings.each_ref().map(|one| concessions::solve(one, &Goal::Welfare, &Options::default()).unwrap());
        assert_eq!((stocks.method, stocks.verdict.status()), (Method::Lp, sums.verdict.status()));
        if !matches!(stocks.verdict, Verdict::None) {
            assert!(stocks.value() <= sums.bound() && sums.value() <= stocks.bound());
        }
        let nash = concessions::solve(&settings[0], &Goal::Nash, &Options::default()).unwrap();
        assert_eq!(nash.verdict.status(), stocks.verdict.status());
        Vec::new()
    });
}
