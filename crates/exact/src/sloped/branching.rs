//! Where to cut a node: at a variable whose guessed mixture spans several pieces, and whose two sides both
//! lower the bound most.
//!
//! The fall for each unit of share that a side loses is learnt from earlier cuts of the same variable. Until
//! there are some, both sides are tried for a few simplex steps.

use super::ladder::Span;
use super::settle::Cut;
use super::simplex::{Basis, Guess, Simplex, TOLERANCE, Task};
use super::table::Table;

/// How many falls must be known for a side before trials stop.
const RELIABLE: f64 = 2.0;
/// The most trials at one node, and the simplex steps for each side.
const TRIALS: usize = 8;
const TRIAL_STEPS: usize = 6;

#[derive(Clone, Copy, Debug)]
pub(super) struct Candidate {
    pub cut: Cut,
    /// The share of the mixture that the lower side, and the upper side, does not have.
    pub lost: [f64; 2],
}

impl Cut {
    /// The lower or the upper side of `domain`.
    pub fn side(self, domain: &[Span], upper: bool) -> Vec<Span> {
        let mut domain = domain.to_vec();
        let pieces = &mut domain[self.ladder];
        *pieces = if upper {
            Span::new(self.piece, pieces.last as usize)
        } else {
            Span::new(pieces.first as usize, self.piece - 1)
        };
        domain
    }
}

/// The cuts through the mixtures of an optimal guess.
pub(super) fn candidates(table: &Table, domain: &[Span], basis: &Basis, simplex: &Simplex) -> Vec<Candidate> {
    let shares = |choice: usize| {
        let extras = Simplex::extras_in(table, basis, choice).map(|at| (basis.extras[at], simplex.shares[at]));
        let all = extras.chain([(basis.keys[choice], simplex.key_share(table, basis, choice))]);
        let start = table.choices[choice].vertices.start;
        all.filter(|(_, share)| *share > TOLERANCE).map(move |(vertex, share)| (vertex - start, share))
    };
    let tails = table.ladders.len()..table.choices.len();
    let along_tail: Vec<_> =
        tails.filter(|&tail| shares(tail).any(|end| end.0 == 1)).map(|tail| table.choices[tail].ladder).collect();
    let mut mixed: Vec<_> = basis.extras.iter().map(|&extra| table.choices[table.owners[extra]].ladder).collect();
    mixed.extend(&along_tail);
    mixed.sort_unstable();
    mixed.dedup();
    let candidate = |index: usize| {
        let ladder = table.ladders[index];
        let mut shares: Vec<_> = shares(index).collect();
        if along_tail.binary_search(&index).is_ok() {
            shares.push((ladder.corners.len(), 1.0));
        }
        let used = shares.iter().map(|(corner, _)| Span::only(*corner)).reduce(Span::join)?;
        let middle = shares.iter().map(|(corner, share)| *corner as f64 * share).sum();
        let piece = ladder.cut(domain[index], used, middle)?;
        let (below, above) = (ladder.pieces[piece - 1].last as usize, ladder.pieces[piece].first as usize);
        let lost = |side: &dyn Fn(usize) -> Option<usize>| {
            shares.iter().map(|(corner, share)| side(*corner).unwrap_or(0) as f64 * share).sum::<f64>()
        };
        let lost = [lost(&|corner| corner.checked_sub(below)), lost(&|corner| above.checked_sub(corner))];
        Some(Candidate { cut: Cut { ladder: index, piece }, lost })
    };
    mixed.into_iter().filter_map(candidate).collect()
}

/// For each ladder and side, the sum of the falls for a unit of share, and how many there were.
pub(super) struct Experience(Vec<[(f64, f64); 2]>);

impl Experience {
    pub fn new(table: &Table) -> Self {
        Self(vec![Default::default(); table.ladders.len()])
    }

    pub fn learn(&mut self, candidate: &Candidate, upper: bool, fall: f64) {
        let rate = fall.max(0.0) / candidate.lost[usize::from(upper)].max(1e-3);
        let (sum, count) = &mut self.0[candidate.cut.ladder][usize::from(upper)];
        if rate.is_finite() {
            (*sum, *count) = (*sum + rate, *count + 1.0);
        }
    }

    fn expected(&self, candidate: &Candidate) -> [f64; 2] {
        [0, 1].map(|side| {
            let (sum, count) = self.0[candidate.cut.ladder][side];
            candidate.lost[side] * if count > 0.0 { sum / count } else { 1.0 }
        })
    }

    /// The best of `candidates`, and the fall expected on each side. `simplex` holds the node's optimal guess.
    pub fn choose(
        &mut self,
        mut candidates: Vec<Candidate>,
        (task, domain, basis): (&Task, &[Span], &Basis),
        simplex: &mut Simplex,
    ) -> Option<(Candidate, [f64; 2])> {
        let merit = |falls: &[f64; 2]| falls[0].max(1e-7) * falls[1].max(1e-7);
        candidates.sort_by(|a, b| merit(&self.expected(b)).total_cmp(&merit(&self.expected(a))));
        let (value, mut trials) = (simplex.value, if candidates.len() > 1 { TRIALS } else { 0 });
        let assess = |candidate: Candidate| {
            if trials == 0 || self.0[candidate.cut.ladder].iter().all(|side| side.1 >= RELIABLE) {
                return (candidate, self.expected(&candidate));
            }
            trials -= 1;
            let try_side = |upper| {
                let allowed = task.table.allowed(&candidate.cut.side(domain, upper));
                let guess = simplex.run(&Task { allowed: &allowed, steps: TRIAL_STEPS, ..*task }, &mut basis.clone());
                let fall =
                    value - if guess == Guess::Infeasible { task.cutoff } else { simplex.value.max(task.cutoff) };
                self.learn(&candidate, upper, fall);
                fall
            };
            (candidate, [false, true].map(try_side))
        };
        candidates.into_iter().map(assess).max_by(|a, b| merit(&a.1).total_cmp(&merit(&b.1)))
    }
}
