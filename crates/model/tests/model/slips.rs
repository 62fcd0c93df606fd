//! Slips in a sheet are caught, real names raise no alarm, and every flagged name can be meant.

use concessions_model::{Rational, Setting};

use crate::{VALLEY, notes, read, refusal};

/// What the reader says of a sheet: its error, or else its notes.
fn said(sheet: &str) -> String {
    read(sheet).map_or_else(|error| format!("error: {error}"), |_| notes(sheet).join("\n"))
}

/// The valley with `from` changed to `to` on one line.
fn changed(line: usize, from: &str, to: &str) -> String {
    let change = |(at, text): (usize, &str)| if at + 1 == line { text.replacen(from, to, 1) } else { text.to_owned() };
    VALLEY.lines().enumerate().map(change).collect::<Vec<_>>().join("\n") + "\n"
}

#[test]
fn a_near_spelling_is_noted_with_both_spellings_and_lines() {
    let variables =
        ["new filtrs", "new fliters", "new filterss", "new filtors", "newfilters", "new-filters", "new fílters"];
    let variables = variables.map(|slip| (6, "new filters", slip, 2));
    let agents = [(4, "Mill", "Mil", 2), (7, "Farm", "Fram", 5), (10, "Anglers", "angler", 8), (6, "Farm", "Fаrm", 5)];
    for (line, name, slip, first) in variables.into_iter().chain(agents) {
        let noted = notes(changed(line, name, slip));
        let expected = format!("\"{slip}\" is nearly \"{name}\" of line {first}");
        assert!(noted.len() == 1 && noted[0].starts_with(&format!("line {line}: ")), "{slip}: {noted:?}");
        assert!(noted[0].contains(&expected), "{noted:?}");
    }
}

#[test]
fn a_slip_in_the_owner_alone_is_noted() {
    assert!(said(&VALLEY.replace("track,Farm", "track,Fram")).contains("\"Fram\" is nearly \"Farm\""));
}

#[test]
fn stray_and_odd_spaces_are_refused_and_shown() {
    let slips = [
        ("new  filters", "new  filters"),
        ("new\u{a0}filters", "new\\u{a0}filters"),
        ("new\tfilters", "new\\tfilters"),
        ("new fil\u{200b}ters", "new fil\\u{200b}ters"),
        ("new fil\u{ad}ters", "new fil\\u{ad}ters"),
    ];
    for (slip, shown) in slips {
        let message = refusal(changed(5, "new filters", slip));
        assert!(
            message.starts_with("line 5: ") && message.contains(shown) && message.contains("of line 2"),
            "{message}"
        );
    }
}

#[test]
fn real_names_raise_no_alarm_even_with_no_row_in_common() {
    let pairs = [
        ("farm 1", "farm 2"),
        ("farm 1", "farm 11"),
        ("farm A", "farm B"),
        ("farmA", "farmB"),
        ("zone VII", "zone VIII"),
        ("Niger", "Nigeria"),
        ("Austria", "Australia"),
        ("UK", "US"),
        ("東京都", "京都"),
        ("TotalEnergies", "total nitrogen"),
    ];
    for (a, b) in pairs {
        assert_eq!(said(&format!("{VALLEY}{a},track,Farm,1,4\n{b},track,Farm,2,5\n")), "");
        assert_eq!(said(&format!("{VALLEY}Mill,{a},Farm,1,4\nFarm,{b},Farm,1,5\n")), "");
    }
}

#[test]
fn the_rows_tell_close_names_apart() {
    let with = |rows: &str| said(&format!("{VALLEY}{rows}"));
    assert!(with("Iran,track,Farm,1,4\nIraq,track,Farm,2,5\n").contains("\"Iraq\" is nearly \"Iran\""));
    assert_eq!(with("Iran,track,Farm,1,4\nIraq,track,Farm,1,5\n"), "");
    assert_eq!(with("Iran,oil,Iran,1,4\nIraq,gas,Iraq,1,5\n"), "");
    assert_eq!(with("Iran,track,Farm,1,4\nIraq,track,Farm,2,5\nIran,track,,0,0\nIraq,track,,0,0\n"), "");
    assert_eq!(with("Mill,truck,Mill,2,4\n"), "");
}

/// Comparing every pair would take five billion comparisons.
#[test]
fn one_slip_is_found_among_a_hundred_thousand_names() {
    let word = |number: u64| -> String {
        let scrambled = number.wrapping_mul(0x9e37_79b9_7f4a_7c15);
        (0..12).map(|place| char::from(b'a' + (scrambled / 26u64.pow(place) % 26) as u8)).collect()
    };
    let names = (0..50_000).flat_map(|number| [word(number), format!("farm {number}")]);
    let rows: String =
        names.enumerate().map(|(amount, name)| format!("{name},track,Farm,{},1\n", amount + 2)).collect();
    let noted = notes(format!("{VALLEY}{rows}Anlgers,track,Farm,2,1\n"));
    assert!(noted.len() == 1 && noted[0].starts_with("line 100011: the agent \"Anlgers\""), "{noted:?}");
}

#[test]
fn many_slips_are_counted_and_not_listed() {
    let rows: String = (0..30).map(|n| format!("baker {n},track,,1,1\nbkaer {n},track,,2,1\n")).collect();
    let noted = notes(format!("{VALLEY}{rows}"));
    assert_eq!((noted.len(), noted[10].as_str()), (11, "likely slips that are not listed: 20"));
}

#[test]
fn rows_of_totals_are_named() {
    let totals = |name: &str, last: i32| {
        format!("{VALLEY}{name},new filters,,1,62\n{name},new filters,,2,91\n{name},track,,1,{last}\n")
    };
    for name in ["Total", "Grand total", "SUM:", "Summe"] {
        assert!(
            refusal(totals(name, -8)).contains("holds the sum of the others on line 11, line 12, line 13"),
            "{name}"
        );
    }
    assert!(notes(totals("Everybody", -8))[0].contains("\"Everybody\" holds the sum of the others"));
    assert!(notes(totals("Total", -9))[0].contains("\"Total\" is named like a total"));
    assert_eq!(said(&totals("Everybody", -9)), "");
    assert_eq!(said(&(totals("Total", -8) + "Total,track,,0,0\n")), "");
    assert_eq!(said(&(totals("Total", -8) + "Total,refinery,Total,1,-5\n")), "");
    assert!(refusal(format!("{VALLEY}Mill,total,Mill,1,-85\n")).contains("the variable \"total\" holds the sum"));
}

#[test]
fn rows_at_0_on_every_curve_hide_no_slip() {
    let sheet = "variable,owner,amount,A,B,Total\nx,A,0,0,0,0\nx,A,1,-1,3,2\ny,B,0,0,0,0\ny,B,1,4,-1,3\n";
    assert!(notes(sheet)[0].contains("\"Total\" holds the sum of the others"));
    assert_eq!(said(&sheet.replace("x,A,0,0,0,0", "x,A,0,,,0").replace("y,B,0,0,0,0\n", "")), "");
}

#[test]
fn the_value_of_a_failed_formula_is_no_name() {
    for value in ["#N/A", "#REF!", "#NAME?", "#WERT!", "#¡VALOR!", "Err:502"] {
        for (from, kind) in [("Mill", "agent"), ("track", "variable")] {
            let message = refusal(changed(4, from, value));
            assert!(message.starts_with(&format!("line 4: the {kind} \"{value}\" looks like")), "{message}");
        }
        assert!(refusal(VALLEY.replace("track,Farm", &format!("track,{value}"))).contains("failed formula"));
        assert!(refusal(changed(4, "55", value)).contains("mend the formula"));
        assert_eq!(said(&format!("{}{value},track,,0,0\n", changed(4, "Mill", value))), "");
    }
    assert_eq!(said(&changed(4, "Mill", "#1")), "");
}

#[test]
fn na_is_a_missing_name_unless_the_sheet_shows_otherwise() {
    assert!(refusal(changed(4, "Mill", "NA")).starts_with("line 4: the agent \"NA\" looks like a missing value"));
    assert!(refusal(changed(4, "track", "NaN")).starts_with("line 4: the variable \"NaN\""));
    assert_eq!(said(&changed(4, "Mill", "\"NA\"")), "");
    assert_eq!(said(&VALLEY.replace("Farm", "NA")), "");
    assert!(notes(VALLEY.replace("Anglers", "NA"))[0].contains("looks like a missing value"));
}

#[test]
fn na_in_a_file_from_r_is_an_empty_cell() {
    let sheet = |agent: &str| {
        let header = r#""","agent","variable","owner","amount","utility","shape","max""#;
        format!("{header}\n\"1\",\"A\",\"x\",\"A\",1,2,NA,NA\n\"2\",{agent},\"x\",NA,1,3,\"steps\",Inf\n")
    };
    assert_eq!(read(sheet("\"NA\"")), read("agent,variable,owner,amount,utility\nA,x,A,1,2\n\"NA\",x,A,1,3"));
    assert!(refusal(sheet("NA")).starts_with("line 3, agent \"NA\", variable \"x\": the agent is missing"));
    assert_eq!(read(changed(5, ",Mill,", ",NA,")).unwrap(), read(VALLEY).unwrap());
}

#[test]
fn what_release_0_1_wrote_opens_with_notes() {
    let sheet = "\
agent,variable,amount,utility,owner,shape,max
A,a b,1,1,A,steps,
A,a  b,1,1,A,steps,
NA,a b,1,2,A,steps,
#N/A,a b,1,3,A,steps,
Total,a b,1,6,A,steps,
";
    let mut expected = Setting::builder();
    expected.agent("A").controls("a b").controls("a  b").steps("a b", [(1, 1)]).steps("a  b", [(1, 1)]);
    for (agent, utility) in [("NA", 2), ("#N/A", 3), ("Total", 6)] {
        expected.agent(agent).steps("a b", [(1, utility)]);
    }
    assert_eq!((read(sheet).unwrap(), notes(sheet).len()), (expected.build().unwrap(), 4));
}

#[test]
fn amounts_a_hair_apart_are_noted_and_kept() {
    let sheet = changed(3, ",2,", ",2.0000000000000004,");
    assert!(
        notes(&sheet)[0].starts_with("line 3: the amount 2.0000000000000004 of \"new filters\" is a hair above 2 of")
    );
    assert_eq!(read(&sheet).unwrap().terms()[0].curve.value(&2.into()), Rational::from(-40));
}

#[test]
fn a_numbered_agent_is_the_same_in_a_column_of_floats() {
    let sheet = |agent: &str, owner: &str| {
        format!(
            "agent;variable;owner;amount;utility\n1{agent};x;1{owner};1;-4\n2{agent};x;;1;9\n1{agent};y;2{owner};1;5"
        )
    };
    for (agent, owner) in [("", ".0"), ("", ",0"), (".0", ""), (",0", "")] {
        assert_eq!(read(sheet(agent, owner)).unwrap(), read(sheet(agent, agent)).unwrap());
        assert_eq!(notes(sheet(agent, owner)), [""; 0]);
    }
    let wide = |owner| read(format!("variable,owner,amount,1,2\nx,{owner},1,-4,9\nx,,2,-5,9")).unwrap();
    assert_eq!(wide("1.0"), wide("1"));
    let owned_by_name = read("agent,variable,amount,utility\n1,2.0,1,5\n2,2.0,1,-4").unwrap();
    assert_eq!(owned_by_name.owner(owned_by_name.variable("2.0").unwrap()), owned_by_name.agent("2").unwrap());
}

#[test]
fn one_number_in_two_spellings_in_one_column_is_noted() {
    let sheet = "agent,variable,owner,amount,utility\n1,x,1,1,-4\n2,x,1,1,9\n2.0,x,1,2,12";
    assert!(notes(sheet)[0].starts_with("line 4: the agent \"2.0\" is nearly \"2\" of line 3"));
    let written = read(sheet).unwrap().to_csv().unwrap();
    assert_eq!(read(&written).unwrap(), read(sheet).unwrap());
    assert_eq!(notes(&written), [""; 0]);
}
