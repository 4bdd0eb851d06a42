//! Takes each colour singlet of an event through the shower and the strings, and records the steps.

use std::ops::Range;

use diboson_framework::math::Boost;
use diboson_framework::pdg::{GLUON, STRING};
use diboson_framework::{Error, Event, Particle, Random, Result, Status};

use super::fragmentation::Fragmenter;
use super::reconnector::Reconnector;
use super::shower::{Shower, shower_mass, strings};
use crate::codes::is_hadronising_quark;
use crate::kinematics::{Body, scale_to_mass, total_momentum};
use crate::record::{append, change_mass, gather, only};

/// A singlet within this mass, in GeV, of its two-hadron threshold counts as below it, so that rounding in a
/// fast system cannot leave it on the wrong side.
const THRESHOLD_MARGIN: f64 = 1e-3;

/// The shower and the scratch space for one singlet.
#[derive(Clone, Debug, Default)]
pub struct Singlets {
    /// How many singlets were too light for two hadrons.
    pub collapses: u64,
    pub reconnector: Option<Reconnector>,
    shower: Option<Shower>,
    /// The singlet's places in the record, in colour order.
    indices: Vec<usize>,
    partons: Vec<Body>,
    hadrons: Vec<Body>,
}

impl Singlets {
    pub fn new(shower: Option<Shower>, reconnector: Option<Reconnector>) -> Self {
        Self { shower, reconnector, ..Self::default() }
    }

    /// Turns every final parton of the event into hadrons.
    pub fn hadronise_all(
        &mut self,
        event: &mut Event,
        fragmenter: &mut Fragmenter,
        random: &mut Random,
    ) -> Result<()> {
        let have_showered = self.shower_and_reconnect(event, fragmenter, random)?;
        while let Some(quark) = event.particles.iter().position(is_start) {
            self.trace(event, quark)?;
            self.hadronise(event, have_showered, fragmenter, random)?;
        }
        match event
            .final_particles()
            .find(|particle| particle.colour != [0, 0] || is_hadronising_quark(particle.id))
        {
            Some(parton) => Err(not_on_a_string(parton)),
            None => Ok(()),
        }
    }

    /// Showers both singlets of two resonances before either fragments, and lets them reconnect. Their partons are then
    /// final again. Tells whether it has done so: it takes a model of reconnection, and two such singlets that can fragment.
    fn shower_and_reconnect(
        &mut self,
        event: &mut Event,
        fragmenter: &Fragmenter,
        random: &mut Random,
    ) -> Result<bool> {
        let Some(reconnector) = &self.reconnector else { return Ok(false) };
        let quarks: Vec<usize> =
            (0..event.particles.len()).filter(|&index| is_start(&event.particles[index])).collect();
        let sources: Vec<_> = quarks.iter().map(|&quark| reconnector.source(event, quark)).collect();
        let sources = match sources[..] {
            [Some(first), Some(second)] if first.index != second.index => [first, second],
            _ => return Ok(false),
        };
        let mut singlets = Vec::new();
        for quark in quarks {
            self.trace(event, quark)?;
            if self.is_too_light(fragmenter) {
                return Ok(false);
            }
            singlets.push((self.indices.clone(), self.partons.clone()));
        }

        // With all their mothers in the record beforehand, the partons of both showers are neighbours in it.
        let mothers: Vec<_> = singlets.iter().map(|(indices, _)| gather(event, indices)).collect();
        let mut starts = Vec::new();
        for ((_, partons), mothers) in singlets.into_iter().zip(mothers) {
            self.partons = partons;
            let boost = self.move_to_rest_frame()?;
            starts.push(self.shower(event, mothers, &boost, fragmenter, random));
        }
        let mut showered = starts[0]..event.particles.len();

        let to_rest =
            Boost::to_rest(sources.iter().map(|source| event.particles[source.index].momentum).sum());
        let at_rest = |parton: &Particle| Body { momentum: to_rest.apply(parton.momentum), ..parton.into() };
        let mut partons: Vec<Body> = event.particles[showered.clone()].iter().map(at_rest).collect();
        if let Some(reconnector) = &mut self.reconnector
            && reconnector.reconnect(event, sources, &to_rest, &mut partons, starts[1] - starts[0], random)?
        {
            showered = append_partons(event, &partons, showered, &to_rest.inverse())..event.particles.len();
        }
        event.particles[showered].iter_mut().for_each(|parton| parton.status = Status::Final);
        Ok(true)
    }

    /// Follows the colour line from a quark through any gluons to its antiquark, and takes up those partons.
    fn trace(&mut self, event: &Event, quark: usize) -> Result<()> {
        self.indices.clear();
        self.indices.push(quark);
        let mut parton = &event.particles[quark];
        while parton.id > 0 {
            let line = parton.colour[0];
            let continues = |(index, next): &(usize, &Particle)| {
                let fits = next.id == GLUON || (next.id < 0 && is_hadronising_quark(next.id));
                fits && next.status == Status::Final
                    && next.colour[1] == line
                    && !self.indices.contains(index)
            };
            let next = event.particles.iter().enumerate().find(continues).filter(|_| line != 0);
            let (index, next) = next.ok_or_else(|| not_on_a_string(parton))?;
            self.indices.push(index);
            parton = next;
        }
        self.partons.clear();
        self.partons.extend(self.indices.iter().map(|&index| Body::from(&event.particles[index])));
        Ok(())
    }

    /// The codes of the singlet's quark and antiquark.
    fn ends(&self) -> [i32; 2] {
        [self.partons[0].id, self.partons[self.partons.len() - 1].id]
    }

    /// Whether the singlet cannot make two hadrons.
    fn is_too_light(&self, fragmenter: &Fragmenter) -> bool {
        total_momentum(&self.partons).mass() < fragmenter.flavours.threshold(self.ends()) + THRESHOLD_MARGIN
    }

    /// Takes the partons to their rest frame, with the shower's own quark masses. Returns the boost back.
    fn move_to_rest_frame(&mut self) -> Result<Boost> {
        let total = total_momentum(&self.partons);
        let mass = total.mass();
        let boost = Boost::from_rest_with_mass(total, mass);
        for parton in &mut self.partons {
            (parton.mass, parton.momentum) = (shower_mass(parton.id), boost.inverse().apply(parton.momentum));
        }
        let last = self.partons.len() - 1;
        self.partons[last].momentum = -total_momentum(&self.partons[..last]);
        if !scale_to_mass(&mut self.partons, mass) {
            return Err(Error::Failed(format!("the partons {:?} have no string between them", self.partons)));
        }
        Ok(boost)
    }

    /// Showers the partons at rest and records them. Returns the index of the first.
    fn shower(
        &mut self,
        event: &mut Event,
        mothers: Range<usize>,
        boost: &Boost,
        fragmenter: &Fragmenter,
        random: &mut Random,
    ) -> usize {
        if let Some(shower) = &mut self.shower {
            shower.run(&mut self.partons, &fragmenter.flavours, random);
        }
        append_partons(event, &self.partons, mothers, boost)
    }

    fn hadronise(
        &mut self,
        event: &mut Event,
        has_showered: bool,
        fragmenter: &mut Fragmenter,
        random: &mut Random,
    ) -> Result<()> {
        let mothers = gather(event, &self.indices);
        if self.is_too_light(fragmenter) {
            let string = append_string(event, &self.partons, mothers);
            let hadron = fragmenter.flavours.nearest_hadron(self.ends(), event.particles[string].mass);
            let hadron = hadron.ok_or_else(|| not_on_a_string(&event.particles[self.indices[0]]))?;
            self.collapses += 1;
            return change_mass(event, string, hadron.id, hadron.mass);
        }

        let boost = self.move_to_rest_frame()?;
        let mut first = if has_showered {
            mothers.start
        } else {
            self.shower(event, mothers, &boost, fragmenter, random)
        };
        for partons in strings(&self.partons) {
            self.hadrons.clear();
            fragmenter.fragment(partons, &mut self.hadrons, random)?;
            self.hadrons.iter_mut().for_each(|hadron| hadron.momentum = boost.apply(hadron.momentum));
            let string = append_string(event, partons, first..first + partons.len());
            append(event, &self.hadrons, only(string), event.particles[string].vertex);
            first += partons.len();
        }
        Ok(())
    }
}

/// Whether a string starts at this particle.
fn is_start(particle: &Particle) -> bool {
    particle.status == Status::Final && particle.id > 0 && is_hadronising_quark(particle.id)
}

/// Records showered partons with new colour lines, and returns the index of the first.
fn append_partons(event: &mut Event, partons: &[Body], mothers: Range<usize>, boost: &Boost) -> usize {
    let (first, vertex) = (event.particles.len(), event.particles[mothers.start].vertex);
    let mut line = event.particles.iter().flat_map(|particle| particle.colour).max().unwrap_or(0);
    append(event, partons, mothers, vertex);
    for parton in &mut event.particles[first..] {
        (parton.status, parton.momentum) = (Status::Intermediate, boost.apply(parton.momentum));
        if parton.id == GLUON || parton.id < 0 {
            parton.colour[1] = line;
        }
        if parton.id > 0 {
            line += 1;
            parton.colour[0] = line;
        }
    }
    first
}

/// Records the string of the particles `mothers`, which are `partons` in some frame, and returns its index.
fn append_string(event: &mut Event, partons: &[Body], mothers: Range<usize>) -> usize {
    let recorded = &event.particles[mothers.clone()];
    let momentum = recorded.iter().map(|parton| parton.momentum).sum();
    let mut string = Particle::new(STRING, momentum, total_momentum(partons).mass(), mothers);
    (string.status, string.vertex) = (Status::Intermediate, recorded[0].vertex);
    event.particles.push(string);
    event.particles.len() - 1
}

fn not_on_a_string(parton: &Particle) -> Error {
    let Particle { id, colour, .. } = parton;
    Error::Failed(format!(
        "parton {id} with the colours {colour:?} is not on a line from a quark to an antiquark"
    ))
}
