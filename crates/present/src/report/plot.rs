//! The Pareto front of two parties, as an SVG picture of their gains.

use concessions::{Deal, Front, FrontKind, Rational, Setting};

use super::bars::Scale;
use super::html::Escaped;
use crate::show::figure::figure;

/// The side of the square that holds the gains, in the picture's units.
const SIDE: f64 = 300.0;
/// The room around it: left, top, right and bottom.
const MARGINS: [f64; 4] = [30.0, 24.0, 24.0, 32.0];
/// Marks that are nearer than this share one.
const APART: f64 = 6.0;
/// The most characters of a name on an axis.
const NAME: usize = 24;

/// The front, with the point of no deal and a numbered mark for each of the deals `marked`.
pub fn front(setting: &Setting, front: &Front, marked: &[(&str, &Deal)], summary: &str) -> String {
    let parties = setting.parties();
    let gains = |deal: &Deal| [0, 1].map(|party| deal.gain(setting, parties[party]));
    let all = || front.deals.iter().chain(marked.iter().map(|(_, deal)| *deal)).map(gains);
    let most = [0, 1].map(|party| all().map(|gains| gains[party].clone()).fold(Rational::ZERO, Ord::max));
    let scales = most.each_ref().map(|most| Scale::over([most]));
    let place = |deal: &Deal| {
        let [x, y] = gains(deal);
        [scales[0].place(&x), 100.0 - scales[1].place(&y)].map(|percent| percent * SIDE / 100.0)
    };

    let mut shapes = vec![format!(r#"<path class="axis" fill="none" d="M0 0V{SIDE}H{SIDE}"/>"#)];
    let places: Vec<_> = front.deals.iter().map(place).collect();
    if front.kind == FrontKind::Corners && front.is_complete() {
        let points: Vec<_> = places.iter().map(|[x, y]| format!("{x:.1},{y:.1}")).collect();
        shapes.push(format!(r#"<polyline points="{}"/>"#, points.join(" ")));
    }
    shapes.extend(places.iter().map(|[x, y]| format!(r#"<circle class="gain" cx="{x:.1}" cy="{y:.1}" r="2.2"/>"#)));
    shapes.push(format!(r#"<circle cy="{SIDE}" r="4"/><text x="8" y="{}">No deal</text>"#, SIDE - 7.0));

    let mut marks: Vec<([f64; 2], Vec<&str>)> = Vec::new();
    for (title, deal) in marked {
        let [x, y] = place(deal);
        match marks.iter_mut().find(|([other_x, other_y], _)| (x - other_x).hypot(y - other_y) < APART) {
            Some((_, titles)) => titles.push(title),
            None => marks.push(([x, y], vec![title])),
        }
    }
    marks.sort_by(|a, b| a.0[0].total_cmp(&b.0[0]));
    let mut key = String::new();
    for (number, ([x, y], titles)) in (1..).zip(&marks) {
        shapes.push(format!(
            r#"<circle class="goal" cx="{x:.1}" cy="{y:.1}" r="5"/><text class="number" x="{:.1}" y="{:.1}">{number}</text>"#,
            x + 6.0,
            y - 6.0
        ));
        key += &format!(r#"<span class="key"><b>{number}</b> {}</span> "#, titles.join(", "));
    }

    let [across, up] = [0, 1].map(|party| {
        let name = setting.agent_name(parties[party]);
        let cut = if name.chars().count() > NAME {
            name.chars().take(NAME).chain(['…']).collect()
        } else {
            name.to_owned()
        };
        format!("Gain of {}, up to {}", Escaped(&cut), figure(&most[party]))
    });
    let [left, top, right, bottom] = MARGINS;
    format!(
        "<figure class=\"front\"><svg viewBox=\"-{left} -{top} {} {}\" role=\"img\" aria-label=\"The Pareto front\">{}\
         <text x=\"{SIDE}\" y=\"{}\" text-anchor=\"end\">{across}</text>\
         <text transform=\"rotate(-90)\" y=\"-10\" text-anchor=\"end\">{up}</text></svg>\
         <figcaption>{key}<br>{}</figcaption></figure>",
        left + SIDE + right,
        top + SIDE + bottom,
        shapes.concat(),
        SIDE + 20.0,
        Escaped(summary)
    )
}
