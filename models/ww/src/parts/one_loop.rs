use std::sync::Arc;

use diboson_electroweak::{Electroweak, PairFrame, Polarisation, Scheme, Spins};
use diboson_framework::math::{Formula, Pack, Real, two_body_momentum};
use diboson_framework::{Error, Point, Result, Setup, Trial, Weight, describe_part};
use diboson_one_loop::{Correction, OneLoop, Parameters, Table};
use diboson_yfs::Qed;
use serde::{Deserialize, Serialize};

use super::reduced_frame;

/// The coherent ratio has poles where the on-shell Born term vanishes, which the event's own need not do.
/// The denominator is kept above this share of its mean over the decays. That touches a region with about
/// 1e-4 of the cross section, and leaves no tail in the weights.
const SMALLEST_BORN_SHARE: f64 = 0.01;
/// The table is finest up to the velocity of a pair in which one W has this share of its mass.
const LIGHT_W: f64 = 0.5;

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
    table: "false evaluates the loops for every event, a thousand times slower",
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

#[derive(Clone, Debug)]
enum Source {
    Direct(Arc<OneLoop>),
    Table(Arc<Table>),
}

impl Source {
    fn summed(&self, beta: f64, cos_theta: f64) -> Correction {
        match self {
            Self::Direct(one_loop) => one_loop.summed(beta, cos_theta),
            Self::Table(table) => table.summed(beta, cos_theta),
        }
    }

    fn coherent(&self, beta: f64, cos_theta: f64, decays: [[f64; 3]; 2]) -> Correction {
        match self {
            Self::Direct(one_loop) => one_loop.coherent(beta, cos_theta, decays),
            Self::Table(table) => table.coherent(beta, cos_theta, decays),
        }
    }
}

impl Default for OneLoopWeight {
    fn default() -> Self {
        Self { mode: Mode::Summed, scheme: Coupling::A, table: true, prepared: None }
    }
}

impl OneLoopWeight {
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

    /// The same correction at the nominal energy, if the set-up has prepared one.
    pub(super) fn nominal(setup: &Setup) -> Option<Self> {
        setup.get::<Self>().map(|prepared| Self { mode: Mode::Nominal, ..prepared.clone() })
    }

    fn correction(&self, sqrt_s: f64, [beta, cos_theta, x1, y1, z1, x3, y3, z3]: [f64; 8]) -> f64 {
        let Prepared { source, strength, m_w, beams } = self.prepared.as_ref().expect("the part is prepared");
        let delta = match self.mode {
            Mode::Summed => Self::relative(source.summed(beta, cos_theta), *beams),
            Mode::Nominal if sqrt_s <= 2.0 * m_w => 0.0,
            Mode::Nominal => Self::relative(source.summed(velocity(sqrt_s, [*m_w; 2]), cos_theta), *beams),
            Mode::Coherent => {
                let Correction { born, non_leading, .. } =
                    source.coherent(beta, cos_theta, [[x1, y1, z1], [x3, y3, z3]]);
                let floor = SMALLEST_BORN_SHARE * beams.combine(source.summed(beta, cos_theta).born);
                beams.combine(non_leading) / beams.combine(born).max(floor)
            }
        };
        1.0 + strength * delta
    }
}

fn velocity(sqrt_s: f64, masses: [f64; 2]) -> f64 {
    2.0 * two_body_momentum(sqrt_s, masses[0], masses[1]) / sqrt_s
}

/// β, cos θ and the two decay directions of the reduced event.
struct Angles;

impl Formula<Point, 8> for Angles {
    #[inline(always)]
    fn evaluate<T: Real>(&self, points: Pack<T, Point>) -> [T; 8] {
        let frame = reduced_frame(&points);
        let PairFrame { decays: [[x1, y1, z1], [x3, y3, z3]], .. } = frame;
        [frame.beta(), frame.cos_theta(), x1, y1, z1, x3, y3, z3]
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
            Source::Table(Table::shared(&calculation, velocity(setup.sqrt_s, [LIGHT_W * m_w, m_w])))
        } else {
            Source::Direct(calculation.into())
        };
        let strength = self.strength(electroweak, setup.require()?);
        self.prepared = Some(Prepared { source, strength, m_w, beams: *setup.require()? });
        setup.provide(self.clone());
        Ok(())
    }

    fn factor(&self, point: &Point) -> f64 {
        self.correction(point.sqrt_s(), Angles.scalar(point))
    }

    fn weigh_batch(&self, trials: &mut [Trial]) {
        Angles.for_each(trials, Trial::alive, |trial, angles| {
            trial.weight *= self.correction(trial.point.sqrt_s(), angles)
        });
    }
}
