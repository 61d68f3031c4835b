#pragma once

namespace klcf::cli {

/// From now on Ctrl-C and SIGTERM ask the work to stop, so that a store can commit what is
/// finished. If the work does not stop within a second, the process ends anyway. A closed pipe and
/// a file size limit become errors of the write that meets them.
void handle_signals();

bool interrupted();

/// Ends the process by the signal that came, which is how a shell learns of it.
[[noreturn]] void exit_by_signal();

}  // namespace klcf::cli
