//! NegMAS's scenarios in YAML.

use concessions_model::{Outcome, Rational, ReadOptions, Setting};

const SPACE: &str = "\
issues:
- {name: bills, type: CategoricalIssue, values: ['no', heat and light]}
- name: years
  type: negmas.outcomes.contiguous_issue.ContiguousIssue
  values: [2, 4]
name: lease
type: DiscreteCartesianOutcomeSpace
";

const TENANT: &str = "\
reserved_value: 0.25
type: LinearAdditiveUtilityFunction
values:
- mapping: {heat and light: 1.0, 'no': &little 0.1}
  type: TableFun
- {type: AffineFun, slope: -0.5, bias: *little}
weights: [2, 0.5]
";

fn import(tenant: &str) -> Result<Setting, String> {
    let files = [("tenant.yml", tenant), ("lease.yml", SPACE), ("_info.yml", "n_outcomes: 6")];
    Setting::import(files, &ReadOptions::default()).map_err(|error| error.to_string())
}

#[test]
fn a_scenario_is_read_exactly() {
    let setting = import(TENANT).unwrap();
    let outcome = Outcome::from_json(&setting, r#"{"bills": "no", "years": "3"}"#).unwrap();
    assert_eq!((setting.name(), outcome.utilities(&setting)), (Some("lease"), vec![Rational::new(-1, 2)]));
    assert_eq!(*setting.reserve(setting.agent("tenant").unwrap()), Rational::new(1, 4));
}

#[test]
fn a_party_with_no_reserve_accepts_its_worst_outcome() {
    let setting = import(&TENANT.replace("0.25", "-.inf")).unwrap();
    assert_eq!(*setting.reserve(setting.agent("tenant").unwrap()), Rational::new(-3, 4));
}

#[test]
fn a_mistake_is_placed_and_explained() {
    let doubling: String = (1..40).map(|n| format!("k{n}: &a{n} [*a{0}, *a{0}]\n", n - 1)).collect();
    let cases = [
        ("'no'", "'on'", "line 4, issue \"bills\": the option \"no\" has no worth"),
        ("1.0,", "1.0, gas: 2,", "line 4, issue \"bills\": the domain has no option \"gas\""),
        ("1.0,", "1.0, 'no': 2,", "line 4: \"no\" is given twice"),
        ("[2, 0.5]", "[2]", "line 7: this list has 1 entries, but there are 2 issues"),
        ("AffineFun", "SinFun", "line 6, issue \"years\": its function is a \"SinFun\""),
        ("LinearAdditive", "HyperRectangle", "line 1: its type is \"HyperRectangleUtilityFunction\""),
        ("[2, 0.5]", &"[".repeat(100), "line 7: lists and mappings are nested more than 32 deep"),
        ("[2, 0.5]", "&own [*own]", "line 7: this alias stands inside what it names"),
        ("weights", &format!("k0: &a0 x\n{doubling}weights"), "line 25: the aliases repeat more than"),
        ("weights", "---\nweights", "line 7: a second document starts here"),
    ];
    for (from, to, message) in cases {
        let error = import(&TENANT.replacen(from, to, 1)).unwrap_err();
        assert!(error.starts_with(&format!("tenant.yml, {message}")), "{error}");
    }
    let alone = Setting::import([("tenant.yml", TENANT)], &ReadOptions::default()).unwrap_err();
    assert!(alone.to_string().contains("give its outcome space too"));
}
