use super::scene::batches::{Order, Selection};
use super::scene::geometry::Edit;
use super::*;
use crate::data::Source;
use crate::draw::DrawOptions;
use crate::error::Code;
use crate::fixture::{Fixture, code};
use crate::gl::{Capabilities, GL};
use crate::protocol::{MeshValue, Op};

fn vertices(count: usize) -> MeshData {
    MeshData { sources: vec![Some(Source::plain(&vec![0.0; 2 * count]))], ..MeshData::default() }
}

fn pool_of(fixture: &mut Fixture, mode: u32, sizes: &[usize]) -> (MeshPool, Vec<Id>) {
    let (layout, device) =
        (Rc::new(Layout::of(&[("position", "float32x2")])), &mut Device::new(&mut fixture.context.owners).unwrap());
    let props = SceneProps { mode: Some(mode), id_name: "id".into(), ..SceneProps::default() };
    let mut pool = MeshPool::new(device, layout, fixture.program, props).unwrap();
    let meshes =
        sizes.iter().map(|&size| pool.edit(device, PoolEdit::Add, Id::NONE, vertices(size), &[]).unwrap()).collect();
    (pool, meshes)
}

fn draw(fixture: &mut Fixture, pool: &mut MeshPool) {
    draw_some(fixture, pool, Selection::new(None, None, Order::Added).unwrap());
}

fn draw_some(fixture: &mut Fixture, pool: &mut MeshPool, selection: Selection) {
    fixture.log.clear();
    let options = DrawOptions { program: fixture.program, ..DrawOptions::default() };
    let device = &mut Device::new(fixture.owners()).unwrap();
    assert_eq!(pool.renderer.draw(device, &mut pool.scene, false, &options, selection, &[]), Ok(true));
}

/// Moves a mesh along x, and returns that matrix.
fn shift(pool: &mut MeshPool, mesh: Id, x: f64) -> [f64; 16] {
    let matrix = [1.0, 0.0, 0.0, 0.0, 0.0, 1.0, 0.0, 0.0, 0.0, 0.0, 1.0, 0.0, x, 0.0, 0.0, 1.0];
    pool.scene.set_many(&[mesh.to_number()], MeshValue::Matrix as u32, Source::plain(&matrix)).unwrap();
    matrix
}

#[test]
fn a_pool_lists_its_visible_meshes_once_until_something_changes() {
    let mut fixture = Fixture::webgl2();
    let (mut pool, meshes) = pool_of(&mut fixture, GL::TRIANGLES, &[4, 3, 3]);
    pool.scene.set_visible(meshes[1], false).unwrap();
    draw(&mut fixture, &mut pool);
    assert!(fixture.log.uploads.borrow().contains(&bytemuck::cast_slice(&[0u16, 1, 2, 7, 8, 9]).to_vec()));
    draw(&mut fixture, &mut pool);
    assert_eq!((fixture.log.calls(Op::DrawElements).len(), fixture.log.uploads.borrow().len()), (1, 0));
}

#[test]
fn strips_are_joined_by_restarts_then_by_multi_draw_then_by_a_loop() {
    let webgl1 = Capabilities::typical(false);
    let contexts = [
        (Capabilities::typical(true), (1, 0)),
        (Capabilities { multi_draw: true, ..webgl1 }, (0, 1)),
        (webgl1, (2, 0)),
    ];
    for (caps, expected) in contexts {
        let mut fixture = Fixture::new(caps);
        let (mut pool, _) = pool_of(&mut fixture, 5, &[4, 4]);
        draw(&mut fixture, &mut pool);
        assert_eq!((fixture.log.calls(Op::DrawElements).len(), fixture.log.calls(Op::MultiDraw).len()), expected);
    }
}

#[test]
fn sixteen_bit_indices_reach_far_vertices_by_moving_the_pointers() {
    let mut fixture = Fixture::new(Capabilities { uint32_indices: false, ..Capabilities::typical(false) });
    let (mut pool, _) = pool_of(&mut fixture, GL::TRIANGLES, &[30_000, 30_000, 30_000]);
    draw(&mut fixture, &mut pool);
    let offsets: Vec<u32> = fixture.log.calls(Op::VertexAttribPointer).iter().map(|call| call[5]).collect();
    assert_eq!((offsets, fixture.log.calls(Op::DrawElements).len()), (vec![0, 60_000 * 8], 2));
}

#[test]
fn a_mesh_with_an_index_past_its_vertices_is_not_added() {
    let mut fixture = Fixture::webgl2();
    let (mut pool, _) = pool_of(&mut fixture, GL::TRIANGLES, &[3]);
    let data = MeshData { indices: Edit::Set(Source::plain(&[0.0, 1.0, 3.0])), ..vertices(3) };
    let device = &Device::new(fixture.owners()).unwrap();
    assert_eq!(code(pool.edit(device, PoolEdit::Add, Id::NONE, data, &[])), Some(Code::OutOfRange));
    let stats = pool.renderer.stats(device, &pool.scene);
    assert_eq!((stats.meshes, stats.vertices), (1, 3));
}

#[test]
fn large_meshes_are_culled_by_drawing_ranges_with_no_upload() {
    let mut fixture = Fixture::new(Capabilities { multi_draw: false, ..Capabilities::typical(true) });
    let (mut pool, meshes) = pool_of(&mut fixture, GL::TRIANGLES, &[9000; 3]);
    let camera =
        Selection::new(Some(glam::DMat4::from_cols_slice(&shift(&mut pool, meshes[0], 0.0))), None, Order::Added)
            .unwrap();
    draw_some(&mut fixture, &mut pool, camera);
    shift(&mut pool, meshes[1], 5.0);
    draw_some(&mut fixture, &mut pool, camera);
    let stats = pool.renderer.stats(&Device::new(fixture.owners()).unwrap(), &pool.scene);
    assert_eq!((stats.draw_calls, stats.drawn, stats.culled, stats.triangles), (2, 2, 1, 6000.0));
    assert!(fixture.log.uploads.borrow().is_empty());
}

#[test]
fn a_pool_refills_its_buffers_after_a_loss() {
    let mut fixture = Fixture::webgl2();
    let (mut pool, _) = pool_of(&mut fixture, GL::TRIANGLES, &[3]);
    draw(&mut fixture, &mut pool);
    let uploads = fixture.log.uploads.take();
    fixture.restore();
    draw(&mut fixture, &mut pool);
    assert_eq!(fixture.log.uploads.take(), uploads);
}
