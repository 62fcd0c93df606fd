//! Families of version 2, in which agents care about totals or decide issues together.

use concessions_model::{Setting, SettingBuilder};

use super::commons::{self, Costs};
use super::random::Random;
use super::series::{numbered, totals};
use crate::Error;
use crate::error::check_size;

/// A treaty in which each country can pay into a fund and draw from it. The budgets are too small to buy off
/// everybody who would refuse.
pub(super) fn side_payments(count: usize, levels: usize, random: &mut Random) -> Result<SettingBuilder, Error> {
    let mut setting = commons::treaty(count, levels, Costs::Lumpy, random)?;
    let budgets: Vec<_> = (0..count).map(|_| random.within(2..=20) * (count * levels) as i64).collect();
    let all: i64 = budgets.iter().sum();
    let accounts = numbered("contribution", count).into_iter().zip(numbered("compensation", count));
    for ((country, budget), (paid, drawn)) in numbered("country", count).iter().zip(budgets).zip(accounts) {
        setting.agent(country).controls_up_to(&paid, budget).linear(&paid, [(budget, -budget)]);
        setting.agent(country).controls_up_to(&drawn, all).linear(&drawn, [(all, all)]);
        setting.total("fund").weight(&paid, 1).weight(&drawn, -1).min(0);
    }
    Ok(setting)
}

/// Each donor can give a lump to each of three causes, and values what those causes raise in all. A cause's
/// supporters together value its first money at more than it costs, and its last at nothing.
pub(super) fn appeals(count: usize, causes: usize, random: &mut Random) -> Result<SettingBuilder, Error> {
    /// What a unit is worth to all supporters, in each quarter of what they could give.
    const WORTH_PERCENT: [i64; 4] = [170, 125, 70, 0];
    /// A unit of a total is this much money, so that a supporter's share of its worth can be whole.
    const UNIT: i64 = 1000;
    let each = causes.min(3);
    check_size(&[count, each, WORTH_PERCENT.len()])?;
    check_size(&[causes])?;
    let (mut setting, donors) = (Setting::builder(), numbered("donor", count));
    let mut supporters = vec![Vec::new(); causes];
    for (donor, name) in donors.iter().enumerate() {
        setting.agent(name);
        let zeal = random.within(2..=20);
        for cause in random.distinct(each, causes) {
            supporters[cause].push((donor, zeal, random.within(10..=200)));
        }
    }
    for (cause, supporters) in numbered("cause", causes).iter().zip(&supporters) {
        let all_zeal: i64 = supporters.iter().map(|(_, zeal, _)| zeal).sum();
        let quarter = supporters.iter().map(|(.., lump)| lump).sum::<i64>() / 4 + 1;
        for &(donor, zeal, lump) in supporters {
            let gift = format!("gift {} to {cause}", donor + 1);
            setting.agent(&donors[donor]).controls_up_to(&gift, 1).steps(&gift, [(1, -lump * UNIT)]);
            setting.total(cause).weight(&gift, lump);
            let rises = WORTH_PERCENT.map(|worth| quarter * (UNIT * worth * zeal / (100 * all_zeal)));
            setting.agent(&donors[donor]).linear(cause, totals(rises).map(|(step, worth)| (step * quarter, worth)));
        }
    }
    Ok(setting)
}

/// Parties score the options of each issue at random, on scales of their own. Each asks for more than it would get
/// by chance, and those with little at stake are the ones whom the best sum would leave out.
pub(super) fn talks(count: usize, issues: usize, random: &mut Random) -> Result<SettingBuilder, Error> {
    const OPTIONS: usize = 4;
    check_size(&[count, issues, OPTIONS])?;
    let mut setting = Setting::builder();
    let (issues, options) = (numbered("issue", issues), numbered("option", OPTIONS));
    for issue in &issues {
        setting.issue(issue, &options);
    }
    // A deal can give each of n parties about 1/√n of its scores' spread beyond the average.
    let demand_percent = 100 + 450 / (100 * count).isqrt() as i64;
    for party in numbered("party", count) {
        let stake = random.within(20..=200);
        let mut all = 0;
        for issue in &issues {
            let scores = [(); OPTIONS].map(|()| random.within(0..=stake));
            all += scores.iter().sum::<i64>();
            setting.agent(&party).options(issue, options.iter().zip(scores));
        }
        setting.agent(&party).reserve(all * demand_percent / (100 * OPTIONS as i64));
    }
    Ok(setting)
}
