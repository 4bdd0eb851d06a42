//! What holds for every input, tried on many from a fixed seed.

use diboson_framework::math::{Boost, FourVector};
use diboson_framework::{BeamSpectrum, PhaseSpaceSampler, Random};
use diboson_samplers::maps::{BreitWigner, Map, PowerLaw, TChannel, TwoBody};
use diboson_samplers::{Flat, ResonancePair};
use diboson_validation::{reference_path, spectra};
use proptest::array::{uniform3, uniform4, uniform10};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

fn unit() -> impl Strategy<Value = f64> {
    1e-3..1.0 - 1e-3
}

fn momentum() -> impl Strategy<Value = FourVector> {
    (1.0..100.0_f64, uniform3(-100.0..100.0)).prop_map(|(mass, [x, y, z])| {
        let p = FourVector::new(0.0, x, y, z);
        p.with_energy(p.momentum().hypot(mass))
    })
}

fn size(p: FourVector) -> f64 {
    p.e.abs() + p.momentum()
}

/// The density times the slope of the map, which must be one.
fn norm(map: &impl Map<f64>, uniform: f64) -> f64 {
    const STEP: f64 = 1e-6;
    (map.sample(uniform + STEP) - map.sample(uniform - STEP)).abs() / (2.0 * STEP)
        * map.density(map.sample(uniform))
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 2000, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn boosts_and_rotations_keep_products(frame in momentum(), p in momentum(), q in momentum()) {
        let boost = Boost::from_rest(frame);
        let (first, second) = (boost.apply(p), boost.apply(q));
        prop_assert!((first.dot(second) - p.dot(q)).abs() < 1e-10 * first.e * second.e);
        prop_assert!(size(boost.inverse().apply(first) - p) < 1e-7 * p.e);
        prop_assert!((p.rotate_z_to(frame).dot(q.rotate_z_to(frame)) - p.dot(q)).abs() < 1e-13 * p.e * q.e);
    }

    #[test]
    fn a_decay_keeps_its_momentum_and_masses(first in 0.0..50.0, second in 0.0..50.0, excess in 1e-6..500.0, u in unit(), v in unit()) {
        let total: f64 = first + second + excess;
        let [p, q] = TwoBody::new(total, [first, second]).isotropic([u, v]);
        prop_assert!(size(p + q - FourVector::new(total, 0.0, 0.0, 0.0)) < 1e-13 * total);
        prop_assert!((p.mass_squared() - first * first).abs() + (q.mass_squared() - second * second).abs() < 1e-13 * total * total);
    }

    #[test]
    fn each_map_has_its_density(mass in 1.0..100.0, width in 0.01..10.0, exponent in 0.0..2.5, energy in 201.0..3000.0, u in unit()) {
        let s: f64 = energy * energy;
        prop_assert!((norm(&BreitWigner::new(mass, width, 0.0, s), u) - 1.0).abs() < 1e-4);
        prop_assert!((norm(&PowerLaw::new(exponent, mass, 0.0, s), u) - 1.0).abs() < 1e-4);
        prop_assert!((norm(&TChannel::new(energy, [mass, 80.0], width), u) - 1.0).abs() < 1e-3);
    }

    #[test]
    fn samplers_give_physical_points_with_their_density(
        masses in uniform4(0.0..5.0), energy in 30.0..1000.0, peak in 20.0..100.0, width in 0.1..5.0, unit in uniform10(unit()),
    ) {
        for sampler in [&Flat::new(4) as &dyn PhaseSpaceSampler, &ResonancePair::new(peak, width).unwrap()] {
            let mut q = [FourVector::ZERO; 4];
            let weight = sampler.sample(energy, &masses, &unit[..sampler.dimensions()], &mut q);
            prop_assert!(size(q.iter().sum::<FourVector>() - FourVector::new(energy, 0.0, 0.0, 0.0)) < 1e-9 * energy);
            prop_assert!(q.iter().zip(masses).all(|(q, mass)| (q.mass_squared() - mass * mass).abs() < 1e-9 * energy * energy));
            prop_assert!((weight * sampler.density(&masses, &q) - 1.0).abs() < 1e-4);
        }
    }
}

fn spectrum_of(text: &[u8], sqrt_s: f64) -> diboson_framework::Result<Box<dyn BeamSpectrum>> {
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, text).unwrap();
    spectra::read(file.path(), sqrt_s)
}

fn circe() -> Vec<u8> {
    std::fs::read(reference_path("handmade.circe")).unwrap()
}

#[test]
fn the_designs_of_a_circe_file_have_their_moments() {
    // These are integrals over the cells. CIRCE2 2.4.1 draws the same to 10⁻⁴.
    for (sqrt_s, expected) in
        [(240.0, [0.998929, 0.982667, 0.990675, 0.7322]), (365.0, [0.967762, 0.967762, 0.967158, 0.3])]
    {
        let found = spectra::moments(&*spectrum_of(&circe(), sqrt_s).unwrap(), 500_000);
        assert!(
            found.iter().zip(expected).all(|(own, exact)| (own.value - exact).abs() < 4.0 * own.error),
            "{found:?}"
        );
    }
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 500, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn a_list_of_collisions_gives_its_own_energies(
        shares in prop::collection::vec([0.1..1.0_f64, 0.1..1.0_f64], 1..20),
        sqrt_s in 91.0..3000.0_f64,
        in_gev: bool,
        columns in prop::sample::select(vec![2, 10, 17]),
        separator in prop::sample::select(vec![" ", "\t", ",", ", ", ";"]),
    ) {
        let rows = [&[[1.0; 2]; 2][..], &shares].concat();
        let unit = if in_gev { sqrt_s / 2.0 } else { 1.0 };
        let line = |row: &[f64; 2]| {
            let cells = row.iter().map(|share| format!("{:e}", share * unit)).chain(vec!["-7.5".into(); columns - 2]);
            cells.collect::<Vec<_>>().join(separator) + "\n"
        };
        let spectrum = spectrum_of(rows.iter().map(line).collect::<String>().as_bytes(), sqrt_s).unwrap();
        let drawn = |row: usize| spectrum.energies(&[(row as f64 + 0.5) / rows.len() as f64], &mut Random::from_seed(1));
        let drawn: Vec<[f64; 2]> = (0..rows.len()).map(drawn).collect();
        prop_assert!(rows.iter().all(|row| drawn.iter().any(|own| (own[0] - row[0]).hypot(own[1] - row[1]) < 1e-14)));
    }

    #[test]
    fn a_circe_file_that_is_cut_short_is_refused(end in 0..circe().trim_ascii_end().len()) {
        prop_assert!(spectrum_of(&circe()[..end], 365.0).is_err());
    }

    #[test]
    fn a_damaged_circe_file_is_refused_or_has_sound_energies(
        damage in prop::collection::vec((0..circe().len(), prop::sample::select(b"09-. \n'e!TD".to_vec())), 1..4),
    ) {
        let mut text = circe();
        damage.into_iter().for_each(|(place, byte)| text[place] = byte);
        if let Ok(spectrum) = spectrum_of(&text, 240.0) {
            let mut random = Random::from_seed(1);
            let mut shares = (0..200).flat_map(|_| spectrum.energies(&[random.uniform()], &mut random));
            prop_assert!(shares.all(|share| share > 0.0 && share <= 2.0));
        }
    }
}
