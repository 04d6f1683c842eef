"""Sculpts in the real editor with real input, and checks the voxels."""
import unittest

from godot_editor import FLAT_SCENE, EditorCase, scene_text

# A quarter turn about y and a tilt, at half the scale, and off the origin.
TURNED = "transform = Transform3D(0, 0, 0.5, 0.14, 0.48, 0, -0.48, 0.14, 0, 1, -1, 2)"
BLOCKY = scene_text("""[sub_resource type="Resource" id="stone"]
script = ExtResource("block")
name = "stone"

[sub_resource type="Resource" id="brick"]
script = ExtResource("block")
name = "brick"
color = Color(0.7, 0.25, 0.2, 1)

[sub_resource type="Resource" id="library"]
script = ExtResource("block_library")
blocks = Array[ExtResource("block")]([SubResource("stone"), SubResource("brick")])
""", f'{TURNED}\nlibrary = SubResource("library")\nlod_count = 2\nlod_distance = 48.0')
GONE = "can no longer be undone"


class Sculpting(EditorCase):
    def begin(self, text=FLAT_SCENE, distance=28):
        """Opens a scene of the test's own, and selects its terrain."""
        self.open_scene(text)
        self.editor.zoom_out_to(distance)
        self.editor.select("KarstTerrain")
        return self.editor

    def steps(self):
        return self.editor.ask("scene_history().get_history_count()")

    def block(self, x, y, z):
        return self.editor.ask(f"voxel(KarstBuffer.CHANNEL_TYPE, Vector3i({x}, {y}, {z}))")

    def type_size(self, size):
        self.editor.drag(self.editor.ask('screen_place(karst("Size"), Vector2(70, 8))'))
        self.editor.type(f"{size}\n")

    def test_each_tool_has_a_button_and_a_key(self):
        editor = self.begin()
        pressed = 'controls("Button", karst("KarstTools")).filter(func(b: Button) -> bool: return b.button_pressed)'
        tools = {"Dig": "d", "Build": "b", "Smooth": "s", "Flatten": "l", "Grow": "g", "Paint": "n", "Color": "c",
                 "Select": "Escape"}
        for name in tools:
            editor.press(name, 'karst("KarstTools")')
            self.assertEqual(editor.ask(f"{pressed}.map(func(b: Button) -> String: return b.name)"), [name])
        editor.hover(editor.at(6, 0, 6))
        for name, key in [*tools.items(), ("Dig", "d"), ("Select", "w")]:
            editor.keys(key)
            self.assertEqual(editor.ask(f"{pressed}[0].name"), name)
        editor.keys("q")
        # Godot flies with these while the right button is held.
        editor.send("mousedown", 3)
        editor.keys("d", "s")
        editor.send("mouseup", 3)
        self.assertEqual(editor.ask(f"{pressed}[0].name"), "Select")

        editor.keys("d", "bracketright", "bracketright", "shift+bracketleft")
        self.assertEqual(editor.ask('[karst("Size").value, karst("Strength").value]'), [8, 90])
        editor.keys("bracketleft", "bracketleft", "shift+bracketright")
        self.assertEqual(editor.ask('[karst("Size").value, karst("Strength").value]'), [6, 100])
        self.assertEqual(self.steps(), 0)

    def test_a_stroke_is_even_and_one_step(self):
        editor = self.begin()
        editor.press("Dig")
        # The mouse jumps from end to end.
        editor.drag(editor.at(-10, 0.5, 5), editor.at(10, 0.5, 5))
        for x in range(-9, 10, 2):
            self.assertAlmostEqual(editor.height(x, 5), -2.7, delta=0.4)
        self.assertAlmostEqual(editor.height(0, 10), 0.5, delta=0.05)

        # Neither holding nor scrubbing builds on the stroke's own work.
        editor.keys("b")
        ends = [editor.at(-8, 0.5, -6), editor.at(8, 0.5, -6)]
        editor.drag(*ends * 3, hold=0.6)
        for x in range(-7, 8, 2):
            self.assertAlmostEqual(editor.height(x, -6), 3.8, delta=0.5)
        self.assertAlmostEqual(editor.height(0, -1), 0.5, delta=0.2)
        self.assertEqual(self.steps(), 2)
        editor.picture("editor-strokes")

        editor.keys("ctrl+z")
        self.assertAlmostEqual(editor.height(0, -6), 0.5, delta=0.01)
        self.assertLess(editor.height(0, 5), -2)
        editor.keys("ctrl+z")
        self.assertAlmostEqual(editor.height(0, 5), 0.5, delta=0.01)
        editor.keys("ctrl+shift+z", "ctrl+shift+z")
        self.assertGreater(editor.height(0, -6), 3)

        # Ctrl turns building into digging.
        editor.drag(editor.at(2, 0.5, 13), modifier="ctrl")
        self.assertLess(editor.height(2, 13), -2)

    def test_a_stroke_follows_hills_on_a_turned_terrain(self):
        waves = """[sub_resource type="Resource" id="waves"]
script = ExtResource("generator_waves")
pattern_size = Vector2(24, 24)
height_start = -3.0
height_range = 6.0
"""
        editor = self.begin(scene_text(waves, f'{TURNED}\ngenerator = SubResource("waves")\nlod_count = 2'), 20)
        before = {x: editor.height(x, 0) for x in range(-16, 17, 4)}
        self.assertGreater(max(before.values()) - min(before.values()), 2)
        editor.press("Build")
        editor.drag(*(editor.at(x, y, 0) for x, y in before.items()))
        for x, y in before.items():
            self.assertAlmostEqual(editor.height(x, 0) - y, 3.4, delta=0.7)

    def test_smoothing_flattening_and_growing(self):
        editor = self.begin()
        editor.press("Grow")
        editor.drag(editor.at(8, 0.5, 0), hold=1.5)
        grown = editor.height(8, 0)
        self.assertTrue(1.2 < grown < 3.5, grown)
        editor.drag(editor.at(-8, 0.5, 0), hold=1, modifier="ctrl")
        self.assertLess(editor.height(-8, 0), 0)

        editor.keys("s")
        editor.drag(editor.at(8, grown, 0), hold=1)
        self.assertLess(editor.height(8, 0), grown - 0.2)

        editor.keys("l")
        editor.drag(editor.at(-2, 0.5, 0), editor.at(-8, 0.5, 0), hold=1.5)
        self.assertAlmostEqual(editor.height(-8, 0), 0.5, delta=0.1)

        editor.keys("b", "h")
        editor.drag(editor.at(0, 0.5, 8))
        editor.keys("h")
        self.assertAlmostEqual(editor.height(2, 10), editor.height(0, 8), delta=0.05)
        self.assertGreater(editor.height(2, 10), 2.5)
        self.assertEqual(self.steps(), 5)

    def test_painting_materials_and_colours(self):
        editor = self.begin()
        editor.press("3", 'karst("Palette")')
        editor.drag(editor.at(6, 0.5, 6), hold=0.6)
        self.assertEqual(editor.ask("[ground_at(6, 6).value, ground_at(-6, 6).value]"), [3, 0])
        self.assertAlmostEqual(editor.height(6, 6), 0.5, delta=0.01)

        editor.press("2", 'karst("Palette")')
        editor.hover(editor.at(6, 0.5, 6))
        editor.keys("i")
        editor.drag(editor.at(-6, 0.5, 6), hold=0.6)
        self.assertEqual(editor.ask("ground_at(-6, 6).value"), 3)

        tint = "Color.hex(voxel(KarstBuffer.CHANNEL_COLOR, Vector3i(0, 0, -6))).b"
        editor.keys("c")
        editor.drag(editor.at(0, 0.5, -6), hold=1)
        self.assertLess(editor.ask(tint), 0.5)
        editor.drag(editor.at(0, 0.5, -6), hold=1, modifier="ctrl")
        self.assertGreater(editor.ask(tint), 0.8)

    def test_blocks_on_a_turned_terrain(self):
        editor = self.begin(BLOCKY, 10)
        editor.press("brick")
        editor.drag(editor.at(2.5, 0, 3.5), hold=0.3)
        self.assertEqual([self.block(2, y, 3) for y in (-1, 0, 1)], [1, 2, 0])
        self.assertEqual(editor.ask("count_blocks(2)"), 1)
        editor.drag(editor.at(2.5, 1, 3.5))
        self.assertEqual(self.block(2, 1, 3), 2)

        # A drag lays one layer.
        editor.drag(editor.at(-4.5, 0, -3.5), editor.at(4.5, 0, -3.5), editor.at(-4.5, 0, -3.5))
        self.assertEqual([self.block(x, 0, -4) for x in range(-6, 6)], [0] + [2] * 10 + [0])
        self.assertEqual(editor.ask("count_blocks(2)"), 12)
        editor.keys("d")
        editor.drag(editor.at(-3.5, 0, 2.5))
        self.assertEqual([self.block(-4, y, 2) for y in (-2, -1)], [1, 0])
        editor.keys("n")
        editor.drag(editor.at(-1.5, 0, 5.5))
        self.assertEqual([self.block(-2, y, 5) for y in (-2, -1, 0)], [1, 2, 0])
        editor.keys("b")
        editor.hover(editor.at(2.5, 2, 3.5))
        editor.picture("editor-blocks")

        editor.keys("s", *["bracketright"] * 4)
        editor.drag(editor.at(-2.5, 0, 2.5))
        self.assertEqual(self.block(-4, -1, 2), 1)
        editor.keys("l")
        editor.drag(editor.at(1.5, 0, 3.5))
        self.assertEqual([self.block(2, y, 3) for y in (-1, 0, 1)], [1, 0, 0])
        editor.keys("g")
        editor.drag(editor.at(5.5, 0, 1.5), hold=0.4)
        self.assertEqual([self.block(5, y, 1) for y in (0, 1)], [1, 0])
        editor.keys(*["ctrl+z"] * 8, *["bracketleft"] * 4)
        self.assertEqual(editor.ask("count_blocks(2)"), 0)
        self.assertEqual([self.block(5, y, 1) for y in (-1, 0)], [1, 0])

    def test_a_typed_size_in_an_orthogonal_and_a_second_view(self):
        editor = self.begin()
        editor.press("Dig")
        self.type_size(12)
        editor.hover(editor.at(6, 0.5, 6))
        editor.send("click", 2, "key", "KP_7")
        editor.until("view.get_camera_3d().projection == Camera3D.PROJECTION_ORTHOGONAL")
        editor.drag(editor.at(-12, 0.5, 5), editor.at(0, 0.5, 5))
        self.assertAlmostEqual(editor.height(-6, 5), -5.9, delta=0.6)
        editor.until('terrain.is_idle() and terrain.get_statistics()["shown_triangles"] > 0')
        editor.picture("editor-top")

        self.type_size(6)
        editor.hover(editor.at(12, 0.5, -8))
        editor.send("click", 2, "key", "ctrl+2")
        # That view still looks at the origin from close by.
        editor.run('terrain.position = Vector3(-20, -2, 20)')
        editor.drag(editor.ask("middle_of(EditorInterface.get_editor_viewport_3d(2).get_parent())"))
        self.assertEqual(self.steps(), 2)
        self.assertLess(editor.height(19, -22), -1)
        # A new scene would take over these views.
        editor.keys("ctrl+1")
        editor.hover(editor.ask("middle_of(view.get_parent())"))
        editor.send("click", 2, "key", "KP_5")
        editor.until("view.get_camera_3d().projection == Camera3D.PROJECTION_PERSPECTIVE")

    def test_a_lost_step_says_so_and_never_undoes_another(self):
        editor = self.begin()
        editor.press("Dig")
        editor.drag(editor.at(-8, 0.5, 0))
        editor.run("terrain.simplify = 0.1")
        editor.drag(editor.at(8, 0.5, 0))
        editor.keys("ctrl+z", "ctrl+z")
        self.assertEqual(editor.output().count(GONE), 1)
        dug = lambda: [editor.height(x, 0) < -2 for x in (-8, 0, 8)]
        self.assertEqual(dug(), [True, False, False])
        editor.keys("ctrl+shift+z")
        self.assertEqual(dug(), [True, False, False])
        editor.keys("ctrl+shift+z")
        self.assertEqual(dug(), [True, False, True])

        editor.run("var tool := terrain.get_voxel_tool()\ntool.mode = KarstTool.MODE_REMOVE\n"
                   "tool.do_sphere(Vector3.ZERO, 3)")
        editor.keys("ctrl+z")
        self.assertEqual(editor.output().count(GONE), 2)
        self.assertEqual(dug(), [True, True, True])
        self.allowed.append(GONE)

        # A world's file may change, and so restart the terrain, in the middle of a stroke.
        editor.send("mousemove", *editor.at(-8, 0.5, -10), "mousedown", 1)
        editor.run("terrain.simplify = 0.2")
        editor.send("mousemove", *editor.at(8, 0.5, -10), "mouseup", 1)
        editor.keys("ctrl+z")
        self.assertEqual(editor.output().count(GONE), 3)
        self.assertEqual([editor.height(x, -10) < -2 for x in (-8, 8)], [True, False])

    def test_the_preview_lies_on_the_ground_under_the_mouse(self):
        editor = self.begin()
        editor.press("Paint")
        self.check_preview(editor)


if __name__ == "__main__":
    unittest.main()
