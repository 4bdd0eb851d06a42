/// What `diboson components` and commented cards say about a part. Made by [`describe_part!`](crate::describe_part).
#[derive(Debug)]
pub struct PartInfo {
    /// The trait that it implements.
    pub kind: &'static str,
    /// Its name: the `type` in a card.
    pub name: &'static str,
    /// The card tables that it is meant for. Elsewhere it is refused.
    pub slots: &'static [&'static str],
    /// What it does, in a line.
    pub summary: &'static str,
    /// Each option with its meaning.
    pub options: &'static [(&'static str, &'static str)],
}

inventory::collect!(PartInfo);

impl PartInfo {
    /// Every described part in the program, sorted by kind and name.
    pub fn all() -> Vec<&'static Self> {
        let mut all: Vec<_> = inventory::iter::<Self>().collect();
        all.sort_by_key(|info| (info.kind, info.name));
        all
    }

    /// The description of the part of this kind and name.
    pub fn find(kind: &str, name: &str) -> Option<&'static Self> {
        inventory::iter::<Self>().find(|info| info.kind == kind && info.name == name)
    }
}

/// Enters a part in the catalogue, with the card tables that it fits and the meaning of its options.
/// A part works without this, but is then listed nowhere.
///
/// ```
/// diboson_framework::describe_part! {
///     Weight "k-factor" in ["weights"]: "a constant factor",
///     value: "the factor",
/// }
/// assert_eq!(diboson_framework::PartInfo::find("Weight", "k-factor").unwrap().options.len(), 1);
/// ```
#[macro_export]
macro_rules! describe_part {
    ($kind:ident $name:literal in [$($slot:literal),*]: $summary:literal $(, $option:ident: $meaning:literal)* $(,)?) => {
        $crate::inventory::submit! {
            $crate::PartInfo {
                kind: stringify!($kind),
                name: $name,
                slots: &[$($slot),*],
                summary: $summary,
                options: &[$((stringify!($option), $meaning)),*],
            }
        }
    };
}
