"""MagicaVoxel's scene graph. There z is up, and y runs against Karst's z."""
import itertools
import unittest

from command import CommandTest
from file_writers import vox_chunk, vox_file, vox_group, vox_model, vox_shape, vox_transform

ROD = vox_model((3, 1, 1), [(0, 0, 0, 1), (1, 0, 0, 2), (2, 0, 0, 3)])
PAIR = vox_model((2, 1, 1), [(0, 0, 0, 4), (1, 0, 0, 5)])


class VoxScenes(CommandTest):
    def world(self, *chunks):
        self.write("a.vox", vox_file(*chunks))
        origin = {"nodes": {"e": {"type": "Expression", "expression": "0.5 - abs(x) - abs(z)"},
                            "o": {"type": "CustomOutput", "value": "e"}}}
        placing = {"spacing": 1, "on_ground": False, "min_y": 0, "max_y": 0, "rotate": False, "condition": origin,
                   "structures": [{"file": "a.vox", "anchor": [0, 0, 0]}]}
        return self.write("w.json", {"karst": 1, "passes": [{"nodes": {"o": {"type": "OutputType", "value": 0}}}, placing]})

    def blocks(self, *chunks):
        points = list(itertools.product(range(8), repeat=3))
        kinds = self.sample(self.world(*chunks), points, column="type")
        return {kind: point for point, kind in zip(points, kinds) if kind}

    def test_a_rotation_turns_a_model(self):
        # The rows are (0, 1, 0), (0, 0, -1) and (-1, 0, 0), so +x goes down.
        found = self.blocks(ROD, vox_transform(0, 1, {"_r": 105, "_t": "-40 7 9"}), vox_shape(1, 0))
        self.assertEqual(found, {1: (0, 2, 0), 2: (0, 1, 0), 3: (0, 0, 0)})

    def test_models_stand_about_their_middles_under_nested_transforms(self):
        # The group is turned a quarter round z, so the pair's place (2, 0, 3) becomes (0, 2, 3).
        found = self.blocks(ROD, PAIR, vox_transform(0, 1, {}), vox_group(1, 2, 4), vox_transform(2, 3, {}), vox_shape(3, 0),
                            vox_transform(4, 5, {"_r": 17}), vox_group(5, 6), vox_transform(6, 7, {"_t": "2 0 3"}),
                            vox_shape(7, 1))
        self.assertEqual(found, {1: (0, 0, 2), 2: (1, 0, 2), 3: (2, 0, 2), 4: (0, 3, 1), 5: (0, 3, 0)})

    def test_what_is_hidden_is_left_out_and_the_first_frame_is_used(self):
        found = self.blocks(ROD, PAIR, vox_transform(0, 1, {}), vox_group(1, 2, 4, 6, 7),
                            vox_transform(2, 3, {"_f": 9, "_t": "0 0 5"}, {"_f": 0, "_t": "0 0 1"}), vox_shape(3, 0),
                            vox_transform(4, 5, {"_t": "0 0 3"}, hidden=1), vox_shape(5, 1),
                            vox_transform(6, 5, {"_t": "0 0 4"}, layer=2), vox_transform(7, 5, {}, layer=1),
                            vox_chunk("LAYR", 1, {"_hidden": 0}, -1), vox_chunk("LAYR", 2, {"_hidden": 1}, -1))
        self.assertEqual(found, {1: (0, 1, 0), 2: (1, 1, 0), 3: (2, 1, 0), 4: (0, 0, 0), 5: (1, 0, 0)})
        self.assertEqual(self.blocks(vox_chunk("PACK", 2), PAIR, ROD), {4: (0, 0, 0), 5: (1, 0, 0)})

    def test_bad_scenes_are_refused(self):
        far = [vox_group(0, 1, 2), vox_shape(1, 0), vox_transform(2, 1, {"_t": "300 0 0"})]
        for nodes, part in [([vox_transform(0, 0, {})], "cycle"), ([vox_group(0, 5)], "node 5"), (far, "303 by 1 by 1"),
                            ([vox_shape(0, 1)], "missing"), ([vox_transform(0, 1, {"_r": 0})], "rotation")]:
            self.assert_fails(["sample", self.world(ROD, *nodes), "--points", "-"], "a.vox", part, stdin="0,0,0")


if __name__ == "__main__":
    unittest.main()
