//! Three offices agree to send less traffic over the links that they share.
//!
//! A link's delay is 1 / (capacity - load), so what one office gains from another's restraint depends on what
//! the third does. No sum of curves says that, but a closure can.
//!
//! Run it with `cargo run -p concessions-fixpoint --example congestion`.

use concessions_fixpoint::model::{Options, Rational};
use concessions_fixpoint::{Continuous, Error};

struct Office {
    name: &'static str,
    /// What it sends without an agreement, in Mbit/s.
    traffic: i32,
    /// Holding back x Mbit/s costs it `reluctance · x²`.
    reluctance: i32,
}

const OFFICES: [Office; 3] = [
    Office { name: "Design", traffic: 40, reluctance: 2 },
    Office { name: "Sales", traffic: 30, reluctance: 5 },
    Office { name: "Support", traffic: 20, reluctance: 3 },
];

/// Each link's capacity in Mbit/s, and the offices whose traffic crosses it.
const LINKS: [(i32, &[usize]); 3] = [(75, &[0, 1]), (58, &[1, 2]), (100, &[0, 1, 2])];

/// What a unit of delay costs an office.
const IMPATIENCE: i32 = 1500;

/// The delay on the links of `office` when the others hold back as in `held`. Its own restraint is not counted
/// as a benefit to it: `reluctance` is the net cost of that.
fn delay(office: usize, held: &[Rational]) -> Rational {
    let sent = |&user: &usize| {
        Rational::from(OFFICES[user].traffic) - if user == office { 0.into() } else { held[user].clone() }
    };
    let used = LINKS.iter().filter(|(_, users)| users.contains(&office));
    used.map(|(capacity, users)| Rational::ONE / (Rational::from(*capacity) - users.iter().map(sent).sum::<Rational>()))
        .sum()
}

fn utility(office: usize, held: &[Rational]) -> Rational {
    let saved = delay(office, &OFFICES.map(|_| Rational::ZERO)) - delay(office, held);
    saved * Rational::from(IMPATIENCE) - &held[office] * &held[office] * Rational::from(OFFICES[office].reluctance)
}

fn main() -> Result<(), Error> {
    let caps = OFFICES.iter().map(|office| office.traffic);
    let bracket = Continuous::new(caps, utility).bracket(&Options::default())?;
    for ((office, feasible), upper) in OFFICES.iter().zip(&bracket.feasible).zip(&bracket.upper) {
        let (name, feasible, upper) = (office.name, feasible.to_rounded(9), upper.to_rounded(9));
        println!("{name} holds back {feasible} Mbit/s, and in no deal more than {upper}");
    }
    println!("The bounds {}.", if bracket.met { "met" } else { "did not meet" });
    Ok(())
}
