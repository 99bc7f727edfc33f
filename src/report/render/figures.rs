//! The pictures of the HTML report.

use super::mathml::{escaped, formula};
use super::plot::{AREA_WIDTH, Plot, Point, Shape, power_of_ten, ticks};
use crate::number::{Fraction, WideFloat};
use crate::report::document::{Figure, shortened};
use crate::solve::trace::{NumberWorking, SweepStop};
use crate::solve::{Method, PlanePoint, RootAccuracy};

const COLOURS: [&str; 6] = ["c0", "c1", "c2", "c3", "c4", "c5"];
/// In the order of `NumberWorking::radii`.
const RADII: [(&str, &str); 3] = [("c3", "earlier radius"), ("c2", "paper's radius"), ("c1", "limit")];
const LONGEST_LABEL: usize = 13;
const LEGEND_FACTORS: usize = 12;

pub(crate) fn draw(figure: &Figure) -> String {
    match figure {
        Figure::Convergents(working) => convergents(working),
        Figure::Errors(working) => errors(working),
        Figure::Series { points, titles, caption } => series(points, *titles, caption),
        Figure::Roots(points, factors, caption) => roots(points, factors, caption),
        Figure::RootErrors(roots) => root_errors(roots),
        Figure::PolesAndZeros(points) => poles_and_zeros(points),
        Figure::Sweep(stops) => sweep(stops),
    }
}

/// A legend entry, whose `markup` is already escaped.
fn key(class: &str, symbol: char, markup: &str) -> String {
    format!("<li><b class=\"{class}\">{symbol}</b>{markup}</li>")
}

fn framed(svg: &str, legend: &[String], caption: &str) -> String {
    format!(
        "<figure>\n{svg}<ul class=\"legend\">{}</ul>\n<figcaption>{caption}</figcaption>\n</figure>\n",
        legend.concat()
    )
}

fn extent(values: impl IntoIterator<Item = f64>) -> (f64, f64) {
    let (low, high) = values
        .into_iter()
        .filter(|value| value.is_finite())
        .fold((f64::MAX, f64::MIN), |(low, high), value| (low.min(value), high.max(value)));
    if low <= high { (low, high) } else { (0.0, 0.0) }
}

fn short(fraction: &Fraction) -> Option<String> {
    (fraction.denominator.bits() < 64)
        .then(|| fraction.to_string())
        .filter(|text| text.len() <= LONGEST_LABEL)
}

fn log_radii(working: &NumberWorking) -> [f64; 3] {
    working.radii.each_ref().map(|(radius, _)| radius.to_float().log10())
}

/// Each side of the value is a logarithmic axis of its own, and they meet in the middle.
fn convergents(working: &NumberWorking) -> String {
    let last_row = [&working.neighbours[0], &working.nearest, &working.neighbours[1]];
    let errors = working.rows.iter().map(|row| row.error).chain(last_row.iter().map(|each| each.1));
    let (low, high) = extent(errors.map(WideFloat::log10).chain(log_radii(working)));
    // Far inside the radii, how far no longer matters.
    let floor = low.max(log_radii(working)[0] - 1.5).floor() - 1.0;
    let away = |log: f64| (log - floor).max(0.0);
    let across = |error: WideFloat| away(error.log10()) * if error.is_negative() { -1.0 } else { 1.0 };
    let (reach, rows) = (away(high) * 1.25, working.rows.len() as f64);
    let mut plot = Plot::new((-reach, reach), (rows + 2.8, -0.8), 21.0 * (rows + 3.6));
    for power in ticks((floor + 0.3 * reach, floor + reach), 3.0, 1.0) {
        plot.x_tick(away(power), &format!("+{}", power_of_ten(power)));
        plot.x_tick(-away(power), &format!("\u{2212}{}", power_of_ten(power)));
    }
    plot.x_tick(0.0, "value");
    let limit = away(log_radii(working)[2]);
    plot.band("faint", -limit, limit);
    for ((class, _), radius) in RADII.iter().zip(log_radii(working)) {
        [-1.0, 1.0]
            .map(|side| side * away(radius))
            .into_iter()
            .for_each(|x| plot.line(class, [(x, -1.0), (x, rows + 3.0)]));
    }
    plot.line(
        "faint dashed",
        working.rows.iter().zip(0..).map(|(row, at)| (across(row.error), f64::from(at))),
    );
    let mut place = |class, shape, fraction: &Fraction, error: WideFloat, at: f64| {
        plot.mark(class, shape, (across(error), at));
        short(fraction)
            .into_iter()
            .for_each(|text| plot.label((across(error), at), &text, error.is_negative()));
    };
    for (row, at) in working.rows.iter().zip(0..) {
        place(
            "c0",
            if row.convergent.denominator <= working.bound { Shape::Dot } else { Shape::Ring },
            &row.convergent,
            row.error,
            f64::from(at),
        );
    }
    for ((fraction, error), (class, shape, below)) in last_row.into_iter().zip([
        ("faint", Shape::Diamond, 1.9),
        ("good", Shape::Square, 0.7),
        ("faint", Shape::Diamond, 1.9),
    ]) {
        place(class, shape, fraction, *error, rows + below);
    }
    let mut legend = vec![
        key("c0", '●', "convergent"),
        key("c0", '○', "past N"),
        key("good", '■', "nearest fraction"),
        key("faint", '◆', "its Farey neighbours"),
    ];
    legend.extend(RADII.map(|(class, name)| key(class, '▌', name)));
    let caption = "The convergents close in on the value from both sides. At most one fraction \
                under the bound fits inside the limit.";
    framed(
        &plot.finish("fraction \u{2212} value, on a log scale each way", "step, downward"),
        &legend,
        caption,
    )
}

fn errors(working: &NumberWorking) -> String {
    let points: Vec<_> = working
        .rows
        .iter()
        .map(|row| (WideFloat::from(&row.convergent.denominator).log10(), row.error.log10()))
        .collect();
    let bound = WideFloat::from(&working.bound).log10();
    let right = extent(points.iter().map(|point| point.0).chain([bound, 1.0])).1 * 1.06;
    let (low, high) = extent(points.iter().map(|point| point.1).chain(log_radii(working)).chain([0.0]));
    let (x, y) = ((-0.04 * right, right), (low - 0.08 * (high - low) - 0.5, high + 0.3));
    let mut plot = Plot::new(x, y, 230.0);
    ticks(x, 6.0, 1.0).for_each(|power| plot.x_tick(power, &power_of_ten(power)));
    ticks(y, 6.0, 1.0).for_each(|power| plot.y_tick(power, &power_of_ten(power)));
    let end = right.min(-y.0 / 2.0);
    plot.line("faint dashed", [(0.0, 0.0), (end, -2.0 * end)]);
    RADII
        .iter()
        .zip(log_radii(working))
        .for_each(|((class, _), radius)| plot.line(class, [(x.0, radius), (x.1, radius)]));
    plot.line("faint", [(bound, y.0), (bound, y.1)]);
    plot.label((bound, y.1 - 0.05 * (y.1 - y.0)), "N", false);
    plot.line("c0", points.iter().copied());
    for (row, point) in working.rows.iter().zip(points) {
        plot.mark(
            "c0",
            if row.convergent.denominator <= working.bound { Shape::Dot } else { Shape::Ring },
            point,
        );
    }
    let mut legend = vec![key("c0", '●', "convergent"), key("faint", '╲', "dashed: 1/q²")];
    legend.extend(RADII.map(|(class, name)| key(class, '━', name)));
    let caption = "Every convergent is within 1/q² of the value; one far below that line is no \
                accident. An error of zero is drawn on the bottom edge.";
    framed(&plot.finish("denominator q", "error"), &legend, caption)
}

fn series(points: &[(f64, f64, bool)], [across, up]: [&str; 2], caption: &str) -> String {
    let (first, last) = extent(points.iter().map(|point| point.0));
    let (low, high) = extent(points.iter().map(|point| point.1).chain([0.0]));
    let (x, y) = ((first - 0.4, last + 0.4), (low - 0.06 * (high - low) - 0.5, high + 0.3));
    let mut plot = Plot::new(x, y, 190.0);
    ticks(x, 8.0, 1.0).for_each(|step| plot.x_tick(step, &step.to_string()));
    ticks(y, 5.0, 1.0).for_each(|power| plot.y_tick(power, &power_of_ten(power)));
    plot.line("c0", points.iter().map(|&(x, y, _)| (x, y)));
    for &(x, y, is_filled) in points {
        plot.mark("c0", if is_filled { Shape::Dot } else { Shape::Ring }, (x, y));
    }
    framed(&plot.finish(across, up), &[], caption)
}

/// Empty axes that hold all the `roots`, and the place of each.
fn plane(roots: impl Iterator<Item = WideFloat>) -> (Plot, Vec<Point>) {
    const HEIGHTS: [f64; 2] = [110.0, 290.0];
    let points: Vec<_> = roots
        .map(WideFloat::to_complex)
        .map(|z| (z.re.clamp(-1e150, 1e150), z.im.clamp(-1e150, 1e150)))
        .collect();
    let (real, imaginary) =
        (extent(points.iter().map(|point| point.0)), extent(points.iter().map(|point| point.1)));
    // One unit is as long on both axes. Roots that coincide get a window in step with their size.
    let least =
        [real.0, real.1, imaginary.0, imaginary.1].map(f64::abs).into_iter().fold(1e-150, f64::max) * 1e-5;
    let (width, depth) = (real.1 - real.0, imaginary.1 - imaginary.0);
    let per_pixel = 1.15 * (width / AREA_WIDTH).max(depth / HEIGHTS[1]).max(least);
    // Roots near the real axis need little height.
    let height = (1.5 * depth / per_pixel).clamp(HEIGHTS[0], HEIGHTS[1]).round();
    let around = |(low, high): (f64, f64), pixels: f64| {
        ((low + high - per_pixel * pixels) / 2.0, (low + high + per_pixel * pixels) / 2.0)
    };
    let (x, y) = (around(real, AREA_WIDTH), around(imaginary, height));
    let mut plot = Plot::new(x, y, height);
    let label = |value: f64| WideFloat::from(value).to_decimal(5).replace('-', "\u{2212}");
    ticks(x, 6.0, 0.0).for_each(|value| plot.x_tick(value, &label(value)));
    ticks(y, (height / 48.0).ceil(), 0.0).for_each(|value| plot.y_tick(value, &label(value)));
    (plot, points)
}

/// The roots in the plane, and then their errors, which are mostly too small to see there.
fn root_errors(roots: &[RootAccuracy]) -> String {
    let (mut plot, places) = plane(roots.iter().flat_map(|root| [root.floats[0], root.floats[1]]));
    for pair in places.chunks(2) {
        plot.line("faint", pair.iter().copied());
        plot.mark("c0", Shape::Ring, pair[1]);
        plot.mark("c1", Shape::Cross, pair[0]);
    }
    let legend = [key("c0", '○', "true root"), key("c1", '×', "root as given")];
    let errors: Vec<_> =
        roots.iter().map(|root| (root.from as f64, root.floats[2].log10(), root.multiplicity == 1)).collect();
    let caption = "The error of each root. Hollow marks are multiple roots, and an error of zero is drawn on the bottom edge.";
    framed(
        &plot.finish("real part", "imaginary part"),
        &legend,
        "Each root that was given, joined to the nearest true one.",
    ) + &series(&errors, ["input", "error"], caption)
}

fn poles_and_zeros(points: &[PlanePoint]) -> String {
    let (mut plot, places) = plane(points.iter().map(|point| point.root));
    for (point, place) in points.iter().zip(places) {
        plot.mark(
            if point.cancels { "c1" } else { "c0" },
            if point.is_pole { Shape::Cross } else { Shape::Ring },
            place,
        );
    }
    let legend = [
        key("c0", '○', "zero"),
        key("c0", '×', "pole"),
        key("c1", '○', "zero that cancels"),
        key("c1", '×', "pole that cancels"),
    ];
    framed(
        &plot.finish("real part", "imaginary part"),
        &legend,
        "The computed poles and zeros of the quotient as typed.",
    )
}

fn roots(roots: &[(WideFloat, Option<usize>)], factors: &[String], caption: &str) -> String {
    let (mut plot, points) = plane(roots.iter().map(|root| root.0));
    let look = |factor: Option<usize>| match factor {
        Some(index) => (
            COLOURS[index % COLOURS.len()],
            [Shape::Dot, Shape::Diamond, Shape::Square][(index + index / COLOURS.len()) % 3],
        ),
        None => ("faint", Shape::Ring),
    };
    roots
        .iter()
        .zip(points)
        .for_each(|((_, factor), point)| plot.mark(look(*factor).0, look(*factor).1, point));
    let owners =
        (0..factors.len()).map(Some).chain([None]).filter(|owner| roots.iter().any(|root| root.1 == *owner));
    let entry = |owner: Option<usize>| {
        key(
            look(owner).0,
            look(owner).1.symbol(),
            &owner.map_or("near no factor".into(), |index| formula(&shortened(&factors[index], 44), false)),
        )
    };
    let legend: Vec<_> = owners.take(LEGEND_FACTORS).map(entry).collect();
    framed(&plot.finish("real part", "imaginary part"), &legend, caption)
}

fn sweep(stops: &[SweepStop]) -> String {
    let look = |method: Option<Method>| {
        method.map_or(("bad", "failed"), |method| (COLOURS[method as usize % COLOURS.len()], method.name()))
    };
    let cells: String = stops
        .iter()
        .map(|stop| format!("<li class=\"{}\">{}</li>", look(stop.method).0, stop.digits))
        .collect();
    let start = stops.iter().position(|stop| stop.method.is_some()).unwrap_or(0) + 1;
    let panel = |stop: &SweepStop| {
        let (class, name) = look(stop.method);
        let outcome =
            if stop.method.is_some() { "The first rung that succeeds:" } else { "No rung succeeds:" };
        let hidden = if stop.digits as usize == start { "" } else { " hidden" };
        format!(
            "<div class=\"stop\"{hidden}>{outcome} <strong class=\"{class}\">{}</strong><br>{}</div>\n",
            escaped(name),
            formula(&shortened(&stop.sample, 110), false)
        )
    };
    let mut methods: Vec<_> = stops.iter().map(|stop| stop.method).collect();
    methods.sort_by(Ord::cmp);
    methods.dedup();
    let legend: String = methods.into_iter().map(|method| key(look(method).0, '■', look(method).1)).collect();
    format!(
        "<figure class=\"sweep\">\n<label>Digits given: <output>{start}</output>\
         <input type=\"range\" min=\"1\" max=\"{}\" value=\"{start}\"></label>\n<ol>{cells}</ol>\n<ul class=\"legend\">{legend}</ul>\n{}</figure>\n",
        stops.len(),
        stops.iter().map(panel).collect::<String>(),
    )
}
