@tool
extends RefCounted
## Finds a mesh and a shape for each layer of instances, and describes them to the native terrain.

## For KarstNativeTerrain.set_appearance() and set_body_settings(), by layer.
var looks: Array[Dictionary] = []
var shapes: Array[Dictionary] = []
## What those refer to.
var resources: Array[Resource] = []

var _shape_bounds: Dictionary[String, AABB] = {}


func build(terrain: KarstTerrain, layers: Array) -> void:
	looks = []
	shapes = []
	resources = []
	_shape_bounds.clear()
	for layer: Dictionary in layers:
		var foliage := _find(terrain, layer["name"])
		var mesh := foliage.mesh if foliage.mesh != null else _mesh_of(layer)
		var shape := foliage.collision_shape
		if shape == null and layer["has_collision"]:
			shape = mesh.create_trimesh_shape()
		looks.append({
			"mesh": _kept(mesh),
			"material": _kept(foliage.material_override),
			"cast_shadow": foliage.cast_shadow,
		})
		shapes.append({"shape": _kept(shape), "transform": foliage.collision_transform})
		if shape != null and layer["has_collision"]:
			_shape_bounds[layer["name"]] = (
					foliage.collision_transform * shape.get_debug_mesh().get_aabb())


## By the names of the layers that collide: the box round each one's shape.
func get_shape_bounds() -> Dictionary[String, AABB]:
	return _shape_bounds


func _kept(resource: Resource) -> RID:
	if resource == null:
		return RID()
	resources.append(resource)
	return resource.get_rid()


static func _find(terrain: KarstTerrain, name: String) -> KarstFoliage:
	for foliage: KarstFoliage in terrain.foliage:
		if foliage != null and foliage.layer == name:
			return foliage
	return KarstFoliage.new()


## The graph names one of Godot's meshes, or a model that Karst has read.
static func _mesh_of(layer: Dictionary) -> Mesh:
	var path: String = layer["mesh"]
	if path.get_extension() in ["tres", "res", "mesh"] and ResourceLoader.exists(path, "Mesh"):
		var loaded := load(path) as Mesh
		if loaded != null:
			return loaded
	var arrays := []
	arrays.resize(Mesh.ARRAY_MAX)
	arrays[Mesh.ARRAY_VERTEX] = PackedVector3Array(layer["model"]["positions"])
	arrays[Mesh.ARRAY_NORMAL] = PackedVector3Array(layer["model"]["normals"])
	arrays[Mesh.ARRAY_COLOR] = PackedColorArray(layer["model"]["colors"])
	var material := StandardMaterial3D.new()
	material.vertex_color_use_as_albedo = true
	material.vertex_color_is_srgb = true
	material.cull_mode = BaseMaterial3D.CULL_DISABLED
	material.metallic_specular = 0.1
	var mesh := ArrayMesh.new()
	mesh.add_surface_from_arrays(Mesh.PRIMITIVE_TRIANGLES, arrays)
	mesh.surface_set_material(0, material)
	return mesh
