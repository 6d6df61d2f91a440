use super::*;
use crate::draw::DrawOptions;
use crate::error::Code;
use crate::fixture::{Scene, code};
use crate::gl::enums;
use crate::layout::Source;
use crate::protocol::Op;

fn vertices(count: usize) -> MeshData {
    MeshData { sources: vec![Some(Source::plain(&vec![0.0; 2 * count]))], ..MeshData::default() }
}

fn pool_of(scene: &mut Scene, mode: u32, sizes: &[usize]) -> (MeshPool, Vec<Id>) {
    let (layout, owners) = (Rc::new(Layout::of(&[("position", "float32x2")])), &mut scene.context.owners);
    let mut pool = MeshPool::new(owners, "pool", scene.program, layout, Some(mode), "id", Vec::new()).unwrap();
    let meshes =
        sizes.iter().map(|&size| pool.add(&owners.gpu.caps, &owners.programs, vertices(size)).unwrap()).collect();
    (pool, meshes)
}

fn draw(scene: &mut Scene, pool: &mut MeshPool) {
    scene.log.clear();
    assert_eq!(pool.draw(scene.owners(), false, &DrawOptions::default(), &[]), Ok(true));
}

fn last_indices(scene: &Scene) -> Vec<u16> {
    scene.log.uploads.borrow().last().unwrap().chunks(2).map(|pair| u16::from_le_bytes([pair[0], pair[1]])).collect()
}

#[test]
fn a_pool_lists_its_visible_meshes_once_until_something_changes() {
    let mut scene = Scene::webgl2();
    let (mut pool, meshes) = pool_of(&mut scene, enums::TRIANGLES, &[4, 3, 3]);
    pool.set_visible(meshes[1], false).unwrap();
    draw(&mut scene, &mut pool);
    assert_eq!(last_indices(&scene), [0, 1, 2, 7, 8, 9]);
    draw(&mut scene, &mut pool);
    assert_eq!((scene.log.calls(Op::DrawElements).len(), scene.log.uploads.borrow().len()), (1, 0));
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
        let mut scene = Scene::new(caps);
        let (mut pool, _) = pool_of(&mut scene, 5, &[4, 4]);
        draw(&mut scene, &mut pool);
        assert_eq!((scene.log.calls(Op::DrawElements).len(), scene.log.calls(Op::MultiDrawElements).len()), expected);
    }
}

#[test]
fn sixteen_bit_indices_reach_far_vertices_by_moving_the_pointers() {
    let mut scene = Scene::new(Capabilities { uint32_indices: false, ..Capabilities::typical(false) });
    let (mut pool, _) = pool_of(&mut scene, enums::TRIANGLES, &[30_000, 30_000, 30_000]);
    draw(&mut scene, &mut pool);
    let offsets: Vec<u32> = scene.log.calls(Op::VertexAttribPointer).iter().map(|call| call[5]).collect();
    assert_eq!((offsets, scene.log.calls(Op::DrawElements).len()), (vec![0, 60_000 * 8], 2));
}

#[test]
fn a_mesh_with_an_index_past_its_vertices_is_not_added() {
    let mut scene = Scene::webgl2();
    let (mut pool, _) = pool_of(&mut scene, enums::TRIANGLES, &[3]);
    let data = MeshData { indices: Some(Some(Source::plain(&[0.0, 1.0, 3.0]))), ..vertices(3) };
    let Owners { gpu, programs, .. } = scene.owners();
    assert_eq!(code(pool.add(&gpu.caps, programs, data)), Some(Code::OutOfRange));
    assert_eq!((pool.stats().meshes, pool.stats().vertices), (1, 3));
}

#[test]
fn a_pool_refills_its_buffers_after_a_loss() {
    let mut scene = Scene::webgl2();
    let (mut pool, _) = pool_of(&mut scene, enums::TRIANGLES, &[3]);
    draw(&mut scene, &mut pool);
    let uploads = scene.log.uploads.take();
    scene.restore();
    draw(&mut scene, &mut pool);
    assert_eq!(scene.log.uploads.take(), uploads);
}
