//! The masses and angles of the W bosons, as their fermions give them.
//!
//! Nothing else in this crate knows a W. These are here, and not with their model, since programs that depend on
//! this crate alone name them.

use std::f64::consts::PI;

use diboson_framework::describe_part;
use diboson_framework::math::{Boost, FourVector};
use diboson_framework::pdg::{ELECTRON, MUON, TAU, W_PLUS, is_quark};
use serde::{Deserialize, Serialize};

use crate::{Axis, Decay, Histogram, Observable, View};

/// The name, the observable and the options of each histogram of [`Histogram::default_set`].
const DEFAULT_SET: &str = r#"
w_mass = { type = "w-mass", w = "both" }
w_mass_recombined = { type = "w-mass", w = "both", fermions = "recombined" }
w_angle = { type = "w-angle" }
decay_angle = { type = "decay-angle" }
decay_azimuth = { type = "decay-azimuth" }
lepton_energy = { type = "lepton-energy" }
lepton_angle = { type = "lepton-angle" }
photon_energy = { type = "photon-energy" }
photon_angle = { type = "photon-angle" }
sqrt_s_prime = { type = "sqrt-s-prime" }
charged_multiplicity = { type = "charged-multiplicity" }
"#;

impl Histogram {
    /// The default histograms of a W pair. A card takes those that its model lists.
    pub fn default_set() -> Vec<(String, Self)> {
        let set: toml::Table = DEFAULT_SET.parse().expect("the default set is TOML");
        set.into_iter()
            .map(|(name, table)| (name, table.try_into().expect("the default set is valid")))
            .collect()
    }
}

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

/// The name of each channel of a W, and the PDG code of its charged lepton if it has one.
const CHANNELS: [(&str, Option<i32>); 4] =
    [("e", Some(ELECTRON)), ("mu", Some(MUON)), ("tau", Some(TAU)), ("hadrons", None)];

/// The name of the channel of a `decay`.
fn channel_of(decay: &Decay) -> Option<&'static str> {
    // The code of a neutrino follows that of its charged lepton.
    let lepton = (!is_quark(decay.fermion_id)).then(|| decay.fermion_id - (1 - decay.fermion_id % 2));
    CHANNELS.iter().find(|&&(_, known)| known == lepton).map(|&(name, _)| name)
}

/// Defines an observable with the option `w`, from its axis for the name of the bosons and its value for a decay.
macro_rules! of_each_w {
    ($Type:ident $name:literal: $summary:literal, axis: $axis:expr, value: $value:expr $(,)?) => {
        #[derive(Clone, Debug, Default, Serialize, Deserialize)]
        #[serde(default, deny_unknown_fields)]
        struct $Type {
            w: Charge,
            /// The only channel that gives entries, if not all do.
            #[serde(skip)]
            channel: Option<&'static str>,
        }

        describe_part! { Observable $name in ["histograms"]: $summary, w: "minus, plus, or both for two entries" }

        #[typetag::serde(name = $name)]
        impl Observable for $Type {
            fn axis(&self, _: f64) -> Axis {
                let axis: fn(&str) -> Axis = $axis;
                axis(self.w.name())
            }

            fn measure(&self, view: &View, values: &mut Vec<f64>) {
                let value: fn(&View, Decay) -> f64 = $value;
                let is_wanted = |decay: &Decay| self.channel.is_none() || self.channel == channel_of(decay);
                values.extend(self.w.decays(view).filter(is_wanted).map(|decay| value(view, decay)));
            }

            fn channels(&self) -> Vec<(String, Box<dyn Observable>)> {
                CHANNELS.map(|(name, _)| (name.into(), Box::new(Self { channel: Some(name), ..*self }) as _)).into()
            }
        }
    };
}

of_each_w! {
    Mass "w-mass": "the mass of a W's two fermions",
    axis: |w| Axis::new(format!("Mass of {w}"), "M", "GeV").bins(40, 70.0, 90.0),
    value: |_, decay| decay.momentum.mass(),
}

of_each_w! {
    ProductionAngle "w-angle": "cos θ of a W to the electron beam, in the laboratory",
    axis: |w| Axis::new(format!("Production angle of {w}"), "cos θ", "").bins(20, -1.0, 1.0),
    value: |_, decay| decay.momentum.cos_theta(),
}

of_each_w! {
    DecayAngle "decay-angle": "cos θ* of the fermion in its W's rest frame, to the W's direction",
    axis: |w| Axis::new(format!("Decay angle of {w}"), "cos θ*", "").bins(20, -1.0, 1.0),
    value: |view, decay| in_helicity_frame(view, decay).cos_theta(),
}

of_each_w! {
    DecayAzimuth "decay-azimuth": "φ* of the fermion about its W's direction, from the production plane",
    axis: |w| Axis::new(format!("Decay azimuth of {w}"), "φ*", "rad").bins(20, -PI, PI),
    value: |view, decay| {
        let fermion = in_helicity_frame(view, decay);
        fermion.y.atan2(fermion.x)
    },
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
