//! A pool's meshes, and all that follows from them: what a camera sees, in what order, and what a query finds.
//!
//! It makes no GL call and holds no GL object. What has to be uploaded goes to a `Sink`.

pub mod batches;
mod edits;
pub mod geometry;
pub mod meshes;
pub mod queries;
mod readings;
mod revised;
mod rounding;
mod shaders;
pub mod space;
mod spatial;
pub mod storage;
mod tree;
mod values;

use std::rc::Rc;

use glam::DVec3;

use self::geometry::{Geometries, GeometryProps, check_fitted_position};
use self::meshes::{MeshConstants, Meshes, Records};
use self::revised::Revised;
pub use self::shaders::Requirements;
use self::spatial::Spatial;
use self::storage::{BufferName, Mirror, Sink};
use crate::data::synonyms;
use crate::error::Result;
use crate::layout::Layout;
use crate::vertex_array::{Constant, check_mode};

pub type Constants = Vec<(Rc<str>, Constant)>;

fn find<'a>(constants: &'a Constants, name: &str) -> Option<&'a Constant> {
    constants.iter().rfind(|(own, _)| **own == *name).map(|(_, constant)| constant)
}

#[derive(Default)]
pub struct SceneProps {
    pub label: String,
    pub mode: Option<u32>,
    pub id_name: String,
    pub position_name: Option<String>,
    /// Whether each geometry's positions are fitted to their format.
    pub fits: bool,
    /// The point of the user's that shaders see as zero.
    pub origin: Option<DVec3>,
    /// Whether a mesh whose matrix mirrors keeps its front faces.
    pub keeps_winding: bool,
    /// For meshes that lack a constant of their own.
    pub defaults: Constants,
    /// The name and GLSL type of each.
    pub fields: Vec<(String, String)>,
}

pub struct Scene {
    pub(super) label: String,
    pub(super) geometries: Revised<Geometries>,
    pub(super) meshes: Revised<Meshes>,
    pub(super) constants: Revised<MeshConstants>,
    pub(super) records: Records,
    /// The id and constants of each placed mesh.
    instances: Mirror,
    spatial: Spatial,
    /// The slots of the meshes that a draw takes. It is kept so that a draw allocates nothing.
    found: Vec<u32>,
    /// Words on their way to a mirror. It is kept for the same reason.
    words: Vec<u32>,
    keeps_winding: bool,
    has_warned_of_rounding: bool,
}

impl Scene {
    pub fn new(layout: Rc<Layout>, props: SceneProps) -> Result<Self> {
        props.mode.map_or(Ok(()), check_mode)?;
        let place_of = |name: &str| layout.attributes.iter().position(|attribute| attribute.name == name);
        let position = match &props.position_name {
            Some(name) => match place_of(name) {
                None => refuse!(
                    InvalidArgument,
                    "positionAttribute is \"{name}\", which the layout does not have. Name one of its attributes."
                ),
                found => found,
            },
            None => synonyms("position").into_iter().rev().find_map(place_of),
        };
        let records = Records::new(&props.fields, props.fits, props.origin)?;
        if props.fits {
            check_fitted_position(position.map(|place| &layout.attributes[place]))?;
        }
        let geometries = Geometries::new(GeometryProps { layout, position, fits: props.fits, mode: props.mode })?;
        Ok(Self {
            label: props.label,
            geometries: Revised::new(geometries),
            meshes: Revised::new(Meshes::default()),
            constants: Revised::new(MeshConstants::new(props.id_name, props.defaults)?),
            records,
            instances: Mirror::new(BufferName::Instances)?,
            spatial: Spatial::default(),
            found: Vec::new(),
            words: Vec::new(),
            keeps_winding: props.keeps_winding,
            has_warned_of_rounding: false,
        })
    }

    pub fn layout(&self) -> &Rc<Layout> {
        &self.geometries.props.layout
    }

    /// It grows with every edit but those of a mesh's matrix and fields.
    fn revision(&self) -> u64 {
        self.geometries.revision() + self.meshes.revision() + self.constants.revision()
    }

    /// Forgets the boxes and the trees, which are worked out again from the meshes and their geometries.
    pub fn drop_caches(&mut self) {
        self.geometries.drop_caches();
        self.spatial.clear();
        for (slot, mesh) in self.meshes.iter() {
            self.spatial.add(slot, mesh.mask());
        }
    }

    /// Has the next uploads send all of the vertices, constants, indices and instances.
    pub fn resend(&mut self) -> Result<()> {
        self.instances.resend();
        self.constants.start_over();
        self.geometries.resend()
    }

    /// Uploads what has changed of the vertices, the constants and the instances. Indices wait for a draw that reads them.
    pub fn upload(&mut self, sink: &mut dyn Sink) -> Result<()> {
        let Self { geometries, meshes, constants, instances, words, .. } = self;
        geometries.for_upload().vertices.upload(sink)?;
        geometries.for_upload().upload_indices(sink)?;
        constants.for_upload().upload(sink, meshes, geometries)?;
        let (by_slot, placements) = meshes.for_upload().with_placements();
        let append = |slots: &[u32], words: &mut Vec<u32>| constants.append(by_slot, geometries, slots, words);
        let end = placements.fill(instances, constants.stride(), &append, words)?;
        instances.upload(sink, end)
    }
}
