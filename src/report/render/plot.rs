//! A small SVG plot. Coordinates are in data units; colours are classes of the page.

use super::mathml::escaped;

const WIDTH: f64 = 440.0;
const LEFT: f64 = 72.0;
const RIGHT: f64 = WIDTH - 14.0;
const TOP: f64 = 10.0;
/// Below the plot area: tick labels and the title of the axis.
const FOOT: f64 = 44.0;
pub(crate) const AREA_WIDTH: f64 = RIGHT - LEFT;
pub(crate) const LONGEST_LABEL: usize = 13;

pub(crate) type Point = (f64, f64);

#[derive(Clone, Copy)]
pub(crate) enum Shape {
    Dot,
    Ring,
    Diamond,
    Square,
    Cross,
    Plus,
}

impl Shape {
    pub(crate) fn symbol(self) -> char {
        match self {
            Self::Dot => '●',
            Self::Ring => '○',
            Self::Diamond => '◆',
            Self::Square => '■',
            Self::Cross => '×',
            Self::Plus => '+',
        }
    }
}

pub(crate) struct Plot {
    x: (f64, f64),
    y: (f64, f64),
    bottom: f64,
    body: String,
}

/// The least and the greatest of the finite `values`.
pub(crate) fn extent(values: impl IntoIterator<Item = f64>) -> (f64, f64) {
    let (low, high) = values
        .into_iter()
        .filter(|value| value.is_finite())
        .fold((f64::MAX, f64::MIN), |(low, high), value| (low.min(value), high.max(value)));
    if low <= high { (low, high) } else { (0.0, 0.0) }
}

/// At most `count + 1` round values between the ends, at least `least_step` apart.
pub(crate) fn ticks((low, high): (f64, f64), count: f64, least_step: f64) -> impl Iterator<Item = f64> {
    let rough = ((high - low) / count).max(least_step);
    let power = 10f64.powf(rough.log10().floor());
    let step = [1.0, 2.0, 5.0, 10.0]
        .into_iter()
        .map(|multiple| multiple * power)
        .find(|step| *step >= rough)
        .unwrap_or(rough);
    (0..=count as i32 + 1)
        .map(move |index| ((low / step).ceil() + f64::from(index)) * step + 0.0)
        .filter(move |tick| *tick <= high)
}

/// The markup for ten to a whole `power`.
pub(crate) fn power_of_ten(power: f64) -> String {
    match power as i64 {
        0 => "1".into(),
        1 => "10".into(),
        power => format!(
            "10<tspan dy=\"-5\" font-size=\"10\">{}</tspan>",
            power.to_string().replace('-', "\u{2212}")
        ),
    }
}

impl Plot {
    pub(crate) fn new(x: (f64, f64), y: (f64, f64), height: f64) -> Self {
        Self { x, y, bottom: TOP + height, body: String::new() }
    }

    fn pixel(&self, (x, y): Point) -> Point {
        let share = |value: f64, (low, high): (f64, f64)| ((value - low) / (high - low)).clamp(0.0, 1.0);
        (LEFT + share(x, self.x) * AREA_WIDTH, self.bottom - share(y, self.y) * (self.bottom - TOP))
    }

    /// A grid line with a label that is markup.
    pub(crate) fn x_tick(&mut self, x: f64, markup: &str) {
        let (x, bottom) = (self.pixel((x, 0.0)).0, self.bottom);
        self.body += &format!(
            "<path class=\"grid\" d=\"M{x:.1} {TOP}V{bottom}\"/><text x=\"{x:.1}\" y=\"{}\" text-anchor=\"middle\">{markup}</text>\n",
            bottom + 19.0
        );
    }

    pub(crate) fn y_tick(&mut self, y: f64, markup: &str) {
        let y = self.pixel((0.0, y)).1;
        self.body += &format!(
            "<path class=\"grid\" d=\"M{LEFT} {y:.1}H{RIGHT}\"/><text x=\"{}\" y=\"{:.1}\" text-anchor=\"end\">{markup}</text>\n",
            LEFT - 5.0,
            y + 4.0
        );
    }

    pub(crate) fn line(&mut self, class: &str, points: impl IntoIterator<Item = Point>) {
        let points: Vec<String> = points
            .into_iter()
            .map(|point| self.pixel(point))
            .map(|(x, y)| format!("{x:.1},{y:.1}"))
            .collect();
        self.body += &format!("<polyline class=\"stroke {class}\" points=\"{}\"/>\n", points.join(" "));
    }

    /// The full height between two values of x.
    pub(crate) fn band(&mut self, class: &str, from: f64, to: f64) {
        let (from, to) = (self.pixel((from, 0.0)).0, self.pixel((to, 0.0)).0);
        self.body += &format!(
            "<rect class=\"band {class}\" x=\"{from:.1}\" y=\"{TOP}\" width=\"{:.1}\" height=\"{}\"/>\n",
            to - from,
            self.bottom - TOP
        );
    }

    pub(crate) fn mark(&mut self, class: &str, shape: Shape, point: Point) {
        let (x, y) = self.pixel(point);
        self.body += &match shape {
            Shape::Dot => format!("<circle class=\"mark {class}\" cx=\"{x:.1}\" cy=\"{y:.1}\" r=\"3.8\"/>\n"),
            Shape::Ring => {
                format!("<circle class=\"hollow {class}\" cx=\"{x:.1}\" cy=\"{y:.1}\" r=\"3.8\"/>\n")
            }
            Shape::Diamond => {
                format!("<path class=\"mark {class}\" d=\"M{x:.1} {y:.1}m0 -5l5 5l-5 5l-5 -5z\"/>\n")
            }
            Shape::Cross => {
                format!("<path class=\"stroke {class}\" d=\"M{x:.1} {y:.1}m-5 -5l10 10m0 -10l-10 10\"/>\n")
            }
            Shape::Plus => {
                format!("<path class=\"stroke {class}\" d=\"M{x:.1} {y:.1}m-9 0h18m-9 -9v18\"/>\n")
            }
            Shape::Square => {
                format!("<path class=\"mark {class}\" d=\"M{x:.1} {y:.1}m-3.5 -3.5h7v7h-7z\"/>\n")
            }
        };
    }

    /// A box round `point`, with its `name` above.
    pub(crate) fn frame(&mut self, point: Point, name: &str) {
        let (x, y) = self.pixel(point);
        self.body += &format!(
            "<path class=\"stroke faint\" d=\"M{x:.1} {y:.1}m-13 -13h26v26h-26z\"/>\
             <text class=\"label\" x=\"{:.1}\" y=\"{:.1}\" text-anchor=\"end\">{name}</text>\n",
            x - 15.0,
            y - 4.0
        );
    }

    /// Beside `point`, on the side asked for if the text fits there.
    pub(crate) fn label(&mut self, point: Point, text: &str, prefers_left: bool) {
        let ((x, y), width) = (self.pixel(point), 9.0 + 7.5 * text.len() as f64);
        let is_left = if prefers_left { x - width > LEFT - 20.0 } else { x + width > WIDTH };
        let (x, anchor) = if is_left { (x - 9.0, "end") } else { (x + 9.0, "start") };
        self.body += &format!(
            "<text class=\"label\" x=\"{x:.1}\" y=\"{:.1}\" text-anchor=\"{anchor}\">{}</text>\n",
            y + 4.0,
            escaped(text)
        );
    }

    pub(crate) fn finish(self, x_title: &str, y_title: &str) -> String {
        let (height, middle) = (self.bottom + FOOT, (TOP + self.bottom) / 2.0);
        format!(
            "<svg viewBox=\"0 0 {WIDTH} {height}\" role=\"img\" aria-label=\"{y_title} against {x_title}\">\n{}\
             <text x=\"{}\" y=\"{}\" text-anchor=\"middle\">{x_title}</text>\n\
             <text transform=\"translate(11 {middle}) rotate(-90)\" text-anchor=\"middle\">{y_title}</text>\n</svg>\n",
            self.body,
            (LEFT + RIGHT) / 2.0,
            height - 5.0,
        )
    }
}
