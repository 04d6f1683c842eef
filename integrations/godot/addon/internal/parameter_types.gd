@tool
extends RefCounted
## How each type of a graph's parameters is shown in the inspector, and what values it takes.

const Images := preload("images.gd")

## By the type's name in a graph. The other types cannot be set from Godot.
const VARIANT_TYPES: Dictionary[String, Variant.Type] = {
	"number": TYPE_FLOAT,
	"vector": TYPE_VECTOR3,
	"vector2": TYPE_VECTOR2,
	"range": TYPE_VECTOR2,
	"color": TYPE_COLOR,
	"curve": TYPE_OBJECT,
	"image": TYPE_OBJECT,
	"mesh": TYPE_OBJECT,
}
const CLASSES: Dictionary[String, String] = {
	"curve": "Curve",
	"image": "Image,Texture2D",
	"mesh": "Mesh,KarstMeshSDF",
}


## The type that a value suits, or an empty string. A range counts as a "vector2".
static func type_of(value: Variant) -> String:
	if value is int:
		return "number"
	if typeof(value) != TYPE_OBJECT:
		var type: Variant = VARIANT_TYPES.find_key(typeof(value))
		return "" if type == null else type
	if not is_instance_valid(value):
		return ""
	if value is Curve:
		return "curve"
	if value is Image or value is Texture2D:
		return "image"
	return "mesh" if value is Mesh or value is KarstMeshSDF else ""


static func suits(value: Variant, type: String) -> bool:
	return type_of(value) == ("vector2" if type == "range" else type)


## Such as "Vector3", for messages.
static func godot_name_of(type: String) -> String:
	if type in CLASSES:
		return CLASSES[type].replace(",", " or ")
	return type_string(VARIANT_TYPES[type])


## As the native library takes it. It is null for an image or a mesh that cannot be read.
static func for_native(value: Variant) -> Variant:
	match type_of(value):
		"image":
			return Images.heights_of(value)
		"mesh":
			var shape := value as KarstMeshSDF
			if shape == null:
				shape = KarstMeshSDF.new()
				shape.mesh = value
			return shape._describe().get("mesh")
	return value
