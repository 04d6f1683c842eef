@tool
extends RefCounted
## What the editor's scene tree warns of on a terrain.

const LARGE_SCULPT_BYTES := 4 << 20


static func of(terrain: KarstTerrain, problems: PackedStringArray) -> PackedStringArray:
	var warnings := problems.duplicate()
	if terrain.is_inside_tree():
		var basis := terrain.global_basis
		if not basis.is_conformal() or basis.determinant() <= 0.0:
			warnings.append("Its scale is uneven or mirrored, so collision and distances will be "
					+ "wrong. Give it and its parents the same positive scale on all axes.")
	var folder := terrain.save_path
	if folder.begins_with("res://") or (not folder.is_empty() and folder.is_relative_path()):
		warnings.append("A game cannot write to its Save Path. Start it with user://.")
	var sculpt := terrain.sculpt
	if sculpt != null and sculpt.is_built_in() and sculpt.get_size() > LARGE_SCULPT_BYTES:
		warnings.append("Its Sculpt makes the scene large and slow to save. In the inspector, "
				+ "save that resource as a .res file.")
	if terrain.library != null and terrain.library.blocks.is_empty():
		warnings.append("Its Library has no blocks. Add a KarstBlock for each type.")
	for index: int in terrain.foliage.size():
		var foliage := terrain.foliage[index]
		if foliage != null and foliage.layer.is_empty():
			warnings.append("Foliage %d is not shown. Give its Layer a name." % index)
	if not ProjectSettings.get_setting("editor_plugins/enabled", []).has(
			"res://addons/karst/plugin.cfg"):
		warnings.append("Karst's plugin is off, so there are no sculpting tools, and an export may "
				+ "lack the world's files. Enable it in Project Settings, under Plugins.")
	return warnings
