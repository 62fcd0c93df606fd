//! Quadratic curves, enclosed between two piecewise linear settings.
//!
//! On a grid, a parabola lies between its chords and its tangents. Giving every agent the upper of the two
//! makes a setting whose optimum is a bound. Giving it the lower makes one whose deals are real. Both agree
//! with the parabola on the grid, so the grid is refined wherever the upper setting puts its best outcome.
//!
//! No grid can close a relative gap on an optimum of 0, since a tangent always leaves a little room. But off
//! the grid the upper lines lie strictly above the parabola. So if an agent cannot gain even in the upper
//! setting, its quadratic variables are on their grids in every real deal, and become steps.

use concessions_model::{
    Bound, Curve, Deal, Goal, Objective, Options, Outcome, Progress, Rational, Ray, Setting, Shape, Term, VariableId,
    Verdict,
};

use crate::error::SlopeError;
use crate::run::Run;
use crate::session::Session;
use crate::verdict::Finding;

/// A cell is not divided once it is this many bits narrower than its grid.
const FINEST: i64 = 80;
/// Nor once its grid has this many values.
const LARGEST: usize = 1000;
/// How often grids are extended in search of a bound before a `max` is asked for.
const EXTENSIONS: usize = 64;

/// The factor of x² in the term's curve, unless it is 0.
fn curvature(term: &Term) -> Option<&Rational> {
    match term.curve.shape() {
        Shape::Quadratic(_, b) if !b.is_zero() => Some(b),
        _ => None,
    }
}

struct Enclosure<'a> {
    setting: &'a Setting,
    goal: &'a Goal,
    options: &'a Options,
    run: &'a Run<'a>,
    /// For each variable with a quadratic curve, increasing values from 0, up to the `max` if it has one.
    grids: Vec<Vec<Rational>>,
    /// For each variable, whether it is known to be on its grid in every deal.
    discrete: Vec<bool>,
    best: Deal,
    bound: Option<Rational>,
}

pub(crate) fn solve(setting: &Setting, goal: &Goal, run: &Run) -> Result<Verdict, SlopeError> {
    let options = run.options;
    if setting.classify().concave().is_ok() {
        // There is nothing to branch on, and the linear program also decides the cases that no grid can.
        return Ok(concessions_lp::solve(setting, goal, options)?.verdict);
    }
    let is_endless =
        |term: &&Term| curvature(term).is_some_and(Rational::is_positive) && setting.max(term.variable).is_none();
    if let Some(term) = setting.terms().iter().find(is_endless) {
        let (agent, variable) = (setting.agent_name(term.agent), setting.variable_name(term.variable));
        return Err(SlopeError::Convex { agent: agent.to_owned(), variable: variable.to_owned() });
    }
    let grids = setting.variables().map(|variable| first_grid(setting, variable)).collect();
    let discrete = vec![false; setting.variables().len()];
    let best = options.starting_deal(setting).unwrap_or_else(|| Deal::zero(setting));
    Enclosure { setting, goal, options, run, grids, discrete, best, bound: None }.search()
}

fn first_grid(setting: &Setting, variable: VariableId) -> Vec<Rational> {
    if setting.terms_on(variable).all(|term| curvature(term).is_none()) {
        return Vec::new();
    }
    let mut grid = setting.breakpoints(variable);
    let last = grid.last().filter(|last| last.is_positive());
    let end = setting.max(variable).or(last).cloned().unwrap_or(Rational::ONE);
    grid.extend((1..=4).map(|quarters| &end * Rational::new(quarters, 4)));
    grid.sort();
    grid.dedup();
    grid
}

impl Enclosure<'_> {
    fn search(&mut self) -> Result<Verdict, SlopeError> {
        let asked = self.options.gap.clone().filter(Rational::is_positive).unwrap_or(Rational::new(1, 1_000_000_000));
        let finest_gap = &asked / Rational::from(4);
        let (mut gap, mut extensions, mut round) = (Rational::new(1, 100), 0, 0u64);
        loop {
            round += 1;
            if round >= 4 && round.is_power_of_two() && self.value(&self.best).is_zero() {
                self.find_discrete();
            }
            gap = gap.max(finest_gap.clone());
            let Finding { verdict: upper, bound, .. } = self.solve_side(true, &gap);
            let (promising, growing) = match &upper {
                Verdict::None => return Ok(Verdict::None),
                Verdict::Unbounded(ray) => (Some(&ray.from), &ray.direction[..]),
                other => (other.deal(), &[][..]),
            };
            self.bound = self.bound.take().into_iter().chain(bound).min();
            let Some(promising) = promising.filter(|_| !matches!(upper, Verdict::Stopped(..))) else {
                return Ok(self.stopped());
            };
            self.offer(promising);
            if let Some(verdict) = self.verdict(&asked)? {
                return Ok(verdict);
            }

            let mut changed = false;
            for variable in self.setting.variables().filter(|variable| !self.discrete[variable.index()]) {
                changed |= refine(&mut self.grids[variable.index()], &promising.outcome()[variable]);
            }
            for (variable, _) in growing {
                let grid = &mut self.grids[variable.index()];
                let Some(further) = grid.last().map(|end| end * Rational::from(16)) else { continue };
                grid.push(further);
                (changed, extensions) = (true, extensions + 1);
                if extensions > EXTENSIONS * self.grids.len() {
                    return Err(
                        concessions_lp::Error::NeedsMax(self.setting.variable_name(*variable).to_owned()).into()
                    );
                }
            }
            match self.solve_side(false, &gap).verdict {
                // The lower setting caps every quadratic variable, so its ray keeps to straight lines.
                Verdict::Unbounded(ray) => {
                    let from = self.real(&ray.from).expect("the lower setting's deals are real");
                    return Ok(Verdict::Unbounded(Ray::new(from, ray.direction)));
                }
                lower => lower.deal().into_iter().for_each(|deal| self.offer(deal)),
            }
            if let Some(verdict) = self.verdict(&asked)? {
                return Ok(verdict);
            }
            if (!changed && gap == finest_gap) || self.options.stop.is_due() {
                return Ok(self.stopped());
            }
            self.options.report(|| Progress::new(Some(self.value(&self.best)), self.bound.clone(), self.run.nodes()));
            gap /= Rational::from(16);
        }
    }

    fn find_discrete(&mut self) {
        let (setting, mut upper) = (self.setting, self.side(true));
        for agent in setting.agents() {
            let curved = setting.terms_of(agent).iter().filter(|term| curvature(term).is_some());
            let open: Vec<_> = curved.map(|term| term.variable.index()).filter(|&at| !self.discrete[at]).collect();
            if open.is_empty() || self.options.stop.is_due() {
                continue;
            }
            let weights = setting.agents().map(|other| (setting.agent_name(other), i32::from(other == agent)));
            let selfish = Objective::weighted(setting, weights).expect("each agent has one weight");
            // With so wide a gap, any gain ends the search.
            let options = self.inner_options().with_objective(selfish).with_gap(Rational::power_of_two(256));
            let finding = Session::with_bonuses(&upper, &[]).find(&Goal::Welfare, &self.run.with_options(&options));
            if matches!(finding.verdict, Verdict::Optimal(deal) if deal.utilities()[agent.index()].is_zero()) {
                open.into_iter().for_each(|at| self.discrete[at] = true);
                upper = self.side(true);
            }
        }
    }

    fn solve_side(&mut self, upper: bool, gap: &Rational) -> Finding {
        let bonuses: Vec<_> = self.setting.variables().map(|variable| self.bonus(variable, upper)).collect();
        let options = self.inner_options().with_gap(gap.clone()).with_start(self.best.outcome().clone());
        Session::with_bonuses(&self.side(upper), &bonuses).find(self.goal, &self.run.with_options(&options))
    }

    /// The options for a search of one side, whose figures are not worth reporting.
    fn inner_options(&self) -> Options {
        Options::default().with_objective(self.options.objective.clone()).with_stop(self.options.stop.clone())
    }

    /// Where parabolas on one variable cancel in the objective, as in a payment, their straight lines do not.
    /// This takes the difference out again: a chord minus the tangents, for the x² that cancels.
    fn bonus(&self, variable: VariableId, upper: bool) -> Curve {
        let bend = |sign: i64| -> Rational {
            let weighted = |term: &Term| {
                Some(curvature(term).filter(|b| b.signum() == sign)?.abs() * self.options.objective.weight(term.agent))
            };
            self.setting.terms_on(variable).filter_map(weighted).sum()
        };
        let cancelled = bend(1).min(bend(-1)) * Rational::from(if upper { -2 } else { 2 });
        let tent = |cell: &[Rational]| {
            let half = (&cell[1] - &cell[0]) / Rational::from(2);
            [(&cell[0] + &half, &cancelled * &half * &half), (cell[1].clone(), Rational::ZERO)]
        };
        let cells = self.grids[variable.index()]
            .windows(2)
            .filter(|_| !cancelled.is_zero() && !self.discrete[variable.index()]);
        Curve::linear(cells.flat_map(tent)).expect("a grid increases from 0")
    }

    /// The setting with every parabola replaced by the straight lines above it, or by those below.
    fn side(&self, upper: bool) -> Setting {
        let (setting, mut side) = (self.setting, Setting::builder());
        for agent in setting.agents() {
            let mut copy = side.agent(setting.agent_name(agent));
            for variable in setting.controls(agent) {
                let end = self.grids[variable.index()].last().filter(|_| !upper);
                copy.controls_with(setting.variable_name(variable), setting.max(variable).or(end).cloned());
            }
            for term in setting.terms_of(agent) {
                let (name, grid) = (setting.variable_name(term.variable), &self.grids[term.variable.index()]);
                let on_grid = grid.iter().map(|x| (x, term.curve.value(x)));
                match curvature(term) {
                    _ if self.discrete[term.variable.index()] => copy.steps(name, on_grid),
                    None => copy.curve(name, term.curve.clone()),
                    Some(b) if b.is_positive() == upper => copy.linear(name, on_grid),
                    Some(_) => copy.linear(name, tangents(&term.curve, grid)),
                };
            }
        }
        side.build().expect("a copy of a setting is a setting")
    }

    fn value(&self, deal: &Deal) -> Rational {
        self.options.objective.value(deal)
    }

    /// The same outcome under the real curves, if it is a deal there.
    fn real(&self, deal: &Deal) -> Option<Deal> {
        let outcome = Outcome::new(self.setting, deal.outcome().values().to_vec()).ok()?;
        Deal::new(self.setting, outcome).ok()
    }

    fn offer(&mut self, deal: &Deal) {
        let is_better = |deal: &Deal| match self.goal {
            Goal::Feasible => !deal.outcome().is_trivial(self.setting),
            _ => self.value(deal) > self.value(&self.best),
        };
        if let Some(deal) = self.real(deal).filter(is_better) {
            self.best = deal;
        }
    }

    /// The verdict, if the best deal and the bound settle one.
    fn verdict(&self, gap: &Rational) -> Result<Option<Verdict>, SlopeError> {
        let (deal, value) = (self.best.clone(), self.value(&self.best));
        Ok(match (self.goal, &self.bound) {
            (Goal::Feasible, _) => (!deal.outcome().is_trivial(self.setting)).then_some(Verdict::Found(deal)),
            (Goal::AtLeast(target), _) => (value >= *target).then_some(Verdict::Found(deal)),
            (_, Some(bound)) if *bound == value => Some(Verdict::Optimal(deal)),
            (_, Some(bound)) if bound - &value <= gap * &value => {
                if self.options.gap.as_ref().is_some_and(|gap| !gap.is_positive()) {
                    return Err(SlopeError::Lp(concessions_lp::Error::NeedsGap));
                }
                Some(Verdict::WithinGap(deal, Bound::Value(bound.clone())))
            }
            _ => None,
        })
    }

    fn stopped(&self) -> Verdict {
        let deal = (*self.goal != Goal::Feasible).then(|| self.best.clone());
        Verdict::Stopped(deal, self.bound.clone().map_or(Bound::Unknown, Bound::Value))
    }
}

/// The points of the tangents to a parabola at `grid`. Neighbours meet halfway.
fn tangents<'a>(curve: &'a Curve, grid: &'a [Rational]) -> impl Iterator<Item = (Rational, Rational)> + 'a {
    let meeting = |cell: &[Rational]| {
        let half = (&cell[1] - &cell[0]) / Rational::from(2);
        (&cell[0] + &half, curve.value(&cell[0]) + curve.slope_above(&cell[0]) * half)
    };
    grid.windows(2).map(meeting).chain(grid.last().map(|end| (end.clone(), curve.value(end))))
}

/// Makes `grid` finer around `x`, and returns whether it did. An empty grid stays empty.
fn refine(grid: &mut Vec<Rational>, x: &Rational) -> bool {
    let (Err(above), Some(end)) = (grid.binary_search(x), grid.last()) else { return false };
    let (from, to) = (grid[above - 1].clone(), grid.get(above).cloned().unwrap_or_else(|| x * Rational::from(4)));
    let width = (&to - &from).magnitude();
    if width < end.magnitude() - FINEST || grid.len() >= LARGEST {
        return false;
    }
    // Multiples of a power of two keep the numbers short.
    let step = Rational::power_of_two(width - 6);
    let centre = (x / &step).floor();
    let near = [-8, -2, 0, 1, 3, 9].map(|offset| (&centre + Rational::from(offset)) * &step);
    let short = x.to_words().filter(|(_, denominator)| *denominator <= 1 << 10).map(|_| x.clone());
    // What a tangent at 0 wrongly allows shrinks only with the first cell.
    let first = from.is_zero().then(|| step.clone());
    grid.extend(near.into_iter().chain(short).chain(first).filter(|new| from < *new && *new < to));
    grid.sort();
    grid.dedup();
    true
}
