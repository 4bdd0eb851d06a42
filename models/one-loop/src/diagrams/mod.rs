//! The unrenormalised one-loop diagrams in the 't Hooft–Feynman gauge, from `derivation/derive.py`.
//!
//! Self-energies are in units of α/4π, and form factors in units of e² α/4π.

#[rustfmt::skip]
mod generated_s_channel;
#[rustfmt::skip]
mod generated_self_energies;
#[rustfmt::skip]
mod generated_st_boxes;
#[rustfmt::skip]
mod generated_su_boxes;
#[rustfmt::skip]
mod generated_t_channel;
#[rustfmt::skip]
mod generated_tu_boxes;

pub(crate) use generated_self_energies::*;

use crate::basis::FormFactors;
use crate::kinematics::Kinematics;
use crate::theory::Theory;

/// Whether diagrams have a cut in t, and in u. At high energy they then peak at that end of the angular range.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Peaks {
    pub forward: bool,
    pub backward: bool,
}

/// The diagrams with cuts in the same invariants.
pub(crate) struct Class {
    pub form_factors: fn(&Theory, &Kinematics) -> FormFactors,
    pub peaks: Peaks,
}

/// All diagrams of e⁺e⁻ → W⁺W⁻.
pub(crate) const CLASSES: [Class; 5] = [
    Class { form_factors: generated_s_channel::s_channel, peaks: Peaks { forward: false, backward: false } },
    Class { form_factors: generated_t_channel::t_channel, peaks: Peaks { forward: true, backward: false } },
    Class { form_factors: generated_st_boxes::st_boxes, peaks: Peaks { forward: true, backward: false } },
    Class { form_factors: generated_su_boxes::su_boxes, peaks: Peaks { forward: false, backward: true } },
    Class { form_factors: generated_tu_boxes::tu_boxes, peaks: Peaks { forward: true, backward: true } },
];
