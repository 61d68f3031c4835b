// Everything that the library throws, apart from std::bad_alloc. Part of <klcf/klcf.hpp>.
#pragma once

#include <stdexcept>

namespace klcf {

/// Bad input or a failure. The message names the place and the cause, on one line.
class Error : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// Options that cannot be honoured, whatever the input.
class UsageError : public Error {
 public:
  using Error::Error;
};

/// Observer::cancelled returned true.
class Cancelled : public Error {
 public:
  Cancelled() : Error("interrupted") {}
};

}  // namespace klcf
