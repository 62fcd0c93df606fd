//! The layout with a column for each agent.

use concessions_model::{Setting, WriteError};

use crate::{VALLEY, notes, read, refusal};

const WIDE: &str = "\
variable,owner,amount,Mill,Farm,Anglers
new filters,Mill,1,-40,90,12
new filters,Mill,2,-100,160,31
track,Farm,1,55,-60,-3
";

/// `WIDE` with one more column.
fn with_column(title: &str, cells: [&str; 3]) -> String {
    WIDE.lines().zip([title].iter().chain(&cells)).map(|(line, cell)| format!("{line},{cell}\n")).collect()
}

#[test]
fn it_is_the_same_setting_as_the_long_layout() {
    assert_eq!(read(WIDE).unwrap(), read(VALLEY).unwrap());
    assert_eq!(read(VALLEY).unwrap().to_wide_csv().unwrap(), WIDE);
    assert!(notes(WIDE).is_empty());
}

#[test]
fn it_reads_the_same_however_it_was_kept() {
    let numbered = |title: &str| -> String {
        WIDE.lines().zip([title, "1", "2", "3"]).map(|(line, number)| format!("{number},{line}\n")).collect()
    };
    let kept = [
        WIDE.replace(',', ";").replace("160", "160,0"),
        WIDE.replace("Mill,Farm,Anglers", "Mill (EUR),Farm (EUR),Anglers (EUR)"),
        WIDE.replace("filters,Mill,2", "filters,,2"),
        format!("Setting for the valley\n\n{WIDE}# a remark\n"),
        numbered(""),
        numbered("ID"),
        with_column("Notes", ["", "2 of them", "gravel"]),
        with_column("# checked by", ["Ann", "Ann", "Bo"]),
        with_column("max", ["NA", "", "Inf"]),
    ];
    for sheet in kept {
        assert_eq!(read(&sheet), read(WIDE), "{sheet}");
    }
}

#[test]
fn an_empty_cell_is_no_point() {
    let sparse = "variable,owner,amount,shape,max,A,B,C\nx,A,1,,3,-1,,\nx,A,2,linear,,,NA,4\ny,B,1,,,,,\n";
    let mut expected = Setting::builder();
    expected.agent("A").controls_up_to("x", 3).steps("x", [(1, -1)]);
    expected.agent("B").controls("y");
    expected.agent("C").linear("x", [(2, 4)]);
    assert_eq!(read(sparse).unwrap(), expected.build().unwrap());
    assert!(notes(sparse)[0].starts_with("line 3: NA is read as an empty cell"));
}

#[test]
fn a_matrix_that_lacks_something_is_shown_the_layout() {
    let matrices = [
        ("variable,owner,Mill,Farm\nfilters,Mill,-4,9", "lacks the column \"amount\""),
        ("measure,owner,amount,Mill,Farm\nfilters,Mill,1,-4,9", "lacks the column \"variable\""),
        ("variable,amount,Mill,Farm\nfilters,1,-4,9", "no \"owner\" column"),
        ("variable,owner,amount,Farm\nfilters,Mill,1,9", "the owner \"Mill\" has no column"),
        ("variable,owner,amount\nfilters,Mill,1", "lacks the column \"agent\""),
        (",Mill,Farm\nfilters,-4,9", "not a setting"),
    ];
    for (matrix, cause) in matrices {
        let message = refusal(matrix);
        assert!(message.contains(cause) && message.contains("variable,owner,amount,Mill,Farm above"), "{message}");
    }
}

#[test]
fn a_mistake_is_placed_and_explained() {
    let cases = [
        (WIDE.replace("160", "#DIV/0!"), "line 3, agent \"Farm\", variable \"new filters\": "),
        (WIDE.replace("track,Farm", "track,Fram"), "did you mean the agent \"Farm\" of line 1?"),
        (WIDE.replace("Mill,2", "Mill,1"), "utility -100 here, and is also on line 2 with -40"),
        (WIDE.replace("Anglers", "Mill"), "two columns are called \"Mill\""),
        (WIDE.replace("Anglers", "#REF!"), "the value of a failed formula"),
        (WIDE.replace("Farm,Anglers", ",Farm"), "\"90\" is in a column that has no title"),
        (format!("{WIDE}Total,,,-85,190,40"), "remove the row if it is a total"),
        (with_column("Total", ["62", "91", "-8"]), "\"Total\" holds the sum of the others in its column"),
        (with_column("Maximum", ["2", "2", "1"]), "did you mean \"max\"?"),
        (with_column("checked by", ["Ann", "Ann", "Bo"]), "start its title with #"),
    ];
    for (sheet, cause) in cases {
        assert!(refusal(&sheet).contains(cause), "{}", refusal(&sheet));
    }
    assert!(notes(WIDE.replace("new filters,Mill,2", "new filtres,Mill,2"))[0].contains("is nearly \"new filters\""));
}

#[test]
fn an_agent_may_be_called_like_a_column() {
    for (name, title) in [("Utility", "Utility"), ("Max", "'Max"), ("Owner", "'Owner"), ("NA", "NA"), ("May", "May")] {
        let sheet = WIDE.replacen("Farm", title, 1).replace("Farm", name);
        assert_eq!(read(&sheet).unwrap(), read(VALLEY.replace("Farm", name)).unwrap());
    }
    assert!(refusal("variable,owner,amount,Ann,Max\nx,Max,1,2,3").ends_with("its title must be written 'Max"));
    assert!(notes("variable,owner,amount,Ann,Max\nx,Ann,1,2,3")[0].ends_with("If it is an agent, write 'Max"));
}

#[test]
fn a_table_that_would_be_nearly_all_empty_cells_is_not_written() {
    let mut setting = Setting::builder();
    for name in (0..20_000).map(|number| number.to_string()) {
        setting.agent(&name).controls(&name).steps(&name, [(1, 1)]);
    }
    assert!(matches!(setting.build().unwrap().to_wide_csv(), Err(WriteError::TooWide { cells: 400_000_000, .. })));
}
