karst_add_tests(edits
    SOURCES brush_field_test.cpp distant_edit_test.cpp frozen_foliage_test.cpp upgrade_test.cpp
    LINK karst::terrain)
