//! The best payments once everything else is chosen.
//!
//! Each member's own row and the ranges of its payments make a small polygon. Every member starts at the corner
//! that is best for the objective. While the fund is short, the member for whom that costs the objective least moves
//! to a corner that gives the fund more. With one row between the polygons, that greedy walk is optimal.

use concessions_model::Rational;

use super::fund::{Fund, MOST_PAYMENTS, Member};
use crate::problem::Point;

/// Which extreme choices of payments a member can afford, a bit for each. Members with the same rates and the same
/// regime have polygons of the same shape, and so can share out whatever their sum can afford.
pub(super) type Regime = u8;

/// A share of each of a member's payments, with what they add to the fund and to the objective.
#[derive(Clone, Default)]
struct Corner {
    shares: [Rational; MOST_PAYMENTS],
    fund: Rational,
    worth: Rational,
}

/// A member's move to the next corner.
struct Move {
    member: usize,
    /// What the objective gains for each unit that the fund does. It is at most 0.
    rate: Rational,
    to: Corner,
}

/// Sets the payments of `point`, at which they are 0, as well as can be. The fund may still be short. Returns each
/// member's regime.
pub(super) fn settle(fund: &Fund, point: &mut Point) -> Vec<Regime> {
    let problem = fund.problem;
    let totals = problem.exact_totals(point);
    let mut balance = totals[fund.row].clone();
    let mut regimes = Vec::with_capacity(fund.members.len());
    let mut chosen = Vec::with_capacity(fund.members.len());
    let mut moves = Vec::with_capacity(fund.members.len());
    let mut corners = Vec::new();
    for (place, member) in fund.members.iter().enumerate() {
        regimes.push(find_corners(member, &totals[member.row], &mut corners));
        // Among equals, nobody pays or is paid more than is needed.
        let start = corners.iter().min_by(|a, b| b.worth.cmp(&a.worth).then_with(|| a.shares.cmp(&b.shares)));
        let start = start.cloned().unwrap_or_default();
        let mut here = &start;
        while let Some((rate, next)) = best_move(here, &corners) {
            moves.push(Move { member: place, rate, to: next.clone() });
            here = next;
        }
        balance += &start.fund;
        chosen.push(start);
    }
    moves.sort_by(|a, b| b.rate.cmp(&a.rate));
    for Move { member, to, .. } in moves {
        if !balance.is_negative() {
            break;
        }
        let here = &mut chosen[member];
        let rise = &to.fund - &here.fund;
        let needed = -&balance;
        balance += &rise;
        if rise <= needed {
            *here = to;
        } else {
            let part = needed / rise;
            here.shares.iter_mut().zip(to.shares).for_each(|(share, to)| *share += (to - &*share) * &part);
        }
    }
    for (member, corner) in fund.members.iter().zip(chosen) {
        for (payment, share) in member.payments.iter().zip(corner.shares) {
            point.set(payment.variable, problem.along_first_link(payment.variable, share));
        }
    }
    regimes
}

/// The corner that gives the fund more than `here` at the best rate, and the furthest such.
fn best_move<'a>(here: &Corner, corners: &'a [Corner]) -> Option<(Rational, &'a Corner)> {
    let richer = corners.iter().filter(|corner| corner.fund > here.fund);
    let rate = |corner: &Corner| match &corner.worth - &here.worth {
        gain if gain.is_zero() => gain,
        gain => gain / (&corner.fund - &here.fund),
    };
    let rated = richer.map(|corner| (rate(corner), corner));
    rated.max_by(|a, b| (&a.0, &a.1.fund).cmp(&(&b.0, &b.1.fund)))
}

/// Fills `corners` for a member who has `slack` before any payment.
fn find_corners(member: &Member, slack: &Rational, corners: &mut Vec<Corner>) -> Regime {
    corners.clear();
    let mut regime = 0;
    for choice in 0..1usize << member.payments.len() {
        let mut corner = Corner::default();
        let mut left = slack.clone();
        for (kind, payment) in member.payments.iter().enumerate().filter(|(kind, _)| choice >> kind & 1 == 1) {
            corner.shares[kind] = Rational::ONE;
            corner.fund += &payment.fund;
            corner.worth += &payment.worth;
            left += &payment.own;
        }
        if left.is_negative() {
            continue;
        }
        regime |= 1 << choice;
        // Along an edge to a choice that it cannot afford, the member goes as far as it can.
        for (kind, payment) in member.payments.iter().enumerate() {
            let change = if choice >> kind & 1 == 1 { -&payment.own } else { payment.own.clone() };
            if left.is_positive() && (&left + change).is_negative() {
                let step = -&left / &payment.own;
                let mut edge = corner.clone();
                edge.fund += &payment.fund * &step;
                edge.worth += &payment.worth * &step;
                edge.shares[kind] += step;
                corners.push(edge);
            }
        }
        corners.push(corner);
    }
    regime
}
