//! The part of a problem that one search tree works on, as a small dense matrix of 32-bit integers.

use concessions_model::Rational;

use super::kernels::{Block, LANES};
use crate::problem::{Id, Ids, Lattice, LevelId, Link, OBJECTIVE, Problem, RowId, id};
use crate::run::Run;
use crate::target::Target;

id! {
    /// Anything that can be basic in the simplex method. The core's levels come first, in the order of the problem.
    /// [`Core::role`] tells what the others are.
    Member
}

/// What a [`Member`] is.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Role {
    Level,
    /// A level that has been ruled out, but is still in the basis.
    Banned,
    /// The slack of this row of the core.
    Slack(usize),
    /// Stands in the basis for a row that no longer says anything, such as the objective's.
    Idle,
}

/// The objective's place among the rows of a core, and of a tableau.
pub(super) const COST_ROW: usize = 0;

/// With fewer rows than this, all of them stay in the tableau.
const FEWEST_LAZY: usize = 16;
/// The objective overrates the far level of a ray by this much, so that under optimal weights the ray surely falls.
pub(super) const RAY_BIAS: i32 = 1 << 16;
/// The jitter where there is no lattice to stay below.
const FINE_JITTER: f64 = 2e-7;

/// Each row is scaled by a power of two so that its largest entry has this many bits.
const ENTRY_BITS: i64 = 30;

/// What an entry of 1 is in floating point.
pub(super) const FLOAT_UNIT: f64 = 1.0 / (1u64 << ENTRY_BITS) as f64;

/// The variables that have a choice and the rows that they can break. Entries are measured from each
/// variable's first allowed level, and rounded up where they do not fit.
pub(super) struct Core<'a> {
    pub problem: &'a Problem,
    /// The problem's row for each row here. The first is the objective.
    pub rows: Vec<RowId>,
    /// The most that is added to a column's cost so that the simplex method does not stall among ties. All
    /// together these stay well below a step of the lattice.
    pub jitter: f64,
    pub has_lazy_rows: bool,
    /// Blocks for each member in `entries`.
    pub width: usize,
    /// Each level's, and then one more member's, all 0, which stand for any slack's.
    pub entries: Vec<Block<i32>>,
    pub constants: Vec<i64>,
    /// Each member's variable. Slacks share one more than there are.
    pub variable_of: Vec<u32>,
    pub variable_count: usize,
    pub has_lines: bool,
    /// The first level of each level's stretch. Every other member, and one more, has itself.
    pub stretch_starts: Vec<Member>,
    /// The far levels of the rays, in order.
    pub rays: Vec<Member>,
    /// The problem's level for each level here.
    pub origins: Vec<LevelId>,
    /// Every variable of the problem at its first allowed level.
    pub firsts: Vec<LevelId>,
    pub lattice: Lattice,
    /// Whether any entry was rounded, here or in the problem.
    pub rounded: bool,
    /// What an entry of 1 stands for in each row.
    units: Vec<Rational>,
    /// The objective's value where all its entries are 0, rounded up.
    offset: Rational,
}

impl<'a> Core<'a> {
    /// Each variable must have an allowed level. `order` lists the constraints, those likely to bind first.
    pub fn new(problem: &'a Problem, allowed: &[bool], order: &[RowId], run: &Run) -> Self {
        let (mut firsts, mut origins, mut variable_of, mut starts) = (vec![], vec![], vec![], vec![0]);
        for variable in problem.variable_ids() {
            let start = origins.len();
            origins.extend(problem.levels_of(variable).filter(|&level| allowed[level]));
            firsts.push(origins[start]);
            if origins.len() == start + 1 {
                origins.pop();
            } else {
                variable_of.resize(origins.len(), starts.len() as u32 - 1);
                starts.push(origins.len());
            }
        }
        let variable_count = starts.len() - 1;

        let totals = problem.totals(&firsts);
        let (mut worst, mut largest) = (totals.clone(), vec![1; totals.len()]);
        for_each_strip(problem, &origins, &starts, |row, _, entries, offsets| {
            let base = entries[offsets[0]];
            let rises = offsets[1..].iter().map(|&offset| entries[offset] - base);
            let (bottom, top) = rises.fold((0, 0), |(bottom, top), rise| (rise.min(bottom), rise.max(top)));
            worst[row] += bottom;
            largest[row] = largest[row].max(top.max(-bottom));
        });
        let breakable = order.iter().copied().filter(|&row| worst[row] < 0 || problem.rows[row].falls);
        let rows: Vec<_> = std::iter::once(OBJECTIVE).chain(breakable).collect();
        let shift = |row: RowId| ENTRY_BITS - 1 - i64::from(largest[row].ilog2());
        let mut places = vec![None; totals.len()];
        rows.iter().enumerate().for_each(|(place, &row)| places[row] = Some((place, shift(row))));

        let width = rows.len().div_ceil(LANES);
        variable_of.resize(origins.len() + rows.len() + 1, variable_count as u32);
        let mut entries = vec![[0; LANES]; (origins.len() + 1) * width];
        let cells = entries.as_flattened_mut();
        for_each_strip(problem, &origins, &starts, |row, start, entries, offsets| {
            let Some((place, shift)) = places[row] else { return };
            // The shift was chosen so that no entry overflows.
            let (up, down, base) = (shift.max(0), (-shift).max(0), entries[offsets[0]]);
            for (member, &offset) in (start + 1..).zip(&offsets[1..]) {
                let rise = entries[offset] - base;
                cells[member * width * LANES + place] = -(-(rise << up) >> down) as i32;
            }
        });
        let mut stretch_starts: Vec<Member> = Ids::below(variable_of.len()).collect();
        let mut rays = Vec::new();
        for member in Ids::<Member>::below(origins.len()).skip(1).filter(|_| problem.has_lines) {
            let link = problem.link(Some(origins[member - 1]), origins[member]);
            if link != Link::Jump {
                stretch_starts[member] = stretch_starts[member - 1];
            }
            if link == Link::Ray {
                entries[member.index() * width][COST_ROW] += RAY_BIAS;
                rays.push(member);
            }
        }
        let constant = |&row: &RowId| if row == OBJECTIVE { 0 } else { shifted_up(totals[row], shift(row)) };
        let objective = &problem.rows[OBJECTIVE];
        let lattice = Lattice::new(problem, |level| allowed[level]);
        let jitter = lattice.step().map_or(FINE_JITTER, |step| {
            let step = (step / &objective.unit).to_f64() * 2f64.powi(shift(OBJECTIVE) as i32) * FLOAT_UNIT;
            (step * 0.1 / (variable_count + 1) as f64).min(1e-3)
        });
        Self {
            problem,
            has_lazy_rows: rows.len() >= run.threshold(FEWEST_LAZY),
            width,
            entries,
            constants: rows.iter().map(constant).collect(),
            variable_of,
            variable_count,
            has_lines: stretch_starts.windows(2).any(|pair| pair[0] == pair[1]),
            stretch_starts,
            rays,
            origins,
            firsts,
            jitter,
            lattice,
            rounded: rows.iter().any(|&row| problem.rows[row].rounded || shift(row) < 0),
            units: rows.iter().map(|&row| &problem.rows[row].unit * Rational::power_of_two(-shift(row))).collect(),
            offset: Rational::from(totals[OBJECTIVE]) * &objective.unit + &objective.constant,
            rows,
        }
    }

    pub fn level_count(&self) -> usize {
        self.origins.len()
    }

    #[inline]
    pub fn is_level(&self, member: Member) -> bool {
        member.index() < self.origins.len()
    }

    #[inline]
    pub fn role(&self, member: Member) -> Role {
        match member.index().checked_sub(self.origins.len()) {
            None => Role::Level,
            Some(COST_ROW) => Role::Banned,
            Some(row) if row < self.rows.len() => Role::Slack(row),
            Some(_) => Role::Idle,
        }
    }

    #[inline]
    pub fn slack(&self, row: usize) -> Member {
        Member::new(self.origins.len() + row)
    }

    /// The member whose role is [`Role::Banned`].
    #[inline]
    pub fn banned(&self) -> Member {
        self.slack(COST_ROW)
    }

    /// The member whose role is [`Role::Idle`].
    #[inline]
    pub fn idle(&self) -> Member {
        self.slack(self.rows.len())
    }

    /// The place of the member's variable among those of the core.
    #[inline]
    pub fn variable(&self, member: Member) -> usize {
        self.variable_of[member] as usize
    }

    /// Whether a line joins `member` to the one before.
    #[inline]
    pub fn is_joined(&self, member: Member) -> bool {
        self.stretch_starts[member] != member
    }

    /// The start of a stretch that lies about halfway between two levels of a variable, if any lies between them.
    #[inline]
    pub fn split_between(&self, lower: Member, upper: Member) -> Option<Member> {
        let middle = Member::new((lower.index() + upper.index()).div_ceil(2));
        [middle, upper].into_iter().map(|level| self.stretch_starts[level]).find(|&start| start > lower)
    }

    /// One entry of the level for each row.
    #[inline]
    pub fn entries_of(&self, member: Member) -> &[i32] {
        &self.blocks_of(member).as_flattened()[..self.rows.len()]
    }

    /// The same in whole blocks.
    #[inline]
    pub fn blocks_of(&self, member: Member) -> &[Block<i32>] {
        &self.entries[member.index() * self.width..][..self.width]
    }

    /// The sum that the objective's entries must reach for its value to meet `target`.
    pub fn fixed_target(&self, target: &Target) -> i64 {
        target.in_units(&self.offset, &self.units[COST_ROW], FAR)
    }

    /// The objective's value where its entries add up to `sum`.
    pub fn value(&self, sum: &Rational) -> Rational {
        sum * &self.units[COST_ROW] + &self.offset
    }

    /// What 1 in floating point is, for this row here, in the problem's fixed point.
    pub fn scale(&self, row: usize) -> f64 {
        (&self.units[row] / &self.problem.rows[self.rows[row]].unit).to_f64() / FLOAT_UNIT
    }

    /// Whole numbers that turn weights on the rows here into weights on the rows of the problem.
    pub fn weight_factors(&self) -> Vec<Rational> {
        let scales: Vec<_> = self.units.iter().map(|unit| Rational::ONE / unit).collect();
        let common = scales.iter().fold(Rational::ZERO, |common, scale| common.gcd(scale));
        scales.into_iter().map(|scale| scale / &common).collect()
    }

    /// The problem's levels, given one level here for some or all of the variables.
    pub fn lift(&self, members: impl Iterator<Item = Member>) -> Vec<LevelId> {
        let mut levels = self.firsts.clone();
        for level in members.map(|member| self.origins[member]) {
            levels[self.problem.variable_of(level)] = level;
        }
        levels
    }
}

/// Visits the strips of each variable, whose levels in `origins` lie between two `starts`. `visit` gets the strip's row,
/// the first of those starts, the strip's entries, and the places of the levels among them.
fn for_each_strip(
    problem: &Problem,
    origins: &[LevelId],
    starts: &[usize],
    mut visit: impl FnMut(RowId, usize, &[i64], &[usize]),
) {
    let mut offsets = Vec::new();
    for range in starts.windows(2) {
        let levels = &origins[range[0]..range[1]];
        let variable = problem.variable_of(levels[0]);
        let first = problem.levels_of(variable).start();
        offsets.clear();
        offsets.extend(levels.iter().map(|level| level.index() - first.index()));
        for strip in problem.strips_of(variable) {
            visit(strip.row, range[0], problem.entries(strip), &offsets);
        }
    }
}

/// Beyond any sum of entries, and far enough from overflow to be added to one.
const FAR: i64 = 1 << 61;

/// `value` times 2 to the power `shift`, rounded up.
fn shifted_up(value: i64, shift: i64) -> i64 {
    if shift < 0 { -(-value >> -shift) } else { value.saturating_mul(1 << shift).clamp(-FAR, FAR) }
}
