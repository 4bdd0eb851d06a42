//! The Feynman rules of the model: the [`Vertices`], and what masses and operators of dimension six add to them.

use diboson_amplitudes::{Coefficients, Order, Spin, StandardModel, Theory};
use diboson_electroweak::{Higgs, HiggsResponse, RunningAlpha};
use diboson_framework::pdg::{HIGGS, Z};
use diboson_framework::{Error, Result};
use diboson_ww::{Ckm, Masses};

use crate::{Amplitude, Flavours, Model, PhotonCoupling, SmeftWidths, Vertices, Widths, Yukawa};

/// The PDG code of each fermion of a table, with its entry.
fn by_code(masses: &mut Masses) -> [(i32, &mut f64); 11] {
    let Masses { d, u, s, c, b, e, nu_e, mu, nu_mu, tau, nu_tau } = masses;
    [
        (1, d),
        (2, u),
        (3, s),
        (4, c),
        (5, b),
        (11, e),
        (12, nu_e),
        (13, mu),
        (14, nu_mu),
        (15, tau),
        (16, nu_tau),
    ]
}

fn listed(mut masses: Masses) -> Vec<(i32, f64)> {
    by_code(&mut masses).into_iter().map(|(id, mass)| (id, *mass)).collect()
}

/// The whole matrix. That of a unitary one has the cross product of the first two rows as its third.
fn with_top_row(Ckm { ud, us, ub, cd, cs, cb }: Ckm) -> [[f64; 3]; 3] {
    [[ud, us, ub], [cd, cs, cb], [us * cb - ub * cs, ub * cd - ud * cb, ud * cs - us * cd]]
}

/// Gives a `theory` the masses of the fermions and the Higgs boson of a `model`.
fn add_masses(theory: &mut Theory, model: &StandardModel) -> Result<()> {
    let standard = model.theory();
    for field in &mut theory.fields {
        if field.spin == Spin::Fermion {
            *field = standard.field(field.id).unwrap_or(*field);
        }
        // With real couplings the Z has its real mass, as in other programs. The W's would break the Ward identity.
        field.has_real_numerator = field.id == Z && !model.complex_masses;
    }
    theory.fields.push(standard.field(HIGGS)?);
    for vertex in standard.vertices {
        if vertex.fields.contains(&HIGGS) && vertex.fields.iter().all(|&id| theory.field(id).is_ok()) {
            theory.vertices.push(vertex);
        }
    }
    Ok(())
}

impl Model {
    /// The amplitude of one state as the generator has it: with the model's masses, diagrams and beams.
    pub fn amplitude(&self, flavours: Flavours) -> Result<Amplitude> {
        self.amplitude_of(&self.theory(&self.vertices()?)?, flavours)
    }

    /// The same with the operators of dimension six kept apart, for [`Amplitude::terms`].
    pub fn amplitude_in_terms(&self, flavours: Flavours) -> Result<Amplitude> {
        let operators = [(Order::Slope(0), self.options.smeft.coefficients())];
        self.amplitude_of(&self.theory_with(&self.vertices()?, &operators)?, flavours)
    }

    fn amplitude_of(&self, theory: &Theory, flavours: Flavours) -> Result<Amplitude> {
        let build = if self.options.is_massive() { Amplitude::massive } else { Amplitude::massless };
        Ok(build(theory, flavours, self.options.diagrams)?.with_beams(self.shared.beams.polarisation()?))
    }

    fn mass_of(&self) -> impl Fn(i32) -> f64 {
        let masses = listed(self.shared.decays.masses);
        move |id| masses.iter().find(|(known, _)| *known == id).map_or(0.0, |&(_, mass)| mass)
    }

    /// The Higgs boson of the parameters.
    pub(crate) fn higgs(&self) -> Result<Higgs> {
        Higgs::new(&self.electroweak()?, self.shared.qed.inverse_alpha, self.mass_of())
    }

    /// The table that the parameters and the options give.
    pub(crate) fn theory(&self, vertices: &Vertices) -> Result<Theory> {
        self.theory_with(vertices, &[(Order::Correction, self.options.smeft.coefficients())])
    }

    /// The same with these `operators` in place of those of the options.
    pub(crate) fn theory_with(
        &self,
        vertices: &Vertices,
        operators: &[(Order, Coefficients)],
    ) -> Result<Theory> {
        let (options, decays) = (&self.options, &self.shared.decays);
        let model = self.standard_model()?;
        let mut theory = vertices.theory();
        if options.is_massive() {
            add_masses(&mut theory, &model)?;
        }

        options.smeft.check(&model.electroweak)?;
        let mut operators = operators.to_vec();
        operators.retain(|(_, coefficients)| *coefficients != Coefficients::default());
        let shifts_widths = options.smeft.widths == SmeftWidths::Shifted && !operators.is_empty();
        let response = (shifts_widths && options.is_massive()).then(|| self.higgs_response()).transpose()?;
        for (order, coefficients) in operators {
            model.add_operators(&mut theory, &coefficients, order);
            if shifts_widths {
                model.shift_widths(&mut theory, &coefficients, order, response.as_ref());
            }
        }

        if options.is_massive() && options.quark_mixing {
            theory.mix_quarks(with_top_row(decays.ckm));
        }
        if options.is_massive() && options.photon_coupling == PhotonCoupling::Running {
            let leptons = [decays.masses.e, decays.masses.mu, decays.masses.tau];
            theory.run_photon_coupling(
                RunningAlpha::new(self.shared.qed.inverse_alpha, leptons)?,
                model.electroweak.alpha_w,
            );
        }
        Ok(theory)
    }

    fn higgs_response(&self) -> Result<HiggsResponse> {
        let response =
            HiggsResponse::new(&self.electroweak()?, self.shared.qed.inverse_alpha, self.mass_of());
        response.map_err(|_| {
            let problem = "must be \"fixed\" here: the branching ratios of a Higgs boson of this mass cannot be computed";
            Error::setting("smeft.widths", problem)
        })
    }

    /// The inputs of all vertices that the [`Vertices`] lack.
    fn standard_model(&self) -> Result<StandardModel> {
        let mut model = StandardModel::new(self.electroweak()?);
        model.complex_masses = self.options.widths == Widths::ComplexMass;
        if self.options.is_massive() {
            let higgs = self.higgs()?;
            let mut yukawa_masses = self.shared.decays.masses;
            if self.options.yukawa == Yukawa::Running {
                by_code(&mut yukawa_masses).into_iter().for_each(|(id, mass)| *mass = higgs.yukawa_mass(id));
            }
            model.width_h = higgs.width();
            model.masses.extend(listed(self.shared.decays.masses));
            model.yukawa_masses.extend(listed(yukawa_masses));
        }
        Ok(model)
    }
}
