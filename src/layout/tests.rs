//! Packing. js-tests/unit/ holds the kernels, as they are shipped, to a reference.

use super::*;
use crate::bytes::Bytes;
use crate::data::{Accessor, Source};
use crate::error::{Code, Result};
use crate::format::Type;

fn pack(layout: &Layout, sources: &[Option<Source>]) -> Result<Vec<u8>> {
    Ok(Packing::new(layout, sources, false)?.to_bytes()?.to_vec())
}

#[test]
fn attributes_are_quantised_aligned_and_padded_with_zeros() {
    let layout = Layout::of(&[("normal", "snorm8x3"), ("u", "float16"), ("id", "uint16")]);
    let sources = [Source::plain(&[1.0, -1.0, 0.5]), Source::of(Type::F32, &[1f32]), Source::plain(&[258.0])];
    assert_eq!(pack(&layout, &sources.map(Some)).unwrap(), [127, 129, 64, 0, 0, 0x3C, 0, 0, 2, 1, 0, 0]);
}

#[test]
fn small_integers_are_fractions_to_a_normalised_format_unless_they_say_otherwise() {
    let (layout, bytes) = (Layout::of(&[("c", "unorm16x2")]), Source::of(Type::U8, &[1u8, 255]));
    assert_eq!(pack(&layout, &[Some(bytes.clone())]).unwrap(), [1, 1, 255, 255]);
    assert_eq!(pack(&layout, &[Some(Source { meaning: Accessor::DEFAULTS.meaning(), ..bytes })]).unwrap(), [255; 4]);
}

#[test]
fn a_misfit_in_a_late_tile_leaves_out_untouched() {
    let mut values = vec![7.0; 100_000];
    values[99_999] = 256.0;
    let (layout, sources) = (Layout::of(&[("id", "uint8")]), [Some(Source::plain(&values))]);
    let out = Bytes::zeroed(Type::U8, 400_000).unwrap();
    let error = Packing::new(&layout, &sources, false).unwrap().write_to(&out).unwrap_err();
    assert_eq!(
        error.message(),
        "attribute \"id\": 256 at vertex 99999, component 0, does not fit uint8. Use a wider format."
    );
    assert!(out.to_vec().iter().all(|&byte| byte == 0));
}

#[test]
fn unequal_counts_are_refused() {
    let layout = Layout::of(&[("a", "float32"), ("b", "float32")]);
    let sources = [Source::plain(&[1.0, 2.0]), Source::plain(&[1.0])].map(Some);
    assert_eq!(pack(&layout, &sources).unwrap_err().code(), Code::CountMismatch);
}

#[test]
fn a_partial_packing_keeps_the_other_attributes() {
    let (layout, sources) = (Layout::of(&[("a", "uint8"), ("b", "uint8")]), [None, Some(Source::plain(&[5.0]))]);
    let out = Bytes::from_slice(&[9; 8]).unwrap();
    Packing::new(&layout, &sources, true).unwrap().write_to(&out).unwrap();
    assert_eq!(out.to_vec(), [9, 9, 9, 9, 5, 0, 0, 0]);
}

#[test]
fn a_fitted_attribute_spans_its_source_and_unpacks_to_doubles() {
    let (mut layout, values) = (Layout::of(&[("p", "unorm8x2")]), [6378137.125, -3.0, 6378139.125, -3.0]);
    let sources = [Some(Source::plain(&values))];
    layout.attributes[0].decoding = layout.fitted(&sources).unwrap()[0];
    let bytes = pack(&layout, &sources).unwrap();
    assert_eq!(bytes, [0, 0, 0, 0, 255, 0, 0, 0]);
    let unpacked = layout.unpack(&Bytes::from_slice(&bytes).unwrap()).unwrap();
    assert_eq!(Source::new(unpacked[0].clone(), Type::F64).values(), values);
}

/// Numbers of every type go through the kernels as they do one at a time.
#[test]
fn every_pair_of_types_converts_as_single_numbers_do() {
    use Type::*;
    let values = [0.0, 1.0, -1.0, 127.0, 128.0, -129.0, 255.0, 65504.0, 65535.0, 2147483648.0, 0.1, 1e-7, 1e300];
    let types = [I8, U8, I16, U16, I32, U32, F16, F32];
    for (from, to, normalized) in
        types.iter().flat_map(|&from| types.map(|to| (from, to, from as u8 % 2 == to as u8 % 2)))
    {
        for value in values {
            let Ok(source) = Source::plain(&[0.0, 0.0, 0.0, 0.0, value]).converted(from) else {
                assert_eq!(from.bits_of(value), None);
                continue;
            };
            let expected = to.bits_of(from.load(&source.bytes.to_vec(), 4, normalized));
            let expected = expected.map(|bits| to.load(&bits.to_le_bytes(), 0, false));
            let actual = source.mapped(to, normalized).ok().map(|mapped| mapped.values()[4]);
            assert_eq!(actual, expected, "{value} from {from} to {to}");
        }
    }
}
