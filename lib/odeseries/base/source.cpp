#include "odeseries/base/source.h"

#include <fmt/core.h>
#include <iconv.h>

#include <algorithm>
#include <array>
#include <bit>
#include <cerrno>
#include <cstdio>
#include <cstring>
#include <optional>

#include "odeseries/base/error.h"

namespace odeseries {
namespace {

constexpr const char* native_utf32 = std::endian::native == std::endian::little ? "UTF-32LE" : "UTF-32BE";

std::optional<std::string> recode(std::string input, const char* from, const char* to) {
  iconv_t converter = iconv_open(to, from);
  if (reinterpret_cast<std::intptr_t>(converter) == -1) return std::nullopt;
  std::string output(4 * input.size(), '\0');
  char* unread = input.data();
  char* unwritten = output.data();
  std::size_t input_left = input.size();
  std::size_t output_left = output.size();
  iconv(converter, &unread, &input_left, &unwritten, &output_left);
  iconv_close(converter);
  if (input_left > 0) return std::nullopt;
  output.resize(output.size() - output_left);
  return output;
}

const char* wide_encoding(std::string_view bytes) {
  using namespace std::string_view_literals;
  if (bytes.starts_with("\xFF\xFE\0\0"sv)) return "UTF-32LE";
  if (bytes.starts_with("\0\0\xFE\xFF"sv)) return "UTF-32BE";
  if (bytes.starts_with("\xFF\xFE")) return "UTF-16LE";
  if (bytes.starts_with("\xFE\xFF")) return "UTF-16BE";
  // Without a mark, UTF-16 shows in the zero byte that each ASCII character has.
  std::array<std::size_t, 2> zeros{};
  for (std::size_t i = 0; i < bytes.size(); ++i) zeros.at(i % 2) += bytes[i] == '\0' ? 1 : 0;
  if (4 * std::max(zeros[0], zeros[1]) <= bytes.size()) return nullptr;
  return zeros[1] > zeros[0] ? "UTF-16LE" : "UTF-16BE";
}

std::u32string decode(std::string_view bytes, const std::string& name) {
  if (std::ranges::all_of(bytes, [](unsigned char c) { return c > 0 && c < 0x80; })) {
    return {bytes.begin(), bytes.end()};
  }
  const char* wide = wide_encoding(bytes);
  auto units = recode(std::string(bytes), wide != nullptr ? wide : "UTF-8", native_utf32);
  if (!units && wide == nullptr) units = recode(std::string(bytes), "WINDOWS-1252", native_utf32);
  std::u32string text(units ? units->size() / 4 : 0, U'\0');
  if (units) std::memcpy(text.data(), units->data(), units->size());
  if (!units || text.find(U'\0') != std::u32string::npos) {
    throw InputError(name + " is not text in UTF-8, UTF-16 or Windows-1252", "save it as plain UTF-8");
  }
  return text;
}

template <class Kind>
Kind located(const Position& position, const std::string& message, const std::string& hint) {
  const auto& [source, offset] = position;
  if (!source) return Kind(message, hint);
  constexpr std::size_t reach = 70;
  const std::u32string_view text = source->text;
  const std::size_t at = std::min(offset, text.size());
  const std::size_t line_start = text.substr(0, at).rfind('\n') + 1;
  const std::size_t first = at - std::min(reach, at - line_start);
  const std::size_t last = std::min({text.find('\n', at), at + reach, text.size()});
  std::u32string shown(text.substr(first, last - first));
  std::ranges::replace_if(
      shown, [](char32_t c) { return c < ' ' || (c >= 0x7F && c < 0xA0); }, ' ');
  return Kind(fmt::format("{}:{}:{}: {}", source->name,
                          std::ranges::count(text.substr(0, at), U'\n') + source->first_line,
                          at - line_start + 1, message),
              hint, fmt::format("  {}\n  {:>{}}", to_utf8(shown), '^', at - first + 1));
}

}  // namespace

std::shared_ptr<const Source> decode_source(std::string_view bytes, std::string name) {
  Source source{std::move(name), {}};
  source.text = decode(bytes, source.name);
  std::u32string& text = source.text;
  std::size_t kept = 0;
  for (std::size_t i = 0; i < text.size(); ++i) {
    const char32_t c = text[i];
    if (c == U'\uFEFF' || (c == '\r' && text[i + 1] == '\n')) continue;
    text[kept++] = c == '\r' || c == U'\u0085' || c == U'\u2028' || c == U'\u2029' ? U'\n' : c;
  }
  text.resize(kept);
  return std::make_shared<const Source>(std::move(source));
}

void require_size(const std::string& name, std::size_t bytes, std::size_t limit) {
  if (bytes > limit)
    throw LimitError(fmt::format("{} is larger than the limit of {} MB", name, limit >> 20U),
                     "split or shorten it");
}

std::string read_bytes(const std::string& path, std::size_t limit) {
  const auto close = [](std::FILE* file) { return file == stdin ? 0 : std::fclose(file); };
  const std::unique_ptr<std::FILE, decltype(close)> file(path == "-" ? stdin : std::fopen(path.c_str(), "rb"),
                                                         close);
  std::string bytes;
  std::array<char, 1U << 16U> block{};
  while (file && std::feof(file.get()) == 0 && std::ferror(file.get()) == 0) {
    bytes.append(block.data(), std::fread(block.data(), 1, block.size(), file.get()));
    require_size(path, bytes.size(), limit);
  }
  if (!file || std::ferror(file.get()) != 0) {
    throw InputError(fmt::format("cannot read {}: {}", path, std::strerror(errno)));
  }
  return bytes;
}

std::string to_utf8(std::u32string_view text) {
  if (std::ranges::all_of(text, [](char32_t c) { return c < 0x80; })) return {text.begin(), text.end()};
  return recode(std::string(reinterpret_cast<const char*>(text.data()), 4 * text.size()), native_utf32,
                "UTF-8")
      .value_or("?");
}

void Position::fail(const std::string& message, const std::string& hint) const {
  throw located<InputError>(*this, message, hint);
}

void Position::exceed(const std::string& message, const std::string& hint) const {
  throw located<LimitError>(*this, message, hint);
}

}  // namespace odeseries
