"""Makes the virtual environment that runs this script a prefix that C and Rust can build on."""

import re
import subprocess
import sys
import sysconfig
from pathlib import Path

import numpy as np

PREFIX = Path(sys.prefix)
BUILDER_PYTHON = r"/opt/python/cp\d+-cp\d+"


def point_cmake_at_this_python() -> None:
    """The wheels' CMake files name the include folders of the machine that built them."""
    for file in PREFIX.glob("share/*/cmake/*.cmake"):
        text = file.read_text()
        fixed = re.sub(
            BUILDER_PYTHON + r"/include/python[\d.]+", sysconfig.get_path("include"), text
        )
        fixed = re.sub(BUILDER_PYTHON + r"/lib/\S+?/numpy/_?core/include", np.get_include(), fixed)
        if fixed != text:
            file.write_text(fixed)


def link_the_middleware() -> None:
    link = PREFIX / "lib/librmw_implementation.so"
    if not link.exists():
        link.symlink_to("librmw_fastrtps_cpp.so")


def unlink_python_from_c_libraries() -> None:
    """These entries would pull the Python interpreter into a Rust program."""
    patchelf = PREFIX / "bin/patchelf"
    for library in PREFIX.glob("lib/*.so"):
        if library.is_symlink() or "generator_py" in library.name:
            continue
        needed = subprocess.check_output([patchelf, "--print-needed", library], text=True).split()
        flags = [w for name in needed if "generator_py" in name for w in ("--remove-needed", name)]
        if flags:
            subprocess.run([patchelf, *flags, library], check=True)


if __name__ == "__main__":
    point_cmake_at_this_python()
    link_the_middleware()
    unlink_python_from_c_libraries()
