//! Whether one model with W pairs is only a weight on the events of another.

use diboson_electroweak::{Electroweak, Polarisation};
use diboson_framework::{Assembly, Change, Drawn, Error, ModelInfo, Result, Setup};
use diboson_yfs::{Qed, WithoutPairRadiation, undo_pair_radiation};

use crate::model::UndeclaredCuts;
use crate::parts::{Cuts, KoralwCuts};

/// A beam that is polarised more than this has too few events of the other helicity.
const FULLY_POLARISED: f64 = 0.99;

/// [`PhysicsModel::as_variant`](diboson_framework::PhysicsModel::as_variant) for any model that builds on the
/// set-up of [`Model`](crate::Model), given its `info` and its `assembly`.
///
/// Beyond the default, it can undo the photons of the W pair, and it refuses a weight that would need events
/// where the base has none.
pub fn as_variant(mut info: ModelInfo, mut assembly: Assembly, change: &Change) -> Result<Assembly> {
    let base = change.base.assembly();
    let decays_radiate = [&base, &assembly].map(|parts| parts.final_radiation.drawn() == Drawn::Decays);
    if decays_radiate[0] != decays_radiate[1] {
        return Err(Error::setting(
            "corrections",
            "changes which events are drawn: with \"complete\", the decays radiate",
        ));
    }
    if base.final_radiation.drawn() == Drawn::resonances() && assembly.final_radiation.is_off() {
        info.weight_keys.push("w_radiation");
        undo_pair_radiation(&mut assembly.main, Box::<WithoutPairRadiation>::default());
    }
    change.require_only_weights(&info)?;
    match wider_key(change, [&base, &assembly].map(is_on_shell)) {
        Some(key) => Err(Error::setting(key, "opens phase space in which there are no events")),
        None => Ok(assembly),
    }
}

fn is_on_shell(assembly: &Assembly) -> bool {
    assembly.main.reducers.iter().any(|reducer| reducer.puts_on_shell())
}

/// A setting by which the changed model has events that the base leaves out.
fn wider_key(change: &Change, [was_on_shell, is_on_shell]: [bool; 2]) -> Option<&'static str> {
    let setups = [change.base_setup, change.setup];
    let [old_cuts, new_cuts] = setups.map(|setup| setup.get::<Cuts>().cloned().unwrap_or_default());
    let [old_mass, new_mass] = setups.map(|setup| setup.get::<Electroweak>().map(|values| values.input.m_w));
    let [old_beams, new_beams] = setups.map(|setup| setup.get::<Polarisation>().copied().unwrap_or_default());
    // A Z without a width lowers the largest energy loss.
    let [old_qed, new_qed] = setups.map(Setup::get::<Qed>);

    let loses_helicity = |old: f64, new: f64| old.abs() > FULLY_POLARISED && old != new;
    let had_undeclared_cuts = change.base_setup.get::<UndeclaredCuts>().is_some();
    let checks = [
        ("pole.type", was_on_shell && !is_on_shell),
        ("parameters.m_w", was_on_shell && new_mass < old_mass),
        ("parameters.z_propagator", old_qed != new_qed),
        ("beams.electron_polarisation", loses_helicity(old_beams.electron, new_beams.electron)),
        ("beams.positron_polarisation", loses_helicity(old_beams.positron, new_beams.positron)),
        ("cuts.type", had_undeclared_cuts && change.keys.iter().any(|key| key == "cuts.type")),
    ];
    let wider = checks.into_iter().find(|&(_, wider)| wider).map(|(key, _)| key);
    let [old_koralw, new_koralw] = setups.map(Setup::get::<KoralwCuts>);
    let of_koralw = new_koralw.zip(old_koralw).and_then(|(new, old)| new.looser_than(old));
    new_cuts.looser_than(&old_cuts).or(of_koralw).or(wider)
}
