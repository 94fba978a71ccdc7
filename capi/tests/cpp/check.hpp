// Assertions.

#pragma once

#include <stdexcept>
#include <string>

#include "navigator.hpp"

#define CHECK(condition) check(condition, __FILE__, __LINE__, #condition)

inline void check(bool holds, const std::string& file, int line, const char* condition) {
  if (holds) return;
  throw std::logic_error(file + ":" + std::to_string(line) + ": " + condition + " is false");
}

template <class Call>
CdtStatus status_of(Call call) {
  try {
    call();
    return CDT_STATUS_OK;
  } catch (const cdt_planner::Refusal& refusal) {
    return refusal.status;
  }
}

inline bool error_says(const char* words) {
  return std::string(cdt_last_error()).find(words) != std::string::npos;
}

inline bool is_refused(CdtStatus status, const char* words) {
  return status == CDT_STATUS_INVALID_ARGUMENT && error_says(words);
}
