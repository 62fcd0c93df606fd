use concessions_model::{
    Curve, DecimalMark, Encoding, Format, Rational, ReadError, ReadOptions, Setting, WriteError, decode,
};
use proptest::prelude::*;

use crate::{RIVER, notes, number, read, refusal, river, seeded};

const SHEET: &str = "\
agent,variable,amount,utility,owner,shape,max
Mill,filters,1,-40.5,Mill,steps,3
Mill,track,10,1250,Côte d’Or,linear,
Côte d’Or,filters,1,90,Mill,steps,3
Côte d’Or,track,20,-60,Côte d’Or,linear,
";

fn utility(cell: &str, options: &ReadOptions) -> Result<Rational, ReadError> {
    let setting = Setting::read(format!("agent;variable;amount;utility\nA;A;1;{cell}").as_bytes(), options)?;
    Ok(setting.terms()[0].curve.value(&Rational::ONE))
}

#[test]
fn a_clean_sheet_is_the_setting_that_it_describes() {
    let mut expected = Setting::builder();
    let mut mill = expected.agent("Mill");
    mill.controls_up_to("filters", 3).steps("filters", [(1, number("-40.5"))]).linear("track", [(10, 1250)]);
    expected.agent("Côte d’Or").controls("track").steps("filters", [(1, 90)]).linear("track", [(20, -60)]);
    let expected = expected.build().unwrap();
    assert_eq!(read(SHEET).unwrap(), expected);
    assert_eq!(expected.to_csv().unwrap(), SHEET);
    assert!(notes(SHEET).is_empty());
}

#[test]
fn a_sheet_reads_the_same_however_it_was_saved() {
    let each_line = |change: &dyn Fn(&str) -> String| SHEET.lines().map(|line| change(line) + "\n").collect::<String>();
    let saved = [
        SHEET.replace('\n', "\r\n"),
        SHEET.replace('\n', "\r"),
        SHEET.replace(',', "\t"),
        SHEET.replace(',', " , "),
        SHEET.replace(',', ";").replace("40.5", "40,5").replace("1250", "1.250"),
        SHEET.replace("1250", "\"1,250\"").replace('-', "\u{2212}"),
        SHEET.replace("agent,", "AGENT ,").replace("utility", "Utility (EUR)").replace("steps", "Steps"),
        SHEET.replace("Mill,steps,3\nMill", ",,\n,,,,,,\n  \n# a remark\nMill"),
        SHEET.replacen('ô', "o\u{302}", 1),
        format!("sep=,\nSetting (draft): each agent's \"utility\n\n{SHEET}"),
        each_line(&|line| line.rsplit(',').collect::<Vec<_>>().join(",")),
        each_line(&|line| format!("\"{}\",", line.replace(',', "\", \""))),
    ];
    for text in saved {
        assert_eq!(read(&text), read(SHEET), "{text}");
    }
}

#[test]
fn every_format_reads_the_same_in_every_encoding() {
    for text in [SHEET, RIVER, &river().to_json()] {
        let marked = format!("\u{feff}{text}");
        assert_eq!(read(&marked).unwrap(), read(text).unwrap());
        for (text, order) in
            [text, &marked].into_iter().flat_map(|t| [(t, u16::to_le_bytes as fn(_) -> _), (t, u16::to_be_bytes)])
        {
            assert_eq!(read(text.encode_utf16().flat_map(order).collect::<Vec<_>>()), read(&marked));
        }
    }
    assert!(matches!(decode("\u{feff}é".as_bytes(), &ReadOptions::default()), Ok(std::borrow::Cow::Borrowed("é"))));
}

#[test]
fn a_code_page_is_guessed_aloud_or_given() {
    let western = encoding_rs::WINDOWS_1252.encode(SHEET).0;
    assert_eq!(read(&western).unwrap(), read(SHEET).unwrap());
    assert!(notes(&western)[0].contains("windows-1252") && notes(&western)[0].contains("--encoding"));
    let japanese = SHEET.replace("Côte d’Or", "表");
    let options = ReadOptions::default().with_encoding("cp932".parse().unwrap());
    assert_eq!(Setting::read(&encoding_rs::SHIFT_JIS.encode(&japanese).0, &options).unwrap(), read(japanese).unwrap());
    let damaged = read([SHEET.as_bytes(), b"C\xf4te,track,1,1\n"].concat()).unwrap_err();
    assert!(damaged.line() == Some(6) && damaged.to_string().contains("--encoding"), "{damaged}");
}

#[test]
fn an_ms_dos_code_page_is_given() {
    let bytes = b"agent,variable,amount,utility\r\nM\x81ller,M\x81ller,1,1\r\nP\x88che,M\x81ller,1,1\r\n";
    let with = |name: &str| Setting::read(bytes, &ReadOptions::default().with_encoding(name.parse().unwrap()));
    for name in ["cp850", "IBM437", "oem-850", "850"] {
        assert_eq!(with(name), read("agent,variable,amount,utility\nMüller,Müller,1,1\nPêche,Müller,1,1"), "{name}");
    }
    assert!(with("cp869").unwrap_err().to_string().starts_with("line 2: this line is not valid cp869"));
    assert!("cp851".parse::<Encoding>().is_err());
}

#[test]
fn numbers_are_read_as_spreadsheets_show_them() {
    let cases = [
        ("1.234,5", "1234.5"),
        ("1,234.5", "1234.5"),
        ("1\u{a0}234,5", "1234.5"),
        ("1’234.5", "1234.5"),
        ("12,34,567", "1234567"),
        ("1.234.567", "1234567"),
        ("0,125", "0.125"),
        ("1234.567", "1234.567"),
        ("1,5E+03", "1500"),
        ("(40)", "-40"),
        ("40-", "-40"),
        ("-$1,200.00", "-1200"),
        ("\u{2212}12,5 €", "-12.5"),
        ("１２", "12"),
        ("-200/3", "-200/3"),
    ];
    for (cell, expected) in cases {
        assert_eq!(utility(cell, &ReadOptions::default()), Ok(number(expected)), "{cell}");
    }
    for cell in ["1,2,3", "1 2", "1 1/2", "5%", "12 kg", "10²", "NaN", "#DIV/0!", "-", "(-4)", "--4", "01.02.2024"] {
        assert!(utility(cell, &ReadOptions::default()).unwrap_err().to_string().contains("not a number"), "{cell}");
    }
}

#[test]
fn an_ambiguous_number_names_the_flag_that_settles_it() {
    let with = |mark| ReadOptions::default().with_decimal(mark);
    for (cell, point, comma) in [("1,234", "1234", "1.234"), ("1.234", "1.234", "1234")] {
        let error = utility(cell, &ReadOptions::default()).unwrap_err();
        assert!(error.line() == Some(2) && error.to_string().contains("--decimal comma"), "{error}");
        assert_eq!(utility(cell, &with(DecimalMark::Point)), Ok(number(point)));
        assert_eq!(utility(cell, &with(DecimalMark::Comma)), Ok(number(comma)));
    }
    assert!(utility("1.5", &with(DecimalMark::Comma)).unwrap_err().to_string().contains("--decimal"));
    assert_eq!(read(SHEET.replace("40.5", "1.234")).unwrap().terms()[0].curve.value(&1.into()), number("-1.234"));
}

#[test]
fn a_mistake_in_a_sheet_is_placed_and_explained() {
    let cases = [
        ("utility", "utilty", 1, "did you mean \"utility\"?"),
        ("max", "maximum", 1, "did you mean \"max\"?"),
        ("amount", "level", 1, "lacks the column \"amount\""),
        ("max", "Utility", 1, "two columns"),
        ("owner", "party", 2, "no \"owner\" column"),
        ("-40.5", "-40,5", 2, "more cells than the header"),
        ("1250", "\"12,5\"", 3, "-40.5 on line 2 has a decimal point"),
        ("1250", "", 3, "the utility is empty"),
        ("Mill,track", "mill,track", 3, "nearly \"Mill\" of line 2"),
        ("Or,filters", "Or,Filters.", 4, "nearly \"filters\""),
        (
            "Mill,track,10,1250,Côte d’Or,linear",
            "Mill,filters,1,7,,",
            3,
            "utility 7 here, and is also on line 2 with -40.5",
        ),
        ("Mill,track,10,1250,Côte d’Or", "Mill,filters,2,7,", 3, "shape is linear here, but steps on line 2"),
        ("90,Mill", "90,Farm", 4, "owner is \"Farm\" here, but \"Mill\" on line 2"),
        ("90,Mill,steps,3", "90,Mill,steps,4", 4, "max is 4 here, but 3 on line 2"),
        ("1,90", "0,90", 4, "every curve is 0 at 0"),
        ("steps,3", "steps,-3", 2, "never negative"),
        ("linear", "smooth", 3, "steps or linear"),
        ("Mill,track", "\"Mill,track", 3, "quotation mark"),
    ];
    for (from, to, line, cause) in cases {
        for end in ["\n", "\r\n"] {
            let error = read(SHEET.replace(from, to).replace('\n', end)).unwrap_err();
            assert!(error.line() == Some(line) && error.to_string().contains(cause), "{to}: {error}");
        }
    }
}

#[test]
fn two_currencies_are_both_shown() {
    assert!(refusal(SHEET.replace("1250", "$1250").replace("90", "90 €")).ends_with("is € here, but $ on line 3"));
}

#[test]
fn a_long_name_is_cut_short_and_leaves_room_for_the_cause() {
    let name = format!("start {} end", "é".repeat(5000));
    let long = SHEET.replace("Mill", &name);
    let json = read(&long).unwrap().to_json();
    let messages = [
        (refusal(long.replacen(&format!("90,{name}"), "90,Farm", 1)), "on line 2"),
        (refusal(long.replacen("start", "START", 1)), "amount 0 and utility 0"),
        (refusal(json.replacen("\"name\": \"track\"", "\"name\": \"filters\"", 1)), "end\""),
        (notes(format!("agent,variable,amount,utility,{name}\nA,A,1,1")).concat(), "is ignored"),
        (read(&long).unwrap().to_lp().unwrap_err().to_string(), "between 0 and 1"),
    ];
    for (message, end) in messages {
        assert!(message.contains("éé...éé") && message.ends_with(end) && message.chars().count() < 400, "{message}");
    }
}

#[test]
fn what_is_not_a_setting_is_named() {
    let cases: [(&[u8], _); 6] = [
        (b" \n", "empty"),
        (b"PK\x03\x04", "save the sheet as CSV"),
        (b"// a remark\n{}", "JSON has no comments"),
        (b"p cnf 1 1", "--format"),
        (b"```json\n{}", "code fence"),
        (b"agent,variable,amount,utility\n", "no rows"),
    ];
    for (bytes, cause) in cases {
        assert!(read(bytes).unwrap_err().to_string().contains(cause), "{cause}");
    }
    assert!(Setting::read(RIVER.as_bytes(), &ReadOptions::default().with_format(Format::Json)).is_err());
}

#[test]
fn what_is_passed_over_is_noted() {
    let noted = notes("agent,variable,amount,utility,owner,remark\nA,x,1,2,B,\"two\nlines\"");
    assert!(noted[0].contains("\"remark\" is ignored") && noted[1].contains("\"B\" has no rows"), "{noted:?}");
}

#[test]
fn a_formula_stays_text_and_an_apostrophe_stays_a_letter() {
    let mut builder = Setting::builder();
    builder.agent("=1+1").controls("'s-Hertogenbosch").steps("'s-Hertogenbosch", [(1, -1)]);
    assert!(builder.build().unwrap().to_csv().unwrap().ends_with("\n'=1+1,'s-Hertogenbosch,1,-1,'=1+1,steps,\n"));
    assert!(matches!(river().to_csv(), Err(WriteError::Quadratic { .. })));
    assert!(matches!(river().to_lp(), Err(WriteError::NoProgram { .. })));
}

#[test]
fn a_name_with_a_formula_inside_still_opens_as_release_0_1_wrote_it() {
    let setting =
        read("agent,variable,amount,utility,owner,shape,max\na;=1,'=b;=2,1,1,a;=1,steps,\n＝c,'=b;=2,1,1,a;=1,steps,");
    let mut expected = Setting::builder();
    expected.agent("a;=1").controls("=b;=2").steps("=b;=2", [(1, 1)]);
    expected.agent("＝c").steps("=b;=2", [(1, 1)]);
    assert_eq!(setting.unwrap(), expected.build().unwrap());
}

/// Short names of awkward characters, and words that mean something to the reader.
const NAMES: &str = "[aA.'=＝@#, ;\t(\"\n\r\0e\u{301}é\u{feff}]{0,4}|'?(NA|#N/A|Total|Max|owner|Utility|agents|notes|Port|Prot|a  b|a b)";

fn any_setting() -> impl Strategy<Value = Setting> {
    let names = || prop::collection::btree_set(NAMES, 1..5);
    let curve = (any::<bool>(), prop::collection::btree_map(1..5, (-3000..3000, 1..9), 0..3));
    let curves = prop::collection::vec(prop::option::weighted(0.4, curve), 16);
    (names(), names(), any::<[(usize, Option<u8>); 4]>(), curves).prop_map(|(agents, variables, owners, curves)| {
        let (mut builder, agents, mut curves) = (Setting::builder(), Vec::from_iter(agents), curves.into_iter());
        for agent in &agents {
            let mut described = builder.agent(agent);
            for (variable, (linear, points)) in variables.iter().filter_map(|v| Some((v, curves.next()??))) {
                let points: Vec<_> = points.into_iter().map(|(x, (p, q))| (x, Rational::new(p, q))).collect();
                let curve = if linear || points.is_empty() { Curve::linear(points) } else { Curve::steps(points) };
                described.curve(variable, curve.unwrap());
            }
        }
        for (variable, (owner, max)) in variables.iter().zip(owners) {
            builder.agent(&agents[owner % agents.len()]).controls_with(variable, max.map(|max| u32::from(max).into()));
        }
        builder.build().unwrap()
    })
}

proptest! {
    #![proptest_config(seeded(2000))]

    #[test]
    fn csv_reads_back_with_any_names(setting in any_setting()) {
        for sheet in [setting.to_csv().unwrap(), setting.to_wide_csv().unwrap()] {
            prop_assert_eq!(read(&sheet), Ok(setting.clone()), "{:?}", sheet);
            prop_assert_eq!(notes(&sheet), [""; 0], "{:?}", sheet);
        }
    }

    #[test]
    fn no_name_is_a_formula_under_any_separator(setting in any_setting()) {
        for sheet in [setting.to_csv().unwrap(), setting.to_wide_csv().unwrap()] {
            for cell in sheet.split([',', ';', '\t', ' ', '\n', '\r']) {
                prop_assert!(!cell.strip_prefix('"').unwrap_or(cell).starts_with(['=', '＝']), "{:?}", sheet);
            }
            for cell in sheet.split([',', ';', '\t', '\n', '\r']) {
                prop_assert!(!cell.strip_prefix('"').unwrap_or(cell).trim_start_matches(' ').starts_with('@'), "{:?}", sheet);
            }
        }
    }
}
