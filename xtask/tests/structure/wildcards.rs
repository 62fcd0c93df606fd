//! A new shape of curve or kind of term must fail to compile wherever it is not handled. So the types that list them
//! are taken apart only by patterns that name every case.

use proc_macro2::TokenTree;

use crate::source::{crates, inside, starts_with, tokens};

/// The structs of `concessions_model::walk`, and their fields.
const WALKS: [&str; 4] = ["Utility", "Makeup", "Uses", "TotalUses"];
const KINDS_OF_TERM: [&str; 7] =
    ["on_variables", "on_issues", "on_totals", "of_variables", "of_issues", "in_utilities", "in_totals"];

/// What `tokens` do that would let a new case pass in silence.
fn faults(tokens: &[TokenTree]) -> Vec<String> {
    let mut found = Vec::new();
    for at in 0..tokens.len() {
        let rest = &tokens[at..];
        if starts_with(rest, &["matches", "!"]) && names_a_shape(&inside(&rest[2])) {
            found.push("a shape is tested by matches!".to_owned());
        }
        if starts_with(rest, &["let"]) && names_a_shape(until(rest, &["="])) {
            found.push("a shape is taken apart by let".to_owned());
        }
        if WALKS.iter().any(|name| starts_with(rest, &[name])) && rest.get(1).is_some_and(ends_with_a_rest) {
            found.push("terms are taken apart with ..".to_owned());
        }
        if KINDS_OF_TERM.iter().any(|field| starts_with(rest, &[".", field]))
            && !starts_with(&tokens[at.saturating_sub(1)..], &[".", "."])
        {
            found.push("one kind of term is taken without naming the others".to_owned());
        }
        let patterns = patterns(&inside(&rest[0]));
        if patterns.iter().any(|pattern| names_a_shape(pattern))
            && !patterns.iter().all(|pattern| names_a_shape(pattern))
        {
            found.push("a match on a shape has an arm that names none".to_owned());
        }
        found.extend(faults(&inside(&rest[0])));
    }
    found
}

/// The tokens before the first `words`.
fn until<'a>(tokens: &'a [TokenTree], words: &[&str]) -> &'a [TokenTree] {
    &tokens[..(0..tokens.len()).find(|&at| starts_with(&tokens[at..], words)).unwrap_or(tokens.len())]
}

/// The patterns of a match's `arms`, without their guards. Other blocks have none.
fn patterns(mut arms: &[TokenTree]) -> Vec<Vec<TokenTree>> {
    let mut found = Vec::new();
    loop {
        let head = until(arms, &["=", ">"]);
        let Some(body) = arms.get(head.len() + 2..).filter(|body| !body.is_empty()) else { return found };
        found.push(until(head, &["if"]).to_vec());
        let is_block = body[0].to_string().starts_with('{');
        let length = if is_block { 1 } else { until(body, &[","]).len() };
        arms = &body[length..];
    }
}

fn ends_with_a_rest(fields: &TokenTree) -> bool {
    let fields = inside(fields);
    starts_with(&fields[fields.len().saturating_sub(2)..], &[".", "."])
}

fn names_a_shape(tokens: &[TokenTree]) -> bool {
    let is_shape = |at: usize| ["Kind", "Shape"].iter().any(|name| starts_with(&tokens[at..], &[name, ":", ":"]));
    (0..tokens.len()).any(|at| is_shape(at) || names_a_shape(&inside(&tokens[at])))
}

#[test]
fn no_pattern_passes_over_a_new_case() {
    let mut found = Vec::new();
    for file in crates().iter().flatten() {
        found.extend(faults(&file.tokens).iter().map(|fault| format!("{}: {fault}", file.path.display())));
    }
    assert!(found.is_empty(), "\n{}", found.join("\n"));
}

#[test]
fn each_way_to_pass_over_a_case_is_found() {
    let count = |text| faults(&tokens(text)).len();
    assert_eq!(count("match c.kind() { Kind::A(x) if x > 0 => { 1 } Kind::A(_) | Kind::B => f(1, 2), }"), 0);
    assert_eq!(count("match c.kind() { Kind::A(x) => { 1 } _ => 2, }"), 1);
    assert_eq!(count("match (c.kind(), d) { (Kind::A, 1) => 1, (other, _) => 2 }"), 1);
    assert_eq!(count("let Uses { in_utilities, in_totals: _ } = s.uses_of(v); f(0..in_utilities.len());"), 0);
    assert_eq!(count("let Uses { in_utilities, .. } = s.uses_of(v);"), 1);
    assert_eq!(count("f(s.uses_of(v).in_utilities)"), 1);
    assert_eq!(count("if matches!(c.shape(), Shape::A) {}"), 1);
    assert_eq!(count("fn f() { if let Kind::A(x) = c.kind() {} }"), 1);
}
