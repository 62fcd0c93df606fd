//! Where to branch: "below this level" against "this level or above", on the split that is expected to lower
//! the bound most on both sides. Expectations are learnt from earlier branches (pseudo-costs).

use super::core::{COST_ROW, Core, Member};
use super::node::Node;

/// A share this close to 0 or 1 is taken to be whole.
const WHOLE: f64 = 1e-4;

/// A place to branch, between two stretches that both have a share of their variable.
#[derive(Clone, Copy)]
pub(super) struct Split {
    /// The first level of the upper side.
    pub level: Member,
    /// The share that lies on the upper side.
    pub upper_share: f64,
}

impl Split {
    /// The share that has to move if only one side is kept.
    pub fn moved(&self, upper: bool) -> f64 {
        if upper { 1.0 - self.upper_share } else { self.upper_share }
    }
}

/// Finds the splits of a solved node.
pub(super) struct Splits {
    pub found: Vec<Split>,
    basics: Vec<(Member, f64)>,
}

impl Splits {
    pub fn new() -> Self {
        Self { found: Vec::new(), basics: Vec::new() }
    }

    pub fn find(&mut self, core: &Core, node: &Node) {
        self.found.clear();
        self.basics.clear();
        let basics = node.basis.iter().copied().zip(node.values.iter().copied());
        self.basics.extend(basics.filter(|&(member, value)| core.is_level(member) && value > WHOLE));
        self.basics.sort_unstable_by_key(|&(member, _)| member);
        for basics in self.basics.chunk_by(|a, b| core.variable(a.0) == core.variable(b.0)) {
            let key = (node.keys[core.variable(basics[0].0)], 1.0 - basics.iter().map(|basic| basic.1).sum::<f64>());
            let (below, above) = basics.split_at(basics.partition_point(|basic| basic.0 < key.0));
            let (mut upper_share, mut previous) = (1.0, None);
            for &(level, share) in below.iter().chain((key.1 > WHOLE).then_some(&key)).chain(above) {
                if let Some(level) = previous.replace(level).and_then(|previous| core.split_between(previous, level)) {
                    self.found.push(Split { level, upper_share });
                }
                upper_share -= share;
            }
        }
    }
}

/// The sum of the falls in the bound for each unit of share moved, and how many were seen.
#[derive(Clone, Copy, Default)]
struct Record {
    sum: f32,
    count: f32,
}

/// A record for the lower and the upper side of the split at each level.
#[derive(Clone, Default)]
pub(super) struct PseudoCosts(Vec<[Record; 2]>);

impl PseudoCosts {
    pub fn new(levels: usize) -> Self {
        Self(vec![Default::default(); levels])
    }

    pub fn learn(&mut self, split: Split, upper: bool, fall: f64) {
        let record = &mut self.0[split.level][usize::from(upper)];
        record.sum += (fall.max(0.0) / split.moved(upper).max(0.02)) as f32;
        record.count += 1.0;
    }

    pub fn is_known(&self, split: Split, enough: f32) -> bool {
        self.0[split.level].iter().all(|record| record.count >= enough)
    }

    /// The expected falls on the lower and the upper side.
    pub fn expect(&self, split: Split) -> [f64; 2] {
        [false, true].map(|upper| {
            let record = self.0[split.level][usize::from(upper)];
            f64::from(record.sum / record.count.max(1.0)) * split.moved(upper)
        })
    }

    /// Adds what each of `later`, all copies of this, has learnt since it was copied.
    pub fn merge<'a>(&mut self, later: impl Iterator<Item = &'a Self> + Clone) {
        /// Beyond this many observations, older ones fade.
        const MEMORY: f32 = 1000.0;
        for (index, record) in self.0.as_flattened_mut().iter_mut().enumerate() {
            let old = *record;
            for new in later.clone().map(|costs| costs.0.as_flattened()[index]) {
                *record = Record { sum: record.sum + (new.sum - old.sum), count: record.count + new.count - old.count };
            }
            if record.count > MEMORY {
                *record = Record { sum: record.sum * MEMORY / record.count, count: MEMORY };
            }
        }
    }

    /// The records of the core's levels and in its units, out of these, which are the problem's.
    pub fn for_core(&self, core: &Core) -> Self {
        let scale = 1.0 / core.scale(COST_ROW) as f32;
        Self(core.origins.iter().map(|&level| scaled(self.0[level], scale)).collect())
    }

    /// The reverse of `for_core`.
    pub fn keep(&mut self, core: &Core, learnt: &Self) {
        let scale = core.scale(COST_ROW) as f32;
        core.origins.iter().zip(&learnt.0).for_each(|(&level, &records)| self.0[level] = scaled(records, scale));
    }
}

fn scaled(records: [Record; 2], scale: f32) -> [Record; 2] {
    records.map(|record| Record { sum: record.sum * scale, ..record })
}

/// How good a split with these falls is, at a node with `room` above the target. A large fall on one side still
/// counts when the other side has none.
pub(super) fn score(falls: [f64; 2], room: f64) -> f64 {
    let floor = room * 0.3 + 1e-9;
    (falls[0] + floor) * (falls[1] + floor)
}
