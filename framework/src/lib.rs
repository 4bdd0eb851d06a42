//! The process-independent core of diboson.
