"""Tile grids, block libraries, structures and instances, from their files."""
import csv
import json
import struct
import unittest
from collections import Counter

from command import WORLDS, CommandTest, read_png


def world_graph(nodes, *connections):
    return {"nextId": len(nodes) + 1,
            "nodes": [{"id": i + 1, "type": kind, **fields} for i, (kind, fields) in enumerate(nodes)],
            "connections": [{"from": a, "to": b, "slot": slot} for a, b, slot in connections]}


# The usage example of WorldGraph: tile 2 below y = -10, else tile 1.
LAYERS = world_graph(
    [("PositionY", {}), ("Constant", {"value": -10.0}), ("Less", {}), ("TileID", {"tileId": 2}),
     ("TileID", {"tileId": 1}), ("Branch", {})],
    (1, 3, 0), (2, 3, 1), (3, 6, 0), (4, 6, 1), (5, 6, 2))


def vox(size, voxels):
    def chunk(kind, content, children=b""):
        return kind + struct.pack("<II", len(content), len(children)) + content + children

    cells = struct.pack("<I", len(voxels)) + b"".join(map(bytes, voxels))
    model = chunk(b"SIZE", struct.pack("<3I", *size)) + chunk(b"XYZI", cells) + chunk(b"RGBA", bytes(1024))
    return b"VOX " + struct.pack("<I", 150) + chunk(b"MAIN", b"", model)


class Tiles(CommandTest):
    def tiles(self, document, origin, size, *options):
        result = self.karst("tiles", self.write("g.json", document), "--origin", origin, "--size", size, *options)
        return [list(map(int, line.split(","))) for line in result.stdout.splitlines()]

    def test_the_usage_example_of_world_graph(self):
        rows = self.tiles(LAYERS, "0,-32", "64,64")
        self.assertEqual(Counter(sum(rows, [])), {2: 1408, 1: 2688})
        self.assertEqual((rows[0][0], rows[-1][0]), (2, 1))
        self.assertEqual(self.tiles(LAYERS, "0,-11", "1,2", "--output", 3), [[1], [0]])

    def test_floats_truncate_and_loose_inputs_are_zero(self):
        halves = [("PositionX", {}), ("Constant", {"value": 2}), ("Divide", {})]
        self.assertEqual(self.tiles(world_graph(halves, (1, 3, 0), (2, 3, 1)), "-3,0", "7,1"), [[-1, -1, 0, 0, 0, 1, 1]])
        self.assertEqual(self.tiles(world_graph(halves, (1, 3, 0)), "4,0", "2,1"), [[0, 0]])

    def test_a_pass_keeps_what_it_does_not_write(self):
        self.write("layers.json", LAYERS)
        edge = world_graph(
            [("QueryTile", {"offsetX": 0, "offsetY": -2, "expectedID": 2}), ("TileID", {"tileId": 70000}), ("Branch", {})],
            (1, 3, 0), (2, 3, 1))
        rows = self.tiles({"karst": 1, "passes": ["layers.json", edge]}, "0,-9", "1,2")
        self.assertEqual(rows, [[70000], [1]])

    def test_a_saved_world_graph_gives_the_same_tiles(self):
        def graph(output, **nodes):
            return {"karst": 1, "parameters": {"depth": {"value": 3}},
                    "nodes": {**nodes, "out": {"type": "OutputType", "value": output}}}

        waves = graph("pick", slow={"type": "Divide", "a": "x", "b": 5}, wave={"type": "Sin", "x": "slow"},
                      top={"type": "Multiply", "a": "wave", "b": "depth"}, low={"type": "Less", "a": "y", "b": "top"},
                      pick={"type": "Branch", "condition": "low", "if_true": 2, "if_false": "z"})
        # Halves of either sign are rounded, where WorldGraph would truncate them.
        halves = graph("half", half={"type": "Divide", "a": "x", "b": 4})
        edges = graph("sum", near={"type": "QueryDistance", "tile": 2, "max_distance": "depth"},
                      many={"type": "QueryRange", "tile": 2, "min_x": -1, "max_x": 2, "max_y": 1},
                      none={"type": "QueryRange", "tile": 2, "min_z": 1}, both={"type": "Add", "a": "many", "b": "none"},
                      sum={"type": "Subtract", "a": "near", "b": "both"})
        area = "-20,-16", "40,24"
        for document in (LAYERS, waves, halves):
            expected = self.tiles(document, *area)
            self.assertGreater(len(set(sum(expected, []))), 1)
            self.karst("tiles", "g.json", "--world-graph", "saved.json")
            saved = json.loads((self.folder / "saved.json").read_text())
            self.assertEqual(self.tiles(saved, *area), expected)
            self.assertGreater(saved["nextId"], max(node["id"] for node in saved["nodes"]))
            if document is LAYERS:
                self.assertEqual(saved["connections"], LAYERS["connections"])
        passes = [{key: value for key, value in one.items() if key != "karst"} for one in (waves, edges)]
        expected = self.tiles({"karst": 1, "passes": passes}, *area, "--set", "depth=5")
        self.karst("tiles", "g.json", "--set", "depth=5", "--world-graph", "p.json")
        self.assertEqual(self.tiles({"karst": 1, "passes": ["p-1.json", "p-2.json"]}, *area), expected)

    def test_a_node_that_world_graph_lacks_is_named_and_nothing_is_saved(self):
        for kind, bypassed, part in (("Noise2D", [], "Noise2D"), ("Add", ["odd"], "bypass")):
            nodes = {"odd": {"type": kind}, "out": {"type": "OutputType", "value": "odd"}}
            self.write("g.json", {"karst": 1, "passes": [LAYERS, {"nodes": nodes, "bypassed": bypassed}]})
            self.assert_fails(["tiles", "g.json", "--world-graph", "p.json"], '"odd"', part)
            self.assertEqual(list(self.folder.glob("p*")), [])

    def test_bad_graphs_are_named(self):
        for document, parts in (
                (world_graph([("Add", {}), ("Sin", {})], (1, 2, 0), (2, 1, 0)), ['"1"', '"2"']),
                (world_graph([("Sin", {})], (1, 1, 1)), ["connection 1", "slot 1"]),
                (world_graph([("Sine", {})]), ["entry 1", "Sin"]),
                (world_graph([("QueryDistance", {"tileId": 1, "maxDistance": 5000})]), ["padding", "1024"])):
            self.assert_fails(["tiles", self.write("g.json", document)], "g.json", *parts)

    def test_the_example_has_every_layer_and_follows_its_seed(self):
        area = [WORLDS / "tiles.json", "--origin", "-128,-90", "--size", "256,128"]
        text = self.karst("tiles", *area).stdout
        self.assertEqual(set(text.replace("\n", ",").split(",")), {"", "0", "1", "2", "3", "4", "5", "14"})
        self.assertNotEqual(text, self.karst("tiles", *area, "--seed", 2).stdout)
        self.karst("tiles", *area[:3], "--size", "3,2", "-o", "a.png")
        self.assertEqual(len(read_png(self.folder / "a.png")), 16)


class Blocks(CommandTest):
    def world(self, structure, **blocks):
        placing = {"spacing": 50, "on_ground": False, "min_y": 0, "max_y": 0, "rotate": False}
        return self.write("w.json", {"karst": 1, "blocks": {"wood": {"id": 7, "texture": "#805020", **blocks}},
                                     "passes": [{**placing, "structures": [structure]}]})

    def shape(self, world):
        points = [(x, y, z) for x in range(50) for y in range(3) for z in range(50)]
        found = {point: kind for point, kind in zip(points, self.sample(world, points, column="type")) if kind}
        low = [min(point[axis] for point in found) for axis in range(3)]
        return {(x - low[0], y - low[1], z - low[2]): kind for (x, y, z), kind in found.items()}

    def test_a_vox_stands_upright_and_equals_the_same_layers(self):
        self.write("a.vox", vox((2, 3, 2), [(0, 0, 0, 1), (1, 0, 0, 9), (0, 2, 1, 1)]))
        expected = {(0, 0, 2): 7, (1, 0, 2): 9, (0, 1, 0): 7}
        self.assertEqual(self.shape(self.world({"file": "a.vox", "legend": {"1": "wood"}})), expected)
        layers = {"legend": {"#": "wood", "9": 9}, "layers": [["", "..", "#9"], ["#"]]}
        self.assertEqual(self.shape(self.world(layers)), expected)

    def test_bad_files_are_named(self):
        whole = vox((1, 1, 1), [(0, 0, 0, 1)])
        for data in (whole[:40], b"PNG", vox((1, 1, 1), [(0, 5, 0, 1)]), vox((999, 1, 1), [])):
            self.write("a.vox", data)
            self.assert_fails(["export", self.world("a.vox"), "-o", "a.obj"], "pass 1", "a.vox", "save it")
        self.assert_fails(["export", self.world({"legend": {"#": "wod"}, "layers": [["#"]]}), "-o", "a.obj"], "wod", "wood")
        self.assert_fails(["export", self.world({"layers": [[".x"]]}), "-o", "a.obj"], "row 1", "letter 2")
        self.assert_fails(["export", self.world({}, texture="no.png"), "-o", "a.obj"], "no.png")

    def test_the_example_exports_its_textures(self):
        self.karst("export", WORLDS / "blocky.json", "--view-distance", 120, "-o", "a.glb")
        model = self.glb("a.glb")
        self.assertEqual({m.get("alphaMode", "OPAQUE") for m in model["materials"]}, {"OPAQUE", "MASK", "BLEND"})
        self.assertGreater(len(model["images"]), 8)

    def test_a_picture_shows_a_block_through_glass(self):
        blocks = {"red": {"id": 1, "texture": "#ff0000"},
                  "glass": {"id": 2, "texture": "#0000ff40", "opacity": "transparent"},
                  "net": {"id": 3, "texture": "#00ff0000", "opacity": "cutout"}}
        walls = [{"shape": "box", "min": [-9, -9, -z], "max": [9, 9, 0.5 - z], "type": kind} for kind, z in ((1, 9), (2, 7), (3, 5))]
        self.write("w.json", {"karst": 1, "blocks": blocks, "modifiers": walls})
        self.karst("render", "w.json", "--viewer", "0,0,0", "--look", "0,0,-1", "--size", "8,8", "-o", "a.png")
        red, green, blue = read_png(self.folder / "a.png")[4][4]
        self.assertGreater(min(red, blue), green + 30)


class Instances(CommandTest):
    BOX = ["--min", "-100,-50,-100", "--max", "100,150,100"]

    def scatter(self, *options, world=WORLDS / "valley.json"):
        return list(csv.DictReader(self.karst("scatter", world, *self.BOX, *options).stdout.splitlines()))

    def test_they_are_sorted_and_the_river_thins_the_trees(self):
        rows = self.scatter()
        self.assertEqual(list(rows[0])[:4], ["id", "x", "y", "z"])
        self.assertEqual([int(row["id"]) for row in rows], sorted({int(row["id"]) for row in rows}))
        counts = Counter(row["layer"] for row in rows)
        self.assertEqual(set(counts), {"trees", "rocks", "grass"})
        self.assertLess(Counter(row["layer"] for row in self.scatter("--set", "river_width=40"))["trees"], counts["trees"] / 2)

    def test_a_removed_one_stays_gone_in_the_save(self):
        first, *rest = self.scatter()
        home = [float(first["home_" + axis]) for axis in "xyz"]
        script = self.write("s.jsonl", {"op": "instance", "id": first["id"], "home": home})
        self.karst("edit", WORLDS / "valley.json", "--save", "save", "--script", script)
        self.karst("check", "save")
        self.assertEqual(self.scatter("--save", "save"), rest)

    def test_a_glb_has_a_node_for_each(self):
        summary = self.karst("export", WORLDS / "valley.json", "--view-distance", 70, "-o", "a.glb").stdout
        placed = [node for node in self.glb("a.glb")["nodes"] if not node["name"].startswith("lod")]
        self.assertIn(f" {len(placed)} instances", summary)
        self.assertEqual(len({node["mesh"] for node in placed}), 3)

    def test_a_layer_name_stays_text(self):
        nodes = {"a": {"type": "MakePoints"}, "b": {"type": "MakeChunkedPoints", "points": "a"},
                 '=1+1,"x"': {"type": "RenderMesh", "points": "b"}}
        self.assertEqual(self.scatter(world=self.write("g.json", {"karst": 1, "nodes": nodes}))[0]["layer"], '\'=1+1,"x"')


if __name__ == "__main__":
    unittest.main()
