//! A column of costs, with or without a budget.

use concessions_model::Setting;

use super::{assert_read, assert_refused, literally};
use crate::read;

const COSTS: &str = "\
Issue,Option,Union,Firm,Cost
Pay,low,0,40,100
Pay,high,60,0,900
Reserve,,35,5,
";

fn with_total(name: &str, max: &str, more: &str) -> Setting {
    let options = "Pay,low,option,,0,40,100\nPay,high,option,,60,0,900\nreserve,,,,35,5";
    read(format!("variable,amount,shape,max,Union,Firm,{name}\n{options}\n{name},,total,{max}\n{more}")).unwrap()
}

#[test]
fn a_budget_limits_the_costs() {
    for row in ["Budget,,,,500", "SPENDING CAP,,,,$500", "Budget,max,,,500", "Budget,500", ",Total budget,,,500"] {
        assert_read(format!("{COSTS}{row}"), &with_total("Cost", "500", ""), "may add up to at most 500");
    }
    let renamed = |title| format!("{}Limit,,,,500", COSTS.replace("Cost", title));
    assert_read(renamed("Cost (EUR)"), &with_total("Cost", "500", "Cost,EUR,unit"), "read as a cost");
    assert_read(renamed("Land"), &with_total("Land", "500", ""), "read as a cost");
}

#[test]
fn a_cost_with_no_budget_is_no_party() {
    for title in ["Cost", "costs in EUR", "Building cost", "Price", "Cost to the town"] {
        assert_read(COSTS.replace("Cost", title), &with_total(title, "", ""), "a cost with no limit");
    }
    assert_read(COSTS.replace("35,5,", "35,5,-"), &with_total("Cost", "", ""), "a cost with no limit");
}

#[test]
fn a_party_and_an_issue_may_be_called_cost() {
    assert_eq!(read(COSTS.replace("Cost", "'Cost")), Ok(literally(COSTS)));
    assert_eq!(read(COSTS.replace("Pay", "Cost")).unwrap().agents().len(), 2);
    let unknown = COSTS.replace("Cost", "Town money");
    assert_read(&unknown, &literally(&unknown), "If it is a cost, call it Cost");
}

#[test]
fn a_budget_that_cannot_be_placed_is_refused() {
    assert_refused(format!("{COSTS}Budget,,500"), "line 5", "below \"Union\", which is read as a party");
    assert_refused(format!("{COSTS}Budget,,,,a lot"), "line 5", "in the column \"Cost\"");
    assert_refused(format!("{COSTS}Budget,500k"), "line 5", "plain number");
    assert_refused(format!("{COSTS}Budget,,,,4..5"), "line 5", "cannot be a range");
    assert_refused(format!("{COSTS}Budget,,,,500\nCap,,,,600"), "line 6", "differs from that on line 5");
    assert_refused(format!("Budget: 500\n{COSTS}"), "line 1", "above the header");
    assert_refused(COSTS.replace("35,5,", "35,5,0"), "line 4", "may be a cost, or a party");
    let negative = COSTS.replace("100", "-100").replace("900", "-900");
    assert_refused(format!("{negative}Budget,,,,500"), "line 5", "without a minus");
}
