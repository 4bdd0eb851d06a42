use crate::reading::is_within;

/// What the commands need to know about a [`PhysicsModel`](crate::PhysicsModel). Start from
/// [`new`](Self::new), and fill in what applies.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct ModelInfo {
    /// The process in a few words, for the head of the report.
    pub title: &'static str,
    /// The tables that hold its parts, in the order in which an event passes them.
    pub slots: Vec<Slot>,
    /// The dotted path and the meaning of each of its other keys, for commented cards and `components`.
    pub keys: Vec<(&'static str, &'static str)>,
    /// The keys, or whole tables, whose change is only a weight: it alters neither which points are drawn nor
    /// their density. Slots of weights and reducers need not be listed.
    pub weight_keys: Vec<&'static str>,
    /// The default part for `decay_photons`, `tau_decays` or `hadronisation`. One that is not listed is off.
    pub afterburners: Vec<(&'static str, &'static str)>,
    /// The name of each default histogram, and its options as an inline TOML table. Without any, the default is
    /// a set that suits every process.
    pub histograms: Vec<(&'static str, &'static str)>,
    /// The standard list of `compare`.
    pub comparisons: Vec<Comparison>,
    /// The named sets of inputs that `inputs = "NAME"` chooses, each as `KEY=VALUE,KEY=VALUE`. A key that only the
    /// other sets have goes back to its default.
    pub input_sets: Vec<(&'static str, &'static str)>,
    /// The mass that `compare` fits, and in which `scan` gives slopes.
    pub fitted_mass: Option<FittedMass>,
}

impl ModelInfo {
    /// The description of a model that has nothing but a title.
    pub fn new(title: &'static str) -> Self {
        Self { title, ..Self::default() }
    }

    /// Whether a change of the dotted `key` is only a weight.
    pub(super) fn is_only_a_weight(&self, key: &str) -> bool {
        let weighing = self.slots.iter().filter(|slot| matches!(slot.kind, Kind::Weight | Kind::Reducer));
        let mut listed = weighing.map(|slot| slot.name).chain(self.weight_keys.iter().copied());
        listed.any(|path| is_within(key, path))
    }
}

/// The trait of a part.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
#[expect(missing_docs, reason = "the names are those of the traits")]
pub enum Kind {
    BeamSpectrum,
    RadiationKernel,
    PhaseSpaceSampler,
    Reducer,
    Weight,
    Afterburner,
    Observable,
}

impl Kind {
    /// The name of the trait, as [`PartInfo::kind`](crate::PartInfo::kind) has it.
    pub fn name(self) -> &'static str {
        match self {
            Self::BeamSpectrum => "BeamSpectrum",
            Self::RadiationKernel => "RadiationKernel",
            Self::PhaseSpaceSampler => "PhaseSpaceSampler",
            Self::Reducer => "Reducer",
            Self::Weight => "Weight",
            Self::Afterburner => "Afterburner",
            Self::Observable => "Observable",
        }
    }
}

/// A table of the card that holds a part. It takes the parts that [`describe_part!`](crate::describe_part) has
/// listed for its name, and any that are not described.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Slot {
    /// The name of the table, and of the model's field.
    pub name: &'static str,
    /// The trait of its parts.
    pub kind: Kind,
    /// What the part is for, in a few words.
    pub job: &'static str,
    /// Whether it takes `type = "off"`.
    pub optional: bool,
    /// Whether it holds any number of parts, each in a table with a name of the user's choice.
    pub named: bool,
}

impl Slot {
    /// The slot of a model's [`further_weights`](crate::PhysicsModel::further_weights).
    pub const WEIGHTS: Self =
        Self::optional("weights", Kind::Weight, "further factors, each in a table [weights.NAME]").many();

    /// A slot that must hold a part.
    pub const fn required(name: &'static str, kind: Kind, job: &'static str) -> Self {
        Self { name, kind, job, optional: false, named: false }
    }

    /// A slot that may be off.
    pub const fn optional(name: &'static str, kind: Kind, job: &'static str) -> Self {
        Self { optional: true, ..Self::required(name, kind, job) }
    }

    /// The same for a map of named parts.
    pub const fn many(self) -> Self {
        Self { named: true, ..self }
    }
}

/// A row in the standard list of `compare`. One that changes nothing in the user's card is passed over, so the
/// list can name every side of a choice.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Comparison {
    /// The name of the row.
    pub name: &'static str,
    /// Its settings, as `KEY=VALUE,KEY=VALUE`.
    pub changes: &'static str,
    /// Settings that both it and its baseline have; empty if the baseline is the user's card.
    pub baseline: &'static str,
    /// If the shift is an uncertainty, what it is the uncertainty of. Of the rows with one source, only the largest counts
    /// towards the total. It is empty for an effect: something that is known, and that the better side has.
    pub source: &'static str,
    /// Settings at which the same shift is measured once more and subtracted; empty if nothing is.
    pub subtracted: &'static str,
}

impl Comparison {
    /// The row that compares `changes` with the user's card.
    pub const fn new(name: &'static str, changes: &'static str) -> Self {
        Self { name, changes, baseline: "", source: "", subtracted: "" }
    }

    /// The same row as an uncertainty from this `source`.
    pub const fn uncertainty_of(self, source: &'static str) -> Self {
        Self { source, ..self }
    }

    /// The same row with these `settings` on both sides.
    pub const fn on(self, settings: &'static str) -> Self {
        Self { baseline: settings, ..self }
    }

    /// The double difference: this row, less the same row at these `settings`.
    pub const fn less_that_at(self, settings: &'static str) -> Self {
        Self { subtracted: settings, ..self }
    }
}

/// A resonance whose mass the events measure.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct FittedMass {
    /// Its symbol, such as `Z`.
    pub particle: &'static str,
    /// The key of its mass in GeV, which must be only a weight.
    pub mass_key: &'static str,
    /// The same for its width.
    pub width_key: &'static str,
    /// The observable of its line shape, as an inline TOML table.
    pub line_shape: &'static str,
    /// The same as jets give it, for studies of hadronisation; empty if there is none.
    pub jet_line_shape: &'static str,
}

impl FittedMass {
    /// The resonance with these fields.
    pub const fn new(
        particle: &'static str,
        mass_key: &'static str,
        width_key: &'static str,
        line_shape: &'static str,
    ) -> Self {
        Self { particle, mass_key, width_key, line_shape, jet_line_shape: "" }
    }
}
