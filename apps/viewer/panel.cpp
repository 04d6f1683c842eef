#include "viewer/panel.hpp"

#include <imgui.h>

#include <iostream>

namespace karst::viewer {
namespace {

void show_tools(Controls& controls, const Sandbox& sandbox) {
    Tool& tool = controls.tool;
    const std::array labels{"Dig (1)", "Build (2)", "Paint (3)"};
    for (const Action action : {Action::dig, Action::build, Action::paint}) {
        tool.action = ImGui::RadioButton(labels[static_cast<int>(action)], tool.action == action)
                          ? action
                          : tool.action;
        action != Action::paint ? ImGui::SameLine() : void();
    }
    if (!sandbox.is_blocky()) {
        ImGui::SliderFloat("Radius", &tool.radius, 1, 32, "%.1f");
        const std::vector<Material>& materials = sandbox.setup().palette.materials;
        ImGui::SliderInt("Material", &tool.material, 0,
                         materials.empty() ? 7 : static_cast<int>(materials.size()) - 1);
    } else if (const BlockLibrary::Pointer& library = sandbox.setup().settings.blocks.library;
               !library) {
        ImGui::SliderInt("Block", &tool.material, 1, 16);
    } else if (ImGui::BeginListBox("Block", {0, 70})) {
        for (const BlockDefinition& block : library->blocks()) {
            tool.material = ImGui::Selectable(block.name.c_str(), tool.material == block.id)
                                ? block.id
                                : tool.material;
        }
        ImGui::EndListBox();
    }
    controls.undoes |= ImGui::Button("Undo (Z)");
    ImGui::SameLine();
    controls.redoes |= ImGui::Button("Redo (Y)");
    ImGui::SameLine();
    controls.saves |= ImGui::Button("Save (F5)");
}

void show_parameters(Controls& controls, Sandbox& sandbox) {
    for (Parameter& parameter : sandbox.parameters()) {
        if (ImGui::SliderScalar(parameter.name.c_str(), ImGuiDataType_Double, &parameter.value,
                                &parameter.min, &parameter.max, "%.4g")) {
            controls.report(sandbox.set_parameter(parameter.name, parameter.value));
        }
        if (ImGui::IsItemHovered() && !parameter.description.empty()) {
            ImGui::SetTooltip("%s", parameter.description.c_str());
        }
    }
}

void show_pixel_normals(Controls& controls) {
    ImGui::Checkbox("Normals by the pixel (N)", &controls.style.has_pixel_normals);
    if (!controls.style.has_pixel_normals || controls.why_no_pixel_normals.empty()) {
        return;
    }
    ImGui::SameLine();
    ImGui::TextDisabled("not here");
    if (ImGui::IsItemHovered()) {
        ImGui::BeginTooltip();
        ImGui::PushTextWrapPos(400);
        ImGui::TextUnformatted(controls.why_no_pixel_normals.c_str());
        ImGui::PopTextWrapPos();
        ImGui::EndTooltip();
    }
}

}  // namespace

void Controls::report(const Result<>& result) {
    if (!result && result.error().message != problem) {
        std::cerr << "karst: " << result.error().message << '\n';
    }
    problem = result ? "" : result.error().message;
}

void show_panel(Controls& controls, Sandbox& sandbox) {
    ImGui::SetNextWindowPos({8, 8}, ImGuiCond_Once);
    ImGui::SetNextWindowSize({282, 0});
    if (ImGui::Begin("Karst")) {
        ImGui::PushItemWidth(150);
        show_parameters(controls, sandbox);
        ImGui::Separator();
        show_tools(controls, sandbox);
        ImGui::Separator();
        ImGui::Checkbox("Walk (G)", &controls.walks);
        ImGui::SameLine();
        ImGui::Checkbox("Shadows (H)", &controls.style.has_shadows);
        ImGui::Checkbox("Detail textures (T)", &controls.style.has_details);
        if (sandbox.world().view.water) {
            ImGui::SameLine();
            ImGui::Checkbox("Sea (O)", &controls.style.has_sea);
        }
        show_pixel_normals(controls);
        ImGui::Checkbox("Tint LODs (L)", &controls.style.tints_lods);
        ImGui::SameLine();
        ImGui::Checkbox("Wireframe (F)", &controls.style.is_wireframe);
        const TerrainStats stats = sandbox.terrain().stats();
        ImGui::Text("%zu chunks, %zu triangles", stats.shown_chunks, stats.shown_triangles);
        ImGui::Text("%zu pending, %.0f frames a second", stats.pending_chunks,
                    static_cast<double>(ImGui::GetIO().Framerate));
        ImGui::TextDisabled("WASD, Space, C, Shift: move\nRight button: look. Left: edit");
        ImGui::PushTextWrapPos();
        ImGui::TextUnformatted(controls.news.c_str());
        ImGui::TextColored({1, 0.35F, 0.3F, 1}, "%s", controls.problem.c_str());
        ImGui::PopTextWrapPos();
        ImGui::PopItemWidth();
    }
    ImGui::End();
}

}  // namespace karst::viewer
