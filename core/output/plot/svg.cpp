#include "core/output/plot/svg.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <map>
#include <vector>

#include <fmt/format.h>

#include "core/base/strings/names.hpp"

namespace klcf {
namespace {

std::string base64(std::string_view bytes) {
  constexpr std::string_view digits =
      "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
  std::string text;
  for (std::size_t at = 0; at < bytes.size(); at += 3) {
    const std::string_view group = bytes.substr(at, 3);
    std::uint32_t bits = 0;
    for (std::size_t i = 0; i < group.size(); ++i) {
      bits |= std::uint32_t{static_cast<unsigned char>(group[i])} << (16 - 8 * i);
    }
    for (std::size_t i = 0; i < 4; ++i) {
      text += i <= group.size() ? digits[bits >> (18 - 6 * i) & 63U] : '=';
    }
  }
  return text;
}

std::string place(Box box) {
  return fmt::format(R"(x="{:.2f}" y="{:.2f}" width="{:.2f}" height="{:.2f}")", box.x, box.y,
                     box.width, box.height);
}

bool starts_character(unsigned char byte) { return byte >> 6U != 2; }

}  // namespace

void Outline::move_to(Point point) { text_ += fmt::format("M{:.1f} {:.1f}", point.x, point.y); }
void Outline::line_to(Point point) { text_ += fmt::format("L{:.1f} {:.1f}", point.x, point.y); }

Svg::Svg(double width, double height, std::string_view title)
    : text_(fmt::format(R"(<?xml version="1.0" encoding="UTF-8"?>
<svg xmlns="http://www.w3.org/2000/svg" xmlns:xlink="http://www.w3.org/1999/xlink" )"
                        R"(width="{0:.0f}" height="{1:.0f}" viewBox="0 0 {0:.0f} {1:.0f}" )"
                        R"(font-family="Helvetica, Arial, sans-serif" fill="#222">
<title>{2}</title>
)",
                        width, height, xml_text(title))) {
  box({0, 0, width + 1, height + 1}, "#fff");
}

void Svg::box(Box box, std::string_view colour, std::string_view tooltip) {
  text_ += fmt::format(R"(<rect {} fill="{}" shape-rendering="crispEdges")", place(box), colour);
  text_ += tooltip.empty() ? "/>\n" : fmt::format("><title>{}</title></rect>\n", xml_text(tooltip));
}

void Svg::stroke(const Outline& outline, std::string_view colour, double width) {
  text_ += fmt::format(R"(<path d="{}" fill="none" stroke="{}" stroke-width="{:.2f}" )"
                       R"(stroke-linecap="square" stroke-linejoin="round"/>)"
                       "\n",
                       outline.text(), colour, width);
}

void Svg::fill(const Outline& outline, std::string_view colour) {
  text_ += fmt::format("<path d=\"{}Z\" fill=\"{}\"/>\n", outline.text(), colour);
}

void Svg::text(Point at, std::string_view content, TextStyle style) {
  constexpr std::array<std::string_view, 3> anchors{"start", "middle", "end"};
  constexpr double baseline = 0.35;  // Below the middle of a line, in font sizes.
  text_ += fmt::format(R"svg(<text transform="translate({:.1f} {:.1f}){}" y="{:.1f}" )svg"
                       R"(font-size="{:.1f}" text-anchor="{}"{}>{}</text>)"
                       "\n",
                       at.x, at.y, style.upward ? " rotate(-90)" : "", baseline * style.size,
                       style.size, anchors.at(style.anchor), style.white ? R"( fill="#fff")" : "",
                       xml_text(content));
}

void Svg::image(Box box, std::string_view png) {
  text_ +=
      fmt::format(R"(<image {} preserveAspectRatio="none" image-rendering="optimizeSpeed" )"
                  R"(style="image-rendering:pixelated" xlink:href="data:image/png;base64,{}"/>)"
                  "\n",
                  place(box), base64(png));
}

std::string Svg::finish() && { return std::move(text_) + "</svg>\n"; }

std::string shortened(std::string_view name, std::size_t characters) {
  std::string text = printable(name);
  std::vector<std::size_t> starts;
  for (std::size_t i = 0; i < text.size(); ++i) {
    if (starts_character(text[i])) starts.push_back(i);
  }
  if (starts.size() <= characters) return text;
  const std::size_t from = starts[characters / 2];
  return text.replace(from, starts[starts.size() - (characters - 1) / 2] - from, "…");
}

std::vector<std::string> distinct_labels(std::span<const std::string> names,
                                         std::size_t characters) {
  std::vector<std::string> labels(names.size());
  std::map<std::string, std::vector<std::size_t>> alike;
  for (std::size_t i = 0; i < names.size(); ++i) {
    alike[labels[i] = shortened(names[i], characters)].push_back(i);
  }
  for (const auto& [label, group] : alike) {
    if (group.size() == 1) continue;
    // What they start with gives way, but for a little before the first difference.
    std::string shared = printable(names[group[0]]);
    for (const std::size_t i : group) {
      shared.erase(std::ranges::mismatch(shared, printable(names[i])).in1, shared.end());
    }
    std::size_t cut = shared.size() - std::min<std::size_t>(shared.size(), characters / 4);
    while (cut > 0 && !starts_character(shared[cut])) --cut;
    for (const std::size_t i : group) {
      labels[i] = shortened((cut > 0 ? "…" : "") + printable(names[i]).substr(cut), characters);
    }
  }
  // Those that still clash are shown whole.
  std::map<std::string, std::size_t> uses;
  for (const std::string& label : labels) ++uses[label];
  for (std::size_t i = 0; i < names.size(); ++i) {
    if (uses[labels[i]] > 1) labels[i] = printable(names[i]);
  }
  return labels;
}

std::string short_number(double value) {
  if (value >= 1e6) return fmt::format("{:g}M", value / 1e6);
  return value >= 1e3 ? fmt::format("{:g}k", value / 1e3) : fmt::format("{:g}", value);
}

double text_width(std::string_view text) {
  return 0.66 * static_cast<double>(std::ranges::count_if(text, starts_character));
}

double round_step(double value) {
  const double power = std::pow(10, std::floor(std::log10(value)));
  for (const double digit : {5, 2}) {
    if (digit * power <= value) return digit * power;
  }
  return power;
}

}  // namespace klcf
