@tool
@icon("../icons/karst_generator.svg")
class_name KarstGenerator
extends Resource
## Makes the ground of a [KarstTerrain].
##
## Use one of the built-in generators, such as [KarstGeneratorNoise2D], or write your own as a
## [KarstGeneratorScript]. For anything richer, use a graph in a [KarstWorld].


# Which generator the native library makes of it.
func _get_kind() -> String:
	return ""


# Passes on the changes of a resource that a property holds.
func _watched(old: Resource, new: Resource) -> Resource:
	if old != null and old.changed.is_connected(emit_changed):
		old.changed.disconnect(emit_changed)
	if new != null and not new.changed.is_connected(emit_changed):
		new.changed.connect(emit_changed)
	return new
