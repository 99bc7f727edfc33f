//! Factors over R, C and Q(i), and the true roots that `check` names.

use exactify::{
    Answer, BigRational, CheckOptions, Complex64, ErrorKind, FactorOptions, Factorization, Format, Generator,
    InexactOptions, Method, NoteKind, Over, Polynomial, Problem, ReadOptions, RecoverOptions, Recovery,
    Report, Status, check, factor, recover,
};
use fastrand::Rng;
use num_traits::Signed;

use crate::fuzzing::evaluate;
use crate::planted::{self, Texts, cancelled, checked, near, noted, sorted, structure};

fn factored(text: &str, over: Over) -> Recovery {
    factor(&Problem::parse(text).unwrap(), &FactorOptions::default().with_over(over))
}

fn recovered(text: &str, over: Over) -> Recovery {
    recover(&Problem::parse(text).unwrap(), &RecoverOptions::default().with_over(over)).unwrap()
}

fn answer(result: &Recovery) -> String {
    assert_eq!(result.status(), Status::Verified, "{}", result.remarks());
    result.factorization().unwrap().to_string()
}

/// Whether the product, in doubles and apart from the library's own arithmetic, is the polynomial.
fn multiplies_back(verified: &Factorization, polynomial: &Polynomial) -> bool {
    let value = |polynomial: &Polynomial| evaluate(polynomial, verified.generators()).0;
    let powers = verified.factors().iter().map(|factor| value(&factor.polynomial).powu(factor.multiplicity));
    (powers.product::<Complex64>() * value(&verified.to_product().constant) / value(polynomial) - 1.0).norm()
        < 1e-6
}

#[test]
fn square_roots_are_used_where_they_suffice() {
    for (text, over, expected) in [
        ("x^2 - 2y^2", Over::Reals, "(x + sqrt(2)*y)*(x - sqrt(2)*y)"),
        ("x^2 + y^2", Over::Reals, "x^2 + y^2"),
        ("x^2 + y^2 - 1", Over::Complexes, "x^2 + y^2 - 1"),
        ("x^4 + 1", Over::Reals, "(x^2 + sqrt(2)*x + 1)*(x^2 - sqrt(2)*x + 1)"),
        (
            "x^4 + x^3 + x^2 + x + 1",
            Over::Reals,
            "(x^2 + (1/2 + 1/2*sqrt(5))*x + 1)*(x^2 + (1/2 - 1/2*sqrt(5))*x + 1)",
        ),
        (
            "3(x^2 - 5x + 10)^2",
            Over::Complexes,
            "3*(x - 5/2 - 1/2*sqrt(15)*I)^2*(x - 5/2 + 1/2*sqrt(15)*I)^2",
        ),
        ("x^2 - 2*1000003^2", Over::Reals, "(x + 1000003*sqrt(2))*(x - 1000003*sqrt(2))"),
        ("I^2 + x^2", Over::Complexes, "(I - sqrt(-1)*x)*(I + sqrt(-1)*x)"),
    ] {
        assert_eq!(answer(&factored(text, over)), expected);
    }
    let nested = factored("x^8 - 40x^6 + 352x^4 - 960x^2 + 576", Over::Reals);
    assert!(answer(&nested).ends_with("*(x - sqrt(2) - sqrt(3) - sqrt(5))"));
}

#[test]
fn other_numbers_are_generators_in_disjoint_discs() {
    let result = factored("a^3 - 2", Over::Reals);
    let expected = "(a - b1)*(a^2 + b1*a + b1^2)\nwhere b1 ~ 1.2599210498948732 is a root of b1^3 - 2\n";
    assert_eq!(result.report(Format::Text.into()), expected);
    // Two of these roots agree in 35 digits.
    let close = factored("x^5 - 2(10^14 x - 1)^2", Over::Complexes);
    let generators = close.factorization().unwrap().generators();
    let number =
        |text: &str| -> BigRational { text.parse::<Polynomial>().unwrap().terms().next().unwrap().1 };
    let disc = |generator: &Generator| (number(&generator.value), number(&generator.radius));
    let [(a, r), (b, s)] = [0, 1].map(|index| disc(&generators[index]));
    assert!(generators.len() == 5 && (&a - &b).abs() < number("1e-48"), "{generators:?}");
    assert!((a - b).abs() > r + s, "the discs overlap: {generators:?}");
}

/// The norm of `a + b*t + c*t^2` for `t^3 = 2`, or of `a + b*t` for `t^2 = radicand`.
fn norm(rng: &mut Rng, variables: usize, degree: u32, conjugates: usize) -> String {
    let [a, b, c] =
        [0; 3].map(|_| format!("({})", planted::polynomial(&planted::dense(rng, variables, degree, 1))));
    match conjugates {
        2 => format!("{a}^2 - ({})*{b}^2", [-7, -1, 2, 15][rng.usize(..4)]),
        _ => format!("{a}^3 + 2*{b}^3 + 4*{c}^3 - 6*{a}*{b}*{c}"),
    }
}

#[test]
fn planted_conjugates_come_back() {
    let mut rng = Rng::with_seed(1);
    for (variables, degree, conjugates) in [(2, 1, 2), (2, 3, 2), (3, 2, 2), (2, 1, 3), (2, 2, 3), (3, 1, 3)]
    {
        let problem = Problem::parse(&norm(&mut rng, variables, degree, conjugates)).unwrap();
        for over in [Over::Reals, Over::Complexes] {
            let result = factor(&problem, &FactorOptions::default().with_over(over));
            let verified = result.factorization().unwrap();
            assert!(
                result.status() == Status::Verified && multiplies_back(verified, problem.polynomial()),
                "{verified}"
            );
            assert!(over == Over::Reals || verified.factors().len() == conjugates, "{verified}");
        }
    }
}

#[test]
fn recover_builds_algebraic_factors_from_their_approximations() {
    let result = recovered("x^2 - 2y^2; x - 1.41421356y; x + 1.414y", Over::Reals);
    assert_eq!(answer(&result), "(x - sqrt(2)*y)*(x + sqrt(2)*y)");
    let factors = result.factorization().unwrap().factors();
    assert!(
        factors
            .iter()
            .zip(1..)
            .all(|(factor, from)| factor.from == [from] && factor.method == Method::Refined)
    );
    assert!(result.note_texts().is_empty(), "{:?}", result.note_texts());
    for unrelated in
        ["x^2 - 2y^2; x - 3.1y; x + 0.2y", "x^2 - 2; roots = 1.9, -0.3", "x^2 - I; roots = 0.7071 - 0.7071j"]
    {
        assert_eq!(recovered(unrelated, Over::Complexes).status(), Status::Failed, "{unrelated}");
    }
}

#[test]
fn a_few_roots_give_their_irreducible_factor_whatever_the_degree_of_the_rest() {
    for (text, expected) in [
        ("(x^2 - 2)(x^9000 + 1); roots = 1.41421356, -1.41421356", "(x^2 - 2)*(x^9000 + 1)"),
        ("(x^2 - 2)^3 (x^900000 + x + 1); roots = 1.41422, -1.41421", "(x^2 - 2)^3*(x^900000 + x + 1)"),
        (
            "(10^30 x^2 - 3)(x^2 + x + 1)(x^9000 + 3); roots = 1.7321e-15, -0.5 + 0.86603j, -1.7321e-15",
            "*(x^2 + x + 1)*(x^9000 + 3)",
        ),
    ] {
        let result = recovered(text, Over::Rationals);
        assert!(answer(&result).ends_with(expected), "{text}");
        let first = &result.factorization().unwrap().factors()[0];
        assert_eq!((first.from.len(), first.irreducible), (2, Some(true)), "{text}");
    }
}

#[test]
fn complex_coefficients_factor_over_their_own_field() {
    for (text, expected) in [
        ("x^2 + 2*I*x - 1", "(x + I)^2"),
        ("x^2 + 2ix - 1", "(x + I)^2"),
        ("x^2 + 2xⅈ + ⅈ^2", "(x + I)^2"),
        ("[1, 2j, -1]", "(x + I)^2"),
        (r"x^{2} + 2\,x\,\mathrm{i} - 1", "(x + I)^2"),
        (r"[1 2\mathrm{i} -1]", "(x + I)^2"),
        (r"x^2 + 2\imath x - 1", "(x + I)^2"),
        ("(2 + %i)*(x^2 + 1)*(x - 3im)", "(2 + I)*(x - I)*(x + I)*(x - 3*I)"),
        ("I*(x^4 + y^4)", "I*(x^2 - I*y^2)*(x^2 + I*y^2)"),
        ("(x + I*y + 1)^2*(x - I*y + 1)", "(x - I*y + 1)*(x + I*y + 1)^2"),
    ] {
        let result = factored(text, Over::Rationals);
        let parts =
            |text: &str| sorted(text.split("*(").map(|part| part.trim_start_matches('(').to_string()));
        assert_eq!(parts(&answer(&result)), parts(expected));
        assert!(result.note_texts()[0].contains("imaginary unit"), "{text}");
    }
    let problem = Problem::parse("(1 + 2j)(x^3 - 1j y^3)(x^2 - 3 - 1j)").unwrap();
    let split = factor(&problem, &FactorOptions::default().with_over(Over::Complexes));
    assert!(split.factorization().is_some_and(
        |verified| verified.factors().len() == 5 && multiplies_back(verified, problem.polynomial())
    ));
}

#[test]
fn a_power_of_what_may_be_the_unit_gets_a_note() {
    for (text, is_doubted) in
        [("x^2 + 1j**2", true), ("x^2 + I^2", true), ("i^2 - j^2", false), ("j^2 + 2", false)]
    {
        let notes = factored(text, Over::Rationals).note_texts().join(" ");
        assert_eq!(notes.contains("as a variable"), is_doubted, "{text}");
    }
}

#[test]
fn letters_stay_variables_where_they_look_like_them() {
    for (text, variables) in [
        ("i^2 - j^2", 2),
        ("2i + 3j + x", 3),
        ("2j + 1", 1),
        ("V - I^2*R", 3),
        ("i*x + 2*i", 2),
        ("x^2i + 1", 2),
    ] {
        let problem = Problem::parse(text).unwrap();
        assert_eq!(
            (problem.polynomial().variables().len(), problem.polynomial().numbers().len()),
            (variables, 0),
            "{text}"
        );
    }
    let named =
        Problem::read(&["V - I*R".into()], &ReadOptions::default().with_variable_names(["V", "I", "R"]))
            .unwrap();
    assert!(
        named.polynomial().numbers().is_empty()
            && "V - I*R".parse::<Polynomial>().unwrap().numbers().is_empty()
    );
}

#[test]
fn what_cannot_be_split_is_refused_by_name() {
    for (text, over, kind, cause) in [
        ("x^2 + I", Over::Reals, ErrorKind::Input, "complex coefficients"),
        ("x^300 - 2", Over::Complexes, ErrorKind::Limit, "degree 300 in 1 variable"),
        ("x^40 - 2y^20z^20", Over::Complexes, ErrorKind::Limit, "degree 40 in 3 variables"),
    ] {
        let result = factored(text, over);
        assert_eq!((result.status(), result.refusal().unwrap().kind()), (Status::Incomplete, kind));
        assert!(result.refusal().unwrap().message().contains(cause));
    }
    let spared = recovered("(x^2 - 2)(x^9000 + 1); roots = 1.4142, -1.4142", Over::Reals);
    assert_eq!(answer(&spared), "(x - sqrt(2))*(x + sqrt(2))*(x^9000 + 1)");
    assert_eq!(spared.factorization().unwrap().factors()[2].irreducible, None);
}

#[test]
fn inexact_conjugates_are_made_exact_together_and_then_split() {
    for (text, over, expected) in [
        ("x^3 - 0.333333x^2 - 2x + 0.666667", Over::Reals, "(x - 1/3)*(x + sqrt(2))*(x - sqrt(2))"),
        ("x^2 + 0.666667*I*x*y - 0.111111y^2", Over::Rationals, "(x + 1/3*I*y)^2"),
        (
            "[1.2345-0.777j, 0.518+0.823j, -0.13716666666666666+0.08633333333333333j]",
            Over::Rationals,
            "(2469/2000 - 777/1000*I)*(x + 1/3*I)^2",
        ),
    ] {
        let result = near(text, &InexactOptions::default().with_over(over));
        assert_eq!((&*result.to_string(), result.status()), (expected, Status::Near));
        assert!(result.backward_error() < 1e-6);
    }
}

#[test]
fn a_complex_double_root_may_stay_in_decimals() {
    let result =
        near("x^2 - (0.636619772+1.542462410j)x - 0.493476388+0.490981034j", &InexactOptions::default());
    assert_eq!((structure(&result), result.status()), (vec![(1, 2)], Status::Numerical));
    assert!(result.backward_error() < 1e-6);
}

#[test]
fn a_complex_answer_notes_the_terms_that_it_drops() {
    let result =
        near("x^2 + 0.0000001x - (0.000000 + 2.000000j)", &InexactOptions::default().with_tolerance(1e-5));
    assert_eq!(result.to_string(), "(x + 1 + I)*(x - 1 - I)");
    assert!(noted(result.notes_with_kinds(), NoteKind::Guessed, None).unwrap().contains("1 term"));
}

#[test]
fn complex_quotients_cancel() {
    for (text, expected, status) in [
        ("(x^2 + 1)/(2x - 2j)", "1/2*(x + I)", Status::Verified),
        ("(1 + I)(x^2 + y^2)/(x + I y)^2", "(1 + I)*(x - I*y)/(x + I*y)", Status::Verified),
        ("(s^2 + 0.111111)/(s^2 + (1 + 0.333333j)s + 0.333333j)", "(s - 1/3*I)/(s + 1)", Status::Near),
        ("(s + 1j)/(s + 1.1j)", "(s + I)/(s + 11/10*I)", Status::Verified),
    ] {
        let result = cancelled(text, &InexactOptions::default());
        assert_eq!((&*result.to_string(), result.status()), (expected, status));
    }
    let text = "num = [1, -0.123456-2.1796457j, -1.0824845+0.1745931j]; den = [2, 1.5896352-1.5308642j, -0.2267328-1.4057522j]";
    let result = cancelled(text, &InexactOptions::default());
    assert!(result.common().polynomial.degree() == 1 && result.backward_error() < 1e-7, "{result}");
}

#[test]
fn each_root_is_judged_against_the_true_one() {
    let judged = |text: &str| checked(text).roots;
    let roots = judged(
        "(x^2 - 2)^2 (3x - 1) x; roots = 1.4142, 1.4143, -1.414213562373095048801688724209698, 1/3, 1e-9, 7.0",
    );
    let rows: Vec<_> = roots.iter().map(|root| (root.from, root.multiplicity, root.digits)).collect();
    assert_eq!(
        rows,
        [(1, 2, Some(5)), (2, 2, Some(4)), (3, 2, Some(34)), (4, 1, None), (5, 1, Some(9)), (6, 2, Some(0))]
    );
    assert!(
        (roots[0].error / 1.356_237_309_5e-5 - 1.0).abs() < 1e-9
            && (roots[2].error / 7.856967e-35 - 1.0).abs() < 1e-6
    );
    assert_eq!([&*roots[0].value, &*roots[4].value], ["1.414213562373095", "0"]);
    let complex = judged("x^2 - 3j*x - 2; roots = 1j, 2.5j");
    assert_eq!((complex[0].digits, complex[1].error), (None, 0.5));
    assert!(judged("x^2 - y^2; x - 1.0y; x + 1.0y").is_empty());
}

#[test]
fn the_imaginary_unit_may_divide_and_has_several_spellings() {
    for (text, same) in [
        ("x/(1 + I) + 1", "(1 - I)*x/2 + 1"),
        ("x/I^1 + 1/(2*I)", "-I*x - I/2"),
        ("x + sqrt(-1)", "x + I"),
        ("[1 -3j -2]", "[1, -3j, -2]"),
        ("I*I*R - R", "I^2*R - R"),
    ] {
        assert_eq!(answer(&factored(text, Over::Rationals)), answer(&factored(same, Over::Rationals)));
    }
    let roots = recovered("p = j^2 + 2; roots = [1.41421j, -1.41421j]", Over::Complexes);
    assert_eq!(answer(&roots), "(j - sqrt(2)*I)*(j + sqrt(2)*I)");
}

#[test]
fn crowded_roots_are_isolated() {
    let result = factored("(x - 10^30)^20 - 2", Over::Complexes);
    assert_eq!((result.status(), result.factorization().unwrap().factors().len()), (Status::Verified, 20));
}

#[test]
fn an_input_for_several_factors_is_compared_with_none_of_them() {
    let problem = Problem::parse("p = x^4 + 1; f = (x^2 - 1.41421356x + 1)*(x^2 + 1.41421356x + 1)").unwrap();
    let result = check(&problem, &CheckOptions::default().with_over(Over::Complexes)).unwrap();
    assert!(result.is_valid() && result.accuracy.is_empty() && result.forward_error.unwrap() < 1e-8);
}
