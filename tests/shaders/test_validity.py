"""The reference shaders, through Khronos's own compiler."""
import re
import shutil
import subprocess
import sys
import unittest

from command import ROOT, CommandTest

SHADERS = ROOT / "shaders"
PROGRAMS = [("smooth", "smooth"), ("smooth", "shadow"), ("smooth", "surface"), ("blocky", "blocky"),
            ("blocky", "blocky_shadow"), ("model", "model"), ("model", "shadow"), ("sky", "sky")]
# An engine takes these without the rest, each after the ones that it needs.
CORE = {"packed": [], "detail": [], "fade": [], "noise": [], "triplanar": ["noise"],
        "materials": ["noise", "triplanar"]}


def expanded(text):
    return re.sub(r'^#include "(.*)"$', lambda line: (SHADERS / line[1]).read_text(), text, flags=re.M)


class Validity(CommandTest):
    def assert_links(self, sources):
        for version in ("330 core", "300 es"):
            files = [self.write(name, f"#version {version}\n" + expanded(text)) for name, text in sources.items()]
            result = subprocess.run(["glslangValidator", "-l", *files], capture_output=True, text=True)
            self.assertEqual(result.returncode, 0, f"{version}: {result.stdout}")
            self.assertNotIn("WARNING", result.stdout)

    def test_every_program_is_valid_in_both_versions(self):
        used = set()
        for vertex, fragment in PROGRAMS:
            names = [vertex + ".vert", fragment + ".frag"]
            self.assert_links({name: (SHADERS / name).read_text() for name in names})
            used.update(names)
        self.assertEqual(used, {path.name for path in SHADERS.iterdir() if path.suffix in (".vert", ".frag")})

    def test_the_core_files_stand_alone_and_declare_no_inputs(self):
        for name, needs in CORE.items():
            includes = "".join(f'#include "{part}.glsl"\n' for part in ["precision", *needs, name])
            self.assert_links({name + ".frag": includes + "void main() {}\n"})
            self.assertNotRegex((SHADERS / f"{name}.glsl").read_text(), r"(?m)^(uniform|in|out|#)\W|\bgl_")


if __name__ == "__main__":
    if not shutil.which("glslangValidator"):
        print("skipped: glslangValidator is not installed")
        sys.exit(77)
    unittest.main()
