"""The databases of VoxelStreamSQLite, written here by godot_voxel's specification."""
import os
import sqlite3
import unittest
from contextlib import closing

from command import IS_FOR_WINDOWS, CommandTest, formula
from godot_files import Scene, block, write_database


class Databases(CommandTest):
    def setUp(self):
        super().setUp()
        self.write("w.json", formula("y"))

    def database(self, *rows, name="old.sqlite", **options):
        write_database(self.folder / name, rows, **options)
        return self.folder / name

    def assert_distances(self, world, expected, *options):
        for found, right in zip(self.sample(world, expected, *options), expected.values()):
            self.assertAlmostEqual(found, right, delta=0.01)

    def test_every_version_and_key_format_puts_blocks_in_their_places(self):
        for version, key_format, far in ((0, 0, 32767), (1, 0, 32767), (1, 1, 262143), (1, 2, 500000), (1, 3, 500000)):
            with self.subTest(version=version, key_format=key_format):
                name = f"{version}{key_format}"
                source = self.database((1, -2, 3, 0, block(-5)), (-far - 1, 0, far, 0, block(7)), (0, 0, 0, 1, block(-9)),
                                       name=name + ".db", version=version, key_format=key_format)
                self.assertIn("2 blocks", self.karst("import", source, "-o", name).stdout)
                self.karst("check", name)
                self.assert_distances("w.json", {(16, -32, 48): -5, (31, -17, 63): -5, (15, -32, 48): -32,
                                                 (-16 * far - 1, 2, 16 * far): 7, (1, 1, 1): 1}, "--save", name)

    def test_the_source_is_left_as_it_was(self):
        signs_of_a_uri = "#%41" if IS_FOR_WINDOWS else "?#%41"
        for journal in ("DELETE", "WAL"):
            source = self.database((0, 0, 0, 0, block(-5)), name=f"{journal} {signs_of_a_uri}.sqlite", journal=journal)
            before = source.read_bytes()
            source.chmod(0o444)
            self.karst("import", source.name, "-o", journal)
            self.assertEqual(source.read_bytes(), before)
            self.assert_distances("w.json", {(8, 8, 8): -5}, "--save", journal)

    def test_faults_name_the_place_and_leave_no_save(self):
        def assert_refused(source, *parts):
            self.assert_fails(["import", source, "-o", "s"], source.name, *parts)
            self.assertEqual([name for name in os.listdir(self.folder) if name.startswith("s")], [])

        assert_refused(self.database((4, 5, 6, 0, block(1)[:-1]), name="a.db"), "block 4,5,6", "delete that row")
        assert_refused(self.database(version=2, name="b.db"), "version 2")
        with closing(sqlite3.connect(self.folder / "c.db")) as other:
            other.execute("CREATE TABLE players (name TEXT)")
        assert_refused(self.folder / "c.db", "VoxelStreamSQLite")
        with closing(sqlite3.connect(self.database(name="d.db"), isolation_level=None)) as game:
            game.execute("BEGIN EXCLUSIVE")
            assert_refused(self.folder / "d.db", "close the game")

    def test_saved_instances_are_named(self):
        with closing(sqlite3.connect(self.database((0, 0, 0, 0, block(1))))) as database, database:
            database.execute("UPDATE blocks SET instances = x'0102'")
        self.assertIn("instances", self.karst("import", "old.sqlite", "-o", "s").stderr)

    def scene(self, path):
        self.write("project.godot", "")
        scene = Scene()
        scene.node("Ground", "VoxelLodTerrain", generator=scene.flat(),
                   stream=scene.make("VoxelStreamSQLite", database_path=f'"{path}"'))
        return self.write("levels/a.tscn", str(scene))

    def test_a_scene_brings_its_save(self):
        self.database((0, 0, 0, 0, block(-5)))
        expected = {(8, 8, 8): -5, (8, 16, 8): 16}
        for path in ("res://old.sqlite", "old.sqlite"):
            self.assert_distances(self.scene(path), expected)
        self.assertIn("1 saved blocks", self.karst("import", "levels/a.tscn", "-o", "a.json").stdout)
        (self.folder / "old.sqlite").unlink()
        self.assert_distances("a.json", expected)
        script = self.write("s.jsonl", '{"op": "set", "position": [8, 8, 8], "sdf": 2}\n{"op": "commit"}\n')
        self.assert_distances("a.json", {(8, 8, 8): 2, (8, 8, 9): -5}, "--script", script)
        self.assert_distances("a.json", expected)
        self.assert_fails(["import", self.scene("user://old.sqlite"), "-o", "b.json"], "user://old.sqlite", "karst import",
                          status=0)

    def test_a_save_on_the_command_line_takes_the_place_of_the_scenes(self):
        self.database((0, 0, 0, 0, block(-5)))
        self.karst("import", self.database((0, 0, 0, 0, block(3)), name="other.db"), "-o", "s")
        scene = self.scene("res://old.sqlite")
        self.assert_distances(scene, {(8, 8, 8): 3}, "--save", "s")
        self.assert_fails(["sample", scene, "--save", "s", "--points", "-"], "old.sqlite", "--save", stdin="0,0,0", status=0)


if __name__ == "__main__":
    unittest.main()
