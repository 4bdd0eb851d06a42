//! The invariants of four fermions with masses, free of cancellations.
//!
//! An electron at zero angle has a |t| down to 10⁻²⁸ GeV², of which a plain (p − p′)² keeps no digit. So everything is
//! built from the light-cone components p± = E ± p_z, the transverse momenta and the known masses. Each of those has its
//! full relative precision, however small it is.

use diboson_amplitudes::LightCone;
use diboson_framework::math::FourVector;

use crate::legs::{FINAL, Legs, each, first};

/// The number of sets of final legs.
pub(super) const SETS: usize = FINAL + 1;
/// Keeps a divisor from vanishing at the very edge of the phase space.
pub(super) const TINY: f64 = 1e-60;
pub(super) const NOTHING: LightCone = LightCone { plus: 0.0, minus: 0.0, x: 0.0, y: 0.0 };

/// The momentum `q`, whose squared mass is known to be `square`.
pub(super) fn on_shell(q: FourVector, square: f64) -> LightCone {
    let large = (q.e + q.z.abs()).max(TINY);
    let small = ((square + q.x * q.x + q.y * q.y) / large).max(TINY);
    let (plus, minus) = if q.z < 0.0 { (small, large) } else { (large, small) };
    LightCone { plus, minus, x: q.x, y: q.y }
}

/// For each set of final legs with the momentum Q, its mass and the momentum transfer from the positron.
#[derive(Clone, Debug)]
pub(super) struct Invariants {
    /// Q².
    pub squares: [f64; SETS],
    /// √Q².
    pub masses: [f64; SETS],
    /// (p₂ − Q)².
    pub transfers: [f64; SETS],
}

impl Invariants {
    /// Those that are known before any momentum is: of the single legs, of the beams and of the whole.
    pub fn external(sqrt_s: f64, masses: [f64; 4], beam_mass: f64) -> Self {
        let mut known = Self { squares: [0.0; SETS], masses: [0.0; SETS], transfers: [0.0; SETS] };
        for (leg, mass) in masses.into_iter().enumerate() {
            known.masses[1 << leg] = mass;
            known.squares[1 << leg] = mass * mass;
        }
        known.set_square(FINAL, sqrt_s * sqrt_s);
        known.transfers[0] = beam_mass * beam_mass;
        known.transfers[FINAL] = beam_mass * beam_mass;
        known
    }

    pub fn set_square(&mut self, legs: Legs, square: f64) {
        self.squares[legs] = square;
        self.masses[legs] = square.sqrt();
    }

    /// All of them, for `momenta` that are at rest together.
    pub fn of(momenta: &[FourVector], masses: [f64; 4], beam_mass: f64) -> Self {
        let mut all = Self::external(0.0, masses, beam_mass);
        let legs: [LightCone; 4] = std::array::from_fn(|leg| on_shell(momenta[leg], all.squares[1 << leg]));

        let mut products = [[0.0; 4]; 4];
        for one in 0..4 {
            for other in one + 1..4 {
                let squares = [all.squares[1 << one], all.squares[1 << other]];
                products[one][other] = twice_product([legs[one], legs[other]], squares);
            }
        }
        let mut sums = [NOTHING; SETS];
        for set in 1..SETS {
            let new = first(set);
            let others = set ^ (1 << new);
            sums[set] = sums[others] + legs[new];
            if others != 0 {
                let mixed: f64 = each(others).map(|other| products[new][other]).sum();
                all.set_square(set, all.squares[others] + all.squares[1 << new] + mixed);
            }
        }

        // Each beam has nearly all of one light-cone component, and m² over that of the other.
        let beam_square = beam_mass * beam_mass;
        let electron_minus = beam_square / sums[FINAL].plus;
        let positron_plus = beam_square / sums[FINAL].minus;
        for set in 1..FINAL {
            // The smaller side has fewer terms to cancel. Seen from the electron, the transfer is the same.
            let (own, kept, lost) = if set.count_ones() <= 2 {
                (set, sums[set].minus, sums[FINAL ^ set].minus - electron_minus)
            } else {
                (FINAL ^ set, sums[FINAL ^ set].plus, sums[set].plus - positron_plus)
            };
            // With z = kept/(kept + lost), −t = [Q_T² + (1 − z)(Q² − m²) + (1 − z)² m²]/z.
            let beam = kept + lost;
            let loss = lost / beam;
            let longitudinal = loss * (all.squares[own] - beam_square + loss * beam_square);
            all.transfers[set] = -(sums[own].transverse_squared() + longitudinal) * beam / kept;
        }
        all
    }
}

/// 2 p·q = [(q⁺p_T − p⁺q_T)² + (q⁺m_p)² + (p⁺m_q)²]/p⁺q⁺, a sum of positive terms.
fn twice_product([p, q]: [LightCone; 2], squares: [f64; 2]) -> f64 {
    let x = q.plus * p.x - p.plus * q.x;
    let y = q.plus * p.y - p.plus * q.y;
    (x * x + y * y + q.plus * q.plus * squares[0] + p.plus * p.plus * squares[1]) / (p.plus * q.plus)
}
