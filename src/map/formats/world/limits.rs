//! The largest world that is accepted. `docs/worlds.md` lists these.

/// Depth of XML elements, and of a COLLADA file's nodes with their instances.
pub(super) const MAX_DEPTH: usize = 100;
/// Attributes of one XML element.
pub(super) const MAX_ATTRIBUTES: usize = 256;
/// Elements and pieces of text in one XML file.
pub(super) const MAX_XML_NODES: u32 = 5_000_000;
/// XML prefixes that a file uses without declaring them.
pub(super) const MAX_UNDECLARED_PREFIXES: usize = 32;
/// Depth of models, nested or included.
pub(super) const MAX_MODEL_DEPTH: usize = 32;
/// Models and collision shapes of a world, or nodes of a mesh, counted as often as they are used.
pub(super) const MAX_PARTS: usize = 1_000_000;
/// Triangles of all meshes and polylines, counted as often as they are placed.
pub(super) const MAX_TRIANGLES: usize = 5_000_000;
/// Corners of one face of a mesh.
pub(super) const MAX_FACE_CORNERS: usize = 10_000;
/// Bytes in a mesh file.
pub(super) const MAX_MESH_BYTES: u64 = 512 << 20;
