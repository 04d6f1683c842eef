class_name Hotbar
extends HBoxContainer
## What the player has dug, and which of it to build with.

signal changed

## The materials or the types of blocks in the slots.
@export var items: Array[int] = []
## How many voxels of each the player has.
@export var amounts: Dictionary = {}

var _slot := 0
var _names: Dictionary[int, String] = {}


func _unhandled_input(event: InputEvent) -> void:
	if event.is_action_pressed("next_item"):
		_choose(_slot + 1)
	elif event.is_action_pressed("previous_item"):
		_choose(_slot - 1)
	elif event is InputEventKey and event.pressed:
		var number: int = event.physical_keycode - KEY_1
		if number >= 0 and number < items.size():
			_choose(number)


## Takes what KarstTerrain.get_palette() gives.
func show_items(palette: Array[Dictionary]) -> void:
	for item: int in items:
		var slot: Button = preload("slot.tscn").instantiate()
		for entry: Dictionary in palette:
			if entry["value"] == item:
				_names[item] = entry["name"]
				slot.icon = entry["icon"] if entry.has("icon") else _swatch(entry["color"])
		add_child(slot)
	_choose(0)


func get_item() -> int:
	return items[_slot]


func get_amount() -> int:
	return amounts.get(get_item(), 0)


## Adds what an edit has removed from the ground, and takes what it has added.
func count(result: KarstEditResult) -> void:
	if result == null:
		return
	for item: int in result.removed:
		amounts[item] = amounts.get(item, 0) + result.removed[item]
	for item: int in result.added:
		amounts[item] = amounts.get(item, 0) - result.added[item]
	_choose(_slot)
	changed.emit()


func _choose(slot: int) -> void:
	_slot = posmod(slot, items.size())
	for index: int in items.size():
		var button := get_child(index) as Button
		button.text = "%s\n%d" % [_names[items[index]], maxi(amounts.get(items[index], 0), 0)]
		button.button_pressed = index == _slot


func _swatch(color: Color) -> Texture2D:
	var image := Image.create_empty(16, 16, false, Image.FORMAT_RGB8)
	image.fill(color)
	return ImageTexture.create_from_image(image)
