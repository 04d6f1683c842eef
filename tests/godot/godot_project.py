"""Runs the addon in real Godot, and judges what Godot prints.

Usage: godot_project.py import            makes the project that the tests copy
       godot_project.py CASE [TEST...]    runs project/cases/CASE.gd, or only the tests named

A case says how it is run in a comment, such as "# runs: godot_physics jolt". Each word is one run,
from SETUPS; the default is "headless". Pictures go to the folder that KARST_PICTURES names.
"""
import contextlib
import os
import re
import shutil
import subprocess
import sys
import tempfile
import unittest
from collections.abc import Iterator, Sequence
from pathlib import Path

HERE = Path(__file__).resolve().parent
SOURCE = HERE.parents[1]
SKIPPED = 77

# For each word: Godot's arguments, and the lines of an override.cfg.
SETUPS: dict[str, tuple[list[str], str]] = {
    "headless": (["--headless"], ""),
    "godot_physics": (["--headless"], '[physics]\n3d/physics_engine="GodotPhysics3D"\n'),
    "jolt": (["--headless"], '[physics]\n3d/physics_engine="Jolt Physics"\n'),
    "server": (["--headless"], '_custom_features="dedicated_server"\n'),
    "compatibility": (["--rendering-method", "gl_compatibility"], ""),
    "mobile": (["--rendering-method", "mobile"], ""),
    "forward_plus": (["--rendering-method", "forward_plus"], ""),
}

COMPLAINT = re.compile(r"^(SCRIPT |SHADER |USER )?(ERROR|WARNING)\b|^Leaked |^Orphan |handle_crash")
# What Godot says of a virtual display, or of the parts that it was built without.
NOT_OURS = re.compile(r"V-Sync|screen on|XIM|input method|Text Server|without fontconfig|disabled at build-time")


def skip(reason: str) -> None:
    print(f"skipped: {reason}")
    sys.exit(SKIPPED)


def find_godot() -> str:
    found = shutil.which(os.environ.get("GODOT", "godot"))
    if found is None:
        skip("there is no Godot; set GODOT to its editor")
    return str(found)


def run_tests(*programs: str) -> None:
    """unittest.main(), unless Godot or one of the programs is missing. A test cannot skip() by itself."""
    find_godot()
    for program in programs:
        if not shutil.which(program):
            skip(f"{program} is not installed")
    unittest.main()


def complaints_in(output: str) -> list[str]:
    """The errors and warnings that no test expected, and the expected ones that did not come."""
    problems = []
    for section in re.split(r"^(?=@test )", output, flags=re.M):
        lines = section.splitlines()
        expected = [line.removeprefix("@expect ") for line in lines if line.startswith("@expect ")]
        allowed = [line.removeprefix("@allow ") for line in lines if line.startswith("@allow ")]
        printed = [line for line in lines if COMPLAINT.search(line) and not NOT_OURS.search(line)]
        found = [line for line in printed if not any(text in line for text in expected + allowed)]
        found += [f"no error says: {text}" for text in expected if not any(text in line for line in printed)]
        place = lines[0] if section.startswith("@test ") else "outside the tests"
        problems += [f"{place}: {line}" for line in dict.fromkeys(found)]
    return problems


@contextlib.contextmanager
def virtual_display(size: str = "1280x720") -> Iterator[dict[str, str]]:
    """Gives the variables that send a program's windows there."""
    if not shutil.which("Xvfb"):
        skip("Xvfb is not installed")
    command = ["Xvfb", "-displayfd", "1", "-screen", "0", f"{size}x24", "-nolisten", "tcp", "-noreset"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True) as server:
        try:
            assert server.stdout is not None
            yield {"DISPLAY": ":" + server.stdout.readline().strip(), "LIBGL_ALWAYS_SOFTWARE": "1"}
        finally:
            server.terminate()


class Project:
    """A copy of the imported project, with a home folder of its own for user:// and settings."""

    def __init__(self, original: Path | None = None) -> None:
        self.godot = find_godot()
        self._temporary = tempfile.TemporaryDirectory(prefix="karst é ")
        self.home = Path(self._temporary.name)
        self.folder = self.home / "project"
        shutil.copytree(original or Path(os.environ["KARST_GODOT_PROJECT"]), self.folder)

    def __enter__(self) -> "Project":
        return self

    def __exit__(self, *_: object) -> None:
        self._temporary.cleanup()

    def environment(self) -> dict[str, str]:
        variables = {**os.environ, "GODOT_SILENCE_ROOT_WARNING": "1"}
        variables.update({f"XDG_{kind}_HOME": str(self.home / kind.lower()) for kind in ("DATA", "CONFIG", "CACHE")})
        variables.pop("WAYLAND_DISPLAY", None)
        return variables

    def start(self, command: Sequence[str], variables: dict[str, str] | None = None, seconds: int = 800) -> str:
        """Returns the output. Fails on a crash, a leak, a failed check, or an error that no test expects."""
        done = subprocess.run(command, env={**self.environment(), **(variables or {})}, cwd=self.home, text=True,
                              errors="replace", stdout=subprocess.PIPE, stderr=subprocess.STDOUT, timeout=seconds)
        output = re.sub(r"\x1b\[[0-9;]*m", "", done.stdout)
        problems = complaints_in(output)
        if done.returncode != 0 or problems:
            print(output if len(output) < 30000 else output[:15000] + "\n[...]\n" + output[-15000:])
            raise AssertionError("\n".join([f"Godot ended with status {done.returncode}", *problems[:40]]))
        return output

    def run(self, *arguments: str, variables: dict[str, str] | None = None) -> str:
        return self.start([self.godot, "--audio-driver", "Dummy", "--path", str(self.folder), *arguments], variables)

    def run_tests(self, script: str, setup: str = "headless", tests: Sequence[str] = ()) -> str:
        """Runs a script that extends support/case.gd."""
        arguments, overrides = SETUPS[setup]
        (self.folder / "override.cfg").write_text(overrides)
        with contextlib.nullcontext({}) if "--headless" in arguments else virtual_display() as display:
            output = self.run(*arguments, "--fixed-fps", "60", "--script", script, "--", *tests, variables=display)
        assert "@passed" in output, output
        return output


def import_project() -> None:
    with Project(HERE / "project") as project:
        shutil.copytree(os.environ["KARST_ADDON"], project.folder / "addons/karst")
        shutil.copytree(SOURCE / "examples/worlds", project.folder / "examples")
        # These are for Karst to read, and Godot need not import them.
        (project.folder / "examples/.gdignore").touch()
        shutil.copy(SOURCE / "examples/worlds/hills.json", project.folder)
        # Godot may crash as it ends an import in the middle of which it found any native library.
        (project.folder / ".godot").mkdir()
        (project.folder / ".godot/extension_list.cfg").write_text("res://addons/karst/karst.gdextension\n")
        project.run("--headless", "--import")
        shutil.rmtree(os.environ["KARST_GODOT_PROJECT"], ignore_errors=True)
        shutil.copytree(project.folder, os.environ["KARST_GODOT_PROJECT"])


def has_vulkan() -> bool:
    return any(Path("/usr/share/vulkan/icd.d").glob("lvp_icd*"))


def run_case(name: str, tests: Sequence[str]) -> None:
    named = re.search(r"^# runs: (.*)", (HERE / f"project/cases/{name}.gd").read_text(), re.M)
    for setup in os.environ.get("KARST_GODOT_SETUPS", named[1] if named else "headless").split():
        if setup in ("mobile", "forward_plus") and not has_vulkan():
            print(f"{setup}: left out, since Mesa's software Vulkan is not installed")
            continue
        with Project() as project:
            output = project.run_tests(f"res://cases/{name}.gd", setup, tests)
        print(f"{setup}:", *(line for line in output.splitlines() if line.startswith(("@test", "@note"))), sep="\n  ")


if __name__ == "__main__":
    if sys.argv[1] == "import":
        import_project()
    else:
        run_case(sys.argv[1], sys.argv[2:])
