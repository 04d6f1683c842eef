// Every parser, as a function of any bytes. Refusing them is fine; crashing or throwing is not.
#pragma once

#include <map>
#include <string>
#include <string_view>

namespace karst::test {

/// Each returns whether the bytes were accepted.
[[nodiscard]] const std::map<std::string, bool (*)(std::string_view)>& fuzz_targets();

}  // namespace karst::test
