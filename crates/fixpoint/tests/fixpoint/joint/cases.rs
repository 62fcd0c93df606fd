//! Settings of version 2 whose answers are known.

use concessions_fixpoint::model::{Goal, Limit, Options, Rational, Setting, SettingBuilder, Stop, Verdict};
use concessions_fixpoint::{Error, Filter, Rounds, dropouts, solve};

use crate::{maximal, numbers, verdict};

/// Each gift costs 1. Each donor gets 3/4 for each of the first `need` units that the charity has, and 1/4 after.
fn donors(count: i32, need: i32) -> SettingBuilder {
    let mut builder = Setting::builder();
    for donor in 0..count {
        let (gift, worth) = (format!("gift {donor}"), Rational::new(3 * need, 4));
        let liking = [(need, worth.clone()), (need + 4, worth + Rational::ONE)];
        builder.agent(format!("donor {donor}")).controls(&gift).linear(&gift, [(1, -1)]).linear("charity", liking);
        builder.total("charity").weight(&gift, 1);
    }
    builder
}

fn refusal(setting: SettingBuilder) -> String {
    solve(&setting.build().unwrap(), &Goal::Maximal, &Options::default()).unwrap_err().to_string()
}

#[test]
fn donors_give_until_the_charity_repays_them_no_more() {
    // x = 3/4 · 10 + 1/4 · (3x - 10)
    assert_eq!(maximal(&donors(3, 10).build().unwrap()), numbers("20 20 20"));
    assert_eq!(maximal(&donors(1, 10).build().unwrap()), numbers("0"));
    assert!(matches!(verdict(&donors(4, 10).build().unwrap(), Goal::Maximal), Verdict::Unbounded(_)));
}

#[test]
fn many_donors_share_one_system() {
    let mut builder = Setting::builder();
    for donor in 0..1000 {
        let gift = format!("gift {donor}");
        let liking = [(1000, 500), (3000, 501)];
        builder.agent(format!("donor {donor}")).controls(&gift).linear(&gift, [(1, -1)]).linear("charity", liking);
        builder.total("charity").weight(&gift, 1);
    }
    // x = 500 + (1000x - 1000) / 2000
    assert_eq!(maximal(&builder.build().unwrap()), vec![Rational::from(999); 1000]);
}

#[test]
fn a_min_is_checked_at_the_top() {
    let mut setting = donors(3, 10).build().unwrap();
    let charity = setting.total("charity").unwrap();
    setting.set_limit(charity, Limit::Min, Some(60.into()));
    assert_eq!(maximal(&setting), numbers("20 20 20"));
    let stopped = solve(&setting, &Goal::Maximal, &Options::default().with_stop(Stop::default().when(|| true)));
    assert!(matches!(stopped.unwrap().verdict, Verdict::Stopped(None, _)));
    setting.set_limit(charity, Limit::Min, Some(61.into()));
    assert_eq!([Goal::Maximal, Goal::Feasible].map(|goal| verdict(&setting, goal)), [Verdict::None, Verdict::None]);
}

#[test]
fn a_total_may_grow_for_ever_once_nobody_cares() {
    let mut builder = Setting::builder();
    builder.agent("Well").controls("water").whole("water");
    builder.agent("Village").steps("supply", [(100, 7)]);
    builder.total("supply").weight("water", 2);
    let Verdict::Maximal(deal) = verdict(&builder.clone().build().unwrap(), Goal::Maximal) else {
        panic!("no maximal deal")
    };
    assert_eq!(deal.utilities(), numbers("0 7"));

    builder.agent("Mill").controls("flow").steps("flow", [(1, -1)]);
    builder.agent("Village").linear("flow", [(1, 1)]);
    assert!(matches!(verdict(&builder.build().unwrap(), Goal::Maximal), Verdict::Unattained(..)));
}

#[test]
fn a_total_that_grows_beside_a_parabola_is_not_unbounded() {
    for is_whole in [false, true] {
        let mut builder = Setting::builder();
        builder.agent("Well").controls("water").linear("water", [(1, 0)]);
        if is_whole {
            builder.agent("Well").whole("water");
        }
        builder.agent("Village").steps("supply", [(100, 7)]);
        builder.agent("Mill").controls_up_to("flow", 1).quadratic("flow", -1, -1);
        builder.total("supply").weight("water", 2);
        let Verdict::Maximal(deal) = verdict(&builder.build().unwrap(), Goal::Maximal) else {
            panic!("no maximal deal")
        };
        assert_eq!(deal.utilities(), numbers("0 7 0"));
    }
}

#[test]
fn a_trivial_top_says_nothing_of_the_deals_below_it() {
    let mut builder = Setting::builder();
    builder.agent("A").controls_up_to("x", 2).whole("x").linear("x", [(1, -1)]);
    builder.baseline().value("x", 2);
    assert!(matches!(verdict(&builder.clone().build().unwrap(), Goal::Feasible), Verdict::Found(_)));
    builder.agent("B").linear("x", [(1, 1)]).reserve(1);
    assert_eq!(solve(&builder.build().unwrap(), &Goal::Feasible, &Options::default()).unwrap_err(), Error::Undecided);
}

#[test]
fn what_has_no_top_is_refused() {
    let mut capped = donors(3, 10);
    capped.total("charity").max(30);
    assert!(refusal(capped).contains("gift 0 raises charity, which has a max of 30"));
    let mut sited = donors(3, 10);
    sited.issue("site", ["north", "south"]);
    assert!(refusal(sited).contains("site is a joint choice"));
    let mut whole = donors(5, 10);
    whole.agent("donor 2").whole("gift 2");
    assert!(refusal(whole).starts_with("give \"gift 2\" a max"));
}

#[test]
fn rounds_take_totals_but_dropouts_and_the_filter_refuse_them() {
    let mut builder = donors(2, 10);
    builder.agent("donor 0").veto(false);
    let setting = builder.build().unwrap();
    assert_eq!(Rounds::new(&setting).unwrap().count(), 1);
    let errors = [dropouts(&setting, &Options::default()).err(), Filter::new(&setting, &Options::default()).err()];
    assert!(errors.iter().all(|error| matches!(error, Some(Error::Refused(_)))));
}
