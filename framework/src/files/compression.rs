//! Compression, which lies between a format and its file.

use std::io::{self, Read, Write};

use flate2::read::MultiGzDecoder;
use flate2::write::GzEncoder;

/// Digits hardly compress: higher levels take several times as long, for a tenth of the size.
const GZIP_LEVEL: u32 = 2;
const ZSTANDARD_LEVEL: i32 = 1;

/// A method whose pieces, one after the other, are a valid file. The threads can then compress side by side.
#[derive(Clone, Copy, Debug)]
pub(super) enum Compression {
    Gzip,
    Zstandard,
}

impl Compression {
    pub const ALL: [Self; 2] = [Self::Gzip, Self::Zstandard];
    /// This many bytes at the start of a file tell its compression.
    pub const LONGEST_SIGNATURE: u64 = 4;

    /// What it adds to the name of a file.
    pub fn suffix(self) -> &'static str {
        match self {
            Self::Gzip => ".gz",
            Self::Zstandard => ".zst",
        }
    }

    /// That of a file with this `start`, if it has any.
    pub fn of(start: &[u8]) -> Option<Self> {
        match start {
            [0x1f, 0x8b, ..] => Some(Self::Gzip),
            // The second is a frame to be skipped, with which pzstd starts.
            [0x28, 0xb5, 0x2f, 0xfd, ..] | [0x50..=0x5f, 0x2a, 0x4d, 0x18, ..] => Some(Self::Zstandard),
            _ => None,
        }
    }

    /// Replaces `piece` by the compressed `bytes`.
    pub fn compress(self, bytes: &[u8], piece: &mut Vec<u8>) {
        piece.clear();
        let written = match self {
            Self::Gzip => {
                let mut member = GzEncoder::new(piece, flate2::Compression::new(GZIP_LEVEL));
                member.write_all(bytes).and_then(|()| member.try_finish())
            }
            Self::Zstandard => zstd::bulk::Compressor::new(ZSTANDARD_LEVEL).and_then(|mut compressor| {
                // As in gzip, a changed digit should show.
                compressor.include_checksum(true)?;
                piece.reserve(zstd::zstd_safe::compress_bound(bytes.len()));
                compressor.compress_to_buffer(bytes, piece).map(drop)
            }),
        };
        written.expect("writing to memory succeeds");
    }

    pub fn decompress(self, file: impl Read + Send + 'static) -> io::Result<Box<dyn Read + Send>> {
        Ok(match self {
            Self::Gzip => Box::new(MultiGzDecoder::new(file)),
            Self::Zstandard => Box::new(zstd::Decoder::new(file)?),
        })
    }
}
