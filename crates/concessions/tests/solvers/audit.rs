//! Whether an answer is true, judged from the setting, brute force and arithmetic alone.

use concessions::model::{
    AgentId, Answer, Bound, Deal, Domain, Goal, Options, Outcome, Rational, Ray, Setting, Shape, Subject, VariableId,
    Verdict,
};

use crate::brute_force::BruteForce;
use crate::elimination::Supremum;

/// A fault, in words.
pub type Checked = Result<(), String>;

pub fn require(holds: bool, fault: impl Into<String>) -> Checked {
    if holds { Ok(()) } else { Err(fault.into()) }
}

/// A question about a setting.
///
/// Every goal asks how high some measure can go: the objective; for `feasible`, 1 if the outcome is nontrivial;
/// for `maximal`, the sum of the sizes of all curves, which grows with every concession.
pub struct Question<'a> {
    pub setting: &'a Setting,
    pub goal: &'a Goal,
    pub options: &'a Options,
    /// The measure's supremum, or a lower bound on it if that `is_sampled`, if brute force can tell.
    pub truth: Option<Supremum>,
    is_sampled: bool,
    pub quadratic: bool,
}

impl<'a> Question<'a> {
    pub fn new(setting: &'a Setting, goal: &'a Goal, options: &'a Options) -> Self {
        let quadratic = setting.classify().piecewise_linear().is_err();
        let brute_force = BruteForce::new(setting);
        let is_sampled = brute_force.as_ref().is_some_and(|brute_force| brute_force.is_sampled);
        let mut question = Self { setting, goal, options, truth: None, is_sampled, quadratic };
        question.truth = brute_force.map(|brute_force| match goal {
            Goal::Feasible => Supremum::reached(i32::from(brute_force.has_nontrivial()).into()),
            _ => brute_force.supremum(|agent, subject| question.weight(agent, subject)),
        });
        question
    }

    fn weight(&self, agent: AgentId, subject: Subject) -> Rational {
        match (self.goal, subject) {
            (Goal::Maximal, Subject::Variable(variable)) if self.setting.owner(variable) == agent => (-1).into(),
            (Goal::Maximal, _) => Rational::ONE,
            _ => self.options.objective.weight(agent).clone(),
        }
    }

    /// The measure of the goal `maximal`.
    fn concessions_at(&self, values: &[Rational]) -> Rational {
        let (setting, at) = (self.setting, |variable: VariableId| &values[variable.index()]);
        let on_variables = setting.terms().iter().map(|term| {
            self.weight(term.agent, Subject::Variable(term.variable)) * term.curve.value(at(term.variable))
        });
        let on_totals = setting.totals().flat_map(|total| {
            let sum: Rational = setting.parts_of(total).iter().map(|part| part.curve.value(at(part.variable))).sum();
            setting.total_terms_on(total).map(move |term| term.curve.value(&sum))
        });
        on_variables.chain(on_totals).sum()
    }

    /// The greatest value up to `x` that `variable` can take. Curves on totals need not be monotone beyond that.
    fn greatest_up_to(&self, variable: VariableId, x: &Rational) -> Rational {
        match self.setting.domain(variable) {
            Domain::Whole => x.floor(),
            Domain::Breakpoints => self.setting.breakpoints(variable).into_iter().rfind(|at| at <= x).unwrap(),
            _ => x.clone(),
        }
    }

    pub fn measure(&self, deal: &Deal) -> Rational {
        match self.goal {
            Goal::Feasible => i32::from(!deal.outcome().is_trivial(self.setting)).into(),
            Goal::Maximal => self.concessions_at(deal.outcome().values()),
            _ => self.options.objective.value(deal),
        }
    }

    /// The measure that a yes needs, if the question is one of yes or no.
    fn target(&self) -> Option<Rational> {
        match self.goal {
            Goal::Feasible => Some(Rational::ONE),
            Goal::AtLeast(target) => Some(target.clone()),
            _ => None,
        }
    }

    /// Checks everything that `answer` claims. A stopped search claims only its deal and its bound.
    pub fn audit(&self, answer: &Answer) -> Checked {
        require(answer.goal == *self.goal, "it answers another goal")?;
        answer.deal().map_or(Ok(()), |deal| self.check_deal(deal))?;
        match (&answer.verdict, self.goal, self.target()) {
            (Verdict::Optimal(deal), Goal::Welfare, _) | (Verdict::Maximal(deal), Goal::Maximal, _) => {
                self.check_supremum(Supremum::reached(self.measure(deal)))
            }
            (Verdict::Found(deal), _, Some(target)) => {
                require(self.measure(deal) >= target, "the deal that was found does not meet the goal")?;
                let denied = self.truth.as_ref().is_some_and(|truth| *truth < Supremum::reached(target));
                require(self.is_sampled || !denied, "brute force missed this deal")
            }
            (Verdict::None, _, Some(value)) => self.check_at_most(Supremum::Finite { value, reached: false }),
            (Verdict::None, _, None) => self.check_supremum(Supremum::Empty),
            (Verdict::WithinGap(deal, bound), _, target) if self.quadratic || target.is_none() => {
                self.check_gap(deal, bound)?;
                self.check_bound(Some(deal), bound)
            }
            (Verdict::Unattained(deal, Bound::Value(value)), Goal::Welfare, _) => {
                require(self.measure(deal) < *value, "the bound is attained")?;
                self.check_supremum(Supremum::Finite { value: value.clone(), reached: false })
            }
            (Verdict::Unattained(deal, bound), Goal::Maximal, _) => {
                let attained = matches!(self.truth, Some(Supremum::Finite { reached: true, .. } | Supremum::Infinite));
                require(self.is_sampled || !attained, format!("brute force gives {:?}", self.truth))?;
                self.check_bound(Some(deal), bound)
            }
            (Verdict::Unbounded(ray), _, None) => {
                self.check_ray(ray)?;
                self.check_supremum(Supremum::Infinite)
            }
            (Verdict::Stopped(deal, bound), ..) => self.check_bound(deal.as_ref(), bound),
            _ => Err("the status does not fit the goal".into()),
        }
    }

    fn check_deal(&self, deal: &Deal) -> Checked {
        let again = Deal::new(self.setting, deal.outcome().clone()).map_err(|rejection| rejection.to_string())?;
        require(again == *deal, "the utilities are wrong")?;
        let least = |variable| self.setting.least_equivalent(variable, &deal.outcome()[variable]);
        let lowered: Vec<_> = self.setting.variables().map(least).collect();
        require(
            self.setting.version() > 1 || lowered == deal.outcome().values(),
            "a step variable is not at its least equivalent value",
        )
    }

    fn check_at_most(&self, claim: Supremum) -> Checked {
        let fault = format!("it claims at most {claim:?}, but brute force gives {:?}", self.truth);
        require(self.truth.as_ref().is_none_or(|truth| *truth <= claim), fault)
    }

    fn check_supremum(&self, claim: Supremum) -> Checked {
        let fault = format!("it claims {claim:?}, but brute force gives {:?}", self.truth);
        require(self.is_sampled || self.truth.as_ref().is_none_or(|truth| *truth == claim), fault)?;
        self.check_at_most(claim)
    }

    fn check_bound(&self, deal: Option<&Deal>, bound: &Bound) -> Checked {
        let value = match bound {
            // For `feasible`, a bound on the objective says nothing about the measure.
            _ if *self.goal == Goal::Feasible => None,
            Bound::Value(value) => Some(value.clone()),
            Bound::Outcome(values) => {
                let tops = self.setting.variables().zip(values).map(|(v, x)| Some(self.greatest_up_to(v, x.as_ref()?)));
                tops.collect::<Option<Vec<_>>>().map(|tops| self.concessions_at(&tops))
            }
            _ => None,
        };
        let Some(value) = value else { return Ok(()) };
        require(deal.is_none_or(|deal| self.measure(deal) <= value), "its own deal is above the bound")?;
        self.check_at_most(Supremum::reached(value))
    }

    fn check_gap(&self, deal: &Deal, bound: &Bound) -> Checked {
        let default = if self.quadratic { Rational::new(1, 1_000_000_000) } else { Rational::ZERO };
        let gap = self.options.gap.clone().unwrap_or(default);
        let close = match bound {
            Bound::Value(bound) => bound - self.measure(deal) <= gap * self.measure(deal).abs(),
            Bound::Outcome(bounds) => {
                let near = |x: &Rational, bound: &Rational| bound - x <= &gap * bound;
                let pairs = self.setting.variables().zip(deal.outcome().values()).zip(bounds);
                let equivalent = |v, x: &Rational, bound: &Rational| {
                    self.setting.terms_on(v).all(|term| term.curve.value(x) == term.curve.value_below(bound))
                };
                pairs.into_iter().all(|((v, x), b)| b.as_ref().is_none_or(|b| near(x, b) || equivalent(v, x, b)))
            }
            _ => false,
        };
        require(close, "the gap is wider than was asked for")
    }

    /// Far along the ray the outcome is still feasible, and the measure still rises.
    fn check_ray(&self, ray: &Ray) -> Checked {
        let mut measures = Vec::new();
        for distance in [Rational::ZERO, Rational::ONE, Rational::power_of_two(200), Rational::power_of_two(201)] {
            let mut values = ray.from.outcome().values().to_vec();
            ray.direction.iter().for_each(|(variable, rate)| values[variable.index()] += rate * &distance);
            let deal = Outcome::with_choices(self.setting, values, ray.from.outcome().choices().to_vec())
                .and_then(|outcome| Deal::new(self.setting, outcome));
            measures.push(self.measure(&deal.map_err(|rejection| format!("along the ray, {rejection}"))?));
        }
        require(measures[3] > measures[2], "nothing grows along the ray")
    }

    /// Checks the bound of an answer by its dual weights, in a setting of concave quadratics and single lines,
    /// in which each variable has a `max`.
    pub fn check_duals(&self, answer: &Answer) -> Checked {
        let (duals, bound) = answer.duals.as_ref().zip(answer.bound()).ok_or("it has no duals")?;
        require(!duals.iter().any(Rational::is_negative), "a dual weight is negative")?;
        let peak = |variable: VariableId| {
            let (mut a, mut b) = (Rational::ZERO, Rational::ZERO);
            for term in self.setting.terms_on(variable) {
                let (linear, square) = match term.curve.shape() {
                    Shape::Quadratic(linear, square) => (linear.clone(), square.clone()),
                    Shape::Linear([_]) => (term.curve.value(&Rational::ONE), Rational::ZERO),
                    _ => return None,
                };
                let weight = self.weight(term.agent, Subject::Variable(variable)) + &duals[term.agent.index()];
                (a, b) = (a + &weight * linear, b + &weight * square);
            }
            let x =
                b.is_negative().then(|| -&a / (&b + &b))?.clamp(Rational::ZERO, self.setting.max(variable)?.clone());
            Some((a + b * &x) * x)
        };
        let peaks: Option<Rational> = self.setting.variables().map(peak).sum();
        let owed: Rational =
            self.setting.agents().zip(duals).map(|(agent, dual)| dual * self.setting.reserve(agent)).sum();
        require(peaks.is_some_and(|peaks| peaks - owed <= bound), "the dual weights do not prove the bound")
    }
}

#[test]
fn false_claims_fail_the_audit() {
    use concessions::{Method, Objective};

    let mut setting = Setting::builder();
    setting.agent("Mill").controls("water").steps("water", [(4, -100)]);
    setting.agent("Farm").linear("water", [(1, 3)]);
    let (setting, options) = (setting.build().unwrap(), Options::default());
    let deal = || Deal::new(&setting, Outcome::new(&setting, vec![3.into()]).unwrap()).unwrap();
    let bound = |value: i32| Bound::Value(value.into());
    let claims = [
        (Goal::Welfare, Verdict::Unattained(deal(), bound(12)), true),
        (Goal::Welfare, Verdict::Unattained(deal(), bound(13)), false),
        (Goal::Welfare, Verdict::Optimal(deal()), false),
        (Goal::Welfare, Verdict::WithinGap(deal(), bound(12)), false),
        (Goal::Welfare, Verdict::Stopped(None, bound(11)), false),
        (Goal::Welfare, Verdict::Unbounded(Ray::new(deal(), vec![(VariableId::new(0), 1.into())])), false),
        (Goal::Feasible, Verdict::None, false),
        (Goal::Feasible, Verdict::Found(Deal::zero(&setting)), false),
        (Goal::AtLeast(11.into()), Verdict::None, false),
        (Goal::AtLeast(12.into()), Verdict::None, true),
        (Goal::Maximal, Verdict::Maximal(deal()), false),
    ];
    for (goal, verdict, is_true) in claims {
        let answer = Answer::new(goal.clone(), Objective::default(), Method::Exact, verdict);
        assert_eq!(Question::new(&setting, &goal, &options).audit(&answer).is_ok(), is_true, "{answer:?}");
    }
}
