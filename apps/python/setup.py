"""Puts the program into the wheel: the one that ODESERIES_PROGRAM names, or else one built from this checkout."""

import os
import shutil
import subprocess
import sysconfig
from pathlib import Path

from setuptools import setup
from setuptools.command.build_py import build_py

ROOT = Path(__file__).resolve().parent.parent.parent


def built_program() -> Path:
    if "ODESERIES_PROGRAM" in os.environ:
        return Path(os.environ["ODESERIES_PROGRAM"])
    if not (ROOT / "apps/run").exists():
        raise SystemExit("Build from a whole checkout of odeseries, or set ODESERIES_PROGRAM to a built program.")
    # This builds only what is out of date. pip must not install system packages, so those are only named.
    command = [str(ROOT / "apps/run"), "--version"]
    if subprocess.run(command, env={**os.environ, "ODESERIES_NO_INSTALL": "1"}).returncode != 0:
        raise SystemExit("The program could not be built, for the reason above.")
    return ROOT / "build/odeseries"


class BuildWithProgram(build_py):
    def run(self) -> None:
        super().run()
        folder = Path(self.build_lib) / "odeseries/bin"
        folder.mkdir(exist_ok=True)
        shutil.copy(built_program(), folder / "odeseries")


# The wheel suits any Python, but only the platform that the program was built for.
setup(cmdclass={"build_py": BuildWithProgram}, options={"bdist_wheel": {"plat_name": sysconfig.get_platform()}})
