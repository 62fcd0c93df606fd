//! `concessions-model`, with its features `import` and `workbooks`.

use concessions_model::*;

use crate::api::common::*;

traits! {
    BaselineBuilder<'static>: Debug, Send, Sync, Unpin, RefUnwindSafe;
    TotalBuilder<'static>: Debug, Send, Sync, Unpin, RefUnwindSafe;
    BaselineKind: Copy, Debug, Default, Eq, Auto;
    Domain: Copy, Debug, Eq, Auto;
    IssueId: Copy, Debug, Ord, Hash, Auto;
    IssuePart: Clone, Debug, Eq, Auto;
    IssueTerm: Clone, Debug, Eq, Auto;
    Limit: Copy, Debug, Ord, Hash, Auto;
    OptionId: Copy, Debug, Ord, Hash, Auto;
    Part: Clone, Debug, Eq, Auto;
    Scores: Clone, Debug, Eq, Auto;
    Span: Clone, Debug, Eq, Auto;
    Subject: Copy, Debug, Ord, Hash, Auto;
    TotalId: Copy, Debug, Ord, Hash, Auto;
    TotalTerm: Clone, Debug, Eq, Auto;
}

// The auto traits of the first release's types.
traits! {
    Answer: Auto;
    Bound: Auto;
    Goal: Auto;
    Method: Auto;
    Ray: Auto;
    Stats: Auto;
    Verdict: Auto;
    AgentBuilder<'static>: Unpin, RefUnwindSafe;
    SettingBuilder: Auto;
    SettingError: Auto;
    Candidates<'static>: Auto;
    OacArgument: Auto;
    Classification<'static>: Auto;
    TableRow: Auto;
    Witness: Auto;
    Curve: Auto;
    CurveError: Auto;
    Point: Auto;
    Shape<'static>: Auto;
    DecimalMark: Auto;
    Encoding: Auto;
    Format: Auto;
    ReadError: Auto;
    ReadOptions: Unpin;
    Submission: Auto;
    WriteError: Auto;
    Printable<'static>: Auto;
    UnknownName: Auto;
    NumberError: Auto;
    Rational: Auto;
    Total: Auto;
    Objective: Auto;
    ObjectiveError: Auto;
    Options: Unpin;
    Progress: Auto;
    Stop: Unpin;
    Deal: Auto;
    Outcome: Auto;
    Rejection: Auto;
    AgentId: Auto;
    Setting: Auto;
    Term: Auto;
    VariableId: Auto;
}

fields! {
    Answer { alternatives: Option<Vec<Deal>>, greatest_gains: Option<Vec<(AgentId, Rational)>>, reason: Option<String> }
    ReadOptions { sheet: Option<String> }
    Options { start: Option<Outcome> }
    IssuePart { total: TotalId, issue: IssueId, scores: Scores }
    IssueTerm { agent: AgentId, issue: IssueId, scores: Scores }
    Part { total: TotalId, variable: VariableId, curve: Curve, is_weight: bool }
    Span { least: Option<Rational>, most: Option<Rational>, step: Option<Rational> }
    TotalTerm { agent: AgentId, total: TotalId, curve: Curve }
}

variants! {
    Bound { Product { gainers: usize, most: Option<Rational> }, Ranked { settled: usize, next: Option<Rational> } }
    Goal { Nash, Leximin, KalaiSmorodinsky, WelfareThenLeximin }
    CurveError { Exponent(Rational), Scale(Rational) }
    Shape { Power(&'a Rational, &'a Rational), Log(&'a Rational, &'a Rational) }
    Format { Workbook }
    Rejection { Undecided(String) }
    BaselineKind { Unstated, Outcome, Equilibrium }
    Domain { Continuous, Whole, Breakpoints }
    Limit { Min, Max }
    Subject { Variable(VariableId), Issue(IssueId), Total(TotalId) }
}

open_variants! {
    WriteError { TooWide { cells: usize, limit: usize }, Nonlinear { cause: String } }
    Rejection {
        Choices { given: usize, expected: usize },
        NotWhole { variable: String, value: Rational },
        OffBreakpoints { variable: String, value: Rational },
        BeyondLimit { total: String, value: Rational, limit: Limit, at: Rational },
    }
}

exhaustive! {
    Domain { Continuous, Whole, Breakpoints }
    Limit { Min, Max }
    Subject { Variable, Issue, Total }
}

functions! {
    Answer::version(this: &Answer, setting: &Setting) -> u32;
    Goal::is_fair(this: &Goal) -> bool;
    Goal::is_about_gains(this: &Goal) -> bool;
    Verdict::bound(this: &Verdict) -> Option<&Bound>;
    AgentBuilder::whole(this: &'b mut AgentBuilder<'a>, variable: impl AsRef<str>) -> &'b mut AgentBuilder<'a>;
    AgentBuilder::unit(
        this: &'b mut AgentBuilder<'a>,
        variable: impl AsRef<str>,
        unit: impl Into<String>,
    ) -> &'b mut AgentBuilder<'a>;
    AgentBuilder::reserve(this: &'b mut AgentBuilder<'a>, reserve: impl Into<Rational>) -> &'b mut AgentBuilder<'a>;
    AgentBuilder::veto(this: &'b mut AgentBuilder<'a>, veto: bool) -> &'b mut AgentBuilder<'a>;
    AgentBuilder::options(
        this: &'b mut AgentBuilder<'a>,
        issue: impl AsRef<str>,
        scores: impl IntoIterator<Item = (impl AsRef<str>, impl Into<Rational>)>,
    ) -> &'b mut AgentBuilder<'a>;
    AgentBuilder::power(
        this: &'b mut AgentBuilder<'a>,
        variable: impl AsRef<str>,
        a: impl Into<Rational>,
        p: impl Into<Rational>,
    ) -> &'b mut AgentBuilder<'a>;
    AgentBuilder::log(
        this: &'b mut AgentBuilder<'a>,
        variable: impl AsRef<str>,
        a: impl Into<Rational>,
        b: impl Into<Rational>,
    ) -> &'b mut AgentBuilder<'a>;
    BaselineBuilder::value(
        this: &'b mut BaselineBuilder<'a>,
        variable: impl AsRef<str>,
        value: impl Into<Rational>,
    ) -> &'b mut BaselineBuilder<'a>;
    BaselineBuilder::option(
        this: &'b mut BaselineBuilder<'a>,
        issue: impl AsRef<str>,
        option: impl Into<String>,
    ) -> &'b mut BaselineBuilder<'a>;
    SettingBuilder::unit(this: &mut SettingBuilder, unit: impl Into<String>) -> &mut SettingBuilder;
    SettingBuilder::issue(
        this: &mut SettingBuilder,
        name: impl AsRef<str>,
        options: impl IntoIterator<Item = impl AsRef<str>>,
    ) -> &mut SettingBuilder;
    SettingBuilder::total(this: &mut SettingBuilder, name: impl AsRef<str>) -> TotalBuilder<'_>;
    SettingBuilder::baseline(this: &mut SettingBuilder) -> BaselineBuilder<'_>;
    SettingBuilder::equilibrium(this: &mut SettingBuilder) -> &mut SettingBuilder;
    TotalBuilder::id(this: &TotalBuilder<'a>) -> TotalId;
    TotalBuilder::weight(
        this: &'b mut TotalBuilder<'a>,
        variable: impl AsRef<str>,
        weight: impl Into<Rational>,
    ) -> &'b mut TotalBuilder<'a>;
    TotalBuilder::curve(
        this: &'b mut TotalBuilder<'a>,
        variable: impl AsRef<str>,
        curve: Curve,
    ) -> &'b mut TotalBuilder<'a>;
    TotalBuilder::options(
        this: &'b mut TotalBuilder<'a>,
        issue: impl AsRef<str>,
        amounts: impl IntoIterator<Item = (impl AsRef<str>, impl Into<Rational>)>,
    ) -> &'b mut TotalBuilder<'a>;
    TotalBuilder::min(this: &'b mut TotalBuilder<'a>, min: impl Into<Rational>) -> &'b mut TotalBuilder<'a>;
    TotalBuilder::max(this: &'b mut TotalBuilder<'a>, max: impl Into<Rational>) -> &'b mut TotalBuilder<'a>;
    TotalBuilder::unit(this: &'b mut TotalBuilder<'a>, unit: impl Into<String>) -> &'b mut TotalBuilder<'a>;
    Classification::plain(this: Classification<'a>) -> Result<(), Witness>;
    Classification::one_way_totals(this: Classification<'a>) -> Result<(), Witness>;
    Classification::rational(this: Classification<'a>) -> Result<(), Witness>;
    Curve::power(a: impl Into<Rational>, p: impl Into<Rational>) -> Result<Curve, CurveError>;
    Curve::log(a: impl Into<Rational>, b: impl Into<Rational>) -> Result<Curve, CurveError>;
    Curve::bend(this: &Curve) -> i64;
    Curve::is_rational(this: &Curve) -> bool;
    Curve::enclosure(this: &Curve, x: &Rational) -> [Rational; 2];
    Curve::approximate(this: &Curve, x: f64) -> f64;
    Curve::is_steps(this: &Curve) -> bool;
    Curve::curvature(this: &Curve) -> Option<&Rational>;
    ReadOptions::with_sheet(this: ReadOptions, sheet: impl Into<String>) -> ReadOptions;
    Printable::escapes(character: char) -> bool;
    Options::with_start(this: Options, start: Outcome) -> Options;
    Options::starting_deal(this: &Options, setting: &Setting) -> Option<Deal>;
    Deal::summary(this: &'a Deal, setting: &'a Setting) -> impl Serialize + 'a;
    Deal::baseline(setting: &Setting) -> Option<Deal>;
    Deal::totals(this: &Deal) -> &[Rational];
    Deal::gain(this: &Deal, setting: &Setting, agent: AgentId) -> Rational;
    Outcome::by_name(this: &'a Outcome, setting: &'a Setting) -> impl Serialize + 'a;
    Outcome::summary(this: &'a Outcome, setting: &'a Setting) -> impl Serialize + 'a;
    Outcome::with_choices(
        setting: &Setting,
        values: Vec<Rational>,
        choices: Vec<OptionId>,
    ) -> Result<Outcome, Rejection>;
    Outcome::named_with_choices(
        setting: &Setting,
        values: impl IntoIterator<Item = (impl AsRef<str>, impl Into<Rational>)>,
        choices: impl IntoIterator<Item = (impl AsRef<str>, impl AsRef<str>)>,
    ) -> Result<Outcome, Rejection>;
    Outcome::choices(this: &Outcome) -> &[OptionId];
    Outcome::choice(this: &Outcome, issue: IssueId) -> OptionId;
    Outcome::total(this: &Outcome, setting: &Setting, total: TotalId) -> Rational;
    Outcome::totals(this: &Outcome, setting: &Setting) -> Vec<Rational>;
    Limit::name(this: Limit) -> &'static str;
    Limit::room(this: Limit, at: &Rational, value: &Rational) -> Rational;
    Part::weight(this: &Part) -> Option<&Rational>;
    Scores::listed(this: &Scores) -> &[(OptionId, Rational)];
    Scores::value(this: &Scores, option: OptionId) -> &Rational;
    Setting::to_portable_mps(this: &Setting) -> Result<String, WriteError>;
    Setting::import(
        files: impl IntoIterator<Item = (impl AsRef<str>, impl AsRef<[u8]>)>,
        options: &ReadOptions,
    ) -> Result<Setting, ReadError>;
    Setting::to_wide_csv(this: &Setting) -> Result<String, WriteError>;
    Setting::issues(this: &Setting) -> impl DoubleEndedIterator<Item = IssueId> + ExactSizeIterator + Clone + use<>;
    Setting::issue_name(this: &Setting, issue: IssueId) -> &str;
    Setting::issue(this: &Setting, name: &str) -> Result<IssueId, UnknownName>;
    Setting::options(
        this: &Setting,
        issue: IssueId,
    ) -> impl DoubleEndedIterator<Item = OptionId> + ExactSizeIterator + Clone + use<>;
    Setting::option_name(this: &Setting, issue: IssueId, option: OptionId) -> &str;
    Setting::option(this: &Setting, issue: IssueId, name: &str) -> Result<OptionId, UnknownName>;
    Setting::issue_terms_of(this: &Setting, agent: AgentId) -> &[IssueTerm];
    Setting::issue_terms_on(this: &'b Setting, issue: IssueId) -> impl ExactSizeIterator<Item = &'b IssueTerm> + Clone;
    Setting::has_veto(this: &Setting, agent: AgentId) -> bool;
    Setting::parties(this: &Setting) -> Vec<AgentId>;
    Setting::reserve(this: &Setting, agent: AgentId) -> &Rational;
    Setting::stated_reserve(this: &Setting, agent: AgentId) -> Option<&Rational>;
    Setting::baseline_kind(this: &Setting) -> BaselineKind;
    Setting::baseline(this: &Setting) -> Option<Outcome>;
    Setting::set_reserve(this: &mut Setting, agent: AgentId, reserve: Option<Rational>);
    Setting::set_veto(this: &mut Setting, agent: AgentId, veto: bool);
    Setting::set_limit(this: &mut Setting, total: TotalId, limit: Limit, at: Option<Rational>);
    Setting::reach(this: &Setting, total: TotalId) -> Span;
    Setting::span(this: &Setting, total: TotalId) -> Span;
    Setting::totals(this: &Setting) -> impl DoubleEndedIterator<Item = TotalId> + ExactSizeIterator + Clone + use<>;
    Setting::total_name(this: &Setting, total: TotalId) -> &str;
    Setting::total(this: &Setting, name: &str) -> Result<TotalId, UnknownName>;
    Setting::limit(this: &Setting, total: TotalId, limit: Limit) -> Option<&Rational>;
    Setting::limits(this: &'b Setting) -> impl Iterator<Item = (TotalId, Limit, &'b Rational)> + Clone;
    Setting::parts_of(this: &Setting, total: TotalId) -> &[Part];
    Setting::parts_on(this: &'b Setting, variable: VariableId) -> impl ExactSizeIterator<Item = &'b Part> + Clone;
    Setting::issue_parts_of(this: &Setting, total: TotalId) -> &[IssuePart];
    Setting::issue_parts_on(this: &'b Setting, issue: IssueId) -> impl ExactSizeIterator<Item = &'b IssuePart> + Clone;
    Setting::total_terms_of(this: &Setting, agent: AgentId) -> &[TotalTerm];
    Setting::total_terms_on(this: &'b Setting, total: TotalId) -> impl ExactSizeIterator<Item = &'b TotalTerm> + Clone;
    Setting::version(this: &Setting) -> u32;
    Setting::unit(this: &Setting) -> Option<&str>;
    Setting::unit_of(this: &Setting, subject: Subject) -> Option<&str>;
    Setting::subject_name(this: &Setting, subject: Subject) -> &str;
    Setting::subject(this: &Setting, name: &str) -> Result<Subject, UnknownName>;
    Setting::domain(this: &Setting, variable: VariableId) -> Domain;
    Subject::kind(this: Subject) -> &'static str;
}

fn plain<T>(write: impl FnOnce() -> T) -> T {
    with_plain_numbers(write)
}

const _: (usize, u32, [Limit; 2]) = (Answer::MAX_DIGITS, Curve::MAX_POWER, Limit::BOTH);
const _: [usize; 3] = [IssueId::new(0usize).index(), OptionId::new(0usize).index(), TotalId::new(0usize).index()];
