"""Against the values that godot_voxel computed."""
import csv
import json
import math
import random
import subprocess
import sys
import unittest

from command import KARST, SHARED, CommandTest, skip_without_shared

CASES = SHARED / "peer/cases"


class Peer(CommandTest):
    def check(self, tool, *arguments):
        result = subprocess.run([sys.executable, SHARED / "tools" / tool, *arguments],
                                capture_output=True, text=True)
        self.assertEqual(result.returncode, 0, result.stdout + result.stderr)

    def test_every_case_matches(self):
        self.check("check_cases.py", KARST, CASES)

    def test_every_case_is_the_same_after_import(self):
        tables = list(CASES.rglob("*.csv"))
        self.assertGreaterEqual(len(tables), 116)
        for table in tables:
            source = next(p for p in map(table.with_suffix, (".tres", ".tscn")) if p.exists())
            self.karst("import", source, "-o", "graph.json")
            self.assertEqual(self.karst("sample", "graph.json", "--points", table).stdout,
                             self.karst("sample", source, "--points", table).stdout, source)

    def test_every_node_is_known(self):
        names = {node["name"] for node in json.loads(self.karst("nodes", "--json").stdout)}
        self.assertEqual(set(json.loads((SHARED / "peer/defaults.json").read_text())["nodes"]) - names, set())

    def test_the_asteroid_is_closed(self):
        self.karst("export", CASES / "worlds/asteroid.tres", "--viewer", "0,225,0", "--viewer", "-140,-90,130",
                   "--lod-distance", 32, "--lods", 4, "--view-distance", 1024, "-o", "a.obj")
        self.check("check_mesh.py", self.folder / "a.obj")

    def test_the_simplified_asteroid_is_closed_for_any_viewers(self):
        dice = random.Random(1)
        for error in (0.25, 0.25, 1, 4):
            viewers = []
            for _ in range(dice.randint(1, 3)):
                direction = [dice.gauss(0, 1) for _ in range(3)]
                viewers += ["--viewer", ",".join(str(215 * part / math.hypot(*direction)) for part in direction)]
            self.karst("export", CASES / "worlds/asteroid.tres", *viewers, "--simplify", error,
                       "--lod-distance", 32, "--lods", 4, "--view-distance", 1024, "-o", "a.obj")
            self.check("check_mesh.py", self.folder / "a.obj")

    def test_an_edited_asteroid_is_closed(self):
        ops = [{"op": "sphere", "mode": ["add", "remove"][n % 2], "radius": 5 + n % 23,
                "center": [215 * math.sin(n / 19), 215 * math.cos(n / 19), n % 7 * 9]} for n in range(120)]
        ops.append({"op": "graph", "file": str(CASES / "real/flatten_brush_graph.tres"), "min": [-1.2] * 3,
                    "max": [1.2] * 3, "position": [0, 210, 64], "scale": 30, "rotation": [10, 0, 0]})
        self.karst("export", CASES / "worlds/asteroid.tres", "--viewer", "0,225,0", "--lod-distance", 32, "--lods", 4,
                   "--script", self.write("e.jsonl", "\n".join(map(json.dumps, ops))), "-o", "a.obj")
        self.check("check_mesh.py", self.folder / "a.obj")

    def test_the_tunnel_imports_and_our_own_save_of_it_is_a_fifth_the_size(self):
        saves, hills = SHARED / "peer/save", CASES / "worlds/hills.tres"
        self.karst("import", saves / "tunnel", "-o", "imported")
        rows = list(csv.DictReader((saves / "tunnel.csv").read_text().splitlines()))
        found = self.sample(hills, [(r["x"], r["y"], r["z"]) for r in rows], "--save", "imported")
        self.assertLess(max(abs(a - float(r["sdf"])) for a, r in zip(found, rows, strict=True)), 0.02)
        self.karst("edit", hills, "--save", "ours", "--script", saves / "tunnel.jsonl")
        self.assertLess(sum(path.stat().st_size for path in (self.folder / "ours").iterdir()), 3_345_683 / 5)


if __name__ == "__main__":
    skip_without_shared()
    unittest.main()
