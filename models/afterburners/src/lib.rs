//! Photons in decays, tau decays and hadronisation for diboson.
