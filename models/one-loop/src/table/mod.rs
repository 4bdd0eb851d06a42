//! The correction, interpolated in a table.
//!
//! The range of energies is cut into panels at the kinks. On each, the amplitudes are evaluated at Chebyshev
//! points, which needs few evaluations, and then resampled on a fine regular grid, which makes a look-up short.

mod chebyshev;
mod coordinates;
mod grid;
mod layout;
mod panel;

use std::sync::{Arc, Mutex, PoisonError};

use diboson_framework::math::Real;

use crate::correction::Amplitudes;
use crate::kinematics::Kinematics;
use crate::theory::Theory;
use crate::{Correction, OneLoop, born, correction};
use panel::Panel;

/// The latest tables that [`Table::shared`] keeps, of a few MB each: enough for a scan with its derivatives.
const KEPT: usize = 4;

/// A fast copy of a [`OneLoop`], for all of phase space and with the same treatment of its ends.
///
/// The tree-level square is exact. Up to `beta_max` and 3 TeV, the summed δ_NL differs from direct evaluation by
/// less than 2·10⁻⁵. Look-ups do not allocate.
#[derive(Clone, Debug)]
pub struct Table {
    theory: Theory,
    /// In order of rising energy.
    panels: Vec<Panel>,
}

impl Table {
    /// Fills the table on the current rayon pool. The result does not depend on the number of threads.
    ///
    /// `beta_max` only trades accuracy for the time of this call. The table always covers every β, but has its
    /// full accuracy only up to `beta_max` and some way beyond. Pass 1 to have that everywhere.
    pub fn new(one_loop: &OneLoop, beta_max: f64) -> Self {
        Self { theory: one_loop.theory, panels: layout::panels(one_loop, Kinematics::new(beta_max, 0.0).s) }
    }

    /// The same as [`new`](Self::new), but from the memory of this process if it has made that table lately.
    pub fn shared(one_loop: &OneLoop, beta_max: f64) -> Arc<Self> {
        static LATEST: Mutex<Vec<(usize, Arc<Table>)>> = Mutex::new(Vec::new());
        let latest = || LATEST.lock().unwrap_or_else(PoisonError::into_inner);
        let fine = layout::cuts(one_loop).partition_point(|&s| s <= Kinematics::new(beta_max, 0.0).s);
        let is_it = |(count, table): &(usize, Arc<Self>)| *count == fine && table.theory == one_loop.theory;

        let known = latest().iter().find(|entry| is_it(entry)).map(|(_, table)| table.clone());
        let table = known.unwrap_or_else(|| Arc::new(Self::new(one_loop, beta_max)));
        let mut latest = latest();
        latest.retain(|entry| !is_it(entry));
        latest.insert(0, (fine, table.clone()));
        latest.truncate(KEPT);
        table
    }

    /// A table for `one_loop` from two for neighbouring parameters, the `share` of the way from this one to
    /// `other`. It takes a small part of the time of [`new`](Self::new). The kinks move along, so a step of
    /// 0.25 GeV in M_W adds less than 2·10⁻⁵ to the error. `None` if the two are cut differently.
    pub fn towards(&self, other: &Self, share: f64, one_loop: &OneLoop) -> Option<Self> {
        let panels = self.panels.iter().zip(&other.panels).map(|(own, theirs)| own.towards(theirs, share));
        let panels = (self.panels.len() == other.panels.len()).then(|| panels.collect::<Option<_>>())??;
        Some(Self { theory: one_loop.theory, panels })
    }

    /// As [`OneLoop::summed`].
    pub fn summed(&self, beta: f64, cos_theta: f64) -> Correction {
        self.summed_at(self.place(beta, cos_theta))
    }

    /// As [`OneLoop::coherent`].
    pub fn coherent(&self, beta: f64, cos_theta: f64, decays: [[f64; 3]; 2]) -> Correction {
        self.coherent_at(self.place(beta, cos_theta), decays).0
    }

    /// The costly half of a look-up, which can run in SIMD lanes.
    #[inline(always)]
    pub fn place<T: Real>(&self, beta: T, cos_theta: T) -> [T; 5] {
        let [v, y] = coordinates::place(beta, cos_theta);
        let mut found = [v.constant(0.0); 3];
        for (index, Panel { span, .. }) in self.panels.iter().enumerate() {
            let start = v.constant(if index == 0 { f64::INFINITY } else { span.ends[0] });
            for (found, own) in found.iter_mut().zip([index as f64, span.ends[0], span.ends[1]]) {
                *found = start.if_less(v, *found, v.constant(own));
            }
        }
        [found[0], coordinates::along_span(v, [found[1], found[2]]), y, beta, cos_theta]
    }

    /// The [`delta_nl`](Correction::delta_nl) of [`summed`](Self::summed), at a [`place`](Self::place).
    #[inline(always)]
    pub fn delta_nl(&self, [panel, x, y, ..]: [f64; 5]) -> f64 {
        self.panels[usize::from(panel as u8)].delta_nl([x, y])
    }

    /// [`summed`](Self::summed) at a [`place`](Self::place).
    #[inline]
    pub fn summed_at(&self, [panel, x, y, beta, cos_theta]: [f64; 5]) -> Correction {
        let kinematics = Kinematics::new(beta, cos_theta);
        let born = born::reduced_amplitudes(&self.theory, &kinematics);
        Correction {
            born: correction::summed_square(kinematics.cos_theta, &born),
            non_leading: self.panels[panel as usize].summed(&kinematics, [x, y]),
        }
    }

    /// [`coherent`](Self::coherent) at a [`place`](Self::place), and the `born` of the sum over spins.
    #[inline(always)]
    pub fn coherent_at(&self, place: [f64; 5], decays: [[f64; 3]; 2]) -> (Correction, [f64; 2]) {
        let [panel, x, y, beta, cos_theta] = place;
        let kinematics = Kinematics::new(beta, cos_theta);
        let born = born::reduced_amplitudes(&self.theory, &kinematics);
        let non_leading = self.panels[panel as usize].reduced_amplitudes(&kinematics, [x, y]);
        let amplitudes = Amplitudes::from_reduced(kinematics.cos_theta, &born, &non_leading);
        (amplitudes.coherent(decays), correction::summed_square(kinematics.cos_theta, &born))
    }
}
