//! From a setting to its flat form.

use std::borrow::Cow;
use std::collections::BTreeMap;

use concessions_base::table::Table;

use super::{Flat, Links, NoLeastValue, Quantity, Role, Side, TotalForm, Values};
use crate::walk::{Makeup, TotalUses, Uses, Utility};
use crate::{AgentId, Curve, Domain, Limit, OptionId, Rational, Scores, Setting, Term, TotalId, VariableId};

/// A whole variable with slopes has its values listed if there are no more than this.
const ALWAYS_LISTED: i64 = 64;
/// With steps or parabolas, it has them listed up to this many, if its table has no more entries than `LARGEST_TABLE`.
const MOST_LISTED: i64 = 1024;
const LARGEST_TABLE: i64 = 1 << 14;

struct Expansion<'a> {
    flat: Flat<'a>,
    terms: Vec<Term>,
}

impl<'a> Flat<'a> {
    /// The flat form of `setting`, which must be [lowered](Setting::lowered).
    pub fn new(setting: &'a Setting, links: Links) -> Result<Self, NoLeastValue> {
        assert!(setting.is_lowered(), "only a lowered setting has a flat form");
        let variable = |id| Quantity { role: Role::Variable, max: setting.greatest(id), values: Values::Any };
        let has_wholes = setting.variables().any(|variable| setting.domain(variable) == Domain::Whole);
        let is_own_form = !has_wholes && setting.issues().len() + setting.totals().len() == 0;
        let own_terms = setting.sole_table().filter(|_| is_own_form);
        let mut flat = Self {
            setting,
            terms: own_terms.map_or_else(|| Cow::Owned(Table::new(0, 0, Vec::new())), Cow::Borrowed),
            quantities: setting.variables().map(variable).collect(),
            links: Vec::new(),
            floors: setting
                .agents()
                .map(|agent| setting.has_veto(agent).then(|| setting.reserve(agent).clone()))
                .collect(),
            constants: Vec::new(),
            at_baseline: BTreeMap::new(),
        };
        if own_terms.is_none() {
            flat.constants = vec![Rational::ZERO; setting.agents().len()];
            let mut expansion = Expansion { flat, terms: Vec::new() };
            expansion.add_variables();
            expansion.add_issues();
            setting.totals().try_for_each(|total| expansion.add_total(total, links))?;
            flat = expansion.finish();
        }
        flat.at_baseline = at_baseline(&flat);
        Ok(flat)
    }
}

impl<'a> Expansion<'a> {
    fn add_variables(&mut self) {
        let setting = self.flat.setting;
        for variable in setting.variables() {
            self.flat.quantities[variable.index()].values = match setting.domain(variable) {
                Domain::Continuous => Values::Any,
                Domain::Breakpoints => Values::Listed(setting.breakpoints(variable)),
                Domain::Whole => whole_values(setting, variable).map_or(Values::Whole, Values::Listed),
            };
        }
        // The other terms are added with their issues and totals.
        let Utility { on_variables, on_issues: _, on_totals: _, interactions: _ } = setting.all_utilities();
        on_variables.iter().for_each(|term| self.add_curve(term.agent, term.variable, term.curve.clone()));
    }

    /// Adds `curve`, as steps if the quantity's values are listed.
    fn add_curve(&mut self, agent: AgentId, variable: VariableId, curve: Curve) {
        let curve = match self.flat.values(variable) {
            Values::Listed(xs) if !curve.is_steps() => {
                Curve::sorted_steps(xs[1..].iter().map(|x| (x.clone(), curve.value(x))))
            }
            Values::Listed(xs) => {
                let mut reached: Vec<_> = curve.points().iter().map(|p| xs.partition_point(|x| *x < p.x)).collect();
                reached.dedup();
                let xs = reached.into_iter().map_while(|place| xs.get(place));
                Curve::sorted_steps(xs.map(|x| (x.clone(), curve.value(x))))
            }
            Values::Any | Values::Whole => curve,
        };
        self.terms.push(Term { agent, variable, curve });
    }

    fn add_quantity(&mut self, role: Role, max: Option<Rational>, values: Values) -> VariableId {
        self.flat.quantities.push(Quantity { role, max, values });
        VariableId::new(self.flat.quantities.len() - 1)
    }

    fn add_issues(&mut self) {
        let setting = self.flat.setting;
        for issue in setting.issues() {
            let count = setting.options(issue).len();
            let listed = Values::Listed((0..count).map(Rational::from).collect());
            let variable = self.add_quantity(Role::Issue(issue), Some((count - 1).into()), listed);
            let Uses { in_utilities, in_totals: _, in_interactions: _ } = setting.uses_of_issue(issue);
            for term in in_utilities {
                let (first, curve) = as_steps(&term.scores, count);
                self.flat.constants[term.agent.index()] += first;
                self.terms.push(Term { agent: term.agent, variable, curve });
            }
        }
    }

    fn add_total(&mut self, total: TotalId, links: Links) -> Result<(), NoLeastValue> {
        let setting = self.flat.setting;
        let form = TotalForm::new(setting, total, links);
        let TotalUses { in_utilities: terms, in_totals: _ } = setting.uses_of_total(total);
        if terms.clone().any(|term| form.rewards_splitting(&term.curve)) {
            return Err(NoLeastValue(setting.total_name(total).to_owned()));
        }
        let origin = &form.origin;
        let above = (terms.len() > 0).then(|| {
            let values = form.listed(terms.clone().map(|term| &term.curve)).map_or(Values::Any, Values::Listed);
            self.add_quantity(Role::Above(total, origin.clone()), form.length(), values)
        });
        let below = (above.is_some() && form.is_split())
            .then(|| self.add_quantity(Role::Below(total, origin.clone()), None, Values::Any));
        for term in terms {
            self.flat.constants[term.agent.index()] += term.curve.value(origin);
            above.inspect(|&above| self.add_curve(term.agent, above, term.curve.above(origin)));
            below.inspect(|&below| self.add_curve(term.agent, below, term.curve.below(origin)));
        }
        for &side in &form.sides {
            let row = AgentId::new(self.flat.floors.len());
            // The row is the sum less a reference, or the reference less the sum.
            let is_negated = matches!(side, Side::Max | Side::Over);
            let signed = |curve: Curve| if is_negated { curve.negated() } else { curve };
            let reference = match (side, above) {
                (Side::Under | Side::Over, Some(above)) => {
                    let (start, rise) = self.reference(&form, above, side);
                    self.add_curve(row, above, signed(rise.negated()));
                    below.inspect(|&below| self.add_curve(row, below, signed(Curve::line(Rational::ONE))));
                    origin + start
                }
                _ => {
                    let limit = if is_negated { Limit::Max } else { Limit::Min };
                    setting.limit(total, limit).expect("a total has a row for a limit only if it has that").clone()
                }
            };
            let shortfall = reference - self.add_parts(row, total, signed);
            self.flat.floors.push(Some(if is_negated { -shortfall } else { shortfall }));
            self.flat.links.push((total, side));
        }
        Ok(())
    }

    /// What the sum is compared with, less the origin: its value when the quantity is 0, and its rise from there.
    /// A listed value stands for all the sums from itself to just before the next.
    fn reference(&self, form: &TotalForm, quantity: VariableId, side: Side) -> (Rational, Curve) {
        let (Values::Listed(xs), Side::Over, Some(step)) = (self.flat.values(quantity), side, &form.span.step) else {
            return (Rational::ZERO, Curve::line(Rational::ONE));
        };
        let ends: Vec<_> = xs[1..].iter().map(|next| next - step).chain(form.length()).collect();
        let rises = xs.iter().zip(&ends).skip(1).map(|(x, end)| (x.clone(), end - &ends[0]));
        (ends[0].clone(), Curve::sorted_steps(rises))
    }

    /// Adds the parts of `total` to `row`, and returns their sum when every quantity is 0.
    fn add_parts(&mut self, row: AgentId, total: TotalId, signed: impl Fn(Curve) -> Curve) -> Rational {
        let setting = self.flat.setting;
        let Makeup { of_variables, of_issues, of_totals: _ } = setting.makeup_of(total);
        of_variables.iter().for_each(|part| self.add_curve(row, part.variable, signed(part.curve.clone())));
        let mut at_zero = setting.start(total).clone();
        for part in of_issues {
            let (first, curve) = as_steps(&part.scores, setting.options(part.issue).len());
            let variable = VariableId::new(setting.variables().len() + part.issue.index());
            self.terms.push(Term { agent: row, variable, curve: signed(curve) });
            at_zero += first;
        }
        at_zero
    }

    fn finish(self) -> Flat<'a> {
        let Self { mut flat, terms } = self;
        for (floor, constant) in flat.floors.iter_mut().zip(&flat.constants) {
            floor.iter_mut().for_each(|floor| *floor -= constant);
        }
        flat.terms = Cow::Owned(Table::new(flat.floors.len(), flat.quantities.len(), terms));
        flat
    }
}

/// The values that matter for a whole variable, unless they are too many or their utilities are not exact.
fn whole_values(setting: &Setting, variable: VariableId) -> Option<Vec<Rational>> {
    let max = setting.greatest(variable);
    let Uses { in_utilities, in_totals, in_interactions: _ } = setting.uses_of(variable);
    if setting.given_curves(variable).all(Curve::is_steps) && !in_totals.clone().any(|part| part.is_weight) {
        let mut values: Vec<_> = setting.breakpoints(variable).iter().map(Rational::ceil).collect();
        values.retain(|x| max.as_ref().is_none_or(|max| x <= max));
        values.dedup();
        return Some(values);
    }
    if !setting.given_curves(variable).all(Curve::is_rational) {
        return None;
    }
    let max = max?.to_i64()?;
    let has_only_lines = setting.given_curves(variable).all(|curve| !curve.is_steps() && curve.bend() == 0);
    let curves = (in_utilities.len() + in_totals.len()) as i64;
    let is_small = max <= MOST_LISTED && max * curves <= LARGEST_TABLE;
    (max <= ALWAYS_LISTED || is_small && !has_only_lines).then(|| (0..=max).map(Rational::from).collect())
}

/// The worth of the first of `count` options, and the steps by which the others differ from it.
fn as_steps(scores: &Scores, count: usize) -> (&Rational, Curve) {
    let first = scores.value(OptionId::new(0));
    let mut changes: Vec<_> =
        scores.listed().iter().flat_map(|(option, _)| [option.index(), option.index() + 1]).collect();
    changes.retain(|option| (1..count).contains(option));
    changes.dedup();
    let step = |option: usize| (option.into(), scores.value(OptionId::new(option)) - first);
    (first, Curve::sorted_steps(changes.into_iter().map(step)))
}

/// What the agents' curves come to at the baseline, where that is not 0. A total there may lie outside its span.
fn at_baseline(flat: &Flat) -> BTreeMap<(VariableId, AgentId), Rational> {
    let setting = flat.setting;
    let is_at_zero = setting.stated_baseline().is_none() && setting.totals().len() == 0;
    let Some(baseline) = (!is_at_zero).then(|| setting.baseline()).flatten() else { return BTreeMap::new() };
    let mut found = BTreeMap::new();
    for quantity in flat.quantities() {
        let mut note = |agent, value: Rational| _ = (!value.is_zero()).then(|| found.insert((quantity, agent), value));
        match flat.role(quantity) {
            Role::Variable | Role::Issue(_) => {
                let x = flat.unclamped(quantity, &baseline);
                let of_agents = flat.terms_on(quantity).filter(|term| flat.link(term.agent).is_none());
                of_agents.for_each(|term| note(term.agent, term.curve.value(&x)));
            }
            role @ (Role::Above(total, origin) | Role::Below(total, origin)) => {
                let sum = baseline.total(setting, *total);
                let is_split = setting.span(*total).least.is_none();
                let sum = match role {
                    Role::Below(..) => sum.min(origin.clone()),
                    _ if is_split => sum.max(origin.clone()),
                    _ => sum,
                };
                let TotalUses { in_utilities, in_totals: _ } = setting.uses_of_total(*total);
                in_utilities.for_each(|t| note(t.agent, t.curve.value(&sum) - t.curve.value(origin)));
            }
        }
    }
    found
}
