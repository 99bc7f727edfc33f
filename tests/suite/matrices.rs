//! Matrices, systems in state space, and roots with no polynomial.

use exactify::{
    CheckOptions, Error, ErrorKind, FactorOptions, Fault, Format, InexactOptions, Method, NearFactorization,
    Over, Polynomial, Problem, Quotient, ReadOptions, Report, Status, apart, check, factor, factor_inexact,
    recover_inexact,
};
use num_traits::ToPrimitive;

use crate::planted::{self, degree, exact_factors, lowest_terms};

fn read(text: &str) -> Result<Problem, Error> {
    Problem::read(&[text.into()], &ReadOptions::default().with_matrix(true))
}

fn exact(text: &str) -> String {
    factor(&read(text).unwrap(), &FactorOptions::default()).factorization().unwrap().to_string()
}

fn near(text: &str) -> NearFactorization {
    factor_inexact(&read(text).unwrap(), &InexactOptions::default().with_explain(true)).unwrap()
}

fn of_roots(text: &str) -> Result<NearFactorization, Error> {
    let problem = Problem::read(&[text.into()], &ReadOptions::default().with_roots_alone(true))?;
    recover_inexact(&problem, &InexactOptions::default())
}

#[test]
fn exact_matrices_are_read_in_each_form() {
    for text in [
        "[[2, 1], [1, 2]]",
        "[2 1; 1 2]",
        "A =\n\n  2  1\n  1  2\n",
        "2,1\n1,2",
        "{{2, 1}, {1, 2}}",
        r#"{"matrix": [[2, 1], [1, 2]]}"#,
        r"\begin{pmatrix} 2 & 1 \\ 1 & 2 \end{pmatrix}",
        "array([[2., 1.],\n       [1., 2.]])",
        "[[2, -I], [I, 2]]",
        "-[-4 2; 2 -4]/2",
        r"\frac{1}{2}\begin{pmatrix} 4 & 2 \\ 2 & 4 \end{pmatrix}",
        r"\left[\begin{matrix}2 & 1\\1 & 2\end{matrix}\right]",
        ">> ones(2) + eye(2)\nans =\n  2  1\n  1  2\n",
    ] {
        assert_eq!(exact(text), "(x - 1)*(x - 3)", "{text}");
    }
    assert_eq!(exact("[1/2 1/3; 1/2 2/3]"), "(x - 1/6)*(x - 1)");
    assert_eq!(exact("[sqrt(3) sqrt(2); sqrt(2) 0]"), "x^2 - sqrt(3)*x - 2");
    assert_eq!((exact("[0 0; 0 0]"), exact("5")), ("x^2".into(), "x - 5".into()));
}

#[test]
fn decimals_are_as_typed_unless_they_are_long_or_a_padded_display_of_plain_fractions() {
    assert_eq!(exact("[0.5 0.3333; 0.5 0.6667]"), "(x - 1667/10000)*(x - 1)");
    assert_eq!(exact("[0.5 0.333333333333; 0.5 0.666666666667]"), "(x - 1/6)*(x - 1)");
    assert_eq!(exact("[0.5000 0.3333; 0.5000 0.6667]"), "(x - 1/6)*(x - 1)");
    // 13/17 is not plain enough, and then no entry is guessed.
    assert_eq!(exact("[0.7647 0.5000; 0 0.3333]"), "(x - 3333/10000)*(x - 7647/10000)");
}

#[test]
fn what_is_no_square_matrix_is_refused() {
    for (text, cause) in [
        ("[1 2 3; 4 5 6]", "2 by 3"),
        ("[1 2]", "one row"),
        ("[]", "empty"),
        ("[[1, 2], [3]]", "differ in length"),
        ("[[a, 1], [1, a]]", "must be numbers"),
        ("A = [1 2; 3 4]; B = [1 0; 0 1]", "a second"),
        ("%%MatrixMarket matrix coordinate real general\n2 2 2\n1 1 5\n2 2 7", "Matrix Market"),
    ] {
        assert!(read(text).unwrap_err().message().contains(cause), "{text}");
    }
    let huge = Problem::from_matrix(vec![[0; 1001]; 1001], &ReadOptions::default());
    assert_eq!(huge.unwrap_err().kind(), ErrorKind::Limit);
}

#[test]
fn entries_are_rounded_along_rows_or_columns() {
    let rows = "[0.30434783 0.69565217; 0.37837838 0.62162162]";
    for result in [near(rows), near("[0.30434783 0.37837838; 0.69565217 0.62162162]")] {
        assert_eq!(
            (&*result.to_string(), result.factors()[0].method),
            ("(x + 63/851)*(x - 1)", Method::Entries)
        );
        assert!(result.report(Format::Text.into()).contains("14/37"));
    }
}

#[test]
fn entries_that_are_merely_near_one_are_not_ones() {
    let entry = |i: i32, j: i32| (-f64::from(i - j).powi(2) / 700.0).exp();
    let problem =
        Problem::from_matrix((0..12).map(|i| (0..12).map(move |j| entry(i, j))), &ReadOptions::default());
    let result = factor_inexact(&problem.unwrap(), &InexactOptions::default()).unwrap();
    assert!(degree(&result) == 12 && exact_factors(&result).is_empty(), "{result}");
    assert!(result.factors().iter().all(|each| each.multiplicity == 1), "{result}");
}

#[test]
fn forty_whole_eigenvalues_need_only_nine_digits() {
    // The diagonal 1 to 40, reflected along a real axis. Its polynomial would need fifty.
    let axis = |i: u32| f64::from(i).sqrt().sin();
    let square: f64 = (1..=40).map(|i| axis(i).powi(2)).sum();
    let mirror = |i: u32, j: u32| f64::from(i == j) - 2.0 * axis(i) * axis(j) / square;
    let entry = |i, j| (1..=40).map(|k| mirror(i, k) * f64::from(k) * mirror(k, j)).sum::<f64>();
    let rows = (1..=40).map(|i| Vec::from_iter((1..=40).map(|j| format!("{:.8e}", entry(i, j)))).join(" "));
    let result = near(&format!("[{}]", Vec::from_iter(rows).join("; ")));
    assert_eq!(result.to_string(), Vec::from_iter((1..=40).map(|k| format!("(x - {k})"))).join("*"));
    assert_eq!((result.status(), result.factors()[0].method), (Status::Near, Method::Clustered));
    assert!(result.report(Format::Text.into()).contains("error of the mean"));
}

#[test]
fn the_eigenvalues_of_a_cyclic_matrix_are_found() {
    let result = near("[0 0 3.14159265358979; 0.318309886183791 0 0; 0 1 0]");
    assert_eq!(result.to_string(), "(x - 1)*(x^2 + x + 1)");
}

#[test]
fn eigenvalues_are_recognized_over_the_reals() {
    let problem = read("[1.4142135623731 0; 1 1.7320508075689]").unwrap();
    let result = factor_inexact(&problem, &InexactOptions::default().with_over(Over::Reals)).unwrap();
    assert_eq!(result.to_string(), "(x - sqrt(2))*(x - sqrt(3))");
}

#[test]
fn eigenvalues_are_judged_against_the_matrix() {
    let faults =
        |text: &str| planted::faults(&check(&read(text).unwrap(), &CheckOptions::default()).unwrap());
    // Noise parts the eigenvalues of a Jordan block, and not those of a symmetric matrix with the same polynomial.
    assert_eq!(faults("A = [1 1; 0 1]; eigenvalues = [1.0001001, 0.9998999]"), []);
    assert_eq!(faults("A = [1 0; 0 1]; eigenvalues = [1.0001001, 0.9998999]"), [Fault::Inaccurate]);
    assert_eq!(faults("A = [1 1; 0 1]; eigenvalues = [1.0001001, 1.0001001]"), [Fault::Inaccurate]);
    assert_eq!(faults("A = [0 1; 0 0]; eigenvalues = [1.2345e-8, -1.2345e-8]"), []);
    assert_eq!(faults("2 1\n1 2\n\n3.0\n3.0"), [Fault::Multiplicity, Fault::Missing]);
    assert_eq!(faults("A = [2 1; 1 2]; roots = [3.0]"), [Fault::Missing]);
    assert_eq!(faults("A = [2 1; 1 2]; D = [3.0 0; 0 1.0]"), []);
    assert_eq!(faults(r#"{"matrix": [[2, 1], [1, 2]], "eigenvalues": [3.0, 1.0]}"#), []);
    assert_eq!(faults("A = [0 1; 2 0]; roots = [1.414, -1.414]"), []);
}

#[test]
fn roots_alone_give_their_polynomial() {
    for (text, expected) in [
        ("roots = [0.33333333333, 1.41421356237, -1.41421356237]", "(x - 1/3)*(x^2 - 2)"),
        ("roots = 0.5 ± 0.8660254038i", "x^2 - x + 1"),
        ("roots = [(0.3333333, 2), (0.5, 1)]", "(x - 1/3)^2*(x - 1/2)"),
        ("eigenvalues = [-4.440892098500626e-16, 0.0, 1.0, 3.0]", "x^2*(x - 1)*(x - 3)"),
        (
            "roots = [1.75+3.212228722e-08j, 1.75-3.212228722e-08j, -1.75+2.91946338e-09j, -1.75-2.91946338e-09j, -0.4285714286]",
            "(x + 7/4)^2*(x + 3/7)*(x - 7/4)^2",
        ),
        ("roots = [2.+0.00000001j, 2.-0.00000001j, 3.+0.j]", "(x - 2)^2*(x - 3)"),
        (r#"{"roots": [0.3333333, 3.0]}"#, "(x - 1/3)*(x - 3)"),
    ] {
        let answer = of_roots(text).unwrap();
        assert_eq!(answer.to_string(), expected, "{text}");
        assert!(!answer.remarks().to_string().contains("as typed"), "{text}");
    }
    let apart = of_roots("roots = [1.03121060644892, 1.4427527169604775, 1.0312224221499642]").unwrap();
    assert_eq!((apart.status(), apart.factors().len()), (Status::Numerical, 3));
    for (text, cause) in [("roots = []", "empty"), ("roots = [[1.5, 2.5], [1.5, -2.5]]", "more than one way")]
    {
        assert!(of_roots(text).unwrap_err().message().contains(cause), "{text}");
    }
}

#[test]
fn a_system_gives_its_transfer_function_with_no_dust() {
    for (text, expected) in [
        ("ss([-1 0; 0 -2], [1; 1], [1 0], 0)", "1/(s + 1)"),
        ("A = [-1 0; 0 -2]\nB = [1; 1]\nC = [1 0]\nD = 0", "1/(s + 1)"),
        ("ss(-1, 1, 1, 2, 0.1)", "2*(z + 3/2)/(z + 1)"),
        ("ss([0 1; -1 -sqrt(2)], [0; 1], [1 0], 0)", "1/(s^2 + sqrt(2)*s + 1)"),
        ("ss([-0.333333 0; 1 -0.142857], [1; 0], [0 1], 0)", "1/(s^2 + 10/21*s + 1/21)"),
        // The poles -1 and -2 in a row, turned by one radian. As typed, C*B is not quite zero.
        (
            "ss([-2.162722132 -0.2534247049; 0.7465752951 -0.8372778683], [0.5403023059; 0.8414709848], [-0.8414709849 0.5403023059], 0)",
            "1/(s^2 + 3*s + 2)",
        ),
    ] {
        assert_eq!(lowest_terms(text).unwrap(), expected, "{text}");
    }
    let jordan = Quotient::parse("ss([-0.3333333 1; 0 -0.3333333], [1; 1], [1 0], 0.5)").unwrap();
    assert_eq!(
        apart(&jordan, &InexactOptions::default()).unwrap().to_string(),
        "1/2 + 1/(s + 1/3) + 1/(s + 1/3)^2"
    );
    for (text, cause) in [
        ("ss([-1 0; 0 -2], [1 0; 1 1], [1 0], [0 0])", "2 inputs"),
        ("ss([-1 0; 0 -2], [1; 1], [1 0; 0 1], 0)", "2 outputs"),
        ("ss([1 2], 1, 1, 0)", "square"),
        ("ss([1 2; 3 4], [1; 2; 3], [1 1], 0)", "B has 3"),
        ("ss(1, 2)", "four matrices"),
    ] {
        assert!(lowest_terms(text).unwrap_err().message().contains(cause), "{text}");
    }
}

#[test]
fn a_rough_numerator_costs_neither_its_own_terms_nor_the_poles() {
    let sampled =
        lowest_terms("ss([0.9999 0.0099; -0.0197 0.9703], [0.0000; 0.0099], [1.0000 0.0000], 0, 0.01)");
    let sampled = sampled.unwrap();
    let terms = |side: &str| {
        side.parse::<Polynomial>()
            .unwrap()
            .terms()
            .map(|(_, value)| value.to_f64().unwrap())
            .collect::<Vec<_>>()
    };
    let (above, below) = sampled.split_once('/').unwrap();
    let [above, below] = [above, below].map(terms);
    assert!(above.len() == 1 && (above[0] - 0.0099 * 0.0099).abs() < 1e-6, "{sampled}");
    let characteristic = [1.0, -0.9999 - 0.9703, 0.9999 * 0.9703 + 0.0099 * 0.0197];
    assert!(
        below.len() == 3 && below.iter().zip(characteristic).all(|(a, b)| (a - b).abs() < 5e-5),
        "{sampled}"
    );
    let blurred = "ss([0.9476 0.0177; 0.0177 0.9766], [-0.0029; -0.0081], [1.4573 -0.4972], 0, 0.01)";
    assert!(lowest_terms(blurred).unwrap().starts_with("-0.0002*(z - "), "{:?}", lowest_terms(blurred));
}
