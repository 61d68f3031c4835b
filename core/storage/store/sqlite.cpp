#include "core/storage/store/sqlite.hpp"

#include <cerrno>
#include <system_error>

#include <fmt/format.h>
#include <sqlite3.h>

#include "klcf/error.hpp"

namespace klcf {

Database::Database(const std::filesystem::path& path, bool create)
    : label_(path.string()), handle_(nullptr, sqlite3_close_v2) {
  sqlite3* handle = nullptr;
  // An absolute path is never taken for a URI or for ":memory:".
  const int status = sqlite3_open_v2(
      absolute(path).c_str(), &handle,
      SQLITE_OPEN_READWRITE | SQLITE_OPEN_NOMUTEX | (create ? SQLITE_OPEN_CREATE : 0), nullptr);
  handle_.reset(handle);
  check(status);
  // Long enough for a process that was just stopped to let go.
  constexpr int patience_ms = 2000;
  sqlite3_busy_timeout(handle, patience_ms);
}

void Database::execute(const std::string& sql) {
  check(sqlite3_exec(handle_.get(), sql.c_str(), nullptr, nullptr, nullptr));
}

void Database::roll_back() noexcept {
  // If this fails too, the journal stays, and the next opening rolls back.
  sqlite3_exec(handle_.get(), "ROLLBACK", nullptr, nullptr, nullptr);
}

void Database::fail_as_damaged(std::string_view detail) const {
  throw Error(
      fmt::format("{} is damaged, or not a klcf store ({}); it was left as it is, so "
                  "restore it or name another store",
                  label_, detail));
}

void Database::check(int status) const {
  // SQLite reports a lock that cannot exist as one that is taken, and keeps no errno for it.
  const bool lacks_locks = errno == ENOLCK || errno == ENOSYS || errno == EOPNOTSUPP;
  if ((status == SQLITE_BUSY || status == SQLITE_IOERR) && lacks_locks) {
    throw Error(
        fmt::format("{} is on a file system without locks, which a store needs; keep it on a "
                    "local disk, and copy it when the run has ended",
                    label_));
  }
  switch (status) {
    case SQLITE_OK:
    case SQLITE_ROW:
    case SQLITE_DONE:
      return;
    case SQLITE_NOMEM:
      throw std::bad_alloc();
    case SQLITE_BUSY:
      throw Error(
          fmt::format("{} is in use by another process; wait for it, or give each job "
                      "its own store",
                      label_));
    case SQLITE_ERROR:
    case SQLITE_CORRUPT:
    case SQLITE_NOTADB:
      fail_as_damaged(sqlite3_errmsg(handle_.get()));
    case SQLITE_FULL:
      throw Error(
          fmt::format("{}: the disk is full; make room and run the same command again", label_));
    default:
      const int cause = sqlite3_system_errno(handle_.get());
      throw Error(
          fmt::format("{}: {}{}", label_, sqlite3_errstr(status),
                      cause == 0 ? "" : " (" + std::generic_category().message(cause) + ")"));
  }
}

Statement::Statement(Database& database, const std::string& sql)
    : database_(database), handle_(nullptr, sqlite3_finalize) {
  sqlite3_stmt* handle = nullptr;
  database.check(sqlite3_prepare_v2(database.handle_.get(), sql.c_str(), -1, &handle, nullptr));
  handle_.reset(handle);
}

bool Statement::next() {
  const int status = sqlite3_step(handle_.get());
  if (status == SQLITE_ROW) return true;
  sqlite3_reset(handle_.get());
  bound_ = 0;
  database_.check(status);
  return false;
}

std::int64_t Statement::only_integer() {
  if (!next()) database_.fail_as_damaged("a row is missing");
  const std::int64_t value = integer(0);
  run();
  return value;
}

void Statement::bind_integer(std::int64_t value) {
  database_.check(sqlite3_bind_int64(handle_.get(), ++bound_, value));
}

void Statement::bind_one(double value) {
  database_.check(sqlite3_bind_double(handle_.get(), ++bound_, value));
}

void Statement::bind_one(std::string_view value) {
  database_.check(sqlite3_bind_text64(handle_.get(), ++bound_, value.empty() ? "" : value.data(),
                                      value.size(), nullptr, SQLITE_UTF8));
}

void Statement::bind_one(std::span<const std::byte> value) {
  database_.check(
      sqlite3_bind_blob64(handle_.get(), ++bound_, value.data(), value.size(), nullptr));
}

void Statement::bind_null() { database_.check(sqlite3_bind_null(handle_.get(), ++bound_)); }

bool Statement::is_null(int column) const {
  return sqlite3_column_type(handle_.get(), column) == SQLITE_NULL;
}

std::span<const std::byte> Statement::blob(int column) const {
  const auto* bytes = static_cast<const std::byte*>(sqlite3_column_blob(handle_.get(), column));
  return {bytes, static_cast<std::size_t>(sqlite3_column_bytes(handle_.get(), column))};
}

std::int64_t Statement::integer_at(int column) const {
  return sqlite3_column_int64(handle_.get(), column);
}

double Statement::real(int column) const { return sqlite3_column_double(handle_.get(), column); }

std::string Statement::text(int column) const {
  const unsigned char* bytes = sqlite3_column_text(handle_.get(), column);
  return {bytes, bytes + sqlite3_column_bytes(handle_.get(), column)};
}

}  // namespace klcf
