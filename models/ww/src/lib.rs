//! The W-pair model of diboson: its parts, its assembly and its semi-analytical cross section.
