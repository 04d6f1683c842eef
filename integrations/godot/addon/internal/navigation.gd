@tool
extends RefCounted
## Hands a terrain's ground to Godot when it bakes a navigation mesh from nodes that include it.
##
## The ground is meshed for the purpose, so it need not be loaded. A build of Godot may lack
## navigation, so this script names none of its classes.

## NavigationMesh.PARSED_GEOMETRY_STATIC_COLLIDERS
const ONLY_COLLIDERS := 1

var _server: Object
var _parser := RID()
var _terrain: KarstTerrain
var _get_collision_areas: Callable
var _get_shape_bounds: Callable


func _init(terrain: KarstTerrain, get_collision_areas: Callable,
		get_shape_bounds: Callable) -> void:
	_terrain = terrain
	_get_collision_areas = get_collision_areas
	_get_shape_bounds = get_shape_bounds
	if Engine.has_singleton(&"NavigationServer3D"):
		_server = Engine.get_singleton(&"NavigationServer3D")
		_parser = _server.call(&"source_geometry_parser_create")
		_server.call(&"source_geometry_parser_set_callback", _parser, _parse)


func _notification(what: int) -> void:
	if what == NOTIFICATION_PREDELETE and _parser.is_valid():
		_server.call(&"free_rid", _parser)


func _parse(mesh: Resource, geometry: Resource, node: Node) -> void:
	if node != _terrain:
		return
	if mesh.get(&"geometry_parsed_geometry_type") == ONLY_COLLIDERS:
		if mesh.get(&"geometry_collision_mask") & _terrain.collision_layer == 0:
			return
	var areas := _areas_for(mesh)
	if areas.is_empty():
		_terrain._runner.report("it is endless, so navigation cannot bake all of it; "
				+ "give the NavigationMesh a filter_baking_aabb")
	var tool := _terrain.get_voxel_tool()
	for area: AABB in areas:
		var faces := tool.get_faces(area)
		if not faces.is_empty():
			geometry.call(&"add_faces", faces, _terrain.global_transform)
		_add_obstacles(tool, area, geometry, _root_transform(mesh))


## In voxels: the box that the mesh asks for, or else what collides now, or else the bounds.
func _areas_for(mesh: Resource) -> Array[AABB]:
	var filter: AABB = mesh.get(&"filter_baking_aabb")
	if filter.has_volume():
		filter.position += mesh.get(&"filter_baking_aabb_offset")
		return [_terrain.global_transform.affine_inverse() * _root_transform(mesh) * filter]
	var areas: Array[AABB] = _get_collision_areas.call()
	if areas.is_empty() and _terrain.bounds.has_volume():
		return [_terrain.bounds]
	return areas


## A mesh is baked in the space of its region.
func _root_transform(mesh: Resource) -> Transform3D:
	for region: Node3D in _terrain.get_tree().root.find_children(
			"", "NavigationRegion3D", true, false):
		if region.get(&"navigation_mesh") == mesh:
			return region.global_transform
	return Transform3D()


## Each instance that collides blocks the ground under its shape's box.
func _add_obstacles(tool: KarstTool, area: AABB, geometry: Resource, root: Transform3D) -> void:
	var shape_bounds: Dictionary[String, AABB] = _get_shape_bounds.call()
	if shape_bounds.is_empty():
		return
	var to_root := root.affine_inverse() * _terrain.global_transform
	for instance: KarstInstance in tool.get_instances(area):
		if not shape_bounds.has(instance.layer):
			continue
		var placed := to_root * instance.transform
		var bounds := shape_bounds[instance.layer]
		var outline := PackedVector3Array()
		for corner: int in [0, 1, 5, 4]:
			outline.append(placed * bounds.get_endpoint(corner))
		var box := (placed * bounds).grow(1.0)
		geometry.call(&"add_projected_obstruction", outline, box.position.y, box.size.y, false)
