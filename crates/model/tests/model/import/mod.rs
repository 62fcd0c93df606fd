//! Profiles of GENIUS and GeniusWeb.

mod leniency;
mod mistakes;
mod negmas;
mod nonlinear;
mod random;
mod yaml;

use std::sync::{Arc, Mutex};

use concessions_model::{ReadError, ReadOptions, Setting};

const TENANT: &str = r#"<utility_space>
<objective name="lease" index="0">
<issue name="bills" index="1" type="discrete">
<item index="1" value="none" evaluation="1"></item>
<item index="2" value="heat & light" evaluation="3"></item>
</issue>
<issue name="years" index="2" type="integer" lowerbound="2" upperbound="4">
<evaluator ftype="linear" offset="1.0" slope="-0.25"></evaluator>
</issue>
<weight index="2" value="0.4"></weight>
<weight index="1" value="0.6"></weight>
</objective>
<discount_factor value="1.0"></discount_factor>
<reservation value="0.45"></reservation>
</utility_space>"#;

const LANDLORD: &str = r#"{"LinearAdditiveUtilitySpace": {
"name": "someone else",
"domain": {"name": "lease", "issuesValues": {
  "bills": {"values": ["none", "heat & light"]},
  "years": {"range": {"low": 2, "high": 4, "step": 1}}}},
"issueUtilities": {
  "bills": {"DiscreteValueSetUtilities": {"valueUtilities": {"heat & light": 0.1, "none": 0.8}}},
  "years": {"numberutils": {"lowValue": 2, "lowUtility": 0, "highValue": 4, "highUtility": 1}}},
"issueWeights": {"years": 0.75, "bills": 0.25},
"reservationBid": {"issuevalues": {"bills": "none", "years": 3.0}}
}}"#;

const XML_DOMAIN: &str = r#"<negotiation_template><agent name=""/><utility_space><objective name="flat">
<issue name="years" vtype="integer"><range lowerbound="2" upperbound="4"/></issue>
<objective name="extras"><issue name="bills"><item value="heat &amp; light"/><item value="none"/></issue></objective>
</objective></utility_space></negotiation_template>"#;

const JSON_DOMAIN: &str = r#"{"name": "flat", "issuesValues":
{"years": {"range": [2, 4, 1]}, "bills": {"values": ["heat & light", "none"]}}}"#;

fn import(files: &[(&str, &str)]) -> Result<Setting, ReadError> {
    Setting::import(files.iter().copied(), &ReadOptions::default())
}

fn notes(files: &[(&str, impl AsRef<[u8]>)]) -> Vec<String> {
    notes_with(files, ReadOptions::default())
}

fn notes_with(files: &[(&str, impl AsRef<[u8]>)], options: ReadOptions) -> Vec<String> {
    let notes = Arc::new(Mutex::new(Vec::new()));
    let sink = Arc::clone(&notes);
    let options = options.with_notes(move |note| sink.lock().unwrap().push(note.to_owned()));
    Setting::import(files.iter().map(|(name, bytes)| (name, bytes)), &options).unwrap();
    notes.lock().unwrap().clone()
}

/// `text` with the first `from` replaced.
fn edited(text: &str, from: &str, to: &str) -> String {
    assert!(text.contains(from), "{from}");
    text.replacen(from, to, 1)
}

/// What each option of `issue` is worth to the only party of `profile`.
fn worths(profile: &str, issue: &str) -> Vec<String> {
    let setting = import(&[("party", profile)]).unwrap();
    let issue = setting.issue(issue).unwrap();
    let scores = &setting.issue_terms_on(issue).next().unwrap().scores;
    setting.options(issue).map(|it| format!("{}: {}", setting.option_name(issue, it), scores.value(it))).collect()
}

#[test]
fn profiles_of_both_formats_make_one_setting() {
    let expected = r#"Setting(version: 2, name: "lease",
        agents: [
            (name: "tenant", reserve: 0.45, utility: {
                "bills": Options({"none": 0.2, "heat & light": 0.6}),
                "years": Options({"2": 0.4, "3": 0.3, "4": 0.2}),
            }),
            (name: "land.lord", reserve: 0.575, utility: {
                "bills": Options({"none": 0.2, "heat & light": 0.025}),
                "years": Options({"2": 0, "3": 0.375, "4": 0.75}),
            }),
        ],
        issues: [(name: "bills", options: ["none", "heat & light"]), (name: "years", options: ["2", "3", "4"])],
    )"#;
    let files = [("in/tenant.xml", TENANT), ("land.lord.json", LANDLORD)];
    assert_eq!(import(&files).unwrap(), Setting::from_ron(expected).unwrap());
    assert_eq!(notes(&files), [""; 0]);
}

#[test]
fn a_domain_file_gives_the_title_and_the_order_and_is_no_party() {
    for domain in [XML_DOMAIN, JSON_DOMAIN] {
        let setting = import(&[("tenant.xml", TENANT), ("domain", domain)]).unwrap();
        assert_eq!((setting.name(), setting.agents().len()), (Some("flat"), 1));
        assert!(setting.issues().map(|issue| setting.issue_name(issue)).eq(["years", "bills"]));
        let bills = setting.issue("bills").unwrap();
        let first = setting.options(bills).next().unwrap();
        let worth = setting.issue_terms_on(bills).next().unwrap().scores.value(first);
        assert_eq!((setting.option_name(bills, first), &*worth.to_string()), ("heat & light", "3/5"));
    }
}

#[test]
fn evaluations_are_scaled_and_cut_off_as_in_genius() {
    let steep = edited(TENANT, r#"offset="1.0" slope="-0.25""#, r#"offset="-0.5" slope="1""#);
    assert_eq!(worths(&steep, "years"), ["2: 0", "3: 1/5", "4: 2/5"]);
    let evaluated = |none: &str, heat: &str| {
        let profile = edited(TENANT, "evaluation=\"1\"", &format!("evaluation='{none}'"));
        worths(&edited(&profile, "evaluation=\"3\"", &format!("evaluation='{heat}'")), "bills")
    };
    assert_eq!(evaluated("0.5", "2.5E-1"), ["none: 3/5", "heat & light: 3/10"]);
    assert_eq!(evaluated("0", "0.0"), ["none: 0", "heat & light: 0"]);
}

#[test]
fn digits_that_a_float_would_lose_are_kept() {
    let long = edited(LANDLORD, "0.8", "0.40000000000000000000004");
    assert_eq!(worths(&long, "bills")[0], "none: 10000000000000000000001/100000000000000000000000");
}

#[test]
fn a_range_may_have_a_fractional_step_that_misses_its_end() {
    let profile = edited(&edited(LANDLORD, "\"step\": 1", "\"step\": 0.75"), "3.0", "2.750");
    assert_eq!(worths(&profile, "years"), ["2: 0", "2.75: 9/32", "3.5: 9/16"]);
}

#[test]
fn a_reservation_bid_may_be_partial_or_absent() {
    let reserve = |from: &str, to: &str| {
        let setting = import(&[("a", &edited(LANDLORD, from, to))]).unwrap();
        setting.stated_reserve(setting.agent("a").unwrap()).map(ToString::to_string)
    };
    assert_eq!(reserve(", \"years\": 3.0", "").as_deref(), Some("1/5"));
    assert_eq!(reserve(r#"{"issuevalues": {"bills": "none", "years": 3.0}}"#, "null"), None);
}

#[test]
fn only_the_five_entities_and_character_references_are_expanded() {
    let doctype = r#"<!DOCTYPE utility_space [<!ENTITY own "expanded"><!ENTITY far SYSTEM "other.xml">]>"#;
    let cases = [
        ("&lt;&gt;&amp;&quot;&apos;", "<>&\"'"),
        ("&#233;&#xE9;&amp;lt;", "éé&lt;"),
        ("R&D; <5 && >2 &", "R&D; <5 && >2 &"),
        ("&own;&far;&nbsp;&#0;&#xD800;&;", "&own;&far;&nbsp;&#0;&#xD800;&;"),
        ("two\r\nlines", "two lines"),
    ];
    for (written, read) in cases {
        let profile = format!("{doctype}{}", edited(TENANT, "none", written));
        assert_eq!(worths(&profile, "bills")[0], format!("{read}: 1/5"));
    }
}

#[test]
fn the_encoding_is_marked_declared_given_or_guessed() {
    let text = edited(TENANT, "none", "café");
    let expected = import(&[("a", &text)]).unwrap();
    let declared = format!("<?xml version=\"1.0\" encoding=\"ISO-8859-1\"?>\n{text}");
    let latin = |text: &str| text.chars().map(|character| character as u8).collect::<Vec<_>>();
    let wide: Vec<_> = format!("\u{feff}{declared}").encode_utf16().flat_map(u16::to_le_bytes).collect();
    for bytes in [latin(&declared), wide, declared.clone().into_bytes()] {
        assert_eq!(Setting::import([("a", &bytes)], &ReadOptions::default()).unwrap(), expected);
        assert_eq!(notes(&[("a", bytes)]), [""; 0]);
    }
    let dos = ReadOptions::default().with_encoding("cp850".parse().unwrap());
    assert_eq!(Setting::import([("a", latin(&declared.replace('é', "\u{82}")))], &dos).unwrap(), expected);
    assert!(notes(&[("a", latin(&text))])[0].starts_with("a: the file is not UTF-8"));
}

#[test]
fn what_is_left_out_is_noted_once_and_changes_nothing() {
    let cases = [
        ("factor value=\"1.0\"", "factor value=\"0.75\"", "line 13: the discount factor 0.75 is left out"),
        (
            "<reservation",
            "<comparisons>4</comparisons><errors>0</errors><reservation",
            "line 14: preference uncertainty",
        ),
        ("value=\"none\"", "value=\"none\" cost=\"20\"", "line 4: the costs of items are left out"),
        ("</objective>", "</objective><weight index=\"0\" value=\"0.5\"/>", "line 12: a <weight> that belongs to no"),
        ("</item>", "<item value=\"all\"/></item>", "line 4: <item> is left out"),
        ("</issue>", "<colour/><colour/></issue>", "line 6: <colour> is left out"),
        ("</issue>", "item value=\"all\"/></issue>", "line 6: text between elements is left out"),
        ("<utility_space>", "<!DOCTYPE a SYSTEM \"a.dtd\"><utility_space>", "line 1: the DOCTYPE is left out"),
    ];
    for (from, to, note) in cases {
        let profile = edited(TENANT, from, to);
        let notes = notes(&[("a.xml", &profile)]);
        assert!(notes.len() == 1 && notes[0].starts_with(&format!("a.xml: {note}")), "{notes:?}");
        assert_eq!(import(&[("a.xml", &profile)]), import(&[("a.xml", TENANT)]));
    }
    assert_eq!(
        notes(&[("a.json", &*edited(LANDLORD, "0.75", "2")), ("specials.json", r#"{"pareto_front": []}"#)]),
        [
            "a.json: line 1: the weights sum to 2.25, not 1, and are taken as they are",
            "specials.json: line 1: this file holds results and not preferences, so it is left out"
        ]
    );
}
