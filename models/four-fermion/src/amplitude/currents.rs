//! The values of the currents at a point, or at a SIMD pack of points.
//!
//! Fermions are rows and antifermions columns. A right-handed line is a left-handed one in the mirror, so
//! it sees every vector with its spatial part reversed.

use std::ops::Neg;

use diboson_electroweak::spinors::{Current, Slash, Spinor, dot};
use diboson_electroweak::triple_vertex;
use diboson_framework::math::{Complex, FourVector, Real};

use super::Diagrams;
use super::recursion::{BosonCurrent, Closing, EXTERNAL, Emission, FermionCurrent, Recursion, complex};
use crate::legs::{FERMIONS, LEGS, both, first};

/// Room on the stack for the currents of either kind. It is about twice what the Standard Model needs.
pub(super) const FERMION_ROOM: usize = 144;
pub(super) const BOSON_ROOM: usize = 80;
/// Charged-current states need so much less that clearing the whole room would take longer than they do.
const SMALL_FERMION_ROOM: usize = 32;
const SMALL_BOSON_ROOM: usize = 12;

pub(super) struct Currents<'a, T> {
    recursion: &'a Recursion,
    /// All outgoing.
    momenta: [FourVector<T>; LEGS],
    fermions: &'a mut [Spinor<T>],
    bosons: &'a mut [Current<T>],
}

#[inline(always)]
fn mirrored_if<T: Neg<Output = T>>(right_handed: bool, a: FourVector<T>) -> FourVector<T> {
    if right_handed { FourVector::new(a.e, -a.x, -a.y, -a.z) } else { a }
}

impl<T: Real> Currents<'_, T> {
    /// Hands `task` the currents of four massless fermions that are at rest together.
    #[inline(always)]
    pub fn with<Output>(
        recursion: &Recursion,
        [a, b, c, d]: [FourVector<T>; 4],
        task: impl FnOnce(&Currents<T>) -> Output,
    ) -> Output {
        let (energy, zero) = ((a.e + b.e + c.e + d.e) * 0.5, a.e.constant(0.0));
        let positron = FourVector::new(energy, zero, zero, -energy);
        let momenta = [a, b, c, d, -positron, -positron.opposite(energy)];

        let (spinor, vector) = (Spinor::column(positron), FourVector::from([Complex::real(zero); 4]));
        let small =
            recursion.fermions.len() <= SMALL_FERMION_ROOM && recursion.bosons.len() <= SMALL_BOSON_ROOM;
        let fermions: &mut [_] =
            if small { &mut [spinor; SMALL_FERMION_ROOM] } else { &mut [spinor; FERMION_ROOM] };
        let bosons: &mut [_] =
            if small { &mut [vector; SMALL_BOSON_ROOM] } else { &mut [vector; BOSON_ROOM] };
        let mut currents = Currents { recursion, momenta, fermions, bosons };
        currents.fill();
        task(&currents)
    }

    /// Works out the currents, each from the smaller ones.
    #[inline(always)]
    fn fill(&mut self) {
        let Recursion { fermions, bosons } = self.recursion;
        for (place, FermionCurrent { label, .. }) in fermions[..EXTERNAL].iter().enumerate() {
            // Crossing changes a spinor by a phase, which all diagrams share.
            let leg = first(label.legs);
            let physical = if leg < 4 { self.momenta[leg] } else { -self.momenta[leg] };
            let column = Spinor::column(mirrored_if(label.right_handed(), physical));
            self.fermions[place] = if label.legs & FERMIONS != 0 { column.adjoint() } else { column };
        }
        for (place, current) in bosons.iter().enumerate() {
            self.bosons[place] = self.boson(current);
        }
        for (place, current) in fermions.iter().enumerate().skip(EXTERNAL) {
            self.fermions[place] = self.fermion(current);
        }
    }

    /// J^μ = c ū γ^μ v/(q² − M² + iMΓ).
    #[inline(always)]
    fn boson(&self, current: &BosonCurrent) -> Current<T> {
        let ([one, other], [row, column]) = (both(current.legs), current.spinors);
        let invariant = self.momenta[one].dot(self.momenta[other]) * 2.0;
        let denominator = Complex::real(invariant) - self.constant(complex(current.boson.pole()));
        mirrored_if(current.right != 0, self.fermions[row].current(self.fermions[column]))
            * (self.constant(current.coupling) * denominator.recip())
    }

    /// −Σ c ū J̸ P̸/P², where P is the momentum of its legs.
    #[inline(always)]
    fn fermion(&self, FermionCurrent { label, emissions }: &FermionCurrent) -> Spinor<T> {
        let mut sum = self.emit(&emissions[0]);
        for emission in &emissions[1..] {
            sum = sum + self.emit(emission);
        }
        let p = self.momenta[first(label.end)] + self.momentum(emissions[0].boson);
        sum.then(&Slash::propagator(mirrored_if(label.right_handed(), p), -p.mass_squared()))
    }

    /// c ū J̸.
    #[inline(always)]
    fn emit(&self, &Emission { fermion, boson, coupling }: &Emission) -> Spinor<T> {
        let right_handed = self.recursion.fermions[fermion].label.right_handed();
        self.fermions[fermion]
            .then(&Slash::vertex(mirrored_if(right_handed, self.bosons[boson])))
            .times(self.constant(coupling))
    }

    /// The sum of the diagrams that end in these vertices, c ū J̸ v or g J·Γ, without the common factor i.
    #[inline(always)]
    pub fn close(&self, closings: &[Closing], diagrams: Diagrams) -> Complex<T> {
        let mut sum = self.constant(Complex::default());
        for closing in closings {
            sum = sum
                + match closing {
                    Closing::Line(emission, column) => self.emit(emission).close(self.fermions[*column]),
                    Closing::Triple(vertex, places) => {
                        let [neutral, minus, plus] = *places;
                        let pair = [self.bosons[minus], self.bosons[plus]];
                        let momenta = [self.momentum(minus), self.momentum(plus)];
                        let mut gamma = triple_vertex(pair, momenta);
                        if let Some(anomalous) = &vertex.anomalous {
                            gamma = gamma + anomalous.on_shell(pair, momenta);
                            if diagrams == Diagrams::All {
                                gamma = gamma + anomalous.off_shell_term(pair, momenta);
                            }
                        }
                        dot(self.bosons[neutral], gamma) * self.constant(complex(vertex.coupling))
                    }
                };
        }
        sum
    }

    /// The momentum of the boson current at `place`.
    #[inline(always)]
    fn momentum(&self, place: usize) -> FourVector<T> {
        let [one, other] = both(self.recursion.bosons[place].legs);
        self.momenta[one] + self.momenta[other]
    }

    #[inline(always)]
    pub fn constant(&self, value: Complex) -> Complex<T> {
        Complex::constant(self.momenta[0].e, value)
    }
}
