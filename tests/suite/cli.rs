use std::io::{BufRead, BufReader, Write};
use std::process::{Child, Command, Stdio};

fn start(arguments: &[&str]) -> Child {
    let mut command = Command::new(env!("CARGO_BIN_EXE_exactify"));
    command
        .args(arguments)
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap()
}

/// The exit code, standard output and standard error.
pub(crate) fn run(arguments: &[&str], input: impl Into<Vec<u8>>) -> (i32, String, String) {
    let (mut child, input) = (start(arguments), input.into());
    let mut stdin = child.stdin.take().unwrap();
    std::thread::spawn(move || stdin.write_all(&input));
    let output = child.wait_with_output().unwrap();
    let text = |bytes| String::from_utf8(bytes).unwrap();
    (output.status.code().unwrap(), text(output.stdout), text(output.stderr))
}

fn statuses(output: &str) -> Vec<String> {
    output
        .lines()
        .map(|line| {
            serde_json::from_str::<serde_json::Value>(line).unwrap()["status"].as_str().unwrap().into()
        })
        .collect()
}

#[test]
fn the_answer_alone_goes_to_standard_output() {
    let (code, out, err) =
        run(&["recover", "--poly", "-4x^2+1", "--factor", "-x+0.5", "--factor", "x+0.5"], "");
    assert_eq!((code, &*out), (0, "-4*(x - 1/2)*(x + 1/2)\n"));
    assert!(err.starts_with("verified"));
    assert_eq!(run(&["recover", "--poly", "4x^2-1"], "[0.5 -0.5]").1, "4*(x - 1/2)*(x + 1/2)\n");
}

#[test]
fn a_negative_answer_exits_with_one() {
    let (code, out, err) = run(&["recover"], "x^2 - 2; x - 7.0; x + 9.0");
    assert!(code == 1 && out.is_empty() && err.starts_with("failed") && err.contains("help:"), "{err}");
    assert_eq!(run(&["check"], "x^2 - 1; x - 1.0").0, 1);
    assert_eq!(run(&["factor", "--timeout", "0", "x^99 - 1"], "").0, 1);
    assert_eq!(run(&["rationalize", "-N", "9", "--error", "1e-9", "3.14159"], "").0, 1);
}

#[test]
fn values_may_start_with_a_minus_and_options_may_follow() {
    assert_eq!(
        run(&["rationalize", "-0.625", "-.5", "-N", "8", "-x/3.0001", "-N^2"], "").1,
        "-5/8\n-1/2\n-1/3*x\n-N^2\n"
    );
    assert_eq!(run(&["rationalize", "-N8", "0.62"], "").1, "5/8\n");
    assert_eq!(run(&["factor", "-x^2+1", "--vars", "x"], "").1, "-(x + 1)*(x - 1)\n");
}

#[test]
fn refusals_exit_with_two_and_name_the_cause() {
    let cases: [(&[&str], &str); 12] = [
        (&["recover", "no-such-file.txt"], ""),
        (&["recover", "x^2-1"], ""),
        (&["recover"], "p = x^2 - 1"),
        (&["recover", "--batch", "--format", "html"], ""),
        (&["factor"], "x^2 - 1\nx^2 - 4"),
        (&["factor", "--batch", "x"], ""),
        (&["check", "--tolerance", "-1"], ""),
        (&["rationalize", "-N", "0", "1"], ""),
        (&["rationalize", "--error", "-1", "1"], ""),
        (&["rationalize", "--method", "convergent", "1"], ""),
        (&["rationalize"], "0.5\n\n# a comment\n0,25\n"),
        (&["rationalize"], "\n"),
    ];
    let message = |(arguments, input): (&[&str], &str)| {
        let (code, _, err) = run(arguments, input);
        assert_eq!(code, 2, "{arguments:?}");
        format!("$ exactify {}\n{}\n", arguments.join(" "), err.split("\n\n").next().unwrap().trim_end())
    };
    insta::assert_snapshot!(cases.map(message).join("\n"));
}

#[test]
fn a_batch_keeps_its_order_and_goes_on_after_a_bad_line() {
    let line = |n: usize| match n % 1000 {
        500 => "{\"polynomial\": \n".to_string(),
        700 => "{\"polynomial\": \"x^2 - 2\", \"roots\": [9.0]}\r\n".to_string(),
        _ => {
            format!("{{\"polynomial\": \"x^2 - {}\", \"factors\": [\"x - {n}.0\", \"x + {n}.0\"]}}\n", n * n)
        }
    };
    let (code, out, _) = run(&["recover", "--batch"], (1..=6000).map(line).collect::<String>());
    assert_eq!((code, out.lines().count()), (2, 6000));
    for (line, n) in out.lines().zip(1..) {
        let expected = match n % 1000 {
            500 => format!("\"line\":{n},"),
            700 => "\"status\":\"failed\"".into(),
            _ => format!("\"factor\":\"x - {n}\""),
        };
        assert!(line.contains(&expected), "{line}");
    }
}

#[test]
fn every_command_takes_a_batch() {
    let problems = "{\"polynomial\": \"x^2 - 1\", \"roots\": [1.0, -1.0]}\n{\"polynomial\": \"x^2 - 1\", \"roots\": [1.0]}";
    let (code, out, _) = run(&["check", "--batch"], problems);
    assert_eq!((code, statuses(&out)), (1, vec!["valid".to_string(), "invalid".into()]));
    assert_eq!(
        run(&["factor", "--batch", "--format", "text"], "x^2 - 1\n\"x^2\"\n").1,
        "(x + 1)*(x - 1)\nx^2\n"
    );
    assert_eq!(
        statuses(&run(&["rationalize", "--batch"], "0.333\n\"0.5x\"\n(\n").1),
        ["guess", "exact", "error"]
    );
}

#[test]
fn a_stream_answers_before_its_input_ends() {
    let mut child = start(&["rationalize", "-N", "9"]);
    let (mut stdin, mut stdout) = (child.stdin.take().unwrap(), BufReader::new(child.stdout.take().unwrap()));
    stdin.write_all(b"0.3333\n").unwrap();
    let mut line = String::new();
    stdout.read_line(&mut line).unwrap();
    assert_eq!(line, "1/3\n");

    // The reader now leaves, and the rest has nowhere to go.
    drop(stdout);
    stdin.write_all(b"0.5\n").unwrap();
    drop(stdin);
    assert_eq!(child.wait().unwrap().code(), Some(0));
}

#[test]
fn a_stream_may_be_utf16_and_have_raised_exponents() {
    let utf16: Vec<u8> = "\u{feff}ans =\r\n0.25\r\n   2\r\n1 x - 2.25\r\n   3\r\n"
        .encode_utf16()
        .flat_map(u16::to_le_bytes)
        .collect();
    assert_eq!(run(&["rationalize"], utf16).1, "1/4\nx^2 - 9/4\n3\n");
}

#[test]
fn completions_and_the_manual_cover_the_options() {
    assert!(run(&["completions", "bash"], "").1.contains("--max-denominator"));
    let manual = run(&["man"], "").1;
    assert!(
        manual.contains(".TH exactify")
            && manual.contains(r"\-\-tolerance")
            && manual.contains(r"\-\-timeout")
    );
}

#[test]
fn a_timeout_also_ends_what_the_library_cannot_interrupt() {
    let (code, output, errors) = run(&["cancel", "--timeout", "0.1", "(x^100000 - 2^100000)/(x - 2)"], "");
    assert!(code == 2 && output.is_empty() && errors.contains("the time ran out"), "{errors}");
}

#[test]
#[cfg(target_os = "linux")]
fn help_that_cannot_be_written_is_an_error() {
    let full = std::fs::OpenOptions::new().write(true).open("/dev/full").unwrap();
    let output = Command::new(env!("CARGO_BIN_EXE_exactify")).arg("--help").stdout(full).output().unwrap();
    assert!(output.status.code() == Some(2) && output.stderr.starts_with(b"error: cannot write"));
}

#[test]
fn an_option_that_changes_nothing_gets_a_note() {
    for (arguments, idle) in [
        ("rationalize 0.5", "--integer"),
        ("identify 0.5", "--integer"),
        ("rationalize --error 0.01 0.333", "--exact"),
        ("recover --inexact --poly x^2-1.0 --factor x^2-1.0", "--complete"),
        ("factor --approx 9x^2-y^2", "--integer"),
        ("factor --format latex 9x^2-y^2", "--approx"),
    ] {
        let without = run(&Vec::from_iter(arguments.split(' ')), "");
        let (code, out, err) = run(&Vec::from_iter(arguments.split(' ').chain([idle])), "");
        assert_eq!((code, out), (0, without.1));
        assert!(
            err.starts_with(&format!("note: `{idle}` has no effect")) && !without.2.contains("no effect"),
            "{err}"
        );
    }
}
