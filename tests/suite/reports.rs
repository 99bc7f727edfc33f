use exactify::{
    CheckOptions, FactorOptions, Format, InexactOptions, Problem, RationalizeOptions, RecoverOptions, Report,
    Strategy, Style,
};
use fastrand::Rng;
use serde_json::json;
use unicode_width::UnicodeWidthStr;

use crate::planted::*;

fn explained(problem: &Problem, strategy: Strategy, format: Format) -> String {
    let mut options = RecoverOptions::default();
    (options.explain, options.strategy) = (true, strategy);
    exactify::recover(problem, &options).unwrap().report(format.into())
}

fn story(text: &str) -> String {
    explained(&Problem::parse(text).unwrap(), Strategy::Auto, Format::Text)
}

#[test]
fn example_four_is_explained_step_by_step() {
    insta::assert_snapshot!(story(include_str!("../../fixtures/example4.txt")));
}

#[test]
fn later_rungs_and_failures_are_explained() {
    let refined = story(include_str!("../../fixtures/three-digits.txt"));
    assert!(refined.contains("does not divide L") && refined.contains("relative residual"), "{refined}");
    assert!(story("(x^2 - 2)(x - 1); roots = 1.414, 1.0, -1.414").contains("From inputs 1, 3: x^2 - 2."));
    let failed = explained(
        &Problem::parse("(8x - 5)(8x + 1); x - 0.63; x + 0.125").unwrap(),
        Strategy::Convergent,
        Format::Text,
    );
    assert!(failed.contains("This is where it breaks") && failed.contains("-872/27"), "{failed}");
    let mut options = FactorOptions::default();
    options.explain = true;
    let factored =
        |text| exactify::factor(&Problem::parse(text).unwrap(), &options).report(Format::Text.into());
    assert!(
        factored("9x^2 - y^2").contains("Find approximate factors")
            && factored("x^4 - 1").contains("Search exactly")
    );
}

#[test]
fn the_counterexample_is_explained() {
    let mut options = RationalizeOptions::default();
    (options.explain, options.max_denominator) = (true, Some(10.into()));
    insta::assert_snapshot!(
        exactify::rationalize("1619/1810", &options).unwrap().report(Format::Text.into())
    );
}

#[test]
fn long_input_is_summarized_and_fits_a_terminal() {
    let mut rng = Rng::with_seed(1);
    let factors = [dense(&mut rng, 3, 5, 40), dense(&mut rng, 3, 5, 40)];
    let problem = problem(&product(&factors), &factors.each_ref().map(|factor| rounded(factor, 5)));
    let checked = exactify::check(&problem, &CheckOptions::default()).unwrap().report(Format::Text.into());
    for report in [explained(&problem, Strategy::Auto, Format::Text), checked] {
        assert!(report.lines().count() < 200 && report.lines().all(|line| line.width() <= 80), "{report}");
    }
}

#[test]
fn the_users_text_is_escaped_in_every_format() {
    let problem =
        Problem::parse("<script>alert(1)</script> \"q\" {x}_1 \\input\np = x^2 - 1\ng1 = x - 1.0").unwrap();
    let html = explained(&problem, Strategy::Auto, Format::Html);
    assert!(html.contains("&lt;script&gt;alert(1)") && html.matches("<script").count() == 1);
    let latex = explained(&problem, Strategy::Auto, Format::Latex);
    assert!(latex.contains(r"\{x\}\_1 \textbackslash{}input") && !latex.contains(r"\input"));
    let json: serde_json::Value =
        serde_json::from_str(&explained(&problem, Strategy::Auto, Format::Json)).unwrap();
    assert!(json["notes"][0].as_str().unwrap().contains("\"q\" {x}_1 \\input"));
}

#[test]
fn a_plain_answer_is_the_same_in_integers_latex_and_json() {
    let result = recovered("(8x + 5y)(2x - 1)^2 / 3; x + 0.625y; (x - 0.5)^2");
    let mut integer = Style::default();
    integer.integer = true;
    assert_eq!(result.report(integer), "1/3*(8*x + 5*y)*(2*x - 1)^2\n");
    assert_eq!(
        result.report(Format::Latex.into()),
        "\\[ \\frac{32}{3}\\,\\left(x + \\frac{5}{8}\\,y\\right)\\,\\left(x - \\frac{1}{2}\\right)^{2} \\]\n"
    );
    // More fields may be added, in any order.
    let json: serde_json::Value = serde_json::from_str(&result.report(Format::Json.into())).unwrap();
    let assert_has = |object: &serde_json::Value, fields: serde_json::Value| {
        fields
            .as_object()
            .unwrap()
            .iter()
            .for_each(|(name, value)| assert_eq!(&object[name], value, "{name}"));
    };
    assert_has(
        &json,
        json!({"status": "verified", "variables": ["x", "y"], "constant": "32/3", "bound": "32", "notes": []}),
    );
    let factors = json["factors"].as_array().unwrap();
    assert_eq!(factors.len(), 2);
    for (factor, (text, multiplicity, from)) in factors.iter().zip([("x + 5/8*y", 1, 1), ("x - 1/2", 2, 2)]) {
        assert_has(factor, json!({"factor": text, "multiplicity": multiplicity, "from": [from]}));
        assert_has(factor, json!({"method": "convergent", "irreducible": true}));
    }
}

#[test]
fn no_product_reads_as_a_function_call() {
    for (text, latex) in [
        ("x^2 + x; x; x + 1.0", r"x \cdot (x + 1)"),
        ("x^3 + x^2; x^2; x + 1.0", r"x^{2} \cdot (x + 1)"),
        ("2(x + 1)^2 (x + 2); (x + 1.0)^2; x + 2.0", r"2\,(x + 1)^{2}\,(x + 2)"),
    ] {
        let result = recovered(text);
        let written = result.report(Format::Latex.into()).replace(r"\left", "").replace(r"\right", "");
        assert!(written.contains(latex), "{written}");
        let has_dot = result.report(Format::Html.into()).contains("<mo>·</mo>");
        assert_eq!(has_dot, latex.contains("cdot"), "{text}");
    }
}

#[test]
fn a_page_sets_quotients_and_powers_of_ten_as_mathematics() {
    let quotient = "(s^2 + 4.4428829s + 4.9348022)/(s^2 + 3.2214415s + 2.2214415)";
    let result = cancelled(quotient, &InexactOptions::default().with_explain(true));
    let power = result.backward_error().log10().floor();
    let [html, latex] = [Format::Html, Format::Latex].map(|format| result.report(format.into()));
    assert!(
        latex.contains(r"\frac{s + 2.221441") && latex.contains(&format!(r" \times 10^{{{power}}}$")),
        "{latex}"
    );
    assert!(latex.contains("4.44288"), "the lesson shows its input");
    assert!(html.contains("<mfrac><mrow><mi>s</mi>") && !html.contains(&format!("e{power}")), "{html}");
}

#[test]
fn no_formula_divides_by_zero_at_a_bound_of_one() {
    let lesson = story("x^2 - 3x + 2; x - 1.01; x - 1.99");
    assert!(lesson.contains("error is below 1/4") && !lesson.contains("N - 1"), "{lesson}");
}

#[test]
fn a_shortened_numerator_stays_above_its_bar() {
    let problem = Problem::parse("3x^2 + 10^40*x; x; x + 3.333e39").unwrap();
    assert!(explained(&problem, Strategy::Auto, Format::Latex).contains(r"\frac{100000000...00000}{3}"));
}

#[test]
fn a_lone_imaginary_root_has_a_place_in_the_picture() {
    let page = explained(&Problem::parse("x - 3; x + 0.07*I").unwrap(), Strategy::Auto, Format::Html);
    assert!(page.contains("<circle class=\"hollow faint\"") && !page.contains("NaN"));
}

#[test]
fn colour_appears_only_when_asked() {
    let result = checked("x^2 - 1; x - 1.0");
    let mut style = Style::default();
    assert!(!result.report(style).contains('\x1b'));
    style.color = true;
    let coloured = result.report(style);
    assert!(coloured.starts_with("\x1b[") && coloured.contains("invalid: missing"), "{coloured}");
}

#[test]
fn a_ring_that_is_too_small_to_see_is_enlarged_round_its_exact_root() {
    let page = |text| near(text, &InexactOptions::default().with_explain(true)).report(Format::Html.into());
    let tight = page("x^3 + 1.333333333x^2 - 1.222222222x + 0.2222222222");
    assert!(
        tight.contains("Box A, enlarged") && tight.contains("measure from 1/3") && !tight.contains("Box B")
    );
    let wide = page("x^5 - 1.6667x^4 + 1.1111x^3 - 0.37037x^2 + 0.061728x - 0.0041152");
    assert!(wide.contains("exact root") && !wide.contains("Box A"));
}

#[test]
fn poles_and_zeros_are_given_exactly_where_they_are_known() {
    let rows = |text| {
        let report =
            cancelled(text, &InexactOptions::default().with_explain(true)).report(Format::Text.into());
        let table = report.split_once("exactly at")?.1.split("\n\n").next().unwrap();
        Some(sorted(table.lines().skip(1).map(|row| Vec::from_iter(row.split_whitespace()).join(" "))))
    };
    let expected = [
        "pole -1 + 2*I 1",
        "pole -1 - 2*I 1",
        "pole -1/3 2",
        "zero -1/2*sqrt(2) 1",
        "zero 0 1",
        "zero 1/2*sqrt(2) 1",
        "zero and pole, cancelled -1/3 1",
    ];
    assert_eq!(rows("(s(2s^2 - 1)(3s + 1))/((s^2 + 2s + 5)(3s + 1)^3)").unwrap(), expected);
    assert!(rows("(s^2 + 4.44288s + 4.93480)/(s^2 + 5.36303s + 6.97886)").is_none());
}

#[test]
fn a_ring_belongs_to_the_factor_that_was_found_before_it_was_split() {
    let options = InexactOptions::default().with_over(exactify::Over::Reals).with_explain(true);
    let report = near("x^4 - 4.00000001x^2 + 4.00000001", &options).report(Format::Text.into());
    assert!(report.split_once("mth root of the noise\n").unwrap().1.starts_with("  x^2 - 2 "), "{report}");
}
