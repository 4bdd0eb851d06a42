//! The masses and angles of the W bosons, as their fermions give them.

use std::f64::consts::PI;

use diboson_framework::describe_part;
use diboson_framework::math::{Boost, FourVector};
use serde::{Deserialize, Serialize};

use super::{Axis, Observable};
use crate::{Decay, View};

const W_PLUS: i32 = 24;

/// Which W bosons give entries.
#[derive(Clone, Copy, Debug, Default, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
enum Charge {
    #[default]
    Minus,
    Plus,
    Both,
}

impl Charge {
    fn decays(self, view: &View) -> impl Iterator<Item = Decay> {
        view.decays().filter(move |decay| match self {
            Self::Minus => decay.id == -W_PLUS,
            Self::Plus => decay.id == W_PLUS,
            Self::Both => decay.id.abs() == W_PLUS,
        })
    }

    fn name(self) -> &'static str {
        match self {
            Self::Minus => "the W⁻",
            Self::Plus => "the W⁺",
            Self::Both => "each W",
        }
    }
}

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
struct Mass {
    w: Charge,
}

describe_part! {
    Observable "w-mass" in ["histograms"]: "the mass of a W's two fermions",
    w: "minus, plus, or both for two entries",
}

#[typetag::serde(name = "w-mass")]
impl Observable for Mass {
    fn axis(&self, _: f64) -> Axis {
        Axis::new(format!("Mass of {}", self.w.name()), "M", "GeV").bins(40, 70.0, 90.0)
    }

    fn measure(&self, view: &View, values: &mut Vec<f64>) {
        values.extend(self.w.decays(view).map(|decay| decay.momentum.mass()));
    }
}

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
struct ProductionAngle {
    w: Charge,
}

describe_part! {
    Observable "w-angle" in ["histograms"]: "cos θ of a W to the electron beam, in the laboratory",
    w: "minus, plus, or both for two entries",
}

#[typetag::serde(name = "w-angle")]
impl Observable for ProductionAngle {
    fn axis(&self, _: f64) -> Axis {
        Axis::new(format!("Production angle of {}", self.w.name()), "cos θ", "").bins(20, -1.0, 1.0)
    }

    fn measure(&self, view: &View, values: &mut Vec<f64>) {
        values.extend(self.w.decays(view).map(|decay| decay.momentum.cos_theta()));
    }
}

/// The fermion in its W's rest frame, reached through that of all fermions. There the W flies along z,
/// y is along e⁻ × W, and x = y × z.
fn in_helicity_frame(view: &View, decay: Decay) -> FourVector {
    let to_pair = Boost::to_rest(view.fermions.iter().map(|fermion| fermion.momentum).sum());
    let (w, beam) = (to_pair.apply(decay.momentum), to_pair.apply(view.event.particles[0].momentum));
    let fermion = Boost::to_rest(w).apply(to_pair.apply(decay.fermion));
    let normal = beam.cross(w);
    let along = |axis: FourVector| fermion.dot3(axis) / axis.momentum().max(f64::MIN_POSITIVE);
    FourVector::new(fermion.e, along(normal.cross(w)), along(normal), along(w))
}

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
struct DecayAngle {
    w: Charge,
}

describe_part! {
    Observable "decay-angle" in ["histograms"]: "cos θ* of the fermion in its W's rest frame, to the W's direction",
    w: "minus, plus, or both for two entries",
}

#[typetag::serde(name = "decay-angle")]
impl Observable for DecayAngle {
    fn axis(&self, _: f64) -> Axis {
        Axis::new(format!("Decay angle of {}", self.w.name()), "cos θ*", "").bins(20, -1.0, 1.0)
    }

    fn measure(&self, view: &View, values: &mut Vec<f64>) {
        values.extend(self.w.decays(view).map(|decay| in_helicity_frame(view, decay).cos_theta()));
    }
}

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
struct DecayAzimuth {
    w: Charge,
}

describe_part! {
    Observable "decay-azimuth" in ["histograms"]: "φ* of the fermion about its W's direction, from the production plane",
    w: "minus, plus, or both for two entries",
}

#[typetag::serde(name = "decay-azimuth")]
impl Observable for DecayAzimuth {
    fn axis(&self, _: f64) -> Axis {
        Axis::new(format!("Decay azimuth of {}", self.w.name()), "φ*", "rad").bins(20, -PI, PI)
    }

    fn measure(&self, view: &View, values: &mut Vec<f64>) {
        let fermions = self.w.decays(view).map(|decay| in_helicity_frame(view, decay));
        values.extend(fermions.map(|fermion| fermion.y.atan2(fermion.x)));
    }
}
