//! The tree amplitudes with and without a photon, for massless fermions in the complex-mass scheme.

use diboson_amplitudes::{StandardModel, Tree, TreeOptions};
use diboson_electroweak::{Electroweak, Polarisation};
use diboson_framework::Result;
use diboson_framework::math::{FourVector, Real};
use diboson_framework::pdg::{ELECTRON, PHOTON};
use diboson_yfs::Qed;

/// The Standard Model's tree for e⁻e⁺ → `outgoing`.
fn tree(electroweak: &Electroweak, outgoing: &[i32], beams: Polarisation) -> Result<Tree> {
    let mut model = StandardModel::new(*electroweak);
    model.complex_masses = true;
    Ok(Tree::new(&model.theory(), [ELECTRON, -ELECTRON], outgoing, &TreeOptions::default())?
        .with_beams(beams))
}

/// e⁻e⁺ → four massless fermions at tree level.
#[derive(Clone, Debug)]
pub(crate) struct Born(Tree);

impl Born {
    pub fn new(electroweak: &Electroweak, fermions: [i32; 4], beams: Polarisation) -> Result<Self> {
        tree(electroweak, &fermions, beams).map(Self)
    }

    /// |M|², averaged over the helicities of the beams.
    #[inline(always)]
    pub fn squared<T: Real>(&self, fermions: &[FourVector<T>; 4]) -> T {
        self.0.squared(fermions) / 4.0
    }
}

/// e⁻e⁺ → four massless fermions and a photon, with all tree diagrams and complex masses.
#[derive(Clone, Debug)]
pub struct RealPhoton {
    tree: Tree,
    /// α/α_Gμ, which gives the photon its own coupling.
    coupling: f64,
}

impl RealPhoton {
    /// The amplitude for these `fermions`. The photon has the coupling of `qed`, and all other vertices that of
    /// `electroweak`.
    pub fn new(
        electroweak: &Electroweak,
        qed: &Qed,
        fermions: [i32; 4],
        beams: Polarisation,
    ) -> Result<Self> {
        let tree = tree(electroweak, &[&fermions[..], &[PHOTON]].concat(), beams)?;
        Ok(Self { tree, coupling: (qed.inverse_alpha * electroweak.alpha_w).recip() })
    }

    /// |M|², summed over final spins and colours, and averaged over those of the beams. The momenta must have no
    /// transverse momentum together, and the electron comes in along +z.
    #[inline(always)]
    pub fn squared<T: Real>(&self, [q1, q2, q3, q4]: [FourVector<T>; 4], photon: FourVector<T>) -> T {
        self.tree.squared(&[q1, q2, q3, q4, photon]) * (self.coupling / 4.0)
    }
}
