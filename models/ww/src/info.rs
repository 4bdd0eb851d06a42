//! What the commands are told about the W-pair model.

use diboson_framework::{Comparison, FittedMass, Kind, ModelInfo, Slot};
use diboson_yfs::Qed;

const SLOTS: &[Slot] = &[
    Slot::optional("spectrum", Kind::BeamSpectrum, "the energies of the beams"),
    Slot::optional("isr", Kind::RadiationKernel, "photons from the beams"),
    Slot::required("sampler", Kind::PhaseSpaceSampler, "the four fermions"),
    Slot::optional("w_radiation", Kind::RadiationKernel, "photons from the W pair"),
    Slot::required("reduction", Kind::Reducer, "from an event with photons to one without"),
    Slot::required("pole", Kind::Reducer, "the variant of the leading-pole approximation"),
    Slot::optional("cuts", Kind::Weight, "cuts on the fermions"),
    Slot::required("born", Kind::Weight, "the lowest order"),
    Slot::optional("coulomb", Kind::Weight, "the Coulomb factor"),
    Slot::optional("interference", Kind::Weight, "interference between the beams and the W pair"),
    Slot::optional("residuals", Kind::Weight, "the ISR residuals"),
    Slot::optional("hard_photon", Kind::Weight, "the exact first-order photon, added to the residuals"),
    Slot::optional("one_loop", Kind::Weight, "the non-leading one-loop correction, added to the residuals"),
    Slot::WEIGHTS,
];

/// Of a table of like numbers, only the first is explained.
const KEYS: &[(&str, &str)] = &[
    ("beams.sqrt_s", "collision energy, GeV"),
    ("beams.electron_polarisation", "from -1 (left-handed) to 1 (right-handed)"),
    ("beams.positron_polarisation", "from -1 (left-handed) to 1 (right-handed)"),
    ("beams.crossing_angle", "full angle between the beams, rad; events are boosted along +x"),
    ("parameters.scheme", "input scheme: lep2, g-mu, alpha"),
    ("parameters.g_mu", "Fermi constant, 1/GeV²"),
    ("parameters.inverse_alpha_w", "1/α at the W mass, for the lep2 scheme"),
    ("parameters.alpha_s", "strong coupling at the W mass"),
    (
        "parameters.mass_convention",
        "masses and widths of W and Z are for: propagator (as they are), running-width (LEP, PDG), fixed-width",
    ),
    ("parameters.m_w", "W mass, GeV"),
    ("parameters.width_w", "W width, GeV; computed if negative"),
    ("parameters.w_propagator", "width in the W propagators: running, fixed, zero"),
    ("parameters.m_z", "Z mass, GeV"),
    ("parameters.width_z", "Z width, GeV"),
    ("parameters.z_propagator", "width in the Z propagator: running, fixed, zero"),
    ("parameters.m_h", "Higgs mass, GeV"),
    ("parameters.width_h", "Higgs width, GeV, for massive four-fermion states; computed if negative"),
    ("parameters.m_t", "top mass, GeV"),
    ("parameters.picobarn", "pb in 1/GeV²"),
    ("couplings.type", "triple gauge couplings: standard-model, general, deviations, operators, tied"),
    ("decays.channel", "decays of the pair: all, hadronic, semileptonic, leptonic"),
    (
        "decays.w_minus",
        "decay of the W⁻: all, hadrons, leptons, ud, cd, us, cs, ub, cb, e, mu, tau, or a list",
    ),
    ("decays.w_plus", "the same for the W⁺"),
    ("decays.branching", "source of the branching ratios: no-mixing, input, ckm"),
    ("decays.free_width", "false computes Γ_W with ckm branching even if it is given, as YFSWW3 does"),
    (
        "decays.hold",
        "fixed when Γ_W is an input: branching-ratios, couplings, auto (the first in ww, the second in four-fermion)",
    ),
    ("decays.ckm.ud", "CKM element"),
    ("decays.ratios.ud", "branching ratio, if branching = \"input\""),
    ("decays.masses.d", "mass, GeV"),
];

/// A sampler leaves the cross section as it is, and other four-fermion models share the points of this one.
const WEIGHT_KEYS: &[&str] = &[
    "model",
    "sampler",
    "beams.electron_polarisation",
    "beams.positron_polarisation",
    "parameters",
    "couplings",
    "decays.channel",
    "decays.w_minus",
    "decays.w_plus",
    "decays.branching",
    "decays.free_width",
    "decays.hold",
    "decays.ckm",
    "decays.ratios",
];

/// The masses and the Z width are from F. Takahashi et al. (Particle Data Group), Int. J. Mod. Phys. A 41, 2630011
/// (2026). G_μ is from the edition of 2024, and so are the MS-bar masses of c and b, and α_s(M_Z) = 0.1180, which
/// one-loop running takes to M_W. The W width stays computed.
const PDG_2026: &str = "parameters.mass_convention=running-width,parameters.m_w=80.3625,parameters.m_z=91.1879,\
    parameters.width_z=2.4955,parameters.m_h=125.13,parameters.m_t=172.60,parameters.g_mu=1.1663788e-5,\
    parameters.alpha_s=0.1202,decays.masses.c=1.273,decays.masses.b=4.183";

const AFTERBURNERS: &[(&str, &str)] =
    &[("decay_photons", "exponentiated"), ("tau_decays", "currents"), ("hadronisation", "strings")];

const BOTH_MASSES: &str = "{ type = 'w-mass', w = 'both' }";

const HISTOGRAMS: &[(&str, &str)] = &[
    ("w_mass", BOTH_MASSES),
    ("w_mass_recombined", "{ type = 'w-mass', w = 'both', fermions = 'recombined' }"),
    ("w_angle", "{ type = 'w-angle' }"),
    ("decay_angle", "{ type = 'decay-angle' }"),
    ("decay_azimuth", "{ type = 'decay-azimuth' }"),
    ("lepton_energy", "{ type = 'lepton-energy' }"),
    ("lepton_angle", "{ type = 'lepton-angle' }"),
    ("photon_energy", "{ type = 'photon-energy' }"),
    ("photon_angle", "{ type = 'photon-angle' }"),
    ("sqrt_s_prime", "{ type = 'sqrt-s-prime' }"),
    ("charged_multiplicity", "{ type = 'charged-multiplicity' }"),
];

/// The sources of the uncertainties in `compare`.
const POLE: &str = "pole approximation";
const HIGHER_ORDERS: &str = "electroweak higher orders";
const ISR_ORDERS: &str = "ISR higher orders";
const REDUCTION: &str = "reduction";
const OFF_SHELL_LOOP: &str = "one loop off shell";
const DECAY_PHOTONS: &str = "decay photons";
const HADRONISATION: &str = "hadronisation";
const RECONNECTION: &str = "colour reconnection";
const BOSE_EINSTEIN: &str = "Bose-Einstein";

/// The two pole approximations differ at the Born level, where all diagrams can replace either. What stays uncertain is how
/// the corrections beyond this level differ.
const ISR_LEVEL: &str = "w_radiation.type=off,interference.type=off,hard_photon.type=off,one_loop.type=off";

const COMPARISONS: &[Comparison] = &[
    Comparison::new("lpa_a", "pole.type=lpa-a"),
    Comparison::new("lpa_b", "pole.type=lpa-b"),
    Comparison::new("scheme_a", "one_loop.scheme=a").uncertainty_of(HIGHER_ORDERS),
    Comparison::new("scheme_b", "one_loop.scheme=b").uncertainty_of(HIGHER_ORDERS),
    Comparison::new("coulomb_standard", "coulomb.type=standard"),
    Comparison::new("coulomb_screened", "coulomb.type=screened"),
    Comparison::new("isr_first_order", "residuals.order=1"),
    Comparison::new("isr_second_order", "residuals.order=2").uncertainty_of(ISR_ORDERS),
    Comparison::new("isr_third_order", "residuals.order=3").uncertainty_of(ISR_ORDERS),
    Comparison::new("reduction_pure_boost", "reduction.type=pure-boost").uncertainty_of(REDUCTION),
    Comparison::new("reduction_bisector", "reduction.type=bisector").uncertainty_of(REDUCTION),
    Comparison::new("spins_summed", "one_loop.mode=summed").uncertainty_of(OFF_SHELL_LOOP),
    Comparison::new("spins_coherent", "one_loop.mode=coherent").uncertainty_of(OFF_SHELL_LOOP),
    Comparison::new("decay_photons_off", "decay_photons.type=off"),
    Comparison::new("decay_photons_fixed_order", "decay_photons.type=fixed-order")
        .uncertainty_of(DECAY_PHOTONS),
    Comparison::new("decay_photons_exponentiated", "decay_photons.type=exponentiated")
        .uncertainty_of(DECAY_PHOTONS),
    // This channel is finite without cuts.
    Comparison::new("four_fermion_background", "weights.background.type=all-diagrams")
        .on("decays.w_minus=mu,decays.w_plus=ud"),
    Comparison::new("one_loop_nominal", "one_loop.mode=nominal").uncertainty_of(OFF_SHELL_LOOP),
    Comparison::new("corrections_in_lpa_a", "pole.type=lpa-a").less_that_at(ISR_LEVEL).uncertainty_of(POLE),
    Comparison::new("corrections_in_lpa_b", "pole.type=lpa-b").less_that_at(ISR_LEVEL).uncertainty_of(POLE),
    // The other parameters of the tune stay as they are.
    Comparison::new("shower_cut_higher", "hadronisation.shower_cut=0.8").uncertainty_of(HADRONISATION),
    Comparison::new("fragmentation_harder", "hadronisation.lund_b=0.8").uncertainty_of(HADRONISATION),
    Comparison::new("reconnection_off", "hadronisation.reconnection.type=off").uncertainty_of(RECONNECTION),
    Comparison::new("reconnection_sk1", "hadronisation.reconnection.type=sk1").uncertainty_of(RECONNECTION),
    Comparison::new("reconnection_sk2", "hadronisation.reconnection.type=sk2").uncertainty_of(RECONNECTION),
    Comparison::new("bose_einstein_across", "hadronisation.bose_einstein=both")
        .on("hadronisation.bose_einstein=within")
        .uncertainty_of(BOSE_EINSTEIN),
];

pub(crate) fn info() -> ModelInfo {
    let mut fitted_mass = FittedMass::new("W", "parameters.m_w", "parameters.width_w", BOTH_MASSES);
    fitted_mass.jet_line_shape = "{ type = 'jet-mass' }";

    let mut info = ModelInfo::new("e+e- → W+W- → 4 fermions");
    info.slots = SLOTS.into();
    info.keys = [KEYS, Qed::KEYS].concat();
    info.weight_keys = WEIGHT_KEYS.into();
    info.afterburners = AFTERBURNERS.into();
    info.histograms = HISTOGRAMS.into();
    info.comparisons = COMPARISONS.into();
    info.input_sets = vec![("paper", ""), ("pdg-2026", PDG_2026)];
    info.fitted_mass = Some(fitted_mass);
    info
}
