//! Picks a mesh's reader by the ending of its file's name.

use std::path::Path;

use super::{collada, obj, stl};
use crate::map::MapError;
use crate::map::formats::Files;
use crate::map::formats::text::decode;
use crate::map::formats::world::limits::MAX_MESH_BYTES;
use crate::map::formats::world::shape::TriangleMesh;

pub(crate) fn read(path: &Path, files: &mut Files) -> Result<TriangleMesh, MapError> {
    let bytes = files.bytes(path, MAX_MESH_BYTES)?;
    let extension = path.extension().unwrap_or_default().to_ascii_lowercase();
    let faces = match extension.to_str() {
        Some("stl" | "stla" | "stlb") => stl::parse(bytes),
        Some("obj") => obj::parse(&decode(bytes)?),
        Some("dae") => collada::parse(&decode(bytes)?),
        _ => Err(MapError::new(
            "only meshes in STL, OBJ and COLLADA can be read",
        )),
    }?;
    if faces.triangles.is_empty() {
        return Err(MapError::new("the mesh has no triangles"));
    }
    Ok(faces.into_mesh())
}
