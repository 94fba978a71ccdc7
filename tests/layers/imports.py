"""Which Rust files use which others, read from their `use` lines and spelt-out paths."""

import re

USE = re.compile(r"^\s*(pub(?:\([^)]*\))? )?use ([^;]+);", re.MULTILINE)
SPELT_OUT = re.compile(r"\b(?:crate|super)(?:::\w+)+")


def paths_in(tree):
    """`a::{b, c::d}` gives a::b and a::c::d, each as a tuple."""
    prefixes, path = [()], ()
    for token in re.findall(r"\w+|[{},]", re.sub(r" as \w+", "", tree) + ","):
        if token not in ("{", "}", ","):
            path = (*(path or prefixes[-1]), token)
            continue
        if token == "{":
            prefixes.append(path)
        elif path:
            yield path
        if token == "}":
            prefixes.pop()
        path = ()


class Crate:
    def __init__(self, folder):
        self.code = {}
        for file in folder.rglob("*.rs"):
            module = file.relative_to(folder).with_suffix("").parts
            module = module[:-1] if module[-1] in ("mod", "lib") else module
            if not {"tests", "bin"} & set(module):
                text = re.split(r"#\[cfg\(test\)\]\s+mod \w+ \{", file.read_text())[0]
                self.code[module] = re.sub(r"//.*", "", text)

    def resolve(self, module, path):
        """The module that defines what `path` names there, behind any re-exports."""
        if path[0] not in ("crate", "super", "self") and (*module, path[0]) not in self.code:
            return None
        for name in path:
            if name == "crate":
                module = ()
            elif name == "super":
                module = module[:-1]
            elif (*module, name) in self.code:
                module = (*module, name)
            elif name != "self":
                for _, tree in USE.findall(self.code[module]):
                    for imported in paths_in(tree):
                        if imported[-1] == name:
                            return self.resolve(module, imported)
                break
        return module

    def imports(self, module):
        code = self.code[module]
        paths = [
            path for public, tree in USE.findall(code) if not public for path in paths_in(tree)
        ]
        body = re.sub(r"pub\([^)]*\)", "", USE.sub("", code))
        paths += [tuple(path.split("::")) for path in SPELT_OUT.findall(body)]
        paths += [
            tuple(path.split("::")) for path in re.findall(r"(?<![:\w])[a-z_]+(?:::\w+)+", body)
        ]
        return {self.resolve(module, path) for path in paths} - {None, module}

    def graph(self):
        return {module: self.imports(module) for module in self.code}
