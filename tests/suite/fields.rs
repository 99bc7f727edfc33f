//! Number fields: radicals in the input, factors over a given field, and fields that decimals show.

use exactify::{
    Answer, CheckOptions, ErrorKind, FactorOptions, InexactOptions, NumberField, Over, Problem, ReadOptions,
    RecoverOptions, Recovery, Setting, Status, check, factor, recover,
};
use fastrand::Rng;

use crate::cli::run;
use crate::planted::{cancelled, exact_factors, near, sorted, structure};

fn read(text: &str, field: &str) -> Problem {
    Problem::read(&[text.into()], &ReadOptions::default().with_field(field.parse::<NumberField>().unwrap()))
        .unwrap()
}

fn factored(text: &str, field: &str) -> Recovery {
    let result = factor(&read(text, field), &FactorOptions::default());
    assert_eq!(result.status(), Status::Verified, "{text}");
    result
}

fn degrees(result: &Recovery) -> Vec<(u64, u32)> {
    let factors = result.factorization().unwrap().factors();
    sorted(factors.iter().map(|each| (each.polynomial.degree(), each.multiplicity)))
}

fn printed(arguments: &[&str]) -> String {
    let (code, output, remarks) = run(arguments, "");
    assert_eq!(code, 0, "{arguments:?}: {remarks}");
    output.trim().into()
}

#[test]
fn the_field_is_that_of_the_coefficients_and_the_given_one() {
    for (text, field, expected) in [
        ("x^2 - 2*sqrt(2)*x + 2", "Q", "(x - sqrt(2))^2"),
        ("sqrt(2)*x^2 - 2*sqrt(2)", "Q", "sqrt(2)*(x + sqrt(2))*(x - sqrt(2))"),
        ("x^2 - 3", "Q(sqrt(2))", "x^2 - 3"),
        ("x^2 - 6*y^2", "Q(sqrt(2), sqrt(3))", "(x + sqrt(6)*y)*(x - sqrt(6)*y)"),
        ("x^3 - 2", "Q[a]/(a^3 - 2)", "(x - a)*(x^2 + a*x + a^2)"),
        ("x^2 - 2*a*x + a^2", "Q[a]/(3a^3 - a - 1)", "(x - a)^2"),
    ] {
        assert_eq!(factored(text, field).factorization().unwrap().to_string(), expected);
    }
}

#[test]
fn cyclotomic_polynomials_split_as_their_galois_groups_say() {
    for (text, field, degree, count) in [
        ("x^4 + 1", "Q(sqrt(3))", 4, 1),
        ("x^4 + 1", "Q(sqrt(-2))", 2, 2),
        ("x^4 + 1", "Q(sqrt(2), I)", 1, 4),
        ("x^8 + 1", "Q(sqrt(2 + sqrt(2)))", 2, 4),
        ("x^8 - x^4*y^4 + y^8", "Q(sqrt(2), sqrt(3))", 2, 4),
        ("x^16 + 1", "Q[a]/(a^16 + 1)", 1, 16),
    ] {
        assert_eq!(degrees(&factored(text, field)), vec![(degree, 1); count], "{text} over {field}");
    }
}

/// A factor that is linear in `x` and monic is irreducible over any field.
#[test]
fn planted_factors_are_found_over_each_field() {
    let mut rng = Rng::with_seed(1);
    let bases: [&[&str]; 4] =
        [&["sqrt(5)"], &["I", "sqrt(3)"], &["2^(1/3)", "4^(1/3)"], &["sqrt(1 + sqrt(2))", "sqrt(2)"]];
    for round in 0..16 {
        let mut number = || {
            let terms = bases[round % 4].iter().map(|unit| format!("{:+}*{unit}", rng.i8(1..=9)));
            format!("({})", terms.collect::<String>())
        };
        let (other, times) = (["1", "y", "y^2", "y*z"][round / 4], 1 + round as u32 % 3);
        let factors = [0, 1].map(|shift| format!("(x + {}*{other} + {} + {shift}/11)", number(), number()));
        let result = factored(&format!("{}^{times}*{}", factors[0], factors[1]), "Q");
        let degree = [1, 1, 2, 2][round / 4];
        assert_eq!(degrees(&result), [(degree, 1), (degree, times)], "{factors:?}");
    }
}

#[test]
fn every_answer_is_a_valid_input() {
    for (text, over) in [
        ("x^4 + 1", "C"),
        ("x^8 + 1", "R"),
        ("x^3 - 2", "C"),
        ("x^3 - x*y^2 - y^3", "R"),
        ("x^4 - 10x^2 + 1", "R"),
        ("x^3 - 2", "Q[a]/(a^3 - 2)"),
    ] {
        let (code, output, remarks) = run(&["factor", "--over", over, text], "");
        assert!(code == 0 && output.contains(")*("), "{output}{remarks}");
        let lines = output.lines().chain(remarks.lines().filter(|line| line.starts_with("where")));
        let answer = lines.collect::<Vec<_>>().join("\n");
        assert_eq!(Problem::parse(&answer).unwrap().polynomial(), Problem::parse(text).unwrap().polynomial());
    }
}

#[test]
fn recover_and_check_take_radicals() {
    let problem = |second: &str| {
        Problem::parse(&format!("p = x^2 - (1 + sqrt(3))*x + sqrt(3)\nx - 1\n{second}")).unwrap()
    };
    let result = recover(&problem("x - 1.7320508"), &RecoverOptions::default()).unwrap();
    assert_eq!(result.status(), Status::Verified);
    assert_eq!(degrees(&result), [(1, 1); 2]);
    let verdict = |second| check(&problem(second), &CheckOptions::default()).unwrap().is_valid();
    assert_eq!([verdict("x - 1.7320508"), verdict("x - 1.7330508")], [true, false]);
}

#[test]
fn cancel_finds_a_common_factor_in_the_field() {
    let result = cancelled("(x^2 - 2)/(x^2 - 2*sqrt(2)*x + 2)", &InexactOptions::default());
    assert_eq!(result.status(), Status::Verified);
    let parts = [result.numerator(), result.denominator(), result.common()];
    assert_eq!(parts.map(|part| part.polynomial.to_string()), ["x + sqrt(2)", "x - sqrt(2)", "x - sqrt(2)"]);
}

#[test]
fn decimals_show_their_field() {
    for (text, expected) in [
        ("x^2 - 2.8284271247x + 2", "(x - sqrt(2))^2"),
        ("[1, 3.236067977, 5.236067977, 5.236067977, 3.236067977, 1]", "sqrt(5)"),
        ("[1, 2.613125929752753, 3.414213562373095, 2.613125929752753, 1]", "sqrt(2 - sqrt(2))"),
    ] {
        let answer = printed(&["factor", "--inexact", "--over", "R", text]);
        assert!(answer.contains(expected) && !answer.contains('.'), "{answer}");
    }
}

#[test]
fn over_the_rationals_a_note_points_to_the_field() {
    let result = near("x^2 - 2.8284271247x + 2", &InexactOptions::default());
    let note = result.notes_with_kinds().find(|note| note.setting == Some(Setting::Over)).unwrap();
    assert!(exact_factors(&result).is_empty() && note.text.contains("(x - sqrt(2))^2"), "{result}: {note:?}");
}

#[test]
fn decimals_that_stay_are_split_too() {
    let text = "[1, 0.3183098861837907, 2.718281828459045, -1.2020569031595942]";
    for (over, expected) in [(Over::Reals, &[(1, 1), (2, 1)][..]), (Over::Complexes, &[(1, 1); 3])] {
        let result = near(text, &InexactOptions::default().with_over(over));
        assert_eq!(structure(&result), expected);
        assert!(exact_factors(&result).is_empty() && result.backward_error() < 1e-14);
    }
}

#[test]
fn a_real_polynomial_keeps_its_roots_real_over_c() {
    for text in [
        "[1, 0.743441821261265, -0.9042058963114893]",
        "[1, 5.211357355262955, 6.598172850421814, -0.4888541162073152]",
    ] {
        let result = near(text, &InexactOptions::default().with_over(Over::Complexes));
        let is_split = structure(&result) == vec![(1, 1); text.matches(',').count()];
        assert!(is_split && !result.to_string().contains('I'), "{result}");
    }
}

#[test]
fn rounding_errors_do_not_become_algebraic_numbers() {
    for text in ["[1, 3.236068, 5.236068, 5.236068, 3.236068, 1]", "[1, 3.236, 5.236, 5.236, 3.236, 1]"] {
        let answer = printed(&["factor", "--inexact", "--over", "R", text]);
        assert!(answer.contains("x^2 + 1.61") && !answer.contains("sqrt"), "{answer}");
    }
    assert!(printed(&["factor", "--inexact", "--over", "R", "[1, 1.2345, -2, -2.469]"]).contains("sqrt(2)"));
}

#[test]
fn a_where_line_is_read_as_any_other_line_is() {
    for text in [
        "x - a^3\rwhere a ~ 1.26 is a root of a^3 - 2\r",
        "x - a^3\nwhere\u{a0}a ~ 1.26 is\u{a0}a root of a^3 - 2 # ok",
    ] {
        assert_eq!(Problem::parse(text).unwrap().polynomial().to_string(), "x - 2");
    }
}

#[test]
fn lone_values_have_their_where_lines() {
    let definition = "\nwhere a1 ~ 1.26 is a root of a1^3 - 2\n";
    assert_eq!(printed(&["rationalize", "-N", "100", &format!("a1{definition}")]), "63/50");
    assert_eq!(run(&["identify"], format!("0.5\n[a1^3, 1/2]{definition}0.25\n")).1, "1/2\n[2, 1/2]\n1/4\n");
    assert_eq!(run(&["identify"], format!("0.5{definition}")).0, 2);
}

#[test]
fn square_roots_are_nested_no_deeper_than_they_must_be() {
    for (value, expected) in [
        ("0.92387953251128675612818318939679", "1/2*sqrt(2 + sqrt(2))"),
        ("3.14626436994197234232913506571557", "sqrt(2) + sqrt(3)"),
        ("1.9615705608064608982523644722684780739478674617867", "sqrt(2 + sqrt(2 + sqrt(2)))"),
    ] {
        assert_eq!(printed(&["identify", value]), expected);
    }
}

#[test]
fn a_power_that_is_nearly_whole_does_not_hide_the_minimal_polynomial() {
    assert_eq!(printed(&["identify", "2.414213562373095048801689"]), "1 + sqrt(2)");
    assert_eq!(printed(&["identify", "9.898979485566356196394568149411782783932"]), "5 + 2*sqrt(6)");
}

#[test]
fn what_is_no_number_field_is_refused_by_name() {
    for (text, kind, cause) in [
        ("Q[a]/(a^2 - 1)", ErrorKind::Input, "reducible"),
        ("Q[I]/(I^2 - 2)", ErrorKind::Input, "imaginary unit"),
        ("Q(pi)", ErrorKind::Input, "transcendental"),
        ("Q(1.414)", ErrorKind::Input, "decimal"),
        ("Q[a]/(a^33 - 2)", ErrorKind::Limit, "32"),
        ("Q(√2, √3, √5, √7, √11, √13)", ErrorKind::Limit, "32"),
    ] {
        let error = text.parse::<NumberField>().unwrap_err();
        assert!(error.kind() == kind && error.to_string().contains(cause), "{text}: {error}");
    }
    assert_eq!("Q(√2, √3, √6)".parse::<NumberField>().unwrap().degree(), 4);
}

#[test]
fn the_lessons_explain_the_field() {
    let exact = printed(&["factor", "--explain", "x^2 - 2*sqrt(2)*x + 2"]);
    assert!(exact.contains("norm") && exact.contains("sqrt(2)"), "{exact}");
    let inexact = printed(&["factor", "--explain", "--inexact", "--over", "R", "x^2 - 2.8284271247x + 2"]);
    assert!(inexact.contains("basis"), "{inexact}");
}
