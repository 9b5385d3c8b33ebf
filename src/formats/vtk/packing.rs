//! The binary data of VTK's XML files: behind a header, raw or in base 64, plain or in compressed blocks.

use std::io::{Read, Write};

use base64::Engine;
use base64::prelude::BASE64_STANDARD;
use flate2::Compression;
use flate2::read::ZlibDecoder;
use flate2::write::ZlibEncoder;

use crate::error::{Result, copied, ensure, error, reserved};
use crate::formats::deck::Number;

const BLOCK: usize = 1 << 16;

#[derive(Clone, Copy)]
pub enum Compressor {
    Zlib,
    Lz4,
    Lzma,
}

/// Bytes, taken from the front as they are needed.
pub struct Stream<'a> {
    rest: &'a [u8],
    is_base_64: bool,
    decoded: Vec<u8>,
}

impl<'a> Stream<'a> {
    pub fn new(rest: &'a [u8], is_base_64: bool) -> Self {
        Self { rest, is_base_64, decoded: Vec::new() }
    }

    /// Some writers encode the header and the data apart, so padding can stand in the middle.
    fn take(&mut self, count: usize) -> Result<Vec<u8>> {
        let short = || error!(File, "the data ends before the {count} bytes that its header counts; is it truncated?");
        if !self.is_base_64 {
            let (taken, rest) = self.rest.split_at_checked(count).ok_or_else(short)?;
            self.rest = rest;
            return copied(taken);
        }
        while self.decoded.len() < count {
            let (wanted, mut letters) = (4 * (count - self.decoded.len()).div_ceil(3).min(BLOCK), Vec::new());
            while letters.len() < wanted && !(letters.len() % 4 == 0 && letters.last() == Some(&b'=')) {
                let (&letter, rest) = self.rest.split_first().ok_or_else(short)?;
                letters.extend((!letter.is_ascii_whitespace()).then_some(letter));
                self.rest = rest;
            }
            BASE64_STANDARD
                .decode_vec(letters, &mut self.decoded)
                .map_err(|cause| error!(File, "the data is no base 64: {cause}"))?;
        }
        let rest = self.decoded.split_off(count);
        Ok(std::mem::replace(&mut self.decoded, rest))
    }
}

pub struct Packing {
    pub header: Number,
    pub big_endian: bool,
    pub compressor: Option<Compressor>,
    /// How many more bytes may be unpacked.
    pub budget: usize,
}

impl Packing {
    fn sizes(&self, stream: &mut Stream, count: usize) -> Result<Vec<usize>> {
        let bytes = stream.take(count.saturating_mul(self.header.size()))?;
        Ok(bytes.chunks(self.header.size()).map(|bytes| self.header.whole(bytes, self.big_endian) as usize).collect())
    }

    pub fn unpack(&mut self, mut stream: Stream) -> Result<Vec<u8>> {
        let first = self.sizes(&mut stream, 1)?[0];
        let Some(compressor) = self.compressor else {
            let bytes = stream.take(first)?;
            return self.spend(first).map(|()| bytes);
        };
        let (sizes, packed) = (self.sizes(&mut stream, 2)?, self.sizes(&mut stream, first)?);
        let size_of = |block: usize| if block + 1 == first && sizes[1] != 0 { sizes[1] } else { sizes[0] };
        let total = (0..first).map(size_of).fold(0, usize::saturating_add);
        self.spend(total)?;
        let mut bytes = reserved(total)?;
        for (block, packed) in packed.into_iter().enumerate() {
            let (packed, start) = (stream.take(packed)?, bytes.len());
            bytes.resize(start + size_of(block), 0);
            let mut room = &mut bytes[start..];
            let is_whole = match compressor {
                Compressor::Zlib => {
                    let mut decoder = ZlibDecoder::new(&packed[..]);
                    decoder.read_exact(room).is_ok() && decoder.read(&mut [0]).is_ok_and(|more| more == 0)
                }
                Compressor::Lz4 => lz4_flex::block::decompress_into(&packed, room).is_ok_and(|size| size == room.len()),
                Compressor::Lzma => lzma_rs::xz_decompress(&mut &packed[..], &mut room).is_ok() && room.is_empty(),
            };
            ensure!(is_whole, File, "block {block} of the compressed data is damaged");
        }
        Ok(bytes)
    }

    fn spend(&mut self, bytes: usize) -> Result<()> {
        ensure!(
            bytes <= self.budget,
            Limit,
            "the data would unpack to {bytes} bytes, more than a file of this size can hold"
        );
        self.budget -= bytes;
        Ok(())
    }
}

/// The header of 64-bit numbers, and the data.
pub fn pack(bytes: Vec<u8>, compresses: bool) -> std::io::Result<[Vec<u8>; 2]> {
    let header = |sizes: &[usize]| sizes.iter().flat_map(|&size| (size as u64).to_le_bytes()).collect();
    if !compresses {
        return Ok([header(&[bytes.len()]), bytes]);
    }
    let (mut sizes, mut data) = (
        vec![bytes.len().div_ceil(BLOCK), BLOCK, bytes.len().checked_sub(1).map_or(0, |last| last % BLOCK + 1)],
        Vec::new(),
    );
    for block in bytes.chunks(BLOCK) {
        let mut encoder = ZlibEncoder::new(Vec::new(), Compression::default());
        encoder.write_all(block)?;
        let packed = encoder.finish()?;
        sizes.push(packed.len());
        data.extend(packed);
    }
    Ok([header(&sizes), data])
}
