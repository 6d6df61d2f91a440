use bytemuck::zeroed_box;

/// Returns the text, once it is seen to expand to the same bytes.
fn round_trip(bytes: &[u8]) -> Vec<u8> {
    let text = crate::compress(&mut zeroed_box(), bytes);
    let mut expanded = vec![0; bytes.len()];
    crate::expand(&mut zeroed_box(), &text, &mut expanded);
    assert!(expanded == bytes);
    text
}

fn noise(length: usize) -> Vec<u8> {
    let states =
        std::iter::successors(Some(1u64), |state| Some(state.wrapping_mul(6364136223846793005).wrapping_add(1)));
    states.map(|state| (state >> 56) as u8).take(length).collect()
}

#[test]
fn the_shortest_inputs_come_back() {
    for bytes in [&[][..], &[0], &[255], &[0x41, 0x80]] {
        round_trip(bytes);
    }
}

#[test]
fn noise_comes_back_from_characters_that_need_no_escape() {
    let text = round_trip(&noise(10_000));
    assert!(text.iter().all(|character| character.is_ascii_graphic() && !b"\"'\\<".contains(character)));
}

#[test]
fn a_byte_that_was_all_but_ruled_out_comes_back() {
    let bytes: Vec<u8> = (0..=255).step_by(15).flat_map(|odd| [vec![7; 1000], vec![odd]].concat()).collect();
    assert!(round_trip(&bytes).len() < bytes.len() / 20);
}

#[test]
fn a_repeat_costs_less_than_half_as_much_again() {
    // The model has to learn, for each byte apart, that a repeat foretells it.
    let once = noise(10_000);
    let [first, both] = [1, 2].map(|times| round_trip(&once.repeat(times)).len());
    assert!(both - first < first / 2, "{first} and {both}");
}
