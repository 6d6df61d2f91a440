use super::*;
use crate::data::Source;
use crate::draw::Owners;
use crate::fixture::{Fixture, code};
use crate::format::Type;
use crate::protocol::Op;

fn holding(data: Source) -> BufferProps {
    BufferProps { data: Some(data), ..BufferProps::default() }
}

#[test]
fn a_write_that_does_not_fit_is_refused_and_uploads_nothing() {
    let mut fixture = Fixture::webgl2();
    let id = fixture.floats(4);
    fixture.log.clear();
    let (buffer, gpu) = fixture.edit(id);
    assert_eq!(code(buffer.sub_data(gpu, Source::plain(&[1.0, 2.0]), 12, 0, 0)), Some(Code::OutOfRange));
    assert!(fixture.log.uploads.borrow().is_empty());
}

#[test]
fn plain_numbers_are_written_in_the_type_of_the_data_around_them() {
    let mut fixture = Fixture::webgl2();
    let id = fixture.buffer(GL::ARRAY_BUFFER, Source::of(Type::U8, &[0u8; 4]));
    let (buffer, gpu) = fixture.edit(id);
    buffer.sub_data(gpu, Source::plain(&[255.0, 7.0]), 1, 0, 0).unwrap();
    assert_eq!(fixture.log.uploads.borrow().last().unwrap(), &[255, 7]);
}

#[test]
fn only_a_change_that_matters_to_a_draw_is_stamped() {
    let mut fixture = Fixture::webgl2();
    let id = fixture.floats(4);
    let (buffer, gpu) = fixture.edit(id);
    let stamps = [4, 4, 6].map(|count| {
        buffer.set_data(gpu, holding(Source::plain(&vec![1.0; count]))).unwrap();
        buffer.changed()
    });
    assert_eq!((stamps[1] == stamps[0], stamps[2].is_after(stamps[1])), (true, true));
}

#[test]
fn the_range_of_indices_follows_a_write() {
    let mut fixture = Fixture::webgl1();
    let id = fixture.buffer(GL::ELEMENT_ARRAY_BUFFER, Source::of(Type::U16, &[3u16, 4, 5]));
    let (buffer, gpu) = fixture.edit(id);
    assert_eq!(buffer.index_range(gpu, Type::U16, 0, 3), Ok(Some((3, 5))));
    buffer.sub_data(gpu, Source::plain(&[9.0]), 2, 0, 0).unwrap();
    assert_eq!(buffer.index_range(gpu, Type::U16, 0, 3), Ok(Some((3, 9))));
}

#[test]
fn a_buffer_keeps_its_kind_for_life() {
    let mut fixture = Fixture::webgl2();
    let id = fixture.floats(4);
    let (buffer, gpu) = fixture.edit(id);
    let props = BufferProps { target: Some(GL::ELEMENT_ARRAY_BUFFER), ..BufferProps::default() };
    assert_eq!(code(buffer.set_data(gpu, props)), Some(Code::WrongBufferKind));
}

#[test]
fn a_ring_takes_turns_among_its_buffers() {
    let mut fixture = Fixture::webgl2();
    let Owners { gpu, buffers, .. } = fixture.owners();
    let id =
        buffers.create(gpu, "ring".into(), BufferProps::default(), Some(Streaming::Ring(2)), Handle::NULL).unwrap();
    let (buffer, gpu) = fixture.edit(id);
    let [first, second, third] = [0; 3].map(|_| {
        buffer.set_data(gpu, holding(Source::plain(&[1.0]))).unwrap();
        buffer.handle()
    });
    assert_eq!((first == second, first == third), (false, true));
}

#[test]
fn a_buffer_that_fails_to_be_made_leaves_no_gl_object() {
    let mut fixture = Fixture::webgl2();
    let objects = fixture.log.live_objects.get();
    fixture.log.throw_on.set(Some(Op::BindBuffer));
    let Owners { gpu, buffers, .. } = fixture.owners();
    assert_eq!(code(buffers.create(gpu, "new".into(), BufferProps::default(), None, Handle::NULL)), Some(Code::Thrown));
    assert_eq!(fixture.log.live_objects.get(), objects);
}

#[test]
fn a_loss_spares_what_was_retained_or_blank_or_written_meanwhile() {
    let mut fixture = Fixture::webgl2();
    let plain = fixture.floats(2);
    let retained = fixture.buffer_with(BufferProps { retain: Some(true), ..holding(Source::of(Type::U8, &[1u8])) });
    let blank = fixture.buffer_with(BufferProps { byte_length: Some(8), ..BufferProps::default() });
    fixture.log.lost.set(true);
    let meanwhile = fixture.buffer(GL::ARRAY_BUFFER, Source::of(Type::U8, &[2u8]));
    fixture.restore();
    assert_eq!(*fixture.log.uploads.borrow(), [[1], [2]]);
    let faults = [plain, retained, blank, meanwhile].map(|id| code(fixture.edit(id).0.check_contents()));
    assert_eq!(faults, [Some(Code::DataLost), None, None, None]);
}

#[test]
fn a_copy_within_one_buffer_must_not_overlap() {
    let mut fixture = Fixture::webgl2();
    let id = fixture.floats(4);
    let Owners { gpu, buffers, .. } = fixture.owners();
    let from = BufferRange { buffer: id, offset: 0, size: Some(8) };
    assert_eq!([4, 8].map(|offset| code(buffers.copy_data(gpu, id, from, offset))), [Some(Code::OutOfRange), None]);
}
