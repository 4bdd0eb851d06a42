//! The parts of the complete correction in their places.

use diboson_electroweak::Electroweak;
use diboson_framework::{Assembly, Exact, Off, Prediction, Result, Shared, Weight};
use diboson_yfs::Qed;

use crate::Matching;
use crate::cascade::{DecayRadiation, UndoDecays};
use crate::w_decay::WidthCorrections;
use crate::weights::{CompleteLoop, ExactPhotons, Matched, Order, PoleGuide};

/// The name of the parallel weight with the strict O(α) cross section.
pub const FIRST_ORDER: &str = "first_order";

impl Matching {
    /// The generator of the complete correction, from the tables of a `model` whose `born` has all tree diagrams.
    /// The loop is evaluated on the share `loop_share` of the events.
    ///
    /// The set-up must provide this matching, and the first two fermions of each state must be those of a W⁻.
    /// The last two factors of the main prediction, in both its stages, are the correction to the tree with ISR.
    pub fn assembly(model: &diboson_ww::Model, loop_share: f64) -> Assembly {
        let mut model = model.clone();
        let mut photons: Box<dyn Weight> = Box::<ExactPhotons>::default();
        let mut guide: Box<dyn Weight> = Box::<PoleGuide>::default();
        let mut complete: Box<dyn Weight> = Box::<CompleteLoop>::default();
        Shared::wrap([&mut model.born, &mut model.residuals, &mut photons, &mut guide, &mut complete]);
        model.reduction = Box::new(UndoDecays::before(model.reduction));

        // The guide chooses the events, and the loop then corrects their weights.
        let in_two_stages = |mut prediction: Prediction, order: Order| {
            let mut exact = Exact::new(prediction.weights.clone());
            exact.weights.push(Box::new(Matched::new(order, complete.clone())));
            exact.share = loop_share;
            prediction.exact = Some(exact);
            prediction.weights.push(Box::new(Matched::new(order, guide.clone())));
            prediction
        };
        let mut exponentiated = model.prediction(Box::new(Off {}));
        let mut first_order = exponentiated.clone();
        first_order.reducers.clear();
        exponentiated.weights.extend([model.residuals, photons]);

        let mut assembly = Assembly::new(model.sampler, in_two_stages(exponentiated, Order::Exponentiated));
        assembly.parallel.push((FIRST_ORDER.into(), in_two_stages(first_order, Order::First)));
        assembly.spectrum = model.spectrum;
        assembly.initial_radiation = model.isr;
        assembly.final_radiation = Box::<DecayRadiation>::default();
        assembly
    }

    /// Γ_W over the lowest-order width into one pair of leptons, with the O(α) correction of this matching and the
    /// factor `qcd` for quarks. The decays in the amplitude have the same corrections, so the width must.
    pub fn channels(&self, electroweak: &Electroweak, qed: &Qed, qcd: f64) -> Result<f64> {
        let alpha = self.coupling_factor(electroweak, qed) / qed.inverse_alpha;
        let WidthCorrections { leptons, quarks } = WidthCorrections::new(electroweak, alpha)?;
        // Three pairs of leptons, and two of quarks in three colours.
        Ok(3.0 * (1.0 + leptons) + 6.0 * (1.0 + quarks) * qcd)
    }
}
