//! Mehrotra's interior-point method, for a concave program in which each column has functions of its own.
//!
//! Columns stay strictly within their ranges. Rows have slacks, and need not hold until the end. Each row is tightened
//! by a share of its size, chosen so that all this costs a part of the gap. That leaves room to round the point.

use concessions_model::Stop;

use super::first_point::first_values;
use super::floats::Bend;
use super::relaxation::{ENDLESS, RESOLUTION, Relaxation};
use super::skyline::Skyline;
use super::{Aim, Guess};

const MOST_ITERATIONS: usize = 80;
/// The most multiplications that one iteration may take.
const MOST_WORK: usize = 1 << 29;
/// The part of the gap that is spent on tightening, and the part that may be left when the method ends.
const TIGHTENING: f64 = 0.2;
const CONVERGED: f64 = 1e-3;
/// No row is tightened by more than this share of its size.
const MOST_TIGHTENING: f64 = 1e-6;
/// One of two rows that make an equation is loosened by this part of that share, to leave room between them.
const LOOSENING: f64 = 1e-3;
/// A step goes this far towards the nearest bound.
const BOLDNESS: f64 = 0.995;
/// The slope of an endless column is overrated by this share of its size, so that under the weights it surely falls.
const BIAS: f64 = 1e-12;

/// A positive number, with the weight that keeps it so. Their product falls towards 0.
#[derive(Clone, Copy, Default)]
struct Pair {
    room: f64,
    weight: f64,
}

/// The rows and the columns at the current point.
#[derive(Default)]
struct State {
    /// Each row less its floor, and then the objective.
    totals: Vec<f64>,
    /// The sum of the sizes of what each of these is made of.
    sizes: Vec<f64>,
    /// Each entry's slope.
    slopes: Vec<f64>,
    /// The first two derivatives of the weighted rows along each column.
    gradients: Vec<f64>,
    curvatures: Vec<f64>,
}

struct Method<'a> {
    program: &'a Relaxation<'a>,
    /// The rows that have entries.
    rows: Vec<usize>,
    /// For each column its value, then for each column the rest of its length, then for each of `rows` its slack.
    pairs: Vec<Pair>,
    /// A weight for each row, and 1 for the objective.
    weights: Vec<f64>,
    state: State,
    /// The rows' sizes at the first point.
    first_sizes: Vec<f64>,
    matrix: Skyline,
    /// The entries of the rows, each with its slot in the matrix.
    slots: Vec<(usize, usize)>,
}

pub(super) fn solve(program: &Relaxation, aim: Aim, stop: &Stop) -> Option<Guess> {
    let mut method = Method::new(program)?;
    let mut has_converged = false;
    for _ in 0..MOST_ITERATIONS {
        let shortfalls = method.shortfalls(aim.gap);
        has_converged = method.has_converged(&shortfalls, aim.gap);
        if has_converged
            || aim.cutoff.is_some_and(|cutoff| method.upper_estimate() < cutoff)
            || !method.step(&shortfalls)
        {
            break;
        }
        if stop.is_due() {
            return None;
        }
    }
    Some(method.guess(has_converged)).filter(|guess| guess.objective.is_finite())
}

impl<'a> Method<'a> {
    fn new(program: &'a Relaxation) -> Option<Self> {
        let (columns, objective) = (program.columns.len(), program.rows.len());
        let mut nodes = vec![None; objective + 1];
        let mut rows = Vec::new();
        let (mut edges, mut places) = (Vec::new(), Vec::new());
        for (index, column) in program.columns.iter().enumerate() {
            for place in column.entries.clone().filter(|&place| program.entries[place].row != objective) {
                let row = program.entries[place].row;
                let node = nodes[row].get_or_insert_with(|| {
                    rows.push(row);
                    columns + rows.len() - 1
                });
                edges.push((index, *node));
                places.push(place);
            }
        }
        let matrix = Skyline::new(columns + rows.len(), columns, &edges, MOST_WORK)?;
        let slots = places.into_iter().zip(edges.iter().map(|&edge| matrix.slot(edge))).collect();
        let mut weights = vec![0.0; objective + 1];
        weights[objective] = 1.0;
        let starts = first_values(program);
        let rests = program.columns.iter().zip(&starts).map(|(column, start)| column.length - start);
        let rooms = starts.iter().copied().chain(rests).chain(rows.iter().map(|_| 1.0));
        let pairs = rooms.map(|room| Pair { room, weight: 0.0 }).collect();
        let mut method =
            Self { program, rows, pairs, weights, state: State::default(), first_sizes: Vec::new(), matrix, slots };
        method.centre();
        method.first_sizes.clone_from(&method.state.sizes);
        Some(method)
    }

    /// Gives every pair the same product, of about the objective's size for each column.
    fn centre(&mut self) {
        self.evaluate();
        let (columns, State { totals, sizes, .. }) = (self.program.columns.len(), &self.state);
        let size = sizes[sizes.len() - 1] - self.program.constants[sizes.len() - 1].abs();
        let product = Some(size / columns as f64).filter(|product| product.is_normal()).unwrap_or(1.0);
        for (pair, &row) in self.pairs[2 * columns..].iter_mut().zip(&self.rows) {
            pair.room = totals[row].max(sizes[row] / 4.0).max(f64::MIN_POSITIVE.sqrt());
        }
        self.pairs.iter_mut().for_each(|pair| pair.weight = product / pair.room);
        self.evaluate();
    }

    fn evaluate(&mut self) {
        let Self { program, rows, pairs, weights, state, .. } = self;
        let State { totals, sizes, slopes, gradients, curvatures } = state;
        rows.iter().zip(&pairs[2 * program.columns.len()..]).for_each(|(&row, pair)| weights[row] = pair.weight);
        totals.clone_from(&program.constants);
        *sizes = totals.iter().map(|total| total.abs()).collect();
        [&mut *slopes, gradients, curvatures].into_iter().for_each(Vec::clear);
        for (column, &Pair { room: y, .. }) in program.columns.iter().zip(&*pairs) {
            let (mut gradient, mut curvature, mut size) = (0.0, 0.0, 0.0);
            for entry in &program.entries[column.entries.clone()] {
                let (mut change, mut slope) = (entry.slope * y, entry.slope);
                sizes[entry.row] += change.abs();
                if entry.bend != Bend::None {
                    let [value, first, second] = entry.bend.at(column.start + y);
                    let rise = value - entry.bend.at(column.start)[0];
                    change += rise;
                    slope += first;
                    sizes[entry.row] += rise.abs();
                    curvature += weights[entry.row] * second;
                }
                totals[entry.row] += change;
                gradient += weights[entry.row] * slope;
                size += (weights[entry.row] * slope).abs();
                slopes.push(slope);
            }
            gradients.push(gradient + if column.length > ENDLESS * y { BIAS * size } else { 0.0 });
            curvatures.push(curvature);
        }
    }

    fn objective(&self) -> f64 {
        self.state.totals[self.program.rows.len()]
    }

    /// What each of `rows` lacks to be its slack above its tightened floor, and how much it may lack in the end.
    fn shortfalls(&self, gap: f64) -> Vec<(f64, f64)> {
        let State { totals, sizes, .. } = &self.state;
        let weighted: f64 = self.rows.iter().map(|&row| self.weights[row] * sizes[row]).sum();
        let share = (TIGHTENING * gap * self.objective().abs() / weighted).min(MOST_TIGHTENING).min(gap);
        let shortfall = |(&row, slack): (&usize, &Pair)| {
            let tightening = share * sizes[row] * if self.program.rows[row].is_loosened { -LOOSENING } else { 1.0 };
            (slack.room + tightening - totals[row], (LOOSENING * share + RESOLUTION) * sizes[row])
        };
        self.rows.iter().zip(&self.pairs[2 * self.program.columns.len()..]).map(shortfall).collect()
    }

    fn finite_pairs(&self) -> impl Iterator<Item = (usize, &Pair)> + Clone {
        self.pairs.iter().enumerate().filter(|(_, pair)| pair.room.is_finite())
    }

    /// What the objective could gain because the weighted slopes are not 0.
    fn imbalances(&self) -> f64 {
        let columns = self.program.columns.len();
        let imbalance = |(index, gradient): (usize, &f64)| {
            (gradient + self.pairs[index].weight - self.pairs[columns + index].weight).abs() * self.pairs[index].room
        };
        self.state.gradients.iter().enumerate().map(imbalance).sum()
    }

    fn has_converged(&self, shortfalls: &[(f64, f64)], gap: f64) -> bool {
        let (columns, size) = (self.program.columns.len(), self.state.sizes[self.program.rows.len()]);
        let products: f64 = self.finite_pairs().map(|(_, pair)| pair.room * pair.weight).sum();
        let tolerance = CONVERGED * gap * self.objective().abs() + RESOLUTION * size;
        // A row that holds only at 0, like -x², never has room. It is met once all of it has vanished.
        let is_met = |place: usize| {
            let ((lacking, allowed), slack) = (shortfalls[place], self.pairs[2 * columns + place]);
            let has_vanished = self.state.sizes[self.rows[place]] <= RESOLUTION * self.first_sizes[self.rows[place]];
            lacking <= allowed + slack.room || has_vanished && lacking * slack.weight <= tolerance
        };
        products + self.imbalances() <= tolerance && (0..self.rows.len()).all(is_met)
    }

    /// About the bound that the weights give: the weighted rows are concave, and so lie below their tangents.
    fn upper_estimate(&self) -> f64 {
        let columns = self.program.columns.len();
        let weighted: f64 = self.rows.iter().map(|&row| self.weights[row] * self.state.totals[row]).sum();
        let gain = |(index, &gradient): (usize, &f64)| {
            gradient.abs() * self.pairs[if gradient > 0.0 { columns + index } else { index }].room
        };
        self.objective() + weighted + self.state.gradients.iter().enumerate().map(gain).sum::<f64>()
    }

    /// Takes a predictor and a corrector step, and says whether floats could.
    fn step(&mut self, shortfalls: &[(f64, f64)]) -> bool {
        let columns = self.program.columns.len();
        let stiffness = |pair: &Pair| pair.weight / pair.room;
        let of_column = |index| {
            stiffness(&self.pairs[index]) + stiffness(&self.pairs[columns + index]) - self.state.curvatures[index]
        };
        let of_rows = self.pairs[2 * columns..].iter().map(|pair| -pair.room / pair.weight);
        let entries = self.slots.iter().map(|&(place, slot)| (slot, -self.state.slopes[place]));
        self.matrix.factor((0..columns).map(of_column).chain(of_rows), entries);

        let predicted = self.direction(&vec![0.0; self.pairs.len()], shortfalls);
        let mean = |length: f64| {
            let product = |(index, pair): (usize, &Pair)| {
                (pair.room + length * predicted[index].room) * (pair.weight + length * predicted[index].weight)
            };
            self.finite_pairs().map(product).sum::<f64>() / self.finite_pairs().count() as f64
        };
        let reach = self.reach(&predicted);
        let aim = mean(0.0) * (mean(reach) / mean(0.0)).powi(3).max(1e-4);
        let aims: Vec<_> = predicted.iter().map(|change| aim - reach * change.room * change.weight).collect();
        let corrected = self.direction(&aims, shortfalls);
        let length = BOLDNESS * self.reach(&corrected);
        if !length.is_normal() || corrected.iter().any(|change| !(change.room + change.weight).is_finite()) {
            return false;
        }
        for (pair, change) in self.pairs.iter_mut().zip(corrected) {
            pair.room += length * change.room;
            pair.weight += length * change.weight;
        }
        self.evaluate();
        true
    }

    /// Newton's step towards the point where each pair's product is its aim.
    fn direction(&self, aims: &[f64], shortfalls: &[(f64, f64)]) -> Vec<Pair> {
        let columns = self.program.columns.len();
        let pull = |index: usize| aims[index] / self.pairs[index].room;
        let of_columns = (0..columns).map(|index| self.state.gradients[index] + pull(index) - pull(columns + index));
        let slacks = || self.pairs[2 * columns..].iter().zip(&aims[2 * columns..]);
        let of_rows =
            slacks().zip(shortfalls).map(|((slack, aim), (lacking, _))| slack.room - aim / slack.weight - lacking);
        let solution = self.matrix.solve(&of_columns.chain(of_rows).collect::<Vec<_>>());
        let (moves, weights) = solution.split_at(columns);
        let rooms = moves.iter().copied().chain(moves.iter().map(|change| -change));
        let of_bounds = rooms.zip(&self.pairs).zip(aims).map(|((room, pair), aim)| match pair.room.is_finite() {
            true => Pair { room, weight: (aim - pair.weight * room) / pair.room - pair.weight },
            false => Pair::default(),
        });
        let of_slacks = slacks().zip(weights).map(|((slack, aim), &weight)| Pair {
            room: (aim - slack.room * weight) / slack.weight - slack.room,
            weight,
        });
        of_bounds.chain(of_slacks).collect()
    }

    /// The longest step, up to 1, that keeps every pair positive.
    fn reach(&self, changes: &[Pair]) -> f64 {
        let speed = |(index, pair): (usize, &Pair)| {
            (-changes[index].room / pair.room).max(-changes[index].weight / pair.weight)
        };
        1.0 / self.finite_pairs().map(speed).fold(1.0, f64::max)
    }

    /// The current point. Once that has converged, rows that are slack lose their weights.
    fn guess(&self, has_converged: bool) -> Guess {
        let (program, columns) = (self.program, self.program.columns.len());
        let mut values = program.mins.clone();
        for (column, pair) in program.columns.iter().zip(&self.pairs) {
            values[column.quantity] += pair.room;
        }
        let mut weights = self.weights[..program.rows.len()].to_vec();
        for (&row, slack) in self.rows.iter().zip(&self.pairs[2 * columns..]).filter(|_| has_converged) {
            let weighted = slack.weight * self.state.sizes[row] / self.state.sizes[program.rows.len()];
            if weighted * ENDLESS < slack.room / self.state.sizes[row] {
                weights[row] = 0.0;
            }
        }
        // A row that no column helps may be broken for good. Its weight then shows that.
        for (row, &constant) in program.constants[..weights.len()].iter().enumerate() {
            if constant < 0.0 && self.state.sizes[row] == -constant && weights[row] == 0.0 {
                weights[row] = self.state.sizes[program.rows.len()].max(1.0) / -constant / RESOLUTION;
                return Guess { values, weights, objective: self.objective(), has_converged: false };
            }
        }
        Guess { values, weights, objective: self.objective(), has_converged }
    }
}
