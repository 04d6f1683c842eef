"""Exports against the Khronos validator, which .ci/run fetches."""
import json
import shutil
import subprocess
import sys
import unittest

from command import WORLDS, CommandTest, formula

VALIDATE = """require("gltf-validator").validateBytes(new Uint8Array(require("fs").readFileSync(process.argv[1])))
    .then(report => console.log(JSON.stringify(report.issues)))"""


class Validity(CommandTest):
    def test_every_kind_of_world_exports_without_errors_or_warnings(self):
        cubes = {"karst": 1, "nodes": {"a": {"type": "Less", "a": "y"}, "b": {"type": "OutputType", "value": "a"}}}
        worlds = [WORLDS / name for name in ("valley.json", "blocky.json")]
        worlds += [self.write("plain.json", formula("y - sin(x)")), self.write("cubes.json", cubes),
                   self.write("empty.json", formula("1 + 0 * y"))]
        sea = formula("y - x")
        sea["nodes"] |= {"level": {"type": "MakeHeightSurface", "height": 0.5},
                         "sea": {"type": "RenderSurface", "surface": "level"}}
        worlds.append(self.write("sea.json", sea))
        for world in worlds:
            self.karst("export", world, "--view-distance", 80, "-o", "a.glb")
            issues = json.loads(subprocess.check_output(["node", "-e", VALIDATE, "a.glb"], cwd=self.folder))
            self.assertEqual([m for m in issues["messages"] if m["severity"] < 2][:3], [], world.name)


if __name__ == "__main__":
    if not shutil.which("node") or subprocess.run(["node", "-e", 'require("gltf-validator")'], capture_output=True).returncode:
        print("skipped: the validator is not installed")
        sys.exit(77)
    unittest.main()
