@tool
extends RefCounted
## What a test can ask the editor. Places are pixels of the screen.

var base := EditorInterface.get_base_control()
var root := EditorInterface.get_edited_scene_root()
var view := EditorInterface.get_editor_viewport_3d(0)
var terrain: KarstTerrain = null if root == null else root.get_node_or_null("KarstTerrain")


func screen_place(control: Control, within: Vector2) -> Array:
	var place := control.get_screen_transform() * within
	return [roundi(place.x), roundi(place.y)]


func middle_of(control: Control) -> Array:
	return screen_place(control, control.size / 2)


## The visible controls of a class.
func controls(type: String, under: Node = base.get_tree().root) -> Array[Node]:
	return under.find_children("*", type, true, false).filter(
			func(control: Control) -> bool:
				return control.is_visible_in_tree() and control.get_window().visible)


## By its text or its name. The last is in the topmost dialog.
func button(label: String, under: Node = base.get_tree().root) -> Variant:
	var found := controls("Button", under).filter(
			func(one: Button) -> bool: return one.text == label or one.name == label)
	return null if found.is_empty() else middle_of(found.back())


func karst(part: String) -> Control:
	return base.find_child(part, true, false)


func items_of(tree: Tree) -> Array[TreeItem]:
	var items: Array[TreeItem] = []
	var item := tree.get_root()
	while item != null:
		items.append(item)
		item = item.get_next_in_tree()
	return items


func scene_item(name: String) -> TreeItem:
	var dock := base.find_children("*", "SceneTreeDock", true, false)[0]
	for tree: Tree in controls("Tree", dock):
		for item: TreeItem in items_of(tree):
			if item.get_text(0) == name:
				return item
	return null


func place_of_item(item: TreeItem) -> Array:
	return screen_place(item.get_tree(), item.get_tree().get_item_area_rect(item).get_center())


## The inspector's row for a property.
func row(property: String) -> EditorProperty:
	for found: EditorProperty in controls("EditorProperty", EditorInterface.get_inspector()):
		if found.get_edited_property() == property:
			return found
	return null


## Scrolls to a property, and gives the place in its first line so far from the right.
func place_in_row(property: String, from_right: float) -> Variant:
	var found := row(property)
	if found == null:
		return null
	var inspector := EditorInterface.get_inspector()
	inspector.scroll_vertical += roundi(found.global_position.y - inspector.global_position.y) - 60
	await base.get_tree().create_timer(0.1).timeout
	# In an array, a button to remove the element follows.
	var field: Control = (controls("EditorResourcePicker", found) + [found])[0]
	return screen_place(field, Vector2(field.size.x - from_right, 8))


## The open menu, or null.
func menu() -> PopupMenu:
	for found: PopupMenu in base.get_tree().root.find_children("*", "PopupMenu", true, false):
		if found.visible:
			return found
	return null


func menu_items() -> Array:
	return range(menu().item_count).map(
			func(index: int) -> String: return menu().get_item_text(index).trim_prefix("New "))


## What the Scene dock's warning sign on a node says.
func warning_of(name: String) -> String:
	var item := scene_item(name)
	for index: int in item.get_button_count(0):
		if item.get_button_tooltip_text(0, index).contains("warning"):
			return item.get_button_tooltip_text(0, index).replace("\n", " ")
	return ""


## From the classes in the open dialog's list to the paths of their icons.
func offered_classes() -> Dictionary:
	var offered := {}
	for tree: Tree in controls("Tree"):
		if tree.get_window() is ConfirmationDialog:
			for item: TreeItem in items_of(tree):
				if item.get_text(0).begins_with("Karst"):
					offered[item.get_text(0).get_slice(" ", 0)] = item.get_icon(0).resource_path
	return offered


func help_page(type: String) -> String:
	var editor := EditorInterface.get_script_editor()
	editor.goto_help("class_name:" + type)
	await base.get_tree().process_frame
	return (controls("RichTextLabel", editor)[0] as RichTextLabel).get_parsed_text()


## Of a point in a node's own space.
func place_in_view(node: Node3D, point: Vector3) -> Array:
	var panel := view.get_parent() as SubViewportContainer
	var pixel := view.get_camera_3d().unproject_position(node.to_global(point))
	return screen_place(panel, pixel * panel.stretch_shrink)


## The ground in the terrain's own voxels, seen from above.
func ground_at(x: float, z: float) -> KarstRaycastResult:
	return terrain.get_voxel_tool().raycast(
			terrain.to_global(Vector3(x, 100, z)), -terrain.global_basis.y, 1000)


func voxel(channel: int, position: Vector3i) -> int:
	var tool := terrain.get_voxel_tool()
	tool.channel = channel
	return tool.get_voxel(position)


## Within 16 voxels of the origin.
func count_blocks(type: int) -> int:
	var buffer := KarstBuffer.new()
	buffer.create(32, 32, 32)
	terrain.get_voxel_tool().copy(Vector3i(-16, -16, -16), buffer)
	var count := 0
	for index: int in 32 * 32 * 32:
		if buffer.get_voxel(index & 31, (index >> 5) & 31, index >> 10) == type:
			count += 1
	return count


func scene_history() -> UndoRedo:
	var manager := EditorInterface.get_editor_undo_redo()
	return manager.get_history_undo_redo(manager.get_object_history_id(root))


func is_modified() -> bool:
	var tabs: TabBar = controls("TabBar", controls("EditorSceneTabs")[0])[0]
	return tabs.get_tab_title(tabs.current_tab).ends_with("(*)")


## Draws a frame, once the ground has loaded and faded in.
func screen() -> Image:
	while terrain != null and not terrain.is_idle():
		await base.get_tree().process_frame
	await base.get_tree().create_timer(0.4).timeout
	view.disable_3d = false
	RenderingServer.force_draw()
	if RenderingServer.get_rendering_device() != null:
		# In software, a mesh has holes until its own pipeline has compiled.
		await base.get_tree().create_timer(4.0).timeout
		RenderingServer.force_draw()
	view.disable_3d = true
	return base.get_viewport().get_texture().get_image()


func brightness_at(places: Array) -> Array:
	var image := await screen()
	return places.map(
			func(place: Array) -> float: return image.get_pixel(place[0], place[1]).get_luminance())
