//! The total of the uncertainties.

use std::collections::BTreeMap;

use diboson_framework::Estimate;

use super::comparison::{Channel, Row, Shifts, Total, channel_names, in_channel};

/// `None` if no row is an uncertainty.
pub fn total(rows: &[Row]) -> Option<Total> {
    let uncertainties: Vec<(&str, &Row)> =
        rows.iter().filter_map(|row| Some((row.description.source.as_deref()?, row))).collect();
    let combined = |shifts_of: &dyn Fn(&Row) -> Shifts| {
        let of = |quantity: fn(Shifts) -> Option<Estimate>| {
            let shifts = uncertainties.iter().map(|&(source, row)| Some((source, quantity(shifts_of(row))?)));
            shifts.collect::<Option<Vec<_>>>().map(in_quadrature)
        };
        Shifts {
            relative_shift: of(|shifts| shifts.relative_shift),
            mass_shift_mev: of(|shifts| shifts.mass_shift_mev),
            width_shift_mev: of(|shifts| shifts.width_shift_mev),
            counting_mass_shift_mev: of(|shifts| shifts.counting_mass_shift_mev),
        }
    };
    let channel =
        |name: &str| Channel { name: name.into(), shifts: combined(&|row| in_channel(&row.channels, name)) };
    let channels = channel_names(rows).into_iter().map(channel).collect();
    (!uncertainties.is_empty()).then(|| Total { shifts: combined(&|row| row.shifts), channels })
}

/// The root of the sum of the squares, over the largest of the `shifts` from each source. Shifts from one source estimate the
/// same thing, and different sources count as independent.
fn in_quadrature(shifts: Vec<(&str, Estimate)>) -> Estimate {
    let mut largest = BTreeMap::new();
    for (source, shift) in shifts {
        let own: &mut Estimate = largest.entry(source).or_insert(shift);
        if shift.value.abs() > own.value.abs() {
            *own = shift;
        }
    }
    let value = largest.values().map(|shift| shift.value.powi(2)).sum::<f64>().sqrt();
    let spread = largest.values().map(|shift| (shift.value * shift.error).powi(2)).sum::<f64>().sqrt();
    Estimate { value, error: if value > 0.0 { spread / value } else { 0.0 } }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_the_largest_shift_of_a_source_counts() {
        let shifts = [("a", 1.0), ("b", 4.0), ("a", -3.0)]
            .map(|(source, value)| (source, Estimate { value, error: 0.5 }));
        assert_eq!(in_quadrature(shifts.into()), Estimate { value: 5.0, error: 0.5 });
    }
}
