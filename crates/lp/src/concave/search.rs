//! The order of the work: floats first, and the exact remedies only where they fail.

use concessions_model::flat::Flat;
use concessions_model::{Deal, Objective, Options, Progress, Rational, Reason, Stop};

use super::bound::peaks;
use super::chords::{self, Chords};
use super::deal::{self, SURENESS};
use super::face::Face;
use super::lowering::Lowered;
use super::pins;
use super::problem::{Problem, Within};
use super::ray::{self, Growth};
use super::standing::Standing;
use super::weights::{self, Certificate};
use crate::Error;
use crate::finding::Outcome;
use crate::gap::STAKES_PER_VALUE;
use crate::interior::{Guess, Interior};
use crate::program::{Stopped, poll};

/// Floats aim for this share of the gap. They aim for the first of these gaps at least, which costs next to nothing and shows
/// which variables are at their ends. They can hardly reach the second.
const SHARE_OF_GAP: f64 = 0.25;
const WIDEST_AIM: f64 = 1e-8;
const NARROWEST_AIM: f64 = 1e-12;
/// A face's values are held from then on, and may be wrong by the square root of the gap.
const WIDEST_AIM_FOR_FACE: f64 = 3e-11;
/// The finishing steps start this many times further from the optimum. If they fail, they start again from the next.
const FINISHING_DISTANCES: [f64; 2] = [100.0, 1.0];
/// Of those, so many are taken before rounding is repaired, and so many in all.
const STEPS_BEFORE_REPAIR: usize = 7;
const FINISHING_STEPS: usize = 10;
/// A program is suspected of being degenerate after this many steps, and floats give up after that many.
const SUSPICIOUS_STEPS: usize = 50;
const MOST_STEPS: usize = 150;
/// Each time τ falls by this factor, the weights are tried as a proof that there is no deal.
const TAU_BETWEEN_TRIES: f64 = 1e-5;
const FEW_ENTRIES: usize = 2000;
const LEAST_TAU: f64 = 1e-40;
/// Where the best is to do nothing, the stakes fall with the gap. So each time that falls by this factor, the guess is tried.
const GAP_BETWEEN_TRIES: f64 = 1e-13;
const MOST_CHORD_ROUNDS: usize = 80;

/// The best deal, or one that reaches `target`. If it is wanted, `face` is filled in.
pub(crate) fn search(
    flat: &Flat,
    target: Option<&Rational>,
    options: &Options,
    within: &Within,
    face: Option<&mut Face>,
) -> Result<Outcome, Error> {
    let mut search = Search::new(flat, target, options, within);
    search.wants_face = face.is_some();
    // A search that is stopped has not settled the question, and its standing says so.
    if let (Ok(()), Some(face)) = (search.run(), face) {
        *face = search.face().unwrap_or_default();
    }
    let start = search.standing.deal.as_ref().map(|(deal, _)| deal.clone());
    let verdict = match (search.growth.take().flatten(), start) {
        (Some(Growth::Straight(rates)), Some(start)) => ray::verdict(flat, &options.objective, &start, &rates, target)?,
        (Some(Growth::Curved(variable)), Some(_)) if !search.standing.reaches_target() => {
            return Err(Error::NeedsMax(flat.name(variable).to_owned()));
        }
        _ => return search.outcome(),
    };
    let Search { steps, rounds, .. } = search;
    Ok(Outcome { finding: (verdict, None), reason: None, pinned: Vec::new(), steps, rounds })
}

/// As [`search`], as far as floats alone get.
pub(crate) fn by_floats(flat: &Flat, target: Option<&Rational>, options: &Options) -> Result<Outcome, Error> {
    let mut search = Search::new(flat, target, options, &Within::default());
    search.growth = Some(None);
    let (Ok(_) | Err(Stopped)) = search.follow_path();
    search.outcome()
}

struct Search<'a> {
    problem: Problem<'a>,
    standing: Standing<'a>,
    /// How the objective grows without limit, once that has been looked into.
    growth: Option<Option<Growth>>,
    /// Whether pins have been sought.
    has_pinned: bool,
    pinned: Vec<usize>,
    /// Each quantity's value in the latest guess.
    values: Vec<f64>,
    wants_face: bool,
    /// The weights that count in the guess that settled the question, if one did and a face is wanted.
    firm_weights: Option<Vec<f64>>,
    steps: u64,
    rounds: u64,
}

/// Whether the problem has changed, so that floats should start again.
type HasChanged = bool;

impl<'a> Search<'a> {
    fn new(flat: &'a Flat, target: Option<&'a Rational>, options: &'a Options, within: &Within) -> Self {
        let start = options.starting_deal(flat.setting());
        let problem = Problem::new(flat, options, within, start.as_ref());
        let gauge = within.gauge.clone().unwrap_or_else(|| problem.form.objective.clone());
        let mut search = Self {
            values: vec![0.0; problem.held.len()],
            problem,
            standing: Standing::new(flat, options, target, gauge),
            growth: None,
            has_pinned: false,
            pinned: Vec::new(),
            wants_face: false,
            firm_weights: None,
            steps: 0,
            rounds: 0,
        };
        start.into_iter().for_each(|deal| search.standing.offer_deal(deal));
        search
    }

    fn run(&mut self) -> Result<(), Stopped> {
        loop {
            let has_changed = self.follow_path()? || !self.is_over() && (self.diagnose()? || self.refine_chords()?);
            if !has_changed {
                return Ok(());
            }
        }
    }

    fn is_over(&self) -> bool {
        self.standing.is_settled() || matches!(self.growth, Some(Some(_))) && self.standing.deal.is_some()
    }

    /// Runs the interior-point method until the question is settled or floats give out.
    fn follow_path(&mut self) -> Result<HasChanged, Stopped> {
        let lowered = Lowered::new(&self.problem)?;
        let mut method = Interior::new(&lowered.program, self.standing.options.threads);
        let has_changed = self.take_steps(&lowered, &mut method)?;
        if self.wants_face && self.is_over() {
            let [sureness, ..] = SURENESS;
            self.firm_weights = Some(weights::of_form(&self.problem, &lowered, &method.firm_guess(), sureness));
        }
        Ok(has_changed)
    }

    fn take_steps(&mut self, lowered: &Lowered, method: &mut Interior) -> Result<HasChanged, Stopped> {
        let (mut next_tau, mut next_gap) = (TAU_BETWEEN_TRIES, GAP_BETWEEN_TRIES * method.gap());
        let mut distances = FINISHING_DISTANCES.iter().peekable();
        for step in 1..=MOST_STEPS {
            poll(self.problem.stop)?;
            self.steps += 1;
            let is_near = |distance: &&f64| method.gap() <= *distance * self.aim(method) + 100.0 * method.noise();
            if distances.next_if(is_near).is_some() || lowered.program.columns.is_empty() && step > 1 {
                let has_finished = method.try_detour(|method| self.finish(lowered, method))?;
                if has_finished || distances.peek().is_none() || lowered.program.columns.is_empty() {
                    return Ok(false);
                }
            }
            if !method.step(self.problem.stop)? || method.tau < LEAST_TAU {
                break;
            }
            let is_diverging = method.tau < next_tau;
            // A poor start also lets τ fall for a while, and it is dear to look into a large program.
            let is_worth_a_look = next_tau < TAU_BETWEEN_TRIES || lowered.program.entries.len() <= FEW_ENTRIES;
            let is_suspect = is_diverging && is_worth_a_look || step == SUSPICIOUS_STEPS;
            if is_diverging {
                next_tau = TAU_BETWEEN_TRIES * method.tau;
                self.refute(lowered, &method.guess())?;
            } else if method.gap() < next_gap {
                next_gap = GAP_BETWEEN_TRIES * method.gap();
                self.certify(lowered, &method.guess(), f64::NEG_INFINITY, false)?;
            }
            let has_changed = is_suspect && !self.is_over() && self.diagnose()?;
            if has_changed || self.is_over() {
                return Ok(has_changed);
            }
        }
        self.refute(lowered, &method.guess())?;
        self.certify(lowered, &method.guess(), f64::NEG_INFINITY, true).map(|()| false)
    }

    /// How much of the objective floats may lose.
    fn aim(&self, method: &Interior) -> f64 {
        let at = method.evaluation();
        let widest = if self.wants_face { WIDEST_AIM_FOR_FACE } else { WIDEST_AIM };
        let gap = self.standing.gap.to_f64().clamp(NARROWEST_AIM, widest);
        SHARE_OF_GAP * (gap * at.objective.abs()).max(gap.min(1e-9) * at.stakes / STAKES_PER_VALUE)
    }

    /// Steps to a point with margins, and rounds it. Says whether that settles the question.
    fn finish(&mut self, lowered: &Lowered, method: &mut Interior) -> Result<bool, Stopped> {
        let aim = self.aim(method);
        for step in 1..=FINISHING_STEPS {
            self.steps += 1;
            let has_moved = method.finishing_step(aim / 2.0, self.problem.stop)?;
            let repair = step > STEPS_BEFORE_REPAIR || !has_moved;
            if repair || method.gap() <= aim + 8.0 * method.noise() {
                let guess = method.guess();
                self.certify(lowered, &guess, guess.objective - aim, repair)?;
            }
            if !has_moved || self.is_over() {
                break;
            }
            poll(self.problem.stop)?;
        }
        Ok(self.is_over())
    }

    /// Rounds `guess` to a deal whose objective is about `least` or more, and to a bound.
    fn certify(&mut self, lowered: &Lowered, guess: &Guess, least: f64, repair: bool) -> Result<(), Stopped> {
        self.values.fill(0.0);
        lowered.program.columns.iter().zip(&guess.columns).for_each(|(column, x)| self.values[column.quantity] += x);
        let standing = &mut self.standing;
        let is_taken = |deal: Deal| {
            standing.offer_deal(deal);
            standing.deal.as_ref().is_some_and(|(_, value)| value.to_f64() >= least)
        };
        let is_found = deal::near(&self.problem, lowered, guess, least, repair, is_taken)?;
        if !is_found && !repair && least.is_finite() {
            return Ok(());
        }
        if !self.is_over() {
            let is_enough = |bound: &Rational| self.standing.is_enough(bound);
            let certificate = weights::near(&self.problem, lowered, guess, true, repair, is_enough)?;
            certificate.into_iter().for_each(|certificate| self.standing.offer_certificate(certificate));
        }
        self.report();
        Ok(())
    }

    /// Tries the weights of `guess` as a proof that there is no deal.
    fn refute(&mut self, lowered: &Lowered, guess: &Guess) -> Result<(), Stopped> {
        if self.standing.deal.is_none() {
            let certificate = weights::near(&self.problem, lowered, guess, false, true, Rational::is_negative)?;
            self.standing.refutation = certificate.filter(|found| found.bound.is_negative()).map(|found| found.weights);
        }
        Ok(())
    }

    /// Looks, once each, for a ray and for pins.
    fn diagnose(&mut self) -> Result<HasChanged, Stopped> {
        self.offer_baseline();
        if self.growth.is_none() {
            let growth = ray::growth(&self.problem)?;
            if self.growth.insert(growth).is_some() && self.standing.deal.is_none() {
                return self.find_any_deal().map(|()| false);
            }
        }
        let Some((deal, _)) = self.standing.deal.as_ref().filter(|_| !self.has_pinned && !self.is_over()) else {
            return Ok(false);
        };
        self.has_pinned = true;
        let flat = self.problem.form.flat;
        let values = flat.values_at(deal.outcome());
        let mut is_pinned: Vec<_> = self.problem.held.iter().map(Option::is_some).collect();
        pins::pin(flat, &values, &mut is_pinned, self.problem.stop)?;
        self.pinned = self.problem.free_axes().map(|(quantity, _)| quantity).filter(|&id| is_pinned[id]).collect();
        self.pinned.iter().for_each(|&quantity| self.problem.held[quantity] = Some(values[quantity].clone()));
        Ok(!self.pinned.is_empty())
    }

    fn offer_baseline(&mut self) {
        let flat = self.problem.form.flat;
        let is_held = |deal: &Deal| {
            let values = flat.values_at(deal.outcome());
            self.problem.held.iter().zip(&values).all(|(held, x)| held.as_ref().is_none_or(|held| held == x))
        };
        Deal::baseline(flat.setting()).filter(is_held).into_iter().for_each(|deal| self.standing.offer_deal(deal));
    }

    /// A ray needs a deal to start from. With no objective, any deal is the best.
    fn find_any_deal(&mut self) -> Result<(), Stopped> {
        let flat = self.problem.form.flat;
        let setting = flat.setting();
        let nothing = Objective::weighted(setting, setting.agents().map(|agent| (setting.agent_name(agent), 0)));
        let options = Options::default().with_stop(self.problem.stop.clone());
        let options = options.with_objective(nothing.expect("each agent has one weight"));
        let zero = Rational::ZERO;
        let mut search = Search::new(flat, Some(&zero), &options, &Within::default());
        search.problem.held.clone_from(&self.problem.held);
        search.growth = Some(None);
        let ran = search.run();
        self.steps += search.steps;
        self.standing.refutation = search.standing.refutation;
        search.standing.deal.into_iter().for_each(|(deal, _)| self.standing.offer_deal(deal));
        ran
    }

    /// Solves exact programs on ever shorter chords, until the question is settled or they can be no shorter.
    fn refine_chords(&mut self) -> Result<HasChanged, Stopped> {
        if self.is_over() {
            return Ok(false);
        }
        self.problem.is_precise = true;
        let flat = self.problem.form.flat;
        let known = self.standing.deal.as_ref().map(|(deal, _)| flat.values_at(deal.outcome()));
        let mut chords = Chords::new(&self.problem, &self.values, known.as_deref());
        for _ in 0..MOST_CHORD_ROUNDS {
            self.rounds += 1;
            let places = match chords.solve(&self.problem)? {
                chords::Finding::Best { values, weights } => {
                    flat.deal(values).into_iter().for_each(|deal| self.standing.offer_deal(deal));
                    let peaks = peaks(&self.problem, &weights, true)?;
                    peaks.sum.into_iter().for_each(|bound| {
                        self.standing.offer_certificate(Certificate { bound, weights: weights.clone() })
                    });
                    peaks.places
                }
                chords::Finding::Infeasible { weights } => {
                    let peaks = peaks(&self.problem, &weights, false)?;
                    self.standing.refutation = peaks.sum.filter(Rational::is_negative).map(|_| weights);
                    peaks.places
                }
                chords::Finding::Unbounded => break,
            };
            self.report();
            if !self.is_over() && self.diagnose()? {
                return Ok(true);
            }
            if self.is_over() || !chords.refine(&self.problem, &places) {
                break;
            }
        }
        Ok(false)
    }

    fn report(&self) {
        let value = self.standing.deal.as_ref().map(|(_, value)| value);
        let bound = self.standing.certificate.as_ref().map(|certificate| &certificate.bound);
        self.standing.options.report(|| Progress::new(value.cloned(), bound.cloned(), self.steps + self.rounds));
    }

    fn face(&self) -> Result<Face, Stopped> {
        let Some(((deal, value), certificate)) = self.standing.deal.as_ref().zip(self.standing.certificate.as_ref())
        else {
            return Ok(Face::default());
        };
        let values = self.problem.form.flat.values_at(deal.outcome());
        // Exact weights prove what they show.
        let firm = self.firm_weights.clone().filter(|_| *value < certificate.bound);
        let weights = firm.unwrap_or_else(|| certificate.weights.iter().map(Rational::to_f64).collect());
        Face::new(&self.problem, &values, &weights)
    }

    fn outcome(mut self) -> Result<Outcome, Error> {
        if !self.standing.is_settled() {
            self.offer_baseline();
        }
        if self.standing.certificate.is_none() && !self.standing.is_settled() {
            // No deal beats the best outcome that nobody could refuse.
            let (never, weights) = (Stop::default(), vec![Rational::ZERO; self.problem.form.rows.len()]);
            let unhurried = Problem { stop: &never, ..self.problem };
            let bound = peaks(&unhurried, &weights, true).ok().and_then(|peaks| peaks.sum);
            self.standing.certificate = bound.map(|bound| Certificate { bound, weights });
        }
        let reason = if self.standing.deal.is_some() { Reason::FiguresTooShort } else { Reason::CurvesTouch };
        let Self { standing, pinned, steps, rounds, .. } = self;
        Ok(Outcome { finding: standing.finding()?, reason: Some(reason), pinned, steps, rounds })
    }
}
