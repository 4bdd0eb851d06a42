use diboson_electroweak::{Electroweak, PairFrame, Polarisation, Scheme, Spins};
use diboson_framework::math::{Formula, Pack, Real, two_body_velocity, with_wide_instructions};
use diboson_framework::{Error, Point, Result, Setup, Trial, Weight, describe_part};
use diboson_one_loop::{Correction, OneLoop, Parameters};
use diboson_yfs::Qed;
use serde::{Deserialize, Serialize};

use super::loop_source::{Source, table};
use super::reduced_frame;

/// The coherent ratio has poles where the on-shell Born term vanishes, which the event's own need not do.
/// The denominator is kept above this share of its mean over the decays. That touches a region with about
/// 1e-4 of the cross section, and leaves no tail in the weights.
const SMALLEST_BORN_SHARE: f64 = 0.01;

/// 1 + δ_NL: the one-loop electroweak correction of on-shell W pairs that exponentiation leaves.
///
/// An off-shell pair takes it at its own reduced velocity and angle, so at s_eff = 4M_W²/(1 − β²).
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct OneLoopWeight {
    mode: Mode,
    scheme: Coupling,
    table: bool,
    #[serde(skip)]
    prepared: Option<Prepared>,
}

describe_part! {
    Weight "electroweak" in ["one_loop"]: "the complete one-loop electroweak correction to W-pair production",
    mode: "summed (over W spins), coherent (with the decays), or nominal (summed, at the nominal energy)",
    scheme: "a: the correction has the coupling α_Gμ; b: it has α",
    table: "false evaluates the loops for every accepted event, a thousand times slower",
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
enum Mode {
    Summed,
    Nominal,
    Coherent,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
enum Coupling {
    A,
    B,
}

#[derive(Clone, Debug)]
struct Prepared {
    source: Source,
    /// One, or α/α_Gμ in scheme B.
    strength: f64,
    m_w: f64,
    beams: Polarisation,
}

/// The one-loop correction provides this to the [`Setup`]: itself, as it is at the nominal energy.
pub(super) struct AtNominalEnergy(pub Box<dyn Weight>);

impl Default for OneLoopWeight {
    fn default() -> Self {
        Self { mode: Mode::Summed, scheme: Coupling::A, table: true, prepared: None }
    }
}

impl OneLoopWeight {
    /// The variant that is closest to the complete correction: coherent with the decays, and in scheme B.
    pub fn coherent_in_scheme_b() -> Self {
        Self { mode: Mode::Coherent, scheme: Coupling::B, ..Self::default() }
    }

    /// The loop calculation for these parameters, which must be in the G_μ scheme.
    pub fn calculation(electroweak: &Electroweak) -> Result<OneLoop> {
        let input = electroweak.input;
        if input.scheme != Scheme::GMu {
            let problem = "must be \"g-mu\" (1) for the one-loop correction; the other schemes need KeyCor (entry 2001) below 5";
            return Err(Error::setting("parameters.scheme", problem));
        }
        let parameters =
            Parameters { g_mu: input.g_mu, m_w: input.m_w, m_z: input.m_z, m_h: input.m_h, m_t: input.m_t };
        OneLoop::new(parameters).map_err(|error| {
            let name =
                if let diboson_one_loop::Error::MassOutOfRange { name, .. } = error { name } else { "m_w" };
            Error::setting(format!("parameters.{name}"), format!("is out of range: {error}"))
        })
    }

    /// δ_NL in scheme A for these `beams`; zero for a state that the tree amplitude cannot reach.
    #[inline]
    pub fn relative(correction: Correction, beams: Polarisation) -> f64 {
        let born = beams.combine(correction.born);
        if born == 0.0 { 0.0 } else { beams.combine(correction.non_leading) / born }
    }

    /// The factor on δ_NL: one in scheme A, and α/α_Gμ in scheme B.
    pub fn strength(&self, electroweak: &Electroweak, qed: &Qed) -> f64 {
        match self.scheme {
            Coupling::A => 1.0,
            Coupling::B => (qed.inverse_alpha * electroweak.alpha_w).recip(),
        }
    }

    fn prepared(&self) -> &Prepared {
        self.prepared.as_ref().expect("the part is prepared")
    }

    /// δ_NL in scheme A, summed over the spins.
    #[inline(always)]
    fn summed(&self, place: [f64; 5]) -> f64 {
        match self.prepared() {
            Prepared { source: Source::Table(table), beams, .. } if *beams == Polarisation::default() => {
                table.delta_nl(place)
            }
            Prepared { source, beams, .. } => Self::relative(source.summed(place), *beams),
        }
    }

    /// δ_NL in scheme A, coherent with the decays.
    #[inline(always)]
    fn coherent(&self, [place @ .., x1, y1, z1, x3, y3, z3]: [f64; 11]) -> f64 {
        let Prepared { source, beams, .. } = self.prepared();
        let (Correction { born, non_leading, .. }, mean) =
            source.coherent(place, [[x1, y1, z1], [x3, y3, z3]]);
        beams.combine(non_leading) / beams.combine(born).max(SMALLEST_BORN_SHARE * beams.combine(mean))
    }

    #[inline(always)]
    fn with_delta(&self, point: &Point, delta: f64) -> f64 {
        let Prepared { strength, m_w, .. } = self.prepared();
        if self.mode == Mode::Nominal && point.sqrt_s() <= 2.0 * m_w { 1.0 } else { 1.0 + strength * delta }
    }
}

/// Where the reduced event lies in the table.
struct Place<'a>(&'a OneLoopWeight);

impl Formula<Point, 5> for Place<'_> {
    #[inline(always)]
    fn evaluate<T: Real>(&self, points: Pack<T, Point>) -> [T; 5] {
        let (frame, Prepared { source, m_w, .. }) = (reduced_frame(&points), self.0.prepared());
        let mass = frame.sqrt_s.constant(*m_w);
        let beta = match self.0.mode {
            Mode::Nominal => two_body_velocity(points.number(Point::sqrt_s), mass, mass),
            _ => frame.beta(),
        };
        source.place(beta, frame.cos_theta())
    }
}

/// The same, and its two decay directions.
struct WithDecays<'a>(&'a OneLoopWeight);

impl Formula<Point, 11> for WithDecays<'_> {
    #[inline(always)]
    fn evaluate<T: Real>(&self, points: Pack<T, Point>) -> [T; 11] {
        let PairFrame { decays: [[x1, y1, z1], [x3, y3, z3]], .. } = reduced_frame(&points);
        let [panel, x, y, beta, cos_theta] = Place(self.0).evaluate(points);
        [panel, x, y, beta, cos_theta, x1, y1, z1, x3, y3, z3]
    }
}

#[typetag::serde(name = "electroweak")]
impl Weight for OneLoopWeight {
    fn prepare(&mut self, setup: &mut Setup) -> Result<()> {
        let correlated = setup.get::<Spins>() != Some(&Spins::Uncorrelated);
        let allowed = "summed or nominal without spin correlations (KeyCor below 7)";
        Error::check("mode", "coherent", correlated || self.mode != Mode::Coherent, allowed)?;

        let electroweak: &Electroweak = setup.require()?;
        let (calculation, m_w) = (Self::calculation(electroweak)?, electroweak.input.m_w);
        let source = if self.table {
            Source::Table(table(&calculation, electroweak, setup))
        } else {
            Source::Direct(calculation.into())
        };
        let strength = self.strength(electroweak, setup.require()?);
        self.prepared = Some(Prepared { source, strength, m_w, beams: *setup.require()? });
        setup.provide(AtNominalEnergy(Box::new(Self { mode: Mode::Nominal, ..self.clone() })));
        setup.provide(self.clone());
        Ok(())
    }

    /// The table chooses the events, and the loops then give them their weights.
    fn guide(&self) -> Option<Box<dyn Weight>> {
        if self.table { None } else { Some(Box::new(Self { table: true, ..self.clone() })) }
    }

    fn factor(&self, point: &Point) -> f64 {
        let delta = match self.mode {
            Mode::Coherent => self.coherent(WithDecays(self).scalar(point)),
            _ => self.summed(Place(self).scalar(point)),
        };
        self.with_delta(point, delta)
    }

    fn weigh_batch(&self, trials: &mut [Trial]) {
        let apply = |trial: &mut Trial, delta| trial.weight *= self.with_delta(&trial.point, delta);
        with_wide_instructions(
            #[inline(always)]
            || match self.mode {
                Mode::Coherent => WithDecays(self).for_each(
                    trials,
                    Trial::alive,
                    #[inline(always)]
                    |trial, at| apply(trial, self.coherent(at)),
                ),
                _ => Place(self).for_each(
                    trials,
                    Trial::alive,
                    #[inline(always)]
                    |trial, at| apply(trial, self.summed(at)),
                ),
            },
        );
    }
}
