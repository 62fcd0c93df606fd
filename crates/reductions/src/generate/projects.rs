//! Families in which an agent controls several variables, each with a few levels.

use concessions_model::{Setting, SettingBuilder};

use super::random::Random;
use super::series::{numbered, totals};
use crate::Error;
use crate::error::check_size;
use crate::reduction::Switches;

/// Each party has a stance from left to right. A concession on an issue pleases the parties near the issue's
/// own stance and annoys those far from it. Parties with little at stake still pay in full for their issues.
pub(super) fn bargaining(count: usize, issues: usize, random: &mut Random) -> Result<SettingBuilder, Error> {
    check_size(&[count, issues, 3])?;
    let (mut setting, parties) = (Setting::builder(), numbered("party", count));
    // Stakes are spread evenly, since over many issues only a low stake makes a party bind.
    let stakes = (0..count as i64).map(|rank| 25 + 135 * rank / (count as i64 - 1));
    let mut views: Vec<_> = stakes.map(|stake| (random.within(0..=100), stake)).collect();
    random.shuffle(&mut views);
    parties.iter().for_each(|party| _ = setting.agent(party));
    for (index, issue) in numbered("issue", issues).iter().enumerate() {
        let (owner, levels, side) = (index % count, random.within(1..=3), random.within(0..=100));
        for (party, &(stance, stake)) in views.iter().enumerate() {
            let mut agent = setting.agent(&parties[party]);
            if party == owner {
                let costs = (0..levels).map(|_| -random.percent(200 * (count as i64 - 1), 50..=130));
                agent.controls_up_to(issue, levels).steps(issue, totals(costs));
            } else {
                let gains = (0..levels).map(|_| stake * (100 - (stance - side).abs() + random.within(-110..=110)) / 25);
                agent.steps(issue, totals(gains));
            }
        }
    }
    Ok(setting)
}

/// A gift costs its donor the amount. The cause's other supporters together value it at more than that at first,
/// and then at less. A donor's means and zeal are drawn apart.
pub(super) fn donors(count: usize, causes: usize, random: &mut Random) -> Result<SettingBuilder, Error> {
    const WORTH_PERCENT: [i64; 3] = [190, 130, 80];
    let each = causes.min(3);
    check_size(&[count, each, count.saturating_mul(each).div_ceil(causes), WORTH_PERCENT.len()])?;
    check_size(&[causes])?;
    let (mut setting, donors) = (Setting::builder(), numbered("donor", count));
    let mut supporters = vec![Vec::new(); causes];
    for (donor, name) in donors.iter().enumerate() {
        setting.agent(name);
        let (means, zeal) = (random.within(5..=15), random.within(5..=15));
        for cause in random.distinct(each, causes) {
            supporters[cause].push((donor, means, zeal));
        }
    }
    for (cause, supporters) in supporters.iter().enumerate() {
        let all_zeal: i64 = supporters.iter().map(|(_, _, zeal)| zeal).sum();
        for &(donor, means, own_zeal) in supporters {
            let (gift, amount) =
                (format!("gift {} to cause {}", donor + 1, cause + 1), random.percent(100 * means, 70..=130));
            let costs = totals(WORTH_PERCENT.map(|_| -amount));
            setting.agent(&donors[donor]).controls_up_to(&gift, WORTH_PERCENT.len()).steps(&gift, costs);
            for &(other, _, zeal) in supporters.iter().filter(|(other, ..)| *other != donor) {
                let share = random.percent(amount * zeal, 60..=140) / (all_zeal - own_zeal);
                setting.agent(&donors[other]).steps(&gift, totals(WORTH_PERCENT.map(|worth| share * worth / 100)));
            }
        }
    }
    Ok(setting)
}

/// The city's grant gives each other agent, a department, two fifths of what all projects would cost it. Every
/// project is worth more to the city than it costs the departments, and dearer ones are worth more.
pub(super) fn budgets(count: usize, projects: usize, random: &mut Random) -> Result<SettingBuilder, Error> {
    check_size(&[count, projects])?;
    let (mut setting, departments) = (Setting::builder(), numbered("department", count - 1));
    setting.agent("city");
    let mut demands = vec![0; departments.len()];
    for (index, project) in numbered("project", projects).iter().enumerate() {
        let mut spent = 0;
        for (department, demand) in departments.iter().zip(&mut demands) {
            let cost = random.within(10..=900);
            setting.agent(department).delta(project, -cost);
            *demand += cost;
            spent += cost;
        }
        setting.agent(&departments[index % departments.len()]).controls_up_to(project, 1);
        setting.agent("city").delta(project, spent + spent / departments.len() as i64 + random.within(50..=450));
    }
    for (department, demand) in departments.iter().zip(&mut demands) {
        *demand = *demand * 2 / 5;
        setting.agent(department).delta("grant", *demand);
    }
    setting.agent("city").controls_up_to("grant", 1).delta("grant", -demands.iter().sum::<i64>());
    Ok(setting)
}
