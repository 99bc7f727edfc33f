//! What is pasted means what it says: examples, round trips, and changes of one character.

use std::path::Path;

use exactify::{
    CheckOptions, Format, Polynomial, Problem, RationalizeOptions, Report, Source, check, rationalize,
};
use fastrand::Rng;

use crate::calibration::numerics::times;
use crate::grammar::assert_no_fault;
use crate::planted::{Texts, checked, parsed, recovered};

/// The polynomial, and how far the approximations are from it, if there are any. Different approximations differ in that.
fn reading(problem: &Problem) -> (String, Option<f32>) {
    let distance = match check(problem, &CheckOptions::default()) {
        Ok(result) => Some(result.backward_error as f32),
        Err(error) if error.message().contains("no approximate factor") => None,
        Err(error) => panic!("{}\n{error}", problem.polynomial()),
    };
    (problem.polynomial().to_string(), distance)
}

fn notes(problem: &Problem) -> String {
    exactify::factor(problem, &Default::default()).note_texts().join("\n")
}

#[test]
fn pasted_examples_mean_what_they_say() {
    assert_no_fault(include_str!("../../grammar/pasted.txt"), |line| {
        let (text, expected) = line.split_once(" ==> ").unwrap();
        let (expected, note) = expected.split_once(" ?? ").unwrap_or((expected, ""));
        match (Problem::parse(text), expected.strip_prefix("! ")) {
            (Err(error), Some(part)) if error.message().contains(part) => None,
            (Ok(problem), None)
                if reading(&problem) == reading(&parsed(expected))
                    && (note.is_empty() || notes(&problem).contains(note)) =>
            {
                None
            }
            (Ok(problem), _) => Some(format!("{line}\ngave {:?} {}", reading(&problem), notes(&problem))),
            (Err(error), _) => Some(format!("{line}\ngave {error}")),
        }
    });
}

#[test]
fn real_sessions_hold_their_whole_problem() {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("fixtures");
    let polynomial: Polynomial =
        std::fs::read_to_string(folder.join("tools/polynomial.txt")).unwrap().parse().unwrap();
    let sessions: Vec<_> =
        std::fs::read_dir(folder.join("sessions")).unwrap().map(|entry| entry.unwrap().path()).collect();
    assert!(sessions.len() > 10);
    for path in sessions {
        let problem = Problem::parse(&std::fs::read_to_string(&path).unwrap())
            .unwrap_or_else(|error| panic!("{path:?}: {error}"));
        assert_eq!(*problem.polynomial(), polynomial, "{path:?}");
        assert!(check(&problem, &CheckOptions::default()).unwrap().is_valid(), "{path:?}");
    }
}

/// Two pairs of conjugate roots with one decimal place, and their polynomial with the highest power first.
struct Sample {
    roots: Vec<(f64, f64)>,
    coefficients: Vec<i64>,
}

impl Sample {
    fn new(rng: &mut Rng) -> Self {
        let mut sample = Self { roots: Vec::new(), coefficients: vec![1] };
        for sign in [1, -1] {
            let (real, imaginary) = (sign * rng.i64(11..99), rng.i64(11..99));
            sample.roots.extend([imaginary, -imaginary].map(|part| (real as f64 / 10.0, part as f64 / 10.0)));
            let factor = [100, -20 * real, real * real + imaginary * imaginary];
            sample.coefficients = times(&sample.coefficients, &factor);
        }
        if sample.coefficients.contains(&0) { Self::new(rng) } else { sample }
    }

    /// `pattern` for each root. `R` and `M` are its parts, `S` is `M` with a sign, and `K` and `Z` count from 1 and 0.
    fn each(&self, pattern: &str, separator: &str) -> String {
        let write = |(index, (real, imaginary)): (usize, &(f64, f64))| {
            let pattern = pattern.replace('K', &(index + 1).to_string()).replace('Z', &index.to_string());
            pattern
                .replace('R', &format!("{real:.4}"))
                .replace('M', &format!("{imaginary:.4}"))
                .replace('S', &format!("{imaginary:+.4}"))
        };
        self.roots.iter().enumerate().map(write).collect::<Vec<_>>().join(separator)
    }

    fn forms(&self) -> Vec<String> {
        let list = |values: &mut dyn Iterator<Item = &i64>, separator| {
            values.map(i64::to_string).collect::<Vec<_>>().join(separator)
        };
        let (down, up, row) = (
            list(&mut self.coefficients.iter(), ", "),
            list(&mut self.coefficients.iter().rev(), ", "),
            list(&mut self.coefficients.iter(), "  "),
        );
        let terms = |count: usize| {
            self.coefficients
                .iter()
                .zip((0..5).rev())
                .take(count)
                .map(|(value, power)| format!("{value:+}*x^{power}"))
                .collect::<String>()
        };
        let (p, equation) = (terms(5), format!("{} == {}", terms(4), -self.coefficients[4]));
        let each = |pattern, separator| self.each(pattern, separator);
        vec![
            format!("{equation}\n{}", each("x == R S I", " || ")),
            format!("Eq({}, {})\n[{}]", terms(4), -self.coefficients[4], each("R + M*I", ", ")),
            format!(">>> np.roots([{down}])\narray([{}])", each("RSj", ",\n       ")),
            format!(
                ">>> from numpy.polynomial import polynomial as P\n>>> c = [{up}]\n>>> print(P.polyroots(c))\n[{}]",
                each("RSj", " ")
            ),
            format!("> polyroot(c({up}))\n{}", each("[K] RSi", "\n")),
            format!(
                ">> p = [{row}]\np =\n  {row}\n>> r = roots(p)\nr = 4×1 complex\n{}",
                each("  RSi", "\n")
            ),
            format!("p = [{row}]\nr =\n   1.0e+01 *\n{}", each("Column K\n  Re-1Se-1i", "\n")),
            format!("? polroots({p})\n[{}]~", each("R S*I", ", ")),
            format!("In[]:= NSolve[{equation}, x]\n{{{}}}", each("{x -> R S I}", ",\n ")),
            format!("julia> roots(Polynomial([{up}]))\n4-element Vector:\n{}", each(" RSim", "\n")),
            format!("$${p} = 0$$\n\\begin{{pmatrix}} {} \\end{{pmatrix}}", each("R S i", " \\\\ ")),
            format!("{p}\n{}", each("K) RSi", "\n")),
            format!("{p}\n{}", each("(x - (RSi))", "*")),
            format!("{p}\n{}\ndtype: complex", each("Z   RSj", "\n")),
            format!("{p}\n       [,1]  [,2]\n{}", each("[K,] R M", "\n")),
            format!("{p}\n4\n{}", each("RD+00 MD+00", "\n")),
            format!("{p}\n,IMAG,Real,mult\n{}", each("Z,M,R,1", "\n")),
            format!("{p}\n\"re\";\"im\"\n{}", each("R;M", "\r\n").replace('.', ",")),
            format!("{p}\n| re | im |\n{}", each("| R | M |", "\n")),
            format!("{p}\n{{{}}}", each("RSj: 1", ", ")),
            format!("{{\"polynomial\": [{down}], \"roots\": [{}]}}", each("{\"re\": R, \"im\": M}", ", ")),
        ]
    }
}

#[test]
fn a_random_problem_survives_every_form() {
    let mut rng = Rng::with_seed(3);
    for _ in 0..20 {
        let sample = Sample::new(&mut rng);
        let polynomial = Polynomial::from_coefficients("x", sample.coefficients.iter().copied()).unwrap();
        for text in sample.forms() {
            assert_eq!(reading(&parsed(&text)), (polynomial.to_string(), Some(0.0)), "{text}");
        }
    }
}

#[test]
fn no_digit_and_no_sign_is_passed_over() {
    let mut rng = Rng::with_seed(4);
    for text in Sample::new(&mut rng).forms() {
        // This shows every value and every note.
        let original = format!("{:?}", parsed(&text));
        for (at, character) in text.char_indices().filter(|(_, c)| c.is_ascii_digit() || "+-".contains(*c)) {
            let other = match character {
                '+' => '-',
                '-' => '+',
                digit => char::from(b'0' + (digit as u8 - b'0' + rng.u8(1..10)) % 10),
            };
            let changed = format!("{}{other}{}", &text[..at], &text[at + 1..]);
            let is_the_same =
                Problem::parse(&changed).is_ok_and(|problem| format!("{problem:?}") == original);
            // The sign of the exponent 0 means nothing.
            assert!(!is_the_same || text[..=at].ends_with("D+"), "{changed}");
        }
    }
}

#[test]
fn the_polynomial_is_shown_unless_it_was_plain() {
    let is_shown = |text: &str| {
        let result = recovered(&format!("{text}\nroots = 1.0, -1.0"));
        assert_eq!(
            result.remarks().contains("used is x^2 - 1"),
            result.report(Format::Json.into()).contains(r#""polynomial":"x^2 - 1""#)
        );
        result.remarks().contains("used is")
    };
    assert!(
        ["x^2 = 1", "[1 0 -1]", "x^2 - \\frac{2}{2}", " 2\nx  - 1", "x^2 - 1 # or so", "Poly(x**2 - 1)"]
            .into_iter()
            .all(is_shown)
    );
    assert!(!["x^2 - 1", "p = (x - 1)(x + 1)", "x² − 1"].into_iter().any(is_shown));
}

#[test]
fn a_stream_is_cut_into_whole_values_however_it_arrives() {
    let values = [
        ("0.25\n", "1/4"),
        ("array([[0.5, 0.3333],\r\n       [1. , 2.    ]])\n", "[[1/2, 1/3], [1, 2]]"),
        ("A =\n\n   0   0.25\n   1   2\n", "[[0, 1/4], [1, 2]]"),
        ("[[1]]\n[1] 0.5 2\n", "[1/2, 2]"),
        ("x\n", "x"),
        ("   2\n1 x - 0.5\n", "x^2 - 1/2"),
        ("[1] 0.5 0.25\n[3] 0.125\n", "[1/2, 1/4, 1/8]"),
        ("x +\n0.5\n", "x + 1/2"),
        ("[1 2; 3 4]'\n", "[[1, 3], [2, 4]]"),
        ("x = 0.5, y = 2\n", "[1/2, 2]"),
        ("0    0.5\n1    0.25\ndtype: float64\n", "[1/2, 1/4]"),
        (">>> inv(A)\n[[0.5]]\n", "[[1/2]]"),
        ("a,b\n0.5,1\n2,0.25", "[[1/2, 1], [2, 1/4]]"),
    ];
    let stream: String = values.iter().map(|value| value.0).collect();
    let mut rest = stream.as_bytes();
    for (text, expected) in values {
        assert_eq!(Source::value_length(rest, true), Some(text.len()), "{text}");
        assert!(
            (0..rest.len()).all(
                |end| Source::value_length(&rest[..end], false).is_none_or(|length| length == text.len())
            ),
            "{text}"
        );
        assert_eq!(
            rationalize(text, &RationalizeOptions::default()).unwrap().report(Format::Text.into()).trim_end(),
            expected
        );
        rest = &rest[text.len()..];
    }
    assert_eq!(rationalize(values[1].0, &RationalizeOptions::default()).unwrap().shape(), [2, 2]);
}

#[test]
fn an_uncertainty_stands_in_for_the_digits() {
    let is_valid = |text| checked(text).is_valid();
    assert!(is_valid("x^2 - 2; 1.4 ± 0.1; -1.4 ± 0.1") && !is_valid("x^2 - 2; 1.4 ± 0.0001; -1.4 ± 0.0001"));
    assert!(is_valid("x^2 - 7; x = ±2.645...") && is_valid("x^2 - 2x - 1; x = 1 ± 1.41421"));
    assert!(is_valid("x^2 - 150; 1.2e1; -1.2e1") && !is_valid("x^2 - 150; 12.; -12."));
}

#[test]
fn a_precision_mark_says_how_many_digits_are_right() {
    let is_valid = |roots: &str| checked(&format!("3x - 1; x = {roots}")).is_valid();
    assert!(is_valid("0.33341234`3.2") && is_valid("3.3341234``3*^-1") && is_valid("0.333`"));
    assert!(!is_valid("0.33341234") && !is_valid("0.333`20") && !is_valid("0.333``20"));
}

#[test]
fn a_session_that_doubles_a_value_on_every_line_is_refused() {
    let session = format!(">>> p = x + 1\n{}>>> factor(p)", ">>> p = p + p\n".repeat(60));
    assert!(Problem::parse(&session).unwrap_err().message().contains("computed by commands"));
}

#[test]
fn wide_indents_are_read() {
    let problem = Problem::parse(&format!("{}> x^2 - 1", " ".repeat(70_000))).unwrap();
    assert_eq!(problem.polynomial().to_string(), "x^2 - 1");
}
