#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace klcf {

struct Point {
  double x;
  double y;
};

struct Box {
  double x;
  double y;
  double width;
  double height;

  [[nodiscard]] double right() const { return x + width; }
  [[nodiscard]] double bottom() const { return y + height; }
};

struct TextStyle {
  enum Anchor : std::uint8_t { start, middle, end };

  double size;
  Anchor anchor = start;
  bool upward = false;
  bool white = false;
};

/// A path's outline, in SVG's notation.
class Outline {
 public:
  void move_to(Point point);
  void line_to(Point point);
  void line(Point from, Point to) {
    move_to(from);
    line_to(to);
  }
  [[nodiscard]] const std::string& text() const { return text_; }

 private:
  std::string text_;
};

/// A self-contained picture on white. It escapes all text.
class Svg {
 public:
  Svg(double width, double height, std::string_view title);

  /// A tooltip, if given, shows when the pointer rests on the box.
  void box(Box box, std::string_view colour, std::string_view tooltip = {});
  void stroke(const Outline& outline, std::string_view colour, double width);
  void fill(const Outline& outline, std::string_view colour);
  /// The text is centred on `at` across its direction.
  void text(Point at, std::string_view content, TextStyle style);
  /// A PNG file, stretched with sharp pixels.
  void image(Box box, std::string_view png);

  [[nodiscard]] std::string finish() &&;

 private:
  std::string text_;
};

/// Cut in the middle to at most `characters`, since names differ at either end.
std::string shortened(std::string_view name, std::size_t characters);

/// Each shortened, so that names which differ get labels which differ.
std::vector<std::string> distinct_labels(std::span<const std::string> names,
                                         std::size_t characters);

/// 1500 is "1.5k".
std::string short_number(double value);

/// About how wide a text is, in units of its font size.
double text_width(std::string_view text);

/// The largest of 1, 2 and 5 times a power of ten that is at most `value`, which is positive.
double round_step(double value);

}  // namespace klcf
