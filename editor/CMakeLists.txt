karst_add_module(editor
    SOURCES
        draft.cpp history.cpp preview.cpp
        analysis/analyser.cpp analysis/draft_reader.cpp analysis/graph_checker.cpp
        analysis/links.cpp analysis/outlining.cpp
        edits/clipboard.cpp edits/function_maker.cpp edits/graph_editor.cpp edits/node_edits.cpp edits/parameter_edits.cpp
        edits/wiring_edits.cpp edits/world_edits.cpp
        files/conversion.cpp files/file_store.cpp files/folder.cpp files/json_places.cpp
        files/json_rewrite.cpp files/json_syntax.cpp
    USES core noise graph generators modifiers mesher scatter streaming world terrain formats)
