//! `baseline: Equilibrium`, against brute force and closed forms.

use concessions_model::{AgentId, Curve, Domain, Outcome, Rational, Setting, SettingBuilder, Stop, VariableId};
use proptest::prelude::*;
use proptest::test_runner::{RngAlgorithm, TestRng};

use crate::number;

/// Draws small games, with few different numbers so that ties are common.
struct Draw(TestRng);

impl Draw {
    fn new(seed: u8) -> Self {
        Self(TestRng::from_seed(RngAlgorithm::ChaCha, &[seed; 32]))
    }

    fn int(&mut self, least: i64, most: i64) -> i64 {
        least + i64::from(self.0.next_u32()) % (most - least + 1)
    }

    fn points(&mut self, reach: i64) -> Vec<(i64, i64)> {
        let mut x = 0;
        let mut point = |draw: &mut Self| {
            x += draw.int(1, reach);
            (x, draw.int(-6, 6))
        };
        (0..self.int(1, 3)).map(|_| point(self)).collect()
    }

    fn curve(&mut self, reach: i64) -> Curve {
        match self.int(0, 2) {
            0 => Curve::steps(self.points(reach)).unwrap(),
            1 => Curve::linear(self.points(reach)).unwrap(),
            _ => self.parabola(),
        }
    }

    fn parabola(&mut self) -> Curve {
        Curve::quadratic(self.int(-3, 8), Rational::new(-self.int(1, 4), 4))
    }

    fn concave(&mut self) -> Curve {
        if self.int(0, 2) == 0 {
            return self.parabola();
        }
        let (mut x, mut utility, mut slope) = (0, 0, self.int(-1, 6));
        let point = |_| {
            let length = self.int(1, 3);
            (x, utility, slope) = (x + length, utility + slope * length, slope - self.int(0, 3));
            (x, utility)
        };
        Curve::linear((0..3).map(point)).unwrap()
    }

    /// `counts` has the number of variables of each agent. `control` declares one, and gives its owner's curve.
    fn game(
        &mut self,
        counts: &[i64],
        control: impl Fn(&mut Self, &mut SettingBuilder, &str, &str),
        on_total: impl Fn(&mut Self) -> Curve,
        has_curved_parts: bool,
    ) -> SettingBuilder {
        let mut game = Setting::builder();
        let totals = &["s", "t", "u"][..self.int(1, 3) as usize];
        for (index, &count) in counts.iter().enumerate() {
            let agent = format!("a{index}");
            for variable in (0..count).map(|k| format!("x{index}.{k}")) {
                control(self, &mut game, &agent, &variable);
                for total in totals {
                    let mut total = game.total(total);
                    match self.int(0, 5) {
                        0 => continue,
                        1 if has_curved_parts => total.curve(&variable, Curve::steps(self.points(2)).unwrap()),
                        2 if has_curved_parts => total.curve(&variable, Curve::linear(self.points(2)).unwrap()),
                        _ => total.weight(&variable, self.int(-2, 3)),
                    };
                }
            }
            for total in totals {
                if self.int(0, 4) > 0 {
                    game.agent(&agent).curve(total, on_total(self));
                }
            }
        }
        game
    }

    fn counts(&mut self, agents: i64, variables: i64) -> Vec<i64> {
        (0..self.int(2, agents)).map(|_| self.int(1, variables)).collect()
    }
}

/// The values of `variable`, or those among them that are multiples of `1 / fineness`.
fn grid(setting: &Setting, variable: VariableId, fineness: i64) -> Vec<Rational> {
    let fineness = match setting.domain(variable) {
        Domain::Breakpoints => return setting.breakpoints(variable),
        Domain::Whole => 1,
        Domain::Continuous => fineness,
    };
    (0_i64..).map(|k| Rational::new(k, fineness)).take_while(|x| Some(x) <= setting.max(variable)).collect()
}

/// `values` with `variables` set in every way on the grid.
fn variations(setting: &Setting, values: &[Rational], variables: &[VariableId], fineness: i64) -> Vec<Vec<Rational>> {
    variables.iter().fold(vec![values.to_vec()], |all, &variable| {
        let with = |values: &Vec<Rational>, x: &Rational| {
            let mut values = values.clone();
            values[variable.index()] = x.clone();
            values
        };
        let grid = grid(setting, variable, fineness);
        all.iter().flat_map(|values| grid.iter().map(|x| with(values, x))).collect()
    })
}

/// Whether no player has a better reply on the grid, or a lesser one that is as good.
fn is_stable(setting: &Setting, players: &[Vec<AgentId>], values: &[Rational], fineness: i64) -> bool {
    players.iter().all(|members| {
        let utility = |values: &[Rational]| -> Rational {
            let utilities = Outcome::new(setting, values.to_vec()).unwrap().utilities(setting);
            members.iter().map(|member| &utilities[member.index()]).sum()
        };
        let variables: Vec<_> = members.iter().flat_map(|&member| setting.controls(member)).collect();
        let held = utility(values);
        variations(setting, values, &variables, fineness)
            .iter()
            .all(|other| (utility(other), values) <= (held.clone(), other))
    })
}

fn singles(setting: &Setting) -> Vec<Vec<AgentId>> {
    setting.agents().map(|agent| vec![agent]).collect()
}

fn solve(game: &SettingBuilder) -> Result<Vec<Rational>, String> {
    let mut game = game.clone();
    game.equilibrium();
    let setting = game.build().map_err(|error| error.to_string())?;
    Ok(setting.baseline().unwrap().values().to_vec())
}

fn numbers(text: &str) -> Result<Vec<Rational>, String> {
    Ok(text.split(' ').map(number).collect())
}

/// Whether `game` has an equilibrium, on which brute force must agree.
fn agrees_with_brute_force(game: &SettingBuilder) -> bool {
    let setting = game.clone().build().unwrap();
    let players = singles(&setting);
    let found = solve(game);
    match &found {
        Ok(values) => assert!(is_stable(&setting, &players, values, 1), "{values:?} in {setting:?}"),
        Err(why) => {
            assert!(why.contains("there is no equilibrium"), "{why} in {setting:?}");
            let all = variations(&setting, Outcome::zero(&setting).values(), &Vec::from_iter(setting.variables()), 1);
            assert!(!all.iter().any(|values| is_stable(&setting, &players, values, 1)), "{setting:?}");
        }
    }
    found.is_ok()
}

fn discrete(draw: &mut Draw, game: &mut SettingBuilder, agent: &str, variable: &str) {
    game.agent(agent).controls_up_to(variable, draw.int(1, 2)).whole(variable).curve(variable, draw.curve(1));
}

#[test]
fn small_discrete_games_agree_with_brute_force() {
    let mut draw = Draw::new(1);
    let game = |_| {
        let counts = draw.counts(3, 2);
        draw.game(&counts, discrete, |draw| draw.curve(3), true)
    };
    let solved = (0..400).map(game).filter(agrees_with_brute_force).count();
    assert!((200..390).contains(&solved), "{solved}");
}

#[test]
fn lumps_agree_with_brute_force() {
    let control = |draw: &mut Draw, game: &mut SettingBuilder, agent: &str, variable: &str| {
        game.agent(agent).controls_up_to(variable, 5).steps(variable, draw.points(3));
    };
    let mut draw = Draw::new(7);
    let games = (0..200).map(|_| draw.game(&[2, 1, 1], control, |draw| draw.curve(4), false));
    assert!(games.filter(agrees_with_brute_force).count() > 100);
}

#[test]
fn long_whole_ranges_agree_with_brute_force() {
    let control = |draw: &mut Draw, game: &mut SettingBuilder, agent: &str, variable: &str| {
        game.agent(agent).controls_up_to(variable, Rational::new(35, 2)).whole(variable).curve(variable, draw.curve(7));
    };
    let mut draw = Draw::new(2);
    for counts in [&[1, 1][..], &[2]] {
        let games = (0..60).map(|_| draw.game(counts, control, |draw| draw.curve(9), true));
        assert!(games.filter(agrees_with_brute_force).count() > 40);
    }
}

#[test]
fn a_club_maximises_its_sum() {
    let mut draw = Draw::new(3);
    let players = [vec![AgentId::new(0), AgentId::new(2)], vec![AgentId::new(1)]];
    for _ in 0..200 {
        let mut game = draw.game(&[1, 1, 2], discrete, |draw| draw.curve(3), true);
        game.agent("a0").curve("x2.0", draw.curve(1)).curve("x1.0", draw.curve(1));
        let setting = game.build().unwrap();
        let all = variations(&setting, Outcome::zero(&setting).values(), &Vec::from_iter(setting.variables()), 1);
        match setting
            .game(Stop::default())
            .unwrap()
            .equilibrium(&[&players[0]])
            .map(|found| Outcome::new(&setting, found.values).unwrap())
        {
            Ok(outcome) => assert!(is_stable(&setting, &players, outcome.values(), 1), "{setting:?}"),
            Err(_) => assert!(!all.iter().any(|values| is_stable(&setting, &players, values, 1)), "{setting:?}"),
        }
    }
}

/// How many of `games` are solved. No deviation on a grid may pay in those.
fn count_solved(games: impl Iterator<Item = SettingBuilder>) -> usize {
    let is_solved = |game: &SettingBuilder| {
        let Ok(values) = solve(game) else { return false };
        let setting = game.clone().build().unwrap();
        assert!(is_stable(&setting, &singles(&setting), &values, 4), "{values:?} in {setting:?}");
        true
    };
    games.filter(is_solved).count()
}

#[test]
fn strictly_concave_games_are_all_solved() {
    let control = |draw: &mut Draw, game: &mut SettingBuilder, agent: &str, variable: &str| {
        game.agent(agent).controls_up_to(variable, draw.int(1, 4)).curve(variable, draw.parabola());
    };
    let mut draw = Draw::new(4);
    let game = |_| {
        let counts = draw.counts(4, 2);
        draw.game(&counts, control, Draw::concave, false)
    };
    assert_eq!(count_solved((0..200).map(game)), 200);
}

#[test]
fn concave_games_with_ties_take_the_least_replies() {
    let control = |draw: &mut Draw, game: &mut SettingBuilder, agent: &str, variable: &str| {
        game.agent(agent).controls_up_to(variable, draw.int(1, 4)).curve(variable, draw.concave());
    };
    let mut draw = Draw::new(5);
    assert_eq!(count_solved((0..100).map(|_| draw.game(&[3], control, Draw::concave, false))), 100);
    assert!(count_solved((0..200).map(|_| draw.game(&[1, 2, 1], control, Draw::concave, false))) > 180);
}

#[test]
fn without_steps_a_best_reply_always_exists() {
    let unbroken = |draw: &mut Draw| match draw.int(0, 2) {
        0 => draw.parabola(),
        _ => Curve::linear(draw.points(2)).unwrap(),
    };
    let control = |draw: &mut Draw, game: &mut SettingBuilder, agent: &str, variable: &str| {
        game.agent(agent).controls_up_to(variable, draw.int(1, 4)).curve(variable, unbroken(draw));
    };
    let mut draw = Draw::new(8);
    for counts in [[1], [2]] {
        assert_eq!(count_solved((0..150).map(|_| draw.game(&counts, control, unbroken, false))), 150);
    }
}

#[test]
fn no_deviation_pays_with_any_mix_of_curves() {
    let control = |draw: &mut Draw, game: &mut SettingBuilder, agent: &str, variable: &str| {
        game.agent(agent).controls_up_to(variable, draw.int(1, 4)).curve(variable, draw.curve(2));
    };
    let mut draw = Draw::new(6);
    for counts in [&[2][..], &[1, 1], &[2, 1]] {
        assert!(count_solved((0..40).map(|_| draw.game(counts, control, |draw| draw.curve(3), true))) > 24);
    }
}

proptest! {
    #![proptest_config(crate::seeded(20))]

    /// Each has `worth·e − e²/2 − harm·E²/2`, so e = max(0, worth − harm·E).
    #[test]
    fn many_polluters_meet_the_closed_form(all in prop::collection::vec((1..1000_i32, 1..50_i32), 2..300)) {
        let mut game = Setting::builder();
        for (index, &(worth, harm)) in all.iter().enumerate() {
            let name = index.to_string();
            game.agent(&name).controls(&name).quadratic(&name, worth, number("-1/2"));
            game.agent(&name).quadratic("E", 0, Rational::new(-harm, 2));
            game.total("E").weight(&name, 1);
        }
        let values = solve(&game).unwrap();
        let total: Rational = values.iter().sum();
        for (x, &(worth, harm)) in values.iter().zip(&all) {
            prop_assert_eq!(x, &(Rational::from(worth) - Rational::from(harm) * &total).max(Rational::ZERO));
        }
    }
}

#[test]
fn the_keenest_donors_give_and_limits_and_reserves_do_not_bind() {
    let mut game = Setting::builder();
    for (name, enough) in [("Ann", 30), ("Bob", 100), ("Cy", 70)] {
        game.agent(name).reserve(1000).controls_up_to(name, 40).linear(name, [(1, -1)]);
        // Beyond `enough`, a gift just pays for itself.
        game.agent(name).linear("fund", [(enough, 2 * enough), (enough + 1, 2 * enough + 1)]);
        game.total("fund").weight(name, 1).max(5);
    }
    assert_eq!(solve(&game), numbers("0 40 30"));
}

#[test]
fn donors_share_a_budget_among_causes() {
    let mut game = Setting::builder();
    for (name, zeal) in [("Ann", [5, 3]), ("Bob", [2, 4])] {
        let purse = format!("{name}'s purse");
        game.agent(name).linear(&purse, [(100, -100), (101, -200)]);
        for (cause, zeal) in ["arts", "parks"].into_iter().zip(zeal) {
            let gift = format!("{name} to {cause}");
            game.agent(name).controls(&gift).linear(&gift, [(1, 0)]).linear(cause, [(80, 80 * zeal), (81, 80 * zeal)]);
            game.total(cause).weight(&gift, 1);
            game.total(&purse).weight(&gift, 1);
        }
    }
    assert_eq!(solve(&game), numbers("80 20 0 60"));
}

#[test]
fn without_totals_each_variable_is_at_its_least_peak() {
    let mut game = Setting::builder();
    game.agent("A").controls("a").quadratic("a", 3, -1).controls("b").whole("b").quadratic("b", 3, -1);
    game.agent("B").controls("c").linear("c", [(2, 5), (3, 5)]).controls("d").steps("d", [(1, 2), (4, 7), (6, 7)]);
    game.agent("B").linear("a", [(1, -100)]);
    assert_eq!(solve(&game), numbers("3/2 1 2 4"));
}

#[test]
fn a_reply_that_does_not_exist_is_named() {
    let refusal = |extend: &dyn Fn(&mut SettingBuilder)| {
        let mut game = Setting::builder();
        game.agent("Mill").controls("output").linear("output", [(1, 1)]);
        extend(&mut game);
        solve(&game).unwrap_err()
    };
    let smoke = |game: &mut SettingBuilder, harm: i32, has_filter: bool| {
        game.total("smoke").weight("output", 1);
        game.agent("Mill").linear("smoke", [(1, 0), (2, -harm)]);
        if has_filter {
            game.agent("Mill").controls_up_to("filter", 1).linear("filter", [(1, -1)]);
            game.total("smoke").weight("filter", -1);
        }
    };
    let unbounded = r#"the best reply of "Mill" in "output" is unbounded"#;
    assert!(refusal(&|_| {}).contains(unbounded));
    for has_filter in [false, true] {
        let fined = |game: &mut SettingBuilder, fine: i32| {
            smoke(game, 0, has_filter);
            game.total("seen").weight("output", 1);
            game.agent("Mill").steps("seen", [(3, -fine)]);
            if has_filter {
                game.total("seen").weight("filter", -1);
            }
        };
        assert!(refusal(&|game| fined(game, 1)).contains(unbounded));
        let why = refusal(&|game| {
            fined(game, 100);
            game.total("far").weight("output", 1);
            game.agent("Mill").linear("far", [(9, 0), (10, -5)]);
        });
        assert!(why.contains(r#""Mill" in "output" is approached at a step"#), "{why}");
    }
    let curved = refusal(&|game| {
        game.total("heat").curve("output", Curve::quadratic(0, 1));
        game.agent("Mill").steps("heat", [(2, -1)]);
    });
    assert!(curved.contains(r#"adds a quadratic to "heat""#), "{curved}");
    assert!(refusal(&|game| _ = game.issue("site", ["north"])).contains("an issue has no owner"));
}

#[test]
fn a_long_name_leaves_room_for_the_cause() {
    let name = "A".repeat(500);
    let agent = format!(r#"(name: "{name}", controls: [(name: "x")], utility: {{"x": Linear([(1, 1)])}})"#);
    let why = crate::refusal(format!("(version: 2, agents: [{agent}], baseline: Equilibrium)"));
    assert!(why.contains("is unbounded"), "{why}");
}
