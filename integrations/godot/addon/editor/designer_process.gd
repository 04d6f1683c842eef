@tool
extends RefCounted
## One running [code]karst design[/code]. It may hold unsaved work, so it is never killed: it ends
## by itself once all is saved and its page has been closed.

const FILE_PREFIX := "Editing "

## The world's file when it was started, or empty for a new world.
var source := ""
## The file that the designer writes, once it has said.
var saved_as := ""
## The one that is to be given that file, until it has been.
var terrain: KarstTerrain
## What it has printed of its errors.
var errors := ""

var _process: Dictionary
var _output := PackedByteArray()
var _url := ""


func _init(command: String, path: String) -> void:
	var arguments: PackedStringArray = [
			"design", ProjectSettings.globalize_path(path), "--no-browser", "--end-when-unused"]
	_process = OS.execute_with_pipe(command, arguments, false)


func has_started() -> bool:
	return not _url.is_empty()


func show_page() -> void:
	if has_started():
		OS.shell_open(_url)


## Reads what it has printed, and shows its page once that is served. False once it has ended.
func poll() -> bool:
	if _process.is_empty():
		return false
	var is_running := OS.is_process_running(_process["pid"])
	errors += _read(_process["stderr"]).get_string_from_utf8()
	if not has_started():
		_output.append_array(_read(_process["stdio"]))
		var lines := _output.get_string_from_utf8().split("\n")
		if lines.size() > 2 and lines[1].begins_with(FILE_PREFIX):
			_url = lines[0]
			saved_as = ProjectSettings.localize_path(lines[1].trim_prefix(FILE_PREFIX))
			show_page()
	return is_running


static func _read(pipe: FileAccess) -> PackedByteArray:
	return pipe.get_buffer(4096)
