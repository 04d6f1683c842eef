#include "formats/src/images/exr.hpp"

#include <Iex.h>
#include <ImfChannelList.h>
#include <ImfFrameBuffer.h>
#include <ImfHeader.h>
#include <ImfIO.h>
#include <ImfInputPart.h>
#include <ImfMultiPartInputFile.h>
#include <ImfOutputFile.h>
#include <ImfPartType.h>
#include <ImfThreading.h>

#include <algorithm>
#include <tuple>

#include "core/src/bytes.hpp"
#include "core/src/fail.hpp"

namespace karst::formats {
namespace {

/// OpenEXR registers its types and makes its pool of tasks on first use. If memory runs out then,
/// it is broken for good, or hangs. So both are done as the program starts. No thread is started.
[[maybe_unused]] const bool is_exr_registered = [] {
    Imf::staticInitialize();
    return Imf::globalThreadCount() >= 0;
}();

class ExrInput : public Imf::IStream {
public:
    explicit ExrInput(std::string_view bytes) : IStream("EXR"), bytes_(bytes) {}

    bool read(char* to, int count) override {
        const auto size = static_cast<std::size_t>(count);
        if (count < 0 || place_ > bytes_.size() || size > bytes_.size() - place_) {
            throw Iex::InputExc("It ends early.");
        }
        place_ += bytes_.copy(to, size, place_);
        return place_ < bytes_.size();
    }
    std::uint64_t tellg() override { return place_; }
    void seekg(std::uint64_t place) override { place_ = place; }

private:
    std::string_view bytes_;
    std::uint64_t place_ = 0;
};

class ExrOutput : public Imf::OStream {
public:
    ExrOutput() : OStream("EXR") {}

    void write(const char* from, int count) override {
        const auto size = static_cast<std::size_t>(count);
        bytes.resize(std::max<std::size_t>(bytes.size(), place_ + size));
        std::copy_n(from, size, &bytes[place_]);
        place_ += size;
    }
    std::uint64_t tellp() override { return place_; }
    void seekp(std::uint64_t place) override { place_ = place; }

    std::string bytes;

private:
    std::uint64_t place_ = 0;
};

/// OpenEXR passes on only the text of what its tasks throw.
bool tells_of_no_memory(const std::exception& problem) {
    return std::string_view(problem.what()).find(std::bad_alloc().what()) != std::string::npos;
}

/// Its messages start by naming the file, once for each layer that they pass through.
std::string_view cause_in(std::string_view message) {
    constexpr std::string_view name = "\"EXR\".";
    const std::size_t last = message.rfind(name);
    return trim(last == std::string_view::npos ? message : message.substr(last + name.size()));
}

Result<> check_exr_attribute(std::string_view name, std::string_view value) {
    ByteReader reader(value);
    if (name == "dataWindow") {
        const auto [left, top, right, bottom] = reader.read<std::array<std::int32_t, 4>>();
        return Image::check_size(1LL + right - left, 1LL + bottom - top);
    }
    if (name == "tiles") {
        const auto [width, height] = reader.read<std::array<std::uint32_t, 2>>();
        return within("its tiles", Image::check_size(width, height));
    }
    if (name == "compression") {
        if (const int method = reader.read<std::uint8_t>();
            method >= Imf::NUM_COMPRESSION_METHODS) {
            return fail("the EXR has compression ", method, method <= 11 ? " (HTJ2K)" : "",
                        ", which this version of OpenEXR does not read; export it with ZIP or PIZ");
        }
    }
    return {};
}

/// OpenEXR allocates by the sizes in the headers as it opens a file, so they are checked first.
Result<> check_exr_headers(std::string_view bytes) {
    ByteReader reader(bytes);
    const auto take_name = [&] {
        const std::string_view name = reader.take(reader.rest().find('\0'));
        reader.take(1);
        return name;
    };
    reader.take(4);
    const bool is_multi_part = (reader.read<std::uint32_t>() & 0x1000U) != 0;
    do {
        for (std::string_view name = take_name(); !name.empty(); name = take_name()) {
            take_name();  // Its type.
            const std::string_view value = reader.take(reader.read<std::uint32_t>());
            if (!reader.overran()) {
                KARST_TRY(check_exr_attribute(name, value));
            }
        }
    } while (is_multi_part && !reader.overran() && !reader.rest().starts_with('\0'));
    if (reader.overran()) {
        return fail(ErrorCode::damaged, "the EXR ends within its header; export it again");
    }
    return {};
}

struct ExrChannel {
    int part = 0;
    std::string own_name;  ///< Within its part.
    std::string name;      ///< With the part's name, if it needs that to be told apart.
    Imf::Channel format;

    [[nodiscard]] std::string_view layer() const {
        const std::size_t dot = own_name.rfind('.');
        return std::string_view(own_name).substr(0, dot == std::string::npos ? 0 : dot);
    }

    /// The lowest is the likeliest to hold the heights. Blender calls its main layer "Combined".
    [[nodiscard]] std::tuple<bool, int, int> rank() const {
        const std::string last = lower_case(own_name.substr(own_name.rfind('.') + 1));
        const bool is_aside = last == "a" || last == "alpha" || last == "ry" || last == "by";
        const int by_layer = layer().empty() ? 0 : layer().ends_with("Combined") ? 1 : 2;
        const int by_name = last == "r" || last == "red" ? 0 : last == "y" ? 1 : 2;
        return {is_aside, by_layer, by_name};
    }
};

/// Those of deep parts are left out.
std::vector<ExrChannel> channels_in(const Imf::MultiPartInputFile& file) {
    std::vector<ExrChannel> channels;
    for (int part = 0; part < file.parts(); ++part) {
        const Imf::Header& header = file.header(part);
        if (header.hasType() && Imf::isDeepData(header.type())) {
            continue;
        }
        const std::string prefix = file.parts() > 1 && header.hasName() ? header.name() + "." : "";
        for (auto entry = header.channels().begin(); entry != header.channels().end(); ++entry) {
            const std::string name = entry.name();
            channels.push_back(
                {part, name, name.starts_with(prefix) ? name : prefix + name, entry.channel()});
        }
    }
    return channels;
}

Result<ExrChannel> choose_channel(const std::vector<ExrChannel>& channels, std::string_view wanted,
                                  std::vector<std::string>& warnings) {
    if (channels.empty()) {
        return fail("the EXR holds only deep data, which is not read; flatten it");
    }
    if (!wanted.empty()) {
        for (const ExrChannel& channel : channels) {
            if (channel.name == wanted) {
                return channel;
            }
        }
        return fail("the EXR has no channel ", quote(wanted), "; ",
                    suggest(wanted, names_of(channels)));
    }
    const ExrChannel& best = *std::min_element(
        channels.begin(), channels.end(),
        [](const ExrChannel& a, const ExrChannel& b) { return a.rank() < b.rank(); });
    for (const ExrChannel& other : channels) {
        const bool is_elsewhere = other.part != best.part || other.layer() != best.layer();
        if (is_elsewhere && (other.part != best.part || !best.layer().empty())) {
            warnings.push_back(concat("the EXR has several layers, and ", quote(best.name),
                                      " is read; give a \"channel\" to choose, such as ",
                                      quote(other.name)));
            break;
        }
    }
    return best;
}

Result<Raster> read_exr(std::string_view bytes, std::string_view wanted) {
    ExrInput input(bytes);
    Imf::MultiPartInputFile file(input, /*numThreads=*/0);
    Raster raster;
    KARST_ASSIGN(const ExrChannel channel,
                 choose_channel(channels_in(file), wanted, raster.warnings));
    if (channel.format.type == Imf::UINT) {
        return fail("the EXR holds whole numbers; export it as half or full floats");
    }
    if (channel.format.xSampling != 1 || channel.format.ySampling != 1) {
        return fail("the EXR's channel ", quote(channel.name),
                    " is subsampled; export it with a value for every pixel");
    }
    Imf::InputPart part(file, channel.part);
    const Imath::Box2i window = part.header().dataWindow();
    KARST_TRY(
        Image::check_size(1LL + window.max.x - window.min.x, 1LL + window.max.y - window.min.y));
    raster.width = window.max.x - window.min.x + 1;
    raster.height = window.max.y - window.min.y + 1;

    // The pixels grow by bands within their reserve, so a damaged file is refused before its
    // claimed size has been filled. A band holds whole blocks of every compression.
    constexpr int band = 256;
    const auto width = static_cast<std::size_t>(raster.width);
    raster.values.reserve(width * raster.height);
    for (int top = 0; top < raster.height; top += band) {
        const int end = std::min(top + band, raster.height);
        raster.values.resize(width * end);
        Imf::FrameBuffer buffer;
        buffer.insert(channel.own_name, Imf::Slice::Make(Imf::FLOAT, raster.values.data(), window));
        part.setFrameBuffer(buffer);
        part.readPixels(window.min.y + top, window.min.y + end - 1);
    }
    return raster;
}

std::string write_exr(const Image& image) {
    Imf::Header header(image.width(), image.height());
    header.compression() = Imf::ZIP_COMPRESSION;
    header.channels().insert("R", Imf::Channel(Imf::FLOAT));
    Imf::FrameBuffer buffer;
    buffer.insert("R", Imf::Slice::Make(Imf::FLOAT, image.pixels().data(), header.dataWindow()));
    ExrOutput output;
    {
        Imf::OutputFile file(output, header, /*numThreads=*/0);
        file.setFrameBuffer(buffer);
        file.writePixels(image.height());
    }  // Closing it writes the table of offsets.
    return std::move(output.bytes);
}

}  // namespace

Result<Raster> decode_exr(std::string_view bytes, std::string_view channel) {
    KARST_TRY(check_exr_headers(bytes));
    try {
        return read_exr(bytes, channel);
    } catch (const std::exception& problem) {
        if (tells_of_no_memory(problem)) {
            throw std::bad_alloc();
        }
        return fail(ErrorCode::damaged, "the EXR is damaged or cut short (",
                    printable(cause_in(problem.what())), "); export it again");
    }
}

Result<std::string> encode_exr(const Image& image) {
    try {
        return write_exr(image);
    } catch (const std::exception&) {
        // Writing a valid image to memory fails in no other way, whatever OpenEXR calls it.
        throw std::bad_alloc();
    }
}

}  // namespace karst::formats
