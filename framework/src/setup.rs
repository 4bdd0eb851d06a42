//! What the parts of a generator learn, and tell, before a run.

use std::any::{Any, type_name};
use std::sync::Arc;

use crate::reading::Reading;
use crate::{Drawn, Error, Process, Result, Stage};

/// The surroundings of a part: the energy, the process, and the parameters that the model provides.
///
/// A part's own options come from the card. What several parts share, such as masses and couplings, it
/// finds here by type, in its `prepare` method.
///
/// ```
/// use diboson_framework::{Process, Setup};
///
/// struct HiggsMass(f64);
///
/// let mut setup = Setup::new(240.0, Process::default());
/// setup.provide(HiggsMass(125.0));
/// assert_eq!(setup.require::<HiggsMass>()?.0, 125.0);
/// # Ok::<(), diboson_framework::Error>(())
/// ```
#[derive(Clone)]
pub struct Setup {
    /// The collision energy in GeV.
    pub sqrt_s: f64,
    /// What collides and what comes out.
    pub process: Process,
    provided: Vec<Arc<dyn Any + Send + Sync>>,
    remarks: Vec<Remark>,
    /// For each [`Stage`].
    kernels: [Declaration; 2],
    reading: Reading,
}

/// What is known about the kernel of one stage.
#[derive(Clone, Default)]
struct Declaration {
    drawn: Drawn,
    /// The name of the kernel, if it has declared nothing itself.
    silent: Option<&'static str>,
}

/// Something that the user should read, although the run goes ahead.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Remark {
    /// How to read the result.
    Note(String),
    /// The result may not be what the user meant to compute.
    Warning(String),
}

impl Remark {
    /// What it says.
    pub fn text(&self) -> &str {
        let (Self::Note(text) | Self::Warning(text)) = self;
        text
    }
}

impl Setup {
    /// A set-up with no parameters yet.
    pub fn new(sqrt_s: f64, process: Process) -> Self {
        Self {
            sqrt_s,
            process,
            provided: Vec::new(),
            remarks: Vec::new(),
            kernels: Default::default(),
            reading: Reading::default(),
        }
    }

    /// Offers `value` to the parts, in place of any earlier value of its type.
    pub fn provide<T: Any + Send + Sync>(&mut self, value: T) {
        self.provided.push(Arc::new(value));
    }

    /// The value of type `T`, if one was provided.
    pub fn get<T: Any>(&self) -> Option<&T> {
        self.provided.iter().rev().find_map(|value| value.downcast_ref())
    }

    /// The value of type `T`, without which the calling part cannot work.
    pub fn require<T: Any>(&self) -> Result<&T> {
        let missing = || format!("needs `{}`, which this model does not provide", type_name::<T>());
        self.get().ok_or_else(|| Error::setting("type", missing()))
    }

    /// Says which photons are drawn at `stage`. An [`Assembly`](crate::Assembly) does so for its kernels. A kernel
    /// that also does it in its `prepare` is known when it is used alone, or inside another.
    pub fn declare(&mut self, stage: Stage, drawn: Drawn) {
        self.kernels[stage as usize] = Declaration { drawn, silent: None };
    }

    /// Notes that the kernel `name` has declared nothing. What a kernel inside it has declared stays the best guess.
    pub(crate) fn mark_silent(&mut self, stage: Stage, name: &'static str) {
        self.kernels[stage as usize].silent = Some(name);
    }

    /// The photons that are drawn at `stage`, for the weight called `reader`. If the kernel has not declared them,
    /// this warns that the weight may be wrong.
    pub fn drawn(&mut self, stage: Stage, reader: &str) -> Drawn {
        let Declaration { drawn, silent } = self.kernels[stage as usize].clone();
        if let Some(kernel) = silent {
            self.warn(format!(
                "the weight \"{reader}\" cannot know which photons the kernel \"{kernel}\" has drawn, so its result \
                 may be wrong: the kernel should declare them in `RadiationKernel::drawn`"
            ));
        }
        drawn
    }

    /// Whether a kernel draws the photons of the resonances' decays, so that no afterburner must.
    pub fn decays_radiate(&self) -> bool {
        self.kernels[Stage::Final as usize].drawn == Drawn::Decays
    }

    /// Says which dotted keys of the card the user has moved from their defaults. A card does so.
    pub fn set_given_keys(&mut self, keys: Vec<String>) {
        self.reading.given = keys;
    }

    /// Says that with the present settings, the key or the table `path` has no effect, for this `reason`. If the user
    /// has set it and no part [`reads`](Self::reads) it, a warning names it once all parts are prepared.
    ///
    /// ```
    /// let mut setup = diboson_framework::Setup::new(240.0, Default::default());
    /// setup.ignores("parameters.m_h", "only the one-loop correction reads it");
    /// ```
    pub fn ignores(&mut self, path: impl Into<String>, reason: &'static str) {
        self.reading.doubtful.push((path.into(), reason));
    }

    /// Says that a part reads the key or the table `path`, even if the model [`ignores`](Self::ignores) it.
    pub fn reads(&mut self, path: impl Into<String>) {
        self.reading.read.push(path.into());
    }

    /// Warns of the given keys that nothing reads.
    pub(crate) fn name_unread_keys(&mut self) {
        self.reading.unread().into_iter().for_each(|text| self.warn(text));
    }

    /// Adds a note to the report.
    pub fn note(&mut self, text: impl Into<String>) {
        self.remark(Remark::Note(text.into()));
    }

    /// Adds a warning to the report.
    pub fn warn(&mut self, text: impl Into<String>) {
        self.remark(Remark::Warning(text.into()));
    }

    /// The notes and warnings so far, each once.
    pub fn remarks(&self) -> &[Remark] {
        &self.remarks
    }

    fn remark(&mut self, remark: Remark) {
        if !self.remarks.contains(&remark) {
            self.remarks.push(remark);
        }
    }
}
