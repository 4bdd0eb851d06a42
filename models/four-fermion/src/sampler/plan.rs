//! From a diagram to the maps that follow its propagators.
//!
//! A channel splits the final state in two, three times over, with dΦ₄ = dΦ₂ dΦ₂ dΦ₂ ds₁ ds₂/(2π)². The timelike lines
//! of the diagram shape s₁ and s₂. The spacelike ones form a ladder from the electron to the positron, and each shapes
//! the angle of one splitting.

use std::cmp::Reverse;
use std::f64::consts::TAU;

use diboson_amplitudes::LightCone;
use diboson_framework::math::FourVector;
use diboson_framework::pdg::{HIGGS, PHOTON, Z};

use super::invariants::{Invariants, NOTHING, SETS};
use super::mass::{LineShape, Mass};
use super::splitting::{Axis, Peak, Splitting};
use crate::Boson;
use crate::amplitude::{Diagram, Propagator};
use crate::legs::{BEAMS, FINAL, Legs, POSITRON, first};

/// A mass that neither a propagator nor a photon's flux shapes is flat up to about this many GeV².
const WEAK_SCALE: f64 = 1e4;
/// The map of a hard photon levels off at this |t| in GeV². Its coordinate then stands for the same |t| in every event,
/// whatever the least |t| is, so a grid can learn a cut on the electron.
const HARD_SCALE: f64 = 10.0;
/// The electrons take a little of a cut on Σp_T², so a channel behind it starts at this share of the least mass.
const ROOM_FOR_RECOIL: f64 = 0.95;

/// The maps of one channel. Diagrams with the same peaks give equal plans.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Plan {
    /// In the order in which they are drawn.
    pub masses: [Mass; 2],
    /// Each after that of its parent.
    pub splittings: [Splitting; 3],
}

/// An inner line, by the final legs that it leads to. For a spacelike one those are the legs on the positron's side.
#[derive(Clone, Copy)]
struct Line {
    legs: Legs,
    propagator: Propagator,
}

impl Line {
    fn is_massless_boson(&self) -> bool {
        self.propagator.boson.is_some_and(|boson| boson.mass == 0.0)
    }

    /// Wherever an electron can exchange a Z it can exchange a photon, whose map covers the Z's too.
    fn with_photon_for_z(mut self) -> Self {
        if self.propagator.boson.is_some_and(|boson| boson.id == Z) {
            self.propagator.boson = Some(Boson::neutral(PHOTON, 0.0, 0.0));
        }
        self
    }

    fn pole(&self) -> f64 {
        self.propagator.boson.map_or(self.propagator.fermion_mass, |boson| boson.mass).powi(2)
    }
}

/// The inner lines of a diagram.
struct Lines {
    timelike: Vec<Line>,
    spacelike: Vec<Line>,
    /// The legs that are left without the beam particles that have only emitted a photon.
    core: Legs,
}

impl Lines {
    fn of(diagram: &Diagram) -> Self {
        let mut lines = Self { timelike: Vec::new(), spacelike: Vec::new(), core: FINAL };
        for &propagator in diagram {
            let own = Line { legs: propagator.legs & FINAL, propagator };
            let other = Line { legs: !propagator.legs & FINAL, propagator };
            match propagator.legs & BEAMS {
                0 => lines.timelike.push(own),
                BEAMS => lines.timelike.push(other),
                POSITRON => lines.spacelike.push(own.with_photon_for_z()),
                _ => lines.spacelike.push(other.with_photon_for_z()),
            }
        }
        for photon in lines.spacelike.iter().filter(|line| line.is_massless_boson()) {
            lines.core &= if photon.legs.count_ones() == 1 { !photon.legs } else { photon.legs };
        }
        lines
    }

    /// Adds the splitting of `parent` and those of its parts. The positron has `emitted` some legs before it, and
    /// the photons that lead to the `hard` sets of legs are hard.
    fn split(&self, parent: Legs, emitted: Legs, hard: &[Legs], splittings: &mut Vec<Splitting>) {
        if parent.count_ones() == 1 {
            return;
        }
        let is_inside = |line: &&Line| {
            let inner = line.legs & parent;
            inner != 0 && inner != parent && line.legs == emitted | inner
        };
        // Photons come first, and that of the electron before that of the positron: this order keeps the digits of both.
        let rank = |line: &&Line| {
            (line.is_massless_boson(), line.propagator.boson.is_some(), line.legs.count_ones())
        };
        let splitting = match self.spacelike.iter().filter(is_inside).max_by_key(rank) {
            Some(line) => {
                let is_hard = hard.contains(&line.legs);
                let exchanged_square = if is_hard { HARD_SCALE } else { line.pole() };
                let is_nearly_real = line.is_massless_boson() && !is_hard;
                Splitting {
                    parent,
                    inner: line.legs & parent,
                    axis: Axis::Positron { emitted, exchanged_square },
                    peak: if is_nearly_real { Peak::PoleUpTo(self.core) } else { Peak::Pole },
                }
            }
            None => self.decay(parent),
        };
        splittings.push(splitting);
        self.split(splitting.inner, emitted, hard, splittings);
        self.split(parent ^ splitting.inner, emitted | splitting.inner, hard, splittings);
    }

    /// Each subset of the exchanged photons.
    fn choices_of_hard_photons(&self) -> Vec<Vec<Legs>> {
        let mut choices = vec![Vec::new()];
        for line in self.spacelike.iter().filter(|line| line.is_massless_boson()) {
            let with_it: Vec<Vec<Legs>> =
                choices.iter().map(|hard| [hard, &[line.legs][..]].concat()).collect();
            choices.extend(with_it);
        }
        choices
    }

    /// The pairs from a photon that the beams have radiated before annihilating into the other pair.
    fn photons_from_beams(&self) -> Vec<Legs> {
        let is_conversion = matches!(self.spacelike[..], [line] if line.propagator.boson.is_none());
        let photons = self.timelike.iter().filter(|line| is_conversion && line.is_massless_boson());
        photons.map(|line| line.legs).collect()
    }

    /// The splitting of a timelike line. Three legs are a fermion that emits a boson, which tends to be soft.
    fn decay(&self, parent: Legs) -> Splitting {
        let parts =
            self.timelike.iter().map(|line| line.legs).filter(|&legs| legs != parent && legs & !parent == 0);
        let inner = parts.max_by_key(|legs| (legs.count_ones(), *legs)).unwrap_or(1 << first(parent));
        if parent.count_ones() == 3 {
            return Splitting { parent, inner, axis: Axis::Spectator, peak: Peak::Pole };
        }
        Splitting {
            parent,
            inner,
            axis: Axis::Positron { emitted: 0, exchanged_square: 0.0 },
            peak: Peak::Flat,
        }
    }

    fn line_shape(&self, legs: Legs) -> LineShape {
        let Some(line) = self.timelike.iter().find(|line| line.legs == legs) else {
            // The flux of a photon, and the cross section of two, fall with the mass from its threshold on.
            let is_made_by_photons = self.core != FINAL && legs & self.core == self.core;
            return LineShape::Falling { pole: if is_made_by_photons { 0.0 } else { -WEAK_SCALE } };
        };
        match line.propagator.boson {
            Some(boson) if boson.mass * boson.width > 0.0 => {
                LineShape::Resonance { mass: boson.mass, width: boson.width }
            }
            Some(boson) => LineShape::Falling { pole: -boson.mass.powi(2) },
            None => LineShape::Falling { pole: line.pole() },
        }
    }

    /// Whether it has a Higgs boson that needs no channel. A spacelike one has no peak. One that a fermion has emitted is
    /// rare, and the channels of those from a W or a Z cover its peak.
    fn has_minor_higgs(&self) -> bool {
        let is_higgs = |line: &Line| line.propagator.boson.is_some_and(|boson| boson.id == HIGGS);
        let all = || self.timelike.iter().chain(&self.spacelike);
        self.spacelike.iter().any(is_higgs)
            || (all().any(is_higgs) && all().any(|line| line.propagator.boson.is_none()))
    }
}

impl Plan {
    /// The plans of a diagram, given the least mass that the `cut` leaves to each set of legs.
    ///
    /// Two resonances give two, since below their threshold either may be the one on its peak. Each exchanged
    /// photon gives two as well: it is nearly real, or else hard, for the electrons that a cut keeps at wide angles.
    /// A photon that the beams radiate gives one more, in which it is soft. A `least_pt_sum` above zero gives one that
    /// follows the edge of that cut on Σp_T².
    pub fn of(diagram: &Diagram, cut: impl Fn(Legs) -> f64, least_pt_sum: f64) -> Vec<Self> {
        let lines = Lines::of(diagram);
        let mut plans = Vec::new();
        if lines.has_minor_higgs() {
            return plans;
        }
        for hard in lines.choices_of_hard_photons() {
            let mut splittings = Vec::new();
            lines.split(FINAL, 0, &hard, &mut splittings);
            let splittings: [Splitting; 3] = splittings.try_into().expect("four legs split three times");

            let is_resonant = |legs: Legs| matches!(lines.line_shape(legs), LineShape::Resonance { .. });
            let mut order = [splittings[1].parent, splittings[2].parent];
            order.sort_by_key(|&legs| (legs.count_ones(), Reverse(is_resonant(legs))));
            let swapped = is_resonant(order[1]).then_some([order[1], order[0]]);
            for [first, second] in [order].into_iter().chain(swapped) {
                let mass =
                    |legs, earlier| Mass { legs, shape: lines.line_shape(legs), earlier, cut: cut(legs) };
                let plan = Self { masses: [mass(first, 0), mass(second, first)], splittings };
                plans.push(plan);
                if hard.is_empty() && least_pt_sum > 0.0 {
                    plans.extend(plan.behind_cut(lines.core, least_pt_sum));
                }
            }
            for soft in lines.photons_from_beams() {
                let light = Mass { legs: soft, shape: lines.line_shape(soft), earlier: 0, cut: cut(soft) };
                let others = FINAL ^ soft;
                let heavy = Mass { legs: others, shape: LineShape::Rising, earlier: soft, cut: cut(others) };
                plans.push(Self { masses: [light, heavy], splittings });
            }
        }
        plans
    }

    /// The same within a cut on the sum of p_T², if nearly real photons make a `core` that has to pass it alone.
    fn behind_cut(mut self, core: Legs, least_pt_sum: f64) -> Option<Self> {
        let mass = self.masses.iter_mut().find(|mass| mass.legs == core)?;
        // Particles of the total mass M have at most the sum M²/2, if they have no p_T together.
        mass.cut = mass.cut.max(ROOM_FOR_RECOIL * (2.0 * least_pt_sum).sqrt());
        let splitting = self.splittings.iter_mut().find(|splitting| splitting.parent == core)?;
        if splitting.peak == Peak::Pole && splitting.axis != Axis::Spectator {
            splitting.peak = Peak::PoleBehindCut(least_pt_sum);
        }
        Some(self)
    }

    /// Whether `other` has the same maps, but for the masses of its fermions.
    pub fn resembles(&self, other: &Self) -> bool {
        let masses = self.masses.iter().zip(&other.masses).all(|(own, other)| own.resembles(other));
        masses && self.splittings.iter().zip(&other.splittings).all(|(own, other)| own.resembles(other))
    }

    /// The two masses and the three polar angles.
    pub const COORDINATES: usize = 5;
    /// The factor that the densities of those coordinates lack.
    pub const NORM: f64 = TAU * TAU;

    /// The momenta that belong to the coordinates of the two masses and the three polar angles, and to the `azimuths`.
    /// The `known` invariants are the [external](Invariants::external) ones.
    pub fn sample(
        &self,
        mut known: Invariants,
        coordinates: [f64; Self::COORDINATES],
        azimuths: &[f64],
    ) -> Option<[FourVector; 4]> {
        for (mass, uniform) in self.masses.iter().zip(coordinates) {
            known.set_square(mass.legs, mass.sample(&known, uniform)?);
        }
        let sqrt_s = known.masses[FINAL];
        let mut momenta = [NOTHING; SETS];
        momenta[FINAL] = LightCone { plus: sqrt_s, minus: sqrt_s, x: 0.0, y: 0.0 };
        for (step, splitting) in self.splittings.iter().enumerate() {
            splitting.split(
                &mut known,
                &mut momenta,
                coordinates[self.masses.len() + step],
                azimuths[step],
            )?;
        }
        Some(std::array::from_fn(|leg| momenta[1 << leg].cartesian()))
    }
}
