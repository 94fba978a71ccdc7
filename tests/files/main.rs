//! Files in and out: maps, query files, pictures and the `cdt-planner` command.

mod command_line;
mod convert;
mod features;
mod gis;
mod images;
mod info;
mod limits;
mod many_trips;
mod map_files;
mod masks;
mod options;
mod outputs;
mod pictures;
mod query_files;
mod support;
mod vehicles;
