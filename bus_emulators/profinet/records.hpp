// The records that controllers and tools read and write.
#pragma once

#include "bus_emulators/profinet/relation.hpp"

namespace zonetwin::bus::profinet {

inline constexpr std::size_t longest_record = 4068;
inline constexpr std::size_t most_parameters = 256;

struct RecordAddress {
  std::uint32_t api = 0;
  int slot = 0;
  int subslot = 0;
  int index = 0;
};

struct Record {
  Bytes data;
  Status status = 0;
};

// `relation` is the one that the call came in. For an implicit read it is the controller's, or
// null.
Record read_record(const StationState& station, const Relation* relation,
                   const RecordAddress& address);
Status write_record(StationState& station, Relation& relation, const RecordAddress& address,
                    ByteView data);

}  // namespace zonetwin::bus::profinet
