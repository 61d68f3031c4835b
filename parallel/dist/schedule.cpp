#include "parallel/dist/schedule.hpp"

#include <algorithm>

namespace klcf {
namespace {

Interval beyond(Interval rows, Interval columns) {
  return {std::clamp(rows.end, columns.start, columns.end), columns.end};
}

}  // namespace

Schedule::Schedule(Member genomes, const std::function<std::size_t(Member)>& bytes_of,
                   std::size_t room, Member most_rows)
    : room_(room), most_rows_(most_rows) {
  for (Member i = 0; i < genomes; ++i) bytes_before_.push_back(bytes_before_.back() + bytes_of(i));
}

Interval Schedule::fitting(Interval places, std::size_t room, Member most) const {
  Interval taken{places.start, places.start + 1};
  while (taken.end < places.end && taken.size() < most &&
         bytes_of({taken.start, taken.end + 1}) <= room) {
    ++taken.end;
  }
  return taken;
}

std::vector<Interval> Schedule::bands(Interval rows, Interval columns) const {
  std::vector<Interval> all;
  for (Interval rest = rows; rest.size() > 0; rest.start = all.back().end) {
    const bool all_fit = bytes_of(rest) + bytes_of(beyond(rest, columns)) <= room_;
    all.push_back(fitting(rest, all_fit ? room_ : room_ / 2, most_rows_));
  }
  return all;
}

std::vector<Interval> Schedule::blocks(Interval band, Interval columns) const {
  std::vector<Interval> all;
  for (Interval rest = beyond(band, columns); rest.size() > 0; rest.start = all.back().end) {
    all.push_back(fitting(rest, room_ - std::min(room_, bytes_of(band)), max_block));
  }
  return all;
}

}  // namespace klcf
