#!/usr/bin/env python3
"""Fails if the planner's params_file is one of Nav2's. nav2.launch.xml runs it before all else."""

import sys
from pathlib import Path

import yaml

NAV2_NODES = {"amcl", "bt_navigator", "controller_server", "global_costmap", "planner_server"}


def nodes_in(tree: object) -> set[str]:
    """The names, without their namespaces, of the nodes that a parameter file sets up."""
    if not isinstance(tree, dict):
        return set()
    names = set()
    for key, branch in tree.items():
        if isinstance(branch, dict) and "ros__parameters" in branch:
            names.add(str(key).rpartition("/")[2])
        else:
            names |= nodes_in(branch)
    return names


def main(path: str) -> str | None:
    try:
        nodes = nodes_in(yaml.safe_load(Path(path).read_bytes()))
    except (OSError, yaml.YAMLError) as error:
        return f"params_file cannot be read: {error}"
    if nodes & NAV2_NODES and "cdt_planner" not in nodes:
        return (
            f"{path} holds Nav2's parameters ({', '.join(sorted(nodes & NAV2_NODES))}), but "
            f"params_file is cdt_planner's. Pass it as nav2_params_file:={path}"
        )
    return None


if __name__ == "__main__":
    sys.exit(main(sys.argv[1]))
