@tool
extends EditorPlugin
## Runs the GDScript that a test leaves in a file, and writes its value to another. The code may
## call the methods of questions.gd.

var _folder := OS.get_environment("KARST_PROBE")
var _is_busy := false


func _enter_tree() -> void:
	# Drawing in software is slow, so frames are drawn only for pictures.
	RenderingServer.render_loop_enabled = _folder.is_empty()
	# With Vulkan, Godot draws some frames even so.
	EditorInterface.get_editor_viewport_3d(0).disable_3d = not _folder.is_empty()


func _process(_delta: float) -> void:
	var question := _folder.path_join("question")
	if _folder.is_empty() or _is_busy or not FileAccess.file_exists(question):
		return
	_is_busy = true
	var script := GDScript.new()
	script.source_code = "@tool\nextends \"res://addons/probe/questions.gd\"\n" + (
			"func run() -> Variant:\n%s\n\treturn null\n"
			% FileAccess.get_file_as_string(question).indent("\t"))
	DirAccess.remove_absolute(question)
	# So that all the input which came before the question has been handled.
	for frame: int in 2:
		await get_tree().process_frame
	var answer := {}
	if script.reload() == OK:
		var asker: RefCounted = script.new()
		answer["value"] = await asker.call(&"run")
	var draft := _folder.path_join("draft")
	FileAccess.open(draft, FileAccess.WRITE).store_string(JSON.stringify(answer))
	DirAccess.rename_absolute(draft, _folder.path_join("answer"))
	_is_busy = false
