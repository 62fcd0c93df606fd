//! The program that maximises lines above the logarithm of the product of the gains, within a region of gains.

use concessions_math::lines::{Line, Side};
use concessions_math::short::rounded_up;
use concessions_model::{AgentId, Curve, Deal, Rational, Setting};

use super::tangents::{self, exp_above, ln};
use crate::floors::Floor;
use crate::variant::Variant;

/// What a gain of the anchor's least is worth at first, beside none at all.
const FIRST_BONUS: i64 = 8;

pub(super) struct Product<'a> {
    setting: &'a Setting,
    parties: Vec<AgentId>,
    /// How many of them gain in the deals that are compared.
    pub gainers: usize,
    rungs: i64,
    counting: Option<Counting>,
}

/// Where it is open who gains, a party that does is worth a bonus besides its logarithm, and one that does not is
/// worth 0. Any bonus gives a true bound. It is raised whenever a deal with too few gainers wins.
pub(super) struct Counting {
    bonus: Rational,
    /// The least positive gain of each party, if it has one.
    least: Option<Vec<Rational>>,
}

impl Counting {
    pub fn new(least: Option<Vec<Rational>>) -> Self {
        Self { bonus: FIRST_BONUS.into(), least }
    }

    /// The lines for a party, which pass through 0. Gains are measured against `unit`.
    fn lines(&self, party: usize, unit: &Rational, anchor: &Rational, rungs: i64, touched: &[Rational]) -> Vec<Line> {
        // A deal in which this party does not gain loses no more by that than it truly does.
        let offset = &self.bonus + ln(&(anchor / unit), Side::Below);
        let mut lines = tangents::lines(anchor, &offset, rungs, touched);
        lines.retain(|line| !line.at_zero.is_negative());
        let through_least = |least: &Rational| lines.iter().map(|line| line.at(least) / least).min();
        let slope = self.least.as_ref().and_then(|least| through_least(&least[party]));
        let slope = slope.unwrap_or_else(|| exp_above(&self.bonus) / unit);
        lines.push(Line { at_zero: Rational::ZERO, slope: rounded_up(&slope, 8) });
        lines
    }
}

/// A range for each party's gain. A gain above its range counts as the top of it.
#[derive(Clone)]
pub(super) struct Region {
    least: Vec<Rational>,
    most: Vec<Option<Rational>>,
    /// Gains within the ranges, which `deal` reaches or exceeds.
    pub anchor: Vec<Rational>,
    pub deal: Deal,
    /// For each party, the further gains at which its lines touch.
    touched: Vec<Vec<Rational>>,
    /// No product in the region is above this.
    pub ceiling: Option<Rational>,
}

impl Region {
    pub fn whole(anchor: Vec<Rational>, deal: Deal) -> Self {
        let count = anchor.len();
        let (least, most, touched) = (vec![Rational::ZERO; count], vec![None; count], vec![Vec::new(); count]);
        Self { least, most, anchor, deal, touched, ceiling: None }
    }

    pub fn capped(&self, gains: Vec<Rational>) -> Vec<Rational> {
        gains.into_iter().zip(&self.most).map(|(gain, most)| most.iter().cloned().fold(gain, Ord::min)).collect()
    }

    pub fn holds(&self, gains: &[Rational]) -> bool {
        gains.iter().zip(&self.least).all(|(gain, least)| gain >= least) && self.capped(gains.to_vec()) == gains
    }

    /// Has the lines touch at `gains`, and says whether they did not before. For a gain of 0, they get steeper.
    pub fn touch(&mut self, gains: &[Rational]) -> bool {
        let mut is_new = false;
        for ((gain, anchor), touched) in gains.iter().zip(&self.anchor).zip(&mut self.touched) {
            if gain.is_zero() && anchor.is_zero() {
                continue;
            }
            let lowest = touched.iter().fold(anchor, Ord::min);
            let gain = if gain.is_positive() { gain.clone() } else { lowest / Rational::from(1024) };
            if !touched.contains(&gain) {
                touched.push(gain);
                is_new = true;
            }
        }
        is_new
    }

    pub fn move_to(&mut self, anchor: Vec<Rational>, deal: Deal) {
        (self.anchor, self.deal) = (anchor, deal);
    }

    /// Gives up the side of the region that holds `gains` and not the anchor, with `gains` as its anchor.
    pub fn split_off(&mut self, gains: Vec<Rational>, deal: Deal) -> Self {
        let distance = |&party: &usize| {
            let (ours, theirs) = (&self.anchor[party], &gains[party]);
            (ours - theirs).abs() / (ours + theirs).max(Rational::power_of_two(-4096))
        };
        let party = (0..gains.len()).max_by_key(distance).expect("there is a party");
        let middle = (&self.anchor[party] + &gains[party]) / Rational::from(2);
        let mut other = Self { anchor: gains, deal, ..self.clone() };
        let (lower, upper) =
            if self.anchor[party] < middle { (&mut *self, &mut other) } else { (&mut other, &mut *self) };
        lower.most[party] = Some(middle.clone());
        upper.least[party] = middle;
        other
    }
}

impl<'a> Product<'a> {
    pub fn new(
        setting: &'a Setting,
        parties: Vec<AgentId>,
        gainers: usize,
        rungs: i64,
        counting: Option<Counting>,
    ) -> Self {
        Self { setting, parties, gainers, rungs, counting }
    }

    pub fn gains(&self, deal: &Deal) -> Vec<Rational> {
        self.parties.iter().map(|&agent| deal.gain(self.setting, agent).max(Rational::ZERO)).collect()
    }

    pub fn floors(&self, gains: &[Rational]) -> Vec<Floor> {
        let gainers = self.parties.iter().zip(gains).filter(|(_, gain)| gain.is_positive());
        gainers.map(|(&agent, gain)| (agent, self.setting.reserve(agent) + gain)).collect()
    }

    /// Whether `gains` won only because the bonus was too small, which is then raised.
    pub fn counts_too_little(&mut self, region: &Region, gains: &[Rational]) -> bool {
        let Some(counting) = &mut self.counting else { return false };
        let positive = || gains.iter().filter(|gain| gain.is_positive());
        let is_untouchable = |gain| &counting.bonus + ln(&(gain / unit(region)), Side::Below) < Rational::from(2);
        let is_too_small = positive().count() < self.gainers || positive().any(is_untouchable);
        if is_too_small {
            counting.bonus = &counting.bonus + &counting.bonus;
        }
        is_too_small
    }

    /// The program, and its value at the anchor. A deal's value exceeds that by at least the logarithm of the ratio of
    /// their products.
    pub fn program(&self, region: &Region) -> (Variant<'a>, Rational) {
        let (mut variant, mut at_anchor) = (Variant::clipped(self.setting), Rational::ZERO);
        for (party, &agent) in self.parties.iter().enumerate() {
            let (least, anchor) = (&region.least[party], &region.anchor[party]);
            let curve = tangents::envelope(self.lines(region, party));
            let curve = from(&curve, least);
            at_anchor += curve.value(&(anchor - least));
            let claim = variant.variable(region.most[party].as_ref().map(|most| most - least), anchor - least);
            variant.demand(agent, least);
            variant.add_line(agent, claim, -1);
            variant.add_curve(variant.judge(), claim, curve);
        }
        (variant, at_anchor)
    }

    fn lines(&self, region: &Region, party: usize) -> Vec<Line> {
        let (anchor, touched) = (&region.anchor[party], &region.touched[party]);
        let Some(counting) = &self.counting else {
            return tangents::lines(anchor, &Rational::ZERO, self.rungs, touched);
        };
        let unit = unit(region);
        counting.lines(party, unit, if anchor.is_positive() { anchor } else { unit }, self.rungs, touched)
    }
}

/// The least positive gain of the anchor.
fn unit(region: &Region) -> &Rational {
    region.anchor.iter().filter(|gain| gain.is_positive()).min().expect("somebody gains")
}

/// What a curve of lines gains as it goes up from `origin`.
fn from(curve: &Curve, origin: &Rational) -> Curve {
    let beyond = curve.points().iter().map(|point| point.x.clone()).filter(|x| x > origin);
    let xs: Vec<_> = beyond.collect();
    let xs = if xs.is_empty() { vec![origin + Rational::ONE] } else { xs };
    Curve::linear(xs.iter().map(|x| (x - origin, curve.value(x) - curve.value(origin)))).expect("the points increase")
}

/// The product of the positive ones among `gains`.
pub(super) fn product(gains: &[Rational]) -> Rational {
    gains.iter().filter(|gain| gain.is_positive()).fold(Rational::ONE, |product, gain| product * gain)
}

/// How many of `gains` are positive.
pub(super) fn gainers(gains: &[Rational]) -> usize {
    gains.iter().filter(|gain| gain.is_positive()).count()
}
