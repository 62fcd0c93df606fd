//! Theorem 5: exact cover by 3-sets, as welfare with only negative externalities and one variable per agent.
//!
//! A set is in the cover when it does not concede. Every set gains so much from each element that all elements
//! must concede, and an element can afford to only if at most one of its sets holds out. Each set that holds
//! out adds to the welfare, so the target is met only by as many disjoint sets as there is room for.

use std::collections::BTreeSet;
use std::iter::repeat_n;

use concessions_model::{Goal, Outcome, Rational, Setting};

use crate::error::check_size;
use crate::reduction::{Switches, finish, switched, switches};
use crate::{Error, Reduction, ThreeSets};

/// A setting with only negative externalities and one variable per agent whose welfare can reach a
/// [`target`](Self::target) exactly when an exact cover exists.
#[derive(Clone, Debug)]
pub struct Theorem5 {
    source: ThreeSets,
    core: Core,
    target: Rational,
    /// Its variables are the open sets', and then the open elements'.
    setting: Setting,
}

/// What is left once every forced set is taken, so that each open element is in two open sets or more.
#[derive(Clone, Debug, Default)]
struct Core {
    forced: Vec<usize>,
    open_sets: Vec<usize>,
    /// Each open element, with its open sets.
    open_elements: Vec<(usize, BTreeSet<usize>)>,
}

impl Core {
    /// `None` if some element is left with no set.
    fn new(source: &ThreeSets) -> Option<Self> {
        let sets = source.sets();
        // This also keeps a huge count of elements from being allocated for.
        if source.elements() > 3 * sets.len() {
            return None;
        }
        let mut holders = vec![BTreeSet::new(); source.elements()];
        for (index, set) in sets.iter().enumerate() {
            set.iter().for_each(|element| _ = holders[element - 1].insert(index));
        }
        let (mut forced, mut covered) = (Vec::new(), vec![false; holders.len()]);
        let mut changed: Vec<_> = (0..holders.len()).collect();
        while let Some(element) = changed.pop() {
            if covered[element] || holders[element].len() > 1 {
                continue;
            }
            let only = *holders[element].first()?;
            forced.push(only);
            for member in sets[only] {
                covered[member - 1] = true;
                for overlapping in std::mem::take(&mut holders[member - 1]) {
                    for other in sets[overlapping] {
                        holders[other - 1].remove(&overlapping);
                        changed.push(other - 1);
                    }
                }
            }
        }
        let open_sets = (0..sets.len()).filter(|set| holders[sets[*set][0] - 1].contains(set)).collect();
        let open_elements = (1..).zip(holders).filter(|(_, holders)| !holders.is_empty()).collect();
        Some(Self { forced, open_sets, open_elements })
    }
}

impl Theorem5 {
    /// The setting for `source`. It has a curve for every pair of a set and an element, so it may be too large.
    ///
    /// Where the forced sets settle the question, it has no agents, and a target of 0 for yes or 1 for no.
    pub fn new(source: &ThreeSets) -> Result<Self, Error> {
        let (core, target) = match Core::new(source) {
            Some(core) => {
                let (sets, elements) = (core.open_sets.len(), core.open_elements.len());
                check_size(&[sets, elements])?;
                (core, Rational::from(7 * sets * elements.saturating_sub(1)) + Rational::new(7 * elements, 3))
            }
            None => (Core::default(), Rational::ONE),
        };
        let mut setting = Setting::builder();
        setting.name(format!("Theorem 5: welfare can reach K = {target} exactly when an exact cover exists"));
        let set_name = |set: usize| format!("s{}", set + 1);
        let element_names: Vec<_> = core.open_elements.iter().map(|(element, _)| format!("e{element}")).collect();
        for name in core.open_sets.iter().copied().map(set_name) {
            let mut agent = setting.agent(format!("set {name}"));
            agent.concedes(name, 7);
            for element in &element_names {
                agent.delta(element, 7);
            }
        }
        for (name, (_, holders)) in element_names.iter().zip(&core.open_elements) {
            let mut agent = setting.agent(format!("element {name}"));
            agent.concedes(name, 1);
            for &set in holders {
                agent.delta(set_name(set), Rational::new(1, holders.len() - 1));
            }
        }
        Ok(Self { source: source.clone(), core, target, setting: finish(setting) })
    }

    /// The paper's K. The setting's name states it too.
    pub fn target(&self) -> &Rational {
        &self.target
    }
}

impl Reduction for Theorem5 {
    /// The sets in the cover, as places in [`ThreeSets::sets`].
    type Solution = BTreeSet<usize>;

    fn setting(&self) -> &Setting {
        &self.setting
    }

    fn goal(&self) -> Goal {
        Goal::AtLeast(self.target.clone())
    }

    fn encode(&self, cover: &BTreeSet<usize>) -> Result<Outcome, Error> {
        self.source.check(cover)?;
        let sets = self.core.open_sets.iter().map(|set| !cover.contains(set));
        switched(&self.setting, sets.chain(repeat_n(true, self.core.open_elements.len())))
    }

    fn decode(&self, outcome: &Outcome) -> Result<BTreeSet<usize>, Error> {
        self.setting.certify_welfare(outcome.clone(), &self.target)?;
        let holding_out = self.core.open_sets.iter().zip(switches(outcome)).filter(|(_, on)| !on).map(|(set, _)| set);
        Ok(holding_out.chain(&self.core.forced).copied().collect())
    }
}
