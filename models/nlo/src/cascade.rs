//! The photons of the two decays: how they are drawn, and how they are taken away again.
//!
//! Photons come in the order of their falling share x of the energy. Each is drawn from the exact first-order
//! density of W → f f̄′ γ, in the rest frame of the two fermions as the earlier photons have left them. So their
//! [`Emission`]s are a Poisson process, the probabilities add up to one, and the energy of each fermion follows
//! the splitting function to all orders in the leading logarithm. Every step can be undone.

use diboson_afterburners::{Body, Radiator};
use diboson_framework::math::FourVector;
use diboson_framework::{
    Drawn, Error, Particle, Point, Process, RadiationKernel, Random, Reducer, Result, Setup, Trial,
};
use diboson_yfs::Qed;
use serde::{Deserialize, Serialize};

use crate::decay_frame::{AXES, DECAYS, DecayFrame, Emission, along};

/// The least mass of a charged fermion in GeV. Below it, rounding would hide the angle at which its photons end.
const LIGHTEST: f64 = 1e-4;

/// The masses of the four fermions of each final state.
#[derive(Clone, Debug, Default)]
pub(crate) struct Masses(Vec<[f64; 4]>);

impl Masses {
    pub fn of(process: &Process) -> Self {
        Self(
            process
                .final_states
                .iter()
                .map(|state| [0, 1, 2, 3].map(|leg| state.particles[leg].mass))
                .collect(),
        )
    }

    /// The fermions of `point` as they were before its decays radiated. Each photon is handed to `visit`, with
    /// the number of its decay.
    pub fn undo_cascades(&self, point: &Point, mut visit: impl FnMut(usize, Emission)) -> [FourVector; 4] {
        let mut fermions = [0, 1, 2, 3].map(|leg| point.outgoing[leg]);
        let mut rest = &point.final_photons[..];
        for (decay, (legs, &count)) in DECAYS.into_iter().zip(&point.photons_per_decay).enumerate() {
            let photons;
            (photons, rest) = rest.split_at(count);
            for &photon in photons.iter().rev() {
                let pair = legs.map(|leg| fermions[leg]);
                let frame = DecayFrame::new(pair, photon);
                visit(decay, frame.emission(pair, photon));
                [fermions[legs[0]], fermions[legs[1]]] =
                    frame.pair(legs.map(|leg| self.0[point.final_state][leg]));
            }
        }
        fermions
    }
}

/// Lets both decays radiate, before the weights and the cuts.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub(crate) struct DecayRadiation {
    #[serde(skip)]
    radiator: Radiator,
    #[serde(skip)]
    soft_cut: f64,
    /// The fermions of each final state.
    #[serde(skip)]
    flavours: Vec<Vec<Particle>>,
}

impl DecayRadiation {
    fn radiate_with(&self, radiator: &mut Radiator, random: &mut Random, point: &mut Point) {
        point.photons_per_decay.clear();
        for legs in DECAYS {
            let earlier = point.final_photons.len();
            let flavours = legs.map(|leg| &self.flavours[point.final_state][leg]);
            let mut pair = legs.map(|leg| point.outgoing[leg]);
            let mut x = 1.0;
            while let Some(photon) = self.next_photon(radiator, flavours, &mut pair, &mut x, random) {
                point.final_photons.push(photon);
            }
            [point.outgoing[legs[0]], point.outgoing[legs[1]]] = pair;
            point.photons_per_decay.push(point.final_photons.len() - earlier);
        }
    }

    /// The hardest photon below `x`, if one lies above the soft cut. It lowers `x`, and lets the `pair` recoil.
    fn next_photon(
        &self,
        radiator: &mut Radiator,
        flavours: [&Particle; 2],
        pair: &mut [FourVector; 2],
        x: &mut f64,
        random: &mut Random,
    ) -> Option<FourVector> {
        let frame = DecayFrame::new(*pair, FourVector::ZERO);
        let at_rest = frame.pair_at_rest(flavours.map(|flavour| flavour.mass));
        let body =
            |side: usize| Body { id: flavours[side].id, mass: flavours[side].mass, momentum: at_rest[side] };
        radiator.start(frame.mass, &[body(0), body(1)]);
        let emission = loop {
            *x *= random.uniform().powf(radiator.rate().recip());
            if *x < self.soft_cut {
                return None;
            }
            let proposal = radiator.propose(*x, random);
            if let Some(emission) =
                proposal.filter(|emission| random.uniform() < radiator.by_matrix_element(emission))
            {
                break emission;
            }
        };
        radiator.emit(&emission, random);

        // Turn the three so that q₁ − q₂ lies where the first fermion was.
        let [first, second, photon] = [0, 1, 2].map(|place| radiator.bodies[place].momentum);
        let axes = AXES.map(|axis| axis.rotate_z_to(first - second));
        let turned = |p: FourVector| frame.outside(along(axes, p));
        *pair = [turned(first), turned(second)];
        Some(turned(photon))
    }
}

#[typetag::serde(name = "decay-cascades")]
impl RadiationKernel for DecayRadiation {
    fn prepare(&mut self, setup: &mut Setup) -> Result<()> {
        self.radiator = Radiator::for_setup(setup);
        self.soft_cut = setup.require::<Qed>()?.soft_cut;
        self.flavours = setup.process.final_states.iter().map(|state| state.particles.clone()).collect();
        let is_too_light =
            |fermion: &&Particle| Particle::triple_charge(fermion.id) != 0 && fermion.mass < LIGHTEST;
        match self.flavours.iter().flatten().find(is_too_light) {
            Some(Particle { id, mass, .. }) => Err(Error::setting(
                "decays.masses",
                format!(
                    "gives the fermion {id} a mass of {mass} GeV, but with corrections = \"complete\" a charged one \
                     needs at least {LIGHTEST} GeV: it would radiate without limit along its path"
                ),
            )),
            None => Ok(()),
        }
    }

    fn drawn(&self) -> Drawn {
        Drawn::Decays
    }

    fn radiate(&self, _unit: &[f64], random: &mut Random, point: &mut Point) -> f64 {
        self.radiate_with(&mut self.radiator.clone(), random, point);
        1.0
    }

    fn radiate_batch(&self, trials: &mut [Trial], random: &mut Random) {
        let mut radiator = self.radiator.clone();
        for trial in trials.iter_mut().filter(|trial| trial.alive()) {
            self.radiate_with(&mut radiator, random, &mut trial.point);
        }
    }
}

/// The reduction of the beams' photons, as the [`Setup`] has it for the weights.
#[derive(Clone, Debug)]
pub(crate) struct BeamReduction(pub Box<dyn Reducer>);

/// Takes the photons of the decays away, and leaves those of the beams to another reducer.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct UndoDecays {
    beams: Box<dyn Reducer>,
    #[serde(skip)]
    masses: Masses,
}

impl UndoDecays {
    pub fn before(beams: Box<dyn Reducer>) -> Self {
        Self { beams, masses: Masses::default() }
    }
}

#[typetag::serde(name = "undo-decay-cascades")]
impl Reducer for UndoDecays {
    fn prepare(&mut self, setup: &mut Setup) -> Result<()> {
        self.masses = Masses::of(&setup.process);
        self.beams.prepare(setup)?;
        setup.provide(BeamReduction(self.beams.clone()));
        Ok(())
    }

    fn reduce(&self, point: &mut Point) -> bool {
        let mut fermions = self.masses.undo_cascades(point, |_, _| {});
        let photons = std::mem::take(&mut point.final_photons);
        point.outgoing.swap_with_slice(&mut fermions);
        let exists = self.beams.reduce(point);
        point.outgoing.swap_with_slice(&mut fermions);
        point.final_photons = photons;
        exists
    }

    fn axes(&self, point: &Point) -> Option<[FourVector; 3]> {
        self.beams.axes(point)
    }
}
