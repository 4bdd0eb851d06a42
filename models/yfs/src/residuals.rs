use diboson_framework::math::FourVector;
use diboson_framework::{Error, Point, Result, Setup, Weight, describe_part};
use serde::{Deserialize, Serialize};

use crate::{BeamRadiation, Qed};

const HIGHEST_ORDER: usize = 3;
/// A residual is about the product of its photons' energy fractions, and is left out below this.
const NEGLIGIBLE: f64 = 1e-12;
/// The same in a weight, which it changes by less than 1e-6 and the cross section by less than 1e-7.
const NEGLIGIBLE_IN_WEIGHTS: f64 = 1e-6;
/// Room for the photons of an event. The mean is 2 at the defaults, and below 20 for every allowed setting.
const MOST_PHOTONS: usize = 80;

/// The infrared-finite residuals β̄ of the beams' photons, in units of the Born term and the S̃ factors.
///
/// With γ = 2(α/π)(L − 1), a photon's light-cone fractions a and b, χ = [(1−a)² + (1−b)²]/2 and
/// ℓ = ln[(1−a)(1−b)], the leading-logarithmic distributions are
///
/// | photons | d |
/// | --- | --- |
/// | 0 | 1 + γ/2 + γ²/8 + γ³/48 |
/// | 1 | χ [1 + (γ/2 − γℓ/4) + (γ²/8 − γ²ℓ/8 + γ²ℓ²/24)] |
/// | 2 | χ₁χ₂ [1 + γ/2 − γℓ₁/6 − γℓ₁₂/6] |
/// | 3 | χ₁χ₂χ₃ |
///
/// averaged over the orders of emission, each photon rescaled by what the earlier ones left. At order n the
/// d of m photons keeps n − m powers of γ. A residual is its d less the residuals of all proper subsets.
#[derive(Clone, Copy, Debug)]
pub struct Residuals {
    /// The term of each number of photons and each power of γ.
    terms: [[f64; 4]; 4],
}

#[derive(Clone, Copy, Default)]
struct Photon {
    a: f64,
    b: f64,
    chi: f64,
    log: f64,
    /// Its own residual, by power of γ.
    residual: [f64; 3],
}

impl Photon {
    #[inline]
    fn new(sqrt_s: f64, k: FourVector) -> Self {
        let fractions =
            Self { a: (k.e - k.z) * sqrt_s.recip(), b: (k.e + k.z) * sqrt_s.recip(), ..Self::default() };
        Self { chi: fractions.chi_after(0.0, 0.0), ..fractions }
    }

    /// χ after earlier photons have taken the fractions `a` and `b`.
    #[inline]
    fn chi_after(&self, a: f64, b: f64) -> f64 {
        ((1.0 - self.a / (1.0 - a)).powi(2) + (1.0 - self.b / (1.0 - b)).powi(2)) / 2.0
    }

    #[inline]
    fn size(&self) -> f64 {
        self.a + self.b
    }
}

impl Residuals {
    /// The residuals of `photons`, given in the frame of beams with the energy `sqrt_s`.
    pub fn new(gamma: f64, sqrt_s: f64, photons: &[FourVector]) -> Self {
        Self::above(NEGLIGIBLE, gamma, sqrt_s, photons)
    }

    #[inline]
    fn above(least: f64, gamma: f64, sqrt_s: f64, photons: &[FourVector]) -> Self {
        match photons.len() {
            0..=4 => Self::with_room::<4>(least, gamma, sqrt_s, photons),
            5..=12 => Self::with_room::<12>(least, gamma, sqrt_s, photons),
            _ => Self::with_room::<MOST_PHOTONS>(least, gamma, sqrt_s, photons),
        }
    }

    /// χ − 1: the residual of one photon at first order.
    #[inline]
    pub fn first_order(sqrt_s: f64, photon: FourVector) -> f64 {
        Photon::new(sqrt_s, photon).chi - 1.0
    }

    fn with_room<const N: usize>(least: f64, gamma: f64, sqrt_s: f64, momenta: &[FourVector]) -> Self {
        let none = [1.0, gamma / 2.0, gamma.powi(2) / 8.0, gamma.powi(3) * (1.0 / 48.0)];
        let mut terms = [none, [0.0; 4], [0.0; 4], [0.0; 4]];

        let mut room = [Photon::default(); N];
        let photons = &mut room[..momenta.len()];
        for (photon, k) in photons.iter_mut().zip(momenta) {
            *photon = Photon::new(sqrt_s, *k);
            photon.log = ((1.0 - photon.a) * (1.0 - photon.b)).ln();
            let log = photon.log;
            let radiative = [0.0, -gamma * log / 4.0, gamma.powi(2) * (log * log * (1.0 / 24.0) - log / 8.0)];
            for power in 0..3 {
                photon.residual[power] = photon.chi * (none[power] + radiative[power]) - none[power];
                terms[1][power] += photon.residual[power];
            }
        }

        for (i, p) in photons.iter().enumerate() {
            for (j, q) in photons[..i].iter().enumerate().filter(|(_, q)| p.size() * q.size() > least) {
                let orders = both_orders(p, q);
                let log = ((1.0 - p.a - q.a) * (1.0 - p.b - q.b)).ln();
                let first_power =
                    |order: f64, first: &Photon| order * (none[1] - gamma * (first.log + log) * (1.0 / 6.0));
                let two = [orders[0] + orders[1], first_power(orders[0], p) + first_power(orders[1], q)];
                for power in 0..2 {
                    terms[2][power] += two[power] / 2.0 - p.residual[power] - q.residual[power] - none[power];
                }
                for r in photons[..j].iter().filter(|r| p.size() * q.size() * r.size() > least) {
                    // d₃ − Σ d₂ + Σ d₁ − 1, with each photon once as the last.
                    let with_last = |[p, q, last]: [&Photon; 3]| {
                        let two = both_orders(p, q).iter().sum::<f64>() / 2.0;
                        two * (last.chi_after(p.a + q.a, p.b + q.b) / 3.0 - 1.0) + last.chi
                    };
                    terms[3][0] += with_last([p, q, r]) + with_last([q, r, p]) + with_last([r, p, q]) - 1.0;
                }
            }
        }
        Self { terms }
    }

    /// The sum of the residuals of this many photons, at an order from `photons` to 3.
    pub fn of(&self, photons: usize, order: usize) -> f64 {
        self.terms[photons][..=order - photons].iter().sum()
    }

    /// The sum of all residuals at an order from 0 to 3.
    pub fn total(&self, order: usize) -> f64 {
        (0..=order).map(|photons| self.of(photons, order)).sum()
    }
}

/// χ₁χ₂ with `p` first, and with `q` first.
#[inline]
fn both_orders(p: &Photon, q: &Photon) -> [f64; 2] {
    [p.chi * q.chi_after(p.a, p.b), q.chi * p.chi_after(q.a, q.b)]
}

/// The sum of the [`Residuals`] as a weight, with every order and every residual as an alternative.
///
/// The residuals belong to [`BeamRadiation`]: with any other kernel the factor is one.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct IsrResiduals {
    order: usize,
    #[serde(skip)]
    qed: Option<Qed>,
    /// The nominal energy, and γ there.
    #[serde(skip)]
    nominal: [f64; 2],
}

describe_part! {
    Weight "leading-log" in ["residuals"]: "the ISR residuals in the leading logarithm; they apply to yfs-beams only",
    order: "the order in α, from 0 to 3",
}

impl Default for IsrResiduals {
    fn default() -> Self {
        Self { order: HIGHEST_ORDER, qed: None, nominal: [0.0; 2] }
    }
}

impl IsrResiduals {
    #[inline]
    fn at(&self, point: &Point) -> Option<Residuals> {
        let (qed, sqrt_s) = (self.qed?, point.sqrt_s());
        let gamma = if sqrt_s == self.nominal[0] { self.nominal[1] } else { qed.gamma(sqrt_s) };
        Some(Residuals::above(NEGLIGIBLE_IN_WEIGHTS, gamma, sqrt_s, &point.initial_photons))
    }
}

/// Each order with each number of photons that it has.
fn orders_and_photons() -> impl Iterator<Item = (usize, usize)> {
    (0..=HIGHEST_ORDER).flat_map(|order| (0..=order).map(move |photons| (order, photons)))
}

#[typetag::serde(name = "leading-log")]
impl Weight for IsrResiduals {
    fn prepare(&mut self, setup: &mut Setup) -> Result<()> {
        let qed: Qed = *setup.require()?;
        self.nominal = [setup.sqrt_s, qed.gamma(setup.sqrt_s)];
        self.qed = setup.get::<BeamRadiation>().map(|_| qed);
        Error::check("order", self.order, self.order <= HIGHEST_ORDER, "0, 1, 2 or 3")
    }

    fn factor(&self, point: &Point) -> f64 {
        self.at(point).map_or(1.0, |residuals| residuals.total(self.order))
    }

    fn alternative_names(&self) -> Vec<String> {
        let totals = (0..=HIGHEST_ORDER).map(|order| format!("isr_order_{order}"));
        let parts = orders_and_photons().map(|(order, photons)| format!("isr_order_{order}_beta_{photons}"));
        totals.chain(parts).filter(|_| self.qed.is_some()).collect()
    }

    fn alternatives(&self, point: &Point, ratios: &mut [f64]) {
        let Some(residuals) = self.at(point) else { return };
        let (totals, parts) = ratios.split_at_mut(HIGHEST_ORDER + 1);
        let scale = residuals.total(self.order).recip();
        totals.iter_mut().enumerate().for_each(|(order, ratio)| *ratio = residuals.total(order) * scale);
        parts
            .iter_mut()
            .zip(orders_and_photons())
            .for_each(|(ratio, (order, photons))| *ratio = residuals.of(photons, order) * scale);
    }
}
