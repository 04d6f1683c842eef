"""Seas in pictures and exported files."""
import unittest

from command import CommandTest, formula, read_png


class Surfaces(CommandTest):
    def world(self, opacity, name="sea"):
        """A red beach that rises to the east through a blue sea."""
        graph = formula("y - x / 4")
        graph["nodes"] |= {"paint": {"type": "OutputSingleTexture", "index": 0},
                           "level": {"type": "MakeHeightSurface", "height": 0.5},
                           name: {"type": "RenderSurface", "surface": "level", "material": 1}}
        materials = [{"color": "#ff0000"}, {"color": "#0000ff", "opacity": opacity}]
        return self.write("beach.json", {"karst": 1, "generator": graph, "materials": materials,
                                         "view": {"viewer": [0, 30, 0], "view_distance": 100}})

    def test_a_picture_shows_the_ground_through_the_sea_by_its_opacity(self):
        seen = []
        for opacity in (0, 0.4, 1):
            self.karst("render", self.world(opacity), "--viewer", "0,30,0", "--look", "0,0,0", "--size", "48,32",
                       "-o", "a.png")
            row = read_png(self.folder / "a.png")[16]
            seen.append((row[8], row[40]))
        (clear, land), (tinted, _), (solid, same_land) = seen
        self.assertEqual(land, same_land)
        self.assertGreater(clear[0], 4 * clear[2])
        self.assertGreater(solid[2], 4 * solid[0])
        self.assertTrue(solid[0] + 20 < tinted[0] < clear[0] - 10 and clear[2] + 20 < tinted[2], seen)

    def assert_has_sea(self, model):
        sea, = [index for index, material in enumerate(model["materials"]) if material["name"] == "sea"]
        self.assertEqual(model["materials"][sea]["alphaMode"], "BLEND")
        self.assertEqual(model["materials"][sea]["pbrMetallicRoughness"]["baseColorFactor"], [0, 0, 1, 0.5])
        nodes = [node for node in model["nodes"] if node["name"].endswith("_sea")]
        self.assertTrue(nodes)
        for node in nodes:
            part, = model["meshes"][node["mesh"]]["primitives"]
            self.assertEqual(part["material"], sea)
            self.assertNotIn("COLOR_0", part["attributes"])
            self.assertEqual(model["accessors"][part["attributes"]["POSITION"]]["max"][1] + node["translation"][1], 0.5)

    def test_a_glb_and_baked_tiles_give_the_sea_a_material_of_its_own(self):
        self.karst("export", self.world(0.5), "-o", "a.glb")
        self.assert_has_sea(self.glb("a.glb"))
        # The ground is below this tile.
        self.karst("bake", "beach.json", "--min", "-256,0,0", "--max", "-128,128,128", "-o", "tiles")
        self.assert_has_sea(self.glb("tiles/lod0_-2_0_0.glb"))

    def test_an_obj_has_objects_named_after_the_sea(self):
        self.karst("export", self.world(0.5, "the #1 sea"), "-o", "a.obj")
        points, wet, name = [], [], ""
        for kind, *words in map(str.split, (self.folder / "a.obj").read_text().splitlines()):
            if kind == "o":
                name, = words
            elif kind == "v":
                points.append([float(word) for word in words])
            elif kind == "f" and name.endswith("_the__1_sea"):
                wet += [points[int(word.split("/")[0]) - 1] for word in words]
        self.assertEqual({y for _, y, _ in wet}, {0.5})
        self.assertTrue(2 <= max(x for x, _, _ in wet) <= 6)


if __name__ == "__main__":
    unittest.main()
