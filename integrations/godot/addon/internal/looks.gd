@tool
extends RefCounted
## Chooses the materials of a terrain's chunks, and describes them to the native terrain.
##
## A shader that declares Karst's uniforms is described by its code and its parameters, so that
## single chunks can get copies of it. Any other material is used as it is.

const GroundTextures := preload("ground_textures.gd")
const BlockTextures := preload("block_textures.gd")

const GROUND_SHADER := preload("../shaders/ground.gdshader")
const BLOCK_SHADER := preload("../shaders/blocks.gdshader")
const SURFACE_SHADER := preload("../shaders/surface.gdshader")
## By KarstBlock.Opacity.
const OPACITY_DEFINES: Array[String] = ["", "KARST_CUTOUT", "KARST_TRANSPARENT"]

## What the last description refers to.
var resources: Array[Resource] = []
## Where in it the looks of the further surfaces start.
var first_surface_look := 0

var _ground_textures := GroundTextures.new()
## By their code. Compiling a shader takes long, so each is kept.
var _shaders: Dictionary[String, Shader] = {}
## For each look that copies a user's material: its "look", "material" and last "values".
var _followed: Array[Dictionary] = []
## By look: the same as an ordinary material.
var _materials: Array[Material] = []


static func has_screen() -> bool:
	return DisplayServer.get_name() != "headless"


static func shows_detail(terrain: KarstTerrain) -> bool:
	return has_screen() and (terrain.material == null or _has_uniform(
			terrain.material, "karst_chunk_bricks"))


static func palette_of(terrain: KarstTerrain, description: Dictionary) -> Array[Dictionary]:
	var palette: Array[Dictionary] = []
	if description.is_empty():
		return palette
	if description["is_blocky"]:
		var images := BlockTextures.images_of(terrain, description)
		for type: Dictionary in description["blocks"]["types"]:
			var icon := ImageTexture.create_from_image(images[type["texture"] % images.size()])
			palette.append({"value": type["id"], "name": type["name"], "icon": icon})
		return palette
	var count := maxi(description["named_material_count"], terrain.materials.size())
	for index: int in mini(count if count > 0 else 8, 256):
		var entry: Dictionary = description["materials"][index]
		var name: String = entry["name"]
		var color := (entry["color"] as Color).linear_to_srgb()
		if index < terrain.materials.size() and terrain.materials[index] != null:
			name = terrain.materials[index].name
			color = terrain.materials[index].color
		palette.append(
				{"value": index, "name": name if name != "" else str(index), "color": color})
	return palette


## One look for smooth ground, or one for each material of the blocks. Then one for each further
## surface.
func build(terrain: KarstTerrain, description: Dictionary) -> Array[Dictionary]:
	resources = []
	_followed.clear()
	_materials.clear()
	if not has_screen():
		return []
	var looks := _build_for_ground(terrain, description)
	first_surface_look = looks.size()
	for surface: Dictionary in description["surfaces"]:
		var color := (surface["color"] as Color).linear_to_srgb()
		looks.append(_describe(looks.size(), terrain.surface_materials.get(surface["name"]),
				SURFACE_SHADER, "KARST_TRANSPARENT" if color.a < 1.0 else "",
				{&"karst_surface_color": Vector4(color.r, color.g, color.b, color.a)}))
	return looks


func get_material(look: int) -> Material:
	return _materials[look] if look < _materials.size() else null


## Godot does not announce a change of a shader's parameter, so each frame looks for one.
func follow_material(native: KarstNativeTerrain) -> void:
	for followed: Dictionary in _followed:
		var material: ShaderMaterial = followed["material"]
		var values: Dictionary = followed["values"]
		for name: StringName in values:
			var value: Variant = material.get_shader_parameter(name)
			if not is_same(value, values[name]):
				native.set_parameter(followed["look"], name, _for_server(value))
				values[name] = value


func follow_planet(terrain: KarstTerrain, native: KarstNativeTerrain) -> void:
	if terrain.is_planet and terrain.is_inside_tree() and not resources.is_empty():
		var center := terrain.global_position
		native.set_parameter(0, &"karst_planet", Vector4(center.x, center.y, center.z, 1.0))


func _build_for_ground(terrain: KarstTerrain, description: Dictionary) -> Array[Dictionary]:
	var looks: Array[Dictionary] = []
	if not description["is_blocky"]:
		var parameters := {}
		if terrain.material == null or _has_uniform(terrain.material, "karst_layer_colors"):
			parameters = _ground_textures.build(terrain, description)
		looks.append(_describe(0, terrain.material, GROUND_SHADER, "", parameters))
		return looks
	var block_parameters := BlockTextures.build(terrain, description)
	for entry: Dictionary in description["blocks"]["materials"]:
		var material := terrain.material
		if terrain.library != null and entry["name"] != "":
			material = terrain.library._named[entry["name"]]
		var define := OPACITY_DEFINES[entry["opacity"]]
		looks.append(_describe(looks.size(), material, BLOCK_SHADER, define, block_parameters))
	return looks


func _describe(look: int, material: Material, own_shader: Shader, define: String,
		own_parameters: Dictionary) -> Dictionary:
	if material != null and not _has_uniform(material, "karst_chunk_ages"):
		_materials.append(material)
		resources.append(material)
		return {"material": material.get_rid()}

	var shader := own_shader
	var values := own_parameters.duplicate()
	var description := {}
	if material != null:
		shader = (material as ShaderMaterial).shader
		var users := _parameters_of(material)
		values.merge(users)
		_followed.append({"look": look, "material": material, "values": users})
		description["priority"] = material.render_priority
		if material.next_pass != null:
			description["next_pass"] = _kept(material.next_pass)
	var whole := ShaderMaterial.new()
	whole.shader = _variant_of(shader, [define])
	_materials.append(whole)
	description["shader"] = _kept(whole.shader)
	if shader.code.contains("KARST_FADES"):
		description["fading_shader"] = _kept(_variant_of(shader, [define, "KARST_FADES"]))
	for name: StringName in values:
		whole.set_shader_parameter(name, values[name])
		if values[name] is Resource:
			values[name] = _kept(values[name])
	description["parameters"] = values
	return description


func _kept(resource: Resource) -> RID:
	resources.append(resource)
	return resource.get_rid()


func _variant_of(shader: Shader, defines: Array[String]) -> Shader:
	var code := shader.code
	if RenderingServer.get_video_adapter_name().contains("llvmpipe"):
		defines.append("KARST_IN_SOFTWARE")
	for define: String in defines:
		if define != "":
			code = "#define %s\n%s" % [define, code]
	if code == shader.code:
		return shader
	if not _shaders.has(code):
		var variant := Shader.new()
		# So that its includes are found.
		variant.set_path_cache(shader.resource_path)
		variant.code = code
		variant.set_path_cache("")
		_shaders[code] = variant
	return _shaders[code]


static func _for_server(value: Variant) -> Variant:
	return (value as Resource).get_rid() if value is Resource else value


static func _parameters_of(material: ShaderMaterial) -> Dictionary:
	var values := {}
	for uniform: Dictionary in material.shader.get_shader_uniform_list():
		var name := StringName(uniform["name"])
		if not name.begins_with("karst_"):
			values[name] = material.get_shader_parameter(name)
	return values


static func _has_uniform(material: Material, name: String) -> bool:
	if not material is ShaderMaterial or (material as ShaderMaterial).shader == null:
		return false
	return (material as ShaderMaterial).shader.get_shader_uniform_list().any(
			func(uniform: Dictionary) -> bool: return uniform["name"] == name)
