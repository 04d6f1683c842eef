@tool
@icon("../icons/karst_block_library.svg")
class_name KarstBlockLibrary
extends Resource
## The blocks of a blocky [KarstTerrain].
##
## Type 0 is air, the first of the [member blocks] is type 1, and so on. Saves hold these numbers,
## so add new blocks at the end, and leave an empty entry where you remove one.

const _Watching := preload("../internal/watching.gd")

## The blocks, from type 1 on.
@export var blocks: Array[KarstBlock] = []:
	set(value):
		blocks = _Watching.all(blocks, value, emit_changed)
		emit_changed()

# What the names in the last description stand for: a Texture2D, a Color or a Material.
var _named: Dictionary[String, Variant] = {}


## Appends a block, and returns its type.
func add_block(block: KarstBlock) -> int:
	var longer: Array[KarstBlock] = blocks.duplicate()
	longer.append(block)
	blocks = longer
	return blocks.size()


func _describe() -> Array[Dictionary]:
	_named.clear()
	var described: Array[Dictionary] = []
	var shown := blocks
	if blocks.count(null) == blocks.size():
		# A new library gives grey ground, and not the marker of a missing block.
		shown = [KarstBlock.new()]
	for index: int in shown.size():
		var block := shown[index]
		if block == null:
			continue
		var description := block._describe()
		description["id"] = index + 1
		description["name"] = block.name if block.name != "" else "block %d" % (index + 1)
		description["textures"] = block._get_sides().map(_name_for)
		description["material"] = "" if block.material == null else _name_for(block.material)
		described.append(description)
	return described


func _name_for(thing: Variant) -> String:
	var name: String = thing.to_html() if thing is Color else str(thing.get_instance_id())
	_named[name] = thing
	return name
