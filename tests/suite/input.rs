use std::path::Path;

use exactify::{CheckOptions, Format, Problem, ReadOptions, RecoverOptions, Report, Source, check, recover};

use crate::planted::*;

const EXAMPLE: &str = include_str!("../../fixtures/example4.txt");

fn read(files: &[&[u8]], options: &ReadOptions) -> Result<Problem, exactify::Error> {
    Problem::read(
        &files.iter().map(|bytes| Source::decode("file", bytes)).collect::<Result<Vec<_>, _>>()?,
        options,
    )
}

fn answer_to(files: &[&[u8]]) -> String {
    let result = read(files, &ReadOptions::default())
        .and_then(|problem| recover(&problem, &RecoverOptions::default()));
    result.map_or_else(|error| error.to_string(), |result| answer(&result))
}

#[test]
fn every_tools_output_is_a_valid_factorization() {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("fixtures/tools");
    let polynomial = std::fs::read(folder.join("polynomial.txt")).unwrap();
    let outputs = std::fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    let outputs: Vec<_> =
        outputs.filter(|path| path.file_name().unwrap().to_string_lossy().contains('-')).collect();
    assert!(outputs.len() > 40);
    for path in outputs {
        let problem = read(&[&polynomial, &std::fs::read(&path).unwrap()], &ReadOptions::default());
        let result =
            check(&problem.unwrap_or_else(|error| panic!("{path:?}: {error}")), &CheckOptions::default())
                .unwrap();
        let factors: Vec<_> = listed(&result.recovery).into_iter().map(|(factor, _)| factor).collect();
        assert_eq!(factors, ["x - 1/3", "x^2 + 1/7*x + 5/7", "x^2 - 2"], "{path:?}");
        assert!(result.is_valid(), "{path:?}: {:?}", result.problems);
    }
}

#[test]
fn a_file_means_the_same_however_it_was_saved() {
    let utf16 =
        |text: &str, bytes: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(bytes).collect::<Vec<u8>>();
    let marked = format!("\u{feff}{EXAMPLE}");
    let windows = EXAMPLE.replace('-', "–").replace("^2", "²");
    for saved in [
        marked.clone().into_bytes(),
        utf16(&marked, u16::to_le_bytes),
        utf16(&marked, u16::to_be_bytes),
        utf16(EXAMPLE, u16::to_le_bytes),
        encoding_rs::WINDOWS_1252.encode(&windows).0.into_owned(),
        EXAMPLE.replace('\n', "\r\n").into_bytes(),
        EXAMPLE.replace('\n', "\r").into_bytes(),
        EXAMPLE.replace('\n', "  \n\n\t").into_bytes(),
        EXAMPLE.replace(' ', "\u{a0}").replace('-', "−").into_bytes(),
        format!("Run 7: x^2 + (noise)\nDate: 2020-01-02\n-----\n{EXAMPLE}\u{1a}").into_bytes(),
    ] {
        assert_eq!(
            answer_to(&[&saved]),
            "64*(x + 5/8*y + 9/8*z + 1/2)*(x - 9/8*y - 3/8*z - 1/2)",
            "{}",
            String::from_utf8_lossy(&saved)
        );
    }
    assert!(answer_to(&[b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR"]).starts_with("file is not a text file"));
}

#[test]
fn a_whole_problem_may_be_an_equation_or_a_transcript() {
    for text in [
        "4x^2 - 1 ≈ 4(x - 0.5)(x + 0.5)",
        "Test data\n4x^2 - 1\nx - 0.5\nx + 0.5",
        "4x^2 - 1\nroots = 0.5, -0.5",
        "? p = 4*x^2 - 1\n%1 = 4*x^2 - 1\n? polroots(p)\n%2 = [0.5 + 0.E-38*I, -0.5 + 0.E-38*I]~\n? ",
        ">> p = [4 0 -1];\n>> roots(p)\n\nans =\n\n    0.5000\n   -0.5000\n",
        "4 0 -1\n0.5 -0.5",
    ] {
        assert_eq!(answer_to(&[text.as_bytes()]), "4*(x - 1/2)*(x + 1/2)", "{text}");
    }
    assert_eq!(answer_to(&[b"[4 0 -1]", b"(t - 0.5)(t + 0.5)"]), "4*(t - 1/2)*(t + 1/2)");
}

#[test]
fn a_long_row_keeps_every_number() {
    for length in [255, 256, 257, 258, 600] {
        let row = format!("[{}]", "1 -1 ".repeat(length).trim_end());
        assert_eq!(Problem::parse(&row).unwrap().polynomial().terms().count(), 2 * length);
        let odd = format!("[{}-1]", "-1 ".repeat(length));
        assert_eq!(Problem::parse(&odd).unwrap().polynomial().terms().count(), length + 1);
    }
}

#[test]
fn the_polynomial_settles_what_names_mean() {
    assert_eq!(answer_to(&[b"x^2*y^2 - 1", b"xy - 1.0; 1.0xy + 1"]), "(x*y - 1)*(x*y + 1)");
    assert_eq!(answer_to(&[b"xy^2*z^2 - 1", b"xy z - 1.0; xy*z + 1"]), "(xy*z - 1)*(xy*z + 1)");
    assert_eq!(answer_to(&[b"x^4*y^2 - 1", b"x2y-1.0; x2y+1.0"]), "(x^2*y - 1)*(x^2*y + 1)");
    assert_eq!(answer_to(&[b"(2*a + 3*b - 2)*(a - b)", b"a+1.5b-1; a-b"]), "2*(a + 3/2*b - 1)*(a - b)");
    assert_eq!(
        answer_to(&[b"x1^2 - alpha^2", br"(x_{1} - \alpha)(x_1 + 1.0 \alpha)"]),
        "-(alpha - x1)*(alpha + x1)"
    );
}

#[test]
fn options_name_the_variables_and_keep_decimals() {
    let mut options = ReadOptions::default();
    (options.variables, options.exact) = (Some(vec!["rate".into(), "mass".into()]), true);
    let problem = read(&[b"2 mass rate + 0.33333333333"], &options).unwrap();
    assert_eq!(problem.polynomial().to_string(), "2*rate*mass + 33333333333/100000000000");
}

#[test]
fn results_are_read_back() {
    for text in [EXAMPLE, "2*rate^2 + 2; rate^2 + 1.0", "1*rate + 1; rate + 1.0", "(x - 1)^2 * x; x - 1.0; x"]
    {
        let (problem, result) = (Problem::parse(text).unwrap(), recovered(text));
        for format in [Format::Text, Format::Latex]
            .into_iter()
            .filter(|&format| format == Format::Text || !text.contains("rate"))
        {
            assert_eq!(
                Problem::parse(&result.report(format.into())).unwrap().polynomial(),
                problem.polynomial(),
                "{text}"
            );
        }
        let polynomial = format!("1*({})", problem.polynomial());
        assert_eq!(
            answer_to(&[polynomial.as_bytes(), result.report(Format::Json.into()).as_bytes()]),
            answer(&result)
        );
    }
}

#[test]
fn an_echo_at_the_start_of_a_second_file_is_no_factor() {
    for output in ["x^2 - 5*x + 6\n[x = 2.0, x = 3.0]", "Coefficients: [1, -5, 6]\nRoots: [3. 2.]"] {
        let problem = read(&[b"x^2 - 5x + 6", output.as_bytes()], &ReadOptions::default()).unwrap();
        assert!(check(&problem, &CheckOptions::default()).unwrap().is_valid(), "{output}");
    }
}

#[test]
fn the_header_of_a_frame_with_one_column_is_no_value() {
    let frame = "          0\n0  0.333333\n1 -0.285714\n";
    assert_eq!(Source::value_length(frame.as_bytes(), true), Some(frame.len()));
}

/// In quadratic time, each of these would take several times as long as the timeout.
#[test]
fn a_long_malformed_line_is_refused_in_linear_time() {
    let options = ReadOptions::default().with_timeout(std::time::Duration::from_secs(30));
    for (piece, count) in
        [("1//3*x + ", 30_000), ("1 // 3*x + ", 30_000), ("•", 200_000), ("&", 300_000), ("i", 200_000)]
    {
        let text = format!("{}{}@\n-3", if piece == "i" { "1" } else { "" }, piece.repeat(count));
        let error = read(&[text.as_bytes()], &options).unwrap_err();
        assert_ne!(error.kind(), exactify::ErrorKind::Timeout, "{piece}");
    }
}

#[test]
fn a_solver_inside_another_call_still_tells_the_order() {
    for call in ["format(polyroot(p))", "cat(polyroot(p), sep=\"\\n\")"] {
        let script = format!("p <- c(2, -3, 1)\n{call}");
        let problem = read(&[script.as_bytes(), b"[1] 1+0i 2-0i"], &ReadOptions::default());
        let text = problem.map(|problem| problem.polynomial().to_string());
        assert!(text.as_ref().is_ok_and(|text| text == "x^2 - 3*x + 2"), "{call}: {text:?}");
    }
}

#[test]
fn the_output_of_a_solver_is_never_its_polynomial() {
    let files: [&[u8]; 2] =
        [b"p: x^3 - 6*x$\nprint(allroots(diff(p, x)))$", b"[x = 1.414213562373095, x = - 1.414213562373095]"];
    assert!(read(&files, &ReadOptions::default()).unwrap_err().message().contains("no polynomial"));
}
