//! The pictures of the HTML report.

use super::mathml::{escaped, formula};
use super::plane::{self, Mark};
use super::plot::{LONGEST_LABEL, Plot, Shape, extent, power_of_ten, ticks};
use crate::number::{Fraction, WideFloat};
use crate::report::document::{Figure, shortened};
use crate::solve::trace::{NumberWorking, SweepStop};
use crate::solve::{ExactRoot, Method, PlanePoint, RootAccuracy};

const COLOURS: [&str; 6] = ["c0", "c1", "c2", "c3", "c4", "c5"];
/// In the order of `NumberWorking::radii`.
const RADII: [(&str, &str); 3] = [("c3", "earlier radius"), ("c2", "paper's radius"), ("c1", "limit")];
const EXACT: (&str, Shape) = ("ink", Shape::Plus);
const LEGEND_FACTORS: usize = 12;

pub(crate) fn draw(figure: &Figure) -> String {
    match figure {
        Figure::Convergents(working) => convergents(working),
        Figure::Errors(working) => errors(working),
        Figure::Series { points, titles, caption } => series(points, *titles, caption),
        Figure::Roots { computed, exact, factors, caption } => roots(computed, exact, factors, caption),
        Figure::RootErrors(roots) => root_errors(roots),
        Figure::PolesAndZeros(computed, exact) => poles_and_zeros(computed, exact),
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
        key("c0", '○', "its denominator is above N"),
        key("good", '■', "nearest fraction"),
        key("faint", '◆', "the next fractions on each side"),
    ];
    legend.extend(RADII.map(|(class, name)| key(class, '▌', name)));
    let caption = "The convergents close in on the value from both sides. At most one fraction \
                with a denominator up to N fits inside the limit.";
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

fn in_the_plane(marks: &[Mark], legend: &[String], caption: &str) -> String {
    let (whole, enlargements) = plane::draw(marks);
    let enlarged = enlargements.iter().map(|(svg, caption)| framed(svg, &[], &escaped(caption)));
    framed(&whole, legend, caption) + &String::from_iter(enlarged)
}

fn exact_mark(exact: &ExactRoot) -> Mark<'_> {
    Mark { is_exact: true, label: exact.text.as_deref(), ..Mark::computed(exact.root, EXACT) }
}

/// The roots in the plane, and then their errors, which are mostly too small to see there.
fn root_errors(roots: &[RootAccuracy]) -> String {
    let pair = |root: &RootAccuracy| {
        let [given, truth, _] = root.floats;
        [
            Mark { is_exact: true, ..Mark::computed(truth, ("c0", Shape::Ring)) },
            Mark { partner: Some(truth), ..Mark::computed(given, ("c1", Shape::Cross)) },
        ]
    };
    let legend = [key("c0", '○', "true root"), key("c1", '×', "root as given")];
    let errors: Vec<_> =
        roots.iter().map(|root| (root.from as f64, root.floats[2].log10(), root.multiplicity == 1)).collect();
    let caption = "The error of each root. Hollow marks are multiple roots, and an error of zero is drawn on the bottom edge.";
    let marks = Vec::from_iter(roots.iter().flat_map(pair));
    in_the_plane(&marks, &legend, "Each root that was given, joined to the nearest true one.")
        + &series(&errors, ["input", "error"], caption)
}

fn poles_and_zeros(points: &[PlanePoint], exact: &[ExactRoot]) -> String {
    let look = |is_pole, cancels| {
        (if cancels { "c1" } else { "c0" }, if is_pole { Shape::Cross } else { Shape::Ring })
    };
    let computed = points.iter().map(|point| Mark::computed(point.root, look(point.is_pole, point.cancels)));
    let kinds = [
        (false, false, "zero"),
        (true, false, "pole"),
        (false, true, "zero that cancels"),
        (true, true, "pole that cancels"),
    ];
    let present =
        kinds.iter().filter(|kind| points.iter().any(|own| (own.is_pole, own.cancels) == (kind.0, kind.1)));
    let mut legend = Vec::from_iter(present.map(|&(is_pole, cancels, name)| {
        let (class, shape) = look(is_pole, cancels);
        key(class, shape.symbol(), name)
    }));
    legend.extend(exact.first().map(|_| key(EXACT.0, EXACT.1.symbol(), "exact place")));
    let marks = Vec::from_iter(computed.chain(exact.iter().map(exact_mark)));
    in_the_plane(&marks, &legend, "The poles and the zeros, computed from the quotient as typed.")
}

fn roots(
    roots: &[(WideFloat, Option<usize>)],
    exact: &[ExactRoot],
    factors: &[String],
    caption: &str,
) -> String {
    let look = |factor: Option<usize>| match factor {
        Some(index) => (
            COLOURS[index % COLOURS.len()],
            [Shape::Dot, Shape::Diamond, Shape::Square][(index + index / COLOURS.len()) % 3],
        ),
        None => ("faint", Shape::Ring),
    };
    let owners =
        (0..factors.len()).map(Some).chain([None]).filter(|owner| roots.iter().any(|root| root.1 == *owner));
    let entry = |owner: Option<usize>| {
        key(
            look(owner).0,
            look(owner).1.symbol(),
            &owner.map_or("near no factor".into(), |index| formula(&shortened(&factors[index], 44), false)),
        )
    };
    let mut legend: Vec<_> = owners.take(LEGEND_FACTORS).map(entry).collect();
    legend.extend(exact.first().map(|_| key(EXACT.0, EXACT.1.symbol(), "exact root")));
    let computed = roots.iter().map(|&(root, factor)| Mark::computed(root, look(factor)));
    in_the_plane(&Vec::from_iter(computed.chain(exact.iter().map(exact_mark))), &legend, caption)
}

fn sweep(stops: &[SweepStop]) -> String {
    let look = |method: Option<Method>| {
        method.map_or(("bad", "failed"), |method| (COLOURS[method as usize % COLOURS.len()], method.name()))
    };
    let start = stops.iter().position(|stop| stop.method.is_some()).unwrap_or(0) + 1;
    let cell = |stop: &SweepStop| {
        let current = if stop.digits as usize == start { " current" } else { "" };
        format!("<li class=\"{}{current}\">{}</li>", look(stop.method).0, stop.digits)
    };
    let cells: String = stops.iter().map(cell).collect();
    let panel = |stop: &SweepStop| {
        let (class, name) = look(stop.method);
        let outcome =
            if stop.method.is_some() { "The simplest method that succeeds:" } else { "No method succeeds:" };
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
         <input type=\"range\" autocomplete=\"off\" min=\"1\" max=\"{}\" value=\"{start}\"></label>\n<ol>{cells}</ol>\n<ul class=\"legend\">{legend}</ul>\n{}</figure>\n",
        stops.len(),
        stops.iter().map(panel).collect::<String>(),
    )
}
