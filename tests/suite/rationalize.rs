use exactify::{BigInt, BigRational, Certainty, Format, RationalizeOptions, Report, Strategy, rationalize};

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

#[test]
fn each_decimal_of_an_expression_is_replaced_where_it_stands() {
    let replaced = |text: &str| rationalize(text, &RationalizeOptions::default()).map(|own| own.expression());
    for (text, exact) in [
        ("0.375*log(cos(0.333333333333333*x))", "3/8*log(cos(1/3*x))"),
        ("Piecewise((0.25*t, t < 0.333333), (0.75, True))", "Piecewise((1/4*t, t < 1/3), (3/4, True))"),
        ("x/0.25 + x**-0.5 + 0.5^x + 2.0x", "x/(1/4) + x**-(1/2) + (1/2)^x + 2x"),
        ("Sin[0.333333 x] + 2. Exp[t]", "Sin[(1/3) x] + 2 Exp[t]"),
        ("1.5d0*f(0.25) # 0.1", "3/2*f(1/4) # 0.1"),
        ("sqrt(0.333333333333333)*x", "sqrt(1/3)*x"),
        ("exp(-1.5d-3*t)", "exp(-3/2000*t)"),
        ("sin(1.5d-3)/d", "sin((3/2)d-3)/d"),
        ("sin(x)/0.25j + 2.0i", "sin(x)/(1/4*1j) + 2i"),
        ("0.5_dp*sin(0.333...) (* 0.1 *)", "1/2*sin(1/3) (* 0.1 *)"),
        ("u(t - 0.5)", "u(t - 1/2)"),
        ("2.^x + int(x, x = 0..1.5)", "2.^x + int(x, x = 0..(3/2))"),
        ("[0.5*x, 3.14159 ± 0.01]", "[1/2*x, 22/7]"),
    ] {
        assert_eq!(replaced(text).unwrap().as_deref(), Some(exact), "{text}");
    }
    assert_eq!(replaced("0.5*s(s + 1)").unwrap(), None);
    for text in [
        "0.5*sin(x) +",
        "sin(0.5",
        "sin(0.1(6))",
        "0x1.8p1",
        "Polynomial([4., 8.], domain=[0., 4.], window=[-1., 1.])",
        "1,5*sin(x)",
        "1.2.3*sin(x)",
        "sin(nan*0.5)",
        "the answer is x",
        "[[0.5, 1], [2]]",
    ] {
        assert!(replaced(text).is_err(), "{text}");
    }
    let bounded =
        rationalize("exp(3.14159)", &RationalizeOptions::default().with_max_denominator(10)).unwrap();
    assert!(
        bounded
            .report(Format::Json.into())
            .contains(r#""numbers":[{"status":"unique","input":"3.14159","exact":"22/7"}]"#)
    );
}

#[test]
fn a_vector_gives_its_ratios() {
    let ratios = |text: &str| rationalize(text, &RationalizeOptions::default().with_ratio(true));
    for (text, exact, certainty) in [
        ("[-0.9701425001453319, 0.24253562503633297]", "[-4, 1]", Certainty::Guess),
        ("[0.3511, 0.9363, 0]", "[3, 8, 0]", Certainty::Guess),
        ("[[1.0], [2.2e-16], [0.49999999999999994]]", "[[2], [0], [1]]", Certainty::Guess),
        ("[0.40824829046, 0.81649658101, 0.40824829039]", "[1, 2, 1]", Certainty::Guess),
        ("[12.5000, 1.0000, 12.0000]", "[25, 2, 24]", Certainty::Exact),
        ("[1/2, 1/3]", "[3, 2]", Certainty::Exact),
        ("[0.5772156649015329, 0.9159655941772190]", "none", Certainty::None),
        ("[1.0, 0.5, 1.234567890123e-7]", "none", Certainty::None),
    ] {
        let result = ratios(text).unwrap();
        assert_eq!(
            (result.report(Format::Text.into()).trim(), result.certainty()),
            (exact, certainty),
            "{text}"
        );
    }
    let rough = rationalize("[1, 1.33, 2.01]", &options(None, Some((2, 100))).with_ratio(true)).unwrap();
    assert_eq!(
        (&*rough.report(Format::Text.into()), rough.certainty()),
        ("[3, 4, 6]\n", Certainty::Simplest)
    );
    for text in ["[0, 0.0]", "0.5", "x + 0.5", "[1j, 2]", "sin(0.5)"] {
        assert!(ratios(text).is_err(), "{text}");
    }
}

#[test]
fn random_vectors_seldom_have_ratios() {
    let (mut rng, options) = (fastrand::Rng::with_seed(3), RationalizeOptions::default().with_ratio(true));
    let mut is_guessed = |length: usize| {
        let numbers = Vec::from_iter((0..length).map(|_| format!("{:.7}", rng.f64() - 0.5)));
        rationalize(&*format!("[{}]", numbers.join(", ")), &options).unwrap().certainty() == Certainty::Guess
    };
    assert!((0..400).filter(|round| is_guessed(2 + round % 4)).count() <= 1);
}

#[test]
fn a_list_shares_its_denominator_and_loses_its_dust() {
    let guessed = |text: &str| rationalize(text, &RationalizeOptions::default()).unwrap();
    let joint = guessed("[0.12738, 0.54062, 0.30191, 0.77131]");
    assert_eq!(joint.report(Format::Text.into()), "[127/997, 539/997, 301/997, 769/997]\n");
    assert!(joint.chance().unwrap() < 1e-3);
    assert_eq!(guessed("[0.5, 3.11164266e-19]").report(Format::Text.into()), "[1/2, 0]\n");
    assert_eq!(
        guessed("[25.000000000011482, -300.00000000027103]").report(Format::Text.into()),
        "[25, -300]\n"
    );
    let trimmed = guessed("[2.84627525, -10.75757576, 0.27840909, -0.2735313]");
    assert_eq!(trimmed.list().unwrap()[3].to_string(), "-2735313/10000000");
    assert_eq!(guessed(r"\left[\begin{matrix}0.5 & 1\\2 & 3\end{matrix}\right]").shape(), [2, 2]);
    assert_eq!(guessed("[1, 1e-20]").certainty(), Certainty::Exact);
}
