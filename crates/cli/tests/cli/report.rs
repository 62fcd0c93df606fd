//! The report page.

use std::fs;

use crate::Shell;

#[test]
fn snapshot() {
    let page = Shell::new().ok("concessions example orchard | concessions report -");
    let body = page.split_once("</style>\n").unwrap().1.replace(env!("CARGO_PKG_VERSION"), "VERSION");
    insta::assert_snapshot!(body);
}

#[test]
fn every_fixture_gets_a_page_that_fetches_nothing_and_needs_no_paper() {
    let shell = Shell::new();
    let fixtures = shell.ok("ls fixtures/*.ron fixtures/edges/*.ron fixtures/paper/*.ron");
    assert!(fixtures.lines().count() > 10);
    for fixture in fixtures.lines() {
        shell.ok(&format!("concessions report {fixture} -o page.html"));
        let page = fs::read_to_string(shell.path("page.html")).unwrap();
        assert!(page.ends_with("</html>\n"), "{fixture}");
        for unwanted in ["<script", "src=", "href=", "url(", "@import", "NaN", "inf%", "Algorithm"] {
            assert!(!page.contains(unwanted), "{fixture} has {unwanted}");
        }
    }
}

#[test]
fn names_stay_text() {
    let shell = Shell::new();
    let names = r#"s/Upton/<b>\&\\"/; s/filters/<b>/; s/Three/<b>/"#;
    let page = shell.ok(&format!("sed '{names}' fixtures/river.ron | concessions report -"));
    assert!(!page.contains("<b>") && page.contains(r#"title="&lt;b&gt;&amp;&quot; to Midham: 45""#));
}

#[test]
fn any_magnitude_is_drawn_to_scale() {
    let shell = Shell::new();
    let sheet = |e| format!("agent,variable,amount,utility\nA,A,1,-1e{e}\nA,B,1,3e{e}\nB,B,1,-1e{e}\nB,A,1,2e{e}\n");
    for exponent in [-900, 0, 900] {
        let page = shell.write("sheet.csv", sheet(exponent)).ok("concessions report sheet.csv");
        assert!(page.contains(r#"class="gain" x="25.00%" width="75.00%""#), "{exponent}");
    }
}

#[test]
fn a_thousand_agents_are_summed_up() {
    let page = Shell::new().ok("concessions generate dominoes --agents 1000 | concessions report -");
    for wanted in ["982 others", "<figure>", "Show 1,000 rows", "These are the first 6 rounds"] {
        assert!(page.contains(wanted), "{wanted}");
    }
}

#[test]
fn the_decimals_of_a_column_get_one_width() {
    let page = Shell::new().ok("concessions report fixtures/river.ron");
    for (whole, tail) in [("≈7", ".74194"), ("≈22", ".2581")] {
        let cell = format!(r#"<td class="n">{whole}<span style="width:6ch">{tail}</span></td>"#);
        assert!(page.contains(&cell), "{cell}");
    }
}

#[test]
fn every_bar_is_in_a_cell_that_moves_on_a_narrow_screen() {
    let page = Shell::new().ok("concessions report fixtures/river.ron");
    let narrow = page.split_once("@media screen and (max-width").unwrap().1.split_once("\n}").unwrap().0;
    assert!(narrow.contains(".drawn .picture { position: absolute") && narrow.contains(".rounds tr { display: grid"));
    let tables: Vec<_> = page.split("<table").filter(|table| table.contains(r#"<svg class="row""#)).collect();
    assert_eq!(tables.len(), 3);
    for table in tables {
        let cell = if table.starts_with(r#" class="rounds""#) { "<td data-title=" } else { r#"<td class="picture">"# };
        assert!(table.starts_with(r#" class="rounds""#) || table.starts_with(r#" class="drawn""#));
        assert_eq!(table.matches(cell).count(), table.matches(r#"<svg class="row""#).count());
    }
}

#[test]
fn the_terms_come_before_the_result_unless_there_are_none() {
    let shell = Shell::new();
    let page = shell.ok("concessions example negotiation | concessions report - --goal nash");
    let place = |part: &str| page.find(part).unwrap_or_else(|| panic!("{part}"));
    assert_eq!(place("<h2>"), place("<h2>The terms</h2>"));
    assert!(place("<th>Issue</th>") < place("product of the gains"));
    let page = shell.ok("concessions report fixtures/edges/no-deal.ron");
    assert!(page.find("Doing nothing is proven optimal").unwrap() < page.find("<section>").unwrap());
}

#[test]
fn fair_deals_show_only_the_terms_on_which_they_differ() {
    let fair_deals = |even: u32| {
        let sheet =
            format!("issue,option,A,B\nsite,north,20,1\nsite,south,{even},{even}\nday,Monday,1,1\nday,Friday,0,0\n");
        let page = Shell::new().write("sheet.csv", sheet).ok("concessions report sheet.csv");
        page.split("<section>").find(|section| section.contains("<h2>Fair deals</h2>")).unwrap().to_owned()
    };
    let apart = fair_deals(8);
    assert!(apart.contains("These deals differ on 1 of 2 terms.") && !apart.contains("Monday"), "{apart}");
    assert!(apart.contains(r#"<tr><td>site</td><td>north</td><td class="marked">south</td>"#), "{apart}");
    assert!(fair_deals(30).contains("These deals all have the same terms."));
}
