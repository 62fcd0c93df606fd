//! The steps: along the central path, and at its end to a point that survives rounding.

use std::num::NonZeroUsize;

use concessions_model::Stop;

use super::guess::{Guess, firm_weights};
use super::newton::{Iterate, Newton};
use super::point::{Layout, Point};
use super::program::{Evaluation, NOISE, Program};
use super::start::first_point;
use super::system::System;
use crate::program::Stopped;

/// A step goes this share of the way to the boundary, along the path and at its end.
const TO_BOUNDARY: f64 = 0.99;
const TO_BOUNDARY_AT_END: f64 = 0.9995;
/// A direction may be wrong by this share of the mean product.
const TOLERANCE: f64 = 1e-2;
/// Gondzio's corrections: how many are tried, below which length of step, and by how much each tries to lengthen it.
const CORRECTIONS: usize = 2;
const LONG_ENOUGH: f64 = 0.85;
const LENGTHENING: f64 = 0.3;
/// They bring the products within this factor of their target.
const SPREAD: f64 = 10.0;
/// The curves' departure from their tangents may undo this share of what a step gains.
const DEPARTURE: f64 = 0.5;
/// A step is shortened by this factor, so many times at most.
const BACKTRACK: f64 = 0.7;
const MOST_BACKTRACKS: usize = 30;
/// Each step aims at no less than this share of the mean product.
const LEAST_CENTRING: f64 = 1e-3;

pub(crate) struct Interior<'a> {
    program: &'a Program,
    layout: Layout,
    system: System,
    iterate: Iterate,
    /// The memory of the iterate before.
    spare: Evaluation,
    /// By what share of itself each primal number falls along the latest predictor. That tends to 1 for those that are 0 at
    /// the optimum, and to 0 for the others (Tapia's indicators).
    falls: Vec<f64>,
    /// The product of all that τ has been. It tends to 0 if the program has no optimum.
    pub tau: f64,
}

impl<'a> Interior<'a> {
    pub fn new(program: &'a Program, threads: Option<NonZeroUsize>) -> Self {
        let layout = Layout::new(program);
        let iterate = Iterate::new(program, &layout, first_point(program, &layout), Evaluation::default());
        let falls = vec![0.0; iterate.point.primal.len()];
        Self {
            program,
            layout,
            system: System::new(program, threads),
            iterate,
            spare: Evaluation::default(),
            falls,
            tau: 1.0,
        }
    }

    /// Roughly how far the objective is from its best.
    pub fn gap(&self) -> f64 {
        self.iterate.gap(&self.layout)
    }

    /// The least gap that floats can show.
    pub fn noise(&self) -> f64 {
        NOISE * self.iterate.weighted_stakes(&self.layout)
    }

    pub fn evaluation(&self) -> &Evaluation {
        &self.iterate.at
    }

    pub fn guess(&self) -> Guess {
        Guess::new(&self.layout, &self.iterate, &self.falls)
    }

    /// As [`guess`](Self::guess), but with no weight that is too faint to count.
    pub fn firm_guess(&self) -> Guess {
        Guess { weights: firm_weights(self.program, &self.layout, &self.iterate), ..self.guess() }
    }

    /// Takes a `detour`, and comes back to this iterate unless that says it has arrived.
    pub fn try_detour(&mut self, detour: impl FnOnce(&mut Self) -> Result<bool, Stopped>) -> Result<bool, Stopped> {
        let point = self.iterate.point.clone();
        if detour(self)? {
            return Ok(true);
        }
        self.iterate = Iterate::new(self.program, &self.layout, point, std::mem::take(&mut self.spare));
        Ok(false)
    }

    /// Takes a step along the central path, and says whether it could.
    pub fn step(&mut self, stop: &Stop) -> Result<bool, Stopped> {
        let point = &self.iterate.point;
        let mut newton = Newton::new(&self.layout, &self.iterate, &mut self.system, stop)?;
        let mu = newton.complementarity / point.primal.len() as f64;
        let scaling = newton.scaling(TOLERANCE * mu);

        // The predictor heads straight for the optimum.
        let targets: Vec<_> = point.products().map(|product| -product).collect();
        let predictor = newton.homogeneous(1.0, &targets, &scaling, f64::INFINITY);
        let sigma = centring(point, &predictor);
        let eta = 1.0 - sigma;
        let solve = |share: f64, targets: &[f64]| newton.homogeneous(share * eta, targets, &scaling, TOLERANCE * mu);
        let (direction, alpha) = corrector(point, &predictor, |_| (mu, sigma * mu), solve);
        self.note_falls(&predictor);
        Ok(self.advance(&direction, (TO_BOUNDARY * alpha).min(1.0), eta))
    }

    /// Takes a step towards a point with no residuals and with *margins*: each row that binds keeps a slack, and the
    /// Lagrangian falls along each endless column. So neither is spoilt by rounding. Together they cost `budget` of the
    /// objective, and all other products vanish.
    pub fn finishing_step(&mut self, budget: f64, stop: &Stop) -> Result<bool, Stopped> {
        let (layout, Iterate { point, at, .. }) = (&self.layout, &self.iterate);
        let mut newton = Newton::new(layout, &self.iterate, &mut self.system, stop)?;
        let products: Vec<_> = point.products().collect();
        let targets: Vec<_> = products.iter().map(|product| -product).collect();
        let predictor = newton.direction(1.0, &targets, f64::INFINITY);
        let falls = |pair: usize| -predictor.primal[pair] > point.primal[pair] / 2.0;

        // Each pair that needs a margin, with the size in the Lagrangian of the sum that the margin protects.
        let rows = layout.inequalities.clone().zip(&at.row_sizes).filter(|&(pair, _)| falls(pair));
        let mut margins: Vec<_> = rows.map(|(pair, size)| (pair, size * point.dual[pair])).collect();
        for ((pair, column), size) in layout.columns.clone().zip(&self.program.columns).zip(&at.gradient_sizes) {
            if column.length.is_infinite() && !falls(pair) {
                margins.push((pair, size * point.primal[pair]));
            }
        }
        let share = budget / margins.len().max(1) as f64;
        let mut floors = vec![0.0; products.len()];
        margins
            .iter()
            .for_each(|&(pair, size)| floors[pair] = share.max(4.0 * NOISE * size).min(SPREAD * products[pair]));

        let others = products.iter().zip(&floors).filter(|(_, floor)| **floor == 0.0);
        let mu = others.map(|(product, _)| product).sum::<f64>() / (products.len() - margins.len()) as f64;
        let aim = centring(point, &predictor) * mu;
        let path = |pair: usize| if floors[pair] > aim { (products[pair], floors[pair]) } else { (mu, aim) };
        let solve = |eta: f64, targets: &[f64]| newton.direction(eta, targets, TOLERANCE * share.min(mu));
        let (direction, alpha) = corrector(point, &predictor, path, solve);
        self.note_falls(&predictor);
        Ok(self.advance(&direction, (TO_BOUNDARY_AT_END * alpha).min(1.0), 1.0))
    }

    fn note_falls(&mut self, predictor: &Point) {
        let changes = predictor.primal.iter().zip(&self.iterate.point.primal);
        self.falls = changes.map(|(change, number)| -change / number).collect();
    }

    /// Steps along `direction`, which removes the share `eta` of the residuals, by `alpha` or as much of it as the curves
    /// allow. Says whether it could.
    fn advance(&mut self, direction: &Point, mut alpha: f64, eta: f64) -> bool {
        let (gap, noise) = (self.gap(), self.noise());
        for _ in 0..MOST_BACKTRACKS {
            let mut point = self.iterate.point.clone();
            point.add(alpha, direction);
            let tau = point.normalise();
            let mut next = Iterate::new(self.program, &self.layout, point, std::mem::take(&mut self.spare));
            let departure = self.absorb_departure(&mut next, (1.0 - alpha * eta) / tau);
            if departure * tau * tau <= DEPARTURE * alpha * gap + noise {
                self.spare = std::mem::replace(&mut self.iterate, next).at;
                self.tau *= tau;
                return true;
            }
            self.spare = next.at;
            alpha *= BACKTRACK;
        }
        false
    }

    /// On straight lines, the `next` residuals would be the share `kept` of today's. Where curves make them differ, a slack
    /// takes up the difference as far as it can. Returns what the rest is worth.
    fn absorb_departure(&self, next: &mut Iterate, kept: f64) -> f64 {
        let Iterate { point: Point { primal, dual }, dual_residuals, primal_residuals, .. } = next;
        let mut rest = 0.0;
        for (row, pair) in self.layout.inequalities.clone().enumerate() {
            let departure = primal_residuals[row] - kept * self.iterate.primal_residuals[row];
            let absorbed = absorb(&mut primal[pair], departure);
            primal_residuals[row] -= absorbed;
            rest += (departure - absorbed).abs() * dual[pair];
        }
        for (column, pair) in self.layout.columns.clone().enumerate() {
            let departure = dual_residuals[column] - kept * self.iterate.dual_residuals[column];
            let absorbed = -absorb(&mut dual[pair], -departure);
            dual_residuals[column] -= absorbed;
            rest += (departure - absorbed).abs() * primal[pair];
        }
        rest
    }
}

/// The share of the mean product that a step should aim at. The further the `predictor` gets, the less that is.
fn centring(point: &Point, predictor: &Point) -> f64 {
    let shortfall = 1.0 - point.longest_step(predictor).min(1.0);
    shortfall.powi(2) * shortfall.min(0.5) + LEAST_CENTRING
}

/// The direction of a step, and its greatest length. Along it, the `path` of each pair's product should go from one figure to
/// another. `solve` gives the direction for a share of the step's residuals and a change in each product.
fn corrector(
    point: &Point,
    predictor: &Point,
    path: impl Fn(usize) -> (f64, f64),
    mut solve: impl FnMut(f64, &[f64]) -> Point,
) -> (Point, f64) {
    // It makes up for the predictor's second-order terms, as far as that got.
    let reach = point.longest_step(predictor);
    let trust = if reach < 0.1 { reach } else { 1.0 };
    let change = |(pair, (product, second)): (usize, (f64, f64))| path(pair).1 - product - trust * second;
    let changes: Vec<_> = point.products().zip(predictor.products()).enumerate().map(change).collect();
    let mut direction = solve(1.0, &changes);
    let mut alpha = point.longest_step(&direction);

    // A few products that are far from the rest cut the step short, so these are pulled in.
    for _ in 0..CORRECTIONS {
        if alpha >= LONG_ENOUGH {
            break;
        }
        let length = (alpha + LENGTHENING).min(1.0);
        let pull = |(pair, product): (usize, f64)| {
            let (from, to) = path(pair);
            let centre = from + length * (to - from);
            (product.max(centre / SPREAD).min(centre * SPREAD) - product).max(-centre * SPREAD)
        };
        let pulls: Vec<_> = point.products_after(length, &direction).enumerate().map(pull).collect();
        let mut corrected = solve(0.0, &pulls);
        corrected.add(1.0, &direction);
        let longer = point.longest_step(&corrected);
        if longer < alpha + LENGTHENING / 10.0 {
            break;
        }
        (direction, alpha) = (corrected, longer);
    }
    (direction, alpha)
}

/// Adds as much of `change` to `slack` as neither halves nor doubles it, and returns that.
fn absorb(slack: &mut f64, change: f64) -> f64 {
    let absorbed = change.max(-*slack / 2.0).min(*slack);
    *slack += absorbed;
    absorbed
}
