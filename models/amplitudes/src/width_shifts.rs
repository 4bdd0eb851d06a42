//! What operators of dimension six do to the widths of W, Z and H, to first order.

use diboson_electroweak::{HiggsResponse, HiggsShifts, VectorShifts};
use diboson_framework::pdg::{HIGGS, TOP, W_PLUS, Z, is_quark};

use crate::label::COLOURS;
use crate::smeft::SMEFT;
use crate::standard_model::Context;
use crate::table::{Entry, entries, entries_of};
use crate::theory::WidthShift;
use crate::{Coefficients, Order, Rule, StandardModel, Theory};

impl StandardModel {
    /// Adds to a `theory` the change of each width that is linear in the `coefficients`, with this `order`. It is a
    /// correction to the propagator, so the amplitude stays linear (Brivio, JHEP 04 (2021) 073).
    ///
    /// The Higgs boson's width shifts only if its `response` is given.
    pub fn shift_widths(
        &self,
        theory: &mut Theory,
        coefficients: &Coefficients,
        order: Order,
        response: Option<&HiggsResponse>,
    ) {
        let real = Self { complex_masses: false, ..self.clone() };
        let contexts = real.contexts_of_operators(theory, coefficients);
        let value = |formula| contexts[0].value(formula).re;
        let of_vector = |name, contact, coupling, field_strength| {
            let mut shifts = VectorShifts::default();
            shifts.coupling = value(coupling);
            shifts.field_strength = value(field_strength);
            shifts.decays = self.change_of_decays(&contexts, name, name);
            // The vertex with a Higgs boson is 2/v times that without.
            shifts.contact = self.change_of_decays(&contexts, name, contact) * value("v/2");
            shifts
        };
        let mut shifts = HiggsShifts::default();
        shifts.w = of_vector("W+", "XW+~", "hW", "cHW");
        shifts.z = of_vector("Z", "XZ~", "hZ", "aZZ");
        shifts.fermions = value("hW");
        shifts.down_quarks = value("hW-cdH");
        shifts.photons = value("aAA");
        shifts.z_and_photon = value("aZA");

        let of_higgs = response.map_or(0.0, |response| response.relative_shift(&shifts));
        for (id, relative) in [(W_PLUS, shifts.w.decays), (Z, shifts.z.decays), (HIGGS, of_higgs)] {
            theory.width_shifts.extend((relative != 0.0).then_some(WidthShift { id, order, relative }));
        }
    }

    /// δΓ/Γ = 2 Σ C δC/Σ C² over the decays of a `boson` into massless fermions, if the couplings δC are those of
    /// the field `shifted` in the table of operators.
    fn change_of_decays(&self, contexts: &[Context], boson: &str, shifted: &str) -> f64 {
        let entry = |table: Vec<Entry>, name| {
            let mut all = table.into_iter();
            all.find(|entry| entry.structure == "vector-fermions" && entry.fields[0] == name)
                .expect("the tables have it")
        };
        let (standard, shift) = (entry(entries(), boson), entry(entries_of(SMEFT), shifted));
        let (mut width, mut change) = (0.0, 0.0);
        for context in contexts {
            let (Some((fields, Rule::VectorFermions(couplings))), Some((_, Rule::VectorFermions(shifts)))) =
                (context.vertex(&standard), context.vertex(&shift))
            else {
                continue;
            };
            let number = match -fields[1] {
                TOP => 0.0,
                id if is_quark(id) => COLOURS * self.electroweak.input.qcd_quark_factor(),
                _ => 1.0,
            };
            for (coupling, shift) in couplings.into_iter().zip(shifts) {
                width += number * coupling.re * coupling.re;
                change += number * 2.0 * coupling.re * shift.re;
            }
        }
        change / width
    }
}
