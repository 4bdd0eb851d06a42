//! From numbers to pixels, and round numbers to mark.

use super::canvas::WIDE_CHARACTER;

/// The share of a range that is left free around the data.
const MARGIN: f64 = 0.06;
/// A logarithmic axis with more decades than this labels only some of them.
const MOST_DECADES: f64 = 8.0;
/// Marks far outside the frame are drawn at this many frames' lengths, to be clipped.
const FAR: f64 = 10.0;

/// One axis of a plot.
#[derive(Clone, Copy, Debug)]
pub struct Scale {
    /// The pixels of the low and the high end.
    pub pixels: [f64; 2],
    /// The values there, or their decimal logarithms.
    ends: [f64; 2],
    logarithmic: bool,
}

impl Scale {
    /// The scale that just holds `values`. A logarithmic one passes over those that are not positive.
    pub fn spanning(values: impl IntoIterator<Item = f64>, logarithmic: bool, pixels: [f64; 2]) -> Self {
        let values = values.into_iter().map(|value| if logarithmic { value.log10() } else { value });
        let widen = |[low, high]: [f64; 2], value: f64| [low.min(value), high.max(value)];
        let [low, high] = values.filter(|value| value.is_finite()).fold([f64::MAX, f64::MIN], widen);
        let ends = match high - low {
            span if !(0.0..f64::MAX).contains(&span) => [0.0, 1.0],
            span if span > 1e-9 * high.abs() && span.is_normal() => [low, high],
            _ if logarithmic => [low - 1.0, high + 1.0],
            _ if !low.is_normal() => [0.0, 1.0],
            _ => [low - 0.1 * low.abs(), high + 0.1 * high.abs()],
        };
        Self { pixels, ends, logarithmic }
    }

    /// The same with room around the values. A linear scale that starts at zero stays there if it is `grounded`.
    pub fn padded(self, grounded: bool) -> Self {
        let [low, high] = self.ends;
        let margin = MARGIN * (high - low);
        let below = if grounded && low == 0.0 && !self.logarithmic { 0.0 } else { margin };
        Self { ends: [low - below, high + margin], ..self }
    }

    pub fn pixel(&self, value: f64) -> f64 {
        let value = if self.logarithmic { value.max(0.0).log10() } else { value };
        let share = ((value - self.ends[0]) / (self.ends[1] - self.ends[0])).clamp(-FAR, FAR);
        self.pixels[0] + share * (self.pixels[1] - self.pixels[0])
    }

    /// The pixel of each tick, with a label for the major ones, which are at least `spacing` pixels apart.
    pub fn ticks(&self, spacing: f64) -> Vec<(f64, Option<String>)> {
        let ticks = if self.logarithmic { self.decades() } else { self.steps(spacing) };
        let ticks = ticks.into_iter().map(|(value, label)| (self.pixel(value), label));
        ticks.filter(|(pixel, _)| (pixel - self.pixels[0]) * (self.pixels[1] - pixel) > -1e-3).collect()
    }

    /// The spacing for [`ticks`](Self::ticks) at which labels side by side leave a gap: the `least`, or more for long ones.
    pub fn spacing_across(&self, least: f64) -> f64 {
        let lengths = self.ticks(least).into_iter().filter_map(|(_, label)| Some(label?.chars().count()));
        least.max(WIDE_CHARACTER * (lengths.max().unwrap_or(0) + 1) as f64)
    }

    /// Labels at the multiples of 1, 2 or 5 times a power of ten.
    fn steps(&self, spacing: f64) -> Vec<(f64, Option<String>)> {
        let [low, high] = self.ends;
        let least = (high - low) * spacing / (self.pixels[1] - self.pixels[0]).abs();
        let power = 10f64.powf(least.log10().floor());
        let mut choices = [(1.0, 5), (2.0, 4), (5.0, 5)].into_iter();
        let (digit, parts) = choices.find(|(digit, _)| digit * power >= least).unwrap_or((10.0, 5));
        let minor = digit * power / parts as f64;
        let tick = |index: i64| {
            let value = index as f64 * minor;
            (value, (index % parts == 0).then(|| spelled(value, digit * power)))
        };
        ((low / minor).floor() as i64..=(high / minor).ceil() as i64).map(tick).collect()
    }

    fn decades(&self) -> Vec<(f64, Option<String>)> {
        let [low, high] = self.ends;
        let stride = ((high - low) / MOST_DECADES).ceil() as i32;
        let labelled: &[i32] = if high - low < 2.0 { &[1, 2, 5] } else { &[1] };
        let tick = |power: i32, digit: i32| {
            let label = (labelled.contains(&digit) && power % stride == 0).then(|| scientific(digit, power));
            (f64::from(digit) * 10f64.powi(power), label)
        };
        let digits = if stride > 1 { 1..2 } else { 1..10 };
        let powers = low.floor() as i32..=high.floor() as i32;
        powers.flat_map(|power| digits.clone().map(move |digit| tick(power, digit))).collect()
    }
}

/// `value` with the digits that tell it from its neighbours a `step` away.
fn spelled(value: f64, step: f64) -> String {
    let power = (step.log10() + 1e-9).floor() as i32;
    let text = if value == 0.0 {
        "0".into()
    } else if !(-4..6).contains(&power) && value.abs() < 100.0 * step {
        format!("{:.0}·10{}", value / 10f64.powi(power), superscript(power))
    } else {
        format!("{value:.*}", (-power).max(0) as usize)
    };
    text.replace('-', "−")
}

fn scientific(digit: i32, power: i32) -> String {
    match (digit, power) {
        (_, -2..=2) => spelled(f64::from(digit) * 10f64.powi(power), 10f64.powi(power)),
        (1, _) => format!("10{}", superscript(power)),
        _ => format!("{digit}·10{}", superscript(power)),
    }
}

fn superscript(power: i32) -> String {
    const DIGITS: [char; 10] = ['⁰', '¹', '²', '³', '⁴', '⁵', '⁶', '⁷', '⁸', '⁹'];
    power.to_string().chars().map(|c| c.to_digit(10).map_or('⁻', |digit| DIGITS[digit as usize])).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn labels(values: [f64; 2], logarithmic: bool) -> String {
        let ticks = Scale::spanning(values, logarithmic, [0.0, 500.0]).ticks(80.0);
        ticks.into_iter().filter_map(|(_, label)| label).collect::<Vec<_>>().join(" ")
    }

    #[test]
    fn labels_are_round_numbers() {
        assert_eq!(labels([-1.0, 1.0], false), "−1.0 −0.5 0 0.5 1.0");
        assert_eq!(labels([0.997, 1.004], false), "0.998 1.000 1.002 1.004");
        assert_eq!(labels([0.0, 5e-7], false), "0 1·10⁻⁷ 2·10⁻⁷ 3·10⁻⁷ 4·10⁻⁷ 5·10⁻⁷");
        assert_eq!(labels([3e-5, 2.0], true), "10⁻⁴ 10⁻³ 0.01 0.1 1");
        assert_eq!(labels([f64::NAN; 2], false), "0 0.2 0.4 0.6 0.8 1.0");
    }
}
