//! Agreement with Recola's values in `tests/reference/points`.

use std::array::from_fn;

use diboson_one_loop::{Helicity, OneLoop, Parameters};

use crate::{DEFAULTS, assert_small, beta};

/// The stated accuracy of the reference values of δ_NL.
const DELTA_TOLERANCE: f64 = 1e-5;
/// The files give δ_NL to seven decimals, so this is twice their rounding.
const LAST_DIGIT: f64 = 1e-7;
/// They give the tree-level square to ten digits.
const BORN_TOLERANCE: f64 = 1e-9;

fn rows<const COLUMNS: usize>(name: &str, count: usize) -> Vec<[f64; COLUMNS]> {
    let path = format!("{}/../../tests/reference/points/{name}", env!("CARGO_MANIFEST_DIR"));
    let mut reader = csv::Reader::from_path(path).unwrap();
    let parse = |record: csv::StringRecord| from_fn(|column| record[column].parse().unwrap());
    let rows: Vec<_> = reader.records().map(|record| parse(record.unwrap())).collect();
    assert_eq!(rows.len(), count);
    rows
}

#[test]
fn summed_over_spins() {
    let compare = |[m_w, m_h, m_t, sqrt_s, cos_theta, born, delta]: [f64; 7]| {
        let parameters = Parameters { m_w, m_h, m_t, ..DEFAULTS };
        let ours = OneLoop::new(parameters).unwrap().summed(beta(&parameters, sqrt_s), cos_theta);
        ((ours.born[0] + ours.born[1]) / (4.0 * born) - 1.0, ours.delta_nl() - delta)
    };
    let (born, delta): (Vec<_>, Vec<_>) = rows("electroweak.csv", 98).into_iter().map(compare).unzip();
    assert_small("summed Born", born, BORN_TOLERANCE);
    assert!(delta.iter().filter(|difference| difference.abs() > LAST_DIGIT).count() <= 1);
    assert_small("summed δ_NL", delta, DELTA_TOLERANCE);
}

#[test]
fn for_each_helicity() {
    let one_loop = OneLoop::new(DEFAULTS).unwrap();
    let helicity =
        |value: f64| [Helicity::Minus, Helicity::Longitudinal, Helicity::Plus][(value + 1.0) as usize];
    let compare = |[sqrt_s, cos_theta, electron, minus, plus, born, delta]: [f64; 7]| {
        let ours = one_loop.polarised(beta(&DEFAULTS, sqrt_s), cos_theta, [minus, plus].map(helicity));
        let index = usize::from(electron > 0.0);
        (ours.born[index] / born - 1.0, ours.non_leading[index] / ours.born[index] - delta)
    };
    let (born, delta): (Vec<_>, Vec<_>) =
        rows("electroweak_helicity.csv", 64).into_iter().map(compare).unzip();
    assert_small("polarised Born", born, BORN_TOLERANCE);
    assert_small("polarised δ_NL", delta, LAST_DIGIT);
}

#[test]
fn coherent_with_the_decays() {
    let one_loop = OneLoop::new(DEFAULTS).unwrap();
    let compare = |row: [f64; 18]| {
        let [q1, q2, q3, _]: [[f64; 4]; 4] = from_fn(|particle| from_fn(|mu| row[1 + 4 * particle + mu]));
        let z = unit(from_fn(|i| q1[i + 1] + q2[i + 1]));
        let y = unit(cross([0.0, 0.0, 1.0], z));
        let velocity = beta(&DEFAULTS, row[0]);
        let in_rest_frame = |([energy, momentum @ ..], velocity): ([f64; 4], f64)| {
            let along = (dot(momentum, z) - velocity * energy) / (1.0 - velocity * velocity).sqrt();
            unit([dot(momentum, cross(y, z)), dot(momentum, y), along])
        };
        let decays = [(q1, velocity), (q3, -velocity)].map(in_rest_frame);
        one_loop.coherent(velocity, z[2], decays).delta_nl() - row[17]
    };
    let differences = rows("electroweak_coherent.csv", 18).into_iter().map(compare);
    assert_small("coherent δ_NL", differences, LAST_DIGIT);
}

fn dot(a: [f64; 3], b: [f64; 3]) -> f64 {
    (0..3).map(|i| a[i] * b[i]).sum()
}

fn cross(a: [f64; 3], b: [f64; 3]) -> [f64; 3] {
    from_fn(|i| a[(i + 1) % 3] * b[(i + 2) % 3] - a[(i + 2) % 3] * b[(i + 1) % 3])
}

fn unit(a: [f64; 3]) -> [f64; 3] {
    a.map(|component| component / dot(a, a).sqrt())
}
