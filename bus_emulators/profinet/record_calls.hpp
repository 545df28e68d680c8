// The calls Read and Write: the headers around records, and several writes in one.
#pragma once

#include "bus_emulators/profinet/records.hpp"

namespace zonetwin::bus::profinet {

struct RecordHeader {
  int sequence = 0;
  Uuid relation{};
  RecordAddress address;
  std::uint32_t length = 0;
};

struct CallResult {
  Decoded words;  // the reply may be left to the status
  Status status = 0;
  Bytes blocks;
};

// Takes it off the front.
std::optional<RecordHeader> read_record_header(Reader& blocks, Service service);

// `room` is for the header and the data.
CallResult serve_read(const StationState& station, const Relation* relation,
                      const RecordHeader& header, std::size_t room);
CallResult serve_write(StationState& station, Relation& relation, const RecordHeader& header,
                       ByteView rest);

}  // namespace zonetwin::bus::profinet
