//! Keeping the parts in a program that is linked with the static C library.

use std::hint::black_box;

use diboson_afterburners::{
    CrossingLines, DecayLimit, ExponentiatedPhotons, ExternalHadronisation, FixedOrderPhotons,
    LuminousRegion, OverlappingTubes, Reconnection, Strings, TauDecays,
};
use diboson_framework::{Afterburner, Weight};
use diboson_nlo::SecondOrderCoulomb;

/// A linker takes from a static library only the objects that some code refers to, and cards refer to the
/// afterburners and to optional weights by name alone. This function is that code.
pub fn refer_to_afterburners() {
    let constructors: [fn() -> Box<dyn Afterburner>; 7] = [
        || Box::<ExponentiatedPhotons>::default(),
        || Box::<FixedOrderPhotons>::default(),
        || Box::<TauDecays>::default(),
        || Box::<Strings>::default(),
        || Box::<ExternalHadronisation>::default(),
        || Box::<LuminousRegion>::default(),
        || Box::<DecayLimit>::default(),
    ];
    black_box::<fn() -> Box<dyn Weight>>(|| Box::<SecondOrderCoulomb>::default());
    let of_strings: [fn() -> Box<dyn Reconnection>; 2] =
        [|| Box::<OverlappingTubes>::default(), || Box::<CrossingLines>::default()];
    black_box((constructors, of_strings));
}
