"""Expands our XML launch files into the processes that `ros2 launch` would start.

The embedded ROS has no `launch` package. This reads only what our files use, and raises on any
other element, attribute or substitution, so that nothing in them goes unchecked.
"""

import re
from dataclasses import dataclass, field, replace
from pathlib import Path
from xml.etree import ElementTree

import yaml
from ament_index_python import get_package_prefix, get_package_share_directory

PACKAGE = "cdt_planner"
SUBSTITUTION = re.compile(r"\$\(((?:[^()]|\([^()]*\))*)\)")  # With one level of nesting.
WORD = re.compile(rf"(?:{SUBSTITUTION.pattern}|\S)+")
ATTRIBUTES = {
    "arg": {"name", "default", "description"},
    "let": {"name", "value"},
    "group": set(),
    "include": {"file"},
    "executable": {"name", "cmd", "output", "on_exit"},
    "node": {"pkg", "exec", "name", "namespace", "args", "output"}
    | {"respawn", "respawn_delay", "launch-prefix"},
    "push_ros_namespace": {"namespace"},
    "set_parameter": {"name", "value"},
}


def share():
    return Path(get_package_share_directory(PACKAGE))


@dataclass
class Process:
    package: str
    executable: str
    name: str
    namespace: str
    arguments: list
    parameters: list  # File names and {name: value}; the later one wins.
    prefix: list

    def overrides(self):
        return {
            k: v for entry in self.parameters if isinstance(entry, dict) for k, v in entry.items()
        }

    def command(self, scratch):
        program = Path(get_package_prefix(self.package), "lib", self.package, self.executable)
        words = [str(program), *self.arguments, "--ros-args"]
        words += ["-r", f"__node:={self.name}", "-r", f"__ns:={self.namespace or '/'}"]
        for index, entry in enumerate(self.parameters):
            file = entry
            if isinstance(entry, dict):
                file = scratch / f"{self.name}_{index}.yaml"
                file.write_text(
                    yaml.dump({f"{self.namespace}/{self.name}": {"ros__parameters": entry}})
                )
            words += ["--params-file", str(file)]
        return words


@dataclass
class Scope:
    variables: dict
    namespace: str = ""
    parameters: dict = field(default_factory=dict)

    def nested(self):
        return replace(self, variables=dict(self.variables), parameters=dict(self.parameters))

    def within(self, namespace):
        return f"{self.namespace}/{namespace.strip('/')}".rstrip("/")

    def expand(self, text):
        return SUBSTITUTION.sub(lambda found: self.substitute(*self.words(found[1])), text)

    def words(self, text):
        assert not set(text) & set("'\""), f"launch has its own rules for quotes: {text}"
        return [self.expand(word[0]) for word in WORD.finditer(text)]

    def substitute(self, kind, *words):
        match kind, words:
            case "var", [name]:
                return self.variables[name]
            case "find-pkg-share", [package]:
                return str(share()) if package == PACKAGE else f"<{package}>"
            case (("equals" | "not-equals"), [left, right]):
                return str((left == right) == (kind == "equals")).lower()
            case "exec-in-pkg", [program, package]:
                return str(Path(get_package_prefix(package), "lib", package, program))
        raise ValueError(f"unknown substitution {kind} {words}")

    def enables(self, element):
        truth = {"true": True, "false": False}
        return (
            truth[self.expand(element.get("if", "true"))]
            and not truth[self.expand(element.get("unless", "false"))]
        )


class Launch:
    def __init__(self, name, **arguments):
        self.processes = []
        self.executables = {}  # Name -> command, of what is no ROS node.
        self.read(share() / "launch" / name, Scope(dict(arguments)))
        assert set(arguments) <= set(declared_arguments(name))

    def only(self, executable):
        [process] = (p for p in self.processes if p.executable == executable)
        return process

    def read(self, file, scope):
        root = ElementTree.parse(file).getroot()
        assert root.tag == "launch"
        self.visit_children(root, scope)

    def visit_children(self, parent, scope):
        for element in parent:
            assert set(element.attrib) <= ATTRIBUTES[element.tag] | {"if", "unless"}, element.attrib
            if scope.enables(element):
                self.visit(element, {k: scope.expand(v) for k, v in element.items()}, scope)

    def visit(self, element, given, scope):
        match element.tag:
            case "arg":
                scope.variables.setdefault(given["name"], given["default"])
            case "let":
                scope.variables[given["name"]] = given["value"]
            case "group":
                self.visit_children(element, scope.nested())
            case "push_ros_namespace":
                scope.namespace = scope.within(given["namespace"])
            case "set_parameter":
                scope.parameters[given["name"]] = yaml.safe_load(given["value"])
            case "include":
                for child in element:
                    assert (child.tag, set(child.attrib)) == ("arg", {"name", "value"})
                    scope.variables[child.get("name")] = scope.expand(child.get("value"))
                self.read(given["file"], scope)
            case "executable":
                self.executables[given["name"]] = scope.words(element.get("cmd"))
            case "node":
                self.processes.append(read_node(element, given, scope))


def read_node(element, given, scope):
    parameters = [scope.parameters] if scope.parameters else []
    for child in element:
        match child.tag, {k: scope.expand(v) for k, v in child.items()}:
            case "param", {"from": file, "allow_substs": "true", **rest} if not rest:
                assert "$(" not in Path(file).read_text()
                parameters.append(file)
            case "param", {"name": name, "value": value, "type": "str", **rest} if not rest:
                parameters.append({name: value})
            case "param", {"name": name, "value": value, **rest} if not rest:
                parameters.append({name: yaml.safe_load(value)})
            case unknown:
                raise ValueError(f"unknown in <node>: {unknown}")
    return Process(
        package=given["pkg"],
        executable=given["exec"],
        name=given.get("name"),
        namespace=scope.within(given.get("namespace", "")),
        arguments=scope.words(element.get("args", "")),
        parameters=parameters,
        prefix=scope.words(element.get("launch-prefix", "")),
    )


def declared_arguments(name):
    root = ElementTree.parse(share() / "launch" / name).getroot()
    return {arg.get("name"): arg.get("description") for arg in root.findall("arg")}
