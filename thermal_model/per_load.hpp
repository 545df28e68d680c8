// One quantity of all loads. It starts on a cache line, so that no wide access straddles two.
#pragma once

#include <cstddef>
#include <new>
#include <vector>

namespace zonetwin::thermal {

template <class Value>
struct CacheLineAllocator {
  using value_type = Value;
  static constexpr std::align_val_t line{64};

  CacheLineAllocator() = default;
  template <class Other>
  explicit CacheLineAllocator(const CacheLineAllocator<Other>& /*other*/) {}

  Value* allocate(std::size_t count) {
    return static_cast<Value*>(::operator new(count * sizeof(Value), line));
  }
  void deallocate(Value* values, std::size_t /*count*/) { ::operator delete(values, line); }
  bool operator==(const CacheLineAllocator&) const = default;
};

template <class Value>
using PerLoad = std::vector<Value, CacheLineAllocator<Value>>;

}  // namespace zonetwin::thermal
