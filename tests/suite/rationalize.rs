use exactify::{BigInt, BigRational, Format, RationalizeOptions, Report, Strategy, rationalize};

fn options(bound: Option<u64>, error: Option<(i64, i64)>) -> RationalizeOptions {
    let mut options = RationalizeOptions::default();
    options.max_denominator = bound.map(BigInt::from);
    options.error =
        error.map(|(numerator, denominator)| BigRational::new(numerator.into(), denominator.into()));
    options
}

fn outcome(text: &str, options: &RationalizeOptions) -> String {
    let result = rationalize(text, options).unwrap();
    format!("{} {}", result.certainty().name(), result.report(Format::Text.into()).trim_end())
}

#[test]
fn a_bound_and_an_error_give_each_status() {
    for (text, bound, error, expected) in [
        (".8106421859", Some(170), None, "unique 137/169"),
        ("0.1196013289", Some(7), None, "nearest 1/7"),
        ("-0.2", Some(1), None, "unique 0"),
        ("1619/1810", Some(10), None, "unique 9/10"),
        ("x - 0.3333y + 1e-9", Some(10), None, "unique x - 1/3*y"),
        ("[0.5 -0.3333]", Some(10), None, "unique [1/2, -1/3]"),
        ("3.33333", None, Some((1, 1000)), "simplest 10/3"),
        ("-2.5", None, Some((1, 2)), "simplest -2"),
        ("0.10", None, Some((0, 1)), "simplest 1/10"),
        ("3.1416", Some(10), Some((1, 100)), "unique 22/7"),
        ("3.1416", Some(10), Some((1, 50)), "ambiguous 22/7"),
        ("3.1416", Some(10), Some((1, 1000)), "none none"),
    ] {
        assert_eq!(outcome(text, &options(bound, error)), expected);
    }
}

#[test]
fn algorithm_one_is_not_called_nearest_when_it_is_not() {
    let mut options = options(Some(10), None);
    options.strategy = Strategy::Convergent;
    assert_eq!(outcome("1619/1810", &options), "convergent 8/9");
}

#[test]
fn a_guess_is_labelled_and_anything_else_is_as_typed() {
    for (text, expected) in [
        ("0.333", "guess 1/3"),
        ("0.4423", "guess 23/52"),
        ("0.9999999999999998", "guess 1"),
        ("29.9999999999999", "guess 30"),
        ("0.500000000000008", "guess 1/2"),
        ("0.83333333333333333333333333333333333334", "guess 5/6"),
        ("4.74334912634438e-11", "exact 237167456317219/5000000000000000000000000"),
        ("2.665e-015 s^2 + 1.332e-015 s + 2", "guess 2"),
        ("2.555", "exact 511/200"),
        ("0.14", "exact 7/50"),
        ("0.125", "exact 1/8"),
        ("1e-14", "exact 1/100000000000000"),
        ("1.23e5", "exact 123000"),
        ("3.0000000000000013x + 1.1102230246251565e-16x^2", "guess 3*x"),
        ("1e20x + 0.333333333333333", "guess 100000000000000000000*x + 1/3"),
        ("1e-9*(3.0 + 0.3333x)", "guess 1/3000000000*x + 3/1000000000"),
    ] {
        assert_eq!(outcome(text, &options(None, None)), expected);
    }
}

#[test]
fn a_fraction_of_ten_thousand_digits_is_recovered() {
    let exact = BigRational::new_raw(BigInt::from(3).pow(20_000), BigInt::from(7).pow(11_800));
    let mut options = RationalizeOptions::default();
    options.max_denominator = Some(BigInt::from(10).pow(10_000));
    let text = format!("{}e-20005", exact.numer() * BigInt::from(10).pow(20_005) / exact.denom());
    assert_eq!(rationalize(&*text, &options).unwrap().number().unwrap().into_raw(), exact.into_raw());
}
