use exactify::{ErrorKind, Polynomial, Problem, ReadOptions, RecoverOptions, Source, recover};
use fastrand::Rng;

use crate::planted::Texts;
use crate::planted::*;

/// The lines of a file of grammar/, with the line breaks and tabs that they spell.
pub(crate) fn examples(file: &str) -> Vec<String> {
    let lines = file.lines().filter(|line| !line.is_empty() && !line.starts_with('#'));
    let examples = Vec::from_iter(lines.map(|line| line.replace('⏎', "\n").replace('⇥', "\t")));
    assert!(!examples.is_empty());
    examples
}

/// Reports every example that has a fault, not only the first.
pub(crate) fn assert_no_fault(file: &str, fault: impl Fn(&str) -> Option<String>) {
    let faults = Vec::from_iter(examples(file).iter().filter_map(|example| fault(example)));
    assert!(faults.is_empty(), "\n{}", faults.join("\n\n"));
}

#[test]
fn polynomials_have_their_values() {
    assert_no_fault(include_str!("../../grammar/polynomials.txt"), |example| {
        let (text, expected) = example.split_once(" ==> ").unwrap();
        let found = Problem::parse(text)
            .map_or_else(|error| error.to_string(), |problem| problem.polynomial().to_string());
        (found != expected).then(|| format!("{text}\ngave {found}"))
    });
}

#[test]
fn approximations_give_the_factors() {
    assert_no_fault(include_str!("../../grammar/approximations.txt"), |example| {
        let sources = ["(3x - 1)(7x + 2)^2".into(), Source::new("output", example)];
        let result = Problem::read(&sources, &ReadOptions::default())
            .and_then(|problem| recover(&problem, &RecoverOptions::default()));
        let is_right = result.as_ref().is_ok_and(|result| {
            result.factorization().is_some()
                && listed(result) == [("x + 2/7".into(), 2), ("x - 1/3".into(), 1)]
                && result.note_texts().iter().all(|note| note.starts_with("read the numbers"))
        });
        (!is_right).then(|| {
            format!(
                "{example}\ngave {}",
                result.map_or_else(
                    |error| error.to_string(),
                    |result| format!("{} {:?}", answer(&result), result.note_texts())
                )
            )
        })
    });
}

#[test]
fn rejected_problems_have_their_messages() {
    let message = |example: String| match Problem::parse(&example) {
        Ok(problem) => panic!("{example} was read as {}", problem.polynomial()),
        Err(error) => format!("{error}\n"),
    };
    let messages: Vec<String> =
        examples(include_str!("../../grammar/rejected.txt")).into_iter().map(message).collect();
    insta::assert_snapshot!(messages.join("\n"));
}

#[test]
fn what_is_printed_is_read_back() {
    let mut rng = Rng::with_seed(1);
    for round in 0..300 {
        let mut terms = sparse(&mut rng, 2 + round % 4, 1 + round % 9, 1 + round % 50);
        terms.values_mut().for_each(|value| *value /= integer(&mut rng, 1 + round % 3));
        let (original, mut options) = (polynomial(&terms), ReadOptions::default());
        options.variables = Some(original.variables().to_vec());
        assert_eq!(
            *Problem::read(&[(*original.to_string()).into()], &options).unwrap().polynomial(),
            original
        );
    }
}

#[test]
fn nesting_and_variables_are_allowed_up_to_their_limits() {
    for (open, close) in [("(1+", ")"), ("[", "]"), ("1*float(", ")"), ("\\frac{", "}{1}")] {
        let nested =
            |depth: usize| format!("{}1{}", open.repeat(depth), close.repeat(depth)).parse::<Polynomial>();
        assert!(nested(200).is_ok(), "{open}");
        assert!(nested(100_000).is_err_and(|error| error.kind() == ErrorKind::Limit), "{open}");
    }
    assert_eq!(
        format!("{}2", "1^".repeat(100_000)).parse::<Polynomial>().unwrap_err().kind(),
        ErrorKind::Limit
    );
    let sum = |count: usize| {
        (0..count).map(|index| format!("x{index}")).collect::<Vec<_>>().join("+").parse::<Polynomial>()
    };
    assert_eq!("x".repeat(4001).parse::<Polynomial>().unwrap_err().kind(), ErrorKind::Limit);

    assert_eq!(sum(1000).unwrap().terms().count(), 1000);
    assert!(sum(1001).unwrap_err().message().contains("limit of 1,000"));
}
