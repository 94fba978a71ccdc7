"""Imports run one way: down the layers of docs/architecture.md, and never in a circle."""

from graphlib import CycleError, TopologicalSorter
from pathlib import Path

import pytest

from .imports import Crate

LAYERS = [
    {"limits", "parallel"},
    {"geometry"},
    {"error"},
    {"map"},
    {"outline"},
    {"mesh"},
    {"path"},
    {"search"},
    {"roadmap"},
    {"planning"},
    {"coverage", "route_graph"},
    {"navigator"},
    {"render"},
    {"cli", "ros", "internals"},
]
HEIGHT = {name: height for height, layer in enumerate(LAYERS) for name in layer}
SOURCE = Path(__file__).parents[2] / "src"


def upward_imports(graph):
    return [
        (user, used)
        for user, imports in graph.items()
        for used in imports
        if user and used and user[0] != used[0] and HEIGHT[used[0]] >= HEIGHT[user[0]]
    ]


def test_every_folder_imports_only_from_those_below_it():
    assert upward_imports(Crate(SOURCE).graph()) == []


def test_no_files_import_each_other_in_a_circle():
    graph = Crate(SOURCE).graph()
    assert sum(map(len, graph.values())) > len(graph)
    TopologicalSorter(graph).prepare()


def test_both_faults_are_seen_behind_a_re_export(tmp_path):
    files = {
        "lib.rs": "mod map; mod mesh;",
        "map.rs": "use crate::{mesh::{Mesh as M}};",
        "mesh/mod.rs": "mod data;\npub(crate) use data::Mesh;",
        "mesh/data.rs": "pub struct Mesh(crate::map::Map);",
    }
    (tmp_path / "mesh").mkdir()
    for name, text in files.items():
        (tmp_path / name).write_text(text)
    graph = Crate(tmp_path).graph()
    assert upward_imports(graph) == [(("map",), ("mesh", "data"))]
    with pytest.raises(CycleError):
        TopologicalSorter(graph).prepare()
