//! The pages that are handed to the parties, which must tell nothing of another party's figures.

use concessions::request::{self, Request, Response};
use concessions::{Goal, Options, Outcome, Setting};
use concessions_present::Style;
use seeds::Dice;
use seeds::world::{Agent, Item, Shape, World};

use crate::{Shell, TOO_HARD};

const TALKS: &str = r#"Setting(version: 3, name: "A new tram line", unit: "points",
    issues: [(name: "route", options: ["river", "hill"])],
    agents: [
        (name: "Docks", reserve: 12, controls: [(name: "stops", max: 3, whole: true, unit: "stops")],
         utility: {"route": Options({"river": 30, "hill": 5}), "stops": Linear([(1, -4)]), "cost": Linear([(10, -1)])},
         interactions: [(when: {"route": ["river"], "stops": (from: 2)}, worth: 6)]),
        (name: "Heights", reserve: 7, utility: {"route": Options({"hill": 9}), "stops": Linear([(1, 11)])}),
    ],
    totals: [(name: "cost", unit: "million", of: {"stops": 10, "route": Options({"river": 25})}, max: 50)],
)"#;

fn talks() -> Shell {
    let shell = Shell::new();
    shell.write("talks", TALKS);
    shell
}

/// The deal for `goal`, and the page that shows it to `party`, or to all.
fn handout(setting: &Setting, goal: &Goal, party: Option<&str>) -> (Option<Outcome>, String) {
    let mut report = request::Report::default();
    report.question.goal = goal.clone();
    report.terms = true;
    report.party = party.map(str::to_owned);
    let response = request::respond(setting, &Request::Report(report), &Options::default().with_threads(1)).unwrap();
    let Response::Report(reported) = &response else { panic!("{response:?}") };
    let deal = reported.explanation.as_ref().ok().and_then(|explanation| explanation.best.deal());
    let page = concessions_present::response(setting, &response, Style::default()).into_string();
    (deal.map(|deal| deal.outcome().clone()), page)
}

fn shake(shape: &mut Shape, dice: &mut Dice) {
    match shape {
        Shape::Steps(heights) => heights.iter_mut().for_each(|height| *height += dice.within(-2, 2)),
        Shape::Parabola(slope, _) | Shape::Kinked(slope, ..) => *slope += dice.within(-1, 1),
        Shape::Sum(parts) => parts.iter_mut().for_each(|part| shake(part, dice)),
    }
}

/// Changes the curves, scores and worths of `agent` a little, and its reserve surely.
fn change_figures(agent: &mut Agent, dice: &mut Dice) {
    for item in &mut agent.items {
        match item {
            Item::Variable(_, shape) | Item::Total(_, shape) => shake(shape, dice),
            Item::Issue(_, scores) => scores.iter_mut().for_each(|score| *score += dice.within(-2, 2)),
            Item::Weight(..) | Item::Stock(..) => unreachable!("only totals have weights"),
        }
    }
    agent.interactions.iter_mut().for_each(|(_, worth)| *worth += dice.within(-2, 2));
    agent.reserve = Some(agent.reserve.unwrap_or(0) + dice.pick(&[-3, -1, 1]));
}

#[test]
fn while_the_deal_stays_no_page_changes_with_the_others_figures() {
    let (mut kept_deals, mut kept_impasses) = (0, 0);
    for seed in 0..seeds::scaled(80) {
        let dice = &mut Dice::new(seed);
        let world = World::draw(dice);
        let goal = dice.pick(&[Goal::Welfare, Goal::Feasible, Goal::Nash, Goal::Leximin, Goal::KalaiSmorodinsky]);
        let reader = dice.below(world.agents.len());
        let mut changed = world.clone();
        for other in (0..world.agents.len()).filter(|&other| other != reader) {
            change_figures(&mut changed.agents[other], dice);
        }
        let (before, after, name) = (world.setting(), changed.setting(), format!("a{reader}"));
        let (deal, page) = handout(&before, &goal, Some(&name));
        let (later_deal, later_page) = handout(&after, &goal, Some(&name));
        if deal != later_deal {
            continue;
        }
        assert_eq!(page, later_page, "seed {seed}");
        assert_eq!(handout(&before, &goal, None), handout(&after, &goal, None), "seed {seed}");
        match deal {
            Some(_) => kept_deals += 1,
            None => kept_impasses += 1,
        }
    }
    assert!(kept_deals >= 30 && kept_impasses >= 3, "{kept_deals} deals and {kept_impasses} impasses were kept");
}

#[test]
fn a_page_changes_with_each_of_its_own_figures_and_the_other_pages_do_not() {
    let pages = |text: &str| {
        let setting = Setting::from_ron(text).unwrap();
        [Some("Docks"), Some("Heights"), None].map(|party| handout(&setting, &Goal::Welfare, party).1)
    };
    let [docks, heights, terms] = pages(TALKS);
    let changes = [
        ("reserve: 12", "reserve: 13"),
        (r#""river": 30"#, r#""river": 31"#),
        (r#""hill": 5"#, r#""hill": 4"#),
        ("(1, -4)", "(1, -5)"),
        ("(10, -1)", "(20, -1)"),
        ("worth: 6", "worth: 7"),
    ];
    for (from, to) in changes {
        let [own, other, common] = pages(&TALKS.replace(from, to));
        assert_ne!(own, docks, "{to}");
        assert_eq!((&other, &common), (&heights, &terms), "{to}");
    }
}

#[test]
fn an_equilibrium_baseline_is_not_shown_and_nor_is_a_reserve_that_follows_from_it() {
    // With no deal B takes its first step only if that pays, which A gains from. In the deal it takes both.
    let page = |first_step: i32, reserve: &str| {
        let text = format!(
            r#"Setting(version: 2, baseline: Equilibrium, agents: [
                (name: "A", {reserve} controls: [(name: "a")],
                 utility: {{"a": Steps([(1, -1)]), "b": Steps([(1, 3), (2, 20)])}}),
                (name: "B", controls: [(name: "b")],
                 utility: {{"a": Steps([(1, 10)]), "b": Steps([(1, {first_step}), (2, -2)])}}),
            ])"#
        );
        handout(&Setting::from_ron(&text).unwrap(), &Goal::Welfare, Some("A")).1
    };
    assert_eq!(page(1, ""), page(-1, ""));
    assert!(page(1, "").contains("Your reserve and your gain are left out"));
    assert_eq!(page(1, "reserve: 4,"), page(-1, "reserve: 4,"));
    assert!(page(1, "reserve: 4,").contains("<dt>Your gain</dt><dd>15</dd>"));
}

#[test]
fn the_shape_of_anothers_curve_changes_no_rounding() {
    let page = |curve: &str| {
        let text = format!(
            r#"Setting(version: 2, agents: [
                (name: "A", controls: [(name: "a", max: "1/3")], utility: {{"a": Linear([(1, 1)])}}),
                (name: "B", utility: {{"a": {curve}}}),
            ], totals: [(name: "t", of: {{"a": 2}})])"#
        );
        handout(&Setting::from_ron(&text).unwrap(), &Goal::Welfare, Some("A")).1
    };
    assert_eq!(page("Linear([(1, 5)])"), page("Log(5, 1)"));
}

#[test]
fn snapshot() {
    let page = talks().ok("concessions report talks --for Docks");
    let body = page.split_once("</style>\n").unwrap().1.replace(env!("CARGO_PKG_VERSION"), "VERSION");
    insta::assert_snapshot!(body);
}

#[test]
fn the_terms_are_those_of_a_partys_page_with_nobodys_figures() {
    let shell = talks();
    let terms = shell.ok("concessions report talks --terms");
    let sections = &terms[terms.find("<section>").unwrap()..terms.find("<footer>").unwrap()];
    assert!(sections.starts_with("<section>\n<h2>The terms</h2>") && sections.matches("<section>").count() == 1);
    assert!(shell.ok("concessions report talks --for Docks").contains(sections));
}

#[test]
fn no_term_is_left_out_or_folded_away() {
    let page = Shell::new().ok("concessions generate dominoes --agents 100 | concessions report - --terms");
    assert_eq!(page.matches("<tr><td>").count(), 100);
    assert!(!page.contains("<details>"));
}

#[test]
fn no_page_tells_why_there_is_no_deal() {
    let shell = Shell::new();
    let page = |from, to| shell.write("talks", TALKS.replace(from, to)).ok("concessions report talks --for Docks");
    let refused = page("reserve: 7", "reserve: 700");
    assert!(refused.contains("No deal is proposed.") && refused.contains("<dt>Your reserve</dt><dd>12 "));
    assert_eq!(refused, page("max: 50", "max: -1"));
    assert!(shell.ok("concessions report fixtures/edges/unbounded.ron --terms").contains("No deal is proposed."));
    assert!(shell.ok("concessions report fixtures/edges/no-deal.ron --terms").contains("No change is proposed"));
}

#[test]
fn a_stop_is_told_to_the_mediator_and_not_on_the_page() {
    let shell = Shell::new();
    let ran = shell.run(&format!("{TOO_HARD} > hard; concessions report hard --terms --time-limit 2"));
    assert_eq!(ran.status, 3, "{}", ran.err);
    assert!(ran.err.contains("note: the search was stopped early"), "{}", ran.err);
    assert!(ran.out.ends_with("</html>\n") && !ran.out.to_lowercase().contains("stopped"));
}

#[test]
fn names_stay_text() {
    let names = ["tram", "points", "route", "river", "Docks", "stops", "cost", "million"];
    let text = names.iter().fold(TALKS.to_owned(), |text, name| text.replace(name, &format!("<b>{name}")));
    let page = Shell::new().write("talks", text).ok("concessions report talks --for '<b>Docks'");
    assert!(!page.contains("<b>"));
    for name in names {
        assert!(page.contains(&format!("&lt;b&gt;{name}")), "{name}");
    }
}

#[test]
fn an_unknown_party_gets_a_suggestion_or_the_names() {
    let shell = talks();
    let cases = [
        ("concessions report talks --for docks", r#"--for: there is no party "docks"; did you mean "Docks"?"#),
        ("concessions report talks --for Mayor", r#"no party "Mayor". Take one of "Docks", "Heights""#),
        ("concessions generate dominoes --agents 100 | concessions report - --for Mayor", r#"" and 88 more"#),
    ];
    for (script, message) in cases {
        let ran = shell.run(script);
        assert!(ran.status == 1 && ran.out.is_empty() && ran.err.contains(message), "{}", ran.err);
    }
}

#[test]
fn sections_with_everybodys_figures_are_bad_usage() {
    for flags in ["--terms --payments", "--for Docks --clubs", "--terms --transfers", "--for Docks --core"] {
        let ran = Shell::new().run(&format!("concessions report missing {flags}"));
        assert!(ran.status == 2 && ran.err.contains("shows every party's figures"), "{flags}: {}", ran.err);
    }
}
