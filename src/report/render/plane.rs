//! Points in the complex plane. A crowd that is too small to see is drawn again, enlarged.

use num_complex::Complex64;

use super::plot::{AREA_WIDTH, LONGEST_LABEL, Plot, Point, Shape, extent, ticks};
use crate::number::WideFloat;

/// Marks within so many pixels hide one another.
const CROWD_PIXELS: f64 = 12.0;
/// Doubles that are closer than this, relatively, differ only by their own rounding.
const RESOLUTION: f64 = 1e-14;
const ENLARGED: [&str; 3] = ["A", "B", "C"];
/// Finding crowds is quadratic, and among more marks than this none stands out.
const MOST_MARKS: usize = 2_000;
const MOST_LABELS: usize = 6;

#[derive(Clone, Copy)]
pub(super) struct Mark<'a> {
    pub(super) at: WideFloat,
    pub(super) class: &'static str,
    pub(super) shape: Shape,
    /// Exact points are drawn underneath, and make no crowd by themselves.
    pub(super) is_exact: bool,
    pub(super) label: Option<&'a str>,
    /// The point that a line joins it to.
    pub(super) partner: Option<WideFloat>,
}

impl Mark<'_> {
    pub(super) fn computed(at: WideFloat, (class, shape): (&'static str, Shape)) -> Self {
        Self { at, class, shape, is_exact: false, label: None, partner: None }
    }
}

fn place(value: WideFloat) -> Complex64 {
    let z = value.to_complex();
    Complex64::new(z.re.clamp(-1e150, 1e150), z.im.clamp(-1e150, 1e150))
}

/// A short formula in the signs that a picture has room for.
fn signs(formula: &str) -> String {
    let mut parts = formula.split("sqrt(");
    let first = parts.next().unwrap_or_default().to_string();
    let root = |rest: &str| match rest.split_once(')').filter(|(inside, _)| inside.parse::<u64>().is_ok()) {
        Some((inside, after)) => format!("√{inside}{after}"),
        None => format!("√({rest}"),
    };
    parts
        .fold(first, |all, rest| all + &root(rest))
        .replace('-', "\u{2212}")
        .replace("*I", " I")
        .replace('*', "·")
        .replace('i', " I")
}

/// The whole picture, and each enlargement with its caption.
pub(super) fn draw(marks: &[Mark]) -> (String, Vec<(String, String)>) {
    // Points that coincide get a window in step with their size.
    let least = marks.iter().map(|mark| place(mark.at).norm()).fold(1e-150, f64::max) * 1e-5;
    let (mut whole, per_pixel) = window(marks, Complex64::ZERO, least, 290.0);
    let mut enlargements = Vec::new();
    for (crowd, name) in crowds(marks, per_pixel).iter().zip(ENLARGED) {
        let exact = crowd.iter().filter(|mark| mark.is_exact).max_by_key(|mark| mark.label.is_some());
        let mean = || crowd.iter().map(|mark| place(mark.at)).sum::<Complex64>() / crowd.len() as f64;
        let centre = exact.map_or_else(mean, |mark| place(mark.at));
        let (plot, own) = window(crowd, centre, 1e-300, 170.0);
        whole.frame((centre.re, centre.im), name);
        let decimal = || WideFloat::from(centre).to_text().trim_matches(['(', ')']).to_string();
        let origin = exact.and_then(|mark| mark.label).filter(|text| text.len() <= 3 * LONGEST_LABEL);
        let times = match per_pixel / own {
            times @ ..1e6 => format!("{:.0}", format!("{times:.1e}").parse().unwrap_or(times)),
            times => format!("{times:.0e}"),
        };
        let caption = format!(
            "Box {name}, enlarged about {times} times. The axes measure from {}.",
            signs(&origin.map_or_else(decimal, Into::into))
        );
        enlargements.push((plot.finish("real offset", "imaginary offset"), caption));
    }
    (whole.finish("real part", "imaginary part"), enlargements)
}

/// The groups of marks that lie on one spot and apart from all others, with two computed points that differ.
/// The largest come first.
fn crowds<'a>(marks: &[Mark<'a>], per_pixel: f64) -> Vec<Vec<Mark<'a>>> {
    let (mut crowds, mut is_taken) = (Vec::new(), vec![marks.len() > MOST_MARKS; marks.len()]);
    let places = Vec::from_iter(marks.iter().map(|mark| place(mark.at)));
    for seed in 0..marks.len() {
        if is_taken[seed] {
            continue;
        }
        let pixels = |index: usize| (places[index] - places[seed]).norm() / per_pixel;
        let mut near = Vec::from_iter((0..marks.len()).filter(|&index| pixels(index) < 2.0 * CROWD_PIXELS));
        near.sort_by(|&a, &b| pixels(a).total_cmp(&pixels(b)));
        // The crowd ends where the next mark is twice as far.
        let mut beyond = 2.0 * CROWD_PIXELS;
        while let Some(last) = near.pop_if(|last| 2.0 * pixels(*last) > beyond) {
            beyond = pixels(last);
        }
        let mut computed = near.iter().filter(|&&index| !marks[index].is_exact).map(|&index| places[index]);
        let is_apart = |a: Complex64, b: Complex64| (a - b).norm() > RESOLUTION * a.norm();
        let differ = computed.next().is_some_and(|first| computed.any(|other| is_apart(first, other)));
        if differ && !near.iter().any(|&index| is_taken[index]) {
            near.iter().for_each(|&index| is_taken[index] = true);
            crowds.push(Vec::from_iter(near.iter().map(|&index| marks[index])));
        }
    }
    crowds.sort_by_key(|crowd| std::cmp::Reverse(crowd.len()));
    crowds
}

/// The `marks` as seen from `origin`, and the length of a pixel, which is the same on both axes.
fn window(marks: &[Mark], origin: Complex64, least_per_pixel: f64, most_height: f64) -> (Plot, f64) {
    const LEAST_HEIGHT: f64 = 110.0;
    let point = |at: WideFloat| -> Point { (place(at).re - origin.re, place(at).im - origin.im) };
    let (real, imaginary) = (
        extent(marks.iter().map(|mark| point(mark.at).0)),
        extent(marks.iter().map(|mark| point(mark.at).1)),
    );
    let (width, depth) = (real.1 - real.0, imaginary.1 - imaginary.0);
    let per_pixel = 1.2 * (width / AREA_WIDTH).max(depth / most_height).max(least_per_pixel);
    // Points near the real axis need little height.
    let height = (1.5 * depth / per_pixel).clamp(LEAST_HEIGHT, most_height).round();
    let around = |(low, high): (f64, f64), pixels: f64| {
        ((low + high - per_pixel * pixels) / 2.0, (low + high + per_pixel * pixels) / 2.0)
    };
    let (x, y) = (around(real, AREA_WIDTH), around(imaginary, height));
    let mut plot = Plot::new(x, y, height);
    let label = |value: f64| WideFloat::from(value).to_decimal(5).replace('-', "\u{2212}");
    // The label of a tick at the very end would be cut off.
    ticks((x.0, x.1 - 12.0 * per_pixel), 6.0, 0.0).for_each(|value| plot.x_tick(value, &label(value)));
    ticks(y, (height / 48.0).ceil(), 0.0).for_each(|value| plot.y_tick(value, &label(value)));
    for mark in marks.iter().filter(|mark| mark.is_exact).chain(marks.iter().filter(|mark| !mark.is_exact)) {
        mark.partner.iter().for_each(|&partner| plot.line("faint", [mark.at, partner].map(point)));
        plot.mark(mark.class, mark.shape, point(mark.at));
    }
    let mut labelled: Vec<Point> = Vec::new();
    for (at, text) in marks.iter().filter_map(|mark| Some((point(mark.at), mark.label?))) {
        let is_clear = |other: &Point| {
            (at.0 - other.0).abs() > 70.0 * per_pixel || (at.1 - other.1).abs() > 16.0 * per_pixel
        };
        if text.len() <= LONGEST_LABEL && labelled.len() < MOST_LABELS && labelled.iter().all(is_clear) {
            plot.label((at.0, at.1 - 22.0 * per_pixel), &signs(text), false);
            labelled.push(at);
        }
    }
    (plot, per_pixel)
}
