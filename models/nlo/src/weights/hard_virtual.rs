//! The hard virtual correction H = R + C(K) − δ_soft, and the pole approximation that stands in for it.

use std::sync::{Arc, OnceLock};

use diboson_electroweak::{Electroweak, Polarisation};
use diboson_framework::math::Formula;
use diboson_framework::{CHUNK, Factors, Point, Result, Setup, Trial, Weight};
use diboson_ww::parts::{OneLoopWeight, StandardCoulomb};
use diboson_yfs::Qed;
use serde::{Deserialize, Serialize};

use super::photons::Soft;
use crate::OneLoop;
use crate::charges::flavours;
use crate::decay_frame::massless;
use crate::w_decay::WidthCorrections;

/// Integrals are rescued until the error of a remainder is below this. Each loop then is better than any run's
/// statistics, and its rounding errors still average out.
const TOLERANCE: f64 = 1e-4;
/// A loop whose error stays above this is unstable, and its event keeps the weight of the guide.
const LARGEST_ERROR: f64 = 1e-3;

/// 1 + H with the coupling α(0), or NaN where the loop is unstable.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub(crate) struct CompleteLoop {
    #[serde(skip)]
    prepared: Option<Loops>,
}

/// A final state, which finds its diagrams when it first needs them.
#[derive(Debug)]
struct State {
    ids: [i32; 4],
    one_loop: OnceLock<OneLoop>,
}

#[derive(Clone, Debug)]
struct Loops {
    states: Arc<[State]>,
    soft: Soft,
    beams: Polarisation,
}

impl Loops {
    /// R with the coupling α_Gμ, if it is stable.
    fn remainder(&self, point: &Point) -> Option<f64> {
        let State { ids, one_loop } = &self.states[point.final_state];
        let find =
            || OneLoop::new(&self.soft.electroweak.input, ids).expect("a W pair decays into this state");
        let one_loop = one_loop.get_or_init(find);
        let remainder = one_loop.remainder(&massless(&point.reduced.outgoing), self.beams, TOLERANCE).ok()?;
        (remainder.error < LARGEST_ERROR && remainder.value.is_finite()).then_some(remainder.value)
    }
}

#[typetag::serde(name = "complete-loop")]
impl Weight for CompleteLoop {
    fn prepare(&mut self, setup: &mut Setup) -> Result<()> {
        flavours(&setup.process).try_for_each(|ids| OneLoop::check(&ids))?;
        if setup.get::<Loops>().is_none() {
            let states =
                flavours(&setup.process).map(|ids| State { ids, one_loop: OnceLock::new() }).collect();
            let loops = Loops { states, soft: Soft::new(setup)?, beams: *setup.require()? };
            setup.provide(loops);
        }
        self.prepared = Some(setup.require::<Loops>()?.clone());
        Ok(())
    }

    fn factor(&self, point: &Point) -> f64 {
        let loops = self.prepared.as_ref().expect("the part is prepared");
        let Soft { electroweak, qed, .. } = &loops.soft;
        let remainder =
            loops.remainder(point).unwrap_or(f64::NAN) / (electroweak.alpha_w * qed.inverse_alpha);
        1.0 + remainder + loops.soft.first_order(point) - loops.soft.scalar(point)[0]
    }
}

/// 1 + δ_C + δ_NL + δ_W− + δ_W+: the Coulomb term, and the corrections to the production and to the decays of
/// on-shell W bosons. It is within about 1% of the complete loop, and ten thousand times quicker.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub(crate) struct PoleGuide {
    #[serde(skip)]
    coulomb: StandardCoulomb,
    #[serde(skip)]
    production: OneLoopWeight,
    /// For each final state.
    #[serde(skip)]
    decays: Vec<f64>,
}

#[typetag::serde(name = "complete-guide")]
impl Weight for PoleGuide {
    fn prepare(&mut self, setup: &mut Setup) -> Result<()> {
        if let Some(prepared) = setup.get::<Self>() {
            *self = prepared.clone();
            return Ok(());
        }
        self.production = OneLoopWeight::coherent_in_scheme_b();
        self.production.prepare(setup)?;
        self.coulomb.prepare(setup)?;
        let alpha = setup.require::<Qed>()?.inverse_alpha.recip();
        let corrections = WidthCorrections::new(setup.require::<Electroweak>()?, alpha)?;
        self.decays =
            flavours(&setup.process).map(|ids| corrections.of(ids[0]) + corrections.of(ids[2])).collect();
        setup.provide(self.clone());
        Ok(())
    }

    fn factor(&self, point: &Point) -> f64 {
        super::as_batch_of_one(self, point)
    }

    fn weigh_batch(&self, trials: &mut [Trial]) {
        let swap = |trials: &mut [Trial]| {
            for Trial { point, .. } in trials.iter_mut().filter(|trial| trial.alive()) {
                std::mem::swap(&mut point.outgoing, &mut point.reduced.outgoing);
            }
        };
        for trials in trials.chunks_mut(CHUNK) {
            let production = Factors::of([&self.production], trials);
            // The Coulomb term takes its W bosons from the outgoing fermions, which lack the photons of the decays.
            swap(trials);
            let coulomb = Factors::of([&self.coulomb], trials);
            swap(trials);
            for (place, trial) in trials.iter_mut().enumerate().filter(|(_, trial)| trial.alive()) {
                let decays = self.decays[trial.point.final_state];
                trial.weight *= production.at(place)[0] + coulomb.at(place)[0] - 1.0 + decays;
            }
        }
    }
}
