//! `concessions-model`.

use std::borrow::Cow;
use std::iter::Sum;
use std::num::NonZeroUsize;
use std::ops::{Add, AddAssign, Div, DivAssign, Index, Mul, MulAssign, Neg, Sub, SubAssign};
use std::time::Duration;

use concessions_model::*;

use super::common::*;

traits! {
    Goal: Clone, Debug, Default, Eq, Send, Sync;
    Method: Copy, Debug, Eq, Send, Sync;
    Bound: Clone, Debug, Eq, Send, Sync;
    Ray: Clone, Debug, Eq, Send, Sync;
    Verdict: Clone, Debug, Eq, Send, Sync;
    Stats: Clone, Debug, Default, Eq, Send, Sync;
    Answer: Clone, Debug, Send, Sync;
    SettingError: Clone, Eq, StdError, Send, Sync;
    SettingBuilder: Clone, Debug, Default, Send, Sync;
    AgentBuilder<'static>: Debug, Send, Sync;
    OacArgument: Copy, Debug, Eq, Display, Send, Sync;
    Candidates<'static>: Clone, Debug, Send, Sync;
    Witness: Clone, Eq, StdError, Send, Sync;
    TableRow: Copy, Debug, Eq, Display, Send, Sync;
    Classification<'static>: Copy, Debug, Send, Sync;
    Point: Clone, Debug, Eq, Hash, Send, Sync;
    Curve: Clone, Debug, Eq, Send, Sync;
    Shape<'static>: Copy, Debug, Eq, Send, Sync;
    CurveError: Clone, Eq, StdError, Send, Sync;
    Encoding: Copy, Debug, Eq, FromStr, Display, Send, Sync;
    ReadError: Clone, Eq, StdError, Send, Sync;
    WriteError: Clone, Eq, StdError, Send, Sync;
    Format: Copy, Debug, Eq, FromStr, Send, Sync;
    DecimalMark: Copy, Debug, Eq, FromStr, Send, Sync;
    ReadOptions: Clone, Default, Debug, Send, Sync;
    Submission: Clone, Debug, Send, Sync;
    Printable<'static>: Copy, Debug, Display, Send, Sync;
    UnknownName: Clone, Eq, StdError, Send, Sync;
    Rational: Clone, Hash, Ord, Default, FromStr, Display, Debug, Send, Sync;
    NumberError: Clone, Eq, StdError, Send, Sync;
    Total: Clone, Debug, Default, Send, Sync;
    Objective: Clone, Debug, Default, Eq, Send, Sync;
    ObjectiveError: Clone, Eq, StdError, Send, Sync;
    Stop: Clone, Default, Debug, Send, Sync;
    Progress: Clone, Debug, Default, Eq, Send, Sync;
    Options: Clone, Default, Debug, Send, Sync;
    Outcome: Clone, Debug, Eq, Hash, Send, Sync;
    Rejection: Clone, Eq, StdError, Send, Sync;
    Deal: Clone, Debug, Eq, Send, Sync;
    Term: Clone, Debug, Eq, Send, Sync;
    Setting: Clone, Eq, Debug, Send, Sync;
}

fields! {
    Ray { from: Deal, direction: Vec<(VariableId, Rational)> }
    Stats { elapsed: Duration, counts: Vec<(&'static str, u64)> }
    Answer {
        goal: Goal,
        objective: Objective,
        method: Method,
        verdict: Verdict,
        duals: Option<Vec<Rational>>,
        stats: Stats,
    }
    Witness { agent: AgentId, variable: VariableId, between: Option<(Rational, Rational)> }
    Point { x: Rational, utility: Rational }
    ReadOptions { format: Option<Format>, encoding: Option<Encoding>, decimal: Option<DecimalMark> }
    UnknownName { kind: &'static str, name: String, suggestion: Option<String> }
    Progress { best: Option<Rational>, bound: Option<Rational>, steps: u64 }
    Options { objective: Objective, gap: Option<Rational>, threads: Option<NonZeroUsize>, stop: Stop }
    Term { agent: AgentId, variable: VariableId, curve: Curve }
}

variants! {
    Goal { Welfare, Feasible, Maximal, AtLeast(Rational) }
    Method { Fixpoint, Lp, Exact }
    Bound { Value(Rational), Outcome(Vec<Option<Rational>>), Unknown }
    Verdict {
        Optimal(Deal),
        Maximal(Deal),
        Found(Deal),
        None,
        WithinGap(Deal, Bound),
        Unbounded(Ray),
        Unattained(Deal, Bound),
        Stopped(Option<Deal>, Bound),
    }
    OacArgument { Breakpoints, LinearPieces }
    TableRow { OneVariable, NegativeTwoVariables, NegativeOneVariable, NegativeTwoAgents, Concave }
    Shape { Steps(&'a [Point]), Linear(&'a [Point]), Quadratic(&'a Rational, &'a Rational) }
    CurveError { NegativeX(Rational), NotZeroAtZero(Rational), RepeatedX(Rational) }
    WriteError {
        Quadratic { agent: String, variable: String },
        NoVariables,
        NoProgram { steps: Box<Witness>, concave: Box<Witness> },
        OutOfRange(String),
    }
    Format { Ron, Json, Csv }
    DecimalMark { Point, Comma }
    Submission { Answer(Box<Answer>), Outcome(Outcome) }
    NumberError { Malformed(String), TooLong(usize), Exponent, ZeroDenominator }
    ObjectiveError { Unknown(UnknownName), Negative(String), Repeated(String) }
    Rejection {
        Length { given: usize, expected: usize },
        Unknown(UnknownName),
        Repeated(String),
        OutOfRange { variable: String, value: Rational, max: Option<Rational> },
        WorseOff(Vec<(String, Rational)>),
        Trivial,
        Short { welfare: Rational, target: Rational },
    }
}

exhaustive! {
    DecimalMark { Point, Comma }
    Submission { Answer, Outcome }
}

functions! {
    Goal::name(this: &Goal) -> &'static str;
    Method::name(this: Method) -> &'static str;
    Ray::new(from: Deal, direction: Vec<(VariableId, Rational)>) -> Ray;
    Verdict::status(this: &Verdict) -> &'static str;
    Verdict::deal(this: &Verdict) -> Option<&Deal>;
    Answer::new(goal: Goal, objective: Objective, method: Method, verdict: Verdict) -> Answer;
    Answer::deal(this: &Answer) -> Option<&Deal>;
    Answer::value(this: &Answer) -> Option<Rational>;
    Answer::bound(this: &Answer) -> Option<Rational>;
    SettingError::agent(this: &SettingError) -> &str;
    SettingError::variable(this: &SettingError) -> &str;
    SettingBuilder::name(this: &mut SettingBuilder, name: impl Into<String>) -> &mut SettingBuilder;
    SettingBuilder::agent(this: &mut SettingBuilder, name: impl AsRef<str>) -> AgentBuilder<'_>;
    SettingBuilder::build(this: SettingBuilder) -> Result<Setting, SettingError>;
    AgentBuilder::id(this: &AgentBuilder<'a>) -> AgentId;
    AgentBuilder::controls(this: &'b mut AgentBuilder<'a>, variable: impl AsRef<str>) -> &'b mut AgentBuilder<'a>;
    AgentBuilder::controls_up_to(
        this: &'b mut AgentBuilder<'a>,
        variable: impl AsRef<str>,
        max: impl Into<Rational>,
    ) -> &'b mut AgentBuilder<'a>;
    AgentBuilder::controls_with(
        this: &'b mut AgentBuilder<'a>,
        variable: impl AsRef<str>,
        max: Option<Rational>,
    ) -> &'b mut AgentBuilder<'a>;
    AgentBuilder::curve(
        this: &'b mut AgentBuilder<'a>,
        variable: impl AsRef<str>,
        curve: Curve,
    ) -> &'b mut AgentBuilder<'a>;
    AgentBuilder::steps(
        this: &'b mut AgentBuilder<'a>,
        variable: impl AsRef<str>,
        points: impl IntoIterator<Item = impl Into<Point>>,
    ) -> &'b mut AgentBuilder<'a>;
    AgentBuilder::linear(
        this: &'b mut AgentBuilder<'a>,
        variable: impl AsRef<str>,
        points: impl IntoIterator<Item = impl Into<Point>>,
    ) -> &'b mut AgentBuilder<'a>;
    AgentBuilder::quadratic(
        this: &'b mut AgentBuilder<'a>,
        variable: impl AsRef<str>,
        a: impl Into<Rational>,
        b: impl Into<Rational>,
    ) -> &'b mut AgentBuilder<'a>;
    Candidates::values(this: &'b Candidates<'a>, variable: VariableId) -> &'b [Rational];
    Candidates::count(this: &Candidates<'a>) -> BigInt;
    Candidates::outcomes(this: &Candidates<'a>) -> impl Iterator<Item = Outcome>;
    Setting::oac_argument(this: &Setting) -> Option<OacArgument>;
    Setting::candidates(this: &Setting) -> Option<Candidates<'_>>;
    Setting::certify_nontrivial(this: &Setting, outcome: Outcome) -> Result<Deal, Rejection>;
    Setting::certify_welfare(this: &Setting, outcome: Outcome, target: &Rational) -> Result<Deal, Rejection>;
    TableRow::complexity(this: TableRow) -> &'static str;
    Setting::classify(this: &Setting) -> Classification<'_>;
    Classification::concessions(this: Classification<'a>) -> Result<(), Witness>;
    Classification::only_negative_externalities(this: Classification<'a>) -> Result<(), Witness>;
    Classification::variables_per_agent(this: Classification<'a>) -> usize;
    Classification::one_variable_per_agent(this: Classification<'a>) -> Result<(), Witness>;
    Classification::steps(this: Classification<'a>) -> Result<(), Witness>;
    Classification::piecewise_linear(this: Classification<'a>) -> Result<(), Witness>;
    Classification::concave(this: Classification<'a>) -> Result<(), Witness>;
    Classification::table_rows(this: Classification<'a>) -> Vec<TableRow>;
    Curve::steps(points: impl IntoIterator<Item = impl Into<Point>>) -> Result<Curve, CurveError>;
    Curve::linear(points: impl IntoIterator<Item = impl Into<Point>>) -> Result<Curve, CurveError>;
    Curve::quadratic(a: impl Into<Rational>, b: impl Into<Rational>) -> Curve;
    Curve::shape(this: &Curve) -> Shape<'_>;
    Curve::points(this: &Curve) -> &[Point];
    Curve::value(this: &Curve, x: &Rational) -> Rational;
    Curve::value_below(this: &Curve, x: &Rational) -> Rational;
    Curve::slope_above(this: &Curve, x: &Rational) -> Rational;
    Curve::slope_below(this: &Curve, x: &Rational) -> Rational;
    Answer::to_json(this: &Answer, setting: &Setting) -> String;
    Setting::to_csv(this: &Setting) -> Result<String, WriteError>;
    decode(bytes: &'a [u8], options: &ReadOptions) -> Result<Cow<'a, str>, ReadError>;
    ReadError::in_file(this: ReadError, file: impl Into<String>) -> ReadError;
    ReadError::line(this: &ReadError) -> Option<usize>;
    ReadError::agent(this: &ReadError) -> Option<&str>;
    ReadError::variable(this: &ReadError) -> Option<&str>;
    Setting::to_lp(this: &Setting) -> Result<String, WriteError>;
    Setting::to_mps(this: &Setting) -> Result<String, WriteError>;
    ReadOptions::with_format(this: ReadOptions, format: Format) -> ReadOptions;
    ReadOptions::with_encoding(this: ReadOptions, encoding: Encoding) -> ReadOptions;
    ReadOptions::with_decimal(this: ReadOptions, decimal: DecimalMark) -> ReadOptions;
    ReadOptions::with_notes(this: ReadOptions, listener: impl Fn(&str) + Send + Sync + 'static) -> ReadOptions;
    Setting::read(bytes: &[u8], options: &ReadOptions) -> Result<Setting, ReadError>;
    Setting::from_ron(text: &str) -> Result<Setting, ReadError>;
    Setting::from_json(text: &str) -> Result<Setting, ReadError>;
    Answer::from_json(setting: &Setting, text: &str) -> Result<Answer, ReadError>;
    Submission::from_json(setting: &Setting, text: &str) -> Result<Submission, ReadError>;
    Outcome::from_json(setting: &Setting, text: &str) -> Result<Outcome, ReadError>;
    Setting::to_ron(this: &Setting) -> String;
    Setting::to_json(this: &Setting) -> String;
    Rational::new(numerator: impl Into<Rational>, denominator: impl Into<Rational>) -> Rational;
    Rational::to_words(this: &Rational) -> Option<(i64, u64)>;
    Rational::to_i64(this: &Rational) -> Option<i64>;
    Rational::numerator(this: &Rational) -> BigInt;
    Rational::denominator(this: &Rational) -> BigInt;
    Rational::signum(this: &Rational) -> i64;
    Rational::is_zero(this: &Rational) -> bool;
    Rational::is_positive(this: &Rational) -> bool;
    Rational::is_negative(this: &Rational) -> bool;
    Rational::is_integer(this: &Rational) -> bool;
    Rational::abs(this: &Rational) -> Rational;
    Rational::floor(this: &Rational) -> Rational;
    Rational::ceil(this: &Rational) -> Rational;
    Rational::gcd(this: &Rational, other: &Rational) -> Rational;
    Rational::power_of_two(exponent: i64) -> Rational;
    Rational::magnitude(this: &Rational) -> i64;
    Rational::to_f64(this: &Rational) -> f64;
    Rational::from_f64(value: f64) -> Option<Rational>;
    Rational::to_rounded(this: &Rational, places: u32) -> String;
    Rational::to_decimal(this: &Rational) -> Option<String>;
    Total::add(this: &mut Total, term: &Rational);
    Total::add_product(this: &mut Total, left: &Rational, right: &Rational);
    Total::value(this: &Total) -> Rational;
    Objective::weighted(
        setting: &Setting,
        weights: impl IntoIterator<Item = (impl AsRef<str>, impl Into<Rational>)>,
    ) -> Result<Objective, ObjectiveError>;
    Objective::is_welfare(this: &Objective) -> bool;
    Objective::weight(this: &Objective, agent: AgentId) -> &Rational;
    Objective::value(this: &Objective, deal: &Deal) -> Rational;
    Stop::after(this: Stop, limit: Duration) -> Stop;
    Stop::when(this: Stop, condition: impl Fn() -> bool + Send + Sync + 'static) -> Stop;
    Stop::is_due(this: &Stop) -> bool;
    Stop::remaining(this: &Stop) -> Option<Duration>;
    Progress::new(best: Option<Rational>, bound: Option<Rational>, steps: u64) -> Progress;
    Options::with_objective(this: Options, objective: Objective) -> Options;
    Options::with_gap(this: Options, gap: Rational) -> Options;
    Options::with_threads(this: Options, threads: usize) -> Options;
    Options::with_stop(this: Options, stop: Stop) -> Options;
    Options::with_progress(this: Options, listener: impl Fn(&Progress) + Send + Sync + 'static) -> Options;
    Options::report(this: &Options, progress: impl FnOnce() -> Progress);
    Outcome::zero(setting: &Setting) -> Outcome;
    Outcome::new(setting: &Setting, values: Vec<Rational>) -> Result<Outcome, Rejection>;
    Outcome::named(
        setting: &Setting,
        values: impl IntoIterator<Item = (impl AsRef<str>, impl Into<Rational>)>,
    ) -> Result<Outcome, Rejection>;
    Outcome::values(this: &Outcome) -> &[Rational];
    Outcome::utility(this: &Outcome, setting: &Setting, agent: AgentId) -> Rational;
    Outcome::utilities(this: &Outcome, setting: &Setting) -> Vec<Rational>;
    Outcome::is_feasible(this: &Outcome, setting: &Setting) -> bool;
    Outcome::is_trivial(this: &Outcome, setting: &Setting) -> bool;
    Deal::new(setting: &Setting, outcome: Outcome) -> Result<Deal, Rejection>;
    Deal::zero(setting: &Setting) -> Deal;
    Deal::outcome(this: &Deal) -> &Outcome;
    Deal::utilities(this: &Deal) -> &[Rational];
    Deal::welfare(this: &Deal) -> &Rational;
    Setting::builder() -> SettingBuilder;
    Setting::name(this: &Setting) -> Option<&str>;
    Setting::agents(this: &Setting) -> impl DoubleEndedIterator<Item = AgentId> + ExactSizeIterator + Clone + use<>;
    Setting::variables(
        this: &Setting,
    ) -> impl DoubleEndedIterator<Item = VariableId> + ExactSizeIterator + Clone + use<>;
    Setting::agent_name(this: &Setting, agent: AgentId) -> &str;
    Setting::variable_name(this: &Setting, variable: VariableId) -> &str;
    Setting::agent(this: &Setting, name: &str) -> Result<AgentId, UnknownName>;
    Setting::variable(this: &Setting, name: &str) -> Result<VariableId, UnknownName>;
    Setting::owner(this: &Setting, variable: VariableId) -> AgentId;
    Setting::max(this: &Setting, variable: VariableId) -> Option<&Rational>;
    Setting::controls(
        this: &Setting,
        agent: AgentId,
    ) -> impl DoubleEndedIterator<Item = VariableId> + ExactSizeIterator + Clone + use<>;
    Setting::terms(this: &Setting) -> &[Term];
    Setting::terms_of(this: &Setting, agent: AgentId) -> &[Term];
    Setting::terms_on(
        this: &'b Setting,
        variable: VariableId,
    ) -> impl DoubleEndedIterator<Item = &'b Term> + ExactSizeIterator + Clone;
    Setting::curve(this: &Setting, agent: AgentId, variable: VariableId) -> Option<&Curve>;
    Setting::breakpoints(this: &Setting, variable: VariableId) -> Vec<Rational>;
    Setting::is_trivial_value(this: &Setting, variable: VariableId, x: &Rational) -> bool;
    Setting::least_equivalent(this: &Setting, variable: VariableId, x: &Rational) -> Rational;
}

// Ids, conversions and operators.
traits! {
    AgentId: Copy, Debug, Ord, Hash, Send, Sync;
    VariableId: Copy, Debug, Ord, Hash, Send, Sync;
    Outcome: Index<VariableId, Output = Rational>;
    Encoding: FromStr<Err = ReadError>;
    Format: FromStr<Err = ReadError>;
    DecimalMark: FromStr<Err = ReadError>;
    ObjectiveError: From<UnknownName>;
    Rejection: From<UnknownName>;
    Rational: From<i32>, From<u32>, From<i64>, From<u64>, From<usize>, From<i128>, From<BigInt>, From<&'a Rational>;
    Rational: FromStr<Err = NumberError>, serde::Serialize, Sum, Sum<&'a Rational>, Neg<Output = Rational>;
    &'a Rational: Neg<Output = Rational>;
}

macro_rules! operators {
    ($($operator:ident $assigning:ident),*) => {$(
        traits! {
            Rational: $operator<Rational, Output = Rational>, $operator<&'a Rational, Output = Rational>;
            &'a Rational: $operator<Rational, Output = Rational>, $operator<&'a Rational, Output = Rational>;
            Rational: $assigning<Rational>, $assigning<&'a Rational>;
        }
    )*};
}
operators!(Add AddAssign, Sub SubAssign, Mul MulAssign, Div DivAssign);

functions! {
    Point::from(pair: (impl Into<Rational>, impl Into<Rational>)) -> Point;
}

const _: [Rational; 2] = [Rational::ZERO, Rational::ONE];
const _: (usize, u32) = (Rational::MAX_LENGTH, Rational::MAX_EXPONENT);
const _: [usize; 2] = [AgentId::new(0usize).index(), VariableId::new(0usize).index()];

/// These can be written out whole, so they can gain no field.
fn literals(x: Rational, utility: Rational, text: &str) -> (Point, Printable<'_>) {
    (Point { x, utility }, Printable(text))
}
