@tool
@icon("../icons/karst_generator.svg")
class_name KarstGenerator
extends Resource
## Makes the ground of a [KarstTerrain].
##
## Use one of the built-in generators, such as [KarstGeneratorNoise2D], or write your own as a
## [KarstGeneratorScript]. For anything richer, use a graph in a [KarstWorld].

const _Watching := preload("../internal/watching.gd")


# Which generator the native library makes of it.
func _get_kind() -> String:
	return ""
