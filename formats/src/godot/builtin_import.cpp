#include "formats/src/godot/builtin_import.hpp"

#include "formats/src/files.hpp"
#include "formats/src/godot/noise_resources.hpp"

namespace karst::formats::godot {
namespace {

class BuiltinReader {
public:
    BuiltinReader(Importer& importer, const Resource& generator)
        : importer_(importer), generator_(generator), properties_(generator.properties()) {}

    Result<Graph> read() {
        using Kind = std::pair<std::string_view, Result<Graph> (BuiltinReader::*)()>;
        for (const auto& [type, read_kind] : {
                 Kind{"VoxelGeneratorFlat", &BuiltinReader::read_flat},
                 Kind{"VoxelGeneratorWaves", &BuiltinReader::read_waves},
                 Kind{"VoxelGeneratorImage", &BuiltinReader::read_image},
                 Kind{"VoxelGeneratorNoise2D", &BuiltinReader::read_noise_ground},
                 Kind{"VoxelGeneratorNoise", &BuiltinReader::read_noise_volume},
             }) {
            if (type == generator_.type) {
                KARST_ASSIGN(Graph graph, (this->*read_kind)());
                KARST_TRY(properties_.result());
                return graph;
            }
        }
        return fail("it is a ", quote(generator_.type), ", which is not a generator that Karst ",
                    "reads; use VoxelGeneratorGraph, Flat, Waves, Image, Noise2D or Noise, and ",
                    "rewrite a script as a C++ Generator");
    }

private:
    BlockType read_channel() {
        constexpr int type_channel = 0;
        constexpr int sdf_channel = 1;
        constexpr int color_channel = 2;  // For VoxelMesherCubes, whose colours become types.
        int channel = sdf_channel;
        int type = 1;
        properties_.read("channel", channel);
        properties_.read("voxel_type", type);
        if (channel != type_channel && channel != sdf_channel && channel != color_channel) {
            properties_.refuse("channel", "use 0 (Type), 1 (Sdf) or 2 (Color)");
        }
        if (type < 0 || type > 65535) {
            properties_.refuse("voxel_type", "use 0 to 65535");
        }
        return channel != sdf_channel ? BlockType(static_cast<std::uint16_t>(type)) : BlockType();
    }

    void read_height(HeightSettings& height) {
        properties_.read("height_start", height.start);
        properties_.read("height_range", height.range);
        properties_.read("offset", height.offset);
        properties_.read("iso_scale", height.distance_scale);
        height.type = read_channel();
    }

    Result<NoiseSource> read_source() {
        KARST_ASSIGN(const ImportedNoise noise,
                     read_noise(importer_.project(), *generator_.file, generator_.properties()));
        if (noise.warning) {
            importer_.warn(concat(to_text(generator_.path), ": ", *noise.warning));
        }
        return noise.source;
    }

    Result<Graph> read_flat() {
        FlatGround ground{.type = read_channel()};
        properties_.read("height", ground.height);
        return make_graph(ground);
    }

    Result<Graph> read_waves() {
        WaveGround ground;
        read_height(ground.height);
        properties_.read("pattern_size", ground.size);
        properties_.read("pattern_offset", ground.phase);
        return make_graph(ground);
    }

    Result<Graph> read_image() {
        ImageGround ground;
        read_height(ground.height);
        properties_.read("blur_enabled", ground.blur);
        KARST_ASSIGN(ground.image, importer_.image(*generator_.file, generator_.properties()));
        return make_graph(ground);
    }

    Result<Graph> read_noise_ground() {
        NoiseGround ground;
        read_height(ground.height);
        KARST_ASSIGN(ground.source, read_source());
        if (!generator_["curve"].is(Value::Kind::null)) {
            KARST_ASSIGN(ground.curve, importer_.curve(*generator_.file, generator_.properties()));
        }
        return make_graph(ground);
    }

    Result<Graph> read_noise_volume() {
        NoiseVolume volume{.type = read_channel()};
        properties_.read("height_start", volume.start);
        properties_.read("height_range", volume.range);
        KARST_ASSIGN(volume.source, read_source());
        return make_graph(volume);
    }

    Importer& importer_;
    const Resource& generator_;
    Properties properties_;
};

}  // namespace

Result<Graph> import_builtin(Importer& importer, const Resource& generator) {
    return BuiltinReader(importer, generator).read();
}

}  // namespace karst::formats::godot
