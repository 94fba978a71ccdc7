//! Files in and out: maps, query files, pictures and the `cdt-planner` command.

mod command_line;
mod images;
mod limits;
mod map_files;
mod pictures;
mod query_files;
mod support;
