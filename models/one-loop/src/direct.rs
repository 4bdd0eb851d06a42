//! The correction, evaluated from the diagrams at each point.

use std::array::from_fn;

use num_complex::Complex64;

use crate::correction::Amplitudes;
use crate::counterterms::Counterterms;
use crate::helicity::{PerState, per_state, state_index};
use crate::kinematics::Kinematics;
use crate::theory::Theory;
use crate::{Correction, Error, Helicity, Parameters, Regulators};
use crate::{basis, born, diagrams, ends, infrared, parameters};

/// The one-loop correction for a set of [`Parameters`].
///
/// # The ends of phase space
///
/// Every β in [0, 1] and cos θ in [−1, 1] gives a finite result, and values outside are moved to the nearest end.
/// Close to β = 0 and to cos θ = ±1, where the tensor reduction is singular but the amplitude is not, the
/// amplitude is continued by a polynomial from nearby points. Above √s = 128 M_W, about 10 TeV, the whole
/// [`Correction`] is the one at that energy.
#[derive(Clone, Debug)]
pub struct OneLoop {
    pub(crate) theory: Theory,
    counterterms: Counterterms,
    threshold_margin: f64,
}

impl OneLoop {
    /// Renormalises the theory with these inputs.
    ///
    /// # Errors
    ///
    /// If an input is not positive, or a mass is outside the range that [`Parameters`] gives.
    pub fn new(parameters: Parameters) -> Result<Self, Error> {
        // Only logarithms of the regulators enter, and at M_W they cancel with the least rounding error.
        let m_w = parameters.m_w;
        Self::with_regulators(parameters, Regulators { uv_scale: m_w, photon_mass: m_w, electron_mass: m_w })
    }

    /// As [`new`](Self::new), with a choice of regulators. That no result depends on them is a test.
    ///
    /// # Errors
    ///
    /// As `new`, or if a regulator is not positive.
    pub fn with_regulators(parameters: Parameters, regulators: Regulators) -> Result<Self, Error> {
        parameters::validate(&parameters, &regulators)?;
        let theory = Theory::new(&parameters, &regulators);
        Ok(Self {
            theory,
            counterterms: Counterterms::new(&theory),
            threshold_margin: ends::threshold_margin(&theory),
        })
    }

    /// The correction summed over the spins of the W bosons.
    pub fn summed(&self, beta: f64, cos_theta: f64) -> Correction {
        self.amplitudes(beta, cos_theta).summed()
    }

    /// The correction with both amplitudes contracted with the decay currents. Its average over the decay
    /// directions is [`summed`](Self::summed).
    ///
    /// `decays` holds the unit directions of the fermion (not the antifermion) of the W⁻ and of the W⁺. Each is
    /// in its W's rest frame, reached from the pair's by a pure boost. Both use the same right-handed axes: z
    /// along the W⁻, and y along the electron's direction × z.
    pub fn coherent(&self, beta: f64, cos_theta: f64, decays: [[f64; 3]; 2]) -> Correction {
        self.amplitudes(beta, cos_theta).coherent(decays)
    }

    /// The correction for given `helicities` of the W⁻ and the W⁺, in the pair's rest frame.
    pub fn polarised(&self, beta: f64, cos_theta: f64, helicities: [Helicity; 2]) -> Correction {
        let selected = state_index(helicities);
        self.amplitudes(beta, cos_theta).incoherent(from_fn(|state| f64::from(state == selected)))
    }

    fn amplitudes(&self, beta: f64, cos_theta: f64) -> Amplitudes {
        let kinematics = Kinematics::new(beta, cos_theta);
        let born = born::reduced_amplitudes(&self.theory, &kinematics);
        Amplitudes::from_reduced(kinematics.cos_theta, &born, &self.reduced_amplitudes(&kinematics))
    }

    /// The reduced non-leading amplitudes, anywhere in phase space.
    pub(crate) fn reduced_amplitudes(&self, kinematics: &Kinematics) -> PerState<Complex64> {
        ends::continued_in_beta(kinematics, self.threshold_margin, |point| self.above_threshold(point))
    }

    /// δM = diagrams + counterterms − leading factor × M₀.
    fn above_threshold(&self, kinematics: &Kinematics) -> PerState<Complex64> {
        let theory = &self.theory;
        let classes = diagrams::CLASSES.map(|class| {
            let evaluate =
                |point: &Kinematics| basis::reduced_amplitudes(point, &(class.form_factors)(theory, point));
            ends::continued_in_angle(kinematics, class.peaks, evaluate)
        });
        let counterterms = self.counterterms.exchanges(theory, kinematics).reduced_amplitudes(kinematics);
        let born = born::reduced_amplitudes(theory, kinematics);
        let leading = infrared::leading_factor(&theory.integrals, kinematics);
        per_state(|h, state| {
            let loops: Complex64 = classes.iter().map(|class| class[h][state]).sum();
            theory.loop_factor() * (theory.e2 * loops + counterterms[h][state] - leading * born[h][state])
        })
    }
}
