//! A figure along a half-line of outcomes: a function of the time t ≥ 0 that is straight between knots.

use concessions_model::{Curve, Limit, Rational};

/// A total that falls through a step has left it only just after, so a knot has a value of its own.
#[derive(Default)]
struct Knot {
    time: Rational,
    at: Rational,
    /// The limit from later times.
    after: Rational,
    slope: Rational,
}

impl Knot {
    /// The value of the line that leaves this knot.
    fn reaches(&self, time: &Rational) -> Rational {
        &self.after + &self.slope * (time - &self.time)
    }
}

/// Knots in order of time. The first is at 0.
pub(crate) struct Path(Vec<Knot>);

impl Path {
    pub(crate) fn line(start: &Rational, slope: &Rational) -> Self {
        Self(vec![Knot { time: Rational::ZERO, at: start.clone(), after: start.clone(), slope: slope.clone() }])
    }

    /// The path that begins at `start`, and changes as all the `parts` together do.
    pub(crate) fn sum(start: &Rational, parts: impl Iterator<Item = Self>) -> Self {
        let mut changes = vec![Knot::default()];
        for Self(knots) in parts {
            changes.push(Knot {
                after: &knots[0].after - &knots[0].at,
                slope: knots[0].slope.clone(),
                ..Knot::default()
            });
            for (earlier, knot) in knots.iter().zip(&knots[1..]) {
                let before = earlier.reaches(&knot.time);
                let (at, after) = (&knot.at - &before, &knot.after - &before);
                changes.push(Knot { time: knot.time.clone(), at, after, slope: &knot.slope - &earlier.slope });
            }
        }
        changes.sort_by(|a, b| a.time.cmp(&b.time));
        let mut knots: Vec<Knot> = Vec::new();
        for together in changes.chunk_by(|a, b| a.time == b.time) {
            let time = together[0].time.clone();
            let before = knots.last().map_or_else(|| start.clone(), |earlier| earlier.reaches(&time));
            let slope = knots.last().map_or(Rational::ZERO, |earlier| earlier.slope.clone());
            let mut knot = Knot { time, at: before.clone(), after: before, slope };
            for change in together {
                knot.at += &change.at;
                knot.after += &change.after;
                knot.slope += &change.slope;
            }
            knots.push(knot);
        }
        Self(knots)
    }

    /// The value of `curve`, which does not bend, at this path.
    pub(crate) fn through(&self, curve: &Curve) -> Self {
        let mut knots = Vec::new();
        for (k, knot) in self.0.iter().enumerate() {
            let read = |time: Rational, at: &Rational, after: &Rational| {
                let (after, slope) = if knot.slope.is_negative() {
                    (curve.value_below(after), curve.slope_below(after))
                } else {
                    (curve.value(after), curve.slope_above(after))
                };
                Knot { time, at: curve.value(at), after, slope: slope * &knot.slope }
            };
            knots.push(read(knot.time.clone(), &knot.at, &knot.after));
            for point in curve.points().iter().filter(|_| !knot.slope.is_zero()) {
                let time = &knot.time + (&point.x - &knot.after) / &knot.slope;
                if time > knot.time && self.0.get(k + 1).is_none_or(|next| time < next.time) {
                    knots.push(read(time, &point.x, &point.x));
                }
            }
        }
        knots.sort_by(|a, b| a.time.cmp(&b.time));
        Self(knots)
    }

    pub(crate) fn last_slope(&self) -> &Rational {
        &self.0[self.0.len() - 1].slope
    }

    /// Whether the path keeps a `limit` that lies `at` some value: at all times, or only at the `whole` ones.
    pub(crate) fn keeps(&self, limit: Limit, at: &Rational, whole: bool) -> bool {
        let holds = |value: &Rational| !limit.room(at, value).is_negative();
        let holds_from = |(k, knot): (usize, &Knot)| {
            let next = self.0.get(k + 1).map(|next| &next.time);
            if !whole {
                return holds(&knot.at) && holds(&knot.after) && next.is_none_or(|next| holds(&knot.reaches(next)));
            }
            let (first, last) = (knot.time.floor() + Rational::ONE, next.map(|next| next.ceil() - Rational::ONE));
            let is_empty = last.as_ref().is_some_and(|last| *last < first);
            (!knot.time.is_integer() || holds(&knot.at))
                && (is_empty || last.iter().chain([&first]).all(|time| holds(&knot.reaches(time))))
        };
        self.0.iter().enumerate().all(holds_from) && !limit.room(&Rational::ZERO, self.last_slope()).is_negative()
    }
}
