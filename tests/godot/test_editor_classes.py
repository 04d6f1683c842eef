"""The addon's classes in the real editor: the dialogs, help, inspector, warnings and gizmos."""
import re
import unittest

from godot_editor import ADDON, FLAT_SCENE, EditorCase, scene_text

EMPTY_SCENE = '[gd_scene format=3]\n\n[node name="Main" type="Node3D"]\n'
# From each class to the name of its script, which its icon has too.
CLASSES = {re.search(r"^class_name (\w+)", path.read_text(), re.M)[1]: path for path in ADDON.glob("*/karst_*.gd")}


def icons_of(*folders):
    return {name: f"res://addons/karst/icons/{path.stem}.svg" for name, path in CLASSES.items()
            if path.parent.name in folders}


class Classes(EditorCase):
    def test_the_dialogs_offer_each_class_with_its_icon(self):
        editor = self.editor
        self.open_scene(EMPTY_SCENE)
        editor.select("Main")
        editor.keys("ctrl+a")
        editor.type("Karst")
        self.assertEqual(editor.ask("offered_classes()"), icons_of("nodes"))
        editor.keys("Escape")
        editor.click(editor.ask('middle_of(controls("Button").filter(func(b: Button) -> bool: '
                                'return b.tooltip_text.begins_with("Create a new resource"))[0])'))
        editor.type("Karst")
        self.assertEqual(editor.ask("offered_classes()"), icons_of("resources", "generators"))
        editor.picture("editor-resources")
        editor.keys("Escape")

    def test_each_class_has_a_help_page(self):
        for name in CLASSES:
            page = self.editor.ask(f'await help_page("{name}")')
            self.assertRegex(page, rf"(?s){name}\n.*Description\n")
            self.assertNotRegex(page, r"no description|\[/?(member|method|param|constant|signal|code)[ \]]|(?<!Array)\[Karst")

    def test_a_new_terrain_has_ground_and_takes_a_world_with_parameters(self):
        editor = self.editor
        self.open_scene(EMPTY_SCENE)
        editor.select("Main")
        editor.add_node("KarstTerrain")
        editor.until('terrain.get_statistics()["shown_triangles"] > 0')
        self.assertEqual(editor.ask('warning_of("KarstTerrain")'), "")
        editor.run("terrain.view_distance = 64")

        (editor.project.folder / "lifted.json").write_text("""{"karst": 1, "generator": {
            "parameters": {"lift": {"value": -2, "min": -9, "max": 9}},
            "nodes": {"ground": {"type": "Expression", "expression": "y - lift"},
                      "out": {"type": "OutputSDF", "sdf": "ground"}}}}""")
        editor.make_resource("world", "KarstWorld")
        editor.until('warning_of("KarstTerrain").contains("has no file")')
        self.unfold("world", "file")
        editor.enter("file", "res://lifted.json")
        editor.until('warning_of("KarstTerrain") == ""')
        self.assertAlmostEqual(editor.height(0, 0), -2, delta=0.01)
        editor.run('for section: Node in controls("EditorInspectorSection", row("world")):\n\tsection.call("unfold")')
        editor.enter("parameters/lift", "-3.5")
        self.assertAlmostEqual(editor.height(0, 0), -3.5, delta=0.01)
        editor.picture("editor-world")
        editor.hover(editor.ask("middle_of(view.get_parent())"))
        editor.send("click", 2)
        editor.keys("ctrl+z")
        self.assertAlmostEqual(editor.height(0, 0), -2, delta=0.01)

    def test_a_block_library_from_nothing(self):
        editor = self.editor
        self.open_scene(scene_text("", "view_distance = 64.0"))
        editor.select("KarstTerrain")
        editor.make_resource("library", "KarstBlockLibrary")
        editor.until('warning_of("KarstTerrain").contains("no blocks")')
        self.unfold("library", "blocks")
        editor.click_value("blocks")
        editor.press("Add Element")
        editor.make_resource("indices/0", "KarstBlock")
        self.unfold("indices/0", "name")
        editor.enter("name", "chalk")
        editor.until('warning_of("KarstTerrain") == ""')
        editor.press("chalk", 'karst("Palette")')
        editor.drag(editor.at(0.5, 0, 0.5))
        self.assertEqual(editor.ask("voxel(KarstBuffer.CHANNEL_TYPE, Vector3i.ZERO)"), 1)
        editor.picture("editor-library")

    def test_the_inspector_shows_each_resource(self):
        for name in icons_of("resources", "generators"):
            exported = re.findall(r"^@export(?!_storage|_group).*? var (\w+)", CLASSES[name].read_text(), re.M)
            rows = self.editor.run(f"""EditorInterface.inspect_object({name}.new())
await base.get_tree().process_frame
return EditorInterface.get_inspector().find_children("*", "EditorProperty", true, false).map(
\t\tfunc(one: EditorProperty) -> String: return one.get_edited_property())""")
            self.assertEqual([export for export in exported if export not in rows], [], name)

    def test_gizmos_resize_modifiers_and_bounds(self):
        editor = self.editor
        self.open_scene(FLAT_SCENE)
        editor.zoom_out_to(45)
        editor.select("Main")
        editor.add_node("KarstModifierMesh")
        self.assertIn("below a KarstTerrain", editor.ask('warning_of("KarstModifierMesh")'))

        editor.select("KarstTerrain")
        editor.add_node("KarstModifierSphere")
        editor.drag(editor.at(-10, 0, 0), editor.at(-12, 0, 0), editor.at(-14, 0, 0))
        self.assertAlmostEqual(editor.height(0, 0), 14, delta=0.4)
        editor.keys("ctrl+z")
        self.assertAlmostEqual(editor.height(0, 0), 10, delta=0.1)

        editor.select("KarstTerrain")
        editor.add_node("KarstModifierBox")
        box = 'terrain.get_node("KarstModifierBox")'
        editor.run(f"{box}.position = Vector3(18, 0, 0)\n{box}.rotation.y = 0.5")
        editor.drag(*(editor.at(x, 0, 0, box) for x in (-5, -6, -7)))
        self.assertAlmostEqual(editor.ask(f"{box}.size.x"), 14, delta=0.5)
        # Its icon lies in the ground.
        editor.click(editor.at(0, 0, 0))
        editor.picture("editor-gizmos")

        editor.select("KarstTerrain")
        editor.run("terrain.bounds = AABB(Vector3(-20, -8, -20), Vector3(50, 24, 40))")
        editor.drag(*(editor.at(x, 4, 0) for x in (-20, -22, -25)))
        self.assertEqual(editor.ask("[terrain.bounds.position.x, terrain.bounds.end.x]"), [-25, 30])
        editor.picture("editor-bounds")
        editor.keys("ctrl+z")
        self.assertEqual(editor.ask("terrain.bounds.position.x"), -20)

    def test_the_plugin_can_be_turned_off_and_on(self):
        editor = self.editor
        self.open_scene(FLAT_SCENE)
        editor.zoom_out_to(28)
        editor.select("KarstTerrain")
        editor.press("Dig")
        editor.drag(editor.at(6, 0.5, 6))
        editor.run('EditorInterface.set_plugin_enabled("karst", false)')
        self.assertTrue(editor.ask('karst("KarstTools") == null'))
        editor.keys("ctrl+z")
        self.assertAlmostEqual(editor.height(6, 6), 0.5, delta=0.01)
        editor.run('EditorInterface.set_plugin_enabled("karst", true)')
        editor.press("Build")
        editor.drag(editor.at(6, 0.5, 6))
        self.assertGreater(editor.height(6, 6), 3)
        editor.keys("Escape")

    def unfold(self, name, inner):
        """Some versions of Godot unfold a new resource by themselves."""
        if not self.editor.ask(f'row("{inner}") != null'):
            self.editor.click_value(name)


if __name__ == "__main__":
    unittest.main()
