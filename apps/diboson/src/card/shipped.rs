//! The cards that come with the program, so that an installed one has them too.

/// The name and the text of each.
pub(super) const CARDS: [(&str, &str); 11] = [
    ("fcc-ee-threshold", include_str!("../../cards/fcc-ee-threshold.toml")),
    ("fcc-ee-240", include_str!("../../cards/fcc-ee-240.toml")),
    ("fcc-ee-365", include_str!("../../cards/fcc-ee-365.toml")),
    ("cepc-240", include_str!("../../cards/cepc-240.toml")),
    ("ilc-250", include_str!("../../cards/ilc-250.toml")),
    ("lep2", include_str!("../../cards/lep2.toml")),
    ("polarised-500", include_str!("../../cards/polarised-500.toml")),
    ("single-w-240", include_str!("../../cards/single-w-240.toml")),
    ("zz-240", include_str!("../../cards/zz-240.toml")),
    ("zh-240", include_str!("../../cards/zh-240.toml")),
    ("inclusive-240", include_str!("../../cards/inclusive-240.toml")),
];

/// The text of the card called `name`, with or without `.toml`.
pub(super) fn find(name: &str) -> Option<&'static str> {
    let name = name.strip_suffix(".toml").unwrap_or(name);
    CARDS.iter().find(|(known, _)| *known == name).map(|&(_, text)| text)
}
