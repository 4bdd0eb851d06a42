//! The values of `--at`.

use crate::{Failure, text};

/// Each takes seconds.
const MOST_POINTS: usize = 1000;
/// The end of a range counts as reached within this share of a step.
const SLACK: f64 = 1e-9;

/// Each value as it would follow `KEY=`. There is at least one.
pub fn parse(arguments: &[String]) -> Result<Vec<String>, Failure> {
    let mut values = Vec::new();
    for argument in arguments {
        let refuse = |problem: &str| Failure::input(format!("--at {argument}"), problem);
        // An array or a quoted text is one value, whatever it holds.
        if argument.starts_with(['[', '"']) {
            values.push(argument.clone());
            continue;
        }
        for item in argument.split(',').map(str::trim) {
            match item.split(':').map(|end| text::number(end.trim())).collect::<Vec<_>>()[..] {
                [_] if item.is_empty() => return Err(refuse("a value is missing")),
                [_] => values.push(item.into()),
                [Some(from), Some(to), Some(step)] if step != 0.0 && (to - from) / step >= 0.0 => {
                    values.extend(range(from, to, step).take(MOST_POINTS + 1));
                }
                _ => {
                    return Err(refuse(
                        "a range is FROM:TO:STEP, with a step that leads from one to the other",
                    ));
                }
            }
            if values.len() > MOST_POINTS {
                return Err(refuse(&format!("this is past the limit of {MOST_POINTS} points")));
            }
        }
    }
    Ok(values)
}

/// The values are rounded well below the step, so that 0.1 + 0.2 is 0.3.
fn range(from: f64, to: f64, step: f64) -> impl Iterator<Item = String> {
    let decimals = -(SLACK * step.abs()).log10().floor().min(0.0) as usize;
    (0..=((to - from) / step + SLACK) as u64).map(move |index| {
        let value = from + step * index as f64;
        (format!("{value:.decimals$}").parse().unwrap_or(value) + 0.0).to_string()
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn ranges_and_lists_mix() {
        let parsed = |text: &str| parse(&[text.into()]).map(|values| values.join(" ")).ok();
        assert_eq!(parsed("-0.3:0.3:0.1").unwrap(), "-0.3 -0.2 -0.1 0 0.1 0.2 0.3");
        assert_eq!(parsed("163:160:-1.25, 200,off").unwrap(), "163 161.75 160.5 200 off");
        assert_eq!(parsed("[13,-14,2,-1]").unwrap(), "[13,-14,2,-1]");
        assert!(
            ["1:2", "1:2:0", "2:1:1", "1,,2", "0:1:1e-9", "a:b:c"].iter().all(|text| parsed(text).is_none())
        );
    }
}
