//! Settings with ranges, against brute force over every choice of their ends.

use concessions::elicitation::{Assessment, Reply, Status};
use concessions::model::{
    AgentId, Figure, IssueId, OptionId, RangedSetting, ReadOptions, Subject, TotalId, VariableId,
};
use concessions::{Error, Options, Rational, ask, elicit};
use seeds::world::{Item, Point, Shape, World};
use seeds::{Dice, after_polls, scaled};

/// A world with ranges. The world itself has the true figures.
struct Rough {
    truth: World,
    /// The position of each ranged figure among all, with its ends.
    ranges: Vec<(usize, [i64; 2])>,
    setting: RangedSetting,
}

/// Each list of steps in `shape`.
fn step_lists(shape: &mut Shape) -> Vec<&mut Vec<i64>> {
    match shape {
        Shape::Steps(values) => vec![values],
        Shape::Sum(parts) => parts.iter_mut().flat_map(step_lists).collect(),
        Shape::Parabola(..) | Shape::Kinked(..) => Vec::new(),
    }
}

/// Every figure that may be a range.
fn figures(world: &mut World) -> Vec<(AgentId, Figure, &mut i64)> {
    let mut all = Vec::new();
    for (number, agent) in world.agents.iter_mut().enumerate() {
        let mut add = |figure, value| all.push((AgentId::new(number), figure, value));
        agent.reserve.iter_mut().for_each(|reserve| add(Figure::Reserve, reserve));
        for (position, (_, worth)) in agent.interactions.iter_mut().enumerate() {
            add(Figure::Interaction(position), worth);
        }
        for item in &mut agent.items {
            let (subject, shape) = match item {
                Item::Issue(issue, scores) => {
                    for (option, score) in scores.iter_mut().enumerate() {
                        add(Figure::Option(IssueId::new(*issue), OptionId::new(option)), score);
                    }
                    continue;
                }
                Item::Variable(variable, shape) => (Subject::Variable(VariableId::new(*variable)), shape),
                Item::Total(total, shape) => (Subject::Total(TotalId::new(*total)), shape),
                Item::Weight(..) | Item::Stock(..) => continue,
            };
            // Several lists are merged into one, whose figures are none of theirs.
            if let Ok([steps]) = <[_; 1]>::try_from(step_lists(shape)) {
                (1..).zip(steps).for_each(|(x, value)| add(Figure::Step(subject, x.into()), value));
            }
        }
    }
    all
}

impl Rough {
    fn draw(seed: u64, most: usize) -> Self {
        let mut dice = Dice::new(seed);
        let mut truth = World::draw(&mut dice);
        let mut setting = RangedSetting::from(truth.setting());
        let mut left: Vec<_> = figures(&mut truth).into_iter().enumerate().collect();
        let mut ranges = Vec::new();
        while ranges.len() < most && !left.is_empty() {
            let (position, (agent, figure, &mut value)) = left.swap_remove(dice.below(left.len()));
            let ends = [value - dice.within(0, 9), value + dice.within(0, 9)];
            setting.set_range(agent, figure, ends[0], ends[1]).unwrap();
            ranges.push((position, ends));
        }
        Self { truth, ranges, setting }
    }

    /// A world for each choice of ends.
    fn corners(&self) -> Vec<World> {
        let corner = |choice: usize| {
            let mut world = self.truth.clone();
            let mut figures = figures(&mut world);
            for (bit, (position, ends)) in self.ranges.iter().enumerate() {
                *figures[*position].2 = ends[choice >> bit & 1];
            }
            world
        };
        (0..1 << self.ranges.len()).map(corner).collect()
    }
}

fn welfare(world: &World, point: &Point) -> i64 {
    world.utilities(point).iter().sum()
}

fn deals(world: &World) -> Vec<Point> {
    world.points().into_iter().filter(|point| world.is_feasible(point)).collect()
}

fn least_welfare(corners: &[World], point: &Point) -> i64 {
    corners.iter().map(|world| welfare(world, point)).min().unwrap()
}

fn regret(corners: &[World], sure: &Point) -> i64 {
    let loss = |world: &World| deals(world).iter().map(|rival| welfare(world, rival) - welfare(world, sure)).max();
    corners.iter().filter_map(loss).max().unwrap()
}

fn assessed(setting: &RangedSetting) -> Assessment {
    ask(setting, &Rational::ZERO, &Options::default().with_threads(1)).unwrap()
}

fn read(text: &str) -> RangedSetting {
    RangedSetting::read(text.as_bytes(), &ReadOptions::default()).unwrap_or_else(|error| panic!("{error}\n{text}"))
}

#[test]
fn the_sure_deal_and_its_regret_are_those_of_brute_force() {
    let (mut settled, mut open, mut unsure, mut none) = (0, 0, 0, 0);
    for seed in 0..scaled(500) {
        let rough = Rough::draw(seed, 5);
        let (corners, found) = (rough.corners(), assessed(&rough.setting));
        let mut sure = deals(&corners[0]);
        sure.retain(|point| corners.iter().all(|world| world.is_feasible(point)));
        let best = sure.iter().map(|point| least_welfare(&corners, point)).max();
        assert_eq!(found.sure.as_ref().map(|deal| deal.least_welfare.clone()), best.map(Into::into), "seed {seed}");

        let expected = match &found.sure {
            Some(deal) => {
                let point = Point::of(&deal.outcome);
                assert!(sure.contains(&point), "seed {seed}");
                assert_eq!(Some(least_welfare(&corners, &point)), best, "seed {seed}");
                let most = corners.iter().map(|world| welfare(world, &point)).max().unwrap();
                assert_eq!(deal.most_welfare, most.into(), "seed {seed}");
                let regret = regret(&corners, &point);
                assert_eq!(found.regret, Some(regret.into()), "seed {seed}");
                if regret == 0 { (Status::Settled, &mut settled) } else { (Status::Open, &mut open) }
            }
            None if corners.iter().all(|world| deals(world).is_empty()) => (Status::None, &mut none),
            None => (Status::Open, &mut unsure),
        };
        assert_eq!(found.status, expected.0, "seed {seed}");
        assert_eq!(found.regret.is_some(), found.sure.is_some(), "seed {seed}");
        assert_eq!(found.questions.is_empty(), found.status != Status::Open, "seed {seed}");
        *expected.1 += 1;
    }
    assert!([settled, open, unsure, none].iter().all(|&count| count >= 10), "{settled} {open} {unsure} {none}");
}

#[test]
fn elicitation_ends_at_the_true_best_deal() {
    let (mut asked, mut given) = (0, 0);
    for seed in 0..scaled(200) {
        let Rough { truth, mut setting, .. } = Rough::draw(seed, 30);
        given += setting.ranges().len();
        let (mut known, mut dice) = (truth.clone(), Dice::new(seed));
        let known = figures(&mut known);
        let found = elicit(&mut setting, &Rational::ZERO, &Options::default().with_threads(1), |_, range| {
            let (_, _, value) = known.iter().find(|one| (one.0, &one.1) == (range.agent, &range.figure)).unwrap();
            let value = Rational::from(**value);
            if value > range.low && dice.one_in(3) {
                return Reply::Range(value, range.high.clone());
            }
            asked += 1;
            Reply::Figure(value)
        });
        let found = found.unwrap();
        let best = deals(&truth).iter().map(|point| welfare(&truth, point)).max();
        let point = found.sure.map(|deal| Point::of(&deal.outcome));
        assert_eq!(point.as_ref().map(|point| welfare(&truth, point)), best, "seed {seed}");
        assert!(point.is_none_or(|point| truth.is_feasible(&point)), "seed {seed}");
        assert_eq!(found.status, if best.is_some() { Status::Settled } else { Status::None }, "seed {seed}");
    }
    assert!(asked > 100 && 2 * asked < given, "{asked} of {given}");
}

#[test]
fn a_stopped_run_claims_only_what_holds() {
    let mut stopped = 0;
    for seed in 0..scaled(200) {
        let rough = Rough::draw(seed, 4);
        let options = Options::default().with_threads(1).with_stop(after_polls(seed % 12));
        let found = ask(&rough.setting, &Rational::ZERO, &options).unwrap();
        if found.status != Status::Stopped {
            assert_eq!(found.status, assessed(&rough.setting).status, "seed {seed}");
            continue;
        }
        stopped += 1;
        let Some(point) = found.sure.map(|deal| Point::of(&deal.outcome)) else { continue };
        let corners = rough.corners();
        assert!(corners.iter().all(|world| world.is_feasible(&point)), "seed {seed}");
        assert!(found.regret.is_none_or(|bound| bound >= regret(&corners, &point).into()), "seed {seed}");
    }
    assert!(stopped >= 10, "{stopped}");
}

#[test]
fn ranges_read_back_from_every_form() {
    for seed in 0..scaled(200) {
        let setting = Rough::draw(seed, 12).setting;
        assert_eq!(read(&setting.to_ron()), setting);
        assert_eq!(read(&setting.to_json()), setting);
        if let Ok(sheet) = setting.to_wide_csv() {
            assert_eq!(read(&sheet).ranges(), setting.ranges(), "{sheet}");
        }
    }
}

const SITES: &str = "issue,option,Port,Town\nsite,north,10..16,3\nsite,south,8,5..6\n";

#[test]
fn a_tolerance_settles_it_sooner() {
    let status = |tolerance: i32| ask(&read(SITES), &tolerance.into(), &Options::default()).unwrap().status;
    let regret = assessed(&read(SITES)).regret.unwrap().to_i64().unwrap() as i32;
    assert_eq!([status(regret - 1), status(regret)], [Status::Open, Status::Settled]);
}

#[test]
fn a_range_that_is_passed_is_not_asked_about_again() {
    for is_repeated in [false, true] {
        let mut asked = Vec::new();
        let found = elicit(&mut read(SITES), &Rational::ZERO, &Options::default(), |_, range| {
            asked.push(range.agent.index());
            if is_repeated { Reply::Range(range.low.clone(), range.high.clone()) } else { Reply::Pass }
        });
        assert_eq!((found.unwrap().status, asked), (Status::Open, vec![0, 1]));
    }
}

#[test]
fn a_reply_outside_its_range_is_refused() {
    let mut setting = read(SITES);
    let error = elicit(&mut setting, &Rational::ZERO, &Options::default(), |_, _| Reply::Figure(17.into()));
    assert_eq!(error.unwrap_err().to_string(), "that is not within the range from 10 to 16");
    assert_eq!(setting, read(SITES));
}

#[test]
fn infinitely_many_outcomes_are_refused() {
    let agents =
        r#"(name: "A", reserve: Range(0, 1), controls: [(name: "x", max: 2)], utility: {"x": Linear([(1, 1)])})"#;
    let error = ask(&read(&format!("Setting(version: 3, agents: [{agents}])")), &Rational::ZERO, &Options::default());
    assert!(matches!(error, Err(Error::Endless(name)) if name == "x"));
}

#[test]
fn logarithms_of_whole_amounts_are_settled_too() {
    let agents = r#"(name: "A", reserve: Range(0, 1), controls: [(name: "x", max: 5, whole: true)],
        utility: {"x": Sum([Log(4, 1), Steps([(4, Range(-9, -8))])])})"#;
    let setting = read(&format!("Setting(version: 3, agents: [{agents}])"));
    let found = ask(&setting, &Rational::new(1, 1000), &Options::default()).unwrap();
    assert_eq!(found.status, Status::Settled);
    assert_eq!(found.sure.unwrap().outcome.values(), [3.into()]);
}
