//! Parts and models that the built-in ones know only by what they declare.

use approx::assert_relative_eq;
use diboson::{HardEvent, Method, Reweighter};
use diboson_framework::math::FourVector;
use diboson_framework::{
    Assembly, Charge, Drawn, FinalState, HardProcess, ModelInfo, Particle, PhysicsModel, Point, Prediction,
    Process, RadiationKernel, Random, Remark, Result, RunOptions, Setup, Weight, pdg,
};
use diboson_samplers::Flat;
use diboson_validation::{Check, assert_all, card, run};
use diboson_yfs::{BeamRadiation, PairRadiation};
use serde::{Deserialize, Serialize};

/// The physics of a built-in kernel, which no other part can see, and a declaration of the card's choice.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[serde(default)]
struct Disguised {
    declares: String,
    of_beams: bool,
    #[serde(skip)]
    kernel: Option<Box<dyn RadiationKernel>>,
}

#[typetag::serde(name = "disguised")]
impl RadiationKernel for Disguised {
    fn drawn(&self) -> Drawn {
        match self.declares.as_str() {
            "beams" => Drawn::beams(),
            "pair" => Drawn::resonances(),
            "decay" => Drawn::Dipoles(vec![[Charge::Resonance(0), Charge::Outgoing(0)]]),
            _ => Drawn::Unknown,
        }
    }

    fn dimensions(&self) -> usize {
        usize::from(self.of_beams)
    }

    fn prepare(&mut self, setup: &mut Setup) -> Result<()> {
        let kernel: Box<dyn RadiationKernel> =
            if self.of_beams { Box::<BeamRadiation>::default() } else { Box::<PairRadiation>::default() };
        self.kernel.insert(kernel).prepare(&mut setup.clone())
    }

    fn radiate(&self, unit: &[f64], random: &mut Random, point: &mut Point) -> f64 {
        self.kernel.as_ref().unwrap().radiate(unit, random, point)
    }
}

const OF_PAIR: &str = "w_radiation.type=disguised";
const OF_BEAMS: &str = "isr.type=disguised isr.of_beams=true";

fn warnings(settings: &str) -> Vec<String> {
    let generator = card(&format!("run.weighted=true {settings}")).generator().unwrap();
    let warnings = generator.remarks().iter().filter(|remark| matches!(remark, Remark::Warning(_)));
    warnings.map(|warning| warning.text().to_owned()).collect()
}

fn refusal(settings: &str) -> String {
    card(&format!("run.weighted=true {settings}")).generator().err().expect("a refusal").to_string()
}

#[test]
fn kernels_that_declare_themselves_give_the_built_in_cross_sections() {
    for (level, kernels) in [
        (4, format!("{OF_PAIR} w_radiation.declares=pair")),
        (5, format!("{OF_PAIR} w_radiation.declares=pair {OF_BEAMS} isr.declares=beams")),
    ] {
        let settings = format!("1=240 2001={level} run.weighted=true");
        let built_in = run(&settings, 300_000);
        let outside = run(&format!("{settings} {kernels}"), 300_000);
        assert_eq!(warnings(&format!("{settings} {kernels}")), [""; 0]);
        // The fault of not knowing the pair's photons is 3%.
        assert!(outside.cross_section.error < 0.003 * outside.cross_section.value);

        let names =
            |weights: &[(String, _)]| weights.iter().map(|(name, _)| name.clone()).collect::<Vec<_>>();
        assert_eq!(names(&outside.weights), names(&built_in.weights));
        let [own, theirs] = [&outside, &built_in].map(|summary| summary.weight("isr_reference").unwrap());
        assert_all([
            Check::new(format!("KeyCor {level}"), outside.cross_section, built_in.cross_section, 0.0),
            Check::new("its ISR reference", own, theirs, 0.0),
        ]);
    }
}

#[test]
fn each_weight_that_depends_on_a_silent_kernel_warns() {
    for (settings, weights) in [
        (format!("2001=5 {OF_PAIR}"), &["isr_reference", "full-yfs", "exact-photon"][..]),
        (format!("2001=2 {OF_BEAMS}"), &["leading-log"]),
    ] {
        let found = warnings(&settings);
        assert_eq!(found.len(), weights.len(), "{found:?}");
        for weight in weights {
            assert!(
                found.iter().any(|text| text.contains(weight) && text.contains("\"disguised\"")),
                "{found:?}"
            );
        }
    }
}

#[test]
fn a_part_that_would_not_run_or_not_be_understood_is_refused() {
    let four_fermion = "model=four-fermion final_state=[13,-14,2,-1] 2001=2";
    let twice = "weights.a.type=all-diagrams weights.b.type=all-diagrams";
    for (settings, cause) in [
        (format!("{four_fermion} {OF_PAIR}"), "`w_radiation.type` cannot be \"disguised\""),
        (format!("{four_fermion} {OF_PAIR} w_radiation.declares=pair"), "only the beams radiate"),
        (format!("{four_fermion} born.type=cc03"), "`born.type` cannot be \"cc03\""),
        (format!("{four_fermion} pole.type=lpa-b"), "`pole.type` cannot be \"lpa-b\""),
        (format!("2001=4 {OF_PAIR} w_radiation.declares=decay"), "a kernel draws Dipoles"),
        (format!("2001=2 1055=8 1056=1 {twice}"), "as another factor does"),
    ] {
        let found = refusal(&settings);
        assert!(found.contains(cause), "{found}");
    }
}

/// Flat phase space at a muon collider: neither the beams nor the count are those of a W pair.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[serde(default)]
struct Muons {
    slope: f64,
}

#[typetag::serde(name = "muons")]
impl Weight for Muons {
    fn factor(&self, point: &Point) -> f64 {
        1.0 + self.slope * point.outgoing[2].cos_theta()
    }
}

#[typetag::serde(name = "muons")]
impl PhysicsModel for Muons {
    fn info(&self) -> ModelInfo {
        let mut info = ModelInfo::new("μ+μ- → τ+τ-H");
        info.weight_keys = vec!["slope"];
        info
    }

    fn setup(&self) -> Result<Setup> {
        let particles =
            [pdg::TAU, -pdg::TAU, pdg::HIGGS].map(|id| Particle::new(id, FourVector::ZERO, 1.0, 0..0));
        let states = vec![FinalState::new(particles.into(), 1.0)];
        Ok(Setup::new(3000.0, Process::new([pdg::MUON, -pdg::MUON], 0.1, states)))
    }

    fn assembly(&self) -> Assembly {
        Assembly::new(Box::new(Flat::new(3)), Prediction::new(vec![Box::new(self.clone())]))
    }
}

#[test]
fn a_model_with_other_beams_and_three_particles_is_reweighted() {
    let from = card("model=muons run.weighted=true");
    let reweighter =
        Reweighter::new(&from, &card("model=muons run.weighted=true slope=0.5"), Method::Exact).unwrap();
    let mut events = Vec::new();
    from.generator().unwrap().visit(RunOptions::new(50, 1), |block| events.extend_from_slice(block)).unwrap();
    for event in &events {
        assert_eq!(event.particles[0].id, pdg::MUON);
        let hard = HardProcess::of(event).unwrap();
        let expected = 1.0 + 0.5 * hard.outgoing[2].cos_theta();
        assert_relative_eq!(reweighter.weight_of(&hard).unwrap(), expected, max_relative = 1e-12);
    }
    assert!(HardEvent::try_from(&events[0]).unwrap_err().contains("[13, -13]"));
    assert!(Reweighter::new(&from, &card("run.weighted=true"), Method::Exact).is_err());
}
