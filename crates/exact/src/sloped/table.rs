//! The corners of some variables in machine numbers: floats to guess with, and integers to prove with.
//!
//! Every row is scaled by a power of two, and every integer is rounded up. So weights applied to the integers
//! give a true upper bound, whatever the size of the real numbers and wherever the weights came from.

use std::ops::Range;

use concessions_model::Rational;

use super::ladder::{Ladder, Span};

/// The bits of the largest integer in a row, which stands for the float 1.
pub(super) const BITS: i64 = 40;
pub(super) const ONE: f64 = (1u64 << BITS) as f64;
/// To a guess, a tail is a choice between 0 and a vertex this many bits larger than a corner.
const TAIL_BITS: i64 = 12;
/// A guess overrates tails by this much, so that under its weights they surely fall.
const TAIL_BIAS: f64 = 1e-4;
/// A guess overrates each corner by up to this much, which breaks ties.
const NOISE: f64 = 1e-10;

/// One agent's utilities, on the runs of vertices where it has any.
#[derive(Default)]
struct Row {
    runs: Vec<Range<usize>>,
    floats: Vec<f64>,
    integers: Vec<i64>,
}

/// Vertices of which a mixture must be chosen: the corners of a variable, or the two ends of a tail.
pub(super) struct Choice {
    /// The position of its variable among [`Table::ladders`].
    pub ladder: usize,
    pub vertices: Range<usize>,
}

pub(super) struct Table<'a> {
    pub ladders: Vec<&'a Ladder>,
    /// The agent of each row, in order.
    pub agents: Vec<usize>,
    /// For each ladder, its rows, and where each is found in its gains.
    pub places: Vec<Vec<(usize, usize)>>,
    /// The corners of each ladder, in order, and then the tails.
    pub choices: Vec<Choice>,
    /// The choice of each vertex.
    pub owners: Vec<usize>,
    /// The objective at each vertex.
    pub costs: Vec<f64>,
    pub worths: Vec<i64>,
    /// The integers are the real numbers times 2 to these powers.
    pub row_shifts: Vec<i64>,
    pub worth_shift: i64,
    rows: Vec<Row>,
    columns: Vec<Vec<f64>>,
}

fn magnitude(number: &Rational) -> Option<i64> {
    (!number.is_zero()).then(|| number.magnitude())
}

/// The shift that gives the largest number at a corner `BITS` bits, or failing any the largest slope of a tail.
fn shift([corners, tails]: [Option<i64>; 2]) -> i64 {
    BITS - corners.or(tails).unwrap_or(0)
}

fn scaled_up(number: &Rational, shift: i64) -> i64 {
    (number * Rational::power_of_two(shift)).ceil().to_i64().expect("the shift was chosen to fit")
}

impl<'a> Table<'a> {
    /// The table in which only `agents`, given in order, must not be worse off.
    pub fn new(ladders: Vec<&'a Ladder>, agents: Vec<usize>) -> Self {
        let place = |(at, agent)| Some((agents.binary_search(agent).ok()?, at));
        let places: Vec<Vec<_>> =
            ladders.iter().map(|l| l.agents.iter().enumerate().filter_map(place).collect()).collect();
        let (mut row_sizes, mut worth_sizes) = (vec![[None; 2]; agents.len()], [None; 2]);
        for (ladder, places) in ladders.iter().zip(&places) {
            for (index, gains) in ladder.all_gains().enumerate() {
                let kind = usize::from(index == ladder.corners.len());
                worth_sizes[kind] = worth_sizes[kind].max(magnitude(&gains.worth));
                for &(row, at) in places {
                    row_sizes[row][kind] = row_sizes[row][kind].max(magnitude(&gains.utilities[at]));
                }
            }
        }
        let mut table = Self {
            rows: agents.iter().map(|_| Row::default()).collect(),
            row_shifts: row_sizes.into_iter().map(shift).collect(),
            worth_shift: shift(worth_sizes),
            ladders,
            agents,
            places,
            choices: Vec::new(),
            owners: Vec::new(),
            costs: Vec::new(),
            worths: Vec::new(),
            columns: Vec::new(),
        };
        (0..table.ladders.len()).for_each(|ladder| table.add_corners(ladder));
        (0..table.ladders.len()).for_each(|ladder| table.add_tail(ladder));
        table
    }

    fn add_corners(&mut self, ladder: usize) {
        let corners = &self.ladders[ladder].corners;
        self.open_choice(ladder, corners.len());
        for corner in corners {
            let noise = NOISE * (self.costs.len() as f64 * std::f64::consts::SQRT_2).fract();
            self.add_vertex(ladder, &corner.gains.worth, |at| &corner.gains.utilities[at], 0, noise);
        }
    }

    fn add_tail(&mut self, ladder: usize) {
        static ZERO: Rational = Rational::ZERO;
        let Some(tail) = &self.ladders[ladder].tail else { return };
        let rows = self.places[ladder].iter().map(|&(row, at)| (&tail.utilities[at], self.row_shifts[row]));
        let sizes = rows.chain([(&tail.worth, self.worth_shift)]).filter_map(|(n, shift)| Some(magnitude(n)? + shift));
        let stretch = BITS + TAIL_BITS - sizes.max().unwrap_or(0);
        self.open_choice(ladder, 2);
        self.add_vertex(ladder, &ZERO, |_| &ZERO, 0, 0.0);
        self.add_vertex(ladder, &tail.worth, |at| &tail.utilities[at], stretch, TAIL_BIAS);
    }

    fn open_choice(&mut self, ladder: usize, size: usize) {
        let vertices = self.owners.len()..self.owners.len() + size;
        self.owners.resize(vertices.end, self.choices.len());
        for &(row, _) in &self.places[ladder] {
            match self.rows[row].runs.last_mut() {
                Some(run) if run.end == vertices.start => run.end = vertices.end,
                _ => self.rows[row].runs.push(vertices.clone()),
            }
        }
        self.choices.push(Choice { ladder, vertices });
    }

    fn add_vertex<'b>(
        &mut self,
        ladder: usize,
        worth: &Rational,
        utility: impl Fn(usize) -> &'b Rational,
        stretch: i64,
        bias: f64,
    ) {
        let worth = scaled_up(worth, self.worth_shift + stretch);
        self.worths.push(worth);
        self.costs.push(worth as f64 / ONE + bias);
        let column = self.places[ladder].iter().map(|&(row, at)| {
            let integer = scaled_up(utility(at), self.row_shifts[row] + stretch);
            self.rows[row].integers.push(integer);
            self.rows[row].floats.push(integer as f64 / ONE);
            integer as f64 / ONE
        });
        self.columns.push(column.collect());
    }

    /// The vertices of each choice that `domain`, the pieces of each ladder, allows.
    pub fn allowed(&self, domain: &[Span]) -> Vec<Range<usize>> {
        let allowed = |(index, Choice { ladder, vertices }): (usize, &Choice)| {
            let (pieces, is_tail, ladder) = (domain[*ladder], index != *ladder, self.ladders[*ladder]);
            let within = if is_tail { 0..1 + usize::from(ladder.has_tail(pieces)) } else { ladder.corners_of(pieces) };
            vertices.start + within.start..vertices.start + within.end
        };
        self.choices.iter().enumerate().map(allowed).collect()
    }

    /// The rows of `vertex`, with their floats.
    pub fn column(&self, vertex: usize) -> impl Iterator<Item = (usize, f64)> {
        let places = &self.places[self.choices[self.owners[vertex]].ladder];
        places.iter().zip(&self.columns[vertex]).map(|(place, float)| (place.0, *float))
    }

    /// Adds `weight` times the row's floats to `sums`, which has one for each vertex.
    pub fn add_floats(&self, row: usize, weight: f64, sums: &mut [f64]) {
        let row = &self.rows[row];
        add_along(&row.runs, &row.floats, sums, |sum, float| *sum += weight * float);
    }

    /// Adds `weight` times the row's integers to `sums`, which has one for each vertex.
    pub fn add_integers(&self, row: usize, weight: i64, sums: &mut [i128]) {
        let row = &self.rows[row];
        add_along(&row.runs, &row.integers, sums, |sum, integer| *sum += i128::from(weight) * i128::from(integer));
    }
}

fn add_along<N: Copy, S>(runs: &[Range<usize>], mut numbers: &[N], sums: &mut [S], add: impl Fn(&mut S, N)) {
    for run in runs {
        sums[run.clone()].iter_mut().zip(numbers).for_each(|(sum, number)| add(sum, *number));
        numbers = &numbers[run.len()..];
    }
}
