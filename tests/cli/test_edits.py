"""Scripts of edits, and the saves that they make."""
import base64
import json
import os
import random
import resource
import shutil
import struct
import subprocess
import time
import unittest

from command import IS_FOR_WINDOWS, KARST, ROOT, CommandTest, formula

COMMIT = {"op": "commit"}
CORNERS = [(1, 0, 0), (0, 1, 0), (0, 0, 1), (-1, 0, 0), (0, -1, 0), (0, 0, -1)]
FACES = [(0, 1, 2), (3, 2, 1), (0, 2, 4), (3, 4, 2), (0, 5, 1), (3, 1, 5), (0, 4, 5), (3, 5, 4)]


def dig(x, y=-20, z=0, radius=4):
    return {"op": "sphere", "mode": "remove", "center": [x, y, z], "radius": radius}


def lines(*ops):
    return "".join(json.dumps(op) + "\n" for op in ops)


class EditTest(CommandTest):
    def setUp(self):
        super().setUp()
        self.write("w.json", formula("y"))

    def edit(self, *ops, save="s"):
        return self.karst("edit", "w.json", "--save", save, "--script", "-", stdin=lines(*ops))

    def saved(self, *points, save="s", column="sdf"):
        return self.sample("w.json", points, "--save", save, column=column)


class Scripts(EditTest):
    def scripted(self, ops, *points, column="sdf"):
        return self.sample("w.json", points, "--script", self.write("e.jsonl", lines(*ops)), column=column)

    def test_edits_are_undone_in_groups_and_committed_in_order(self):
        result = self.edit(dig(0), COMMIT, {"op": "begin_group"}, dig(50), dig(100), {"op": "end_group"},
                           dig(150), {"op": "undo"}, {"op": "undo"}, {"op": "redo"}, COMMIT)
        self.assertEqual(result.stdout, "committed 1\ncommitted 2\n")
        self.assertEqual(self.saved(*[(x, -20, 0) for x in (0, 50, 100, 150)]), [4, 4, 4, -20])
        self.assertEqual(self.edit({"op": "box", "min": [0, 0, 0], "max": [4, 4, 4], "type": 3}).stdout, "committed 1\n")
        self.assertEqual(self.saved((0, 0, 0), (4, 4, 4), (5, 4, 4), column="type"), [3, 3, 0])

    def test_every_kind_of_line_does_what_it_says(self):
        self.write("gem.obj", "".join("v %d %d %d\n" % c for c in CORNERS)
                   + "".join("f %d %d %d\n" % tuple(i + 1 for i in f) for f in FACES))
        self.write("lift.json", formula("y - 0.5"))
        for ops, point, expected in [
            ([{"op": "capsule", "from": [0, 9, 0], "to": [9, 9, 0], "radius": 2}], (5, 10, 0), -1),
            ([{"op": "path", "points": [[0, 9, 0], [8, 9, 0]], "radius": [1, 3]}], (4, 9, 0), -2),
            ([{"op": "box", "min": [0, -1, -1], "max": [9, 1, 1], "rotation": [0, 0, 90]}], (0, 7, 0), -1),
            ([{"op": "mesh", "file": "gem.obj", "position": [0, 30, 0], "scale": 12}], (2, 32, 2), -3.46),
            ([{"op": "graph", "file": "lift.json", "min": [-1] * 3, "max": [1] * 3, "scale": 8}], (0, 0, 0), -4),
            ([{"op": "grow", "center": [0, 0, 0], "radius": 9, "amount": 2}], (0, 0, 0), -2),
            ([{"op": "flatten", "center": [0, 3, 0], "radius": 9}], (0, 1, 0), -2),
            ([{"op": "set", "position": [1, 2, 3], "sdf": -7}], (1, 2, 3), -7),
            ([dig(0), {"op": "copy", "min": [-9, -29, -9], "max": [9, -11, 9]},
              {"op": "paste", "position": [0, 50, 0]}], (9, 59, 9), 4),
        ]:
            self.assertAlmostEqual(self.scripted(ops, point)[0], expected, delta=0.02, msg=ops)

    def test_a_script_is_the_same_however_it_was_saved(self):
        text = '// dig\r\n\r\n{"OP": "Sphere", "Mode": "REMOVE", "center": [0, -20, 0], "radius": 4,}\r\n'
        for encoding in ("utf-8-sig", "utf-16"):
            script = self.write("é.jsonl", text.encode(encoding))
            self.assertEqual(self.sample("w.json", [(0, -20, 0)], "--script", script), [4])

    def test_a_bad_line_is_named_and_leaves_the_last_commit(self):
        for line, parts in [(json.dumps({**dig(9), "radius": -1}), ["radius is -1"]), ('{"op": "spere"}', ['"sphere"']),
                            (json.dumps({**dig(9), "radios": 1}), ['"radius"']), ('{"op": "box"}', ['"min" is missing']),
                            ('{"op": ', ["column"]), ("[1]", ['"op"']), ('{"op": "mesh", "file": "no.obj"}', ["no.obj"])]:
            self.assert_fails(["edit", "w.json", "--save", "s", "--script", "-"], "line 4", *parts,
                              stdin=lines(dig(0), COMMIT, dig(50)) + line)
            self.assertEqual(self.saved((0, -20, 0), (50, -20, 0)), [4, -20])

    def test_a_world_file_has_modifiers_and_undiggable_materials(self):
        data = b"".join(struct.pack("<3f", *c) for c in CORNERS) + bytes(i for face in FACES for i in face)
        self.write("gem.gltf", {
            "asset": {"version": "2.0"}, "scenes": [{"nodes": [0]}],
            "nodes": [{"translation": [0, 30, 0], "children": [1]}, {"mesh": 0, "scale": [12, 12, -12]}],
            "meshes": [{"primitives": [{"attributes": {"POSITION": 0}, "indices": 1}]}],
            "accessors": [{"bufferView": 0, "componentType": 5126, "count": 6, "type": "VEC3"},
                          {"bufferView": 0, "byteOffset": 72, "componentType": 5121, "count": 24, "type": "SCALAR"}],
            "bufferViews": [{"buffer": 0, "byteLength": 96}],
            "buffers": [{"byteLength": 96, "uri": "data:application/octet-stream;base64," + base64.b64encode(data).decode()}]})
        self.write("w.json", {"karst": 1, "generator": formula("y"), "materials": [{}, {"diggable": False}],
                              "modifiers": [{"shape": "mesh", "file": "gem.gltf", "material": 1},
                                            {"shape": "sphere", "mode": "remove", "center": [0, -9, 0], "radius": 3}]})
        gem, hole = self.scripted([dig(0, 30, radius=9)], (2, 32, 2), (0, -9, 0))
        self.assertAlmostEqual(gem, -3.46, delta=0.02)
        self.assertEqual(hole, 3)


class Saves(EditTest):
    def start(self, script, **options):
        return subprocess.Popen([KARST, "edit", "w.json", "--save", "s", "--script", script], cwd=self.folder,
                                stdin=subprocess.PIPE, stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True, **options)

    def count_whole_commits(self, most):
        """Commit n digs at x = 20 n in two regions. Returns how many the save holds."""
        self.karst("check", "s")
        near, far = (self.saved(*[(20 * n, -20, z) for n in range(most)]) for z in (9, 900))
        count = near.count(4)
        self.assertEqual((near, far), ([4] * count + [-20] * (most - count),) * 2)
        return count

    def commits(self, count):
        return self.write("e.jsonl", "".join(lines(dig(20 * n, z=9), dig(20 * n, z=900), COMMIT) for n in range(count)))

    def test_a_killed_writer_leaves_a_whole_commit_no_older_than_it_said(self):
        script, rng = self.commits(400), random.Random(1)
        for _ in range(12):
            shutil.rmtree(self.folder / "s", ignore_errors=True)
            with self.start(script) as writer:
                said = writer.stdout.readline()
                time.sleep(rng.uniform(0, 0.05))
                writer.kill()
                said += writer.stdout.read()
            self.assertGreaterEqual(self.count_whole_commits(400), said.count("committed"))

    def test_a_full_disk_is_an_error_that_loses_nothing(self):
        # A Windows program cannot ignore the limit's signal, so Wine inherits that from Python.
        with self.start(self.commits(25), restore_signals=not IS_FOR_WINDOWS,
                        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (9000, 9000))) as writer:
            said, error = writer.communicate()
        self.assertEqual(writer.returncode, 1)
        self.assertIn("free some space", error)
        self.assertEqual(self.count_whole_commits(25), said.count("committed"))
        self.assertIn("committed 1", said)

    def test_a_second_writer_is_refused_until_the_first_dies(self):
        with self.start("-") as writer:
            print(json.dumps(COMMIT), file=writer.stdin, flush=True)
            writer.stdout.readline()
            self.assert_fails(["edit", "w.json", "--save", "s", "--script", "-"], "another writer", stdin="")
            self.assertEqual(self.saved((0, 5, 0)), [5])
            writer.kill()
        self.edit(dig(0))

    def test_damage_is_named_and_repaired_and_space_reclaimed(self):
        def size():
            return sum(path.stat().st_size for path in (self.folder / "s").iterdir())

        self.edit(dig(8, -24, 8), dig(2000))
        once = size()
        self.edit(*[op for n in range(100) for op in ({**dig(8, -24, 8), "mode": ["add", "remove"][n % 2]},
                                                      {**dig(2000), "mode": ["add", "remove"][n % 2]}, COMMIT)])
        self.assertLess(size(), 3 * once)
        self.karst("compact", "s")
        self.assertLess(size(), 1.3 * once)

        [region] = (self.folder / "s").glob("lod0_0_-1_0.*")
        region.write_bytes(b"harm" + region.read_bytes()[4:])
        self.assertIn("the block at 0,-32,0", self.karst("check", "s", status=1).stdout)
        self.assert_fails(["sample", "w.json", "--save", "s", "--points", "-"], region.name, stdin="8,-24,8")
        self.karst("check", "s", "--repair")
        self.karst("check", "s")
        self.assertEqual(self.saved((8, -24, 8), (2000, -20, 0)), [-24, 4])
        self.assertTrue(region.with_name(region.name + ".damaged").read_bytes().startswith(b"harm"))

    def test_another_generator_warns_and_another_folder_fails(self):
        self.edit(dig(0))
        self.write("other.json", formula("y - 1"))
        result = self.karst("sample", "other.json", "--save", "s", "--points", "-", stdin="0,0,0")
        self.assertIn("another generator", result.stderr)
        self.assert_fails(["check", "nowhere"], "nowhere", "check the path")
        self.assert_fails(["compact", "."], "no Karst save")
        self.assertFalse((self.folder / "lock").exists())

    def test_the_frozen_save_of_format_1_opens_whole_and_takes_edits(self):
        frozen = ROOT / "tests/frozen/save-1"
        shutil.copytree(frozen / "save", self.folder / "s")
        shutil.copy(frozen / "world.json", self.folder / "w.json")
        for _ in range(2):
            self.karst("check", "s")
            result = self.karst("sample", "w.json", "--save", "s", "--points", frozen / "values.csv")
            self.assertEqual((result.stdout, result.stderr), ((frozen / "values.csv").read_text(), ""))
            self.edit(dig(90))

    def test_the_frozen_saves_of_format_2_open_whole_and_take_edits(self):
        frozen = ROOT / "tests/frozen/save-2"
        for kind in ("smooth", "blocky"):
            shutil.rmtree(self.folder / "s", ignore_errors=True)
            shutil.copytree(frozen / kind, self.folder / "s")
            shutil.copy(frozen / f"{kind}.json", self.folder / "w.json")
            values = frozen / f"{kind}.csv"
            for _ in range(2):
                self.karst("check", "s")
                result = self.karst("sample", "w.json", "--save", "s", "--points", values)
                self.assertEqual((result.stdout, result.stderr), (values.read_text(), ""))
                self.edit(dig(90))

    def test_a_godot_save_is_imported_voxel_for_voxel(self):
        types = struct.pack("<4096H", *range(4096))
        uniform = b"\x11\0\0"
        block = (b"\0" + struct.pack("<B3H", 4, 16, 16, 16) + b"\x10" + types + b"\x10"
                 + struct.pack("<4096h", *range(-2048, 2048)) + uniform * 6 + struct.pack("<I", 0x900DF00D))
        table = struct.pack("<8I", 0, 0, 0, 0, 0, 0, 33, 0)  # At y = 0, x = 1, z = 1.
        region = b"VXR_" + struct.pack("<2B3B8xHB", 3, 4, 2, 2, 2, 512, 0) + table + struct.pack("<I", len(block)) + block
        self.write("old/meta.vxrm", "{}")
        self.write("old/regions/lod0/r.-1.0.2.vxr", region[:-9])
        self.assert_fails(["import", "old", "-o", "s"], "r.-1.0.2.vxr", "cut short")
        self.assertEqual(sorted(os.listdir(self.folder)), ["old", "w.json"])
        self.write("old/regions/lod0/r.-1.0.2.vxr", region)
        self.karst("import", "old", "-o", "s/")
        self.assertEqual(self.saved((-16 + 2, 3, 80 + 5), column="type"), [3 + 16 * (2 + 16 * 5)])
        self.assertAlmostEqual(self.saved((-14, 3, 85))[0], (1315 - 2048) * 500 / 32767, delta=0.005)
        self.assert_fails(["import", "old", "-o", "s"], "exists already")


if __name__ == "__main__":
    unittest.main()
