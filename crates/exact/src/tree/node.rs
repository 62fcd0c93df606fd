//! One node of the search: the levels still allowed, and a simplex tableau over exactly those.
//!
//! "One level for each variable" is no row of the tableau. Each variable has a key level, which takes whatever
//! share the others leave. Every other allowed level is a column or is basic. A level that is ruled out loses
//! its column, so tableaux shrink as the search goes down, and most nodes are tiny.

use fearless_simd::{Level, dispatch};

use super::core::{COST_ROW, Core, FLOAT_UNIT, Member};
use super::kernels::{self, Block, Float, LANES};
use crate::problem::{Id, Ids, LevelId};

/// Row `r` reads: `basis[r] = values[r] - Σ tableau[r][c] · columns[c]`. Row 0 is the objective's, and its
/// entries are the reduced costs.
#[derive(Default)]
pub(super) struct Node {
    /// Rows are `stride` blocks apart, and 0 beyond the last column. Empty if the node is packed.
    pub tableau: Vec<Block<Float>>,
    pub stride: usize,
    pub values: Vec<f64>,
    pub basis: Vec<Member>,
    /// The rows of the core that are not in the tableau.
    pub absent: Vec<u32>,
    pub columns: Vec<Member>,
    /// The variable of each column, in whole blocks.
    pub column_variables: Vec<Block<u32>>,
    /// The key of every variable of the core.
    pub keys: Vec<Member>,
    /// The variables that may still have a choice. The keys of the others are counted in `settled`.
    pub open: Vec<u32>,
    /// Each row's constant, plus the entries of the variables that are not open.
    pub settled: Vec<i64>,
    /// Working memory for the columns that are to be removed.
    going: Vec<usize>,
}

impl Node {
    /// The node that allows every level of the core. It is packed.
    pub fn root(core: &Core) -> Self {
        let levels = Ids::below(core.level_count());
        let is_first = |&level: &Member| level.index() == 0 || core.variable(level - 1) != core.variable(level);
        let (keys, columns) = levels.partition(is_first);
        let open = (0..core.variable_count as u32).collect();
        Self { keys, columns, open, settled: core.constants.clone(), ..Self::default() }
    }

    pub fn is_packed(&self) -> bool {
        self.tableau.is_empty()
    }

    /// Frees the tableau. The node still knows its levels.
    pub fn pack(&mut self, core: &Core) {
        self.columns.append(&mut self.basis);
        self.columns.retain(|&member| core.is_level(member));
        self.tableau = Vec::new();
    }

    /// Builds the tableau afresh, with every variable at its best level and every slack basic.
    pub fn unpack(&mut self, core: &Core) {
        let worth = |member: Member| core.entries_of(member)[COST_ROW];
        for column in &mut self.columns {
            let key = &mut self.keys[core.variable(*column)];
            if worth(*column) > worth(*key) {
                std::mem::swap(column, key);
            }
        }
        let mut totals = self.settled.clone();
        self.open.iter().for_each(|&variable| add(&mut totals, core.entries_of(self.keys[variable as usize])));
        self.absent.clear();
        if core.has_lazy_rows {
            self.absent.extend((1..core.rows.len() as u32).filter(|&row| totals[row as usize] >= 0));
        }
        let rows: Vec<_> =
            (0..core.rows.len()).filter(|&row| self.absent.binary_search(&(row as u32)).is_err()).collect();
        self.basis.clear();
        self.basis.extend(std::iter::once(core.idle()).chain(rows[1..].iter().map(|&row| core.slack(row))));
        self.values.clear();
        self.values.extend(rows.iter().map(|&row| totals[row] as f64 * FLOAT_UNIT));

        self.stride = self.columns.len().div_ceil(LANES).max(1);
        self.tableau.resize(self.stride * rows.len(), [0.0; LANES]);
        self.column_variables.clear();
        self.column_variables.resize(self.stride, [core.variable_count as u32; LANES]);
        for (column, &member) in self.columns.iter().enumerate() {
            let variable = core.variable(member);
            self.column_variables.as_flattened_mut()[column] = variable as u32;
            let cells = self.tableau.as_flattened_mut()[column..].iter_mut().step_by(self.stride * LANES);
            let (key, entries) = (core.entries_of(self.keys[variable]), core.entries_of(member));
            for (cell, &row) in cells.zip(&rows) {
                *cell = (i64::from(key[row]) - i64::from(entries[row])) as Float * FLOAT_UNIT as Float;
            }
            self.tableau.as_flattened_mut()[column] += (f64::from((member.index() as u32).wrapping_mul(0x9e37_79b9))
                / f64::from(u32::MAX)
                * core.jitter) as Float;
        }
    }

    /// How many blocks of each row hold columns.
    #[inline]
    pub fn blocks(&self) -> usize {
        self.columns.len().div_ceil(LANES)
    }

    /// The cost of one pass over the tableau.
    #[inline]
    pub fn size(&self) -> usize {
        (self.blocks() + 2) * self.basis.len()
    }

    #[inline]
    pub fn row(&self, row: usize) -> &[Block<Float>] {
        &self.tableau[row * self.stride..][..self.blocks()]
    }

    /// Becomes a copy of `other`, without the room that its lost columns took.
    pub fn copy_from(&mut self, other: &Self) {
        self.stride = other.blocks().max(1);
        self.tableau.clear();
        if self.stride == other.stride {
            self.tableau.extend_from_slice(&other.tableau);
        } else if !other.is_packed() {
            self.tableau.reserve(other.basis.len() * self.stride);
            other
                .tableau
                .chunks_exact(other.stride)
                .for_each(|row| self.tableau.extend_from_slice(&row[..self.stride]));
        }
        self.values.clone_from(&other.values);
        self.basis.clone_from(&other.basis);
        self.absent.clone_from(&other.absent);
        self.columns.clone_from(&other.columns);
        self.column_variables.clear();
        self.column_variables.extend(other.column_variables.iter().take(self.stride));
        self.keys.clone_from(&other.keys);
        self.open.clone_from(&other.open);
        self.settled.clone_from(&other.settled);
    }

    /// Removes the columns for which `goes` holds, given their place and member.
    #[inline]
    pub fn remove_columns(&mut self, goes: impl Fn(usize, Member) -> bool) {
        let mut going = std::mem::take(&mut self.going);
        going.resize(self.columns.len(), 0);
        // Which columns go cannot be predicted, so each is written down, and the count moves on only for those.
        let mut count = 0;
        for (column, &member) in self.columns.iter().enumerate() {
            going[count] = column;
            count += usize::from(goes(column, member));
        }
        self.remove_listed_columns(&going[..count]);
        self.going = going;
    }

    /// Removes these columns, which are in order. The last ones fill the gaps.
    pub fn remove_listed_columns(&mut self, going: &[usize]) {
        fn fill_gaps<T: Copy>(cells: &mut [T], going: &[usize], blank: T) {
            for (&gap, last) in going.iter().rev().zip((0..cells.len()).rev()) {
                cells[gap] = cells[last];
                cells[last] = blank;
            }
        }
        let count = self.columns.len();
        for &column in going.iter().rev() {
            self.columns.swap_remove(column);
        }
        if !going.is_empty() && !self.is_packed() {
            fill_gaps(&mut self.column_variables.as_flattened_mut()[..count], going, u32::MAX);
            let rows = self.tableau.as_flattened_mut().chunks_exact_mut(self.stride * LANES);
            rows.for_each(|row| fill_gaps(&mut row[..count], going, 0.0));
        }
    }

    /// The allowed levels other than the keys.
    pub fn alternatives(&self, core: &Core) -> impl Iterator<Item = Member> {
        self.columns.iter().chain(&self.basis).copied().filter(|&member| core.is_level(member))
    }

    /// The allowed levels of the problem, in order.
    pub fn levels(&self, core: &Core) -> Vec<LevelId> {
        let mut levels = core.lift(self.keys.iter().copied());
        levels.extend(self.alternatives(core).map(|member| core.origins[member]));
        levels.sort_unstable();
        levels
    }

    /// Keeps the levels of `split`'s variable from `split` up, or else those below it. Some must be left.
    pub fn split(&mut self, core: &Core, split: Member, upper: bool) {
        let ours = core.variable(split);
        let goes = |member: Member| core.variable(member) == ours && (member >= split) != upper;
        let stays = |member: &Member| core.variable(*member) == ours && !goes(*member);
        if goes(self.keys[ours]) {
            if let Some(row) = self.basis.iter().position(stays) {
                self.swap_with_key(core, row);
            } else {
                self.pack(core);
                let heir = self.columns.iter().position(stays).expect("a branch leaves a level on each side");
                std::mem::swap(&mut self.columns[heir], &mut self.keys[ours]);
            }
        }
        if self.is_packed() {
            self.remove_columns(|_, member| goes(member));
        } else {
            let mut going = std::mem::take(&mut self.going);
            let count = self.columns.len();
            dispatch!(Level::new(), simd => kernels::find_columns(simd, &self.column_variables, count, ours as u32, &mut going));
            going.retain(|&column| goes(self.columns[column]));
            self.remove_listed_columns(&going);
            self.going = going;
        }
        self.basis.iter_mut().filter(|member| goes(**member)).for_each(|member| *member = core.banned());
    }

    /// Makes the level that is basic in `row` the key, and gives the row to the old key.
    pub fn swap_with_key(&mut self, core: &Core, row: usize) {
        let (ours, length) = (core.variable(self.basis[row]), self.stride * LANES);
        let cells = self.tableau.as_flattened_mut();
        let own_columns = self.column_variables.as_flattened().iter().map(|&variable| variable as usize == ours);
        for (cell, own) in cells[row * length..][..length].iter_mut().zip(own_columns) {
            *cell = if own { 1.0 } else { 0.0 } - *cell;
        }
        self.values[row] = 1.0 - self.values[row];
        for other in (1..self.basis.len()).filter(|&other| other != row && core.variable(self.basis[other]) == ours) {
            self.values[row] -= self.values[other];
            let rows = [row * length..(row + 1) * length, other * length..(other + 1) * length];
            let [row, other] = cells.get_disjoint_mut(rows).expect("the rows differ");
            row.iter_mut().zip(other).for_each(|(cell, other)| *cell -= *other);
        }
        std::mem::swap(&mut self.basis[row], &mut self.keys[ours]);
    }

    /// For every variable, the level with the largest share.
    pub fn rounded(&self, core: &Core) -> Vec<Member> {
        let (mut levels, mut shares) = (self.keys.clone(), vec![1.0; self.keys.len()]);
        let basics = self.basis.iter().zip(&self.values).filter(|(member, _)| core.is_level(**member));
        basics.clone().for_each(|(&member, value)| shares[core.variable(member)] -= value);
        for (&member, &value) in basics {
            if value > shares[core.variable(member)] {
                (levels[core.variable(member)], shares[core.variable(member)]) = (member, value);
            }
        }
        levels
    }
}

#[inline]
pub(super) fn add(totals: &mut [i64], entries: &[i32]) {
    totals.iter_mut().zip(entries).for_each(|(total, &entry)| *total += i64::from(entry));
}
