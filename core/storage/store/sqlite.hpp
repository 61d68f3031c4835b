// SQLite's handles as C++ objects, and its failures as Error.
#pragma once

#include <cstdint>
#include <filesystem>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <string_view>

struct sqlite3;
struct sqlite3_stmt;

namespace klcf {

class Database {
 public:
  Database(const std::filesystem::path& path, bool create);

  /// Runs statements that return nothing of interest.
  void execute(const std::string& sql);
  /// Runs `work` in one transaction, which any exception rolls back.
  template <class Work>
  void transaction(const Work& work) {
    execute("BEGIN EXCLUSIVE");
    try {
      work();
      execute("COMMIT");
    } catch (...) {
      roll_back();
      throw;
    }
  }

  [[nodiscard]] const std::string& label() const { return label_; }
  [[noreturn]] void fail_as_damaged(std::string_view detail) const;

 private:
  friend class Statement;
  void check(int status) const;
  void roll_back() noexcept;

  std::string label_;
  std::unique_ptr<sqlite3, int (*)(sqlite3*)> handle_;
};

class Statement {
 public:
  Statement(Database& database, const std::string& sql);

  /// Sets the next parameters. A text must outlive the statement's run.
  template <class... Values>
  Statement& bind(const Values&... values) {
    (bind_one(values), ...);
    return *this;
  }

  /// Moves to the next row. After the last it returns false, and the statement can be bound anew.
  bool next();
  void run() {
    while (next()) {
    }
  }
  /// Runs a statement that gives one number.
  std::int64_t only_integer();

  template <class Integer = std::int64_t>
  [[nodiscard]] Integer integer(int column) const {
    return static_cast<Integer>(integer_at(column));
  }
  [[nodiscard]] double real(int column) const;
  [[nodiscard]] std::string text(int column) const;
  /// Valid until the next row.
  [[nodiscard]] std::span<const std::byte> blob(int column) const;
  [[nodiscard]] bool is_null(int column) const;

 private:
  void bind_one(std::integral auto value) { bind_integer(static_cast<std::int64_t>(value)); }
  void bind_one(double value);
  void bind_one(std::string_view value);
  void bind_one(std::span<const std::byte> value);
  template <class Value>
  void bind_one(const std::optional<Value>& value) {
    value ? bind_one(*value) : bind_null();
  }
  void bind_null();
  void bind_integer(std::int64_t value);
  [[nodiscard]] std::int64_t integer_at(int column) const;

  const Database& database_;
  std::unique_ptr<sqlite3_stmt, int (*)(sqlite3_stmt*)> handle_;
  int bound_ = 0;
};

}  // namespace klcf
