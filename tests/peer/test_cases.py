"""Against the values that godot_voxel computed."""
import json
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


if __name__ == "__main__":
    skip_without_shared()
    unittest.main()
