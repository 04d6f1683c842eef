karst_add_tests(editor
    SOURCES edits_test.cpp files_test.cpp library_test.cpp parameters_test.cpp preview_test.cpp problems_test.cpp
        random_edits_test.cpp rewrite_test.cpp
    LINK karst::editor)
