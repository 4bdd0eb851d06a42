use std::hint::select_unpredictable;

use diboson_electroweak::{Born, Couplings, Electroweak, HardPhoton, PairFrame, Polarisation, Spins};
use diboson_framework::math::{Boost, Formula, FourVector, Pack, Queue, Real};
use diboson_framework::{CHUNK, Drawn, Error, Point, Result, Setup, Stage, Trial, Weight, describe_part};
use diboson_yfs::{FullSoftFactor, Qed, Residuals, SoftFactor};
use serde::{Deserialize, Serialize};

use super::reduction::{BeamAxis, along};

/// A photon's term vanishes with its energy and, but for the helicity flip, with its transverse momentum. Below
/// this share of the beam energy in either it is left out, which changes the cross section by less than 1e-5.
const SOFTEST: f64 = 1e-4;

/// 1 + Σ [β̄₁/S̃ − (χ − 1)]: the exact first-order residual of every photon, in units of the Born term,
/// less the leading-logarithmic one that the ISR residuals already give to the beams' photons.
///
/// Each photon is reduced to an event in which it is the only one, with the same reduced final state.
/// For a photon of the beams, they and it are rescaled together; for one of the W pair, the pair shrinks as
/// if it had radiated only this one. There β̄₁ = D_γ − S̃ b̄.
///
/// b̄ = (S̃_I b_I + S̃_W b_W)/(S̃_I + S̃_W) is the mean of the Born terms, each with its flux, that the two
/// origins of the photon give. β̄₁ is shared between the origins in proportion to their terms in b̄. Any sharing
/// is exact at first order, and this one leaves no large weight where one origin's Born term is small.
///
/// The electron mass is restored in D_γ: the massless square is multiplied by (p·k)₀/(p·k) for each beam,
/// and −[m²/(p₁·k)² + m²/(p₂·k)²] times the Born square is added. With z = s′/s, the share −(1 − z)²/2z of
/// each of these two terms flips the helicity of its beam, and has the Born square of the flipped beams.
///
/// β̄₁ is divided by S̃_I + S̃_W of that event, and multiplied by (S̃_I + S̃_W)/S̃ of the real one. To first
/// order this is β̄₁/S̃, and it has no pole where the reduced S̃ vanishes.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct ExactPhoton {
    #[serde(skip)]
    amplitudes: Amplitudes,
    #[serde(skip)]
    electron_mass: f64,
}

describe_part! { Weight "exact-photon" in ["hard_photon"]: "the exact e+e- → W+W-γ amplitude for each photon, coherent with the decays" }

#[derive(Clone, Debug, Default)]
struct Amplitudes {
    born: Born,
    radiative: HardPhoton,
    beams: Polarisation,
    pair_radiates: bool,
    axis: BeamAxis,
}

/// An event with one photon, in the frame of its beams.
#[derive(Clone, Copy, Default)]
struct Emission {
    sqrt_s: f64,
    electron_mass: f64,
    photon: FourVector,
    /// The fermions after a pure boost to their rest frame. Only their masses and angles count.
    fermions: [FourVector; 4],
    /// The same, as the reducer turns them if the photon is the beams'.
    turned: [FourVector; 4],
    /// The trial that the photon belongs to.
    trial: usize,
    /// (S̃_I + S̃_W)/S̃ in the real event.
    incoherence: f64,
    /// χ − 1, or zero for a photon of the W pair.
    leading_log: f64,
}

/// D_γ/b̄ and S̃, both over S̃_I + S̃_W.
impl Formula<Emission, 2> for Amplitudes {
    #[inline(always)]
    fn evaluate<T: Real>(&self, emissions: Pack<T, Emission>) -> [T; 2] {
        let (sqrt_s, k) =
            (emissions.number(|emission| emission.sqrt_s), emissions.vector(|emission| emission.photon));
        let pair_mass = (sqrt_s * (sqrt_s - k.e * 2.0)).sqrt();
        let mut frame = PairFrame::new(emissions.vectors(|emission| &emission.fermions));
        let mut turned = match self.axis {
            BeamAxis::Z => frame,
            BeamAxis::Bisector | BeamAxis::Hemispheres => {
                PairFrame::new(emissions.vectors(|emission| &emission.turned))
            }
        };
        (frame.sqrt_s, turned.sqrt_s) = (sqrt_s, pair_mass);
        let helicities = self.born.by_helicity(&turned);
        let (born_of_beams, born_of_pair) = (self.beams.combine(helicities), self.born.production(&frame));
        frame.sqrt_s = pair_mass;

        let mass = emissions.number(|emission| emission.electron_mass);
        let (boost, bosons) =
            (Boost::from_rest_with_mass(k.opposite(sqrt_s - k.e), pair_mass), frame.bosons());
        let soft = SoftFactor::new(sqrt_s * 0.5, mass, [boost.apply(bosons[0]), boost.apply(bosons[1])], k);
        let ([minus, plus], [first, second]) = (k.light_cone(), soft.beam_products);
        let mut radiative = self.radiative.production(sqrt_s, k, &frame) * sqrt_s.square() * minus * plus
            / (first * second * 4.0);
        let z = (pair_mass / sqrt_s).square();
        let flip = z.one_minus().square() / (z * 2.0);
        for (product, flipped) in soft.beam_products.into_iter().zip(self.beams.flipped()) {
            radiative = radiative
                + (mass / product).square()
                    * (flip * (flipped.combine(helicities) - born_of_beams) - born_of_beams);
        }

        // (S̃_I + S̃_W) b̄, in units of the flux of these beams.
        let of_beams = born_of_beams / z;
        let mean = if self.pair_radiates {
            soft.beams * of_beams + soft.pair * born_of_pair
        } else {
            soft.incoherent() * of_beams
        };
        // On-shell W bosons (LPA_b) may have no room beside the photon.
        let radiative =
            (frame.masses[0] + frame.masses[1]).if_less(pair_mass, radiative / mean, mean.constant(0.0));
        [radiative, soft.full / soft.incoherent()]
    }
}

impl ExactPhoton {
    /// Hands the reduced event of each photon that needs the amplitude to `emit`, and returns the terms of the others.
    #[inline]
    fn emissions(&self, point: &Point, mut emit: impl FnMut(Emission)) -> f64 {
        let (energy, mut flips) = (point.beams[0].e, 0.0);
        let softest = SOFTEST * energy;
        let unpolarised = self.amplitudes.beams == Polarisation::default();
        for &k in &point.initial_photons {
            let transverse = k.x * k.x + k.y * k.y;
            let (counts, collinear) = (k.e > softest, (transverse < softest * softest) & unpolarised);
            // (v²/2)(m/Eθ)².
            let flip = (self.electron_mass * k.e * k.e).powi(2) / (2.0 * transverse * energy.powi(4));
            flips += select_unpredictable(counts & collinear, flip, 0.0);
            if counts & !collinear {
                emit(self.of_beams(point, k, self.common(point, k)));
            }
        }
        for &k in point.final_photons.iter().filter(|k| k.e > softest) {
            emit(self.of_pair(point, k, self.common(point, k)));
        }
        flips
    }

    /// What does not depend on the photon's origin.
    fn common(&self, point: &Point, k: FourVector) -> Emission {
        let q = &point.outgoing;
        let soft = SoftFactor::new(point.beams[0].e, self.electron_mass, [q[0] + q[1], q[2] + q[3]], k);
        let reduced = std::array::from_fn(|index| point.reduced.outgoing[index]);
        Emission {
            fermions: reduced,
            turned: reduced,
            incoherence: soft.incoherent() / soft.full,
            ..Emission::default()
        }
    }

    fn of_beams(&self, point: &Point, k: FourVector, mut emission: Emission) -> Emission {
        let sqrt_s = point.sqrt_s();
        let scale = point.reduced.sqrt_s / (sqrt_s * (sqrt_s - 2.0 * k.e)).sqrt();
        if let Some([x, y, z]) = self.amplitudes.axis.axes(k.opposite(sqrt_s - k.e), &[k]) {
            emission.fermions = emission.turned.map(|q| (x * q.x + y * q.y + z * q.z).with_energy(q.e));
        }
        let leading_log = Residuals::first_order(sqrt_s, k);
        Emission {
            sqrt_s: scale * sqrt_s,
            electron_mass: scale * self.electron_mass,
            photon: k * scale,
            leading_log,
            ..emission
        }
    }

    fn of_pair(&self, point: &Point, k: FourVector, mut emission: Emission) -> Emission {
        let remaining = point.after_initial_radiation();
        let to_remaining = Boost::to_rest(remaining);
        let pair = to_remaining.apply(point.outgoing.iter().sum());
        let k = Boost::to_rest(pair).apply(to_remaining.apply(k));
        let k = self.amplitudes.axis.axes(remaining, &point.initial_photons).map_or(k, |axes| along(axes, k));
        // With x = 2k⁰/√s_Q in the pair's frame, a single photon has the energy x/(1 + x) · √s′/2.
        let sqrt_s = point.reduced.sqrt_s;
        let photon = k * (sqrt_s / (pair.mass() + 2.0 * k.e));
        if let Some(axes) = self.amplitudes.axis.axes(photon.opposite(sqrt_s - photon.e), &[photon]) {
            emission.turned = emission.fermions.map(|q| along(axes, q));
        }
        Emission { sqrt_s, electron_mass: self.electron_mass, photon, ..emission }
    }
}

impl Emission {
    fn term(&self, [radiative, soft]: [f64; 2]) -> f64 {
        (radiative - soft) * self.incoherence - self.leading_log
    }
}

#[typetag::serde(name = "exact-photon")]
impl Weight for ExactPhoton {
    fn prepare(&mut self, setup: &mut Setup) -> Result<()> {
        if setup.get::<FullSoftFactor>().is_none() {
            return Err(Error::setting(
                "type",
                "needs interference.type = \"full-yfs\"; without that, set it to \"off\"",
            ));
        }
        let (electroweak, spins) = (*setup.require::<Electroweak>()?, *setup.require::<Spins>()?);
        let beams = *setup.require()?;
        let couplings = *setup.require::<Couplings>()?;
        self.amplitudes = Amplitudes {
            born: Born::new(electroweak, &couplings, spins).with_beams(beams),
            radiative: HardPhoton::new(electroweak, spins).with_couplings(&couplings).with_beams(beams),
            beams,
            pair_radiates: setup.drawn(Stage::Final, self.typetag_name()) == Drawn::resonances(),
            axis: *setup.require()?,
        };
        self.electron_mass = setup.require::<Qed>()?.electron_mass;
        Ok(())
    }

    fn factor(&self, point: &Point) -> f64 {
        let mut terms = 0.0;
        let flips =
            self.emissions(point, |emission| terms += emission.term(self.amplitudes.scalar(&emission)));
        1.0 + terms + flips
    }

    fn weigh_batch(&self, trials: &mut [Trial]) {
        for trials in trials.chunks_mut(CHUNK) {
            let mut factors = [1.0; CHUNK];
            let mut queue = Queue::new(&self.amplitudes);
            let mut store = |emission: &Emission, ratios| factors[emission.trial] += emission.term(ratios);
            let mut flips = [0.0; CHUNK];
            for (index, trial) in trials.iter().enumerate().filter(|(_, trial)| trial.alive()) {
                flips[index] = self.emissions(&trial.point, |emission| {
                    queue.push(Emission { trial: index, ..emission }, &mut store)
                });
            }
            queue.finish(store);
            trials
                .iter_mut()
                .enumerate()
                .for_each(|(index, trial)| trial.weight *= factors[index] + flips[index]);
        }
    }
}
